//! The states of a prestate: each way to satisfy its formulas here, by the fixpoint laws such as
//! `AF φ ≡ φ ∨ AX AF φ`, with what that leaves to the successors.
//!
//! Only the least demanding ways are kept. One that demands more than another is of no use, since a
//! model of it is a model of the other too.

use super::{allocate, spend};
use crate::Error;
use fixedbitset::FixedBitSet;
use unfold_kernel::NormalForm;
use unfold_logic::{Ctl, Id, Quantifier, Subformulas};

/// What a state leaves to its successors, as three bits for each subformula.
#[derive(Clone)]
pub struct Demands(FixedBitSet);

/// The bits: every successor satisfies it; some successor does; it is an eventuality that is put off.
const ALL: usize = 0;
const SOME: usize = 1;
const PUT_OFF: usize = 2;
const KINDS: usize = 3;

impl Demands {
    fn add(&mut self, id: Id, kind: usize) {
        self.0.insert(id.index() * KINDS + kind);
    }

    fn add_next(&mut self, quantifier: Quantifier, id: Id) {
        self.add(id, if quantifier == Quantifier::All { ALL } else { SOME });
    }

    fn of_kind(&self, table: &Subformulas, kind: usize) -> impl Iterator<Item = Id> {
        self.0.ones().filter(move |bit| bit % KINDS == kind).filter_map(|bit| table.id(bit / KINDS))
    }

    pub fn of_all(&self, table: &Subformulas) -> impl Iterator<Item = Id> {
        self.of_kind(table, ALL)
    }

    pub fn of_some(&self, table: &Subformulas) -> impl Iterator<Item = Id> {
        self.of_kind(table, SOME)
    }

    pub fn puts_off(&self, eventuality: Id) -> bool {
        self.0.contains(eventuality.index() * KINDS + PUT_OFF)
    }

    pub fn bits(&self) -> &FixedBitSet {
        &self.0
    }
}

/// An expansion in the making.
#[derive(Clone)]
struct Branch {
    formulas: FixedBitSet,
    demands: Demands,
    /// Those of `formulas` that can be satisfied in two ways, of which none has been picked.
    choices: Vec<Id>,
}

fn ctl(form: &NormalForm, id: Id) -> Ctl {
    form.table().ctl(id).expect("a prestate has state formulas")
}

/// Adds a formula and all that it asks for without a choice. `false` if that is a contradiction.
fn add(form: &NormalForm, branch: &mut Branch, id: Id) -> bool {
    let mut stack = vec![id];
    while let Some(id) = stack.pop() {
        if branch.formulas.contains(form.dual(id).index()) {
            return false;
        } else if branch.formulas.put(id.index()) {
            continue;
        }
        match ctl(form, id) {
            Ctl::False => return false,
            Ctl::True | Ctl::Atom(_) | Ctl::Not(_) => {}
            Ctl::And(a, b) => stack.extend([a, b]),
            Ctl::Next(q, a) => branch.demands.add_next(q, a),
            Ctl::Globally(q, a) => {
                branch.demands.add_next(q, id);
                stack.push(a);
            }
            Ctl::Release(_, _, b) => {
                branch.choices.push(id);
                stack.push(b);
            }
            Ctl::Or(..) | Ctl::Finally(..) | Ctl::Until(..) => branch.choices.push(id),
            ctl @ (Ctl::Implies(..) | Ctl::Iff(..) | Ctl::WeakUntil(..)) => {
                unreachable!("{ctl:?} is not in normal form")
            }
        }
    }
    true
}

/// The operand that is the first way to satisfy a choice, and for `∨` the second.
fn ways(form: &NormalForm, choice: Id) -> (Id, Option<Id>) {
    match ctl(form, choice) {
        Ctl::Or(a, b) if form.is_temporal(a) => (b, Some(a)),
        Ctl::Or(a, b) => (a, Some(b)),
        Ctl::Finally(_, goal) | Ctl::Until(_, _, goal) | Ctl::Release(_, goal, _) => (goal, None),
        ctl => unreachable!("{ctl:?} is no choice"),
    }
}

fn take_second_way(form: &NormalForm, branch: &mut Branch, choice: Id) -> bool {
    let (first, second) = ways(form, choice);
    // To deny the first way keeps the two apart, and costs nothing if it is about atoms alone.
    if !form.is_temporal(first) && !add(form, branch, form.dual(first)) {
        return false;
    }
    let ctl = ctl(form, choice);
    ctl.quantifier().into_iter().for_each(|q| branch.demands.add_next(q, choice));
    if let Ctl::Finally(..) | Ctl::Until(..) = ctl {
        branch.demands.add(choice, PUT_OFF);
    }
    let now = if let Ctl::Until(_, hold, _) = ctl { Some(hold) } else { second };
    now.is_none_or(|id| add(form, branch, id))
}

/// Takes out the next choice: one with a single way left, or else one about the future. Those about
/// atoms alone come last, since then one solution of them is enough.
fn next_choice(form: &NormalForm, branch: &mut Branch) -> Option<Id> {
    let Branch { formulas, choices, .. } = branch;
    let has_way = |choice: Id, test: &dyn Fn(Id) -> Id| {
        let (first, second) = ways(form, choice);
        [first].into_iter().chain(second).any(|way| formulas.contains(test(way).index()))
    };
    choices.retain(|&choice| !has_way(choice, &|way| way));
    let forced = choices.iter().position(|&choice| has_way(choice, &|way| form.dual(way)));
    let at = forced.or_else(|| choices.iter().position(|&choice| form.is_temporal(choice)));
    match at {
        Some(at) => Some(choices.swap_remove(at)),
        None => choices.pop(),
    }
}

/// The least demanding states of `prestate`, each with the formulas that are true at it.
pub fn expand(
    form: &NormalForm,
    prestate: &FixedBitSet,
) -> Result<Vec<(Demands, FixedBitSet)>, Error> {
    let table = form.table();
    let mut first = Branch {
        formulas: FixedBitSet::with_capacity(table.len()),
        demands: Demands(FixedBitSet::with_capacity(table.len() * KINDS)),
        choices: Vec::new(),
    };
    let is_consistent =
        prestate.ones().filter_map(|bit| table.id(bit)).all(|id| add(form, &mut first, id));
    let mut branches = Vec::from_iter(is_consistent.then_some(first));
    let mut found: Vec<(Demands, FixedBitSet)> = Vec::new();
    while let Some(mut branch) = branches.pop() {
        allocate(KINDS + 1, form)?;
        spend(branch.choices.len() + found.len().saturating_mul(KINDS * table.len().div_ceil(64)))?;
        if found.iter().any(|(demands, _)| demands.0.is_subset(&branch.demands.0)) {
            continue;
        }
        let Some(choice) = next_choice(form, &mut branch) else {
            found.retain(|(demands, _)| !branch.demands.0.is_subset(&demands.0));
            found.push((branch.demands, branch.formulas));
            continue;
        };
        let mut other = branch.clone();
        branches.extend(take_second_way(form, &mut other, choice).then_some(other));
        branches.extend(add(form, &mut branch, ways(form, choice).0).then_some(branch));
    }
    Ok(found)
}
