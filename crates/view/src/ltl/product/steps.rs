//! The steps about a product that has been built, and its picture or summary.

use super::super::{counted, math};
use super::argument::Argument;
use super::{Stage, StepView};
use crate::say;
use std::rc::Rc;
use unfold::internal::draw::graph::{Edge, Graph, Hints, Node, layout};
use unfold::internal::logic::{Flaw, Math, grouped};
use unfold::internal::ltl::{Acceptance, Buchi, BuchiProduct, Component, Lasso, Pair};
use unfold::internal::proof::prose::{self, LISTED, QUOTED};
use unfold::internal::state_name;

/// A product with more states or edges is summarised.
const MAX_DRAWN_STATES: usize = 30;
const MAX_DRAWN_EDGES: usize = 80;

/// How many components that do not accept get a step each.
const SINGLE_COMPONENTS: usize = 5;

/// The width of the room for the product, over its height.
const PRODUCT_ASPECT: f32 = 1.9;

pub struct ProductSteps<'a, 'b> {
    argument: &'a mut Argument<'b>,
    automaton: Buchi,
    product: &'a BuchiProduct,
    /// The nodes that are drawn, ascending.
    drawn: Vec<u32>,
}

/// `(s, q)`.
fn pair([state, automaton_state]: [Math; 2]) -> Math {
    say!("(", state, ",\u{a0}", automaton_state, ")")
}

impl ProductSteps<'_, '_> {
    pub fn add(argument: &mut Argument, automaton: Buchi, product: &BuchiProduct) {
        let mut steps = ProductSteps { argument, automaton, product, drawn: Vec::new() };
        steps.draw();
        steps.introduce();
        steps.components();
        steps.conclude();
    }

    fn is_small(&self) -> bool {
        self.product.node_count() <= MAX_DRAWN_STATES
            && self.product.edge_count() <= MAX_DRAWN_EDGES
    }

    fn nodes(&self) -> std::ops::Range<u32> {
        0..self.product.node_count() as u32
    }

    fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.nodes()
            .flat_map(|from| self.product.successors(from).iter().map(move |&to| (from, to)))
    }

    fn accepts(&self, node: u32) -> bool {
        self.automaton.states[self.product.pair(node).automaton_state as usize].accepting
    }

    /// The names of a node's state of the model, and of its state of the automaton.
    fn halves(&self, node: u32) -> [Math; 2] {
        let Pair { state, automaton_state } = self.product.pair(node);
        let automaton_state = Math::default().name(&state_name(automaton_state as usize));
        [prose::state(self.argument.kripke.model(), state), automaton_state]
    }

    fn name(&self, node: u32) -> Math {
        pair(self.halves(node))
    }

    fn names(&self, nodes: &[u32]) -> Math {
        prose::list(nodes.iter().map(|&node| self.name(node)), "and", LISTED)
    }

    /// The places in the drawing of those of `nodes` that have one.
    fn places(&self, nodes: &[u32]) -> Vec<u32> {
        nodes.iter().filter_map(|node| Some(self.drawn.binary_search(node).ok()? as u32)).collect()
    }

    fn step(&mut self, stage: Stage, sentence: Math, nodes: &[u32]) -> &mut StepView {
        let nodes = if self.is_small() { self.places(nodes) } else { Vec::new() };
        let step = self.argument.step(stage, sentence);
        step.nodes = nodes;
        step
    }

    /// The accepting nodes that lie on no cycle.
    fn transient(&self) -> Vec<u32> {
        let mut is_cyclic = vec![false; self.product.node_count()];
        let members = self.product.components.iter().flat_map(|component| &component.members);
        members.for_each(|&node| is_cyclic[node as usize] = true);
        self.nodes().filter(|&node| self.accepts(node) && !is_cyclic[node as usize]).collect()
    }

    /// Its index among the components that have a cycle.
    fn component_of(&self, node: u32) -> Option<usize> {
        let has_node = |component: &Component| component.members.binary_search(&node).is_ok();
        self.product.components.iter().position(has_node)
    }

    fn count(&self, test: fn(&Acceptance) -> bool) -> usize {
        self.product.components.iter().filter(|component| test(&component.acceptance)).count()
    }

    fn draw(&mut self) {
        let (product, model) = (self.product, self.argument.kripke.model());
        let run: Vec<u32> = product.run.iter().flat_map(Lasso::states).collect();
        let mut edges: Vec<(u32, u32)>;
        if self.is_small() {
            self.drawn = self.nodes().collect();
            edges = self.edges().collect();
        } else {
            self.summarise();
            let Some(lasso) = product.run.as_ref().filter(|_| run.len() <= MAX_DRAWN_STATES) else {
                return;
            };
            edges =
                run.iter().copied().zip(run[1..].iter().copied().chain([lasso.cycle[0]])).collect();
            self.drawn = run;
            self.drawn.sort_unstable();
            self.drawn.dedup();
        }
        edges.sort();
        edges.dedup();
        let node = |&node: &u32| {
            let Pair { state, automaton_state } = product.pair(node);
            let own = state_name(automaton_state as usize);
            Node {
                title: format!("{}, {own}", model.name(state)),
                hides_title: model.variables().is_some(),
                caption: match model.variables() {
                    Some(_) => format!("{}, {own}", model.label(state)),
                    None => String::new(),
                },
                start: product.is_initial(node),
                accepting: self.accepts(node),
                ..Node::default()
            }
        };
        let edge = |&(from, to): &(u32, u32)| {
            let ends = self.places(&[from, to]);
            Edge { from: ends[0] as usize, to: ends[1] as usize, ..Edge::default() }
        };
        let graph = Graph {
            nodes: self.drawn.iter().map(node).collect(),
            edges: edges.iter().map(edge).collect(),
        };
        let run = product.run.as_ref().map(|run| [self.places(&run.stem), self.places(&run.cycle)]);
        let component = |node: &u32| {
            self.component_of(*node).filter(|_| self.is_small()).map_or(0, |at| at as u32 + 1)
        };
        let components = self.drawn.iter().map(component).collect();
        let pairs = self.drawn.iter().map(|&node| product.pair(node));
        let view = &mut self.argument.view;
        view.pairs = pairs.map(|pair| (model.origin(pair.state), pair.automaton_state)).collect();
        (view.components, view.run) = (components, run.unwrap_or_default());
        view.product =
            Some(Rc::new(layout(graph, &Hints { aspect: PRODUCT_ASPECT, ..Hints::default() })));
    }

    fn summarise(&mut self) {
        let rejecting = self.count(|acceptance| *acceptance == Acceptance::NoAcceptingState);
        let unfair = self.count(|acceptance| matches!(acceptance, Acceptance::Unfair(_)));
        let mut rows = vec![
            ("States of the product", self.product.node_count()),
            ("Edges", self.product.edge_count()),
            ("Accepting states on no cycle", self.transient().len()),
            ("Components with a cycle", self.product.components.len()),
            ("… without an accepting state", rejecting),
        ];
        if !self.argument.kripke.fairness().is_empty() {
            rows.push(("… with one, but on no fair cycle", unfair));
        }
        rows.push(("… that accept", self.product.components.len() - rejecting - unfair));
        self.argument.view.summary =
            rows.iter().map(|&(name, count)| (name.into(), count)).collect();
    }

    /// What the product is, and why one of its edges is there.
    fn introduce(&mut self) {
        let product = self.product;
        let initial: Vec<u32> = self.nodes().take_while(|&node| product.is_initial(node)).collect();
        let [s, q] = ["s", "q"].map(|name| Math::default().name(name));
        let meaning = say!("the model is at ", s, ", and the automaton has entered ", q);
        let meaning = say!(meaning, " by reading the atoms of ", s);
        let sentence = say!(
            say!("The product runs both side by side. At ", pair([s, q]), " ", meaning),
            ". It starts at ",
            prose::list(initial.iter().map(|&node| self.name(node)), "or", LISTED),
            format!(", and has {}.", counted(product.node_count(), "state"))
        );
        self.step(Stage::Product, sentence, &initial);

        let stays = |&(from, to): &(u32, u32)| {
            (product.pair(from).automaton_state == product.pair(to).automaton_state, from == to)
        };
        let Some((from, to)) = self.edges().min_by_key(stays) else { return };
        let [source, target] = [from, to].map(|node| product.pair(node));
        let edges = &self.automaton.states[source.automaton_state as usize].edges;
        let guard = edges.iter().find(|edge| edge.0 == target.automaton_state as usize);
        let guard = guard.map(|(_, guard)| math(guard, 2 * QUOTED)).unwrap_or_default();
        let [[s, p], [t, q]] = [from, to].map(|node| self.halves(node));
        let edge = say!(self.name(from), " → ", self.name(to));
        let in_model = say!("the model has ", s, " → ", t);
        let in_automaton = say!("the automaton has ", p, " → ", q, " on ", guard);
        let why = say!(in_model, ", and ", in_automaton, ", which is true at ", t);
        let sentence = say!("An edge is a step of both. ", edge, " is one, since ", why, ".");
        let is_drawn = self.is_small();
        self.step(Stage::Product, sentence, &[from, to]).is_edge = is_drawn;
    }

    /// Why a component does not accept, after its name.
    fn fault(&self, component: &Component) -> Math {
        let kripke = self.argument.kripke;
        match &component.acceptance {
            &Acceptance::Unfair(Flaw::Misses(index)) => say!(
                " has an accepting state, but never meets ",
                prose::constraint(kripke, index),
                ". A path that stays in it is not fair, and does not count."
            ),
            Acceptance::Unfair(Flaw::Neglects(indices)) => {
                let mut enabling = component.members.clone();
                enabling.retain(|&node| {
                    kripke.fairness().enables_any(self.product.pair(node).state, indices)
                });
                let names = indices.iter().map(|&index| prose::constraint(kripke, index));
                let rest = match enabling.len() == component.members.len() {
                    true => ".",
                    false => ". What is left has no cycle that is both fair and accepting.",
                };
                let never = say!(
                    " has an accepting state, but never takes ",
                    prose::list(names, "or", LISTED)
                );
                say!(
                    never,
                    ". So a fair path that stays in it must stop coming to ",
                    self.names(&enabling),
                    rest
                )
            }
            _ => say!(" has no accepting state. A path that stays in it is not accepted."),
        }
    }

    fn components(&mut self) {
        let components = &self.product.components;
        let found = match components.len() {
            0 => "This product has no cycle at all: every run comes to a stop.".into(),
            1 => "One component has a cycle.".into(),
            count => format!("{} components have a cycle.", grouped(count)),
        };
        let sentence = say!(
            "An infinite path ends up circling in one strongly connected component: a largest set of \
             states that all reach one another. ",
            found
        );
        self.step(Stage::Components, sentence, &[]);

        let mut rejecting: Vec<(&Component, usize)> = components.iter().zip(1..).collect();
        rejecting.retain(|(component, _)| component.acceptance != Acceptance::Accepting);
        let singles = match rejecting.len() {
            _ if !self.is_small() => 0,
            count if count == SINGLE_COMPONENTS + 1 => count,
            count => count.min(SINGLE_COMPONENTS),
        };
        for (component, number) in rejecting.drain(..singles) {
            let members = self.names(&component.members);
            let sentence =
                say!(format!("Component {number}, of "), members, ",", self.fault(component));
            self.step(Stage::Components, sentence, &component.members);
        }
        if let Some(&(first, _)) = rejecting.first() {
            let sentence = if rejecting.len() == 1 {
                let size = counted(first.members.len(), "state");
                say!(format!("A component of {size}"), self.fault(first))
            } else {
                let is_unfair = rejecting
                    .iter()
                    .any(|(other, _)| other.acceptance != Acceptance::NoAcceptingState);
                say!(format!(
                    "Each of {} {}components lacks an accepting state{}. So no {} that stays in one of \
                     them is accepted.",
                    grouped(rejecting.len()),
                    if singles > 0 { "further " } else { "" },
                    if is_unfair { " on a fair cycle" } else { "" },
                    prose::path_word(self.argument.kripke),
                ))
            };
            let members: Vec<u32> =
                rejecting.iter().flat_map(|(component, _)| &component.members).copied().collect();
            self.step(Stage::Components, sentence, &members);
        }
    }

    fn conclude(&mut self) {
        let (Some(run), Some(lasso)) = (&self.product.run, self.argument.counterexample.clone())
        else {
            let transient = self.transient();
            if !transient.is_empty() {
                let rest = match transient.len() {
                    1 => " is accepting, but lies on no cycle. So a path passes it once at most.",
                    _ => " are accepting, but lie on no cycle. So a path passes each once at most.",
                };
                self.step(Stage::Components, say!(self.names(&transient), rest), &transient);
            }
            return self.argument.conclude_holding("No component accepts. So");
        };
        let index = self.component_of(run.cycle[0]).expect("a cycle lies in a component");
        let (component, number) = (&self.product.components[index], index + 1);
        let node = *run.cycle.iter().find(|&&node| self.accepts(node)).expect("the run accepts");
        let name = match self.is_small() {
            true => format!("Component {number}"),
            false => format!("A component of {}", counted(component.members.len(), "state")),
        };
        let is_fair = !self.argument.kripke.fairness().is_empty();
        let sentence = say!(
            name,
            " accepts. It has the accepting state ",
            self.name(node),
            if is_fair {
                ", which lies on a cycle that satisfies every constraint. So a fair"
            } else {
                ". So a"
            },
            " path can come back to that state for ever."
        );
        self.step(Stage::Components, sentence, &component.members);
        let lead = say!("The automaton accepts the path that loops through ", self.name(node), ".");
        let nodes = self.places(&[node]);
        self.argument.conclude_failing(lead, &lasso).nodes = nodes;
    }
}
