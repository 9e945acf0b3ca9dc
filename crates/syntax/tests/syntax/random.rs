//! Seeded models, texts and formulas.

use crate::Rows;
use fastrand::Rng;
use unfold_logic::{Binary, Formula, Id, Node, Quantifier, Subformulas, Unary, quote_name};

#[rustfmt::skip]
pub const NAMES: &[&str] = &[
    "s0", "s1", "p", "q", "a", "ag", "neg", "0", "17", "a_very_long_name", "a_very_long_name2", "på",
    "状態", "Wide", "AG", "U", "wide-open", "two words", "50%", "it's", "a\\b", "[]", "a.b", "true",
    "<b>\"x\"</b>", "/*", "line\nbreak", "no\u{A0}break", "007", "’",
    "1", "aUb", "𝑝", "p̅", "ā", "always", "until", "not", "Gp", "M", "p1.cs",
];

pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    (0..count).map(Rng::with_seed)
}

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn some_of(rng: &mut Rng, names: &[&str], count: std::ops::Range<usize>) -> Vec<String> {
    let mut names = names.to_vec();
    rng.shuffle(&mut names);
    names.into_iter().take(rng.usize(count)).map(String::from).collect()
}

pub fn rows(rng: &mut Rng, names: &[&str]) -> Rows {
    let states = some_of(rng, names, 1..6);
    let states: Vec<&str> = states.iter().map(String::as_str).collect();
    states
        .iter()
        .map(|&state| (state.into(), some_of(rng, &states, 0..4), some_of(rng, names, 0..3)))
        .collect()
}

/// The tokens of the two tables.
pub fn tokens(rng: &mut Rng, rows: &Rows, trailing_commas: bool) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut close = |tokens: &mut Vec<String>| {
        if !(trailing_commas && rng.u8(..5) == 0) {
            tokens.pop_if(|last| last == ",");
        }
        tokens.push("]".into());
    };
    for labels in [false, true] {
        tokens.push("[".into());
        for (state, successors, atoms) in rows {
            tokens.extend(["[", &quote_name(state), ",", "["].map(String::from));
            for item in if labels { atoms } else { successors } {
                tokens.extend([quote_name(item).into(), ",".into()]);
            }
            close(&mut tokens);
            tokens.extend(["]".into(), ",".into()]);
        }
        close(&mut tokens);
        tokens.push(".".into());
    }
    tokens
}

/// `tokens` with white space and comments between them. Each comment has one `@`.
pub fn laid_out(rng: &mut Rng, tokens: &[String]) -> String {
    #[rustfmt::skip]
    const GAPS: &[&str] = &[
        " ", " ", "\n", "\n  ", "\t", "\r\n", "\r", "\u{A0}", "\u{2009}", " % @ [it's].\n", "// @\n ",
        "/* @ ] */", " /* @\n% */ ",
    ];
    let density = rng.u8(1..12);
    let gap = |rng: &mut Rng| if rng.u8(..density) == 0 { pick(rng, GAPS) } else { "" };
    tokens.iter().flat_map(|token| [gap(rng), token]).collect()
}

/// Removes, adds or replaces a token.
pub fn mutate(rng: &mut Rng, tokens: &mut Vec<String>, others: &[&str]) {
    let at = rng.usize(..tokens.len());
    match rng.u8(..3) {
        0 if tokens.len() > 1 => drop(tokens.remove(at)),
        1 => tokens.insert(at, pick(rng, others).into()),
        _ => tokens[at] = pick(rng, others).into(),
    }
}

pub fn formula(rng: &mut Rng, atoms: &[&str], ctl: bool, depth: u32) -> Formula {
    let mut table = Subformulas::default();
    let root = subformula(rng, &mut table, atoms, ctl, depth);
    table.formula(root)
}

fn subformula(rng: &mut Rng, table: &mut Subformulas, atoms: &[&str], ctl: bool, depth: u32) -> Id {
    use {Binary::*, Unary::*};
    if depth == 0 || rng.u8(..6) == 0 {
        return match rng.u8(..8) {
            0 => table.add(Node::True),
            1 => table.add(Node::False),
            _ => table.atom(pick(rng, atoms)),
        };
    }
    let [a, b] = [(); 2].map(|()| subformula(rng, table, atoms, ctl, depth - 1));
    let q = ctl.then(|| pick(rng, &[Quantifier::All, Quantifier::Exists]));
    let unary = [Next, Finally, Globally, Previously, WeakPreviously, Once, Historically];
    let binary = [Until, WeakUntil, Release, Since, Trigger];
    let unary = Node::Unary(pick(rng, if ctl { &unary[..3] } else { &unary }), a);
    let binary = Node::Binary(pick(rng, if ctl { &binary[..3] } else { &binary }), a, b);
    let (and, or, implies, iff) =
        (Node::And(a, b), Node::Or(a, b), Node::Implies(a, b), Node::Iff(a, b));
    let node = pick(rng, &[Node::Not(a), and, or, implies, iff, unary, unary, binary]);
    let id = table.add(node);
    q.filter(|_| node.is_temporal()).map_or(id, |q| table.add(Node::Quantified(q, id)))
}
