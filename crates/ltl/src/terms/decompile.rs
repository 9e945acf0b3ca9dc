//! From terms back to formulas that a person can read.
//!
//! A decision diagram has forgotten how its function was written, so a short formula is looked for
//! by a heuristic of our own. In order of preference: a disjoint decomposition into two functions
//! of different variables; a factored irredundant cover of the function or of its negation; a
//! Shannon expansion. Whichever is taken denotes exactly the term.

use super::builder::{FormulaBuilder, Junction};
use super::{Leaf, Terms};
use crate::circuit::Time;
use crate::error::{Limit, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_bdd::{Bdd, Cube, Var};
use unfold_logic::{Binary, Formula, Id, Node, Unary};

/// A function with a longer cover is split on one variable instead.
const MAX_COVER_CUBES: usize = 64;

/// The steps charged for each recursive call.
const CALL_STEPS: usize = 16;

/// A deeper formula could not be read back, and would overflow the stack on the way.
pub const NESTING: Limit =
    Limit { most: 200, unit: "levels of nesting in the formula without past" };

/// A level of nesting in the result takes up to this many recursive calls.
const CALLS_PER_LEVEL: usize = 3;

pub struct Decompiler {
    pub terms: Terms,
    builder: FormulaBuilder,
    atoms: Vec<Id>,
    /// The author's own words for a term, which are kept unless there are shorter ones.
    originals: FxHashMap<Bdd, Id>,
    decompiled: FxHashMap<Bdd, Id>,
    /// The recursion follows the nesting of the result, which has a budget.
    depth: usize,
}

impl Decompiler {
    /// `originals` are the terms of the subformulas of `formula`.
    pub fn new(terms: Terms, formula: &Formula, originals: impl Iterator<Item = Bdd>) -> Self {
        let atoms = formula.table().iter().filter(|(_, node)| matches!(node, Node::Atom(_)));
        let atoms = atoms.map(|(id, _)| id).collect();
        let has_past = formula.table().containing(Node::is_past);
        let mut known = FxHashMap::default();
        for ((id, _), term) in formula.table().iter().zip(originals) {
            if !has_past[id.index()] {
                known.entry(term).or_insert(id);
            }
        }
        let builder = FormulaBuilder::new(formula.table());
        Self { terms, builder, atoms, originals: known, decompiled: FxHashMap::default(), depth: 0 }
    }

    /// One for new terms over the atoms of `formula`.
    pub fn over_atoms(formula: &Formula) -> Self {
        Self::new(Terms::new(), formula, std::iter::empty())
    }

    /// One for the guards of an automaton, which by custom have no `→`.
    pub fn for_guards(formula: &Formula) -> Self {
        let mut decompiler = Self::over_atoms(formula);
        decompiler.builder.for_guards = true;
        decompiler
    }

    pub fn formula(&mut self, term: Bdd) -> Result<Formula> {
        let id = self.decompile(term)?;
        Ok(self.builder.table.formula(id))
    }

    fn add(&mut self, node: Node) -> Id {
        self.builder.table.add(node)
    }

    /// Runs `work` one level of recursion deeper, within the budgets.
    fn nested(&mut self, work: impl FnOnce(&mut Self) -> Result<Id>) -> Result<Id> {
        self.terms.bdds.spend(CALL_STEPS)?;
        self.depth += 1;
        NESTING.allow(self.depth / CALLS_PER_LEVEL)?;
        let id = work(self);
        self.depth -= 1;
        id
    }

    fn decompile(&mut self, term: Bdd) -> Result<Id> {
        if let Some(&id) = self.decompiled.get(&term) {
            return Ok(id);
        }
        let own = self.nested(|this| match this.terms.bdds.branch(term) {
            None => Ok(this.add(if term == Bdd::TRUE { Node::True } else { Node::False })),
            Some((var, low, high)) if low.is_constant() && high.is_constant() => {
                this.leaf(var, high == Bdd::TRUE)
            }
            Some((var, low, high)) => match this.decomposed(term)? {
                Some(id) => Ok(id),
                None => this.indecomposable(term, var, low, high),
            },
        })?;
        let original = self.originals.get(&term).copied();
        let id = self.builder.smallest(original.into_iter().chain([own])).unwrap_or(own);
        self.decompiled.insert(term, id);
        Ok(id)
    }

    fn literal(&mut self, (var, value): (Var, bool)) -> Result<Id> {
        let variable = self.terms.bdds.variable(var)?;
        self.decompile(variable.signed(value))
    }

    fn leaf(&mut self, var: Var, positive: bool) -> Result<Id> {
        let pick = |time, future, past| if time == Time::Future { future } else { past };
        let leaf = self.terms.leaf(var);
        if !positive {
            let plain = self.literal((var, true))?;
            let negated = self.builder.not(plain);
            // What is still to be rewritten keeps the form that the rules speak of.
            if self.terms.tenses(var).past {
                return Ok(negated);
            }
            let dual = self.dual(leaf)?.map(|node| self.add(node));
            // `G` reads better than `¬F`, even where it is longer.
            let always = matches!(leaf, Leaf::Until(_, Bdd::TRUE, _));
            let order = if always { [dual, None] } else { [Some(negated), dual] };
            return Ok(self.builder.smallest(order.into_iter().flatten()).unwrap_or(negated));
        }
        let node = match leaf {
            Leaf::Atom(atom) => return Ok(self.atoms[atom]),
            Leaf::Step(time, a) => {
                Node::Unary(pick(time, Unary::Next, Unary::Previously), self.decompile(a)?)
            }
            Leaf::Until(time, Bdd::TRUE, goal) => {
                Node::Unary(pick(time, Unary::Finally, Unary::Once), self.decompile(goal)?)
            }
            Leaf::Until(time, hold, goal) => {
                let operator = if time == Time::Future { Binary::Until } else { Binary::Since };
                Node::Binary(operator, self.decompile(hold)?, self.decompile(goal)?)
            }
        };
        Ok(self.add(node))
    }

    /// The negation of a `leaf` without past, with the negation moved inside.
    fn dual(&mut self, leaf: Leaf) -> Result<Option<Node>> {
        Ok(Some(match leaf {
            Leaf::Atom(_) => return Ok(None),
            Leaf::Step(_, a) => Node::Unary(Unary::Next, self.decompile(!a)?),
            Leaf::Until(_, Bdd::TRUE, a) => Node::Unary(Unary::Globally, self.decompile(!a)?),
            Leaf::Until(_, hold, goal) if self.terms.bdds.implies(goal, hold)? => {
                let rest = self.terms.bdds.restrict(!goal, hold)?;
                Node::Binary(Binary::WeakUntil, self.decompile(rest)?, self.decompile(!hold)?)
            }
            Leaf::Until(_, hold, goal) => {
                Node::Binary(Binary::Release, self.decompile(!hold)?, self.decompile(!goal)?)
            }
        }))
    }

    /// `term` as a connective between a function of its lower variables and one of its higher ones.
    ///
    /// That is so where just two functions cross a horizontal cut through the diagram: `lower` and
    /// ⊥ for a conjunction, `lower` and ⊤ for a disjunction, or `lower` and its negation for `↔`.
    fn decomposed(&mut self, term: Bdd) -> Result<Option<Id>> {
        let bdds = &mut self.terms.bdds;
        let mut parts: Vec<_> = bdds.inner_nodes(term)?;
        parts.sort_by_key(|&part| std::cmp::Reverse(bdds.branch(part).map(|(var, ..)| var)));
        // The functions that edges from the levels so far point at.
        let mut crossing = FxHashSet::default();
        let mut cuts = Vec::new();
        let var = |part| bdds.branch(part).map(|(var, ..)| var);
        for level in parts.chunk_by(|&a, &b| var(a) == var(b)) {
            if crossing.len() == 2 {
                cuts.extend(crossing.iter().find(|&&f| f != level[0]).map(|&f| (level[0], f)));
            }
            for (part, (_, low, high)) in level.iter().filter_map(|f| Some((f, bdds.branch(*f)?))) {
                crossing.remove(part);
                crossing.extend([low, high]);
            }
        }
        cuts.retain(|&(lower, other)| other.is_constant() || other == !lower);
        // The middle cut keeps the recursion shallow on a long chain.
        let Some(&(lower, other)) = cuts.get(cuts.len() / 2) else { return Ok(None) };
        // Fixing the lower variables so that `lower` is the connective's neutral element leaves the
        // other operand.
        let neutral = bdds.cube(&bdds.pick(lower.signed(other != Bdd::TRUE)))?;
        let upper = bdds.restrict(term, neutral)?;
        let mut options = Vec::new();
        // `a ↔ b` is also `¬a ↔ ¬b`, which may be shorter.
        for sign in [true, false].into_iter().take(if other.is_constant() { 1 } else { 2 }) {
            let a = self.decompile(upper.signed(sign))?;
            let b = self.decompile(lower.signed(sign))?;
            self.terms.bdds.spend(parts.len())?;
            options.push(match other {
                Bdd::FALSE => self.builder.join(Junction::And, &[a, b]),
                Bdd::TRUE => self.builder.join(Junction::Or, &[a, b]),
                _ => self.add(Node::Iff(a.min(b), a.max(b))),
            });
        }
        Ok(self.builder.smallest(options))
    }

    /// The shorter of a factored sum and a factored product, or else the two cases of `var`.
    fn indecomposable(&mut self, term: Bdd, var: Var, low: Bdd, high: Bdd) -> Result<Id> {
        let mut options = Vec::new();
        for positive in [true, false] {
            if let Some(cubes) = self.terms.bdds.cover(term.signed(positive), MAX_COVER_CUBES)? {
                options.push(self.factored(cubes, positive)?);
            }
        }
        if let Some(id) = self.builder.smallest(options) {
            return Ok(id);
        }
        let mut cases = Vec::new();
        for (value, own, other) in [(true, high, low), (false, low, high)] {
            if own != Bdd::FALSE {
                // A cofactor that implies the other one implies the term, and needs no literal.
                let guarded = !self.terms.bdds.implies(own, other)?;
                let mut members = Vec::new();
                members.extend((own != Bdd::TRUE).then(|| self.decompile(own)).transpose()?);
                members.extend(guarded.then(|| self.literal((var, value))).transpose()?);
                cases.push(self.builder.join(Junction::And, &members));
            }
        }
        Ok(self.builder.join(Junction::Or, &cases))
    }

    /// The sum of `cubes`, or if not `positive` its negation, by literal factoring: the commonest
    /// literal is taken out of the cubes that have it, with whatever else they all share.
    fn factored(&mut self, mut cubes: Vec<Cube>, positive: bool) -> Result<Id> {
        let (sum, product) =
            if positive { (Junction::Or, Junction::And) } else { (Junction::And, Junction::Or) };
        let mut summands = Vec::new();
        loop {
            let mut literals = cubes.concat();
            self.terms.bdds.spend(literals.len())?;
            literals.sort();
            let runs = literals.chunk_by(|a, b| a == b).rev();
            let Some(&[commonest, ..]) = runs.max_by_key(|run| run.len()) else { break };
            let (mut with, without): (Vec<_>, _) =
                cubes.into_iter().partition(|cube| cube.contains(&commonest));
            cubes = without;
            let mut shared = with[0].clone();
            shared.retain(|literal| with.iter().all(|cube| cube.contains(literal)));
            with.iter_mut().for_each(|cube| cube.retain(|literal| !shared.contains(literal)));
            let shared =
                shared.iter().rev().map(|&(var, value)| self.literal((var, value == positive)));
            let mut factors = shared.collect::<Result<Vec<Id>>>()?;
            if with.len() > 1 {
                factors.push(self.nested(|this| this.factored(with, positive))?);
            }
            summands.push(self.builder.join(product, &factors));
        }
        Ok(self.builder.join(sum, &summands))
    }
}
