//! A word that a tableau accepts.
//!
//! The construction is that of Clarke, Grumberg, McMillan and Zhao (1995). From a fair state, take
//! a shortest path to an edge of each fairness constraint in turn, and then try to return. If there
//! is no way back, the run has moved to a later strongly connected component, and tries again from
//! there. Components form no cycle, so this ends.

use crate::error::{Error, Result};
use crate::kinds::rename;
use crate::tableau::{AFTER, BEFORE, Tableau};
use unfold_bdd::{Bdd, Cube};
use unfold_logic::{Formula, Word};

/// A run in the making, which stays among the fair states.
struct Run<'a, 'b> {
    tableau: &'a mut Tableau<'b>,
    names: Vec<&'a str>,
    fair: Bdd,
    state: Bdd,
    letters: Vec<Vec<String>>,
}

/// A word that satisfies `formula`, given its tableau and the fair states, of which there are some.
pub fn accepted_word(formula: &Formula, tableau: &mut Tableau, fair: Bdd) -> Result<Word> {
    let initial = tableau.bdds.and(tableau.initial, fair)?;
    let state = state_of(tableau, &tableau.bdds.pick(initial), BEFORE)?;
    let names = formula.table().names().collect();
    let mut run = Run { tableau, names, fair, state, letters: Vec::new() };
    loop {
        let start = run.state;
        let stem = run.letters.len();
        for edges in run.tableau.fairness.clone() {
            let moves = run.tableau.moves_along(edges)?;
            let sources = run.tableau.preimage(fair, moves, fair)?;
            if !run.go_to(sources)? {
                return Err(Error::Replay);
            }
            run.step(edges, fair)?;
        }
        if run.go_to(start)? {
            let cycle = run.letters.split_off(stem);
            return Ok(Word { stem: run.letters, cycle });
        }
    }
}

/// Whether `cube` has `var` true.
fn is_set(cube: &Cube, var: u32) -> bool {
    cube.binary_search_by(|(other, _)| var.cmp(other)).is_ok_and(|at| cube[at].1)
}

/// The one state that the bits of this kind in `cube` give, with those that it lacks false.
fn state_of(tableau: &mut Tableau, cube: &Cube, kind: u32) -> Result<Bdd> {
    let bits = tableau.bits.iter().map(|&bit| (bit, is_set(cube, bit - BEFORE + kind)));
    Ok(tableau.bdds.cube(&bits.collect::<Cube>())?)
}

impl Run<'_, '_> {
    /// Takes one of `edges` into `target`.
    fn step(&mut self, edges: Bdd, target: Bdd) -> Result<()> {
        let bdds = &mut *self.tableau.bdds;
        let mut options = bdds.and(self.state, self.tableau.edges)?;
        for condition in [edges, rename(bdds, target, AFTER)?] {
            options = bdds.and(options, condition)?;
        }
        let cube = bdds.pick(options);
        bdds.spend(self.tableau.atoms.len() + cube.len())?;
        let atoms = self.tableau.atoms.iter().rev().filter(|&&(_, var)| is_set(&cube, var));
        self.letters.push(atoms.map(|&(atom, _)| self.names[atom].to_owned()).collect());
        self.state = state_of(self.tableau, &cube, AFTER)?;
        Ok(())
    }

    /// Takes a shortest path into `target`, if there is one.
    fn go_to(&mut self, target: Bdd) -> Result<bool> {
        // The search stops at the first ring that holds the state, so each step goes one ring in.
        let mut rings = self.tableau.rings(target, self.fair, self.state)?;
        if !self.tableau.bdds.implies(self.state, rings.pop().unwrap_or(target))? {
            return Ok(false);
        }
        while let Some(ring) = rings.pop() {
            self.step(Bdd::TRUE, ring)?;
        }
        Ok(true)
    }
}
