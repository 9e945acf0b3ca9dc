//! The plain answer: what a formula says, and why it holds or fails, in a few sentences that
//! name states, or for a program, its steps and values. The words for CTL call nothing of LTL's engine, so a program can be linked without it.

mod all_paths;
mod census;
mod ctl;
mod facts;
mod lasso;
mod program;
mod proof_path;
mod quantifiers;
mod reading;

pub use crate::loops::fair_loop;
pub use all_paths::{on_every_path, success};
pub use census::Census;
pub use ctl::{reason, reason_for, reason_with, without_fair_path};
pub use lasso::{concerns_loop, failure};
pub use program::fair_constraints;
pub use quantifiers::of_quantifiers;
pub(crate) use reading::clause;
pub use reading::reading;
