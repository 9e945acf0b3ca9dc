//! The engine's proof, as far as the reader has unfolded it.

use crate::problem::told;
use crate::schema::{Schema, schema};
use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_draw::tree::{Shape, Step};
use unfold_proof::reading::Reading;
pub use unfold_proof::reading::{Move, SHOWN_STEPS, UNFOLD_ALL_STEPS};
use unfold_proof::{PAGE, Tree, explain};
use unfold_syntax::{Math, Notation};
use unfold_workbook::Cursor;

crate::questions![ShowProof, Navigate];

/// How many bytes of a formula, and states of a U, a step in the page shows.
pub(crate) const SHOWN: (usize, usize) = (110, 4);

/// The most bytes of a model and of a formula, and open steps, at which a move is light.
const LIGHT: (usize, usize, usize) = (4000, 400, 100);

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
    let onward = tree.premises(line).into_iter().skip(here).take(4 * PAGE);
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
        let reading = Reading::new(&labelling, start, &self.cursor).map_err(told)?;
        let (kernel, line) = (labelling.kernel(), &reading.tree[reading.selected]);
        let choice = line.inference.as_ref().map(|inference| inference.choice);
        let written = session.verdict(&self.subject)?.claim().formula().clone();
        let echo =
            |table: &unfold_syntax::Subformulas, id| table.print(id, Notation::Math, 300).math;
        let goal = echo(kernel.table, reading.tree[0].sequent.formula);
        let visited = &line.sequent.visited;
        Ok(ProofView {
            holds: labelling.holds(start),
            rewritten: (goal != echo(written.table(), written.root())).then_some(goal),
            steps: reading.tree.steps(SHOWN).into(),
            selected: reading.tree.number(reading.selected),
            schema: choice.and_then(|choice| schema(choice.rule)),
            explanation: choice
                .map(|choice| explain::step(kernel, &line.sequent, choice))
                .unwrap_or_default(),
            visited: (visited.len() > SHOWN.1).then(|| kernel.visited_math(visited, 24)),
            marks: line_marks(&reading.tree, reading.selected),
            full: reading.is_full(),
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
        model.len() <= LIGHT.0
            && self.from.subject.formula.len() <= LIGHT.1
            && self.from.cursor.open.len() <= LIGHT.2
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
        let mut reading = Reading::new(&labelling, start, &cursor).map_err(told)?;
        reading.make(self.action).map_err(told)?;
        // Shown from the cursor, since `reading` still counts the lines that it has folded away.
        let to = ShowProof { subject, cursor: reading.cursor() };
        let view = to.view(session)?;
        Ok((to, view))
    }
}
