//! What users store: links and drafts.
//!
//! Both hold a [`Workbook`] as JSON. Every stored one must open in every later release, so a field
//! may be added, with a default, but never renamed or given a new meaning. `tests/frozen` holds
//! samples.

mod link;
mod ltl;
mod progress;
mod workbook;

pub use link::{STORED_BYTES, StoreError};
pub use ltl::{Focus, LtlWork};
pub use progress::{Answer, Applied, Attempt, Cursor, Premise, Task};
pub use workbook::{Entry, Mode, Workbook};
