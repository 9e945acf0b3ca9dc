//! Seeded formulas, words and models over the atoms p and q.

use fastrand::Rng;
use unfold_logic::{Formula, Model, Word};
use unfold_ltl::Lasso;

/// One generator for each case, so that a failure names its seed.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    (0..count).map(Rng::with_seed)
}

pub fn text(random: &mut Rng, operators: usize, atoms: &[&str]) -> String {
    let Some(rest) = operators.checked_sub(1) else {
        let constant = random.u8(..16) == 0;
        return random
            .choice(if constant { &["TRUE", "FALSE"] } else { atoms })
            .unwrap()
            .to_string();
    };
    if random.bool() {
        let operator = random.choice(["!", "X", "F", "G", "Y", "Z", "O", "H"]).unwrap();
        return format!("({operator} {})", text(random, rest, atoms));
    }
    let operator = random.choice(["&", "|", "->", "<->", "U", "W", "R", "S", "T"]).unwrap();
    let left = random.usize(..=rest);
    format!("({} {operator} {})", text(random, left, atoms), text(random, rest - left, atoms))
}

pub fn formula(random: &mut Rng, most_operators: usize) -> Formula {
    let operators = random.usize(1..=most_operators);
    crate::formula(&text(random, operators, &["p", "q"]))
}

pub fn letter(bits: usize) -> Vec<String> {
    ["p", "q"]
        .iter()
        .enumerate()
        .filter(|(at, _)| bits >> at & 1 == 1)
        .map(|(_, atom)| atom.to_string())
        .collect()
}

pub fn word(random: &mut Rng) -> Word {
    let mut letters =
        |least| (0..random.usize(least..4)).map(|_| letter(random.usize(..4))).collect();
    Word { stem: letters(0), cycle: letters(1) }
}

/// Without dead ends.
pub fn model(random: &mut Rng) -> Model {
    let count = random.u32(1..6);
    Model::from_rows((0..count).map(|state| {
        let successors = (0..random.u8(1..3)).map(|_| random.u32(..count)).collect();
        (format!("s{state}"), successors, letter(random.usize(..4)))
    }))
}

/// The model whose only path spells `word`.
pub fn model_of(word: &Word) -> Model {
    let length = word.stem.len() + word.cycle.len();
    Model::from_rows(word.stem.iter().chain(&word.cycle).zip(1..).map(|(letter, next)| {
        let successor = if next == length { word.stem.len() } else { next };
        (format!("s{next}"), vec![successor as u32], letter.clone())
    }))
}

/// Every lasso from state 0 of at most `length` states, shortest first.
pub fn lassos(model: &Model, length: usize) -> Vec<Lasso> {
    let (mut lassos, mut paths) = (Vec::new(), vec![vec![0]]);
    for _ in 0..length {
        for path in std::mem::take(&mut paths) {
            let cuts = (0..path.len())
                .map(|at| Lasso { stem: path[..at].to_vec(), cycle: path[at..].to_vec() });
            lassos.extend(cuts.filter(|lasso| lasso.is_path(model, 0)));
            let successors = model.successors(path[path.len() - 1]);
            paths.extend(successors.iter().map(|&next| [&path[..], &[next]].concat()));
        }
    }
    lassos
}

/// One state for each letter, and every edge.
pub fn model_of_all_words() -> Model {
    Model::from_rows((0..4).map(|bits| (format!("s{bits}"), vec![0, 1, 2, 3], letter(bits))))
}
