//! An SMV file cut into its model and the specifications of `main`, and put together again.
//!
//! A formula keeps its keyword, which says what kind it is. Specifications come back at the end of
//! `main`, wherever they stood in it.

use super::{CTL_OPERATORS, LTL_OPERATORS, SECTIONS, comment_length, tokens};
use crate::{Kind, Parts, Span, Term, limits};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A section or the head of a module: from its keyword to its last token.
struct Section<'a> {
    keyword: &'a str,
    span: Span,
}

/// The head and the sections of `main`.
fn main_sections(text: &str) -> Vec<Section<'_>> {
    let mut sections: Vec<Section> = Vec::new();
    let mut tokens = tokens(text).peekable();
    while let Some(span) = tokens.next() {
        let word = &text[span.clone()];
        let starts = match (word, sections.is_empty()) {
            ("MODULE", true) => tokens.peek().is_some_and(|name| &text[name.clone()] == "main"),
            ("MODULE", false) => break,
            (_, is_outside) => !is_outside && SECTIONS.contains(&word),
        };
        match sections.last_mut() {
            _ if starts => sections.push(Section { keyword: word, span }),
            Some(last) => last.span.end = span.end,
            None => {}
        }
    }
    sections
}

/// The end of the comment, if any, that follows `at` on its line.
fn comment_end(text: &str, at: usize) -> usize {
    let rest = text[at..].trim_start_matches([' ', '\t']);
    comment_length(rest).map_or(at, |length| text.len() - rest.len() + length)
}

fn is_specification(section: &Section) -> bool {
    Kind::of_keyword(section.keyword).is_some()
}

/// Whether `main` has a specification.
pub fn has_main_specification(text: &str) -> bool {
    main_sections(text).iter().any(is_specification)
}

pub(crate) fn split(text: &str) -> Parts {
    let sections = main_sections(text);
    let (mut parts, mut done) = (Parts::default(), 0);
    let pairs = sections.windows(2).filter(|pair| is_specification(&pair[1]));
    for pair in pairs.take(limits::FORMULAS) {
        let (start, Span { start: from, end: to }) =
            (comment_end(text, pair[0].span.end), pair[1].span.clone());
        parts.model += &text[done..start];
        done = comment_end(text, to);
        // What follows on its line must not become a part of an earlier comment.
        if start > pair[0].span.end
            && !text[done..].trim_start_matches(' ').starts_with(LINE_ENDS)
            && done < text.len()
        {
            parts.model.push('\n');
        }
        parts.formulas.push(Term {
            before: text[start..from].into(),
            text: text[from..to].into(),
            after: text[to..done].into(),
        });
    }
    parts.model += &text[done..];
    parts
}

/// The keyword that a formula needs, and a space; nothing if it has one.
fn keyword(formula: &str) -> &'static str {
    let words = || tokens(formula).map(|span| &formula[span]);
    match words().next().map(Kind::of_keyword) {
        None | Some(Some(_)) => "",
        _ if words().any(|word| CTL_OPERATORS.contains(&word)) => "CTLSPEC ",
        _ if words().any(|word| LTL_OPERATORS.contains(&word)) => "LTLSPEC ",
        _ => "CTLSPEC ",
    }
}

/// Whether a formula without a keyword has quantifiers where NuSMV reads none.
pub fn is_ctl_star(formula: &str) -> bool {
    let words = Vec::from_iter(tokens(formula).map(|span| &formula[span]));
    let count = |among: &[&str]| words.iter().filter(|word| among.contains(word)).count();
    let untils = words.windows(2).filter(|pair| matches!(pair, ["A" | "E", "["])).count();
    let has_bare_operator = count(&LTL_OPERATORS) + count(&["BU"]) > untils;
    !keyword(formula).is_empty()
        && (count(&["A", "E"]) > untils || has_bare_operator && count(&CTL_OPERATORS) > 0)
}

/// `gap` with every line a comment of SMV. It may have been written for another language.
fn commented(gap: &str) -> String {
    if tokens(gap).next().is_none() {
        return gap.into();
    }
    let line = |line: &str| match line.trim_start() {
        "" => line.into(),
        rest if rest.starts_with("--") => line.into(),
        rest => {
            let indent = &line[..line.len() - rest.len()];
            format!("{indent}-- {}", rest.trim_start_matches(['%', ' ']))
        }
    };
    gap.split_inclusive(LINE_ENDS).map(line).collect()
}

/// Appends `text`, on a new line if `file` may end in a comment or a word.
fn append(file: &mut String, text: &str) {
    let line = file.rsplit(LINE_ENDS).next().unwrap_or_default();
    let after_tokens = &line[tokens(line).last().map_or(0, |token| token.end)..];
    let is_apart = line.trim().is_empty() || text.starts_with(LINE_ENDS) || text.is_empty();
    if !is_apart
        && (after_tokens.contains("--") || !line.ends_with(' ') && !text.starts_with([' ', '\t']))
    {
        file.push('\n');
    }
    *file += text;
}

/// The file. Formulas that are blank are left out, and so is a start state. CTL* becomes a comment.
pub(crate) fn join(parts: &Parts) -> String {
    let model = &parts.model;
    let end = main_sections(model).last().map_or(model.len(), |it| comment_end(model, it.span.end));
    let mut file = model[..end].to_owned();
    for term in parts.formulas.iter().filter(|term| !term.text.trim().is_empty()) {
        append(&mut file, &commented(&term.before));
        let line = match is_ctl_star(&term.text) {
            true => format!("-- Not in NuSMV's syntax: {}", term.text.replace(LINE_ENDS, " ")),
            false => format!("{}{}", keyword(&term.text), term.text),
        };
        append(&mut file, &line);
        append(&mut file, &commented(&term.after));
    }
    append(&mut file, &model[end..]);
    append(&mut file, &commented(&parts.tail));
    file
}
