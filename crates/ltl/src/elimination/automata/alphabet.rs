//! Sets of letters over a few atoms, as truth tables.

use crate::error::Result;
use crate::terms::{Leaf, Terms};
use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Not};
use unfold_bdd::Bdd;

/// A letter is a set of atoms, with a bit for each.
pub type Letter = u8;

pub const ATOMS: usize = Letter::BITS as usize;

/// A bit for each of the 256 letters. A formula of fewer atoms ignores the others, so no operation
/// needs to know how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Letters([u64; 4]);

/// For each atom, the letters that have it.
const WITH_ATOM: [Letters; ATOMS] = {
    let mut tables = [Letters::NONE; ATOMS];
    let mut at = 0;
    while at < ATOMS << ATOMS {
        let (atom, letter) = (at % ATOMS, at / ATOMS);
        tables[atom].0[letter / 64] |= ((letter >> atom & 1) as u64) << (letter % 64);
        at += 1;
    }
    tables
};

impl Letters {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([!0; 4]);

    /// The letters that agree with `letter` on the atoms of `mask`.
    pub fn cube(letter: Letter, mask: Letter) -> Self {
        let atoms = (0..ATOMS).filter(|atom| mask >> atom & 1 == 1);
        atoms.fold(Self::ALL, |cube, atom| {
            cube & if letter >> atom & 1 == 1 { WITH_ATOM[atom] } else { !WITH_ATOM[atom] }
        })
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn contains(self, letter: Letter) -> bool {
        self.0[usize::from(letter / 64)] >> (letter % 64) & 1 == 1
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn is_subset(self, other: Self) -> bool {
        !self.meets(!other)
    }

    /// The least letter.
    pub fn first(self) -> Option<Letter> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some((word as u32 * 64 + self.0[word].trailing_zeros()) as Letter)
    }

    /// The letters of which a Boolean function of the atoms is true.
    pub fn of_term(term: Bdd, terms: &Terms) -> Self {
        let Some((var, low, high)) = terms.bdds.branch(term) else {
            return if term == Bdd::TRUE { Self::ALL } else { Self::NONE };
        };
        let Leaf::Atom(atom) = terms.leaf(var) else { unreachable!("a guard has only atoms") };
        WITH_ATOM[atom] & Self::of_term(high, terms) | !WITH_ATOM[atom] & Self::of_term(low, terms)
    }

    /// The Boolean function of the atoms that is true of these letters.
    pub fn term(self, terms: &mut Terms) -> Result<Bdd> {
        self.term_within(Self::ALL, 0, terms)
    }

    /// Shannon expansion, inside a `cube` that fixes the atoms below `atom`.
    fn term_within(self, cube: Self, atom: usize, terms: &mut Terms) -> Result<Bdd> {
        if !cube.meets(self) || cube.is_subset(self) {
            return Ok(Bdd::constant(cube.meets(self)));
        }
        let high = self.term_within(cube & WITH_ATOM[atom], atom + 1, terms)?;
        let low = self.term_within(cube & !WITH_ATOM[atom], atom + 1, terms)?;
        let variable = terms.atom(atom)?;
        Ok(terms.bdds.ite(variable, high, low)?)
    }
}

impl BitAnd for Letters {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] & other.0[at]))
    }
}

impl BitOr for Letters {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] | other.0[at]))
    }
}

impl Not for Letters {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
