//! Compiled expressions: a table of shared terms over numbered slots, with constants folded.

use crate::relation::domain::Value;
use crate::relation::word::{Bits, Operation};
use rustc_hash::FxHashMap;

/// A term's place in [`Terms`].
pub type TermId = u32;

/// A variable at one of two times: twice its number, and one more for the next state. An input has
/// only the first.
pub type Slot = u32;

/// The number of a place in the text where evaluation can fail, or of an arm of a `case`.
pub type Site = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SiteKind {
    Case,
    Arm,
    /// One side of `?:`.
    Alternative,
    Division,
    Index(Value, Value),
    /// The [`Term::Select`] that picks a shift of a word of this width.
    Shift(u8),
}

pub const fn current(variable: usize) -> Slot {
    2 * variable as Slot
}

pub const fn next(variable: usize) -> Slot {
    current(variable) + 1
}

pub const fn variable(slot: Slot) -> usize {
    slot as usize / 2
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Equal,
    Less,
    Plus,
    Minus,
    Times,
    Divide(Site),
    Modulo(Site),
    Min,
    Max,
}

impl Arithmetic {
    /// As in NuSMV, results wrap at 32 bits and division truncates. Division by zero gives its site.
    #[inline]
    pub fn apply(self, a: Value, b: Value) -> Result<Value, Site> {
        let wide = match self {
            Self::Equal => return Ok((a == b).into()),
            Self::Less => return Ok((a < b).into()),
            Self::Plus => a + b,
            Self::Minus => a - b,
            Self::Times => a * b,
            Self::Divide(site) => a.checked_div(b).ok_or(site)?,
            Self::Modulo(site) => a.checked_rem(b).ok_or(site)?,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        };
        Ok((wide as i32).into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub condition: TermId,
    pub value: TermId,
    pub site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Constant(Value),
    Read(Slot),
    /// Whether the slot has the value, or with `false` lacks it: the commonest comparisons, in one step.
    Has(Slot, Value, bool),
    Not(TermId),
    /// With `true` a disjunction, with `false` a conjunction: one operand of that value decides it.
    Junction(bool, Box<[TermId]>),
    Binary(Arithmetic, TermId, TermId),
    /// Arithmetic on words. Their values are integers, so [`Arithmetic::Equal`] and
    /// [`Arithmetic::Less`] compare them.
    Bits(Box<Bits>),
    Case(Site, Box<[Arm]>),
    /// The element that an index, counted from 0, picks.
    Select(Site, TermId, Box<[TermId]>),
    /// Whether each member of the first is one of the second.
    In(TermId, TermId),
    /// A single value is a set too.
    Union(Box<[TermId]>),
    Range(Value, Value),
    /// A large definition, whose value is remembered.
    Shared(TermId),
}

/// What a term may do, as a set of bits.
pub mod effect {
    pub const READS_CURRENT: u8 = 1;
    pub const READS_NEXT: u8 = 2;
    pub const READS_INPUT: u8 = 4;
    pub const FAILS: u8 = 8;
    /// It is about a step, and not about one state.
    pub const READS_STEP: u8 = READS_NEXT | READS_INPUT;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    pub effects: u8,
    pub depth: u32,
    /// The most operators that one evaluation visits, saturating. A [`Term::Shared`] counts as one.
    pub size: u32,
}

/// A definition with more operators than this is remembered, and not evaluated at each use.
const SHARED_SIZE: u32 = 12;

#[derive(Clone, Debug, Default)]
pub struct Terms {
    terms: Vec<Term>,
    ids: FxHashMap<Term, TermId>,
    facts: Vec<Facts>,
    shifted: FxHashMap<TermId, TermId>,
}

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    #[inline]
    fn index(&self, id: TermId) -> &Term {
        &self.terms[id as usize]
    }
}

impl Term {
    /// The same term on other operands.
    pub fn map(&self, f: &mut dyn FnMut(TermId) -> TermId) -> Self {
        let mut term = self.clone();
        let mut change = |id: &mut TermId| *id = f(*id);
        match &mut term {
            Self::Constant(_) | Self::Read(_) | Self::Has(..) | Self::Range(..) => {}
            Self::Not(a) | Self::Shared(a) => change(a),
            Self::Binary(_, a, b) | Self::In(a, b) => [a, b].into_iter().for_each(change),
            Self::Bits(bits) => bits.operands.iter_mut().flatten().for_each(change),
            Self::Junction(_, list) | Self::Union(list) => list.iter_mut().for_each(change),
            Self::Select(_, index, list) => [index].into_iter().chain(list).for_each(change),
            Self::Case(_, arms) => {
                arms.iter_mut()
                    .flat_map(|arm| [&mut arm.condition, &mut arm.value])
                    .for_each(change);
            }
        }
        term
    }

    pub fn operands(&self) -> Vec<TermId> {
        let mut operands = Vec::new();
        self.map(&mut |id| {
            operands.push(id);
            id
        });
        operands
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.terms.len()
    }

    /// A copy to evaluate. It lacks the table that adding terms needs, which is the larger part.
    pub fn frozen(&self) -> Self {
        let (terms, facts, shifted) =
            (self.terms.clone(), self.facts.clone(), self.shifted.clone());
        Self { terms, facts, shifted, ids: FxHashMap::default() }
    }

    /// What [`Terms::shift`] has made of `id`.
    pub fn shifted(&self, id: TermId) -> TermId {
        if self.has(id, effect::READS_CURRENT) { self.shifted[&id] } else { id }
    }

    #[inline]
    pub fn facts(&self, id: TermId) -> Facts {
        self.facts[id as usize]
    }

    /// Whether the term has one of `effects`.
    #[inline]
    pub fn has(&self, id: TermId, effects: u8) -> bool {
        self.facts(id).effects & effects != 0
    }

    pub fn as_constant(&self, id: TermId) -> Option<Value> {
        if let Term::Constant(value) = self[id] { Some(value) } else { None }
    }

    pub fn constant(&mut self, value: Value) -> TermId {
        self.insert(Term::Constant(value), 0)
    }

    /// A variable's value in the current state, or an input's.
    pub fn read(&mut self, variable: usize, is_input: bool) -> TermId {
        let effects = if is_input { effect::READS_INPUT } else { effect::READS_CURRENT };
        self.insert(Term::Read(current(variable)), effects)
    }

    fn insert(&mut self, term: Term, effects: u8) -> TermId {
        if let Some(&known) = self.ids.get(&term) {
            return known;
        }
        let mut facts = Facts { effects, depth: 1, size: 1 };
        for operand in term.operands().into_iter().map(|id| self.facts(id)) {
            facts.effects |= operand.effects;
            facts.depth = facts.depth.max(operand.depth + 1);
            facts.size = facts.size.saturating_add(operand.size);
        }
        if let Term::Shared(_) = term {
            facts.size = 1;
        }
        self.facts.push(facts);
        let id = self.terms.len() as TermId;
        self.terms.push(term.clone());
        self.ids.insert(term, id);
        id
    }

    /// Adds a term that is not a read, or a simpler one with its meaning.
    pub fn add(&mut self, term: Term) -> TermId {
        let constant = |id| self.as_constant(id);
        let mut fails = false;
        match term {
            Term::Not(a) => match self[a] {
                Term::Constant(value) => return self.constant(1 - value),
                Term::Not(inner) => return inner,
                Term::Read(slot) => {
                    return self.insert(Term::Has(slot, 0, true), self.facts(a).effects);
                }
                Term::Has(slot, value, sign) => {
                    return self.insert(Term::Has(slot, value, !sign), self.facts(a).effects);
                }
                _ => {}
            },
            Term::Junction(decider, ref operands) => return self.junction(decider, operands),
            Term::Binary(op, a, b) => match (op, &self[a], &self[b]) {
                (_, &Term::Constant(a), &Term::Constant(b)) => match op.apply(a, b) {
                    Ok(value) => return self.constant(value),
                    Err(_) => fails = true,
                },
                (Arithmetic::Equal, &Term::Read(slot), &Term::Constant(value))
                | (Arithmetic::Equal, &Term::Constant(value), &Term::Read(slot)) => {
                    let effects = self.facts(a).effects | self.facts(b).effects;
                    return self.insert(Term::Has(slot, value, true), effects);
                }
                (Arithmetic::Divide(_) | Arithmetic::Modulo(_), ..) => {
                    fails = constant(b).is_none_or(|divisor| divisor == 0);
                }
                _ => {}
            },
            Term::Bits(ref bits) => {
                let known = |[low, high]: [TermId; 2]| Some([constant(low)?, constant(high)?]);
                let [a, b] = bits.operands.map(known);
                if let Some(Ok(value)) = a.zip(b).map(|(a, b)| bits.apply([a, b])) {
                    return self.constant(value);
                }
                fails = matches!(bits.operation, Operation::Divide(_) | Operation::Modulo(_))
                    && b.is_none_or(|divisor| divisor == [0, 0]);
            }
            Term::Case(site, ref arms) => {
                let is_true = |arm: &Arm| constant(arm.condition) == Some(1);
                let live = arms.iter().filter(|arm| constant(arm.condition) != Some(0));
                let live: Box<[Arm]> = live.copied().collect();
                if let Some(first) = live.first().filter(|arm| is_true(arm)) {
                    return first.value;
                }
                let effects = if live.iter().any(is_true) { 0 } else { effect::FAILS };
                return self.insert(Term::Case(site, live), effects);
            }
            Term::Select(_, index, ref elements) => {
                match constant(index).and_then(|index| elements.get(usize::try_from(index).ok()?)) {
                    Some(&element) => return element,
                    None => fails = true,
                }
            }
            Term::Union(ref members) => {
                let values: Option<Vec<_>> =
                    members.iter().map(|&member| constant(member)).collect();
                let mut values = values.unwrap_or_default();
                values.sort();
                if !values.is_empty() && values.is_sorted_by(|a, b| b - a <= 1) {
                    return self.insert(Term::Range(values[0], values[values.len() - 1]), 0);
                }
            }
            Term::Shared(a) if self.facts(a).size <= SHARED_SIZE => return a,
            _ => {}
        }
        self.insert(term, if fails { effect::FAILS } else { 0 })
    }

    fn junction(&mut self, decider: bool, operands: &[TermId]) -> TermId {
        let mut kept = Vec::new();
        for &operand in operands {
            match &self[operand] {
                Term::Constant(value) if *value == decider.into() => return operand,
                Term::Constant(_) => {}
                Term::Junction(inner, nested) if *inner == decider => kept.extend(nested),
                _ => kept.push(operand),
            }
        }
        match kept[..] {
            [] => self.constant((!decider).into()),
            [only] => only,
            _ => self.insert(Term::Junction(decider, kept.into()), 0),
        }
    }

    /// `next(id)`, for a term about one state.
    pub fn shift(&mut self, id: TermId) -> TermId {
        if !self.has(id, effect::READS_CURRENT) {
            return id;
        }
        if let Some(&known) = self.shifted.get(&id) {
            return known;
        }
        let shifted = match self[id].clone() {
            Term::Read(slot) => self.insert(Term::Read(slot | 1), effect::READS_NEXT),
            Term::Has(slot, value, sign) => {
                self.insert(Term::Has(slot | 1, value, sign), effect::READS_NEXT)
            }
            term => {
                let term = term.map(&mut |operand| self.shift(operand));
                self.insert(term, self.facts(id).effects & effect::FAILS)
            }
        };
        self.shifted.insert(id, shifted);
        shifted
    }

    /// The term and all within it, each once, as far as they have one of `effects`.
    pub fn parts(&self, id: TermId, effects: u8) -> Vec<TermId> {
        let (mut parts, mut stack) = (Vec::new(), vec![id]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = stack.pop() {
            if self.has(id, effects) && seen.insert(id) {
                parts.push(id);
                stack.extend(self[id].operands());
            }
        }
        parts
    }

    /// The slots that a term reads, as far as they give it one of `effects`.
    pub fn slots(&self, id: TermId, effects: u8) -> Vec<Slot> {
        let slot = |id| match self[id] {
            Term::Read(slot) | Term::Has(slot, ..) => Some(slot),
            _ => None,
        };
        let mut slots = Vec::from_iter(self.parts(id, effects).into_iter().filter_map(slot));
        slots.sort_unstable();
        slots.dedup();
        slots
    }
}
