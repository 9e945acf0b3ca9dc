//! The unfold command.

fn main() {}
