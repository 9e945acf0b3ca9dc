//! The proof rules of CTL, and a checker of single steps and of short proofs.
//!
//! The kernel knows nothing of how proofs are found, so a fault in an engine cannot vouch for
//! itself. What must be trusted is [`NormalForm`], [`Rule::instance`] and [`Kernel`], and under
//! fairness [`unfold_logic::FairComponents`].

#![warn(missing_docs)]

mod cycle;
mod fair_short;
mod messages;
mod normal;
mod region;
mod rule;
mod sequent;
mod short;
mod step;

pub use messages::Abbreviation;
pub use normal::NormalForm;
pub use region::exits;
pub use rule::{Carry, Condition, Instance, Onward, Rule, RuleSet};
pub use sequent::{Sequent, Visited};
pub use short::{ShortLine, ShortProof, ShortRefusal};
pub use step::{Choice, Kernel, Refusal};
