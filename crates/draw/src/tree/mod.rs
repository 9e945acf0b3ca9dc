//! Trees of inferences, drawn as a textbook draws them: premises over a bar, and a tree that is too
//! large cut into named parts. The page, SVG and LaTeX all draw the same [`Figure`].

mod block;
mod cut;
mod figure;
mod forms;
mod latex;
mod outline;
mod shorten;
mod svg;
mod text;

pub use block::{CONDITION_GAP, CONDITION_HEIGHT, Frame, LABEL_GAP, LABEL_SIZE, Medium, ROW};
pub use figure::{Figure, Item, Part, Role, part_name};
pub use forms::Progress;
pub use latex::latex;
pub use outline::Outline;
pub use shorten::defines_name;
pub use svg::svg;
pub(crate) use text::line as text_line;
pub use text::text;

pub use unfold_proof::{Derivation, Shape, Step};

/// What `†` after a rule's name means.
pub(crate) const ADDED_RULE: &str = "An addition to the lab's rules.";

/// Whether a rule's name ends in `†`.
pub(crate) fn is_added(rule: &unfold_logic::Math) -> bool {
    rule.0.last().is_some_and(|piece| piece.text.ends_with('†'))
}

/// The note that explains `†`, if a rule that is shown carries one.
fn footnote(steps: &[Step]) -> Option<&'static str> {
    steps.iter().any(|step| step.has_bar() && is_added(&step.rule)).then_some(ADDED_RULE)
}
