//! The argument from its start, and its endings where there is no product to go through.

use super::super::path::counterexample;
use super::super::{counted, math};
use super::{ProductView, Stage, StepView};
use crate::say;
use unfold::internal::Evidence;
use unfold::internal::logic::{Formula, Kripke, Math};
use unfold::internal::ltl::{Buchi, BuchiProduct, Error, Lasso, searched};
use unfold::internal::proof::prose;
use unfold::internal::{Picture, state_name};

/// How many bytes of the formula and of its negation are shown.
const SHOWN: usize = 600;

/// The width of the room for the automaton, over its height.
const AUTOMATON_ASPECT: f32 = 2.4;

pub struct Argument<'a> {
    pub kripke: &'a Kripke,
    pub counterexample: Option<Lasso>,
    pub view: ProductView,
}

impl<'a> Argument<'a> {
    /// With its first step, which is about `negation`.
    pub fn new(verdict: &'a Evidence, negation: &Formula) -> Self {
        let (formula, negation) = (math(verdict.claim().formula(), SHOWN), math(negation, SHOWN));
        let view = ProductView { formula, negation, ..ProductView::default() };
        let mut argument =
            Self { kripke: verdict.kripke(), counterexample: counterexample(verdict), view };
        let sentence = say!(
            "A path violates the formula just if it satisfies the negation. So the question is whether \
             the negation is true on some ",
            argument.paths(),
            "."
        );
        argument.step(Stage::Negation, sentence);
        argument
    }

    pub fn step(&mut self, stage: Stage, sentence: Math) -> &mut StepView {
        self.view.steps.push(StepView { stage, sentence, ..StepView::default() });
        self.view.steps.last_mut().expect("just pushed")
    }

    fn starts(&self) -> Math {
        prose::any_state(self.kripke.model(), self.kripke.initial())
    }

    /// `fair path from a or b`.
    fn paths(&self) -> Math {
        say!(prose::path_word(self.kripke), " from ", self.starts())
    }

    pub fn conclude_holding(&mut self, because: &str) {
        let sentence =
            say!(because, " no ", self.paths(), " satisfies the negation, and the formula holds.");
        self.step(Stage::Conclusion, sentence);
    }

    pub fn conclude_failing(&mut self, lead: Math, lasso: &Lasso) -> &mut StepView {
        let path = prose::lasso(self.kripke.model(), &lasso.stem, &lasso.cycle);
        let rest =
            " Leave out the automaton’s states, and it is the counterexample: the model can ";
        self.step(Stage::Conclusion, say!(lead, rest, path, "."))
    }

    /// Gives the automaton and the product, unless one is empty, which ends the argument.
    pub fn build(&mut self, negation: &Formula) -> Result<Option<(Buchi, BuchiProduct)>, Error> {
        let automaton = Buchi::new(negation)?;
        if automaton.states.is_empty() {
            let sentence = "No word at all satisfies the negation, so its automaton has no states.";
            self.step(Stage::Automaton, say!(sentence));
            self.conclude_holding("The formula is valid. Whatever the model,");
            return Ok(None);
        }
        self.view.automaton = Picture::of_buchi(&automaton).figure(AUTOMATON_ASPECT);
        let sentence = format!(
            "The negation’s Büchi automaton has {}. It reads a path’s atoms, state by state, and \
             accepts if some run passes an accepting state, a double ring, again and again.",
            counted(automaton.states.len(), "state")
        );
        self.step(Stage::Automaton, say!(sentence));
        let product = BuchiProduct::new(self.kripke, &automaton, self.counterexample.as_ref())?;
        if product.node_count() == 0 {
            let sentence = say!(
                "The automaton cannot even read the first state: no guard out of ",
                Math::default().name(&state_name(0)),
                " is true at ",
                self.starts(),
                ". So the product is empty."
            );
            self.step(Stage::Product, sentence);
            self.conclude_holding("The automaton has no run. So");
            return Ok(None);
        }
        Ok(Some((automaton, product)))
    }

    /// For an automaton or a product too large to be shown, the figures of the model checker's own.
    pub fn through_search(&mut self, formula: &Formula) -> Result<(), Error> {
        let found = searched(self.kripke, formula)?;
        if self.view.steps.len() == 1 {
            let sentence = "The negation’s automaton is too large to draw. The checker builds only \
                            those of its states that the model leads to.";
            self.step(Stage::Automaton, say!(sentence));
            self.view.summary.push(("States of the automaton".into(), found.automaton_states));
        }
        self.view.summary.push(("States of the product".into(), found.states));
        self.view.summary.push(("Edges of the product".into(), found.edges));
        let extent = if self.counterexample.is_none() {
            "all that can be reached"
        } else {
            "only as much as it needed"
        };
        let sentence = format!(
            "The product runs the model and the automaton side by side. It is too large to show. \
             The checker has built {extent}, with a generalised automaton of its own."
        );
        self.step(Stage::Product, say!(sentence));
        let cycle =
            if self.kripke.fairness().is_empty() { "an accepting" } else { "a fair, accepting" };
        match self.counterexample.clone() {
            None => self.conclude_holding(&format!(
                "No strongly connected component of the product has {cycle} cycle. So"
            )),
            Some(lasso) => {
                self.conclude_failing(say!("The product has an accepting path."), &lasso);
            }
        }
        Ok(())
    }
}
