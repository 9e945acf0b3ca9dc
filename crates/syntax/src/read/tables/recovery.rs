//! Reading past a mistake in a table.

use super::errors::{Mending, not_a_name};
use super::repair::{Action, State, Step, cheapest};
use super::window::{End, Form, Piece, Window};
use super::{CompactSpan, Kind, Negated, Next, Scanner, Table};
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit};

impl Scanner<'_> {
    /// Reports the mistakes from `from` up to the next sound row, and keeps the rows as they were
    /// probably meant. `None` gives up on the text.
    pub(super) fn recover(
        &mut self,
        kind: Kind,
        from: usize,
        at_start: bool,
        table: &mut Table,
    ) -> Option<Next> {
        let text = self.text;
        let window = Window::new(text, kind, from, at_start);
        if window.after.kind == TokenKind::OpenComment {
            self.report.add(window.after.unclosed(text)?);
            return None;
        }
        let tokens: Vec<Token> = window.pieces.iter().map(|piece| piece.token).collect();
        let has_stop = tokens.last().is_some_and(|last| last.kind == TokenKind::Stop);
        let goal = match window.end {
            End::Row => Some(State::BeforeRow),
            End::Table if window.after.kind == TokenKind::End && !has_stop => {
                Some(State::TableClose)
            }
            End::Table => Some(State::Stop),
            End::Lost => None,
        };
        let steps =
            cheapest(text, &tokens, if at_start { State::Nothing } else { State::BeforeRow }, goal);
        let mending = Mending { text, kind, from, tokens: &tokens };
        // Quotes pair up wrongly after one that is not closed, so the rest would be noise.
        let has_open_quote = window.pieces.iter().any(|piece| piece.form == Form::Unclosed);
        let ending = mending.missing_ending(&steps).filter(|_| !has_open_quote);
        let is_ending = |step: &Step| ending.as_ref().is_some_and(|(at, _)| step.at == *at);
        for steps in steps.chunk_by(|a, _| a.to.is_in_row()) {
            let is_row = steps.len() > 1;
            if is_row {
                self.keep_row(kind, &window.pieces, steps, table);
            }
            let repairs: Vec<Step> = steps
                .iter()
                .filter(|step| step.action != Action::Keep && !is_ending(step))
                .copied()
                .collect();
            self.reliable &=
                repairs.len() <= 2 && !repairs.iter().any(|step| mending.touches_name(step));
            match repairs[..] {
                _ if has_open_quote || self.report.is_full() => {}
                [] => {}
                [repair] if !mending.touches_name(&repair) => self.report.add(mending.slip(repair)),
                _ => self.report.add(mending.misshapen(steps, &repairs)),
            }
        }
        for remark in &window.remarks {
            let sign =
                remark.start..remark.start + usize::from(text[remark.clone()].starts_with('#'));
            let edit = Edit::replace(sign.clone(), if sign.is_empty() { "% " } else { "%" });
            let error = Diagnostic::error(remark.clone(), "This text is not part of any row.");
            self.report.add(
                error
                    .with_hint("A comment starts with `%`.")
                    .with_fix("Make it a comment", vec![edit]),
            );
        }
        if let Some((_, error)) = ending {
            self.report.add(error);
        }
        for piece in window.pieces.iter().filter(|piece| piece.form == Form::Unclosed) {
            self.reliable = false;
            self.report.add(Token { kind: TokenKind::OpenQuote, ..piece.token }.unclosed(text)?);
        }
        let ends = tokens.last().map(|last| last.end).into_iter();
        let end = ends.chain(window.remarks.last().map(|remark| remark.end)).max().unwrap_or(from);
        match window.end {
            End::Lost if !self.report.has_errors() => {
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

    fn keep_row(&mut self, kind: Kind, pieces: &[Piece], steps: &[Step], table: &mut Table) {
        let is_name = |step: &&Step| {
            step.action == Action::Keep && matches!(step.to, State::Head | State::Item)
        };
        let mut state = None;
        for step in steps.iter().filter(is_name) {
            let (Piece { token, form }, is_head) = (pieces[step.at], step.to == State::Head);
            match form {
                Form::Token if is_head => state = Some(CompactSpan::new(token.span())),
                Form::Token => table.items.push(CompactSpan::new(token.span())),
                Form::Negated(start, end) if !is_head => {
                    let (row, atom) = (table.rows.len(), CompactSpan::new(start..end));
                    table.negated.push(Negated { row, whole: token.span(), atom });
                }
                Form::Unclosed => {}
                _ => {
                    let is_label = kind == Kind::Labels && !is_head;
                    self.reliable &= is_label;
                    self.report.add(not_a_name(
                        self.text,
                        token.span(),
                        is_label && form == Form::Compound,
                    ));
                }
            }
        }
        match state {
            Some(state) => table.end_row(state.span(), state),
            None => table.truncate(table.rows.len()),
        }
    }
}
