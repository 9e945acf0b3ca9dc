//! Reading a model in arrows beside the same in tables, and checking it under fairness.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::cases::Case;
use super::measure::{Timing, measure};
use super::table::{megabytes, print_table, seconds};
use crate::shell::{Run, announce};

const CONSTRAINTS: [usize; 4] = [0, 1, 4, 16];
const LIVENESS: [&str; 2] = ["AG (p -> AF q)", "G (p -> F q)"];

fn in_arrows(bench: &Bench, case: &Case) -> Result<PathBuf> {
    let file = bench.folder.join("arrows.txt");
    let mut export = bench.shell.program(bench.unfold);
    export.args(["export", "--format", "arrows"]).arg(case.file(bench)?);
    export.stdout(fs::File::create(&file)?).run()?;
    Ok(file)
}

fn check(bench: &Bench, file: &Path, formula: &str) -> Result<Timing> {
    let mut check = bench.shell.program(bench.unfold);
    check.args(["check", "--formula", formula]).arg(file);
    let verdict = |code, _: &str| (code < 2).then_some(code == 0);
    let timing = measure(&mut check, &bench.folder.join("output"), verdict)?.timing();
    timing.with_context(|| format!("no verdict on {formula}"))
}

fn cell(timing: Timing) -> String {
    format!("{} ({} MB)", seconds(timing.seconds), megabytes(timing.peak_bytes))
}

fn reading(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for case in ["ring", "sparse"].map(|family| Case::new(family, 1_000_000)) {
        announce(format_args!("{case}, in tables and in arrows"));
        let [tables, arrows] =
            [case.file(bench)?, in_arrows(bench, &case)?].map(|file| check(bench, &file, "p"));
        let (tables, arrows) = (tables?, arrows?);
        ensure!(tables.holds == arrows.holds, "the verdicts differ on {case}");
        let ratio = format!("{:.2}×", arrows.seconds / tables.seconds);
        lines.push(vec![case.to_string(), cell(tables), cell(arrows), ratio]);
    }
    let head = ["Case", "Tables", "Arrows", "Arrows over tables"];
    print_table("Reading a model, and checking `p` (target: arrows no slower)", &head, &lines);
    Ok(())
}

/// Each constraint is one state. They lie far apart, and the last is the one with `q`.
fn fairness(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for case in [100_000, 1_000_000].map(|states| Case::new("sparse", states)) {
        let file = in_arrows(bench, &case)?;
        let model = fs::read_to_string(&file)?;
        for count in CONSTRAINTS {
            announce(format_args!("{case}, with {count} constraints"));
            let state = |number| case.states - 1 - (number * case.states as usize / count) as u64;
            let constraints = (0..count).rev().map(|number| format!("fair s{}\n", state(number)));
            fs::write(&file, [model.clone()].into_iter().chain(constraints).collect::<String>())?;
            let [ctl, ltl] = LIVENESS.map(|formula| check(bench, &file, formula));
            let (ctl, ltl) = (ctl?, ltl?);
            ensure!(
                ctl.holds == ltl.holds && ctl.holds == (count > 0),
                "a verdict is wrong on {case}"
            );
            lines.push(vec![case.to_string(), count.to_string(), cell(ctl), cell(ltl)]);
        }
    }
    let [ctl, ltl] = LIVENESS.map(|formula| format!("`{formula}`"));
    print_table("Fairness", &["Case", "Constraints", &ctl, &ltl], &lines);
    Ok(())
}

pub fn run(bench: &Bench) -> Result<()> {
    reading(bench).and_then(|()| fairness(bench))
}
