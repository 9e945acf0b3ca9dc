//! One plain sentence on what a rule does, and on why it applies.

use crate::prose::{QUOTED, constraint, names_a_state, state, states};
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
    let goes_on = say!("the path goes on along the edge to ", next, ".");
    let onward = |q| match q {
        Quantifier::All if successors.is_empty() => {
            say!(s, " has no successors, so nothing more is asked.")
        }
        Quantifier::All => say!(whole, " must be shown at ", every, "."),
        Quantifier::Exists
            if choice.successor.is_some_and(|t| t == goal.state || goal.visited.contains(t)) =>
        {
            say!("the edge to ", next, " closes a loop.")
        }
        Quantifier::Exists => goes_on.clone(),
    };
    let kripke = kernel.kripke();
    let awaited = || constraint(kripke, goal.met as usize);
    // What leaving this state does for the awaited constraint.
    let progress = || match kripke.fairness().get(goal.met as usize) {
        None => say!(" Every constraint has been met, so it only remains to come back to U."),
        Some(constraint)
            if constraint
                .successors(model, goal.state)
                .any(|to| choice.successor.is_none_or(|next| next == to)) =>
        {
            let afresh = if choice.successor.is_none() { ", so U starts afresh" } else { "" };
            say!(" ", awaited(), " is met here", afresh, ".")
        }
        Some(_) => say!(" It still awaits ", awaited(), "."),
    };
    // The operand that G and R keep, and that F and U wait for.
    let last = if b.is_empty() { a.clone() } else { b.clone() };
    let both = || say!("Both ", a, " and ", b, " hold at ", s);
    let edge = || say!("There is an edge from ", s, " to ", next, ", where ", a, " holds");
    let back = || say!("The path is back at ", s);
    let round = || say!(back(), ", and ", last, " holds all the way round this loop, so ");
    let not_yet = || say!(last, " is not true at ", s);
    let follow = || say!(not_yet(), ", so follow the edge to ", next);
    let meanwhile = || say!(not_yet(), ", but ", a, " is, and ");
    match choice.rule {
        Rule::Atom if names_a_state(model, kernel.table, goal.formula) => {
            say!("A state’s name is an atom that is true there, and this state is ", s, ".")
        }
        Rule::Atom => say!(whole, " is among the labels of ", s, "."),
        Rule::Neg => say!(a, " is not among the labels of ", s, "."),
        Rule::True => say!(whole, " holds at every state."),
        Rule::And => say!(both(), ", and each gets its own proof."),
        Rule::Or1 => say!("The left side, ", a, ", holds at ", s, ", and one side is enough."),
        Rule::Or2 => say!("The right side, ", b, ", holds at ", s, ", and one side is enough."),
        Rule::Next(Quantifier::All) if successors.is_empty() => {
            say!(s, " has no successors, so there is none at which ", a, " could fail.")
        }
        Rule::Next(Quantifier::All) => {
            let are_fair = successors.iter().all(|&next| kripke.is_fair(next));
            let fair = say!("every successor from which a fair path starts");
            say!(
                "One step from ",
                s,
                ", ",
                a,
                " holds at ",
                if are_fair { every } else { fair },
                "."
            )
        }
        Rule::Next(Quantifier::Exists) => say!(edge(), "."),
        // One loop says nothing of the other paths from its states. They have their own premises.
        Rule::Globally1(Quantifier::All) | Rule::Release1(Quantifier::All) => say!(
            s,
            " is in U: lower on this branch, ",
            last,
            " is shown there and each of its successors gets a premise. Coming back to it adds nothing to check."
        ),
        Rule::Globally1(Quantifier::Exists) => {
            say!(round(), "it holds all along the path that keeps going round.")
        }
        Rule::Release1(Quantifier::Exists) => {
            say!(round(), "on the path that keeps going round it need never be released.")
        }
        Rule::Globally2(q) => say!(a, " holds at ", s, ", and ", onward(q)),
        Rule::Finally1(_) => say!(a, " holds at ", s, " itself, so there is nothing to wait for."),
        Rule::Finally2(Quantifier::Exists) => say!(follow(), "."),
        Rule::Finally2(q) if successors.is_empty() => say!(not_yet(), ", but ", onward(q)),
        Rule::Finally2(q) => say!(not_yet(), ", so ", onward(q)),
        Rule::Until1(_) => say!(b, " holds at ", s, " itself, so the wait is over."),
        Rule::Until2(q) => say!(meanwhile(), onward(q)),
        Rule::Release2(_) => {
            say!(both(), ", so ", b, " is released: later states need not have it.")
        }
        Rule::Release3(q) => {
            say!(b, " holds at ", s, ", where ", a, " does not release it, and ", onward(q))
        }
        Rule::Unfair => say!("No fair path starts at ", s, ", so it is as if it were not there."),
        Rule::FairNext => say!(edge(), " and a fair path starts."),
        Rule::FairFinally(Quantifier::Exists) => say!(follow(), ", where a fair path starts."),
        Rule::FairFinally(q) => say!(not_yet(), ", so ", onward(q), progress()),
        Rule::FairUntil(Quantifier::Exists) => say!(meanwhile(), goes_on),
        Rule::FairUntil(q) => say!(meanwhile(), onward(q), progress()),
        Rule::FairGlobally | Rule::FairRelease => {
            say!(last, " holds at ", s, ", and ", goes_on, progress())
        }
        Rule::FairLoop => say!(
            back(),
            ". This loop meets every constraint, and ",
            last,
            " holds all the way round, so the path that keeps going round is fair and keeps it."
        ),
        Rule::UnfairLoop => say!(
            back(),
            " without having met ",
            awaited(),
            ". A fair path cannot stay on such loops, and each way off them has its own premise."
        ),
        Rule::Restart => say!(
            "The constraints met on the way to ",
            s,
            " are not on the loop, so the count starts again here."
        ),
    }
}

/// What a rule does, in the letters of its schema, for someone who meets its name.
pub fn rule(rule: Rule) -> String {
    let onward = |quantifier| match quantifier {
        Quantifier::All => "every successor",
        Quantifier::Exists => "some successor",
    };
    let again = |q| format!("the same formula at {}, with this state added to U", onward(q));
    let fairly = |q| match q {
        Quantifier::All => format!(
            "{}. Where the awaited constraint is met, U is emptied instead, and the next is awaited",
            again(q)
        ),
        Quantifier::Exists => format!("{}. A fair path must start at that successor", again(q)),
    };
    const CIRCLING: &str = "the same formula at some successor with a fair path. The constraints are awaited in order, and U grows until the first is met";
    let meaning = match rule {
        Rule::Atom => "an atom holds where it is among the labels".into(),
        Rule::Neg => "a negated atom holds where the atom is not among the labels".into(),
        Rule::True => "⊤ holds everywhere".into(),
        Rule::And => "to prove φ ∧ ψ, prove both sides".into(),
        Rule::Or1 => "to prove φ ∨ ψ, prove the left side".into(),
        Rule::Or2 => "to prove φ ∨ ψ, prove the right side".into(),
        Rule::Next(q) => format!("prove φ at {}", onward(q)),
        Rule::Globally1(_) | Rule::Release1(_) => {
            "a branch may end at a state that it has passed before, which is in U".into()
        }
        Rule::Globally2(q) => format!("prove φ here, and {}", again(q)),
        Rule::Finally1(_) => "stop, and prove φ here".into(),
        Rule::Finally2(q) => format!("take a step, and prove {}", again(q)),
        Rule::Until1(_) => "stop, and prove ψ here".into(),
        Rule::Until2(q) => format!("prove φ here, and {}", again(q)),
        Rule::Release2(_) => "stop, and prove both φ and ψ here".into(),
        Rule::Release3(q) => format!("prove ψ here, and {}", again(q)),
        Rule::Unfair => "anything holds at a state from which no fair path starts".into(),
        Rule::FairNext => "prove φ at some successor from which a fair path starts".into(),
        Rule::FairFinally(q) => format!("take a step, and prove {}", fairly(q)),
        Rule::FairUntil(q) => format!("prove φ here, and {}", fairly(q)),
        Rule::FairGlobally => format!("prove φ here, and {CIRCLING}"),
        Rule::FairRelease => format!("prove ψ here, and {CIRCLING}"),
        Rule::FairLoop => "a branch of EG or ER may end at a state in U once it has met every constraint".into(),
        Rule::UnfairLoop => "a branch of AF or AU may end at a state in U, since that loop misses the awaited constraint".into(),
        Rule::Restart => "empty U, and start counting the constraints anew".into(),
    };
    let has_number = rule.name().ends_with(|c: char| c.is_ascii_digit());
    let number =
        if has_number { " The number tells it from the operator’s other rules." } else { "" };
    let added = if rule.is_added() { " † marks an addition to the lab’s rules." } else { "" };
    format!("The rule {rule}: {meaning}.{number}{added}")
}
