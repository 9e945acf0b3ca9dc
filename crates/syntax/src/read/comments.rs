//! Where a text has its comments, for edits and conversions to keep them.

use super::token::{Token, TokenKind};
use crate::Span;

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
            let rest = &text[start..token.start];
            at = start
                + match rest.strip_prefix("/*") {
                    Some(inner) => {
                        inner.find("*/").map_or(rest.len(), |length| length + "/**/".len())
                    }
                    None => rest.find(['\n', '\r']).unwrap_or(rest.len()),
                };
            found.push(start..at);
        }
        if token.kind == TokenKind::End {
            return found;
        }
        at = token.end;
    }
}
