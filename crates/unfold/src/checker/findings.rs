//! What has stopped an exploration, in words.

use crate::{Diagnostic, StateId};
use unfold_explore::{Space, Unlisted};
use unfold_logic::budget::Exceeded;
use unfold_logic::{Wait, counted, shown};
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

/// Sentences on what each process or constraint waits for in a deadlock.
pub fn waiting(waits: &[Wait]) -> String {
    let quoted = |texts: &mut dyn ExactSizeIterator<Item = &String>, word| {
        list(texts.map(|text| say!(shown(text))), word, NAMED_CAUSES).to_string()
    };
    let reason = |Wait { constraints, awaited, .. }: &Wait| {
        let constraints = quoted(&mut constraints.iter().map(|(_, text)| text), "and");
        (!awaited.is_empty()).then(|| quoted(&mut awaited.iter(), "or")).ok_or(constraints)
    };
    let sentence = |alike: &[Wait]| {
        let who = list(
            alike.iter().map(|own| say!(shown(own.who.as_deref().unwrap_or_default()))),
            "or",
            NAMED_STEPS,
        );
        let together = if alike[0].constraints.len() > 1 { " together" } else { "" };
        match (alike[0].who.is_some(), reason(&alike[0])) {
            (true, Ok(awaited)) => format!("{who} waits for {awaited}."),
            (true, Err(constraints)) => format!("No step of {who} meets {constraints}{together}."),
            (false, Ok(awaited)) => format!("A constraint waits for {awaited}."),
            (false, Err(constraints)) => format!("No step meets {constraints}{together}."),
        }
    };
    let groups = waits.chunk_by(|a, b| {
        a.who.is_some()
            && b.who.is_some()
            && a.constraints == b.constraints
            && a.awaited == b.awaited
            && a.awaited.is_empty()
    });
    let (mut sentences, more) = (Vec::from_iter(groups.map(sentence)), "Others wait too.");
    if sentences.len() > NAMED_STEPS {
        sentences.splice(NAMED_STEPS - 1.., [more.to_owned()]);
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
