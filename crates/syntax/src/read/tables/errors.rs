//! What to say about the repairs that a table needs.

use super::Kind;
use super::repair::{Action, NAME, State, Step};
use crate::name::shown;
use crate::read::token::{Token, missing_stop};
use crate::{Diagnostic, Edit, Span};
use unfold_logic::quote_name;

/// Several signs that are missing at a table's end, which make one error.
pub(super) struct MissingEnding {
    /// The index of the token that they belong before.
    pub at: usize,
    pub error: Diagnostic,
}

/// Turns the repairs of one window into diagnostics.
pub(super) struct RepairReporter<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// Where the window starts.
    pub from: usize,
    pub tokens: &'a [Token],
}

pub(super) fn formula_as_label(text: &str, span: Span) -> Diagnostic {
    let message = format!("{} is a formula, but labels are atoms.", shown(&text[span.clone()]));
    Diagnostic::error(span, message).with_hint(
        "List the atoms that are true in this state, such as `[p, q]`. All others are false.",
    )
}

pub(super) fn not_a_name(text: &str, span: Span) -> Diagnostic {
    let found = &text[span.clone()];
    let quoted = quote_name(found);
    Diagnostic::error(span, format!("{} is not a name.", shown(found)))
        .with_hint(format!("A name with spaces or signs in it goes in quotes: {}.", shown(&quoted)))
        .with_replacement(&quoted)
}

impl RepairReporter<'_> {
    /// Whether `step` invents or drops a name.
    pub fn touches_name(&self, step: &Step) -> bool {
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
            (Action::Remove | Action::Keep, _) => Edit::replace(self.tokens[step.at].span(), ""),
        }
    }

    pub fn missing_ending(&self, steps: &[Step]) -> Option<MissingEnding> {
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
        Some(MissingEnding { at, error })
    }

    /// One sign is missing, extra or wrong.
    pub fn single_error(&self, step: Step) -> Diagnostic {
        let edit = self.edit(&step);
        let span = edit.span.clone();
        let table = self.kind.noun();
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
            Action::Remove | Action::Keep => {
                return Diagnostic::error(span, format!("There is an extra {found} here."))
                    .with_removal();
            }
        };
        let location = match (step.from, step.to) {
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
        Diagnostic::error(span, format!("A {noun} is missing {location}."))
            .with_hint(format!("Add `{sign}` here.{or_quote}"))
            .with_fix(label, vec![edit])
    }

    /// A row needs more than one sign, or a name, to be right.
    pub fn malformed_row(&self, steps: &[Step], repairs: &[Step]) -> Diagnostic {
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
        // If all that is wrong comes straight after the state, its name has spaces in it.
        if let (Some(head), Some(last)) =
            (head, repairs.iter().rfind(|step| step.from == State::Head && self.touches_name(step)))
        {
            let span = head.start..self.tokens[last.at].end.max(head.end);
            if repairs.iter().all(|step| step.from == State::Head) {
                return not_a_name(self.text, span);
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
