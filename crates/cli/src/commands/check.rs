use super::{Outcome, counted};
use crate::input;
use crate::json::{CheckedFile, Compact};
use crate::output::{Output, Status};
use crate::report::Report;
use crate::trace;
use std::path::PathBuf;
use unfold::internal::{loss, read_with_first_look};
use unfold::{
    Claim, Document, Engine, Kind, Logic, Notation, QuantifierVerdict, Specification, Verdict,
};
use unfold_json::{ComputationResult, FormulaResult, ModelSize};
use unfold_logic::quote_name;

#[derive(clap::Args)]
pub struct Check {
    /// Lab files, models in arrows, SMV or Promela, links, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Check this formula instead of the file's; may be repeated
    #[arg(short, long = "formula", value_name = "F", allow_hyphen_values = true)]
    formulas: Vec<String>,
    /// Start at this state instead of the file's
    #[arg(short, long, value_name = "S", allow_negative_numbers = true)]
    state: Option<String>,
    /// Print one line of JSON a file, diagnostics included
    #[arg(long)]
    json: bool,
    /// Pass over the files' fairness constraints
    #[arg(long)]
    no_fairness: bool,
    #[command(flatten)]
    smv: input::SmvArguments,
    #[command(flatten)]
    promela: input::PromelaArguments,
    /// Exit with 2 on any warning, such as a formula that is not checked
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut status = Status::Holds;
        for path in &self.files {
            let mut options =
                self.smv.added_to(input::options(&self.formulas, &self.state, self.no_fairness));
            options.prefer_speed = true;
            let name = if input::as_link(path).is_some() {
                input::name(path)
            } else {
                path.to_string_lossy()
            };
            let mut printed = Vec::new();
            let mut print_early = |nth, verdict: &Verdict| {
                print(&prefix(&name, self.files.len() > 1), verdict, out);
                out.flush();
                printed.push(nth);
            };
            let read = |bytes, options| match self.json {
                true => Document::read_with(bytes, options),
                false => read_with_first_look(bytes, options, &mut print_early),
            };
            let readings = input::read_all(path, self.promela.added_to(options), read);
            let has_pages = readings.len() > 1;
            for (reading, number) in readings.into_iter().zip(1..) {
                let file =
                    if has_pages { format!("{name}, model {number}") } else { name.to_string() };
                status = status.max(self.check(
                    &file,
                    has_pages || self.files.len() > 1,
                    reading,
                    &printed,
                    out,
                ));
            }
        }
        Ok(status)
    }

    /// The claims with the `printed` indices are known to fail.
    fn check(
        &self,
        file: &str,
        is_one_of_many: bool,
        reading: input::Reading,
        printed: &[usize],
        out: &mut Output,
    ) -> Status {
        let (document, mut diagnostics) = match reading {
            Ok((document, warnings)) => (Some(document), warnings),
            Err(failure) => (None, failure.0),
        };
        let is_accepted = document.is_some() && (diagnostics.is_empty() || !self.strict);
        let mut status = if is_accepted { Status::Holds } else { Status::BadInput };
        let (mut checked, mut unchecked) =
            (0, document.as_ref().map_or(0, Document::unchecked_formulas));
        let (mut results, mut is_open) = (Vec::new(), false);
        let prefix = prefix(file, is_one_of_many);
        self.print_now(&mut diagnostics, out);
        for (nth, claim) in document.iter().flat_map(|document| document.claims()).enumerate() {
            if printed.contains(&nth) {
                (checked, status) = (checked + 1, status.max(Status::Fails));
                continue;
            }
            match claim.check() {
                Ok(verdict) => {
                    checked += 1;
                    status = status.max(Status::of(verdict.holds()));
                    match self.json {
                        true => {
                            results.push(Compact(FormulaResult::decided(&verdict, Notation::Math)))
                        }
                        false => print(&prefix, &verdict, out),
                    }
                }
                Err(error) => {
                    unchecked += 1;
                    is_open = true;
                    let formula: String = title(claim).chars().take(200).collect();
                    let hint = format!("There is no verdict on {formula}.");
                    diagnostics.push(Report::from(error).with_hint(hint));
                }
            }
            self.print_now(&mut diagnostics, out);
        }
        let mut computations = Vec::new();
        for computation in document.iter().flat_map(Document::computations) {
            let value = computation.compute().map_err(|error| {
                (unchecked, is_open) = (unchecked + 1, true);
                diagnostics.push(
                    Report::from(error)
                        .with_hint(format!("There is no value for {}.", computation.text())),
                );
            });
            match value {
                Ok(value) if !self.json => {
                    out.line(format_args!("{prefix}{} is {value}", computation.text()))
                }
                _ => computations.push(ComputationResult::new(computation, value.ok())),
            }
            self.print_now(&mut diagnostics, out);
        }
        // As with Spin, one counterexample is the answer, however large the rest of the search is.
        let is_refuted = status == Status::Fails
            && document.as_ref().is_some_and(|own| own.language().has_statements());
        if is_open && !is_refuted {
            status = Status::BadInput;
        }
        let model = document.as_ref().and_then(ModelSize::of);
        if self.json {
            let line = CheckedFile { file, model, results, computations, unchecked, diagnostics };
            out.data(serde_json::to_string(&line).expect("it has only strings, numbers and lists"));
            out.flush();
        } else if let Some((ModelSize { edges, states_exact, .. }, states)) = model
            .zip(document.as_ref().and_then(Document::state_count))
            .filter(|_| checked + unchecked == 0)
        {
            let edges = edges.map(|edges| format!(", {}", counted(edges as usize, "edge")));
            let is_rounded = states.to_string().replace(',', "") != states_exact;
            let exact = if is_rounded { format!(" ({states_exact})") } else { String::new() };
            let states = states.with_noun("reachable state") + &exact;
            out.line(format_args!(
                "{prefix}{states}{}; no specification",
                edges.unwrap_or_default()
            ));
        } else if unchecked > 0 && checked > 0 {
            out.line(format_args!(
                "{prefix}{} checked, {unchecked} not checked",
                counted(checked, "formula")
            ));
        }
        status
    }

    /// Without JSON to collect them in, diagnostics are printed as they come.
    fn print_now(&self, diagnostics: &mut Vec<Report>, out: &mut Output) {
        if !self.json {
            out.report(&std::mem::take(diagnostics));
        }
    }
}

fn prefix(file: &str, is_one_of_many: bool) -> String {
    if is_one_of_many { format!("{file}: ") } else { String::new() }
}

/// The formula; in Promela with its claim's name, or else the question.
fn title(claim: &Claim) -> String {
    match claim.specification() {
        Some(own) if own.kind.sentence().is_some() => own.text.clone(),
        Some(Specification { kind: Kind::LtlClaim | Kind::CtlClaim, name: Some(name), .. }) => {
            format!("{name}: {}", claim.formula())
        }
        _ => claim.formula().to_string(),
    }
}

fn print(prefix: &str, verdict: &Verdict, out: &mut Output) {
    let claim = verdict.claim();
    let state = quote_name(claim.model().origin_name(verdict.state()));
    let word = out.verdict(verdict.holds());
    let has_statements = claim.model().variables().is_some_and(|own| own.has_statements());
    let place = if has_statements { String::new() } else { format!(" at {state}") };
    out.line(format_args!("{prefix}{word}{place}: {}", title(claim)));
    if let Some(Specification { kind, instance, name, .. }) = claim.specification()
        && !has_statements
        && (name.is_some() || instance != "main")
    {
        let name = name.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
        out.line(format_args!("  from: {}{name} in {instance}", kind.keyword()));
    }
    if claim.formula().logic() == Logic::CtlStar {
        print_quantifiers(verdict, out);
    // A formula without temporal operators has no path to speak of.
    } else if let Some(path) =
        verdict.path().filter(|_| claim.formula().logic() != Logic::Propositional)
    {
        let kind = if verdict.holds() { "witness" } else { "counterexample" };
        let rest = match claim.engine() {
            _ if path.complete => "",
            Engine::Symbolic => "  (a part of it)",
            _ => "  (`unfold proof` shows the rest)",
        };
        let states = if has_statements { String::new() } else { format!(" {path}") };
        out.line(format_args!("  {kind}:{states}{rest}"));
        path.trace()
            .inspect(|trace| trace::print(claim.model(), trace, || loss(verdict, &path), out));
    } else if claim.specification().is_some() && !verdict.holds() {
        verdict.trace().inspect(|trace| trace::print(claim.model(), trace, || None, out));
    }
    if let Some(vacuity) = verdict.vacuity() {
        out.line(format_args!("  note: {vacuity}"));
    }
    if claim.constraints().len() > 0 && has_statements {
        out.line("  fair: weakly, to every process");
    } else if claim.constraints().len() > 0 {
        out.line(format_args!("  fair: {}", claim.fairness(unfold::Notation::Math).join("; ")));
    }
    if let Some(english) = claim.english() {
        out.line(format_args!("  says: {english}"));
    }
    out.line(format_args!("  why: {}", verdict.reason()));
    if let Some(others) = verdict.other_initial_states() {
        out.line(format_args!("  note: {others}"));
    }
    if let Some(hint) = verdict.fairness_hint() {
        out.line(format_args!("  hint: {}", hint.explanation()));
    }
}

fn print_quantifiers(verdict: &Verdict, out: &mut Output) {
    let model = verdict.claim().model();
    out.line("  logic: CTL*");
    for QuantifierVerdict { formula, depth, state, holds, path, .. } in verdict.quantifiers() {
        let (indent, state) = ("  ".repeat(depth + 1), quote_name(model.origin_name(*state)));
        let (sign, kind) = if *holds { ("⊨", "witness") } else { ("⊭", "counterexample") };
        let lasso = path.as_ref().map(|path| format!(", {kind}: {path}")).unwrap_or_default();
        out.line(format_args!("{indent}{state} {sign} {formula}{lasso}"));
    }
    verdict
        .path()
        .and_then(|path| path.trace())
        .inspect(|trace| trace::print(model, trace, || None, out));
}
