//! Names of states and atoms: from their spelling to the name. The way back is
//! [`unfold_logic::quote_name`].

use std::borrow::Cow;
use std::ops::RangeInclusive;
use unfold_logic::quote::plain;
pub use unfold_logic::shown;

/// Letters of the commonest scripts, any string of which is in normal form C.
const INERT: [RangeInclusive<char>; 9] = [
    '\0'..='\u{2ff}',        // Latin
    '\u{388}'..='\u{482}',   // Greek and Cyrillic
    '\u{48a}'..='\u{587}',   // More Cyrillic, and Armenian
    '\u{5d0}'..='\u{5f2}',   // Hebrew
    '\u{620}'..='\u{64a}',   // Arabic
    '\u{3041}'..='\u{3096}', // Hiragana
    '\u{30a1}'..='\u{30ff}', // Katakana
    '\u{4e00}'..='\u{9fff}', // Han
    '\u{ac00}'..='\u{d7a3}', // Hangul
];

fn is_inert(c: char) -> bool {
    INERT.iter().any(|range| range.contains(&c))
}

pub(crate) fn is_quoted(spelling: &str) -> bool {
    spelling.starts_with(['\'', '"', '´']) || spelling.starts_with(|c| ('‘'..='‟').contains(&c))
}

/// The name that a token spells.
pub(crate) fn unquote(spelling: &str) -> Cow<'_, str> {
    let mut inner = spelling.chars();
    let quote = is_quoted(spelling).then(|| (inner.next(), inner.next_back())).and_then(|q| q.0);
    let inner = inner.as_str();
    let is_final = |c: char| is_inert(c) && c != '\\' && Some(c) != quote && plain(c) == Some(c);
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
    if name.chars().all(is_inert) { name } else { normal_form_c(&name) }
}

/// The JavaScript host has Unicode's tables, so the modules need not carry a copy. A call costs
/// about a microsecond, which [`INERT`] spares most names.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn normal_form_c(name: &str) -> String {
    js_sys::JsString::from(name).normalize("NFC").into()
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn normal_form_c(name: &str) -> String {
    use unicode_normalization::{UnicodeNormalization, is_nfc};
    if is_nfc(name) { name.to_owned() } else { name.nfc().collect() }
}

#[cfg(test)]
mod tests {
    use unicode_normalization::{IsNormalized, char::canonical_combining_class, is_nfc_quick};

    /// Unicode's quick check accepts any string of such characters.
    #[test]
    fn inert_characters_neither_change_nor_combine() {
        for c in super::INERT.into_iter().flatten() {
            assert_eq!(is_nfc_quick([c].into_iter()), IsNormalized::Yes, "{c:?}");
            assert_eq!(canonical_combining_class(c), 0, "{c:?}");
        }
    }
}
