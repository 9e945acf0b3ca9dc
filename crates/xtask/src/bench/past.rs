//! Past elimination by each route: on the examples, and on the requirement templates of NASA's FRET.

use std::fs;
use std::time::Duration;

use anyhow::{Context, Result};
use serde_json::Value;

use super::Bench;
use super::measure::measure;
use super::table::{print_table, seconds};
use crate::shell::{Run, announce, variable};

const TIME_PER_FORMULA: Duration = Duration::from_millis(100);

const ROUTES: [(&str, &[&str]); 3] = [
    ("Separation", &["--method", "separation"]),
    ("Automata", &["--method", "automata"]),
    ("Both (the default)", &[]),
];

/// What `eliminate-past --steps` has said.
struct Found {
    before: usize,
    after: usize,
    /// Whether separation stood in for automata.
    is_fallback: bool,
}

fn found(output: &str) -> Option<Found> {
    let sizes = output.lines().find_map(|line| line.strip_prefix("% size: "))?;
    let (before, after) = sizes.strip_suffix(" after")?.split_once(" before, ")?;
    let is_fallback = output.contains("% by separation, since");
    Some(Found { before: before.parse().ok()?, after: after.parse().ok()?, is_fallback })
}

/// The result, unless it is refused, and the time.
fn eliminate(bench: &Bench, formula: &str, flags: &[&str]) -> Result<(Option<Found>, f64)> {
    let mut command = bench.unfold(&[&["eliminate-past", formula, "--steps"], flags].concat());
    let outcome = measure(TIME_PER_FORMULA, &mut command, bench.output, |code, _| Some(code == 0))?;
    let time = outcome.timing().with_context(|| format!("no end on {formula}"))?.seconds;
    Ok((found(&fs::read_to_string(bench.output)?), time))
}

fn examples(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for file in ["ssh", "succinct-past"] {
        let text = fs::read_to_string(bench.shell.root.join(format!("examples/{file}.txt")))?;
        let formulas = text.lines().filter_map(|line| line.strip_prefix("check "));
        for formula in formulas.filter(|text| text.contains(" S ") || text.contains(" O ")) {
            let results =
                ROUTES[..2].iter().map(|(_, flags)| Ok(eliminate(bench, formula, flags)?.0));
            let results = results.collect::<Result<Vec<_>>>()?;
            let before = results.iter().flatten().next().context("an example is refused")?.before;
            let size = |found: &Option<Found>| match found {
                None => "refused".into(),
                Some(found) if found.is_fallback => "not covered".into(),
                Some(found) => found.after.to_string(),
            };
            let head = [format!("`{formula}`"), before.to_string()];
            lines.push(head.into_iter().chain(results.iter().map(size)).collect());
        }
    }
    print_table(
        "Symbols without past",
        &["Formula", "With past", "Separation", "Automata"],
        &lines,
    );
    Ok(())
}

fn fret(bench: &Bench, templates: &str) -> Result<()> {
    let mut pairs = Vec::new();
    for line in templates.lines() {
        let template: Value = serde_json::from_str(line)?;
        let field = |key: &str| template[key].as_str().context("a template lacks a formula");
        let own = bench.unfold(&["eliminate-past", field("future")?, "--steps"]).read()?;
        pairs.push((field("past")?.to_owned(), found(&own).context("no size")?.before));
    }
    let mut lines = Vec::new();
    for (name, flags) in ROUTES {
        announce(format_args!("FRET's templates: {name}"));
        let (mut ratios, mut times) = (Vec::new(), Vec::new());
        for (past, own) in &pairs {
            let (found, time) = eliminate(bench, past, flags)?;
            ratios.extend(found.map(|found| found.after as f64 / *own as f64));
            times.push(time);
        }
        let within = ratios.iter().filter(|&&ratio| ratio <= 2.0).count();
        let mut line =
            vec![name.into(), (pairs.len() - ratios.len()).to_string(), within.to_string()];
        line.extend(median_and_greatest(ratios)?.map(|ratio| format!("{ratio:.2}")));
        line.extend(median_and_greatest(times)?.map(seconds));
        lines.push(line);
    }
    let head = [
        "Route",
        "Refused",
        "Within 2×",
        "Median ratio",
        "Worst ratio",
        "Median time",
        "Worst time",
    ];
    print_table("Past elimination", &head, &lines);
    Ok(())
}

fn median_and_greatest(mut values: Vec<f64>) -> Result<[f64; 2]> {
    values.sort_by(f64::total_cmp);
    let greatest = *values.last().context("nothing was measured")?;
    Ok([values[values.len() / 2], greatest])
}

pub fn run(bench: &Bench) -> Result<()> {
    announce("Past elimination");
    examples(bench)?;
    match variable("UNFOLD_CASES") {
        Some(cases) => fret(bench, &fs::read_to_string(cases.join("fret.jsonl"))?)?,
        None => announce("Going on without FRET's templates, which need UNFOLD_CASES"),
    }
    Ok(())
}
