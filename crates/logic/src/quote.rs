//! How a name is written, so that every reader takes it for that name.

use std::borrow::Cow;
use std::fmt::Write;

/// Soft hyphens, zero-width characters and marks of direction, which copied text brings along.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// Whether `c` continues an unquoted name, both here and in Prolog.
pub fn is_letter(c: char) -> bool {
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => unicode_ident::is_xid_continue(c) && !is_invisible(c),
    }
}

/// What a character stands for once the marks of copying from a PDF are taken off: nothing, a
/// plain space or hyphen, or itself.
pub fn plain(c: char) -> Option<char> {
    match c {
        _ if c.is_ascii() => Some(c),
        _ if is_invisible(c) => None,
        _ if c.is_whitespace() => Some(' '),
        '‐' | '‑' => Some('-'),
        _ => Some(c),
    }
}

/// Whether `name` is a natural number as Prolog would print it.
pub fn is_number(name: &str) -> bool {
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
