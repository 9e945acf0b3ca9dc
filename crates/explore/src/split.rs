//! A formula with atoms about steps is checked on a *split* model. That has a copy of each state for
//! each combination of those atoms' values on the steps that leave it.

use crate::search::Edges;
use crate::space::{Values, step_constraints};
use crate::{Listing, Unlisted};
use fixedbitset::FixedBitSet;
use std::sync::Arc;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_logic::{Constraint, Formula, Kripke, Rows, StateId, Valuation};
use unfold_system::{Condition, Program, Step, Stepper, Stop, Watched};

/// What it costs to test a successor against a box, in the units of [`Budget::work`].
const BOX_WORK: u64 = 4;

/// At a deadlock, all that is said of its steps is true.
const ALL_TRUE: u64 = u64::MAX;

struct Splitter<'a> {
    listing: &'a Listing,
    stepper: Box<dyn Stepper + 'a>,
    /// The stepper observes so many constraints, and then the atoms.
    constraints: u32,
}

impl Splitter<'_> {
    /// Calls `visit` with each step from `from`, and with its atoms' values.
    fn each_step(
        &mut self,
        from: StateId,
        mut visit: impl FnMut(&Step, u64),
    ) -> Result<(), Unlisted> {
        self.stepper.start(Some(self.listing.space.states.get(from)), None);
        loop {
            match self.stepper.advance() {
                Ok(Some(step)) => visit(&step, (step.observed >> self.constraints) as u64),
                Ok(None) => return Ok(()),
                Err(Stop::Work) => return Err(Exceeded::Work.into()),
                Err(Stop::Fault(fault)) => {
                    let space = Arc::clone(&self.listing.space);
                    return Err(Unlisted::Condition { fault, span: 0..0, state: from, space });
                }
            }
        }
    }

    /// For each copy its state, and a bit for each atom that is true there. The first copy of each
    /// state keeps its number, and its others stand together.
    fn copies(&mut self) -> Result<Vec<(StateId, u64)>, Unlisted> {
        let (mut firsts, mut others) = (Vec::new(), Vec::new());
        for state in self.listing.model.states() {
            let mut kinds = std::collections::BTreeSet::new();
            self.each_step(state, |_, atoms| kinds.extend([atoms]))?;
            firsts.push((state, kinds.pop_first().unwrap_or(ALL_TRUE)));
            others.extend(kinds.into_iter().map(|atoms| (state, atoms)));
            if firsts.len() + others.len() > Budget::current().states {
                return Err(Exceeded::States.into());
            }
        }
        Ok([firsts, others].concat())
    }

    fn edges(&mut self, copies: &[(StateId, u64)]) -> Result<Edges, Unlisted> {
        let Listing { space, model, .. } = self.listing;
        // Where the further copies of each state start, and after those where the last ones end.
        let further = |state| {
            model.states().end
                + copies[space.count()..].partition_point(|copy| copy.0 < state) as u32
        };
        let further = Vec::from_iter((0..=model.states().end).map(further));
        let (mut edges, mut steps) = (Edges::new(self.constraints as usize), Vec::new());
        let (is_constraint, most) = ((1 << self.constraints) - 1, Budget::current().edges);
        for own in copies.chunk_by(|a, b| a.0 == b.0) {
            let (successors, mut work) = (model.successors(own[0].0), 0);
            steps.clear();
            self.each_step(own[0].0, |step, atoms| {
                if work < budget::work_left() && own.iter().any(|copy| copy.1 == atoms) {
                    let targets = successors.iter().filter(|&&to| space.is_in_box(step, to));
                    steps.extend(
                        targets.map(|&to| (atoms, to, (step.observed & is_constraint) as u64)),
                    );
                    work += BOX_WORK * successors.len() as u64;
                }
                // Many inputs lead to the same state.
                if steps.len() > 4 * own.len() * successors.len() + 1024 {
                    merge(&mut steps);
                }
            })?;
            budget::spend(work)?;
            merge(&mut steps);
            let mut kinds = steps.chunk_by(|a, b| a.0 == b.0);
            for _ in own {
                let before = edges.targets.len();
                for &(_, to, met) in kinds.next().unwrap_or_default() {
                    for copy in
                        [to].into_iter().chain(further[to as usize]..further[to as usize + 1])
                    {
                        edges.mark(edges.targets.len(), met);
                        edges.targets.push(copy);
                    }
                }
                edges.ends.push(edges.targets.len() as u32);
                // The model will have them backwards too.
                budget::hold(2 * size_of_val(&edges.targets[before..]))?;
                if edges.targets.len() > most {
                    return Err(Exceeded::Edges.into());
                }
            }
        }
        Ok(edges)
    }
}

/// Sorts steps by their atoms and their target, and joins the constraints of those that agree on both.
fn merge(steps: &mut Vec<(u64, StateId, u64)>) {
    steps.sort();
    steps.dedup_by(|later, kept| {
        let is_same = (later.0, later.1) == (kept.0, kept.1);
        kept.2 |= if is_same { later.2 } else { 0 };
        is_same
    });
}

impl Listing {
    /// `kripke`, which is on this model, split by the atoms of `formula` that are about steps, if it has
    /// any. An atom may lack a value, but none of the `conditions` that the atoms stand in.
    pub fn split(
        &self,
        program: &Arc<dyn Program>,
        kripke: &Kripke,
        formula: &Formula,
        conditions: &[Condition],
    ) -> Result<Kripke, Unlisted> {
        let atoms = formula.table().names().map(|name| (name, program.atom(name)));
        let (names, atoms): (Vec<_>, Vec<_>) =
            atoms.filter(|&(_, atom)| program.is_about_steps(atom)).unzip();
        let fair = step_constraints(&**program);
        if atoms.is_empty() {
            return Ok(kripke.clone());
        } else if atoms.len() > u64::BITS as usize {
            return Err(Exceeded::States.into());
        }
        let required = conditions
            .iter()
            .map(|condition| condition.predicate)
            .filter(|&predicate| program.can_fail(predicate));
        let (required, observed) =
            (required.chain(fair.clone()).collect(), [&fair[..], &atoms].concat());
        let stepper = program.stepper(Watched { observed, required, target: None });
        let mut splitter = Splitter { listing: self, stepper, constraints: fair.len() as u32 };
        let copies = splitter.copies()?;
        let Edges { ends, targets, meeting } = splitter.edges(&copies)?;

        let values = Values {
            program: Arc::clone(program),
            atoms,
            copies: copies.clone(),
            ..Values::of(&self.space)
        };
        let model = values.into_model(&self.prefix, Rows::from_parts(ends, targets));
        let copies_where = |test: &dyn Fn(StateId, u64) -> bool| {
            Vec::from_iter(
                model
                    .states()
                    .filter(|&copy| test(copies[copy as usize].0, copies[copy as usize].1)),
            )
        };
        let valuation = Valuation::new(&model, formula.table().names(), |atom| {
            match names.iter().position(|&name| name == atom) {
                Some(bit) => copies_where(&|_, atoms| atoms >> bit & 1 == 1),
                None => copies_where(&|state, _| kripke.valuation().is_true(atom, state)),
            }
        });
        let starts = FixedBitSet::from_iter(kripke.initial().iter().map(|&state| state as usize));
        let initial = copies_where(&|state, _| starts.contains(state as usize));
        let is_kept =
            |own: &Constraint| kripke.fairness().iter().any(|kept| kept.formula() == own.formula());
        let fairness = self.constraints(&model, meeting)?.into_iter().filter(is_kept).collect();
        Ok(Kripke::new(model, &initial, valuation).with_fairness(fairness))
    }
}
