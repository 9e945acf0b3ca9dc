//! Atoms that are true and atoms that are false, in words.

use crate::prose::{LISTED, QUOTED, list};
use crate::say;
use unfold_logic::{Id, Math, Subformulas};

/// Atoms and constants, each with its value at one state.
#[derive(Clone, Debug, Default)]
pub struct Literals(Vec<(Id, bool)>);

impl FromIterator<(Id, bool)> for Literals {
    fn from_iter<I: IntoIterator<Item = (Id, bool)>>(literals: I) -> Self {
        Self(literals.into_iter().collect())
    }
}

impl Literals {
    pub fn add(&mut self, atom: Id, value: bool) {
        if !self.0.contains(&(atom, value)) {
            self.0.push((atom, value));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those with this value, joined by `word`, and how many they are.
    pub(super) fn listed(&self, table: &Subformulas, value: bool, word: &str) -> (Math, usize) {
        let atoms: Vec<_> = self.0.iter().filter(|it| it.1 == value).map(|it| it.0).collect();
        (list(atoms.iter().map(|&atom| table.math(atom, QUOTED)), word, LISTED), atoms.len())
    }

    /// "a and b hold and c does not". There must be a literal.
    pub fn clause(&self, table: &Subformulas) -> Math {
        let (true_atoms, true_count) = self.listed(table, true, "and");
        let (false_atoms, false_count) = self.listed(table, false, "nor");
        let holding = say!(true_atoms, if true_count == 1 { " holds" } else { " hold" });
        match (true_count, false_count) {
            (_, 0) => holding,
            (0, 1) => say!(false_atoms, " does not hold"),
            (0, _) => say!("neither ", false_atoms, " holds"),
            (_, 1) => say!(holding, " and ", false_atoms, " does not"),
            (_, _) => say!(holding, " and neither ", false_atoms, " does"),
        }
    }
}
