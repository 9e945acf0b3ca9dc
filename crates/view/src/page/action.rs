//! All that can happen to the page's state, as plain data.

use super::{Dialog, Notice, Tab};
use crate::Outcome;
use crate::check::Embedded;
use crate::files::Opened;
use crate::graph::{Change, Pins};
use crate::step::Place;
use std::rc::Rc;
use unfold::internal::syntax::Edit;
use unfold::internal::workbook::{
    Answer, Attempt, Bounds, Cursor, LtlWork, Mode, ShortCursor, Task, Workbook,
};

/// How a text came to change in an editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// By a key, where the last one left off. One undo takes back both.
    Continued,
    /// Any other change of a part.
    Separate,
    /// Something was pasted in place of all that was there.
    PastedOver,
}

/// An editor's text after a change by the user.
#[derive(Clone, Debug)]
pub struct TextChange {
    pub text: Rc<str>,
    pub input: Input,
}

/// Trying a change of the model or of a formula during a lecture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WhatIf {
    Begin,
    Keep,
    PutBack,
}

/// Something that the user did, or that happened.
#[derive(Clone, Debug)]
pub enum Action {
    /// Replaces all the work, and cancels any read under way.
    Open(Box<Workbook>),
    /// A file is being read, under a number that is then in [`State::reading`](super::State::reading).
    BeginReading,
    /// The read with this number has ended, with a file or with why there is none.
    Read(u32, Result<Opened, String>),
    Undo,
    Redo,

    /// The file, from its editor.
    Text(TextChange),
    /// A repair, or a switch of fairness.
    Edit(Vec<Edit>),
    /// The file written anew, with the same formulas.
    Rewrite(Rc<str>),
    /// A model for a file that has none.
    FirstModel(String),
    Draw(Vec<Change>),
    /// The start state's text.
    Start(String),
    /// The selected formula, from its field.
    Formula(TextChange),
    /// Adds a formula with this text, and selects it.
    AddFormula(String),
    RemoveFormula(usize),
    Caption(usize, String),
    /// Makes the caption that was put aside the selected formula's own.
    KeepCaption,
    Task(usize, Task),
    Bounds(Bounds),
    /// Selects a specification that stands in another module.
    OpenEmbedded(Embedded),
    /// These are all such specifications, so the rows of any others go.
    KeepEmbedded(Vec<Embedded>),

    /// The user has moved states from where they were. With no places, they are laid out anew.
    Arrange {
        before: Pins,
        after: Pins,
    },
    /// The states' places have followed an edit.
    Settle(Pins),
    /// The selected formula's own proof, or its game against the opponent.
    Attempt {
        opponent: bool,
        attempt: Option<Attempt>,
    },
    Answer(Answer),
    Ltl(LtlWork),
    Title(String),
    Note(String),
    Student(String),
    /// Takes the answers that came in a link as the user's own.
    Adopt,
    /// Clears an exercise's answers.
    StartAgain,
    /// Adds pages after the others, and turns to the first of them.
    AddPages(Vec<Workbook>),
    MovePageUp(usize),
    RemovePage(usize),

    Select(usize),
    /// Turns to a page, and selects a formula there if one is given.
    Turn(usize, Option<usize>),
    /// `None` is the first tab that the formula has.
    Tab(Option<Tab>),
    /// How far the proof is unfolded. See [`State::concerns_one_pane`](super::State::concerns_one_pane).
    Cursor(Cursor),
    ShortCursor(ShortCursor),
    /// The stage of the labelling algorithm.
    Stage(u32),
    /// The column of the trace that the editor and the graph show.
    Column(Option<u32>),
    /// A step forward or back. Unless it only takes one back, it waits for
    /// [`State::next_step`](super::State::next_step).
    Step(bool),
    /// The answer to the step with this number, which was in this tab.
    Stepped(u32, Tab, Outcome<Option<Place>>),
    /// Goes to before a lecture's first step.
    Rewind,
    Form {
        short: bool,
        outline: bool,
    },
    /// Those that the graph is projected on; `None` for the formula's.
    Variables(Option<Vec<String>>),
    /// The simulator's path and its moves.
    Simulation(Vec<u32>, Vec<Vec<u32>>),
    Mode(Mode),
    WhatIf(WhatIf),
    Fill(bool),
    /// Whether each verdict stays hidden until it is revealed.
    Hide(bool),
    Reveal,
    /// Asks the worker everything again.
    Retry,
    /// Whether to say that the browser may erase drafts.
    StorageNote(bool),
    Dialog(Option<Dialog>),
    Notice(Option<Notice>),
}
