use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use serde::Serialize;
use std::path::{Path, PathBuf};
use unfold::{Logic, StateId, Verdict};
use unfold_logic::quote_name;

#[derive(clap::Args)]
pub struct Check {
    /// Lab files, or - for standard input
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
}

#[derive(Serialize)]
struct FileJson<'a> {
    file: &'a str,
    results: Vec<ResultJson>,
    diagnostics: Vec<Report>,
}

#[derive(Serialize)]
struct ResultJson {
    formula: String,
    state: String,
    holds: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<PathJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<PathJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vacuity: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    english: Option<String>,
    reason: String,
}

#[derive(Serialize)]
struct PathJson {
    stem: Vec<String>,
    r#loop: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

impl Check {
    pub fn run(self, out: &mut Output) -> Outcome {
        Ok(self.files.iter().fold(Status::Holds, |status, file| status.max(self.check(file, out))))
    }

    fn check(&self, path: &Path, out: &mut Output) -> Status {
        let file = path.to_string_lossy();
        let (document, mut diagnostics) =
            match input::read(path, input::options(&self.formulas, &self.state)) {
                Ok((document, warnings)) => (Some(document), warnings),
                Err(failure) => (None, failure.0),
            };
        let mut status = if document.is_some() { Status::Holds } else { Status::BadInput };
        let mut results = Vec::new();
        let prefix = if self.files.len() > 1 { format!("{file}: ") } else { String::new() };
        self.print_now(&mut diagnostics, out);
        for claim in document.iter().flat_map(|document| document.claims()) {
            match claim.check() {
                Ok(verdict) => {
                    status = status.max(Status::of(verdict.holds()));
                    match self.json {
                        true => results.push(result_json(&verdict)),
                        false => print(&prefix, &verdict, out),
                    }
                }
                Err(error) => {
                    status = Status::BadInput;
                    let formula: String = claim.formula().to_string().chars().take(200).collect();
                    let hint = format!("There is no verdict on {formula}.");
                    diagnostics.push(Report::error(error).with_hint(hint));
                }
            }
            self.print_now(&mut diagnostics, out);
        }
        if self.json {
            let line = FileJson { file: &file, results, diagnostics };
            out.line(serde_json::to_string(&line).expect("it has only strings, numbers and lists"));
            out.flush();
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

fn print(prefix: &str, verdict: &Verdict, out: &mut Output) {
    let claim = verdict.claim();
    let state = quote_name(claim.model().name(verdict.state()));
    out.line(format_args!(
        "{prefix}{} at {state}: {}",
        out.verdict(verdict.holds()),
        claim.formula()
    ));
    // A formula without temporal operators has no path to speak of.
    if let Some(path) = verdict.path().filter(|_| claim.formula().logic() != Logic::Propositional) {
        let kind = if verdict.holds() { "witness" } else { "counterexample" };
        let rest = if path.complete { "" } else { "  (`unfold proof` shows the rest)" };
        out.line(format_args!("  {kind}: {path}{rest}"));
    }
    if let Some(vacuity) = verdict.vacuity() {
        out.line(format_args!("  note: {vacuity}"));
    }
    if let Some(english) = claim.english() {
        out.line(format_args!("  says: {english}"));
    }
    out.line(format_args!("  why: {}", verdict.reason()));
}

fn result_json(verdict: &Verdict) -> ResultJson {
    let (claim, holds) = (verdict.claim(), verdict.holds());
    let name = |state: &StateId| claim.model().name(*state).to_owned();
    let path = verdict.path().map(|path| PathJson {
        stem: path.stem.iter().map(name).collect(),
        r#loop: path.cycle.iter().map(name).collect(),
        partial: !path.complete,
    });
    let (witness, counterexample) = if holds { (path, None) } else { (None, path) };
    let (formula, state) = (claim.formula().to_string(), name(&verdict.state()));
    let (vacuity, english, reason) = (verdict.vacuity(), claim.english(), verdict.reason());
    ResultJson { formula, state, holds, witness, counterexample, vacuity, english, reason }
}
