use super::Outcome;
use crate::input::{self, unreadable};
use crate::output::{Output, Status};
use crate::report::{Failure, Report};
use std::path::{Path, PathBuf};
use std::{fs, io};

#[derive(clap::Args)]
pub struct Test {
    /// The folder. Each file's first formula is checked, and warnings are not shown
    dir: PathBuf,
}

/// Whether the file should hold, if its name is a test's.
fn expectation(path: &Path) -> Option<bool> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let stem = name.strip_suffix(".txt")?;
    (stem.starts_with("valid") || stem.starts_with("invalid")).then(|| stem.starts_with("valid"))
}

fn holds(path: &Path) -> Result<bool, Failure> {
    let document = input::with_claim(input::read(path, Default::default())?.0)?;
    Ok(document.claims()[0].check()?.holds())
}

impl Test {
    pub fn run(self, out: &mut Output) -> Outcome {
        let paths = fs::read_dir(&self.dir)
            .and_then(|entries| {
                entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()
            })
            .map_err(|error| unreadable(&self.dir, &error))?;
        let mut tests: Vec<_> =
            paths.iter().filter_map(|path| Some((path, expectation(path)?))).collect();
        tests.sort();
        if tests.is_empty() {
            let error = Report::error(format!("There are no tests in {}", self.dir.display()));
            return Err(error.with_hint("Their names are valid*.txt and invalid*.txt.").into());
        }
        let mut failed = 0;
        for &(path, expected) in &tests {
            let cause = match holds(path) {
                Ok(holds) if holds == expected => continue,
                Ok(true) => "it should fail, but holds",
                Ok(false) => "it should hold, but fails",
                Err(Failure(mut reports)) => {
                    reports.retain(Report::is_error);
                    out.report(&reports);
                    "it cannot be checked"
                }
            };
            failed += 1;
            out.line(format_args!("{} {}: {cause}", out.painted("FAIL", false), path.display()));
        }
        out.line(format_args!("{} passed, {failed} failed", tests.len() - failed));
        Ok(Status::of(failed == 0))
    }
}
