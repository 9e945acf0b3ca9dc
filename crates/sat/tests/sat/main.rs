//! The procedures are held against each other, and against an evaluator that shares nothing with them.

mod ctl_star;
mod laws;
mod oracle;
mod random;
mod satisfiability;

use unfold_logic::Formula;

fn formula(text: &str) -> Formula {
    let reading = unfold_syntax::read_formula(text, None);
    reading.value.unwrap_or_else(|| panic!("{text}: {:?}", reading.diagnostics))
}
