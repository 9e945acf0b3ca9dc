//! What the page and its worker say to each other. They are of one release, so they always agree.

mod question;
mod routes;

pub use question::{LIGHT_BYTES, Question, load, needs_engines, open, reply, request};
pub(crate) use question::{answer, ask};
pub use routes::{respond, respond_lightly};
