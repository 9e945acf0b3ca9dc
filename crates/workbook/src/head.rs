//! A file's head: the comments at its top, if a blank line ends them. In an exercise they are the
//! title, the text and the bounds.

use crate::File;
use serde::{Deserialize, Serialize};
use unfold_syntax::{Edit, Span, line_removal, remark};

/// Limits on a model that is to be built. States and edges count if the start reaches them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Bounds {
    pub least_states: Option<u32>,
    pub most_states: Option<u32>,
    pub most_edges: Option<u32>,
    /// Edges, labels and initial states that are added to the given model, or removed from it.
    pub most_changes: Option<u32>,
}

/// The comments that a text starts with, a line each.
pub(crate) struct Head<'a> {
    /// Where each stands, and what it says.
    lines: Vec<(Span, &'a str)>,
    /// Whether a blank line ends them. If not, they are only a comment on what follows.
    is_head: bool,
}

/// The number of the bound that a comment sets, and its value.
fn bound_in(words: &str) -> Option<(usize, u32)> {
    let (name, value) = words.split_once(':')?;
    let is_named = |bound: &(&str, _)| bound.0.eq_ignore_ascii_case(name.trim());
    let number = Bounds::default().named().iter().position(is_named)?;
    Some((number, value.trim().trim_end_matches('.').parse().ok()?))
}

impl<'a> Head<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut at = text.len() - text.trim_start().len();
        let mut head = Self { lines: Vec::new(), is_head: false };
        for line in text[at..].split_inclusive('\n') {
            let own = line.trim();
            let Some(words) = own.strip_prefix('%').or_else(|| own.strip_prefix("--")) else {
                head.is_head = own.is_empty() && line.ends_with('\n');
                break;
            };
            let start = at + line.len() - line.trim_start().len();
            head.lines.push((start..start + own.len(), words.trim_start_matches(['%', '-', ' '])));
            at += line.len();
        }
        head
    }

    /// That of a file. Comments above a formula at its very top are that formula's.
    fn in_file(file: &'a File) -> Self {
        let (mut head, first) = (Self::of(file.text()), file.index().formulas.first());
        let end = first.map_or(usize::MAX, |item| item.caption.start);
        head.is_head &= head.lines.iter().all(|line| line.0.start < end);
        head.lines.retain(|line| line.0.start < end);
        head
    }

    fn lines(&self) -> impl Iterator<Item = &(Span, &'a str)> {
        self.lines.iter().filter(|_| self.is_head)
    }

    pub fn title_and_note(&self) -> (String, String) {
        let mut words = self.lines().map(|line| line.1).filter(|line| bound_in(line).is_none());
        (words.next().unwrap_or_default().into(), Vec::from_iter(words).join(" "))
    }

    /// `text` without what an exercise of this title and note shows elsewhere.
    pub fn left_out(text: &str, title: &str, note: &str) -> String {
        let head = Head::of(text);
        let (own_title, own_note) = head.title_and_note();
        let is_shown = own_title == title && own_note == note;
        let gone = head.lines().filter(|line| is_shown || bound_in(line.1).is_some());
        let edits = Vec::from_iter(gone.map(|line| line_removal(text, line.0.clone())));
        Edit::apply(&edits, text).trim_start_matches(['\n', '\r']).into()
    }
}

impl Bounds {
    /// Each bound, with its name in the page and in a file.
    pub fn named(&mut self) -> [(&'static str, &mut Option<u32>); 4] {
        [
            ("Least states", &mut self.least_states),
            ("Most states", &mut self.most_states),
            ("Most edges", &mut self.most_edges),
            ("Most changes", &mut self.most_changes),
        ]
    }

    pub fn of(file: &File) -> Self {
        let mut bounds = Self::default();
        for (number, value) in Head::in_file(file).lines().filter_map(|line| bound_in(line.1)) {
            *bounds.named()[number].1 = Some(value);
        }
        bounds
    }

    /// `file` with these bounds in its head.
    #[must_use]
    pub fn written_in(mut self, file: &File) -> File {
        let mut file = file.clone();
        for (number, (name, value)) in self.named().into_iter().enumerate() {
            if *Self::of(&file).named()[number].1 == *value {
                continue;
            }
            let (text, head) = (file.text(), Head::in_file(&file));
            let comment = value.map(|value| remark(file.language(), &format!("{name}: {value}")));
            let is_own =
                |line: &&(Span, &str)| bound_in(line.1).is_some_and(|bound| bound.0 == number);
            let changed = |(span, _): &(Span, &str)| match &comment {
                Some(comment) => Edit { span: span.clone(), text: comment.clone() },
                None => line_removal(text, span.clone()),
            };
            let mut edits = Vec::from_iter(head.lines().filter(is_own).map(changed));
            if let Some(comment) = comment.filter(|_| edits.is_empty()) {
                edits.push(match head.lines.last() {
                    Some((last, _)) if head.is_head => {
                        Edit::insert(last.end, format!("\n{comment}"))
                    }
                    Some((last, _)) if last.end < text.len() => {
                        Edit::insert(last.end, format!("\n{comment}\n"))
                    }
                    _ => Edit::insert(0, format!("{comment}\n\n")),
                });
            }
            file = file.edited(&edits);
        }
        file
    }
}
