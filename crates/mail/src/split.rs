//! Where mails start in a text.
//!
//! In a mailbox (RFC 4155) each follows a line that starts with `From `. Mails that are pasted one
//! after the other have only their headers to be told by, and a reply may quote headers too.

/// A mail, or the text before the first.
pub(crate) struct Piece<'a> {
    pub text: &'a str,
    /// Counted from 1.
    pub line: usize,
    pub is_mail: bool,
}

/// Headers that a mail has in its source, and not where a program shows it or a reply quotes it.
const SOURCE_HEADERS: [&str; 4] =
    ["mime-version", "content-type", "content-transfer-encoding", "received"];

/// What shows that a mail starts, from the surest sign to the weakest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Sign {
    Separator,
    SourceHeaders,
    Sender,
}

/// The name of the header that `line` is. An address such as `https://…` is none.
fn header(line: &str) -> Option<&str> {
    let (name, value) = line.split_once(':')?;
    let is_name =
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    (is_name && !value.starts_with("//")).then_some(name)
}

/// How many of `lines` are headers, or go on with one.
fn header_count(lines: &[&str]) -> usize {
    let goes_on = |line: &str| line.starts_with([' ', '\t']) && !line.trim().is_empty();
    let is_in = |&(at, line): &(usize, &&str)| header(line).is_some() || at > 0 && goes_on(line);
    lines.iter().enumerate().take_while(is_in).count()
}

fn sign(before: Option<&str>, headers: &[&str]) -> Option<Sign> {
    let has = |name: &str| {
        headers
            .iter()
            .any(|line| header(line).is_some_and(|found| found.eq_ignore_ascii_case(name)))
    };
    let is_source = SOURCE_HEADERS.into_iter().any(has);
    if before.is_some_and(|line| line.starts_with("From ")) && (has("from") || is_source) {
        Some(Sign::Separator)
    } else {
        has("from").then_some(if is_source { Sign::SourceHeaders } else { Sign::Sender })
    }
}

/// Whether these are the headers of a part that holds a mail.
fn announces_mail(headers: &[&str]) -> bool {
    headers.iter().any(|line| line.to_ascii_lowercase().contains("/rfc822"))
}

/// For each mail, the number of its first line, and that of its first header.
fn starts(lines: &[&str]) -> Vec<(usize, usize)> {
    let (mut starts, mut at) = (Vec::new(), 0);
    // Inside a mail, a sign that is weaker than its own is taken for a quotation.
    let (mut weakest, mut attached_at) = (Sign::Sender, None);
    while at < lines.len() {
        let headers = &lines[at..at + header_count(&lines[at..])];
        let end = at + headers.len();
        let is_ended = lines.get(end).is_none_or(|line| line.trim().is_empty());
        let sign = sign(at.checked_sub(1).map(|before| lines[before]), headers);
        if let Some(sign) = sign.filter(|&sign| sign <= weakest && attached_at != Some(at))
            && (is_ended || sign == Sign::Separator)
        {
            starts.push((at - usize::from(sign == Sign::Separator), at));
            weakest = sign;
        }
        attached_at = announces_mail(headers).then_some(end + 1);
        at = end + usize::from(is_ended || headers.is_empty());
    }
    starts
}

/// All of `text`, but for the lines that separate a mailbox's mails.
pub(crate) fn pieces(text: &str) -> Vec<Piece<'_>> {
    let text = text.trim_start_matches('\u{feff}');
    let lines = Vec::from_iter(text.split_inclusive('\n'));
    let (mut pieces, mut rest, mut end) = (Vec::new(), text, lines.len());
    let bytes = |lines: &[&str]| lines.iter().map(|line| line.len()).sum::<usize>();
    for (first, header) in starts(&lines).into_iter().rev() {
        let (before, mail) = rest.split_at(rest.len() - bytes(&lines[first..end]));
        let text = &mail[bytes(&lines[first..header])..];
        pieces.push(Piece { text, line: first + 1, is_mail: true });
        (rest, end) = (before, first);
    }
    pieces.extend((!rest.is_empty()).then_some(Piece { text: rest, line: 1, is_mail: false }));
    pieces.reverse();
    pieces
}
