//! A user's file: its text, where its formulas stand, and small edits of those.
//!
//! The text is the only thing that is kept or saved. All else is computed from it, and nothing here
//! reads a model, so a [`File`] is cheap enough to make at each keystroke.
//!
//! ```
//! use unfold_syntax::File;
//!
//! let file = File::new("a -> b\nb -> b\n% It ends.\ncheck AF b  % surely\n");
//! assert_eq!((file.formula(0), &*file.caption(0)), ("AF b", "It ends."));
//!
//! let changed = file.with_formula(0, "EF b");
//! assert_eq!(&**changed.text(), "a -> b\nb -> b\n% It ends.\ncheck EF b  % surely\n");
//! assert!(std::rc::Rc::ptr_eq(file.model(), changed.model()));
//! ```

mod assemble;
mod captions;
mod comments;
mod drawing;
mod formulas;
mod index;
mod scan;
mod spell;

pub use assemble::Term;
pub use captions::TASK_WORDS;
pub use comments::{Marker, comment_words, line_removal, remark};
pub use index::{Index, Item};

use crate::{Edit, Language, Span};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::rc::Rc;

/// A text in any model language, whatever its mistakes. Clones share it.
#[derive(Clone, Debug)]
pub struct File {
    text: Rc<str>,
    index: Rc<Index>,
    model: Rc<str>,
}

impl File {
    pub fn new(text: impl Into<Rc<str>>) -> Self {
        let text = text.into();
        let index = Index::of(&text);
        Self::indexed(text, index)
    }

    /// `index` must be that of `text`.
    pub fn indexed(text: Rc<str>, index: Index) -> Self {
        let model = index.model_of(&text);
        let model = if model.len() == text.len() { Rc::clone(&text) } else { model.into() };
        Self { text, index: Rc::new(index), model }
    }

    pub fn text(&self) -> &Rc<str> {
        &self.text
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    /// The language that formulas are written in. For a text without a model, that is arrows.
    pub fn language(&self) -> Language {
        self.index.language
    }

    /// What a front end needs to read: the text without its formulas, their comments and a lab
    /// file's start state. An edit that leaves it equal leaves it the same `Rc`, which is how the
    /// page knows that it need not be read again.
    pub fn model(&self) -> &Rc<str> {
        &self.model
    }

    /// A lab file's start state, as it is written.
    pub fn state(&self) -> Option<&str> {
        self.index.state.as_ref().map(|item| &self.text[item.text.clone()])
    }

    pub fn formula_count(&self) -> usize {
        self.index.formulas.len()
    }

    /// In SMV, with its keyword.
    pub fn formula(&self, number: usize) -> &str {
        &self.text[self.index.formulas[number].text.clone()]
    }

    /// Whether `edits` are in order, and lie within the text.
    pub fn fits(&self, edits: &[Edit]) -> bool {
        edits.iter().all(|edit| self.text.get(edit.span.clone()).is_some())
            && edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start)
    }

    /// The file after `edits`, which must [fit](Self::fits).
    #[must_use]
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let is_void = |edit: &&Edit| self.text[edit.span.clone()] == edit.text;
        let Some(first) = edits.iter().find(|edit| !is_void(edit)) else { return self.clone() };
        let text: Rc<str> = Edit::apply(edits, &self.text).into();
        let index = self.index.resumed(&text, first.span.start);
        let index = index.unwrap_or_else(|| Index::of(&text));
        let spans = index.model_spans(&text);
        let is_untouched = spans == self.index.model_spans(&self.text)
            && spans.last().is_none_or(|last| last.end <= first.span.start);
        if is_untouched || index.model_of(&text) == *self.model {
            return Self { text, index: Rc::new(index), model: Rc::clone(&self.model) };
        }
        Self::indexed(text, index)
    }

    /// The file with another text, which often differs little.
    #[must_use]
    pub fn with_text(&self, text: &str) -> Self {
        self.edited(&[Edit::between(&self.text, text)])
    }

    /// The pieces of the text that a span of [`File::model`] stands for; at least one.
    fn pieces(&self, span: &Span) -> Vec<Span> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        let spans = self.index.model_spans(&self.text);
        for own in &spans {
            let (start, end) = (span.start.max(done), span.end.min(done + own.len()));
            if start < end || start == end && span.is_empty() && pieces.is_empty() {
                pieces.push(own.start + start - done..own.start + end - done);
            }
            done += own.len();
        }
        if pieces.is_empty() {
            pieces.push(spans.last().map_or(0..0, |last| last.end..last.end));
        }
        pieces
    }

    /// Where a span of [`File::model`] stands in the text.
    pub fn place_of(&self, span: &Span) -> Span {
        let pieces = self.pieces(span);
        pieces[0].start..pieces[pieces.len() - 1].end
    }

    /// Where a byte of the text stands in [`File::model`], if it is a part of that or ends one.
    pub fn in_model(&self, byte: usize) -> Option<usize> {
        let mut done = 0;
        self.index.model_spans(&self.text).into_iter().find_map(|own| {
            done += own.len();
            (own.start..=own.end).contains(&byte).then(|| done - (own.end - byte))
        })
    }

    /// Edits of [`File::model`] as edits of the text. They pass over any formulas in their way.
    pub fn edits_in_text(&self, edits: &[Edit]) -> Vec<Edit> {
        let mut placed = Vec::new();
        for edit in edits {
            let mut text = edit.text.clone();
            let pieces = self.pieces(&edit.span).into_iter();
            placed.extend(pieces.map(|span| Edit { span, text: std::mem::take(&mut text) }));
        }
        placed
    }
}

impl Default for File {
    fn default() -> Self {
        Self::new("")
    }
}

/// A large text is not compared with itself.
impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.text, &other.text) || self.text == other.text
    }
}

impl Serialize for File {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl<'de> Deserialize<'de> for File {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::new)
    }
}
