//! The values behind a model of processes, and the statements behind its edges. Those are found again when
//! someone asks.

use crate::store::Packed;
use fixedbitset::FixedBitSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_logic::names::Names;
use unfold_logic::{
    Arrival, Cause, Effect, Ending, Model, Move, Process, Rows, StateId, Variables, Wait,
};
use unfold_system::Span;
use unfold_system::processes::{Explained, Presentation, ProcessSet, Processes, Steps};

pub struct Runs {
    pub system: Arc<dyn Processes>,
    pub(super) states: Packed,
    open: FixedBitSet,
    presentation: OnceLock<Box<dyn Presentation>>,
    /// The steps from the state that was last asked about.
    explained: Mutex<Option<(StateId, Arc<[Explained]>)>>,
    fairness: OnceLock<Result<Vec<Process>, String>>,
}

fn members(set: ProcessSet) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl Runs {
    pub(super) fn new(system: &Arc<dyn Processes>, states: Packed, open: FixedBitSet) -> Arc<Self> {
        let (presentation, explained, fairness) = Default::default();
        Arc::new(Self {
            system: Arc::clone(system),
            states,
            open,
            presentation,
            explained,
            fairness,
        })
    }

    pub fn state(&self, state: StateId) -> &[u64] {
        self.states.get(state)
    }

    pub(super) fn model(self: Arc<Self>, prefix: &str, successors: Rows) -> Arc<Model> {
        Arc::new(Model::of_variables(
            Names::numbered(prefix, self.states.count()),
            successors,
            self,
        ))
    }

    pub fn is_open(&self, state: StateId) -> bool {
        self.open.contains(state as usize)
    }

    pub fn presentation(&self) -> &dyn Presentation {
        let mut all = (0..self.states.count() as StateId).map(|state| self.states.get(state));
        &**self.presentation.get_or_init(|| self.system.presentation(&mut all))
    }

    fn steps(&self, from: StateId) -> Arc<[Explained]> {
        let mut latest = self.explained.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|known| known.0 != from);
        Arc::clone(
            &latest
                .get_or_insert_with(|| {
                    (from, self.presentation().steps(self.states.get(from)).into())
                })
                .1,
        )
    }

    /// The successor of `from` that a step with a failing assertion leads to.
    pub fn after_failure(&self, model: &Model, from: StateId) -> Option<StateId> {
        let steps = self.steps(from);
        let failing = steps.iter().find(|own| {
            own.executed.iter().any(|own| matches!(own.effect, Some(Effect::Failure(_))))
        })?;
        model.successors(from).iter().copied().find(|&to| self.states.is(to, &failing.state))
    }

    fn find_fairness(&self, model: &Model) -> Result<Vec<Process>, String> {
        let names = self.presentation().process_names();
        if names.len() > ProcessSet::BITS as usize {
            return Err(format!(
                "weak fairness is checked for up to {} processes",
                ProcessSet::BITS
            ));
        }
        let past = |why: Exceeded| format!("no answer within the budget of {why}");
        budget::hold(names.len().saturating_mul(model.edge_count() / 4)).map_err(past)?;
        let mut passed_over = vec![FixedBitSet::with_capacity(model.edge_count()); names.len()];
        let (mut machine, mut steps, mut moving, mut first_edge) =
            (self.system.machine(), Steps::default(), Vec::new(), 0);
        for state in model.states() {
            let (successors, mut place) = (model.successors(state), 0);
            steps.clear();
            let outlook =
                (!self.is_open(state)).then(|| machine.expand(self.states.get(state), &mut steps));
            let obliged = outlook.transpose().map_err(past)?.map_or(0, |own| own.obliged);
            moving.clear();
            moving.resize(successors.len(), 0);
            // The successors are in the order of their first steps.
            for nth in 0..steps.count() {
                let is_target = |&at: &usize| {
                    steps.count() == successors.len()
                        || self.states.is(successors[at], steps.state(nth))
                };
                let at = (place..successors.len())
                    .take(1)
                    .chain(0..place)
                    .find(is_target)
                    .expect("the search has taken this step");
                place += usize::from(at == place);
                moving[at] |= steps.moving(nth);
            }
            for (edge, moving) in (first_edge..).zip(&moving) {
                members(obliged & !moving).for_each(|pid| passed_over[pid].insert(edge));
            }
            first_edge += successors.len();
        }
        let process = |(name, mut edges): (String, FixedBitSet)| {
            edges.toggle_range(..);
            Process { running: format!("{name} moves or is blocked"), name, edges }
        };
        Ok(names
            .into_iter()
            .zip(passed_over)
            .filter(|own| !own.1.is_clear())
            .map(process)
            .collect())
    }

    /// For each process that can be passed over, the edges on which it is not: it moves, or cannot. `model`
    /// is the one of these states.
    pub fn weak_fairness(&self, model: &Model) -> &Result<Vec<Process>, String> {
        self.fairness
            .get_or_init(|| Budget::current().for_processes().run(|| self.find_fairness(model)))
    }
}

impl Variables for Runs {
    fn count(&self) -> usize {
        self.presentation().variables().len()
    }

    fn name(&self, nth: usize) -> &str {
        &self.presentation().variables()[nth].0
    }

    fn value(&self, state: StateId, nth: usize) -> String {
        self.presentation().value(self.states.get(state), nth)
    }

    fn index(&self, state: StateId, nth: usize) -> u32 {
        self.presentation().index(self.states.get(state), nth)
    }

    fn declarations(&self) -> Vec<Span> {
        self.presentation()
            .variables()
            .iter()
            .map(|own| own.1.clone())
            .chain(std::iter::once(0..0))
            .collect()
    }

    fn input_names(&self) -> Vec<&str> {
        vec!["running"]
    }

    fn has_processes(&self) -> bool {
        true
    }

    fn has_statements(&self) -> bool {
        true
    }

    fn process_span(&self, _: &Move) -> Option<Span> {
        None
    }

    /// One in which an assertion fails comes first.
    fn moves(&self, from: StateId, to: StateId) -> Vec<Move> {
        let mut moves = self.all_moves(from, to, usize::MAX);
        moves.sort_by_key(|own| {
            !own.executed.iter().any(|own| matches!(own.effect, Some(Effect::Failure(_))))
        });
        moves
    }

    fn all_moves(&self, from: StateId, to: StateId, most: usize) -> Vec<Move> {
        let taken = |(own, nth): (&Explained, u32)| Move {
            inputs: vec![own.executed.first().map(|first| first.process.clone())],
            indices: vec![nth],
            meets: members(own.moving).collect(),
            executed: own.executed.clone(),
        };
        self.steps(from)
            .iter()
            .zip(0..)
            .filter(|own| self.states.is(to, &own.0.state))
            .take(most)
            .map(taken)
            .collect()
    }

    fn causes(&self, path: &[Arrival]) -> Vec<Vec<Cause>> {
        let causes = |&(before, _): &Arrival| match before {
            Some((from, &[nth])) => {
                self.steps(from).get(nth as usize).map(|own| own.causes.clone()).unwrap_or_default()
            }
            Some(_) => Vec::new(),
            None => self.presentation().initial_causes(),
        };
        path.iter().map(causes).collect()
    }

    fn waits(&self, _: StateId) -> Vec<Wait> {
        Vec::new()
    }

    fn ending(&self, state: StateId) -> Option<Ending> {
        self.presentation().ending(self.states.get(state))
    }

    fn statement_at(&self, state: StateId, nth: usize) -> Option<Span> {
        self.presentation().statement_at(self.states.get(state), nth)
    }

    fn processes(&self, model: &Model) -> Vec<Process> {
        let known = self.fairness.get().cloned();
        known.unwrap_or_else(|| self.find_fairness(model)).unwrap_or_default()
    }

    fn step_atoms(&self, _: StateId) -> Vec<(&str, bool)> {
        Vec::new()
    }
}
