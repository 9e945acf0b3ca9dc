//! What a name in the file's editor stands for, and where it is declared.

use crate::problem::editor_offset;
use crate::{Outcome, Question, Session};
use serde::{Deserialize, Serialize};
use unfold::internal::syntax::{File, Lookup, Span};

/// The worker has only the model, so a name in a formula comes with that formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LookUp {
    formula: Option<String>,
    /// A byte of the formula, or else of the model.
    at: usize,
    /// The same byte in the file.
    in_file: usize,
}

/// Places count as in an editor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct NameView {
    pub name: EditorRange,
    /// Code, such as `p1.at : {idle, wait}`.
    pub signature: String,
    /// Sentences, with code in backticks.
    pub note: String,
    pub declared: Option<EditorRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct EditorRange {
    pub from: u32,
    pub to: u32,
}

impl LookUp {
    /// `offset` counts as in an editor. `None` if no name can stand there.
    pub fn at(file: &File, offset: u32) -> Option<Self> {
        let (text, mut units) = (file.text(), 0);
        let in_file = text.char_indices().find_map(|(byte, c)| {
            units += c.len_utf16();
            (units > offset as usize).then_some(byte)
        });
        let in_file = in_file.unwrap_or(text.len());
        let mut formulas = file.index().formulas.iter().map(|item| &item.text);
        Some(match formulas.find(|span| (span.start..=span.end).contains(&in_file)) {
            Some(span) => {
                Self { formula: Some(text[span.clone()].into()), at: in_file - span.start, in_file }
            }
            None => Self { formula: None, at: file.in_model(in_file)?, in_file },
        })
    }

    /// The answer, with its places in the `file` that was asked about.
    pub fn view(&self, file: &File, found: Lookup) -> NameView {
        let range = |Span { start, end }| {
            let [from, to] = [start, end].map(|byte| editor_offset(file.text(), byte));
            EditorRange { from, to }
        };
        let shift = self.in_file - self.at;
        NameView {
            name: range(found.span.start + shift..found.span.end + shift),
            signature: found.signature,
            note: found.note,
            declared: found.declared.map(|span| range(file.place_of(&span))),
        }
    }
}

impl Question for LookUp {
    const NAME: &str = "look up";
    type Answer = Option<Lookup>;

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        Ok(session.checker().front_end().look_up(self.formula.as_deref(), self.at))
    }
}
