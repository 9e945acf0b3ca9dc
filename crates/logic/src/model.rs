//! States, edges and labels, stored flat so that a million states take little room.

use crate::names::Names;
use crate::{Reads, Rows, StateId, Variables};
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

/// An atom's number in a [`Model`].
pub type AtomId = u32;

/// What a front end builds a [`Model`] from.
#[derive(Debug, Default)]
pub struct ModelParts {
    /// The states' names, numbered as [`StateId`]s.
    pub states: Names,
    /// The names of the atoms in `labels`, numbered as [`AtomId`]s.
    pub atoms: Names,
    /// A row of [`StateId`]s for each state.
    pub successors: Rows,
    /// A row of [`AtomId`]s for each state.
    pub labels: Rows,
}

impl From<ModelParts> for Model {
    fn from(ModelParts { states, atoms, successors, labels }: ModelParts) -> Self {
        let (states, successors, labels) = (states.into(), successors.into(), labels.into());
        Self { states, atoms, successors, labels, ..Self::default() }
    }
}

/// States, their successors and their atoms.
#[derive(Clone, Default)]
pub struct Model {
    states: Arc<Names>,
    atoms: Names,
    successors: Arc<Rows>,
    labels: Arc<Rows>,
    predecessors: Arc<OnceLock<Rows>>,
    labelled: OnceLock<Rows>,
    variables: Option<Arc<dyn Variables>>,
    /// See [`Model::showing`].
    pub(crate) reads: Reads,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Model").field("states", &self.state_count()).finish_non_exhaustive()
    }
}

impl Model {
    /// A model from rows of name, successors and atoms. Names must differ, and successors must be
    /// numbers of rows.
    #[doc(hidden)]
    pub fn from_rows(rows: impl IntoIterator<Item = (String, Vec<StateId>, Vec<String>)>) -> Self {
        let mut model = ModelParts::default();
        for (name, successors, atoms) in rows {
            let atoms: Vec<_> = atoms.iter().map(|atom| model.atoms.insert(atom).0).collect();
            model.states.insert(&name);
            model.successors.push(&successors);
            model.labels.push(&atoms);
        }
        model.into()
    }

    /// A model whose states have values in place of labels.
    #[doc(hidden)]
    pub fn of_variables(states: Names, successors: Rows, variables: Arc<dyn Variables>) -> Self {
        let labels = Rows::from_parts(vec![0; states.len()], Vec::new()).into();
        Self {
            states: states.into(),
            successors: successors.into(),
            labels,
            variables: Some(variables),
            ..Self::default()
        }
    }

    /// A model of numbered states that have nothing but their edges.
    #[doc(hidden)]
    pub fn of_edges(count: usize, successors: Rows) -> Self {
        let (states, labels) =
            (Names::numbered("s", count), Rows::from_parts(vec![0; count], Vec::new()));
        Self {
            states: states.into(),
            successors: successors.into(),
            labels: labels.into(),
            ..Self::default()
        }
    }

    /// The same states and edges, with these labels.
    #[doc(hidden)]
    #[must_use]
    pub fn with_labels(&self, atoms: Names, labels: Rows) -> Self {
        let (states, successors) = (Arc::clone(&self.states), Arc::clone(&self.successors));
        Self {
            states,
            atoms,
            successors,
            labels: labels.into(),
            variables: self.variables.clone(),
            ..Self::default()
        }
    }

    /// The same model, whose states are [labelled](Model::label) by the variables that these atoms
    /// read. It shares the edges.
    #[doc(hidden)]
    #[must_use]
    pub fn showing(&self, reads: Reads) -> Self {
        Self { reads, ..self.clone() }
    }

    #[doc(hidden)]
    pub fn variables(&self) -> Option<&dyn Variables> {
        self.variables.as_deref()
    }

    /// Each variable with its value at `state`. It is empty unless the model has variables.
    pub fn values(&self, state: StateId) -> Vec<(&str, String)> {
        let pairs = self.variables().map(|all| all.names().into_iter().zip(all.values(state)));
        pairs.into_iter().flatten().collect()
    }

    /// [`Variables::origin`], for any model.
    #[doc(hidden)]
    pub fn origin(&self, state: StateId) -> StateId {
        self.variables().map_or(state, |variables| variables.origin(state))
    }

    /// Whether its states are copies, for a formula about steps: see [`Variables::origin`].
    #[doc(hidden)]
    pub fn is_split(&self) -> bool {
        self.variables().is_some_and(|variables| !variables.step_atoms(0).is_empty())
    }

    /// The same model with a self-loop at each dead end.
    #[doc(hidden)]
    #[must_use]
    pub fn without_dead_ends(&self) -> Self {
        let mut successors = Rows::with_capacity(self.state_count(), self.edge_count());
        for state in self.states() {
            match self.successors(state) {
                [] => successors.push(&[state]),
                row => successors.push(row),
            }
        }
        Self { successors: successors.into(), predecessors: Arc::default(), ..self.clone() }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.successors.item_count()
    }

    /// The numbers of the edges that leave `state`, in the order of its successors.
    pub(crate) fn edges_from(&self, state: StateId) -> std::ops::Range<usize> {
        self.successors.range(state)
    }

    /// Every edge: state by state, in the order of the successors.
    #[doc(hidden)]
    pub fn edges(&self) -> impl Iterator<Item = (StateId, StateId)> + Clone {
        self.edges_leaving(self.states())
    }

    /// The edges from `states`: state by state, in the order of the successors.
    #[doc(hidden)]
    pub fn edges_leaving(
        &self,
        states: impl Iterator<Item = StateId> + Clone,
    ) -> impl Iterator<Item = (StateId, StateId)> + Clone {
        states.flat_map(|from| self.successors(from).iter().map(move |&to| (from, to)))
    }

    /// The edges that begin and end in `states`.
    #[doc(hidden)]
    pub fn edges_among(&self, states: &[StateId]) -> Vec<(StateId, StateId)> {
        let inside = FxHashSet::from_iter(states);
        self.edges_leaving(states.iter().copied()).filter(|(_, to)| inside.contains(to)).collect()
    }

    /// Which of the successors of `from` is `to`.
    #[doc(hidden)]
    pub fn nth_successor(&self, from: StateId, to: StateId) -> Option<usize> {
        self.successors(from).iter().position(|&other| other == to)
    }

    /// Every state.
    pub fn states(&self) -> std::ops::Range<StateId> {
        0..self.state_count() as StateId
    }

    /// The state with this name, unquoted.
    pub fn state(&self, name: &str) -> Option<StateId> {
        self.states.get(name)
    }

    /// A state's name, unquoted.
    pub fn name(&self, state: StateId) -> &str {
        self.states.name(state)
    }

    /// The states that `state` has an edge to, in the file's order and without repeats.
    #[inline]
    pub fn successors(&self, state: StateId) -> &[StateId] {
        self.successors.row(state)
    }

    /// The states that have an edge to `state`. The first call takes a pass over the model.
    #[inline]
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        self.predecessors.get_or_init(|| self.successors.transposed(self.state_count())).row(state)
    }

    /// The atoms that label some state.
    pub fn atoms(&self) -> std::ops::Range<AtomId> {
        0..self.atoms.len() as AtomId
    }

    /// The atom with this name, if it labels some state.
    pub fn atom(&self, name: &str) -> Option<AtomId> {
        self.atoms.get(name)
    }

    /// An atom's name, unquoted.
    pub fn atom_name(&self, atom: AtomId) -> &str {
        self.atoms.name(atom)
    }

    /// The atoms that are true at `state`, in the file's order.
    #[inline]
    pub fn labels(&self, state: StateId) -> &[AtomId] {
        self.labels.row(state)
    }

    /// The states at which `atom` is true, in order.
    pub fn labelled(&self, atom: AtomId) -> &[StateId] {
        self.labelled.get_or_init(|| self.labels.transposed(self.atoms.len())).row(atom)
    }

    /// Whether the atom with this name is true at `state`.
    pub fn is_labelled(&self, state: StateId, atom: &str) -> bool {
        self.atom(atom).is_some_and(|atom| self.labels(state).contains(&atom))
    }

    /// The states that can be reached from `starts`, themselves included, nearest first.
    pub fn reachable(&self, starts: &[StateId]) -> Vec<StateId> {
        let mut seen = vec![false; self.state_count()];
        let mut is_new = |state: &&StateId| !std::mem::replace(&mut seen[**state as usize], true);
        let mut order: Vec<StateId> = starts.iter().filter(&mut is_new).copied().collect();
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            order.extend(self.successors(state).iter().filter(&mut is_new));
            next += 1;
        }
        order
    }
}
