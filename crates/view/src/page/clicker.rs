//! A lecture's forward and back: through the open tab's steps, and on to the next formula and model.
//!
//! A step does not keep all that there was before it: it may unfold what was open already, or enter a
//! formula that was left half way. So each move is noted with where it began, and the opposite key
//! returns there. Only where there is no such move to take back is the step worked out.

use super::moves::{Clicker, Move, Position};
use super::{Pane, State, Tab, Visibility};
use crate::Outcome;
use crate::ltl::Source;
use crate::step::{Lasso, Place, Step};
use std::rc::Rc;
use unfold::internal::workbook::{Entry, Focus, Mode};

/// How many moves can be taken back exactly.
const MOST_MOVES: usize = 2000;

impl State {
    /// How far the reason under the timeline of `tab` is unfolded.
    pub fn focus(&self, tab: Tab) -> Focus {
        let work = &self.entry().ltl;
        let Focus { cell, cursor } =
            if work.focused == tab.id() { work.focus.clone() } else { Focus::default() };
        Focus { cell, cursor: self.opening(&cursor) }
    }

    fn place(&self, tab: Tab) -> Option<Place> {
        let (entry, work) = (self.entry(), &self.entry().ltl);
        let reason = |lasso| Place::Reason(lasso, self.focus(tab));
        let word = || Source::Word { formula: entry.text.clone(), word: work.word.clone() };
        Some(match tab {
            Tab::Proof if self.book.short => Place::Short(entry.short.clone()),
            Tab::Proof => Place::Tree(self.opening(&entry.cursor)),
            Tab::Labelling => Place::Labelling(entry.stage),
            Tab::Paths => reason(Lasso::Given(Source::path(self.subject(), work))),
            Tab::Word => reason(Lasso::Given(word())),
            Tab::Equivalence => reason(Lasso::Difference(work.other.clone())),
            Tab::Satisfiability => reason(Lasso::Example { violating: work.violating }),
            Tab::Product => Place::Product(work.product_step),
            Tab::WithoutPast => Place::Elimination(work.route, work.rewrite),
            Tab::Trace | Tab::Graph | Tab::Chart => Place::Trace(entry.column),
            Tab::Simulate => Place::Simulation(self.book.simulation.clone()),
            Tab::Prove | Tab::WhyNot | Tab::Task | Tab::Automaton => return None,
        })
    }

    fn set_place(&mut self, tab: Tab, place: Place) {
        let entry = self.entry_mut();
        let work = &mut entry.ltl;
        match place {
            Place::Tree(cursor) => entry.cursor = cursor,
            Place::Short(cursor) => entry.short = cursor,
            Place::Labelling(stage) => entry.stage = stage,
            Place::Reason(_, focus) => (work.focused, work.focus) = (tab.id().into(), focus),
            Place::Product(step) => work.product_step = step,
            Place::Elimination(route, step) => (work.route, work.rewrite) = (route, step),
            Place::Trace(column) => entry.column = column,
            Place::Simulation(path) => self.book.simulation = path,
        }
    }

    /// The question that the next press waits for, with the number to give its answer under.
    /// `visibility` must come of the selected formula's current answers.
    pub fn next_step(&self, visibility: &Visibility) -> Option<(u32, Step)> {
        let Clicker { waiting, done, .. } = self.clicker;
        let is_trace_hidden =
            matches!(visibility.tab, Tab::Graph | Tab::Chart) && visibility.concealed;
        let from = || {
            self.place(visibility.tab)
                .filter(|_| visibility.pane == Pane::Shown && !is_trace_hidden)
        };
        (waiting != 0)
            .then(|| (done, Step { subject: self.subject(), from: from(), forward: waiting > 0 }))
    }

    fn position(&self) -> Position {
        Position {
            page: self.book.page(),
            selected: self.book.selected,
            revealed: self.revealed,
            tab: (self.book.tab.clone(), self.book.short),
            entry: self.entry().clone(),
            simulation: self.book.simulation.clone(),
        }
    }

    fn count_press(&mut self) {
        self.clicker.waiting -= self.clicker.waiting.signum();
        self.clicker.done += 1;
    }

    /// Deals with the presses that only take a move back.
    fn retrace(&mut self) {
        while self.clicker.waiting != 0
            && let Some(last) = self.clicker.moves.last().cloned()
        {
            if last.to != self.position() {
                return self.clicker.moves.clear();
            } else if last.forward == (self.clicker.waiting > 0) {
                return;
            }
            self.clicker.moves.pop();
            if let Some((entry, selected)) = last.entered.clone() {
                *self.entry_mut() = entry;
                self.book.selected = selected;
            }
            let Position { page, selected, revealed, entry, simulation, .. } = last.from.clone();
            self.turn(page, selected);
            (*self.entry_mut(), self.book.simulation, self.revealed) =
                (entry, simulation, revealed);
            self.count_press();
        }
    }

    pub(super) fn press(&mut self, forward: bool) {
        self.clicker.waiting += if forward { 1 } else { -1 };
        // An answer that is on its way may be for the other direction.
        self.clicker.done += 1;
        self.retrace();
    }

    /// Makes the step that the worker has answered with, or else goes beyond the tab.
    pub(super) fn finish_step(
        &mut self,
        number: u32,
        tab: Tab,
        answer: Outcome<Option<Place>>,
    ) -> Outcome<()> {
        if number != self.clicker.done || self.clicker.waiting == 0 {
            return Ok(());
        }
        let (forward, from) = (self.clicker.waiting > 0, self.position());
        self.count_press();
        let mut entered = None;
        match answer.inspect_err(|_| self.clicker.waiting = 0)? {
            Some(place) => self.set_place(tab, place),
            None if self.book.mode == Mode::Edit => {}
            None if self.has_verdict_step() && self.revealed != forward => self.revealed = forward,
            None => entered = self.enter_next(forward),
        }
        let to = self.position();
        if to != from {
            let moves = &mut self.clicker.moves;
            moves.drain(..moves.len().saturating_sub(MOST_MOVES - 1));
            moves.push(Rc::new(Move { forward, from, to, entered }));
        }
        self.retrace();
        Ok(())
    }

    /// Whether revealing the verdict is a step. It is none while someone is proving it.
    fn has_verdict_step(&self) -> bool {
        self.book.hidden && !self.book.is_exercise() && !self.entry().is_being_proved()
    }

    /// Goes to the next formula, at its start whatever a rehearsal has left; or to the one before, as
    /// it was left. Gives what [`Move::entered`] keeps.
    fn enter_next(&mut self, forward: bool) -> Option<(Entry, usize)> {
        let next = |at: usize, count| {
            at.checked_add_signed(if forward { 1 } else { -1 }).filter(|&next| next < count)
        };
        let (page, first) = (self.book.page(), if forward { 0 } else { usize::MAX });
        let (page, selected) = match next(self.book.selected, self.book.formulas.len()) {
            Some(selected) => (page, selected),
            None => (next(page, self.book.page_count())?, first),
        };
        let was_selected = self.book.each_page().nth(page)?.selected;
        self.turn(page, selected);
        self.revealed = !forward && self.has_verdict_step();
        let entered = self.entry().clone();
        if forward {
            self.entry_mut().rewind();
        }
        Some((entered, was_selected))
    }
}
