//! Full stops that end nothing: those in a name such as `p1.cs`, and in a range such as `0..2`.

use super::formula::{is_infix_word, is_operator_word};
use super::token::{Token, TokenKind};
use crate::name::{shown, unquote};
use crate::{Diagnostic, Edit};

/// Whether a name is an atom of the model.
pub(crate) type IsAtom<'a> = &'a dyn Fn(&str) -> bool;

/// The most parts of a name that are looked at, which keeps `a.a.a.…` linear.
const MOST_PARTS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Dots<'a> {
    pub text: &'a str,
    pub is_atom: IsAtom<'a>,
    /// Whether the text is one formula, so that no other can follow a full stop.
    pub is_alone: bool,
}

/// The name after `name`, if only a full stop stands between them.
fn next_part(text: &str, name: Token) -> Option<Token> {
    let is_bare = |token: &Token| token.is_name() && token.kind != TokenKind::Quoted;
    let has_stop = is_bare(&name) && text[name.end..].starts_with('.');
    let part = has_stop.then(|| Token::at(text, name.end + 1)).filter(is_bare);
    part.filter(|part| part.start == name.end + 1)
}

impl Dots<'_> {
    /// `token` with the full stops and further parts that belong to it. `depth` brackets are open.
    pub fn extend(self, token: Token, before: Option<&Token>, depth: usize) -> Token {
        let text = self.text;
        if !token.is_name() || !text[token.end..].starts_with('.') {
            return token;
        }
        let is_bound = token.text(text).ends_with(|c: char| c.is_ascii_digit())
            && text[token.end..].starts_with("..")
            && (depth > 0 || before.is_some_and(|word| word.text(text).ends_with(['F', 'G'])))
            && (depth > 0 || text[token.end + 2..].starts_with(|c: char| c.is_ascii_digit()));
        if is_bound {
            return Token { end: token.end + 2, ..token };
        }
        let parts = std::iter::successors(Some(token), |&part| next_part(text, part));
        let parts: Vec<Token> = parts.take(MOST_PARTS).collect();
        let is_atom = |start: usize, part: &Token| (self.is_atom)(&unquote(&text[start..part.end]));
        let is_enclosed = self.is_alone || depth > 0;
        let continues = |part: &&Token| {
            let next = part.next(text);
            let is_word = part.kind == TokenKind::Name && !is_operator_word(part.text(text));
            let starts_remark = next.kind == TokenKind::Name
                && !next.starts_line
                && !is_infix_word(next.text(text))
                || part.text(text).starts_with(char::is_uppercase) && is_atom(token.start, &token);
            match is_enclosed {
                true => {
                    is_word
                        || !(next.opens()
                            || next.kind == TokenKind::Name && !is_infix_word(next.text(text)))
                }
                false => {
                    is_word
                        && token.kind != TokenKind::ConstantWord
                        && next.kind != TokenKind::OpenRound
                        && !starts_remark
                        && !(is_atom(token.start, &token) && is_atom(part.start, part))
                }
            }
        };
        let label = parts[1..].iter().rfind(|part| is_atom(token.start, part));
        match label.or_else(|| parts[1..].iter().take_while(continues).last()) {
            Some(last) => Token { kind: TokenKind::Name, end: last.end, ..token },
            None => token,
        }
    }
}

/// The warning for `p.q` between two formulas, where both are atoms and the whole is not.
/// `last` is the first formula's last token.
pub(super) fn warn_of_split(text: &str, last: Token, is_atom: IsAtom) -> Option<Diagnostic> {
    let next = next_part(text, last).filter(|next| next.kind == TokenKind::Name)?;
    let span = last.start..next.end;
    is_atom(&unquote(next.text(text))).then(|| {
        let message = format!(
            "The full stop in {} ends the formula, and another starts after it.",
            shown(&text[span.clone()])
        );
        Diagnostic::warning(span, message)
            .with_hint("If it is one name, put it in quotes. If not, add a space.")
            .with_fix("Add a space", vec![Edit::insert(next.start, " ")])
    })
}
