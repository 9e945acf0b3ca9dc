//! The one undo history. A step holds the whole workbook before it and after it, so that nothing
//! which belongs together can be undone apart. Workbooks share the texts that they have in common.

use super::{Action, Input, TextChange};
use std::rc::Rc;
use unfold::internal::workbook::{Entry, Workbook};

/// About how many bytes the steps may take, before the oldest are dropped.
const MOST_BYTES: usize = 128 << 20;

/// So many steps are kept whatever their size.
const LEAST_STEPS: usize = 2;

/// About what one rule of a proof takes.
const RULE_BYTES: usize = 100;

/// Where the user is typing. A run of keys there is one step.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Field {
    Text,
    Formula,
    Caption(usize),
    Title,
    Note,
    Student,
    Bounds,
    Word,
}

/// What the history makes of an action.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Effect {
    field: Option<Field>,
    /// Whether it goes on with the last step, if that was in the same field.
    continues: bool,
    /// Whether only the tab that it was done in shows it.
    is_in_tab: bool,
    /// Whether the graph is laid out anew after it.
    pub resets_layout: bool,
}

impl Effect {
    /// `None` if it is not the user's doing, or is a move in the history itself.
    pub fn of(action: &Action) -> Option<Self> {
        let typed = |field, continues| Self { field: Some(field), continues, ..Self::default() };
        Some(match action {
            Action::Text(TextChange { input: Input::PastedOver, .. }) => Self::default(),
            Action::Text(change) => typed(Field::Text, change.input == Input::Continued),
            Action::Formula(change) => typed(Field::Formula, change.input == Input::Continued),
            Action::Caption(number, _) => typed(Field::Caption(*number), true),
            Action::Title(_) => typed(Field::Title, true),
            Action::Note(_) => typed(Field::Note, true),
            Action::Student(_) => typed(Field::Student, true),
            Action::Bounds(_) => typed(Field::Bounds, true),
            Action::Ltl(_) => Self { is_in_tab: true, ..typed(Field::Word, true) },
            Action::Attempt { .. } | Action::Answer(_) => {
                Self { is_in_tab: true, ..Self::default() }
            }
            Action::Arrange { after, .. } => {
                Self { resets_layout: after.is_empty(), ..Self::default() }
            }
            Action::Open(_)
            | Action::Undo
            | Action::Redo
            | Action::WhatIf(_)
            | Action::Mode(_)
            | Action::Turn(..)
            | Action::Step(_)
            | Action::Stepped(..)
            | Action::Rewind
            | Action::Settle(_)
            | Action::KeepEmbedded(_)
            | Action::StorageNote(_)
            | Action::Notice(_) => return None,
            _ => Self::default(),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    before: Workbook,
    after: Workbook,
    pub effect: Effect,
    bytes: usize,
}

impl Step {
    /// The workbook at one of its ends, shown as `current` is.
    pub fn restore(&self, is_redone: bool, current: &Workbook) -> Workbook {
        let book = if is_redone { &self.after } else { &self.before }.clone();
        let tab = if self.effect.is_in_tab { &book.tab } else { &current.tab }.clone();
        let Workbook { mode, hidden, outline, short, .. } = *current;
        Workbook { mode, hidden, outline, short, tab, ..book }
    }
}

fn bytes_of(book: &Workbook) -> usize {
    let attempts = book.formulas.iter().flat_map(|row| row.attempt.iter().chain(&row.game));
    2 * book.file.text().len()
        + 2 * size_of::<Entry>() * book.formulas.len()
        + 2 * RULE_BYTES * attempts.map(|attempt| attempt.steps.len()).sum::<usize>()
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    done: Vec<Rc<Step>>,
    undone: Vec<Rc<Step>>,
    /// How many steps cannot be undone for now: in a lecture, those from before it.
    floor: usize,
    /// The field of the last step, while nothing else has happened since.
    typing: Option<Field>,
}

impl History {
    pub fn can_undo(&self) -> bool {
        self.done.len() > self.floor
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Puts the steps so far out of reach, or back within it.
    pub fn lock(&mut self, is_locked: bool) {
        self.floor = if is_locked { self.done.len() } else { 0 };
        self.typing = None;
        if is_locked {
            self.undone.clear();
        }
    }

    /// Makes the next key a step of its own.
    pub fn end_typing(&mut self) {
        self.typing = None;
    }

    /// Takes note of what an action has done, and tells whether it has changed the user's work.
    pub fn record(&mut self, effect: Effect, mut before: Workbook, after: &Workbook) -> bool {
        if before.has_same_work(after) {
            self.typing.take_if(|field| Some(*field) != effect.field);
            return false;
        }
        self.undone.clear();
        let continues = effect.continues && self.typing == effect.field && self.can_undo();
        self.typing = effect.field;
        if let Some(last) = self.done.pop_if(|_| continues) {
            before = last.before.clone();
        }
        if continues && before.has_same_work(after) {
            self.typing = None;
            return true;
        }
        self.done.push(Rc::new(Step {
            before,
            after: after.clone(),
            effect,
            bytes: bytes_of(after),
        }));
        let mut bytes: usize = self.done.iter().map(|step| step.bytes).sum();
        while bytes > MOST_BYTES && self.done.len() > LEAST_STEPS {
            bytes -= self.done.remove(0).bytes;
            self.floor = self.floor.saturating_sub(1);
        }
        true
    }

    /// Moves one step back or forward, and gives that step.
    pub fn travel(&mut self, forward: bool, current: &Workbook) -> Option<Rc<Step>> {
        self.typing = None;
        let (from, to) = match forward {
            true => (&mut self.undone, &mut self.done),
            false if self.can_undo() => (&mut self.done, &mut self.undone),
            false => return None,
        };
        let mut step = from.pop()?;
        // Since the step, states may have settled in their places, and a proof been unfolded.
        if !forward && step.after.page() == current.page() {
            let after = &mut Rc::make_mut(&mut step).after;
            *after =
                Workbook { selected: after.selected, tab: after.tab.clone(), ..current.clone() };
        }
        to.push(Rc::clone(&step));
        Some(step)
    }
}
