//! Evaluating terms while some variables have no value yet.
//!
//! The connectives are Kleene's: `FALSE & x` is false, whether `x` is unknown or fails. NuSMV treats
//! failures so too.

use crate::relation::domain::Value;
use crate::relation::term::{Site, Slot, Term, TermId, Terms, effect};
use crate::relation::word::Bits;

// An outcome that is no value is a number below all values. So the outcome of an operator with such
// an operand is their minimum, and "unknown" wins over "fails".
const FIRST_UNKNOWN: Value = Value::MIN;
const FIRST_FAILURE: Value = -(1 << 50);
const LEAST_VALUE: Value = -(1 << 40);

/// The outcome of a term that waits for `slot`.
pub const fn unknown(slot: Slot) -> Value {
    FIRST_UNKNOWN + slot as Value
}

const fn failure(site: Site) -> Value {
    FIRST_FAILURE + site as Value
}

#[inline]
pub const fn is_value(outcome: Value) -> bool {
    outcome >= LEAST_VALUE
}

pub enum Outcome {
    Known(Value),
    Waits(Slot),
    Fails(Site),
}

impl Outcome {
    #[inline]
    pub fn of(outcome: Value) -> Self {
        match outcome {
            LEAST_VALUE.. => Self::Known(outcome),
            FIRST_FAILURE.. => Self::Fails((outcome - FIRST_FAILURE) as Site),
            _ => Self::Waits((outcome - FIRST_UNKNOWN) as Slot),
        }
    }
}

pub struct Evaluator<'a> {
    pub terms: &'a Terms,
    /// For each slot its value, or [`unknown`].
    values: Vec<Value>,
    /// For each [`Term::Shared`], the time of its last evaluation and the outcome.
    remembered: Vec<(u64, Value)>,
    /// Counts the changes of any slot.
    time: u64,
    /// When the current state last changed.
    state_time: u64,
    /// Whether the current state is searched for too, and so may change with any slot.
    pub is_state_open: bool,
    /// For each site, whether it is an arm that has been taken.
    pub taken: Vec<bool>,
    /// Counts the operators evaluated.
    pub work: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, variables: usize, sites: usize) -> Self {
        Self {
            terms,
            values: (0..2 * variables as Slot).map(unknown).collect(),
            remembered: vec![(0, 0); terms.count()],
            time: 1,
            state_time: 1,
            is_state_open: false,
            taken: vec![false; sites],
            work: 0,
        }
    }

    /// Sets a slot that is searched for, and gives what it had.
    #[inline(always)]
    pub fn set(&mut self, slot: Slot, outcome: Value) -> Value {
        self.time += 1;
        std::mem::replace(&mut self.values[slot as usize], outcome)
    }

    /// Sets a slot of the current state.
    #[inline]
    pub fn set_current(&mut self, slot: Slot, outcome: Value) {
        self.set(slot, outcome);
        self.state_time = self.time;
    }

    #[inline(always)]
    pub fn evaluate(&mut self, id: TermId) -> Value {
        self.work += 1;
        match self.terms[id] {
            Term::Constant(value) => value,
            Term::Read(slot) => self.values[slot as usize],
            Term::Has(slot, wanted, sign) => {
                let value = self.values[slot as usize];
                if is_value(value) { ((value == wanted) == sign).into() } else { value }
            }
            _ => self.evaluate_operator(id),
        }
    }

    fn evaluate_operator(&mut self, id: TermId) -> Value {
        let terms = self.terms;
        match terms[id] {
            Term::Not(a) => {
                let value = self.evaluate(a);
                if is_value(value) { 1 - value } else { value }
            }
            Term::Junction(decider, ref operands) => {
                let mut outcome = Value::from(!decider);
                for &operand in operands {
                    let value = self.evaluate(operand);
                    if value == decider.into() {
                        return value;
                    }
                    outcome = outcome.min(value);
                }
                outcome
            }
            Term::Binary(op, a, b) => {
                let (a, b) = (self.evaluate(a), self.evaluate(b));
                if is_value(a.min(b)) { op.apply(a, b).unwrap_or_else(failure) } else { a.min(b) }
            }
            Term::Case(..) | Term::Select(..) => match self.chosen(id) {
                Ok(branch) => self.evaluate(branch),
                Err(outcome) => outcome,
            },
            Term::Bits(ref bits) => self.evaluate_bits(bits),
            Term::In(a, b) => self.is_subset(a, b),
            Term::Shared(inner) => {
                let since = if self.is_state_open || terms.has(id, effect::READS_STEP) {
                    self.time
                } else {
                    self.state_time
                };
                if self.remembered[id as usize].0 < since {
                    self.remembered[id as usize] = (self.time, self.evaluate(inner));
                }
                self.remembered[id as usize].1
            }
            _ => unreachable!("a set has no single value"),
        }
    }

    /// Apart, so that its wide numbers cost the other operators no registers.
    #[inline(never)]
    fn evaluate_bits(&mut self, bits: &Bits) -> Value {
        let (mut values, mut least) = ([[0; 2]; 2], 0);
        for (value, &term) in values.as_flattened_mut().iter_mut().zip(bits.operands.as_flattened())
        {
            *value = self.evaluate(term);
            least = least.min(*value);
        }
        if is_value(least) { bits.apply(values).unwrap_or_else(failure) } else { least }
    }

    /// The branch that a [`Term::Case`] or a [`Term::Select`] takes, or else its outcome.
    #[inline(always)]
    pub fn chosen(&mut self, id: TermId) -> Result<TermId, Value> {
        let terms = self.terms;
        match terms[id] {
            Term::Case(site, ref arms) => {
                for arm in arms {
                    match self.evaluate(arm.condition) {
                        0 => {}
                        1 => {
                            self.taken[arm.site as usize] = true;
                            return Ok(arm.value);
                        }
                        outcome => return Err(outcome),
                    }
                }
                Err(failure(site))
            }
            Term::Select(site, index, ref elements) => {
                let index = self.evaluate(index);
                let element = usize::try_from(index).ok().and_then(|index| elements.get(index));
                element.copied().ok_or(index.min(failure(site)))
            }
            _ => unreachable!("it has no branches"),
        }
    }

    /// Calls `visit` with the least and the greatest of each run of a set's members. Gives 0, or
    /// else the outcome of a part that has no value.
    pub fn members(&mut self, id: TermId, visit: &mut impl FnMut(Value, Value)) -> Value {
        let terms = self.terms;
        match terms[id] {
            Term::Range(low, high) => visit(low, high),
            Term::Union(ref parts) => {
                return parts
                    .iter()
                    .fold(0, |outcome, &part| outcome.min(self.members(part, visit)));
            }
            Term::Case(..) | Term::Select(..) => {
                return self
                    .chosen(id)
                    .map_or_else(|outcome| outcome, |branch| self.members(branch, visit));
            }
            _ => match self.evaluate(id) {
                value if is_value(value) => visit(value, value),
                outcome => return outcome,
            },
        }
        0
    }

    fn is_subset(&mut self, part: TermId, whole: TermId) -> Value {
        // Most parts are one value, which needs no list.
        let (mut first, mut more) = (None, Vec::new());
        let outcome = self.members(part, &mut |low, high| more.extend(first.replace((low, high))));
        if outcome != 0 {
            return outcome;
        }
        for (mut low, high) in first.into_iter().chain(more) {
            while low <= high {
                let mut reach = low - 1;
                let outcome = self.members(whole, &mut |from, to| {
                    reach = if from <= low { reach.max(to) } else { reach };
                });
                if outcome != 0 || reach < low {
                    return outcome;
                }
                low = reach + 1;
            }
        }
        1
    }
}
