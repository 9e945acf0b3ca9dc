//! An excerpt that grows until it has the paths that a verdict's explanation takes.

use super::census::{Counting, Images};
use super::{OnSets, past};
use crate::evidence::{Findings, star};
use crate::{Claim, Error, Path, StateId};
use std::sync::Arc;
use unfold_ctl::{Labelling, Witness};
use unfold_explore::Unlisted;
use unfold_logic::{Id, Math};
use unfold_ltl::StarLabelling;
use unfold_proof::plain;
use unfold_symbolic::{Labels, Machine};
use unfold_system::Excerpt;

pub fn unconfirmed() -> Error {
    Error::Fault("the answer failed its replay, so it is withheld; this is a fault in Unfold, please report it".into())
}

/// The claim on the excerpt, and what has been found there.
type Shown = Result<(Claim, Arc<dyn Findings>), Error>;

pub struct Growing<'a> {
    question: &'a OnSets,
    claim: &'a Claim,
    machine: &'a Machine,
    labels: &'a Labels,
    excerpt: Excerpt,
    /// The paths that have been added, by their start and their subformula.
    added: Vec<(Vec<u32>, Id)>,
}

/// An excerpt that has the first path of a proof.
struct Followed {
    claim: Claim,
    /// The indices of each state.
    states: Vec<Vec<u32>>,
    labelling: Labelling,
    failing: Option<StateId>,
    /// Where the path ends, unless it loops.
    end: Option<StateId>,
}

/// The indices of a state's values.
fn indices(claim: &Claim, state: StateId) -> Vec<u32> {
    let variables = claim.model().variables().expect("it is a program");
    (0..variables.count()).map(|nth| variables.index(state, nth)).collect()
}

impl<'a> Growing<'a> {
    pub fn new(
        question: &'a OnSets,
        claim: &'a Claim,
        machine: &'a Machine,
        labels: &'a Labels,
        start: Vec<u32>,
    ) -> Self {
        Self {
            question,
            claim,
            machine,
            labels,
            excerpt: Excerpt { start, moves: Vec::new() },
            added: Vec::new(),
        }
    }

    /// The claim on the steps so far, with each of its states' indices.
    fn replay(&self) -> Result<(Claim, Vec<Vec<u32>>), Error> {
        let listing = self
            .question
            .symbolic
            .replay(&self.question.program, &self.excerpt)
            .map_err(|why| match why {
                Unlisted::TooLarge { exceeded, .. } | Unlisted::Budget(exceeded) => past(exceeded),
                _ => unconfirmed(),
            })?;
        let claim = self.question.on(&listing, self.claim.formula(), self.claim.decide)?;
        let states = Vec::from_iter(claim.model().states().map(|state| indices(&claim, state)));
        // Most of them have their fair paths outside the excerpt.
        let is_fair =
            |state: StateId| self.machine.contains(self.labels.fair(), &states[state as usize]);
        Ok((claim.with_fair_states(is_fair), states))
    }

    /// Adds the path for a quantified subformula.
    fn add(&mut self, state: &[u32], id: Id, must_loop: bool) -> Result<(), Error> {
        if self.added.iter().any(|own| (&own.0[..], own.1) == (state, id)) {
            return Err(unconfirmed());
        }
        self.added.push((state.into(), id));
        self.excerpt
            .moves
            .extend(self.labels.witness(self.machine, state, id, must_loop).map_err(past)?.moves);
        Ok(())
    }

    /// Adds a step from each of `ends` that has none yet, which would pass for a deadlock. Gives whether there were such.
    fn lead_on(&mut self, claim: &Claim, mut ends: Vec<StateId>) -> Result<bool, Error> {
        ends.retain(|&end| claim.model().successors(end).is_empty());
        for &end in &ends {
            self.excerpt
                .moves
                .extend(self.machine.step_from(&indices(claim, end)).map_err(past)?.moves);
        }
        Ok(!ends.is_empty())
    }

    /// `is_branching` if the labels are those of an equivalent formula of CTL.
    pub fn of_ltl(mut self, holds: bool, is_branching: bool) -> Shown {
        if holds {
            self.excerpt.moves = self.machine.step_from(&self.excerpt.start).map_err(past)?.moves;
            let claim = self.replay()?.0;
            let reason = plain::on_every_path(claim.kripke());
            return Ok((claim, Arc::new(Told { failing: None, path: None, reason })));
        }
        if !is_branching {
            self.add(&self.excerpt.start.clone(), self.labels.root(), true)?;
        } else if let Followed { end: Some(end), states, .. } =
            self.follow(&Images::new(self.machine, self.labels).map_err(past)?)?
        {
            self.excerpt.moves.extend(
                self.labels.any_lasso(self.machine, &states[end as usize]).map_err(past)?.moves,
            );
        }
        let claim = self.replay()?.0;
        let findings = crate::evidence::of_ltl(claim.kripke(), claim.formula())?;
        Ok((claim, findings))
    }

    /// Adds the paths that the proof follows first.
    fn follow(&mut self, images: &Images) -> Result<Followed, Error> {
        loop {
            let (claim, states) = self.replay()?;
            let given =
                |id, state: StateId| self.machine.contains(images.set(id), &states[state as usize]);
            let labelling = Labelling::of_excerpt(claim.kripke(), self.labels.formula(), &given)?;
            let failing =
                claim.initial_states().iter().copied().find(|&state| !labelling.holds(state));
            match labelling.follow_excerpt(failing.unwrap_or(claim.state())) {
                Err((state, id)) => self.add(&states[state as usize], images.written(id), false)?,
                Ok(end) => return Ok(Followed { claim, states, labelling, failing, end }),
            }
        }
    }

    pub fn of_ctl(mut self) -> Shown {
        let images = Images::new(self.machine, self.labels).map_err(past)?;
        let mut followed = self.follow(&images)?;
        // The path of an invariant of steps has one more state.
        let (model, mut ends) = (followed.claim.model(), Vec::from_iter(followed.end));
        ends.extend(
            followed.end.iter().filter(|_| model.is_split()).flat_map(|&end| model.successors(end)),
        );
        if self.lead_on(&followed.claim, ends)? {
            followed = self.follow(&images)?;
        }
        let Followed { claim, states, labelling, failing, .. } = followed;
        let start = failing.unwrap_or(claim.state());
        let witness = labelling.witness(start);
        let census = Counting {
            machine: self.machine,
            labels: self.labels,
            images: &images,
            states: &states,
        };
        let reason = plain::reason_with(&labelling, &census, start, witness.as_ref());
        let model = Arc::clone(claim.kripke().model());
        let path =
            witness.map(|Witness { stem, cycle, complete }| Path { model, stem, cycle, complete });
        Ok((claim, Arc::new(Told { failing, path, reason })))
    }

    pub fn of_ctl_star(mut self) -> Shown {
        let mut has_led_on = false;
        loop {
            let (claim, states) = self.replay()?;
            let given = |id, state: StateId| {
                self.machine.contains(self.labels.set(id), &states[state as usize])
            };
            let labelling = StarLabelling::of_excerpt(claim.kripke(), claim.formula(), &given)?;
            let is_added =
                |state: StateId, id| self.added.contains(&(states[state as usize].clone(), id));
            match star::explain(labelling, &is_added)? {
                Ok(findings) if has_led_on || !self.lead_on(&claim, vec![claim.state()])? => {
                    return Ok((claim, findings));
                }
                Ok(_) => has_led_on = true,
                Err((state, id)) => self.add(&states[state as usize], id, true)?,
            }
        }
    }
}

/// A verdict whose path and reason have been made already.
struct Told {
    failing: Option<StateId>,
    path: Option<Path>,
    reason: Math,
}

impl Findings for Told {
    fn failing(&self) -> Option<StateId> {
        self.failing
    }

    fn path(&self, _: StateId) -> Option<Path> {
        self.path.clone()
    }

    fn reason(&self, _: StateId) -> Math {
        self.reason.clone()
    }
}
