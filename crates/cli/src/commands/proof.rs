use super::Outcome;
use crate::input::ClaimArguments;
use crate::output::{Output, Status};
use crate::report::Report;
use unfold::{Error, ProofFormat, Verdict};
use unfold_logic::{Constraint, quote_name};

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
    /// Prove each fact once, in lines that cite each other, and check all of it
    #[arg(long, conflicts_with = "depth")]
    short: bool,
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
            Report::from(error).with_hint("`unfold check` gives its verdict and a counterexample.")
        })?;
        let written = match self.short {
            true => verdict.short_proof()?.write(format)?,
            false => proof.write(format, self.depth).map_err(|error| too_large(&verdict, error))?,
        };
        if self.format == Format::Text {
            introduce(&verdict, &proof, self.short, out);
            out.text(&written);
        } else {
            out.document(&written);
        }
        Ok(Status::of(verdict.holds()))
    }
}

fn too_large(verdict: &Verdict, error: Error) -> Report {
    let verdict = if verdict.holds() { "holds" } else { "fails" };
    let way = match error {
        Error::ProofTooLarge { fits: Some(fits), .. } => {
            format!("Print its top levels with `--depth {}`, or unfold", fits.min(3))
        }
        _ => "Unfold".into(),
    };
    Report::from(error).with_hint(format!(
        "The formula {verdict}, and `--short` proves each fact once. {way} it rule by rule in the page: `unfold link`."
    ))
}

/// Says what is proved, which is not always the formula as it was written.
fn introduce(verdict: &Verdict, proof: &unfold::Proof, is_short: bool, out: &mut Output) {
    let (claim, goal) = (verdict.claim(), proof.goal());
    let state = quote_name(claim.model().origin_name(verdict.state()));
    out.line(format_args!("{} at {state}: {}", out.verdict(verdict.holds()), claim.formula()));
    for (index, constraint) in claim.fairness(unfold::Notation::Math).iter().enumerate() {
        out.line(format_args!("Fair paths satisfy {}: {constraint}", Constraint::name(index)));
    }
    if let Some(others) = verdict.other_initial_states() {
        let hint = if is_short && verdict.holds() { "" } else { " `--state` picks another." };
        out.line(format_args!("{others}{hint}"));
    }
    let (proof_word, refutation) =
        if is_short { ("Short proof", "Short refutation") } else { ("Proof", "Refutation") };
    let what = match proof.is_refutation() {
        true => format!("{refutation}, by a proof of the dual"),
        false if goal == *claim.formula() => return out.line(format_args!("{proof_word}:\n")),
        false => format!("{proof_word}, with negation pushed to the atoms"),
    };
    match goal.size() <= LONGEST_GOAL {
        true => out.line(format_args!("{what}: {goal}\n")),
        false => out.line(format_args!("{what}:\n")),
    }
}
