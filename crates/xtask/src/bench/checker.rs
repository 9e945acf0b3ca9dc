//! Unfold and its peers: how each is found, run and understood.

use std::path::PathBuf;

use anyhow::Result;

use super::Bench;
use super::cases::Case;
use super::measure::{Outcome, TIME_PER_COMMAND, measure};
use crate::setup::programs::{self, SWIPL};
use crate::shell::{Run, Shell, announce};

/// The libraries from PyPI, with the versions that are measured.
const LIBRARIES: [(&str, &str); 2] = [("minictl", "0.1.9"), ("pyModelChecking", "1.3.4")];

pub enum Checker {
    Unfold,
    Prolog,
    NuSmv,
    Python { python: PathBuf, library: &'static str },
}

impl Checker {
    /// Unfold first, then the peers that this machine has or can install.
    pub fn for_ctl(shell: &Shell) -> Vec<Self> {
        let mut checkers = Self::for_ltl(shell);
        programs::offer(shell, &[SWIPL]);
        checkers.extend(SWIPL.path(shell).map(|_| Self::Prolog));
        match python(shell) {
            Ok(python) => {
                checkers.extend(
                    LIBRARIES.map(|(library, _)| Self::Python { python: python.clone(), library }),
                );
            }
            Err(error) => announce(format_args!("Going on without the Python peers: {error:#}")),
        }
        checkers
    }

    pub fn for_ltl(shell: &Shell) -> Vec<Self> {
        if shell.find("NuSMV").is_some() {
            return vec![Self::Unfold, Self::NuSmv];
        }
        announce("Going on without NuSMV, which is not on PATH");
        vec![Self::Unfold]
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Unfold => "Unfold",
            Self::Prolog => "The rules in SWI-Prolog",
            Self::NuSmv => "NuSMV",
            Self::Python { library, .. } => library,
        }
    }

    pub fn time(&self, bench: &Bench, case: &Case) -> Result<Outcome> {
        let shell = bench.shell;
        let mut file = case.file(bench)?;
        let mut command = match self {
            Self::Unfold => bench.unfold(&["check"]),
            Self::Prolog => shell.command("swipl crates/xtask/peers/rules.pl"),
            Self::NuSmv => {
                file = bench.export(&file, "smv")?;
                shell.command("NuSMV -dcx")
            }
            Self::Python { python, library } => {
                let mut python = shell.program(python);
                python.args(["crates/xtask/peers/check.py", library]);
                python
            }
        };
        let verdict = |code, output: &str| self.verdict(code, output);
        measure(TIME_PER_COMMAND, command.arg(file), bench.output, verdict)
    }

    fn verdict(&self, code: i32, output: &str) -> Option<bool> {
        let (holds, fails) = match self {
            Self::Unfold => return (code == 0 || code == 1).then_some(code == 0),
            Self::NuSmv => (" is true", " is false"),
            Self::Prolog | Self::Python { .. } => ("holds", "fails"),
        };
        let says = |ending| output.lines().any(|line| line.trim_end().ends_with(ending));
        (code == 0 && says(holds) != says(fails)).then(|| says(holds))
    }
}

/// A Python that has the peers' libraries, in an environment of its own.
fn python(shell: &Shell) -> Result<PathBuf> {
    let packages = LIBRARIES.map(|(library, version)| format!("{library}=={version}"));
    let folder = shell.cache.join("python");
    let python = folder.join("bin/python");
    let install = || {
        let mut pip = shell.program(&python);
        pip.args(["-m", "pip", "install", "--quiet"]).args(&packages);
        pip
    };
    if install().arg("--no-index").read().is_err() {
        announce(format_args!("Installing {} into {}", packages.join(" and "), folder.display()));
        shell.command("python3 -m venv").arg(&folder).read()?;
        install().read()?;
    }
    Ok(python)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_or_a_refusal_is_no_verdict() {
        assert_eq!(Checker::Unfold.verdict(1, ""), Some(false));
        assert_eq!(Checker::Unfold.verdict(2, ""), None);
        assert_eq!(
            Checker::NuSmv.verdict(0, "*** NuSMV\n-- specification AG p  is true\n"),
            Some(true)
        );
        assert_eq!(Checker::NuSmv.verdict(0, "*** NuSMV\n"), None);
        assert_eq!(Checker::Prolog.verdict(1, "fails\n"), None);
    }
}
