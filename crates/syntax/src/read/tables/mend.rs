//! Reading past a mistake in a table, and saying what it is.

use super::repair::{Action, NAME, State, Step, cheapest};
use super::window::{End, Form, Piece, Window};
use super::{Kind, Negated, Next, Place, Scanner, Table};
use crate::name::{quote_name, shown};
use crate::read::token::{Rule, Token, missing_stop};
use crate::{Diagnostic, Edit, Span};

/// The repaired reading of a window.
struct Mending<'a> {
    text: &'a str,
    kind: Kind,
    /// Where the window starts.
    from: usize,
    tokens: &'a [Token],
}

impl Scanner<'_> {
    /// Reports the mistakes from `from` up to the next sound row, and keeps the rows as they were
    /// probably meant. `None` gives up on the text.
    pub(super) fn mend(
        &mut self,
        kind: Kind,
        from: usize,
        at_start: bool,
        table: &mut Table,
    ) -> Option<Next> {
        let text = self.text;
        let window = Window::new(text, kind, from, at_start);
        if window.after.kind == Rule::open_comment {
            self.report.add(window.after.unclosed(text)?);
            return None;
        }
        let tokens: Vec<Token> = window.pieces.iter().map(|piece| piece.token).collect();
        let has_stop = tokens.last().is_some_and(|last| last.kind == Rule::stop);
        let goal = match window.end {
            End::Row => Some(State::BeforeRow),
            End::Table if window.after.kind == Rule::EOI && !has_stop => Some(State::TableClose),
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
            self.report.add(Token { kind: Rule::open_quote, ..piece.token }.unclosed(text)?);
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
                Form::Token if is_head => state = Some(Place::new(token.span())),
                Form::Token => table.items.push(Place::new(token.span())),
                Form::Negated(start, end) if !is_head => {
                    let (row, atom) = (table.rows.len(), Place::new(start..end));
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

fn not_a_name(text: &str, span: Span, is_formula: bool) -> Diagnostic {
    let found = &text[span.clone()];
    if is_formula {
        return Diagnostic::error(
            span,
            format!("{} is a formula, but labels are atoms.", shown(found)),
        )
        .with_hint(
            "List the atoms that are true in this state, such as `[p, q]`. All others are false.",
        );
    }
    let quoted = quote_name(found);
    Diagnostic::error(span, format!("{} is not a name.", shown(found)))
        .with_hint(format!("A name with spaces or signs in it goes in quotes: {}.", shown(&quoted)))
        .with_replacement(&quoted)
}

impl Mending<'_> {
    fn touches_name(&self, step: &Step) -> bool {
        step.action == Action::Insert(NAME)
            || step.action == Action::Remove && self.tokens[step.at].is_name()
    }

    /// The end of what comes before the token at `at`.
    fn end_before(&self, at: usize) -> usize {
        at.checked_sub(1).map_or(self.from, |before| self.tokens[before].end)
    }

    fn edit(&self, step: &Step) -> Edit {
        match (step.action, self.tokens.get(step.at)) {
            (Action::Insert("["), Some(token)) => Edit::insert(token.start, "["),
            (Action::Insert(sign), _) => Edit::insert(self.end_before(step.at), sign),
            (Action::Replace(sign), _) => Edit::replace(self.tokens[step.at].span(), sign),
            _ => Edit::replace(self.tokens[step.at].span(), ""),
        }
    }

    /// If several signs are missing at the table's end: the index of the token there, and one error.
    fn missing_ending(&self, steps: &[Step]) -> Option<(usize, Diagnostic)> {
        let at = steps.last()?.at;
        let signs =
            steps.iter().filter(|step| step.at == at && step.action != Action::Keep).map(|step| {
                match step.action {
                    Action::Insert(sign @ ("]" | ".")) => Some(sign),
                    _ => None,
                }
            });
        let signs = signs.collect::<Option<String>>().filter(|signs| signs.len() > 1)?;
        let end = self.end_before(at);
        let error = Diagnostic::error(
            end..end,
            format!("`{signs}` is missing at the end of {}.", self.kind.noun()),
        )
        .with_hint(format!("Add `{signs}` here."))
        .with_fix("Close the table", vec![Edit::insert(end, signs)]);
        Some((at, error))
    }

    /// One sign is missing, extra or wrong.
    fn slip(&self, step: Step) -> Diagnostic {
        let edit = self.edit(&step);
        let (span, table) = (edit.span.clone(), self.kind.noun());
        let token =
            |at: usize| self.tokens.get(at).map_or(String::new(), |token| token.shown(self.text));
        let found = token(step.at);
        let sign = match step.action {
            Action::Insert(".") => return missing_stop(span.start, table),
            Action::Insert(sign) => sign,
            Action::Replace(sign) => {
                return Diagnostic::error(span, format!("This {found} should be `{sign}`."))
                    .with_hint(match sign {
                        "," => "Commas separate names and rows.",
                        "." => "A table ends with a full stop.",
                        _ => "Tables, rows and lists are all in square brackets.",
                    })
                    .with_replacement(sign);
            }
            _ => {
                return Diagnostic::error(span, format!("There is an extra {found} here."))
                    .with_hint("Remove it.")
                    .with_replacement("");
            }
        };
        let place = match (step.from, step.to) {
            (State::Nothing, _) => format!("at the start of {table}"),
            (_, State::TableClose) => format!("at the end of {table}"),
            (_, State::RowOpen) => "at the start of this row".into(),
            (_, State::RowClose) => "at the end of this row".into(),
            (State::RowClose, _) => "after this row".into(),
            (State::HeadComma, _) => "at the start of this list".into(),
            (_, State::ListClose) => "at the end of this list".into(),
            (State::Item, _) => format!("between {} and {found}", token(step.at - 1)),
            _ => format!("after {}", token(step.at - 1)),
        };
        let (noun, label) = if sign == "," {
            ("comma".into(), "Add the comma")
        } else {
            (format!("`{sign}`"), "Add the bracket")
        };
        let or_quote = if step.from == State::Item && sign == "," {
            " If they are one name, put it in quotes."
        } else {
            ""
        };
        Diagnostic::error(span, format!("A {noun} is missing {place}."))
            .with_hint(format!("Add `{sign}` here.{or_quote}"))
            .with_fix(label, vec![edit])
    }

    /// A row needs more than one sign, or a name, to be right.
    fn misshapen(&self, steps: &[Step], repairs: &[Step]) -> Diagnostic {
        let is_token = |step: &&Step| !matches!(step.action, Action::Insert(_));
        let tokens: Vec<Token> =
            steps.iter().filter(is_token).map(|step| self.tokens[step.at]).collect();
        let fallback = self.end_before(steps[0].at);
        let span =
            tokens.first().map_or(fallback, |t| t.start)..tokens.last().map_or(fallback, |t| t.end);
        if steps.len() == 1 {
            return Diagnostic::error(
                span.clone(),
                format!("{} stands outside every row.", shown(&self.text[span])),
            )
            .with_hint("Put it in a row, or start a remark with `%`.");
        }
        let names = |to: State| {
            let kept =
                steps.iter().filter(move |step| step.to == to && step.action == Action::Keep);
            kept.map(|step| self.tokens[step.at]).filter(|token| token.is_name())
        };
        let (items, example) = match self.kind {
            Kind::Successors => ("successors", "[s0, [s1, s2]]"),
            Kind::Labels => ("atoms", "[s0, [p, q]]"),
        };
        let head = names(State::Head).next();
        if let (Some(head), Some(last)) =
            (head, repairs.iter().rfind(|step| step.from == State::Head && self.touches_name(step)))
        {
            let span = head.start..self.tokens[last.at].end.max(head.end);
            if repairs.iter().all(|step| step.from == State::Head) {
                return not_a_name(self.text, span, false);
            }
        }
        let message =
            format!("This row has the wrong shape: it takes a state and one list of its {items}.");
        let error = Diagnostic::error(span, message);
        match head.filter(|_| !repairs.iter().any(|step| self.touches_name(step))) {
            Some(head) => {
                let list: Vec<&str> = names(State::Item).map(|item| item.text(self.text)).collect();
                let row = format!("[{}, [{}]]", head.text(self.text), list.join(", "));
                let edits = repairs.iter().map(|step| self.edit(step));
                let mut end = 0;
                // An opening bracket sits by the next token, and what follows it cannot go earlier.
                let edits = edits.map(|mut edit| {
                    edit.span = edit.span.start.max(end)..edit.span.end.max(end);
                    end = edit.span.end;
                    edit
                });
                error
                    .with_hint(format!("Write {}.", shown(&row)))
                    .with_fix("Repair the row", edits.collect())
            }
            None => error.with_hint(format!("A row looks like `{example}`.")),
        }
    }
}
