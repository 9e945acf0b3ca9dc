//! Finding where a table starts, below whatever heading it has been given.

use super::Kind;
use crate::read::report::Report;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit};

/// How many tokens a heading may have.
const MAX_HEADING_TOKENS: usize = 10_000;

/// How many brackets are looked at one by one, which keeps a long line of them linear.
const MOST_PASSED_BRACKETS: usize = 1_000;

/// The first token of the table at or after `from`.
pub(super) fn skip(text: &str, kind: Kind, from: usize, report: &mut Report) -> Option<Token> {
    let first = Token::at(text, from);
    if is_table(text, first) {
        return Some(first);
    }
    let mut last = first;
    let mut only_stops = true;
    for token in first.until_end(text).take(MAX_HEADING_TOKENS) {
        if token.kind == TokenKind::OpenComment {
            report.add(token.unclosed(text)?);
            return None;
        }
        if is_surely_table(text, token) {
            let span = first.start..last.end;
            let message =
                format!("This text before {} is skipped. Prolog would not accept it.", kind.noun());
            let warning = Diagnostic::warning(span, message);
            report.add(match token.starts_line && !only_stops {
                true => comment_out(text, warning),
                false => warning.with_removal(),
            });
            return Some(token);
        }
        only_stops &= token.kind == TokenKind::Stop;
        last = token;
    }
    let (message, hint) = match kind {
        Kind::Successors if first.kind == TokenKind::End => {
            ("There is no model here: the text is empty.", MODEL_HINT)
        }
        Kind::Successors => {
            ("There is no model here: the table of successors is missing.", MODEL_HINT)
        }
        Kind::Labels => ("The table of labels is missing.", LABELS_HINT),
    };
    let span = if first.kind == TokenKind::End { from..from } else { first.span() };
    report.add(Diagnostic::error(span, message).with_hint(hint));
    None
}

/// Whether [`skip`] would find a first table, other than in a formula of the arrow notation.
pub(crate) fn has_table(text: &str) -> bool {
    let first = Token::at(text, 0);
    if is_table(text, first) {
        return true;
    }
    let mut is_in_formula = false;
    // Tokens are slow to read, and a model in arrows seldom has a bracket outside its formulas.
    let is_in_check = |at: usize| {
        let line = text[..at].rsplit(['\n', '\r']).next().unwrap_or_default();
        line.starts_with("check ")
            && text[at + 1..]
                .trim_start_matches(' ')
                .starts_with(|c: char| c.is_ascii_alphanumeric() || "]!(".contains(c))
    };
    let brackets = text.rmatch_indices('[').map(|(at, _)| at);
    let mut brackets =
        brackets.enumerate().filter(|&(nth, at)| nth > MOST_PASSED_BRACKETS || !is_in_check(at));
    let Some((_, last_bracket)) = brackets.next() else { return false };
    let tokens = first.onwards(text).take(MAX_HEADING_TOKENS);
    tokens.take_while(|token| token.start <= last_bracket).any(|token| {
        if token.starts_line || token.start == first.start {
            is_in_formula = matches!(token.text(text), "check" | "fair");
        }
        let has_row =
            || token.onwards(text).nth(3).is_some_and(|fourth| fourth.kind == TokenKind::Comma);
        is_surely_table(text, token) && (!is_in_formula || has_row())
    })
}

const MODEL_HINT: &str = "Write its edges as arrows, such as `s0 -> s1`, or as a lab file's table: `[[s0, [s1]], [s1, [s0]]].`";
const LABELS_HINT: &str =
    "After the successors come the atoms of each state: `[[s0, [p]], [s1, []]].`";

/// Whether a table, perhaps a broken one, starts at `token`, where one is due.
fn is_table(text: &str, token: Token) -> bool {
    let mut rest = token.onwards(text).skip(1).take(MAX_HEADING_TOKENS);
    // `[Lab 3]` and `(draft)` are headings.
    let is_heading =
        token.next(text).is_name() && rest.find(|t| !t.is_name()).is_some_and(Token::closes);
    token.opens() && !is_heading
}

/// A stricter test than [`is_table`], for use inside a heading, which may have brackets of its own.
fn is_surely_table(text: &str, token: Token) -> bool {
    use TokenKind::{CloseSquare, Comma, OpenSquare, Stop};
    if token.kind != OpenSquare {
        return false;
    }
    let next: Vec<Token> = token.onwards(text).skip(1).take(3).collect();
    match [next[0].kind, next[1].kind, next[2].kind] {
        [OpenSquare, ..] => next[1].kind != CloseSquare,
        [CloseSquare, Stop | TokenKind::End, _] | [_, Comma, OpenSquare] => token.starts_line,
        _ => false,
    }
}

/// Offers to turn the text that `warning` points at into a comment.
pub(crate) fn comment_out(text: &str, warning: Diagnostic) -> Diagnostic {
    let span = warning.span.clone();
    let breaks = text[span.clone()].match_indices(['\n', '\r']).map(|(at, _)| span.start + at + 1);
    let starts = breaks.filter(|&at| at < span.end && !text[at..].starts_with(['\n', '\r']));
    let mut edits: Vec<Edit> = [span.start]
        .into_iter()
        .chain(starts)
        .take(MAX_HEADING_TOKENS)
        .map(|at| Edit::insert(at, "% "))
        .collect();
    let after = Token::at(text, span.end);
    // A `%` would swallow the start of a comment that goes on below.
    let line = text[span.end..].split(['\n', '\r']).next().unwrap_or_default();
    if !after.starts_line && after.kind != TokenKind::End
        || Token::at(line, 0).kind == TokenKind::OpenComment
    {
        edits.push(Edit::insert(span.end, "\n"));
    }
    warning
        .with_hint("Start each of its lines with `%` to make it a comment.")
        .with_fix("Make it a comment", edits)
}
