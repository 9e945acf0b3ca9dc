//! Checks three formulas on a small model, and prints why each holds or fails.
//!
//! Run it with `cargo run -p unfold --example door`.

use unfold::{Document, Error, Logic, ProofFormat};

const DOOR: &str = "
[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].  % successors
[[shut, [dark]], [ajar, []], [wide, [light]]].           % labels
shut.                                                    % start state

EF light.
AF light.
G (light -> O dark).
";

fn main() -> Result<(), Error> {
    let document = Document::read(DOOR);
    for problem in document.problems() {
        eprintln!("{}:{}: {}", problem.line, problem.column, problem.diagnostic.message);
    }
    for claim in document.claims() {
        let verdict = claim.check()?;
        println!("{} {}", claim.formula(), if verdict.holds() { "holds" } else { "fails" });
        if let Some(path) = verdict.path() {
            println!("along {path}");
        }
        // The proof rules are for CTL.
        if claim.formula().logic() != Logic::Ltl {
            println!("{}", verdict.proof()?.write(ProofFormat::Text, None)?);
        }
    }
    Ok(())
}
