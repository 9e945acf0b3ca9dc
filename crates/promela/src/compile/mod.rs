//! From a tree to [`Code`]: names are resolved, variables get addresses, and statements become graphs.

mod declare;
mod expression;
mod flow;
mod formula;
mod graph;
mod portability;
mod statement;

pub use expression::constant;
pub use formula::Atoms;

use crate::ast::{self, Name, Place, Unit};
use crate::code::{BYTE, Code, Expr, Frame, Proctype, Scalar, Slot, Variable};
use crate::token::Source;
use crate::{Result, error, limits};
use declare::{Declared, Record};
use flow::{Flow, Label};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::sync::Arc;
use unfold_logic::counted;
use unfold_syntax::{Diagnostic, Report, shown};

type Table<T> = IndexMap<Arc<str>, T, FxBuildHasher>;

/// What a remote reference can name.
#[derive(Default)]
struct Outline {
    labels: Vec<Label>,
    locals: Table<Declared>,
    /// The number of scalars among its parameters.
    parameters: usize,
}

/// What the names of a file stand for. It is kept, so that formulas can be read later.
#[derive(Default)]
pub struct Names {
    globals: Table<Declared>,
    /// Each with its type and its value.
    constants: Table<(u16, i32)>,
    /// The unnamed one is first.
    mtypes: Table<()>,
    records: Table<Arc<Record>>,
    proctypes: Table<Outline>,
    last: Option<u32>,
}

impl Names {
    /// Whether a name is a proctype's, if it is declared at all.
    pub fn declared(&self, name: &str) -> Option<bool> {
        let is_value = self.globals.contains_key(name) || self.constants.contains_key(name);
        self.proctypes.contains_key(name).then_some(true).or(is_value.then_some(false))
    }

    /// Whether a process has a label that starts so, whether or not it can be reached.
    pub fn has_label(&self, start: &str) -> bool {
        self.proctypes
            .values()
            .flat_map(|own| &own.labels)
            .any(|label| label.name.starts_with(start))
    }

    /// What a formula can name.
    pub fn listed(&self) -> Vec<String> {
        let mut all = Vec::from_iter(
            self.globals.keys().chain(self.constants.keys()).map(|own| own.to_string()),
        );
        for (name, own) in self.proctypes.iter().filter(|own| &**own.0 != "init") {
            all.push(name.to_string());
            all.extend(own.labels.iter().map(|label| format!("{name}@{}", label.name)));
            all.extend(own.locals.keys().map(|local| format!("{name}:{local}")));
        }
        all
    }
}

/// What reading an expression needs.
pub struct Compiler<'a> {
    source: Source<'a>,
    names: &'a mut Names,
    report: &'a mut Report,
    code: Code,
    /// The locals in sight, innermost last; none outside a process.
    scopes: Vec<Table<Declared>>,
    frame: Frame,
    flow: Flow,
    /// The proctype in hand; `None` in a claim and outside.
    proctype: Option<usize>,
    /// Each `run`, with its proctype and its number of scalars.
    runs: Vec<(usize, usize, Place)>,
    /// The most fields of any channel, and each send with its own.
    most_fields: usize,
    sends: Vec<(usize, Place)>,
    /// The labels that only `goto` uses.
    jump_labels: FxHashSet<Arc<str>>,
    transitions: usize,
    /// The places that have a diagnostic. An inline's statements are compiled once for each call.
    reported: FxHashSet<unfold_syntax::Span>,
}

impl<'a> Compiler<'a> {
    pub fn new(source: Source<'a>, names: &'a mut Names, report: &'a mut Report) -> Self {
        let after = |word: &str| {
            let pairs = source.tokens.windows(2).filter(|pair| pair[0].is(word));
            FxHashSet::from_iter(pairs.map(|pair| Arc::clone(&pair[1].text)))
        };
        Self {
            source,
            names,
            report,
            code: Code {
                breaks: source.text.match_indices('\n').map(|(at, _)| at).collect(),
                ..Code::default()
            },
            scopes: Vec::new(),
            frame: Frame::default(),
            flow: Flow::default(),
            proctype: None,
            runs: Vec::new(),
            most_fields: 0,
            sends: Vec::new(),
            jump_labels: &after("goto") - &after("@"),
            transitions: 0,
            reported: FxHashSet::default(),
        }
    }

    fn error<T>(&self, at: &Place, message: impl Into<String>) -> Result<T> {
        error(&self.source.written(at), message)
    }

    fn add(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert(diagnostic.span.clone()) {
            self.report.add(diagnostic);
        }
    }

    fn take<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.add(*error)).ok()
    }

    /// Compiles all but the `ltl` blocks.
    pub fn program(mut self, units: &[Unit]) -> Code {
        self.prepare(units);
        for unit in units {
            let done = match unit {
                Unit::Variables(all) => {
                    all.iter().for_each(|own| drop(self.declare(own, false)));
                    Ok(())
                }
                Unit::Mtypes(of, names) => self.declare_mtypes(of.as_ref(), names),
                Unit::Typedef(name, fields) => self.declare_record(name, fields),
                Unit::Proctype(own) => self.proctype(own),
                Unit::Never(name, body, at) => self.never(name.as_ref(), body, at),
                Unit::Ltl(..) => Ok(()),
            };
            self.take(done);
        }
        self.order_initial_values();
        let checked = self.check_whole();
        self.take(checked);
        let has_run = !self.runs.is_empty();
        self.code.tag = has_run.then(|| Scalar::up_to(self.code.proctypes.len()));
        self.code
    }

    fn prepare(&mut self, units: &[Unit]) {
        let uses = |word: &str| self.source.tokens.iter().any(|token| token.is(word));
        (self.code.has_timeout, self.code.globals.bits) = (uses("timeout"), BYTE.bits.into());
        if uses("_last") {
            let slot = Slot { is_local: false, offset: self.code.globals.bits, scalar: BYTE };
            self.code.globals.variables.push(Variable {
                name: "_last".into(),
                span: 0..0,
                slot,
                channel: None,
            });
            (self.code.last, self.names.last) = (Some(slot.offset), Some(slot.offset));
            self.code.globals.bits += u32::from(BYTE.bits);
        }
        self.names.mtypes.insert("".into(), ());
        self.code.mtypes.push(Vec::new());
        for unit in units {
            if let Unit::Proctype(own) = unit {
                self.names.proctypes.entry(Arc::clone(&own.name.text)).or_default();
            }
        }
    }

    fn check_whole(&mut self) -> Result<()> {
        for (proctype, given, at) in std::mem::take(&mut self.runs) {
            let (name, outline) =
                self.names.proctypes.get_index(proctype).expect("it has been found");
            if given != outline.parameters {
                let message = format!(
                    "{} takes {}, and is given {given}.",
                    shown(name),
                    counted(outline.parameters, "value")
                );
                self.add(Diagnostic::error(self.source.written(&at), message));
            }
            self.runs.push((proctype, given, at));
        }
        if let Some((given, at)) = self.sends.iter().find(|own| own.0 > self.most_fields.max(1)) {
            return self.error(
                at,
                format!(
                    "This sends {}, and no channel has so many fields.",
                    counted(*given, "value")
                ),
            );
        } else if self.code.active.is_empty() && !self.report.has_errors() {
            let span = self.code.proctypes.first().map_or(0..0, |first| first.span.clone());
            let hint = "Write `active` before a `proctype`, or start one in `init { run P() }`.";
            return crate::error_with_hint(&span, "No process ever runs.", hint);
        }
        Ok(())
    }

    fn body(
        &mut self,
        name: &Name,
        body: &ast::Sequence,
        at: &Place,
        provided: Option<Expr>,
    ) -> Proctype {
        let locations = self.locations(body, at, provided.is_some());
        self.scopes.clear();
        let labels = self.proctype.iter().flat_map(|&own| &self.names.proctypes[own].labels);
        let labels = labels.filter(|own| !own.is_on_jump);
        Proctype {
            labels: labels.map(|own| (Arc::clone(&own.name), own.node)).collect(),
            name: Arc::clone(&name.text),
            span: self.source.span(&name.at),
            frame: std::mem::take(&mut self.frame),
            provided,
            counter: Scalar::up_to(locations.len()),
            locations,
        }
    }

    fn proctype(&mut self, own: &ast::Proctype) -> Result<()> {
        let number = self.code.proctypes.len();
        if self.names.proctypes.get_index_of(&own.name.text) != Some(number) {
            return self.error(
                &own.name.at,
                format!("There is another process called {}.", shown(&own.name.text)),
            );
        }
        (self.proctype, self.scopes) = (Some(number), vec![Table::default()]);
        let provided = own.provided.as_ref().map(|condition| self.value(condition));
        let provided = provided.and_then(|read| self.take(read));
        for parameter in &own.parameters {
            if parameter.length.is_some() || parameter.initial.is_some() {
                self.take(self.error::<()>(
                    &parameter.at,
                    "A parameter cannot be an array, nor have a first value.",
                ));
            }
            self.declare(parameter, false);
        }
        self.names.proctypes[number].parameters = self.frame.variables.len();
        let compiled = self.body(&own.name, &own.body, &own.at, provided);
        self.code.proctypes.push(compiled);
        self.proctype = None;
        let count = match &own.active {
            Some(Some(count)) => self.size(count, 0)? as usize,
            active => usize::from(active.is_some()),
        };
        if self.code.active.len() + count > limits::PROCESSES {
            return self.error(
                &own.name.at,
                format!("At most {} processes can exist.", limits::PROCESSES),
            );
        }
        self.code.active.extend(std::iter::repeat_n(number, count));
        Ok(())
    }

    fn never(&mut self, name: Option<&Name>, body: &ast::Sequence, at: &Place) -> Result<()> {
        let text = format!("never_{}", self.code.claims.len()).into();
        let name = name.cloned().unwrap_or(Name { text, at: at.start..at.start + 1 });
        if self.code.claims.iter().any(|other| other.name == name.text) {
            return self
                .error(&name.at, format!("There is another claim called {}.", shown(&name.text)));
        }
        self.scopes = vec![Table::default()];
        let claim = self.body(&name, body, at, None);
        self.code.claims.push(claim);
        Ok(())
    }
}
