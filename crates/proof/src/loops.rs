//! Which constraints the loops among some states meet or miss, in words.

use crate::prose::{LISTED, any_state, constraint, list, states};
use crate::say;
use rustc_hash::FxHashMap;
use unfold_logic::{Kripke, Math, StateId, strong_components};

/// The most sets of loops that are told one by one.
const TOLD: usize = 3;

type Edge = (StateId, StateId);

/// The edges within each strongly connected component of `edges` that has any.
fn components(edges: &[Edge]) -> Vec<Vec<Edge>> {
    let (mut nodes, mut rows) = (FxHashMap::default(), Vec::<Vec<u32>>::new());
    for &(from, to) in edges {
        let [from, to] = [from, to].map(|state| {
            let count = nodes.len() as u32;
            *nodes.entry(state).or_insert(count)
        });
        rows.resize(nodes.len(), Vec::new());
        rows[from as usize].push(to);
    }
    let (mut numbers, mut found) = (vec![0; rows.len()], Vec::new());
    strong_components(
        rows.len(),
        |node| &rows[node as usize],
        |_| true,
        |members| {
            members.iter().for_each(|&node| numbers[node as usize] = found.len());
            found.push(Vec::new());
        },
    );
    let number = |state| numbers[nodes[&state] as usize];
    for &(from, to) in edges.iter().filter(|&&(from, to)| number(from) == number(to)) {
        found[number(from)].push((from, to));
    }
    found.retain(|inner| !inner.is_empty());
    found.reverse();
    found
}

/// The states that these edges leave, once each. The edges of one state stand together.
fn sources(edges: impl Iterator<Item = Edge>) -> Vec<StateId> {
    let mut states: Vec<_> = edges.map(|edge| edge.0).collect();
    states.dedup();
    states
}

fn meeting(kripke: &Kripke, index: usize, edges: &[Edge]) -> Vec<StateId> {
    let meets = |&(from, to): &Edge| kripke.fairness()[index].has_edge(kripke.model(), from, to);
    sources(edges.iter().copied().filter(meets))
}

/// ": C₁ (p) at a and C₂ (q) at b", for the cycles of `edges`, which are fair.
pub fn where_met(kripke: &Kripke, edges: &[Edge]) -> Math {
    let inner = components(edges).concat();
    let met = |index| {
        say!(
            constraint(kripke, index),
            " at ",
            any_state(kripke.model(), &meeting(kripke, index, &inner))
        )
    };
    say!(": ", list((0..kripke.fairness().len()).map(met), "and", LISTED))
}

/// A clause on why no fair path stays among `within`, which must be so.
pub fn why_unfair(kripke: &Kripke, within: &[StateId]) -> Math {
    let model = kripke.model();
    let edges: Vec<Edge> = within
        .iter()
        .flat_map(|&from| model.successors(from).iter().map(move |&to| (from, to)))
        .collect();
    let components = components(&edges);
    let told = |inner: &Vec<Edge>| {
        let missed =
            (0..kripke.fairness().len()).find(|&index| meeting(kripke, index, inner).is_empty());
        let place = match &sources(inner.iter().copied())[..] {
            only @ [_] => say!("at ", states(model, only)),
            several => say!("among ", states(model, several)),
        };
        say!(
            "staying ",
            place,
            " never meets ",
            constraint(kripke, missed.expect("the component is unfair"))
        )
    };
    match components.len() {
        0 => say!("no loop delays it"),
        1..=TOLD => list(components.iter().map(told), "and", TOLD),
        _ => say!("whichever loops a path stays on there, they miss a constraint"),
    }
}
