//! Expressions, and whether a statement can be executed. Nothing here changes a state.

use crate::code::{
    Action, Address, ChannelType, Code, Expr, Field, Location, Process, Receive, Remote, Slot,
};
use unfold_logic::{counted, shown};

/// How deeply `enabled` may ask about processes that ask `enabled`.
const ENABLED_DEPTH: u32 = 4;

/// A channel of some state.
#[derive(Clone, Copy)]
pub struct Buffer<'a> {
    pub number: i32,
    pub address: u32,
    pub of: &'a ChannelType,
}

impl Buffer<'_> {
    #[inline]
    pub fn length(self, state: &[u64]) -> u32 {
        if self.of.capacity == 0 { 0 } else { self.of.length.read(state, self.address) as u32 }
    }

    /// Where the message with this place starts.
    #[inline]
    pub fn message(self, place: u32) -> u32 {
        self.address + u32::from(self.of.length.bits) + place * self.of.message_bits
    }

    pub fn values(self, state: &[u64], place: u32) -> impl Iterator<Item = i32> {
        self.of
            .fields
            .iter()
            .map(move |&(offset, scalar)| scalar.read(state, self.message(place) + offset))
    }
}

/// Whether a statement can be executed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    Blocked,
    Ready,
    /// It sends on the rendezvous channel with this number, and so needs a receiver.
    Offers(i32),
}

/// What one process sees. A fault gives some value that keeps within the state, and is noted.
pub struct Evaluator<'a> {
    pub code: &'a Code,
    /// Those of the state in hand, and maybe more.
    pub processes: Vec<Process>,
    pub pid: usize,
    pub base: u32,
    /// `None` in a claim, where it is found out when it is asked for.
    pub timeout: Option<bool>,
    /// The message of the latest send.
    pub message: Vec<i32>,
    pub fault: Option<String>,
    pub work: u64,
    depth: u32,
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self {
            code,
            processes: Vec::new(),
            pid: 0,
            base: 0,
            timeout: None,
            message: Vec::new(),
            fault: None,
            work: 0,
            depth: 0,
        }
    }

    /// Finds the processes of `state`, of which the first so many are `known`.
    #[inline]
    pub fn locate(&mut self, state: &[u64], known: usize) {
        if self.code.tag.is_some() {
            self.processes.truncate(known);
        }
        for number in self.processes.len()..Code::process_count(state) {
            self.processes.push(self.code.process(state, number, self.processes.last()));
        }
    }

    #[inline]
    pub fn enter(&mut self, pid: usize) {
        (self.pid, self.base) = (pid, self.processes[pid].base);
    }

    #[inline]
    pub fn location(&self, state: &[u64], pid: usize) -> &'a Location {
        self.code.location(state, self.processes[pid])
    }

    #[cold]
    pub fn fail(&mut self, what: String) -> i32 {
        self.fault.get_or_insert(what);
        0
    }

    #[inline(always)]
    pub fn place(&self, slot: Slot) -> u32 {
        slot.offset + if slot.is_local { self.base } else { 0 }
    }

    /// How far its indices move an address on.
    #[inline]
    pub fn shift(&mut self, state: &[u64], address: &Address) -> u32 {
        let mut shift = 0;
        for index in &address.indices {
            match self.value(state, &index.value) {
                value if (value as u32) < index.length => shift += value as u32 * index.stride,
                value => drop(self.fail(format!(
                    "The index {value} is outside {}, which has {}",
                    shown(&index.array),
                    counted(index.length as usize, "element")
                ))),
            }
        }
        shift
    }

    #[inline(always)]
    pub fn value(&mut self, state: &[u64], expr: &Expr) -> i32 {
        match *expr {
            Expr::Constant(value) => value,
            Expr::Slot(slot) => slot.scalar.read(state, self.place(slot)),
            _ => self.compound(state, expr),
        }
    }

    fn compound(&mut self, state: &[u64], expr: &Expr) -> i32 {
        self.work += 1;
        let (operator, a, b) = match expr {
            Expr::SlotWith(slot, operator, b) => {
                (operator, slot.scalar.read(state, self.place(*slot)), *b)
            }
            Expr::Binary(operator, both) => {
                (operator, self.value(state, &both[0]), self.value(state, &both[1]))
            }
            Expr::Element(address) => {
                let place = self.place(address.slot) + self.shift(state, address);
                return address.slot.scalar.read(state, place);
            }
            Expr::All(all) => return all.iter().all(|own| self.value(state, own) != 0).into(),
            Expr::Any(all) => return all.iter().any(|own| self.value(state, own) != 0).into(),
            Expr::Pid => return self.pid as i32,
            _ => return self.rare(state, expr),
        };
        operator.apply(a, b).unwrap_or_else(|| self.fail("There is a division by zero".into()))
    }

    #[inline(never)]
    fn rare(&mut self, state: &[u64], expr: &Expr) -> i32 {
        let count = Code::process_count(state);
        match expr {
            Expr::Conditional(all) => {
                let is_true = self.value(state, &all[0]) != 0;
                self.value(state, &all[if is_true { 1 } else { 2 }])
            }
            Expr::ProcessCount => count as i32 + self.code.watchers,
            Expr::Timeout => self.timeout.unwrap_or_else(|| self.is_stuck(state, false)).into(),
            Expr::Length(channel) => {
                self.buffer(state, channel).map_or(0, |own| own.length(state) as i32)
            }
            Expr::IsFull(channel) => self
                .buffer(state, channel)
                .is_some_and(|own| own.length(state) == own.of.capacity.max(1))
                .into(),
            Expr::Poll(poll) => (self.readiness_to_receive(state, poll) == Readiness::Ready).into(),
            Expr::Enabled(number) => match self.value(state, number) as usize {
                _ if self.depth == ENABLED_DEPTH => self.fail("`enabled` depends on itself".into()),
                pid => {
                    (pid < count && self.can_move(state, pid, self.timeout.unwrap_or(false))).into()
                }
            },
            Expr::At(remote, node) => self
                .remote(state, remote)
                .is_some_and(|own| self.code.location(state, own).node == *node)
                .into(),
            Expr::Remote(both) => {
                let (process, shift, slot) =
                    (self.remote(state, &both.0), self.shift(state, &both.1), both.1.slot);
                process.map_or(0, |own| slot.scalar.read(state, own.base + slot.offset + shift))
            }
            Expr::NoProgress => {
                let is_passing = (0..count).any(|pid| self.location(state, pid).marks.progress);
                (!(is_passing || self.is_stuck(state, false) && self.is_stuck(state, true))).into()
            }
            Expr::Accepting => (0..count).any(|pid| self.location(state, pid).marks.accept).into(),
            _ => self.value(state, expr),
        }
    }

    fn remote(&mut self, state: &[u64], remote: &Remote) -> Option<Process> {
        let number = remote.number.as_ref().map(|own| self.value(state, own) as usize);
        let (all, is_meant) = (&self.processes[..Code::process_count(state)], |own: &&Process| {
            own.proctype == remote.proctype
        });
        number
            .map_or_else(|| all.iter().find(is_meant), |number| all.get(number).filter(is_meant))
            .copied()
    }

    /// The channel with a number, and the process that has declared it.
    #[inline]
    pub fn channel(
        &self,
        state: &[u64],
        number: i32,
    ) -> Option<(Option<usize>, &'a crate::code::Channel)> {
        let (code, number) = (self.code, number as usize);
        if let Some(global) = code.globals.channels.get(number.checked_sub(1)?) {
            return Some((None, global));
        }
        let pid = self.processes[..Code::process_count(state)]
            .iter()
            .rposition(|own| own.first_channel <= number)?;
        let Process { proctype, first_channel, .. } = self.processes[pid];
        Some((Some(pid), code.proctypes[proctype].frame.channels.get(number - first_channel)?))
    }

    #[inline]
    pub fn buffer(&mut self, state: &[u64], channel: &Expr) -> Option<Buffer<'a>> {
        let number = self.value(state, channel);
        let Some((owner, own)) = self.channel(state, number) else {
            let what = if number == 0 {
                "This `chan` has not been given a channel"
            } else {
                "This channel has gone with the process that declared it"
            };
            self.fail(what.into());
            return None;
        };
        Some(Buffer {
            number,
            address: own.offset + owner.map_or(0, |pid| self.processes[pid].base),
            of: &own.of,
        })
    }

    /// Whether a statement with so many fields fits the channel. If not, that is a fault.
    #[inline]
    pub fn fits(&mut self, buffer: Buffer, given: usize) -> bool {
        if given != buffer.of.fields.len() {
            self.fail(format!(
                "The channel's messages have {}, and this has {given}",
                counted(buffer.of.fields.len(), "field")
            ));
        }
        given == buffer.of.fields.len()
    }

    #[inline]
    fn matches(
        &mut self,
        state: &[u64],
        fields: &[Field],
        values: impl Iterator<Item = i32>,
    ) -> bool {
        fields.iter().zip(values).all(|(field, value)| match field {
            Field::Match(wanted) => self.value(state, wanted) == value,
            _ => true,
        })
    }

    /// The place of the message that a receive takes.
    #[inline]
    pub fn matching(&mut self, state: &[u64], buffer: Buffer, receive: &Receive) -> Option<u32> {
        let length = buffer.length(state);
        (0..if receive.is_random { length } else { length.min(1) })
            .find(|&place| self.matches(state, &receive.fields, buffer.values(state, place)))
    }

    #[inline]
    fn readiness_to_receive(&mut self, state: &[u64], receive: &Receive) -> Readiness {
        let Some(buffer) = self.buffer(state, &receive.channel) else { return Readiness::Blocked };
        if receive.is_kept && buffer.of.capacity == 0 {
            self.fail("A rendezvous channel holds no message to look at".into());
        }
        if self.matching(state, buffer, receive).is_some() {
            Readiness::Ready
        } else {
            Readiness::Blocked
        }
    }

    /// Evaluates the values of a send, as the channel's fields keep them.
    #[inline]
    pub fn compose(&mut self, state: &[u64], buffer: Buffer, values: &[Expr]) -> bool {
        let (mut message, mut is_truncated) = (std::mem::take(&mut self.message), false);
        message.clear();
        for (own, (_, scalar)) in values.iter().zip(&buffer.of.fields) {
            let value = self.value(state, own);
            is_truncated |= scalar.truncate(value) != value;
            message.push(scalar.truncate(value));
        }
        self.message = message;
        self.fits(buffer, values.len());
        is_truncated
    }

    /// `has_moved` tells whether an earlier transition of its location can be taken.
    #[inline(always)]
    pub fn readiness(&mut self, state: &[u64], action: &Action, has_moved: bool) -> Readiness {
        let is_ready = match action {
            Action::Condition(condition) => self.value(state, condition) != 0,
            Action::Else => !has_moved,
            Action::Receive(receive) => return self.readiness_to_receive(state, receive),
            Action::Send { channel, .. } => match self.buffer(state, channel) {
                Some(buffer) if buffer.of.capacity == 0 => return Readiness::Offers(buffer.number),
                buffer => buffer.is_some_and(|own| own.length(state) < own.of.capacity),
            },
            Action::DStep(first) => self.first_ready(state, *first, has_moved).is_some(),
            Action::Remove => self.pid + 1 == Code::process_count(state),
            _ => true,
        };
        if is_ready { Readiness::Ready } else { Readiness::Blocked }
    }

    pub fn locations(&self) -> &'a [Location] {
        &self.code.proctypes[self.processes[self.pid].proctype].locations
    }

    /// The transition that a `d_step` takes at one of its locations.
    pub fn first_ready(
        &mut self,
        state: &[u64],
        location: u32,
        has_moved: bool,
    ) -> Option<&'a crate::code::Transition> {
        self.locations()[location as usize].transitions.iter().find(|own| {
            match self.readiness(state, &own.action, has_moved) {
                Readiness::Offers(_) => {
                    self.fail("A `d_step` cannot send on a rendezvous channel".into()) != 0
                }
                readiness => readiness == Readiness::Ready,
            }
        })
    }

    /// The transition by which `own` takes the message that is offered on a channel: itself, or the first
    /// of its `d_step`.
    pub fn accepts<'t>(
        &mut self,
        state: &[u64],
        own: &'t crate::code::Transition,
        channel: i32,
    ) -> Option<&'t crate::code::Transition>
    where
        'a: 't,
    {
        match &*own.action {
            Action::Receive(receive) if self.value(state, &receive.channel) == channel => {
                let message = std::mem::take(&mut self.message);
                let matches = self.matches(state, &receive.fields, message.iter().copied());
                self.message = message;
                matches.then_some(own)
            }
            Action::DStep(first) => self.locations()[*first as usize]
                .transitions
                .iter()
                .find_map(|inner| self.accepts(state, inner, channel)),
            _ => None,
        }
    }

    /// Enters a process, and tells whether its `provided` lets it move.
    #[inline]
    pub fn is_allowed(&mut self, state: &[u64], pid: usize) -> bool {
        self.enter(pid);
        let provided = &self.code.proctypes[self.processes[pid].proctype].provided;
        provided.as_ref().is_none_or(|condition| self.value(state, condition) != 0)
    }

    /// Whether a process can take the first statement of a step.
    fn can_move(&mut self, state: &[u64], pid: usize, timeout: bool) -> bool {
        let outer =
            (self.pid, self.base, self.timeout.replace(timeout), std::mem::take(&mut self.message));
        self.depth += 1;
        let can_move = self.is_allowed(state, pid)
            && self.location(state, pid).transitions.iter().any(|own| {
                self.enter(pid);
                match (self.readiness(state, &own.action, false), &*own.action) {
                    (Readiness::Offers(number), Action::Send { channel, values, .. }) => {
                        self.buffer(state, channel)
                            .map(|buffer| self.compose(state, buffer, values));
                        (0..Code::process_count(state)).any(|other| {
                            other != pid
                                && self.is_allowed(state, other)
                                && self
                                    .location(state, other)
                                    .transitions
                                    .iter()
                                    .any(|own| self.accepts(state, own, number).is_some())
                        })
                    }
                    (readiness, _) => readiness == Readiness::Ready,
                }
            });
        self.depth -= 1;
        (self.pid, self.base, self.timeout, self.message) = outer;
        can_move
    }

    fn is_stuck(&mut self, state: &[u64], timeout: bool) -> bool {
        !(0..Code::process_count(state)).any(|pid| self.can_move(state, pid, timeout))
    }
}
