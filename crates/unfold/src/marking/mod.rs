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

mod marker;
mod table;

pub use crate::exercise::Correctness;
pub use table::{Row, Table, TaskSummary};

use crate::{Error, link};
use marker::Marker;
use unfold_mail::Message;
use unfold_syntax::without_colour_codes;
use unfold_workbook::{Workbook, links_in};

/// A text that is no file with formulas may be the mail that the link went out in.
fn read_sheet(text: &str) -> Result<Workbook, Error> {
    let book = link::within(text).unwrap_or_else(|| {
        let file = Workbook::exercise_from_file(&without_colour_codes(text));
        let quoted = links_in(text).into_iter().next().filter(|_| !file.has_tasks());
        quoted.map_or(Ok(file), |link| link.book)
    });
    book.map_err(|error| Error::Unsupported(format!("the sheet cannot be opened. {error}")))
}

/// Marks every link in `answers`, which are texts with their names: mailboxes, mails or any other.
/// `sheet` is the link that was handed out, or else the text of its file.
///
/// # Errors
/// [`Error::Unsupported`] if the sheet is damaged, or has no task that can be judged.
pub fn mark(sheet: &str, answers: &[(&str, &str)]) -> Result<Table, Error> {
    mark_with(sheet, answers, &mut |_| {})
}

pub(crate) fn mark_with(
    sheet: &str,
    answers: &[(&str, &str)],
    progress: &mut dyn FnMut(f32),
) -> Result<Table, Error> {
    let answers =
        Vec::from_iter(answers.iter().map(|&(name, text)| (name, unfold_mail::read(text))));
    let bytes = |messages: &[Message]| -> usize {
        messages.iter().flat_map(|message| &message.texts).map(String::len).sum()
    };
    let (all, mut done) =
        (answers.iter().map(|(_, messages)| bytes(messages)).sum::<usize>().max(1) as f32, 0);
    let mut marker = Marker::new(&read_sheet(sheet)?, links_in(sheet))?;
    for (name, messages) in &answers {
        let before = marker.found();
        for group in messages.chunk_by(|_, next| next.is_attached) {
            let own = bytes(group);
            marker.mark(name, group, &mut |part| progress((done as f32 + part * own as f32) / all));
            done += own;
        }
        if marker.found() == before {
            marker.note_without_links(name);
        }
    }
    Ok(marker.finish())
}
