//! Reduced ordered binary decision diagrams (Bryant, 1986), with complement edges, a unique table
//! and a computed table (Brace, Rudell and Bryant, 1990).
//!
//! There are two layers. A [`BddManager`] has a fixed order and frees nothing, so its [`Bdd`]s are plain
//! numbers: it serves one question and is then dropped. A [`Heap`] adds garbage collection and
//! reordering, and so gives out [`Handle`]s.
//!
//! ```
//! let mut bdds = unfold_bdd::BddManager::new();
//! let (p, q) = (bdds.variable(0)?, bdds.variable(1)?);
//! let either = bdds.or(p, q)?;
//! assert_eq!(bdds.and(either, p)?, p);
//! # Ok::<(), unfold_logic::budget::Exceeded>(())
//! ```
//!
//! Every operation counts its work against the [budget](unfold_logic::budget). None recurses, since a
//! diagram is as deep as it has variables.

mod apply;
mod collect;
mod cover;
mod handle;
mod heap;
mod manager;
mod sift;
mod store;
mod walk;

pub use handle::Handle;
pub use heap::{Heap, Projection};
pub use manager::BddManager;
pub use num_bigint::BigUint;

type Result<T> = std::result::Result<T, unfold_logic::budget::Exceeded>;

/// A Boolean function: a node's index, and in the lowest bit whether it is complemented. Within one
/// [`BddManager`], equal functions are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(u32);

impl Bdd {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// Of a function and its negation, this is true of exactly one.
    pub fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        Self(self.0 ^ u32::from(!positive))
    }

    fn index(self) -> usize {
        self.0 as usize >> 1
    }

    /// The edge with the same sign to the node with this index.
    fn moved(self, index: u32) -> Self {
        Self(index << 1 | self.0 & 1)
    }
}

impl std::ops::Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A variable. In a [`BddManager`], higher ones are nearer the root.
pub type Var = u32;

/// A conjunction of variables with their values, the one nearest the root first.
pub type Cube = Vec<(Var, bool)>;
