//! Panics. WebAssembly does not unwind, so a panic ends the page.
//! All that can be done is to tell the user, and to hand them their work.

use crate::browser::ThisTab;
use crate::host;
use std::cell::Cell;
use std::rc::Rc;
use unfold_view::page::{Browser, State};
use unfold_view::workbook::Workbook;

thread_local! {
    /// The store's latest state. The store's own copy may be borrowed when a panic comes.
    static LATEST: Cell<Option<Rc<State>>> = const { Cell::new(None) };
    static HAS_CRASHED: Cell<bool> = const { Cell::new(false) };
}

/// Notes the work to hand over after a panic.
pub fn note_state(state: Rc<State>) {
    LATEST.set(Some(state));
}

pub fn report_panics_in_page() {
    // Through Yew, which would otherwise put its own hook in this one's place.
    yew::set_custom_panic_hook(Box::new(|panic| {
        // Timers and answers still call into the page, and panic on what the first one left behind.
        if HAS_CRASHED.replace(true) {
            return;
        }
        // The message goes first, in case making the file panics too.
        let report = host::report_crash(&panic.to_string());
        if let Some(state) = LATEST.take() {
            report.offer_file(&state.book.to_file());
        }
        if let Ok(link) = Workbook::default().to_link(&ThisTab.page_address()) {
            report.offer_empty_page(&link);
        }
    }));
}
