//! What users store: links and drafts.
//!
//! Both hold a [`Workbook`] as JSON. Every stored one must open in every later release, so a field
//! may be added, with a default, but never renamed or given a new meaning. `tests/frozen` holds
//! samples.

mod caption;
mod exercise;
mod exercise_file;
mod link;
mod ltl;
mod pages;
mod scan;
mod workbook;

pub use caption::FormerCaption;
pub use exercise::{Answer, Bounds, Given, Requirements, Task};
pub use link::{STORED_BYTES, StoreError};
pub use ltl::{Focus, LtlWork, Route};
pub use scan::{FoundLink, links_in};
pub use unfold_proof::{Applied, Attempt, Cursor, Premise, ShortCursor};
pub use workbook::{Entry, Mode, Workbook};
