//! Making a short proof and verifying it, to show that both take linear time.

use std::fs;

use anyhow::Result;

use super::Bench;
use super::cases::Case;
use super::measure::Timing;
use super::table::{grouped, megabytes, print_table};
use crate::shell::announce;

/// The times of `proof --short` and of `verify`, and the size of the JSON in bytes.
fn time(bench: &Bench, case: &Case) -> Result<([Timing; 2], u64)> {
    announce(format_args!("{case}, the short proof"));
    let (file, proof) = (case.file(bench)?, bench.folder.join("short-proof.json"));
    let made = bench.time(bench.unfold(&["proof", "--short", "--format", "json"]).arg(&file), 0)?;
    fs::rename(bench.output, &proof)?;
    let verified = bench.time(bench.unfold(&["verify"]).args([&file, &proof]), 0)?;
    Ok(([made, verified], fs::metadata(proof)?.len()))
}

pub fn run(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for family in ["ring", "sparse"] {
        let mut smaller: Option<[Timing; 2]> = None;
        for case in [10_000, 100_000, 1_000_000].map(|states| Case::new(family, states)) {
            let (timings, bytes) = time(bench, &case)?;
            let cell = |column: usize| timings[column].to_string();
            let growth = |column: usize| {
                let ratio =
                    smaller.map(|smaller| timings[column].seconds / smaller[column].seconds);
                ratio.map_or("–".into(), |ratio| format!("{ratio:.1}×"))
            };
            let size = format!("{} MB", grouped(megabytes(bytes)));
            lines.push(vec![case.to_string(), size, cell(0), growth(0), cell(1), growth(1)]);
            smaller = Some(timings);
        }
    }
    let head =
        ["Case", "JSON", "Made, checked and written", "Growth", "Read and verified", "Growth"];
    print_table("The short proof of `ag(ef(q))`", &head, &lines);
    Ok(())
}
