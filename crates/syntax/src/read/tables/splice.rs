//! Adding to and removing from the tables, in the layout that they have.

use super::Table;
use crate::read::lines::{BLANKS, LINE_ENDS};
use crate::read::token::{Token, TokenKind};
use crate::{Edit, Span};

/// The blanks before `at`, if nothing else is before it on its line.
fn indentation(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches(BLANKS);
    before.ends_with(LINE_ENDS).then(|| &text[before.len()..at])
}

impl Table {
    /// Adds `row` after the last one.
    pub fn append_row(&self, text: &str, row: &str) -> Vec<Edit> {
        let Some(last) = self.rows.last().map(|last| last.whole.span()) else {
            return vec![Edit::insert(self.inside, row)];
        };
        let separator = match indentation(text, last.start) {
            Some(indentation) => format!("\n{indentation}"),
            None if self.rows.len() == 1 => "\n ".into(),
            None => " ".into(),
        };
        // A comment on the last row's line stays on that line.
        let after = Token::at(text, last.end);
        let comma = (after.kind == TokenKind::Comma).then_some(after);
        let from = comma.map_or(last.end, |comma| comma.end);
        let close = Token::at(text, from);
        let end = match text[from..close.start].find(LINE_ENDS) {
            Some(length) if separator != " " && !text[from..from + length].contains("/*") => {
                from + length
            }
            _ => from,
        };
        match comma {
            Some(_) => vec![Edit::insert(end, format!("{separator}{row},"))],
            None if end == from => vec![Edit::insert(end, format!(",{separator}{row}"))],
            None => vec![Edit::insert(from, ","), Edit::insert(end, separator + row)],
        }
    }

    /// The spans of a row's items, negated ones included, in order.
    pub fn elements(&self, row: usize) -> Vec<Span> {
        let mut spans: Vec<Span> = self.items(row).iter().map(|item| item.span()).collect();
        for negated in self.negated.iter().filter(|negated| negated.row == row) {
            let at = spans.partition_point(|span| span.start < negated.whole.start);
            spans.insert(at, negated.whole.clone());
        }
        spans
    }

    /// Adds `item` at the end of a row's list.
    pub fn append_item(&self, text: &str, row: usize, item: &str) -> Edit {
        let comma = Token::at(text, self.rows[row].state.span().end);
        let open = comma.next(text);
        match self.elements(row).last() {
            Some(last) if open.start == comma.end => Edit::insert(last.end, format!(",{item}")),
            Some(last) => Edit::insert(last.end, format!(", {item}")),
            None => Edit::insert(open.end, item),
        }
    }
}

/// Removes the chosen elements of a list, with their commas. Comments between elements stay.
pub(crate) fn remove(text: &str, elements: &[Span], chosen: impl Fn(usize) -> bool) -> Vec<Edit> {
    let comma_after =
        |span: &Span| Some(Token::at(text, span.end)).filter(|t| t.kind == TokenKind::Comma);
    let last_kept = (0..elements.len()).rfind(|&index| !chosen(index));
    let mut spans: Vec<Span> = Vec::new();
    // Cuts that touch are merged, since edits must not overlap.
    let mut cut = |mut span: Span| {
        while let Some(before) = spans.pop_if(|before| before.end >= span.start) {
            span = before.start.min(span.start)..before.end.max(span.end);
        }
        spans.push(span);
    };
    let first_kept = (0..elements.len()).find(|&index| !chosen(index)).unwrap_or(elements.len());
    for (index, element) in elements.iter().enumerate() {
        if !chosen(index) {
            // A list that had no trailing comma is not left with one.
            let is_new_last = Some(index) == last_kept && index + 1 < elements.len();
            if is_new_last && elements.last().and_then(comma_after).is_none() {
                comma_after(element).into_iter().for_each(|comma| cut(comma.span()));
            }
            continue;
        }
        let comma = comma_after(element).map_or(element.end..element.end, Token::span);
        let rest = text[comma.end..].trim_start_matches(BLANKS);
        let before = text[..element.start].trim_end().len();
        let after_comment = index > 0 && text[elements[index - 1].end..before].trim() != ",";
        // A comment above must keep its line end, or it would swallow what follows.
        let leaves_line_end = comma.start == element.end
            && rest.starts_with(LINE_ENDS)
            && (index + 1 == elements.len() || !chosen(index + 1));
        if rest.starts_with(['%', '/']) || after_comment && !leaves_line_end {
            // Beside a comment, take no line end.
            cut(element.clone());
            cut(comma.start..text.len() - rest.len());
        } else if index < first_kept && !after_comment {
            // At the start of the list, take the space after it, so that the next one moves up.
            cut(element.clone());
            cut(comma.start..text.len() - rest.trim_start().len());
        } else {
            // Elsewhere, take the space before it.
            cut(before..element.end);
            cut(comma);
        }
    }
    spans.into_iter().map(|span| Edit::replace(span, "")).collect()
}
