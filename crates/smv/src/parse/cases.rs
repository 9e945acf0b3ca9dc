//! Which `esac` closes which `case` in a text with mistakes, and where a missing one belongs.

use super::Rule;
use super::errors::{Context, Explanation, Failure, Resumption};
use crate::tokens::Tokens;
use std::collections::BTreeMap;
use std::ops::Range;
use unfold_syntax::smv::is_name;
use unfold_syntax::{Diagnostic, Edit, nearest, shown};

/// All numbers are those of tokens.
#[derive(Default)]
pub struct Cases {
    /// For each `case` that is closed, its `esac`.
    closed: BTreeMap<usize, usize>,
    /// For each `esac` that closes nothing, from the start of its entry's value up to it.
    unopened: Vec<Range<usize>>,
}

impl Cases {
    pub fn of(tokens: &Tokens) -> Self {
        let (mut cases, mut open, mut value) = (Self::default(), Vec::new(), 0);
        let mut remark_end = 0;
        for at in 0..tokens.count() {
            match tokens.word(at) {
                _ if at < remark_end => {}
                _ if tokens.starts_remark(at) => remark_end = tokens.next_line(at),
                // No arm starts like an assignment, so what is open stays so.
                "init" | "next" if starts_assignment(tokens, at) => open.clear(),
                "case" => open.push(at),
                "esac" => match open.pop() {
                    Some(case) => drop(cases.closed.insert(case, at)),
                    None => cases.unopened.push(value..at),
                },
                ":" if tokens.starts(at, ":=") => value = at + 2,
                _ if tokens.starts_section(at) => {
                    open.clear();
                    value = at + 1;
                }
                _ => {}
            }
        }
        cases
    }

    fn is_closed(&self, case: usize) -> bool {
        self.closed.contains_key(&case)
    }

    /// If `at` is among arms that have an `esac` but no `case`, where their entry's value starts.
    pub fn unopened(&self, at: usize) -> Option<usize> {
        let arms = self.unopened.get(self.unopened.partition_point(|arms| arms.end < at))?;
        (arms.start <= at).then_some(arms.start)
    }

    /// The `case` that lacks its `esac`, and the token before which that belongs. `outer` is still
    /// open at `end`, but an inner one may have taken its `esac`, which then stands too far left.
    fn culprit(&self, tokens: &Tokens, outer: usize, end: usize) -> (usize, usize) {
        let depth = |at| tokens.indentation(at).len();
        // Only the first `case` of a line is looked at, so that no line is searched often.
        let (mut line, mut inner) = (tokens.next_line(outer), None::<(usize, usize)>);
        for (&case, &esac) in self.closed.range(outer..end.max(outer)) {
            if case >= line {
                line = tokens.next_line(case);
                let is_first = inner.is_none_or(|(_, other)| esac < other);
                if is_first && tokens.starts_line(esac) && depth(esac) < depth(case) {
                    inner = Some((case, esac));
                }
            }
        }
        inner.map_or((outer, end), |(case, esac)| {
            let own = depth(case);
            let is_outside = |&at: &usize| {
                tokens.previous(at) == ";" && tokens.starts_line(at) && depth(at) <= own
            };
            (case, (case..esac).find(is_outside).unwrap_or(esac))
        })
    }
}

fn starts_assignment(tokens: &Tokens, at: usize) -> bool {
    tokens.previous(at) == ";" && tokens.starts(tokens.path_end(at + 2) + 1, ":=")
}

/// Closes `case` before the token `end`.
fn closing(tokens: &Tokens, case: usize, end: usize) -> Edit {
    let is_operand = [")", "]", "}", ",", ";"].contains(&tokens.word(end));
    let (esac, after) = (if is_operand { "esac" } else { "esac;" }, tokens.span(end - 1).end);
    let gap_end = if end < tokens.count() { tokens.span(end).start } else { tokens.text.len() };
    let gap = &tokens.text[after..gap_end];
    match gap.find(['\n', '\r']).filter(|_| tokens.next_line(case) < end && !gap.contains("/--")) {
        Some(line_end) => {
            let line_break = if gap[line_end..].starts_with("\r\n") { "\r\n" } else { "\n" };
            let indentation = tokens.indentation(case);
            Edit::insert(after + line_end, format!("{line_break}{indentation}{esac}"))
        }
        None => Edit::insert(after, format!(" {esac}")),
    }
}

impl Failure<'_> {
    /// A `case` that is misspelt or missing.
    pub(super) fn broken_opening(&self) -> Option<Explanation> {
        let (token, (previous, previous_span)) = (self.token(), self.previous());
        let arms = self.cases.unopened(self.at).filter(|_| self.context.open.is_empty());
        let is_first = arms.is_some_and(|start| start + 1 == self.at) && token != ":";
        let is_meant = previous.eq_ignore_ascii_case("case")
            || is_first && (previous == "switch" || nearest(previous, ["case"]).is_some());
        if is_meant && previous != "case" {
            let message = format!("{} is not a keyword. Did you mean `case`?", shown(previous));
            let error = Diagnostic::error(previous_span, message).with_replacement("case");
            return Some((error, Resumption::InCase(self.at - 1)));
        }
        let first =
            self.tokens.span(arms.filter(|_| token == ":" && self.expects(Rule::semicolon))?);
        let error = Diagnostic::error(first.clone(), "A `case` is missing before these arms.");
        let insertion = vec![Edit::insert(first.start, "case ")];
        Some((error.with_fix("Add case", insertion), Resumption::Later))
    }

    /// An `esac` that is misspelt or missing; or a `:=` in an arm, which looks like that at first.
    pub(super) fn broken_closing(&self) -> Option<Explanation> {
        let (tokens, Context { open, item, .. }) = (self.tokens, self.context);
        let (token, (previous, previous_span)) = (self.token(), self.previous());
        let is_case = |&at: &usize| is_name(tokens.word(at));
        open.last().filter(|at| is_case(at))?;
        let is_assignment = tokens.starts(self.at, ":=") && self.expects(Rule::colon);
        let mut cases = open.iter().copied().filter(is_case);
        let Some(outer) = cases.rfind(|&at| !self.cases.is_closed(at)) else {
            let span = self.found().start..self.found().end + 1;
            let error = Diagnostic::error(span, "An arm is written `condition : value;`.");
            return is_assignment.then(|| (error.with_replacement(":"), Resumption::Later));
        };
        let ends_section = tokens.ends_section(self.at);
        if *item + 1 == self.at && is_name(previous) && (token == ";" || ends_section) {
            let message = format!("A `case` ends with `esac`, not with {}.", shown(previous));
            let error = Diagnostic::error(previous_span, message).with_replacement("esac");
            return Some((error, Resumption::AfterCase));
        }
        let is_closer = [")", "]", "}", ",", ";"].contains(&token);
        let is_past = is_assignment || (ends_section || is_closer) && *item == self.at;
        if tokens.previous(*item) != ";" || !is_past {
            return None;
        }
        let (case, end) = self.cases.culprit(tokens, outer, *item);
        let next = match tokens.word(end) {
            "" => "the end".into(),
            _ if is_assignment && end == *item => {
                shown(&format!("{} :=", tokens.on_one_line(end..self.at)))
            }
            word => shown(word),
        };
        let error = Diagnostic::error(tokens.span(case), "This `case` has no `esac`.")
            .with_hint(format!("It is missing before {next}."))
            .with_fix("Add esac", vec![closing(tokens, case, end)]);
        Some((
            error,
            if is_closer { Resumption::AfterCase } else { Resumption::OutsideCases(*item) },
        ))
    }
}
