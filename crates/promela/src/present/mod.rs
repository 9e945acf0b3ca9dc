//! States as variables: the globals, and for each process where it is, and its locals.

mod reads;
mod steps;

use crate::code::{Action, Channel, Code, Frame, Process, Scalar, Shown};
use crate::machine::Evaluator;
use crate::system::Program;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use unfold_logic::{ABSENT, Cause, Ending, Transition};
use unfold_system::processes::{Explained, Presentation};
use unfold_system::{Predicate, Span};

/// A process's number and its proctype.
type Instance = (usize, usize);

#[derive(Clone, Copy)]
struct Row {
    /// `None` for a global.
    instance: Option<Instance>,
    /// One of its frame's; `None` for its location.
    variable: Option<usize>,
}

pub struct Presenter {
    program: Program,
    instances: BTreeSet<Instance>,
    rows: Vec<Row>,
    variables: Vec<(String, Span)>,
    /// The contents of channels, numbered as they are asked for.
    contents: Mutex<IndexSet<Vec<i32>, FxBuildHasher>>,
}

impl Presenter {
    pub fn new(program: Program, states: &mut dyn Iterator<Item = &[u64]>) -> Self {
        let code = &*program.code;
        let mut instances = BTreeSet::from_iter(code.active.iter().copied().enumerate());
        if code.tag.is_some() {
            let (count, mut is_seen) =
                (code.proctypes.len(), vec![false; 256 * code.proctypes.len()]);
            for state in states {
                code.processes(state)
                    .enumerate()
                    .for_each(|(pid, own)| is_seen[pid * count + own.proctype] = true);
            }
            instances.extend(
                (0..is_seen.len()).filter(|&at| is_seen[at]).map(|at| (at / count, at % count)),
            );
        }
        let mut own = Self {
            program,
            instances,
            rows: Vec::new(),
            variables: Vec::new(),
            contents: Mutex::default(),
        };
        for instance in [None].into_iter().chain(own.instances.iter().copied().map(Some)) {
            let locals = (0..own.frame(instance).variables.len()).map(Some);
            own.rows.extend(
                instance
                    .map(|_| None)
                    .into_iter()
                    .chain(locals)
                    .map(|variable| Row { instance, variable }),
            );
        }
        own.variables = own.rows.iter().map(|&row| own.declaration(row)).collect();
        own
    }

    fn code(&self) -> &Code {
        &self.program.code
    }

    fn frame(&self, instance: Option<Instance>) -> &Frame {
        instance
            .map_or(&self.code().globals, |(_, proctype)| &self.code().proctypes[proctype].frame)
    }

    /// With its number, unless it is the only one of its proctype.
    fn process_name(&self, own @ (pid, proctype): Instance) -> String {
        let name = &self.code().proctypes[proctype].name;
        let has_twin = self.instances.iter().any(|other| other.1 == proctype && *other != own);
        if has_twin { format!("{name}[{pid}]") } else { name.to_string() }
    }

    fn declaration(&self, Row { instance, variable }: Row) -> (String, Span) {
        let process =
            instance.map(|own| (self.process_name(own), self.code().proctypes[own.1].span.clone()));
        match (process, variable.map(|at| &self.frame(instance).variables[at])) {
            (Some((process, _)), Some(own)) => {
                (format!("{process}:{}", own.name), own.span.clone())
            }
            (None, Some(own)) => (own.name.clone(), own.span.clone()),
            (process, None) => process.unwrap_or_default(),
        }
    }

    fn process(&self, state: &[u64], (pid, proctype): Instance) -> Option<Process> {
        self.code().processes(state).nth(pid).filter(|own| own.proctype == proctype)
    }

    fn channel_name(&self, state: &[u64], number: i32) -> String {
        let mut evaluator = Evaluator::new(self.code());
        evaluator.locate(state, 0);
        match evaluator.channel(state, number) {
            Some((owner, &Channel { variable, .. })) => {
                let instance = owner.map(|pid| (pid, evaluator.processes[pid].proctype));
                self.declaration(Row { instance, variable: Some(variable) }).0
            }
            None if number == 0 => "none".into(),
            None => format!("channel {number}"),
        }
    }

    fn show(&self, state: &[u64], shown: Shown, value: i32) -> String {
        let name = |of: u16| self.code().mtypes[of as usize].get((value as usize).wrapping_sub(1));
        match shown {
            Shown::Bool if value == 0 || value == 1 => (value == 1).to_string(),
            Shown::Mtype(of) => name(of).map_or(value.to_string(), |own| own.to_string()),
            Shown::Channel => self.channel_name(state, value),
            _ => value.to_string(),
        }
    }

    fn message(&self, state: &[u64], fields: &[(u32, Scalar)], values: &[i32]) -> String {
        Vec::from_iter(
            fields.iter().zip(values).map(|(field, &value)| self.show(state, field.1.shown, value)),
        )
        .join(",")
    }

    /// A row's number, or the fields of all messages in its channel. `None` if its process does not exist.
    fn numbers(&self, state: &[u64], nth: usize) -> Option<(Vec<i32>, Option<&Channel>)> {
        let (Row { instance, variable }, frame) =
            (self.rows[nth], self.frame(self.rows[nth].instance));
        let base = instance.map_or(Some(0), |own| Some(self.process(state, own)?.base))?;
        let Some(own) = variable.map(|at| &frame.variables[at]) else {
            return Some((
                vec![self.code().proctypes[instance?.1].counter.read(state, base + frame.bits)],
                None,
            ));
        };
        let Some(channel) = own.channel.map(|at| &frame.channels[at]) else {
            return Some((vec![own.slot.scalar.read(state, base + own.slot.offset)], None));
        };
        let buffer =
            crate::machine::Buffer { number: 0, address: base + channel.offset, of: &channel.of };
        Some((
            (0..buffer.length(state)).flat_map(|place| buffer.values(state, place)).collect(),
            Some(channel),
        ))
    }
}

impl Presentation for Presenter {
    fn variables(&self) -> &[(String, Span)] {
        &self.variables
    }

    fn value(&self, state: &[u64], nth: usize) -> String {
        let Some((numbers, channel)) = self.numbers(state, nth) else { return ABSENT.into() };
        match (self.rows[nth], channel) {
            (_, Some(Channel { of, .. })) => {
                let messages =
                    numbers.chunks(of.fields.len()).map(|own| self.message(state, &of.fields, own));
                format!(
                    "[{}]",
                    Vec::from_iter(messages).join(if of.fields.len() > 1 { "; " } else { ", " })
                )
            }
            (Row { instance, variable: Some(at) }, _) => {
                self.show(state, self.frame(instance).variables[at].slot.scalar.shown, numbers[0])
            }
            (Row { instance, .. }, _) => instance
                .map(|own| self.code().proctypes[own.1].locations[numbers[0] as usize].name.clone())
                .unwrap_or_default(),
        }
    }

    fn index(&self, state: &[u64], nth: usize) -> u32 {
        let Row { instance, variable } = self.rows[nth];
        let is_wide =
            variable.is_some_and(|at| self.frame(instance).variables[at].slot.scalar.is_signed);
        match self.numbers(state, nth) {
            None => u32::MAX,
            Some((numbers, None)) if !is_wide || instance.is_none() => numbers[0] as u32,
            Some((numbers, _)) => {
                self.contents.lock().unwrap_or_else(PoisonError::into_inner).insert_full(numbers).0
                    as u32
            }
        }
    }

    fn reads(&self, predicate: Predicate) -> Vec<usize> {
        self.rows_read(&self.program.expression(predicate), None)
    }

    fn process_names(&self) -> Vec<String> {
        let count = self.instances.last().map_or(0, |last| last.0 + 1);
        let name = |pid| match Vec::from_iter(self.instances.range((pid, 0)..(pid + 1, 0)))[..] {
            [&only] => self.process_name(only),
            _ => format!("process {pid}"),
        };
        (0..count).map(name).collect()
    }

    fn statement_at(&self, state: &[u64], nth: usize) -> Option<Span> {
        let Row { instance: Some(own), variable: None } = self.rows[nth] else { return None };
        Some(self.code().location(state, self.process(state, own)?).span.clone())
    }

    fn program_graph(&self, nth: usize) -> Option<(Vec<String>, Vec<Transition>)> {
        let Row { instance: Some((_, proctype)), variable: None } = self.rows[nth] else {
            return None;
        };
        let locations = &self.code().proctypes[proctype].locations;
        let visible = IndexSet::<_, FxBuildHasher>::from_iter(
            (0..locations.len() as u32).filter(|&at| locations[at as usize].is_visible),
        );
        let mut transitions = Vec::new();
        for (&location, from) in visible.iter().zip(0..) {
            for own in locations[location as usize]
                .transitions
                .iter()
                .filter(|own| !matches!(*own.action, Action::Remove))
            {
                let (statement, to) = (
                    &self.code().statements[own.statement as usize],
                    visible.get_index_of(&own.target)? as u32,
                );
                transitions.push(Transition {
                    from,
                    to,
                    process: None,
                    guard: statement.text.clone(),
                    span: Some(statement.span.clone()),
                });
            }
        }
        Some((visible.iter().map(|&at| locations[at as usize].name.clone()).collect(), transitions))
    }

    fn steps(&self, state: &[u64]) -> Vec<Explained> {
        self.explain(state)
    }

    fn initial_causes(&self) -> Vec<Cause> {
        let declared = self.variables.iter().enumerate().filter(|(nth, own)| {
            !own.1.is_empty()
                && self.rows[*nth]
                    .instance
                    .is_none_or(|(pid, proctype)| self.code().active.get(pid) == Some(&proctype))
        });
        let cause = |(variable, (_, span)): (usize, &(String, Span))| {
            steps::cause(variable, span.clone(), self.code().line(span.start))
        };
        declared.map(cause).collect()
    }

    fn ending(&self, state: &[u64]) -> Option<Ending> {
        self.end_of_run(state)
    }
}
