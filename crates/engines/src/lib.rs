//! The worker that answers every question. The page loads it when its own module cannot answer one.

use unfold_view::{Session, protocol};
use wasm_bindgen::prelude::*;

/// Answers one request of the page.
#[wasm_bindgen]
pub fn answer(request: Vec<u8>) -> Vec<u8> {
    unfold_worker::with_session(Session::default, |session| protocol::respond(session, request))
}
