//! Proofs of CTL verdicts.

use crate::{Error, Formula, StateId};
use serde::{Deserialize, Serialize};
use std::{fmt, sync::Arc};
use unfold_ctl::Labelling;
use unfold_kernel::{Abbreviation, Choice, Sequent};
use unfold_logic::{Id, Notation, Subformulas};
use unfold_proof::browser::{LINE_COST, ProofBrowser, Unfolded};
use unfold_proof::{Calculus, Cursor, ProofLine, ProofTree, explain};

/// A way to write a proof down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ProofFormat {
    /// An indented outline.
    Text,
    /// What [`Claim::verify`](crate::Claim::verify) reads.
    Json,
    /// A document for `pdflatex`.
    Latex,
    /// A picture.
    Svg,
}

/// How much of a sequent the formats for people show.
const SHOWN: Abbreviation = Abbreviation { formula_bytes: 600, visited_states: 16 };

/// The most text or JSON that is printed, in bytes, and the most steps in a picture.
const PRINTED_BYTES: u64 = 32_000_000;
const DRAWN_STEPS: u64 = 3_100;

/// About how many bytes a formula's atom or operator takes, a state of U, and a level's indent.
const SYMBOL_BYTES: u64 = 4;
const STATE_BYTES: u64 = 8;
const INDENT_BYTES: u64 = 3;

/// How much of a step's formula [`Step::formula`] gives.
const FORMULA_BYTES: usize = 1 << 20;

/// How much of a sequent a picture shows.
const DRAWN: Abbreviation = Abbreviation { formula_bytes: 600, visited_states: 6 };

/// A formula for the API; past a megabyte it ends in `…`.
pub(crate) fn spelled(table: &Subformulas, formula: Id, notation: Notation) -> String {
    table.print(formula, notation, FORMULA_BYTES).math.to_string()
}

impl ProofFormat {
    /// About how many bytes of text, or steps of a picture times [`LINE_COST`], are printed.
    fn budget(self) -> u64 {
        match self {
            Self::Text | Self::Json => PRINTED_BYTES,
            Self::Latex | Self::Svg => DRAWN_STEPS * LINE_COST,
        }
    }

    /// What each line of a tree takes of the budget.
    fn cost(self, tree: &ProofTree) -> impl Fn(&ProofLine) -> u64 + use<> {
        let sizes = tree.kernel().table.sizes();
        move |line| {
            let formula = sizes[line.judgement.formula.index()].saturating_mul(SYMBOL_BYTES);
            LINE_COST.saturating_add(match self {
                Self::Json => {
                    formula.saturating_add(STATE_BYTES * line.judgement.visited.len() as u64)
                }
                Self::Text => {
                    formula.min(SHOWN.formula_bytes as u64) + INDENT_BYTES * u64::from(line.depth)
                }
                Self::Latex | Self::Svg => 0,
            })
        }
    }

    pub(crate) fn write(self, tree: &ProofTree, holds: bool) -> Result<String, Error> {
        let cost = self.cost(tree);
        let total = tree
            .preorder(0)
            .into_iter()
            .fold(0u64, |sum, line| sum.saturating_add(cost(&tree[line])));
        Ok(match self {
            _ if total > self.budget() => return Err(Error::ProofTooLarge { fits: None }),
            Self::Json => unfold_proof::json::write(tree, holds),
            Self::Text => unfold_draw::tree::text(&tree.steps(SHOWN)),
            Self::Latex => unfold_draw::tree::latex(&tree.derivation(DRAWN)),
            Self::Svg => unfold_draw::tree::svg(&tree.derivation(DRAWN)),
        })
    }
}

/// A proof in the lab's rules. Its steps can be factorially many, so each
/// is made, and checked by the kernel, when it is asked for.
///
/// ```
/// let proof = unfold::Document::read("a <-> b\ncheck AX a").claims()[0].check()?.proof()?;
/// assert!(proof.is_refutation());
/// assert_eq!(proof.root()?.premises()?[0].to_string(), "b ⊢ ¬a");
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone)]
pub struct Proof {
    labelling: Arc<Labelling>,
    state: StateId,
}

impl Proof {
    pub(crate) fn new(labelling: Arc<Labelling>, state: StateId) -> Self {
        Self { labelling, state }
    }

    /// Whether it proves the dual of the formula.
    pub fn is_refutation(&self) -> bool {
        !self.labelling.holds(self.state)
    }

    /// What it proves: the formula or its dual, with negation pushed to the atoms. Written out, that
    /// can be exponentially longer than the formula; [`Formula::size`] tells.
    pub fn goal(&self) -> Formula {
        self.labelling.form().table().formula(self.labelling.root(self.state).formula)
    }

    /// The last step, which concludes [`Proof::goal`] at the start state.
    ///
    /// # Errors
    /// [`Error::Fault`] if the kernel refuses it.
    pub fn root(&self) -> Result<Step, Error> {
        Step::new(&self.labelling, self.labelling.root(self.state))
    }

    /// The whole proof, or its steps up to `depth` above the root.
    ///
    /// # Errors
    /// [`Error::ProofTooLarge`] past about 32 MB of text or JSON, or 3,000 steps of LaTeX or SVG.
    pub fn write(&self, format: ProofFormat, depth: Option<u32>) -> Result<String, Error> {
        let mut browser = ProofBrowser::new(&self.labelling, self.state, &Cursor::FOLDED)?;
        let cost = format.cost(&browser.tree);
        let unfolded = browser.unfold_levels(depth.unwrap_or(u32::MAX), format.budget(), &cost)?;
        match unfolded {
            Unfolded::Fully => format.write(&browser.tree, !self.is_refutation()),
            Unfolded::OverBudget { fits } => Err(Error::ProofTooLarge { fits }),
        }
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proof").field("state", &self.state).finish_non_exhaustive()
    }
}

/// One step of a [`Proof`]: a sequent, and the rule that concludes it.
#[derive(Clone)]
pub struct Step {
    labelling: Arc<Labelling>,
    sequent: Sequent,
    choice: Choice,
    premises: usize,
}

impl Step {
    fn new(labelling: &Arc<Labelling>, sequent: Sequent) -> Result<Self, Error> {
        let (choice, premises) = labelling.infer(&sequent)?;
        Ok(Self { labelling: Arc::clone(labelling), sequent, choice, premises })
    }

    /// The name of the sequent's state, unquoted.
    pub fn state(&self) -> &str {
        self.labelling.model().name(self.sequent.state)
    }

    /// U, in the order of the visits.
    pub fn visited(&self) -> Vec<&str> {
        self.sequent
            .visited
            .to_vec()
            .into_iter()
            .map(|state| self.labelling.model().name(state))
            .collect()
    }

    /// Under fairness: how many constraints this branch has met, in order. It awaits the next.
    pub fn constraints_met(&self) -> usize {
        self.sequent.met as usize
    }

    /// The formula; past a megabyte it ends in `…`.
    pub fn formula(&self, notation: Notation) -> String {
        spelled(self.labelling.form().table(), self.sequent.formula, notation)
    }

    /// The rule's name in JSON: `p`, `neg`, `or1`, `AG2`.
    pub fn rule(&self) -> String {
        self.choice.rule.name()
    }

    /// The rule's name for people: p, ¬p, ∨₁, AG₂. A rule beyond the lab's ends in †.
    pub fn rule_label(&self) -> String {
        self.choice.rule.to_string()
    }

    /// The side condition, if the rule has one.
    pub fn condition(&self) -> Option<String> {
        let kernel = self.labelling.kernel();
        let condition = self.choice.rule.instance(kernel.table, self.sequent.formula)?.condition;
        Some(kernel.condition_math(self.sequent.state, condition).to_string())
            .filter(|text| !text.is_empty())
    }

    /// The names of the states in W, for the rules of strong fairness that take such a set.
    pub fn region(&self) -> Vec<&str> {
        let region = self.choice.region.iter().flat_map(|region| region.iter());
        region.map(|&state| self.labelling.model().name(state)).collect()
    }

    /// A sentence or a few on why the rule applies here.
    pub fn explanation(&self) -> String {
        explain::step(self.labelling.kernel(), &self.sequent, &self.choice).text.to_string()
    }

    /// How many premises the rule has here.
    pub fn premise_count(&self) -> usize {
        self.premises
    }

    /// Makes the premises' steps: those at the same state first.
    ///
    /// # Errors
    /// [`Error::Fault`] if the kernel refuses one.
    pub fn premises(&self) -> Result<Vec<Step>, Error> {
        let premises = self.labelling.premises(&self.sequent, &self.choice);
        premises.map(|premise| Self::new(&self.labelling, premise)).collect()
    }
}

/// The sequent, with a long U or formula abbreviated.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.labelling.kernel().sequent_math(&self.sequent, SHOWN).fmt(f)
    }
}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} by {}", self.rule())
    }
}
