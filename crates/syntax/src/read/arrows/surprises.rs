//! Warnings about lines that are right as they stand, but hardly say what was meant.

use super::keywords::{UNDECLARED, is_declaration, keyword_hint, meant_keyword};
use super::outline::Outline;
use super::statement::line_end;
use crate::name::{shown, unquote};
use crate::nearest::{MOST_CANDIDATES, close_to};
use crate::read::model::shadowed_constant;
use crate::read::report::Report;
use crate::read::token::Token;
use crate::{Diagnostic, Edit, Span};
use rustc_hash::FxHashMap;
use unfold_logic::{Model, StateId, quote_name};

/// The state that `state`'s name may be a slip for. Names that differ only in numbers are no slips.
fn meant_state(model: &Model, state: StateId) -> Option<String> {
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    let name = model.name(state);
    let others = model
        .states()
        .take(MOST_CANDIDATES)
        .filter(|&other| other != state && !model.successors(other).is_empty());
    let near = close_to(name, &mut others.map(|other| model.name(other)))?;
    (near.is_unique && name.chars().count() > 2 && letters(near.name) != letters(name))
        .then(|| quote_name(near.name).into())
}

/// `start: a` gives a label to a state called `start`, and `idel: p` makes a new state.
pub(super) fn warn_of_stray_labels(
    text: &str,
    outline: &Outline,
    model: &Model,
    report: &mut Report,
) {
    for word in ["true", "false", "TRUE", "FALSE", "True", "False"] {
        let is_word = |span: &Span| unquote(&text[span.clone()]) == word;
        let first = model
            .atom(word)
            .and_then(|_| outline.labels.items.iter().map(|label| label.span()).find(is_word));
        first.into_iter().for_each(|span| report.add(shadowed_constant(word, span)));
    }
    // Most models have no state without edges, which this shows sooner than a search of the rows.
    if model.states().all(|state| !model.successors(state).is_empty()) {
        return;
    }
    for (row, (head, _)) in outline.labels.rows.iter().enumerate() {
        let (span, items) = (head.span(), &outline.labels.items[outline.labels.item_range(row)]);
        let name = unquote(&text[span.clone()]);
        let is_alone = |&state: &StateId| {
            model.successors(state).is_empty() && model.predecessors(state).is_empty()
        };
        let Some(state) = model.state(&name).filter(is_alone).filter(|_| !items.is_empty()) else {
            continue;
        };
        if !report.wants_warnings() {
            return;
        }
        let names_states =
            || items.iter().all(|item| model.state(&unquote(&text[item.span()])).is_some());
        let with_colon = span.start..Token::at(text, span.end).end;
        let warning = Diagnostic::warning(
            span.clone(),
            format!("This line makes {} a state, with no edge to it or from it.", shown(&name)),
        );
        report.add(
            match meant_keyword(&name).filter(|&keyword| keyword != "->" || names_states()) {
                Some(keyword) if name != "s0" => {
                    let space = if text[with_colon.end..].starts_with(' ') { "" } else { " " };
                    let edits = vec![Edit::replace(with_colon, format!("{keyword}{space}"))];
                    warning
                        .with_hint(keyword_hint(keyword))
                        .with_fix(format!("Change to {keyword}"), edits)
                }
                _ if is_declaration(&name) && name.len() > 1 => warning
                    .with_hint(UNDECLARED)
                    .with_fix("Make it a comment", vec![Edit::insert(span.start, "% ")]),
                _ => match meant_state(model, state) {
                    Some(meant) => warning
                        .with_hint(format!("Did you mean {}?", shown(&meant)))
                        .with_replacement(&meant),
                    None => continue,
                },
            },
        );
    }
}

/// Points each diagnostic at the first place that names its state. A state that is named only once
/// may be a slip, and is otherwise offered a self-loop.
pub(super) fn locate_dead_ends(
    text: &str,
    model: &Model,
    dead_ends: Vec<(StateId, Diagnostic)>,
) -> Vec<Diagnostic> {
    let mut places: FxHashMap<&str, Vec<Span>> =
        dead_ends.iter().map(|(state, _)| (model.name(*state), Vec::new())).collect();
    // The names' spans are not kept with a model, since they would double its size.
    for span in Outline::of(text).states() {
        places
            .get_mut(&*unquote(&text[span.clone()]))
            .into_iter()
            .for_each(|spans| spans.push(span.clone()));
    }
    let locate = |(state, diagnostic): (StateId, Diagnostic)| {
        let places = &places[model.name(state)];
        let Some(span) = places.iter().min_by_key(|span| span.start).cloned() else {
            return diagnostic;
        };
        let self_loop = format!("{0} -> {0}", &text[span.clone()]);
        let hint = format!("If the system stays there, add a self-loop: {}.", shown(&self_loop));
        let (end, diagnostic) = (line_end(text, span.end), Diagnostic { span, ..diagnostic });
        match meant_state(model, state).filter(|_| places.len() == 1) {
            Some(meant) => diagnostic
                .with_hint(format!("Did you mean {}? {hint}", shown(&meant)))
                .with_replacement(&meant),
            None => diagnostic
                .with_hint(hint)
                .with_fix("Add a self-loop", vec![Edit::insert(end, format!("\n{self_loop}"))]),
        }
    };
    dead_ends.into_iter().map(locate).collect()
}
