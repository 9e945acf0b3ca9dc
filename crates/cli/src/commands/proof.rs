use super::Outcome;
use crate::input::ClaimArguments;
use crate::output::{Output, Status};
use crate::report::Report;
use unfold::{Error, ProofFormat, Verdict};
use unfold_logic::quote_name;

/// A goal with more atoms and operators than this is not written out above the proof.
const LONGEST_GOAL: u64 = 1_000;

#[derive(clap::Args)]
pub struct Proof {
    #[command(flatten)]
    claim: ClaimArguments,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print only this many levels of rules, counted from the root
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// An indented outline
    Text,
    /// What `unfold verify` reads
    Json,
    /// A document for pdflatex
    #[value(alias = "tex")]
    Latex,
    /// A picture
    Svg,
}

impl Proof {
    pub fn run(self, out: &mut Output) -> Outcome {
        let verdict = self.claim.read(out)?.claims()[0].check()?;
        let format = match self.format {
            Format::Text => ProofFormat::Text,
            Format::Json => ProofFormat::Json,
            Format::Latex => ProofFormat::Latex,
            Format::Svg => ProofFormat::Svg,
        };
        let proof = verdict.proof().map_err(|error| {
            Report::error(error).with_hint("`unfold check` gives its verdict and a counterexample.")
        })?;
        let written = proof.write(format, self.depth).map_err(|error| {
            let verdict = if verdict.holds() { "holds" } else { "fails" };
            let way = match error {
                Error::ProofTooLarge { fits: Some(fits), .. } => {
                    format!("Print its top levels with `--depth {}`, or unfold", fits.min(3))
                }
                _ => "Unfold".into(),
            };
            let hint =
                format!("The formula {verdict}. {way} it rule by rule in the page: `unfold link`.");
            Report::error(error).with_hint(hint)
        })?;
        if self.format == Format::Text {
            introduce(&verdict, &proof, out);
        }
        out.document(&written);
        Ok(Status::of(verdict.holds()))
    }
}

/// Says what is proved, which is not always the formula as it was written.
fn introduce(verdict: &Verdict, proof: &unfold::Proof, out: &mut Output) {
    let (claim, goal) = (verdict.claim(), proof.goal());
    let state = quote_name(claim.model().name(claim.state()));
    out.line(format_args!("{} at {state}: {}", out.verdict(verdict.holds()), claim.formula()));
    let what = match proof.is_refutation() {
        true => "Refutation, by a proof of the dual",
        false if goal == *claim.formula() => return out.line("Proof:\n"),
        false => "Proof, with negation pushed to the atoms",
    };
    match goal.size() <= LONGEST_GOAL {
        true => out.line(format_args!("{what}: {goal}\n")),
        false => out.line(format_args!("{what}:\n")),
    }
}
