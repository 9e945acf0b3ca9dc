//! An SMV file as a front end.

use crate::ast::Item;
use crate::compile::{Compiled, Findings, Program};
use crate::explore::{Edges, Explorer, Resource, Space, Stop, step_goals};
use crate::limits::{self, Budget};
use crate::steps::{Explored, Split, Unsplit, Values};
use crate::system::System;
use crate::term::{Site, TermId, effect};
use crate::{Result, error, error_with_hint, faults, parse};
use fixedbitset::FixedBitSet;
use std::borrow::Cow;
use std::sync::Arc;
use unfold_logic::names::Names;
use unfold_logic::{Constraint, Fairness, Formula, Kripke, Model, Rows, StateId, Valuation};
use unfold_syntax::{
    Contents, Diagnostic, FrontEnd, Index, Kind, Language, Marker, Missing, Parsed, Replaced,
    Severity, Span, Specification, read_state_of, shown,
};

/// An SMV file whose reachable states have been explored.
#[derive(Debug)]
pub struct SmvFile {
    text: String,
    budget: Budget,
    /// What there is to say about the model, and about the specifications.
    findings: Findings,
    about_specifications: Vec<Diagnostic>,
    specifications: Vec<(Compiled, Specification)>,
    /// How many formulas in comments have a mistake.
    unchecked: usize,
    /// `None` if the names could not be resolved. After any other error it has no states.
    explored: Option<Arc<Explored>>,
    /// The letters before the number in a state's name.
    prefix: String,
    model: Option<Arc<Model>>,
    /// The refusal, if the states are counted but the edges are too many to keep.
    only_counted: Option<Diagnostic>,
    fairness: Fairness,
    has_deadlock: bool,
}

/// `s`, or else letters with which no state is called as something in the file is.
fn state_prefix(program: &Program) -> String {
    let is_numbered = |name: &str, prefix: &str| {
        name.strip_prefix(prefix).is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
    };
    let longer = (1..).map(|count| format!("s{}", "_".repeat(count)));
    let mut candidates = ["s", "q", "w", "n"].map(String::from).into_iter().chain(longer);
    candidates.find(|it| !program.names().any(|name| is_numbered(name, it))).unwrap_or_default()
}

impl SmvFile {
    /// `progress` is told the number of states found so far, now and then.
    pub fn read(text: String, budget: Budget, progress: &mut dyn FnMut(usize)) -> Self {
        let mut file = Self {
            text,
            budget,
            findings: Findings::default(),
            about_specifications: Vec::new(),
            specifications: Vec::new(),
            unchecked: 0,
            explored: None,
            prefix: String::new(),
            model: None,
            only_counted: None,
            fairness: Fairness::default(),
            has_deadlock: false,
        };
        let Some(modules) = file.findings.take(parse::modules(&file.text)) else { return file };
        let mut program = Program::new(&modules, &mut file.findings);
        if file.findings.report.has_errors() {
            return file;
        }
        let system = System::new(&mut program, &mut file.findings);
        file.compile_specifications(&mut program, &system);
        let (space, edges) = match file.findings.report.has_errors() {
            true => Default::default(),
            false => file.explore(&program, &system, progress),
        };
        file.prefix = state_prefix(&program);
        let explored = Arc::new(Explored::new(program, system, space));
        file.explored = Some(Arc::clone(&explored));
        if let Some(edges) = edges {
            file.assemble(&explored, edges);
        }
        file
    }

    fn compile_specifications(&mut self, program: &mut Program, system: &System) {
        let mut findings = Findings::default();
        let mut names = rustc_hash::FxHashSet::default();
        for scope in 0..program.instances.len() {
            for item in program.instances[scope].items.clone() {
                let Item::Property(property) = &*item else { continue };
                let span = &property.formula.span;
                if self.specifications.len() == unfold_syntax::limits::FORMULAS
                    || program.is_exhausted()
                {
                    findings
                        .add(Diagnostic::error(span.clone(), "There are too many specifications."));
                    break;
                }
                let Some(compiled) =
                    findings.take(program.property(property, scope, &system.compassion))
                else {
                    continue;
                };
                if let Some((name, written)) = compiled.1.name.as_ref().zip(property.name.as_ref())
                    && !names.insert((scope, name.clone()))
                {
                    let message = format!("Another specification is called {} too.", shown(name));
                    findings.add(Diagnostic::error(written.span.clone(), message));
                }
                if let Some(warning) = ignored_compassion(system, &compiled.1, span) {
                    findings.add(warning);
                }
                self.specifications.push(compiled);
            }
        }
        self.compile_comments(program, system, &mut findings);
        self.about_specifications = findings.report.finish();
    }

    /// Adds the formulas of CTL*, which stand in comments. NuSMV passes over a mistake in one, so
    /// that is only a warning.
    fn compile_comments(&mut self, program: &mut Program, system: &System, found: &mut Findings) {
        if Marker::CtlStar.places(Language::Smv, &self.text).is_empty() {
            return;
        }
        let items = Index::of(&self.text).formulas.into_iter();
        let stated = items.filter(|item| item.is_ctl_star || item.statement == item.text);
        program.is_outside = true;
        for (number, item) in stated.enumerate().filter(|(_, item)| item.is_ctl_star) {
            let (text, offset) = (&self.text[item.text.clone()], item.text.start);
            match parse::formula(text).and_then(|it| program.property(&it, 0, &system.compassion)) {
                Ok(mut compiled) => {
                    compiled.0.parts.iter_mut().for_each(|part| part.1 = item.text.clone());
                    if let Some(warning) = ignored_compassion(system, &compiled.1, &item.text) {
                        found.add(warning);
                    }
                    let place = number.saturating_sub(self.unchecked);
                    self.specifications.insert(place.min(self.specifications.len()), compiled);
                }
                Err(error) => {
                    let mut warning = error.shifted(offset);
                    warning.severity = Severity::Warning;
                    warning.message += " This formula is not checked.";
                    found.add(warning);
                    self.unchecked += 1;
                }
            }
        }
        program.is_outside = false;
    }

    fn explore(
        &mut self,
        program: &Program,
        system: &System,
        progress: &mut dyn FnMut(usize),
    ) -> (Space, Option<Edges>) {
        let conditions = system.step_conditions(program);
        let step = step_goals(system, &conditions, &[]);
        let mut explorer = Explorer::new(program, &conditions, self.budget);
        explorer.needs_edges = !self.specifications.is_empty();
        let outcome = explorer.run(&system.initial, &step, progress);
        let (space, edges) = (explorer.take_space(), explorer.edges.take());
        let refusal =
            |resource| faults::too_large(program, &space, &explorer, (resource, self.budget));
        let error = match outcome {
            Err(Stop::Budget(Resource::Work)) if edges.is_none() => refusal(Resource::Edges),
            Err(Stop::Budget(resource)) => refusal(resource),
            Err(Stop::Fault(fault, from)) => {
                faults::reached(program, system, &space, &mut explorer.solver, (fault, from))
            }
            Ok(()) if space.initial == 0 => {
                let span =
                    system.constraints.iter().find(|it| it.0 != crate::ast::Restriction::Trans);
                Diagnostic::error(
                    span.map_or(0..0, |it| it.2.clone()),
                    "There is no initial state: the conditions on it contradict each other.",
                )
                .with_hint("NuSMV would call every specification true, with a warning.")
            }
            Ok(()) => {
                self.only_counted = edges.is_none().then(|| refusal(Resource::Edges));
                faults::untaken_arms(
                    program,
                    system,
                    &explorer.solver.evaluator.taken,
                    &mut self.findings,
                );
                return (space, edges);
            }
        };
        self.findings.add(error);
        Default::default()
    }

    /// Makes the model and its constraints, and evaluates what could still fail.
    fn assemble(&mut self, explored: &Arc<Explored>, edges: Edges) {
        let Explored { system, space, .. } = &**explored;
        let values =
            Values { explored: Arc::clone(explored), atoms: Vec::new(), copies: Vec::new() };
        let (model, meeting) = self.model_of(values, edges);
        let program = explored.program();
        let own = system.fairness.iter().map(|it| (it.term, it.span.clone()));
        let all = Vec::from_iter(own.chain(system.compassion_parts.iter().cloned()));
        if self.findings.take(check_parts(explored, &program, &all)).is_none() {
            return;
        }
        let mut safe_parts = Vec::new();
        for (Compiled { parts, .. }, _) in &self.specifications {
            match check_parts(explored, &program, parts) {
                Ok(()) => safe_parts.extend(parts.iter().map(|it| it.0)),
                Err(error) => self.about_specifications.push(*error),
            }
        }
        safe_parts.retain(|&part| !program.terms.has(part, effect::READS_STEP));
        faults::unreached(&program, system, &safe_parts, &mut self.findings);
        let dead = Vec::from_iter(model.states().filter(|&it| model.successors(it).is_empty()));
        self.has_deadlock = !dead.is_empty();
        if self.has_deadlock {
            self.findings.add(faults::deadlock(&program, system, space, &dead));
        }
        self.fairness = constraints(explored, &program, &model, meeting).into_iter().collect();
        self.model = Some(model);
    }

    fn model_of(&self, values: Values, edges: Edges) -> (Arc<Model>, Vec<FixedBitSet>) {
        let count = values.explored.space.states.len();
        let mut names = Names::numbered(&self.prefix, count);
        for copies in values.copies.get(count..).unwrap_or_default().chunk_by(|a, b| a.0 == b.0) {
            for nth in 0..copies.len() {
                names.insert(&format!("{}{}_{}", self.prefix, copies[0].0, nth + 2));
            }
        }
        let successors = Rows::from_parts(edges.ends, edges.targets);
        (Arc::new(Model::of_variables(names, successors, Arc::new(values))), edges.meeting)
    }

    fn try_read(&self, text: &str) -> Result<((Formula, Specification), Option<Diagnostic>)> {
        let property = parse::formula(text)?;
        let Some(explored) = &self.explored else {
            return error(&(0..0), "A formula can be read once the model has no mistake.");
        };
        let mut program = explored.program();
        program.reset_budget();
        program.is_outside = true;
        let (compiled, specification) =
            program.property(&property, 0, &explored.system.compassion)?;
        check_parts(explored, &program, &compiled.parts)?;
        let warning = ignored_compassion(&explored.system, &specification, &property.formula.span);
        Ok(((compiled.formula, specification), warning))
    }

    /// `kripke` split by the atoms of `formula` that are about steps, if it has any.
    fn split(
        &self,
        explored: &Arc<Explored>,
        kripke: &Kripke,
        formula: &Formula,
    ) -> Result<Kripke> {
        let mut program = explored.program();
        let terms = Vec::from_iter(formula.table().names().map(|it| (it, program.atoms[it])));
        let (names, atoms): (Vec<_>, Vec<_>) =
            terms.into_iter().filter(|it| program.terms.has(it.1, effect::READS_STEP)).unzip();
        if atoms.is_empty() {
            return Ok(kripke.clone());
        }
        let mut parts = program.parts(formula);
        parts.retain(|&part| program.terms.has(part, effect::FAILS));
        drop(program);
        let split = match atoms.len() {
            ..=limits::STEP_CONDITIONS => {
                explored.split(kripke.model(), &atoms, &parts, self.budget)
            }
            _ => Err(Unsplit::TooLarge),
        };
        let Split { copies, edges } = match split {
            Ok(split) => split,
            Err(Unsplit::Fault(state, site)) => {
                return failed_part(explored, &explored.program(), &(0..0), (state, site));
            }
            Err(Unsplit::TooLarge) => {
                return error(
                    &(0..0),
                    "A formula speaks of inputs or of `next`, and for that the model has too many kinds of steps.",
                );
            }
        };
        let where_copy = |test: &dyn Fn(&(StateId, u64)) -> bool| {
            Vec::from_iter((0..).zip(&copies).filter(|it| test(it.1)).map(|it| it.0))
        };
        let values = Values { explored: Arc::clone(explored), atoms, copies: copies.clone() };
        let (model, meeting) = self.model_of(values, edges);
        let all = constraints(explored, &explored.program(), &model, meeting);
        let is_kept =
            |it: &Constraint| kripke.fairness().iter().any(|kept| kept.formula() == it.formula());
        let valuation = Valuation::new(&model, formula.table().names(), |atom| {
            match names.iter().position(|&it| it == atom) {
                Some(bit) => where_copy(&|copy| copy.1 >> bit & 1 == 1),
                None => where_copy(&|copy| kripke.valuation().is_true(atom, copy.0)),
            }
        });
        let starts: FixedBitSet = kripke.initial().iter().map(|&it| it as usize).collect();
        let initial = where_copy(&|copy| starts.contains(copy.0 as usize));
        Ok(Kripke::new(model, &initial, valuation)
            .with_fairness(all.into_iter().filter(is_kept).collect()))
    }
}

fn ignored_compassion(
    system: &System,
    specification: &Specification,
    span: &Span,
) -> Option<Diagnostic> {
    let is_branching = matches!(specification.kind, Kind::Ctl | Kind::CtlStar);
    (is_branching && !system.compassion.is_empty()).then(|| {
        Diagnostic::warning(
            span.clone(),
            "As in NuSMV, `COMPASSION` does not apply to a CTL formula.",
        )
    })
}

fn failed_part<T>(
    explored: &Explored,
    program: &Program,
    span: &Span,
    (state, site): (StateId, Site),
) -> Result<T> {
    let message = format!(
        "{} when this is evaluated in a reachable state.",
        faults::failure(program, site).1
    );
    error_with_hint(span, message, faults::path_to(program, &explored.space, state))
}

/// An error if one of `parts` that is about one state has no value in a reachable one.
fn check_parts(explored: &Explored, program: &Program, parts: &[(TermId, Span)]) -> Result<()> {
    for (term, span) in parts {
        if program.terms.has(*term, effect::FAILS)
            && !program.terms.has(*term, effect::READS_STEP)
            && explored.space.initial > 0
            && let Some(failure) = explored.states_where(program, *term).1
        {
            return failed_part(explored, program, span, failure);
        }
    }
    Ok(())
}

/// The file's constraints on `model`. `meeting` has the edges of those that are about steps.
fn constraints(
    explored: &Explored,
    program: &Program,
    model: &Model,
    meeting: Vec<FixedBitSet>,
) -> Vec<Constraint> {
    let mut meeting = meeting.into_iter();
    let constraints = explored.system.fairness.iter().map(|fair| {
        let formula = fair.compiled.formula.clone();
        if program.terms.has(fair.term, effect::READS_STEP) {
            return Constraint::of_edges(model, formula, meeting.next().unwrap_or_default());
        }
        let states = explored.states_where(program, fair.term).0;
        let states: FixedBitSet = states.into_iter().map(|it| it as usize).collect();
        Constraint::new(model, formula, |from, _| states.contains(model.origin(from) as usize))
    });
    constraints.collect()
}

impl FrontEnd for SmvFile {
    fn language(&self) -> Language {
        Language::Smv
    }

    fn text(&self) -> &str {
        &self.text
    }

    fn model(&self) -> Option<&Arc<Model>> {
        self.model.as_ref()
    }

    fn size(&self) -> Option<(usize, Option<u64>)> {
        let states = self.explored.as_ref()?.space.states.len();
        let edges = self.model.as_ref().map(|model| model.edge_count() as u64);
        (edges.is_some() || self.only_counted.is_some()).then_some((states, edges))
    }

    fn contents(&self, replaced: Replaced) -> Contents {
        let mut report = self.findings.report.clone();
        let mut contents = Contents { fairness: self.fairness.clone(), ..Contents::default() };
        if let Some(explored) = &self.explored {
            contents
                .initial
                .extend((0..explored.space.initial as StateId).filter(|_| !replaced.state));
            contents.first_constraint =
                explored.system.fairness.first().map_or(0..0, |it| it.span.clone());
        }
        if !replaced.formulas {
            self.about_specifications.iter().for_each(|it| report.add(it.clone()));
            let specifications =
                self.specifications.iter().map(|it| (it.0.formula.clone(), it.1.clone()));
            (contents.formulas, contents.specifications) = specifications.unzip();
            contents.unchecked = self.unchecked;
        }
        if let Some(mut refusal) = self.only_counted.clone() {
            if !replaced.formulas {
                refusal.severity = Severity::Warning;
                refusal.message += " Its states are counted, but no formula can be checked.";
            }
            report.add(refusal);
        }
        Contents { diagnostics: report.finish(), ..contents }
    }

    fn names(&self) -> Vec<String> {
        self.explored
            .iter()
            .flat_map(|it| Vec::from_iter(it.program().names().map(String::from)))
            .collect()
    }

    fn read_state(&self, model: &Model, text: &str) -> Parsed<StateId> {
        read_state_of(Language::Smv, text, model)
    }

    fn read_formula(&self, text: &str) -> Parsed<Formula> {
        let Parsed { value, diagnostics } = self.read_specification(text);
        Parsed { value: value.map(|it| it.0), diagnostics }
    }

    fn read_specification(&self, text: &str) -> Parsed<(Formula, Option<Specification>)> {
        match self.try_read(text) {
            Ok(((formula, specification), warning)) => Parsed {
                value: Some((formula, Some(specification))),
                diagnostics: Vec::from_iter(warning),
            },
            Err(error) => Parsed { value: None, diagnostics: vec![*error] },
        }
    }

    fn structure(
        &self,
        kripke: &Kripke,
        formula: &Formula,
        specification: Option<&Specification>,
    ) -> Result<Kripke> {
        let Some(explored) = &self.explored else { return Ok(kripke.clone()) };
        let kripke = self.split(explored, kripke, formula)?;
        Ok(match specification.map(|it| it.kind) {
            Some(Kind::Invariant) => kripke.with_fairness(Fairness::default()),
            _ if self.has_deadlock && kripke.fairness().is_empty() => {
                kripke.with_fairness([Constraint::trivial(kripke.model())].into_iter().collect())
            }
            _ => kripke,
        })
    }

    /// An atom about steps has its states only in the model that [`FrontEnd::structure`] makes.
    fn states_where<'a>(&'a self, _: &'a Model, atom: &str) -> Cow<'a, [StateId]> {
        let Some(explored) = &self.explored else { return Cow::default() };
        let program = explored.program();
        match program.atoms[atom] {
            term if program.terms.has(term, effect::READS_STEP) => Cow::default(),
            term => explored.states_where(&program, term).0.into(),
        }
    }

    /// The file's own warning covers them all.
    fn locate_dead_ends(&self, _: &Model, _: Vec<(StateId, Diagnostic)>) -> Vec<Diagnostic> {
        Vec::new()
    }

    fn report_missing(&self, _: &Model, _: Missing) -> Diagnostic {
        let end = self.text.trim_end().len();
        Diagnostic::error(end..end, "This file has no specification.")
            .with_hint("Add a line that starts with `CTLSPEC` or `LTLSPEC`.")
    }
}
