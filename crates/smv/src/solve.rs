//! Finding all values of the open slots that meet a list of goals.
//!
//! It is a backtracking search with propagation, as in constraint programming. Each slot has an
//! interval of indices in its domain. A goal narrows intervals where it can, and otherwise is put
//! off until no goal can narrow any. Only then does the search branch: on the operands of
//! a disjunction, or on the values of a slot that a goal waits for.
//!
//! Invariant: within the current intervals, the solutions are the values that meet the goals still
//! to do. So when none is left, every combination within the intervals is a solution. Such a
//! *box* is what the search yields, and a free variable costs no branching.

use crate::domain::{Domain, FIRST_SYMBOL, Value};
use crate::eval::{Evaluator, Outcome, is_value, unknown};
use crate::term::{Arithmetic, Site, Slot, Term, TermId, Terms, current, effect, next, variable};

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// The term has this value.
    Is(TermId, Value),
    /// The slot's value is a member of the term. One outside its domain is a fault.
    Assign(Slot, TermId),
    /// The variable's next value is its current one.
    Keep(u32),
    /// The term has an outcome, whichever it is.
    Settle(TermId),
    /// The same, and it is a fault if the term fails.
    Evaluate(TermId),
    /// [`Goal::Is`], by evaluation alone.
    Confirm(TermId, Value),
}

/// Lists of goals, of which a solution meets one: in a step, a list for each process.
pub type Plans = [Vec<Goal>];

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    At(Site),
    /// The assignment of this term gives the slot a value outside its domain.
    Outside(Slot, TermId, Value),
}

/// The first and the last index of the values that a slot may still have.
pub type Interval = (u32, u32);

/// From this many values on, it pays to look for a better slot to branch on.
const MANY_VALUES: u32 = 256;

const NO_GOAL: u32 = u32::MAX;

/// Where the search stands, apart from the intervals.
#[derive(Clone, Copy)]
struct Cursor {
    /// The top of the stack of subgoals.
    top: u32,
    /// How many of the given goals, and of those put off, have been taken.
    given: u32,
    delayed: u32,
    /// A part of a constraint has failed. Whether the whole does is confirmed at the end.
    is_in_doubt: bool,
    /// It counts only if the other goals can be met.
    fault: Option<Fault>,
}

const START: Cursor =
    Cursor { top: NO_GOAL, given: 0, delayed: 0, is_in_doubt: false, fault: None };

#[derive(Clone, Copy)]
enum Branches {
    /// Each of the plans.
    Plans,
    /// Each index of the slot.
    Values(Slot),
    /// Each of the intervals listed in `Solver::options`.
    Intervals(Slot),
    /// The first of the operands listed from there on that has this value.
    Operands(u32, Value),
}

#[derive(Clone, Copy)]
struct Choice {
    branches: Branches,
    /// The branches left.
    left: Interval,
    cursor: Cursor,
    /// The lengths of the trail, the stack, the goals put off and the options.
    lengths: [usize; 4],
}

pub struct Solver<'a> {
    pub evaluator: Evaluator<'a>,
    domains: &'a [Domain],
    intervals: Vec<Interval>,
    plans: &'a Plans,
    /// The plan that is being followed.
    goals: &'a [Goal],
    cursor: Cursor,
    /// Each narrowed slot with its interval before.
    trail: Vec<(Slot, Interval)>,
    /// Each subgoal with the one below it. Entries stay until a choice is undone.
    stack: Vec<(Goal, u32)>,
    /// Each goal that is put off, with the length of the trail then.
    delayed: Vec<(Goal, usize)>,
    choices: Vec<Choice>,
    options: Vec<Interval>,
    is_started: bool,
    /// The search gives up when the evaluator's work passes this.
    pub most_work: u64,
    /// Whether the current state is searched for too, and with each domain's extremes first.
    pub is_probing: bool,
}

impl<'a> Solver<'a> {
    pub fn new(terms: &'a Terms, domains: &'a [Domain], sites: usize, most_work: u64) -> Self {
        Self {
            evaluator: Evaluator::new(terms, domains.len(), sites),
            domains,
            intervals: domains.iter().flat_map(|domain| [(0, domain.last); 2]).collect(),
            plans: &[],
            goals: &[],
            cursor: START,
            trail: Vec::new(),
            stack: Vec::new(),
            delayed: Vec::new(),
            choices: Vec::new(),
            options: Vec::new(),
            is_started: false,
            most_work,
            is_probing: false,
        }
    }

    #[inline]
    pub fn set_current(&mut self, variable: usize, index: u32) {
        self.intervals[current(variable) as usize] = (index, index);
        self.evaluator.set_current(current(variable), self.domains[variable].value(index));
    }

    /// Starts a new search.
    pub fn start(&mut self, plans: &'a Plans) {
        self.undo([0; 4]);
        self.choices.clear();
        (self.plans, self.goals, self.cursor, self.is_started) = (plans, &[], START, false);
    }

    #[inline]
    pub fn interval(&self, slot: Slot) -> Interval {
        self.intervals[slot as usize]
    }

    /// The fault that comes with the box found.
    pub fn fault(&self) -> Option<Fault> {
        self.cursor.fault
    }

    pub fn has_given_up(&self) -> bool {
        self.evaluator.work > self.most_work
    }

    /// Goes on to the next box. Boxes may overlap. `false` if there is none, or it has given up.
    pub fn advance(&mut self) -> bool {
        let mut is_alive = !std::mem::replace(&mut self.is_started, true);
        if is_alive && let Some(last) = self.plans.len().checked_sub(1) {
            self.branch(Branches::Plans, (0, last as u32));
        }
        while !self.has_given_up() {
            self.evaluator.work += 1;
            is_alive = if !is_alive {
                let Some(choice) = self.choices.pop() else { break };
                self.take_branch(choice)
            } else if let Some(&(goal, below)) = self.stack.get(self.cursor.top as usize) {
                self.cursor.top = below;
                self.pursue(goal, false)
            } else if let Some(&goal) = self.goals.get(self.cursor.given as usize) {
                self.cursor.given += 1;
                self.pursue(goal, false)
            } else if let Some(&(goal, since)) = self.delayed.get(self.cursor.delayed as usize) {
                self.cursor.delayed += 1;
                self.pursue(goal, since == self.trail.len())
            } else if std::mem::take(&mut self.cursor.is_in_doubt) {
                for &goal in self.goals {
                    if let Goal::Is(term, value) = goal {
                        self.push(Goal::Confirm(term, value));
                    }
                }
                true
            } else {
                return true;
            };
        }
        false
    }

    /// Adds a goal that is pursued before all others.
    pub fn push(&mut self, goal: Goal) -> bool {
        self.stack.push((goal, self.cursor.top));
        self.cursor.top = self.stack.len() as u32 - 1;
        true
    }

    #[inline(always)]
    fn set_interval(&mut self, slot: Slot, (first, last): Interval) {
        self.intervals[slot as usize] = (first, last);
        let outcome =
            if first == last { self.domains[variable(slot)].value(first) } else { unknown(slot) };
        match self.is_probing {
            true => self.evaluator.set_current(slot, outcome),
            false => self.evaluator.set(slot, outcome),
        }
    }

    /// Keeps a slot within an interval. `false` if no value is left.
    #[inline(always)]
    pub fn narrow(&mut self, slot: Slot, (first, last): Interval) -> bool {
        let before = self.interval(slot);
        let after = (first.max(before.0), last.min(before.1));
        if after.0 <= after.1 {
            self.trail.push((slot, before));
            self.set_interval(slot, after);
        }
        after.0 <= after.1
    }

    fn narrow_to_values(&mut self, slot: Slot, low: Value, high: Value) -> bool {
        self.domains[variable(slot)].indices(low, high).is_some_and(|it| self.narrow(slot, it))
    }

    fn undo(&mut self, [trail, stack, delayed, options]: [usize; 4]) {
        while self.trail.len() > trail
            && let Some((slot, interval)) = self.trail.pop()
        {
            self.set_interval(slot, interval);
        }
        self.stack.truncate(stack);
        self.delayed.truncate(delayed);
        self.options.truncate(options);
    }

    fn branch(&mut self, branches: Branches, left: Interval) -> bool {
        let lengths = [self.trail.len(), self.stack.len(), self.delayed.len(), self.options.len()];
        self.take_branch(Choice { branches, left, cursor: self.cursor, lengths })
    }

    fn take_branch(&mut self, choice: Choice) -> bool {
        self.undo(choice.lengths);
        self.cursor = choice.cursor;
        let (first, last) = choice.left;
        let is_from_end = self.is_probing && (last - first) % 2 == 1;
        if first < last {
            let left = if is_from_end { (first, last - 1) } else { (first + 1, last) };
            self.choices.push(Choice { left, ..choice });
        }
        let taken = if is_from_end { last } else { first };
        match choice.branches {
            Branches::Plans => {
                self.goals = &self.plans[taken as usize];
                true
            }
            Branches::Values(slot) => self.narrow(slot, (taken, taken)),
            Branches::Intervals(slot) => self.narrow(slot, self.options[taken as usize]),
            Branches::Operands(start, value) => {
                for earlier in start..taken {
                    self.push(Goal::Is(self.options[earlier as usize].0, 1 - value));
                }
                self.push(Goal::Is(self.options[taken as usize].0, value))
            }
        }
    }

    /// Tries each value of `slot`, and then `goal` again.
    fn enumerate(&mut self, slot: Slot, goal: Goal) -> bool {
        self.push(goal);
        self.branch(Branches::Values(slot), self.interval(slot))
    }

    fn note(&mut self, fault: Fault) -> bool {
        self.cursor.fault.get_or_insert(fault);
        true
    }

    /// Takes one step towards a goal. `false` if it cannot be met.
    #[inline(always)]
    fn pursue(&mut self, goal: Goal, may_branch: bool) -> bool {
        let (term, wanted) = match goal {
            Goal::Is(term, value) => return self.require(term, value, may_branch),
            Goal::Assign(slot, term) => return self.assign(slot, term),
            Goal::Keep(kept) => {
                return self.narrow(next(kept as usize), self.interval(current(kept as usize)));
            }
            Goal::Settle(term) | Goal::Evaluate(term) => (term, None),
            Goal::Confirm(term, value) => (term, Some(value)),
        };
        match Outcome::of(self.evaluator.evaluate(term)) {
            Outcome::Known(value) => wanted.is_none_or(|wanted| value == wanted),
            Outcome::Waits(slot) => self.enumerate(slot, goal),
            Outcome::Fails(_) if matches!(goal, Goal::Settle(_)) => true,
            Outcome::Fails(site) => self.note(Fault::At(site)),
        }
    }

    /// Adds to the options the indices of the members of `set` in the domain of `slot`. Gives the
    /// outcome of the set, and a member outside the domain.
    #[inline]
    fn list_members(&mut self, slot: Slot, set: TermId) -> (Value, Option<Value>) {
        let (domain, options, mut outsider) =
            (&self.domains[variable(slot)], &mut self.options, None);
        let outcome = self.evaluator.members(set, &mut |low, high| {
            let indices = domain.indices(low, high);
            if indices.is_none_or(|(first, last)| Value::from(last - first) != high - low) {
                outsider = domain.outsider(low, high);
            }
            options.extend(indices);
        });
        (outcome, outsider)
    }

    /// Keeps a slot within the intervals listed from `start` on.
    #[inline]
    fn narrow_to_options(&mut self, slot: Slot, start: usize) -> bool {
        if self.options.len() > start + 1 {
            self.options[start..].sort_unstable();
            let mut merged = start;
            for at in start + 1..self.options.len() {
                let (first, last) = self.options[at];
                if first.saturating_sub(1) > self.options[merged].1 {
                    merged += 1;
                    self.options[merged] = (first, last);
                }
                self.options[merged].1 = self.options[merged].1.max(last);
            }
            self.options.truncate(merged + 1);
        }
        match self.options.len() - start {
            0 => false,
            1 => self.options.pop().is_some_and(|only| self.narrow(slot, only)),
            count => {
                self.branch(Branches::Intervals(slot), (start as u32, (start + count - 1) as u32))
            }
        }
    }

    /// Most assignments come down to one value, which needs no list.
    #[inline(always)]
    fn assign(&mut self, slot: Slot, term: TermId) -> bool {
        let (terms, mut chosen) = (self.evaluator.terms, term);
        while let Term::Case(..) = terms[chosen]
            && let Ok(branch) = self.evaluator.chosen(chosen)
        {
            chosen = branch;
        }
        if !matches!(
            terms[chosen],
            Term::Union(_) | Term::Range(..) | Term::Case(..) | Term::Select(..)
        ) && let Outcome::Known(value) = Outcome::of(self.evaluator.evaluate(chosen))
            && let Some(only) = self.domains[variable(slot)].indices(value, value)
        {
            return self.narrow(slot, only);
        }
        self.assign_members(slot, term, chosen)
    }

    /// `chosen` is the part of `term` that its conditions have led to.
    fn assign_members(&mut self, slot: Slot, term: TermId, chosen: TermId) -> bool {
        let start = self.options.len();
        let (outcome, outsider) = self.list_members(slot, chosen);
        match (Outcome::of(outcome), outsider) {
            (Outcome::Known(_), None) => self.narrow_to_options(slot, start),
            (Outcome::Known(_), Some(value)) => self.note(Fault::Outside(slot, term, value)),
            (Outcome::Waits(other), _) => self.enumerate(other, Goal::Assign(slot, term)),
            (Outcome::Fails(site), _) => self.note(Fault::At(site)),
        }
    }

    fn delay(&mut self, goal: Goal) -> bool {
        self.delayed.push((goal, self.trail.len()));
        true
    }

    fn require(&mut self, term: TermId, value: Value, may_branch: bool) -> bool {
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
        if width(&awaited) < MANY_VALUES || self.is_probing {
            return awaited;
        }
        let read = self.delayed[self.cursor.delayed as usize..].iter().flat_map(|it| match it.0 {
            Goal::Is(term, _) => self.evaluator.terms.slots(term, effect::READS_STEP),
            _ => Vec::new(),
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
            Term::Has(slot, wanted) if value == 1 => {
                return Some(self.narrow_to_values(slot, wanted, wanted));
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
                            false => (known + value, i32::MAX.into()),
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
