//! A path that a student has built, followed in the model as it is now.
//!
//! A formula about inputs or `next` is checked on a model with a copy of a state for each kind of step
//! that leaves it. The student sees no copies: they choose a step, and that tells which copy it left.

use crate::{Claim, StateId};
use unfold_logic::Kripke;
use unfold_workbook::{Answer, Visit};

/// The most steps after step 0. The search for the one that goes wrong has an operator for each.
pub const MOST_STEPS: usize = 200;

/// An answer, as far as it is a path of the claim's model.
pub struct Walk<'a> {
    pub kripke: &'a Kripke,
    /// It starts with the initial state if there is only one.
    pub visits: Vec<Visit>,
    /// For each of those, all copies of its state.
    pub copies: Vec<Vec<StateId>>,
    /// The copy that is left, or for the last step any.
    pub states: Vec<StateId>,
    /// The step whose state the last one repeats.
    pub loop_start: Option<usize>,
    /// Whether the answer goes on with what the model does not allow.
    pub is_broken: bool,
}

impl<'a> Walk<'a> {
    pub fn new(claim: &'a Claim, answer: &Answer) -> Self {
        let (kripke, (visits, copies, states)) = (claim.kripke(), Default::default());
        let mut walk = Self { kripke, visits, copies, states, loop_start: None, is_broken: false };
        let only = match (&answer.path[..], &walk.starts()[..]) {
            ([], &[only]) => Some(walk.visit(None, only)),
            _ => None,
        };
        walk.is_broken = !answer.path.iter().chain(&only).all(|visit| walk.take(visit));
        if let Some(start) = answer.loop_start.filter(|_| !walk.is_broken) {
            let closed = walk.loop_starts().find(|&earlier| earlier == start as usize);
            (walk.loop_start, walk.is_broken) = (closed, closed.is_none());
        }
        walk
    }

    /// The initial states, as the file's own model numbers them.
    pub fn starts(&self) -> Vec<StateId> {
        let model = self.kripke.model();
        let mut starts = Vec::from_iter(self.kripke.initial().iter().map(|&it| model.origin(it)));
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    /// A state by its name, or by its values: its number changes with the model.
    fn key(&self, state: StateId) -> String {
        let model = self.kripke.model();
        let mut values = model.values(state);
        values.sort_unstable();
        let equations = values.iter().map(|(name, value)| format!("{name}={value}"));
        match model.variables() {
            Some(_) => Vec::from_iter(equations).join(" "),
            None => model.name(state).into(),
        }
    }

    fn true_step_atoms(&self, copy: StateId) -> Vec<String> {
        let atoms =
            self.kripke.model().variables().into_iter().flat_map(|all| all.step_atoms(copy));
        let mut names = Vec::from_iter(atoms.filter(|atom| atom.1).map(|atom| atom.0.to_owned()));
        names.sort_unstable();
        names
    }

    fn visit(&self, from: Option<StateId>, to: StateId) -> Visit {
        Visit {
            state: self.key(to),
            by: from.map(|from| self.true_step_atoms(from)).unwrap_or_default(),
        }
    }

    /// Each copy of the last state with its successors, or else the initial states.
    fn exits(&self) -> Vec<(Option<StateId>, &'a [StateId])> {
        let (kripke, model) = (self.kripke, self.kripke.model());
        match self.copies.last() {
            Some(copies) => {
                copies.iter().map(|&from| (Some(from), model.successors(from))).collect()
            }
            None => vec![(None, kripke.initial())],
        }
    }

    fn take(&mut self, visit: &Visit) -> bool {
        let is_meant = |from: StateId| self.true_step_atoms(from) == visit.by;
        let exit = self.exits().into_iter().find(|exit| exit.0.is_none_or(is_meant));
        let Some((from, next)) = exit.filter(|_| self.visits.len() <= MOST_STEPS) else {
            return false;
        };
        let Some(&to) = next.iter().find(|&&to| self.key(to) == visit.state) else { return false };
        if let Some((last, from)) = self.states.last_mut().zip(from) {
            *last = from;
        }
        let model = self.kripke.model();
        self.copies.push(
            next.iter().copied().filter(|&it| model.origin(it) == model.origin(to)).collect(),
        );
        self.states.push(to);
        self.visits.push(visit.clone());
        true
    }

    /// The ways on to a state of the file's own model. Each has the edge that it takes.
    pub fn ways_to(&self, state: StateId) -> Vec<(Visit, Option<StateId>, StateId)> {
        let way = |(from, next): (Option<StateId>, &[StateId])| {
            let &to = next.iter().find(|&&to| self.kripke.model().origin(to) == state)?;
            Some((self.visit(from, to), from, to))
        };
        self.exits().into_iter().filter_map(way).collect()
    }

    /// The earlier steps that are at the state of the last one.
    pub fn loop_starts(&self) -> impl Iterator<Item = usize> {
        let earlier = 0..self.visits.len().saturating_sub(1);
        earlier.filter(|&step| self.visits[step].state == self.visits[self.visits.len() - 1].state)
    }

    /// The stem and the cycle. Without a loop, all is stem.
    pub fn parts(&self) -> (&[StateId], &[StateId]) {
        match self.loop_start {
            Some(start) => self.states[..self.states.len() - 1].split_at(start),
            None => (&self.states, &[]),
        }
    }
}
