//! Formulas, in every spelling.

mod atoms;
mod builder;
mod errors;
mod parser;
mod unexpected;
mod vocabulary;

use super::report::{Parsed, Report};
use super::terms::Tokens;
use super::token::Token;
use crate::Diagnostic;
use unfold_logic::{Formula, Model};

pub(super) use parser::parse;
pub use vocabulary::Vocabulary;

/// A formula without errors.
pub(crate) struct ParsedFormula {
    pub formula: Formula,
    /// Where its atoms are written.
    pub atoms: Vec<Token>,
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
    let Some(term) = Tokens::at(text, from, false) else {
        let error = Diagnostic::error(from..text.len(), "There is no formula here.");
        report.add(error.with_hint("Write one such as `ef(p)` or `AG (p -> AF q)`."));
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
