//! Files, standard input, and formulas and words that are given as arguments.

use crate::output::Output;
use crate::report::{Failure, Report};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use unfold::{Document, Formula, Options, Source};
use unfold_logic::Word;
use unfold_syntax::{Parsed, decode, limits, read_formula, read_word};

/// A file, with what replaces its start state and its first formula.
#[derive(clap::Args)]
pub struct ClaimArguments {
    /// A lab file, a model in arrows or an SMV file, or - for standard input
    pub file: PathBuf,
    /// Use this formula instead of the file's first
    #[arg(short, long, value_name = "F", allow_hyphen_values = true)]
    formula: Option<String>,
    /// Start at this state instead of the file's
    #[arg(short, long, value_name = "S", allow_negative_numbers = true)]
    state: Option<String>,
    /// Pass over the file's fairness constraints
    #[arg(long)]
    no_fairness: bool,
}

impl ClaimArguments {
    /// The document, which has at least one claim.
    pub fn read(&self, out: &mut Output) -> Result<Document, Failure> {
        let options = options(self.formula.as_slice(), &self.state, self.no_fairness);
        with_claim(document(&self.file, options, out)?)
    }
}

/// Only an SMV file is whole without a formula.
pub fn with_claim(document: Document) -> Result<Document, Failure> {
    let error = Report::error("This file has no specification.");
    match document.claims() {
        [] => Err(error.with_hint("Add one, or give `--formula`.").into()),
        _ => Ok(document),
    }
}

pub fn options(formulas: &[String], state: &Option<String>, no_fairness: bool) -> Options {
    let mut options = Options::default();
    options.formulas = formulas.to_vec();
    options.state.clone_from(state);
    options.ignore_fairness = no_fairness;
    options
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file's bytes. Reading stops just past `limit`, which decoding then reports.
pub fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let most = limit as u64 + 1;
    let mut bytes = Vec::new();
    let read = match is_stdin(path) {
        true => io::stdin().take(most).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| {
            bytes.reserve_exact(file.metadata()?.len().min(most) as usize + 1);
            file.take(most).read_to_end(&mut bytes)
        }),
    };
    read.map(|_| bytes).map_err(|error| unreadable(path, &error).into())
}

pub fn unreadable(path: &Path, error: &io::Error) -> Report {
    let report = |cause: &str| Report::error(format!("Cannot read {}: {cause}", path.display()));
    match error.kind() {
        ErrorKind::NotFound => report("there is no such file or folder"),
        ErrorKind::NotADirectory if path.is_file() => {
            report("it is a file, not a folder").with_hint("`unfold check` checks one file.")
        }
        ErrorKind::IsADirectory => {
            report("it is a folder").with_hint("`unfold test` runs a folder of test files.")
        }
        _ => report(&error.to_string()),
    }
}

/// A document without errors, and its warnings.
pub fn read(path: &Path, options: Options) -> Result<(Document, Vec<Report>), Failure> {
    let document = Document::read_with(bytes(path, limits::FILE_BYTES)?, options);
    let file = if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() };
    let reports = document.problems().iter().map(|problem| {
        let source = match problem.source {
            Source::State => "--state",
            Source::Formula(_) => "--formula",
            _ => &file,
        };
        Report::at(source, document.text(problem.source), &problem.diagnostic)
    });
    let reports = reports.collect();
    if document.has_errors() { Err(Failure(reports)) } else { Ok((document, reports)) }
}

/// A document without errors, once its warnings are printed.
pub fn document(path: &Path, options: Options, out: &mut Output) -> Result<Document, Failure> {
    let (document, warnings) = read(path, options)?;
    out.report(&warnings);
    Ok(document)
}

/// Reads formulas and words from arguments, and collects what is to be said about them.
#[derive(Default)]
pub struct Arguments {
    pub reports: Vec<Report>,
}

impl Arguments {
    /// The formula in the argument that usage calls `source`.
    pub fn formula(&mut self, source: &str, argument: &str) -> Result<Formula, Failure> {
        self.read(source, argument, |text| read_formula(text, None))
    }

    pub fn word(&mut self, argument: &str) -> Result<Word, Failure> {
        self.read("WORD", argument, read_word)
    }

    /// The failure adds nothing to [`Self::reports`], so that several arguments can be tried first.
    fn read<T>(
        &mut self,
        source: &str,
        argument: &str,
        read: fn(&str) -> Parsed<T>,
    ) -> Result<T, Failure> {
        let text = match argument {
            "-" => decode(bytes("-".as_ref(), limits::FILE_BYTES)?)
                .map_err(|error| Report::at(source, "", &error))?,
            _ => argument.into(),
        };
        let parsed = read(&text);
        self.reports
            .extend(parsed.diagnostics.iter().map(|found| Report::at(source, &text, found)));
        parsed.value.ok_or(Failure(Vec::new()))
    }
}
