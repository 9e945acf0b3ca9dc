//! A text as numbered tokens, for what must work whatever its mistakes.

use std::ops::Range;
use unfold_syntax::Span;
use unfold_syntax::smv::{SECTIONS, tokens};

/// Any number is a token's: past either end, that token is empty.
pub struct Tokens<'a> {
    pub text: &'a str,
    spans: Vec<Span>,
}

impl<'a> Tokens<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, spans: tokens(text).collect() }
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    /// The first token that ends after `byte`.
    pub fn at_byte(&self, byte: usize) -> usize {
        self.spans.partition_point(|span| span.end <= byte)
    }

    pub fn span(&self, at: usize) -> Span {
        let end = self.spans.last().map_or(0, |last| last.end);
        self.spans.get(at).cloned().unwrap_or(end..end)
    }

    pub fn word(&self, at: usize) -> &'a str {
        &self.text[self.span(at)]
    }

    pub fn previous(&self, at: usize) -> &'a str {
        self.word(at.wrapping_sub(1))
    }

    /// Whether `sign`, which may be several tokens, starts with this one.
    pub fn starts(&self, at: usize, sign: &str) -> bool {
        self.text[self.span(at).start..].starts_with(sign)
    }

    /// Whether it is the first token of its line.
    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.text[self.span(at - 1).end..self.span(at).start].contains(['\n', '\r'])
    }

    /// The first token of a later line.
    pub fn next_line(&self, at: usize) -> usize {
        (at + 1..self.count()).find(|&next| self.starts_line(next)).unwrap_or(self.count())
    }

    /// Whether a comment of another language starts here, and runs to the end of the line.
    pub fn starts_remark(&self, at: usize) -> bool {
        self.starts(at, "//") || ["%", "#"].contains(&self.word(at)) && self.starts_line(at)
    }

    /// The white space at the start of its line.
    pub fn indentation(&self, at: usize) -> &'a str {
        let start = self.text[..self.span(at).start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let line = &self.text[start..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// From the first of some tokens to the last.
    pub fn span_of(&self, range: Range<usize>) -> Span {
        self.span(range.start).start..self.span(range.end - 1).end
    }

    /// Some tokens without what is between them.
    pub fn joined(&self, range: Range<usize>) -> String {
        range.map(|at| self.word(at)).collect()
    }

    /// Some tokens, with a space for any white space and comments between them.
    pub fn on_one_line(&self, range: Range<usize>) -> String {
        let is_apart = |at: usize| at > range.start && self.span(at - 1).end < self.span(at).start;
        range.clone().flat_map(|at| [if is_apart(at) { " " } else { "" }, self.word(at)]).collect()
    }

    fn is_dot(&self, at: usize) -> bool {
        self.word(at) == "." && self.previous(at) != "." && self.word(at.wrapping_add(1)) != "."
    }

    /// The bracket that matches the square one at `at`, which is looked for among `others`.
    fn partner(&self, at: usize, others: impl Iterator<Item = usize>) -> Option<usize> {
        /// An index with more tokens is passed over, so that an open bracket costs little.
        const REACH: usize = 200;
        let mut depth = 1;
        others.take(REACH).find(|&other| {
            if ["[", "]"].contains(&self.word(other)) {
                depth += if self.word(other) == self.word(at) { 1 } else { -1 };
            }
            depth == 0
        })
    }

    /// The end of the `.name` or the `[index]` that starts here, if one does.
    pub fn suffix_end(&self, at: usize) -> Option<usize> {
        match self.word(at) {
            "[" => self.partner(at, at + 1..self.count()).map(|close| close + 1),
            _ => self.is_dot(at).then_some(at + 2),
        }
    }

    /// The end of a path such as `a[0].b`, which starts here.
    pub fn path_end(&self, at: usize) -> usize {
        let ends = std::iter::successors(Some(at + 1), |&end| self.suffix_end(end));
        ends.take(crate::limits::DEPTH as usize).last().unwrap_or(at + 1)
    }

    /// The start of the path that leads to this name.
    pub fn path_start(&self, mut at: usize) -> usize {
        while (2..self.count()).contains(&at) && self.is_dot(at - 1) {
            at -= 2;
            while self.word(at) == "]"
                && let Some(open @ 1..) = self.partner(at, (0..at).rev())
            {
                at = open - 1;
            }
        }
        at
    }

    /// Whether it is a section's keyword, and not one that is used as a name, as in `{INIT, RUN}`.
    pub fn starts_section(&self, at: usize) -> bool {
        SECTIONS.contains(&self.word(at))
            && match self.word(at + 1) {
                _ if self.starts_line(at) && self.starts_line(at + 1) => true,
                ":" => self.starts_line(at) && self.starts_line(at + 2),
                "," | "}" | ")" | "]" | ";" | "=" | "&" | "|" => false,
                _ => self.starts_line(at) || !["{", ",", "=", "."].contains(&self.previous(at)),
            }
    }

    /// Whether it starts a section, or is the end.
    pub fn ends_section(&self, at: usize) -> bool {
        at >= self.count() || self.starts_section(at)
    }
}

/// Whether a section with this keyword declares variables.
pub fn declares(section: &str) -> bool {
    ["VAR", "IVAR", "FROZENVAR"].contains(&section)
}

/// Whether a section with this keyword has entries with `:=`.
pub fn defines(section: &str) -> bool {
    ["DEFINE", "MDEFINE", "ASSIGN"].contains(&section)
}
