//! Each procedure is held against the evaluator, and the evaluator against the definitions.

mod automata;
mod budget;
mod checking;
mod elimination;
mod evaluation;
mod nusmv;
mod products;
mod random;
mod words;

use std::sync::Arc;
use unfold_logic::{Formula, Kripke, Model, StateId, Word};
use unfold_ltl::{Error, Lasso, Timeline};
use unfold_syntax::{read_formula, read_word};

fn formula(text: &str) -> Formula {
    let reading = read_formula(text, None);
    reading.value.unwrap_or_else(|| panic!("{text}: {:?}", reading.diagnostics))
}

fn word(text: &str) -> Word {
    read_word(text).value.unwrap()
}

/// `model` from `start`, with its labels for the atoms of `formula`.
fn kripke(model: &Model, start: StateId, formula: &Formula) -> Kripke {
    Kripke::labelled(Arc::new(model.clone()), start, formula)
}

fn check(model: &Model, start: StateId, formula: &Formula) -> Result<Option<Lasso>, Error> {
    unfold_ltl::check(&kripke(model, start, formula), formula)
}

fn satisfies(word: &Word, formula: &Formula) -> bool {
    Timeline::of_word(formula, word).unwrap().holds()
}

/// `pattern` for each number below `count` in place of `#`, joined by `link`.
fn repeated(pattern: &str, link: &str, count: usize) -> String {
    (0..count).map(|n| pattern.replace('#', &n.to_string())).collect::<Vec<_>>().join(link)
}
