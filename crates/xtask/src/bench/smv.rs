//! SMV: how exploration scales, and public files beside NuSMV.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use serde_json::Value;

use super::Bench;
use super::measure::{Timing, measure};
use super::table::{grouped, print_table, seconds};
use crate::shell::{announce, variable};

/// There are hundreds of files, so each is repeated only for this long.
const TIME_PER_FILE: Duration = Duration::from_millis(400);

/// A counter with `digits` decimal digits, which may tick or wait.
fn odometer(digits: u32) -> String {
    let mut text = "MODULE digit(carry)
VAR value : 0..9;
ASSIGN
  init(value) := 0;
  next(value) := case !carry : value; value < 9 : value + 1; TRUE : 0; esac;
DEFINE full := carry & value = 9;
MODULE main
IVAR tick : boolean;
VAR d0 : digit(tick);\n"
        .to_owned();
    text.extend((1..digits).map(|at| format!("  d{at} : digit(d{}.full);\n", at - 1)));
    text + "CTLSPEC AG EF d0.value = 0\n"
}

fn scaling(bench: &Bench) -> Result<()> {
    let (file, mut lines, mut before) = (bench.folder.join("odometer.smv"), Vec::new(), None);
    for digits in 4..=6 {
        fs::write(&file, odometer(digits))?;
        let timing = bench.time(bench.unfold(&["check", "--engine", "explicit"]).arg(&file), 0)?;
        let states = 10u64.pow(digits);
        let growth = before.replace(timing).map_or("–".into(), |before: Timing| {
            let memory = timing.peak_bytes as f64 / before.peak_bytes as f64;
            format!("{:.1}×, {memory:.1}×", timing.seconds / before.seconds)
        });
        let rate = format!("{:.1}", states as f64 / timing.seconds / 1e6);
        lines.push(vec![grouped(states), timing.to_string(), rate, growth]);
    }
    let head = ["States", "Unfold", "Million states a second", "Growth of time, of memory"];
    print_table(
        "SMV: listing an odometer (targets: a million states a second, growth ≤ 15×)",
        &head,
        &lines,
    );
    Ok(())
}

/// Unfold's time on a file, and NuSMV's in the better of its two modes.
struct Race {
    name: String,
    ours: Option<f64>,
    theirs: Option<f64>,
}

impl Race {
    fn new(bench: &Bench, file: &Path) -> Result<Self> {
        let time = |mut command: std::process::Command, most_code| {
            let finished = |code, _: &str| (code <= most_code).then_some(true);
            let outcome = measure(TIME_PER_FILE, command.arg(file), bench.output, finished)?;
            anyhow::Ok(outcome.timing().map(|timing| timing.seconds))
        };
        // With `-coi` NuSMV cannot count states, and that is all there is to do without a specification.
        let has_specification = fs::read(file)?.windows(4).any(|word| word == b"SPEC");
        let tuned =
            if has_specification { "NuSMV -dynamic -coi -dcx" } else { "NuSMV -dynamic -r" };
        let theirs =
            [time(bench.shell.command("NuSMV -r -dcx"), 0)?, time(bench.shell.command(tuned), 0)?];
        Ok(Self {
            name: file.file_name().context("it is a file")?.to_string_lossy().into(),
            ours: time(bench.unfold(&["check"]), 1)?,
            theirs: theirs.into_iter().flatten().reduce(f64::min),
        })
    }

    fn lead(&self) -> Option<f64> {
        Some(self.theirs? / self.ours?)
    }

    fn row(&self) -> Vec<String> {
        let time = |own: Option<f64>| own.map_or("no answer".into(), seconds);
        let lead = self.lead().map_or("–".into(), |lead| format!("{lead:.2}×"));
        vec![self.name.clone(), time(self.ours), time(self.theirs), lead]
    }
}

const RACE_HEAD: [&str; 4] = ["File", "Unfold", "NuSMV", "Lead"];

fn public_files(bench: &Bench, folder: &Path) -> Result<()> {
    let mut races = Vec::new();
    for line in fs::read_to_string(folder.join("expected.jsonl"))?.lines() {
        let row: Value = serde_json::from_str(line)?;
        if row["nusmv"] != "error" {
            races.push(Race::new(
                bench,
                &folder.join(row["file"].as_str().context("a row names no file")?),
            )?);
        }
    }
    let mean = |least: f64| {
        let slow = races.iter().filter(|race| race.theirs > Some(least));
        let logarithms = Vec::from_iter(slow.filter_map(Race::lead).map(f64::ln));
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        format!("{mean:.1}× on {} files", logarithms.len())
    };
    let count =
        |test: fn(&Race) -> bool| races.iter().filter(|race| test(race)).count().to_string();
    let lines = [
        ["Lead, geometric mean".into(), mean(0.0), "≥ 5×".into()],
        ["The same where NuSMV takes over 0.2 s".into(), mean(0.2), "≥ 3×".into()],
        [
            "Files on which Unfold is over twice as slow".into(),
            count(|race| race.lead().is_some_and(|lead| lead < 0.5)),
            "0".into(),
        ],
        [
            "Files that only Unfold answers".into(),
            count(|race| race.ours.is_some() && race.theirs.is_none()),
            String::new(),
        ],
        [
            "Files that only NuSMV answers".into(),
            count(|race| race.ours.is_none() && race.theirs.is_some()),
            "0".into(),
        ],
    ];
    print_table("SMV: public files", &["What", "Measured", "Target"], &lines.map(Vec::from));
    let lost = races.iter().filter(|race| race.theirs.is_some() && race.lead() < Some(1.0));
    print_table("SMV: the files that NuSMV wins", &RACE_HEAD, &Vec::from_iter(lost.map(Race::row)));
    Ok(())
}

pub fn run(bench: &Bench) -> Result<()> {
    scaling(bench)?;
    match variable("UNFOLD_CASES").filter(|_| bench.shell.find("NuSMV").is_some()) {
        Some(cases) => public_files(bench, &cases.join("smv"))?,
        None => announce("Going on without the public files, which need UNFOLD_CASES and NuSMV"),
    }
    Ok(())
}
