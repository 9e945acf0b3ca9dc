//! Trees of inferences, drawn as a textbook draws them: premises over a bar.

mod latex;
mod layout;
mod svg;
mod text;

pub use latex::latex;
pub use layout::{Extent, LABEL_GAP, Layout, Position, layout};
pub use svg::svg;
pub use text::text;

pub use unfold_proof::{Shape, Step};

/// The note that explains `†`, if a rule that is shown carries one.
fn footnote(steps: &[Step]) -> Option<&'static str> {
    let added = |step: &Step| step.rule.0.last().is_some_and(|piece| piece.text.ends_with('†'));
    let shown = steps.iter().any(|step| step.has_bar() && added(step));
    shown.then_some("An addition to the lab's rules.")
}
