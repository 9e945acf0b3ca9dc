use super::{Outcome, counted};
use crate::input::{self, ClaimArguments, is_stdin};
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::Error;
use unfold_logic::quote_name;
use unfold_syntax::limits::PROOF_BYTES;

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    claim: ClaimArguments,
    /// The proof, as `unfold proof --format json` or the page writes it, or - for standard input
    #[arg(value_name = "PROOF.json")]
    proof: PathBuf,
}

impl Verify {
    pub fn run(self, out: &mut Output) -> Outcome {
        if is_stdin(&self.claim.file) && is_stdin(&self.proof) {
            return Err(Report::error("Only one of the two files can be standard input.").into());
        }
        let document = self.claim.read(out)?;
        let claim = &document.claims()[0];
        match claim.verify(input::bytes(&self.proof, PROOF_BYTES)?) {
            Ok(verified) => {
                let (kind, verdict) =
                    if verified.holds { ("proof", "holds") } else { ("refutation", "fails") };
                let (form, unit) =
                    if verified.is_short { ("short ", "line") } else { ("", "step") };
                let place =
                    match verified.holds && verified.is_whole && claim.initial_states().len() > 1 {
                        true => "every initial state".into(),
                        false => quote_name(claim.model().origin_name(verified.state)),
                    };
                out.line(format_args!(
                    "{}: a {form}{kind} in {}. {} {verdict} at {place}.",
                    out.painted("accepted", true),
                    counted(verified.steps, unit),
                    claim.formula(),
                ));
                if !verified.is_whole {
                    let warning = Report::warning("The proof does not cover every initial state.");
                    out.report(
                        &[warning.with_hint("`unfold proof --short` writes one that does.")],
                    );
                }
                Ok(Status::Holds)
            }
            Err(error @ (Error::WrongStep { .. } | Error::WrongLine { .. })) => {
                out.line(format_args!("{}: {error}", out.painted("rejected", false)));
                Ok(Status::Fails)
            }
            Err(error) => Err(error.into()),
        }
    }
}
