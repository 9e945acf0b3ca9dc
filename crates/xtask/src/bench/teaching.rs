//! The questions of an exam, and marking a class.

use std::fs;
use std::time::Duration;

use anyhow::{Context, Result};

use super::Bench;
use super::measure::{TIME_PER_COMMAND, measure};
use super::table::{print_table, seconds};
use crate::shell::{Run, announce};

const TIME_PER_PAIR: Duration = Duration::from_millis(300);

/// Pairs with the exit status that they have.
const PAIRS: [(&str, &str, i32); 8] = [
    ("EF p & EF q", "EF (p & q)", 1),
    ("AF (p | q)", "AF p | AF q", 1),
    ("A[A[p U q] U r]", "A[p U A[q U r]]", 1),
    ("AF AG p", "F G p", 1),
    ("AG AF p", "G F p", 0),
    ("AG (p -> AF q)", "G (p -> F q)", 0),
    ("AG (p -> A[q U r])", "G (p -> q U r)", 0),
    ("E G F EX p", "E F G F EX p", 2),
];

const STUDENTS: usize = 500;
const SHEET: [&str; 4] = ["05-inevitably", "12-writing-ctl", "13-building-a-model", "16-ltl"];

fn time_pair(bench: &Bench, first: &str, second: &str, status: i32) -> Result<f64> {
    let mut equiv = bench.unfold(&["equiv", first, second]);
    let is_expected = |code, _: &str| (code == status).then_some(true);
    let outcome = measure(TIME_PER_PAIR, &mut equiv, bench.output, is_expected)?;
    Ok(outcome.timing().with_context(|| format!("a wrong answer on {first} and {second}"))?.seconds)
}

pub fn equivalence(bench: &Bench) -> Result<()> {
    announce("The laws of CTL");
    let text = fs::read_to_string(bench.shell.root.join("crates/sat/laws.txt"))?;
    let laws = Vec::from_iter(text.lines().filter_map(|line| line.split_once(" :: ")));
    let mut lines = Vec::new();
    for (kind, p, q) in
        [("", "p", "q"), (", with `EF a` for p and `A[b U c]` for q", "(EF a)", "A[b U c]")]
    {
        let mut slowest = 0f64;
        for law in &laws {
            let [first, second] = [law.0, law.1].map(|side| side.replace('p', p).replace('q', q));
            slowest = slowest.max(time_pair(bench, &first, &second, 0)?);
        }
        let name = format!("The slowest of {} laws{kind}", laws.len());
        lines.push(vec![name, "equivalent".into(), seconds(slowest)]);
    }
    for (first, second, status) in PAIRS {
        let name = format!("`{first}` and `{second}`").replace('|', "\\|");
        let answer = ["equivalent", "a model", "no small model"][status as usize];
        lines.push(vec![name, answer.into(), seconds(time_pair(bench, first, second, status)?)]);
    }
    print_table("`unfold equiv`", &["Formulas", "Answer", "Time"], &lines);
    Ok(())
}

pub fn marking(bench: &Bench) -> Result<()> {
    announce(format_args!("Marking {STUDENTS} mails"));
    let files = SHEET.map(|name| format!("examples/course/{name}.txt"));
    let sheet = bench.unfold(&["link", "--exercise"]).args(files).read()?;
    let answers = bench.folder.join("answers.mbox");
    let mut class = bench.shell.command("node tests/bench/class.mjs");
    fs::write(&answers, class.args([&sheet, &STUDENTS.to_string()]).read()?)?;
    let mut mark = bench.unfold(&["mark", &sheet]);
    let is_whole = |code, csv: &str| (code == 0 && csv.lines().count() > STUDENTS).then_some(true);
    let timing = measure(TIME_PER_COMMAND, mark.arg(&answers), bench.output, is_whole)?.timing();
    let time = seconds(timing.context("the class was not marked")?.seconds);
    print_table("`unfold mark`", &["Mails", "Time"], &[vec![STUDENTS.to_string(), time]]);
    Ok(())
}
