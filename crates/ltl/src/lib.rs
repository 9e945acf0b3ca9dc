//! LTL with past: automata, lassos, equivalence and past elimination.
