//! A file as an exercise. Comments say what is asked, so it stays a file that can be checked.

use crate::{Task, Workbook};

/// What the comment above a formula starts with, to set its task.
const WORDS: [(&str, Task); 6] = [
    ("Decide:", Task::Decide),
    ("Mark:", Task::Mark),
    ("Prove:", Task::Prove),
    ("Write:", Task::Write),
    ("Make true:", Task::Hold),
    ("Make false:", Task::Fail),
];

/// What a line says, if it is a comment.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim();
    let rest = line.strip_prefix('%').or_else(|| line.strip_prefix("--"))?;
    Some(rest.trim_start_matches(['%', '-', ' ']))
}

/// The comments at the top, if a blank line ends them, and what follows that line.
fn split_head(text: &str) -> (&str, &str) {
    let start = text.trim_start();
    let comments = start.split_inclusive('\n').take_while(|line| comment(line).is_some());
    let (head, rest) = start.split_at(comments.map(str::len).sum());
    match rest.split_once('\n') {
        Some((blank, rest)) if blank.trim().is_empty() => (head, rest),
        _ => ("", text),
    }
}

impl Workbook {
    /// The comments at the top, up to a blank line, become the title, the text and the bounds.
    pub fn exercise_from_file(text: &str) -> Self {
        let (head, rest) = split_head(text);
        let mut book = Self::from_file(rest);
        let mut lines = head.lines().filter_map(comment);
        book.title = lines.next().unwrap_or_default().into();
        let mut is_note = |line: &&str| {
            let (name, number) = line.split_once(':').unwrap_or_default();
            let bound = book
                .bounds
                .named()
                .into_iter()
                .find(|bound| bound.0.eq_ignore_ascii_case(name.trim()));
            let bound = bound.zip(number.trim().trim_end_matches('.').parse().ok());
            bound.map(|((_, bound), number)| *bound = Some(number)).is_none()
        };
        book.note = Vec::from_iter(lines.filter(&mut is_note)).join(" ");
        for entry in &mut book.formulas {
            let caption = entry.caption();
            if let Some(&(word, task)) = WORDS.iter().find(|it| caption.starts_with(it.0))
                && let Some((above, caption)) = entry.before.split_once(word)
            {
                entry.before = format!("{}{caption}", above.trim_end());
                entry.task = task;
            }
        }
        book.as_exercise()
    }
}
