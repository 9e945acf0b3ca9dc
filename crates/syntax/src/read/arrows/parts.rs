//! An arrow file cut into its model and its formulas, and put together again.
//!
//! The model keeps every line but the `check` lines, so it has the initial states and the
//! constraints. A `check` line that stands among them is moved to the end.

use super::statement::{Body, Statement, line_end};
use crate::read::comments::comments;
use crate::read::token::{Token, TokenKind};
use crate::{Parts, Span, Term, limits};

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(['\n', '\r']).map_or(0, |at| at + 1)
}

fn is_blank(text: &str) -> bool {
    Token::at(text, 0).kind == TokenKind::End
}

/// `text` up to the end of its last line that is not blank.
fn without_blank_lines(text: &str) -> &str {
    let end = text.trim_end().len();
    &text[..text[end..].find(['\n', '\r']).map_or(text.len(), |length| end + length)]
}

/// Where the comments that are lines of their own right above `at` start, but not before `least`.
/// Those at the top of the file are its title, and are not counted.
fn caption_start(text: &str, at: usize, least: usize) -> usize {
    let mut start = at;
    while start > least {
        let above = line_start(text, start - 1);
        let line = text[above..start].trim();
        if above < least
            || !(line.starts_with('%') || line.starts_with("//"))
            || line.contains("*/")
        {
            return start;
        }
        start = above;
    }
    if start == 0 { at } else { start }
}

/// What is cut out of the model with a `check`: its whole line with the break before it and its
/// caption, unless it shares the line.
fn extent(text: &str, check: &Statement, least: usize) -> Span {
    let (start, end) = (line_start(text, check.span.start), line_end(text, check.end()));
    match start >= least
        && text[start..check.span.start].trim().is_empty()
        && is_blank(&text[check.end()..end])
    {
        true => caption_start(text, start, least).saturating_sub(1).max(least)..end,
        false => check.span.start..check.end(),
    }
}

/// `checks` are all the `check` lines of `text`.
pub(crate) fn split(text: &str, checks: &[Statement]) -> Parts {
    // One without a formula stays in the model, since a blank term would be dropped.
    let has_formula = |check: &&Statement| matches!(&check.body, Body::Check(it) if !it.is_empty());
    let checks: Vec<&Statement> =
        checks.iter().filter(has_formula).take(limits::FORMULAS).collect();
    let mut extents: Vec<Span> = Vec::new();
    for check in &checks {
        extents.push(extent(text, check, extents.last().map_or(0, |last| last.end)));
    }
    // The formulas at the end of the file take all that stands between them.
    let mut end = text.len();
    let mut trailing = extents.len();
    while trailing > 0 && is_blank(&text[extents[trailing - 1].end..end]) {
        trailing -= 1;
        end = extents[trailing].start;
    }
    let mut parts = Parts::default();
    let mut done = 0;
    for (index, (check, extent)) in checks.iter().zip(extents).enumerate() {
        let Body::Check(formula) = &check.body else { continue };
        let kept = match index.cmp(&trailing) {
            std::cmp::Ordering::Less => &text[done..extent.start],
            std::cmp::Ordering::Equal => without_blank_lines(&text[done..extent.start]),
            std::cmp::Ordering::Greater => "",
        };
        parts.model += kept;
        let mut before = text[done + kept.len()..check.span.start].to_owned();
        for comment in comments(text, check.span.start..formula.start) {
            before.extend([&text[comment], "\n"]);
        }
        parts.formulas.push(Term {
            before,
            text: text[formula.clone()].into(),
            after: text[check.end()..extent.end].into(),
        });
        done = extent.end;
    }
    *if trailing < checks.len() { &mut parts.tail } else { &mut parts.model } += &text[done..];
    parts
}

/// A formula on one line, and the comments that stood in it.
fn one_line(formula: &str) -> (String, String) {
    if !formula.contains(['\n', '\r', '%', '/']) {
        return (formula.trim().into(), String::new());
    }
    let (mut line, mut above, mut done) = (String::new(), String::new(), 0);
    for comment in comments(formula, 0..formula.len()) {
        line.extend([&formula[done..comment.start], " "]);
        above.extend([&formula[comment.clone()], "\n"]);
        done = comment.end;
    }
    let line = line + &formula[done..];
    (Vec::from_iter(line.split(['\n', '\r']).map(str::trim)).join(" ").trim().into(), above)
}

/// The file. Formulas that are blank are left out, and so is a start state.
pub(crate) fn join(parts: &Parts) -> String {
    let mut file = parts.model.clone();
    let add_lines = |file: &mut String, text: &str| {
        if !file.is_empty() && !file.ends_with(['\n', '\r']) && !text.starts_with(['\n', '\r']) {
            file.push('\n');
        }
        *file += text;
    };
    for term in parts.formulas.iter().filter(|term| !term.text.trim().is_empty()) {
        let (formula, above) = one_line(&term.text);
        add_lines(&mut file, &term.before);
        let indent = &file[line_start(&file, file.len())..];
        let line = format!("{above}check {formula}{}", term.after);
        if indent.trim().is_empty() { file += &line } else { add_lines(&mut file, &line) }
    }
    if !parts.tail.is_empty() {
        add_lines(&mut file, &parts.tail);
    }
    file
}
