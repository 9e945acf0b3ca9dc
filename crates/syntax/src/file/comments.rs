//! Lines and comments in each language, and the comments that say what a language has no place for.

use crate::read::comments::{comment_length, comments};
use crate::read::lines::{BLANKS, LINE_ENDS, first_line, line_start, starts_line};
use crate::read::token::{Token, TokenKind};
use crate::{Edit, Language, Span, promela, smv};

/// Words at the start of a comment on a line of its own, which make it more than a remark. Prolog
/// and NuSMV pass over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// A formula that is blank, or that would not read back as one.
    Unfinished,
    /// A formula that the language's own tool does not read: in SMV, one of CTL*.
    CtlStar,
    /// In Promela, that only weakly fair runs count.
    WeakFairness,
    /// A fairness constraint that does not count.
    SwitchedOff,
}

/// Each marker is written in the first spelling that the language has.
const SPELLINGS: [(Marker, &str); 6] = [
    (Marker::Unfinished, "Unfinished formula:"),
    (Marker::CtlStar, "CTLSTARSPEC"),
    (Marker::CtlStar, "Not in NuSMV's syntax:"),
    (Marker::SwitchedOff, "Switched off:"),
    (Marker::CtlStar, "Unfold checks:"),
    (Marker::WeakFairness, "Unfold assumes weak fairness"),
];

fn spellings(language: Language) -> impl Iterator<Item = (Marker, &'static str)> {
    SPELLINGS.into_iter().filter(move |&(marker, words)| {
        marker == Marker::Unfinished
            || words.starts_with("Unfold") == (language == Language::Promela)
    })
}

impl Marker {
    /// The comment up to what it holds.
    pub fn prefix(self, language: Language) -> String {
        let words = spellings(language)
            .find(|spelling| spelling.0 == self)
            .map_or("", |spelling| spelling.1);
        format!("{} {words} ", sign(language))
    }

    /// The marker that `line` starts with, and the length up to what it holds.
    pub(super) fn of(language: Language, line: &str) -> Option<(Self, usize)> {
        let words = line.strip_prefix(sign(language))?.trim_start_matches(' ');
        let (marker, rest) = spellings(language)
            .find_map(|(marker, own)| Some((marker, words.strip_prefix(own)?)))?;
        let held = rest.strip_prefix(' ').or(rest.trim().is_empty().then_some(rest))?;
        let applies = match (marker, language) {
            (_, Language::Smv | Language::Promela) | (Self::Unfinished, _) => true,
            (Self::SwitchedOff, Language::Arrows) => held.starts_with("fair"),
            _ => false,
        };
        applies.then_some((marker, line.len() - held.len()))
    }

    /// A quick test, which may be wrongly true.
    pub(super) fn may_be_in(text: &str) -> bool {
        text.contains(['%', '-', '/']) && SPELLINGS.iter().any(|(_, words)| text.contains(words))
    }

    /// Where this marker stands in `text`, each time with its comment's sign.
    pub fn places(self, language: Language, text: &str) -> Vec<Span> {
        let (mut places, mut at) = (Vec::new(), 0);
        if !Self::may_be_in(text) {
            return places;
        }
        for line in text.split_inclusive(LINE_ENDS) {
            let start = at + line.len() - line.trim_start().len();
            let found = Self::of(language, line.trim()).filter(|found| found.0 == self);
            places.extend(found.map(|(_, length)| start..start + length));
            at += line.len();
        }
        places
    }

    /// `text` with spaces in place of this marker, so that what it held is read, at the same offsets.
    pub fn blanked(self, language: Language, text: &str) -> String {
        let blank = |span: Span| Edit { text: " ".repeat(span.len()), span };
        Edit::apply(&Vec::from_iter(self.places(language, text).into_iter().map(blank)), text)
    }

    /// The edits that put this marker before each line of `statement`, and nothing else behind one.
    pub fn mark(self, language: Language, text: &str, statement: &Span) -> Vec<Edit> {
        let prefix = self.prefix(language);
        let opening = if starts_line(text, statement.start) { "" } else { "\n" };
        let mut edits = vec![Edit::insert(statement.start, format!("{opening}{prefix}"))];
        let breaks = text[statement.clone()].match_indices('\n');
        edits.extend(breaks.map(|(at, _)| Edit::insert(statement.start + at + 1, &prefix)));
        if !may_follow_comment(language, &text[statement.end..]) {
            edits.push(Edit::insert(statement.end, "\n"));
        }
        edits
    }
}

/// What starts a comment that ends with its line.
pub(super) fn sign(language: Language) -> &'static str {
    match language {
        Language::Smv => "--",
        Language::Promela => "//",
        _ => "%",
    }
}

/// The comments in `text[span]`, which starts between tokens.
pub(super) fn comments_in(language: Language, text: &str, span: Span) -> Vec<Span> {
    match language {
        Language::Smv => smv::comments(text, span),
        Language::Promela => promela::comments(text, span),
        _ => comments(text, span),
    }
}

/// Whether `text` has only white space and comments.
pub(super) fn is_blank(language: Language, text: &str) -> bool {
    match language {
        Language::Smv => smv::tokens(text).next().is_none(),
        Language::Promela => promela::tokens(text).next().is_none(),
        _ => Token::at(text, 0).kind == TokenKind::End,
    }
}

/// The end of the line at `at`, if it has only comments from there on.
pub(super) fn end_of_line(language: Language, text: &str, mut at: usize) -> Option<usize> {
    loop {
        let rest = text[at..].trim_start_matches(BLANKS);
        at = text.len() - rest.len();
        if rest.is_empty() || rest.starts_with(LINE_ENDS) {
            return Some(at);
        }
        at += match language {
            Language::Smv => smv::comment_length(rest),
            Language::Promela => promela::comment_length(rest),
            _ => comment_length(rest),
        }?;
    }
}

/// Whether `rest` stays what it is after a comment that ends with its line.
pub(super) fn may_follow_comment(language: Language, rest: &str) -> bool {
    let line = first_line(rest).trim_start();
    line.is_empty() || line.starts_with(sign(language))
}

/// The edit that removes `span`, and its line too if nothing else is on it.
pub fn line_removal(text: &str, span: Span) -> Edit {
    let rest = text[span.end..].trim_start_matches(BLANKS);
    let (start, end) = (line_start(text, span.start), text.len() - rest.len());
    let line_break = ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(ending));
    let span = match line_break {
        _ if !starts_line(text, span.start) => span,
        Some(line_break) => start..end + line_break.len(),
        None if rest.is_empty() => start..end,
        None => span.start..end,
    };
    Edit::replace(span, "")
}

/// What comments say, as plain text on one line.
pub fn comment_words(comments: &str) -> String {
    let lines = comments.split(LINE_ENDS).map(str::trim).map(|line| {
        let line = line.strip_suffix("*/").unwrap_or(line);
        let line = line.strip_suffix("--/").unwrap_or(line).trim_start_matches(['%', '/', '*']);
        if line.starts_with("--") { line.trim_matches('-') } else { line }.trim()
    });
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" ")
}

/// A comment that says `words`, on one line, and is no [`Marker`].
pub fn remark(language: Language, words: &str) -> String {
    let (sign, words) = (sign(language), Vec::from_iter(words.split_whitespace()).join(" "));
    let mut comment = format!("{sign} {words}");
    // A backslash would make the next line a part of it.
    comment.extend((language == Language::Promela && words.ends_with('\\')).then_some('.'));
    if Marker::of(language, &comment).is_some() {
        format!("{}{comment}", &sign[..1])
    } else {
        comment
    }
}
