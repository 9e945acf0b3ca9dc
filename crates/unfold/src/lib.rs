//! A model checker for CTL and LTL that explains its verdicts.
