//! The engine that lists a program's reachable states, so that the other engines can work on them.
//! It knows a program only by its [`Stepper`](unfold_system::Stepper), and [processes] by their machine.

mod excerpt;
mod listing;
mod moves;
pub mod processes;
mod search;
mod simulation;
mod space;
mod split;
mod store;

pub use excerpt::Replay;
pub use listing::{Listing, Unlisted};
pub use simulation::{Surroundings, follow};
pub use space::Space;
