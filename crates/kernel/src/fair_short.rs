//! The condition on a short proof's cycles under fairness.
//!
//! A reference to a line at a successor follows an edge of the model, so the references among the
//! lines of one formula are a part of the model's graph.
//!
//! - The lines of `AF` and `AU` cite every successor. They may form cycles, but no fair one: a fair
//!   path must then leave them, at a line that has the goal. This is asked of whole components, since
//!   two unfair cycles can join into a fair one.
//! - The lines of `EG` and `ER` cite one successor or more. From each, the references must lead to a
//!   fair cycle, or to a line that releases.

use crate::{Kernel, Rule, ShortProof, ShortRefusal};
use unfold_logic::FairComponents;

impl Kernel<'_> {
    /// Every line must have been checked.
    pub(crate) fn check_fair_cycles(self, proof: &ShortProof) -> Result<(), (usize, ShortRefusal)> {
        let (model, fairness) = (self.model(), self.kripke().fairness());
        let rule = |line: u32| proof.lines[line as usize].rule;
        let unfolds = |line: u32| rule(line).waits_fairly() || rule(line).circles_fairly();
        let lines = 0..proof.lines.len() as u32;
        if !lines.clone().any(unfolds) {
            return Ok(());
        }
        // The references to successors. They come last, after at most one at the line's own state.
        let onward = |line: u32| {
            let here = usize::from(!matches!(rule(line), Rule::FairFinally(_)));
            if unfolds(line) { &proof.premises(line as usize)[here..] } else { &[] }
        };
        let first_onward = |line: u32| proof.ends[line as usize] as usize - onward(line).len();
        // For each such reference, which successor of its line's state it is at.
        let mut numbers = vec![0; proof.references.len()];
        let mut number_of = vec![0; model.state_count()];
        for line in lines.clone().filter(|&line| unfolds(line)) {
            let successors = model.successors(proof.lines[line as usize].state);
            successors.iter().zip(0u32..).for_each(|(&to, nth)| number_of[to as usize] = nth);
            for (&cited, place) in onward(line).iter().zip(first_onward(line)..) {
                numbers[place] = number_of[proof.lines[cited as usize].state as usize];
            }
        }
        let meets = |line: u32, reference: usize, constraint: usize| {
            let nth = numbers[first_onward(line) + reference] as usize;
            fairness[constraint].has(model, proof.lines[line as usize].state, nth)
        };
        let releases = |line: u32| matches!(rule(line), Rule::Release2(_));
        let includes = |line: u32| unfolds(line) || releases(line);
        let fair =
            FairComponents::new(lines.len(), onward, includes, fairness.len(), meets, releases);
        for line in lines {
            if rule(line).waits_fairly() && fair.component(line).is_some() {
                return Err((line as usize, ShortRefusal::FairCycle));
            } else if rule(line).circles_fairly() && !fair.is_reaching(line) {
                return Err((line as usize, ShortRefusal::NoFairCycle));
            }
        }
        Ok(())
    }
}
