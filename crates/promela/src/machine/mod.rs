//! The steps from a state, as Spin's verifier takes them.
//!
//! A step starts with any process that can move. Within `atomic` it goes on with that process, or after a
//! rendezvous with the receiver, until the sequence ends or blocks. Only the state at which it stops is seen.

mod evaluate;
mod execute;

pub use evaluate::{Buffer, Evaluator};
pub use execute::{Executed, Executor, Trail};

use crate::code::{Code, Transition};
use evaluate::Readiness;
use rustc_hash::FxHashSet;
use unfold_logic::budget::{self, Exceeded};
use unfold_system::processes::{Machine, Outlook, ProcessSet, Steps};

/// After so many statements of one process's atomic sequences, their states are remembered. That ends a loop.
const UNREMEMBERED: usize = 500;

/// The most bytes for those, and for the steps from one state.
const STEP_BYTES: usize = 200 << 20;

/// The work of executing a statement, besides its expressions.
const STATEMENT_WORK: u64 = 4;

/// A state within an atomic sequence.
#[derive(Clone, Copy)]
struct Pending {
    /// Where its words start.
    start: usize,
    /// Who goes on from it.
    pid: usize,
    moving: ProcessSet,
    trail: Option<usize>,
}

pub struct Interpreter<'a> {
    pub executor: Executor<'a>,
    next: Vec<u64>,
    current: Vec<u64>,
    pending: Vec<Pending>,
    pending_words: Vec<u64>,
    seen: FxHashSet<(Box<[u64]>, usize, ProcessSet)>,
    has_fault: bool,
}

fn only(pid: usize) -> ProcessSet {
    1 << pid.min(63)
}

impl<'a> Interpreter<'a> {
    pub fn new(code: &'a Code) -> Self {
        let (next, current, pending, pending_words, seen) = Default::default();
        Self {
            executor: Executor::new(code),
            next,
            current,
            pending,
            pending_words,
            seen,
            has_fault: false,
        }
    }

    /// Takes note of a fault in what has just been tried, and tells whether there was one.
    #[inline(always)]
    fn takes_fault(&mut self) -> bool {
        let Executor { evaluator, trail, statement, .. } = &mut self.executor;
        if evaluator.fault.is_none() {
            return false;
        }
        self.has_fault = true;
        if let (Some(what), Some(trail)) = (evaluator.fault.take(), trail) {
            trail.fault.get_or_insert((trail.last, evaluator.pid, *statement, what));
        }
        true
    }

    #[inline(always)]
    fn rewind(&mut self, to: Option<usize>) {
        if let Some(trail) = &mut self.executor.trail {
            trail.last = to;
        }
    }

    /// Ends a step at the state `next`, or lets the process in hand go on from there.
    #[inline(always)]
    fn arrive(&mut self, goes_on: bool, moving: ProcessSet, steps: &mut Steps) {
        self.executor.evaluator.work += STATEMENT_WORK + self.next.len() as u64 / 4;
        let trail = self.executor.trail.as_ref().and_then(|own| own.last);
        if self.takes_fault() {
        } else if goes_on {
            self.pending.push(Pending {
                start: self.pending_words.len(),
                pid: self.executor.evaluator.pid,
                moving,
                trail,
            });
            self.pending_words.extend_from_slice(&self.next);
        } else {
            steps.push(&self.next, moving);
            self.executor.trail.iter_mut().for_each(|own| own.ends.push(trail));
        }
    }

    /// Every rendezvous of a send with a receive. It gives whether there is one.
    fn hand_over(
        &mut self,
        from: &[u64],
        at: Pending,
        send: &'a Transition,
        channel: i32,
        steps: &mut Steps,
    ) -> bool {
        let (mut has_met, mut is_composed) = (false, false);
        for receiver in (0..Code::process_count(from)).filter(|&other| other != at.pid) {
            let (location, mut rank) = (self.executor.evaluator.location(from, receiver), None);
            for own in location.transitions.iter().filter(|_| location.receives) {
                let evaluator = &mut self.executor.evaluator;
                if let crate::code::Action::Send { channel, values, .. } = &*send.action
                    && !std::mem::replace(&mut is_composed, true)
                {
                    evaluator.enter(at.pid);
                    evaluator
                        .buffer(from, channel)
                        .map(|buffer| evaluator.compose(from, buffer, values));
                    self.executor.statement = send.statement;
                    if self.takes_fault() {
                        return true;
                    }
                }
                let evaluator = &mut self.executor.evaluator;
                evaluator.work += 1;
                if rank.is_some_and(|rank| rank != own.rank)
                    || !evaluator.is_allowed(from, receiver)
                {
                    break;
                }
                self.executor.statement = own.statement;
                let Some(first) = evaluator.accepts(from, own, channel) else {
                    has_met |= self.takes_fault();
                    continue;
                };
                (has_met, is_composed, rank) = (true, false, Some(own.rank));
                self.next.clear();
                self.next.extend_from_slice(from);
                self.executor.evaluator.enter(at.pid);
                self.executor.execute(&mut self.next, send, None);
                self.executor.evaluator.enter(receiver);
                self.executor.execute(&mut self.next, own, Some(first));
                self.arrive(own.goes_on, at.moving | only(receiver), steps);
                self.rewind(at.trail);
            }
        }
        has_met
    }

    /// Executes each statement that a process can execute at `from`, and gives whether there is one. A receive
    /// in a rendezvous is none: that is the sender's choice.
    #[inline(always)]
    fn try_process(&mut self, from: &[u64], at: Pending, steps: &mut Steps) -> bool {
        // That of the statements executed so far.
        let mut rank = None;
        let transitions = &self.executor.evaluator.location(from, at.pid).transitions;
        self.rewind(at.trail);
        if !self.executor.evaluator.is_allowed(from, at.pid) {
            self.executor.statement = transitions.first().map_or(0, |own| own.statement);
            return self.takes_fault();
        }
        self.executor.evaluator.work += transitions.len() as u64;
        for own in transitions {
            if rank.is_some_and(|rank| rank != own.rank) {
                break;
            }
            self.executor.statement = own.statement;
            match self.executor.evaluator.readiness(from, &own.action, rank.is_some()) {
                _ if self.takes_fault() => {}
                Readiness::Blocked => continue,
                Readiness::Ready => {
                    self.next.clear();
                    self.next.extend_from_slice(from);
                    self.executor.execute(&mut self.next, own, None);
                    self.arrive(own.goes_on, at.moving, steps);
                    self.rewind(at.trail);
                }
                Readiness::Offers(channel) => {
                    let has_met = self.hand_over(from, at, own, channel, steps);
                    self.executor.evaluator.enter(at.pid);
                    if !has_met {
                        continue;
                    }
                }
            }
            rank = Some(own.rank);
        }
        rank.is_some()
    }

    fn spend(&mut self) -> Result<(), Exceeded> {
        budget::spend(std::mem::take(&mut self.executor.evaluator.work))
    }

    /// Takes the atomic sequences that have begun to their ends. The first processes are `known`.
    #[inline(never)]
    fn finish(&mut self, known: usize, steps: &mut Steps) -> Result<(), Exceeded> {
        let (mut current, mut count, mut bytes) = (std::mem::take(&mut self.current), 0, 0);
        let timeout = self.executor.evaluator.timeout.replace(false);
        while let Some(at) = self.pending.pop() {
            current.clear();
            current.extend(self.pending_words.drain(at.start..));
            count += 1;
            if count > UNREMEMBERED {
                self.executor.evaluator.work += 8 * STATEMENT_WORK;
                self.spend()?;
                if !self.seen.insert((current[..].into(), at.pid, at.moving)) {
                    continue;
                }
                bytes += size_of_val(&current[..]) + 64;
                let is_long =
                    self.executor.trail.as_ref().is_some_and(|own| {
                        own.executed.len() * (current.len() + 8) * 16 > STEP_BYTES
                    });
                if is_long
                    || bytes + steps.bytes() + size_of_val(&self.pending_words[..]) > STEP_BYTES
                {
                    return Err(Exceeded::Bytes);
                }
            }
            self.executor.evaluator.locate(&current, known);
            if !self.try_process(&current, at, steps) {
                std::mem::swap(&mut self.next, &mut current);
                self.arrive(false, at.moving, steps);
            }
        }
        if count > UNREMEMBERED {
            self.seen = FxHashSet::default();
        }
        (self.current, self.executor.evaluator.timeout) = (current, timeout);
        Ok(())
    }
}

impl Machine for Interpreter<'_> {
    fn expand(&mut self, state: &[u64], steps: &mut Steps) -> Result<Outlook, Exceeded> {
        let (code, count, mut outlook) =
            (self.executor.evaluator.code, Code::process_count(state), Outlook::default());
        self.executor.evaluator.locate(state, 0);
        let state =
            &state[..code.end_of(self.executor.evaluator.processes[..count].last()).0.div_ceil(64)
                as usize];
        let mut has_moved = false;
        for timeout in [false, true].into_iter().take(1 + usize::from(code.has_timeout)) {
            self.executor.evaluator.timeout = Some(timeout);
            for pid in 0..count {
                let (before, at) =
                    (steps.count(), Pending { start: 0, pid, moving: only(pid), trail: None });
                let moved = self.try_process(state, at, steps);
                has_moved |= moved;
                outlook.obliged |= if moved { only(pid) } else { 0 };
                if !self.pending.is_empty() {
                    self.finish(count, steps).inspect_err(|_| {
                        (self.pending, self.pending_words, self.seen) = Default::default();
                    })?;
                    if steps.count() == before && !self.has_fault {
                        self.rewind(None);
                        self.executor
                            .evaluator
                            .fail("This atomic sequence goes on for ever".into());
                        self.takes_fault();
                    }
                }
            }
            if has_moved {
                break;
            }
        }
        let may_wait = |pid| self.executor.evaluator.location(state, pid).marks.end;
        outlook.is_invalid_end = !has_moved && !(0..count).all(may_wait);
        outlook.fails_assertion = std::mem::take(&mut self.executor.fails_assertion);
        outlook.has_fault = std::mem::take(&mut self.has_fault);
        self.spend().map(|()| outlook)
    }

    fn coverage(&self) -> Vec<bool> {
        self.executor.coverage.clone()
    }
}
