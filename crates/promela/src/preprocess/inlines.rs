//! `inline`: each call becomes a block with the inline's tokens, and its arguments for its parameters.

use super::macros::{arguments, check_count, too_much};
use crate::token::Token;
use crate::{Result, error, limits};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use unfold_syntax::{promela::is_name, shown};

struct Inline<'a> {
    parameters: Vec<Arc<str>>,
    /// With its braces.
    body: &'a [Token],
}

#[derive(Default)]
struct Inlines<'a> {
    defined: FxHashMap<Arc<str>, Inline<'a>>,
    active: Vec<Arc<str>>,
    output: Vec<Token>,
}

/// The brackets of `tokens` must match.
pub fn expand_inlines(tokens: &[Token]) -> Result<Vec<Token>> {
    let (mut inlines, mut rest) = (Inlines::default(), tokens);
    while let Some(start) = rest.iter().position(|token| token.is("inline")) {
        inlines.expand(&rest[..start])?;
        rest = inlines.define(&rest[start..])?;
    }
    inlines.expand(rest)?;
    Ok(inlines.output)
}

impl<'a> Inlines<'a> {
    /// Reads the definition at the start of `tokens`, and gives what follows it.
    fn define(&mut self, tokens: &'a [Token]) -> Result<&'a [Token]> {
        let malformed =
            || error(&tokens[0].written, "An inline is written `inline name(a, b) { … }`.");
        let [_, name, open, rest @ ..] = tokens else { return malformed() };
        let Some(close) = rest.iter().position(|token| token.is(")")) else { return malformed() };
        let (list, rest) = (&rest[..close], &rest[close + 1..]);
        if !is_name(&name.text) || !open.is("(") || !rest.first().is_some_and(|first| first.is("{"))
        {
            return malformed();
        }
        let is_misplaced = |&(at, own): &(usize, &Token)| {
            if at % 2 == 0 { !is_name(&own.text) } else { !own.is(",") }
        };
        if let Some((_, own)) = list.iter().enumerate().find(is_misplaced) {
            return error(
                &own.written,
                "An inline's parameters are names without types, with commas between them.",
            );
        }
        let mut depth = 0;
        let end = rest.iter().position(|token| {
            depth += i32::from(token.is("{")) - i32::from(token.is("}"));
            depth == 0
        });
        let Some((body, rest)) = end.map(|end| rest.split_at(end + 1)) else { return malformed() };
        let parameters = list.iter().step_by(2).map(|own| Arc::clone(&own.text)).collect();
        match self.defined.insert(Arc::clone(&name.text), Inline { parameters, body }) {
            Some(_) => error(
                &name.written,
                format!("There is another inline called {}.", shown(&name.text)),
            ),
            None => Ok(rest),
        }
    }

    /// Takes `target =` off the output, for a call whose value is assigned.
    fn take_target(&mut self) -> Vec<Token> {
        let (mut start, mut depth) = (self.output.len(), 0);
        if !self.output.last().is_some_and(|last| last.is("=")) {
            return Vec::new();
        }
        start -= 1;
        while let Some(before) = start.checked_sub(1).map(|at| &self.output[at]) {
            depth += i32::from(before.is("]")) - i32::from(before.is("["));
            start -= 1;
            let is_field = start > 0 && self.output[start - 1].is(".");
            if depth <= 0 && is_name(&before.text) && !is_field {
                break;
            }
        }
        self.output.split_off(start)
    }

    fn expand(&mut self, tokens: &[Token]) -> Result<()> {
        let mut tokens = tokens.iter().cloned().peekable();
        while let Some(name) = tokens.next() {
            if !self.defined.contains_key(&name.text)
                || !tokens.peek().is_some_and(|next| next.is("("))
            {
                self.output.push(name);
                continue;
            } else if self.active.contains(&name.text) {
                return error(
                    &name.written,
                    format!("The inline {} calls itself, so it has no end.", shown(&name.text)),
                );
            }
            let ((given, close), target) = (arguments(&name, &mut tokens)?, self.take_target());
            let Inline { parameters, body } = &self.defined[&name.text];
            check_count(&name, parameters.len(), &given)?;
            let mut block = Vec::new();
            for token in *body {
                let argument =
                    parameters.iter().position(|own| *own == token.text).map(|at| &given[at]);
                let placed = |(at, own): (usize, &Token)| Token {
                    span: token.span.clone(),
                    follows_break: at == 0 && token.follows_break,
                    follows_space: if at == 0 { token.follows_space } else { own.follows_space },
                    is_substituted: true,
                    is_inlined: true,
                    ..own.clone()
                };
                match argument.or((token.is("return") && !target.is_empty()).then_some(&target)) {
                    Some(argument) => block.extend(argument.iter().enumerate().map(placed)),
                    None => block.push(Token { is_inlined: true, ..token.clone() }),
                }
                if self.output.len() + block.len() > limits::TOKENS
                    || self.active.len() == limits::NESTING
                {
                    return too_much(&name);
                }
            }
            // A process that has come to the block stands at the call, which tells the calls apart.
            let last = block.len() - 1;
            (block[0].span, block[last].span) = (name.span.clone(), close.span);
            block[0].follows_break = target.first().unwrap_or(&name).follows_break;
            self.active.push(name.text);
            self.expand(&block)?;
            self.active.pop();
        }
        Ok(())
    }
}
