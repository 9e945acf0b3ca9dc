//! What the page's two workers have in common: a session that reports to `web/js/engine.ts`.

use std::{cell::RefCell, rc::Rc};
use unfold_view::{Listener, Progress, Session};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = unfoldWorker)]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(amount: f64, counts_states: bool);

    #[wasm_bindgen(js_name = appendToFile)]
    fn append_to_file(chunk: &[u8]);

    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(message: &str);
}

struct Script;

impl Listener for Script {
    fn progress(&self, progress: Progress) {
        match progress {
            Progress::Fraction(done) => report_progress(done.into(), false),
            Progress::States(found) => report_progress(found as f64, true),
        }
    }

    fn chunk(&self, text: &str) {
        append_to_file(text.as_bytes());
    }
}

/// Runs `respond` on the worker's one session, which the first call makes with `new`.
pub fn with_session<T>(new: fn() -> Session, respond: impl FnOnce(&mut Session) -> T) -> T {
    thread_local! {
        static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
    }
    let start = || {
        // The message goes out just before the trap that ends the worker.
        std::panic::set_hook(Box::new(|panic| report_panic(&panic.to_string())));
        let mut session = new();
        session.listener = Some(Rc::new(Script));
        session
    };
    SESSION.with_borrow_mut(|session| respond(session.get_or_insert_with(start)))
}
