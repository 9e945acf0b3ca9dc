//! Why an LTL formula holds or fails, in one or two sentences that name states.

mod failure;
mod success;

pub use failure::failure;
pub use success::success;
