//! A Promela file as a front end.

use crate::ast::Unit;
use crate::code::Expr;
use crate::compile::{Compiler, Names};
use crate::preprocess::{Macros, expand_inlines, preprocess, with_separators};
use crate::system::Program;
use crate::token::{Source, tokens};
use crate::{Result, error, limits, lookup, parse, review};
use std::sync::{Arc, Mutex, PoisonError};
use unfold_logic::{Formula, Logic, Node, Quantifier, Subformulas, Unary};
use unfold_syntax::{
    Contents, Diagnostic, Environment, Exploration, FrontEnd, Index, Kind, Language, Lookup,
    Marker, Missing, Parsed, Property, Replaced, Report, Severity, Specification, promela, shown,
};
use unfold_system::System;

type Question = (Formula, Property);

struct Compiled {
    program: Program,
    names: Mutex<Names>,
    macros: Macros,
}

/// A Promela file, compiled.
#[derive(Default)]
pub struct PromelaFile {
    text: String,
    /// What there is to say about the model, and about its formulas.
    report: Report,
    about_formulas: Report,
    questions: Vec<Question>,
    /// How many formulas in comments have a mistake.
    unchecked: usize,
    compiled: Option<Compiled>,
}

fn question(formula: Formula, kind: Kind, name: Option<String>, text: String) -> Question {
    let specification = Specification::new(kind, "main".into(), name, text);
    (
        formula,
        Property { specification, conditions: Vec::new(), instances: 1, assumed: Arc::default() },
    )
}

fn written(formula: Formula, name: Option<String>, text: String) -> Question {
    let kind = match formula.logic() {
        Logic::Ctl => Kind::CtlClaim,
        Logic::CtlStar => Kind::CtlStar,
        _ => Kind::LtlClaim,
    };
    question(formula, kind, name, text)
}

impl Compiled {
    /// A question that needs no formula from the user. The engine knows the atoms of the first three.
    fn built_in(&self, kind: Kind, claim: Option<&str>) -> Question {
        let mut table = Subformulas::default();
        let (atom, value) = match kind {
            Kind::Assertions => ("an assertion fails".into(), None),
            Kind::EndStates => ("invalid end state".into(), None),
            Kind::NeverClaim => (format!("{} is matched", claim.unwrap_or_default()), None),
            Kind::NonProgressCycles => ("np_".into(), Some(Expr::NoProgress)),
            _ => ("at an accept label".into(), Some(Expr::Accepting)),
        };
        let mut root = table.expression(&atom);
        root = table.add(Node::Not(root));
        self.program.atoms().extend(value.map(|value| (atom.clone(), (atom, value.into()))));
        let operators = match kind {
            Kind::NonProgressCycles => &[Unary::Finally, Unary::Globally][..],
            Kind::AcceptanceCycles => &[Unary::Globally, Unary::Finally],
            _ => &[Unary::Globally],
        };
        root =
            operators.iter().fold(root, |inner, &operator| table.add(Node::Unary(operator, inner)));
        if Kind::STANDING.contains(&kind) {
            root = table.add(Node::Quantified(Quantifier::All, root));
        }
        let text = claim.map_or(kind.keyword().into(), |name| format!("never {name}"));
        question(table.formula(root), kind, claim.map(String::from), text)
    }

    /// Those that the file's labels and `never` claims ask.
    fn implied(&self) -> impl Iterator<Item = Question> {
        let (claims, names) =
            (&self.program.code.claims, self.names.lock().unwrap_or_else(PoisonError::into_inner));
        let cycles = [
            (Kind::NonProgressCycles, names.has_label("progress")),
            (Kind::AcceptanceCycles, names.has_label("accept")),
        ];
        let cycles = cycles.into_iter().filter(|own| own.1).map(|own| self.built_in(own.0, None));
        claims.iter().map(|claim| self.built_in(Kind::NeverClaim, Some(&claim.name))).chain(cycles)
    }

    fn read(&self, text: &str, report: &mut Report) -> Result<Question> {
        let kinds =
            [Kind::Assertions, Kind::EndStates, Kind::NonProgressCycles, Kind::AcceptanceCycles];
        let (words, mut own) = (Vec::from_iter(promela::words(text)), Vec::new());
        if let Some(kind) =
            kinds.into_iter().find(|kind| promela::words(kind.keyword()).eq(words.iter().copied()))
        {
            return Ok(self.built_in(kind, None));
        } else if let ["never", name] = words[..] {
            return match self.program.code.claims.iter().any(|claim| &*claim.name == name) {
                true => Ok(self.built_in(Kind::NeverClaim, Some(name))),
                false => error(
                    &(0..text.len()),
                    format!("There is no `never` claim called {}.", shown(name)),
                ),
            };
        } else if text.len() > limits::BYTES {
            return error(&(0..0), "This formula is too long.");
        }
        self.macros.afresh().expand(&tokens(text), &mut own)?;
        let (name, mut inner) = match &own[..] {
            [head, open, inner @ .., close] if head.is("ltl") && open.is("{") && close.is("}") => {
                (None, inner)
            }
            [head, name, open, inner @ .., close]
                if head.is("ltl") && open.is("{") && close.is("}") =>
            {
                (Some(name.text.to_string()), inner)
            }
            [head, ..] if head.is("ltl") => {
                return error(
                    &head.written,
                    "A claim is written `ltl name { … }`, or as the formula alone.",
                );
            }
            inner => (None, inner),
        };
        while let [rest @ .., last] = inner
            && last.is(";")
        {
            inner = rest;
        }
        let (source, mut names) = (
            Source { text, tokens: inner },
            self.names.lock().unwrap_or_else(PoisonError::into_inner),
        );
        let parsed = parse::formula(source, &|name| names.declared(name))?;
        let mut compiler = Compiler::new(source, &mut names, report);
        let formula = compiler.formula(&parsed, &mut self.program.atoms())?;
        if inner.len() < own.len() {
            compiler.check_claim(&parsed);
        }
        Ok(written(formula, name, text.into()))
    }
}

impl PromelaFile {
    pub fn read(text: String, environment: &Environment) -> Self {
        let mut file = Self::default();
        if let Err(error) = file.compile(&text, environment) {
            file.report.add(*error);
        }
        Self { text, ..file }
    }

    fn compile(&mut self, text: &str, environment: &Environment) -> Result<()> {
        if text.len() > limits::BYTES {
            return error(
                &(0..0),
                format!("A Promela file can have up to {} MB.", limits::BYTES >> 20),
            );
        }
        let (tokens, macros) = preprocess(text, environment, &mut self.report);
        if self.report.has_errors() {
            return Ok(());
        }
        parse::check_brackets(&tokens)?;
        let tokens = with_separators(expand_inlines(&tokens)?);
        parse::check_brackets(&tokens)?;
        let (source, mut names) = (Source { text, tokens: &tokens }, Names::default());
        let units = parse::units(source, &mut self.report);
        if self.report.has_errors() {
            return Ok(());
        }
        let code = Compiler::new(source, &mut names, &mut self.report).program(&units).into();
        let claims = Vec::from_iter(units.iter().filter_map(|unit| {
            if let Unit::Ltl(name, expr, at) = unit { Some((name, expr, at)) } else { None }
        }));
        let counting = (0..tokens.len())
            .find(|at| tokens[*at].is("_nr_pr") && !claims.iter().any(|own| own.2.contains(at)));
        let program = Program { code, atoms: Arc::default(), counts_processes: counting.is_some() };
        let (mut compiler, mut unnamed) =
            (Compiler::new(source, &mut names, &mut self.about_formulas), 0..);
        let mut errors = Vec::new();
        for (name, expr, at) in claims {
            let name = name.as_ref().map_or_else(
                || format!("ltl_{}", unnamed.next().unwrap_or(0)),
                |own| own.text.to_string(),
            );
            let is_taken = self
                .questions
                .iter()
                .any(|other| other.1.specification.name.as_ref() == Some(&name));
            compiler.check_claim(expr);
            match compiler.formula(expr, &mut program.atoms()) {
                _ if is_taken => errors.push(Diagnostic::error(
                    source.written(at),
                    format!("There is another claim called {}.", shown(&name)),
                )),
                Ok(formula) => self.questions.push(written(formula, Some(name), source.quoted(at))),
                Err(error) => errors.push(*error),
            }
        }
        errors.into_iter().for_each(|error| self.about_formulas.add(error));
        let compiled = Compiled { program, names: names.into(), macros };
        self.questions.splice(..0, Kind::STANDING.map(|kind| compiled.built_in(kind, None)));
        self.questions.extend(compiled.implied());
        self.compile_comments(text, &compiled);
        if let Some(at) = counting.filter(|_| self.questions.len() > 2) {
            let message = "While it checks a claim, Spin counts that as a process, and so does Unfold: `_nr_pr` is then greater by 1.";
            self.about_formulas.add(Diagnostic::warning(tokens[at].written.clone(), message));
        }
        self.compiled = Some(compiled);
        Ok(())
    }

    /// Adds the formulas in comments. Spin passes over a mistake in one, so that is only a warning.
    fn compile_comments(&mut self, text: &str, compiled: &Compiled) {
        if Marker::CtlStar.places(Language::Promela, text).is_empty() {
            return;
        }
        for item in Index::of(text).formulas.into_iter().filter(|item| item.is_ctl_star) {
            match compiled.read(&text[item.text.clone()], &mut Report::default()) {
                Ok(read)
                    if self.questions.iter().any(|known| {
                        known.1.specification.kind.sentence().is_some() && known.1 == read.1
                    }) => {}
                Ok(read) => self.questions.push(read),
                Err(mut error) => {
                    (error.severity, self.unchecked) = (Severity::Warning, self.unchecked + 1);
                    error.message += " This formula is not checked.";
                    self.about_formulas.add(error.shifted(item.text.start));
                }
            }
        }
    }

    fn sound(&self) -> Option<&Compiled> {
        self.compiled.as_ref().filter(|_| !self.report.has_errors())
    }
}

impl FrontEnd for PromelaFile {
    fn language(&self) -> Language {
        Language::Promela
    }

    fn text(&self) -> &str {
        &self.text
    }

    fn system(&self) -> Option<System> {
        Some(System::Processes(Arc::new(self.sound()?.program.clone())))
    }

    fn contents(&self, replaced: Replaced) -> Contents {
        let (mut report, mut contents) = (self.report.clone(), Contents::default());
        if !replaced.formulas {
            self.about_formulas.clone().finish().into_iter().for_each(|found| report.add(found));
            (contents.formulas, contents.properties) = self.questions.iter().cloned().unzip();
            contents.unchecked = self.unchecked;
        }
        Contents { diagnostics: report.finish(), ..contents }
    }

    fn names(&self) -> Vec<String> {
        let Some(Compiled { names, macros, .. }) = &self.compiled else { return Vec::new() };
        let (mut all, mut macros) = (
            names.lock().unwrap_or_else(PoisonError::into_inner).listed(),
            Vec::from_iter(macros.names()),
        );
        macros.sort_unstable();
        all.extend(macros.into_iter().map(String::from));
        all
    }

    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        let mut report = Report::default();
        let read = match self.sound() {
            Some(compiled) => compiled.read(text, &mut report),
            None => error(&(0..0), "A formula can be read once the model has no mistake."),
        };
        let read = report.take(read.map_err(|error| *error));
        report.parsed(read.map(|(formula, property)| (formula, Some(property))))
    }

    fn report_missing(&self, _: Missing) -> Option<Diagnostic> {
        None
    }

    fn look_up(&self, formula: Option<&str>, at: usize) -> Option<Lookup> {
        lookup::look_up(&self.text, formula, at)
    }

    fn review(&self, found: &Exploration) -> Vec<Diagnostic> {
        let Some(code) = self.sound().map(|own| &*own.program.code) else { return Vec::new() };
        let ((is_executed, is_truncated), mut report) =
            (found.branches_taken.split_at(code.statements.len()), Report::default());
        review::truncations(code, is_truncated, &mut report);
        if found.is_whole {
            review::unreached(code, is_executed, &mut report);
        }
        report.finish()
    }
}
