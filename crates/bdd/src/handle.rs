//! References to functions that stay valid when their nodes move.

use crate::Bdd;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A function in a [`Heap`](crate::Heap), which keeps it for as long as there is a clone. Equal functions are equal.
#[derive(Clone, Debug)]
pub struct Handle {
    /// `None` for a constant.
    pub(crate) root: Option<Arc<AtomicU32>>,
    pub(crate) is_positive: bool,
}

impl Handle {
    pub const TRUE: Self = Self::constant(true);
    pub const FALSE: Self = Self::constant(false);

    pub const fn constant(value: bool) -> Self {
        Self { root: None, is_positive: value }
    }

    pub fn is_true(&self) -> bool {
        self.root.is_none() && self.is_positive
    }

    pub fn is_false(&self) -> bool {
        self.root.is_none() && !self.is_positive
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(&self, positive: bool) -> Self {
        Self { root: self.root.clone(), is_positive: self.is_positive == positive }
    }

    pub(crate) fn bdd(&self) -> Bdd {
        Bdd(self.root.as_ref().map_or(0, |root| root.load(Relaxed))).signed(self.is_positive)
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        self.bdd() == other.bdd()
    }
}

impl std::ops::Not for &Handle {
    type Output = Handle;

    fn not(self) -> Handle {
        self.signed(false)
    }
}

impl std::ops::Not for Handle {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}
