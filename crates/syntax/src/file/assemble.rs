//! A new file, of a model and of formulas that come from another.

use super::comments::{is_blank, sign};
use super::index::joined;
use super::spell::Spelled;
use super::{File, Item};
use crate::read::lines::LINE_ENDS;
use crate::read::tables::comment_out;
use crate::read::token::Token;
use crate::{Diagnostic, Edit, Language};
use serde::Deserialize;
use std::borrow::Cow;

/// A formula or a start state, with the comments around it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default)]
pub struct Term {
    /// White space and comments above it.
    pub before: String,
    pub text: String,
    /// A comment on its line.
    pub after: String,
}

/// `gap` as white space and comments of `language`. It may have been written for another. Only a
/// lab file passes over prose.
fn commented(language: Language, gap: &str) -> String {
    let line = |line: &str| match line.trim_start() {
        rest if rest.is_empty() || rest.starts_with(sign(language)) => line.into(),
        rest => {
            let indent = &line[..line.len() - rest.len()];
            format!("{indent}{} {}", sign(language), rest.trim_start_matches(['%', '-', ' ']))
        }
    };
    if is_blank(language, gap) {
        gap.into()
    } else if language.has_variables() || is_blank(Language::Smv, gap) {
        gap.split_inclusive(LINE_ENDS).map(line).collect()
    } else if language == Language::Lab {
        gap.into()
    } else {
        let first = Token::at(gap, 0);
        let last = first.until_end(gap).last();
        let prose = Diagnostic::warning(first.start..last.unwrap_or(first).end, "");
        Edit::apply(&comment_out(gap, prose).fix.map(|fix| fix.edits).unwrap_or_default(), gap)
    }
}

/// Appends `text`, on a new line if `file` may end in a comment, or if it `needs_line`.
fn append(file: &mut String, text: &str, needs_line: bool) {
    let line = file.rsplit(LINE_ENDS).next().unwrap_or_default();
    let may_be_comment = line.contains(['%', '/']) || line.contains("--");
    let is_apart = text.is_empty() || text.starts_with(LINE_ENDS) || line.trim().is_empty();
    if !is_apart && (needs_line || may_be_comment) {
        file.push('\n');
    }
    *file += text;
}

impl File {
    fn term(&self, item: &Item) -> Term {
        let (before, text, after) =
            (item.above..item.statement.start, item.text.clone(), item.statement.end..item.end);
        let [before, text, after] = [before, text, after].map(|span| self.text[span].into());
        Term { before, text, after }
    }

    pub(crate) fn state_term(&self) -> Option<Term> {
        self.index.state.as_ref().map(|item| self.term(item))
    }

    fn terms(&self) -> Vec<Term> {
        self.index.formulas.iter().map(|item| self.term(item)).collect()
    }

    /// The text without its items, their comments and its [`tail`](Self::tail).
    pub fn bare_model(&self) -> Cow<'_, str> {
        if self.index.is_broken {
            (*self.text).into()
        } else {
            joined(&self.text, &self.index.model)
        }
    }

    /// What follows the last statement.
    pub fn tail(&self) -> &str {
        let items = self.index.state.iter().chain(self.index.formulas.last());
        let end =
            items.map(|item| item.end).chain(self.index.model.last().map(|span| span.end)).max();
        if self.index.is_broken { "" } else { &self.text[end.unwrap_or(0)..] }
    }

    /// The file of `model` with a start state, if it is a lab file, and with further formulas.
    pub fn assemble(model: &str, state: Option<&Term>, formulas: &[Term], tail: &str) -> Self {
        let mut file = Self::new(model);
        let language = file.language();
        if let Some(state) =
            state.filter(|state| language == Language::Lab && !state.text.is_empty())
        {
            file = file.with_state_term(state);
        }
        let (file, at) = match formulas {
            [] => (file.clone(), file.text.len()),
            _ => file.ready_for_formula(),
        };
        let mut text = file.text[..at].to_owned();
        for term in formulas {
            let Spelled { statement, is_comment, remarks } = file.spell(&term.text);
            append(&mut text, &commented(language, &term.before), false);
            let needs_line = is_comment || language == Language::Arrows || term.before.is_empty();
            append(&mut text, &(statement + &remarks), needs_line);
            let after = commented(language, &term.after);
            if after.contains(LINE_ENDS) {
                append(&mut text, &after, false)
            } else {
                text += &after
            }
        }
        append(&mut text, &file.text[at..], false);
        append(&mut text, &commented(language, tail), false);
        Self::new(text)
    }

    fn with_state_term(&self, state: &Term) -> Self {
        let file = self.with_state(&state.text);
        let mut text = match &file.index.state {
            Some(item) if self.index.state.is_none() && !state.before.is_empty() => {
                file.text[..item.above].to_owned() + self.tail()
            }
            None if file.index.is_broken => file.text.to_string(),
            _ => return file,
        };
        append(&mut text, &state.before, false);
        let name = file.state().unwrap_or(&state.text);
        append(&mut text, &format!("{name}.{}", state.after), state.before.is_empty());
        Self::new(text)
    }

    /// The file without its formulas and their comments.
    #[must_use]
    pub fn without_formulas(&self) -> Self {
        Self::assemble(&self.bare_model(), self.state_term().as_ref(), &[], "\n")
    }

    /// The file with `formulas`, if there are any, in place of its own.
    #[must_use]
    pub fn with_formulas(&self, formulas: &[String]) -> Self {
        if formulas.is_empty() {
            return self.clone();
        }
        let (terms, tail) = self.replaced_terms(formulas);
        Self::assemble(&self.bare_model(), self.state_term().as_ref(), &terms, &tail)
    }

    /// The terms and the tail of [`File::with_formulas`].
    pub(crate) fn replaced_terms(&self, formulas: &[String]) -> (Vec<Term>, String) {
        if formulas.is_empty() {
            return (self.terms(), self.tail().into());
        }
        let term = |text: &String| Term { text: text.clone(), ..Term::default() };
        // What follows the file's own formulas is about them, and goes with them.
        let tail = if self.formula_count() == 0 { self.tail().trim_start() } else { "" };
        (formulas.iter().map(term).collect(), format!("\n{tail}"))
    }

    /// A file that has no model, with `model` in any language. Its comments and formulas stay.
    #[must_use]
    pub fn with_first_model(&self, model: &str) -> Self {
        let (mut terms, mut tail) = (self.terms(), self.tail());
        let head = match self.index.formulas.first() {
            Some(first) => &self.text[..first.above],
            None => std::mem::take(&mut tail),
        };
        if let Some(first) = terms.first_mut() {
            first.before = format!("\n\n{}", first.before.trim_start());
        }
        let mut text = commented(Language::of(model), head.trim_end());
        append(&mut text, model.trim_end(), true);
        Self::assemble(&text, None, &terms, if tail.is_empty() { "\n" } else { tail })
    }
}
