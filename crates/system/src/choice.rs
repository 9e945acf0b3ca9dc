//! What the variables' types allow, whatever the program does.

use crate::Predicate;
use unfold_logic::Formula;
use unfold_logic::budget::Exceeded;

/// A variable as a predicate sees it: at this step, or at the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Read {
    pub variable: usize,
    pub is_next: bool,
}

impl Read {
    pub fn now(variable: usize) -> Self {
        Self { variable, is_next: false }
    }
}

/// Finds values that make predicates true or false. Any value of a variable's type will do, whether or
/// not the program reaches it.
pub trait Chooser {
    /// What an atom stands for. A language whose conditions are not compiled whole also takes atoms with
    /// connectives. `None` if it depends on more than values.
    fn predicate(&mut self, formula: &Formula) -> Option<Predicate>;

    /// All that a predicate's truth depends on, in ascending order.
    fn reads(&self, predicate: Predicate) -> Vec<Read>;

    /// Whether some values, with the indices that are `fixed`, give each predicate the `wanted` truth.
    /// Where a predicate has no value, it is false.
    fn choose(
        &mut self,
        wanted: &[(Predicate, bool)],
        fixed: &[(Read, u32)],
    ) -> Result<bool, Exceeded>;

    /// The index of a value in the latest choice. It is the first, if that choice does not depend on it.
    fn chosen(&self, read: Read) -> u32;

    fn name(&self, variable: usize) -> String;

    /// No value of the variable has a greater index.
    fn last(&self, variable: usize) -> u32;

    /// That a variable has a value, as a user writes it: `x = 1`, `on`, `!off`. It may be `None` for the first.
    fn condition(&self, variable: usize, index: u32) -> Option<String>;

    /// The index of a variable's value in a state of processes.
    fn index_in(&self, _state: &[u64], _variable: usize) -> Option<u32> {
        None
    }
}

/// The condition that a program's variable has the value that is shown so.
pub fn equation(name: &str, value: &str) -> String {
    match value {
        "TRUE" => name.into(),
        "FALSE" => format!("!{name}"),
        _ => format!("{name} = {value}"),
    }
}
