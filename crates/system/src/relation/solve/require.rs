//! Meeting a [`Goal::Is`]: passing a term's required value down to the slots that it reads.

use super::{Branches, Goal, Solver};
use crate::relation::domain::{FIRST_SYMBOL, Value};
use crate::relation::eval::{Outcome, is_value};
use crate::relation::term::{Arithmetic, Slot, Term, TermId, effect, variable};

/// From this many values on, it pays to look for a better slot to branch on.
const MANY_VALUES: u32 = 256;

impl Solver<'_> {
    fn delay(&mut self, goal: Goal) -> bool {
        self.delayed.push((goal, self.trail.len()));
        true
    }

    pub(super) fn require(&mut self, term: TermId, value: Value, may_branch: bool) -> bool {
        let terms = self.evaluator.terms;
        match terms[term] {
            Term::Not(inner) => return self.require(inner, 1 - value, may_branch),
            Term::Junction(decider, ref operands) if value == decider.into() => {
                return self.require_one(term, operands, value, may_branch);
            }
            Term::Junction(decider, ref operands) if value == (!decider).into() => {
                return operands.iter().rev().all(|&operand| self.push(Goal::Is(operand, value)));
            }
            _ => {}
        }
        let awaited = match Outcome::of(self.evaluator.evaluate(term)) {
            Outcome::Known(found) => return found == value,
            Outcome::Waits(slot) => slot,
            Outcome::Fails(_) => {
                self.cursor.is_in_doubt = true;
                return true;
            }
        };
        match self.propagate(term, value) {
            Some(is_possible) => is_possible,
            None if may_branch => {
                // It stays first in the queue, so that the next guess is for the same goal.
                self.cursor.delayed -= 1;
                let slot = self.slot_to_guess(awaited);
                self.branch(Branches::Values(slot), self.interval(slot))
            }
            None => self.delay(Goal::Is(term, value)),
        }
    }

    /// `awaited`; or, if that has many values left, the open slot with the fewest that any waiting
    /// goal reads. A guess there may well decide `awaited`.
    fn slot_to_guess(&self, awaited: Slot) -> Slot {
        let width = |slot: &Slot| self.interval(*slot).1 - self.interval(*slot).0;
        if width(&awaited) < MANY_VALUES || self.evaluator.is_state_open {
            return awaited;
        }
        let read = self.delayed[self.cursor.delayed as usize..].iter().flat_map(|delayed| {
            match delayed.0 {
                Goal::Is(term, _) => self.evaluator.terms.slots(term, effect::READS_STEP),
                _ => Vec::new(),
            }
        });
        read.filter(|slot| width(slot) > 0).min_by_key(width).unwrap_or(awaited)
    }

    /// Requires that one of the `operands` of `term` has the value.
    fn require_one(
        &mut self,
        term: TermId,
        operands: &[TermId],
        value: Value,
        may_branch: bool,
    ) -> bool {
        let start = self.options.len();
        for &operand in operands {
            match self.evaluator.evaluate(operand) {
                found if found == value => {
                    self.options.truncate(start);
                    return true;
                }
                found if is_value(found) => {}
                _ => self.options.push((operand, 0)),
            }
        }
        match self.options.len() - start {
            0 => false,
            1 => self.options.pop().is_some_and(|(only, _)| self.push(Goal::Is(only, value))),
            count if may_branch => {
                let left = (start as u32, (start + count - 1) as u32);
                self.branch(Branches::Operands(left.0, value), left)
            }
            _ => self.delay(Goal::Is(term, value)),
        }
    }

    /// Passes the required value of an unknown term on to a slot or an operand. `None` if that
    /// takes a guess.
    fn propagate(&mut self, term: TermId, value: Value) -> Option<bool> {
        let terms = self.evaluator.terms;
        let subgoal = match terms[term] {
            Term::Read(slot) => return Some(self.narrow_to_values(slot, value, value)),
            Term::Has(slot, wanted, sign) if value == sign.into() => {
                return Some(self.narrow_to_values(slot, wanted, wanted));
            }
            Term::Has(slot, unwanted, sign) if value == (!sign).into() => {
                let (first, last) = self.interval(slot);
                return match self.domains[variable(slot)].index(unwanted) {
                    Some(at) if at == first => {
                        Some(first < last && self.narrow(slot, (first + 1, last)))
                    }
                    Some(at) if at == last => Some(self.narrow(slot, (first, last - 1))),
                    Some(at) if first < at && at < last => None,
                    _ => Some(true),
                };
            }
            Term::Shared(inner) => Goal::Is(inner, value),
            Term::Case(..) | Term::Select(..) => Goal::Is(self.evaluator.chosen(term).ok()?, value),
            Term::In(member, set) if value == 1 => {
                let Term::Read(slot) = terms[member] else { return None };
                let start = self.options.len();
                let is_known = self.list_members(slot, set).0 == 0;
                return is_known.then(|| self.narrow_to_options(slot, start));
            }
            Term::Binary(op, a, b) => {
                let (left, right) = (self.evaluator.evaluate(a), self.evaluator.evaluate(b));
                let (open, known) = if is_value(left) { (b, left) } else { (a, right) };
                let undone = |op: Arithmetic, a, b| Some(Goal::Is(open, op.apply(a, b).ok()?));
                match (op, &terms[open]) {
                    _ if !is_value(known) => return None,
                    (Arithmetic::Equal, _) if value == 1 => Goal::Is(open, known),
                    // A sum is never a symbolic constant, and undoing it would wrap one.
                    _ if value >= FIRST_SYMBOL => return None,
                    (Arithmetic::Plus, _) => undone(Arithmetic::Minus, value, known)?,
                    (Arithmetic::Minus, _) if open == a => undone(Arithmetic::Plus, value, known)?,
                    (Arithmetic::Minus, _) => undone(Arithmetic::Minus, known, value)?,
                    (Arithmetic::Less, &Term::Read(slot)) if value == 0 || value == 1 => {
                        let (low, high) = match (open == a) == (value == 1) {
                            true => (i32::MIN.into(), known - value),
                            false => (known + value, u32::MAX.into()),
                        };
                        return Some(self.narrow_to_values(slot, low, high));
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(self.push(subgoal))
    }
}
