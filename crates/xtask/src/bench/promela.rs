//! Promela: public files from source to verdict, and large models, beside Spin.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::Bench;
use super::measure::{Timing, measure, measure_within};
use super::table::{grouped, print_table, seconds};
use crate::setup::programs;
use crate::shell::{Run, announce, variable};

/// Spin's side takes seconds, and is run once.
const TIME_PER_FILE: Duration = Duration::from_millis(100);

const LARGE_CUT_OFF: Duration = Duration::from_secs(120);

fn philosophers(count: u32) -> String {
    format!(
        "bool taken[{count}];
active [{count}] proctype P() {{
  do
  :: atomic {{ !taken[_pid] && !taken[(_pid + 1) % {count}] -> taken[_pid] = 1; taken[(_pid + 1) % {count}] = 1 }};
     taken[_pid] = 0; taken[(_pid + 1) % {count}] = 0; skip
  od
}}\n"
    )
}

/// Peterson's filter lock.
fn filter(count: u32) -> String {
    format!(
        "byte level[{count}], last[{count}], inside;
active [{count}] proctype P() {{
  byte own, other;
  do
  :: for (own : 1 .. {count} - 1) {{
       level[_pid] = own; last[own] = _pid;
       for (other : 0 .. {count} - 1) {{ other == _pid || level[other] < own || last[own] != _pid }}
     }};
     atomic {{ inside++; assert(inside == 1); own = 0; other = 0 }}; inside--; level[_pid] = 0
  od
}}\n"
    )
}

/// Go-back-N over channels that lose messages.
fn window(size: u32) -> String {
    format!(
        "#define W {size}
chan data = [W] of {{ byte }}; chan acks = [W] of {{ byte }};
byte base, next, wanted;
active proctype Sender() {{
  byte acked;
  do
  :: nfull(data) && (next + W + 1 - base) % (W + 1) < W -> data ! next; next = (next + 1) % (W + 1)
  :: acks ? acked -> base = acked
  :: next != base -> next = base
  od
}}
active proctype Receiver() {{
  byte got;
  do
  :: data ? got -> if :: got == wanted -> wanted = (wanted + 1) % (W + 1) :: else fi; acks ! wanted
  :: data ? _
  od
}}\n"
    )
}

impl Bench<'_> {
    /// Runs a shell's command line among the generated files.
    fn script(&self, line: &str) -> std::process::Command {
        let mut command = self.shell.command("sh -c");
        command.arg(line).current_dir(self.folder);
        command
    }
}

/// The time of a verifier that has been compiled with `flags`, and the states that it has stored.
fn pan(bench: &Bench, translation: &str, flags: &str) -> Result<Option<(Timing, u64)>> {
    bench
        .script(&format!("spin {translation} -a m.pml && cc -O2 -w -DSAFETY {flags} -o pan pan.c"))
        .run()?;
    let mut run = bench.script("exec ./pan -m20000000 -w25");
    let is_whole =
        |_, said: &str| (!said.contains("too small") && said.contains("errors: 0")).then_some(true);
    let timing =
        measure_within(LARGE_CUT_OFF, Duration::ZERO, &mut run, bench.output, is_whole)?.timing();
    let said = fs::read_to_string(bench.output)?;
    let count = said
        .lines()
        .find(|line| line.contains("states, stored"))
        .and_then(|line| line.split_whitespace().next());
    Ok(timing.zip(count.and_then(|count| count.parse::<f64>().ok()).map(|count| count as u64)))
}

fn large_models(bench: &Bench) -> Result<()> {
    let (file, mut lines) = (bench.folder.join("m.pml"), Vec::new());
    let models = [
        ("11 philosophers", philosophers(11)),
        ("Filter lock, 4 processes", filter(4)),
        ("Sliding window of 4", window(4)),
        ("Sliding window of 5", window(5)),
    ];
    for (name, text) in models {
        announce(name);
        fs::write(&file, text)?;
        let mut check = bench.unfold(&["check", "--json"]);
        let Some(own) = measure_within(
            LARGE_CUT_OFF,
            Duration::ZERO,
            check.arg(&file),
            bench.output,
            |code, _| (code == 0).then_some(true),
        )?
        .timing() else {
            lines.push(vec![name.into(), "no verdict".into()]);
            continue;
        };
        let report: Value = serde_json::from_str(&fs::read_to_string(bench.output)?)?;
        let states = report["model"]["states"].as_u64().context("there is no count")?;
        let (whole, reduced) = (pan(bench, "-o1 -o2 -o3", "-DNOREDUCE")?, pan(bench, "", "")?);
        ensure!(
            whole.is_none_or(|own| own.1.abs_diff(states) <= states / 1_000_000),
            "the counts differ on {name}"
        );
        let cell = |theirs: Option<(Timing, u64)>| {
            theirs.map_or("no verdict".into(), |(timing, _)| {
                format!("{}, {:.1}×", seconds(timing.seconds), timing.seconds / own.seconds)
            })
        };
        let stored = reduced.map_or("–".into(), |own| grouped(own.1));
        lines.push(vec![
            name.into(),
            grouped(states),
            own.to_string(),
            cell(whole),
            cell(reduced),
            stored,
        ]);
    }
    let head = [
        "Model",
        "States",
        "Unfold",
        "`pan -DNOREDUCE`, lead",
        "Spin's default, lead",
        "Its states",
    ];
    print_table(
        "Promela: large models, without Spin's compiling (target: lead ≥ 1× on `-DNOREDUCE`)",
        &head,
        &lines,
    );
    Ok(())
}

fn public_files(bench: &Bench, folder: &Path) -> Result<()> {
    let mut leads = Vec::new();
    for line in fs::read_to_string(folder.join("expected.jsonl"))?.lines() {
        let row: Value = serde_json::from_str(line)?;
        let name = row["file"].as_str().context("a row names no file")?;
        if row["spin"] != "ok" {
            continue;
        }
        fs::copy(folder.join(name), bench.folder.join("m.pml"))?;
        let time = |command: &mut std::process::Command| {
            Ok::<_, anyhow::Error>(
                measure(TIME_PER_FILE, command, bench.output, |code, _| {
                    (code <= 1).then_some(true)
                })?
                .timing(),
            )
        };
        let own = time(bench.unfold(&["check"]).arg(folder.join(name)))?;
        let theirs = time(
            &mut bench.script("spin -a m.pml && cc -O2 -w -o pan pan.c && ./pan -a || exit 2"),
        )?;
        leads.extend(own.zip(theirs).map(|(own, theirs)| {
            (theirs.seconds / own.seconds, name.to_owned(), own.seconds, theirs.seconds)
        }));
    }
    leads.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mean = (leads.iter().map(|own| own.0.ln()).sum::<f64>() / leads.len() as f64).exp();
    let mut lines = vec![
        vec!["Files that both finish".into(), leads.len().to_string()],
        vec!["Lead, geometric mean (target: ≥ 10×)".into(), format!("{mean:.0}×")],
    ];
    lines.extend(leads.iter().enumerate().filter(|(at, own)| *at < 3 || own.0 < 1.0).map(
        |(_, (lead, name, own, theirs))| {
            vec![
                format!("Among the least leads: {name}"),
                format!("{lead:.1}× ({} against {})", seconds(*own), seconds(*theirs)),
            ]
        },
    ));
    print_table("Promela: public files, from source to verdict", &["What", "Measured"], &lines);
    Ok(())
}

pub fn run(bench: &Bench) -> Result<()> {
    programs::require(bench.shell, &[programs::SPIN])?;
    large_models(bench)?;
    match variable("UNFOLD_CASES") {
        Some(cases) => public_files(bench, &cases.join("promela"))?,
        None => announce("Going on without the public files, which need UNFOLD_CASES"),
    }
    Ok(())
}
