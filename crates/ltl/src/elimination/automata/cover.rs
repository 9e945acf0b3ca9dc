//! Covering a monitor's bad prefixes with few, small patterns.
//!
//! The method is our own. It does for words what Espresso (Brayton and others, 1984) does for
//! Boolean functions. Take a shortest bad prefix that no pattern matches yet. *Expand* it into a
//! pattern, as far as all that matches stays bad. When nothing is left uncovered, drop the patterns
//! that the others make *redundant*. The order of expansion matters, so several are tried, from a
//! fixed seed, and a sample of bad prefixes judges between them.
//!
//! Invariant: every pattern matches only bad words. That and the final coverage are decided exactly
//! on the monitor, so the sample can affect the size of a cover but not its truth.

use super::alphabet::{Letter, Letters};
use super::monitor::Monitor;
use super::pattern::{Cube, Pattern};
use crate::error::{Result, spend};
use fastrand::Rng;
use std::cmp::Reverse;

/// The work allowed for all covers of one monitor, in edges looked at.
const TOTAL_EFFORT: usize = 100_000_000;

/// No further cover is looked for past this much of it, if there is one and if there is none.
const IMPROVING_EFFORT: usize = 5_000_000;
const RETRYING_EFFORT: usize = 20_000_000;

/// What a unit of effort draws from the question's budget.
const EFFORT_WORK: u64 = 2;

/// What copying a stage counts as.
const STAGE_OVERHEAD: usize = 16;

/// How many covers are looked for.
const ROUNDS: usize = 12;

/// How many orders of expansion are tried on each bad prefix: at first, and past `RETRYING_EFFORT`.
const EXPANSIONS: usize = 16;
const HURRIED_EXPANSIONS: usize = 4;

/// How many letters are tried as the start of a wait.
const WAIT_SEEDS: usize = 16;

/// The search ends at an uncovered prefix of more letters. Where no finite cover exists, the
/// prefixes grow without end.
const MAX_LETTERS: usize = 16;

/// The random walks for the sample, and the most letters in one before it turns bad.
const WALKS: usize = 200;
const WALK_LETTERS: usize = 10;

/// A set of stages of all the patterns so far, with a bit for each.
type Active = u128;

/// One way to make a pattern match more words.
#[derive(Clone, Copy)]
enum Expansion {
    /// The stage goes, and the next one waits through its letters.
    Absorb,
    /// The stage's letter counts as the first that the next one waits through.
    Overlap,
    /// The test loses the literal of an atom.
    WidenTest(Letter),
    /// The stage waits through more letters.
    WidenWait,
}

struct Search<'a> {
    monitor: &'a Monitor,
    random: Rng,
    /// Bad prefixes.
    sample: Vec<Vec<Letter>>,
    effort: usize,
    /// The effort of following one stage of a pattern through the monitor.
    cost_of_stage: usize,
}

/// Some covers of the bad prefixes of a monitor that has states. None, if none was found.
pub fn covers(monitor: &Monitor) -> Result<Vec<Vec<Pattern>>> {
    let cost_of_stage = STAGE_OVERHEAD + monitor.edges.iter().map(Vec::len).sum::<usize>();
    let mut search =
        Search { monitor, random: Rng::with_seed(0), sample: Vec::new(), effort: 0, cost_of_stage };
    search.sample = (0..WALKS).filter_map(|walk| search.bad_walk(walk % WALK_LETTERS)).collect();
    let mut covers = Vec::new();
    for _ in 0..ROUNDS {
        if search.effort < if covers.is_empty() { RETRYING_EFFORT } else { IMPROVING_EFFORT } {
            covers.extend(search.cover());
        }
    }
    spend(search.effort, EFFORT_WORK)?;
    Ok(covers)
}

impl Search<'_> {
    fn atoms(&mut self) -> Vec<Letter> {
        let atoms = 0..self.monitor.full.count_ones();
        let mut atoms: Vec<Letter> = atoms.map(|atom| 1 << atom).collect();
        self.shuffle(&mut atoms);
        atoms
    }

    /// The library's own shuffle draws a `usize`, and so would differ in WebAssembly.
    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.random.u32(..=at as u32) as usize));
    }

    fn letter(&mut self, letters: Letters) -> Option<Letter> {
        let (full, flip) = (self.monitor.full, self.random.u8(..));
        (0..=full).map(|letter| (letter ^ flip) & full).find(|&letter| letters.contains(letter))
    }

    /// A random bad prefix, which passes up its chances to end in its first `length` letters.
    fn bad_walk(&mut self, length: usize) -> Option<Vec<Letter>> {
        let (mut word, mut state) = (Vec::new(), 0);
        while word.len() < length + WALK_LETTERS {
            let bad = self.monitor.bad_letters(state);
            if word.len() >= length && !bad.is_empty() {
                word.push(self.letter(bad)?);
                return Some(word);
            }
            // A state that takes every letter back to itself is a dead end for this walk.
            let edges = self.monitor.edges[state].iter();
            let edges: Vec<_> =
                edges.filter(|&&(to, _)| self.monitor.edges[to] != [(to, Letters::ALL)]).collect();
            let &&(target, letters) =
                edges.get(self.random.u32(..edges.len().max(1) as u32) as usize)?;
            word.push(self.letter(letters)?);
            state = target;
        }
        None
    }

    fn cover(&mut self) -> Option<Vec<Pattern>> {
        let mut patterns: Vec<Pattern> = Vec::new();
        while let Some(word) = self.uncovered(&patterns)? {
            self.sample.extend((!self.sample.contains(&word)).then(|| word.clone()));
            let mut missed = self.sample.clone();
            missed.retain(|word| !patterns.iter().any(|pattern| pattern.matches(word)));
            let orders =
                if self.effort < RETRYING_EFFORT { EXPANSIONS } else { HURRIED_EXPANSIONS };
            let candidates = (0..orders).map(|_| {
                let pattern = self.expanded(&word);
                self.trimmed(pattern, &missed)
            });
            let (_, best) =
                candidates.min_by_key(|(gain, pattern)| (Reverse(*gain), pattern.cost()))?;
            patterns.push(best);
        }
        patterns.sort_by_key(Pattern::cost);
        for at in (0..patterns.len()).rev() {
            let pattern = patterns.remove(at);
            if self.uncovered(&patterns) != Some(None) {
                patterns.insert(at, pattern);
            }
        }
        Some(patterns)
    }

    /// A shortest bad prefix that no pattern matches, if there is one. `None` is no answer.
    ///
    /// It is a breadth-first search of the monitor, together with the sets of active stages. A set
    /// that includes one seen with the same state can lead to nothing new.
    fn uncovered(&mut self, patterns: &[Pattern]) -> Option<Option<Vec<Letter>>> {
        // The moves of each stage, each with its target as a set. That of a match is empty.
        let mut moves: Vec<Vec<(Active, Letters)>> = Vec::new();
        let mut initial: Active = 0;
        for pattern in patterns {
            let (first, stages) = (moves.len(), pattern.0.len());
            if first + stages > Active::BITS as usize {
                return None;
            }
            initial |= 1 << first;
            for stage in 0..stages {
                let mut own = Vec::new();
                pattern.moves(stage, |to, letters| {
                    own.push((if to < stages { 1 << (first + to) } else { 0 }, letters));
                });
                moves.push(own);
            }
        }
        let mut seen: Vec<Vec<Active>> = vec![Vec::new(); self.monitor.edges.len()];
        let mut queue = std::collections::VecDeque::from([(0, initial, Vec::new())]);
        while let Some((state, active, word)) = queue.pop_front() {
            let edges =
                self.monitor.edges[state].iter().map(|&(to, letters)| (Some(to), 0, letters));
            // The letters, split by the monitor's target and by the stages that they make active.
            let mut cases: Vec<(Option<usize>, Active, Letters)> =
                edges.chain([(None, 0, self.monitor.bad_letters(state))]).collect();
            let stages = (0..moves.len()).filter(|stage| active >> stage & 1 == 1);
            for &(target, letters) in stages.flat_map(|stage| &moves[stage]) {
                self.effort += cases.len();
                for at in 0..cases.len() {
                    let (to, next, own) = cases[at];
                    cases[at].2 = own & !letters;
                    if target != 0 {
                        cases.push((to, next | target, own & letters));
                    }
                }
                cases.retain(|case| !case.2.is_empty());
            }
            for (to, next, letters) in cases {
                let Some(letter) = letters.first() else { continue };
                let longer = || [&word[..], &[letter]].concat();
                let Some(to) = to else {
                    return (word.len() < MAX_LETTERS).then(|| Some(longer()));
                };
                self.effort += seen[to].len();
                if seen[to].iter().all(|other| other & !next != 0) {
                    seen[to].push(next);
                    queue.push_back((to, next, longer()));
                }
            }
            if self.effort > TOTAL_EFFORT {
                return None;
            }
        }
        Some(None)
    }

    /// Changes `pattern` if all that then matches is bad.
    fn attempt(&mut self, pattern: &mut Pattern, change: impl FnOnce(&mut Pattern)) -> bool {
        let mut changed = pattern.clone();
        change(&mut changed);
        self.effort += changed.0.len() * self.cost_of_stage;
        let is_taken = changed != *pattern && changed.is_bad(self.monitor);
        if is_taken {
            *pattern = changed;
        }
        is_taken
    }

    /// A pattern that matches `word`, and that no expansion leaves bad.
    fn expanded(&mut self, word: &[Letter]) -> Pattern {
        let mut pattern = Pattern::of_word(word, self.monitor.full);
        // Disjunctions are dear, so they come last, and only sometimes.
        for cubes in 1..=self.random.u32(1..=3) as usize {
            'again: loop {
                let kinds = self.atoms().into_iter().map(Expansion::WidenTest);
                let kinds =
                    kinds.chain([Expansion::Absorb, Expansion::Overlap, Expansion::WidenWait]);
                let stages = pattern.0.len();
                let mut options: Vec<_> =
                    kinds.flat_map(|kind| (0..stages).map(move |at| (at, kind))).collect();
                self.shuffle(&mut options);
                let mut changed = false;
                for (at, expansion) in options {
                    changed |= self.expand(&mut pattern, at, expansion, cubes);
                    if pattern.0.len() < stages {
                        continue 'again;
                    }
                }
                if !changed {
                    break;
                }
            }
        }
        pattern
    }

    /// Tries `expansion` on the stage `at`, whose wait may have this many `cubes`.
    fn expand(
        &mut self,
        pattern: &mut Pattern,
        at: usize,
        expansion: Expansion,
        cubes: usize,
    ) -> bool {
        let test = pattern.0[at].test;
        match (expansion, pattern.0.get(at + 1)) {
            (Expansion::Absorb, Some(_)) => self.attempt(pattern, |Pattern(stages)| {
                let gone = stages.remove(at);
                let hull = gone.wait.iter().chain(&stages[at].wait).fold(test, |a, &b| a.hull(b));
                stages[at].wait = vec![hull];
            }),
            (Expansion::Overlap, Some(next)) if test.letters.is_subset(next.waits_through()) => {
                self.attempt(pattern, |Pattern(stages)| stages[at].advances = false)
            }
            (Expansion::Absorb | Expansion::Overlap, _) => false,
            (Expansion::WidenTest(atom), _) => {
                test.mask & atom != 0
                    && self.attempt(pattern, |Pattern(stages)| stages[at].test = test.without(atom))
            }
            (Expansion::WidenWait, _) => self.widen_wait(pattern, at, cubes),
        }
    }

    fn widen_wait(&mut self, pattern: &mut Pattern, at: usize, cubes: usize) -> bool {
        let mut changed = false;
        let mut untried = !pattern.0[at].waits_through();
        for _ in 0..WAIT_SEEDS {
            let is_wanted = pattern.0[at].wait.len() < cubes;
            let Some(letter) = self.letter(untried).filter(|_| is_wanted) else { break };
            let cube = Cube::new(letter, self.monitor.full);
            untried = untried & !cube.letters;
            changed |= self.attempt(pattern, |Pattern(stages)| stages[at].wait.push(cube));
        }
        for nth in 0..pattern.0[at].wait.len() {
            for atom in self.atoms() {
                let wider = pattern.0[at].wait[nth].without(atom);
                changed |= self.attempt(pattern, |Pattern(stages)| stages[at].wait[nth] = wider);
            }
        }
        changed
    }

    /// `pattern` without the waiting that matches none of the `missed` words, and how many it matches.
    fn trimmed(&mut self, mut pattern: Pattern, missed: &[Vec<Letter>]) -> (usize, Pattern) {
        let matched: Vec<_> = missed.iter().filter(|word| pattern.matches(word)).collect();
        self.effort += missed.len() * WALK_LETTERS;
        for at in 0..pattern.0.len() {
            for nth in (0..pattern.0[at].wait.len()).rev() {
                let cube = pattern.0[at].wait.remove(nth);
                if !matched.iter().all(|word| pattern.matches(word)) {
                    pattern.0[at].wait.insert(nth, cube);
                }
            }
        }
        (matched.len(), pattern)
    }
}
