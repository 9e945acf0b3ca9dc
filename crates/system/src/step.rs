//! What a program is made of, and the steps that it takes.

use std::ops::RangeInclusive;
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

    /// Of the steps just started on, only those in which an input has this index are wanted. It is a hint.
    fn fix_input(&mut self, _variable: usize, _index: u32) {}

    fn advance(&mut self) -> Result<Option<Step<'_>>, Stop>;

    /// The indices that an input may have in the latest step, or in the one that had a fault.
    fn input(&self, variable: usize) -> RangeInclusive<u32>;

    /// For each branch in the source, whether some step so far has taken it.
    fn branches_taken(&self) -> &[bool];
}

/// A predicate's value at a packed state.
pub type Evaluate<'a> = Box<dyn FnMut(&[u64]) -> Result<bool, Stop> + 'a>;
