//! One file a command.

mod automaton;
mod check;
mod eliminate_past;
mod equiv;
mod eval;
mod example;
mod export;
mod generate;
mod link;
mod mark;
mod proof;
mod satisfy;
mod test;
mod verify;

use crate::input::Arguments;
use crate::output::{Output, Status};
use crate::report::Failure;
use serde_json::{Value, json};

type Outcome = Result<Status, Failure>;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Check each file's formulas at its initial states
    Check(check::Check),
    /// Print the proof of a CTL formula, or of its dual if it fails
    Proof(proof::Proof),
    /// Pass a proof in JSON, a tree or a short one, through the kernel
    Verify(verify::Verify),
    /// Run a folder of tests: valid*.txt must hold and invalid*.txt must fail
    Test(test::Test),
    /// Print the link that opens files in the page, also as a lecture or an exercise sheet
    Link(link::Link),
    /// Mark the links that students have sent back, against the sheet that was handed out
    Mark(mark::Mark),
    /// Write the model in the other notation, or for Prolog, Graphviz, LaTeX, a browser or NuSMV
    Export(export::Export),
    /// Evaluate an LTL formula on a lasso word, and find its shortest bad prefix
    Eval(eval::Eval),
    /// Decide whether two formulas are equivalent, and tell them apart if not
    Equiv(equiv::Equiv),
    /// Decide whether some word or model satisfies a formula
    Satisfiable(satisfy::Satisfy),
    /// Decide whether every word or model satisfies a formula
    Valid(satisfy::Satisfy),
    /// Rewrite an LTL formula without past operators
    EliminatePast(eliminate_past::EliminatePast),
    /// Write the Büchi automaton of an LTL formula
    Automaton(automaton::Automaton),
    /// Write a large lab file, for timing a checker
    Generate(generate::Generate),
}

impl Command {
    pub fn run(self, out: &mut Output) -> Outcome {
        match self {
            Self::Check(command) => command.run(out),
            Self::Proof(command) => command.run(out),
            Self::Verify(command) => command.run(out),
            Self::Test(command) => command.run(out),
            Self::Link(command) => command.run(out),
            Self::Mark(command) => command.run(out),
            Self::Export(command) => command.run(out),
            Self::Eval(command) => command.run(out),
            Self::Equiv(command) => command.run(out),
            Self::Satisfiable(command) => command.satisfiable(out),
            Self::Valid(command) => command.valid(out),
            Self::EliminatePast(command) => command.run(out),
            Self::Automaton(command) => command.run(out),
            Self::Generate(command) => command.run(out),
        }
    }
}

/// An answer of yes or no, in both of its forms.
struct Answer {
    /// `None` if a search has found neither.
    is_yes: Option<bool>,
    text: String,
    json: Value,
}

/// Prints the answer to a question about arguments. With `--json`, diagnostics go into the JSON.
fn answer(
    out: &mut Output,
    as_json: bool,
    question: impl FnOnce(&mut Arguments, &Output) -> Result<Answer, Failure>,
) -> Outcome {
    let mut arguments = Arguments::default();
    let answer =
        question(&mut arguments, out).map_err(|failure| arguments.reports.extend(failure.0)).ok();
    let status =
        answer.as_ref().and_then(|answer| answer.is_yes).map_or(Status::BadInput, Status::of);
    if as_json {
        let mut json = answer.map_or(json!({}), |answer| answer.json);
        if !arguments.reports.is_empty() {
            json["diagnostics"] = json!(arguments.reports);
        }
        out.data(json);
    } else {
        out.report(&arguments.reports);
        answer.into_iter().for_each(|answer| out.line(answer.text));
    }
    Ok(status)
}

/// `1 step`, `2000 steps`: without commas, since programs read these lines.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
