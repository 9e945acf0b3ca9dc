//! The start state.

use super::report::{Parsed, Report};
use super::token::Token;
use crate::name::{composed, shown, unquote};
use crate::nearest::{close_to, least_far};
use crate::{Diagnostic, Language, Span};
use unfold_logic::{Model, StateId, quote_name};

/// Reads a state's name, bare or quoted.
pub fn read_state(text: &str, model: &Model) -> Parsed<StateId> {
    read_state_of(Language::Lab, text, model)
}

/// [`read_state`], with the errors in the words of `language`.
pub fn read_state_of(language: Language, text: &str, model: &Model) -> Parsed<StateId> {
    let token = Token::at(text, 0);
    let is_token = token.is_name() && token.next(text).ends_term();
    let (span, name) = match is_token {
        true => (token.span(), unquote(token.text(text))),
        // A shell has taken the quotes off.
        false => (0..text.len(), composed(text.trim().to_owned()).into()),
    };
    let state = model.state(&name).or_else(|| model.state(text));
    let mut report = Report::default();
    if state.is_none() {
        report.add(match name.is_empty() {
            true => Diagnostic::error(span, "The start state is missing."),
            false if language != Language::Lab => {
                let error =
                    Diagnostic::error(span, format!("The model has no state {}.", shown(&name)));
                match least_far(&name, &mut state_names(model)).map(quote_name) {
                    Some(near) => error.with_hint(format!("The nearest name is {}.", shown(&near))),
                    None => error,
                }
            }
            false => unknown_state("start state", &name, span, state_names(model), true),
        });
    }
    report.parsed(state)
}

pub(crate) fn state_names(model: &Model) -> impl Iterator<Item = &str> + Clone {
    model.states().map(|state| model.name(state))
}

/// The error for a name that has no row. `search` allows a look through all the states.
pub(crate) fn unknown_state<'a>(
    role: &str,
    name: &str,
    span: Span,
    states: impl Iterator<Item = &'a str> + Clone,
    search: bool,
) -> Diagnostic {
    let message = format!("The {role} {} appears in neither table.", shown(name));
    let error = Diagnostic::error(span, message);
    let row = shown(&format!("[{}, []]", quote_name(name)));
    let add = format!("If it is a new state, give it a row such as {row} in each table.");
    if !search {
        return error.with_hint(add);
    }
    let close = close_to(name, &mut states.clone());
    if let Some(near) = close.filter(|near| near.is_unique).map(|near| quote_name(near.name)) {
        let hint = format!("Did you mean {}? {add}", shown(&near));
        return error.with_hint(hint).with_replacement(&near);
    }
    match close.map(|near| near.name).or_else(|| least_far(name, &mut states.clone())) {
        Some(near) => {
            error.with_hint(format!("The nearest name is {}. {add}", shown(&quote_name(near))))
        }
        None => error.with_hint(add),
    }
}
