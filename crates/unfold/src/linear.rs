//! What a formula with path quantifiers says of a single path.

use crate::Formula;
use crate::ctl::is_branching;
use unfold_logic::{Id, Node, Quantifier, Subformulas};

/// Whether every quantifier is an `A` once negations are moved inwards. In a model of such a formula,
/// every path satisfies it [`without_quantifiers`], so one path that does not is a counterexample.
pub fn is_universal(formula: &Formula) -> bool {
    // For each subformula, whether it is universal, and whether its negation is.
    let mut known: Vec<[bool; 2]> = Vec::new();
    for (_, node) in formula.table().iter() {
        let of = |id: Id| known[id.index()];
        let [all, negated] = [0, 1].map(|side| node.operands().all(|id| of(id)[side]));
        known.push(match node {
            Node::Not(_) => [negated, all],
            Node::Implies(a, b) => [of(a)[1] && of(b)[0], of(a)[0] && of(b)[1]],
            Node::Iff(..) => [all && negated; 2],
            Node::Quantified(Quantifier::All, _) => [all, false],
            Node::Quantified(Quantifier::Exists, _) => [false, negated],
            _ => [all, negated],
        });
    }
    known[formula.root().index()][0]
}

/// Copies `formula` to `table`, with what `quantified` makes of each quantifier and its path formula.
pub fn copy_with(
    formula: &Formula,
    table: &mut Subformulas,
    quantified: impl Fn(&mut Subformulas, Quantifier, Id) -> Id,
) -> Id {
    let (source, mut images) = (formula.table(), Vec::<Id>::new());
    for (_, node) in source.iter() {
        let image = match node.map(|operand| images[operand.index()]) {
            Node::Atom(symbol) => table.atom_like(source, source.name(symbol)),
            Node::Quantified(quantifier, path) => quantified(table, quantifier, path),
            node => table.add(node),
        };
        images.push(image);
    }
    images[formula.root().index()]
}

/// What it says in a model that has just one path.
pub fn without_quantifiers(formula: &Formula) -> Formula {
    let mut table = Subformulas::default();
    let root = copy_with(formula, &mut table, |_, _, path| path);
    table.formula(root)
}

/// An equivalent formula of LTL, where that is evident: `AG (p → AF q)` is `G (p → F q)`.
pub fn as_ltl(formula: &Formula) -> Option<Formula> {
    let path = match formula.table().node(formula.root()) {
        Node::Quantified(Quantifier::All, path) => formula.table().formula(path),
        _ => formula.clone(),
    };
    let linear = without_quantifiers(formula);
    let is_same = || unfold_sat::quantifiers_moved_in(&linear).as_ref() == Some(formula);
    (!is_branching(&path) || is_same()).then_some(linear)
}
