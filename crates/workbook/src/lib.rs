//! What users store: links and drafts.
//!
//! Both hold a [`Workbook`] as JSON. Every stored one must open in every later release, so a field
//! may be added, with a default, but never renamed or given a new meaning. `tests/frozen` holds
//! samples.

mod entry;
mod exercise;
pub mod fairness;
mod head;
mod link;
mod ltl;
mod pages;
mod rows;
mod scan;
mod version_1;
mod workbook;

pub use entry::{Answer, Entry, Task, Visit};
pub use exercise::Requirements;
pub use head::Bounds;
pub use link::{STORED_BYTES, StoreError};
pub use ltl::{Focus, LtlWork, Route};
pub use rows::Detached;
pub use scan::{FoundLink, Scanner, links_in};
pub use unfold_proof::{Applied, Attempt, Cursor, Premise, ShortCursor};
pub use unfold_syntax::File;
pub use workbook::{Mode, Posed, Workbook};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
