//! The set equation of a stage.

use super::Run;
use crate::say;
use unfold_ctl::States;
use unfold_ctl::rounds::Stage;
use unfold_proof::prose;
use unfold_syntax::{Binary, Id, Math, Node, Quantifier, StateId, Unary};

pub(super) fn symbol(text: &str) -> Math {
    Math::default().symbol(text)
}

pub(super) fn z(round: u32) -> Math {
    Math::default().name("Z").subscript(Math::default().operator(&round.to_string()))
}

fn pre(quantifier: Option<Quantifier>, set: Math) -> Math {
    let letter = Math::default().operator(&quantifier.map_or('E', Quantifier::letter).to_string());
    say!(Math::default().operator("pre").subscript(letter), symbol("("), set, symbol(")"))
}

impl Run {
    /// ⟦φ⟧
    pub(super) fn extension(&self, id: Id) -> Math {
        say!(symbol("⟦"), self.math(id), symbol("⟧"))
    }

    pub(super) fn set(&self, states: &States) -> Math {
        let names = states.ones().enumerate().fold(Math::default(), |list, (i, state)| {
            say!(
                list,
                symbol(if i == 0 { "" } else { ", " }),
                prose::state(&self.model, state as StateId)
            )
        });
        if names.is_empty() { symbol("∅") } else { say!(symbol("{"), names, symbol("}")) }
    }

    pub(super) fn equation(&self, stage: &Stage) -> Math {
        let set = |id| self.extension(id);
        let (cup, cap) = (symbol(" ∪ "), symbol(" ∩ "));
        let all = || Math::default().name("S");
        let group = |inner: Math| say!(symbol("("), inner, symbol(")"));
        let without = |id| say!(all(), symbol(" ∖ "), set(id));
        let before = |q| pre(q, z(stage.round.unwrap_or(1).saturating_sub(1)));
        let first = stage.round == Some(0);
        let right = match self.formula.table().node(stage.subformula) {
            Node::True => all(),
            Node::False => symbol("∅"),
            Node::Atom(_) => {
                let s = || Math::default().name("s");
                say!(
                    symbol("{"),
                    s(),
                    symbol(" | "),
                    self.math(stage.subformula),
                    symbol(" ∈ "),
                    "L",
                    group(s()),
                    symbol("}")
                )
            }
            Node::Not(a) => without(a),
            Node::And(a, b) => say!(set(a), cap, set(b)),
            Node::Or(a, b) => say!(set(a), cup, set(b)),
            Node::Implies(a, b) => say!(group(without(a)), cup, set(b)),
            Node::Iff(a, b) => say!(
                group(say!(set(a), cap, set(b))),
                cup,
                group(say!(group(without(a)), cap, group(without(b))))
            ),
            Node::Unary(q, Unary::Next, a) => pre(q, set(a)),
            Node::Binary(_, Binary::WeakUntil, a, b) if first => say!(set(a), cup, set(b)),
            Node::Unary(_, _, a) | Node::Binary(_, _, _, a) if first => set(a),
            Node::Unary(q, Unary::Finally, a) => say!(set(a), cup, before(q)),
            Node::Unary(q, _, a) => say!(set(a), cap, before(q)),
            Node::Binary(q, Binary::Release, a, b) => {
                say!(set(b), cap, group(say!(set(a), cup, before(q))))
            }
            Node::Binary(q, _, a, b) => say!(set(b), cup, group(say!(set(a), cap, before(q)))),
        };
        let left = stage.round.map_or_else(|| set(stage.subformula), z);
        say!(left, symbol(" = "), right, symbol(" = "), self.set(&stage.states))
    }
}
