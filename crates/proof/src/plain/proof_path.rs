//! The start of the engine's CTL proof, as far as it follows one path and has nothing else to tell.

use super::facts::{Facts, Ground};
use unfold_ctl::Labelling;
use unfold_kernel::Condition;
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Ctl, Id, Node, StateId};

/// The most temporal operators that a sentence explains.
pub const TOLD: usize = 4;

/// What the proof of a subformula needs at one state.
pub fn gather(labelling: &Labelling, at: StateId, id: Id) -> Facts {
    let table = labelling.form().table();
    Facts::gather(id, TOLD, &|id| {
        let instance = labelling.first_rule(at, id)?.instance(table, id)?;
        Some(match (instance.onward, instance.condition, table.node(id)) {
            (Some(_), ..) => Ground::Temporal,
            (_, Condition::Unlabelled(_), Node::Not(atom)) => Ground::Literal(atom, false),
            (.., Node::Atom(_) | Node::True) => Ground::Literal(id, true),
            _ => Ground::Operands(instance.here),
        })
    })
}

/// For `EX φ` and `EF φ`: the path from `at` to where φ holds, and φ.
pub fn way(labelling: &Labelling, at: StateId, id: Id) -> Option<(Vec<StateId>, Id)> {
    match labelling.form().table().ctl(id)? {
        Ctl::Next(Exists, goal) => Some((vec![at, labelling.first_step(at, id)?.successor?], goal)),
        Ctl::Finally(Exists, goal) => Some((labelling.shortest_path(id, at), goal)),
        _ => None,
    }
}

/// Extends `path`, at whose end a subformula holds, as long as there is nothing else to tell.
/// Gives it, and the facts at its end.
pub fn follow(labelling: &Labelling, mut path: Vec<StateId>, mut id: Id) -> (Vec<StateId>, Facts) {
    loop {
        let end = path[path.len() - 1];
        let facts = gather(labelling, end, id);
        let Some((further, goal)) = facts.only().and_then(|only| way(labelling, end, only)) else {
            return (path, facts);
        };
        path.extend(&further[1..]);
        id = goal;
    }
}
