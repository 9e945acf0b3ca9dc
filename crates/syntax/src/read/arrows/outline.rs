//! All statements of an arrow file, as spans of the text.
//!
//! A line is read by the fast path in [`super::plain`] if that can, and else by the grammar.

use super::relation::Relation;
use super::statement::{Body, Statement};
use super::{mistakes, plain};
use crate::read::report::Report;
use crate::read::tables::PROGRESS_INTERVAL;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit, Span};

/// A fix that takes more edits than this is not offered.
const MOST_EDITS: usize = 10_000;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Outline {
    pub edges: Relation,
    pub labels: Relation,
    pub initial: Vec<Span>,
    pub fair: Vec<Statement>,
    pub checks: Vec<Statement>,
}

impl Outline {
    /// Reports the lines that fit no rule. `grammar_only` leaves every line to pest, for tests.
    pub fn read(
        text: &str,
        grammar_only: bool,
        report: &mut Report,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let (mut outline, mut terminators) = (Self::default(), Vec::new());
        let (mut at, mut told) = (0, 0);
        while !report.is_full() {
            if !grammar_only {
                let Self { edges, labels, .. } = &mut outline;
                at = plain::read_lines(text, at, told + PROGRESS_INTERVAL, [edges, labels]);
            }
            if at >= told + PROGRESS_INTERVAL {
                told = at;
                progress(at);
            }
            let Some(statement) = Statement::at(text, at) else { break };
            at = statement.end();
            terminators
                .extend(statement.terminator.clone().filter(|_| terminators.len() <= MOST_EDITS));
            if statement.body == Body::Mistake {
                report.add(mistakes::explain(text, statement.span));
            } else {
                outline.add(statement);
            }
        }
        if !terminators.is_empty() {
            report.add(needless_terminators(text, &terminators));
        }
        outline
    }

    /// The outline of a text, whatever its mistakes.
    pub fn of(text: &str) -> Self {
        Self::read(text, false, &mut Report::default(), &mut |_| {})
    }

    fn add(&mut self, statement: Statement) {
        match &statement.body {
            Body::Edges { is_initial, first, links } => {
                self.initial.extend(is_initial.then(|| first.clone()));
                let mut from = first;
                for link in links {
                    self.edges.push(from, &link.targets);
                    for target in link.targets.iter().filter(|_| link.is_both_ways) {
                        self.edges.push(target, std::slice::from_ref(from));
                    }
                    from = link.targets.first().unwrap_or(from);
                }
            }
            Body::Labels { state, atoms } => self.labels.push(state, atoms),
            Body::Initial(states) => self.initial.extend_from_slice(states),
            Body::Fair(_) | Body::Action(..) => self.fair.push(statement),
            Body::Check(_) => self.checks.push(statement),
            Body::Mistake => {}
        }
    }

    /// Every place that names a state, in no order.
    pub fn states(&self) -> impl Iterator<Item = Span> {
        let labelled = self.labels.rows.iter().map(|row| row.0.span());
        self.edges.spans().chain(labelled).chain(self.initial.iter().cloned())
    }

    /// Where the initial states are named: as such, or else as the first state of the text.
    pub fn initial_states(&self) -> Vec<Span> {
        let heads = [&self.edges, &self.labels]
            .map(|relation| relation.rows.first().map(|row| row.0.span()));
        match self.initial.is_empty() {
            true => heads.into_iter().flatten().min_by_key(|span| span.start).into_iter().collect(),
            false => self.initial.clone(),
        }
    }
}

fn needless_terminators(text: &str, terminators: &[Span]) -> Diagnostic {
    let first = terminators[0].clone();
    let sign = if &text[first.clone()] == ";" { "`;`" } else { "full stop" };
    let warning = Diagnostic::warning(first, format!("A statement needs no {sign}."))
        .with_hint("It ends with its line.");
    let edit = |span: &Span| {
        let next = Token::at(text, span.end);
        match next.starts_line || next.kind == TokenKind::End {
            true => Edit::replace(span.clone(), ""),
            false => {
                Edit::replace(span.start..text.len() - text[span.end..].trim_start().len(), "\n")
            }
        }
    };
    match terminators.len() {
        1 => warning.with_fix("Remove it", vec![edit(&terminators[0])]),
        ..=MOST_EDITS => {
            warning.with_fix("Remove them all", terminators.iter().map(edit).collect())
        }
        _ => warning,
    }
}
