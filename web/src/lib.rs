//! The page. The same module runs in the worker, where only [`start_worker`] and [`answer`]
//! are called.

mod app;
mod browser;
mod crash;
mod engine;
mod example;
mod export;
mod formulas;
mod graph;
mod header;
mod host;
mod learn;
mod lecture;
mod ltl;
mod model;
mod pager;
mod progress;
mod proof;
mod store;
mod theme;
mod undo;
mod variables;
mod verdict;
mod widgets;
mod workspace;

use std::cell::RefCell;
use unfold_view::{Session, protocol};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start_page() {
    crash::report_panics_in_page();
    theme::apply_theme();
    widgets::set_up_editors();
    if let Some(root) = host::element("app") {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}

#[wasm_bindgen]
pub fn start_worker(on_panic: js_sys::Function) {
    crash::report_panics_in_worker(on_panic);
}

/// Answers one request of the page.
#[wasm_bindgen]
pub fn answer(request: Vec<u8>, progress: js_sys::Function) -> Vec<u8> {
    thread_local! {
        static SESSION: RefCell<Session> = RefCell::default();
    }
    SESSION.with_borrow_mut(|session| {
        session.progress =
            Some(Box::new(move |fraction| drop(progress.call1(&JsValue::NULL, &fraction.into()))));
        protocol::respond(session, request)
    })
}
