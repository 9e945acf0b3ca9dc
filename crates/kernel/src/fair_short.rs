//! The condition on a short proof's cycles under fairness.
//!
//! A reference to a line at a successor follows an edge of the model, so the references among the
//! lines of one formula are a part of the model's graph.
//!
//! - The lines of `AF` and `AU` cite every successor. They may form cycles, but no fair one: a fair
//!   path must then leave them, at a line that has the goal. This is asked of whole components, since
//!   two unfair cycles can join into a fair one, and under strong fairness of their refined parts.
//! - The lines of `EG` and `ER` cite one successor or more. From each, the references must lead to a
//!   fair cycle, or to a line that releases.

use crate::{Kernel, Rule, ShortProof, ShortRefusal};
use unfold_logic::{FairComponents, Model, StateId, Steps};

/// The references of a short proof's lines to those at successors.
struct References<'a> {
    proof: &'a ShortProof,
    /// For each reference, which successor of its line's state it is at.
    nths: Vec<u32>,
}

fn unfolds(rule: Rule) -> bool {
    rule.waits_fairly() || rule.circles_fairly()
}

impl<'a> References<'a> {
    fn new(model: &Model, proof: &'a ShortProof) -> Self {
        let (mut nths, mut nth_of) =
            (vec![0; proof.references.len()], vec![0; model.state_count()]);
        let graph = Self { proof, nths: Vec::new() };
        for (line, number) in proof.lines.iter().zip(0..).filter(|(line, _)| unfolds(line.rule)) {
            let successors = model.successors(line.state);
            successors.iter().zip(0u32..).for_each(|(&to, nth)| nth_of[to as usize] = nth);
            for (&cited, place) in graph.targets(number).iter().zip(graph.first(number)..) {
                nths[place] = nth_of[proof.lines[cited as usize].state as usize];
            }
        }
        Self { proof, nths }
    }

    /// Where those of a line start, among all references.
    fn first(&self, line: u32) -> usize {
        self.proof.ends[line as usize] as usize - self.targets(line).len()
    }
}

impl Steps for References<'_> {
    fn node_count(&self) -> usize {
        self.proof.lines.len()
    }

    /// They come last, after at most one at the line's own state.
    fn targets(&self, line: u32) -> &[u32] {
        let rule = self.proof.lines[line as usize].rule;
        let here = usize::from(!matches!(rule, Rule::FairFinally(_)));
        if unfolds(rule) { &self.proof.premises(line as usize)[here..] } else { &[] }
    }

    fn step(&self, line: u32, reference: usize) -> (StateId, usize) {
        (self.proof.lines[line as usize].state, self.nths[self.first(line) + reference] as usize)
    }
}

impl Kernel<'_> {
    /// Every line must have been checked.
    pub(crate) fn check_fair_cycles(self, proof: &ShortProof) -> Result<(), (usize, ShortRefusal)> {
        if !proof.lines.iter().any(|line| unfolds(line.rule)) {
            return Ok(());
        }
        let (model, fairness) = (self.model(), self.kripke().fairness());
        let rule = |line: u32| proof.lines[line as usize].rule;
        let releases = |line: u32| matches!(rule(line), Rule::Release2(_));
        let includes = |line: u32| unfolds(rule(line)) || releases(line);
        let references = References::new(model, proof);
        let fair = FairComponents::new(model, fairness, &references, includes, releases);
        for line in 0..proof.lines.len() as u32 {
            if rule(line).waits_fairly() && fair.component(line).is_some() {
                return Err((line as usize, ShortRefusal::FairCycle));
            } else if rule(line).circles_fairly() && !fair.is_reaching(line) {
                return Err((line as usize, ShortRefusal::NoFairCycle));
            }
        }
        Ok(())
    }
}
