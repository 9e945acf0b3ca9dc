//! What it means when text lands in an editor, and the file that the editors' texts make.

use super::{Action, State};
use crate::check::Embedded;
use std::rc::Rc;
use unfold_syntax::{Edit, Language, Parts, prose, smv};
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

impl State {
    /// [`Action::model_changed`], except in an exercise, whose formulas are the teacher's.
    pub fn model_changed(&self, change: TextChange) -> Action {
        if self.book.exercise {
            Action::Model(change)
        } else {
            Action::model_changed(&self.book.model, change)
        }
    }

    /// The same for [`Action::formula_changed`].
    pub fn formula_changed(&self, change: TextChange) -> Action {
        if self.book.exercise {
            Action::Formula(change.text.to_string())
        } else {
            Action::formula_changed(change)
        }
    }
}

impl Action {
    /// A whole lab file in the model's editor fills in the start state and the formulas too: at
    /// once if it was pasted, and at the formula's full stop if it is being typed.
    ///
    /// So does a file in arrows that is pasted over `model`. A `check` line that is pasted into it, or
    /// typed at its end and finished with Enter, joins the formulas.
    ///
    /// An SMV file that is pasted in place of all that was there is opened.
    pub fn model_changed(model: &str, change: TextChange) -> Self {
        if Language::is_smv(&change.text) {
            let is_whole =
                change.pasted && (!Language::is_smv(model) || is_replaced(model, &change.text));
            return if is_whole {
                Self::TakeFile(Parts::split(&change.text))
            } else {
                Self::Model(change)
            };
        }
        if Language::of(&change.text) == Language::Arrows {
            let is_finished = change.pasted || change.text.strip_prefix(model) == Some("\n");
            return match is_finished
                .then(|| Parts::split(&change.text))
                .filter(|it| !it.formulas.is_empty())
            {
                Some(parts) if change.pasted && parts.model.trim() != model.trim() => {
                    Self::TakeFile(parts)
                }
                Some(parts) => Self::TakeChecks(parts),
                None => Self::Model(change),
            };
        }
        let is_finished = change.pasted || change.text.trim_end().ends_with('.');
        match is_finished.then(|| Parts::split(&change.text)) {
            Some(parts) if !parts.formulas.is_empty() || change.pasted && parts.state.is_some() => {
                Self::TakeFile(parts)
            }
            _ => Self::Model(change),
        }
    }

    /// A whole file that is pasted in the formula's editor is opened.
    pub fn formula_changed(TextChange { text, pasted }: TextChange) -> Self {
        let parts = pasted.then(|| Parts::split(&text));
        let file = parts.filter(|parts| match parts.state {
            Some(_) => parts.model.contains("]]"),
            None => match Language::of(&parts.model) {
                Language::Arrows => !parts.formulas.is_empty(),
                language => language == Language::Smv,
            },
        });
        file.map_or_else(|| Self::Formula(text.to_string()), Self::TakeFile)
    }

    /// Makes a specification in the text of `model` one of the formulas. Those of `main` move there.
    pub fn open_embedded(model: &str, embedded: &Embedded) -> Self {
        match Parts::split(model) {
            parts if embedded.instance == "main" && !parts.formulas.is_empty() => {
                Self::TakeChecks(parts)
            }
            _ => Self::AddText(embedded.text.clone()),
        }
    }

    /// Takes what follows the tables in `model` as the start state and the formulas, or its `check`
    /// lines as further formulas.
    pub fn take_stray_terms(model: &str) -> Self {
        match Language::of(model) {
            Language::Lab => Self::TakeFile(Parts::split(model)),
            _ => Self::TakeChecks(Parts::split(model)),
        }
    }
}

/// Whether what was pasted has taken the place of `before`, and not just of a part: something is gone,
/// and either specifications have come, or little is left.
fn is_replaced(before: &str, after: &str) -> bool {
    let common = |a: &mut dyn Iterator<Item = (u8, u8)>| a.take_while(|(a, b)| a == b).count();
    let start = common(&mut before.bytes().zip(after.bytes()));
    let end = common(&mut before.bytes().rev().zip(after.bytes().rev()));
    let has_own_formulas =
        smv::has_main_specification(after) && !smv::has_main_specification(before);
    start + end < before.len() && (has_own_formulas || start + end < before.len() / 4)
}

/// Whether a start state follows the tables in the model's editor, or a `check` line stands there.
/// Neither is read in that place.
pub fn has_stray_terms(model: &str) -> bool {
    let parts = Parts::split(model);
    parts.state.is_some() || !parts.formulas.is_empty() && Language::of(model) == Language::Arrows
}

/// The user's own text, whatever its mistakes. `start` is written if no start state was chosen.
pub fn saved_file(book: &Workbook, start: Option<&str>) -> String {
    if Parts::split(&book.model).state.is_some() {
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
    if Language::is_smv(&book.model) {
        return None;
    }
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
