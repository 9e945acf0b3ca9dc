//! A step of a trace in words, with the lines of the user's file. `Backticks` mark code.

use super::table::Origin;
use super::{Mark, SourceMarks, Table};
use crate::problem::Span;
use unfold::internal::logic::{ABSENT, Effect, Executed, shown};
use unfold::internal::workbook::File;

/// How one variable has come by its value.
#[derive(Debug, PartialEq)]
pub struct Setting {
    pub name: String,
    /// `idle → wait`, or the value alone.
    pub value: String,
    /// The line, counted from 1, unless nothing in the text chose the value.
    pub line: Option<usize>,
    /// It follows the line, or stands in its place.
    pub reason: String,
}

#[derive(Debug, PartialEq)]
pub struct Account {
    /// Which step it is, who has made it, and with which inputs.
    pub heading: String,
    /// The statements that it has executed, each with its line.
    pub statements: Vec<String>,
    pub settings: Vec<Setting>,
    /// Why no step follows, if none does.
    pub ending: String,
    /// All that the run has printed up to here.
    pub output: String,
}

/// How many statements of one step are told, and how many characters of output are kept.
const STATEMENTS: usize = 8;
const OUTPUT_LENGTH: usize = 4000;

/// It names its process if that is not `first`.
fn told(Executed { process, line, text, effect, .. }: &Executed, first: &str) -> String {
    let by = if process == first { String::new() } else { format!(", by {}", shown(process)) };
    let does = match effect {
        Some(Effect::Send { channel, message, .. }) => {
            format!(" sends {} on {}", shown(message), shown(channel))
        }
        Some(Effect::Receive { channel, message, .. }) => {
            format!(" takes {} from {}", shown(message), shown(channel))
        }
        Some(Effect::Start(started)) => format!(" starts {}", shown(started)),
        Some(Effect::Failure(values)) if !values.is_empty() => format!(" fails, with `{values}`"),
        Some(Effect::Failure(_)) => " fails".into(),
        Some(Effect::Print(_)) | None => String::new(),
    };
    format!("Line {line}{by}: {}{does}", shown(text))
}

fn line(file: &File, span: &Span) -> usize {
    let before = file.text().get(..file.place_of(span).start).unwrap_or_default();
    before.matches('\n').count() + 1
}

impl Origin {
    /// ", as `x > 0`", or nothing if there is neither a condition nor a choice.
    fn reason(&self) -> String {
        let mut conditions = Vec::from_iter(self.guards.iter().map(|guard| shown(guard)));
        conditions.extend(self.is_default.then(|| "no earlier arm applies".into()));
        let choice = if self.is_choice { ", by choice" } else { "" };
        let since = if conditions.is_empty() { "" } else { ", as " };
        format!("{choice}{since}{}", conditions.join(" and "))
    }
}

impl Table {
    fn origin(&self, row: usize, column: usize) -> Option<&Origin> {
        Some(&self.origins[self.rows[row].cells[column].origin? as usize])
    }

    /// The inputs of the move that leads to `column`, the running process first.
    fn arrival(&self, column: usize) -> String {
        let mut inputs = self
            .rows
            .iter()
            .filter(|row| row.is_input)
            .map(|row| (&row.name, &row.cells[column - 1].text));
        let process = self.has_processes.then(|| inputs.next()).flatten();
        let given = inputs
            .filter(|own| !own.1.is_empty())
            .map(|(name, value)| shown(&format!("{name} = {value}")));
        let given = Vec::from_iter(given).join(", ");
        let with = if given.is_empty() { "" } else { ", with " };
        let ran = process
            .filter(|own| !own.1.is_empty())
            .map(|(_, name)| format!(": {} has run", shown(name)))
            .unwrap_or_default();
        format!("{ran}{with}{given}")
    }

    fn statements(&self, column: usize) -> Vec<String> {
        let executed = &self.columns[column].executed;
        let mut all = Vec::from_iter(executed.iter().map(|own| told(own, &executed[0].process)));
        if all.len() > STATEMENTS {
            all.splice(STATEMENTS / 2..=all.len() - STATEMENTS / 2, ["…".into()]);
        }
        all
    }

    /// The end of what has been printed, since any steps that are left out.
    fn output(&self, column: usize) -> String {
        let first = self.columns[..=column].iter().rposition(|own| own.follows_gap).unwrap_or(0);
        let executed = self.columns[first..=column].iter().flat_map(|own| &own.executed);
        let mut all = String::from_iter(executed.filter_map(|own| {
            if let Some(Effect::Print(text)) = &own.effect { Some(&**text) } else { None }
        }));
        all.split_off(all.char_indices().nth_back(OUTPUT_LENGTH).map_or(0, |own| own.0))
    }

    /// What the step that leads to `column` has done.
    pub fn account(&self, column: usize, file: &File) -> Account {
        let (own, is_last) = (&self.columns[column], column + 1 == self.columns.len());
        let free = if self.has_statements { "" } else { "by free choice: no line forces it" };
        let setting = |nth: usize| {
            let (row, origin) = (&self.rows[nth], self.origin(nth, column));
            let before = column.checked_sub(1).map(|at| format!("{} → ", row.cells[at].text));
            Setting {
                name: row.name.clone(),
                value: before.unwrap_or_default() + &row.cells[column].text,
                line: origin
                    .filter(|_| !self.has_statements)
                    .map(|origin| line(file, &origin.span)),
                reason: origin.map_or(free.into(), Origin::reason),
            }
        };
        let is_set = |&nth: &usize| {
            let cell = &self.rows[nth].cells[column];
            // The editor shows where each process is.
            !self.rows[nth].is_input
                && (column == 0 || cell.is_changed)
                && cell.statement.is_none()
                && cell.text != ABSENT
        };
        let settings = Vec::from_iter(
            (0..self.rows.len()).filter(is_set).filter(|_| !own.follows_gap).map(setting),
        );
        let mut heading = match column {
            0 => "Step 0: the start.".into(),
            _ if own.follows_gap => format!("Step {}: those before it are left out.", own.position),
            _ => format!("Step {}{}.", own.position, self.arrival(column)),
        };
        let remarks = [
            (settings.is_empty()
                && !self.has_statements
                && !own.follows_gap
                && self.unlisted_rows == 0)
                .then(|| "Nothing changes.".into()),
            self.loop_start.filter(|_| is_last).map(|start| format!("This is step {start} again.")),
            (self.lost == Some(column)).then(|| "Here the formula is lost.".into()),
        ];
        remarks
            .into_iter()
            .flatten()
            .for_each(|remark: String| heading = format!("{heading} {}", remark.trim_end()));
        let ending =
            self.ending.as_ref().filter(|_| is_last).map(|own| own.0.trim_end().to_owned());
        Account {
            ending: ending.unwrap_or_default(),
            heading,
            statements: self.statements(column),
            settings,
            output: self.output(column),
        }
    }

    /// Where the value in a cell comes from: sentences, and the marks of `base` with that line pointed out.
    pub fn provenance(
        &self,
        row: usize,
        column: usize,
        file: &File,
        base: SourceMarks,
    ) -> (String, SourceMarks) {
        let (own, mut marks) = (&self.rows[row], base);
        let equation = shown(&format!("{} = {}", own.name, own.cells[column].text));
        if let Some(statement) = own.cells[column].statement.clone() {
            let text = format!("{} has come to line {}.", shown(&own.name), line(file, &statement));
            marks.places.insert(0, (Mark::Pointed, statement));
            return (text, marks);
        } else if own.cells[column].text == ABSENT {
            return (format!("{} does not exist at this step.", shown(&own.name)), marks);
        } else if own.is_input {
            let what = match own.cells[column].text.is_empty() {
                true if self.has_statements => "No step follows here.".into(),
                false if self.has_statements => {
                    format!("{} takes the step that follows.", shown(&own.cells[column].text))
                }
                true => format!("Any value of {} will do here.", shown(&own.name)),
                false => format!("{equation} is chosen for the step that follows."),
            };
            return (what, marks);
        }
        let is_news = |&at: &usize| own.cells[at].is_changed || self.columns[at].follows_gap;
        let set = (0..=column).rfind(is_news).unwrap_or(0);
        let (step, origin) = (self.columns[set].position, self.origin(row, set));
        let told =
            |origin: &Origin| format!("line {}{}", line(file, &origin.span), origin.reason());
        let mut text = match origin {
            _ if self.columns[set].follows_gap && !own.cells[set].is_changed => {
                format!("{equation} was set before step {step}.")
            }
            Some(origin) => format!("{equation} was set at step {step} by {}.", told(origin)),
            None if self.has_statements => format!("{equation} has been so since step {step}."),
            None => format!("{equation} was chosen freely at step {step}: no line forces it."),
        };
        if let Some(keeping) = self.origin(row, column).filter(|_| set < column) {
            text +=
                &format!(" Step {} keeps it by {}.", self.columns[column].position, told(keeping));
        }
        marks.places.splice(..0, origin.map(|origin| (Mark::Pointed, origin.span.clone())));
        (text, marks)
    }
}
