//! Patterns: sets of finite words that a future formula can describe directly.
//!
//! A pattern is a row of *stages*. Each waits through any number of letters of one kind, and then
//! tests a letter. The next stage starts at that letter or at the one after it. So a pattern is the
//! formula `wait₁ U (test₁ ∧ X (wait₂ U (test₂ ∧ …)))`, in which any `X` may be missing.

use super::alphabet::{Letter, Letters};
use super::monitor::{Monitor, States};
use crate::circuit::Time;
use crate::error::Result;
use crate::terms::Terms;
use unfold_bdd::Bdd;

/// A conjunction of literals: the letters that agree with `letter` on the atoms of `mask`.
#[derive(Clone, Copy, PartialEq)]
pub struct Cube {
    pub letter: Letter,
    pub mask: Letter,
    pub letters: Letters,
}

impl Cube {
    pub fn new(letter: Letter, mask: Letter) -> Self {
        Self { letter: letter & mask, mask, letters: Letters::cube(letter, mask) }
    }

    /// Without the literals of these atoms.
    pub fn without(self, atoms: Letter) -> Self {
        Self::new(self.letter, self.mask & !atoms)
    }

    /// The least cube that includes both.
    pub fn hull(self, other: Self) -> Self {
        self.without(!other.mask | self.letter ^ other.letter)
    }
}

#[derive(Clone, PartialEq)]
pub struct Stage {
    /// A disjunction. Without any cube the stage does not wait.
    pub wait: Vec<Cube>,
    pub test: Cube,
    /// Whether the next stage starts one letter on. The last stage does advance.
    pub advances: bool,
}

impl Stage {
    pub fn waits_through(&self) -> Letters {
        self.wait.iter().fold(Letters::NONE, |letters, cube| letters | cube.letters)
    }
}

#[derive(Clone, PartialEq)]
pub struct Pattern(pub Vec<Stage>);

impl Pattern {
    /// The pattern that matches just `word`, which has a letter or more.
    pub fn of_word(word: &[Letter], full: Letter) -> Self {
        let stage =
            |&letter| Stage { wait: Vec::new(), test: Cube::new(letter, full), advances: true };
        Self(word.iter().map(stage).collect())
    }

    /// The pattern as a nondeterministic automaton: `visit` gets each stage that one letter can lead
    /// to from `stage`, in ascending order, with those letters. Past the last stage is a match.
    pub fn moves(&self, stage: usize, mut visit: impl FnMut(usize, Letters)) {
        let mut passed = Letters::ALL;
        for (at, stage) in self.0.iter().enumerate().skip(stage) {
            visit(at, passed & stage.waits_through());
            passed = passed & stage.test.letters;
            if stage.advances {
                return visit(at + 1, passed);
            }
        }
    }

    /// Whether every word that matches is bad. No move leads back, so one pass over the stages finds
    /// all the states that the monitor can be in at each.
    pub fn is_bad(&self, monitor: &Monitor) -> bool {
        let mut reached: Vec<States> = vec![0; self.0.len() + 1];
        reached[0] = 1;
        for stage in 0..self.0.len() {
            self.moves(stage, |target, letters| {
                let mut fresh = if letters.is_empty() { 0 } else { reached[stage] };
                while fresh != 0 {
                    let image = monitor.image(fresh, letters);
                    fresh = if target == stage { image & !reached[stage] } else { 0 };
                    reached[target] |= image;
                }
            });
        }
        reached[self.0.len()] == 0
    }

    /// Whether a prefix of `word` matches.
    pub fn matches(&self, word: &[Letter]) -> bool {
        let mut active = 1u32;
        for &letter in word {
            let mut next = 0;
            for (at, stage) in self.0.iter().enumerate() {
                if active >> at & 1 == 1 {
                    next |= u32::from(stage.wait.iter().any(|cube| cube.letters.contains(letter)))
                        << at;
                    let passed = u32::from(stage.test.letters.contains(letter)) << (at + 1);
                    *if stage.advances { &mut next } else { &mut active } |= passed;
                }
            }
            if next == 0 || next >> self.0.len() == 1 {
                return next != 0;
            }
            active = next;
        }
        false
    }

    /// About the size of its formula.
    pub fn cost(&self) -> usize {
        let size = |cube: &Cube| 2 * cube.mask.count_ones() as usize;
        let cost = |stage: &Stage| {
            let wait: usize = stage.wait.iter().map(|cube| size(cube) + 1).sum();
            wait + size(&stage.test) + usize::from(stage.advances)
        };
        self.0.iter().map(cost).sum()
    }
}

/// The term that says that one of these rows of stages matches. Rows that start alike share their
/// start, since `U`, `∧` and `X` all distribute over `∨`.
pub fn any_of(mut rows: Vec<&[Stage]>, terms: &mut Terms) -> Result<Bdd> {
    if rows.iter().any(|row| row.is_empty()) {
        return Ok(Bdd::TRUE);
    }
    let mut any = Bdd::FALSE;
    while let Some(wait) = rows.first().map(|row| row[0].waits_through()) {
        let mut waiting: Vec<_> =
            rows.extract_if(.., |row| row[0].waits_through() == wait).collect();
        let mut goal = Bdd::FALSE;
        while let Some(&Stage { test, advances, .. }) = waiting.first().map(|row| &row[0]) {
            let alike =
                waiting.extract_if(.., |row| (row[0].test, row[0].advances) == (test, advances));
            let rest = any_of(alike.map(|row| &row[1..]).collect(), terms)?;
            let rest = if advances { terms.step(Time::Future, rest)? } else { rest };
            let test = test.letters.term(terms)?;
            goal = terms.bdds.until_step(test, goal, rest)?;
        }
        let wait = wait.term(terms)?;
        let until = terms.until(Time::Future, wait, goal)?;
        any = terms.bdds.or(any, until)?;
    }
    Ok(any)
}
