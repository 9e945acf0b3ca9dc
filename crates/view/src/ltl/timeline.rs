//! A timeline of subformulas by positions, with the reason for one cell.

use super::evaluation::ModelPath;
use super::words::word_of;
use super::{Evaluation, Level, PathView, Source};
use crate::example::compact;
use crate::marks::{WALK_STATES, Walk};
use crate::problem::as_sentence;
use crate::proof::{Move, SHOWN, UNFOLD_ALL_STEPS};
use crate::{Marks, Outcome, Question, Session};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, VecDeque};
use std::{ops::Range, rc::Rc};
use unfold::internal::logic::{Formula, Id, Math, Node, Word};
use unfold::internal::ltl::{Timeline, biconditional};
use unfold::internal::proof::browser::{Browser, count_stops};
use unfold::internal::proof::cells::Cell;
use unfold::internal::proof::prose::QUOTED;
use unfold::internal::proof::{Derivation, Step};
use unfold::internal::workbook::Focus;
use unfold::internal::{Alphabet, as_ltl};

/// How many positions, and how many subformulas, are shown at a time.
pub const WINDOW: usize = 48;

/// How many cells are visited in tracing causes back to the atoms.
const TRACED: usize = 20_000;

/// How many positions are searched in the time that visiting one cell takes.
const POSITIONS_PER_CELL: usize = 64;

/// The most positions of a timeline whose reasons' steps are counted: a step may search them all.
const COUNTED_POSITIONS: usize = 200;

/// Most steps of a program change none of a formula's atoms. Past this many positions, those get thin columns.
const WIDE_POSITIONS: usize = 12;

/// The most states of a program's path that is offered as a word: the inputs of each step take a search.
const VALUED_STATES: usize = 60;

#[derive(Serialize, Deserialize)]
pub struct ShowTimeline {
    pub source: Source,
    pub focus: Focus,
    /// Made in the tree before it is shown.
    pub action: Option<Move>,
    /// Whether [`TimelineView::step_count`] is wanted, as in a lecture.
    pub counts_steps: bool,
}

/// What a cell has to do with the selected one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    None,
    Selected,
    Cause,
    /// A cause of a cause, at any remove.
    Remote,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub formula: Math,
    /// Its name, if the subformula is an atom.
    pub atom: Option<String>,
    pub cells: Vec<(bool, Role)>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    /// Which of the lasso's letters stands here.
    pub letter: u32,
    /// On a path.
    pub state: Option<Math>,
    /// In a program's word, the values of the variables.
    pub values: Vec<String>,
    /// Whether it only repeats the column before it, on a long path of a program.
    pub is_thin: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct TimelineView {
    pub holds: bool,
    /// The row and the position of the first cell shown, and the numbers of all rows and positions.
    pub origin: (u32, u32),
    pub size: (u32, u32),
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    /// The stem and the turns of the loop: a name, and how many of the columns each spans.
    pub bands: Vec<(String, u32)>,
    pub stem: u32,
    pub period: u32,
    /// The ways to other parts of a large timeline: a button's text, and the cell that it selects.
    pub jumps: Vec<(String, (u32, u32))>,
    pub bad_prefix: Option<u32>,
    /// The same in words, also where there is none.
    pub loss: String,
    pub difference: Option<u32>,
    /// The cell of the selected step.
    pub cell: (u32, u32),
    pub focus: Focus,
    pub derivation: Rc<Derivation>,
    /// How many steps the whole reason has, if that was asked and they could be counted.
    pub step_count: Option<u32>,
    pub explanation: Math,
    pub path: Option<PathView>,
    /// In CTL*, the quantified subformula at the selected cell, or else the nearest among its causes.
    pub inner: Option<(Level, Math)>,
    /// The labels along a path, unless it is very long.
    pub word: Option<String>,
    pub marks: Marks,
}

impl TimelineView {
    /// Whether a step back, and one forward, lead anywhere.
    pub fn can_step(&self) -> [bool; 2] {
        let steps = &self.derivation.steps;
        let is_last = self.focus.cursor.step as usize + 1 == steps.len();
        [steps.len() > 1, !(is_last && steps.last().is_some_and(Step::has_bar))]
    }
}

fn window(around: usize, count: usize) -> Range<usize> {
    let first = around / WINDOW * WINDOW;
    first..count.min(first + WINDOW)
}

/// By subformula and column.
fn roles(evaluation: &Evaluation, selected: Cell) -> BTreeMap<(usize, usize), Role> {
    let mut roles = BTreeMap::new();
    roles.insert((selected.0.index(), evaluation.column(selected.1)), Role::Selected);
    let mut queue = VecDeque::from([(selected, Role::Cause)]);
    let mut effort = 0;
    while let Some(((id, at), role)) = queue.pop_front().filter(|_| effort < TRACED) {
        let reason = evaluation.timeline.reason(id, at);
        // Finding a single far cause took a search.
        effort += reason
            .causes
            .last()
            .map_or(0, |cause| cause.positions.start.abs_diff(at) / POSITIONS_PER_CELL);
        for (cause, at) in reason.cells() {
            effort += 1;
            // The direct causes are marked in full where they can be seen.
            if effort < TRACED
                || evaluation.column(at).abs_diff(evaluation.column(selected.1)) < WINDOW
            {
                roles.entry((cause.index(), evaluation.column(at))).or_insert_with(|| {
                    queue.push_back(((cause, at), Role::Remote));
                    role
                });
            }
        }
    }
    roles
}

fn nearest_quantifier(evaluation: &Evaluation, selected: Cell) -> Option<(Level, Math)> {
    let mut queue = VecDeque::from_iter(evaluation.is_quantified().then_some(selected));
    for _ in 0..TRACED / POSITIONS_PER_CELL {
        let (id, at) = queue.pop_front()?;
        if let Some(inner) = evaluation.inner(id, at) {
            return Some(inner);
        }
        let causes = evaluation.timeline.reason(id, at).causes;
        queue.extend(causes.iter().map(|cause| (cause.subformula, cause.positions.start)));
    }
    None
}

fn bands(evaluation: &Evaluation, positions: Range<usize>) -> Vec<(String, u32)> {
    let (stem, period) = (evaluation.timeline.stem(), evaluation.timeline.period());
    let last = (evaluation.width() - stem) / period - 1;
    let mut bands: Vec<(String, u32)> = Vec::new();
    for position in positions {
        let name = match position.checked_sub(stem).map(|beyond| beyond / period) {
            None => "stem".into(),
            Some(turn) if turn == last => "loop ↻".into(),
            Some(turn) => format!("turn {}", turn + 1),
        };
        match bands.last_mut() {
            Some((same, span)) if *same == name => *span += 1,
            _ => bands.push((name, 1)),
        }
    }
    bands
}

fn jumps(evaluation: &Evaluation, (row, position): (usize, usize)) -> Vec<(String, (u32, u32))> {
    let (rows, columns) =
        (window(row, evaluation.rows.len()), window(position, evaluation.width()));
    let lost = evaluation.bad_prefix.and_then(|length| length.checked_sub(1));
    let jumps = [
        ("Earlier", columns.start.checked_sub(1).map(|at| (row, at))),
        ("Later", (columns.end < evaluation.width()).then_some((row, columns.end))),
        ("End of the bad prefix", lost.filter(|at| !columns.contains(at)).map(|at| (row, at))),
        ("Rows above", rows.start.checked_sub(1).map(|row| (row, position))),
        ("Rows below", (rows.end < evaluation.rows.len()).then_some((rows.end, position))),
    ];
    let jump = |(name, cell): (&str, Option<(usize, usize)>)| {
        cell.map(|(row, at)| (name.to_owned(), (row as u32, at as u32)))
    };
    jumps.into_iter().filter_map(jump).collect()
}

/// A path's marks for the graph, and its word.
fn on_model(
    alphabet: Alphabet,
    evaluation: &Evaluation,
    position: usize,
) -> Option<(Marks, Option<String>)> {
    let ModelPath { kripke, lasso, view, .. } = evaluation.path.as_ref()?;
    let label = match (view.picked.is_empty(), view.holds) {
        (true, true) => "Witness",
        (true, false) => "Counterexample",
        (false, _) => "Your path",
    };
    let marks = Marks {
        walk: Some(Walk::new(label, kripke, &lasso.stem, &lasso.cycle)),
        current: evaluation.cells().state(position).map(|(_, state)| state),
        pickable: view.choices.iter().map(|choice| choice.state).collect(),
        ..Marks::default()
    };
    let letter = |&state: &u32| {
        let atoms = evaluation.timeline.formula().table().names();
        atoms.filter(|atom| kripke.valuation().is_true(atom, state)).map(String::from).collect()
    };
    let letters = |states: &[u32]| states.iter().map(letter).collect();
    if kripke.model().variables().is_some() {
        let is_short = lasso.states().count() <= VALUED_STATES && !evaluation.is_quantified();
        let (formula, path) = (evaluation.timeline.formula(), [&lasso.stem[..], &lasso.cycle]);
        return Some((
            marks,
            is_short.then(|| alphabet.word_along(formula, kripke.model(), path)).flatten(),
        ));
    }
    let is_short = lasso.states().count() <= WALK_STATES && !evaluation.is_quantified();
    let word = is_short.then(|| Word { stem: letters(&lasso.stem), cycle: letters(&lasso.cycle) });
    Some((marks, word.map(|word| word.to_string())))
}

/// A formula for a word. An invariant is taken without its `A`.
fn linear(session: &Session, text: &str) -> Outcome<Formula> {
    let formula = session.formula_alone(text)?;
    Ok(as_ltl(&formula).unwrap_or(formula))
}

/// The evaluation of `source`, which the session keeps until another is asked for.
fn evaluate(session: &mut Session, source: Source) -> Outcome<Rc<Evaluation>> {
    if let Some(kept) = session.evaluation.clone().filter(|kept| kept.source == source) {
        return Ok(kept);
    }
    let (formula, word) = match &source {
        Source::Path { subject, picked, loop_start, trail } => {
            let (timeline, path) =
                ModelPath::new(session.verdict(subject)?, picked, *loop_start, trail)?;
            let evaluation = Evaluation::new(source, timeline, Some(path), None);
            return Ok(Rc::clone(session.evaluation.insert(evaluation.into())));
        }
        Source::Word { formula, word } => (linear(session, formula)?, word),
        Source::Pair { formulas: [left, right], word } => {
            (biconditional(&linear(session, left)?, &linear(session, right)?), word)
        }
    };
    let word = word_of(session, word, &formula)?;
    let timeline = Timeline::of_word(&formula, &word.atoms).map_err(as_sentence)?;
    let evaluation =
        Evaluation::new(source, timeline, None, Some((session.checker().alphabet(), word)));
    Ok(Rc::clone(session.evaluation.insert(evaluation.into())))
}

impl Question for ShowTimeline {
    const NAME: &str = "timeline";
    type Answer = TimelineView;

    fn answer(self, session: &mut Session) -> Outcome<TimelineView> {
        let evaluation = &*evaluate(session, self.source)?;
        let (timeline, table) = (&evaluation.timeline, evaluation.timeline.formula().table());
        let chosen = self.focus.cell.and_then(|(row, at)| {
            Some((*evaluation.rows.get(row as usize)?, evaluation.column(at as usize)))
        });
        let root = chosen.unwrap_or((evaluation.rows[0], evaluation.difference.unwrap_or(0)));
        let cells = evaluation.cells();
        let mut reasons = Browser::open(cells, root, &self.focus.cursor).map_err(as_sentence)?;
        self.action.map(|action| reasons.apply(action)).transpose().map_err(as_sentence)?;
        // The step that stands for further premises selects their conclusion's cell.
        let line = &reasons.tree[reasons.selected];
        let conclusion = line.parent.filter(|_| line.more > 0);
        let selected = reasons.tree[conclusion.unwrap_or(reasons.selected)].judgement;
        let row = evaluation.rows.iter().position(|&id| id == selected.0).unwrap_or(0);
        let position = evaluation.column(selected.1);
        let (rows, columns) =
            (window(row, evaluation.rows.len()), window(position, evaluation.width()));

        let roles = roles(evaluation, selected);
        let cell = |id: Id, at| {
            (timeline.value(id, at), roles.get(&(id.index(), at)).copied().unwrap_or(Role::None))
        };
        let shown_row = |&id| Row {
            formula: table.math(id, QUOTED),
            atom: match table.node(id) {
                Node::Atom(atom) => Some(table.name(atom).into()),
                _ => None,
            },
            cells: columns.clone().map(|at| cell(id, at)).collect(),
        };
        let is_long = evaluation.width() > WIDE_POSITIONS
            && evaluation.path.as_ref().is_some_and(|own| own.kripke.model().variables().is_some());
        let is_thin = |at: usize| {
            let repeats = |&id| timeline.value(id, at) == timeline.value(id, at - 1);
            let is_marked =
                timeline.letter(at) == timeline.stem() || evaluation.bad_prefix == Some(at + 1);
            is_long && at > columns.start && !is_marked && evaluation.rows.iter().all(repeats)
        };
        let column = |at| {
            let values = evaluation.values.get(timeline.letter(at)).into_iter().flatten();
            let values = values.map(|value| compact(value)).collect();
            Column {
                letter: timeline.letter(at) as u32,
                state: cells.state_name(at),
                values,
                is_thin: is_thin(at),
            }
        };
        let (marks, word) =
            on_model(session.checker().alphabet(), evaluation, position).unwrap_or_default();
        let is_counted = self.counts_steps && evaluation.width() <= COUNTED_POSITIONS;
        Ok(TimelineView {
            holds: timeline.holds(),
            origin: (rows.start as u32, columns.start as u32),
            size: (evaluation.rows.len() as u32, evaluation.width() as u32),
            rows: evaluation.rows[rows].iter().map(shown_row).collect(),
            columns: columns.clone().map(column).collect(),
            bands: bands(evaluation, columns.clone()),
            stem: timeline.stem() as u32,
            period: timeline.period() as u32,
            jumps: jumps(evaluation, (row, position)),
            bad_prefix: evaluation.bad_prefix.map(|length| length as u32),
            loss: evaluation.loss.clone(),
            difference: evaluation.difference.map(|at| at as u32),
            cell: (row as u32, position as u32),
            focus: Focus { cell: self.focus.cell, cursor: reasons.cursor() },
            derivation: reasons.tree.derivation(SHOWN.formula_bytes).into(),
            step_count: is_counted.then(|| count_stops(cells, root, UNFOLD_ALL_STEPS)).flatten(),
            explanation: evaluation.explanation(selected),
            path: evaluation.path.as_ref().map(|path| path.view.clone()),
            inner: nearest_quantifier(evaluation, selected),
            word,
            marks,
        })
    }
}
