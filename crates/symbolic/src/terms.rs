//! Terms as diagrams: their values, and where they have none.
//!
//! It mirrors the evaluator of `unfold_system`. The connectives are Kleene's, so `FALSE & x` is false even
//! where `x` fails. Where a term fails, its value means nothing.

use crate::Result;
use crate::encoding::Encoding;
use crate::vector::Vector;
use rustc_hash::FxHashMap;
use unfold_bdd::{Handle, Heap};
use unfold_logic::budget;
use unfold_system::Relation;
use unfold_system::relation::domain::Domain;
use unfold_system::relation::term::{self, Arithmetic, Slot, Term, TermId};
use unfold_system::relation::word::{Bits, HALF, Operation};

/// The work of a term, apart from its diagrams.
const TERM_WORK: u64 = 100;

/// Integers wrap at so many bits.
const INTEGER_BITS: usize = 32;

#[derive(Clone)]
pub struct Outcome<T> {
    pub value: T,
    pub fails: Handle,
}

impl<T> Outcome<T> {
    fn of(value: T) -> Self {
        Self { value, fails: Handle::FALSE }
    }
}

/// What a set is made of, once its conditions are settled.
#[derive(Clone, Copy)]
enum Member {
    Term(TermId),
    Range(i64, i64),
}

pub struct Translator<'a> {
    pub heap: &'a Heap,
    pub encoding: &'a Encoding,
    pub relation: &'a Relation,
    known: FxHashMap<TermId, Outcome<Vector>>,
    slots: FxHashMap<Slot, Vector>,
}

/// The conjunction, from the bottom of the order up and in pairs, so that the parts stay small.
pub fn conjunction(heap: &Heap, mut parts: Vec<Handle>) -> Result<Handle> {
    parts.sort_by_cached_key(|part| heap.top(part).map(|top| heap.position(top)));
    while parts.len() > 1 {
        let pairs =
            parts.chunks(2).map(|pair| heap.and(&pair[0], pair.get(1).unwrap_or(&Handle::TRUE)));
        parts = pairs.collect::<Result<_>>()?;
    }
    Ok(parts.pop().unwrap_or(Handle::TRUE))
}

fn disjunction(heap: &Heap, parts: impl IntoIterator<Item = Handle>) -> Result<Handle> {
    Ok(!conjunction(
        heap,
        parts.into_iter().filter(|part| !part.is_false()).map(|part| !part).collect(),
    )?)
}

/// The runs of consecutive values: each with its first index, and its first and last value.
fn runs(domain: &Domain) -> Vec<(u32, i64, i64)> {
    let mut runs = vec![(0, domain.value(0), domain.value(domain.last))];
    for index in
        (1..domain.listed_count() as u32).filter(|&at| domain.value(at) > domain.value(at - 1) + 1)
    {
        let last = runs.len() - 1;
        let end = std::mem::replace(&mut runs[last].2, domain.value(index - 1));
        runs.push((index, domain.value(index), end));
    }
    runs
}

impl<'a> Translator<'a> {
    pub fn new(heap: &'a Heap, encoding: &'a Encoding, relation: &'a Relation) -> Self {
        Self { heap, encoding, relation, known: FxHashMap::default(), slots: FxHashMap::default() }
    }

    fn domain(&self, slot: Slot) -> &'a Domain {
        &self.relation.domains[term::variable(slot)]
    }

    fn read(&mut self, slot: Slot) -> Result<Vector> {
        if let Some(known) = self.slots.get(&slot) {
            return Ok(known.clone());
        }
        let (heap, index, mut value) = (self.heap, self.encoding.index(self.heap, slot)?, None);
        for (first, low, _) in runs(self.domain(slot)) {
            let own = index.plus(heap, &Vector::constant(low - i64::from(first)))?;
            value = Some(match value {
                None => own,
                Some(lower) => Vector::ite(
                    heap,
                    &index.less(heap, &Vector::constant(first.into()))?,
                    &lower,
                    &own,
                )?,
            });
        }
        Ok(self.slots.entry(slot).or_insert(value.expect("a domain has a value")).clone())
    }

    pub fn truth(&mut self, id: TermId) -> Result<Outcome<Handle>> {
        let Outcome { value, fails } = self.value(id)?;
        Ok(Outcome { value: value.bit(0).clone(), fails })
    }

    /// Where a predicate has the value true.
    pub fn holds(&mut self, id: TermId) -> Result<Handle> {
        let Outcome { value, fails } = self.truth(id)?;
        self.heap.and(&value, &!fails)
    }

    fn value(&mut self, id: TermId) -> Result<Outcome<Vector>> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        budget::spend(TERM_WORK)?;
        let heap = self.heap;
        let boolean = |Outcome { value, fails }| Outcome { value: Vector::boolean(value), fails };
        let outcome = match self.relation.terms[id] {
            Term::Constant(value) => Outcome::of(Vector::constant(value)),
            Term::Read(slot) => Outcome::of(self.read(slot)?),
            Term::Has(slot, value, sign) => {
                boolean(Outcome::of(self.has(slot, value)?.signed(sign)))
            }
            Term::Not(a) => boolean(self.truth(a).map(|own| Outcome { value: !own.value, ..own })?),
            Term::Junction(decider, ref operands) => boolean(self.junction(decider, operands)?),
            Term::Binary(op, a, b) => self.binary(op, a, b)?,
            Term::Case(..) | Term::Select(..) => {
                let ite = |c: &Handle, a: &Vector, b: &Vector| Vector::ite(heap, c, a, b);
                self.choose(id, &mut Self::value, ite, Vector::constant(0))?
            }
            Term::Bits(ref bits) => self.bits(bits)?,
            Term::In(part, whole) => boolean(self.is_subset(part, whole)?),
            Term::Shared(inner) => self.value(inner)?,
            Term::Union(_) | Term::Range(..) => unreachable!("a set has no single value"),
        };
        self.known.insert(id, outcome.clone());
        Ok(outcome)
    }

    fn has(&self, slot: Slot, value: i64) -> Result<Handle> {
        let index = self.domain(slot).index(value);
        index.map_or(Ok(Handle::FALSE), |index| self.encoding.has_index(self.heap, slot, index))
    }

    fn junction(&mut self, decider: bool, operands: &[TermId]) -> Result<Outcome<Handle>> {
        let (heap, mut deciding, mut failing) = (self.heap, Vec::new(), Vec::new());
        for &operand in operands {
            let Outcome { value, fails } = self.truth(operand)?;
            deciding.push(heap.and(&value.signed(decider), &!&fails)?);
            failing.push(fails);
        }
        let decided = disjunction(heap, deciding)?;
        let fails = heap.and(&disjunction(heap, failing)?, &!&decided)?;
        Ok(Outcome { value: decided.signed(decider), fails })
    }

    /// For two reads of one domain, which is the commonest comparison: whether their indices are equal.
    fn equal_reads(&self, slot: Slot, other: TermId) -> Option<Result<Handle>> {
        let Term::Read(other) = self.relation.terms[other] else { return None };
        let index = |slot| self.encoding.index(self.heap, slot);
        (self.domain(slot) == self.domain(other))
            .then(|| index(slot)?.equal(self.heap, &index(other)?))
    }

    fn binary(&mut self, op: Arithmetic, a: TermId, b: TermId) -> Result<Outcome<Vector>> {
        if let (Arithmetic::Equal, &Term::Read(slot)) = (op, &self.relation.terms[a])
            && let Some(equal) = self.equal_reads(slot, b)
        {
            return Ok(Outcome::of(Vector::boolean(equal?)));
        }
        let (heap, a, b) = (self.heap, self.value(a)?, self.value(b)?);
        let (mut fails, a, b) = (heap.or(&a.fails, &b.fails)?, a.value, b.value);
        let value = match op {
            Arithmetic::Equal => Vector::boolean(a.equal(heap, &b)?),
            Arithmetic::Less => Vector::boolean(a.less(heap, &b)?),
            Arithmetic::Plus => a.add(heap, &b, true, INTEGER_BITS)?,
            Arithmetic::Minus => a.add(heap, &b, false, INTEGER_BITS)?,
            Arithmetic::Times => a.times(heap, &b, INTEGER_BITS)?,
            Arithmetic::Divide(_) | Arithmetic::Modulo(_) => {
                fails = heap.or(&fails, &b.equal(heap, &Vector::constant(0))?)?;
                let (quotient, remainder) = a.divided(heap, &b)?;
                if let Arithmetic::Divide(_) = op { quotient } else { remainder }
            }
            Arithmetic::Min => Vector::ite(heap, &a.less(heap, &b)?, &a, &b)?,
            Arithmetic::Max => Vector::ite(heap, &a.less(heap, &b)?, &b, &a)?,
        };
        Ok(Outcome { value: value.wrapped(INTEGER_BITS), fails })
    }

    fn bits(&mut self, &Bits { operation, operands, from, of }: &Bits) -> Result<Outcome<Vector>> {
        let (heap, mut fails) = (self.heap, Handle::FALSE);
        let mut whole = |halves: [TermId; 2]| {
            let (low, high) = (self.value(halves[0])?, self.value(halves[1])?);
            fails = disjunction(heap, [fails.clone(), low.fails, high.fails])?;
            let low_bits = (0..HALF.into()).map(|at| low.value.bit(at));
            Ok(match high.value == Vector::constant(0) {
                true => low.value,
                false => Vector::signed(low_bits.chain(high.value.bits()).cloned().collect()),
            })
        };
        let (a, b, end) = (whole(operands[0])?, whole(operands[1])?, usize::from(from + of.width));
        let result = match operation {
            Operation::Plus => a.add(heap, &b, true, end)?,
            Operation::Minus => a.add(heap, &b, false, end)?,
            Operation::Times => a.times(heap, &b, end)?,
            Operation::Divide(_) | Operation::Modulo(_) => {
                fails = heap.or(&fails, &b.equal(heap, &Vector::constant(0))?)?;
                let (quotient, remainder) = a.divided(heap, &b)?;
                if let Operation::Divide(_) = operation { quotient } else { remainder }
            }
            Operation::And => a.zip(&b, |a, b| heap.and(a, b))?,
            Operation::Or => a.zip(&b, |a, b| heap.or(a, b))?,
            Operation::Xor => a.zip(&b, |a, b| heap.iff(a, &!b))?,
        };
        let bits = (from.into()..end).map(|at| result.bit(at).clone()).collect();
        Ok(Outcome {
            value: if of.is_signed { Vector::signed(bits) } else { Vector::unsigned(bits) },
            fails,
        })
    }

    /// The conditions of a [`Term::Case`] or a [`Term::Select`], each with its branch. The first that is true counts.
    pub fn branches(&mut self, id: TermId) -> Result<Vec<(Outcome<Handle>, TermId)>> {
        match self.relation.terms[id] {
            Term::Case(_, ref arms) => {
                arms.iter().map(|arm| Ok((self.truth(arm.condition)?, arm.value))).collect()
            }
            Term::Select(_, index, ref elements) => {
                let Outcome { value: index, fails } = self.value(index)?;
                let branch = |(&element, at)| {
                    let value = index.equal(self.heap, &Vector::constant(at))?;
                    Ok((Outcome { value, fails: fails.clone() }, element))
                };
                elements.iter().zip(0..).map(branch).collect()
            }
            _ => unreachable!("it has no branches"),
        }
    }

    /// What `branch` makes of the branch that is taken.
    fn choose<T>(
        &mut self,
        id: TermId,
        branch: &mut dyn FnMut(&mut Self, TermId) -> Result<Outcome<T>>,
        ite: impl Fn(&Handle, &T, &T) -> Result<T>,
        nothing: T,
    ) -> Result<Outcome<T>> {
        let (heap, mut rest) = (self.heap, Outcome { value: nothing, fails: Handle::TRUE });
        for (condition, term) in self.branches(id)?.into_iter().rev() {
            if !condition.value.is_false() {
                let own = branch(self, term)?;
                rest.value = ite(&condition.value, &own.value, &rest.value)?;
                rest.fails = heap.ite(&condition.value, &own.fails, &rest.fails)?;
            }
            rest.fails = heap.or(&rest.fails, &condition.fails)?;
        }
        Ok(rest)
    }

    /// Whether some member of a set passes `test`. It fails if any does.
    fn any_member(
        &mut self,
        set: TermId,
        test: &dyn Fn(&mut Self, Member) -> Result<Outcome<Handle>>,
    ) -> Result<Outcome<Handle>> {
        budget::spend(TERM_WORK)?;
        let heap = self.heap;
        match self.relation.terms[set] {
            Term::Range(low, high) => test(self, Member::Range(low, high)),
            Term::Union(ref parts) => {
                parts.iter().try_fold(Outcome::of(Handle::FALSE), |any, &part| {
                    let own = self.any_member(part, test)?;
                    Ok(Outcome {
                        value: heap.or(&any.value, &own.value)?,
                        fails: heap.or(&any.fails, &own.fails)?,
                    })
                })
            }
            Term::Case(..) | Term::Select(..) => {
                let ite = |c: &Handle, a: &Handle, b: &Handle| heap.ite(c, a, b);
                self.choose(
                    set,
                    &mut |this, branch| this.any_member(branch, test),
                    ite,
                    Handle::FALSE,
                )
            }
            _ => test(self, Member::Term(set)),
        }
    }

    fn contains(&mut self, set: TermId, value: &Vector) -> Result<Outcome<Handle>> {
        self.any_member(set, &|this, member| match member {
            Member::Range(low, high) => Ok(Outcome::of(value.is_within(this.heap, low, high)?)),
            Member::Term(id) => {
                let own = this.value(id)?;
                Ok(Outcome { value: value.equal(this.heap, &own.value)?, fails: own.fails })
            }
        })
    }

    /// Whether `any` is true, or else `member` is not in `set`.
    fn or_outside(
        &mut self,
        any: Outcome<Handle>,
        member: Outcome<Vector>,
        set: TermId,
    ) -> Result<Outcome<Handle>> {
        let inside = self.contains(set, &member.value)?;
        let fails = disjunction(self.heap, [any.fails, member.fails, inside.fails])?;
        Ok(Outcome { value: self.heap.or(&any.value, &!inside.value)?, fails })
    }

    fn is_subset(&mut self, part: TermId, whole: TermId) -> Result<Outcome<Handle>> {
        let outsider = self.any_member(part, &|this, member| {
            let none = Outcome::of(Handle::FALSE);
            match member {
                Member::Range(low, high) => (low..=high).try_fold(none, |any, value| {
                    this.or_outside(any, Outcome::of(Vector::constant(value)), whole)
                }),
                Member::Term(id) => {
                    this.value(id).and_then(|own| this.or_outside(none, own, whole))
                }
            }
        })?;
        Ok(Outcome { value: !outsider.value, ..outsider })
    }

    fn is_in_domain(&self, value: &Vector, domain: &Domain) -> Result<Handle> {
        let within =
            runs(domain).into_iter().map(|(_, low, high)| value.is_within(self.heap, low, high));
        disjunction(self.heap, within.collect::<Result<Vec<_>>>()?)
    }

    /// That the slot's value is a member of `set`. It fails too if a member is outside the slot's domain.
    pub fn assignment(&mut self, slot: Slot, set: TermId) -> Result<Outcome<Handle>> {
        let (heap, domain) = (self.heap, self.domain(slot));
        self.any_member(set, &|this, member| match member {
            Member::Range(low, high) => {
                let indices = domain.indices(low, high);
                let fits =
                    indices.is_some_and(|(first, last)| i64::from(last - first) == high - low);
                let (first, last) = indices.unwrap_or_default();
                let value =
                    this.encoding.index(heap, slot)?.is_within(heap, first.into(), last.into())?;
                Ok(Outcome { value, fails: Handle::constant(!fits) })
            }
            Member::Term(id) => {
                if let Some(value) = this.relation.terms.as_constant(id) {
                    let fails = Handle::constant(domain.index(value).is_none());
                    return Ok(Outcome { value: this.has(slot, value)?, fails });
                } else if let Some(equal) = this.equal_reads(slot, id) {
                    return Ok(Outcome::of(equal?));
                }
                let own = this.value(id)?;
                let fails = heap.or(&own.fails, &!this.is_in_domain(&own.value, domain)?)?;
                Ok(Outcome { value: this.read(slot)?.equal(heap, &own.value)?, fails })
            }
        })
    }

    fn is_single(&self, id: TermId) -> bool {
        match &self.relation.terms[id] {
            Term::Union(_) | Term::Range(..) => false,
            Term::Case(_, arms) => arms.iter().all(|arm| self.is_single(arm.value)),
            Term::Select(_, _, elements) => elements.iter().all(|&element| self.is_single(element)),
            _ => true,
        }
    }

    /// The index that an assignment gives the slot, unless it has a choice.
    pub fn assigned_index(&mut self, slot: Slot, id: TermId) -> Result<Option<Outcome<Vector>>> {
        if !self.is_single(id) {
            return Ok(None);
        }
        let (heap, domain, own) = (self.heap, self.domain(slot), self.value(id)?);
        let mut index = Vector::constant(0);
        for (first, low, high) in runs(domain) {
            let shifted = own.value.minus(heap, &Vector::constant(low - i64::from(first)))?;
            index = Vector::ite(heap, &own.value.is_within(heap, low, high)?, &shifted, &index)?;
        }
        let fails = heap.or(&own.fails, &!self.is_in_domain(&own.value, domain)?)?;
        Ok(Some(Outcome { value: index, fails }))
    }
}
