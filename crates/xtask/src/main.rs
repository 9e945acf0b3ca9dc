//! Set-up, serving, building, testing and benchmarks.

fn main() {}
