//! What the fast paths of both model languages share: the loop over rows, and the end of a name.

use unfold_logic::quote::is_letter;

/// The ASCII bytes that continue a name.
const IS_LETTER: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// How many bytes one call of [`read_chunk`] reads. A browser first runs WebAssembly as unoptimised
/// code, and changes to a function's optimised code only at its next call. One long call would stay
/// slow to its end.
const CHUNK_BYTES: usize = 1 << 14;

/// Reads rows from `at` until one is not plain or `until` is passed, and returns where it stops.
/// `row` is given the start of one, and gives its end if it is plain.
pub(super) fn read_rows(
    mut at: usize,
    until: usize,
    mut row: impl FnMut(usize) -> Option<usize>,
) -> usize {
    loop {
        let end = until.min(at + CHUNK_BYTES);
        at = read_chunk(at, end, &mut row);
        if at < end || at >= until {
            return at;
        }
    }
}

#[inline(never)]
fn read_chunk(mut at: usize, until: usize, row: &mut impl FnMut(usize) -> Option<usize>) -> usize {
    while at < until {
        match row(at) {
            Some(end) => at = end,
            None => break,
        }
    }
    at
}

/// 0 past the end, which nothing accepts.
#[inline(always)]
pub(super) fn byte(text: &str, at: usize) -> u8 {
    text.as_bytes().get(at).copied().unwrap_or(0)
}

/// The end of the name at `start`, or `start` if there is none. Unless its ASCII letters are
/// followed by a byte that passes `ends_name`, it is measured again by the slower rule.
#[inline(always)]
pub(super) fn name_end(text: &str, start: usize, ends_name: impl Fn(u8) -> bool) -> usize {
    let mut end = start;
    while IS_LETTER[usize::from(byte(text, end))] {
        end += 1;
    }
    if ends_name(byte(text, end)) { end } else { start + name_length(&text[start..]) }
}

/// The length of a name in simple quotes, or with hyphens or letters beyond ASCII; else 0.
fn name_length(rest: &str) -> usize {
    if let Some(quote @ (b'\'' | b'"')) = rest.bytes().next() {
        let ends = |byte: &u8| *byte == quote || matches!(byte, b'\\' | b'\n' | b'\r');
        let end = rest.bytes().enumerate().skip(1).find(|(_, byte)| ends(byte));
        return end.filter(|&(_, byte)| byte == quote).map_or(0, |(at, _)| at + 1);
    }
    let is_hyphen = |at: usize, c| c == '-' && at > 0 && rest[at + 1..].starts_with(is_letter);
    let end = rest.char_indices().find(|&(at, c)| !is_letter(c) && !is_hyphen(at, c));
    end.map_or(0, |(at, _)| at)
}
