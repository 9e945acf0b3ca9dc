//! Changing, adding and removing a formula, and setting a lab file's start state.

use super::comments::{end_of_line, line_removal, may_follow_comment};
use super::spell::{Spelled, spell};
use super::{File, Item};
use crate::read::lines::starts_line;
use crate::read::tables::{Options, Tables};
use crate::read::token::Token;
use crate::{Edit, Language, Span};
use unfold_logic::quote_name;

impl File {
    pub(super) fn spell(&self, formula: &str) -> Spelled {
        spell(self.language(), &self.text[..self.index.model_end], formula)
    }

    /// The edit that puts a formula in place of `span`, after `opening`.
    fn write(&self, span: Span, opening: &str, formula: &str) -> Edit {
        let Spelled { statement, is_comment, remarks } = self.spell(formula);
        let is_inside_line = opening.is_empty() && !starts_line(&self.text, span.start);
        let opening = if is_comment && is_inside_line { "\n" } else { opening };
        let rest = &self.text[span.end..];
        let would_join = match self.language() {
            // A formula reaches to the end of its line.
            Language::Arrows => end_of_line(self.language(), rest, 0).is_none(),
            Language::Smv => rest.starts_with(char::is_alphabetic),
            _ => false,
        };
        let closing = match may_follow_comment(self.language(), rest) {
            true if is_comment && !rest.starts_with([' ', '\n', '\r']) && !rest.is_empty() => " ",
            false if is_comment || !remarks.is_empty() || would_join => "\n",
            _ => "",
        };
        Edit::replace(span, format!("{opening}{statement}{remarks}{closing}"))
    }

    /// The full stop that a lab file's last term lacks, before another can follow it.
    fn missing_stop(&self, item: &Item) -> Option<Edit> {
        let is_bare = self.language() == Language::Lab && item.statement == item.text;
        is_bare.then(|| Edit::insert(item.text.end, "."))
    }

    fn with_some_state(&self) -> Self {
        if self.index.state.is_none() { self.with_state("") } else { self.clone() }
    }

    /// The file in which a formula can be written after the others, and where.
    pub(super) fn ready_for_formula(&self) -> (Self, usize) {
        let file = self.with_some_state();
        let last = file.index.formulas.last().into_iter();
        let stops = file.index.state.iter().chain(last).filter_map(|item| file.missing_stop(item));
        let file = file.edited(&Vec::from_iter(stops));
        let at = match file.index.formulas.last() {
            Some(last) => last.end,
            None if file.language() == Language::Smv && !file.index.is_broken => {
                file.index.model_end
            }
            None => file.text.trim_end_matches(['\n', '\r']).len(),
        };
        (file, at)
    }

    /// The file with another formula at `number`, or with one more if that is the count. The
    /// formula may be any text. A lab file gets a start state too, if it has none.
    #[must_use]
    pub fn with_formula(&self, number: usize, formula: &str) -> Self {
        if number >= self.formula_count() {
            let (file, at) = self.ready_for_formula();
            let opening = match file.formula_count() {
                _ if at == 0 => "",
                0 => "\n\n",
                _ => "\n",
            };
            return file.edited(&[file.write(at..at, opening, formula)]);
        }
        let file = self.with_some_state();
        let Some(item) = file.index.formulas.get(number) else { return file };
        let (mut edits, old) = (Vec::new(), &file.text[item.statement.clone()]);
        let before = number.checked_sub(1).map(|before| &file.index.formulas[before]);
        edits.extend(before.and_then(|item| file.missing_stop(item)));
        let mut edit = file.write(item.statement.clone(), "", formula);
        // The keyword keeps its spacing, and its comments.
        let keyword = &file.text[item.statement.start..item.text.start];
        if let Some(own) = edit.text.strip_prefix("check ").filter(|_| old.starts_with("check")) {
            let space = if keyword == "check" { " " } else { "" };
            edit.text = format!("{keyword}{space}{own}");
        }
        edits.push(edit);
        file.edited(&edits)
    }

    /// The file without a formula, its caption and the comment on its line.
    #[must_use]
    pub fn without_formula(&self, number: usize) -> Self {
        let item = &self.index.formulas[number];
        let before = number.checked_sub(1).map(|before| &self.index.formulas[before]);
        let stop = before.or(self.index.state.as_ref()).and_then(|item| self.missing_stop(item));
        let without =
            |removal| self.edited(&Vec::from_iter(stop.clone().into_iter().chain([removal])));
        let span = item.caption.start..item.end;
        let file = without(line_removal(&self.text, span.clone()));
        // The next caption may need an empty line, to stay apart from the title or other comments.
        let has_next = number + 1 < self.formula_count() && number < file.formula_count();
        match has_next && file.caption(number) != self.caption(number + 1) {
            true => without(Edit::replace(span, "")),
            false => file,
        }
    }

    /// The name of a lab file's first state, as it is written.
    fn first_state(&self) -> Option<&str> {
        let tables = Tables::of(&self.text, Options::default()).ok()?;
        let row = tables.successors.rows.first().or(tables.labels.rows.first())?;
        Some(&self.text[row.state.span()])
    }

    /// A lab file with another start state: the one that `name` spells, or else the first.
    #[must_use]
    pub fn with_state(&self, name: &str) -> Self {
        if self.language() != Language::Lab || self.index.is_broken {
            return self.clone();
        }
        let (name, token) = (name.trim(), Token::at(name.trim(), 0));
        let name = match token.is_name() && token.span() == (0..name.len()) {
            true => name.into(),
            false if name.is_empty() => self.first_state().unwrap_or("s0").into(),
            false => quote_name(name),
        };
        if let Some(item) = &self.index.state {
            return self.edited(&[Edit::replace(item.statement.clone(), format!("{name}."))]);
        }
        let (end, at) = (self.index.model_end, self.index.model[0].end);
        let stop = (!self.text[..end].ends_with('.')).then(|| Edit::insert(end, "."));
        let is_apart = self.text[at..].chars().next().is_none_or(char::is_whitespace);
        let apart = if is_apart { "" } else { " " };
        let state = Edit::insert(at, format!("\n\n{name}.{apart}"));
        self.edited(&Vec::from_iter(stop.into_iter().chain([state])))
    }
}
