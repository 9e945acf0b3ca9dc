//! A structure as a lab file can hold it: with a label for each atom, and nothing about steps.

use crate::{Claim, Formula, Kind, Language, Model, StateId};
use unfold_logic::names::Names;
use unfold_logic::{Constraint, Id, Kripke, Node, Rows, Subformulas, shown};
use unfold_syntax::Flat;

/// The formula for a model whose labels are its atoms.
fn with_labels(formula: &Formula) -> Formula {
    let (mut table, mut images) = (Subformulas::default(), Vec::<Id>::new());
    for (_, node) in formula.table().iter() {
        images.push(match node {
            Node::Atom(symbol) => table.atom(formula.table().name(symbol)),
            _ => table.add(node.map(|id| images[id.index()])),
        });
    }
    table.formula(images[formula.root().index()])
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

/// The model with those of `atoms` as further labels that it has none for, and that are true somewhere.
fn labelled(kripke: &Kripke, mut atoms: Vec<&str>) -> Model {
    let (model, valuation) = (kripke.model(), kripke.valuation());
    atoms.retain(|atom| model.atom(atom).is_none() && !valuation.states(atom).is_empty());
    atoms.sort();
    atoms.dedup();
    let (mut names, mut labels) = (Names::default(), Rows::default());
    for state in model.states() {
        let own = model.labels(state).iter().map(|&atom| model.atom_name(atom));
        let further = atoms.iter().copied().filter(|atom| valuation.is_true(atom, state));
        labels.push(&Vec::from_iter(own.chain(further).map(|atom| names.insert(atom).0)));
    }
    model.with_labels(names, labels)
}

pub struct Flattened<'a> {
    pub model: Model,
    initial: &'a [StateId],
    fair: Vec<Formula>,
    pub formulas: Vec<Formula>,
    /// A sentence on each thing that is left out.
    pub losses: Vec<String>,
}

impl<'a> Flattened<'a> {
    pub fn new(kripke: &'a Kripke, claims: &[Claim], language: Language) -> Self {
        let (mut losses, mut fair, mut formulas) = (Vec::new(), Vec::new(), Vec::new());
        if language.has_variables() {
            losses.push("The variables become comments. The labels are the atoms of the formulas and the constraints.".into());
        }
        for constraint in kripke.fairness().iter() {
            match is_about_states(kripke, constraint) {
                true => fair.push(with_labels(constraint.formula())),
                false => losses.push(format!(
                    "The constraint {} is about steps, so it is left out, and verdicts may change.",
                    shown(&constraint.formula().to_string())
                )),
            }
        }
        if language.has_variables() && fair.is_empty() && !kripke.dead_ends().is_empty() {
            fair.push(Constraint::trivial(kripke.model()).formula().clone());
        }
        for claim in claims {
            let is_invariant =
                claim.specification().is_some_and(|stated| stated.kind == Kind::Invariant);
            let name = shown(&claim.formula().to_string());
            if !std::ptr::eq(claim.model(), &**kripke.model()) || claim.refusal.is_some() {
                losses.push(format!("{name} is about steps, so it is left out."));
                continue;
            } else if is_invariant && !fair.is_empty() {
                losses
                    .push(format!("The invariant {name} now speaks only of states on fair paths."));
            }
            formulas.push(with_labels(claim.formula()));
        }
        let named = formulas.iter().chain(fair.iter().filter(|_| language.has_variables()));
        let model = labelled(kripke, named.flat_map(|formula| formula.table().names()).collect());
        Self { model, initial: kripke.initial(), fair, formulas, losses }
    }

    pub fn flat(&self) -> Flat<'_> {
        Flat { model: &self.model, initial: self.initial, fair: self.fair.clone() }
    }
}
