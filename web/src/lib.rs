//! The page. The same module is its first worker, where only [`answer`] is called.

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
mod upgrade;
mod variables;
mod verdict;
mod widgets;
mod workspace;

use unfold_view::{Session, protocol};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start_page() {
    crash::report_panics_in_page();
    theme::apply_theme();
    widgets::set_up_editors();
    if let Some(root) = host::element("app") {
        upgrade::upgrade(|| _ = yew::Renderer::<app::App>::with_root(root).render());
    }
}

/// Answers one request of the page, if it is light.
#[wasm_bindgen]
pub fn answer(request: Vec<u8>) -> Vec<u8> {
    unfold_worker::with_session(Session::light, |session| {
        protocol::respond_lightly(session, request)
    })
}
