//! Short proofs that the kernel has accepted: as JSON, and as an argument in words.

mod argument;
pub mod json;

pub use argument::{Argument, Claim, ClaimLine, Span, label};

use crate::Fault;
use std::{ops::Range, sync::Arc};
use unfold_ctl::Labelling;
use unfold_kernel::{Kernel, ShortProof};
use unfold_logic::StateId;

/// The engine's short proof, with every line and the condition on cycles checked.
pub struct Certificate {
    labelling: Arc<Labelling>,
    proof: ShortProof,
    /// The runs of lines that have one formula.
    claims: Vec<Range<usize>>,
}

impl Certificate {
    /// The proof at each of `starts`, or the refutation at the only one. `None` if it would be too large.
    pub fn new(labelling: &Arc<Labelling>, starts: &[StateId]) -> Result<Option<Self>, Fault> {
        let Some(proof) = labelling.short_proof(starts) else { return Ok(None) };
        let kernel = labelling.kernel();
        let claims = starts.iter().map(|&start| labelling.root(start));
        if !proof.lines.iter().take(starts.len()).map(|line| line.sequent()).eq(claims) {
            return Err(Fault("Its short proof does not start with the claim.".into()));
        }
        kernel
            .check_short(&proof)
            .map_err(|(line, refusal)| Fault(kernel.explain_short(&proof, line, &refusal)))?;
        let mut end = 0;
        let runs = proof.lines.chunk_by(|a, b| a.formula == b.formula);
        let claims = runs.map(|run| {
            end += run.len();
            end - run.len()..end
        });
        Ok(Some(Self { labelling: Arc::clone(labelling), claims: claims.collect(), proof }))
    }

    pub fn kernel(&self) -> Kernel<'_> {
        self.labelling.kernel()
    }

    pub fn proof(&self) -> &ShortProof {
        &self.proof
    }

    /// Whether it proves the formula, and not its dual.
    pub fn holds(&self) -> bool {
        self.labelling.holds(self.proof.lines[0].state)
    }

    /// The lines of each claim. A claim is all that the proof says of one subformula.
    pub fn claims(&self) -> &[Range<usize>] {
        &self.claims
    }

    /// The edges that a line's rule follows.
    pub fn edges(&self, line: usize) -> impl Iterator<Item = (StateId, StateId)> {
        let own = self.proof.lines[line];
        let here =
            own.rule.instance(self.kernel().table, own.formula).map_or(0, |rule| rule.here.len());
        let onward = self.proof.premises(line)[here..].iter();
        onward.map(move |&premise| (own.state, self.proof.lines[premise as usize].state))
    }
}
