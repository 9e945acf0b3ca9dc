//! The graph of a model, or of as much of it as can be read.

use super::{Edge, Graph, Node, write_dot};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::fmt::{self, Write};
use unfold_logic::{Constraint, Kripke, Model, StateId, Strength, equation, grouped};

/// The most states of a model that is drawn whole.
pub const MAX_STATES: usize = 60;
/// The most edges of a model that is drawn whole.
pub const MAX_EDGES: usize = 240;

/// The most states in the neighbourhood that is shown of a larger model, and edges for each of those.
const NEAR_STATES: usize = 16;
const NEAR_EDGES: usize = 3;
/// The most atoms that go into a caption. It is more than a node has room for.
const MOST_ATOMS: usize = 200;
/// How many variables a node shows, unless the user has chosen.
const SHOWN_VARIABLES: usize = 4;
/// The most characters of a state's name in [`Excerpt::note`].
const NOTE_NAME_LENGTH: usize = 40;
/// How many constraints a tag or a label names, how many a legend lists, and how much of each.
const NAMED_CONSTRAINTS: usize = 4;
const LEGEND_LINES: usize = 12;
const LEGEND_BYTES: usize = 60;

/// Some or all of a model's states, and the edges between them.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub graph: Graph,
    /// The state of each node.
    pub states: Vec<StateId>,
    pub is_whole: bool,
}

/// The initial states and the states that they reach, which take a pass over the model to find.
pub struct Start {
    pub states: Vec<StateId>,
    is_initial: Vec<bool>,
    reached: Vec<bool>,
}

impl Start {
    pub fn new(model: &Model, states: &[StateId]) -> Self {
        let flags = |states: &[StateId]| {
            let mut flags = vec![false; model.state_count()];
            states.iter().for_each(|&state| flags[state as usize] = true);
            flags
        };
        Self {
            states: states.into(),
            is_initial: flags(states),
            reached: flags(&model.reachable(states)),
        }
    }
}

/// Each of the model's variables, with whether nodes show it.
pub fn shown_variables(model: &Model, chosen: Option<&[String]>) -> Vec<(String, bool)> {
    let names = model.variables().map(|variables| variables.names()).unwrap_or_default();
    // A choice of which no variable is left was made for another model.
    let chosen =
        chosen.filter(|all| all.is_empty() || all.iter().any(|name| names.contains(&&**name)));
    let is_shown = |nth, name: &str| {
        chosen.map_or(nth < SHOWN_VARIABLES, |all| all.iter().any(|variable| variable == name))
    };
    names.iter().enumerate().map(|(nth, &name)| (name.into(), is_shown(nth, name))).collect()
}

impl Node {
    /// A state with its name, and its atoms or the values of the variables that are `shown`, as in
    /// `x=1, b, ¬c`. A line breaks only at a space.
    pub fn of(
        model: &Model,
        state: StateId,
        start: Option<&Start>,
        shown: &[(String, bool)],
    ) -> Self {
        let values =
            model.values(state).into_iter().zip(shown).filter(|(_, (_, is_shown))| *is_shown);
        let values = values.map(|((name, value), _)| equation(name, &value));
        let atoms = model.labels(state).iter().map(|&atom| model.atom_name(atom).into());
        Self {
            title: model.name(state).to_owned(),
            caption: Vec::from_iter(values.chain(atoms).take(MOST_ATOMS)).join(", "),
            dead_end: model.successors(state).is_empty(),
            start: start.is_some_and(|start| start.is_initial[state as usize]),
            unreachable: start.is_some_and(|start| !start.reached[state as usize]),
            ..Self::default()
        }
    }
}

/// Writes the whole model, however large, for Graphviz. The edges in `path`, which is sorted, are thick.
pub fn write_model_dot(
    out: &mut dyn Write,
    kripke: &Kripke,
    chosen: Option<&[String]>,
    path: &[(StateId, StateId)],
) -> fmt::Result {
    let model = kripke.model();
    let (start, shown) = (Start::new(model, kripke.initial()), shown_variables(model, chosen));
    let nodes = model.states().map(|state| Node::of(model, state, Some(&start), &shown));
    let marked = on_edges(kripke);
    let edges = model.edges().map(|(from, to)| {
        let on_path = path.binary_search(&(from, to)).is_ok();
        let mut edge = Edge { on_path, from: from as usize, to: to as usize, ..Edge::default() };
        edge.mark_fairness(kripke, &marked, (from, to));
        edge
    });
    write_dot(out, "model", &constraint_legend(kripke), nodes, edges)
}

/// `C₁ C₂`, for the constraints with these indices.
pub fn constraint_names(indices: &[usize]) -> String {
    let names =
        indices.iter().take(NAMED_CONSTRAINTS).map(|&index| Constraint::name(index).to_string());
    Vec::from_iter(names.chain((indices.len() > NAMED_CONSTRAINTS).then(|| "…".into()))).join(" ")
}

/// The indices of the constraints that are marked on edges.
fn on_edges(kripke: &Kripke) -> Vec<usize> {
    (0..kripke.fairness().len()).filter(|&index| kripke.fairness()[index].names_edges()).collect()
}

/// A line for each constraint that is marked on edges, such as `C₁: weak a → b`.
pub fn constraint_legend(kripke: &Kripke) -> String {
    let line = |index: usize| {
        let written = kripke.fairness()[index].written().math(LEGEND_BYTES);
        format!("{}: {written}", Constraint::name(index))
    };
    Vec::from_iter(on_edges(kripke).into_iter().take(LEGEND_LINES).map(line)).join("\n")
}

impl Edge {
    fn mark_fairness(&mut self, kripke: &Kripke, marked: &[usize], (from, to): (StateId, StateId)) {
        let takes = |&&index: &&usize| {
            let own = &kripke.fairness()[index];
            own.is_taken_at(kripke.model(), from) && own.is_taken_by(kripke.model(), from, to)
        };
        self.takes = marked.iter().filter(takes).copied().collect();
        if !self.takes.is_empty() {
            self.label = constraint_names(&self.takes);
        }
    }
}

impl Graph {
    /// Says of each node, whose state is in `states`, and of each edge, what the constraints make of it.
    pub fn mark_fairness(&mut self, kripke: &Kripke, states: &[StateId]) {
        let (fairness, marked) = (kripke.fairness(), on_edges(kripke));
        for edge in &mut self.edges {
            edge.mark_fairness(kripke, &marked, (states[edge.from], states[edge.to]));
        }
        let on_states = || (0..fairness.len()).filter(|index| marked.binary_search(index).is_err());
        for (node, &state) in self.nodes.iter_mut().zip(states) {
            let is_enabled = |own: &Constraint| {
                own.strength() != Strength::Unconditional && own.is_enabled(state)
            };
            node.meets = on_states()
                .filter(|&index| fairness[index].is_taken_at(kripke.model(), state))
                .collect();
            node.enables = on_states().filter(|&index| is_enabled(&fairness[index])).collect();
            node.unfair = !kripke.is_fair(state);
        }
        // Every state has a step of every process, and a mark on all of them would say nothing.
        for index in (0..kripke.fairness().len()).filter(|_| kripke.model().variables().is_some()) {
            if self.nodes.iter().all(|node| node.meets.contains(&index)) {
                self.nodes.iter_mut().for_each(|node| node.meets.retain(|&met| met != index));
            }
        }
    }
}

type States = IndexSet<StateId, FxBuildHasher>;

/// `focus`, then the nearest states in either direction, successors first.
fn neighbourhood(model: &Model, focus: &[StateId], most: usize) -> States {
    let mut states: States = focus.iter().copied().take(most / 2).collect();
    let mut next = 0;
    while let Some(&state) = states.get_index(next) {
        for &near in model.successors(state).iter().chain(model.predecessors(state)) {
            if states.len() == most {
                return states;
            }
            states.insert(near);
        }
        next += 1;
    }
    states
}

impl Excerpt {
    /// Whether `model` is small enough to be drawn whole.
    pub fn fits(model: &Model) -> bool {
        model.state_count() <= MAX_STATES && model.edge_count() <= MAX_EDGES
    }

    /// The whole model if it fits. Otherwise the neighbourhood of the first state of `focus`, with
    /// the next few of `focus` in it too; without a focus, that of the start.
    pub fn around(
        model: &Model,
        start: Option<&Start>,
        focus: &[StateId],
        shown: &[(String, bool)],
    ) -> Self {
        Self::limited(model, start, focus, shown, (!Self::fits(model)).then_some(NEAR_STATES))
    }

    /// The same with a neighbourhood of at `most` so many states, or else the whole model.
    pub fn limited(
        model: &Model,
        start: Option<&Start>,
        focus: &[StateId],
        shown: &[(String, bool)],
        most: Option<usize>,
    ) -> Self {
        let Some(most) = most else { return Self::new(model, start, None, shown) };
        let fallback = [start.map_or(0, |start| start.states[0])];
        let focus = if focus.is_empty() { &fallback } else { focus };
        Self::new(model, start, Some((neighbourhood(model, focus, most), most)), shown)
    }

    /// A sentence on what is left out; empty if nothing is.
    pub fn note(&self, model: &Model) -> String {
        if self.is_whole {
            return String::new();
        }
        let shown = self.states.len();
        let all = grouped(model.state_count());
        let centre: String = self.graph.nodes[0].title.chars().take(NOTE_NAME_LENGTH).collect();
        format!("Showing the neighbourhood of {centre}: {shown} of {all} states.")
    }

    /// The states of `neighbourhood`, which has room for so many, or without one all.
    fn new(
        model: &Model,
        start: Option<&Start>,
        neighbourhood: Option<(States, usize)>,
        shown: &[(String, bool)],
    ) -> Self {
        let is_whole = neighbourhood.is_none();
        let (states, most) = neighbourhood.unwrap_or_else(|| (model.states().collect(), 0));
        let mut edges = Vec::new();
        for (from, &state) in states.iter().enumerate() {
            let targets = model.successors(state).iter().filter_map(|to| states.get_index_of(to));
            edges.extend(targets.map(|to| Edge { from, to, ..Edge::default() }));
        }
        if !is_whole {
            // In a dense model, the edges of the states nearest the focus.
            let within = |edge: &Edge, count: usize| edge.from.min(edge.to) < count;
            let fit = |&count: &usize| {
                edges.iter().filter(|edge| within(edge, count)).count() <= NEAR_EDGES * most
            };
            let count = (1..=most).rfind(fit).unwrap_or(1);
            edges.retain(|edge| within(edge, count));
        }
        let mut degrees = vec![0; states.len()];
        edges.iter().for_each(|edge| degrees[edge.from] += 1);
        let node = |(&state, degree): (&StateId, usize)| Node {
            partial: degree < model.successors(state).len(),
            ..Node::of(model, state, start, shown)
        };
        let graph = Graph { nodes: states.iter().zip(degrees).map(node).collect(), edges };
        Self { graph, states: states.iter().copied().collect(), is_whole }
    }
}
