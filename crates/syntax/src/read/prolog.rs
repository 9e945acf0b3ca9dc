//! Warnings about names that Prolog would read differently, since the file is handed in to it.

use super::report::Report;
use crate::name::{is_quoted, shown, unquote};
use crate::{Diagnostic, Edit, Span};
use std::borrow::Cow;
use unfold_logic::quote::{is_letter, is_number};
use unfold_logic::quote_name;

/// A fix that takes more edits than this is not offered.
const MOST_EDITS: usize = 10_000;

/// How many names a warning lists.
const LISTED: usize = 5;

/// What Prolog makes of such a name.
#[derive(Clone, Copy)]
enum Kind {
    Variable,
    Subtraction,
    Quotes,
    Other,
}

/// The same in words, in the order of [`Kind`].
const MEANINGS: [&str; 4] = [
    "as a variable, which matches anything",
    "as a subtraction, not as one name",
    "differently: only straight single quotes make a name",
    "differently, or not at all",
];

/// The places of such names, by what Prolog makes of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Misread([Vec<Span>; MEANINGS.len()]);

impl Misread {
    /// The name at `span`, which is noted if Prolog would misread it.
    pub fn note<'a>(&mut self, text: &'a str, span: Span) -> Cow<'a, str> {
        let spelling = &text[span.clone()];
        let name = unquote(spelling);
        if !is_quoted(spelling) {
            self.note_unquoted(&name, span);
        } else if !(spelling.starts_with('\'') && spelling.ends_with('\'')) {
            self.add(Kind::Quotes, span);
        }
        name
    }

    fn note_unquoted(&mut self, name: &str, span: Span) {
        let digits = name.strip_prefix('-').unwrap_or(name);
        let kind = if name.starts_with(|c: char| c.is_uppercase() || c == '_') {
            Kind::Variable
        } else if digits.split('.').all(is_number) {
            return;
        } else if digits.contains('-') {
            Kind::Subtraction
        } else if name.starts_with(char::is_alphabetic) && name.chars().all(is_letter) {
            return;
        } else {
            Kind::Other
        };
        self.add(kind, span);
    }

    fn add(&mut self, kind: Kind, span: Span) {
        let spans = &mut self.0[kind as usize];
        if spans.len() <= MOST_EDITS {
            let at = spans.partition_point(|other| other.start < span.start);
            spans.insert(at, span);
        }
    }

    /// Whether further mentions of the names noted so far would change nothing of use.
    pub fn is_settled(&self) -> bool {
        self.0.iter().all(|spans| spans.is_empty() || spans.len() > MOST_EDITS)
    }

    /// One warning for each kind, whose fix quotes every such name.
    pub fn warn(self, text: &str, report: &mut Report) {
        for (kind, (spans, meaning)) in self.0.into_iter().zip(MEANINGS).enumerate() {
            let has_quotes = kind == Kind::Quotes as usize;
            let Some(first) = spans.first() else { continue };
            let quoted = |span: &Span| quote_name(&unquote(&text[span.clone()])).into_owned();
            let mut names: Vec<String> = Vec::new();
            for spelling in spans.iter().map(|span| &text[span.clone()]) {
                let name = if has_quotes { shown(spelling) } else { shown(&unquote(spelling)) };
                if names.len() <= LISTED && !names.contains(&name) {
                    names.push(name);
                }
            }
            let (subject, label) = match names.len() {
                1 => (names.concat(), "Quote the name"),
                count => {
                    let last = names.pop().filter(|_| count <= LISTED).unwrap_or("more".into());
                    (format!("each of {} and {last}", names.join(", ")), "Quote the names")
                }
            };
            let (label, otherwise) = match has_quotes {
                true => ("Change the quotes", ""),
                false => (
                    label,
                    ", or use a name that starts with a small letter and has only letters, digits \
                     and `_`",
                ),
            };
            let hint =
                format!("Before you hand the file in, write {}{otherwise}.", shown(&quoted(first)));
            let message = format!("Prolog would read {subject} {meaning}.");
            let warning = Diagnostic::warning(first.clone(), message).with_hint(hint);
            let edits = spans.iter().map(|span| Edit::replace(span.clone(), quoted(span)));
            report.add(match spans.len() <= MOST_EDITS {
                true => warning.with_fix(label, edits.collect()),
                false => warning,
            });
        }
    }
}
