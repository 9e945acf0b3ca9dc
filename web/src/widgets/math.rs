//! Mathematics in HTML.

use unfold_view::schema::Schema;
use unfold_view::{Math, Piece, Style};
use yew::prelude::*;

fn is_name(piece: &Piece) -> bool {
    piece.style == Style::Name
}

/// Runs of upright pieces become one text node, since a proof has thousands of them.
fn runs(pieces: &[Piece]) -> Html {
    let run = |run: &[Piece]| {
        let text: String = run.iter().map(|piece| piece.text.as_str()).collect();
        if is_name(&run[0]) {
            html! { <i>{text}</i> }
        } else {
            text.into()
        }
    };
    pieces.chunk_by(|a, b| is_name(a) == is_name(b)).map(run).collect()
}

pub fn math(math: &Math) -> Html {
    let level = |run: &[Piece]| {
        if run[0].lowered {
            html! { <sub>{runs(run)}</sub> }
        } else {
            runs(run)
        }
    };
    html! { <span class="math">{for math.0.chunk_by(|a, b| a.lowered == b.lowered).map(level)}</span> }
}

/// A message whose `backticks` mark code.
pub fn with_code(message: &str) -> Html {
    let part = |(index, text): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{text}</code> }
        } else {
            text.into()
        }
    };
    if message.matches('`').count() % 2 == 1 {
        message.into()
    } else {
        message.split('`').enumerate().map(part).collect()
    }
}

/// A rule as the textbook prints it.
pub fn schema(schema: &Schema) -> Html {
    html! {
        <div class="schema">
            <div class="schema-inference">
                <div class="schema-premises">{for schema.premises.iter().map(math)}</div>
                <div class="schema-conclusion">{math(&schema.conclusion)}</div>
            </div>
            <div class="schema-label">
                <span class="rule-name">{math(&schema.rule)}</span>{" "}
                <span class="rule-condition">{math(&schema.condition)}</span>
            </div>
        </div>
    }
}
