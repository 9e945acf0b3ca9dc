//! The ratios that the command line is held to.

use anyhow::Result;

use super::Bench;
use super::cases::Case;
use super::comparison::Row;
use super::table::{megabytes, print_table, seconds};

enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

fn line(what: impl Into<String>, figure: Option<f64>, unit: &str, bound: Bound) -> Vec<String> {
    let (target, met) = match bound {
        Bound::AtLeast(least) => (format!("≥ {least}{unit}"), figure.map(|figure| figure >= least)),
        Bound::AtMost(most) => (format!("≤ {most}{unit}"), figure.map(|figure| figure <= most)),
    };
    let figure = figure.map_or("not measured".into(), |figure| format!("{figure:.1}{unit}"));
    vec![what.into(), figure, target, met.map_or("–", |met| if met { "yes" } else { "no" }).into()]
}

pub fn ctl(bench: &Bench, rows: &[Row]) -> Result<()> {
    let row = |family, states| rows.iter().find(|row| row.case == Case::new(family, states));
    let time = |family, states| Some(row(family, states)?.ours()?.seconds);
    let ratio = |a: Option<f64>, b: Option<f64>| Some(a? / b?);

    let mut wc = bench.shell.command("wc");
    // What `wc` costs depends on the locale.
    wc.arg(Case::new("sparse", 1_000_000).file(bench)?).env("LC_ALL", "C.UTF-8");
    let wc = bench.time(&mut wc, 0)?.seconds;
    let against_wc = format!("Against `wc` ({} s) at sparse, 1,000,000", seconds(wc));
    let peak =
        row("sparse", 1_000_000).and_then(Row::ours).map(|ours| megabytes(ours.peak_bytes) as f64);
    let lead = row("sparse", 100_000).and_then(Row::lead);
    let least_lead = rows.iter().filter_map(Row::lead).min_by(f64::total_cmp);
    let mut lines = vec![
        line("Lead at sparse, 100,000", lead, "×", Bound::AtLeast(15.0)),
        line("Least lead", least_lead, "×", Bound::AtLeast(1.0)),
        line(against_wc, ratio(time("sparse", 1_000_000), Some(wc)), "×", Bound::AtMost(3.0)),
        line("Peak memory at sparse, 1,000,000", peak, " MB", Bound::AtMost(400.0)),
    ];
    for (family, states) in [("ring", 10_000), ("ring", 100_000), ("sparse", 100_000)] {
        let growth = ratio(time(family, 10 * states), time(family, states));
        let what = format!("Ten times {}", Case::new(family, states));
        lines.push(line(what, growth, "×", Bound::AtMost(15.0)));
    }
    print_table("Targets", &["Ratio", "Measured", "Target", "Met"], &lines);
    Ok(())
}
