//! What it means when text lands in an editor, and the file that the editors' texts make.

use super::Action;
use std::rc::Rc;
use unfold_syntax::{Edit, Parts, prose};
use unfold_workbook::Workbook;

/// How many characters of skipped prose its warning quotes.
const QUOTED_CHARS: usize = 60;

/// An editor's text after a change by the user.
#[derive(Clone, Debug)]
pub struct TextChange {
    pub text: Rc<str>,
    /// Whether it came all at once, by pasting or dropping.
    pub pasted: bool,
}

impl Action {
    /// A whole lab file in the model's editor fills in the start state and the formulas too: at
    /// once if it was pasted, and at the formula's full stop if it is being typed.
    pub fn model_changed(change: TextChange) -> Self {
        let is_finished = change.pasted || change.text.trim_end().ends_with('.');
        match is_finished.then(|| Parts::split(&change.text)) {
            Some(parts) if !parts.formulas.is_empty() || change.pasted && parts.state.is_some() => {
                Self::TakeFile(parts)
            }
            _ => Self::Model(change),
        }
    }

    /// A whole lab file that is pasted in the formula's editor is opened.
    pub fn formula_changed(TextChange { text, pasted }: TextChange) -> Self {
        let parts = pasted.then(|| Parts::split(&text));
        let file = parts.filter(|parts| parts.state.is_some() && parts.model.contains("]]"));
        file.map_or_else(|| Self::Formula(text.to_string()), Self::TakeFile)
    }

    /// Takes what follows the tables in `model` as the start state and the formulas.
    pub fn take_stray_terms(model: &str) -> Self {
        Self::TakeFile(Parts::split(model))
    }
}

/// Whether a start state follows the tables in the model's editor, where it is not read.
pub fn has_stray_terms(model: &str) -> bool {
    Parts::split(model).state.is_some()
}

/// The user's own text, whatever its mistakes. `start` is written if no start state was chosen.
pub fn saved_file(book: &Workbook, start: Option<&str>) -> String {
    if has_stray_terms(&book.model) {
        return book.model.to_string();
    }
    let mut book = book.clone();
    if book.state.text.trim().is_empty() {
        book.state.text = start.unwrap_or_default().into();
    }
    book.to_file()
}

/// The start of the first text among a file's formulas that is neither a formula nor a comment.
pub fn first_prose(book: &Workbook) -> Option<String> {
    let mut gaps = book.formulas.iter().map(|entry| &entry.before).chain([&book.tail]);
    gaps.find_map(|gap| Some(gap[prose(gap)?.span].chars().take(QUOTED_CHARS).collect()))
}

/// Makes all such text a comment.
pub fn comment_out_prose(book: &mut Workbook) {
    for gap in book.formulas.iter_mut().map(|entry| &mut entry.before).chain([&mut book.tail]) {
        if let Some(fix) = prose(gap).and_then(|warning| warning.fix) {
            *gap = Edit::apply(&fix.edits, gap);
        }
    }
}
