//! Past elimination by Gabbay's separation.
//!
//! From the inside out, each temporal operator is rewritten until it holds none that looks the other
//! way. A rule always removes the largest such operator and brings in only parts of it, so this
//! ends. What remains is a Boolean combination of pure past and pure future, and at position 0 the
//! past is trivial.

mod rules;
mod samples;
mod simplify;
mod spell;
mod terms;
mod writer;

pub use rules::{Schema, schemas};

use crate::bdd::{Bdd, Var};
use crate::decide::has_past;
use crate::error::{Budget, Error, Result};
use crate::normal::{Normal, Time};
use rules::{PLACEHOLDERS, Rule};
use rustc_hash::FxHashMap;
use spell::Speller;
use std::rc::Rc;
use terms::{Leaf, Terms, term_of};
use unfold_logic::{Formula, Notation};
use unfold_syntax::read_formula;

/// One use of a rule, on a subformula. Boolean laws are applied without mention.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pub schema: Schema,
    pub before: Formula,
    pub after: Formula,
}

/// A formula without past, and how it was found.
#[derive(Clone, Debug)]
pub struct Elimination {
    /// Initially equivalent to the formula given.
    pub result: Formula,
    /// What the rules gave, before it was simplified.
    pub unsimplified: Formula,
    /// The first [`LISTED_REWRITES`] steps.
    pub rewrites: Vec<Rewrite>,
    pub rewrite_count: usize,
}

pub const LISTED_REWRITES: usize = 100;

/// An initially equivalent formula without past operators. One that has none is left as it is.
pub fn eliminate_past(formula: &Formula) -> Result<Elimination> {
    let normal = Normal::new(formula)?;
    if !has_past(formula) {
        let (result, unsimplified) = (formula.clone(), formula.clone());
        return Ok(Elimination { result, unsimplified, rewrites: Vec::new(), rewrite_count: 0 });
    }
    let mut separation = Separation::new();
    let gates = separation.terms.build(&normal, &[])?;
    let future = separation.resolve(term_of(&gates, normal.root), Aim::NoPast)?;
    let Separation { mut terms, log, .. } = separation;
    let future = terms.tidy(future, Bdd::TRUE)?;

    let originals = normal.literals.iter().map(|&literal| term_of(&gates, literal));
    let mut speller = Speller::new(terms, formula, originals);
    let unsimplified = speller.formula(future)?;
    let mut rewrites = Vec::new();
    for (applied, before, after) in log.iter().take(LISTED_REWRITES) {
        let (before, after) = (speller.formula(*before)?, speller.formula(*after)?);
        rewrites.push(Rewrite { schema: applied.schema.clone(), before, after });
    }
    let result = simplify::simplified(&unsimplified);
    Budget::Size.allow(result.size().try_into().unwrap_or(usize::MAX))?;
    if read_formula(&result.spelled(Notation::Ascii), None).value.is_none() {
        return Err(Error::Budget(Budget::Nesting));
    }
    if has_past(&result) || !samples::agree(formula, &result)? {
        return Err(Error::Replay);
    }
    Ok(Elimination { result, unsimplified, rewrites, rewrite_count: log.len() })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aim {
    /// An equivalent term in which no leaf looks both ways.
    Separated,
    /// An initially equivalent term in which no leaf looks back.
    NoPast,
}

/// A rule, ready to be applied.
struct Compiled {
    schema: Schema,
    right: Normal,
}

struct Separation {
    terms: Terms,
    rules: FxHashMap<(Rule, Time), Rc<Compiled>>,
    resolved: FxHashMap<(Var, Aim), Bdd>,
    log: Vec<(Rc<Compiled>, Bdd, Bdd)>,
}

impl Separation {
    fn new() -> Self {
        let (rules, resolved) = (FxHashMap::default(), FxHashMap::default());
        Self { terms: Terms::new(), rules, resolved, log: Vec::new() }
    }

    fn is_open(&self, var: Var, aim: Aim) -> bool {
        let tenses = self.terms.tenses(var);
        tenses.past
            && (tenses.future || aim == Aim::NoPast)
            && !self.resolved.contains_key(&(var, aim))
    }

    fn substitute(&mut self, term: Bdd, aim: Aim) -> Result<Bdd> {
        self.terms.bdds.substitute(term, &|var| self.resolved.get(&(var, aim)).copied())
    }

    fn resolve(&mut self, term: Bdd, aim: Aim) -> Result<Bdd> {
        // Leaves to be resolved, each with what it was rewritten to, once it has been.
        let mut stack: Vec<(Var, Option<Bdd>)> =
            self.terms.bdds.support(term)?.into_iter().map(|var| (var, None)).collect();
        while let Some((var, rewritten)) = stack.pop() {
            if !self.is_open(var, aim) {
                continue;
            }
            let rewritten = rewritten.map(|term| self.substitute(term, aim)).transpose()?;
            let mut needed = match rewritten {
                Some(rewritten) => self.terms.bdds.support(rewritten)?,
                None if aim == Aim::Separated => self.terms.inside(self.terms.leaf(var))?,
                None => Vec::new(),
            };
            needed.retain(|&var| self.is_open(var, aim));
            // The past is quickly settled at position 0, and may make other leaves irrelevant.
            let looks_back = |var: &Var| self.terms.leaf(*var).time() == Some(Time::Past);
            if aim == Aim::NoPast && needed.iter().any(looks_back) {
                needed.retain(looks_back);
            }
            if !needed.is_empty() {
                stack.push((var, rewritten));
                stack.extend(needed.into_iter().map(|var| (var, None)));
            } else if let Some(rewritten) = rewritten {
                self.resolved.insert((var, aim), rewritten);
            } else {
                let rewritten = match aim {
                    Aim::Separated => self.separate(var)?,
                    Aim::NoPast => self.at_origin(var)?,
                };
                stack.push((var, Some(rewritten)));
            }
        }
        self.substitute(term, aim)
    }

    fn at_origin(&mut self, var: Var) -> Result<Bdd> {
        match self.terms.leaf(var) {
            Leaf::Step(Time::Past, a) => self.apply(Rule::StepAtOrigin, Time::Future, var, &[a]),
            Leaf::Until(Time::Past, a, b) => {
                self.apply(Rule::SinceAtOrigin, Time::Future, var, &[a, b])
            }
            leaf => {
                for operand in leaf.operands() {
                    self.resolve(operand, Aim::Separated)?;
                }
                self.separate(var)
            }
        }
    }

    /// One step towards separating a leaf whose operands' leaves are all resolved.
    fn separate(&mut self, var: Var) -> Result<Bdd> {
        let leaf = self.terms.leaf(var);
        let time = leaf.time().expect("an atom is never open");
        let [a, b] = leaf.operands();
        let operands = [self.substitute(a, Aim::Separated)?, self.substitute(b, Aim::Separated)?];
        let is_step = matches!(leaf, Leaf::Step(..));
        if operands != [a, b] {
            let [a, b] = operands;
            return if is_step { self.terms.step(time, a) } else { self.terms.until(time, a, b) };
        }
        let opposes =
            |terms: &Terms, var| terms.leaf(var).time().is_some_and(|other| other != time);
        // What the condition demands outright comes out without any copying, so that goes first.
        for inner in self.terms.bdds.support(if is_step { Bdd::TRUE } else { a })? {
            let Leaf::Until(other, phi, psi) = self.terms.leaf(inner) else { continue };
            let (rule, rest) = match self.terms.cofactors(a, inner)? {
                _ if other == time => continue,
                [Bdd::FALSE, rest] => (Rule::Hold, rest),
                [rest, Bdd::FALSE] => (Rule::NotHold, rest),
                _ => continue,
            };
            return self.apply(rule, time, var, &[phi, psi, rest, b]);
        }
        // Leaves are newer than their parts, so the newest one is part of no other.
        let pivot = self.terms.inside(leaf)?.into_iter().find(|&var| opposes(&self.terms, var));
        let pivot = pivot.expect("a leaf that looks both ways holds one that opposes it");
        let [phi, psi] = self.terms.leaf(pivot).operands();
        let invariant = self.terms.as_invariant(pivot);
        let over_step = matches!(self.terms.leaf(pivot), Leaf::Step(..));
        let ([a0, a1], [b0, b1]) =
            (self.terms.cofactors(a, pivot)?, self.terms.cofactors(b, pivot)?);
        if let Some(operand) = invariant.filter(|_| !is_step) {
            return self.apply(Rule::Invariant, time, var, &[operand, psi, a1, a0, b1, b0]);
        }
        let bdds = &mut self.terms.bdds;
        let common = bdds.and(b0, b1)?;
        let variable = bdds.variable(pivot)?;
        let (rule, arguments) = match () {
            _ if is_step && over_step => (Rule::StepOverStep, vec![a1, a0]),
            _ if is_step => (Rule::StepOverSince, vec![a1, a0]),
            _ if a0 != a1 && over_step => (Rule::Shift, vec![a, b]),
            _ if a0 != a1 && b0 == b1 => (Rule::Dual, vec![a, b]),
            _ if a0 != a1 => (Rule::Blocks, vec![a1, a0, b1, b0]),
            _ if common != Bdd::FALSE && (common == b0 || common == b1) => {
                let rest = bdds.restrict(if common == b0 { b1 } else { b0 }, !common)?;
                (Rule::Split, vec![a, common, bdds.and(rest, variable.signed(common == b0))?])
            }
            _ if over_step => (Rule::ShiftGoal, vec![a, b]),

            _ if b0 == Bdd::FALSE => (Rule::Since, vec![a, b1]),
            _ if b1 == Bdd::FALSE => (Rule::NotSince, vec![a, b0]),
            _ => (Rule::Split, vec![a, bdds.and(b, variable)?, bdds.and(b, !variable)?]),
        };
        self.apply(rule, time, var, &[vec![phi, psi], arguments].concat())
    }

    /// The right side of `rule` for the leaf `var`, with `arguments` for the [`PLACEHOLDERS`].
    fn apply(&mut self, rule: Rule, time: Time, var: Var, arguments: &[Bdd]) -> Result<Bdd> {
        Budget::Rewrites.allow(self.log.len() + 1)?;
        let compiled = self.rules.entry((rule, time)).or_insert_with(|| {
            let schema = rule.schema(time);
            Rc::new(Compiled { right: Normal::new(&schema.right).expect("rules are LTL"), schema })
        });
        let argument = |name| PLACEHOLDERS.iter().zip(arguments).find(|(other, _)| **other == name);
        let names = compiled.schema.right.table().names();
        let arguments: Vec<Bdd> =
            names.map(|name| *argument(name).expect("all are given").1).collect();
        let after = term_of(&self.terms.build(&compiled.right, &arguments)?, compiled.right.root);
        self.log.push((compiled.clone(), self.terms.bdds.variable(var)?, after));
        Ok(after)
    }
}
