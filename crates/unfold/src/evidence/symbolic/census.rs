//! The sets of a formula's normal form, and the counts that a reason gives of them.

use crate::checker::EXTRA_WORK;
use crate::{Count, StateId};
use rustc_hash::FxHashMap;
use unfold_kernel::NormalForm;
use unfold_logic::budget::{Budget, Exceeded};
use unfold_logic::{Ctl, Id, Quantifier};
use unfold_proof::plain::Census;
use unfold_symbolic::{Handle, Labels, Machine};

/// The labels of a formula of CTL, for its normal form.
pub struct Images {
    form: NormalForm,
    sets: FxHashMap<Id, Handle>,
    /// For each temporal subformula, one of the formula as it is written that it is, or is the dual of.
    written: FxHashMap<Id, Id>,
}

impl Images {
    pub fn new(machine: &Machine, labels: &Labels) -> Result<Self, Exceeded> {
        let form = NormalForm::new(labels.formula()).expect("it is a formula of CTL");
        let (mut sets, mut written) = (FxHashMap::default(), FxHashMap::default());
        // Two subformulas can have one normal form, and only a nested one has its value at every state.
        let mut all = Vec::from_iter(labels.formula().table().ctl_subformulas());
        all.sort_by_key(|&(id, _)| labels.is_nested(id));
        for (id, ctl) in all {
            for (image, sign) in [(form.image(id), true), (form.dual(form.image(id)), false)] {
                sets.insert(image, labels.set(id).signed(sign));
                written.extend(ctl.quantifier().map(|_| (image, id)));
            }
        }
        for (id, ctl) in form.table().ctl_subformulas() {
            let set = match ctl {
                _ if sets.contains_key(&id) => continue,
                Ctl::And(a, b) => machine.heap().and(&sets[&a], &sets[&b])?,
                Ctl::Or(a, b) => machine.heap().or(&sets[&a], &sets[&b])?,
                _ => unreachable!("writing out `↔` and `W` adds only connectives"),
            };
            sets.insert(id, set);
        }
        Ok(Self { form, sets, written })
    }

    pub fn set(&self, id: Id) -> &Handle {
        &self.sets[&id]
    }

    pub fn written(&self, id: Id) -> Id {
        self.written[&id]
    }
}

pub struct Counting<'a> {
    pub machine: &'a Machine,
    pub labels: &'a Labels,
    pub images: &'a Images,
    /// The indices of each state of the excerpt.
    pub states: &'a [Vec<u32>],
}

impl Counting<'_> {
    /// A count is worth only a small part of what the verdict has taken.
    fn briefly<T>(&self, part: impl FnOnce() -> Result<T, Exceeded>) -> Option<T> {
        let work = EXTRA_WORK.max(self.machine.heap().work() / 32);
        Budget { work, ..Budget::current() }.run(part).ok()
    }

    fn fair(&self, states: impl FnOnce() -> Result<Handle, Exceeded>) -> Option<Handle> {
        self.briefly(|| self.machine.heap().and(&states()?, self.labels.fair()))
    }
}

impl Census for Counting<'_> {
    type Set = Handle;

    fn initial(&self) -> Option<Handle> {
        self.fair(|| Ok(self.machine.initial().clone()))
    }

    fn only(&self, state: StateId) -> Option<Handle> {
        self.machine.only(&self.states[state as usize]).ok()
    }

    fn successors(&self, state: StateId) -> Option<Handle> {
        self.fair(|| self.machine.successors(&self.machine.only(&self.states[state as usize])?))
    }

    fn reachable(&self, states: &Handle) -> Option<Handle> {
        // What an unfair state reaches is unfair too.
        let starts =
            if Some(states) == self.initial().as_ref() { self.machine.initial() } else { states };
        self.fair(|| self.machine.reachable(starts))
    }

    fn without(&self, states: &Handle, id: Id) -> Option<Handle> {
        self.machine.heap().and(states, &!self.images.set(id)).ok()
    }

    fn count(&self, states: &Handle) -> Option<Count> {
        self.machine.count(states).ok().map(Count::of)
    }

    fn last_round(&self, states: &Handle, id: Id) -> Option<u32> {
        let ctl = self.images.form.table().ctl(id)?;
        let mut operands = ctl.operands().map(|operand| self.images.set(operand));
        let (goal, hold) =
            (operands.next_back()?, operands.next().cloned().unwrap_or(Handle::TRUE));
        let (states, step) = ((Quantifier::All, states), ctl.quantifier()?);
        self.briefly(|| self.labels.round(self.machine, states, step, [&hold, goal]))??
            .try_into()
            .ok()
    }
}
