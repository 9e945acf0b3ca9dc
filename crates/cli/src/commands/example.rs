//! A model that a search has found, for people to read.

use super::counted;
use crate::output::Output;
use crate::report::Failure;
use unfold::Formula;
use unfold::ctl::Example;

/// Each formula's verdict with its reason, and then the model in arrows. It starts with a line end.
pub fn described(
    example: &Example,
    formulas: &[&Formula],
    out: &Output,
) -> Result<String, Failure> {
    let mut text = String::new();
    for formula in formulas {
        let (holds, reason) = unfold::internal::explain(example, formula)?;
        text += &format!("\n  {}: {formula}\n    why: {reason}", out.verdict(holds));
    }
    let size = counted(example.model().state_count(), "state");
    let smallest = if example.is_smallest() { ", and no smaller one will do" } else { "" };
    text += &format!("\n  in this model of {size}{smallest}:");
    text.extend(example.arrows().lines().flat_map(|line| ["\n    ", line]));
    Ok(text)
}
