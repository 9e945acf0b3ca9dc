//! The engine's proof, as far as the reader has unfolded it.

use crate::problem::as_sentence;
use crate::schema::{Schema, schema};
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::ctl::Abbreviation;
use unfold::internal::logic::Math;
pub use unfold::internal::proof::browser::{Move, SHOWN_STEPS, UNFOLD_ALL_STEPS};
use unfold::internal::proof::browser::{ProofBrowser, count_stops};
use unfold::internal::proof::{Derivation, PAGE, ProofTree, Shape, explain};
use unfold::internal::workbook::Cursor;

/// How much of a sequent a step in the page shows.
pub(crate) const SHOWN: Abbreviation = Abbreviation { formula_bytes: 110, visited_states: 4 };

/// How many states of the selected step's U are shown beside the tree.
const DETAILED_STATES: usize = 24;

/// How many bytes of the formula and of its normal form are compared, and shown if they differ.
const REWRITTEN_BYTES: usize = 300;

/// How many of a step's edges are marked on the graph.
const MARKED_EDGES: usize = 4 * PAGE;

/// The limits within which a move is light: see [`Navigate::is_light`]. The bytes are those of the
/// model's text and the formula's.
const LIGHT_TEXT_BYTES: usize = 4400;
const LIGHT_STATES: usize = 300;
const LIGHT_EDGES: usize = 1500;
const LIGHT_SUBFORMULAS: usize = 400;
const LIGHT_OPEN_STEPS: usize = 100;

/// The most states of a model whose proofs' steps are counted: a step may search the model.
const COUNTED_STATES: usize = 200;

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
    pub derivation: Rc<Derivation>,
    pub selected: u32,
    /// See [`Cursor::reached`].
    pub reached: u32,
    /// How many steps forward lead here from the root alone.
    pub position: u32,
    /// Whether a step forward would show nothing new.
    pub is_at_end: bool,
    pub schema: Option<Schema>,
    pub explanation: Math,
    /// The selected step's U, where the tree abbreviates it.
    pub visited: Option<Math>,
    pub marks: Marks,
    /// Whether it shows [`SHOWN_STEPS`], so that no more can be unfolded.
    pub full: bool,
    /// Whether the model and the formula are so small that the page can check them itself.
    pub is_light: bool,
}

/// A line's state, its U, its W and the edges that its rule uses.
pub(crate) fn line_marks(tree: &ProofTree, line: usize) -> Marks {
    let (goal, choice) = (&tree[line].judgement, tree[line].inference.as_ref());
    let mut edges = choice.map(|choice| tree.kernel().edges(goal, choice)).unwrap_or_default();
    edges.truncate(MARKED_EDGES);
    let region = choice.and_then(|choice| choice.region.as_deref()).unwrap_or_default();
    Marks {
        current: Some(goal.state),
        visited: goal.visited.to_vec(),
        edges,
        badges: region.iter().take(MARKED_EDGES).map(|&state| (state, "W".into())).collect(),
        ..Marks::default()
    }
}

/// What a proof proves, if that is not the formula as it was written.
pub(crate) fn rewritten(session: &mut Session, subject: &Subject) -> Outcome<Option<Math>> {
    let ((labelling, start), verdict) = (session.labelling(subject)?, session.verdict(subject)?);
    let written = verdict.claim().formula();
    let goal = labelling.form().table().math(labelling.root(start).formula, REWRITTEN_BYTES);
    Ok((goal != written.table().math(written.root(), REWRITTEN_BYTES)).then_some(goal))
}

impl Question for ShowProof {
    const NAME: &str = "proof";
    const URGENT: bool = true;
    type Answer = ProofView;

    fn answer(self, session: &mut Session) -> Outcome<ProofView> {
        let (labelling, start) = session.labelling(&self.subject)?;
        let browser = ProofBrowser::new(&labelling, start, &self.cursor).map_err(as_sentence)?;
        ProofView::new(session, &self.subject, &browser)
    }
}

impl ProofView {
    fn new(session: &mut Session, subject: &Subject, browser: &ProofBrowser) -> Outcome<Self> {
        let labelling = browser.tree.calculus;
        let (kernel, line) = (labelling.kernel(), &browser.tree[browser.selected]);
        let choice = line.inference.as_ref();
        let (selected, stops) = (browser.tree.number(browser.selected), browser.stops());
        let stop = stops.iter().rfind(|stop| stop.number <= selected as usize).unwrap_or(&stops[0]);
        let passed = stops.iter().filter(|other| other.number < stop.number).count();
        let is_begun = browser.tree[stop.line].shape() != Shape::Folded;
        let mut explanation =
            choice.map(|choice| explain::step(kernel, &line.judgement, choice).text);
        if stop.is_repeat && stop.line == browser.selected {
            explanation =
                Some(say!("This sequent has been proved before, and the same proof serves again."));
        }
        let model = labelling.model();
        let is_light = model.variables().is_none()
            && model.state_count() <= LIGHT_STATES
            && model.edge_count() <= LIGHT_EDGES
            && labelling.form().table().len() <= LIGHT_SUBFORMULAS
            && session.text().len() + subject.formula.len() <= LIGHT_TEXT_BYTES;
        Ok(ProofView {
            is_light,
            holds: labelling.holds(browser.tree[0].judgement.state),
            rewritten: rewritten(session, subject)?,
            derivation: browser.tree.derivation(SHOWN).into(),
            reached: browser.reached,
            position: passed as u32 + u32::from(is_begun),
            is_at_end: passed + 1 == stops.len() && stop.is_finished,
            selected,
            schema: choice.and_then(|choice| schema(choice.rule)),
            explanation: explanation.unwrap_or_default(),
            visited: (line.judgement.visited.len() > SHOWN.visited_states)
                .then(|| kernel.visited_math(&line.judgement, DETAILED_STATES)),
            marks: line_marks(&browser.tree, browser.selected),
            full: browser.is_full(),
        })
    }

    pub fn is_at_start(&self) -> bool {
        self.derivation.steps.len() == 1
    }

    /// Whether a step back, and one forward, lead anywhere.
    pub fn can_step(&self) -> [bool; 2] {
        [!self.is_at_start(), !self.is_at_end]
    }

    /// Whether "Unfold all" would show more.
    pub fn can_unfold(&self) -> bool {
        self.derivation.has_folded() && !self.full || self.reached > 0
    }
}

/// How many steps forward go through the whole proof? `None` if they are too many to count.
#[derive(Serialize, Deserialize)]
pub struct CountSteps(pub Subject);

impl Question for CountSteps {
    const NAME: &str = "count steps";
    type Answer = Option<u32>;

    fn answer(self, session: &mut Session) -> Outcome<Option<u32>> {
        let (labelling, start) = session.labelling(&self.0)?;
        let is_small = labelling.model().state_count() <= COUNTED_STATES;
        Ok(is_small.then(|| count_stops(&*labelling, labelling.root(start), SHOWN_STEPS)).flatten())
    }
}

/// Where does this move lead, and what is to be seen there?
#[derive(Serialize, Deserialize)]
pub struct Navigate {
    pub from: ShowProof,
    pub action: Move,
}

impl Navigate {
    /// Whether answering it from nothing is less work than drawing the answer. `shown` must be a view
    /// of the same formula on the same model.
    pub fn is_light(&self, shown: &ProofView) -> bool {
        shown.is_light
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
        let cursor = browser.cursor();
        // A link or a reload must show the same as the move.
        if !browser.equals_its_cursor() {
            browser = ProofBrowser::new(&labelling, start, &cursor).map_err(as_sentence)?;
        }
        let view = ProofView::new(session, &subject, &browser)?;
        Ok((ShowProof { subject, cursor }, view))
    }
}
