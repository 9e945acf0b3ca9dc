//! A few steps of a program, as an engine on sets has found them.

/// A step between two states. Each has the index of a value for every variable that is no input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: Vec<u32>,
    /// The inputs that matter, with their indices. Any other may have any value.
    pub inputs: Vec<(usize, u32)>,
    pub to: Vec<u32>,
}

/// An initial state, and steps that lead on from it. Nothing in it is trusted until it has been replayed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    pub start: Vec<u32>,
    pub moves: Vec<Move>,
}
