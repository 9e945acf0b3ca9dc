//! The interface between a language with variables and the engines.

use crate::Relation;
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use unfold_logic::Formula;

/// A range of bytes in the source.
pub type Span = std::ops::Range<usize>;

/// A Boolean expression of a program, by a number of the program's choosing.
pub type Predicate = u32;

/// A variable's values are known to engines by their indices, from 0 to `last`.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    /// Whether it is chosen at each step, and is no part of a state.
    pub is_input: bool,
    pub last: u32,
}

/// A predicate that must have a value wherever it is reached, and its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub predicate: Predicate,
    pub span: Span,
}

/// A fairness constraint: a fair path meets the condition infinitely often.
#[derive(Clone, Debug)]
pub struct Fair {
    pub formula: Formula,
    pub condition: Condition,
}

/// An expression without a value, or an assignment of one that does not fit.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    /// A sentence without its end, such as `There is a division by zero`.
    pub what: String,
}

pub enum Stop {
    Fault(Fault),
    /// The [budget](unfold_logic::budget) has no work left.
    Work,
}

/// What a [`Stepper`] is to find out of each step, besides where it leads.
#[derive(Clone, Debug, Default)]
pub struct Watched {
    /// At most 128. Each has one value in a [`Step`]; where it has none, it counts as false.
    pub observed: Vec<Predicate>,
    /// It is a fault if one of these has no value.
    pub required: Vec<Predicate>,
    /// Only steps into states that satisfy this formula's one condition are wanted.
    pub target: Option<Predicate>,
}

/// Steps into a *box* of packed states: all whose fields lie between those of `first` and `last`. So a
/// variable that may take any value costs nothing here. Boxes may overlap.
pub struct Step<'a> {
    pub first: &'a [u64],
    pub last: &'a [u64],
    /// A bit for each of [`Watched::observed`] that is true.
    pub observed: u128,
}

/// Goes through the steps from one state at a time.
pub trait Stepper {
    /// Starts on the steps from a packed state, or else on the initial states. With `into`, only
    /// those that lead there are wanted.
    fn start(&mut self, from: Option<&[u64]>, into: Option<&[u64]>);

    fn advance(&mut self) -> Result<Option<Step<'_>>, Stop>;

    /// The indices that an input may have in the latest step, or in the one that had a fault.
    fn input(&self, variable: usize) -> RangeInclusive<u32>;

    /// For each branch in the source, whether some step so far has taken it.
    fn branches_taken(&self) -> &[bool];
}

/// A system that is given by variables and rules. States are packed by its [`Layout`](crate::Layout).
pub trait Program: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn variables(&self) -> &[Variable];

    /// A variable's value, by its index.
    fn show(&self, variable: usize, index: u32) -> String;

    /// The input that picks which process takes a step, if there are several.
    fn scheduler(&self) -> Option<usize>;

    fn fairness(&self) -> &[Fair];

    /// Further conditions of the model that must have a value in every reachable state.
    fn conditions(&self) -> &[Condition];

    /// What an atom of a formula stands for.
    fn atom(&self, name: &str) -> Predicate;

    /// Whether it speaks of an input or of the next state.
    fn is_about_steps(&self, predicate: Predicate) -> bool;

    /// Whether it may lack a value.
    fn can_fail(&self, predicate: Predicate) -> bool;

    /// Evaluates a predicate that is about one state.
    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_>;

    fn stepper(&self, watched: Watched) -> Box<dyn Stepper + '_>;

    /// The initial states and the steps as expressions, if the language can give them.
    fn relation(&self) -> Option<&Relation> {
        None
    }
}

/// `x = 1, y = 2` in backticks, for variables with the indices of their values. A long list is cut short.
pub fn equations(program: &dyn Program, values: impl IntoIterator<Item = (usize, u32)>) -> String {
    const NAMED: usize = 8;
    let equation = |(at, (variable, index)): (usize, (usize, u32))| match at {
        NAMED => "…".into(),
        _ => format!("{} = {}", program.variables()[variable].name, program.show(variable, index)),
    };
    format!(
        "`{}`",
        Vec::from_iter(values.into_iter().take(NAMED + 1).enumerate().map(equation)).join(", ")
    )
}

/// A predicate's value at a packed state.
pub type Evaluate<'a> = Box<dyn FnMut(&[u64]) -> Result<bool, Stop> + 'a>;
