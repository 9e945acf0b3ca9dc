//! What one statement does to a state.

use super::evaluate::{Buffer, Evaluator};
use crate::code::{Action, Address, BYTE, Code, Field, Frame, Receive, Transition};
use crate::limits;
use unfold_system::Fault;

/// A statement that has been executed, for an explanation.
pub struct Executed<'a> {
    /// The one before it in the same step.
    pub parent: Option<usize>,
    pub pid: usize,
    pub transition: &'a Transition,
    pub before: Vec<u64>,
    pub after: Vec<u64>,
    /// Of a send or a receive: the channel's number, the place in it, and the message.
    pub passed: (i32, u32, Vec<i32>),
    pub fails_assertion: bool,
}

/// The statements of all steps from one state, as a tree.
#[derive(Default)]
pub struct Trail<'a> {
    pub executed: Vec<Executed<'a>>,
    /// The latest one of the step in hand.
    pub last: Option<usize>,
    /// The last one of each step.
    pub ends: Vec<Option<usize>>,
    /// The first fault: the last statement before it, its process, its own statement and its words.
    pub fault: Option<(Option<usize>, usize, u32, String)>,
}

pub struct Executor<'a> {
    pub evaluator: Evaluator<'a>,
    /// For each statement whether it has been executed, and then whether it has truncated a value.
    pub coverage: Vec<bool>,
    pub fails_assertion: bool,
    /// The latest statement that was tried.
    pub statement: u32,
    pub trail: Option<Trail<'a>>,
    /// The channel and the place of the latest send or receive.
    passed: (i32, u32),
}

impl<'a> Executor<'a> {
    pub fn new(code: &'a Code) -> Self {
        let coverage = vec![false; 2 * code.statements.len()];
        Self {
            evaluator: Evaluator::new(code),
            coverage,
            fails_assertion: false,
            statement: 0,
            trail: None,
            passed: (0, 0),
        }
    }

    pub fn note_truncation(&mut self) {
        self.coverage[self.evaluator.code.statements.len() + self.statement as usize] = true;
    }

    #[inline(always)]
    fn store(&mut self, state: &mut [u64], address: &Address, value: i32) {
        let (slot, place) = (
            address.slot,
            self.evaluator.place(address.slot) + self.evaluator.shift(state, address),
        );
        if slot.scalar.truncate(value) != value {
            self.note_truncation();
        }
        slot.scalar.write(state, place, value);
    }

    /// Gives a frame's variables their channels and first values. A fault comes with its variable.
    fn initialise(
        &mut self,
        state: &mut [u64],
        frame: &Frame,
        first_channel: usize,
    ) -> Option<usize> {
        let evaluator = &mut self.evaluator;
        for (channel, number) in frame.channels.iter().zip(first_channel..) {
            BYTE.write(
                state,
                evaluator.place(frame.variables[channel.variable].slot),
                number as i32,
            );
            if number > limits::PROCESSES {
                evaluator.fail(format!("There are more than {} channels", limits::PROCESSES));
                return Some(channel.variable);
            }
        }
        frame.initial.iter().find_map(|(variable, value)| {
            let (slot, value) = (frame.variables[*variable].slot, evaluator.value(state, value));
            slot.scalar.write(state, evaluator.place(slot), value);
            evaluator.fault.is_some().then_some(*variable)
        })
    }

    /// Adds a process, whose first scalars are `arguments`.
    fn start(&mut self, state: &mut Vec<u64>, proctype: usize, arguments: &[i32]) -> Option<usize> {
        let (code, number, outer) = (
            self.evaluator.code,
            Code::process_count(state),
            (self.evaluator.pid, self.evaluator.base),
        );
        let (processes, frame) = (&mut self.evaluator.processes, &code.proctypes[proctype].frame);
        processes.truncate(number);
        let (start, own) =
            (code.end_of(processes.last()).0, code.process_after(processes.last(), proctype));
        processes.push(own);
        state.resize(code.end_of(Some(&own)).0.div_ceil(64) as usize, 0);
        state[0] += 1;
        code.tag.inspect(|tag| tag.write(state, start, proctype as i32));
        for (parameter, &value) in frame.variables.iter().zip(arguments) {
            parameter.slot.scalar.write(state, own.base + parameter.slot.offset, value);
        }
        self.evaluator.enter(number);
        let faulty = self.initialise(state, frame, own.first_channel);
        (self.evaluator.pid, self.evaluator.base) = outer;
        faulty
    }

    pub fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        let code = self.evaluator.code;
        let mut state = vec![0; code.globals.bits.div_ceil(64) as usize];
        let mut faulty =
            self.initialise(&mut state, &code.globals, 1).map(|at| &code.globals.variables[at]);
        for &proctype in &code.active {
            faulty = faulty.or_else(|| {
                Some(
                    &code.proctypes[proctype].frame.variables
                        [self.start(&mut state, proctype, &[])?],
                )
            });
        }
        match faulty.zip(self.evaluator.fault.take()) {
            Some((variable, what)) => Err(Fault { span: variable.span.clone(), what }),
            None => Ok(state),
        }
    }

    fn remove(&mut self, state: &mut Vec<u64>) {
        let Evaluator { code, processes, pid, .. } = &self.evaluator;
        let end = code.end_of(processes[..*pid].last()).0;
        state.truncate(end.div_ceil(64) as usize);
        state[0] -= 1;
        if let Some(partial) = state.get_mut(end as usize / 64) {
            *partial &= (1 << (end % 64)) - 1;
        }
    }

    fn copy_message(state: &mut [u64], buffer: Buffer, from: u32, to: u32) {
        for &(offset, scalar) in &buffer.of.fields {
            scalar.write(
                state,
                buffer.message(to) + offset,
                scalar.read(state, buffer.message(from) + offset),
            );
        }
    }

    /// Puts the evaluator's message in a channel.
    fn append(&mut self, state: &mut [u64], buffer: Buffer, is_sorted: bool) {
        let (length, message) = (buffer.length(state), &self.evaluator.message);
        let is_later = |&place: &u32| buffer.values(state, place).gt(message.iter().copied());
        let place = is_sorted.then(|| (0..length).find(is_later)).flatten().unwrap_or(length);
        (place..length).rev().for_each(|from| Self::copy_message(state, buffer, from, from + 1));
        for (&(offset, scalar), &value) in buffer.of.fields.iter().zip(message) {
            scalar.write(state, buffer.message(place) + offset, value);
        }
        buffer.of.length.write(state, buffer.address, length as i32 + 1);
        self.passed = (buffer.number, place);
    }

    /// In a rendezvous, the message is the evaluator's already.
    fn receive(&mut self, state: &mut [u64], receive: &Receive) {
        let Some(buffer) = self.evaluator.buffer(state, &receive.channel) else { return };
        let place = self.evaluator.matching(state, buffer, receive);
        let mut message = std::mem::take(&mut self.evaluator.message);
        if let Some(place) = place {
            message.clear();
            message.extend(buffer.values(state, place));
        }
        if !receive.is_kept || receive.fields.len() > buffer.of.fields.len() {
            self.evaluator.fits(buffer, receive.fields.len());
        }
        for (field, &value) in receive.fields.iter().zip(&message) {
            if let Field::Store(address) = field {
                self.store(state, address, value);
            }
        }
        (self.evaluator.message, self.passed) = (message, (buffer.number, place.unwrap_or(0)));
        if let Some(place) = place.filter(|_| !receive.is_kept) {
            let last = buffer.length(state) - 1;
            (place..last).for_each(|to| Self::copy_message(state, buffer, to + 1, to));
            buffer.of.fields.iter().for_each(|&(offset, scalar)| {
                scalar.write(state, buffer.message(last) + offset, 0)
            });
            buffer.of.length.write(state, buffer.address, last as i32);
        }
    }

    #[inline(never)]
    fn communicate(&mut self, state: &mut Vec<u64>, action: &Action) {
        match action {
            Action::Send { channel, values, is_sorted } => {
                let Some(buffer) = self.evaluator.buffer(state, channel) else { return };
                if self.evaluator.compose(state, buffer, values) {
                    self.note_truncation();
                }
                self.passed = (buffer.number, 0);
                if buffer.of.capacity > 0 {
                    self.append(state, buffer, *is_sorted);
                }
            }
            Action::Receive(receive) => self.receive(state, receive),
            Action::Print(_, values) => {
                values.iter().for_each(|own| _ = self.evaluator.value(state, &own.0))
            }
            Action::Run { .. } if Code::process_count(state) == limits::PROCESSES => {
                self.evaluator
                    .fail(format!("There would be more than {} processes", limits::PROCESSES));
            }
            Action::Run { proctype, arguments, result } => {
                let number = Code::process_count(state) as i32;
                let values =
                    Vec::from_iter(arguments.iter().map(|own| self.evaluator.value(state, own)));
                self.start(state, *proctype, &values);
                result.iter().for_each(|address| self.store(state, address, number));
            }
            _ => self.remove(state),
        }
    }

    /// Executes a transition that is no `d_step`, and moves its process to `target`.
    #[inline(always)]
    fn execute_simple(
        &mut self,
        state: &mut Vec<u64>,
        transition: &'a Transition,
        target: Option<u32>,
    ) {
        let before = self.trail.is_some().then(|| state.clone());
        self.statement = transition.statement;
        self.coverage[transition.statement as usize] = true;
        let Evaluator { code, processes, pid, base, .. } = &self.evaluator;
        let (own, pid, base, last) =
            (&code.proctypes[processes[*pid].proctype], *pid, *base, code.last);
        let mut fails_assertion = false;
        match &*transition.action {
            Action::Skip | Action::Else | Action::Condition(_) => {}
            Action::Assign(address, value) => {
                let value = self.evaluator.value(state, value);
                if let Some(address) = address {
                    self.store(state, address, value);
                }
            }
            Action::Assert(condition) => {
                fails_assertion =
                    self.evaluator.value(state, condition) == 0 && self.evaluator.fault.is_none();
                self.fails_assertion |= fails_assertion;
            }
            action => self.communicate(state, action),
        }
        if let Some(target) = target.filter(|_| pid < Code::process_count(state)) {
            own.counter.write(state, base + own.frame.bits, target as i32);
        }
        last.inspect(|&last| BYTE.write(state, last, pid as i32));
        if let Some((trail, before)) =
            self.trail.as_mut().zip(before).filter(|_| self.evaluator.fault.is_none())
        {
            let (parent, passed) = (
                trail.last.replace(trail.executed.len()),
                (self.passed.0, self.passed.1, self.evaluator.message.clone()),
            );
            trail.executed.push(Executed {
                parent,
                pid,
                transition,
                before,
                after: state.clone(),
                passed,
                fails_assertion,
            });
        }
    }

    /// Executes a `d_step` from its transition `inner` on.
    fn execute_d_step(
        &mut self,
        state: &mut Vec<u64>,
        whole: &'a Transition,
        mut inner: &'a Transition,
    ) {
        self.coverage[whole.statement as usize] = true;
        for _ in 0..limits::D_STEP {
            self.evaluator.work += 2;
            self.execute_simple(state, inner, (!inner.goes_on).then_some(whole.target));
            if !inner.goes_on || self.evaluator.fault.is_some() {
                return;
            }
            let waiting = self.evaluator.locations()[inner.target as usize].transitions.first();
            self.statement = waiting.map_or(whole.statement, |own| own.statement);
            let Some(next) = self.evaluator.first_ready(state, inner.target, false) else {
                self.evaluator.fail("A `d_step` cannot wait, and this cannot be executed".into());
                return;
            };
            inner = next;
            // A trail of that length would take too much room.
            self.trail.iter_mut().filter(|own| own.executed.len() > limits::EXPLAINED).for_each(
                |own| {
                    own.last = own.executed.pop().and_then(|dropped| dropped.parent);
                },
            );
        }
        self.statement = whole.statement;
        self.evaluator.fail(format!(
            "This `d_step` has not ended after {} statements",
            unfold_logic::grouped(limits::D_STEP as usize)
        ));
    }

    /// Executes a transition of the process in hand. A `d_step` starts with `first`, if that is given.
    #[inline(always)]
    pub fn execute(
        &mut self,
        state: &mut Vec<u64>,
        transition: &'a Transition,
        first: Option<&'a Transition>,
    ) {
        match *transition.action {
            Action::DStep(start) => {
                if let Some(first) =
                    first.or_else(|| self.evaluator.first_ready(state, start, false))
                {
                    self.execute_d_step(state, transition, first);
                }
            }
            _ => self.execute_simple(state, transition, Some(transition.target)),
        }
    }
}
