//! Files, standard input, and formulas and words that are given as arguments.

use crate::output::Output;
use crate::report::{Failure, Report};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use unfold::ltl::Word;
use unfold::{Document, Engine, Formula, Includes, Options, Source, link};
use unfold_syntax::{
    Parsed, decode, decode_any, limits, read_formula, read_word_for, without_colour_codes,
};

/// How much of a file is looked at to see whether it is a link.
const LINK_START_BYTES: usize = 2048;

/// What only an SMV file takes.
#[derive(clap::Args)]
pub struct SmvArguments {
    /// In SMV, list the states, or keep them as sets in BDDs; without it, Unfold chooses
    #[arg(long, value_name = "ENGINE")]
    engine: Option<EngineName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    Explicit,
    Symbolic,
}

impl SmvArguments {
    pub fn added_to(&self, mut options: Options) -> Options {
        options.engine = self.engine.map(|name| match name {
            EngineName::Explicit => Engine::Explicit,
            EngineName::Symbolic => Engine::Symbolic,
        });
        options
    }
}

/// What only a Promela file takes.
#[derive(clap::Args)]
pub struct PromelaArguments {
    /// In Promela, count only the runs that are weakly fair to every process
    #[arg(long, conflicts_with = "no_fairness")]
    weak_fairness: bool,
    /// In Promela, define a macro before the file is read; may be repeated
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    definitions: Vec<String>,
}

impl PromelaArguments {
    pub fn added_to(&self, mut options: Options) -> Options {
        options.weak_fairness = self.weak_fairness;
        options.definitions.clone_from(&self.definitions);
        options
    }
}

/// Reads what a file includes, from its folder.
fn includes(file: &Path) -> Includes {
    let folder = file.parent().unwrap_or(Path::new("")).to_owned();
    Includes::new(move |name| {
        let path = folder.join(name);
        let bytes = path.is_file().then(|| bytes(&path, limits::FILE_BYTES).ok()).flatten();
        decode(bytes.ok_or("there is no such file, or it may not be read")?)
            .map_err(|_| "it is no text".into())
    })
}

/// A file, with what replaces its start state and its first formula.
#[derive(clap::Args)]
pub struct ClaimArguments {
    /// A lab file, a model in arrows, SMV or Promela, a link, or - for standard input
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
    #[command(flatten)]
    promela: PromelaArguments,
}

impl ClaimArguments {
    /// The document, which has at least one claim.
    pub fn read(&self, out: &mut Output) -> Result<Document, Failure> {
        let options = options(self.formula.as_slice(), &self.state, self.no_fairness);
        with_claim(document(&self.file, self.promela.added_to(options), out)?)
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

/// The link that was given in place of a file's name.
pub fn as_link(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| link::is_link(text) && !path.exists())
}

/// What messages call a file.
pub fn name(path: &Path) -> Cow<'_, str> {
    match as_link(path) {
        Some(_) => "<link>".into(),
        None if is_stdin(path) => "<stdin>".into(),
        None => path.to_string_lossy(),
    }
}

/// A file's bytes, or the link that stands in its place.
fn contents(path: &Path) -> Result<Vec<u8>, Failure> {
    as_link(path).map_or_else(|| bytes(path, limits::FILE_BYTES), |link| Ok(link.into()))
}

/// The same, decoded.
pub fn text(path: &Path) -> Result<String, Failure> {
    Ok(decode(contents(path)?).map_err(|error| Report::at(&name(path), "", &error))?)
}

/// A file in which only links matter. Whatever else is in it, such as markup or an attachment, is no fault.
pub fn any_text(path: &Path) -> Result<String, Failure> {
    Ok(decode_any(contents(path)?).map_err(|error| Report::at(&name(path), "", &error))?)
}

/// A document without errors and its warnings, or else its errors.
pub type Reading = Result<(Document, Vec<Report>), Failure>;

pub fn reading(file: &str, document: Document) -> Reading {
    let reports = document.problems().iter().map(|problem| {
        let source = match problem.source {
            Source::State => "--state",
            Source::Formula(_) => "--formula",
            _ => file,
        };
        Report::at(source, document.text(problem.source), &problem.diagnostic)
            .undecided_if(problem.is_undecided)
    });
    let reports = reports.collect();
    if document.has_errors() { Err(Failure(reports)) } else { Ok((document, reports)) }
}

/// Reads a file's one model by `read`, or each of those in a link. A file may hold a link too.
pub fn read_all(
    path: &Path,
    mut options: Options,
    read: impl FnOnce(Vec<u8>, Options) -> Document,
) -> Vec<Reading> {
    let documents = contents(path).and_then(|bytes| {
        let start = &bytes[..bytes.len().min(LINK_START_BYTES)];
        if !decode(start.into()).is_ok_and(|start| link::is_link(&start)) {
            // A link comes from someone else, so only a file may include others.
            options.includes = Some(includes(path));
            return Ok(vec![read(bytes, options)]);
        }
        Ok(link::documents(&decode(bytes).unwrap_or_default(), &options).map_err(Report::error)?)
    });
    match documents {
        Ok(documents) => {
            documents.into_iter().map(|document| reading(&name(path), document)).collect()
        }
        Err(failure) => vec![Err(failure)],
    }
}

/// Reads a file's model, or the first of a link's.
pub fn read(path: &Path, options: Options) -> Reading {
    let mut all = read_all(path, options, Document::read_with);
    let count = all.len();
    let (document, mut warnings) = all.swap_remove(0)?;
    if count > 1 {
        warnings
            .push(Report::warning(&format!("The link has {count} models, and this is the first.")));
    }
    Ok((document, warnings))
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

    /// The word that `formula` is evaluated on.
    pub fn word(&mut self, argument: &str, formula: Option<&Formula>) -> Result<Word, Failure> {
        self.read("WORD", argument, |text| read_word_for(text, formula))
    }

    /// The failure adds nothing to [`Self::reports`], so that several arguments can be tried first.
    fn read<T>(
        &mut self,
        source: &str,
        argument: &str,
        read: impl Fn(&str) -> Parsed<T>,
    ) -> Result<T, Failure> {
        let text = match argument {
            "-" => decode(bytes("-".as_ref(), limits::FILE_BYTES)?)
                .map_err(|error| Report::at(source, "", &error))?,
            _ => without_colour_codes(argument).into(),
        };
        let parsed = read(&text);
        self.reports
            .extend(parsed.diagnostics.iter().map(|found| Report::at(source, &text, found)));
        parsed.value.ok_or(Failure(Vec::new()))
    }
}
