//! A compiled program: where each variable lies in a state, and a program graph for each proctype.
//!
//! A state is a string of bits: the number of processes, the globals, and then each process in the order
//! of its number. A process is its proctype, unless the number tells that; its locals; and its location.

use std::sync::Arc;
use unfold_syntax::Span;

/// The bits of the number of processes, of `_last`, and of a variable that refers to a channel.
pub const BYTE: Scalar = Scalar::unsigned(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Number,
    Bool,
    /// An index into [`Code::mtypes`].
    Mtype(u16),
    Channel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub bits: u8,
    pub is_signed: bool,
    pub shown: Shown,
}

impl Scalar {
    pub const fn unsigned(bits: u8) -> Self {
        Self { bits, is_signed: false, shown: Shown::Number }
    }

    /// The least that holds the numbers up to `most`.
    pub fn up_to(most: usize) -> Self {
        Self::unsigned((usize::BITS - most.leading_zeros()) as u8)
    }

    /// What is left of `value` once it is stored.
    #[inline]
    pub fn truncate(self, value: i32) -> i32 {
        match self.is_signed {
            true => value << (32 - self.bits) >> (32 - self.bits),
            false => (u64::from(value as u32) & ((1 << self.bits) - 1)) as i32,
        }
    }

    #[inline(always)]
    pub fn read(self, state: &[u64], address: u32) -> i32 {
        let (word, shift) = (address as usize / 64, address % 64);
        let mut bits = state[word] >> shift;
        if shift + u32::from(self.bits) > 64 {
            bits |= state[word + 1] << (64 - shift);
        }
        self.truncate(bits as i32)
    }

    #[inline(always)]
    pub fn write(self, state: &mut [u64], address: u32, value: i32) {
        let (word, shift, mask) = (address as usize / 64, address % 64, (1u64 << self.bits) - 1);
        let bits = u64::from(value as u32) & mask;
        state[word] = state[word] & !(mask << shift) | bits << shift;
        if shift + u32::from(self.bits) > 64 {
            state[word + 1] = state[word + 1] & !(mask >> (64 - shift)) | bits >> (64 - shift);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// As in C on 32 bits. `None` for a division by zero.
    #[inline(always)]
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Self::BitOr => a | b,
            Self::BitXor => a ^ b,
            Self::BitAnd => a & b,
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::AtMost => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::AtLeast => (a >= b).into(),
            Self::ShiftLeft => a.wrapping_shl(b as u32),
            Self::ShiftRight => a.wrapping_shr(b as u32),
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide | Self::Remainder if b == 0 => return None,
            Self::Divide => a.wrapping_div(b),
            Self::Remainder => a.wrapping_rem(b),
        })
    }
}

/// Where a scalar lies: so many bits into the state, or into its process.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub is_local: bool,
    pub offset: u32,
    pub scalar: Scalar,
}

#[derive(Clone, Debug)]
pub struct Index {
    pub value: Expr,
    pub length: u32,
    /// The bits of an element.
    pub stride: u32,
    pub array: Arc<str>,
}

/// A slot, moved on by the indices that are not constant.
#[derive(Clone, Debug)]
pub struct Address {
    pub slot: Slot,
    pub indices: Vec<Index>,
}

/// What a receive does with one field of a message.
#[derive(Clone, Debug)]
pub enum Field {
    Match(Expr),
    Store(Address),
    Discard,
}

#[derive(Clone, Debug)]
pub struct Receive {
    pub channel: Expr,
    pub fields: Vec<Field>,
    /// Whether it takes the first message that matches, and not only the very first.
    pub is_random: bool,
    /// Whether the message stays in the channel.
    pub is_kept: bool,
}

/// A process, from the outside: the one with a number, or else the first of its proctype.
#[derive(Clone, Debug)]
pub struct Remote {
    pub proctype: usize,
    pub number: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(i32),
    Slot(Slot),
    /// A slot and a constant. Most guards and most updates are that.
    SlotWith(Slot, Operator, i32),
    Element(Box<Address>),
    Binary(Operator, Box<[Expr; 2]>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Conditional(Box<[Expr; 3]>),
    Pid,
    ProcessCount,
    Timeout,
    Length(Box<Expr>),
    IsFull(Box<Expr>),
    Poll(Box<Receive>),
    Enabled(Box<Expr>),
    /// Whether it is at this [`Location::node`].
    At(Box<Remote>, usize),
    Remote(Box<(Remote, Address)>),
    /// `np_`: the run goes on, and no process is at a `progress` label.
    NoProgress,
    /// Some process is at an `accept` label.
    Accepting,
}

#[derive(Clone, Debug)]
pub enum Action {
    Skip,
    /// It can be executed if none before it at its location can.
    Else,
    Condition(Expr),
    /// Without an address, the value is only computed.
    Assign(Option<Address>, Expr),
    Send {
        channel: Expr,
        values: Vec<Expr>,
        is_sorted: bool,
    },
    Receive(Receive),
    Assert(Expr),
    Print(Arc<str>, Vec<(Expr, Shown)>),
    Run {
        proctype: usize,
        arguments: Vec<Expr>,
        result: Option<Address>,
    },
    /// It starts at this location, and takes the first transition that it can at each.
    DStep(u32),
    /// Removes a process that has ended, once it is the youngest.
    Remove,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub action: Arc<Action>,
    /// An index into [`Code::statements`].
    pub statement: u32,
    pub target: u32,
    /// Whether the step goes on after it, within `atomic` or `d_step`.
    pub goes_on: bool,
    /// Those of an `unless` come first. Once one can be taken, those of other ranks cannot.
    pub rank: u8,
}

/// What the labels at a location start with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub end: bool,
    pub accept: bool,
    pub progress: bool,
}

impl std::ops::BitOrAssign for Marks {
    fn bitor_assign(&mut self, other: Self) {
        self.end |= other.end;
        self.accept |= other.accept;
        self.progress |= other.progress;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub transitions: Vec<Transition>,
    pub marks: Marks,
    /// Which node of the control flow it is. Labels refer to those.
    pub node: usize,
    /// Its label or its line. No other location of its proctype has the same.
    pub name: String,
    pub span: Span,
    /// Whether a process can be there between two statements, as it cannot within a `d_step`.
    pub is_visible: bool,
    /// Whether one of its transitions may receive.
    pub receives: bool,
}

#[derive(Debug)]
pub struct ChannelType {
    /// 0 for a rendezvous.
    pub capacity: u32,
    /// That of the number of messages, which come after it.
    pub length: Scalar,
    /// Each with its offset in a message.
    pub fields: Vec<(u32, Scalar)>,
    pub message_bits: u32,
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub offset: u32,
    pub of: Arc<ChannelType>,
    /// The variable that it is declared with.
    pub variable: usize,
}

/// A scalar variable, element or field.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub slot: Slot,
    /// The channel that it is declared with.
    pub channel: Option<usize>,
}

/// The globals, or the locals of a proctype with its parameters first.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub variables: Vec<Variable>,
    pub channels: Vec<Channel>,
    /// The variables that get a first value, in the order in which they do.
    pub initial: Vec<(usize, Expr)>,
    pub bits: u32,
}

#[derive(Clone, Debug)]
pub struct Proctype {
    pub name: Arc<str>,
    pub span: Span,
    pub frame: Frame,
    pub provided: Option<Expr>,
    /// The first is the initial one.
    pub locations: Vec<Location>,
    /// Those that a formula can name, each with its [`Location::node`].
    pub labels: Vec<(Arc<str>, usize)>,
    /// That of the location, which follows the frame.
    pub counter: Scalar,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub span: Span,
    pub line: usize,
    pub text: String,
    /// Whether the user has written it, and would want to know that it is never executed.
    pub is_written: bool,
    /// Whether it stands within `atomic`.
    pub is_atomic: bool,
    /// The proctype that has it; `None` in a claim.
    pub proctype: Option<usize>,
}

/// A process of some state.
#[derive(Clone, Copy, Debug)]
pub struct Process {
    pub proctype: usize,
    /// Where its frame starts.
    pub base: u32,
    /// The number of its first channel. Channels are numbered from 1, in the order of their creation.
    pub first_channel: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub globals: Frame,
    pub proctypes: Vec<Proctype>,
    pub claims: Vec<Proctype>,
    /// The proctypes of the first processes.
    pub active: Vec<usize>,
    pub statements: Vec<Statement>,
    /// For each type, the names of its values from 1 on.
    pub mtypes: Vec<Vec<Arc<str>>>,
    /// That of a process's proctype. It is `None` if nothing is ever `run`.
    pub tag: Option<Scalar>,
    /// Where `_last` lies, if it is used.
    pub last: Option<u32>,
    pub has_timeout: bool,
    /// The offset of each line break in the text.
    pub breaks: Vec<usize>,
    /// What `_nr_pr` counts besides the processes.
    pub watchers: i32,
}

impl Code {
    /// The line of a byte of the text, counted from 1.
    pub fn line(&self, byte: usize) -> usize {
        1 + self.breaks.partition_point(|&end| end < byte)
    }

    #[inline]
    pub fn process_count(state: &[u64]) -> usize {
        state[0] as u8 as usize
    }

    /// The bit after a process, or after the globals; and the number of the next channel.
    #[inline]
    pub fn end_of(&self, process: Option<&Process>) -> (u32, usize) {
        let Some(&Process { proctype, base, first_channel }) = process else {
            return (self.globals.bits, 1 + self.globals.channels.len());
        };
        let Proctype { frame, counter, .. } = &self.proctypes[proctype];
        (base + frame.bits + u32::from(counter.bits), first_channel + frame.channels.len())
    }

    /// The process that follows `before`, if it is of this proctype.
    pub fn process_after(&self, before: Option<&Process>, proctype: usize) -> Process {
        let (end, first_channel) = self.end_of(before);
        Process { proctype, base: end + self.tag.map_or(0, |tag| tag.bits.into()), first_channel }
    }

    /// The process with this number in `state`, given the one `before` it.
    #[inline]
    pub fn process(&self, state: &[u64], number: usize, before: Option<&Process>) -> Process {
        let tagged = self.tag.map(|tag| tag.read(state, self.end_of(before).0) as usize);
        self.process_after(before, tagged.unwrap_or_else(|| self.active[number]))
    }

    pub fn processes(&self, state: &[u64]) -> impl Iterator<Item = Process> {
        (0..Self::process_count(state)).scan(None, move |before, number| {
            *before = Some(self.process(state, number, before.as_ref()));
            *before
        })
    }

    #[inline]
    pub fn location(&self, state: &[u64], process: Process) -> &Location {
        let own = &self.proctypes[process.proctype];
        &own.locations[own.counter.read(state, process.base + own.frame.bits) as usize]
    }
}
