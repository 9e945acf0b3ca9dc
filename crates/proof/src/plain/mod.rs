//! The plain answer: what a formula says, and why it holds or fails, in English.

mod literals;
mod reading;
mod reason;

pub use literals::Literals;
pub use reading::{clause, reading};
pub use reason::{only_those, reason, reason_for, without_fair_path};
