//! What has stopped an exploration, in words.

use crate::{Diagnostic, StateId};
use unfold_explore::{Space, Unlisted};
use unfold_logic::budget::Exceeded;
use unfold_logic::{Obstacle, Wait, counted, shown};
use unfold_proof::{prose::list, say};
use unfold_system::{Fault, Program, equations};

/// How many steps at the end of a path a message names, and how many of the variables that multiply.
const NAMED_STEPS: usize = 6;
const NAMED_CAUSES: usize = 4;

/// A sentence with a shortest path to `state`.
pub fn path_to(space: &Space, state: StateId) -> String {
    let whole = |state| equations(&*space.program, space.indices(state));
    let changes = |step: &[StateId]| {
        let pairs = space.indices(step[1]).zip(space.indices(step[0]));
        equations(&*space.program, pairs.filter(|(own, before)| own != before).map(|(own, _)| own))
    };
    let path = space.path(state);
    if path.len() == 1 {
        return format!("That state is an initial one: {}.", whole(state));
    }
    let (skipped, mut steps) = (path.len().saturating_sub(NAMED_STEPS + 1), vec![whole(path[0])]);
    if skipped > 0 {
        steps.extend(["…".into(), whole(path[skipped])]);
    }
    steps.extend(path[skipped..].windows(2).map(changes));
    let length = counted(path.len() - 1, "step");
    format!("It is reached in {length}, each shown by what it changes: {}.", steps.join(" → "))
}

/// A sentence on processes that are held up alike, or on one that has no name.
fn held_up(alike: &[Wait]) -> String {
    let Wait { who, constraints, awaited } = &alike[0];
    let quoted = |text: &str| say!(shown(text));
    let names = list(
        alike.iter().map(|own| quoted(own.who.as_deref().unwrap_or_default())),
        "or",
        NAMED_STEPS,
    );
    if !awaited.is_empty() {
        let subject = if who.is_some() { names.to_string() } else { "A constraint".into() };
        return format!(
            "{subject} waits for {}.",
            list(awaited.iter().map(|own| quoted(own)), "or", NAMED_CAUSES)
        );
    }
    let obstacle = |Obstacle { text, owner, .. }: &Obstacle| match owner.is_empty()
        || who.as_ref() == Some(owner)
    {
        true => quoted(text),
        false => say!(quoted(text), " of ", quoted(owner)),
    };
    format!(
        "No step{} meets {}{}.",
        who.as_ref().map(|_| format!(" of {names}")).unwrap_or_default(),
        list(constraints.iter().map(obstacle), "and", NAMED_CAUSES),
        if constraints.len() > 1 { " together" } else { "" }
    )
}

/// Sentences on what each process or constraint waits for in a deadlock.
pub fn waiting(waits: &[Wait]) -> String {
    let is_stopped = |own: &Wait| own.who.is_some() && own.awaited.is_empty();
    let groups =
        waits.chunk_by(|a, b| is_stopped(a) && is_stopped(b) && a.constraints == b.constraints);
    let mut sentences = Vec::from_iter(groups.map(held_up));
    if sentences.len() > NAMED_STEPS {
        sentences.splice(NAMED_STEPS - 1.., ["Others wait too.".to_owned()]);
    }
    sentences.join(" ")
}

/// Sentences on why `state` has no successor, and on how it is reached.
pub fn deadlock(space: &Space, state: StateId) -> String {
    format!("{} {}", path_to(space, state), waiting(&space.waits(state))).trim_end().into()
}

pub fn too_many_steps(exceeded: Exceeded) -> String {
    format!(
        "no answer within the budget of {exceeded}: the formula speaks of inputs or of `next`, and the model has too many kinds of steps"
    )
}

fn too_large(
    program: &dyn Program,
    exceeded: Exceeded,
    causes: &[usize],
    found: usize,
) -> Diagnostic {
    let variables = Vec::from_iter(causes.iter().map(|&cause| &program.variables()[cause]));
    let named = variables.iter().take(NAMED_CAUSES);
    let named = named.map(|variable| {
        format!("{} ({} values)", shown(&variable.name), u64::from(variable.last) + 1)
    });
    let more =
        causes.len().checked_sub(NAMED_CAUSES + 1).map(|more| format!("and {} more", more + 1));
    let excess = match exceeded {
        Exceeded::Work => {
            format!("its successors take too long to find, after {}", counted(found, "state"))
        }
        _ => format!("it has more than {exceeded}"),
    };
    let span = variables.first().map_or(0..0, |variable| variable.span.clone());
    Diagnostic::error(span, format!("This model is too large to explore: {excess}.")).with_hint(format!(
        "The variables that multiply most are {}. Narrow their ranges, assign those that are free, or declare as an input what is only read in a step.",
        Vec::from_iter(named.chain(more)).join(", ")
    ))
}

/// `listing` is why the other engine has failed too, if it was tried.
pub fn too_large_for_diagrams(
    program: &dyn Program,
    exceeded: Exceeded,
    listing: Option<Unlisted>,
) -> Diagnostic {
    let excess = match exceeded {
        Exceeded::Work => "its BDDs take too long to compute".into(),
        _ => format!("its BDDs need more than {exceeded}"),
    };
    let mut found =
        listing.map_or_else(|| Diagnostic::error(0..0, ""), |why| describe(program, why));
    found.message = format!("This model is too large to explore: {excess}.");
    found
}

pub fn unconfirmed() -> Diagnostic {
    Diagnostic::error(
        0..0,
        "The symbolic engine has found a fault that the text does not have. This is a fault in Unfold, please report it.",
    )
}

pub fn describe(program: &dyn Program, why: Unlisted) -> Diagnostic {
    match why {
        Unlisted::Step { fault: Fault { span, what }, from: None, .. } => {
            Diagnostic::error(span, format!("{what}, in an initial state."))
        }
        Unlisted::Step { fault: Fault { span, what }, inputs, from: Some(from), space } => {
            let inputs = if inputs.is_empty() {
                String::new()
            } else {
                format!(" with {}", equations(program, inputs))
            };
            Diagnostic::error(span, format!("{what}, in a step{inputs} from a reachable state."))
                .with_hint(path_to(&space, from))
        }
        Unlisted::Condition { fault, span, state, space } => Diagnostic::error(
            span,
            format!("{} when this is evaluated in a reachable state.", fault.what),
        )
        .with_hint(path_to(&space, state)),
        Unlisted::TooLarge { exceeded, causes, found, .. } => {
            too_large(program, exceeded, &causes, found)
        }
        Unlisted::Budget(exceeded) => Diagnostic::error(
            0..0,
            format!(
                "This model is too large to explore with so many atoms and constraints: the budget is {exceeded}."
            ),
        ),
    }
}
