//! An SMV model's states, written out as arrows.

use crate::{Claim, Formula, Kind, Notation, StateId};
use unfold_logic::{Constraint, Id, Kripke, Node, Subformulas, quote_name};
use unfold_syntax::shown;

/// The formula for a model whose labels are its atoms.
fn with_labels(formula: &Formula) -> String {
    let (mut table, mut images) = (Subformulas::default(), Vec::<Id>::new());
    for (_, node) in formula.table().iter() {
        images.push(match node {
            Node::Atom(symbol) => table.atom(formula.table().name(symbol)),
            _ => table.add(node.map(|id| images[id.index()])),
        });
    }
    table.formula(images[formula.root().index()]).spelled(Notation::Ascii)
}

/// Whether the constraint has just the edges that leave the states where its formula is true.
fn is_about_states(kripke: &Kripke, constraint: &Constraint) -> bool {
    let (model, formula) = (kripke.model(), constraint.formula());
    let states = kripke.valuation().satisfying(formula).unwrap_or_default();
    model.states().all(|from| {
        let mut edges = 0..model.successors(from).len();
        edges.all(|nth| constraint.has(model, from, nth) == states.contains(from as usize))
    })
}

/// The file, and a sentence on each thing that it cannot hold.
pub fn arrows(kripke: &Kripke, claims: &[Claim]) -> (String, Vec<String>) {
    let model = kripke.model();
    let mut losses = vec![
        "The variables become comments. The labels are the atoms of the formulas and the constraints."
            .to_owned(),
    ];
    let mut lines = Vec::new();
    for constraint in kripke.fairness().iter() {
        match is_about_states(kripke, constraint) {
            true => lines.push(("fair", constraint.formula())),
            false => losses.push(format!(
                "The constraint {} is about steps, so it is left out, and verdicts may change.",
                shown(&constraint.formula().to_string())
            )),
        }
    }
    let needs_infinite_paths = lines.is_empty() && !kripke.dead_ends().is_empty();
    let is_fair = needs_infinite_paths || !lines.is_empty();
    for claim in claims {
        let is_invariant = claim.specification().is_some_and(|it| it.kind == Kind::Invariant);
        let name = shown(&claim.formula().to_string());
        if !std::ptr::eq(claim.model(), &**model) {
            losses.push(format!("{name} is about steps, so it is left out."));
            continue;
        } else if is_invariant && is_fair {
            losses.push(format!("The invariant {name} now speaks only of states on fair paths."));
        }
        lines.push(("check", claim.formula()));
    }
    let mut atoms = Vec::from_iter(lines.iter().flat_map(|line| line.1.table().names()));
    atoms.sort();
    atoms.dedup();

    let listed =
        |states: &[StateId]| Vec::from_iter(states.iter().map(|&it| model.name(it))).join(", ");
    let mut text = format!("-> {}\n", listed(kripke.initial()));
    for state in model.states().filter(|&it| !model.successors(it).is_empty()) {
        text += &format!("{} -> {}\n", model.name(state), listed(model.successors(state)));
    }
    text += "\n";
    for state in model.states() {
        let labels = atoms.iter().filter(|atom| kripke.valuation().is_true(atom, state));
        let labels = Vec::from_iter(labels.map(|atom| format!(" {}", quote_name(atom)))).join(",");
        let values =
            model.values(state).into_iter().map(|(name, value)| format!("{name} = {value}"));
        text +=
            &format!("{}:{labels}  % {}\n", model.name(state), Vec::from_iter(values).join(", "));
    }
    text += if needs_infinite_paths { "\nfair true\n" } else { "\n" };
    for (keyword, formula) in lines {
        text += &format!("{keyword} {}\n", with_labels(formula));
    }
    (text, losses)
}
