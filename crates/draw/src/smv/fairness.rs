//! The constraints that `FAIRNESS` cannot say as they are written, by their states and edges.

use super::names::Names;
use super::{QUOTED_LENGTH, comment, set};
use unfold_logic::{Constraint, Kripke, Logic, StateId, Strength};

/// Whether it is a formula without temporal operators, which NuSMV takes as it is.
pub fn is_plain(constraint: &Constraint) -> bool {
    constraint.formula().logic() == Logic::Propositional
}

/// `ids` has each state's identifier, and `values` all that the variable `state` can have.
pub fn by_states(kripke: &Kripke, ids: &[String], values: &[&str], names: &mut Names) -> String {
    let (model, mut out) = (kripke.model(), String::new());
    let among = |test: &dyn Fn(StateId) -> bool| {
        let members =
            model.states().filter(|&state| test(state)).map(|state| ids[state as usize].as_str());
        match &Vec::from_iter(members)[..] {
            [] => "FALSE".into(),
            members => format!("state in {}", set(members)),
        }
    };
    let before = names.fresh("before", "v", 0);
    if kripke.fairness().iter().any(Constraint::names_edges) {
        out += &comment(&format!(
            "A constraint cannot use `next`, so `{before}` keeps the state before."
        ));
        out += &format!("VAR\n  {before} : {};\n", set(values));
        out += &format!("ASSIGN\n  init({before}) := state;\n  next({before}) := state;\n");
    }
    for constraint in kripke.fairness().iter().filter(|own| !is_plain(own)) {
        let taken = match constraint.names_edges() {
            false => among(&|state| constraint.is_taken_at(model, state)),
            true => {
                let edges = model.states().filter(|&from| constraint.is_taken_at(model, from)).map(
                    |from| {
                        let successors = model.successors(from).iter().enumerate();
                        let targets =
                            successors.filter(|&(nth, _)| constraint.takes(model, from, nth));
                        let targets =
                            Vec::from_iter(targets.map(|(_, &to)| ids[to as usize].as_str()));
                        format!("({before} = {} & state in {})", ids[from as usize], set(&targets))
                    },
                );
                edges.reduce(|all, next| all + "\n  | " + &next).unwrap_or_else(|| "FALSE".into())
            }
        };
        let enabled = || among(&|state| constraint.is_enabled(state));
        out += &comment(&format!("fair {}", constraint.written().typed(QUOTED_LENGTH)));
        out += &match constraint.strength() {
            Strength::Unconditional => format!("FAIRNESS {taken}\n"),
            Strength::Weak => format!("FAIRNESS !({}) | {taken}\n", enabled()),
            Strength::Strong => format!("COMPASSION ({}, {taken})\n", enabled()),
        };
    }
    out
}
