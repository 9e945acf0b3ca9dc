//! How a state is written for a reader. One of a model with variables has no name that the user gave it,
//! so it is written by its values, and by a number that tells apart those that look alike.

use crate::{Math, Model, StateId, equation, quote_name};

/// The most variables in a label.
const LABELLED: usize = 4;

/// Atoms, each with the state variables that it reads.
pub type Reads = Vec<(String, Vec<usize>)>;

impl Model {
    /// The state variables that one of the atoms of [`Model::showing`] reads.
    #[doc(hidden)]
    pub fn read_by(&self, atom: &str) -> &[usize] {
        self.reads.iter().find(|own| own.0 == atom).map_or(&[], |own| &own.1)
    }

    /// The variables that its states are shown by, in the order of their declarations: the first few
    /// that those atoms read, or if there are none, the first few of all.
    #[doc(hidden)]
    pub fn shown_variables(&self) -> Vec<usize> {
        let mut shown = Vec::new();
        for &nth in self.reads.iter().flat_map(|own| &own.1) {
            shown.extend((shown.len() < LABELLED && !shown.contains(&nth)).then_some(nth));
        }
        if shown.is_empty() {
            shown.extend(0..self.variables().map_or(0, |all| all.count().min(LABELLED)));
        }
        shown.sort_unstable();
        shown
    }

    /// The name, or `⟨x=1, ¬b⟩#7`.
    #[doc(hidden)]
    pub fn label(&self, state: StateId) -> Math {
        self.label_with(state, self.shown_variables())
    }

    /// The label of one of the successors of `from`, for a choice between them: by what the step changes.
    #[doc(hidden)]
    pub fn successor_label(&self, from: StateId, to: StateId) -> Math {
        let Some(all) = self.variables() else { return self.short_label(to) };
        let changed = (0..all.count()).filter(|&nth| all.index(from, nth) != all.index(to, nth));
        match Vec::from_iter(changed.take(LABELLED)) {
            changed if changed.is_empty() => self.label(to),
            changed => self.label_with(to, changed),
        }
    }

    /// The label by the given state variables.
    #[doc(hidden)]
    pub fn label_with(&self, state: StateId, shown: impl IntoIterator<Item = usize>) -> Math {
        let Some(variables) = self.variables() else { return self.short_label(state) };
        let value = |nth| equation(variables.name(nth), &variables.value(state, nth));
        let step = variables.step_atoms(state).into_iter().take(LABELLED).map(|atom| match atom {
            (name, true) => name.to_owned(),
            (name, false) if name.contains(' ') => format!("¬({name})"),
            (name, false) => format!("¬{name}"),
        });
        let parts = Vec::from_iter(shown.into_iter().map(value).chain(step));
        self.labelled_by(state, &format!("⟨{}⟩", parts.join(", ")))
    }

    /// The name, or `#7`, for where the state stands in a list.
    #[doc(hidden)]
    pub fn short_label(&self, state: StateId) -> Math {
        match self.variables() {
            Some(_) => self.labelled_by(state, ""),
            None => Math::default().name(&quote_name(self.name(state))),
        }
    }

    fn labelled_by(&self, state: StateId, values: &str) -> Math {
        let origin = self.origin(state);
        let mut label = Math::default().name(&format!("{values}#{origin}"));
        label.0[0].state = Some(origin);
        label
    }

    /// The name of the state of the file's own model that `state` is, or is a copy of.
    #[doc(hidden)]
    pub fn origin_name(&self, state: StateId) -> &str {
        self.name(self.origin(state))
    }
}
