//! Where a text has its comments, for edits and conversions to keep them.

use super::lines::LINE_ENDS;
use super::token::{Token, TokenKind};
use crate::Span;

/// The length of the comment that `text` starts with. One that is not closed is none.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inner) => inner.find("*/").map(|length| length + "/**/".len()),
        None if text.starts_with('%') || text.starts_with("//") => {
            text.find(LINE_ENDS).or(Some(text.len()))
        }
        None => None,
    }
}

/// The comments in `text[span]`, which starts between tokens.
pub(crate) fn comments(text: &str, span: Span) -> Vec<Span> {
    let (text, mut at) = (&text[..span.end], span.start);
    let mut found = Vec::new();
    if !text[at..].contains(['%', '/']) {
        return found;
    }
    loop {
        let token = Token::at(text, at);
        // Between two tokens there is only white space and comments.
        while let Some(start) = text[at..token.start].find(['%', '/']).map(|offset| at + offset) {
            at = comment_length(&text[start..token.start])
                .map_or(token.start, |length| start + length);
            found.push(start..at);
        }
        if token.kind == TokenKind::End {
            return found;
        }
        at = token.end;
    }
}

/// The comments between the `tokens` of `text`, which stands at `offset` in a longer one. `length` is that
/// of the comment which a text starts with.
pub(crate) fn between(
    text: &str,
    tokens: impl Iterator<Item = Span>,
    length: fn(&str) -> Option<usize>,
    offset: usize,
) -> Vec<Span> {
    let (mut found, mut at) = (Vec::new(), 0);
    for token in tokens.chain(std::iter::once(text.len()..text.len())) {
        while let Some(start) = text[at..token.start].find(['-', '/']).map(|found| at + found) {
            at = start + length(&text[start..]).unwrap_or(1);
            found.push(offset + start..offset + at);
        }
        at = token.end;
    }
    found
}
