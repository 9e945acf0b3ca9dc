//! Finding the processes of a program that declares none.
//!
//! Interleaving is also written as a `TRANS` that is a disjunction, or with a variable that says whose turn it
//! is. Either way the steps fall into *alternatives*, each of which keeps most variables as they are. Those
//! make the parts of the [transitions](crate::transitions).

use crate::Result;
use crate::encoding::{Encoding, next};
use crate::terms::conjunction;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_bdd::{Handle, Heap, Var};
use unfold_logic::budget;
use unfold_system::Relation;
use unfold_system::relation::term::{self, Arithmetic, Term, TermId, effect};

/// The most alternatives of a constraint, or fewer if they are long; and the most values of a variable that picks one.
const MOST_ALTERNATIVES: usize = 20_000;
const MOST_TURNS: u32 = 256;

const LITERAL_WORK: u64 = 20;

/// How many of the bits an alternative must keep, on average.
const KEPT_PERCENTAGE: usize = 40;

/// A term with the value that it must have.
pub type Literal = (TermId, bool);

/// A condition on steps.
#[derive(Clone)]
pub struct Conjunct {
    pub relation: Handle,
    /// The variable to which it gives a value in every case, if it does no more than that.
    pub assigned: Option<usize>,
}

/// Some of a program's steps.
#[derive(Clone, Default)]
pub struct Alternative {
    pub conjuncts: Vec<Conjunct>,
    /// The variables that stay as they are, whatever the conjuncts say.
    pub kept: FxHashSet<usize>,
}

/// The variable of `next(x) = x`.
pub fn frame(relation: &Relation, id: TermId) -> Option<usize> {
    let Term::Binary(Arithmetic::Equal, a, b) = relation.terms[id] else { return None };
    let (&Term::Read(a), &Term::Read(b)) = (&relation.terms[a], &relation.terms[b]) else {
        return None;
    };
    (a ^ b == 1).then(|| term::variable(a))
}

/// The conjuncts of a constraint.
pub fn conjuncts(relation: &Relation, literal: Literal) -> Vec<Literal> {
    let (mut found, mut stack, mut seen) = (Vec::new(), vec![literal], FxHashSet::default());
    while let Some((id, sign)) = stack.pop() {
        match relation.terms[id] {
            _ if !seen.insert((id, sign)) => {}
            Term::Junction(decider, ref operands) if decider != sign => {
                stack.extend(operands.iter().rev().map(|&operand| (operand, sign)));
            }
            Term::Not(inner) => stack.push((inner, !sign)),
            Term::Shared(inner) => stack.push((inner, sign)),
            _ => found.push((id, sign)),
        }
    }
    found
}

/// The operands of a disjunction, or the arms of a `case`, each as its conjuncts.
fn branches(relation: &Relation, (id, sign): Literal) -> Vec<Vec<Literal>> {
    match &relation.terms[id] {
        Term::Junction(_, operands) => {
            operands.iter().map(|&own| conjuncts(relation, (own, sign))).collect()
        }
        Term::Case(_, arms) if arms.len() * arms.len() <= MOST_ALTERNATIVES * 10 => {
            let arm = |(at, arm): (usize, &term::Arm)| {
                let passed = arms[..at].iter().map(|earlier| (earlier.condition, false));
                passed
                    .chain([(arm.condition, true)])
                    .chain(conjuncts(relation, (arm.value, sign)))
                    .collect()
            };
            arms.iter().enumerate().map(arm).collect()
        }
        _ => Vec::new(),
    }
}

/// The disjunction of conjunctions that `literals` come to, as far as that brings frames to light.
pub fn disjuncts(relation: &Relation, literals: Vec<Literal>) -> Result<Vec<Vec<Literal>>> {
    let mut known = FxHashMap::default();
    // How many variables have a frame within a term.
    let mut framed = |id: TermId| {
        *known.entry(id).or_insert_with(|| {
            let parts = relation.terms.parts(id, effect::READS_NEXT);
            // If this fails, so does the next turn.
            _ = budget::spend(LITERAL_WORK * parts.len() as u64);
            parts.into_iter().filter_map(|part| frame(relation, part)).count()
        })
    };
    let (mut found, mut stack) = (Vec::new(), vec![literals]);
    while let Some(mut literals) = stack.pop() {
        budget::spend(LITERAL_WORK * literals.len() as u64)?;
        let is_open = |&at: &usize| {
            frame(relation, literals[at].0).is_none()
                && !relation.terms.has(literals[at].0, effect::FAILS)
        };
        let mut counts = Vec::from_iter(
            (0..literals.len()).filter(is_open).map(|at| (framed(literals[at].0), at)),
        );
        counts.sort_unstable();
        // With several such disjunctions, the variables do not take turns.
        let only = counts.pop().filter(|own| own.0 > counts.iter().map(|other| other.0).sum());
        let own = only.map(|(_, at)| branches(relation, literals[at])).unwrap_or_default();
        match only.filter(|_| {
            !own.is_empty()
                && (found.len() + stack.len() + own.len()).saturating_mul(literals.len().max(100))
                    <= 100 * MOST_ALTERNATIVES
        }) {
            Some((_, at)) => {
                literals.remove(at);
                stack.extend(
                    own.into_iter().rev().map(|branch| [branch, literals.clone()].concat()),
                );
            }
            None => found.push(literals),
        }
    }
    Ok(found)
}

/// Whether the alternatives keep so much that an image under each is cheaper than one under all.
pub fn is_worth_it(
    encoding: &Encoding,
    kept_by_all: &FxHashSet<usize>,
    kept: &[&FxHashSet<usize>],
) -> bool {
    let bits = |set: &FxHashSet<usize>| {
        set.difference(kept_by_all).map(|&own| encoding.variables[own].bits.len()).sum::<usize>()
    };
    let all = bits(&encoding.stored().map(|(variable, _)| variable).collect());
    kept.len() > 1
        && 100 * kept.iter().map(|own| bits(own)).sum::<usize>()
            >= KEPT_PERCENTAGE * all * kept.len()
}

pub struct Splitter<'a> {
    heap: &'a Heap,
    encoding: &'a Encoding,
    /// The variable of each bit of the next state, with that the variable stays as it is.
    frames: FxHashMap<Var, (usize, Handle)>,
}

impl<'a> Splitter<'a> {
    pub fn new(heap: &'a Heap, encoding: &'a Encoding) -> Result<Self> {
        let mut frames = FxHashMap::default();
        for (variable, own) in encoding.stored() {
            let same = own
                .bits
                .iter()
                .map(|&bit| heap.iff(&heap.variable(bit)?, &heap.variable(next(bit))?));
            let same = conjunction(heap, same.collect::<Result<_>>()?)?;
            frames.extend(own.bits.first().map(|&bit| (next(bit), (variable, same))));
        }
        Ok(Self { heap, encoding, frames })
    }

    /// The steps of `whole` in which a variable has this index.
    fn cofactor(&self, whole: &Alternative, variable: usize, index: u32) -> Result<Alternative> {
        let (heap, cube) =
            (self.heap, self.encoding.has_index(self.heap, term::current(variable), index)?);
        let mut own = Alternative { conjuncts: Vec::new(), kept: whole.kept.clone() };
        for Conjunct { relation, assigned } in &whole.conjuncts {
            let relation = heap.restrict(relation, &cube)?;
            for (written, same) in
                heap.support(&relation)?.iter().filter_map(|bit| self.frames.get(bit))
            {
                own.kept.extend((!heap.intersects(&relation, &!same)?).then_some(written));
            }
            own.conjuncts.push(Conjunct { relation, assigned: *assigned });
        }
        own.conjuncts.push(Conjunct { relation: cube, assigned: None });
        Ok(own)
    }

    /// `whole`, split by the variable that most of it reads, if that says whose turn it is.
    pub fn by_turn(&self, whole: Alternative) -> Result<Vec<Alternative>> {
        let mut readers = FxHashMap::<Var, usize>::default();
        for own in &whole.conjuncts {
            self.heap
                .support(&own.relation)?
                .into_iter()
                .for_each(|bit| *readers.entry(bit).or_default() += 1);
        }
        let candidates = self
            .encoding
            .stored()
            .chain(self.encoding.inputs())
            .filter(|(_, own)| (2..MOST_TURNS).contains(&own.last));
        let counted = candidates.filter_map(|(variable, own)| {
            Some((*own.bits.iter().filter_map(|bit| readers.get(bit)).max()?, own.last, variable))
        });
        let Some((_, last, variable)) = counted.max().filter(|own| own.0 > 2) else {
            return Ok(vec![whole]);
        };
        // A turn that the state decides, such as a program counter, is a sequence and no interleaving.
        let is_own = |bit: &Var| self.encoding.bits(term::next(variable)).any(|own| own == *bit);
        let is_free = |own: &Conjunct| {
            own.assigned != Some(variable)
                || self.heap.support(&own.relation).is_ok_and(|bits| bits.iter().all(is_own))
        };
        if !whole.conjuncts.iter().all(is_free) {
            return Ok(vec![whole]);
        }
        let all = (0..=last)
            .map(|index| self.cofactor(&whole, variable, index))
            .collect::<Result<Vec<_>>>()?;
        let kept = Vec::from_iter(all.iter().map(|own| &own.kept));
        Ok(if is_worth_it(self.encoding, &whole.kept, &kept) { all } else { vec![whole] })
    }
}
