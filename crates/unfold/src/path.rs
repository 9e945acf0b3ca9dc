//! Witnesses and counterexamples.

use crate::{Model, StateId};
use std::{fmt, sync::Arc};
use unfold_logic::quote_name;

/// The most states of a stem or a cycle that are printed whole.
const LONGEST_SHOWN: usize = 40;
const SHOWN_AT_EACH_END: usize = 10;

/// A path from the start state: `stem`, and then, for a lasso, `cycle` for ever.
///
/// ```
/// let verdict = unfold::Document::read("a -> b <-> c\ncheck F G c").claims()[0].check()?;
/// assert_eq!(verdict.path().unwrap().to_string(), "a → (b → c)^ω");
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Path {
    pub(crate) model: Arc<Model>,
    /// The states before the loop, or all of them if there is none.
    pub stem: Vec<StateId>,
    /// The states of the loop; empty if the path ends.
    pub cycle: Vec<StateId>,
    /// Whether it is the whole explanation. Otherwise the proof also branches off it.
    pub complete: bool,
}

/// `a → b → (c → d)^ω`. The middle of a stem or a cycle of over 40 states is left out.
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = |states: &[StateId]| {
            states
                .iter()
                .map(|&state| quote_name(self.model.origin_name(state)))
                .collect::<Vec<_>>()
                .join(" → ")
        };
        let line = |states: &[StateId]| match states.len() {
            0..=LONGEST_SHOWN => names(states),
            count => format!(
                "{} → … {} more … → {}",
                names(&states[..SHOWN_AT_EACH_END]),
                count - 2 * SHOWN_AT_EACH_END,
                names(&states[count - SHOWN_AT_EACH_END..])
            ),
        };
        match (self.stem.is_empty(), self.cycle.is_empty()) {
            (_, true) => f.write_str(&line(&self.stem)),
            (true, _) => write!(f, "({})^ω", line(&self.cycle)),
            _ => write!(f, "{} → ({})^ω", line(&self.stem), line(&self.cycle)),
        }
    }
}
