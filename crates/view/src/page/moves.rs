//! What a lecture's keys have done, so that the opposite key can take it back.

use std::rc::Rc;
use unfold::internal::workbook::Entry;

/// All that a move can change, and what decides which tab it steps.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Position {
    pub page: usize,
    pub selected: usize,
    pub revealed: bool,
    pub tab: (String, bool),
    pub entry: Entry,
    pub simulation: Vec<u32>,
}

#[derive(Debug)]
pub(super) struct Move {
    pub forward: bool,
    pub from: Position,
    pub to: Position,
    /// If it entered another formula: that one as it was, and the one that its page had selected.
    pub entered: Option<(Entry, usize)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Clicker {
    /// The presses that wait for the worker: how many forward, or if negative, back.
    pub waiting: i32,
    /// Counts the presses that have been dealt with.
    pub done: u32,
    pub moves: Vec<Rc<Move>>,
}

impl Clicker {
    pub fn has_moves(&self) -> bool {
        !self.moves.is_empty()
    }

    pub fn forget(&mut self) {
        (self.waiting, self.moves) = Default::default();
    }
}
