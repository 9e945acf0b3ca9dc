//! An SMV file as a front end.

use crate::ast::{self, Item, Restriction};
use crate::compile::{Compiled, Compiler, Findings, Scope, Tolerated};
use crate::print::plain;
use crate::sections::Sections;
use crate::source::SmvSource;
use crate::{Result, error, limits, lookup, parse, review};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use unfold_logic::Formula;
use unfold_syntax::{
    Computation, Contents, Diagnostic, Exploration, FrontEnd, Index, Kind, Language, Lookup,
    Marker, Missing, Parsed, Property, Replaced, Severity, WrittenConstraint, shown, smv,
};
use unfold_system::relation::term::{Term, TermId, effect};
use unfold_system::{Condition, Fair, Relation, System};

/// A model whose names have been resolved. Formulas add terms to it.
struct Resolved {
    compiler: Compiler,
    sections: Sections,
    /// What every `LTLSPEC` assumes.
    compassion: Arc<[Formula]>,
    source: Arc<SmvSource>,
    /// What was last made of the two.
    relation: Option<Arc<Relation>>,
}

/// A formula as it was read, and any warnings about it.
type Read = ((Formula, Property), Vec<Diagnostic>);

impl Resolved {
    fn relation(&mut self) -> Arc<Relation> {
        let Self { compiler, sections, source, relation, .. } = self;
        relation.take_if(|old| {
            (old.terms.count(), old.atoms.len()) != (compiler.terms.count(), compiler.atoms.len())
        });
        let made = || Relation { source: Some(source.clone()), ..sections.relation(compiler) };
        Arc::clone(relation.get_or_insert_with(|| made().into()))
    }

    fn compile(&mut self, property: &ast::Property, scope: Scope) -> Result<Read> {
        self.compiler.tolerated = Tolerated::default();
        let (Compiled { formula, conditions }, specification) =
            self.compiler.property(property, scope)?;
        let is_branching = matches!(specification.kind, Kind::Ctl | Kind::CtlStar);
        let warning = (is_branching && !self.compassion.is_empty()).then(|| {
            Diagnostic::warning(
                property.formula.span.clone(),
                "As in NuSMV, `COMPASSION` does not apply to a CTL formula.",
            )
        });
        let mut warnings = self.tolerated(&conditions);
        warnings.extend(warning);
        let applies = specification.kind == Kind::Ltl;
        let assumed = if applies { Arc::clone(&self.compassion) } else { Arc::default() };
        Ok(((formula, Property { specification, conditions, instances: 1, assumed }), warnings))
    }

    fn compute(
        &mut self,
        written: &ast::Computation,
        scope: Scope,
    ) -> Result<(Computation, Vec<Diagnostic>)> {
        self.compiler.tolerated = Tolerated::default();
        let computation = self.compiler.computation(written, scope)?;
        let warnings = self.tolerated(&computation.conditions);
        Ok((computation, warnings))
    }

    /// The warnings about the formulas that have just been compiled, and have these conditions.
    fn tolerated(&mut self, conditions: &[Condition]) -> Vec<Diagnostic> {
        let Tolerated { mut warnings, indices } = std::mem::take(&mut self.compiler.tolerated);
        // An index that nothing guards gets an error, when the formula is evaluated.
        let terms = &self.compiler.terms;
        let is_guard = |&part: &TermId| matches!(terms[part], Term::Junction(..) | Term::Case(..));
        let is_unguarded = |condition: &Condition| {
            let failing = terms.parts(condition.predicate, effect::FAILS);
            !failing.is_empty() && !failing.iter().any(is_guard)
        };
        if !conditions.iter().any(is_unguarded) {
            warnings.extend(&indices);
        }
        warnings.report.finish()
    }

    /// Reads a formula that is no part of a module.
    fn read(&mut self, property: &ast::Property) -> Result<Read> {
        self.compiler.is_outside = true;
        self.compile(property, 0)
    }
}

/// An SMV file, compiled.
#[derive(Default)]
pub struct SmvFile {
    text: String,
    /// What there is to say about the model, and about the specifications.
    findings: Findings,
    about_specifications: Findings,
    specifications: Vec<(Formula, Property)>,
    computations: Vec<Computation>,
    /// What there is to say of constant indices, if no reachable state has a fault.
    about_indices: Findings,
    /// How many formulas in comments have a mistake.
    unchecked: usize,
    resolved: Option<Mutex<Resolved>>,
}

impl SmvFile {
    pub fn read(text: String) -> Self {
        let mut file = Self { text, ..Self::default() };
        let Some(modules) = parse::modules(&file.text, &mut file.findings) else { return file };
        let mut compiler = Compiler::new(&modules, &mut file.findings);
        if !file.findings.report.has_errors() {
            let sections = Sections::new(&mut compiler, &mut file.findings);
            let Tolerated { warnings, indices } = std::mem::take(&mut compiler.tolerated);
            if !file.findings.report.has_errors() {
                file.findings.extend(&warnings);
            }
            file.about_indices = indices;
            let compassion = sections.compassion.clone().into();
            let source = SmvSource::new(file.text.clone()).into();
            let mut resolved = Resolved { compiler, sections, compassion, source, relation: None };
            file.compile_specifications(&mut resolved);
            file.compile_comments(&mut resolved);
            file.resolved = Some(resolved.into());
        }
        file
    }

    fn resolved(&self) -> Option<MutexGuard<'_, Resolved>> {
        Some(self.resolved.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn compile_specifications(&mut self, resolved: &mut Resolved) {
        let findings = &mut self.about_specifications;
        let (mut names, mut places) = (rustc_hash::FxHashSet::default(), Vec::new());
        'all: for scope in 0..resolved.compiler.instances.len() {
            for item in resolved.compiler.instances[scope].items.clone() {
                let (span, name) = match &*item {
                    Item::Property(own) => (&own.formula.span, &own.name),
                    Item::Computation(own) => (&own.span, &own.name),
                    _ => continue,
                };
                if self.specifications.len() + self.computations.len()
                    == unfold_syntax::limits::FORMULAS
                    || resolved.compiler.is_exhausted()
                {
                    let message = "With those of every instance, the specifications are too many or too large.";
                    findings.add(Diagnostic::error(span.clone(), message));
                    break 'all;
                }
                let read = match &*item {
                    Item::Property(own) => resolved.compile(own, scope).map(|(read, warnings)| {
                        let size = read.0.size();
                        places.push(span.start);
                        self.specifications.push(read);
                        (size, warnings)
                    }),
                    Item::Computation(own) => {
                        resolved.compute(own, scope).map(|(read, warnings)| {
                            let size = read.from.size() + read.to.size();
                            self.computations.push(read);
                            (size, warnings)
                        })
                    }
                    _ => continue,
                };
                let Some((size, warnings)) = findings.take(read) else { continue };
                if let Some(name) = name
                    && !names.insert((scope, plain(name)))
                {
                    let message =
                        format!("Another specification is called {} too.", shown(&plain(name)));
                    findings.add(Diagnostic::error(name.span.clone(), message));
                }
                warnings.into_iter().for_each(|warning| findings.add(warning));
                // Each verdict will be written out with its formula, and with a value for each variable.
                if scope > 0 {
                    let symbols = size as usize * limits::SYMBOL_OPERATORS;
                    resolved.compiler.charge(symbols + resolved.compiler.variables.len());
                }
            }
        }
        let mut counts = rustc_hash::FxHashMap::<usize, usize>::default();
        places.iter().for_each(|&place| *counts.entry(place).or_default() += 1);
        self.specifications
            .iter_mut()
            .zip(places)
            .for_each(|((_, own), place)| own.instances = counts[&place]);
    }

    /// Adds the formulas of CTL*, which stand in comments. NuSMV passes over a mistake in one, so
    /// that is only a warning.
    fn compile_comments(&mut self, resolved: &mut Resolved) {
        if Marker::CtlStar.places(Language::Smv, &self.text).is_empty() {
            return;
        }
        let items = Index::of(&self.text).formulas.into_iter();
        let stated = items.filter(|item| item.is_ctl_star || item.statement == item.text);
        for (number, item) in stated.enumerate().filter(|(_, item)| item.is_ctl_star) {
            let warnings = match parse::formula(&self.text[item.text.clone()])
                .and_then(|parsed| resolved.read(&parsed))
            {
                Ok((mut read, warnings)) => {
                    read.1
                        .conditions
                        .iter_mut()
                        .for_each(|condition| condition.span = item.text.clone());
                    let place = number.saturating_sub(self.unchecked);
                    self.specifications.insert(place.min(self.specifications.len()), read);
                    warnings
                }
                Err(mut error) => {
                    error.severity = Severity::Warning;
                    error.message += " This formula is not checked.";
                    self.unchecked += 1;
                    vec![*error]
                }
            };
            warnings.into_iter().for_each(|warning| {
                self.about_specifications.add(warning.shifted(item.text.start))
            });
        }
    }
}

impl FrontEnd for SmvFile {
    fn language(&self) -> Language {
        Language::Smv
    }

    fn text(&self) -> &str {
        &self.text
    }

    fn system(&self) -> Option<System> {
        let mut resolved = self.resolved().filter(|_| !self.findings.report.has_errors())?;
        Some(System::Program(resolved.relation()))
    }

    fn contents(&self, replaced: Replaced) -> Contents {
        let (mut report, mut contents) = (self.findings.report.clone(), Contents::default());
        if !replaced.formulas {
            self.about_specifications
                .report
                .clone()
                .finish()
                .into_iter()
                .for_each(|found| report.add(found));
            (contents.formulas, contents.properties) = self.specifications.iter().cloned().unzip();
            contents.computations = self.computations.clone();
            contents.unchecked = self.unchecked;
        }
        Contents { diagnostics: report.finish(), ..contents }
    }

    fn names(&self) -> Vec<String> {
        self.resolved()
            .map_or(Vec::new(), |resolved| resolved.compiler.names().map(String::from).collect())
    }

    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        let read = parse::formula(text).and_then(|parsed| match self.resolved() {
            Some(mut resolved) => {
                resolved.compiler.reset_budget();
                resolved.read(&parsed)
            }
            None => error(&(0..0), "A formula can be read once the model has no mistake."),
        });
        match read {
            Ok(((formula, property), diagnostics)) => {
                Parsed { value: Some((formula, Some(property))), diagnostics }
            }
            Err(error) => Parsed { value: None, diagnostics: vec![*error] },
        }
    }

    /// As in NuSMV, a file without specifications is whole.
    fn report_missing(&self, missing: Missing) -> Option<Diagnostic> {
        let resolved = self.resolved().filter(|_| missing != Missing::Formula)?;
        let first =
            resolved.sections.constraints.iter().find(|(kind, ..)| *kind != Restriction::Trans);
        let message = "There is no initial state: the conditions on it contradict each other.";
        let error = Diagnostic::error(first.map_or(0..0, |(.., span)| span.clone()), message);
        Some(error.with_hint("NuSMV would call every specification true, with a warning."))
    }

    fn written_constraints(&self) -> Option<Vec<WrittenConstraint>> {
        let (resolved, sections) = (self.resolved()?, smv::sections(&self.text));
        let written = |(Fair { formula, condition }, text): &(Fair, String)| WrittenConstraint {
            assumption: formula.clone().into(),
            statement: sections
                [sections.partition_point(|section| section.end <= condition.span.start)]
            .clone(),
            alone: format!("FAIRNESS {text}"),
        };
        (!self.findings.report.has_errors())
            .then(|| resolved.sections.fairness.iter().map(written).collect())
    }

    fn syntax_error(&self, formula: &str) -> Option<Diagnostic> {
        parse::formula(formula).err().map(|error| *error)
    }

    fn look_up(&self, formula: Option<&str>, at: usize) -> Option<Lookup> {
        let mut resolved = self.resolved();
        let compiler = resolved.as_mut().map(|resolved| {
            resolved.compiler.reset_budget();
            &mut resolved.compiler
        });
        lookup::look_up(&self.text, compiler, formula, at)
    }

    fn review(&self, found: &Exploration) -> Vec<Diagnostic> {
        let Some(mut resolved) = self.resolved() else { return Vec::new() };
        let (relation, mut findings) = (resolved.relation(), self.about_indices.clone());
        let Resolved { compiler, sections, .. } = &*resolved;
        review::untaken_arms(compiler, sections, found.branches_taken, &mut findings);
        review::unreached(&relation, sections, &found.sound, &mut findings);
        if let Some((count, path)) = &found.deadlocks {
            findings.add(review::deadlock(sections, count, path));
        }
        findings.report.finish()
    }
}
