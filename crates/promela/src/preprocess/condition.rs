//! The condition of an `#if`.

use super::Macros;
use crate::token::{Source, Token};
use crate::{Result, compile, error, parse};
use unfold_syntax::{Span, promela::is_name};

pub fn evaluate(macros: &mut Macros, mut rest: &[Token], span: &Span) -> Result<bool> {
    let (mut tested, mut expanded) = (Vec::new(), Vec::new());
    while let [first, after @ ..] = rest {
        let name;
        (name, rest) = match after {
            _ if !first.is("defined") => (None, after),
            [open, name, close, after @ ..] if open.is("(") && close.is(")") => (Some(name), after),
            [name, after @ ..] => (Some(name), after),
            [] => return error(span, "`defined` must be followed by a name."),
        };
        let digit = name.map(|name| if macros.is_defined(&name.text) { "1" } else { "0" });
        tested.push(digit.map_or_else(|| first.clone(), |digit| first.with_text(digit)));
    }
    macros.expand(&tested, &mut expanded)?;
    // As in C, a name that is no macro counts as 0.
    expanded
        .iter_mut()
        .filter(|token| is_name(&token.text))
        .for_each(|token| token.text = "0".into());
    let parsed = parse::expression(Source { text: "", tokens: &expanded }).ok();
    match parsed.as_ref().and_then(compile::constant) {
        Some(value) => Ok(value != 0),
        None => error(span, "This condition is no expression with a constant value."),
    }
}
