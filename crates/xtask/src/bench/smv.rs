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
        let timing = bench.time(bench.unfold(&["check"]).arg(&file), 0)?;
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
        "SMV: an odometer (targets: a million states a second, growth ≤ 15×)",
        &head,
        &lines,
    );
    Ok(())
}

fn public_files(bench: &Bench, folder: &Path) -> Result<()> {
    let (mut leads, mut lost, mut timeouts, mut answered) = (Vec::new(), Vec::new(), 0, 0);
    for line in fs::read_to_string(folder.join("expected.jsonl"))?.lines() {
        let row: Value = serde_json::from_str(line)?;
        let name = row["file"].as_str().context("a row names no file")?;
        let time = |mut command: std::process::Command, most_code| {
            command.arg(folder.join(name));
            let finished = |code, _: &str| (code <= most_code).then_some(true);
            measure(TIME_PER_FILE, &mut command, bench.output, finished)
                .map(|outcome| outcome.timing())
        };
        let ours = time(bench.unfold(&["check"]), 1)?;
        if row["nusmv"] == "timeout" {
            (timeouts, answered) = (timeouts + 1, answered + usize::from(ours.is_some()));
        } else if let Some(ours) = ours.filter(|_| row["nusmv"] == "ok")
            && let Some(theirs) = time(bench.shell.command("NuSMV -r -dcx"), 0)?
        {
            let lead = theirs.seconds / ours.seconds;
            let states = grouped(row["states"].as_f64().unwrap_or_default() as u64);
            let cells = [
                name.into(),
                states,
                seconds(ours.seconds),
                seconds(theirs.seconds),
                format!("{lead:.2}×"),
            ];
            lost.extend((lead < 1.0).then(|| cells.to_vec()));
            leads.push(lead);
        }
    }
    let mean = (leads.iter().map(|lead| lead.ln()).sum::<f64>() / leads.len() as f64).exp();
    let slow = 100.0 * leads.iter().filter(|&&lead| lead < 0.5).count() as f64 / leads.len() as f64;
    let lines = [
        ["Files that both finish".into(), leads.len().to_string(), String::new()],
        ["Lead, geometric mean".into(), format!("{mean:.1}×"), "≥ 5×".into()],
        [
            "Files on which Unfold is over twice as slow".into(),
            format!("{slow:.1}%"),
            "≤ 5%".into(),
        ],
        [
            "NuSMV's timeouts that Unfold answers".into(),
            format!("{answered} of {timeouts}"),
            String::new(),
        ],
    ];
    print_table("SMV: public files", &["What", "Measured", "Target"], &lines.map(Vec::from));
    print_table(
        "SMV: the files that NuSMV wins",
        &["File", "States", "Unfold", "NuSMV", "Lead"],
        &lost,
    );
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
