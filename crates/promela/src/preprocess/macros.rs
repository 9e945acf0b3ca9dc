//! `#define`, and the expansion of macros.
//!
//! As in C, a macro's body is read again together with what follows it, and the macro is not expanded
//! while that body is being read.

use crate::token::Token;
use crate::{Result, error, limits};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use unfold_logic::counted;
use unfold_syntax::{Span, promela::is_name, shown};

struct Macro {
    parameters: Option<Vec<Arc<str>>>,
    body: Vec<Token>,
}

#[derive(Clone, Default)]
pub struct Macros {
    defined: FxHashMap<Arc<str>, Arc<Macro>>,
    /// How many tokens all expansions have made.
    made: usize,
}

/// The arguments in brackets at the start of `tokens`, and the closing bracket.
pub fn arguments(
    name: &Token,
    tokens: impl Iterator<Item = Token>,
) -> Result<(Vec<Vec<Token>>, Token)> {
    let (mut all, mut depth) = (vec![Vec::new()], 0);
    for token in tokens.skip(1) {
        match &*token.text {
            ")" if depth == 0 => return Ok((all, token)),
            "," if depth == 0 => all.push(Vec::new()),
            text => {
                depth += i32::from(text == "(") - i32::from(text == ")");
                all.last_mut().expect("there is a first").push(token);
            }
        }
    }
    error(&name.written, format!("The arguments of {} lack their `)`.", shown(&name.text)))
}

pub fn check_count(name: &Token, wanted: usize, given: &[Vec<Token>]) -> Result<()> {
    let given =
        if wanted == 0 && given.len() == 1 && given[0].is_empty() { 0 } else { given.len() };
    if given == wanted {
        return Ok(());
    }
    error(
        &name.written,
        format!(
            "{} takes {}, and is given {given}.",
            shown(&name.text),
            counted(wanted, "argument")
        ),
    )
}

pub fn too_much<T>(name: &Token) -> Result<T> {
    error(
        &name.written,
        format!("{} expands to too much text, or nests too deeply.", shown(&name.text)),
    )
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.defined.keys().map(|name| &**name)
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// `tokens` are what follows `#define`.
    pub fn define(&mut self, tokens: &[Token], span: &Span) -> Result<()> {
        let Some((name, mut body)) = tokens.split_first().filter(|(name, _)| is_name(&name.text))
        else {
            return error(span, "`#define` must be followed by a name.");
        };
        let mut parameters = None;
        if body.first().is_some_and(|first| first.is("(") && !first.follows_space) {
            let end = body.iter().position(|token| token.is(")"));
            let list = &body[1..end.unwrap_or(1)];
            let fits = |(at, own): (usize, &Token)| {
                if at % 2 == 0 { is_name(&own.text) } else { own.is(",") }
            };
            if end.is_none() || !list.iter().enumerate().all(fits) {
                return error(
                    span,
                    "A macro's parameters are names with commas between them, in brackets.",
                );
            }
            parameters = Some(list.iter().step_by(2).map(|own| Arc::clone(&own.text)).collect());
            body = &body[list.len() + 2..];
        }
        self.defined.insert(Arc::clone(&name.text), Macro { parameters, body: body.into() }.into());
        Ok(())
    }

    /// The same macros, for a further text.
    pub fn afresh(&self) -> Self {
        Self { defined: self.defined.clone(), made: 0 }
    }

    pub fn expand(&mut self, input: &[Token], output: &mut Vec<Token>) -> Result<()> {
        let start = output.len();
        self.expand_within(input, &[], 0, output)?;
        // The tokens of one use have the same place.
        for at in start + 1..output.len() {
            if output[at - 1].span == output[at].span {
                (output[at - 1].edges.1, output[at].edges.0) = (false, false);
            }
        }
        Ok(())
    }

    fn expand_within(
        &mut self,
        input: &[Token],
        outer: &[Arc<str>],
        depth: usize,
        output: &mut Vec<Token>,
    ) -> Result<()> {
        let mut pending = Vec::from_iter(input.iter().rev().cloned());
        // The macros whose bodies are being read, each with the number of pending tokens after its body.
        let mut active = Vec::<(Arc<str>, usize)>::new();
        // An empty macro leaves its line break to the next token.
        let mut follows_break = false;
        while let Some(mut token) = pending.pop() {
            token.follows_break |= std::mem::take(&mut follows_break);
            active.retain(|own| own.1 <= pending.len());
            let is_active =
                || outer.contains(&token.text) || active.iter().any(|own| own.0 == token.text);
            let is_called = pending.last().is_some_and(|next| next.is("("));
            let found = self
                .defined
                .get(&token.text)
                .filter(|own| (own.parameters.is_none() || is_called) && !is_active());
            let Some(found) = found.cloned() else {
                output.push(token);
                continue;
            };
            if depth + active.len() >= limits::NESTING {
                return too_much(&token);
            }
            let (mut given, mut span) = (Vec::new(), token.span.clone());
            if let Some(parameters) = &found.parameters {
                let close;
                (given, close) = arguments(&token, std::iter::from_fn(|| pending.pop()))?;
                check_count(&token, parameters.len(), &given)?;
                span.end = span.end.max(close.span.end);
                active.retain(|own| own.1 <= pending.len());
            }
            let hidden =
                Vec::from_iter(outer.iter().chain(active.iter().map(|own| &own.0)).cloned());
            let mut body = self.substitute(&token, &found, &given, &hidden, depth)?;
            for (at, own) in body.iter_mut().enumerate() {
                (own.span, own.is_substituted) = (span.clone(), token.is_substituted);
                own.follows_break = at == 0 && token.follows_break;
                own.follows_space = if at == 0 { token.follows_space } else { own.follows_space };
            }
            follows_break = body.is_empty() && token.follows_break;
            active.push((token.text, pending.len()));
            pending.extend(body.into_iter().rev());
        }
        Ok(())
    }

    /// The body of a macro, with the arguments in place of its parameters.
    fn substitute(
        &mut self,
        name: &Token,
        own: &Macro,
        given: &[Vec<Token>],
        hidden: &[Arc<str>],
        depth: usize,
    ) -> Result<Vec<Token>> {
        let (mut body, mut is_pasted) = (Vec::<Token>::new(), false);
        let mut tokens = own.body.iter().peekable();
        let argument = |token: &Token| {
            Some(&given[own.parameters.as_ref()?.iter().position(|name| *name == token.text)?])
        };
        while let Some(token) = tokens.next() {
            let start = body.len();
            let quoted = tokens.peek().filter(|_| token.is("#")).and_then(|next| argument(next));
            match (argument(token), quoted) {
                _ if token.is("##") => {
                    is_pasted = true;
                    continue;
                }
                (_, Some(quoted)) => {
                    let words =
                        Vec::from_iter(quoted.iter().map(|own| own.text.replace('"', "\\\"")));
                    body.push(name.with_text(&format!("\"{}\"", words.join(" "))));
                    tokens.next();
                }
                (Some(raw), _) if is_pasted || tokens.peek().is_some_and(|next| next.is("##")) => {
                    body.extend_from_slice(raw);
                }
                (Some(raw), _) => self.expand_within(raw, hidden, depth + 1, &mut body)?,
                _ => body.push(Token { written: name.written.clone(), ..token.clone() }),
            }
            self.made += 1 + body.len() - start;
            body.iter_mut()
                .skip(start)
                .take(1)
                .for_each(|first| first.follows_space = token.follows_space);
            if std::mem::take(&mut is_pasted) && (1..body.len()).contains(&start) {
                let right = body.remove(start);
                body[start - 1].text = format!("{}{}", body[start - 1].text, right.text).into();
                self.made += body[start - 1].text.len();
            }
            if self.made > limits::TOKENS {
                return too_much(name);
            }
        }
        Ok(body)
    }
}
