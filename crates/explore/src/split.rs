//! A formula with atoms about steps is checked on a *split* model. That has a copy of each state for
//! each combination of those atoms' values on the steps that leave it.

use crate::search::Edges;
use crate::space::{Values, step_constraints};
use crate::{Listing, Unlisted};
use fixedbitset::FixedBitSet;
use std::sync::Arc;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_logic::{Constraint, Kripke, Rows, StateId, Valuation};
use unfold_system::{Condition, Program, Stepper, Stop, Watched};

/// What it costs to test a successor against a box, in the units of [`Budget::work`].
const BOX_WORK: u64 = 4;

/// At a deadlock, all that is said of its steps is true.
const ALL_TRUE: u64 = u64::MAX;

/// A step's atoms, with a bit for each that is true; its target; and the constraints that it meets.
type Found = (u64, StateId, u64);

/// The steps of a model, grouped by their state and their atoms. Each group makes a copy.
struct Groups {
    /// The atoms of each group.
    atoms: Vec<u64>,
    /// A row for each group.
    steps: Edges,
    /// Where the groups of each state start, and then where the last ones end.
    starts: Vec<u32>,
}

struct Splitter<'a> {
    listing: &'a Listing,
    stepper: Box<dyn Stepper + 'a>,
    /// The stepper observes so many constraints, and then the atoms.
    constraints: u32,
}

impl Splitter<'_> {
    /// Puts the steps from `from` in `steps`, [merged](merge).
    fn find_steps(&mut self, from: StateId, steps: &mut Vec<Found>) -> Result<(), Unlisted> {
        let (space, successors) = (&self.listing.space, self.listing.model.successors(from));
        let (is_constraint, mut merged) = ((1 << self.constraints) - 1, successors.len());
        steps.clear();
        self.stepper.start(Some(space.states.get(from)), None);
        while let Some(step) = self.stepper.advance().map_err(|stop| match stop {
            Stop::Work => Exceeded::Work.into(),
            Stop::Fault(fault) => {
                Unlisted::Condition { fault, span: 0..0, state: from, space: Arc::clone(space) }
            }
        })? {
            budget::spend(BOX_WORK * successors.len() as u64)?;
            let (atoms, met) = (step.observed >> self.constraints, step.observed & is_constraint);
            let targets = successors.iter().filter(|&&to| space.is_in_box(&step, to));
            steps.extend(targets.map(|&to| (atoms as u64, to, met as u64)));
            // Many inputs lead to the same state.
            if steps.len() > 2 * merged + 1024 {
                merge(steps);
                merged = steps.len();
                if 4 * size_of_val(&steps[..]) > budget::bytes_left() {
                    return Err(Exceeded::Bytes.into());
                }
            }
        }
        merge(steps);
        Ok(())
    }

    fn groups(&mut self) -> Result<Groups, Unlisted> {
        let steps = Edges::new(self.constraints as usize);
        let mut groups = Groups { atoms: Vec::new(), steps, starts: vec![0] };
        let (mut found, mut least_edges) = (Vec::new(), 0);
        for state in self.listing.model.states() {
            self.find_steps(state, &mut found)?;
            let Groups { atoms, steps, starts } = &mut groups;
            for group in found.chunk_by(|a, b| a.0 == b.0) {
                for &(_, to, met) in group {
                    steps.mark(steps.targets.len(), met);
                    steps.targets.push(to);
                }
                atoms.push(group[0].0);
                steps.ends.push(steps.targets.len() as u32);
            }
            if found.is_empty() {
                atoms.push(ALL_TRUE);
                steps.ends.push(steps.targets.len() as u32);
            }
            starts.push(atoms.len() as u32);
            least_edges += groups.least_edges(found.iter().map(|step| step.1));
            if groups.atoms.len() > Budget::current().states {
                return Err(Exceeded::States.into());
            } else if least_edges > Budget::current().edges as u64 {
                return Err(Exceeded::Edges.into());
            }
        }
        Ok(groups)
    }
}

impl Groups {
    /// How many copies `targets` have in all. A state without groups so far will have one at least.
    fn least_edges(&self, targets: impl Iterator<Item = StateId>) -> u64 {
        let own = |to| self.starts.get(to as usize..to as usize + 2);
        targets.map(|to| own(to).map_or(1, |own| u64::from(own[1] - own[0]))).sum()
    }

    /// The state and the atoms of each copy, and the edges between them. The first copy of each state
    /// keeps its number, and its others stand together after all of those.
    fn into_copies(self) -> Result<(Vec<(StateId, u64)>, Edges), Unlisted> {
        let Self { atoms, steps, starts } = &self;
        let count = self.least_edges(steps.targets.iter().copied());
        if count > Budget::current().edges as u64 {
            return Err(Exceeded::Edges.into());
        }
        // The model will have them backwards too.
        budget::hold(2 * size_of::<StateId>() * count as usize)?;
        let states = starts.len() as StateId - 1;
        let further = |state: StateId| states + starts[state as usize] - state;
        let own = || starts.windows(2).zip(0..);
        let firsts = own().map(|(own, state)| (state, own[0] as usize));
        let others = own().flat_map(|(own, state)| {
            (own[0] + 1..own[1]).map(move |group| (state, group as usize))
        });
        let (mut copies, mut edges) = (Vec::new(), Edges::new(steps.meeting.len()));
        edges.targets.reserve_exact(count as usize);
        for (state, group) in firsts.chain(others) {
            copies.push((state, atoms[group]));
            let start = group.checked_sub(1).map_or(0, |before| steps.ends[before]);
            for step in start as usize..steps.ends[group] as usize {
                let meeting = steps.meeting.iter().rev();
                let met = meeting.fold(0, |met, steps| met << 1 | u64::from(steps.contains(step)));
                let to = steps.targets[step];
                for copy in [to].into_iter().chain(further(to)..further(to + 1)) {
                    edges.mark(edges.targets.len(), met);
                    edges.targets.push(copy);
                }
            }
            edges.ends.push(edges.targets.len() as u32);
        }
        Ok((copies, edges))
    }
}

/// Sorts steps by their atoms and their target, and joins the constraints of those that agree on both.
fn merge(steps: &mut Vec<Found>) {
    steps.sort();
    steps.dedup_by(|later, kept| {
        let is_same = (later.0, later.1) == (kept.0, kept.1);
        kept.2 |= if is_same { later.2 } else { 0 };
        is_same
    });
}

impl Listing {
    /// `kripke`, which is on this model, split by those of `all_atoms` that are about steps, if there are
    /// any. An atom may lack a value, but none of the `conditions` that the atoms stand in.
    pub fn split(
        &self,
        program: &Arc<dyn Program>,
        kripke: &Kripke,
        all_atoms: &[&str],
        conditions: &[Condition],
    ) -> Result<Kripke, Unlisted> {
        let atoms = all_atoms.iter().map(|&name| (name, program.atom(name)));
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
        let (copies, Edges { ends, targets, meeting }) = splitter.groups()?.into_copies()?;

        let values = Values {
            program: Arc::clone(program),
            atoms,
            atom_names: names.iter().map(|&name| name.into()).collect(),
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
        let valuation = Valuation::new(&model, all_atoms.iter().copied(), |atom| {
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
