//! From terms back to formulas that a person can read.

use super::terms::{Leaf, Terms};
use super::writer::{Junction, Writer};
use crate::bdd::{Bdd, Cube, Var};
use crate::error::{Budget, Result};
use crate::normal::Time;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_logic::{Binary, Formula, Id, Node, Unary};

/// A function with a longer cover is split on one variable instead.
const LONGEST_COVER: usize = 64;

pub struct Speller {
    terms: Terms,
    writer: Writer,
    atoms: Vec<Id>,
    /// The author's own words for a term, which are kept unless there are shorter ones.
    originals: FxHashMap<Bdd, Id>,
    spelled: FxHashMap<Bdd, Id>,
    /// The recursion follows the nesting of the result, which has a budget.
    depth: usize,
}

impl Speller {
    /// `originals` are the terms of the subformulas of `formula`.
    pub fn new(terms: Terms, formula: &Formula, originals: impl Iterator<Item = Bdd>) -> Self {
        let (mut atoms, mut has_past) = (Vec::new(), Vec::<bool>::new());
        let mut known = FxHashMap::default();
        for ((id, node), term) in formula.table().iter().zip(originals) {
            atoms.extend(matches!(node, Node::Atom(_)).then_some(id));
            has_past.push(node.is_past() || node.operands().any(|id| has_past[id.index()]));
            if !has_past[id.index()] {
                known.entry(term).or_insert(id);
            }
        }
        let (writer, spelled) = (Writer::new(formula.table()), FxHashMap::default());
        Self { terms, writer, atoms, originals: known, spelled, depth: 0 }
    }

    pub fn formula(&mut self, term: Bdd) -> Result<Formula> {
        let id = self.spell(term)?;
        Ok(self.writer.table.formula(id))
    }

    fn add(&mut self, node: Node) -> Id {
        self.writer.table.add(node)
    }

    fn nested(&mut self, work: impl FnOnce(&mut Self) -> Result<Id>) -> Result<Id> {
        self.terms.bdds.spend(16)?;
        self.depth += 1;
        // A level of the result takes up to three calls.
        Budget::Nesting.allow(self.depth / 3)?;
        let id = work(self);
        self.depth -= 1;
        id
    }

    fn spell(&mut self, term: Bdd) -> Result<Id> {
        if let Some(&id) = self.spelled.get(&term) {
            return Ok(id);
        }
        let own = self.nested(|this| match this.terms.bdds.branch(term) {
            None => Ok(this.add(if term == Bdd::TRUE { Node::True } else { Node::False })),
            Some((var, low, high)) if low.is_constant() && high.is_constant() => {
                this.leaf(var, high == Bdd::TRUE)
            }
            Some((var, low, high)) => match this.decomposed(term)? {
                Some(id) => Ok(id),
                None => this.tangled(term, var, low, high),
            },
        })?;
        let original = self.originals.get(&term).copied();
        let id = self.writer.smallest(original.into_iter().chain([own])).unwrap_or(own);
        self.spelled.insert(term, id);
        Ok(id)
    }

    fn literal(&mut self, (var, value): (Var, bool)) -> Result<Id> {
        let variable = self.terms.bdds.variable(var)?;
        self.spell(variable.signed(value))
    }

    fn leaf(&mut self, var: Var, positive: bool) -> Result<Id> {
        let pick = |time, future, past| if time == Time::Future { future } else { past };
        let leaf = self.terms.leaf(var);
        if !positive {
            let plain = self.literal((var, true))?;
            let negated = self.writer.not(plain);
            let dual = self.dual(leaf)?.map(|node| self.add(node));
            let always = matches!(leaf, Leaf::Until(_, Bdd::TRUE, _));
            let order = if always { [dual, None] } else { [Some(negated), dual] };
            return Ok(self.writer.smallest(order.into_iter().flatten()).unwrap_or(negated));
        }
        let node = match leaf {
            Leaf::Atom(atom) => return Ok(self.atoms[atom]),
            Leaf::Step(time, a) => {
                Node::Unary(pick(time, Unary::Next, Unary::Previously), self.spell(a)?)
            }
            Leaf::Until(time, Bdd::TRUE, goal) => {
                Node::Unary(pick(time, Unary::Finally, Unary::Once), self.spell(goal)?)
            }
            Leaf::Until(time, hold, goal) => {
                let operator = if time == Time::Future { Binary::Until } else { Binary::Since };
                Node::Binary(operator, self.spell(hold)?, self.spell(goal)?)
            }
        };
        Ok(self.add(node))
    }

    /// The negation of `leaf`, with the negation moved inside.
    fn dual(&mut self, leaf: Leaf) -> Result<Option<Node>> {
        let unary = |operator, operand| Some(Node::Unary(operator, operand));
        Ok(match leaf {
            Leaf::Atom(_) => None,
            Leaf::Step(Time::Future, a) => unary(Unary::Next, self.spell(!a)?),
            Leaf::Step(Time::Past, a) => unary(Unary::WeakPreviously, self.spell(!a)?),
            Leaf::Until(Time::Future, Bdd::TRUE, a) => unary(Unary::Globally, self.spell(!a)?),
            Leaf::Until(Time::Past, Bdd::TRUE, a) => unary(Unary::Historically, self.spell(!a)?),
            Leaf::Until(Time::Future, hold, goal) if self.terms.bdds.implies(goal, hold)? => {
                let rest = self.terms.bdds.restrict(!goal, hold)?;
                Some(Node::Binary(Binary::WeakUntil, self.spell(rest)?, self.spell(!hold)?))
            }
            Leaf::Until(time, hold, goal) => {
                let operator = if time == Time::Future { Binary::Release } else { Binary::Trigger };
                Some(Node::Binary(operator, self.spell(!hold)?, self.spell(!goal)?))
            }
        })
    }

    /// `term` as a connective between a function of its lower variables and one of its higher ones.
    /// That is so where just two functions cross a horizontal cut through the diagram.
    fn decomposed(&mut self, term: Bdd) -> Result<Option<Id>> {
        let bdds = &mut self.terms.bdds;
        let mut parts: Vec<_> = bdds.parts(term)?;
        parts.sort_by_key(|&part| std::cmp::Reverse(bdds.branch(part).map(|(var, ..)| var)));
        let (mut crossing, mut cuts) = (FxHashSet::default(), Vec::new());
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
        let neutral = bdds.cube(&bdds.pick(lower.signed(other != Bdd::TRUE)))?;
        let upper = bdds.restrict(term, neutral)?;
        let mut options = Vec::new();
        for sign in [true, false].into_iter().take(if other.is_constant() { 1 } else { 2 }) {
            let (a, b) = (self.spell(upper.signed(sign))?, self.spell(lower.signed(sign))?);
            self.terms.bdds.spend(parts.len())?;
            options.push(match other {
                Bdd::FALSE => self.writer.join(Junction::And, &[a, b]),
                Bdd::TRUE => self.writer.join(Junction::Or, &[a, b]),
                _ => self.add(Node::Iff(a.min(b), a.max(b))),
            });
        }
        Ok(self.writer.smallest(options))
    }

    /// The shorter of a factored sum and a factored product, or else the two cases of `var`.
    fn tangled(&mut self, term: Bdd, var: Var, low: Bdd, high: Bdd) -> Result<Id> {
        let mut options = Vec::new();
        for positive in [true, false] {
            if let Some(cubes) = self.terms.bdds.cover(term.signed(positive), LONGEST_COVER)? {
                options.push(self.factored(cubes, positive)?);
            }
        }
        if let Some(id) = self.writer.smallest(options) {
            return Ok(id);
        }
        let mut cases = Vec::new();
        for (value, own, other) in [(true, high, low), (false, low, high)] {
            if own != Bdd::FALSE {
                let guarded = !self.terms.bdds.implies(own, other)?;
                let mut members = Vec::new();
                members.extend((own != Bdd::TRUE).then(|| self.spell(own)).transpose()?);
                members.extend(guarded.then(|| self.literal((var, value))).transpose()?);
                cases.push(self.writer.join(Junction::And, &members));
            }
        }
        Ok(self.writer.join(Junction::Or, &cases))
    }

    /// The sum of `cubes`, or if not `positive` its negation, with shared literals taken out.
    fn factored(&mut self, mut cubes: Vec<Cube>, positive: bool) -> Result<Id> {
        let (sum, product) =
            if positive { (Junction::Or, Junction::And) } else { (Junction::And, Junction::Or) };
        let mut summands = Vec::new();
        loop {
            let mut literals = cubes.concat();
            self.terms.bdds.spend(literals.len())?;
            literals.sort_unstable();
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
            summands.push(self.writer.join(product, &factors));
        }
        Ok(self.writer.join(sum, &summands))
    }
}
