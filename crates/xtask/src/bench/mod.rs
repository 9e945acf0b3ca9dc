//! Times Unfold beside its peers, natively and in Chromium, and prints Markdown tables.

mod arrows;
mod cases;
mod checker;
mod comparison;
mod measure;
mod past;
mod promela;
mod short;
mod smv;
mod table;
mod targets;
mod teaching;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use self::cases::Case;
use self::checker::Checker;
use self::comparison::{Row, print_comparison};
use self::measure::{Outcome, TIME_PER_COMMAND, Timing, measure};
use self::table::{print_table, seconds};
use crate::setup::programs;
use crate::shell::{Artifacts, Run, Shell, announce, executable, variable};
use crate::site::{self, Profile};

pub const PARTS: &[&str] = &[
    "ctl", "deep", "ltl", "past", "short", "arrows", "smv", "promela", "equiv", "mark", "wasm",
    "page",
];

/// What every part needs.
struct Bench<'a> {
    shell: &'a Shell,
    unfold: &'a Path,
    /// Where the generated models go.
    folder: &'a Path,
    /// Where a timed command's output goes.
    output: &'a Path,
}

pub fn run(shell: &Shell, parts: &[&str]) -> Result<()> {
    if parts.contains(&"wasm") || parts.contains(&"page") {
        programs::require(shell, &[programs::CHROMIUM])?;
        site::build(shell, Profile::Release, parts.contains(&"wasm"))?;
    }
    let build = || {
        let mut cargo = shell.command("cargo build --release --package unfold-cli");
        Artifacts::build(&mut cargo)?.find(&executable("unfold"))
    };
    let unfold = variable("UNFOLD_COMMAND").map_or_else(build, Ok)?;
    let folder = shell.root.join("target/bench");
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder)?;
    let bench = Bench { shell, unfold: &unfold, folder: &folder, output: &folder.join("output") };

    println!("Measured on {}. Times are seconds for the whole process.", hardware());
    for &part in parts {
        match part {
            "ctl" => {
                let rows =
                    bench.compare("CTL: `ag(ef(q))`", cases::ctl(), Checker::for_ctl(shell))?;
                targets::ctl(&bench, &rows)?;
            }
            "deep" => {
                drop(bench.compare("Deep formulas", cases::deep(), Checker::for_ctl(shell))?)
            }
            "ltl" => drop(bench.compare("LTL with past", cases::ltl(), Checker::for_ltl(shell))?),
            "past" => past::run(&bench)?,
            "short" => short::run(&bench)?,
            "arrows" => arrows::run(&bench)?,
            "smv" => smv::run(&bench)?,
            "promela" => promela::run(&bench)?,
            "equiv" => teaching::equivalence(&bench)?,
            "mark" => teaching::marking(&bench)?,
            "wasm" => bench.wasm()?,
            _ => bench.page()?,
        }
    }
    Ok(())
}

impl Bench<'_> {
    fn unfold(&self, arguments: &[&str]) -> Command {
        let mut command = self.shell.program(self.unfold);
        command.args(arguments);
        command
    }

    /// The model of `file` in another format, in a file that lasts until the next such export.
    fn export(&self, file: &Path, format: &str) -> Result<PathBuf> {
        let exported = self.folder.join(format!("exported.{format}"));
        let mut export = self.unfold(&["export", "--format", format]);
        export.arg(file).stdout(fs::File::create(&exported)?).run()?;
        Ok(exported)
    }

    /// Times a command that must end with a status of at most `worst`.
    fn time(&self, command: &mut Command, worst: i32) -> Result<Timing> {
        let verdict = |code, _: &str| (code <= worst).then_some(code == 0);
        let timing = measure(TIME_PER_COMMAND, command, self.output, verdict)?.timing();
        timing.with_context(|| format!("{command:?} failed, or took too long"))
    }

    /// Runs each checker on each case, and fails if two of them disagree.
    fn compare(&self, title: &str, cases: Vec<Case>, checkers: Vec<Checker>) -> Result<Vec<Row>> {
        let mut rows: Vec<Row> = Vec::new();
        for case in cases {
            announce(&case);
            let mut outcomes = Vec::new();
            for (column, checker) in checkers.iter().enumerate() {
                let gave_up =
                    |row: &Row| case.outgrows(&row.case) && row.outcomes[column].timing().is_none();
                outcomes.push(if rows.iter().any(gave_up) {
                    Outcome::Skipped
                } else {
                    checker.time(self, &case)?
                });
            }
            rows.push(Row { case, outcomes });
        }
        print_comparison(title, &checkers, &rows);
        for row in &rows {
            ensure!(row.agrees(), "the verdicts differ on {}", row.case);
        }
        Ok(rows)
    }

    fn wasm(&self) -> Result<()> {
        let mut lines = Vec::new();
        for case in cases::wasm() {
            announce(format_args!("{case}, in Chromium"));
            let native = Checker::Unfold.time(self, &case)?;
            let native = native.timing().with_context(|| format!("no native verdict on {case}"))?;
            let answer =
                self.shell.command("node tests/bench/engine.mjs").arg(case.file(self)?).read()?;
            let [holds, first, best] = answer.split(' ').collect::<Vec<_>>()[..] else {
                anyhow::bail!("the browser said: {answer}");
            };
            ensure!(holds == native.holds.to_string(), "the verdicts differ on {case}");
            let cell = |time: &str| {
                time.parse()
                    .map(|time| format!("{} ({:.1}×)", seconds(time), time / native.seconds))
            };
            lines.push(vec![case.to_string(), seconds(native.seconds), cell(first)?, cell(best)?]);
        }
        let head = ["Case", "Native", "Chromium, first call", "Chromium, best of three"];
        print_table("The wasm engine (target: within 2.5× native)", &head, &lines);
        Ok(())
    }

    fn page(&self) -> Result<()> {
        let [large, huge] =
            [100_000, 1_000_000].map(|states| Case::new("sparse", states).file(self));
        self.shell.command("node tests/bench/page.mjs").args([large?, huge?]).run()
    }
}

fn hardware() -> String {
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}, {threads} threads", name.map_or(std::env::consts::ARCH, |(_, name)| name))
}
