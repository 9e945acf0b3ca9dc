//! The `unfold` command.

mod commands;
mod input;
mod json;
mod output;
mod report;
mod trace;

use clap::Parser;
use output::{Output, Status};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Exit status: 0 if everything holds, 1 if something fails, 2 for bad input or usage, or for no answer.
A file named - is standard input, and a link may stand for a file.

Examples:
  unfold check door.txt --formula 'AG EF light'
  unfold proof door.txt --format latex > proof.tex
  unfold equiv 'EF p & EF q' 'EF (p & q)'
  unfold equiv 'G (green -> !Y red)' 'G (red -> !X green)' --initial";

/// A model checker for CTL, LTL with past and CTL* that explains its verdicts
#[derive(Parser)]
#[command(name = "unfold", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let mut out = Output::new();
    let status = command.run(&mut out).unwrap_or_else(|failure| {
        out.report(&failure.0);
        Status::BadInput
    });
    out.finish(status)
}
