//! Why a formula of LTL or CTL* holds or fails, in one or two sentences that name states.

mod failure;
mod quantifiers;
mod success;

pub use failure::failure;
pub use quantifiers::of_quantifiers;
pub use success::success;
