//! Finding links in any text: a mail, a forum's thread, a spreadsheet's export.
//!
//! Mail breaks a link anywhere, and filters wrap it in an address of their own, each with its own
//! spelling of the `#`. So whatever follows a version is tried, and the checksum tells what is a link.

use crate::link::{VERSION, unpacked};
use crate::{StoreError, Workbook};

/// What stands before a link's version, unless a filter has changed it.
const MARKERS: [&str; 2] = ["#", "%23"];

/// How zlib's header starts a payload.
const PAYLOAD_START: &str = "eN";

/// Fewer characters than this may be some other address, or the start of any link.
const SHORTEST_PAYLOAD: usize = 16;

/// So many characters of a word may match a payload by chance.
const CHANCE_MATCH: usize = 2;

/// How many filters may have wrapped a link.
const MOST_WRAPPERS: usize = 3;

/// How many opened links a [`Scanner`] keeps.
const REMEMBERED: usize = 4;

/// What breaks a link in HTML, and in an address.
const BREAKS: [&str; 12] = [
    "<wbr>", "<wbr/>", "<wbr />", "<br>", "<br/>", "<br />", "&gt;", "&shy;", "&#8203;", "%20",
    "%0A", "%0D",
];

/// A link in a text.
#[derive(Clone, Debug)]
pub struct FoundLink {
    /// Where it starts, counted from 1.
    pub line: usize,
    pub book: Result<Workbook, StoreError>,
    /// Its payload as it is broken, and any words that follow.
    pieces: Vec<String>,
}

impl FoundLink {
    fn common_length(&self, other: &Self) -> usize {
        let [a, b] = [self, other].map(|link| link.pieces.iter().flat_map(|piece| piece.bytes()));
        a.zip(b).take_while(|(a, b)| a == b).count()
    }

    /// Whether it starts as `other` does, for as long as that can be told.
    pub fn starts_like(&self, other: &Self) -> bool {
        let first = self.pieces.first().map_or(0, String::len);
        self.common_length(other) >= first.min(SHORTEST_PAYLOAD)
    }

    /// Whether it is `other` up to a break. Another link that starts the same would differ within a
    /// piece.
    pub fn is_start_of(&self, other: &Self) -> bool {
        let common = self.common_length(other);
        let mut end = 0;
        self.pieces.iter().any(|piece| {
            end += piece.len();
            end >= SHORTEST_PAYLOAD && (end..=end + CHANCE_MATCH).contains(&common)
        })
    }
}

fn is_base64(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

fn leading(text: &str, test: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !test(c)).unwrap_or(text.len()))
}

/// `text` without a break at its start. Mail programs may end the pieces of a line with `=` or
/// `!`, and quote them with `>` or `|`. Markdown puts a backslash before `_`.
fn after_break(mut text: &str) -> &str {
    loop {
        let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}');
        text = text.trim_start_matches(|c: char| {
            c.is_whitespace() || matches!(c, '>' | '|' | '=' | '!' | '\\') || is_invisible(c)
        });
        let starts = |prefix: &&str| {
            text.get(..prefix.len()).is_some_and(|own| own.eq_ignore_ascii_case(prefix))
        };
        let Some(found) = BREAKS.into_iter().find(starts) else { return text };
        text = &text[found.len()..];
    }
}

/// The pieces of the payload at the start of `text`, with what may be its rest.
fn pieces(mut text: &str) -> Vec<String> {
    let mut pieces = Vec::new();
    loop {
        let rest = after_break(text);
        let escape = usize::from(rest.starts_with('%'));
        let end = escape + leading(&rest[escape..], is_base64).0.len();
        if end == 0 {
            return pieces;
        }
        pieces.push(rest[..end].into());
        text = &rest[end..];
    }
}

/// Takes off one filter's escapes, if there are any: percent-encoding, or the same with `-` as
/// Proofpoint has it.
fn unescaped(payload: &str) -> Option<String> {
    let escapes = [("5F", "_"), ("5f", "_"), ("2D", "-"), ("2d", "-"), ("25", "%")];
    let without = |sign: char| {
        let mut parts = payload.split(sign);
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            match escapes.iter().find(|escape| part.starts_with(escape.0)) {
                Some((code, meant)) => text.extend([meant, &part[code.len()..]]),
                None => text.extend([sign].into_iter().chain(part.chars())),
            }
        }
        text
    };
    ['%', '-'].into_iter().map(without).find(|text| text != payload)
}

/// The JSON that `pieces` start with.
fn json(pieces: &[String]) -> Result<String, StoreError> {
    let joined = std::iter::successors(Some(pieces.concat()), |text| unescaped(text));
    let payloads = pieces.first().cloned().into_iter().chain(joined.take(MOST_WRAPPERS + 1));
    let mut read = payloads.map(|payload| unpacked(leading(&payload, is_base64).0));
    read.find(|json| *json != Err(StoreError::Damaged)).unwrap_or(Err(StoreError::Damaged))
}

/// Finds links. It remembers the latest that it has opened, since a mail has each in several forms and
/// every reply has the teacher's.
#[derive(Default)]
pub struct Scanner {
    /// Each with its version and its JSON, the most recently used last.
    opened: Vec<(u32, String, Workbook)>,
}

impl Scanner {
    fn open(&mut self, version: u32, pieces: &[String]) -> Result<Workbook, StoreError> {
        if !(1..=VERSION).contains(&version) {
            return Err(if version == 0 { StoreError::Damaged } else { StoreError::Newer });
        }
        let json = json(pieces)?;
        let book = match self.opened.iter().position(|known| known.0 == version && known.1 == json)
        {
            Some(at) => self.opened.remove(at).2,
            None => Workbook::from_link_json(version, &json)?,
        };
        self.opened.drain(..self.opened.len().saturating_sub(REMEMBERED - 1));
        self.opened.push((version, json, book.clone()));
        Ok(book)
    }

    /// The link whose version starts `text`, which follows a `v`. `None` if it is no link.
    fn read(&mut self, text: &str, is_marked: bool, line: usize) -> Option<FoundLink> {
        let (version, rest) = leading(after_break(text), |c| c.is_ascii_digit());
        let (version, rest) = (version.parse().ok()?, after_break(rest).strip_prefix('.')?);
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let pieces = pieces(rest);
        let (book, payload) = (self.open(version, &pieces), pieces.concat());
        let is_known = (1..=VERSION).contains(&version);
        let is_link = book.is_ok()
            || is_marked && (is_known || leading(rest, is_base64).0.len() >= SHORTEST_PAYLOAD)
            || payload.starts_with(PAYLOAD_START) && payload.len() >= SHORTEST_PAYLOAD;
        is_link.then_some(FoundLink { line, book, pieces })
    }

    /// The links in `text`, in order. One that stands twice in a line, as in HTML, counts once.
    pub fn links_in(&mut self, text: &str) -> Vec<FoundLink> {
        let (mut found, mut line) = (Vec::<FoundLink>::new(), 1);
        for (at, sign) in text.match_indices(['v', '\n']) {
            if sign == "\n" {
                line += 1;
                continue;
            }
            let is_marked = MARKERS.iter().any(|marker| text[..at].ends_with(marker));
            let is_new = |link: &FoundLink| {
                found.last().is_none_or(|last| (last.line, &last.book) != (line, &link.book))
            };
            found.extend(self.read(&text[at + 1..], is_marked, line).filter(is_new));
        }
        found
    }
}

/// [`Scanner::links_in`] for a single text.
pub fn links_in(text: &str) -> Vec<FoundLink> {
    Scanner::default().links_in(text)
}
