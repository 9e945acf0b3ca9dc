//! What settles a formula at one state or position, with its connectives taken apart.

use crate::prose::{LISTED, QUOTED, list};
use crate::say;
use rustc_hash::FxHashSet;
use unfold_logic::{Id, Math, Subformulas};

/// The most subformulas that are gone through at one place.
const GATHERED: usize = 200;

/// What a subformula's value rests on.
pub enum Ground {
    /// An atom or a constant, and its value.
    Literal(Id, bool),
    /// Other states or positions.
    Temporal,
    Operands(Vec<Id>),
}

#[derive(Default)]
pub struct Facts {
    pub literals: Literals,
    pub temporal: Vec<Id>,
    /// Whether there are more.
    pub is_partial: bool,
}

impl Facts {
    /// Those of `root`, left to right, until `most` temporal subformulas are found.
    pub fn gather(root: Id, most: usize, ground: &dyn Fn(Id) -> Option<Ground>) -> Self {
        let (mut facts, mut stack, mut seen) = (Self::default(), vec![root], FxHashSet::default());
        while seen.len() < GATHERED
            && facts.temporal.len() < most
            && let Some(id) = stack.pop()
        {
            match seen.insert(id).then(|| ground(id)).flatten() {
                Some(Ground::Literal(atom, value)) => facts.literals.0.push((atom, value)),
                Some(Ground::Temporal) => facts.temporal.push(id),
                Some(Ground::Operands(operands)) => stack.extend(operands.into_iter().rev()),
                None => {}
            }
        }
        Self { is_partial: !stack.is_empty(), ..facts }
    }

    /// The temporal subformula, if there is one and nothing else to tell.
    pub fn only(&self) -> Option<Id> {
        let is_alone = self.temporal.len() == 1 && self.literals.is_empty() && !self.is_partial;
        is_alone.then(|| self.temporal[0])
    }

    /// The literals, and the word that leads on to the temporal subformulas. It is "but" unless the
    /// whole formula `holds`.
    pub fn opening(&self, table: &Subformulas, holds: bool) -> Math {
        match (self.literals.is_empty(), self.temporal.is_empty()) {
            (true, _) => Math::default(),
            (false, true) => self.literals.clause(table),
            (false, false) => {
                say!(self.literals.clause(table), if holds { ", and " } else { ", but " })
            }
        }
    }
}

/// Atoms and constants, each with its value at one state.
#[derive(Default)]
pub struct Literals(pub Vec<(Id, bool)>);

impl Literals {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those with this value, joined by `word`, and how many they are.
    pub fn listed(&self, table: &Subformulas, value: bool, word: &str) -> (Math, usize) {
        let atoms: Vec<_> = self.0.iter().filter(|literal| literal.1 == value).collect();
        (list(atoms.iter().map(|(atom, _)| table.math(*atom, QUOTED)), word, LISTED), atoms.len())
    }

    /// "a and b hold and c does not". There must be a literal.
    fn clause(&self, table: &Subformulas) -> Math {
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
