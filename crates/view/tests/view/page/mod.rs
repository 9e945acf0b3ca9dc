//! The page's policy, without a browser.

mod autosave;
mod language;
mod pages;
mod reducer;
mod visibility;

use crate::DOOR;
use unfold_view::page::{Action, State};
use unfold_view::workbook::Workbook;

fn door(formulas: &str) -> Workbook {
    Workbook::from_file(&format!("{DOOR}\nshut.\n{formulas}"))
}

fn opened(book: Workbook) -> State {
    let mut state = State::default();
    state.reduce(Action::Open(Box::new(book)));
    state
}
