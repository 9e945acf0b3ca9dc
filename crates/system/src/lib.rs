//! What a front end compiles a text to, and an engine is asked about.
//!
//! A [`System`] lists its states, or is a [`Program`]: variables, with rules for their first values and
//! for a step; or it is [processes] that execute statements. Nothing here explores. An engine that lists
//! states asks a [`Stepper`] for the steps from one state, and one that works on sets asks for the [`Relation`].

mod choice;
mod excerpt;
mod layout;
pub mod processes;
mod program;
pub mod relation;
mod source;
mod step;

pub use choice::{Chooser, Read, equation};
pub use excerpt::{Excerpt, Move};
pub use layout::{Field, Layout};
pub use program::{Program, equations};
pub use relation::Relation;
pub use source::{Indices, Source};
pub use step::{
    Condition, Evaluate, Fair, Fault, Predicate, Span, Step, Stepper, Stop, Variable, Watched,
};

use std::sync::Arc;
use unfold_logic::Model;

#[derive(Clone)]
pub enum System {
    /// The text names every state and edge.
    Listed(Arc<Model>),
    Program(Arc<dyn Program>),
    Processes(Arc<dyn processes::Processes>),
}

impl System {
    /// What the types of its variables allow, if it has such.
    pub fn chooser(&self) -> Option<Box<dyn Chooser + '_>> {
        match self {
            Self::Listed(_) => None,
            Self::Program(own) => Some(Box::new(relation::chooser::Choosing::new(&**own)?)),
            Self::Processes(own) => Some(own.chooser()),
        }
    }
}
