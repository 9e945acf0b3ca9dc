//! Reading past a mistake in a table: take the [`Window`] of tokens up to the next sound row, find
//! its cheapest repair, and report that row by row.

use super::errors::{RepairReporter, formula_as_label, not_a_name};
use super::repair::{Action, State, Step, cheapest_repair};
use super::window::{End, Form, Lexeme, Window};
use super::{CompactSpan, Expected, Kind, Negated, Next, Scanner, Table};
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit};

/// With more repairs than this in a row, its names may have been misread.
const MAX_RELIABLE_REPAIRS: usize = 2;

impl Scanner<'_> {
    /// Reports the mistakes from `from` up to the next sound row, and keeps the rows as they were
    /// probably meant. `None` gives up on the text.
    pub(super) fn recover(
        &mut self,
        kind: Kind,
        from: usize,
        expected: Expected,
        table: &mut Table,
    ) -> Option<Next> {
        let text = self.text;
        let window = Window::new(text, kind, from, expected);
        if window.after.kind == TokenKind::OpenComment {
            self.report.add(window.after.unclosed(text)?);
            return None;
        }
        let tokens: Vec<Token> = window.lexemes.iter().map(|lexeme| lexeme.token).collect();
        let has_stop = tokens.last().is_some_and(|last| last.kind == TokenKind::Stop);
        let goal = match window.end {
            End::Row => Some(State::BeforeRow),
            End::Table if window.after.kind == TokenKind::End && !has_stop => {
                Some(State::TableClose)
            }
            End::Table => Some(State::Stop),
            End::NotFound => None,
        };
        let start = match expected {
            Expected::Table => State::Nothing,
            Expected::Row => State::BeforeRow,
        };
        let steps = cheapest_repair(text, &tokens, start, goal);
        let reporter = RepairReporter { text, kind, from, tokens: &tokens };
        // Quotes pair up wrongly after one that is not closed, so the rest would be noise.
        let has_open_quote = window.lexemes.iter().any(|lexeme| lexeme.form == Form::Unclosed);
        let ending = reporter.missing_ending(&steps).filter(|_| !has_open_quote);
        let is_ending = |step: &Step| ending.as_ref().is_some_and(|ending| step.at == ending.at);
        // A chunk is the steps of one row, or a single step between rows.
        for steps in steps.chunk_by(|a, _| a.to.is_in_row()) {
            let is_row = steps.len() > 1;
            if is_row {
                self.keep_row(kind, &window.lexemes, steps, table);
            }
            let repairs: Vec<Step> = steps
                .iter()
                .filter(|step| step.action != Action::Keep && !is_ending(step))
                .copied()
                .collect();
            self.reliable &= repairs.len() <= MAX_RELIABLE_REPAIRS
                && !repairs.iter().any(|step| reporter.touches_name(step));
            match repairs[..] {
                _ if has_open_quote || self.report.is_full() => {}
                [] => {}
                [repair] if !reporter.touches_name(&repair) => {
                    self.report.add(reporter.single_error(repair))
                }
                _ => self.report.add(reporter.malformed_row(steps, &repairs)),
            }
        }
        for line in &window.stray_lines {
            let sign = line.start..line.start + usize::from(text[line.clone()].starts_with('#'));
            let edit = Edit::replace(sign.clone(), if sign.is_empty() { "% " } else { "%" });
            let error = Diagnostic::error(line.clone(), "This text is not part of any row.");
            self.report.add(
                error
                    .with_hint("A comment starts with `%`.")
                    .with_fix("Make it a comment", vec![edit]),
            );
        }
        if let Some(ending) = ending {
            self.report.add(ending.error);
        }
        for lexeme in window.lexemes.iter().filter(|lexeme| lexeme.form == Form::Unclosed) {
            self.reliable = false;
            self.report.add(Token { kind: TokenKind::OpenQuote, ..lexeme.token }.unclosed(text)?);
        }
        let ends = tokens.last().map(|last| last.end).into_iter();
        let end = ends.chain(window.stray_lines.last().map(|line| line.end)).max().unwrap_or(from);
        match window.end {
            End::NotFound if !self.report.has_errors() => {
                let error = Diagnostic::error(
                    tokens[0].span(),
                    "This row has a mistake, and is too long to find it in.",
                );
                self.report.add(error.with_hint("Check its brackets and commas."));
                None
            }
            End::Row if !self.report.is_full() => Some(Next::Row(end)),
            End::Table => Some(Next::AfterTable(end)),
            _ => None,
        }
    }

    /// Adds the row that `steps` read to `table`, so that its names can still be checked.
    fn keep_row(&mut self, kind: Kind, lexemes: &[Lexeme], steps: &[Step], table: &mut Table) {
        let is_name = |step: &&Step| {
            step.action == Action::Keep && matches!(step.to, State::Head | State::Item)
        };
        let mut state = None;
        for step in steps.iter().filter(is_name) {
            let Lexeme { token, form } = lexemes[step.at];
            let is_head = step.to == State::Head;
            match form {
                Form::Token if is_head => state = Some(CompactSpan::new(token.span())),
                Form::Token => table.items.push(CompactSpan::new(token.span())),
                Form::Negated(start, end) if !is_head => {
                    let row = table.rows.len();
                    let atom = CompactSpan::new(start..end);
                    table.negated.push(Negated { row, whole: token.span(), atom });
                }
                Form::Unclosed => {}
                _ => {
                    let is_label = kind == Kind::Labels && !is_head;
                    self.reliable &= is_label;
                    self.report.add(if is_label && form == Form::Compound {
                        formula_as_label(self.text, token.span())
                    } else {
                        not_a_name(self.text, token.span())
                    });
                }
            }
        }
        match state {
            Some(state) => table.end_row(state.span(), state),
            None => table.truncate(table.rows.len()),
        }
    }
}
