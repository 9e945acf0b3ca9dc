//! What follows a lab file's tables: the start state and the formulas.

use super::dots::{self, IsAtom};
use super::formula::{self, Vocabulary};
use super::prolog::Misread;
use super::report::Report;
use super::state::{state_names, unknown_state};
use super::tables::comment_out;
use super::terms::Tokens;
use super::token::{Token, TokenKind, missing_stop};
use crate::name::{shown, unquote};
use crate::{Diagnostic, Severity, Span, limits};
use unfold_logic::{Formula, Model, StateId};

/// What stands after a lab file's start state.
pub(crate) enum Part {
    Formula(Tokens),
    /// Text that is passed over, and why.
    Skipped(Diagnostic),
}

/// Gives `visit` each part of `text` from `at` on. The first is a formula, whatever it looks like.
pub(crate) fn cut_formulas(
    text: &str,
    mut at: usize,
    is_atom: IsAtom,
    mut visit: impl FnMut(Part),
) {
    let skipped = |span| {
        let warning = Diagnostic::warning(span, "This text is not a formula, so it is skipped.");
        Part::Skipped(comment_out(text, warning))
    };
    let mut prose: Option<Span> = None;
    for index in 0.. {
        let Some(term) = Tokens::formula(text, at, true, is_atom) else { break };
        let first = term.tokens[0];
        at = term.end();
        if index == limits::FORMULAS {
            let message = format!("This file has too many formulas: the limit is {index}.");
            visit(Part::Skipped(Diagnostic::error(first.span(), message)));
            break;
        } else if index > 0 && term.is_table() {
            let warning =
                Diagnostic::warning(first.span(), "A second model starts here, and is skipped.");
            visit(Part::Skipped(warning.with_hint("Give each model a file of its own.")));
            break;
        } else if index == 0 || !formula::is_prose(text, &term, is_atom) {
            prose.take().map(skipped).into_iter().for_each(&mut visit);
            visit(Part::Formula(term));
        } else if let Some(error) = first.unclosed(text) {
            visit(Part::Skipped(as_warning(error)));
        } else {
            prose.get_or_insert(term.span()).end = at;
        }
    }
    prose.map(skipped).into_iter().for_each(visit);
}

fn as_warning(error: Diagnostic) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..error }
}

/// The warnings for a formula that ends without a full stop, or at one that may not be meant so.
pub(crate) fn warn_of_end(
    text: &str,
    term: &Tokens,
    is_atom: IsAtom,
) -> impl Iterator<Item = Diagnostic> + use<> {
    let missing = (!term.after.ends_term()).then(|| missing_stop(term.span().end, "this formula"));
    let split = term.tokens.last().and_then(|&last| dots::warn_of_split(text, last, is_atom));
    missing.map(as_warning).into_iter().chain(split)
}

pub(super) struct Rest<'a> {
    pub text: &'a str,
    /// Where the next term is looked for.
    pub at: usize,
    pub model: Option<&'a Model>,
    /// Whether the model is without errors, so that a name which it lacks is really unknown.
    pub is_sound: bool,
    pub report: &'a mut Report,
    pub misread: &'a mut Misread,
}

impl<'a> Rest<'a> {
    fn vocabulary(&self) -> Option<Vocabulary<'a>> {
        self.model.map(Vocabulary::labels)
    }

    fn state(&self, token: Token) -> Option<StateId> {
        self.model.filter(|_| token.is_name())?.state(&unquote(token.text(self.text)))
    }

    /// Reads the start state, unless the next term is a formula.
    pub fn start(&mut self, replaced: bool) -> Option<StateId> {
        let term = Tokens::at(self.text, self.at, true)?;
        let Some(token) = term.lone_name() else {
            let (error, end) = self.misshapen_start(&term)?;
            if !replaced {
                self.report.add(error);
            }
            // The start state follows an extra bracket.
            let is_extra = term.tokens[0].closes() || term.tokens[0].kind == TokenKind::Comma;
            let next = Tokens::at(self.text, end, true).filter(|_| is_extra);
            self.at = next.filter(|next| next.lone_name().is_some()).map_or(end, |next| next.end());
            return None;
        };
        let (state, name) = (self.state(token), unquote(token.text(self.text)));
        if replaced {
            let is_atom = self.model.is_some_and(|model| model.atom(&name).is_some());
            if state.is_some() || !is_atom || Tokens::at(self.text, term.end(), true).is_some() {
                self.at = term.end();
            }
            return None;
        }
        self.at = term.end();
        if !term.after.ends_term() {
            self.report.add(missing_stop(token.end, "the start state"));
        }
        match (state, self.model) {
            (None, Some(model)) => {
                let states = state_names(model);
                self.report.add(unknown_state("start state", &name, token.span(), states, true));
            }
            _ => drop(self.misread.note(self.text, token.span())),
        }
        state
    }

    /// The error, and where to go on, if `term` is an attempt at a start state.
    fn misshapen_start(&self, term: &Tokens) -> Option<(Diagnostic, usize)> {
        let (text, tokens) = (self.text, &term.tokens[..]);
        let (first, second) = (tokens[0], tokens.get(1).copied().unwrap_or(term.after));
        if let Some(error) = first.unclosed(text).or_else(|| second.unclosed(text)) {
            return Some((error, term.end()));
        }
        if first.closes() || first.kind == TokenKind::Comma {
            let message = format!("There is an extra {} after the tables.", first.shown(text));
            return Some((Diagnostic::error(first.span(), message).with_removal(), first.end));
        }
        if term.is_table() {
            let error = Diagnostic::error(first.span(), "A third table starts here.")
                .with_hint("A file has two: successors, then labels. The start state comes next.");
            return Some((error, text.len()));
        }
        let is_state = |token: &&Token| self.state(**token).is_some();
        let joins = second.is_binary_connective() || second.kind == TokenKind::InfixWord;
        let is_operator = matches!(first.kind, TokenKind::Prefixes | TokenKind::Functor);
        let only_names =
            tokens.iter().all(|token| token.is_name() || token.kind == TokenKind::Comma);
        let is_list = only_names && is_state(&tokens.last()?);
        if is_state(&&first) && !joins && !is_operator && !is_list {
            if !matches!(second.kind, TokenKind::Comma | TokenKind::Stray) && !second.closes() {
                return Some((missing_stop(first.end, "the start state"), first.end));
            }
            let message =
                format!("The start state ends with a full stop, not {}.", second.shown(text));
            let error = Diagnostic::error(second.span(), message).with_hint("Write a full stop.");
            return Some((error.with_replacement("."), second.end));
        }
        let states: Vec<&Token> = tokens.iter().filter(is_state).collect();
        let is_formula = !(tokens.len() == 3 && first.opens())
            && formula::parse(text, term, self.vocabulary()).is_ok()
            || joins
            || tokens.iter().any(|t| matches!(t.kind, TokenKind::Functor | TokenKind::Prefixes));
        let state = states.first().filter(|_| !is_formula)?.text(text);
        let error = Diagnostic::error(term.span(), "The start state must be one name on its own.")
            .with_hint(format!("Write {}.", shown(&format!("{state}."))));
        Some((if states.len() == 1 { error.with_replacement(state) } else { error }, term.end()))
    }

    /// Only the first formula must be right. A mistake in a later one is a warning, since files
    /// often end in notes and failed tries. Gives the formulas, and how many are left out so.
    pub fn formulas(&mut self) -> (Vec<Formula>, usize) {
        let (text, model) = (self.text, self.model);
        let (mut formulas, mut unchecked, mut is_first) = (Vec::new(), 0, true);
        let is_atom = |name: &str| model.is_some_and(|model| model.atom(name).is_some());
        cut_formulas(text, self.at, &is_atom, |part| {
            let term = match part {
                Part::Formula(term) => term,
                Part::Skipped(why) => return self.report.add(why),
            };
            match formula::parse(text, &term, self.vocabulary()) {
                Ok(parsed) => {
                    // A mistake among the labels can hide an atom.
                    parsed.warn(text, self.vocabulary().filter(|_| self.is_sound), self.report);
                    for atom in parsed.atoms.iter().filter(|atom| atom.is_verbatim(text)) {
                        self.misread.note(text, atom.span());
                    }
                    warn_of_end(text, &term, &is_atom).for_each(|warning| self.report.add(warning));
                    formulas.push(parsed.formula);
                }
                Err(errors) if is_first => errors.into_iter().for_each(|e| self.report.add(e)),
                Err(errors) => {
                    unchecked += 1;
                    for mut error in errors {
                        error.message += " This formula is not checked.";
                        self.report.add(as_warning(error));
                    }
                }
            }
            is_first = false;
        });
        (formulas, unchecked)
    }
}
