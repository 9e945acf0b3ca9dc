//! Formulas as Boolean functions of atoms and temporal subformulas, so that Boolean laws need no
//! rules, and a formula's two cases for one subformula are its cofactors.
//!
//! A *term* is such a function, as a [`Bdd`]. Each variable stands for a *leaf*: an atom, or a
//! temporal operator on terms. Leaves are interned, and a leaf is newer than those inside it.

mod builder;
mod decompile;

pub use builder::{FormulaBuilder, Junction};
pub use decompile::{Decompiler, NESTING};

use crate::circuit::{Circuit, Gate, Literal, Time};
use crate::error::Result;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use unfold_bdd::{Bdd, BddManager, Var};

/// Atoms are numbered upwards from here, so that a flat conjunction grows at its root. Temporal
/// leaves are numbered downwards: a separated term depends on a few old leaves and many new ones,
/// and stays small only if the old ones are asked about first.
const FIRST_ATOM: Var = 1 << 30;

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    Atom(usize),
    Step(Time, Bdd),
    Until(Time, Bdd, Bdd),
}

/// The directions in which a leaf looks, at any depth.
#[derive(Clone, Copy, Default)]
pub struct Tenses {
    pub future: bool,
    pub past: bool,
}

impl Leaf {
    pub fn time(self) -> Option<Time> {
        match self {
            Self::Atom(_) => None,
            Self::Step(time, _) | Self::Until(time, ..) => Some(time),
        }
    }

    pub fn operands(self) -> [Bdd; 2] {
        match self {
            Self::Atom(_) => [Bdd::TRUE; 2],
            Self::Step(_, a) => [a, Bdd::TRUE],
            Self::Until(_, a, b) => [a, b],
        }
    }
}

/// Functions of more variables than this are not searched for needless ones.
const MAX_REDUCED_LEAVES: usize = 16;

/// Nor are those whose care set and laws together have more variables than this.
const MAX_CARE_LEAVES: usize = 4 * MAX_REDUCED_LEAVES;

pub struct Terms {
    pub bdds: BddManager,
    leaves: IndexMap<Leaf, Tenses, FxBuildHasher>,
    /// What [`Self::drop_redundant_leaves`] has answered.
    reduced: FxHashMap<(Bdd, Bdd), Bdd>,
}

impl Terms {
    pub fn new() -> Self {
        Self { bdds: BddManager::new(), leaves: IndexMap::default(), reduced: FxHashMap::default() }
    }

    fn entry(&self, var: Var) -> Option<(&Leaf, &Tenses)> {
        self.leaves.get_index((FIRST_ATOM - 1).checked_sub(var)? as usize)
    }

    pub fn leaf(&self, var: Var) -> Leaf {
        self.entry(var).map_or_else(|| Leaf::Atom((var - FIRST_ATOM) as usize), |entry| *entry.0)
    }

    pub fn tenses(&self, var: Var) -> Tenses {
        self.entry(var).map(|entry| *entry.1).unwrap_or_default()
    }

    /// The leaves that the operands of `leaf` are functions of, newest first.
    pub fn inside(&mut self, leaf: Leaf) -> Result<Vec<Var>> {
        let [a, b] = leaf.operands();
        let mut inside = [self.bdds.support(a)?, self.bdds.support(b)?].concat();
        inside.sort_unstable();
        Ok(inside)
    }

    /// The term of each gate. Atoms stand for `arguments`, or without any for themselves.
    pub fn build(&mut self, circuit: &Circuit, arguments: &[Bdd]) -> Result<Vec<Bdd>> {
        let mut terms: Vec<Bdd> = Vec::with_capacity(circuit.len());
        for (_, gate) in circuit.gates() {
            terms.push(match gate {
                Gate::Atom(atom) if !arguments.is_empty() => arguments[atom],
                _ => self.gate(gate, &terms)?,
            });
        }
        Ok(terms)
    }

    /// The term of `gate`, given those of the gates before it.
    pub fn gate(&mut self, gate: Gate, terms: &[Bdd]) -> Result<Bdd> {
        let of = |literal| term_of(terms, literal);
        match gate {
            Gate::True => Ok(Bdd::TRUE),
            Gate::Atom(atom) => self.atom(atom),
            Gate::And(a, b) => Ok(self.bdds.and(of(a), of(b))?),
            Gate::Iff(a, b) => Ok(self.bdds.iff(of(a), of(b))?),
            Gate::Step(time, a) => self.step(time, of(a)),
            Gate::Until(time, a, b) => self.until(time, of(a), of(b)),
        }
    }

    /// The atom with this index among the formula's names.
    pub fn atom(&mut self, atom: usize) -> Result<Bdd> {
        Ok(self.bdds.variable(FIRST_ATOM + atom as Var)?)
    }

    /// The true atoms, ascending, of the least letter of a satisfiable function of atoms.
    pub fn least_letter(&self, term: Bdd) -> Vec<u32> {
        let present = self.bdds.pick(term).into_iter().rev().filter(|&(_, value)| value);
        present.map(|(var, _)| var - FIRST_ATOM).collect()
    }

    fn add(&mut self, leaf: Leaf) -> Result<Bdd> {
        let var = |index: usize| FIRST_ATOM - 1 - index as Var;
        if let Some(index) = self.leaves.get_index_of(&leaf) {
            return Ok(self.bdds.variable(var(index))?);
        }
        let looks = |time| leaf.time() == Some(time);
        let mut tenses = Tenses { future: looks(Time::Future), past: looks(Time::Past) };
        for var in self.inside(leaf)? {
            tenses.future |= self.tenses(var).future;
            tenses.past |= self.tenses(var).past;
        }
        Ok(self.bdds.variable(var(self.leaves.insert_full(leaf, tenses).0))?)
    }

    pub fn step(&mut self, time: Time, operand: Bdd) -> Result<Bdd> {
        match (time, self.drop_redundant_leaves(operand, Bdd::TRUE)?) {
            (_, operand @ Bdd::FALSE) | (Time::Future, operand @ Bdd::TRUE) => Ok(operand),
            // `X ¬a` is `¬X a`, so one leaf serves both.
            (Time::Future, operand) if operand.is_complemented() => {
                Ok(!self.add(Leaf::Step(time, !operand))?)
            }
            (_, operand) => self.add(Leaf::Step(time, operand)),
        }
    }

    pub fn until(&mut self, time: Time, hold: Bdd, goal: Bdd) -> Result<Bdd> {
        let goal = self.drop_redundant_leaves(goal, Bdd::TRUE)?;
        // Where the goal holds, the left operand does not matter.
        let hold = self.drop_redundant_leaves(hold, !goal)?;
        if goal.is_constant() || self.bdds.implies(hold, goal)? {
            return Ok(goal);
        }
        // `a U (b U c)` is `b U c` if a implies b, and `F (b U c)` is `F c`.
        if let Some((inner_hold, inner_goal)) = self.as_until(time, goal) {
            if self.bdds.implies(hold, inner_hold)? {
                return Ok(goal);
            } else if hold == Bdd::TRUE {
                return self.add(Leaf::Until(time, hold, inner_goal));
            }
        }
        // `(a U b) U b` is `a U b`.
        if self.as_until(time, hold).is_some_and(|(_, inner_goal)| inner_goal == goal) {
            return Ok(hold);
        }
        self.add(Leaf::Until(time, hold, goal))
    }

    /// φ, if the leaf is `O H φ` or `F G φ`, which have one value at all positions.
    pub fn as_invariant(&self, var: Var) -> Option<Bdd> {
        let Leaf::Until(time, Bdd::TRUE, goal) = self.leaf(var) else { return None };
        self.as_until(time, !goal).filter(|&(hold, _)| hold == Bdd::TRUE).map(|(_, goal)| !goal)
    }

    /// The operands of `term`, if it is just an until towards `time`.
    fn as_until(&self, time: Time, term: Bdd) -> Option<(Bdd, Bdd)> {
        let (var, Bdd::FALSE, Bdd::TRUE) = self.bdds.branch(term)? else { return None };
        match self.leaf(var) {
            Leaf::Until(inner, hold, goal) if inner == time => Some((hold, goal)),
            Leaf::Atom(_) | Leaf::Step(..) | Leaf::Until(..) => None,
        }
    }

    /// `term` for `var` false, and for `var` true.
    pub fn cofactors(&mut self, term: Bdd, var: Var) -> Result<[Bdd; 2]> {
        let variable = self.bdds.variable(var)?;
        Ok([self.bdds.restrict(term, !variable)?, self.bdds.restrict(term, variable)?])
    }

    fn exists(&mut self, term: Bdd, var: Var) -> Result<Bdd> {
        let [low, high] = self.cofactors(term, var)?;
        Ok(self.bdds.or(low, high)?)
    }

    /// `term` without the leaves that it can do without where `care` holds. It never gains a leaf,
    /// so it cannot bring back what a rule has removed.
    ///
    /// This is minimisation with don't-cares. `on` and `off` are the possible cases in which the
    /// term is true and false. A leaf is redundant if they stay disjoint when it is quantified
    /// away.
    pub fn drop_redundant_leaves(&mut self, term: Bdd, care: Bdd) -> Result<Bdd> {
        if let Some(&reduced) = self.reduced.get(&(term, care)) {
            return Ok(reduced);
        }
        let support = self.bdds.support(term)?;
        if support.is_empty() || support.len() > MAX_REDUCED_LEAVES {
            return Ok(term);
        }
        let laws = self.laws(&support)?;
        let mut possible = self.bdds.and(care, laws)?;
        let others = self.bdds.support(possible)?;
        if others.len() > MAX_CARE_LEAVES {
            return Ok(term);
        }
        for var in others.into_iter().rev().filter(|var| !support.contains(var)) {
            possible = self.exists(possible, var)?;
        }
        let mut on = self.bdds.and(term, possible)?;
        let mut off = self.bdds.and(!term, possible)?;
        let mut reduced = term;
        for &var in &support {
            let wider_on = self.exists(on, var)?;
            let wider_off = self.exists(off, var)?;
            if self.bdds.implies(wider_on, !wider_off)? {
                on = wider_on;
                off = wider_off;
                let matters = self.bdds.or(on, off)?;
                reduced = self.bdds.restrict(on, matters)?;
            }
        }
        self.reduced.insert((term, care), reduced);
        Ok(reduced)
    }

    /// What is true of these leaves everywhere: an until follows from its goal, needs its goal or
    /// its condition, and follows from an until with stronger operands.
    fn laws(&mut self, leaves: &[Var]) -> Result<Bdd> {
        let mut laws = Bdd::TRUE;
        for &var in leaves {
            let Leaf::Until(time, hold, goal) = self.leaf(var) else { continue };
            // What the until implies, and what implies it.
            let mut needs = self.bdds.or(hold, goal)?;
            let mut follows = goal;
            for &other in leaves.iter().filter(|&&other| other > var) {
                let (other_hold, other_goal) = match self.leaf(other) {
                    Leaf::Until(other_time, hold, goal) if other_time == time => (hold, goal),
                    Leaf::Atom(_) | Leaf::Step(..) | Leaf::Until(..) => continue,
                };
                let bdds = &mut self.bdds;
                let variable = bdds.variable(other)?;
                if bdds.implies(goal, other_goal)? && bdds.implies(hold, other_hold)? {
                    needs = bdds.and(needs, variable)?;
                } else if bdds.implies(other_goal, goal)? && bdds.implies(other_hold, hold)? {
                    follows = bdds.or(follows, variable)?;
                }
            }
            let variable = self.bdds.variable(var)?;
            let law = self.bdds.ite(variable, needs, !follows)?;
            laws = self.bdds.and(laws, law)?;
        }
        Ok(laws)
    }
}

/// The term of `literal`, given those of the gates.
pub fn term_of(terms: &[Bdd], literal: Literal) -> Bdd {
    terms[literal.gate()].signed(literal.is_positive())
}
