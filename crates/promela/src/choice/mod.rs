//! Values that make atoms true or false, by the types of what they read. What the processes do plays no part.
//!
//! The search backtracks, and gives an unknown a value only once an atom asks for it. Few values need to be
//! tried for one that is only compared: see [`Choosing::candidates`].

mod term;
mod unknowns;

use crate::code::Operator;
use crate::limits;
use crate::system::Program;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use term::{Lack, Term, Usage, Use};
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Formula, Id, Node};
use unfold_system::processes::Processes;
use unfold_system::{Chooser, Predicate, Read};
use unknowns::Unknowns;

/// The percentage of the work left that one search may take. With arithmetic on an `int`, it can find
/// values, but never rule them all out.
const SEARCH_SHARE: u64 = 5;

/// What a value that is tried costs besides its evaluation, in the units of the budget.
const TRY_WORK: u64 = 8;

type Candidates = Box<dyn Iterator<Item = i32>>;

/// The index of a value is its 32 bits.
pub struct Choosing<'a> {
    program: &'a Program,
    unknowns: Unknowns<'a>,
    /// By predicate.
    terms: Vec<Term>,
    values: FxHashMap<usize, i32>,
}

impl<'a> Choosing<'a> {
    pub fn new(program: &'a Program) -> Self {
        let unknowns = Unknowns::new(&program.code);
        Self { program, unknowns, terms: Vec::new(), values: FxHashMap::default() }
    }

    /// `depth` keeps the recursion, here and in the term, within the stack.
    fn term(&self, formula: &Formula, id: Id, depth: u32) -> Option<Term> {
        let operand = |own| self.term(formula, own, depth.checked_sub(1)?);
        Some(match formula.table().node(id) {
            Node::Atom(atom) => {
                let expr = self.program.expression(self.program.atom(formula.table().name(atom))?);
                Term::Atom(Term::of(&expr, &self.unknowns)?.into())
            }
            Node::Not(a) => operand(a)?.not(),
            Node::And(a, b) => Term::Junction(false, vec![operand(a)?, operand(b)?]),
            Node::Or(a, b) => Term::Junction(true, vec![operand(a)?, operand(b)?]),
            Node::Implies(a, b) => Term::Junction(true, vec![operand(a)?.not(), operand(b)?]),
            Node::Iff(a, b) => Term::binary(Operator::Equal, operand(a)?, operand(b)?),
            node => Term::Constant((node == Node::True).into()),
        })
    }

    fn usages(&self, predicates: impl Iterator<Item = Predicate>) -> BTreeMap<usize, Usage> {
        let mut usages = BTreeMap::new();
        predicates.for_each(|own| self.terms[own as usize].note(Use::ComparedWith(0), &mut usages));
        usages
    }

    /// The values to try for `variable`, those near 0 first.
    ///
    /// Comparisons see only the order of values. So where n unknowns are compared with each other and with
    /// constants, any solution can be pushed together until each value is within n of a constant, of a
    /// `fixed` value or of the end of a type.
    fn candidates(
        &self,
        variable: usize,
        usages: &BTreeMap<usize, Usage>,
        fixed: &[(Read, u32)],
    ) -> Candidates {
        let (least, most) = self.unknowns.range(variable);
        let is_linked = usages[&variable].is_compared_with_unknown;
        let group = Vec::from_iter(usages.iter().filter(|(other, usage)| {
            if is_linked { usage.is_compared_with_unknown } else { **other == variable }
        }));
        if group.iter().any(|(_, usage)| usage.is_computed_with) {
            let all = (0..=most).flat_map(|own| [own, -own - 1]);
            return Box::new(all.filter(move |&own| own >= least));
        }
        let mut anchors = BTreeSet::from_iter(fixed.iter().map(|own| own.1 as i32).chain([0]));
        for (&other, usage) in group.iter().copied() {
            anchors.extend(
                usage.constants.iter().copied().chain(<[i32; 2]>::from(self.unknowns.range(other))),
            );
        }
        let reach = group.len() as i32;
        let near = anchors.into_iter().flat_map(|own| {
            own.saturating_sub(reach).max(least)..=own.saturating_add(reach).min(most)
        });
        let sorted = BTreeSet::from_iter(near.map(|own| (own.unsigned_abs(), own < 0, own)));
        Box::new(sorted.into_iter().map(|own| own.2))
    }

    fn search(
        &mut self,
        wanted: &[(Predicate, bool)],
        fixed: &[(Read, u32)],
    ) -> Result<bool, Exceeded> {
        let usages = self.usages(wanted.iter().map(|own| own.0));
        let mut guesses = Vec::<(usize, Candidates)>::new();
        loop {
            let (mut is_wrong, mut asked, mut work) = (false, None, TRY_WORK);
            // Callers add one predicate at a time, so a conflict is the last one's, and it chooses first.
            for &(predicate, truth) in wanted {
                match self.terms[predicate as usize].value(&self.values, &mut work) {
                    Err(Lack::Unknown(variable)) => asked = Some(variable),
                    value => is_wrong |= matches!(value, Ok(1)) != truth,
                }
            }
            match asked {
                _ if is_wrong => {}
                Some(variable) => {
                    let candidates = self.candidates(variable, &usages, fixed);
                    work += TRY_WORK * (usages.len() + candidates.size_hint().0) as u64;
                    guesses.push((variable, candidates));
                }
                None => return Ok(true),
            }
            budget::spend(work)?;
            loop {
                let Some((variable, candidates)) = guesses.last_mut() else { return Ok(false) };
                if let Some(value) = candidates.next() {
                    self.values.insert(*variable, value);
                    break;
                }
                self.values.remove(variable);
                guesses.pop();
            }
        }
    }
}

impl Chooser for Choosing<'_> {
    fn predicate(&mut self, formula: &Formula) -> Option<Predicate> {
        self.terms.push(self.term(formula, formula.root(), limits::DEPTH)?);
        Some(self.terms.len() as Predicate - 1)
    }

    fn reads(&self, predicate: Predicate) -> Vec<Read> {
        self.usages([predicate].into_iter()).into_keys().map(Read::now).collect()
    }

    fn choose(
        &mut self,
        wanted: &[(Predicate, bool)],
        fixed: &[(Read, u32)],
    ) -> Result<bool, Exceeded> {
        self.values = fixed.iter().map(|&(read, index)| (read.variable, index as i32)).collect();
        budget::share(SEARCH_SHARE, || self.search(wanted, fixed))
    }

    fn chosen(&self, read: Read) -> u32 {
        self.values.get(&read.variable).map_or(0, |&value| value as u32)
    }

    fn name(&self, variable: usize) -> String {
        self.unknowns.name(variable)
    }

    fn last(&self, variable: usize) -> u32 {
        let (least, most) = self.unknowns.range(variable);
        if least < 0 { u32::MAX } else { most as u32 }
    }

    fn condition(&self, variable: usize, index: u32) -> Option<String> {
        self.unknowns.condition(variable, index as i32)
    }

    fn index_in(&self, state: &[u64], variable: usize) -> Option<u32> {
        self.unknowns.value_in(state, variable).map(|value| value as u32)
    }
}
