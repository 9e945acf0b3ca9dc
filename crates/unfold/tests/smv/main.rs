//! SMV files, through the library.

mod cases;
mod computations;
mod corners;
mod diagnostics;
mod engines;
mod files;
mod language;
mod limits;
mod lines;
mod oracle;
mod random;
mod reasons;
mod recovery;
mod words;

use unfold::{Document, Engine, Options};
use unfold_logic::budget::Budget;

/// A document without errors.
#[track_caller]
fn read(text: &str) -> Document {
    let document = Document::read(text);
    assert!(!document.has_errors(), "{:#?}\n{text}", document.problems());
    document
}

fn read_by(engine: Engine, text: &str) -> Document {
    let mut options = Options::default();
    options.engine = Some(engine);
    Document::read_with(text, options)
}

/// Lists the states.
fn read_within(text: &str, budget: Budget) -> Document {
    budget.run(|| read_by(Engine::Explicit, text))
}

fn verdicts(document: &Document) -> Vec<bool> {
    document.claims().iter().map(|claim| claim.check().unwrap().holds()).collect()
}

/// The first error's message and hint.
#[track_caller]
fn refusal(document: &Document) -> String {
    let mut diagnostics = document.problems().iter().map(|it| &it.diagnostic);
    let error = diagnostics.find(|it| it.is_error()).expect("there is an error");
    format!("{} {}", error.message, error.hint.as_deref().unwrap_or_default())
}
