//! A fixed sample of 128 lassos, on which a formula without past is evaluated all at once, a bit
//! for each lasso.
//!
//! Formulas that differ on the sample are not equivalent, which spares nearly every proof attempt.
//! It is what random simulation does for SAT sweeping of circuits.

use crate::Timeline;
use crate::error::Result;
use unfold_logic::{Binary, Formula, Node, Unary, Word};

/// The letters in each lasso, stem and loop together.
pub const LENGTH: usize = 8;

const LASSOS: usize = u128::BITS as usize;

/// [`agree`] evaluates one lasso in this many.
const CHECK_EVERY: usize = 8;

/// For each position, one bit a lasso.
pub type Values = [u128; LENGTH];

/// The lassos fall into four groups of this size, by where their loop starts.
const GROUP: usize = LASSOS / LOOP_STARTS.len();
const FIRST_GROUP: u128 = (1 << GROUP) - 1;

/// Where the loop starts, for each group.
const LOOP_STARTS: [usize; 4] = [7, 6, 5, 2];

/// The values of the atom with this index: random, but the same on every run.
pub fn atom(index: usize) -> Values {
    let mut random = fastrand::Rng::with_seed(index as u64);
    let mut bits = || u128::from(random.u64(..)) << 64 | u128::from(random.u64(..));
    // In half of the lassos the atom seldom departs from one value, or `G p` would never hold.
    let steady = bits();
    let usual = bits();
    std::array::from_fn(|_| steady & (usual ^ (bits() & bits() & bits())) | !steady & bits())
}

/// The values at the next position, which after the last is the start of each lasso's loop.
fn after(values: &Values, position: usize) -> u128 {
    let looped = || {
        let groups = LOOP_STARTS.iter().enumerate();
        groups
            .fold(0, |bits, (group, &start)| bits | values[start] & FIRST_GROUP << (GROUP * group))
    };
    values.get(position + 1).copied().unwrap_or_else(looped)
}

/// The fixpoint of `goal ∨ (hold ∧ X _)` that is reached from `extreme`.
fn until(hold: &Values, goal: &Values, extreme: u128) -> Values {
    let mut values = [extreme; LENGTH];
    // The first pass gets the start of each loop right, and the second the rest.
    for _ in 0..2 {
        for at in (0..LENGTH).rev() {
            values[at] = goal[at] | hold[at] & after(&values, at);
        }
    }
    values
}

/// The operator of `node` on operands with these values. It must be a constant, a connective or a
/// future operator: a sample is too short for the past to settle.
pub fn apply(node: Node, a: &Values, b: &Values) -> Values {
    use std::array::from_fn;
    match node {
        Node::True => [!0; LENGTH],
        Node::False => [0; LENGTH],
        Node::Not(_) => from_fn(|at| !a[at]),
        Node::And(..) => from_fn(|at| a[at] & b[at]),
        Node::Or(..) => from_fn(|at| a[at] | b[at]),
        Node::Implies(..) => from_fn(|at| !a[at] | b[at]),
        Node::Iff(..) => from_fn(|at| !(a[at] ^ b[at])),
        Node::Unary(Unary::Next, _) => from_fn(|at| after(a, at)),
        Node::Unary(Unary::Finally, _) => until(&[!0; LENGTH], a, 0),
        Node::Unary(Unary::Globally, _) => until(a, &[0; LENGTH], !0),
        Node::Binary(Binary::Until, ..) => until(a, b, 0),
        Node::Binary(Binary::WeakUntil, ..) => until(a, b, !0),
        Node::Binary(Binary::Release, ..) => until(b, &from_fn(|at| a[at] & b[at]), !0),
        Node::Atom(_)
        | Node::Quantified(..)
        | Node::Unary(
            Unary::Previously | Unary::WeakPreviously | Unary::Once | Unary::Historically,
            _,
        )
        | Node::Binary(Binary::Since | Binary::Trigger, ..) => {
            unreachable!("{node:?} is not evaluated on the sample")
        }
    }
}

/// Whether the evaluator gives both formulas the same verdict on some of the lassos: a last check
/// on a result that may be too large to prove.
pub fn agree(original: &Formula, result: &Formula) -> Result<bool> {
    let atoms: Vec<_> = original.table().names().zip((0..).map(atom)).collect();
    for lasso in (0..LASSOS).step_by(CHECK_EVERY) {
        let letter = |at: usize| {
            let present = atoms.iter().filter(|(_, values)| values[at] >> lasso & 1 == 1);
            present.map(|(name, _)| name.to_string()).collect()
        };
        let start = LOOP_STARTS[lasso / GROUP];
        let word = Word {
            stem: (0..start).map(letter).collect(),
            cycle: (start..LENGTH).map(letter).collect(),
        };
        if Timeline::of_word(original, &word)?.holds() != Timeline::of_word(result, &word)?.holds()
        {
            return Ok(false);
        }
    }
    Ok(true)
}
