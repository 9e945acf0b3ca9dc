//! Each procedure is held against the evaluator, and the evaluator against the definitions.

mod automata;
mod checking;
mod elimination;
mod evaluation;
mod nusmv;
mod random;
mod words;

use unfold_ltl::Timeline;
use unfold_syntax::{Formula, Word, read_formula, read_word};

fn formula(text: &str) -> Formula {
    let reading = read_formula(text, None);
    reading.value.unwrap_or_else(|| panic!("{text}: {:?}", reading.diagnostics))
}

fn word(text: &str) -> Word {
    read_word(text).value.unwrap()
}

fn satisfies(word: &Word, formula: &Formula) -> bool {
    Timeline::of_word(formula, word).unwrap().holds()
}

/// `pattern` for each number below `count` in place of `#`, joined by `link`.
fn repeated(pattern: &str, link: &str, count: usize) -> String {
    (0..count).map(|n| pattern.replace('#', &n.to_string())).collect::<Vec<_>>().join(link)
}
