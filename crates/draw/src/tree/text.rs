//! A tree as an indented outline.

use super::{Shape, Step, footnote};

/// Deeper steps are indented no further and state their depth, so that the size stays linear.
const DEEPEST_INDENT: u32 = 40;

/// `text` as one line. A name may hold a line break, or an escape that a terminal would obey.
pub(crate) fn line(text: String) -> String {
    text.replace(char::is_control, "\u{fffd}") + "\n"
}

/// One line a step, each conclusion above its premises.
pub fn text(steps: &[Step]) -> String {
    let mut out = String::new();
    for step in steps {
        out += &"  ".repeat(step.depth.min(DEEPEST_INDENT) as usize);
        if step.depth > DEEPEST_INDENT {
            out += &format!("({}) ", step.depth);
        }
        let reason = match step.shape {
            Shape::Folded => "   (proof left out)".to_owned(),
            Shape::Goal => "   (to be proved)".to_owned(),
            Shape::More => String::new(),
            Shape::Axiom | Shape::Unfolded if step.condition.is_empty() => {
                format!("   by {}", step.rule)
            }
            Shape::Axiom | Shape::Unfolded => format!("   by {}, {}", step.rule, step.condition),
        };
        out += &line(format!("{}{reason}", step.judgement));
    }
    if let Some(note) = footnote(steps) {
        out += &format!("\n† {note}\n");
    }
    out
}
