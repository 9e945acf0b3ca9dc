//! The lines of a text, with any of the three kinds of line end.

pub(crate) const BLANKS: [char; 2] = [' ', '\t'];
pub(crate) const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(crate) fn first_line(text: &str) -> &str {
    // Searching for one character is much faster than for one of two.
    let line = text.split('\n').next().unwrap_or(text);
    line.split('\r').next().unwrap_or(line)
}

pub(crate) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(LINE_ENDS).map_or(0, |at| at + 1)
}

/// Whether only indentation stands before `at` on its line.
pub(crate) fn starts_line(text: &str, at: usize) -> bool {
    let before = text[..at].trim_end_matches(BLANKS);
    before.is_empty() || before.ends_with(LINE_ENDS)
}
