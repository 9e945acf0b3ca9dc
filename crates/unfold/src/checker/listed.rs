//! Claims on the listed states of a program: on all that are reachable, or on an excerpt.

use super::findings::{describe, too_many_steps};
use crate::evidence::Decide;
use crate::{Claim, Diagnostic, Formula, Kind, StateId};
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::{Constraint, Fairness, Kripke, Valuation, budget};
use unfold_syntax::Property;
use unfold_system::Program;

pub struct Listed<'a> {
    pub listing: &'a Listing,
    /// The listing's, with the atoms of all formulas so far.
    pub program: Arc<dyn Program>,
    /// Whether the whole program has one.
    pub has_deadlock: bool,
}

impl Listed<'_> {
    /// The structure in which the atoms of `formulas` and of the constraints have their meaning. The error
    /// says that this is past the budget.
    pub fn kripke<'a>(
        &self,
        initial: &[StateId],
        fairness: Fairness,
        formulas: impl IntoIterator<Item = &'a Formula>,
    ) -> Result<Kripke, Box<Diagnostic>> {
        let (model, mut refusal) = (&self.listing.model, None);
        let mut formulas = Vec::from_iter(formulas);
        formulas.extend(fairness.iter().map(Constraint::formula));
        let valuation =
            Valuation::new(model, formulas.iter().flat_map(|own| own.table().names()), |atom| {
                let states =
                    refusal.is_none().then(|| self.listing.states_where(&*self.program, atom));
                states
                    .and_then(|found| found.map_err(|why| refusal = Some(why)).ok())
                    .unwrap_or_default()
            });
        match refusal {
            Some(why) => Err(describe(&*self.program, why).into()),
            None => Ok(Kripke::new(Arc::clone(model), initial, valuation).with_fairness(fairness)),
        }
    }

    /// The claim of one formula, given the structure for the whole file. The error is a fault of the model's.
    pub fn claim(
        &self,
        kripke: &Kripke,
        formula: Formula,
        property: Property,
        decide: Decide,
    ) -> Result<Claim, Box<Diagnostic>> {
        let Self { listing, program, has_deadlock } = self;
        let formulas = [&formula].into_iter().chain(&*property.assumed);
        let mut seen = rustc_hash::FxHashSet::default();
        let atoms = formulas.flat_map(|formula| formula.table().names());
        let atoms = Vec::from_iter(atoms.filter(|&atom| seen.insert(atom)));
        let split =
            budget::metered(|| listing.split(program, kripke, &atoms, &property.conditions));
        // A split model stays, so the later formulas have that much less memory.
        let split = split.and_then(|split| match Arc::ptr_eq(split.model(), kripke.model()) {
            true => Ok(split),
            false => Ok(budget::hold(2 * size_of::<StateId>() * split.model().edge_count())
                .map(|()| split)?),
        });
        let (own, refusal) = match split {
            Ok(own) => (own, None),
            Err(Unlisted::Budget(exceeded)) => (kripke.clone(), Some(too_many_steps(exceeded))),
            Err(why) => return Err(describe(&**program, why).into()),
        };
        let assumed = property.assumed.iter().filter_map(|formula| {
            Constraint::of_formula(own.model(), own.valuation(), formula.clone())
        });
        // An invariant covers every reachable state. For all else, only infinite paths count.
        let own = match property.specification.kind {
            Kind::Invariant => own.with_fairness(Fairness::default()),
            _ if !property.assumed.is_empty() => own.with_fairness(own.fairness().and(assumed)),
            _ if *has_deadlock && own.fairness().is_empty() => {
                own.with_fairness([Constraint::trivial(own.model())].into_iter().collect())
            }
            _ => own,
        };
        let read = |atom| program.reads(program.atom(atom)).into_iter();
        let reads = formula.table().names().map(|atom| {
            (atom.into(), read(atom).filter_map(|variable| listing.space.place(variable)).collect())
        });
        let mut claim = Claim::new(own.showing(reads.collect()), formula, decide);
        (claim.specification, claim.instances, claim.refusal) =
            (Some(property.specification), property.instances, refusal);
        Ok(claim)
    }
}
