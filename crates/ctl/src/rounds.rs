//! The labelling algorithm as the textbook tells it, for watching: the formula as it was written,
//! one subformula and one round at a time. It is quadratic, and meant for small models.

use crate::States;
use crate::fixpoint::{complement, everything, nothing, pre, states_where};
use unfold_syntax::{Binary, Formula, Id, Model, Node, Unary};

/// The set that a subformula has after one step of the algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub subformula: Id,
    /// For a fixpoint: 0 for its first guess, then each round. The last round changes nothing.
    pub round: Option<u32>,
    pub states: States,
    /// Whether this is the subformula's final set.
    pub settled: bool,
}

/// Every stage in order, or `None` for a formula that is not CTL.
pub fn stages(model: &Model, formula: &Formula) -> Option<Vec<Stage>> {
    let mut stages = Vec::new();
    let mut sets: Vec<States> = Vec::new();
    for (subformula, node) in formula.table().iter() {
        let set = |id: Id| sets[id.index()].clone();
        let both = |a: Id, b: Id, test: fn(bool, bool) -> bool| {
            states_where(model, |s| test(sets[a.index()][s as usize], sets[b.index()][s as usize]))
        };
        // A fixpoint is Z = sure ∪ (may ∩ pre(Z)), least or greatest.
        let (sure, fixpoint) = match node {
            Node::True => (everything(model), None),
            Node::False => (nothing(model), None),
            Node::Atom(p) => {
                (states_where(model, |s| model.is_labelled(s, formula.table().name(p))), None)
            }
            Node::Not(a) => (complement(set(a)), None),
            Node::And(a, b) => (both(a, b, |a, b| a && b), None),
            Node::Or(a, b) => (both(a, b, |a, b| a || b), None),
            Node::Implies(a, b) => (both(a, b, |a, b| !a || b), None),
            Node::Iff(a, b) => (both(a, b, |a, b| a == b), None),
            Node::Unary(q, Unary::Next, a) => (pre(model, q?, &set(a)), None),
            Node::Unary(q, Unary::Finally, a) => (set(a), Some((q?, everything(model), false))),
            Node::Unary(q, Unary::Globally, a) => (nothing(model), Some((q?, set(a), true))),
            Node::Binary(q, Binary::Until, a, b) => (set(b), Some((q?, set(a), false))),
            Node::Binary(q, Binary::WeakUntil, a, b) => (set(b), Some((q?, set(a), true))),
            Node::Binary(q, Binary::Release, a, b) => {
                (both(a, b, |a, b| a && b), Some((q?, set(b), true)))
            }
            Node::Unary(..) | Node::Binary(..) => return None,
        };
        let (mut states, mut round) = (sure.clone(), None);
        if let Some((quantifier, may, greatest)) = fixpoint {
            if greatest {
                states.union_with(&may);
            }
            for number in 0.. {
                let mut next = pre(model, quantifier, &states);
                next.intersect_with(&may);
                next.union_with(&sure);
                stages.push(Stage {
                    subformula,
                    round: Some(number),
                    states: states.clone(),
                    settled: false,
                });
                if next == states {
                    round = Some(number + 1);
                    break;
                }
                states = next;
            }
        }
        stages.push(Stage { subformula, round, states: states.clone(), settled: true });
        sets.push(states);
    }
    Some(stages)
}
