//! CTL, by labelling.

use super::{Decided, Findings, Satisfying};
use crate::{Error, Formula, Path, StateId};
use std::sync::{Arc, OnceLock};
use unfold_ctl::{Labelling, Witness};
use unfold_logic::{Id, Kripke, Math};
use unfold_proof::plain;

/// With the witness, once it has been asked for: both the path and the reason need it.
struct Labels(Arc<Labelling>, OnceLock<Option<Witness>>);

pub fn of_ctl(kripke: &Kripke, formula: &Formula, progress: &mut dyn FnMut(f32)) -> Decided {
    Ok(Arc::new(Labels(Labelling::new(kripke, formula, progress)?.into(), OnceLock::new())))
}

impl Findings for Labels {
    fn failing(&self) -> Option<StateId> {
        self.0.kripke().initial().iter().copied().find(|&state| !self.0.holds(state))
    }

    fn path(&self, state: StateId) -> Option<Path> {
        let (model, witness) = (
            Arc::clone(self.0.kripke().model()),
            self.1.get_or_init(|| self.0.witness(state)).clone()?,
        );
        Some(Path { model, stem: witness.stem, cycle: witness.cycle, complete: witness.complete })
    }

    fn reason(&self, state: StateId) -> Math {
        plain::reason(&self.0, state, self.1.get_or_init(|| self.0.witness(state)).as_ref())
    }

    fn holds_at(&self, state: StateId) -> Option<bool> {
        Some(self.0.holds(state))
    }

    fn satisfying(&self, subformula: Id) -> Result<Satisfying, Error> {
        let image = self.0.form().image(subformula);
        Ok(Satisfying::known(self.0.kripke(), |state| self.0.satisfies(state, image)))
    }

    fn labelling(&self) -> Option<&Arc<Labelling>> {
        Some(&self.0)
    }
}
