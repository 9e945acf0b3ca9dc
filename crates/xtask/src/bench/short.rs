//! Making a short proof and verifying it, to show that both take linear time.

use std::fs;

use anyhow::{Context, Result};

use super::Bench;
use super::cases::Case;
use super::measure::{Timing, measure};
use super::table::{grouped, megabytes, print_table, seconds};
use crate::shell::announce;

/// The times of `proof --short` and of `verify`, and the size of the JSON in bytes.
fn time(bench: &Bench, case: &Case) -> Result<([Timing; 2], u64)> {
    announce(format_args!("{case}, the short proof"));
    let (file, proof) = (case.file(bench)?, bench.folder.join("short-proof.json"));
    let succeeded = |code, _: &str| (code == 0).then_some(true);
    let mut make = bench.shell.program(bench.unfold);
    make.args(["proof", "--short", "--format", "json"]).arg(&file);
    let made = measure(&mut make, &proof, succeeded)?.timing();
    let made = made.with_context(|| format!("no short proof of {case}"))?;
    let mut verify = bench.shell.program(bench.unfold);
    verify.arg("verify").args([&file, &proof]);
    let verified = measure(&mut verify, &bench.folder.join("output"), succeeded)?.timing();
    let verified = verified.with_context(|| format!("the proof of {case} is not accepted"))?;
    Ok(([made, verified], fs::metadata(proof)?.len()))
}

pub fn run(bench: &Bench) -> Result<()> {
    let mut lines = Vec::new();
    for family in ["ring", "sparse"] {
        let mut smaller: Option<[Timing; 2]> = None;
        for case in [10_000, 100_000, 1_000_000].map(|states| Case::new(family, states)) {
            let (timings, bytes) = time(bench, &case)?;
            let cell = |column: usize| {
                let Timing { seconds: time, peak_bytes, .. } = timings[column];
                format!("{} ({} MB)", seconds(time), megabytes(peak_bytes))
            };
            let growth = |column: usize| {
                let ratio = smaller.map(|it| timings[column].seconds / it[column].seconds);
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
