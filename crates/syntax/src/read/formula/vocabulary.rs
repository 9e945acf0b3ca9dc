//! The names that a model gives a meaning in formulas.

use crate::read::dots::IsAtom;
use unfold_logic::Model;

/// A model's atoms. Each of them wins over an operator or a constant with the same spelling.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'a> {
    pub model: &'a Model,
    /// Whether a state's name is an atom too, as it is in the arrow notation.
    pub has_states: bool,
    /// Whether a formula may have other atoms too. A word that the model does not explain is then read
    /// as it is without a model.
    pub is_open: bool,
}

/// What the scanner and the parser know of a model's atoms.
#[derive(Clone, Copy)]
pub(super) struct Labels<'a> {
    /// `None` without a model.
    pub is_atom: Option<IsAtom<'a>>,
    /// Whether there may be atoms besides those.
    pub is_open: bool,
}

impl Labels<'_> {
    pub fn has(self, name: &str) -> bool {
        self.is_atom.is_some_and(|is_atom| is_atom(name))
    }
}

impl<'a> Vocabulary<'a> {
    /// The labels alone.
    pub fn labels(model: &'a Model) -> Self {
        Self { model, has_states: false, is_open: false }
    }

    /// The labels, and the names of the states.
    pub fn labels_and_states(model: &'a Model) -> Self {
        Self { model, has_states: true, is_open: false }
    }

    pub fn has(self, name: &str) -> bool {
        self.model.atom(name).is_some() || self.has_states && self.model.state(name).is_some()
    }

    /// Every atom once, the labels first.
    pub fn names(self) -> impl Iterator<Item = &'a str> + Clone {
        let Self { model, has_states, .. } = self;
        let states = model.states().take_while(move |_| has_states).map(|state| model.name(state));
        let labels = model.atoms().map(|atom| model.atom_name(atom));
        labels.chain(states.filter(|name| model.atom(name).is_none()))
    }
}
