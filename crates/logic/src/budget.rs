//! The one budget that all engines and exports draw on. It counts work and memory, never time, so
//! every machine stops at the same point.
//!
//! A question is asked within [`Budget::run`], and whatever is called to answer it, however deeply and
//! however often, draws on that. The budget is the thread's and not an argument, so that no engine in
//! between can start a new one by mistake. Outside any `run`, work and memory are not counted.

use std::cell::Cell;

/// What one question may use.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// A unit is about what evaluating one operator takes.
    pub work: u64,
    /// Bytes for what grows with a model: copies of it, labels and products.
    pub bytes: usize,
    /// The states of a program that are listed.
    pub states: usize,
    /// Its edges.
    pub edges: usize,
    /// Bytes for the values of its states.
    pub state_bytes: usize,
    /// The nodes of the decision diagrams of one program.
    pub nodes: usize,
    /// Bytes of an export.
    pub output: u64,
}

/// The part of a [`Budget`] that has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Exceeded {
    Work,
    Bytes,
    States,
    Edges,
    StateBytes,
    Nodes,
    Output,
}

thread_local! {
    static LIMITS: Cell<Option<Budget>> = const { Cell::new(None) };
    static WORK: Cell<u64> = const { Cell::new(u64::MAX) };
    static BYTES: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Puts the outer question's budget back, less the work done, also after a panic.
struct Outer {
    limits: Option<Budget>,
    withheld_work: u64,
    bytes: usize,
}

impl Drop for Outer {
    fn drop(&mut self) {
        LIMITS.set(self.limits);
        WORK.set(self.limits.map_or(u64::MAX, |_| WORK.get().saturating_add(self.withheld_work)));
        BYTES.set(self.bytes);
    }
}

impl Budget {
    /// The default, outside a browser.
    pub const NATIVE: Self = Self {
        work: 2_000_000_000,
        bytes: 900 << 20,
        states: 6_000_000,
        edges: 100_000_000,
        state_bytes: 512 << 20,
        nodes: 1 << 25,
        output: 1 << 30,
    };

    const BROWSER: Self = Self {
        work: 1_000_000_000,
        states: 1_500_000,
        edges: 25_000_000,
        state_bytes: 128 << 20,
        nodes: 1 << 23,
        output: 400 << 20,
        ..Self::NATIVE
    };

    /// That of the innermost [`Budget::run`], as it was given; or else the default.
    pub fn current() -> Self {
        let default = if cfg!(target_family = "wasm") { Self::BROWSER } else { Self::NATIVE };
        LIMITS.get().unwrap_or(default)
    }

    /// The same for a search through the states of processes, which costs less for each.
    #[must_use]
    pub fn for_processes(self) -> Self {
        let halves = if cfg!(target_family = "wasm") { 3 } else { 8 };
        Self {
            work: self.work.saturating_mul(halves as u64) / 2,
            states: self.states * halves / 2,
            edges: self.edges / 2 * 3,
            state_bytes: self.state_bytes * 2,
            ..self
        }
    }

    /// The same for the symbolic engine. It is the last resort, and so gets more work.
    #[must_use]
    pub fn for_diagrams(self) -> Self {
        let times = if cfg!(target_family = "wasm") { 3 } else { 15 };
        Self { work: self.work.saturating_mul(times), ..self }
    }

    /// Answers `question` within this budget, and within what is left of an outer one. The outer one
    /// loses the work, and gets the bytes back.
    pub fn run<T>(self, question: impl FnOnce() -> T) -> T {
        let withheld_work = WORK.get().saturating_sub(self.work);
        let _outer =
            Outer { limits: LIMITS.replace(Some(self)), withheld_work, bytes: BYTES.get() };
        WORK.set(WORK.get() - withheld_work);
        BYTES.set(BYTES.get().min(self.bytes));
        question()
    }
}

/// Starts a question on the current budget, or goes on with the one that is being answered.
pub fn metered<T>(question: impl FnOnce() -> T) -> T {
    Budget::current().run(question)
}

/// Runs `part` on this `percent` of the work that is left, so that the question can go on if it fails.
pub fn share<T>(percent: u64, part: impl FnOnce() -> T) -> T {
    metered(|| Budget { work: work_left() / 100 * percent, ..Budget::current() }.run(part))
}

/// The work that is left.
#[inline]
pub fn work_left() -> u64 {
    WORK.get()
}

/// Counts work. Once this has failed, it fails for the rest of the question.
#[inline]
pub fn spend(work: u64) -> Result<(), Exceeded> {
    WORK.set(WORK.get().saturating_sub(work));
    if WORK.get() == 0 { Err(Exceeded::Work) } else { Ok(()) }
}

/// Counts memory that is held until the innermost [`Budget::run`] ends.
pub fn hold(bytes: usize) -> Result<(), Exceeded> {
    if LIMITS.get().is_some() {
        BYTES.set(BYTES.get().checked_sub(bytes).ok_or(Exceeded::Bytes)?);
    }
    Ok(())
}

/// The memory that is left.
pub fn bytes_left() -> usize {
    BYTES.get()
}

/// The limit with its unit, such as `6 million reachable states`.
impl std::fmt::Display for Exceeded {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let budget = Budget::current();
        let count = |count: u64| match count {
            ..1_000_000 => count.to_string(),
            _ => {
                let digits = format!("{}.{:02}", count / 1_000_000, count / 10_000 % 100);
                format!("{} million", digits.trim_end_matches('0').trim_end_matches('.'))
            }
        };
        match self {
            Self::Work => f.write_str("work for one question"),
            Self::Bytes => write!(f, "{} MB of memory", budget.bytes >> 20),
            Self::States => write!(f, "{} reachable states", count(budget.states as u64)),
            Self::Edges => write!(f, "{} edges", count(budget.edges as u64)),
            Self::StateBytes => write!(f, "{} MB of values", budget.state_bytes >> 20),
            Self::Nodes => write!(f, "{} BDD nodes", count(budget.nodes as u64)),
            Self::Output => write!(f, "{} MB of output", budget.output >> 20),
        }
    }
}
