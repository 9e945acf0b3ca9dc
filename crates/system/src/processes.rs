//! The interface between a language of statements and the engines.
//!
//! Processes come and go, so a state has no fixed fields: it is a row of words that only the language
//! reads. Zero words at the end of a row mean nothing.

use crate::{Chooser, Evaluate, Fault, Predicate, Span};
use std::panic::{RefUnwindSafe, UnwindSafe};
use unfold_logic::budget::Exceeded;
use unfold_logic::{Cause, Ending, Executed, Transition};

/// A set of processes, a bit for each number. Those from 63 on share the last.
pub type ProcessSet = u64;

/// What a state shows besides its successors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    /// An assertion fails in a step from it.
    pub fails_assertion: bool,
    /// A step from it has a fault, such as a bad index, and so leads nowhere.
    pub has_fault: bool,
    /// No process can move, and one may not wait where it is.
    pub is_invalid_end: bool,
    /// The processes that weak fairness does not let wait for ever.
    pub obliged: ProcessSet,
}

/// The steps from some states, one after another.
#[derive(Default)]
pub struct Steps {
    words: Vec<u64>,
    /// Where each step's state ends in `words`, and who moves in it.
    ends: Vec<(usize, ProcessSet)>,
}

impl Steps {
    pub fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    #[inline]
    pub fn push(&mut self, state: &[u64], moving: ProcessSet) {
        self.words.extend_from_slice(state);
        self.ends.push((self.words.len(), moving));
    }

    #[inline]
    pub fn state(&self, nth: usize) -> &[u64] {
        &self.words[nth.checked_sub(1).map_or(0, |before| self.ends[before].0)..self.ends[nth].0]
    }

    pub fn moving(&self, nth: usize) -> ProcessSet {
        self.ends[nth].1
    }
}

/// Takes steps. A step is one statement, a rendezvous, or an atomic sequence as far as it can go.
pub trait Machine {
    /// Adds the steps from `state`, always in the same order.
    fn expand(&mut self, state: &[u64], steps: &mut Steps) -> Result<Outlook, Exceeded>;

    /// What it has seen of each statement so far, for [the language's review](crate::Stepper::branches_taken).
    fn coverage(&self) -> Vec<bool>;
}

/// An automaton that watches a run. A run that it matches is wrong.
pub trait Observer {
    fn start(&self) -> u32;

    /// Adds the locations that it can go to on reading `state`. It gives whether it can match at once,
    /// whatever follows.
    fn read(&mut self, location: u32, state: &[u64], next: &mut Vec<u32>) -> Result<bool, Fault>;

    /// It also matches a run on which it is at such a location again and again.
    fn is_accepting(&self, location: u32) -> bool;
}

/// A step, in the terms of the text.
pub struct Explained {
    pub state: Vec<u64>,
    pub moving: ProcessSet,
    pub executed: Vec<Executed>,
    /// In the order of their variables.
    pub causes: Vec<Cause>,
}

/// How states are shown: as variables, of which some tell where a process is.
pub trait Presentation: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Each variable's name, and where it is declared.
    fn variables(&self) -> &[(String, Span)];

    fn value(&self, state: &[u64], nth: usize) -> String;

    /// A number that is the same just for the same value.
    fn index(&self, state: &[u64], nth: usize) -> u32;

    /// The variables that a predicate reads, in ascending order.
    fn reads(&self, predicate: Predicate) -> Vec<usize>;

    /// For each process number, what the processes with it are called.
    fn process_names(&self) -> Vec<String>;

    /// If a variable tells where a process is: the statement that it has come to.
    fn statement_at(&self, state: &[u64], nth: usize) -> Option<Span>;

    /// For such a variable: its values, the initial one first, and the statements between them.
    fn program_graph(&self, nth: usize) -> Option<(Vec<String>, Vec<Transition>)>;

    /// The steps from `state`, in the order of [`Machine::expand`].
    fn steps(&self, state: &[u64]) -> Vec<Explained>;

    /// What has given the variables of the initial state their values.
    fn initial_causes(&self) -> Vec<Cause>;

    /// The fault in a step from `state`, or else why no process can move there.
    fn ending(&self, state: &[u64]) -> Option<Ending>;
}

/// A system of processes that take turns. A run that stops repeats its last state for ever.
pub trait Processes: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn initial(&self) -> Result<Vec<u64>, Fault>;

    fn machine(&self) -> Box<dyn Machine + '_>;

    /// What an atom of a formula stands for. `None` for one of a question that the engine answers itself.
    fn atom(&self, name: &str) -> Option<Predicate>;

    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_>;

    /// What the declared types allow.
    fn chooser(&self) -> Box<dyn Chooser + '_>;

    /// The `never` claim of this name.
    fn observer(&self, name: &str) -> Option<Box<dyn Observer + '_>>;

    /// It has the variables of all processes that exist in one of `states`.
    fn presentation(&self, states: &mut dyn Iterator<Item = &[u64]>) -> Box<dyn Presentation>;

    /// The system that a claim is checked on, if to watch it changes it.
    fn watched(&self) -> Option<std::sync::Arc<dyn Processes>>;
}
