//! The names that a model gives a meaning in formulas.

use unfold_logic::Model;

/// A model's atoms. Each of them wins over an operator or a constant with the same spelling.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'a> {
    pub model: &'a Model,
    /// Whether a state's name is an atom too, as it is in the arrow notation.
    pub has_states: bool,
}

impl<'a> Vocabulary<'a> {
    /// The labels alone.
    pub fn labels(model: &'a Model) -> Self {
        Self { model, has_states: false }
    }

    /// The labels, and the names of the states.
    pub fn labels_and_states(model: &'a Model) -> Self {
        Self { model, has_states: true }
    }

    pub fn has(self, name: &str) -> bool {
        self.model.atom(name).is_some() || self.has_states && self.model.state(name).is_some()
    }

    /// Every atom once, the labels first.
    pub fn names(self) -> impl Iterator<Item = &'a str> + Clone {
        let Self { model, has_states } = self;
        let states = model.states().take_while(move |_| has_states).map(|state| model.name(state));
        let labels = model.atoms().map(|atom| model.atom_name(atom));
        labels.chain(states.filter(|name| model.atom(name).is_none()))
    }
}
