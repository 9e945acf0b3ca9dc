//! For a teacher: whether a sheet can be done, and a class's marks.

use crate::problem::{as_sentence, sentence};
use crate::{Outcome, Progress, Question, Session};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::Sheet;
pub use unfold::internal::syntax::decode_any;
use unfold::internal::workbook::Workbook;
pub use unfold::marking::{Row, Table};

/// Which tasks cannot be done, in a sentence or two each? The sheet is given as a draft.
#[derive(Serialize, Deserialize)]
pub struct CheckSheet(pub String);

impl Question for CheckSheet {
    const NAME: &str = "check sheet";
    type Answer = Vec<String>;

    fn answer(self, _: &mut Session) -> Outcome<Vec<String>> {
        let book = Workbook::from_draft(&self.0).map_err(|error| error.to_string())?;
        Ok(Sheet::new(&book).report().iter().map(|fault| sentence(fault)).collect())
    }
}

/// A file or a pasted text that students have sent.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    pub name: String,
    /// A mailbox, a mail or any other text.
    pub text: Rc<str>,
}

/// The marks, with the same as CSV.
#[derive(Serialize, Deserialize)]
pub struct MarkClass {
    /// The link that was handed out.
    pub sheet: String,
    pub answers: Vec<Submission>,
}

impl Question for MarkClass {
    const NAME: &str = "mark class";
    type Answer = (Table, String);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        if unfold::internal::workbook::links_in(&self.sheet).is_empty() {
            return Err("Paste the exercise link that you handed out as the sheet.".into());
        }
        let answers =
            Vec::from_iter(self.answers.iter().map(|sent| (sent.name.as_str(), &*sent.text)));
        let table = unfold::internal::mark_class(&self.sheet, &answers, &mut |fraction| {
            session.report(Progress::Fraction(fraction))
        });
        let table = table.map_err(as_sentence)?;
        let csv = table.csv();
        Ok((table, csv))
    }
}
