//! Finding the statements of each language, without reading a model.

use super::comments::first_line;
use super::index::{Builder, Index};
use crate::name::unquote;
use crate::read::arrows::statement::{Body, Statement};
use crate::read::formula::is_prose;
use crate::read::rest::{PROSE, second_model, warn_of_end};
use crate::read::tables::{Options, Tables, comment_out};
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Kind, Language, limits, smv};
use std::cell::LazyCell;
use unfold_logic::quote::is_letter;

/// The most of a lab file's tables that is read for its labels.
const READ_BYTES: usize = 1 << 20;

/// Whether `name` stands in `tables` other than as a part of a longer name.
fn has_word(tables: &str, name: &str) -> bool {
    let continues = |c| is_letter(c) || c == '.';
    tables.match_indices(name).any(|(at, _)| {
        !tables[..at].ends_with(continues) && !tables[at + name.len()..].starts_with(continues)
    })
}

/// Tells the labels of a lab file's `tables`, which are read only if that is asked. In large ones any
/// name passes, as reading them would hold up a keystroke.
pub(super) fn is_label_in(tables: &str) -> impl Fn(&str) -> bool {
    let labels = LazyCell::new(|| Tables::of(tables, Options::default()).map(|it| it.labels.items));
    move |name| match tables.len() > READ_BYTES {
        true => has_word(tables, name),
        false => labels.iter().flatten().any(|item| unquote(&tables[item.span()]) == name),
    }
}

pub(super) fn lab(text: &str) -> Index {
    let tables = Tables::of(text, Options { skim: true, ..Options::default() });
    match tables.ok().and_then(|tables| tables.end) {
        Some(end) => after_tables(text, end),
        None => Builder::new(text, Language::Lab).broken(),
    }
}

/// It cuts terms as [`Rest`](crate::read::rest) does, which has the model's atoms to go by.
pub(super) fn after_tables(text: &str, end: usize) -> Index {
    let mut builder = Builder::new(text, Language::Lab);
    builder.model(end);
    builder.index.model_end = end;
    let mut at = end;
    if let Some(first) = Tokens::at(text, at, true) {
        builder.index.lacks_start = first.lone_name().is_none() || !first.after.ends_term();
        if let Some(name) = first.lone_name() {
            at = first.end();
            builder.index.state = Some(builder.item(name.start..at, name.span()));
        }
    }
    let is_atom = is_label_in(&text[..end]);
    let (mut skipped, mut warnings) = (Vec::<Diagnostic>::new(), Vec::new());
    let mut follows_prose = false;
    for number in 0..=limits::FORMULAS {
        let Some(term) = Tokens::formula(text, at, true, &is_atom) else { break };
        at = term.end();
        if number > 0 && term.is_table() {
            warnings.push(second_model(&term));
            break;
        } else if number > 0 && is_prose(text, &term, &is_atom) {
            match skipped.last_mut().filter(|_| follows_prose) {
                Some(warning) => warning.span.end = at,
                None => skipped.push(Diagnostic::warning(term.span().start..at, PROSE)),
            }
            follows_prose = true;
            continue;
        }
        follows_prose = false;
        builder.comments(term.span().start);
        builder.formula(term.span().start..at, term.span(), false);
        warnings.extend(warn_of_end(text, &term, &is_atom));
    }
    let mut index = builder.finish();
    let skipped = skipped.into_iter().map(|warning| comment_out(text, warning));
    index.diagnostics.extend(skipped.chain(warnings).take(limits::DIAGNOSTICS));
    index
}

/// The lines up to `from` are known to be the model's.
pub(super) fn arrows(text: &str, from: usize) -> Index {
    let mut builder = Builder::new(text, Language::Arrows);
    if from > 0 {
        builder.model(from);
    }
    loop {
        // Nearly all lines of a large model are told from a formula at a glance.
        let rest = text[builder.done..].trim_start_matches([' ', '\t', '\n', '\r']);
        let line = first_line(rest);
        let starts_plainly = line.starts_with(|c: char| c.is_alphanumeric() || "-'".contains(c));
        if starts_plainly && !line.contains("check") && !line.contains("/*") {
            builder.model(text.len() - rest.len() + line.len());
            continue;
        }
        let Some(statement) = Statement::at(text, builder.done) else { return builder.finish() };
        if Token::at(text, statement.span.start).kind == TokenKind::OpenComment {
            return builder.broken();
        }
        builder.comments(statement.span.start);
        match &statement.body {
            Body::Check(formula) => {
                builder.formula(statement.span.start..statement.end(), formula.clone(), false);
            }
            _ => builder.model(statement.end()),
        }
    }
}

pub(super) fn smv(text: &str) -> Index {
    let mut builder = Builder::new(text, Language::Smv);
    builder.takes_formulas = false;
    let (mut tokens, mut has_main) = (smv::tokens(text).peekable(), false);
    let is_keyword = |token: &crate::Span| smv::SECTIONS.contains(&&text[token.clone()]);
    while let Some(mut span) = tokens.next() {
        let word = &text[span.clone()];
        builder.comments(span.start);
        if word == "MODULE" {
            if builder.takes_formulas {
                builder.index.model_end = builder.done;
            }
            let is_main = tokens.peek().is_some_and(|name| &text[name.clone()] == "main");
            builder.takes_formulas = is_main && !has_main;
            has_main |= is_main;
        }
        let mut last = span.clone();
        if builder.takes_formulas && Kind::of_keyword(word).is_some() {
            while let Some(token) = tokens.next_if(|token| !is_keyword(token)) {
                last = token;
            }
            span.end = last.end;
            builder.formula(span.clone(), span, false);
        } else {
            builder.model(span.end);
        }
        if text[last].starts_with("/--") {
            return builder.broken();
        }
    }
    builder.comments(text.len());
    if builder.takes_formulas {
        builder.index.model_end = builder.done;
    }
    if has_main { builder.finish() } else { builder.broken() }
}
