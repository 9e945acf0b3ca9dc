//! Small random models, dead ends included, and formulas.

use fastrand::Rng;
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::{
    Binary, Constraint, Formula, Id, Kripke, Model, Node, Quantifier, Strength, Subformulas, Unary,
    Valuation,
};
use unfold_syntax::read_formula;

pub fn model(rng: &mut Rng) -> Model {
    let count = rng.u32(1..=5);
    let density = rng.u8(60..180);
    Model::from_rows((0..count).map(|state| {
        let mut successors: Vec<_> = (0..count).filter(|_| rng.u8(..) < density).collect();
        rng.shuffle(&mut successors);
        let atoms = ["p", "q"].into_iter().filter(|_| rng.u8(..) < 150).map(String::from).collect();
        (format!("s{state}"), successors, atoms)
    }))
}

fn subformula(rng: &mut Rng, table: &mut Subformulas, depth: u32) -> Id {
    if depth == 0 || rng.u8(..8) == 0 {
        return match rng.u8(..16) {
            0 => table.add(Node::True),
            1 => table.add(Node::False),
            2 => table.atom("nowhere"),
            n => table.atom(["p", "q"][n as usize % 2]),
        };
    }
    let (a, b) = (subformula(rng, table, depth - 1), subformula(rng, table, depth - 1));
    let q = if rng.bool() { Quantifier::All } else { Quantifier::Exists };
    let node = match rng.usize(..14) {
        0 => Node::Not(a),
        1 => Node::And(a, b),
        2 => Node::Or(a, b),
        3 => Node::Implies(a, b),
        4 => Node::Iff(a, b),
        n @ 5..11 => Node::Unary([Unary::Next, Unary::Finally, Unary::Globally][n % 3], a),
        n => Node::Binary([Binary::Until, Binary::WeakUntil, Binary::Release][n % 3], a, b),
    };
    let id = table.add(node);
    if node.is_temporal() { table.add(Node::Quantified(q, id)) } else { id }
}

/// An action with at least one edge, if the model has any.
fn action(rng: &mut Rng, model: &Model, strength: Strength) -> Option<Constraint> {
    let all = Vec::from_iter(model.edges());
    let sure = rng.choice(&all)?;
    let edges =
        Vec::from_iter(all.iter().filter(|&edge| edge == sure || rng.u8(..6) == 0).copied());
    Some(Constraint::of_action(model, strength, &edges))
}

/// Of any kind: on states or on edges, and unconditional, weak or strong.
fn constraint(rng: &mut Rng, model: &Model, is_strong: bool) -> Constraint {
    let (strength, when) =
        if is_strong { (Strength::Strong, "G F") } else { (Strength::Weak, "F G") };
    let [enabled, taken] =
        [(); 2].map(|()| *rng.choice(&["p", "q", "!p", "p & q", "!p & !q"]).unwrap());
    let text = match rng.u8(..4) {
        0 | 1 if model.edge_count() > 0 => return action(rng, model, strength).unwrap(),
        2 if !is_strong => format!("G F ({taken})"),
        _ => format!("{when} ({enabled}) -> G F ({taken})"),
    };
    let formula = read_formula(&text, None).value.unwrap();
    if is_strong || rng.bool() {
        return Constraint::of_formula(model, &Valuation::of_labels(model, ["p", "q"]), formula)
            .unwrap();
    }
    let (bits, is_on_states) = (rng.u64(..) & (rng.u64(..) | rng.u64(..)), rng.bool());
    let has = |from, to| bits >> (from * 8 + if is_on_states { 0 } else { to }) & 1 == 1;
    Constraint::new(model, formula, has)
}

/// A model, a formula, and if `is_fair` one to four constraints. Half of those cases have strong ones.
fn case(rng: &mut Rng, depth: u32, is_fair: bool) -> (Kripke, Formula) {
    let (model, mut table) = (Arc::new(model(rng)), Subformulas::default());
    let root = subformula(rng, &mut table, depth);
    let formula = table.formula(root);
    let has_strong = is_fair && rng.bool();
    let count = if is_fair { rng.u8(1..=3 + u8::from(has_strong)) } else { 0 };
    let constraints = (0..count).map(|_| {
        let is_strong = has_strong && rng.u8(..4) > 0;
        constraint(rng, &model, is_strong)
    });
    let fairness = constraints.collect();
    (Kripke::labelled(model, 0, &formula).with_fairness(fairness), formula)
}

fn run(count: u64, is_fair: bool, mut test: impl FnMut(&Labelling, &Formula, &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let (kripke, formula) = case(&mut rng, 1 + seed as u32 % 3, is_fair);
        test(&Labelling::new(&kripke, &formula, &mut |_| {}).unwrap(), &formula, &mut rng);
    }
}

/// Runs `test` on `count` seeded cases.
pub fn cases(count: u64, test: impl FnMut(&Labelling, &Formula, &mut Rng)) {
    run(count, false, test);
}

/// The same, with fairness constraints.
pub fn fair_cases(count: u64, test: impl FnMut(&Labelling, &Formula, &mut Rng)) {
    run(count, true, test);
}
