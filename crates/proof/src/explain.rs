//! One plain sentence on why a rule applies.

use crate::prose::{QUOTED, state, states};
use crate::say;
use unfold_kernel::{Choice, Kernel, Rule, Sequent};
use unfold_logic::{Ctl, Math, Quantifier};

/// Why `choice` proves `goal` in the engine's proof, where every premise is known to hold.
pub fn step(kernel: Kernel, goal: &Sequent, choice: Choice) -> Math {
    let model = kernel.model();
    let s = state(model, goal.state);
    let whole = kernel.table.math(goal.formula, QUOTED);
    let operands = kernel.table.ctl(goal.formula).into_iter().flat_map(Ctl::operands);
    let mut operands = operands.map(|id| kernel.table.math(id, QUOTED));
    let (a, b) = (operands.next().unwrap_or_default(), operands.next().unwrap_or_default());
    let successors = model.successors(goal.state);
    let next = choice.successor.map(|next| state(model, next)).unwrap_or_default();
    let every = match successors.len() {
        1 => say!("its only successor, ", states(model, successors)),
        _ => say!("every successor: ", states(model, successors)),
    };
    let onward = |q| match q {
        Quantifier::All if successors.is_empty() => {
            say!("it has no successors, so nothing more is asked.")
        }
        Quantifier::All => say!("the same must be shown at ", every, "."),
        Quantifier::Exists
            if choice.successor.is_some_and(|t| t == goal.state || goal.visited.contains(t)) =>
        {
            say!("the edge to ", next, " closes a loop.")
        }
        Quantifier::Exists => say!("the path goes on along the edge to ", next, "."),
    };
    match choice.rule {
        Rule::Atom => say!(whole, " is among the labels of ", s, "."),
        Rule::Neg => say!(a, " is not among the labels of ", s, "."),
        Rule::True => say!(whole, " holds at every state."),
        Rule::And => say!("Both ", a, " and ", b, " hold at ", s, ", and each gets its own proof."),
        Rule::Or1 => say!("The left side, ", a, ", holds at ", s, ", and one side is enough."),
        Rule::Or2 => say!("The right side, ", b, ", holds at ", s, ", and one side is enough."),
        Rule::Next(Quantifier::All) if successors.is_empty() => {
            say!(s, " has no successors, so there is none at which ", a, " could fail.")
        }
        Rule::Next(Quantifier::All) => say!("One step from ", s, ", ", a, " holds at ", every, "."),
        Rule::Next(Quantifier::Exists) => {
            say!("There is an edge from ", s, " to ", next, ", where ", a, " holds.")
        }
        Rule::Globally1(_) => say!(
            "This branch has been at ",
            s,
            " before, and ",
            a,
            " held all the way round the loop, so it holds there for ever."
        ),
        Rule::Release1(_) => say!(
            "This branch has been at ",
            s,
            " before, and ",
            b,
            " held all the way round the loop, so it need never be released."
        ),
        Rule::Globally2(q) => say!(a, " holds at ", s, ", and ", onward(q)),
        Rule::Finally1(_) => say!(a, " holds at ", s, " itself, so there is nothing to wait for."),
        Rule::Finally2(Quantifier::Exists) => {
            say!(a, " is not true at ", s, ", so follow the edge to ", next, ".")
        }
        Rule::Finally2(q) if successors.is_empty() => {
            say!(a, " is not true at ", s, ", but ", onward(q))
        }
        Rule::Finally2(q) => say!(a, " is not true at ", s, ", so ", onward(q)),
        Rule::Until1(_) => say!(b, " holds at ", s, " itself, so the wait is over."),
        Rule::Until2(q) => say!(b, " is not yet true at ", s, ", but ", a, " is, and ", onward(q)),
        Rule::Release2(_) => {
            say!("Both ", a, " and ", b, " hold at ", s, ", which releases ", b, " from here on.")
        }
        Rule::Release3(q) => say!(b, " holds at ", s, " and is not yet released, and ", onward(q)),
    }
}
