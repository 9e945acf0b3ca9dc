//! The finished table of the labelling algorithm, for a report.

use super::run;
use crate::{Outcome, Question, SentFile, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::draw::latex;
use unfold::internal::logic::Math;
use unfold::internal::proof::prose;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TableFormat {
    Latex,
    Markdown,
}

#[derive(Serialize, Deserialize)]
pub struct ExportTable {
    pub subject: Subject,
    pub format: TableFormat,
}

/// About how many characters of headings fit across A4.
const LINE: usize = 70;

/// A subformula, and a cell for each state: `None` where it has no fair path, and so does not count.
type Column = (Math, Vec<Option<bool>>);

/// States by subformulas.
struct Table {
    states: Vec<Math>,
    columns: Vec<Column>,
}

impl Table {
    fn markdown(&self) -> String {
        let cell = |math: &Math| -> String {
            let escaped = |c: char| {
                if "\\`*_[]<>|&~$".contains(c) { format!("\\{c}") } else { c.to_string() }
            };
            math.to_string().chars().map(escaped).collect()
        };
        let row =
            |first: String, rest: Vec<String>| format!("| {first} | {} |\n", rest.join(" | "));
        let mut text =
            row("State".into(), self.columns.iter().map(|column| cell(&column.0)).collect());
        text += &row("---".into(), vec![":-:".into(); self.columns.len()]);
        for (index, state) in self.states.iter().enumerate() {
            text += &row(
                cell(state),
                self.columns
                    .iter()
                    .map(|column| {
                        column.1[index].map_or("∅", |is_in| if is_in { "✓" } else { "–" }).into()
                    })
                    .collect(),
            );
        }
        text
    }

    /// A document with as many tables as it takes to fit the page's width.
    fn latex(&self) -> String {
        let mut text = format!(
            "\\documentclass[a4paper]{{article}}\n{}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{longtable}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n",
            latex::PACKAGES.trim_end()
        );
        let mut used = 0;
        let width = |math: &Math| math.to_string().chars().count() + 3;
        let mut groups: Vec<Vec<&Column>> = Vec::new();
        for column in &self.columns {
            used += width(&column.0);
            match groups.last_mut() {
                Some(group) if used <= LINE => group.push(column),
                _ => {
                    used = width(&column.0);
                    groups.push(vec![column]);
                }
            }
        }
        for group in groups {
            let headings: Vec<_> =
                group.iter().map(|column| format!("${}$", latex::math(&column.0))).collect();
            text += &format!(
                "\\begin{{longtable}}{{l|{}}}\nState & {} \\\\\n\\hline\n\\endhead\n",
                "c".repeat(group.len()),
                headings.join(" & ")
            );
            for (index, state) in self.states.iter().enumerate() {
                let cells: Vec<_> = group
                    .iter()
                    .map(|column| {
                        column.1[index]
                            .map_or("$\\emptyset$", |is_in| if is_in { "$\\surd$" } else { "--" })
                    })
                    .collect();
                text += &format!("${}$ & {} \\\\\n", latex::math(state), cells.join(" & "));
            }
            text += "\\end{longtable}\n";
        }
        text + "\\end{document}\n"
    }
}

impl Question for ExportTable {
    const NAME: &str = "table";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        let run = run(session, &self.subject)?;
        let settled = run.stages.iter().filter(|stage| stage.settled);
        let cells = |id, states: &unfold::internal::ctl::States| {
            let cell = |state| (!run.leaves_out(id, state)).then(|| states[state as usize]);
            run.model().states().map(cell).collect()
        };
        let table = Table {
            states: run.model().states().map(|state| prose::state(run.model(), state)).collect(),
            columns: settled
                .map(|stage| (run.math(stage.subformula), cells(stage.subformula, &stage.states)))
                .collect(),
        };
        session.send_text(&match self.format {
            TableFormat::Latex => table.latex(),
            TableFormat::Markdown => table.markdown(),
        })
    }
}
