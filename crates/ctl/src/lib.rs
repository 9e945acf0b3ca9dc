//! CTL by labelling, with proofs on demand and witnesses.
