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

mod require;

use crate::relation::domain::{Domain, Value};
use crate::relation::eval::{Evaluator, Outcome, unknown};
use crate::relation::term::{Site, Slot, Term, TermId, Terms, current, next, variable};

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
pub enum Failure {
    At(Site),
    /// The assignment of this term gives the slot a value outside its domain.
    Outside(Slot, TermId, Value),
}

/// The first and the last index of the values that a slot may still have.
pub type Interval = (u32, u32);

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
    failure: Option<Failure>,
}

const START: Cursor =
    Cursor { top: NO_GOAL, given: 0, delayed: 0, is_in_doubt: false, failure: None };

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
    /// Goals that come after any plan's. [`Solver::start`] clears them.
    pub further: Vec<Goal>,
    cursor: Cursor,
    /// Each narrowed slot with its interval and its outcome before.
    trail: Vec<(Slot, Interval, Value)>,
    /// Each subgoal with the one below it. Entries stay until a choice is undone.
    stack: Vec<(Goal, u32)>,
    /// Each goal that is put off, with the length of the trail then.
    delayed: Vec<(Goal, usize)>,
    choices: Vec<Choice>,
    options: Vec<Interval>,
    is_started: bool,
    /// The search gives up when the evaluator's work passes this.
    pub most_work: u64,
    /// Whether lower values come first even where the current state is open.
    pub is_ascending: bool,
}

impl<'a> Solver<'a> {
    pub fn new(terms: &'a Terms, domains: &'a [Domain], sites: usize) -> Self {
        Self {
            evaluator: Evaluator::new(terms, domains.len(), sites),
            domains,
            intervals: domains.iter().flat_map(|domain| [(0, domain.last); 2]).collect(),
            plans: &[],
            goals: &[],
            further: Vec::new(),
            cursor: START,
            trail: Vec::new(),
            stack: Vec::new(),
            delayed: Vec::new(),
            choices: Vec::new(),
            options: Vec::new(),
            is_started: false,
            most_work: u64::MAX,
            is_ascending: false,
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
        self.further.clear();
        (self.plans, self.goals, self.cursor, self.is_started) = (plans, &[], START, false);
    }

    #[inline]
    pub fn interval(&self, slot: Slot) -> Interval {
        self.intervals[slot as usize]
    }

    /// The fault that comes with the box found.
    pub fn failure(&self) -> Option<Failure> {
        self.cursor.failure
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
            } else if (self.cursor.given as usize) < self.goals.len() {
                self.pursue_given()
            } else if let Some(&goal) =
                self.further.get(self.cursor.given as usize - self.goals.len())
            {
                self.cursor.given += 1;
                self.pursue(goal, false)
            } else if let Some(&(goal, since)) = self.delayed.get(self.cursor.delayed as usize) {
                self.cursor.delayed += 1;
                self.pursue(goal, since == self.trail.len())
            } else if std::mem::take(&mut self.cursor.is_in_doubt) {
                for goal in [self.goals, &self.further].concat() {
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

    /// Keeps a slot within an interval. `false` if no value is left.
    pub fn narrow(&mut self, slot: Slot, (first, last): Interval) -> bool {
        let before = self.interval(slot);
        let (first, last) = (first.max(before.0), last.min(before.1));
        if first == last {
            self.change(slot, (first, last), self.domains[variable(slot)].value(first));
        } else if first < last {
            self.change(slot, (first, last), unknown(slot));
        }
        first <= last
    }

    /// [`Solver::narrow`] to one index, whose value is known.
    #[inline(always)]
    fn fix(&mut self, slot: Slot, index: u32, value: Value) -> bool {
        let (first, last) = self.interval(slot);
        self.change(slot, (index, index), value);
        first <= index && index <= last
    }

    #[inline(always)]
    fn change(&mut self, slot: Slot, interval: Interval, outcome: Value) {
        let before = std::mem::replace(&mut self.intervals[slot as usize], interval);
        self.trail.push((slot, before, self.evaluator.set(slot, outcome)));
    }

    fn narrow_to_values(&mut self, slot: Slot, low: Value, high: Value) -> bool {
        self.domains[variable(slot)]
            .indices(low, high)
            .is_some_and(|indices| self.narrow(slot, indices))
    }

    fn undo(&mut self, [trail, stack, delayed, options]: [usize; 4]) {
        for &(slot, interval, outcome) in self.trail[trail..].iter().rev() {
            self.intervals[slot as usize] = interval;
            self.evaluator.set(slot, outcome);
        }
        self.trail.truncate(trail);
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
        // Faults are mostly at the ends of a range, so a search for them takes both ends in turn.
        let is_from_end =
            self.evaluator.is_state_open && !self.is_ascending && (last - first) % 2 == 1;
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

    fn note(&mut self, failure: Failure) -> bool {
        self.cursor.failure.get_or_insert(failure);
        true
    }

    /// Takes the plan's next goals, up to the first that needs more than evaluation. Most steps of
    /// most models end here.
    #[inline]
    fn pursue_given(&mut self) -> bool {
        let (terms, goals) = (self.evaluator.terms, self.goals);
        for &goal in &goals[self.cursor.given as usize..] {
            self.cursor.given += 1;
            let (slot, index, value) = match goal {
                Goal::Keep(kept) => {
                    let index = self.interval(current(kept as usize)).0;
                    self.evaluator.work += 1;
                    (next(kept as usize), index, self.domains[kept as usize].value(index))
                }
                Goal::Assign(slot, term) => {
                    let mut chosen = term;
                    while let Term::Case(..) = terms[chosen] {
                        match self.evaluator.chosen(chosen).map_err(Outcome::of) {
                            Ok(branch) => chosen = branch,
                            Err(Outcome::Waits(other)) => return self.retry_with(other),
                            Err(_) => return self.assign(slot, term, chosen),
                        }
                    }
                    if let Term::Union(_) | Term::Range(..) | Term::Select(..) = terms[chosen] {
                        return self.assign(slot, term, chosen);
                    }
                    let value = self.evaluator.evaluate(chosen);
                    match self.domains[variable(slot)].index(value) {
                        Some(index) => (slot, index, value),
                        None => return self.assign(slot, term, chosen),
                    }
                }
                _ => return self.pursue(goal, false),
            };
            if !self.fix(slot, index, value) {
                return false;
            }
        }
        true
    }

    /// Tries each value of `slot`, and then the plan's latest goal again.
    fn retry_with(&mut self, slot: Slot) -> bool {
        self.cursor.given -= 1;
        self.branch(Branches::Values(slot), self.interval(slot))
    }

    /// Takes one step towards a goal. `false` if it cannot be met.
    fn pursue(&mut self, goal: Goal, may_branch: bool) -> bool {
        let (term, wanted) = match goal {
            Goal::Is(term, value) => return self.require(term, value, may_branch),
            Goal::Assign(slot, term) => return self.assign(slot, term, term),
            Goal::Keep(_) => unreachable!("it stands only in a plan"),
            Goal::Settle(term) | Goal::Evaluate(term) => (term, None),
            Goal::Confirm(term, value) => (term, Some(value)),
        };
        match Outcome::of(self.evaluator.evaluate(term)) {
            Outcome::Known(value) => wanted.is_none_or(|wanted| value == wanted),
            Outcome::Waits(slot) => self.enumerate(slot, goal),
            Outcome::Fails(_) if matches!(goal, Goal::Settle(_)) => true,
            Outcome::Fails(site) => self.note(Failure::At(site)),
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

    /// `chosen` is the part of `term` that its conditions have led to.
    fn assign(&mut self, slot: Slot, term: TermId, chosen: TermId) -> bool {
        let start = self.options.len();
        let (outcome, outsider) = self.list_members(slot, chosen);
        match (Outcome::of(outcome), outsider) {
            (Outcome::Known(_), None) => self.narrow_to_options(slot, start),
            (Outcome::Known(_), Some(value)) => self.note(Failure::Outside(slot, term, value)),
            (Outcome::Waits(other), _) => self.enumerate(other, Goal::Assign(slot, term)),
            (Outcome::Fails(site), _) => self.note(Failure::At(site)),
        }
    }
}
