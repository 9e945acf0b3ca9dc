//! A class's marks, and the same as CSV.

use super::Correctness;
use serde::{Deserialize, Serialize};

/// A column of the table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TaskSummary {
    /// Its number, and what it asks.
    pub title: String,
    /// How many students have it right.
    pub right: usize,
    /// The three commonest wrong answers, each with how many gave it.
    pub wrong_answers: Vec<(String, usize)>,
    /// Why answers to it cannot be judged, if so. All are then [`Correctness::Undecided`].
    #[serde(default)]
    pub mistake: Option<String>,
}

/// One returned link, or a mail that has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The name in the link, or else the mail's sender. Empty if there is neither.
    pub name: String,
    /// Where the link was found: the name of its text and its line, and the sender of a mail.
    pub source: String,
    /// One for each task; none if the link could not be marked.
    pub results: Vec<Correctness>,
    /// What is amiss: a damaged link, another sheet, a changed task, a name that comes twice. Empty if nothing is.
    pub note: String,
}

impl Row {
    /// How many answers are right; `None` if the link could not be marked.
    pub fn score(&self) -> Option<usize> {
        let right = self.results.iter().filter(|&&it| it == Correctness::Right);
        (!self.results.is_empty()).then(|| right.count())
    }

    /// The result of the task with this index, as a word; empty if the link could not be marked.
    pub fn word(&self, task: usize) -> &'static str {
        self.results.get(task).map_or("", |result| result.word())
    }
}

/// A row for each returned link, and a column for each task.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Table {
    /// In the order of the sheet.
    pub tasks: Vec<TaskSummary>,
    /// In the order in which the links were found.
    pub rows: Vec<Row>,
    /// How many links were the sheet itself, as a reply quotes it. They have no row.
    pub quoted_sheets: usize,
    /// The names of the texts in which there is neither a link nor a mail.
    #[serde(default)]
    pub without_links: Vec<String>,
}

impl Correctness {
    /// `right`, `wrong`, `unanswered` or `undecided`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Unanswered => "unanswered",
            Self::Wrong => "wrong",
            Self::Right => "right",
            Self::Undecided => "undecided",
        }
    }
}

/// A field of CSV. A spreadsheet takes what starts with a sign for a formula, and with a digit for a
/// number or a date, unless an apostrophe comes first. Some split at a semicolon too.
fn field(text: &str) -> String {
    let is_inert = text.chars().next().is_none_or(char::is_alphabetic)
        && !["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let mut text = if is_inert { text.to_owned() } else { format!("'{text}") };
    for sign in ["=", "+", "-", "@"] {
        text = text.replace(&format!(";{sign}"), &format!(";'{sign}"));
    }
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

impl Table {
    /// How many of the links could be marked.
    pub fn marked(&self) -> usize {
        self.rows.iter().filter(|row| row.score().is_some()).count()
    }

    /// The columns are the name, the tasks, the number right, where the link was found, and the note.
    /// Lines end in CRLF, as in RFC 4180.
    pub fn csv(&self) -> String {
        let titles = Vec::from_iter(self.tasks.iter().map(|task| field(&task.title)));
        let mut csv = format!("Name,{},Score,Source,Note\r\n", titles.join(","));
        for row in &self.rows {
            let results =
                Vec::from_iter((0..self.tasks.len()).map(|task| row.word(task))).join(",");
            let score = row.score().map(|score| score.to_string()).unwrap_or_default();
            let [name, source, note] = [&row.name, &row.source, &row.note].map(|text| field(text));
            csv += &format!("{name},{results},{score},{source},{note}\r\n");
        }
        csv
    }
}
