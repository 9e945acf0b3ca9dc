//! Variables of decision diagrams in groups of neighbours, such as a bit's current and next value.

use crate::error::Result;
use unfold_bdd::{Bdd, BddManager};

/// The size of a group. A variable's remainder by it is its kind.
pub const KINDS: u32 = 4;

/// `a ∧ b`, with the variables of one kind existentially quantified.
pub fn and_exists(bdds: &mut BddManager, a: Bdd, b: Bdd, kind: u32) -> Result<Bdd> {
    Ok(bdds.and_exists((a, b), kind, 0, |var| (var % KINDS != kind).then_some(var))?)
}

/// `f`, whose variables are all of one kind, with each replaced by its neighbour of `kind`.
pub fn rename(bdds: &mut BddManager, f: Bdd, kind: u32) -> Result<Bdd> {
    Ok(bdds.and_exists((f, Bdd::TRUE), KINDS + kind, 0, |var| Some(var - var % KINDS + kind))?)
}
