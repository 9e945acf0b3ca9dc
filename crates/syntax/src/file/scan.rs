//! Finding the statements of each language, without reading a model.

use super::index::{Builder, Index};
use crate::name::unquote;
use crate::read::arrows::statement::{Body, Statement};
use crate::read::lines::first_line;
use crate::read::rest::{Part, cut_formulas, warn_of_end};
use crate::read::tables::{Options, Tables};
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind};
use crate::{Kind, Language, Report, promela, smv};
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
    let labels =
        LazyCell::new(|| Tables::of(tables, Options::default()).map(|read| read.labels.items));
    move |name| match tables.len() > READ_BYTES {
        true => has_word(tables, name),
        false => labels.iter().flatten().any(|item| unquote(&tables[item.span()]) == name),
    }
}

impl Index {
    pub fn of(text: &str) -> Self {
        match Language::of(text) {
            Language::Smv => smv(text),
            Language::Promela => promela(text),
            Language::Lab if Token::at(text, 0).kind != TokenKind::End => lab(text),
            _ => arrows(text, 0),
        }
    }

    /// That of a lab file whose tables are known to end at `end`, or to have a mistake.
    pub(crate) fn after_tables(text: &str, end: Option<usize>) -> Self {
        end.map_or_else(|| Self::of(text), |end| after_tables(text, end))
    }

    /// That of `text`, which is this one's up to `changed`, if the model need not be scanned again.
    pub(super) fn resumed(&self, text: &str, changed: usize) -> Option<Self> {
        let end = self.model.first().filter(|_| !self.is_broken)?.end;
        match self.language {
            Language::Lab if changed >= self.model_end && text[..self.model_end].ends_with('.') => {
                Some(after_tables(text, self.model_end))
            }
            Language::Arrows if changed > end && text[end..].starts_with('\n') => {
                let has_statement = Token::at(text, 0).start < end;
                (has_statement && Language::of(text) == Language::Arrows).then(|| arrows(text, end))
            }
            _ => None,
        }
    }
}

fn lab(text: &str) -> Index {
    let tables = Tables::of(text, Options { skim: true, ..Options::default() });
    match tables.ok().and_then(|tables| tables.end) {
        Some(end) => after_tables(text, end),
        None => Builder::new(text, Language::Lab).broken(),
    }
}

fn after_tables(text: &str, end: usize) -> Index {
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
    let mut report = Report::default();
    cut_formulas(text, at, &is_atom, |part| match part {
        Part::Formula(term) => {
            builder.comments(term.span().start);
            builder.formula(term.span().start..term.end(), term.span(), false);
            warn_of_end(text, &term, &is_atom).for_each(|warning| report.add(warning));
        }
        Part::Skipped(why) => report.add(why),
    });
    let mut index = builder.finish();
    index.diagnostics.extend(report.finish());
    index
}

/// The lines up to `from` are known to be the model's.
fn arrows(text: &str, from: usize) -> Index {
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

/// Where the last directive stands that gives a new meaning to an earlier word.
fn last_redefinition(text: &str) -> usize {
    let (mut seen, mut before, mut last) = (rustc_hash::FxHashSet::default(), [""; 2], 0);
    for token in promela::tokens(text) {
        let word = &text[token.span.clone()];
        if !seen.insert(word) && matches!(before, ["#", "define" | "undef"]) {
            last = token.span.start;
        }
        before = [before[1], word];
    }
    last
}

/// An `ltl` block is a formula of the file if it means the same when it is read after the model, and
/// the model means the same without it. Any other stays a part of the model.
pub(super) fn promela(text: &str) -> Index {
    let (mut builder, settled) = (Builder::new(text, Language::Promela), last_redefinition(text));
    let (mut tokens, mut braces, mut conditions) = (promela::tokens(text).peekable(), 0, 0);
    let word = |token: &promela::Token| &text[token.span.clone()];
    while let Some(token) = tokens.next() {
        let mut span = token.span.clone();
        builder.comments(span.start);
        match word(&token) {
            "#" if token.starts_line => {
                let name = tokens.peek().map(word).unwrap_or_default();
                conditions += i32::from(name.starts_with("if")) - i32::from(name == "endif");
                while let Some(token) = tokens.next_if(|token| !token.starts_line) {
                    span.end = token.span.end;
                }
            }
            "{" => braces += 1,
            "}" => braces -= 1,
            "ltl" if braces <= 0 && conditions <= 0 && span.start >= settled => {
                let mut rest = tokens.clone();
                let head = rest.next_if(|token| promela::is_name(word(token)));
                let is_open = rest.next().is_some_and(|token| word(&token) == "{");
                let end = rest.find(|token| matches!(word(token), "{" | "}" | "#" | "_last"));
                if let Some(end) = end.filter(|end| is_open && word(end) == "}")
                    && head.is_none_or(|head| word(&head) != "ltl")
                {
                    (span.end, tokens) = (end.span.end, rest);
                    let stop = tokens.next_if(|token| word(token) == ";" && !token.starts_line);
                    builder.formula(
                        span.start..stop.map_or(span.end, |stop| stop.span.end),
                        span,
                        false,
                    );
                    continue;
                }
            }
            word if word.starts_with("/*") => return builder.broken(),
            _ => {}
        }
        builder.model(span.end);
    }
    builder.index.model_end = builder.index.model.last().map_or(0, |last| last.end);
    builder.finish()
}
