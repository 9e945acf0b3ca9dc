//! The page's policy, without a browser.

mod autosave;
mod browser;
mod clicker;
mod editing;
mod history;
mod language;
mod pages;
mod progress;
mod random;
mod reducer;
mod visibility;

use crate::{DOOR, try_ask};
use unfold_view::check::Check;
use unfold_view::page::{Action, Input, State, TextChange};
use unfold_view::workbook::Workbook;
use unfold_view::{Session, files, protocol};

fn door(formulas: &str) -> Workbook {
    Workbook::from_file(&format!("{DOOR}\nshut.\n{formulas}"))
}

pub fn opened(book: Workbook) -> State {
    let mut state = State::default();
    state.act(Action::Open(Box::new(book)));
    state
}

fn editing(text: &str) -> State {
    opened(Workbook::from_file(text))
}

fn typed(text: &str) -> TextChange {
    TextChange { text: text.into(), input: Input::Continued }
}

fn changed(text: &str) -> TextChange {
    TextChange { text: text.into(), input: Input::Separate }
}

pub fn pasted(text: &str) -> TextChange {
    TextChange { text: text.into(), input: Input::PastedOver }
}

/// As the worker reads it.
fn read(text: &str) -> Result<files::Opened, String> {
    let request = [&protocol::open(), text.as_bytes()].concat();
    files::opened(&protocol::respond(&mut Session::default(), request))
}

pub trait Acting {
    fn state(&self) -> &State;

    /// It must not be refused.
    fn act(&mut self, action: Action);

    fn open_file(&mut self, text: &str) {
        self.act(Action::BeginReading);
        self.act(Action::Read(self.state().reading.unwrap(), read(text)));
    }

    fn text(&self) -> &str {
        self.state().book.file.text()
    }

    fn formulas(&self) -> Vec<&str> {
        self.state().book.formulas.iter().map(|entry| entry.text.as_str()).collect()
    }

    fn session(&self) -> Session {
        Session::with_model(self.state().book.model())
    }

    /// Each row's, if it has one.
    fn verdicts(&self) -> Vec<Option<bool>> {
        let (state, session) = (self.state(), &mut self.session());
        let verdict = |row| try_ask(session, Check(state.subject_of(row))).ok()?.verdict.ok();
        (0..state.book.formulas.len()).map(verdict).collect()
    }
}

impl Acting for State {
    fn state(&self) -> &State {
        self
    }

    fn act(&mut self, action: Action) {
        self.reduce(action).unwrap();
    }
}
