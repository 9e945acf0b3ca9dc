//! Steps in the terms of the text, found by taking them again with a trail.

use super::{Instance, Presenter};
use crate::code::{Action, Code, Expr, Shown};
use crate::machine::{self, Evaluator, Interpreter, Trail};
use std::collections::BTreeMap;
use unfold_logic::budget::Budget;
use unfold_logic::{Cause, Effect, Ending, Executed, shown};
use unfold_system::Span;
use unfold_system::processes::{Explained, Machine, Presentation, Steps};

/// The most work for the steps from one state.
const WORK: u64 = 200_000_000;

/// How many values, processes and statements a sentence names.
const NAMED: usize = 8;

/// The most values that are compared to find what the statements of one state's steps change.
const COMPARED: usize = 2_000_000;

pub fn cause(variable: usize, span: Span, line: usize) -> Cause {
    Cause { variable, span, line, guards: Vec::new(), is_default: false, is_choice: false }
}

fn listed(mut items: Vec<String>, separator: &str) -> String {
    if items.len() > NAMED {
        items.splice(NAMED.., ["…".into()]);
    }
    items.join(separator)
}

impl Presenter {
    fn retrace(&self, state: &[u64]) -> (Steps, Trail<'_>) {
        let (mut interpreter, mut steps) = (Interpreter::new(self.code()), Steps::default());
        interpreter.executor.trail = Some(Trail::default());
        // Past the budget, the steps so far are still steps.
        _ = Budget { work: WORK, ..Budget::current() }
            .run(|| interpreter.expand(state, &mut steps));
        (steps, interpreter.executor.trail.unwrap_or_default())
    }

    fn instance(&self, state: &[u64], pid: usize) -> Instance {
        (pid, self.code().processes(state).nth(pid).map_or(0, |own| own.proctype))
    }

    fn printed(
        &self,
        state: &[u64],
        format: &str,
        values: &mut dyn Iterator<Item = (i32, Shown)>,
    ) -> String {
        let (mut text, mut rest) = (String::new(), format.chars().peekable());
        while let Some(c) = rest.next() {
            while c == '%' && rest.next_if(char::is_ascii_digit).is_some() {}
            match (c, rest.next_if(|_| c == '%' || c == '\\')) {
                ('\\', Some('n')) => text.push('\n'),
                ('\\', Some('t')) => text.push('\t'),
                ('%', Some(kind @ ('d' | 'i' | 'u' | 'x' | 'o' | 'c' | 'e'))) => {
                    let (value, shown) = values.next().unwrap_or((0, Shown::Number));
                    text += &match (kind, shown) {
                        ('u', _) => (value as u32).to_string(),
                        ('x', _) => format!("{value:x}"),
                        ('o', _) => format!("{value:o}"),
                        ('c', _) => char::from(value as u8).into(),
                        ('e', Shown::Mtype(_)) => self.show(state, shown, value),
                        ('e', _) => self.show(state, Shown::Mtype(0), value),
                        _ => value.to_string(),
                    };
                }
                (c, next) => text.push(next.unwrap_or(c)),
            }
        }
        text
    }

    /// `x = 1, y = 2`: what an expression reads.
    fn values_read(&self, state: &[u64], expr: &Expr, within: Instance) -> String {
        let rows = self.rows_read(expr, Some(within)).into_iter();
        listed(
            rows.map(|nth| format!("{} = {}", self.variables[nth].0, self.value(state, nth)))
                .collect(),
            ", ",
        )
    }

    fn effect(&self, own: &machine::Executed, within: Instance) -> Option<Effect> {
        let (state, mut evaluator) = (&own.before, Evaluator::new(self.code()));
        evaluator.locate(state, 0);
        evaluator.enter(own.pid);
        let passed = |evaluator: &Evaluator| {
            let fields = &evaluator.channel(state, own.passed.0)?.1.of.fields;
            Some((
                self.channel_name(state, own.passed.0),
                self.message(state, fields, &own.passed.2),
                own.passed.1 as usize,
            ))
        };
        match &*own.transition.action {
            Action::Print(format, values) => Some(Effect::Print(self.printed(
                state,
                format,
                &mut values.iter().map(|own| (evaluator.value(state, &own.0), own.1)),
            ))),
            Action::Send { .. } => passed(&evaluator)
                .map(|(channel, message, place)| Effect::Send { channel, message, place }),
            Action::Receive(receive) if !receive.is_kept => passed(&evaluator)
                .map(|(channel, message, place)| Effect::Receive { channel, message, place }),
            Action::Run { proctype, .. } => {
                Some(Effect::Start(self.process_name((Code::process_count(state), *proctype))))
            }
            Action::Assert(condition) if own.fails_assertion => {
                Some(Effect::Failure(self.values_read(state, condition, within)))
            }
            _ => None,
        }
    }

    fn executed(&self, own: &machine::Executed) -> Executed {
        let (statement, within) = (
            &self.code().statements[own.transition.statement as usize],
            self.instance(&own.before, own.pid),
        );
        Executed {
            process: self.process_name(within),
            span: statement.span.clone(),
            line: statement.line,
            text: statement.text.clone(),
            effect: self.effect(own, within),
        }
    }

    pub(super) fn explain(&self, state: &[u64]) -> Vec<Explained> {
        let ((steps, trail), mut compared) = (self.retrace(state), 0);
        let step = |(nth, &last): (usize, &Option<usize>)| {
            let mut chain = Vec::from_iter(
                std::iter::successors(last, |&at| trail.executed[at].parent)
                    .map(|at| &trail.executed[at]),
            );
            chain.reverse();
            let mut causes = BTreeMap::new();
            for own in &chain {
                let statement = &self.code().statements[own.transition.statement as usize];
                compared += self.rows.len();
                for row in (0..self.rows.len()).take_while(|_| compared < COMPARED) {
                    if self.index(&own.before, row) != self.index(&own.after, row) {
                        causes.insert(row, cause(row, statement.span.clone(), statement.line));
                    }
                }
            }
            let executed = chain.into_iter().map(|own| self.executed(own)).collect();
            Explained {
                state: steps.state(nth).into(),
                moving: steps.moving(nth),
                executed,
                causes: causes.into_values().collect(),
            }
        };
        trail.ends.iter().enumerate().map(step).collect()
    }

    pub(super) fn end_of_run(&self, state: &[u64]) -> Option<Ending> {
        let ((steps, trail), code) = (self.retrace(state), self.code());
        if let Some((last, pid, statement, what)) = trail.fault {
            let (own, reached) = (
                &code.statements[statement as usize],
                last.map_or(state, |at| &trail.executed[at].after),
            );
            let process = shown(&self.process_name(self.instance(reached, pid)));
            let text =
                format!("{process} comes to {} on line {}. {what}.", shown(&own.text), own.line);
            return Some(Ending { text, spans: vec![own.span.clone()], is_fault: true });
        } else if steps.count() > 0 {
            return None;
        }
        let (mut sentences, mut spans) = (Vec::new(), Vec::new());
        let mut waiting = Vec::from_iter(code.processes(state).enumerate());
        waiting.sort_by_key(|own| code.location(state, own.1).marks.end);
        for (pid, process) in waiting {
            let (location, name) =
                (code.location(state, process), shown(&self.process_name((pid, process.proctype))));
            if location.transitions.iter().all(|own| matches!(*own.action, Action::Remove))
                && location.marks.end
            {
                continue;
            }
            let statements = Vec::from_iter(
                location
                    .transitions
                    .iter()
                    .map(|own| match *own.action {
                        Action::DStep(first) => code.proctypes[process.proctype].locations
                            [first as usize]
                            .transitions
                            .first()
                            .unwrap_or(own),
                        _ => own,
                    })
                    .map(|own| &code.statements[own.statement as usize]),
            );
            let mut evaluator = Evaluator::new(code);
            evaluator.locate(state, 0);
            let awaited = match evaluator.is_allowed(state, pid) {
                true => listed(statements.iter().map(|own| shown(&own.text)).collect(), " or "),
                false => "its `provided` clause".into(),
            };
            let (line, may) = (
                code.line(location.span.start),
                if location.marks.end { ", as its end label allows" } else { "" },
            );
            sentences.push(format!("{name} waits on line {line} for {awaited}{may}."));
            spans.extend(
                statements.iter().filter(|_| !location.marks.end).map(|own| own.span.clone()),
            );
        }
        let text = match sentences.is_empty() {
            true => "Every process has ended.".into(),
            false => format!("No process can move. {}", listed(sentences, " ")),
        };
        Some(Ending { text, spans, is_fault: false })
    }
}
