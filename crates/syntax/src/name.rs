//! Names of states and atoms: from their spelling to the name. The way back is
//! [`unfold_logic::quote_name`].

use std::borrow::Cow;
use unfold_logic::quote::plain;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// How many characters of a user's text a message quotes.
const SHOWN_CHARS: usize = 60;

pub(crate) fn is_quoted(spelling: &str) -> bool {
    spelling.starts_with(['\'', '"', '´']) || spelling.starts_with(|c| ('‘'..='‟').contains(&c))
}

/// The name that a token spells.
pub(crate) fn unquote(spelling: &str) -> Cow<'_, str> {
    let mut inner = spelling.chars();
    let quote = is_quoted(spelling).then(|| (inner.next(), inner.next_back())).and_then(|q| q.0);
    let inner = inner.as_str();
    // Below U+0300 nothing combines.
    let is_final = |c: char| c < '\u{300}' && c != '\\' && Some(c) != quote && plain(c) == Some(c);
    if inner.chars().all(is_final) {
        return inner.into();
    }
    let mut name = String::with_capacity(inner.len());
    let mut rest = inner;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        if Some(c) == quote {
            rest = rest.strip_prefix(c).unwrap_or(rest);
        }
        match (c == '\\').then(|| unescape(rest)).flatten() {
            Some((escaped, after)) => {
                name.push(escaped);
                rest = after;
            }
            None => name.extend(plain(c)),
        }
    }
    composed(name).into()
}

/// The character that Prolog reads after a backslash, and the text that follows it.
fn unescape(text: &str) -> Option<(char, &str)> {
    let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let mut chars = text.chars();
    let (c, rest) = (chars.next()?, chars.as_str());
    match c {
        'n' => Some(('\n', rest)),
        'r' => Some(('\r', rest)),
        't' => Some(('\t', rest)),
        'x' => rest.split_once('\\').and_then(|(digits, rest)| Some((code(digits)?, rest))),
        'u' => rest.split_at_checked(4).and_then(|(digits, rest)| Some((code(digits)?, rest))),
        _ => (!c.is_alphanumeric()).then_some((c, rest)),
    }
}

/// Unicode's normal form C.
pub(crate) fn composed(name: String) -> String {
    if is_nfc(&name) { name } else { name.nfc().collect() }
}

/// A user's text for a message: in backticks, on one line, and not too long.
pub fn shown(text: &str) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(SHOWN_CHARS).collect();
    format!("`{start}{}`", if chars.next().is_some() { "…" } else { "" })
}
