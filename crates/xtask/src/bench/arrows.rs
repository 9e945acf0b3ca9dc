//! Reading a model in arrows beside the same in tables, and checking it under fairness.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::Bench;
use super::cases::Case;
use super::measure::Timing;
use super::table::{grouped, print_table};
use crate::shell::announce;

const CONSTRAINTS: [usize; 4] = [0, 1, 4, 16];
const STRONG_CONSTRAINTS: usize = 16;
const LIVENESS: [&str; 2] = ["AG (p -> AF q)", "G (p -> F q)"];

fn check(bench: &Bench, file: &Path, formula: &str) -> Result<Timing> {
    bench.time(bench.unfold(&["check", "--formula", formula]).arg(file), 1)
}

fn reading(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for case in ["ring", "sparse"].map(|family| Case::new(family, 1_000_000)) {
        announce(format_args!("{case}, in tables and in arrows"));
        let file = case.file(bench)?;
        let tables = check(bench, &file, "p")?;
        let arrows = check(bench, &bench.export(&file, "arrows")?, "p")?;
        ensure!(tables.holds == arrows.holds, "the verdicts differ on {case}");
        let ratio = format!("{:.2}×", arrows.seconds / tables.seconds);
        lines.push(vec![case.to_string(), tables.to_string(), arrows.to_string(), ratio]);
    }
    let head = ["Case", "Tables", "Arrows", "Arrows over tables"];
    print_table("Reading a model, and checking `p` (target: arrows no slower)", &head, &lines);
    Ok(())
}

/// Each constraint is one state. They lie far apart, and the last is the one with `q`.
fn fairness(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for case in [100_000, 1_000_000].map(|states| Case::new("sparse", states)) {
        let file = bench.export(&case.file(bench)?, "arrows")?;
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
            lines.push(vec![case.to_string(), count.to_string(), ctl.to_string(), ltl.to_string()]);
        }
    }
    let [ctl, ltl] = LIVENESS.map(|formula| format!("`{formula}`"));
    print_table("Fairness", &["Case", "Constraints", &ctl, &ltl], &lines);
    Ok(())
}

/// A chain on which each state can also go back to the start. The first constraint leaves it from its
/// last state, and each further one leads to the state that the one before has ruled out. So the
/// refinement takes a round for each, which is the most there can be. A last constraint rules out
/// what is left, so that the formulas hold and nothing ends the search early.
fn nested_strong(states: usize) -> String {
    let mut text = String::from("-> s0\ndone -> done\ndone: q\n");
    for state in 0..states {
        text += &format!("s{state} -> s{}, s0\n", (state + 1).min(states - 1));
    }
    for number in 0..STRONG_CONSTRAINTS {
        let last = states - 1 - number;
        text += &match number {
            0 => format!("s{last} -> done\nfair strong s{last} -> done\n"),
            _ => format!("fair strong s{last} -> s{}\n", last + 1),
        };
    }
    text + &format!("fair s{} | q\n", states - STRONG_CONSTRAINTS)
}

fn strong_fairness(bench: &Bench) -> Result<()> {
    let (mut lines, seconds) = (Vec::new(), |timing: &Timing| format!("{:.2}", timing.seconds));
    for states in [100_000, 1_000_000] {
        announce(format_args!("{states} states, with {STRONG_CONSTRAINTS} strong constraints"));
        let file = bench.folder.join("strong.txt");
        fs::write(&file, nested_strong(states))?;
        let [ctl, ltl] = ["AF q", "F q"].map(|formula| check(bench, &file, formula));
        let (ctl, ltl) = (ctl?, ltl?);
        ensure!(ctl.holds && ltl.holds, "a verdict is wrong on {states} states");
        lines.push(vec![grouped(states as u64), seconds(&ctl), seconds(&ltl)]);
    }
    let title = "16 nested strong constraints (target: 100,000 states in 2 s)";
    print_table(title, &["States", "`AF q`", "`F q`"], &lines);
    Ok(())
}

pub fn run(bench: &Bench) -> Result<()> {
    reading(bench).and_then(|()| fairness(bench)).and_then(|()| strong_fairness(bench))
}
