//! Short proofs: lines `s ⊢ φ` without U, each fact once, which cite each other by number.
//!
//! A line follows from those it cites by one of the rules, without the side conditions on U. The
//! lines of a `G` or an `R` may cite each other in a cycle: together they are a set of states that
//! the rule maps into itself, and so lie within the greatest fixpoint. Those of an `F` or a `U` may
//! not: only induction along the references shows that they lie within the least one.
//! Under fairness the condition differs for four operators: see [`crate::fair_short`].

use crate::cycle::first_cycle;
use crate::step::Visits;
use crate::{Kernel, Refusal, Rule, Sequent};
use rustc_hash::FxHashMap;
use unfold_logic::{Ctl, Id, StateId};

/// `state ⊢ formula`, and the rule that is said to conclude it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortLine {
    /// s
    pub state: StateId,
    /// φ, in negation normal form.
    pub formula: Id,
    /// The rule.
    pub rule: Rule,
}

impl ShortLine {
    /// What it states.
    pub fn sequent(self) -> Sequent {
        Sequent::new(self.state, self.formula)
    }
}

/// Lines, numbered from 0, with the numbers that each cites. Anyone can make one, so it shows
/// nothing until [`Kernel::check_short`] has accepted it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShortProof {
    /// The first is the claim.
    pub lines: Vec<ShortLine>,
    /// Where each line's references end in `references`.
    pub ends: Vec<u32>,
    /// The references of all lines, in order.
    pub references: Vec<u32>,
}

impl ShortProof {
    /// Adds a line that cites `premises`.
    pub fn push(&mut self, line: ShortLine, premises: impl IntoIterator<Item = u32>) {
        self.lines.push(line);
        self.references.extend(premises);
        self.ends.push(self.references.len() as u32);
    }

    /// The lines that `line` cites: those at its own state first.
    pub fn premises(&self, line: usize) -> &[u32] {
        let start = line.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.references[start as usize..self.ends[line] as usize]
    }
}

/// Why the kernel refuses a line of a short proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ShortRefusal {
    /// It does not follow by its rule from the lines that it cites.
    Step(Refusal),
    /// Its rule is about U, which a short proof does not have.
    ClosesLoop,
    /// It cites this number, and there is no such line.
    NoSuchLine(u32),
    /// This earlier line states the same.
    Repeats(u32),
    /// It is for `F` or `U`, and is the first of these lines, each of which cites the next and the
    /// last the first.
    Cycle(Vec<u32>),
    /// It is for `AF` or `AU`, and lies on a fair cycle of references.
    FairCycle,
    /// It is for `EG` or `ER`, and its references lead to no fair cycle, nor to a release.
    NoFairCycle,
}

impl Kernel<'_> {
    /// Checks every line in order, and then the condition on cycles, in time linear in the proof.
    /// A refusal comes with the number of its line.
    pub fn check_short(self, proof: &ShortProof) -> Result<(), (usize, ShortRefusal)> {
        let mut numbers = FxHashMap::default();
        numbers.reserve(proof.lines.len());
        // A pass of its own is faster, since its reads of memory can overlap.
        let repeat = proof.lines.iter().enumerate().find_map(|(number, line)| {
            Some((number, numbers.insert((line.state, line.formula), number as u32)?))
        });
        drop(numbers);
        for number in 0..proof.lines.len() {
            if let Some((_, earlier)) = repeat.filter(|&(repeat, _)| repeat == number) {
                return Err((number, ShortRefusal::Repeats(earlier)));
            }
            self.check_line(proof, number).map_err(|refusal| (number, refusal))?;
        }
        // A premise has its conclusion's formula or a part of it, so all lines of a cycle have the
        // same formula. It is enough to look at the references that start at an `F` or a `U`.
        let is_least = |line: &ShortLine| {
            matches!(self.table.ctl(line.formula), Some(Ctl::Finally(..) | Ctl::Until(..)))
                && !line.rule.waits_fairly()
        };
        let is_least: Vec<bool> = proof.lines.iter().map(is_least).collect();
        let cited = |line: usize| if is_least[line] { proof.premises(line) } else { &[] };
        match first_cycle(proof.lines.len(), cited) {
            Some(cycle) => Err((cycle[0] as usize, ShortRefusal::Cycle(cycle))),
            None => self.check_fair_cycles(proof),
        }
    }

    /// Whether one line follows from those that it cites.
    fn check_line(self, proof: &ShortProof, number: usize) -> Result<(), ShortRefusal> {
        let line = proof.lines[number];
        use Rule::{FairLoop, Globally1, Release1, Restart, UnfairLoop};
        if matches!(line.rule, Globally1(_) | Release1(_) | FairLoop | UnfairLoop | Restart) {
            return Err(ShortRefusal::ClosesLoop);
        }
        let cited = |&premise: &u32| match proof.lines.get(premise as usize) {
            Some(line) => Ok(line.sequent()),
            None => Err(ShortRefusal::NoSuchLine(premise)),
        };
        let premises: Vec<_> =
            proof.premises(number).iter().map(cited).collect::<Result<_, _>>()?;
        let check = |premises| {
            self.check_with(&line.sequent(), line.rule, premises, Visits::Forgotten)
                .map_err(ShortRefusal::Step)
        };
        match &premises[..] {
            // A fair path may have to leave a state by several edges in turn.
            [here, onward @ ..] if line.rule.circles_fairly() && onward.len() > 1 => {
                onward.iter().try_for_each(|next| check(vec![here.clone(), next.clone()]))
            }
            _ => check(premises),
        }
    }
}
