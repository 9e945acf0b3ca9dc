//! Finding links in any text: a mailbox, a forum's thread, a spreadsheet's export.

use crate::link::VERSION;
use crate::{StoreError, Workbook};

/// What stands before a link's version. Mail filters that wrap a link in their own escape the `#`.
const MARKERS: [&str; 2] = ["#v", "%23v"];

/// After an unknown version, fewer characters than this may be some other address.
const SHORTEST_PAYLOAD: usize = 16;

/// A link in a text.
#[derive(Clone, Debug, PartialEq)]
pub struct FoundLink {
    /// Where it starts, counted from 1.
    pub line: usize,
    pub book: Result<Workbook, StoreError>,
}

fn is_base64(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

fn leading(text: &str, test: fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !test(c)).unwrap_or(text.len()))
}

/// The payload at the start of `text`, with what may be its rest on the following lines. Mail programs
/// break a long line, may end the pieces with `=`, and quote them with `>`.
fn joined_payload(mut text: &str) -> String {
    let mut payload = String::new();
    loop {
        let (piece, rest) = leading(text, is_base64);
        let (gap, rest) = leading(rest, |c| c.is_whitespace() || c == '>' || c == '=');
        payload += piece;
        if gap.is_empty() || gap.matches('\n').count() > 1 {
            return payload;
        }
        text = rest;
    }
}

/// What the link at the start of `text` holds, after its `v`. `None` if it is no link.
fn read(text: &str) -> Option<Result<Workbook, StoreError>> {
    let (version, rest) = leading(text, |c| c.is_ascii_digit());
    let rest = rest.strip_prefix('.').filter(|_| !version.is_empty())?;
    let (payload, _) = leading(rest, is_base64);
    let is_number = payload.starts_with(|c: char| c.is_ascii_digit());
    if is_number {
        return None;
    }
    let known = version.parse().ok().filter(|version| (1..=VERSION).contains(version));
    let read = match (Workbook::from_link(&format!("v{version}.{payload}")), known) {
        (Err(StoreError::Damaged), Some(version)) => {
            Workbook::from_payload_start(version, joined_payload(rest))
        }
        (read, _) => read,
    };
    Some(read).filter(|read| read.is_ok() || known.is_some() || payload.len() >= SHORTEST_PAYLOAD)
}

/// The links in `text`, in order. One that stands twice in a line, as in HTML, counts once.
pub fn links_in(text: &str) -> Vec<FoundLink> {
    let starts = text.match_indices('v').map(|(at, _)| at + 1);
    let starts =
        Vec::from_iter(starts.filter(|&at| MARKERS.iter().any(|it| text[..at].ends_with(it))));
    let (mut found, mut line, mut counted) = (Vec::<FoundLink>::new(), 1, 0);
    for (index, &start) in starts.iter().enumerate() {
        line += text[counted..start].matches('\n').count();
        counted = start;
        let end = starts.get(index + 1).copied().unwrap_or(text.len());
        let link = read(&text[start..end]).map(|book| FoundLink { line, book });
        found.extend(link.filter(|link| found.last() != Some(link)));
    }
    found
}
