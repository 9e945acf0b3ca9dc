//! What the variables' types allow, whatever the program does.

use crate::Predicate;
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
}
