//! Satisfiability, validity and equivalence.

use crate::Timeline;
use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::tableau::Tableau;
use crate::witness::accepted_word;
use crate::words::{sampled_word, shortened};
use unfold_bdd::{Bdd, BddManager};
use unfold_logic::{Formula, Id, Node, Subformulas, Unary, Word, budget};

/// How many steps a tableau gets before random words are tried.
const FIRST_ATTEMPT_STEPS: usize = 200_000;

/// Where two formulas have to agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Positions {
    /// Equivalence.
    All,
    /// Initial equivalence.
    First,
}

impl Positions {
    /// The sign for agreeing at these positions.
    pub fn sign(self) -> &'static str {
        if self == Self::All { "≡" } else { "≡₀" }
    }
}

/// A word, and the first position in it where two formulas have different values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    pub word: Word,
    pub position: usize,
    /// The value of the left formula there.
    pub left: bool,
}

/// A short word that satisfies `formula`, confirmed by the evaluator, or `None` if there is none.
pub fn satisfy(formula: &Formula) -> Result<Option<Word>> {
    budget::metered(|| {
        let circuit = Circuit::new(formula)?;
        let search = |mut bdds: BddManager| -> Result<Option<Word>> {
            let mut tableau = Tableau::new(&circuit, &mut bdds)?;
            let live = tableau.fair_states()?;
            (live != Bdd::FALSE).then(|| accepted_word(formula, &mut tableau, live)).transpose()
        };
        // A formula whose tableau is large often has so many words that a random one will do.
        let found = match search(BddManager::with_effort(FIRST_ATTEMPT_STEPS)) {
            Err(Error::Budget(_)) => match sampled_word(formula)? {
                None => search(BddManager::new())?,
                sampled => sampled,
            },
            found => found?,
        };
        let Some(word) = found else { return Ok(None) };
        if !Timeline::of_word(formula, &word)?.holds() {
            return Err(Error::Replay);
        }
        // The caller may have more to do with the word.
        Ok(Some(budget::share(50, || shortened(formula, word))))
    })
}

/// Whether some word satisfies `formula`, for a caller that has no use for the word.
pub fn is_satisfiable(formula: &Formula) -> Result<bool> {
    budget::metered(|| {
        Ok(Tableau::new(&Circuit::new(formula)?, &mut BddManager::new())?.fair_states()?
            != Bdd::FALSE)
    })
}

/// A short word that violates `formula`, or `None` if it is valid.
pub fn falsify(formula: &Formula) -> Result<Option<Word>> {
    satisfy(&negation(formula))
}

pub fn negation(formula: &Formula) -> Formula {
    formula.under(Node::Not)
}

/// `left ↔ right`, whose timeline shows both.
pub fn biconditional(left: &Formula, right: &Formula) -> Formula {
    left.joined(Node::Iff, right)
}

/// What tells two formulas apart, or `None` if they agree on every word at these positions.
pub fn distinguish(
    left: &Formula,
    right: &Formula,
    positions: Positions,
) -> Result<Option<Difference>> {
    budget::metered(|| {
        let both = biconditional(left, right);
        let mut table = both.table().clone();
        let mut agree = both.root();
        // Without past, every position is the first one of some word.
        if positions == Positions::All && has_past(&both) {
            agree = table.add(Node::Unary(Unary::Globally, agree));
        }
        let Some(word) = falsify(&table.formula(agree))? else { return Ok(None) };
        let timeline = Timeline::of_word(&both, &word)?;
        let position = (0..timeline.columns()).find(|&at| !timeline.value(both.root(), at));
        let position = position.ok_or(Error::Replay)?;
        Ok(Some(Difference { word, position, left: timeline.value(left.root(), position) }))
    })
}

/// Whether two subformulas agree at position 0 of every word.
pub(crate) fn agree(table: &mut Subformulas, a: Id, b: Id, bdds: &mut BddManager) -> Result<bool> {
    let same = table.add(Node::Iff(a, b));
    let differ = table.add(Node::Not(same));
    Ok(Tableau::new(&Circuit::new(&table.formula(differ))?, bdds)?.fair_states()? == Bdd::FALSE)
}

pub fn has_past(formula: &Formula) -> bool {
    formula.table().iter().any(|(_, node)| node.is_past())
}
