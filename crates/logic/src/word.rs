//! Lasso words.

use crate::quote_name;
use serde::{Deserialize, Serialize};
use std::fmt;

/// An infinite word: the stem, then the cycle for ever. A letter lists the atoms that are true.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    /// The letters before the loop.
    pub stem: Vec<Vec<String>>,
    /// The letters of the loop.
    pub cycle: Vec<Vec<String>>,
}

/// `{p} {} ({p,q} {q})^w`
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = |atoms: &Vec<String>| {
            let atoms: Vec<_> = atoms.iter().map(|atom| quote_name(atom)).collect();
            format!("{{{}}}", atoms.join(","))
        };
        self.stem.iter().try_for_each(|atoms| write!(f, "{} ", letter(atoms)))?;
        write!(f, "({})^w", self.cycle.iter().map(letter).collect::<Vec<_>>().join(" "))
    }
}
