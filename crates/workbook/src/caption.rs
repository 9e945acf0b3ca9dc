//! A formula's caption: the comments above it in the file.

use crate::Entry;
use serde::{Deserialize, Serialize};
use unfold_syntax::{Term, read_formula};

/// Longer formulas are compared by their text alone, since this is done at each keystroke.
const PARSED_BYTES: usize = 2000;

/// A caption that is not shown, since its formula has been replaced.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct FormerCaption {
    /// What it was written for.
    pub formula: String,
    /// The comments, as they stood above that.
    pub before: String,
}

impl FormerCaption {
    pub fn text(&self) -> String {
        Term { before: self.before.clone(), ..Term::default() }.caption()
    }

    /// A comment for the end of the file, where it belongs to no formula.
    pub(crate) fn comment(&self) -> String {
        let formula: Vec<_> = self.formula.split_whitespace().collect();
        format!("\n% About {}: {}", formula.join(" "), self.text())
    }
}

fn is_same_formula(a: &str, b: &str) -> bool {
    let read =
        |text: &str| (text.len() <= PARSED_BYTES).then(|| read_formula(text, None).value).flatten();
    a.trim() == b.trim() || read(a).is_some_and(|a| Some(a) == read(b))
}

impl Entry {
    pub fn caption(&self) -> String {
        self.term().caption()
    }

    /// The white space before its comments.
    fn spacing(&self) -> String {
        let spacing = &self.before[..self.before.len() - self.before.trim_start().len()];
        if spacing.contains('\n') { spacing.into() } else { "\n".into() }
    }

    pub fn set_caption(&mut self, caption: &str) {
        let words: Vec<_> = caption.split_whitespace().collect();
        let comment =
            if words.is_empty() { String::new() } else { format!("% {}\n", words.join(" ")) };
        self.before = self.spacing() + &comment;
        self.former_caption = None;
    }

    /// Makes the former caption this formula's own.
    pub fn restore_caption(&mut self) {
        if let Some(former) = self.former_caption.take() {
            self.before = former.before;
        }
    }

    /// Changes the formula. Its caption is set aside, and comes back if the formula does.
    pub fn retype(&mut self, text: String) {
        if !self.caption().is_empty() && !is_same_formula(&self.text, &text) {
            let spacing = self.spacing();
            let before = std::mem::replace(&mut self.before, spacing);
            self.former_caption = Some(FormerCaption { formula: self.text.clone(), before });
        } else if self
            .former_caption
            .as_ref()
            .is_some_and(|former| is_same_formula(&former.formula, &text))
        {
            self.restore_caption();
        }
        self.text = text;
    }
}
