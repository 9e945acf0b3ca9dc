//! How a name is written, so that every reader takes it for that name.

use crate::letters::{GLUED_INFIXES, is_short_atom, unbarred, unstyled};
use std::borrow::Cow;
use std::fmt::Write;

/// How many characters of a user's text a message quotes.
const SHOWN_CHARS: usize = 60;

/// A user's text for a message: in backticks, on one line, and not too long.
pub fn shown(text: &str) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(SHOWN_CHARS).collect();
    format!("`{start}{}`", if chars.next().is_some() { "…" } else { "" })
}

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

/// [`quote_name`] for an atom in a formula, where a few more names would be read as something else
/// unless a model has them as labels: `1`, `aUb`, `𝑎` and `a̅`.
pub fn quote_atom(name: &str) -> Cow<'_, str> {
    if spells_formula(name) { in_quotes(name).into() } else { quote_name(name) }
}

/// What [`quote_name`] gives for the atom that [`quote_atom`] spells so. Prolog tells `1` from `'1'`.
pub fn as_name(spelling: &str) -> &str {
    let inner = spelling.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    inner.filter(|name| quote_name(name) == *name).unwrap_or(spelling)
}

fn spells_formula(name: &str) -> bool {
    let is_capital = |c: char| c.is_ascii_uppercase();
    let is_glued = name.trim_start_matches(|c| !is_capital(c)).starts_with(GLUED_INFIXES)
        && !name.ends_with(is_capital)
        && name.split(is_capital).all(|atom| atom.is_empty() || is_short_atom(atom));
    matches!(name, "0" | "1")
        || is_glued
        || name.chars().any(|c| unstyled(c).is_some())
        || unbarred(name).is_some()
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
