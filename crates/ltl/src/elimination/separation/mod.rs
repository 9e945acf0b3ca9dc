//! Past elimination by separation (Gabbay, 1989).
//!
//! A formula is *separated* if it is a Boolean combination of pure past and pure future. From the
//! inside out, each temporal operator is rewritten until it holds none that looks the other way. At
//! position 0 the past is then trivial, and what is left is a formula without past.
//!
//! The plan is Gabbay's. The rules, in [`rules`], are our own arrangement of it for non-strict
//! operators and for Boolean functions held as decision diagrams ([`Terms`]). They work on a
//! *pivot*, an opposing operator that is part of no other in the operands. In one or a few steps
//! they move it outside and leave only its parts behind, so this ends. The result can be vastly
//! larger than the formula, hence the budgets.
//!
//! Invariant: every rewrite is an equivalence, except the two for position 0, and those are applied
//! only outside all temporal operators.

mod replay;
mod rules;

pub use rules::{Schema, schemas};

use super::Derivation;
use crate::circuit::{Circuit, Time};
use crate::error::{Limit, Result};
use crate::terms::{Decompiler, Leaf, Terms, term_of};
use rules::{PLACEHOLDERS, Rule};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use unfold_bdd::{Bdd, Var};

/// A derivation that takes more has no result that could be read.
const REWRITES: Limit = Limit { most: 20_000, unit: "rewriting steps" };

/// Takes the formula that `derivation` has arrived at to one without past, not yet simplified.
pub fn separate(derivation: &mut Derivation) -> Result<()> {
    let formula = &derivation.formula;
    let circuit = Circuit::new(formula)?;
    let mut separation = Separation::new();
    let gates = separation.terms.build(&circuit, &[])?;
    let root = term_of(&gates, circuit.root);
    let future = separation.resolve(root, Target::NoPast)?;
    let Separation { mut terms, log, .. } = separation;
    let future = terms.drop_redundant_leaves(future, Bdd::TRUE)?;

    let originals = circuit.literals.iter().map(|&literal| term_of(&gates, literal));
    let mut decompiler = Decompiler::new(terms, formula, originals);
    let result = decompiler.formula(future)?;
    let unlisted = replay::record(derivation, &mut decompiler, root, &log);
    derivation.skip_to(result, unlisted);
    Ok(())
}

/// What a term is to be rewritten into.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    /// An equivalent term in which no leaf looks both ways.
    Separated,
    /// An initially equivalent term in which no leaf looks back.
    NoPast,
}

/// A rule, ready to be applied.
struct CompiledRule {
    schema: Schema,
    right: Circuit,
}

/// One use of a rule.
struct Application {
    rule: Rc<CompiledRule>,
    /// The leaf that is rewritten, and to what end.
    leaf: (Var, Target),
    after: Bdd,
}

struct Separation {
    terms: Terms,
    rules: FxHashMap<(Rule, Time), Rc<CompiledRule>>,
    /// The final term for each leaf that has been rewritten.
    resolved: FxHashMap<(Var, Target), Bdd>,
    log: Vec<Application>,
}

impl Separation {
    fn new() -> Self {
        Self {
            terms: Terms::new(),
            rules: FxHashMap::default(),
            resolved: FxHashMap::default(),
            log: Vec::new(),
        }
    }

    fn needs_rewriting(&self, var: Var, target: Target) -> bool {
        let tenses = self.terms.tenses(var);
        tenses.past
            && (tenses.future || target == Target::NoPast)
            && !self.resolved.contains_key(&(var, target))
    }

    /// `term` with each resolved leaf replaced by its final term.
    fn substitute(&mut self, term: Bdd, target: Target) -> Result<Bdd> {
        Ok(self.terms.bdds.substitute(term, |var| self.resolved.get(&(var, target)).copied())?)
    }

    /// `term`, rewritten into the `target` form.
    ///
    /// To be separated, a leaf waits for the leaves inside it. It is then rewritten once, and waits
    /// for the leaves of the result.
    fn resolve(&mut self, term: Bdd, target: Target) -> Result<Bdd> {
        // Leaves to be resolved, each with what it was rewritten to, once it has been.
        let mut stack: Vec<(Var, Option<Bdd>)> =
            self.terms.bdds.support(term)?.into_iter().map(|var| (var, None)).collect();
        while let Some((var, rewritten)) = stack.pop() {
            if !self.needs_rewriting(var, target) {
                continue;
            }
            let rewritten = rewritten.map(|term| self.substitute(term, target)).transpose()?;
            let mut needed = match rewritten {
                Some(rewritten) => self.terms.bdds.support(rewritten)?,
                None if target == Target::Separated => self.terms.inside(self.terms.leaf(var))?,
                None => Vec::new(),
            };
            needed.retain(|&var| self.needs_rewriting(var, target));
            // The past is quickly settled at position 0, and may make other leaves irrelevant.
            let looks_back = |var: &Var| self.terms.leaf(*var).time() == Some(Time::Past);
            if target == Target::NoPast && needed.iter().any(looks_back) {
                needed.retain(looks_back);
            }
            if !needed.is_empty() {
                stack.push((var, rewritten));
                stack.extend(needed.into_iter().map(|var| (var, None)));
            } else if let Some(rewritten) = rewritten {
                self.resolved.insert((var, target), rewritten);
            } else {
                let rewritten = match target {
                    Target::Separated => self.separate(var, target)?,
                    Target::NoPast => self.at_origin(var)?,
                };
                stack.push((var, Some(rewritten)));
            }
        }
        self.substitute(term, target)
    }

    /// One step towards a term without past that agrees with the leaf `var` at position 0.
    fn at_origin(&mut self, var: Var) -> Result<Bdd> {
        let site = (var, Target::NoPast);
        match self.terms.leaf(var) {
            Leaf::Step(Time::Past, a) => self.apply(Rule::StepAtOrigin, Time::Future, site, &[a]),
            Leaf::Until(Time::Past, a, b) => {
                self.apply(Rule::SinceAtOrigin, Time::Future, site, &[a, b])
            }
            leaf
            @ (Leaf::Atom(_) | Leaf::Step(Time::Future, _) | Leaf::Until(Time::Future, ..)) => {
                for operand in leaf.operands() {
                    self.resolve(operand, Target::Separated)?;
                }
                self.separate(var, Target::NoPast)
            }
        }
    }

    /// One step towards separating a leaf whose operands' leaves are all resolved.
    fn separate(&mut self, var: Var, target: Target) -> Result<Bdd> {
        let site = (var, target);
        let leaf = self.terms.leaf(var);
        let time = leaf.time().expect("an atom needs no rewriting");
        let [a, b] = leaf.operands();
        let operands =
            [self.substitute(a, Target::Separated)?, self.substitute(b, Target::Separated)?];
        let is_step = matches!(leaf, Leaf::Step(..));
        if operands != [a, b] {
            let [a, b] = operands;
            return if is_step { self.terms.step(time, a) } else { self.terms.until(time, a, b) };
        }
        let opposes =
            |terms: &Terms, var| terms.leaf(var).time().is_some_and(|other| other != time);
        // An opposing until, or its negation, that is a conjunct of the left operand comes out
        // without any copying, so that goes first.
        for inner in self.terms.bdds.support(if is_step { Bdd::TRUE } else { a })? {
            let Leaf::Until(other, phi, psi) = self.terms.leaf(inner) else { continue };
            let (rule, rest) = match self.terms.cofactors(a, inner)? {
                _ if other == time => continue,
                [Bdd::FALSE, rest] => (Rule::Hold, rest),
                [rest, Bdd::FALSE] => (Rule::NotHold, rest),
                _ => continue,
            };
            return self.apply(rule, time, site, &[phi, psi, rest, b]);
        }
        // Leaves are newer than their parts, so the newest one is part of no other.
        let pivot = self.terms.inside(leaf)?.into_iter().find(|&var| opposes(&self.terms, var));
        let pivot = pivot.expect("a leaf that looks both ways holds one that opposes it");
        let [phi, psi] = self.terms.leaf(pivot).operands();
        let invariant = self.terms.as_invariant(pivot);
        let over_step = matches!(self.terms.leaf(pivot), Leaf::Step(..));
        // Each operand with the pivot false, and true. They differ if the pivot occurs in it.
        let [a0, a1] = self.terms.cofactors(a, pivot)?;
        let [b0, b1] = self.terms.cofactors(b, pivot)?;
        if let Some(operand) = invariant.filter(|_| !is_step) {
            return self.apply(Rule::Invariant, time, site, &[operand, psi, a1, a0, b1, b0]);
        }
        let bdds = &mut self.terms.bdds;
        let common = bdds.and(b0, b1)?;
        let variable = bdds.variable(pivot)?;
        let (rule, arguments) = match () {
            _ if is_step && over_step => (Rule::StepOverStep, vec![a1, a0]),
            _ if is_step => (Rule::StepOverSince, vec![a1, a0]),
            // The pivot is in the left operand.
            _ if a0 != a1 && over_step => (Rule::Shift, vec![a, b]),
            _ if a0 != a1 && b0 == b1 => (Rule::Dual, vec![a, b]),
            _ if a0 != a1 => (Rule::Blocks, vec![a1, a0, b1, b0]),
            // From here on it is only in the goal. First split off what does without it.
            _ if common != Bdd::FALSE && (common == b0 || common == b1) => {
                let rest = bdds.restrict(if common == b0 { b1 } else { b0 }, !common)?;
                (Rule::Split, vec![a, common, bdds.and(rest, variable.signed(common == b0))?])
            }
            _ if over_step => (Rule::ShiftGoal, vec![a, b]),

            _ if b0 == Bdd::FALSE => (Rule::Since, vec![a, b1]),
            _ if b1 == Bdd::FALSE => (Rule::NotSince, vec![a, b0]),
            _ => (Rule::Split, vec![a, bdds.and(b, variable)?, bdds.and(b, !variable)?]),
        };
        self.apply(rule, time, site, &[vec![phi, psi], arguments].concat())
    }

    /// The right side of `rule` for `leaf`, with `arguments` for the [`PLACEHOLDERS`].
    fn apply(
        &mut self,
        rule: Rule,
        time: Time,
        leaf: (Var, Target),
        arguments: &[Bdd],
    ) -> Result<Bdd> {
        REWRITES.allow(self.log.len() + 1)?;
        let compiled = self.rules.entry((rule, time)).or_insert_with(|| {
            let schema = rule.schema(time);
            Rc::new(CompiledRule {
                right: Circuit::new(&schema.right).expect("rules are LTL"),
                schema,
            })
        });
        let argument = |name| PLACEHOLDERS.iter().zip(arguments).find(|(other, _)| **other == name);
        let names = compiled.schema.right.table().names();
        let arguments: Vec<Bdd> =
            names.map(|name| *argument(name).expect("all are given").1).collect();
        let after = term_of(&self.terms.build(&compiled.right, &arguments)?, compiled.right.root);
        self.log.push(Application { rule: compiled.clone(), leaf, after });
        Ok(after)
    }
}
