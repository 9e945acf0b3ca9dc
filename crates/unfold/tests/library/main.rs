//! The library as a caller sees it.

mod counterexamples;
mod ctl_star;
mod exercises;
mod fairness;
mod front_ends;
mod initial_states;
mod mail;
mod marking;
mod plain_answers;
mod proofs;
mod short_proofs;
mod strong_fairness;
mod typed_atoms;
mod verdicts;

use unfold::{Claim, Document};

const DOOR: &str = "[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]], [gone, [gone]]].
[[shut, [dark]], [ajar, []], [wide, [light, draft]], [gone, [alarm]]].
shut.";

fn claim(model: &str, formula: &str) -> Claim {
    let document = Document::read(&format!("{model}\n{formula}."));
    assert!(!document.has_errors(), "{:?}", document.problems());
    document.claims()[0].clone()
}

/// `count` states, each labelled p, and the last q too.
fn graph(count: usize, successors: impl Fn(usize) -> Vec<usize>) -> String {
    let table = |row: &dyn Fn(usize) -> String| {
        (0..count)
            .map(|state| format!("[s{state}, [{}]]", row(state)))
            .collect::<Vec<_>>()
            .join(",")
    };
    let edges = table(&|state| {
        successors(state).iter().map(|next| format!("s{next}")).collect::<Vec<_>>().join(",")
    });
    format!(
        "[{edges}].\n[{}].\ns0.",
        table(&|state| if state + 1 == count { "p, q" } else { "p" }.into())
    )
}
