//! Which links and mails get a row, and what it says. Every sender of a mail gets one.

use super::{Correctness, Message, Row, Table, TaskSummary};
use crate::Error;
use crate::exercise::{Assessment, Readiness, Sheet};
use rustc_hash::FxHashMap;
use unfold_workbook::{FoundLink, Scanner, StoreError, Workbook, links_in};

/// How many wrong answers are listed for a task.
const LISTED: usize = 3;

/// How many characters of a name are kept.
const NAME_CHARS: usize = 100;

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
    let changed = assessments.iter().zip(1..).filter(|numbered| numbered.0.is_changed);
    let numbers = Vec::from_iter(changed.map(|(_, number): (_, usize)| number.to_string()));
    match numbers.len() {
        0 => String::new(),
        1 => format!("Task {} was changed in this link.", numbers[0]),
        _ => format!("Tasks {} were changed in this link.", numbers.join(", ")),
    }
}

fn note_on_error(error: StoreError) -> &'static str {
    match error {
        StoreError::Newer => "The link is of a newer version of Unfold.",
        _ => "The link is cut short or damaged.",
    }
}

fn note_on_foreign(book: &Workbook) -> String {
    match tidy(&book.each_page().next().unwrap_or(book).title) {
        _ if !book.is_exercise() => "The link is to a model, and not to this sheet.".into(),
        title if title.is_empty() => "The link is of another sheet.".into(),
        title => format!("The link is of another sheet: {title}"),
    }
}

fn add_note(row: &mut Row, note: &str) {
    row.note = format!("{} {note}", row.note).trim().into();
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

/// The links of one mail, by what they are. Each is there once, in however many parts it stands.
#[derive(Default)]
struct Contents {
    /// With someone's work, on this sheet or another.
    answers: Vec<Workbook>,
    /// To a model or a blank sheet that is not this one.
    others: Vec<Workbook>,
    /// Why some link that is none of the others cannot be opened.
    damage: Option<StoreError>,
    has_sheet: bool,
}

pub(super) struct Marker {
    sheet: Sheet,
    scanner: Scanner,
    /// The link that was handed out, as far as it is known how that was spelled.
    handed_out: Vec<FoundLink>,
    table: Table,
    /// For each task, the wrong answers so far.
    wrong: Vec<Vec<String>>,
    /// For each name in lower case, its first marked row.
    first_rows: FxHashMap<String, usize>,
}

impl Marker {
    pub fn new(book: &Workbook, mut handed_out: Vec<FoundLink>) -> Result<Self, Error> {
        let mut sheet = Sheet::new(book);
        let mistakes = sheet.mistakes();
        if mistakes.iter().all(Option::is_some) {
            return Err(Error::Unsupported(match mistakes.iter().flatten().next() {
                Some(why) => format!("task 1 of the sheet cannot be marked. {why}"),
                None => "the sheet has no task".into(),
            }));
        }
        let summary = |((title, mistake), number): ((String, _), usize)| TaskSummary {
            title: tidy(&format!("Task {number}: {title}")),
            right: 0,
            wrong_answers: Vec::new(),
            mistake,
        };
        let tasks = Vec::from_iter(sheet.titles().into_iter().zip(mistakes).zip(1..).map(summary));
        let wrong = vec![Vec::new(); tasks.len()];
        handed_out.extend(links_in(&book.to_link("").unwrap_or_default()));
        let table = Table { tasks, rows: Vec::new(), quoted_sheets: 0, without_links: Vec::new() };
        let (scanner, first_rows) = Default::default();
        Ok(Self { sheet, scanner, handed_out, table, wrong, first_rows })
    }

    /// How many links and mails have been found so far.
    pub fn found(&self) -> usize {
        self.table.rows.len() + self.table.quoted_sheets
    }

    pub fn note_without_links(&mut self, name: &str) {
        self.table.without_links.push(tidy(name));
    }

    fn is_blank_sheet(&self, book: &Workbook) -> bool {
        book.is_blank_sheet() && self.sheet.is_set_in(book)
    }

    fn row(&mut self, book: &Workbook, source: &str) -> Row {
        let mut row = Row { name: tidy(&book.student), source: source.into(), ..Row::default() };
        if self.sheet.is_foreign(book) {
            return Row { note: note_on_foreign(book), ..row };
        }
        let assessments = self.sheet.assess(book, Readiness::HandedIn);
        row.note = note_on_changes(&assessments);
        for (number, assessment) in assessments.into_iter().enumerate() {
            let task = &mut self.table.tasks[number];
            let result =
                task.mistake.as_ref().map_or(assessment.correctness, |_| Correctness::Undecided);
            task.right += usize::from(result == Correctness::Right);
            self.wrong[number]
                .extend((result == Correctness::Wrong).then(|| tidy(&assessment.answer)));
            row.results.push(result);
        }
        row
    }

    fn add(&mut self, mut row: Row) {
        if !row.name.is_empty() && row.score().is_some() {
            let rows = &self.table.rows;
            let first = *self.first_rows.entry(row.name.to_lowercase()).or_insert(rows.len());
            if let Some(first) = rows.get(first) {
                add_note(&mut row, &format!("The same name is in {}.", first.source));
            }
        }
        self.table.rows.push(row);
    }

    /// Marks a text, or a mail with those attached to it. `progress` is told the fraction done.
    pub fn mark(&mut self, name: &str, group: &[Message], progress: &mut dyn FnMut(f32)) {
        match group {
            [Message { sender: None, texts, .. }] => {
                self.mark_text(name, &texts.concat(), progress)
            }
            _ => self.mark_mails(name, group, progress),
        }
    }

    /// Nothing tells whose a link is, so each gets a row.
    fn mark_text(&mut self, name: &str, text: &str, progress: &mut dyn FnMut(f32)) {
        let links = self.scanner.links_in(text);
        for (number, link) in links.iter().enumerate() {
            progress(number as f32 / links.len() as f32);
            let source = tidy(&format!("line {} of {name}", link.line));
            let row = match &link.book {
                Ok(book) if !self.is_blank_sheet(book) => self.row(book, &source),
                Err(error) if !self.handed_out.iter().any(|sheet| link.is_start_of(sheet)) => {
                    Row { source, note: note_on_error(*error).into(), ..Row::default() }
                }
                _ => {
                    self.table.quoted_sheets += 1;
                    continue;
                }
            };
            self.add(row);
        }
    }

    fn contents(&mut self, mail: &Message) -> Contents {
        let links = Vec::from_iter(mail.texts.iter().flat_map(|text| self.scanner.links_in(text)));
        let mut contents = Contents::default();
        for link in &links {
            let is_like = |other: &FoundLink| other.book.is_ok() && link.starts_like(other);
            match &link.book {
                Ok(book) if self.is_blank_sheet(book) => contents.has_sheet = true,
                Ok(book) => {
                    let is_work = book.is_exercise() && !book.is_blank_sheet();
                    let is_answer = is_work || !self.sheet.is_foreign(book);
                    let books =
                        if is_answer { &mut contents.answers } else { &mut contents.others };
                    books.extend((!books.contains(book)).then(|| book.clone()));
                }
                Err(_) if self.handed_out.iter().any(|sheet| link.is_start_of(sheet)) => {
                    contents.has_sheet = true
                }
                Err(_) if links.iter().any(is_like) => {}
                Err(error) => contents.damage = Some(*error),
            }
        }
        contents
    }

    fn mark_mails(&mut self, name: &str, group: &[Message], progress: &mut dyn FnMut(f32)) {
        let all = Vec::from_iter(group.iter().map(|mail| self.contents(mail)));
        let has_answers = |mails: &[Contents]| mails.iter().any(|mail| !mail.answers.is_empty());
        for (number, (mail, contents)) in group.iter().zip(&all).enumerate() {
            progress(number as f32 / group.len() as f32);
            self.table.quoted_sheets += usize::from(contents.has_sheet);
            // Someone forwards the students' mails, or a student attaches the teacher's.
            let is_covered = has_answers(if mail.is_attached { &all[..1] } else { &all[1..] });
            if !contents.answers.is_empty() || !is_covered {
                self.mark_mail(name, mail, contents);
            }
        }
    }

    fn mark_mail(&mut self, name: &str, mail: &Message, contents: &Contents) {
        let sender = tidy(mail.sender.as_deref().unwrap_or_default());
        let mut source = tidy(&format!("line {} of {name}", mail.line));
        if !sender.is_empty() {
            source += &format!(" from {sender}");
        }
        let mut rows = Vec::from_iter(contents.answers.iter().map(|book| self.row(book, &source)));
        if let Some(last) = rows.last_mut().filter(|_| contents.damage.is_some()) {
            add_note(last, "Another link in this mail cannot be opened.");
        } else if rows.is_empty() {
            let note = match (contents.damage, contents.others.first()) {
                (Some(error), _) => note_on_error(error).into(),
                (_, Some(book)) => note_on_foreign(book),
                _ if contents.has_sheet => {
                    "The only link in this mail is to the blank sheet.".into()
                }
                _ => "No link can be read in this mail.".into(),
            };
            rows.push(Row { source, note, ..Row::default() });
        }
        // Several links may be those of others, whom the sender has collected them from.
        if let [only] = &mut rows[..]
            && only.name.is_empty()
        {
            only.name = sender;
        }
        rows.into_iter().for_each(|row| self.add(row));
    }

    pub fn finish(mut self) -> Table {
        for (task, wrong) in self.table.tasks.iter_mut().zip(&self.wrong) {
            task.wrong_answers = commonest(wrong);
        }
        self.table
    }
}
