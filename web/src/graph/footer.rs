//! Under the graph: the path to step through, and what the marks mean.

use super::state::Controller;
use crate::widgets::{button, math, term, toggle};
use unfold_view::glossary::Term;
use unfold_view::graph::{GraphView, Highlights, Node, constraint_names};
use unfold_view::marks::{Marks, Meeting, Unknown, Walk};
use yew::prelude::*;

/// How many of a walk's states are listed at once.
const LISTED: usize = 24;

/// How many constraints the legend lists.
const LISTED_CONSTRAINTS: usize = 4;

/// The names of the constraints that the walk's loop satisfies in this way, with words around them.
fn meeting(walk: &Walk, way: Meeting, spoken: &str, after: &str) -> Option<Html> {
    let met =
        Vec::from_iter((0..walk.meetings.len()).filter(|&index| walk.meetings[index] == Some(way)));
    (!met.is_empty()).then(|| {
        html! { <span class="walk-meets"><span class="unseen">{spoken}</span>{constraint_names(&met)}{after}</span> }
    })
}

fn sign(text: &str) -> Html {
    html! { <span class="walk-sign">{text}</span> }
}

/// `steps` is how far the user has stepped, if at all.
pub fn walk_bar(controller: &Controller, walk: &Walk, steps: Option<usize>) -> Html {
    let go = |steps: Option<usize>| {
        controller.with(move |controller, _| controller.change(|graph| graph.steps = steps))
    };
    let (count, here) = (walk.states.len(), steps.and_then(|steps| walk.index(steps)));
    let first = here.unwrap_or(0).saturating_sub(LISTED / 2).min(count.saturating_sub(LISTED));
    let listed = first..count.min(first + LISTED);
    let loop_start = walk.loop_start.map(|start| start as usize);

    let unlisted = count - listed.end + walk.omitted as usize;
    // A state and its signs stay on one line.
    let item = |index: usize| {
        let is_here = here == Some(index);
        let place = loop_start.and_then(|start| index.checked_sub(start));
        html! {
            <span class="walk-step">
                {(index > 0).then(|| sign("→"))}{(loop_start == Some(index)).then(|| sign("("))}
                {toggle((&walk.states[index].1).into(), is_here, go((!is_here).then_some(index)))}
                {place.and_then(|place| meeting(walk, Meeting::Taken(place), "meets ", ""))}
                {place.and_then(|place| meeting(walk, Meeting::Disabled(place), "", " off"))}
                if index + 1 == count && unlisted == 0 && loop_start.is_some() {
                    <span class="walk-sign">{")"}<sup>{term(Term::Omega, "ω")}</sup></span>
                }
            </span>
        }
    };
    let items = ((first > 0).then(|| sign("…")).into_iter())
        .chain(listed.map(item))
        .chain(meeting(walk, Meeting::NeverEnabled, "", " never enabled"))
        .chain((unlisted > 0).then(|| sign(&format!("→ {unlisted} more"))));
    let next = steps.map_or(0, |steps| steps + 1);
    let position = here.map(|here| format!("Position {}: {}", next - 1, walk.states[here].1));
    html! {
        <div class="walk" role="group" aria-label={walk.label.clone()}>
            <span class={if loop_start.is_some() { "key key-cycle" } else { "key key-stem" }}>{&walk.label}</span>
            {button("◀", "Back along the path", steps.is_some(), go(steps.and_then(|steps| steps.checked_sub(1))))}
            {button("▶", "Forward along the path", walk.index(next).is_some(), go(Some(next)))}
            <span class="walk-states">{for items}</span>
            <span class="unseen" aria-live="polite">{position}</span>
        </div>
    }
}

/// A line for each kind of mark that is to be seen.
pub fn legend(view: &GraphView, marks: &Marks, highlights: &Highlights) -> Html {
    let key =
        |class: &'static str, text: Html| html! { <li class={classes!("key", class)}>{text}</li> };
    let any = |has: fn(&Node) -> bool| view.drawing.graph.nodes.iter().any(has);
    let satisfying = marks.satisfying.as_ref().map(|(states, what)| {
        let remark = match &marks.unknown {
            Some(Unknown { count: 1, reason }) => format!("; unknown at one state. {reason}"),
            Some(Unknown { count, reason }) => format!("; unknown at {count} states. {reason}"),
            None if states.count() == 0 => ": no state".into(),
            None => String::new(),
        };
        key("key-satisfies", html! { <span>{math(what)}{remark}</span> })
    });
    // Those on edges need no key: an edge's label is the name that the list of constraints gives.
    let on_states = view.constraints.iter().filter(|constraint| !constraint.is_on_edges);
    let constraints = on_states.take(LISTED_CONSTRAINTS).map(|constraint| {
        key("key-constraint", html! { <span>{"meets "}{math(&constraint.written)}</span> })
    });
    let keys = [
        (highlights.nodes.iter().any(|node| node.chosen), "key-chosen", "your answer"),
        (highlights.nodes.iter().any(|node| node.pickable), "key-pickable", "pick one"),
        (highlights.nodes.iter().any(|node| node.current), "key-current", "this step"),
        (highlights.nodes.iter().any(|node| node.visited), "key-visited", "passed on this branch"),
        (highlights.edges.iter().any(|edge| edge.step), "key-step", "followed"),
        (highlights.edges.iter().any(|edge| edge.used), "key-used", "used by the proof"),
        (
            highlights.edges.iter().any(|edge| edge.passed_by),
            "key-passed-by",
            "enabled, never taken",
        ),
        (any(|node| !node.enables.is_empty()), "key-enabled", "enables it"),
        (
            any(|node| node.dead_end),
            "key-dead-end",
            if view.variables.is_empty() { "dead end" } else { "deadlock" },
        ),
        (any(|node| node.unreachable), "key-unreachable", "unreachable"),
        (any(|node| node.unfair), "key-unfair", "no fair path"),
        (any(|node| node.partial), "key-more", "goes on"),
    ];
    let keys = keys
        .into_iter()
        .filter(|(is_used, ..)| *is_used)
        .map(|(_, class, text)| key(class, text.into()));
    html! { <ul class="legend" aria-label="Legend">{for satisfying.into_iter().chain(constraints).chain(keys)}</ul> }
}
