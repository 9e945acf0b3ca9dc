//! The path that a student builds as a counterexample, and how it can go on. Nothing here depends on
//! whether the formula holds on it.

use crate::marks::Walk as Drawn;
use crate::variables::{SourceMarks, Table, process_and_inputs, statements};
use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{ABSENT, Model, Move, StateId, quote_name};
use unfold::internal::workbook::{Answer, Visit};
use unfold::internal::{MOST_STEPS, Run, Walk, trace};

/// How many states are offered at once: of a program, whose states can be filtered, and of any other model.
const OFFERED_BY_VALUES: usize = 60;
const OFFERED_BY_NAME: usize = 300;

/// With more states than this to choose from, they can be filtered.
const FEW_CHOICES: usize = 8;

/// With more variables than this, only the first and the last step show those that do not change.
const FEW_VARIABLES: usize = 6;

/// How many values of a state are shown, and how many ways to take one step.
const SHOWN_VALUES: usize = 40;
const SHOWN_WAYS: usize = 3;

#[derive(Serialize, Deserialize)]
pub struct ShowPath {
    pub subject: Subject,
    pub answer: Answer,
    /// An expression that the states offered must satisfy; it may be blank.
    pub filter: String,
}

/// A step of the path, or one that can be taken.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct PathStep {
    pub visit: Visit,
    /// As the graph numbers it.
    pub state: StateId,
    /// Its name, or else values, each with whether the step changes it.
    pub words: Vec<(String, bool)>,
    /// `by p with x = 1`: the process and the inputs that reach it. Empty if they do not matter.
    pub inputs: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct PathView {
    /// The answer, as far as the model allows it.
    pub steps: Vec<PathStep>,
    pub loop_start: Option<u32>,
    /// The steps at which a loop can be closed now.
    pub loop_starts: Vec<u32>,
    /// How many steps there is no choice about: 1 if there is one initial state.
    pub given: usize,
    /// What to do next, in a sentence.
    pub prompt: String,
    pub choices: Vec<PathStep>,
    /// How many further states pass the filter.
    pub unlisted: usize,
    /// Whether the states can be filtered, and are so many that it helps.
    pub has_filter: bool,
    pub filter_mistake: Option<String>,
    pub marks: Marks,
}

fn inputs(model: &Model, from: StateId, to: StateId) -> String {
    let Some(variables) = model.variables().filter(|all| !all.input_names().is_empty()) else {
        return String::new();
    };
    let way = |way: Move| {
        let (process, inputs) = process_and_inputs(variables, &way);
        let with = (!inputs.is_empty()).then(|| format!("with {inputs}"));
        let what = statements(&way).map(|own| format!(": {}", own.1)).unwrap_or_default();
        Vec::from_iter(process.map(|own| format!("by {own}{what}")).into_iter().chain(with))
            .join(" ")
    };
    let mut ways = Vec::from_iter(variables.moves(from, to).into_iter().map(way));
    ways.sort();
    ways.dedup();
    if ways.len() > SHOWN_WAYS {
        ways.splice(SHOWN_WAYS.., ["…".into()]);
    }
    if ways.contains(&String::new()) { String::new() } else { ways.join(" or ") }
}

impl PathStep {
    /// Unless it `is_whole`, it has only the values that change.
    fn new(
        model: &Model,
        (visit, from, to): (Visit, Option<StateId>, StateId),
        is_whole: bool,
    ) -> Self {
        let before = from.map(|from| model.values(from));
        let mut words = Vec::new();
        for (nth, (name, value)) in model.values(to).into_iter().enumerate() {
            let is_changed = before.as_ref().is_some_and(|before| before[nth].1 != value);
            let is_place = model.variables().is_some_and(|all| all.statement_at(to, nth).is_some());
            if (is_whole || is_changed && !is_place) && value != ABSENT {
                words.push((format!("{name} = {value}"), is_changed));
            }
        }
        match words.len() {
            _ if model.variables().is_none() => {
                words.push((quote_name(model.name(to)).into(), false))
            }
            0 if model.variables().is_some_and(|all| all.has_statements()) => {
                words.push(("same values".into(), false))
            }
            0 => words.push(("no change".into(), false)),
            1..=SHOWN_VALUES => {}
            _ => drop(words.splice(SHOWN_VALUES.., [("…".into(), false)])),
        }
        let inputs = from.map(|from| inputs(model, from, to)).unwrap_or_default();
        Self { visit, state: model.origin(to), words, inputs }
    }
}

/// Leaves out the values that all the initial states on offer have.
fn tell_apart(starts: &mut [PathStep]) {
    let Some((first, others @ [_, ..])) = starts.split_first() else { return };
    let mut shared = first.words.clone();
    shared.retain(|word| others.iter().all(|other| other.words.contains(word)));
    for start in starts.iter_mut().filter(|start| start.words.len() > shared.len()) {
        start.words.retain(|word| !shared.contains(word));
    }
}

/// For a program's editor: the lines that made the last step, and its values.
fn in_source(model: &Model, states: &[StateId]) -> Option<SourceMarks> {
    let table = Table::new(model, &trace(model, states, &[], &[])?).ok()?;
    Some(table.marks(table.columns.len().checked_sub(1)?))
}

fn prompt(walk: &Walk, successors: usize) -> String {
    let last = walk.visits.len().saturating_sub(1);
    let next = match walk.loop_start {
        Some(start) => format!("Step {last} is step {start} again, and the loop repeats for ever."),
        None if walk.visits.is_empty() => "Choose an initial state.".into(),
        None if successors == 0 => format!("Step {last} has no successor."),
        None if last == MOST_STEPS => format!("An answer can take {MOST_STEPS} steps."),
        None => format!("Choose step {}.", last + 1),
    };
    let lost =
        if walk.is_broken { "The rest of your answer does not fit this model. " } else { "" };
    format!("{lost}{next}")
}

impl Question for ShowPath {
    const NAME: &str = "path";
    const URGENT: bool = true;
    type Answer = PathView;

    fn answer(self, session: &mut Session) -> Outcome<PathView> {
        let claim = session.claim(&self.subject)?;
        let walk = Walk::new(&claim, &self.answer);
        let (model, starts, states) = (&**walk.kripke.model(), walk.starts(), &walk.states);
        let variables = model.variables().map(|all| all.names().len());
        let found = session.checker().simulate(&Run {
            initial: &starts,
            path: &Vec::from_iter(states.iter().map(|&state| model.origin(state))),
            filter: &self.filter,
            most: if variables.is_some() { OFFERED_BY_VALUES } else { OFFERED_BY_NAME },
        })?;
        let [successors, passing] = found.counts.map(Option::unwrap_or_default);
        let is_open = walk.loop_start.is_none() && states.len() <= MOST_STEPS;
        let ways = found.offered.iter().filter(|_| is_open).flat_map(|&state| walk.ways_to(state));
        let mut choices =
            Vec::from_iter(ways.map(|way| PathStep::new(model, way, states.is_empty())));
        if states.is_empty() {
            tell_apart(&mut choices);
        }
        let step = |(at, visit): (usize, &Visit)| {
            let is_whole = at == 0 || at + 1 == states.len() || variables <= Some(FEW_VARIABLES);
            let from = at.checked_sub(1).map(|before| states[before]);
            PathStep::new(model, (visit.clone(), from, states[at]), is_whole)
        };
        let (stem, cycle) = walk.parts();
        let marks = Marks {
            current: states.last().map(|&state| model.origin(state)),
            walk: (!states.is_empty()).then(|| Drawn::new("Your path", walk.kripke, stem, cycle)),
            pickable: choices.iter().map(|choice| choice.state).collect(),
            source: in_source(model, states),
            ..Marks::default()
        };
        Ok(PathView {
            steps: walk.visits.iter().enumerate().map(step).collect(),
            loop_start: walk.loop_start.map(|start| start as u32),
            loop_starts: walk.loop_starts().map(|start| start as u32).collect(),
            given: usize::from(starts.len() == 1),
            prompt: prompt(&walk, successors),
            choices,
            unlisted: if is_open { passing - found.offered.len() } else { 0 },
            has_filter: is_open && variables.is_some() && successors > FEW_CHOICES,
            filter_mistake: found.filter_mistake,
            marks,
        })
    }
}

impl PathView {
    /// The answer of the first so many steps, and then `next`. It has not been checked.
    pub fn answer(&self, kept: usize, next: Option<&Visit>, loop_start: Option<u32>) -> Answer {
        let visits = self.steps.iter().take(kept).map(|step| &step.visit).chain(next);
        let mut path = Vec::from_iter(visits.cloned());
        // To go back to the start is to have no answer.
        if path.len() <= self.given {
            path.clear();
        }
        Answer { path, loop_start, ..Answer::default() }
    }
}
