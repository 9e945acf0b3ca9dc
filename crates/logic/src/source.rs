//! What a program's text says about its steps. Variables are counted as in
//! [`Variables::names`](crate::Variables::names), and places are ranges of bytes.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The part of the text that gives a variable its value in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// Which variable.
    pub variable: usize,
    /// The innermost arm that is taken, or else the whole statement.
    pub span: Range<usize>,
    /// The line on which that starts, counted from 1.
    pub line: usize,
    /// The conditions of the arms that lead there, outermost first. All are true in the step.
    pub guards: Vec<String>,
    /// Whether the innermost arm has no condition, and is taken since no earlier one applies.
    pub is_default: bool,
    /// Whether it offers several values.
    pub is_choice: bool,
}

/// A constraint on steps, as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// Its place.
    pub span: Range<usize>,
    /// With its keyword, on one line.
    pub text: String,
    /// The part of the program that has it; empty for the whole.
    pub owner: String,
}

/// Why something cannot move in a state without successors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wait {
    /// The process, or the part of the program, if it has a name.
    pub who: Option<String>,
    /// Constraints that no step meets together. Without any one of them there would be a step.
    pub constraints: Vec<Obstacle>,
    /// If there is just one: conditions that are false now, each of which holds up one of its alternatives.
    pub awaited: Vec<String>,
}

/// A way in which one variable can go from one of its values to another, by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The value before.
    pub from: u32,
    /// The value after, which is another.
    pub to: u32,
    /// The process that takes it, if several can change the variable.
    pub process: Option<String>,
    /// What it asks of the other variables; it may be empty.
    pub guard: String,
    /// The [`Cause::span`] of a step that takes it, if some part of the text allows it by name.
    pub span: Option<Range<usize>>,
}

/// A statement that a process executes in a step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Executed {
    /// The name of the process.
    pub process: String,
    /// The statement's place.
    pub span: Range<usize>,
    /// The line on which that starts, counted from 1.
    pub line: usize,
    /// The statement, on one line.
    pub text: String,
    /// What it does besides setting variables.
    pub effect: Option<Effect>,
}

/// What a statement does besides setting variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Effect {
    Print(String),
    /// `place` counts the messages before it in the channel.
    Send {
        channel: String,
        message: String,
        place: usize,
    },
    Receive {
        channel: String,
        message: String,
        place: usize,
    },
    /// It starts the process of this name.
    Start(String),
    /// It is an assertion that fails. The text has the values that it reads.
    Failure(String),
}

/// Why a run ends at a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    /// Whole sentences, with code in backticks.
    pub text: String,
    /// The statements that those quote.
    pub spans: Vec<Range<usize>>,
    /// Whether a step from there has a fault. Otherwise there is no step.
    pub is_fault: bool,
}
