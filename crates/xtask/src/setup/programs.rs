//! The system's programs that tests and benchmarks run.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use super::apt::Apt;
use crate::shell::{Run, Shell, announce, variable};

pub struct Program {
    /// What it is called on PATH. A test that is ignored with "needs NAME" gives the first.
    pub names: &'static [&'static str],
    /// The environment variable that gives its path instead.
    pub setting: Option<&'static str>,
    packages: &'static str,
    /// A command that fails where the program lacks a part.
    probe: Option<&'static str>,
}

impl Program {
    pub(super) const fn new(names: &'static [&'static str], packages: &'static str) -> Self {
        Self { names, setting: None, packages, probe: None }
    }

    const fn or_setting(self, setting: &'static str) -> Self {
        Self { setting: Some(setting), ..self }
    }

    pub fn path(&self, shell: &Shell) -> Option<PathBuf> {
        let on_path = || self.names.iter().find_map(|name| shell.find(name));
        let path = self.setting.and_then(variable).or_else(on_path)?;
        self.probe.is_none_or(|probe| shell.command(probe).read().is_ok()).then_some(path)
    }

    /// How to provide it by hand.
    fn advice(&self) -> String {
        let name = self.names[0];
        match self.setting {
            Some(setting) => format!("put {name} on PATH or its path in {setting}"),
            None => format!("put {name} on PATH"),
        }
    }
}

pub const CHROMIUM: Program =
    Program::new(&["chromium", "chromium-browser", "google-chrome"], "chromium")
        .or_setting("UNFOLD_CHROMIUM");
pub const CHROMEDRIVER: Program =
    Program::new(&["chromedriver"], "chromium-driver").or_setting("CHROMEDRIVER");
pub const FIREFOX: Program =
    Program::new(&["firefox-esr", "firefox"], "firefox-esr").or_setting("UNFOLD_FIREFOX");
const WEBKIT: Program =
    Program::new(&["WebKitWebDriver"], "webkit2gtk-driver").or_setting("UNFOLD_WEBKIT_DRIVER");
const XVFB: Program = Program::new(&["xvfb-run"], "xvfb xauth").or_setting("UNFOLD_XVFB_RUN");
pub const SWIPL: Program = Program::new(&["swipl"], "swi-prolog-nox");
pub const SPIN: Program = Program::new(&["spin"], "spin");
const TCC: Program = Program::new(&["tcc"], "tcc");
const DOT: Program = Program::new(&["dot"], "graphviz");
const PDFTOTEXT: Program = Program::new(&["pdftotext"], "poppler-utils");
const PDFLATEX: Program = Program {
    probe: Some("kpsewhich ebproof.sty tikz.sty standalone.cls lmodern.sty"),
    ..Program::new(
        &["pdflatex"],
        "texlive-latex-base texlive-latex-recommended texlive-latex-extra texlive-pictures \
         texlive-science texlive-fonts-recommended lmodern",
    )
};

pub const BROWSER: [Program; 2] = [CHROMIUM, CHROMEDRIVER];
/// Without these, the tests that need them are left out.
pub const OPTIONAL: [Program; 9] =
    [SWIPL, SPIN, TCC, DOT, PDFLATEX, PDFTOTEXT, FIREFOX, WEBKIT, XVFB];

/// Installs those that are missing, and fails if it could not install them all.
pub fn require(shell: &Shell, programs: &[Program]) -> Result<()> {
    let missing: Vec<_> = programs.iter().filter(|program| program.path(shell).is_none()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let packages: Vec<_> = missing.iter().map(|program| program.packages).collect();
    let apt = Apt::prepare(shell, &packages.join(" "))
        .map_err(|error| anyhow!("{error}; or else {}", advice(&missing)))?;
    // One at a time, since apt installs nothing if it does not know one of the names.
    let failed: Vec<_> =
        missing.into_iter().filter(|program| apt.install(program.packages).is_err()).collect();
    ensure!(failed.is_empty(), "apt-get failed, so {}", advice(&failed));
    Ok(())
}

fn advice(programs: &[&Program]) -> String {
    programs.iter().map(|program| program.advice()).collect::<Vec<_>>().join(", and ")
}

/// Installs those that are missing, where it can.
pub fn offer(shell: &Shell, programs: &[Program]) {
    if let Err(error) = require(shell, programs) {
        announce(format_args!("Going on without some optional programs: {error:#}"));
    }
}
