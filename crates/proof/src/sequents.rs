//! Trees of CTL's sequents. Only the kernel makes their premises.

use crate::tree::{Calculus, Fact, Fault, Line, Tree};
use crate::{Derivation, Step};
use unfold_ctl::Labelling;
use unfold_kernel::{Abbreviation, Choice, Kernel, Rule, Sequent};
use unfold_logic::{Id, Math, Shorthand};

/// The engine's proof, or a student's.
pub type ProofTree<'a> = Tree<&'a Labelling>;
pub type ProofLine = Line<Sequent, Choice>;

impl Calculus for &Labelling {
    type Judgement = Sequent;
    type Inference = Choice;
    const SKIPS_REPEATS: bool = true;

    fn infer(self, goal: &Sequent) -> Result<(Choice, usize), Fault> {
        let kernel = self.kernel();
        let missing = || Fault(format!("No rule was found for {}.", kernel.quote(goal)));
        let choice = self.choose(goal).ok_or_else(missing)?;
        match kernel.apply(goal, &choice) {
            Ok(premises) => Ok((choice, premises.len())),
            Err(refusal) => Err(Fault(kernel.explain(goal, choice.rule, &refusal))),
        }
    }

    fn premises(self, goal: &Sequent, choice: &Choice) -> impl Iterator<Item = Sequent> {
        self.kernel().apply(goal, choice).unwrap_or_default().into_iter()
    }

    fn fact(&Sequent { state, ref visited, met, formula }: &Sequent) -> Fact {
        Fact { formula, place: state as usize, met, inherits: !visited.is_empty() }
    }
}

impl<'a> ProofTree<'a> {
    pub fn kernel(&self) -> Kernel<'a> {
        self.calculus.kernel()
    }

    /// How many of a line's premises are at its own state. They come first.
    pub fn premises_here(&self, line: usize) -> usize {
        let Line { judgement, inference, .. } = &self[line];
        let instance =
            |choice: &Choice| choice.rule.instance(self.kernel().table, judgement.formula);
        inference.as_ref().and_then(instance).map_or(0, |instance| instance.here.len())
    }

    /// The lines shown, with every formula written out.
    pub fn steps(&self, most: Abbreviation) -> Vec<Step> {
        self.written(most, |formula| self.kernel().table.math(formula, most.formula_bytes))
    }

    /// The lines shown, with letters for long subformulas.
    pub fn derivation(&self, most: Abbreviation) -> Derivation {
        let shorthand = Shorthand::new(self.kernel().table, self[0].judgement.formula);
        let steps = self.written(most, |formula| shorthand.math(formula, most.formula_bytes));
        Derivation { steps, definitions: self.definitions(&shorthand) }
    }

    fn written(&self, most: Abbreviation, formula: impl Fn(Id) -> Math) -> Vec<Step> {
        let kernel = self.kernel();
        self.steps_with(|Line { judgement: goal, inference, .. }| {
            let labels = inference.as_ref().and_then(|Choice { rule, region, .. }| {
                let condition = rule.instance(kernel.table, goal.formula)?.condition;
                let mut condition = kernel.condition_math(goal.state, condition);
                if let Some(region) = region {
                    // The set itself stands in the place of its letter.
                    let word = if *rule == Rule::StrongLoop { " fair" } else { " unfair" };
                    condition = kernel.set_math(region, most.visited_states).operator(word);
                }
                Some((rule.math(), condition))
            });
            let (rule, condition) = labels.unwrap_or_default();
            [kernel.turnstile_math(goal, most).then(formula(goal.formula)), rule, condition]
        })
    }
}
