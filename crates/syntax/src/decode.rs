//! From a file's bytes to text.

use crate::{Diagnostic, Language, limits, smv};
use std::borrow::Cow;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere a byte is its own code point.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

const ESCAPE: char = '\u{1b}';

/// How much of a file is looked at to tell binary data, and UTF-16 without a byte-order mark.
const SAMPLE_BYTES: usize = 4096;

/// A text is taken for UTF-16 if more than one byte in this many is zero.
const BYTES_PER_ZERO: usize = 16;

/// Documents that are opened by mistake, by their first bytes.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a Word document or a zip archive"),
    (b"\xD0\xCF\x11\xE0", "a Word document"),
    (b"{\\rtf", "rich text (RTF)"),
];

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, drops a byte-order mark and a terminal's colour
/// codes, and ends lines with `\n`. Clean UTF-8 is not copied.
pub fn decode(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    decode_up_to(limits::FILE_BYTES, bytes)
}

/// [`decode`] with another limit on the size.
pub fn decode_up_to(limit: usize, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    within(limit, bytes.len())?;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(not_text(kind));
    }
    let mut text = match wide_encoding(&bytes) {
        Some((width, big_endian)) => decode_wide(&bytes, width, big_endian)
            .ok_or_else(|| not_text("binary data or damaged UTF-16"))?,
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.bytes().take(SAMPLE_BYTES).any(|byte| byte == 0) {
        return Err(not_text("binary data"));
    }
    if let Cow::Owned(clean) = without_colour_codes(&text) {
        text = clean;
    }
    Ok(if text.contains('\r') { with_line_feeds(&text) } else { text })
}

/// [`decode`] for a file in which only links matter. That it is no plain text is then no fault.
pub fn decode_any(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    check_size(bytes.len())?;
    // A document may have its text in UTF-16.
    let lossy = |_| String::from_utf8_lossy(&bytes).replace('\0', "");
    Ok(decode(bytes.clone()).unwrap_or_else(lossy))
}

/// How many bytes after an escape character belong to its sequence (ECMA-48), if it starts one.
fn escape_length(rest: &str) -> Option<usize> {
    let ended = |from: usize, inner: &dyn Fn(u8) -> bool| {
        let last = from + rest.bytes().skip(from).position(|byte| !inner(byte))?;
        rest.as_bytes()[last].is_ascii_graphic().then_some(last + 1)
    };
    match rest.bytes().next()? {
        // Colours, and erasing to the end of the line.
        b'[' => ended(1, &|byte| (b' '..=b'?').contains(&byte)),
        // The choice of a character set, which `tput sgr0` makes.
        b'(' | b')' => ended(1, &|_| false),
        // A title or a hyperlink.
        b']' => {
            let end = rest.find(['\u{7}', ESCAPE, '\n'])?;
            let closing = ["\u{7}", "\u{1b}\\"]
                .into_iter()
                .find(|closing| rest[end..].starts_with(closing))?;
            Some(end + closing.len())
        }
        _ => None,
    }
}

/// `text` without the escape sequences that come along when it is copied from a terminal.
pub fn without_colour_codes(text: &str) -> Cow<'_, str> {
    let (mut clean, mut done) = (String::new(), 0);
    for (at, _) in text.match_indices(ESCAPE) {
        if let Some(length) = escape_length(&text[at + 1..]).filter(|_| at >= done) {
            clean += &text[done..at];
            done = at + 1 + length;
        }
    }
    if done == 0 { text.into() } else { (clean + &text[done..]).into() }
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    within(limits::FILE_BYTES, bytes)
}

fn within(limit: usize, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= limit {
        return Ok(());
    }
    let limit = limit >> 20;
    Err(Diagnostic::error(0..0, format!("This file is too large: the limit is {limit} MB.")))
}

fn not_text(kind: &str) -> Diagnostic {
    Diagnostic::error(0..0, format!("This file is {kind}, not plain text."))
        .with_hint("Save the model as plain text (.txt).")
}

/// The bytes in a code unit, and whether the high byte comes first. Without a byte-order mark, the
/// zero bytes of brackets and commas give it away.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => Some((4, true)),
        [0xFF, 0xFE, ..] => Some((2, false)),
        [0xFE, 0xFF, ..] => Some((2, true)),
        _ => {
            let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
            let zeros = |from| sample.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
            let (even, odd) = (zeros(0), zeros(1));
            (even.max(odd) * BYTES_PER_ZERO > sample.len()).then_some((2, even > odd))
        }
    }
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Option<String> {
    let shift = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes.chunks_exact(width).map(|unit| match big_endian {
        true => unit.iter().fold(0, shift),
        false => unit.iter().rev().fold(0, shift),
    });
    match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    }
}

/// Line by line, since a file that has been through two editors can hold both encodings.
fn decode_mixed(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().map(|&byte| match byte {
                0x80..0xA0 => WINDOWS_1252[usize::from(byte - 0x80)],
                _ => char::from(byte),
            })),
        }
    }
    text
}

/// A carriage return that changes what an SMV file means to NuSMV is kept, to be warned of.
fn with_line_feeds(text: &str) -> String {
    let kept = if Language::is_program(text) { smv::hiding_returns(text) } else { Vec::new() };
    let (mut result, mut start) = (String::with_capacity(text.len()), 0);
    for piece in text.split('\r') {
        if start > 0 && !piece.starts_with('\n') {
            result.push(if kept.binary_search(&(start - 1)).is_ok() { '\r' } else { '\n' });
        }
        result.push_str(piece);
        start += piece.len() + 1;
    }
    result
}
