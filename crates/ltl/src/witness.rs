//! A word that a tableau accepts, and making such a word easy to read.

use crate::Timeline;
use crate::bdd::{Bdd, Cube};
use crate::check::tighten;
use crate::error::{Error, Result};
use crate::tableau::{AFTER, BEFORE, Tableau};
use unfold_logic::{Formula, Word};

/// A run in the making, which stays among the live states.
struct Run<'a, 'b> {
    tableau: &'a mut Tableau<'b>,
    names: Vec<&'a str>,
    live: Bdd,
    state: Bdd,
    letters: Vec<Vec<String>>,
}

/// A word that satisfies `formula`, given its tableau and the live states, of which there are some.
pub fn accepted_word(formula: &Formula, tableau: &mut Tableau, live: Bdd) -> Result<Word> {
    let initial = tableau.bdds.and(tableau.initial, live)?;
    let state = single(tableau, &tableau.bdds.pick(initial), BEFORE)?;
    let names = formula.table().names().collect();
    let mut run = Run { tableau, names, live, state, letters: Vec::new() };
    // A round that cannot return has left a component for good, so there are few rounds.
    loop {
        let (start, stem) = (run.state, run.letters.len());
        for edges in run.tableau.fairness.clone() {
            let moves = run.tableau.moves_among(edges)?;
            let sources = run.tableau.preimage(live, moves, live)?;
            if !run.go_to(sources)? {
                return Err(Error::Replay);
            }
            run.step(edges, live)?;
        }
        if run.go_to(start)? {
            let cycle = run.letters.split_off(stem);
            return Ok(Word { stem: run.letters, cycle });
        }
    }
}

fn is_set(cube: &Cube, var: u32) -> bool {
    cube.binary_search_by(|(other, _)| var.cmp(other)).is_ok_and(|at| cube[at].1)
}

/// The one state that the bits of this kind in `cube` give, with those that it lacks false.
fn single(tableau: &mut Tableau, cube: &Cube, kind: u32) -> Result<Bdd> {
    let bits = tableau.bits.iter().map(|&bit| (bit, is_set(cube, bit - BEFORE + kind)));
    tableau.bdds.cube(&bits.collect::<Cube>())
}

impl Run<'_, '_> {
    /// Takes one of `edges` into `target`.
    fn step(&mut self, edges: Bdd, target: Bdd) -> Result<()> {
        let bdds = &mut *self.tableau.bdds;
        let mut options = bdds.and(self.state, self.tableau.edges)?;
        for condition in [edges, bdds.rename(target, AFTER)?] {
            options = bdds.and(options, condition)?;
        }
        let cube = bdds.pick(options);
        bdds.spend(self.tableau.atoms.len() + cube.len())?;
        let atoms = self.tableau.atoms.iter().rev().filter(|&&(_, var)| is_set(&cube, var));
        self.letters.push(atoms.map(|&(atom, _)| self.names[atom].to_owned()).collect());
        self.state = single(self.tableau, &cube, AFTER)?;
        Ok(())
    }

    /// Takes a shortest path into `target`, if there is one.
    fn go_to(&mut self, target: Bdd) -> Result<bool> {
        let mut rings = self.tableau.rings(target, self.live, self.state)?;
        if !self.tableau.bdds.implies(self.state, rings.pop().unwrap_or(target))? {
            return Ok(false);
        }
        while let Some(ring) = rings.pop() {
            self.step(Bdd::TRUE, ring)?;
        }
        Ok(true)
    }
}

/// A word that satisfies `formula`, among a fixed sample of short ones.
pub fn guessed_word(formula: &Formula) -> Result<Option<Word>> {
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..20_000 / formula.table().len() {
        let (stem, length, density) = (random.u32(..16), random.u32(1..5), random.u32(1..8));
        let mut letter = |_| {
            let atoms = formula.table().names().filter(|_| random.u32(..8) < density);
            atoms.map(String::from).collect()
        };
        let word = Word {
            stem: (0..stem).map(&mut letter).collect(),
            cycle: (0..length).map(letter).collect(),
        };
        if Timeline::of_word(formula, &word)?.holds() {
            return Ok(Some(word));
        }
    }
    Ok(None)
}

/// Drops letters and atoms from `word`, for as long as it satisfies `formula` and that is cheap.
pub fn shortened(formula: &Formula, mut word: Word) -> Result<Word> {
    let mut effort = 0;
    'shorter: loop {
        tighten(&mut word.stem, &mut word.cycle);
        let stem = word.stem.len();
        let letters = [&word.stem[..], &word.cycle[..]].concat();
        let length = letters.len();
        let lasso = |mut stem: Vec<Vec<String>>, start: usize| {
            let cycle = stem.split_off(start);
            Word { stem, cycle }
        };
        let prefixes = (1..length).flat_map(|end| (0..end).map(move |start| (start, end)));
        let prefixes = prefixes.map(|(start, end)| lasso(letters[..end].to_vec(), start));
        let skips = (0..length).filter(|&at| at < stem || word.cycle.len() > 1).map(|at| {
            lasso([&letters[..at], &letters[at + 1..]].concat(), stem - usize::from(at < stem))
        });
        let atoms = (0..length).flat_map(|at| (0..letters[at].len()).map(move |atom| (at, atom)));
        let sparser = atoms.map(|(at, atom)| {
            let mut letters = letters.clone();
            letters[at].remove(atom);
            lasso(letters, stem)
        });
        let mut found = None;
        for candidate in skips.chain(prefixes.take(200)).chain(sparser) {
            effort += (length + 8) * formula.table().len();
            if effort > 3_000_000 {
                break 'shorter;
            } else if Timeline::of_word(formula, &candidate)?.holds() {
                found = Some(candidate);
                break;
            }
        }
        let Some(candidate) = found else { break };
        word = candidate;
    }
    Ok(word)
}
