//! The engine's proof, as far as the reader has unfolded it.

use crate::problem::as_sentence;
use crate::schema::{Schema, schema};
use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_kernel::Abbreviation;
use unfold_logic::{Math, Notation};
use unfold_proof::browser::ProofBrowser;
pub use unfold_proof::browser::{Move, SHOWN_STEPS, UNFOLD_ALL_STEPS};
use unfold_proof::{PAGE, Shape, Step, Tree, explain};
use unfold_workbook::Cursor;

crate::questions![ShowProof, Navigate];

/// How much of a sequent a step in the page shows.
pub(crate) const SHOWN: Abbreviation = Abbreviation { formula_bytes: 110, visited_states: 4 };

/// How many states of the selected step's U are shown beside the tree.
const DETAILED_STATES: usize = 24;

/// How many bytes of the formula and of its normal form are compared, and shown if they differ.
const REWRITTEN_BYTES: usize = 300;

/// How many of a step's edges are marked on the graph.
const MARKED_EDGES: usize = 4 * PAGE;

/// The limits within which a move is light: see [`Navigate::is_light`].
const LIGHT_MODEL_BYTES: usize = 4000;
const LIGHT_FORMULA_BYTES: usize = 400;
const LIGHT_OPEN_STEPS: usize = 100;

#[derive(Serialize, Deserialize)]
pub struct ShowProof {
    pub subject: Subject,
    pub cursor: Cursor,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ProofView {
    pub holds: bool,
    /// What is proved, if that is not the formula as it was written.
    pub rewritten: Option<Math>,
    pub steps: Rc<[Step]>,
    pub selected: u32,
    pub schema: Option<Schema>,
    pub explanation: Math,
    /// The selected step's U, where the tree abbreviates it.
    pub visited: Option<Math>,
    pub marks: Marks,
    /// Whether it shows [`SHOWN_STEPS`], so that no more can be unfolded.
    pub full: bool,
}

/// A line's state, its U and the edges that its rule uses.
pub(crate) fn line_marks(tree: &Tree, line: usize) -> Marks {
    let state = tree[line].sequent.state;
    let here = tree[line].inference.as_ref().map_or(0, |inference| inference.here);
    let onward = tree.premises(line).into_iter().skip(here).take(MARKED_EDGES);
    Marks {
        current: Some(state),
        visited: tree[line].sequent.visited.to_vec(),
        edges: onward.map(|premise| (state, premise.state)).collect(),
        ..Marks::default()
    }
}

impl Question for ShowProof {
    const NAME: &str = "proof";
    const URGENT: bool = true;
    type Answer = ProofView;

    fn answer(self, session: &mut Session) -> Outcome<ProofView> {
        self.view(session)
    }
}

impl ShowProof {
    fn view(&self, session: &mut Session) -> Outcome<ProofView> {
        let (labelling, start) = session.labelling(&self.subject)?;
        let browser = ProofBrowser::new(&labelling, start, &self.cursor).map_err(as_sentence)?;
        let (kernel, line) = (labelling.kernel(), &browser.tree[browser.selected]);
        let choice = line.inference.as_ref().map(|inference| inference.choice);
        let written = session.verdict(&self.subject)?.claim().formula().clone();
        let echo = |table: &unfold_logic::Subformulas, id| {
            table.print(id, Notation::Math, REWRITTEN_BYTES).math
        };
        let goal = echo(kernel.table, browser.tree[0].sequent.formula);
        let visited = &line.sequent.visited;
        Ok(ProofView {
            holds: labelling.holds(start),
            rewritten: (goal != echo(written.table(), written.root())).then_some(goal),
            steps: browser.tree.steps(SHOWN).into(),
            selected: browser.tree.number(browser.selected),
            schema: choice.and_then(|choice| schema(choice.rule)),
            explanation: choice
                .map(|choice| explain::step(kernel, &line.sequent, choice))
                .unwrap_or_default(),
            visited: (visited.len() > SHOWN.visited_states)
                .then(|| kernel.visited_math(visited, DETAILED_STATES)),
            marks: line_marks(&browser.tree, browser.selected),
            full: browser.is_full(),
        })
    }
}

impl ProofView {
    pub fn has_folded(&self) -> bool {
        self.steps.iter().any(|step| step.shape == Shape::Folded)
    }

    pub fn is_at_start(&self) -> bool {
        self.selected == 0 && self.steps.len() == 1
    }

    pub fn is_at_end(&self) -> bool {
        self.selected as usize + 1 == self.steps.len()
            && self.steps.last().is_some_and(Step::has_bar)
    }
}

/// Where does this move lead, and what is to be seen there?
#[derive(Serialize, Deserialize)]
pub struct Navigate {
    pub from: ShowProof,
    pub action: Move,
}

impl Navigate {
    /// Whether answering it from nothing, on this model, is less work than drawing the answer.
    pub fn is_light(&self, model: &str) -> bool {
        model.len() <= LIGHT_MODEL_BYTES
            && self.from.subject.formula.len() <= LIGHT_FORMULA_BYTES
            && self.from.cursor.open.len() <= LIGHT_OPEN_STEPS
            && self.action != Move::UnfoldAll
    }
}

impl Question for Navigate {
    const NAME: &str = "navigate";
    const URGENT: bool = true;
    type Answer = (ShowProof, ProofView);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let ShowProof { subject, cursor } = self.from;
        let (labelling, start) = session.labelling(&subject)?;
        let mut browser = ProofBrowser::new(&labelling, start, &cursor).map_err(as_sentence)?;
        browser.apply(self.action).map_err(as_sentence)?;
        // Shown from the cursor, since `browser` still counts the lines that it has folded away.
        let to = ShowProof { subject, cursor: browser.cursor() };
        let view = to.view(session)?;
        Ok((to, view))
    }
}
