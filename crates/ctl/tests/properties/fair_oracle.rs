//! Fair CTL by brute force, from the definition. It tries every set of states as the one that a path
//! visits for ever, and shares no code with the engine or the kernel.

use unfold_logic::{Binary, Id, Kripke, Node, Quantifier, StateId, Strength, Subformulas, Unary};

/// A bit for each state.
pub type Set = u32;

pub fn has(set: Set, state: StateId) -> bool {
    set >> state & 1 == 1
}

fn all(kripke: &Kripke) -> Set {
    (1 << kripke.model().state_count()) - 1
}

fn before(kripke: &Kripke, set: Set) -> Set {
    let leads_in =
        |&state: &StateId| kripke.model().successors(state).iter().any(|&to| has(set, to));
    kripke.model().states().filter(leads_in).map(|state| 1 << state).sum()
}

/// The states with a path through `within` to `goal`.
fn reaching(kripke: &Kripke, within: Set, goal: Set) -> Set {
    kripke.model().states().fold(goal, |set, _| set | within & before(kripke, set))
}

/// The states with a fair path that stays `within`.
pub fn staying(kripke: &Kripke, within: Set) -> Set {
    let model = kripke.model();
    let is_visited_for_ever = |&set: &Set| {
        let members = || model.states().filter(move |&state| has(set, state));
        let is_connected = members().all(|to| reaching(kripke, set, 1 << to) == set);
        let meets_all = kripke.fairness().iter().all(|constraint| {
            let takes = |from| members().any(|to| constraint.is_taken_by(model, from, to));
            let is_asked = match constraint.strength() {
                Strength::Unconditional => true,
                Strength::Weak => members().all(|state| constraint.is_enabled(state)),
                Strength::Strong => members().any(|state| constraint.is_enabled(state)),
            };
            !is_asked || members().any(takes)
        });
        set & !within == 0 && is_connected && before(kripke, set) & set == set && meets_all
    };
    reaching(kripke, within, (1..=all(kripke)).filter(is_visited_for_ever).fold(0, |a, b| a | b))
}

pub fn satisfying(kripke: &Kripke, table: &Subformulas, id: Id) -> Set {
    let (model, of) = (kripke.model(), |id| satisfying(kripke, table, id));
    let (fair, not) = (staying(kripke, all(kripke)), |set: Set| all(kripke) & !set);
    let until = |a, b| reaching(kripke, a, b & fair);
    let weak_until = |a, b| until(a, b) | staying(kripke, a);
    match table.node(id) {
        Node::True => not(0),
        Node::False => 0,
        Node::Atom(p) => model
            .states()
            .filter(|&it| model.is_labelled(it, table.name(p)))
            .map(|it| 1 << it)
            .sum(),
        Node::Not(a) => not(of(a)),
        Node::And(a, b) => of(a) & of(b),
        Node::Or(a, b) => of(a) | of(b),
        Node::Implies(a, b) => not(of(a)) | of(b),
        Node::Iff(a, b) => not(of(a) ^ of(b)),
        Node::Quantified(quantifier, path) => {
            let operands: Vec<Set> = table.node(path).operands().map(of).collect();
            let (a, b) = (operands[0], operands[operands.len() - 1]);
            let neither = not(a | b);
            // The states with a fair path that satisfies the path formula, and with one that does not.
            let (with, without) = match table.node(path) {
                Node::Unary(Unary::Next, _) => {
                    (before(kripke, a & fair), before(kripke, not(a) & fair))
                }
                Node::Unary(Unary::Finally, _) => (until(not(0), a), staying(kripke, not(a))),
                Node::Unary(Unary::Globally, _) => (staying(kripke, a), until(not(0), not(a))),
                Node::Binary(Binary::Until, ..) => (until(a, b), weak_until(not(b), neither)),
                Node::Binary(Binary::WeakUntil, ..) => (weak_until(a, b), until(not(b), neither)),
                Node::Binary(Binary::Release, ..) => (weak_until(b, a & b), until(not(a), not(b))),
                node => panic!("{node:?} is not CTL"),
            };
            if quantifier == Quantifier::Exists { with } else { not(without) }
        }
        node => panic!("{node:?} is not CTL"),
    }
}

/// Whether the path that keeps going round `cycle` satisfies every constraint.
pub fn is_fair_cycle(kripke: &Kripke, cycle: &[StateId]) -> bool {
    kripke.fairness().iter().all(|constraint| {
        let mut enabled = cycle.iter().map(|&state| constraint.is_enabled(state));
        let is_asked = match constraint.strength() {
            Strength::Strong => enabled.any(|is_enabled| is_enabled),
            _ => enabled.all(|is_enabled| is_enabled),
        };
        let mut edges = cycle.iter().zip(cycle.iter().cycle().skip(1));
        !is_asked || edges.any(|(&from, &to)| constraint.is_taken_by(kripke.model(), from, to))
    })
}
