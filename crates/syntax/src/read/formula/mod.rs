//! Formulas, in every spelling.

mod ambiguity;
mod atoms;
mod bounds;
mod builder;
mod comparison;
mod errors;
mod expand;
mod glued;
mod latex;
mod lexeme;
mod outline;
mod parser;
mod prose;
mod quantifiers;
mod scan;
mod spellings;
mod unexpected;
mod vocabulary;

use super::report::{Parsed, Report};
use super::terms::Tokens;
use super::token::Token;
use crate::name::unquote;
use crate::{Diagnostic, Span, limits};
use unfold_logic::{Formula, Model};

pub(super) use parser::parse;
pub(crate) use prose::is_prose;
pub use spellings::other_spellings;
pub(super) use spellings::{is_infix_word, is_operator_word};
pub use vocabulary::Vocabulary;

/// A formula without errors.
pub(crate) struct ParsedFormula {
    pub formula: Formula,
    /// Where its atoms are written.
    pub atoms: Vec<Atom>,
    warnings: Warnings,
    /// Whether it has an operator such as `not` or `until`, outside a term.
    has_words: bool,
}

/// An atom where it is written.
pub(crate) struct Atom {
    token: Token,
    name: String,
}

impl Atom {
    pub fn span(&self) -> Span {
        self.token.span()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is written as its name, and not as `𝑝` or `p_{1}` is.
    pub fn is_verbatim(&self, text: &str) -> bool {
        unquote(self.token.text(text)) == self.name
    }
}

/// The warnings that say which of two readings was taken.
#[derive(Default)]
struct Warnings(Vec<Diagnostic>);

impl Warnings {
    /// A warning may quote the whole formula, so one past the limit is not made at all.
    fn add(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.0.len() < limits::DIAGNOSTICS {
            self.0.push(warning());
        }
    }
}

/// Reads one formula, with or without a full stop. Given a model, it warns of atoms that label no
/// state, and a label named `true` or `false` wins over the constant.
pub fn read_formula(text: &str, model: Option<&Model>) -> Parsed<Formula> {
    read_formula_in(text, model.map(Vocabulary::labels))
}

/// [`read_formula`], for a model whose atoms need not be its labels alone.
pub fn read_formula_in(text: &str, vocabulary: Option<Vocabulary>) -> Parsed<Formula> {
    let mut report = Report::default();
    let parsed = read_to_end(text, 0, vocabulary, &mut report);
    report.parsed(parsed.map(|parsed| parsed.formula))
}

/// Reads all of `text` after `from` as one formula. There may be errors although it gives one.
pub(crate) fn read_to_end(
    text: &str,
    from: usize,
    vocabulary: Option<Vocabulary>,
    report: &mut Report,
) -> Option<ParsedFormula> {
    let is_atom = |name: &str| vocabulary.is_some_and(|vocabulary| vocabulary.has(name));
    let Some(term) = Tokens::formula(text, from, false, &is_atom) else {
        report.add(errors::no_formula(from..text.len()));
        return None;
    };
    let parsed = parse(text, &term, vocabulary);
    let parsed = parsed.map_err(|errors| errors.into_iter().for_each(|e| report.add(e))).ok();
    if let Some(parsed) = &parsed {
        parsed.warn(text, vocabulary, report);
        if let Some(more) = Tokens::at(text, term.end(), false) {
            let error =
                Diagnostic::error(more.span(), "This text follows the formula's full stop.")
                    .with_hint("Give one formula at a time, and start a remark with `%`.");
            report.add(more.tokens[0].unclosed(text).unwrap_or(error));
        }
    }
    parsed
}
