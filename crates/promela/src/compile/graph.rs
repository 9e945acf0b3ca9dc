//! From the control flow of a process to its program graph.
//!
//! Jumps are no steps, and a choice has the first statements of its options for transitions. Where Spin's
//! verifier does that in a way that shows in its verdicts, this does the same.

use super::Compiler;
use super::flow::{Flow, Kind, NodeId};
use crate::ast::{Place, Sequence};
use crate::code::{Action, Location, Marks, Transition};
use crate::limits;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::sync::Arc;
use unfold_syntax::Diagnostic;

struct Graph<'a> {
    flow: &'a Flow,
    /// The node of each location.
    nodes: IndexSet<NodeId, FxBuildHasher>,
    /// The marks that targets get from the labels of options.
    passed_on: Vec<(u32, Marks)>,
    /// The statements for the end of the process, and for that of an atomic sequence.
    removal: u32,
    leaving: u32,
    has_provided: bool,
    /// A jump that leads back to itself.
    cycle: Option<NodeId>,
}

impl Graph<'_> {
    /// Where a process that is sent to `node` stands, and whether the way there stays within `atomic`.
    fn resolve(&mut self, mut node: NodeId) -> (NodeId, bool) {
        let mut is_atomic = true;
        for _ in 0..=self.flow.nodes.len() {
            is_atomic &= self.flow.nodes[node].context.is_atomic;
            match self.flow.nodes[node].kind {
                Kind::Link(next) | Kind::Jump(next, _) => node = next,
                _ => return (node, is_atomic),
            }
        }
        self.cycle.get_or_insert(node);
        (node, false)
    }

    /// The jump by which the way from `node` leaves `atomic`. Spin takes that as a step of the sequence, so a
    /// process stands there while its rendezvous lets the receiver go on, or `provided` holds it back.
    fn way_out(&self, mut node: NodeId) -> Option<NodeId> {
        let (nodes, mut jumps) = (&self.flow.nodes, Vec::new());
        while nodes[node].context.is_atomic && jumps.len() < nodes.len() {
            let (Kind::Link(next) | Kind::Jump(next, _)) = nodes[node].kind else { return None };
            jumps.push(node);
            node = next;
        }
        jumps.retain(|&own| nodes[own].is_join || matches!(nodes[own].kind, Kind::Jump(..)));
        match jumps[..] {
            [.., before, last] if matches!(nodes[last].kind, Kind::Link(_)) => Some(before),
            _ => jumps.pop(),
        }
    }

    fn location(&mut self, node: NodeId) -> u32 {
        self.nodes.insert_full(node).0 as u32
    }

    /// Adds the transitions of `node`, and the escapes that apply to them. `marks` are those of the options
    /// on the way, which Spin gives to where their first statement leads.
    fn flatten(
        &mut self,
        node: NodeId,
        marks: Marks,
        rank: u8,
        all: &mut Vec<Transition>,
        escapes: &mut Vec<NodeId>,
    ) {
        let (flow, own) = (self.flow, &self.flow.nodes[node]);
        for &escape in own.context.escapes.iter() {
            escapes.extend((!escapes.contains(&escape)).then_some(escape));
        }
        let (action, statement, next) = match &own.kind {
            Kind::Link(next) => (Action::Skip.into(), self.leaving, *next),
            Kind::Choice(options) => {
                for &(mut first) in options {
                    let mut marks = marks;
                    while let Kind::Link(next) = flow.nodes[first].kind {
                        first = next;
                    }
                    marks |= flow.nodes[first].marks;
                    // An option of declarations alone has nothing to execute.
                    if first > node {
                        self.flatten(first, marks, rank, all, escapes);
                    }
                }
                return;
            }
            Kind::End => (Action::Remove.into(), self.removal, node),
            Kind::Jump(next, statement) => (Action::Skip.into(), *statement, *next),
            Kind::Action(action, statement, next) => (Arc::clone(action), *statement, *next),
            Kind::DStep(first, statement, next) => {
                let first = self.resolve(*first).0;
                (Action::DStep(self.location(first)).into(), *statement, *next)
            }
        };
        let may_pause = self.has_provided || matches!(*action, Action::Send { .. });
        let way_out = (may_pause && own.context.d_step.is_none()).then(|| self.way_out(next));
        let (target, stays_atomic) =
            way_out.flatten().map_or_else(|| self.resolve(next), |jump| (jump, true));
        let goes_on = match own.context.d_step {
            Some(_) => flow.nodes[target].context.d_step == own.context.d_step,
            None => own.context.is_atomic && stays_atomic,
        };
        let target = self.location(target);
        self.passed_on.extend((marks != Marks::default()).then_some((target, marks)));
        all.push(Transition { action, statement, target, goes_on, rank });
    }

    fn transitions(&mut self, node: NodeId) -> Vec<Transition> {
        let (mut own, mut escapes, mut all) = (Vec::new(), Vec::new(), Vec::new());
        self.flatten(node, Marks::default(), u8::MAX, &mut own, &mut escapes);
        for (escape, rank) in escapes.into_iter().zip(0..u8::MAX) {
            let first = self.resolve(escape).0;
            self.flatten(first, Marks::default(), rank, &mut all, &mut Vec::new());
        }
        all.extend(own);
        all
    }
}

impl Compiler<'_> {
    fn check_location(&mut self, number: u32, location: &Location) {
        let statement = |own: &Transition| self.code.statements[own.statement as usize].clone();
        let mut elses =
            location.transitions.iter().filter(|own| matches!(*own.action, Action::Else));
        let is_idle = |own: &&Transition| {
            own.target == number
                && matches!(*own.action, Action::Skip)
                && statement(own).is_written
                && self.proctype.is_some()
                && !statement(own).is_atomic
        };
        let found = match (elses.nth(1), location.transitions.iter().find(is_idle)) {
            (Some(second), _) => Diagnostic::error(statement(second).span, "Another `else` applies at the same place.")
                .with_hint("An `if` at the start of an option is a part of the choice around it. Put `skip;` before it."),
            (_, Some(idle)) => Diagnostic::warning(statement(idle).span, "Spin refuses a loop that does nothing at all. Unfold reads it."),
            _ => return,
        };
        self.add(found);
    }

    pub(super) fn locations(
        &mut self,
        body: &Sequence,
        at: &Place,
        has_provided: bool,
    ) -> Vec<Location> {
        self.control_flow(body, at);
        let removal = self.statement(&(at.end - 1..at.end), Some("(it ends)".into()));
        let leaving = self.statement(&(at.end - 1..at.end), Some("(it goes on)".into()));
        let flow = std::mem::take(&mut self.flow);
        let mut graph = Graph {
            flow: &flow,
            nodes: IndexSet::default(),
            passed_on: Vec::new(),
            removal,
            leaving,
            has_provided,
            cycle: None,
        };
        let first = graph.resolve(0).0;
        graph.location(first);
        let labels =
            FxHashMap::from_iter(flow.labels.iter().rev().map(|label| (label.node, &label.name)));
        let (mut locations, mut uses) = (Vec::new(), FxHashMap::<String, usize>::default());
        while let Some(&node) = graph.nodes.get_index(locations.len()) {
            let (own, is_too_large) = (&flow.nodes[node], self.transitions > limits::TRANSITIONS);
            let transitions = if is_too_large { Vec::new() } else { graph.transitions(node) };
            self.transitions += transitions.len();
            let mut name = match (labels.get(&node), &own.kind) {
                (Some(label), _) => label.to_string(),
                (_, Kind::End) => "(ended)".into(),
                _ => format!("line {}", self.code.line(own.span.start)),
            };
            let is_visible = own.context.d_step.is_none();
            let count = uses.entry(name.clone()).or_default();
            *count += usize::from(is_visible);
            name.extend((*count > 1).then(|| format!(".{count}")));
            let receives = transitions
                .iter()
                .any(|own| matches!(*own.action, Action::Receive(_) | Action::DStep(_)));
            let location = Location {
                transitions,
                marks: own.marks,
                node,
                name,
                span: own.span.clone(),
                is_visible,
                receives,
            };
            self.check_location(locations.len() as u32, &location);
            locations.push(location);
        }
        graph
            .passed_on
            .iter()
            .for_each(|&(target, marks)| locations[target as usize].marks |= marks);
        self.check_jumps(&flow.nodes);
        if let Some(node) = graph.cycle {
            let span =
                flow.nodes[node..].iter().map(|own| own.span.clone()).find(|span| !span.is_empty());
            self.add(Diagnostic::error(
                span.unwrap_or_default(),
                "This jump leads back to itself, with no statement on the way.",
            ));
        } else if self.transitions > limits::TRANSITIONS {
            self.add(Diagnostic::error(
                self.source.span(&(at.start..at.start + 1)),
                "With this process, the program is too large.",
            ));
        }
        if let Some(number) = self.proctype {
            self.names.proctypes[number].labels = flow.labels;
        }
        locations
    }
}
