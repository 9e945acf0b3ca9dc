//! Promela files, through the library.

mod alphabet;
mod cases;
mod diagnostics;
mod files;
mod language;
mod limits;
mod random;
mod replay;
mod spin;

use unfold::{Document, Kind, Options};

fn read_fair(text: &str, is_fair: bool) -> Document {
    let mut options = Options::default();
    options.weak_fairness = is_fair;
    Document::read_with(text, options)
}

/// A document without errors.
#[track_caller]
fn read(text: &str) -> Document {
    let document = Document::read(text);
    assert!(!document.has_errors(), "{:#?}\n{text}", document.problems());
    document
}

/// Each claim's name or else its kind, with its verdict unless it is undecided. Counterexamples are replayed.
fn verdicts(text: &str, document: &Document) -> Vec<(String, Option<bool>)> {
    let verdict = |claim: &unfold::Claim| {
        let (stated, verdict) = (claim.specification().unwrap(), claim.check().ok());
        verdict
            .iter()
            .filter(|own| !own.holds() && stated.kind != Kind::CtlClaim)
            .for_each(|own| replay::replay(text, own));
        (
            stated.name.clone().unwrap_or(stated.kind.keyword().into()),
            verdict.map(|own| own.holds()),
        )
    };
    document.claims().iter().map(verdict).collect()
}

fn messages(document: &Document) -> String {
    document.problems().iter().map(|own| own.diagnostic.message.clone() + "\n").collect()
}
