//! The plain answer: what a formula says, and why it holds or fails, in English.

mod literals;
mod reading;
mod reason;

use unfold_logic::{Kripke, Math, Style};

pub use literals::Literals;
pub use reading::{clause, reading};
pub use reason::{only_those, reason, reason_for, without_fair_path};

/// A reading or a clause, in which every path is a fair one if `kripke` has constraints.
pub fn on_paths_of(kripke: &Kripke, mut words: Math) -> Math {
    let pieces = words.0.iter_mut().filter(|piece| piece.style != Style::Name);
    for piece in pieces.filter(|_| !kripke.fairness().is_empty()) {
        piece.text = piece.text.replace("path", "fair path");
    }
    words
}
