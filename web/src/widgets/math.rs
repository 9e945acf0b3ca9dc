//! Mathematics in HTML.

use unfold_view::bidi::right_to_left_names;
use unfold_view::glossary::Term;
use unfold_view::schema::Schema;
use unfold_view::{Math, Piece, Style};
use yew::prelude::*;

fn is_name(piece: &Piece) -> bool {
    piece.style == Style::Name
}

/// A text with names in it. Those in Hebrew or Arabic are isolated, as the stylesheet does for `<i>`.
pub fn with_names(text: &str) -> Html {
    if text.is_ascii() {
        return text.into();
    }
    let (mut parts, mut done) = (Vec::new(), 0);
    for name in right_to_left_names(text) {
        parts.extend([text[done..name.start].into(), html! { <bdi>{&text[name.clone()]}</bdi> }]);
        done = name.end;
    }
    if done == 0 { text.into() } else { parts.into_iter().chain([text[done..].into()]).collect() }
}

/// Runs of upright pieces become one text node, since a proof has thousands of them.
fn runs(pieces: &[Piece]) -> Html {
    let run = |run: &[Piece]| {
        let text: String = run.iter().map(|piece| piece.text.as_str()).collect();
        if is_name(&run[0]) {
            html! { <i data-state={run[0].state.map(|state| state.to_string())}>{text}</i> }
        } else {
            with_names(&text)
        }
    };
    pieces.chunk_by(|a, b| is_name(a) == is_name(b)).map(run).collect()
}

/// Pieces that are all lowered, or all not.
fn level(run: &[Piece]) -> Html {
    if run[0].lowered {
        html! { <sub>{runs(run)}</sub> }
    } else {
        runs(run)
    }
}

pub fn math(math: &Math) -> Html {
    html! { <span class="math">{for math.0.chunk_by(|a, b| a.lowered == b.lowered).map(level)}</span> }
}

/// A sign within mathematics.
pub fn sign(term: Term, content: Html) -> Html {
    html! { <span data-explains={term.explanation()}>{content}</span> }
}

/// A word or sign in a sentence. It is underlined, and the keyboard reaches it.
pub fn term(term: Term, text: &str) -> Html {
    html! { <span class="term" tabindex="0" data-explains={term.explanation()}>{text}</span> }
}

pub fn rule_name(rule: &Math) -> Html {
    html! { <span class="rule-name" data-rule-name="">{math(rule)}</span> }
}

/// A sequent or a side condition whose signs can be pointed at for their meaning.
pub fn explained(math: &Math) -> Html {
    let term = |piece: &Piece| match (piece.style, piece.text.trim()) {
        (Style::Name, _) => None,
        (_, "⊢") => Some(Term::Turnstile),
        (_, "⊨" | "⊭") => Some(Term::Satisfies),
        (_, "U" | "[") if piece.lowered => Some(Term::Visited),
        (Style::Operator, "U") if math.0.iter().any(|other| other.text.contains(['∈', '∉'])) => {
            Some(Term::Visited)
        }
        (Style::Operator, "L") => Some(Term::Labels),
        _ => None,
    };
    let run = |run: &[Piece]| match term(&run[0]) {
        Some(term) => sign(term, level(run)),
        None => level(run),
    };
    let is_one_run = |a: &Piece, b: &Piece| {
        a.lowered == b.lowered && (a.lowered || term(a).or(term(b)).is_none())
    };
    html! { <span class="math">{for math.0.chunk_by(is_one_run).map(run)}</span> }
}

/// What the letters in a proof stand for.
pub fn definitions(definitions: &[Math]) -> Html {
    let definition = |(index, definition)| html! { <>{if index == 0 { "Here " } else { "; " }}{math(definition)}</> };
    html! {
        if !definitions.is_empty() {
            <p class="definitions" tabindex="0">{for definitions.iter().enumerate().map(definition)}{"."}</p>
        }
    }
}

/// A message whose `backticks` mark code.
pub fn with_code(message: &str) -> Html {
    let part = |(index, text): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{with_names(text)}</code> }
        } else {
            with_names(text)
        }
    };
    if message.matches('`').count() % 2 == 1 {
        with_names(message)
    } else {
        message.split('`').enumerate().map(part).collect()
    }
}

/// A rule as the textbook prints it.
pub fn schema(schema: &Schema) -> Html {
    html! {
        <div class="schema">
            <div class="schema-inference">
                <div class="schema-premises">{for schema.premises.iter().map(explained)}</div>
                <div class="schema-conclusion">{explained(&schema.conclusion)}</div>
            </div>
            <div class="schema-label">
                {rule_name(&schema.rule)}{" "}
                <span class="rule-condition">{explained(&schema.condition)}</span>
            </div>
        </div>
    }
}
