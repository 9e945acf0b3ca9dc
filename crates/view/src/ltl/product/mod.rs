//! Why an LTL formula holds or fails, as courses argue it: the negation, its automaton, the product
//! with the model, and the product's components.

mod argument;
mod negation;
mod steps;
#[cfg(test)]
mod tests;

use super::automaton::Figure;
use crate::graph::{EdgeHighlight, Highlights, NodeHighlight};
use crate::problem::as_sentence;
use crate::{Marks, Outcome, Question, Session, Subject};
use argument::Argument;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use steps::ProductSteps;
use unfold::internal::draw::graph::Drawing;
use unfold::internal::logic::{Logic, Math, StateId};
use unfold::internal::ltl::Error;

#[derive(Serialize, Deserialize)]
pub struct ShowProduct(pub Subject);

/// The parts of the argument, in their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    #[default]
    Negation,
    Automaton,
    Product,
    Components,
    Conclusion,
}

impl Stage {
    pub fn label(self) -> &'static str {
        match self {
            Self::Negation => "Negation",
            Self::Automaton => "Automaton",
            Self::Product => "Product",
            Self::Components => "Components",
            Self::Conclusion => "Conclusion",
        }
    }
}

/// A state of the model and one of the automaton.
type Pair = (StateId, u32);

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StepView {
    pub stage: Stage,
    pub sentence: Math,
    /// The drawn nodes of the product that the step is about.
    pub nodes: Vec<u32>,
    /// Whether it is about the edge from the first of them to the last, and not those among them all.
    pub is_edge: bool,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProductView {
    pub formula: Math,
    /// With the negation moved inwards.
    pub negation: Math,
    pub automaton: Option<Figure>,
    /// The whole product, or of a large one the accepting path alone.
    pub product: Option<Rc<Drawing>>,
    /// What each drawn node is made of.
    pub pairs: Vec<Pair>,
    /// For each drawn node, the number of its component if that has a cycle, and else 0.
    pub components: Vec<u32>,
    /// The drawn nodes of the accepting path: its stem and its cycle.
    pub run: [Vec<u32>; 2],
    /// What stands for a product that is not drawn whole: counts, each with what it counts.
    pub summary: Vec<(String, usize)>,
    /// At least one.
    pub steps: Vec<StepView>,
}

impl ProductView {
    /// What `step` marks in the product's drawing.
    pub fn in_product(&self, step: &StepView) -> Highlights {
        let Some(drawing) = &self.product else { return Highlights::default() };
        let node = |(&component, node): (&u32, u32)| NodeHighlight {
            current: step.nodes.contains(&node),
            badge: if step.stage >= Stage::Components && component > 0 {
                component.to_string()
            } else {
                String::new()
            },
            ..NodeHighlight::default()
        };
        let [stem, cycle] = &self.run;
        let follows = |path: &[u32], ends: [u32; 2]| {
            let closed = path.iter().skip(1).chain(cycle.first());
            step.stage == Stage::Conclusion
                && path.iter().zip(closed).any(|(a, b)| [*a, *b] == ends)
        };
        let edges = drawing.graph.edges.iter().map(|edge| {
            let ends = [edge.from as u32, edge.to as u32];
            let [from, to] = ends.map(|end| self.components[end as usize]);
            let is_inner = step.stage == Stage::Components && from > 0 && from == to;
            EdgeHighlight {
                step: if step.is_edge {
                    step.nodes == ends
                } else {
                    is_inner && step.nodes.contains(&ends[0])
                },
                used: is_inner,
                stem: follows(stem, ends),
                cycle: follows(cycle, ends),
                ..EdgeHighlight::default()
            }
        });
        Highlights {
            nodes: self.components.iter().zip(0..).map(node).collect(),
            edges: edges.collect(),
        }
    }

    fn pairs_of<'a>(&'a self, step: &'a StepView) -> impl Iterator<Item = Pair> + 'a {
        step.nodes.iter().map(|&node| self.pairs[node as usize])
    }

    /// What `step` marks in the automaton's drawing.
    pub fn in_automaton(&self, step: &StepView) -> Highlights {
        let Some(Figure { drawing, .. }) = &self.automaton else { return Highlights::default() };
        let states: Vec<usize> = self.pairs_of(step).map(|pair| pair.1 as usize).collect();
        let node =
            |node| NodeHighlight { current: states.contains(&node), ..NodeHighlight::default() };
        let edges = drawing.graph.edges.iter().map(|edge| EdgeHighlight {
            step: step.is_edge && states == [edge.from, edge.to],
            ..EdgeHighlight::default()
        });
        Highlights { nodes: (0..drawing.figures.len()).map(node).collect(), edges: edges.collect() }
    }

    /// What `step` marks in the model's graph: beside each state, the automaton's states paired with it.
    pub fn in_model(&self, step: &StepView) -> Marks {
        let mut marks = Marks::default();
        for (state, automaton_state) in self.pairs_of(step) {
            let name = unfold::internal::state_name(automaton_state as usize);
            match marks.badges.iter_mut().find(|badge| badge.0 == state) {
                Some((_, names)) if names.split(' ').any(|known| known == name) => {}
                Some((_, names)) => *names += &format!(" {name}"),
                None => marks.badges.push((state, name)),
            }
        }
        if let (true, &[from, to]) = (step.is_edge, &step.nodes[..]) {
            marks.edges.push((self.pairs[from as usize].0, self.pairs[to as usize].0));
        }
        marks
    }
}

impl Question for ShowProduct {
    const NAME: &str = "product";
    const COSTLY: bool = true;
    type Answer = ProductView;

    fn answer(self, session: &mut Session) -> Outcome<ProductView> {
        let verdict = session.verdict(&self.0)?;
        let formula = verdict.claim().formula();
        if formula.logic() != Logic::Ltl {
            return Err("This is for formulas of LTL.".into());
        }
        let negation = negation::inwards(formula);
        let mut argument = Argument::new(&verdict, &negation);
        match argument.build(&negation) {
            Ok(Some((automaton, product))) => ProductSteps::add(&mut argument, automaton, &product),
            Ok(None) => {}
            Err(Error::Budget(_) | Error::TooLarge(_)) => {
                argument.through_search(formula).map_err(as_sentence)?
            }
            Err(error) => return Err(as_sentence(error)),
        }
        Ok(argument.view)
    }
}
