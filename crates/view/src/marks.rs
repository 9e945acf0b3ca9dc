//! What the panes ask the graph and the editor to show.

use crate::variables::SourceMarks;
use serde::{Deserialize, Serialize};
pub use unfold::internal::logic::Meeting;
use unfold::internal::logic::{Kripke, Math, Model, StateId};

pub type Edge = (StateId, StateId);

/// A state that the user can choose.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StateChoice {
    pub state: StateId,
    /// What it is stored as.
    pub name: String,
    /// What it is shown as.
    pub label: String,
}

impl StateChoice {
    /// A state without variables is shown by its name, and any other by `label`.
    pub(crate) fn new(model: &Model, state: StateId, label: Math) -> Self {
        let name = model.name(state).to_owned();
        let label = if model.variables().is_some() { label.to_string() } else { name.clone() };
        Self { state, name, label }
    }

    pub(crate) fn successor(model: &Model, from: StateId, to: StateId) -> Self {
        Self::new(model, to, model.successor_label(from, to))
    }
}

/// A set of states, a bit each.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StateSet(#[serde(with = "serde_bytes")] Vec<u8>);

impl StateSet {
    pub fn contains(&self, state: StateId) -> bool {
        self.0.get(state as usize / 8).is_some_and(|byte| byte >> (state % 8) & 1 == 1)
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|byte| byte.count_ones()).sum()
    }
}

impl FromIterator<usize> for StateSet {
    fn from_iter<I: IntoIterator<Item = usize>>(states: I) -> Self {
        let mut bytes = Vec::new();
        for state in states {
            bytes.resize(bytes.len().max(state / 8 + 1), 0);
            bytes[state / 8] |= 1 << (state % 8);
        }
        Self(bytes)
    }
}

/// The most states of a path that are sent to the page.
pub const WALK_STATES: usize = 2000;

/// A path or a lasso, to be drawn and stepped through.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Walk {
    /// `Witness`, `Counterexample` or the like.
    pub label: String,
    pub states: Vec<(StateId, String)>,
    /// For a lasso: the place in `states` that follows the last.
    pub loop_start: Option<u32>,
    /// How many further states there are, past [`WALK_STATES`]. If any, `loop_start` is `None`.
    pub omitted: u32,
    /// For each fairness constraint, how the loop satisfies it. Places are counted from the loop's start.
    pub meetings: Vec<Option<Meeting>>,
    /// If the loop passes by a weak constraint for ever: its index, and the loop's states that enable it.
    pub passed_by: Option<(usize, Vec<StateId>)>,
}

impl Walk {
    pub fn new(label: &str, kripke: &Kripke, stem: &[StateId], cycle: &[StateId]) -> Self {
        let model = kripke.model();
        let fairness = kripke.fairness();
        let meetings = Vec::from_iter(fairness.iter().map(|own| own.met_on(model, cycle)));
        let passed_by = meetings.iter().position(|own| matches!(own, Some(Meeting::Disabled(_))));
        let enabling = |index: usize| {
            let states =
                cycle.iter().take(WALK_STATES).filter(|&&at| fairness[index].is_enabled(at));
            (index, states.map(|&state| model.origin(state)).collect())
        };
        let states = stem.iter().chain(cycle).take(WALK_STATES);
        let omitted = (stem.len() + cycle.len()).saturating_sub(WALK_STATES) as u32;
        Self {
            label: label.into(),
            states: states
                .map(|&state| (model.origin(state), model.origin_name(state).into()))
                .collect(),
            loop_start: (omitted == 0 && !cycle.is_empty()).then_some(stem.len() as u32),
            omitted,
            meetings,
            passed_by: passed_by.map(enabling),
        }
    }
}

/// The states of which it is not known whether they satisfy something. Each has a badge.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unknown {
    pub count: u32,
    /// A sentence on why, for the first of them.
    pub reason: String,
}

/// All that one pane shows on the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    /// The states that satisfy something, and what: a formula, or words.
    pub satisfying: Option<(StateSet, Math)>,
    /// It belongs to `satisfying`.
    pub unknown: Option<Unknown>,
    /// The states that a student has marked, rightly or not.
    pub chosen: Vec<StateId>,
    /// The selected step's state.
    pub current: Option<StateId>,
    /// The selected step's U.
    pub visited: Vec<StateId>,
    /// The edges that the selected step uses.
    pub edges: Vec<Edge>,
    pub walk: Option<Walk>,
    /// The edges of the whole proof, where no single path explains the verdict.
    pub used: Vec<Edge>,
    /// A few characters beside a state.
    pub badges: Vec<(StateId, String)>,
    /// The states on which a click is an answer to a pane.
    pub pickable: Vec<StateId>,
    /// For a program, what its editor shows.
    pub source: Option<SourceMarks>,
}

impl Marks {
    /// These marks, with those that `top` has in their place.
    #[must_use]
    pub fn under(self, top: &Self) -> Self {
        fn list<T: Clone>(below: Vec<T>, top: &[T]) -> Vec<T> {
            if top.is_empty() { below } else { top.to_vec() }
        }
        Self {
            unknown: if top.satisfying.is_some() { top.unknown.clone() } else { self.unknown },
            satisfying: top.satisfying.clone().or(self.satisfying),
            chosen: list(self.chosen, &top.chosen),
            current: top.current.or(self.current),
            visited: list(self.visited, &top.visited),
            edges: list(self.edges, &top.edges),
            walk: top.walk.clone().or(self.walk),
            used: list(self.used, &top.used),
            badges: list(self.badges, &top.badges),
            pickable: list(self.pickable, &top.pickable),
            source: top.source.clone().or(self.source),
        }
    }
}
