//! Marking a class: the links that students have sent back, against the teacher's sheet.
//!
//! ```
//! let file = "s -> s\ns: p\n% Decide: Is it always p?\ncheck AG p\n";
//! let sheet = unfold::link::exercise(&[file], "https://example.org/")?;
//!
//! let table = unfold::marking::mark(&sheet, &[("mail", "Here it is: https://example.org/#v1.eNq")])?;
//! assert_eq!(table.tasks[0].title, "Task 1: decide AG p");
//! assert!(table.rows[0].note.contains("damaged"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::exercise::Correctness;
use crate::exercise::{Assessment, Readiness, Sheet};
use crate::{Error, link};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unfold_workbook::{FoundLink, StoreError, Workbook, links_in};

/// How many wrong answers are listed for a task.
const LISTED: usize = 3;

/// How many characters of a name are kept.
const NAME_CHARS: usize = 100;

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
}

/// One returned link.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Empty if the student gave none, or the link is damaged.
    pub name: String,
    /// Where the link was found: the name of its text, and its line.
    pub source: String,
    /// One for each task; none if the link could not be marked.
    pub results: Vec<Correctness>,
    /// What is amiss: a damaged link, a changed task, a name that comes twice. Empty if nothing is.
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
        self.results.get(task).map_or("", |it| it.word())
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
        && !["true", "false"].iter().any(|it| text.eq_ignore_ascii_case(it));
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
    pub fn csv(&self) -> String {
        let titles = Vec::from_iter(self.tasks.iter().map(|task| field(&task.title)));
        let mut csv = format!("Name,{},Score,Source,Note\n", titles.join(","));
        for row in &self.rows {
            let results =
                Vec::from_iter((0..self.tasks.len()).map(|task| row.word(task))).join(",");
            let score = row.score().map(|it| it.to_string()).unwrap_or_default();
            let [name, source, note] = [&row.name, &row.source, &row.note].map(|it| field(it));
            csv += &format!("{name},{results},{score},{source},{note}\n");
        }
        csv
    }
}

/// On one line, and without the controls that would reorder or recolour what follows.
fn tidy(text: &str) -> String {
    let is_gap = |c: char| {
        c.is_whitespace()
            || c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let words = Vec::from_iter(text.split(is_gap).filter(|word| !word.is_empty()));
    words.join(" ").chars().take(NAME_CHARS).collect()
}

fn note_on_changes(assessments: &[Assessment]) -> String {
    let changed = assessments.iter().zip(1..).filter(|it| it.0.is_changed);
    let numbers = Vec::from_iter(changed.map(|(_, number): (_, usize)| number.to_string()));
    match numbers.len() {
        0 => String::new(),
        1 => format!("Task {} was changed in this link. ", numbers[0]),
        all if all == assessments.len() => {
            "Every task was changed in this link, or it is of another sheet. ".into()
        }
        _ => format!("Tasks {} were changed in this link. ", numbers.join(", ")),
    }
}

/// The most frequent of `answers`, and of equals the earliest.
fn commonest(answers: &[String]) -> Vec<(String, usize)> {
    let mut counts = FxHashMap::<String, usize>::default();
    answers.iter().for_each(|answer| *counts.entry(answer.clone()).or_default() += 1);
    let next = || {
        let answer = answers.iter().rev().max_by_key(|&answer| counts.get(answer))?;
        counts.remove_entry(answer)
    };
    std::iter::from_fn(next).take(LISTED).collect()
}

fn unmarkable((task, why): (usize, String)) -> Error {
    Error::Unsupported(format!("task {} of the sheet cannot be marked. {why}", task + 1))
}

/// A text that is no file with formulas may be the mail that the link went out in.
fn read_sheet(text: &str) -> Result<Workbook, Error> {
    let book = link::within(text).unwrap_or_else(|| {
        let file = Workbook::exercise_from_file(text);
        let quoted = links_in(text).into_iter().next().filter(|_| !file.has_tasks());
        quoted.map_or(Ok(file), |link| link.book)
    });
    book.map_err(|error| Error::Unsupported(format!("the sheet cannot be opened. {error}")))
}

/// Marks every link in `answers`, which are texts with their names. `sheet` is the link that was handed
/// out, or else the text of its file.
///
/// # Errors
/// [`Error::Unsupported`] if the sheet is damaged, has no task, or has a mistake in one.
pub fn mark(sheet: &str, answers: &[(&str, &str)]) -> Result<Table, Error> {
    let handed_out = read_sheet(sheet)?;
    let mut sheet = Sheet::new(&handed_out);
    let titles = sheet.titles();
    if titles.is_empty() {
        return Err(Error::Unsupported("the sheet has no task".into()));
    } else if let Some(mistake) = sheet.mistake() {
        return Err(unmarkable(mistake));
    }
    let (mut rows, mut quoted_sheets) = (Vec::<Row>::new(), 0);
    let mut wrong = vec![Vec::new(); titles.len()];
    let mut first_rows = FxHashMap::<String, usize>::default();
    for (text_name, text) in answers {
        for FoundLink { line, book } in links_in(text) {
            let mut row =
                Row { source: tidy(&format!("line {line} of {text_name}")), ..Row::default() };
            match book {
                Ok(book) if book == handed_out => {
                    quoted_sheets += 1;
                    continue;
                }
                Ok(book) => {
                    let assessments =
                        sheet.assess(&book, Readiness::HandedIn).map_err(unmarkable)?;
                    (row.name, row.note) = (tidy(&book.student), note_on_changes(&assessments));
                    for (it, wrong) in assessments.into_iter().zip(&mut wrong) {
                        row.results.push(it.correctness);
                        wrong.extend(
                            (it.correctness == Correctness::Wrong).then(|| tidy(&it.answer)),
                        );
                    }
                    let first = *first_rows.entry(row.name.to_lowercase()).or_insert(rows.len());
                    if let Some(first) = rows.get(first).filter(|_| !row.name.is_empty()) {
                        row.note += &format!("The same name is in {}.", first.source);
                    }
                    row.note = row.note.trim_end().into();
                }
                Err(StoreError::Newer) => {
                    row.note = "The link is of a newer version of Unfold.".into()
                }
                Err(_) => row.note = "The link is cut short or damaged.".into(),
            }
            rows.push(row);
        }
    }
    let summary = |(task, (title, wrong)): (usize, (String, Vec<String>))| TaskSummary {
        title: tidy(&format!("Task {}: {title}", task + 1)),
        right: rows.iter().filter(|row| row.results.get(task) == Some(&Correctness::Right)).count(),
        wrong_answers: commonest(&wrong),
    };
    let tasks = titles.into_iter().zip(wrong).enumerate().map(summary).collect();
    Ok(Table { tasks, rows, quoted_sheets })
}
