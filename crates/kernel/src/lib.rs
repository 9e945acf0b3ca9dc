//! The proof rules of CTL, and a checker of single steps.
