//! Names of states and atoms: from their spelling to the name, and back.

use std::borrow::Cow;
use std::fmt::Write;

/// The grammar's `invisible`.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// Whether `c` continues an unquoted name, both here and in Prolog.
pub(crate) fn is_letter(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => pest::unicode::XID_CONTINUE(c) && !is_invisible(c),
    }
}

/// What a character stands for once the marks of copying from a PDF are taken off.
fn plain(c: char) -> Option<char> {
    match c {
        _ if c.is_ascii() => Some(c),
        _ if is_invisible(c) => None,
        _ if c.is_whitespace() => Some(' '),
        '‐' | '‑' => Some('-'),
        _ => Some(c),
    }
}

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
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub(crate) fn composed(name: String) -> String {
    js_sys::JsString::from(name).normalize("NFC").into()
}

/// Unicode's normal form C.
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub(crate) fn composed(name: String) -> String {
    use unicode_normalization::{UnicodeNormalization, is_nfc};
    if is_nfc(&name) { name } else { name.nfc().collect() }
}

/// Whether `name` is a natural number as Prolog would print it.
pub(crate) fn is_number(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit()) && (name.len() == 1 || name >= "1")
}

/// `name` as it must be written for every reader, Prolog included, to take it as that name.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    let word = name.starts_with(char::is_lowercase)
        && name.chars().all(is_letter)
        && !matches!(name, "true" | "false");
    if word || is_number(name) { name.into() } else { in_quotes(name).into() }
}

/// `name` in single quotes, with escapes for what would not show.
fn in_quotes(name: &str) -> String {
    let mut quoted = String::from('\'');
    for c in name.chars() {
        match c {
            '\\' | '\'' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            _ if c.is_control() || plain(c) != Some(c) => {
                let _ = write!(quoted, "\\x{:X}\\", u32::from(c));
            }
            _ => quoted.push(c),
        }
    }
    quoted + "'"
}

/// A user's text for a message: in backticks, on one line, and not too long.
pub(crate) fn shown(text: &str) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(60).collect();
    format!("`{start}{}`", if chars.next().is_some() { "…" } else { "" })
}
