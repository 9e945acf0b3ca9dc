//! "Give a counterexample": a path or a lasso from an initial state, which refutes the formula by itself.
//!
//! A lasso must be fair, and violate the formula. A path that ends must be a bad prefix, and the start
//! of a path that counts. A formula with quantifiers must be [universal](is_universal), and is then read
//! without them.

mod prospects;
mod walk;

pub use walk::{MOST_STEPS, Walk};

use super::{Correctness, Judgement, judged, right, wrong};
use crate::checker::Checker;
use crate::linear::is_universal;
use crate::{Claim, Error, Kind, Verdict};
use prospects::{Prospects, first_step};
use std::collections::VecDeque;
use unfold_logic::{Constraint, Kripke, Math, Node, Strength, counted};
use unfold_ltl::{Case, Lasso, Timeline};
use unfold_proof::prose::{self, QUOTED};
use unfold_proof::say;
use unfold_workbook::Answer;

/// How many changed values stand beside a step's number.
const NAMED_VALUES: usize = 3;

/// How many cells of a timeline are searched for one that tells why a loop satisfies the formula.
const SEARCHED_CELLS: usize = 2000;

/// Why there is no counterexample to give, if so.
pub fn can_be_refuted(checker: &Checker, verdict: &Verdict) -> Result<(), String> {
    let (claim, unknown) = (verdict.claim(), |error: Error| format!("There is {error}."));
    if verdict.holds() {
        return Err("The formula holds, so it has no counterexample.".into());
    } else if claim.specification().is_some_and(|own| own.kind == Kind::NeverClaim) {
        return Err("This task is for formulas, and not for `never` claims.".into());
    } else if !crate::internal::has_shared_model(claim) {
        return Err("This task needs a model whose states can all be listed.".into());
    } else if !is_universal(claim.formula()) {
        return Err("The formula asks for some path to exist, and one path does not show that none does. This task is for LTL, and for formulas with only A once negations are moved inwards.".into());
    }
    let prospects = Prospects::new(checker.alphabet(), claim.kripke(), claim.formula());
    let Some(lasso) = claim.metered(|| prospects.counterexample()).map_err(unknown)? else {
        return Err(
            "The formula fails, but no single path shows it: a counterexample has to branch."
                .into(),
        );
    };
    let prefix = || {
        let timeline = Timeline::of_path(&prospects.linear, claim.kripke(), &lasso).ok()?;
        timeline.bad_prefix().ok()?
    };
    let mut steps = lasso.states().count();
    if steps > MOST_STEPS
        && let Some(length) = prefix()
    {
        steps = steps.min(length.saturating_sub(1));
    }
    match steps {
        ..=MOST_STEPS => Ok(()),
        steps => Err(format!(
            "The counterexample that Unfold finds takes {}, and an answer can take {MOST_STEPS}.",
            counted(steps, "step")
        )),
    }
}

/// What the paths that count are called. The constraint ⊤ only leaves out those that end.
fn path_word(kripke: &Kripke) -> &'static str {
    let is_trivial =
        |own: &Constraint| own.formula().table().node(own.formula().root()) == Node::True;
    match kripke.fairness() {
        all if all.is_empty() => "path",
        all if all.iter().all(is_trivial) => "infinite path",
        _ => "fair path",
    }
}

/// `Step 2 (b)`, or with variables `Step 2 (x = 1)`, by what it changes.
fn step_name(walk: &Walk, step: usize) -> Math {
    let (model, state) = (walk.kripke.model(), walk.states[step]);
    let before =
        step.checked_sub(1).map(|step| model.values(walk.states[step])).unwrap_or_default();
    let changes = model.values(state).into_iter().filter(|value| !before.contains(value));
    let changes = changes.map(|(name, value)| Math::default().name(&format!("{name} = {value}")));
    let what = match model.variables() {
        Some(_) => prose::list(Vec::from_iter(changes).into_iter(), "and", NAMED_VALUES),
        None => prose::state(model, state),
    };
    if what.is_empty() {
        say!(format!("Step {step}"))
    } else {
        say!(format!("Step {step} ("), what, ")")
    }
}

/// `fault` is in words that are the same for all who go wrong so.
fn mistake(fault: &str, step: Option<usize>, feedback: Math) -> Judgement {
    Judgement { fault: fault.into(), culprit: step.map(|step| step as u32), ..wrong(feedback) }
}

fn broken(walk: &Walk, answer: &Answer) -> Judgement {
    let (fault, feedback) = match walk.visits.len() {
        0 => ("no initial state", "Step 0 is not an initial state of this model.".into()),
        all if all >= answer.path.len() => (
            "a loop that is not closed",
            "The last step does not return to the start of the loop.".into(),
        ),
        step if step > MOST_STEPS => {
            ("too long a path", format!("An answer can take {MOST_STEPS} steps."))
        }
        step => (
            "a step that the model lacks",
            format!("Step {step} cannot follow step {} in this model.", step - 1),
        ),
    };
    mistake(fault, None, say!(feedback))
}

/// The first step that no counterexample takes. The last one must be such a step, or come after one.
fn wrong_turn(prospects: &Prospects, walk: &Walk) -> Result<Judgement, Error> {
    let step = first_step(walk.states.len() - 1, |step| Ok(!prospects.can_refute(walk, step)?))?;
    let (kripke, copies, path) = (walk.kripke, &walk.copies[step], path_word(walk.kripke));
    let is_stuck = copies.iter().all(|&copy| kripke.model().successors(copy).is_empty());
    let counts = copies.iter().any(|&copy| kripke.is_fair(copy));
    let (fault, why) = if is_stuck && !counts {
        ("a dead end", "it has no successor, and only paths that go on for ever count".into())
    } else if !counts {
        ("a state that does not count", format!("no {path} starts there"))
    } else if prospects.is_certain(walk, step, true) == Ok(true) {
        (
            "a path that satisfies the formula",
            "from there on, the path satisfies the formula whatever follows".into(),
        )
    } else if is_stuck {
        (
            "a dead end",
            "it has no successor, and a path that ends there does not refute the formula".into(),
        )
    } else {
        (
            "a wrong turn",
            format!("no {path} of the model that goes on from there refutes the formula"),
        )
    };
    let before = match step {
        0 => " Start at another initial state.".into(),
        _ => format!(" Up to step {}, it can still become a counterexample.", step - 1),
    };
    Ok(mistake(fault, Some(step), say!(step_name(walk, step), " goes wrong: ", why, ".", before)))
}

/// Why the loop is not fair, unless it is.
fn unfairness(walk: &Walk) -> Option<Math> {
    let (kripke, (stem, cycle)) = (walk.kripke, walk.parts());
    let index = kripke.fairness().violated_by(kripke.model(), cycle)?;
    let (own, name) = (&kripke.fairness()[index], prose::constraint(kripke, index));
    let enabled = stem.len() + cycle.iter().position(|&state| own.is_enabled(state))?;
    let why = match own.strength() {
        Strength::Unconditional => say!("none of its steps meets ", name),
        Strength::Weak => say!(name, " is enabled at each of its steps, and never taken"),
        Strength::Strong => {
            say!(name, format!(" is enabled at step {enabled}, and never taken in it"))
        }
    };
    Some(say!(
        format!("The loop from step {} is not fair, so it does not count: ", stem.len()),
        why,
        "."
    ))
}

/// One of the facts by which a lasso satisfies the formula: something awaited that comes, or else
/// something that lasts.
fn telling_fact(timeline: &Timeline) -> Option<Math> {
    let (table, length) = (timeline.formula().table(), timeline.stem() + timeline.period());
    let (mut queue, mut lasting) = (VecDeque::from([(timeline.formula().root(), 0)]), None);
    let is_temporal = table.containing(Node::is_temporal);
    let says = |id, at| {
        let truth = if timeline.value(id, at) { " holds" } else { " fails" };
        say!(" On it, ", table.math(id, QUOTED), truth)
    };
    for _ in 0..SEARCHED_CELLS {
        let Some((id, at)) = queue.pop_front() else { break };
        let (reason, node) = (timeline.reason(id, at), table.node(id));
        let plain =
            node.operands().last().filter(|goal| !is_temporal[goal.index()] && !node.is_past());
        match (reason.case, plain, &reason.causes[..]) {
            (Case::Reached(step) | Case::Neighbour(step), Some(goal), _) => {
                let own = timeline.letter(step);
                let again = if step < length { "" } else { ", to which the loop returns" };
                return Some(say!(says(goal, step), format!(" at step {own}{again}.")));
            }
            (Case::Throughout, Some(_), [only]) if at < length => {
                let from = format!(" at every step from {at} on.");
                lasting.get_or_insert_with(|| say!(says(only.subformula, at), from));
            }
            _ => {}
        }
        queue.extend(reason.cells().take(SEARCHED_CELLS.saturating_sub(queue.len())));
    }
    lasting
}

fn judge_lasso(prospects: &Prospects, walk: &Walk) -> Result<Judgement, Error> {
    let (stem, cycle) = walk.parts();
    let lasso = Lasso { stem: stem.into(), cycle: cycle.into() };
    let timeline = Timeline::of_path(&prospects.linear, walk.kripke, &lasso)?;
    let (fault, feedback) = match (timeline.holds(), unfairness(walk)) {
        (false, None) => {
            let fair = if path_word(walk.kripke) == "fair path" { "is fair, and " } else { "" };
            let feedback = say!("Right: this lasso ", fair, "refutes the formula.");
            return Ok(Judgement { fault: "a lasso".into(), ..right(feedback) });
        }
        (false, Some(why)) => ("an unfair loop", why),
        (true, _) => (
            "a path that satisfies the formula",
            say!("This lasso satisfies the formula.", telling_fact(&timeline).unwrap_or_default()),
        ),
    };
    // It is wrong, whether or not the budget reaches to say where.
    let turn = match prospects.can_refute(walk, walk.states.len() - 1) {
        Ok(false) => wrong_turn(prospects, walk).ok(),
        Ok(true) => {
            let feedback = say!(
                feedback,
                " The steps so far can still become a counterexample: open the loop and go on, or close it elsewhere."
            );
            return Ok(mistake(fault, None, feedback));
        }
        Err(_) => None,
    };
    Ok(match turn {
        Some(turn) => {
            Judgement { fault: fault.into(), feedback: say!(feedback, " ", turn.feedback), ..turn }
        }
        None => mistake(fault, None, feedback),
    })
}

fn judge_prefix(prospects: &Prospects, walk: &Walk) -> Result<Judgement, Error> {
    let last = walk.states.len() - 1;
    if !prospects.can_refute(walk, last)? {
        return wrong_turn(prospects, walk);
    } else if !prospects.is_certain(walk, last, false)? {
        let feedback = format!(
            "Not yet: up to step {last}, the path does not show that the formula fails. It can still become a counterexample: go on, or close a loop."
        );
        return Ok(mistake("an unfinished path", None, say!(feedback)));
    }
    let lost = first_step(last, |step| prospects.is_certain(walk, step, false)).unwrap_or(last);
    let feedback =
        format!("Right: after step {lost}, nothing that follows could satisfy the formula.");
    Ok(Judgement { fault: "a bad prefix".into(), ..right(say!(feedback)) })
}

/// Judges an answer to a claim that [can be refuted](can_be_refuted).
pub fn refute(checker: &Checker, claim: &Claim, answer: &Answer) -> Judgement {
    let walk = Walk::new(claim, answer);
    let prospects = Prospects::new(checker.alphabet(), claim.kripke(), claim.formula());
    let judgement = claim.metered(|| match walk.loop_start {
        _ if walk.is_broken => Ok(broken(&walk, answer)),
        _ if walk.states.is_empty() => {
            Ok(judged(Correctness::Unanswered, say!("Choose an initial state first.")))
        }
        Some(_) => judge_lasso(&prospects, &walk),
        None => judge_prefix(&prospects, &walk),
    });
    judgement.unwrap_or_else(|error| {
        judged(Correctness::Undecided, say!(format!("Undecided: {error}.")))
    })
}
