use super::{Outcome, counted};
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::marking::{self, Table};

#[derive(clap::Args)]
pub struct Mark {
    /// The exercise link that was handed out, a file that holds it, or the file that it was made from
    sheet: PathBuf,
    /// Links, mailboxes (.mbox), mails (.eml) or any texts with links, or - for standard input
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Csv)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For a spreadsheet. The commonest wrong answers go to standard error
    Csv,
    /// For reading, with the commonest wrong answers
    Table,
}

impl Mark {
    pub fn run(self, out: &mut Output) -> Outcome {
        let sheet = input::text(&self.sheet)?;
        let read = |path: &PathBuf| {
            input::any_text(path).map(|text| (input::name(path).into_owned(), text))
        };
        let texts = self.answers.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let texts = Vec::from_iter(texts.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        let table = marking::mark(&sheet, &texts)?;
        if table.rows.is_empty() && table.quoted_sheets == 0 {
            let error = Report::error("There is no link among the answers.");
            return Err(error.with_hint("A link has `#v2.` or `#v1.` in it.").into());
        }
        match self.format {
            Format::Csv => {
                out.document(&table.csv());
                out.remark(&summary(&table));
            }
            Format::Table => out.text(&format!("{}\n{}", rows(&table), summary(&table))),
        }
        Ok(Status::Holds)
    }
}

fn rows(table: &Table) -> String {
    let numbers = (1..=table.tasks.len()).map(|number| number.to_string());
    let mut lines = vec![Vec::from_iter(
        ["Name".into()].into_iter().chain(numbers).chain(["Score".into(), "Note".into()]),
    )];
    for row in &table.rows {
        let mut cells =
            vec![if row.name.is_empty() { format!("({})", row.source) } else { row.name.clone() }];
        cells.extend((0..table.tasks.len()).map(|task| row.word(task).into()));
        cells.extend([
            row.score().map(|score| score.to_string()).unwrap_or_default(),
            row.note.clone(),
        ]);
        lines.push(cells);
    }
    let width = |column: usize| lines.iter().map(|cells| cells[column].chars().count()).max();
    let widths = Vec::from_iter((0..lines[0].len()).filter_map(width));
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        format!("{}\n", Vec::from_iter(padded).join("  ").trim_end())
    };
    lines.iter().map(line).collect()
}

fn summary(table: &Table) -> String {
    let marked = table.marked();
    let mut text = String::new();
    for task in &table.tasks {
        text += &match &task.mistake {
            Some(why) => format!("{}\n  cannot be marked: {why}\n", task.title),
            None => format!("{}\n  right: {} of {marked}\n", task.title, task.right),
        };
        for (answer, count) in &task.wrong_answers {
            text += &format!("  wrong, {}: {answer}\n", counted(*count, "time"));
        }
    }
    if table.quoted_sheets > 0 {
        text += &format!(
            "Passed over: {} to the blank sheet itself.\n",
            counted(table.quoted_sheets, "link")
        );
    }
    for name in &table.without_links {
        text += &format!("There is no link in {name}.\n");
    }
    text
}
