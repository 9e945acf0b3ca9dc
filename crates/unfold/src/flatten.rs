//! A structure as a lab file can hold it: with a label for each atom, and nothing about steps.

use crate::{Claim, Formula, Kind, Language, Model, StateId};
use unfold_logic::names::Names;
use unfold_logic::{Assumption, Constraint, Id, Kripke, Node, Rows, Strength, Subformulas, shown};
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

/// The claim's formula, under the strong constraints that a program assumes for it alone.
fn with_own_assumptions(claim: &Claim) -> Formula {
    let (mut table, mut root) = (claim.formula().table().clone(), claim.formula().root());
    let own = claim.kripke().fairness().iter().filter(|own| own.strength() == Strength::Strong);
    let assumed = own.filter(|_| claim.specification().is_some()).map(Constraint::formula);
    let assumed =
        Vec::from_iter(assumed.map(|formula| table.import(formula.table(), formula.root())));
    if let Some(all) = assumed.into_iter().reduce(|a, b| table.add(Node::And(a, b))) {
        root = table.add(Node::Implies(all, root));
    }
    table.formula(root)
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
    fair: Vec<Assumption>,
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
            match !language.has_variables() || is_about_states(kripke, constraint) {
                true if constraint.written().action().is_some() => {
                    fair.push(constraint.written().clone())
                }
                true => fair.push(with_labels(constraint.formula()).into()),
                false => losses.push(format!(
                    "The constraint {} is about steps, so it is left out, and verdicts may change.",
                    shown(&constraint.formula().to_string())
                )),
            }
        }
        if language.has_variables() && fair.is_empty() && !kripke.dead_ends().is_empty() {
            fair.push(Constraint::trivial(kripke.model()).written().clone());
        }
        for claim in claims {
            let is_invariant =
                claim.specification().is_some_and(|stated| stated.kind == Kind::Invariant);
            let name = shown(&claim.formula().to_string());
            if claim.model().is_split() || claim.refusal.is_some() {
                losses.push(format!("{name} is about steps, so it is left out."));
                continue;
            } else if is_invariant && !fair.is_empty() {
                losses
                    .push(format!("The invariant {name} now speaks only of states on fair paths."));
            }
            formulas.push(with_labels(&with_own_assumptions(claim)));
        }
        let named = formulas
            .iter()
            .chain(fair.iter().map(Assumption::formula).filter(|_| language.has_variables()));
        let model = labelled(kripke, named.flat_map(|formula| formula.table().names()).collect());
        Self { model, initial: kripke.initial(), fair, formulas, losses }
    }

    pub fn flat(&self) -> Flat<'_> {
        Flat { model: &self.model, initial: self.initial, fair: self.fair.clone() }
    }
}
