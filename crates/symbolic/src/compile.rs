//! A relation's goals as diagrams: the initial states, and a part of the transitions for each process.
//!
//! As for the solver, a goal that fails counts as met, and the step is a fault if the other goals can be met.
//! So the faults are kept beside the transitions, which are right wherever no fault is reached.

use crate::Result;
use crate::encoding::{Encoding, next};
use crate::partition::{
    Alternative, Conjunct, Literal, Splitter, conjuncts, disjuncts, frame, is_worth_it,
};
use crate::terms::{Outcome, Translator, conjunction};
use crate::transitions::{Part, Transitions};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use unfold_bdd::{Handle, Heap, Projection};
use unfold_system::Relation;
use unfold_system::relation::Time;
use unfold_system::relation::solve::Goal;
use unfold_system::relation::term::{self, Slot, TermId};

/// A larger definition keeps its variable, which then stands for it in the rules that read it.
const INLINED_NODES: usize = 300;

pub struct Compiled {
    pub initial: Handle,
    /// The initial states that have a fault.
    pub faulty_starts: Handle,
    pub transitions: Transitions,
    /// For each part, the conditions under which a step has a fault.
    pub faults: Vec<Vec<Handle>>,
    /// Whether some process has assignments alone, so that every state has a successor.
    pub is_total: bool,
}

/// Renames the next state to the current one.
pub fn to_current(heap: &Heap, encoding: &Encoding) -> Projection {
    heap.projection([], encoding.state_bits().map(|bit| (next(bit), bit)))
}

/// Whether `f` holds for some values of the variables, and not only for codes that are no value.
fn is_possible(
    heap: &Heap,
    encoding: &Encoding,
    slots: &FxHashMap<u32, Slot>,
    f: &Handle,
) -> Result<bool> {
    let read = FxHashSet::from_iter(heap.support(f)?.iter().map(|bit| slots[bit]));
    let valid =
        read.into_iter().map(|slot| encoding.is_valid(heap, slot)).collect::<Result<_>>()?;
    heap.intersects(f, &conjunction(heap, valid)?)
}

/// The slot of each bit.
fn slots(encoding: &Encoding) -> FxHashMap<u32, Slot> {
    let all = (0..2 * encoding.variables.len() as Slot)
        .filter(|&slot| slot % 2 == 0 || !encoding.variables[term::variable(slot)].is_input);
    all.flat_map(|slot| encoding.bits(slot).map(move |bit| (bit, slot))).collect()
}

/// Replaces each variable with `x := e` by e, if that has one value, never fails and is small. It then takes
/// no bits, and no set of states has to repeat the equation.
pub fn inline_definitions(heap: &Heap, encoding: &mut Encoding, relation: &Relation) -> Result<()> {
    let always = relation.assignments.iter().filter(|own| own.time == Time::Always);
    let always = FxHashSet::from_iter(always.map(|own| term::next(own.variable)));
    let (slots, shift) = (slots(encoding), to_current(heap, encoding));
    // A plan has each assignment after those that it reads.
    for goal in relation.initial.iter().flatten() {
        if let &Goal::Assign(slot, term) = goal
            && always.contains(&slot)
            && let Some(index) =
                Translator::new(heap, encoding, relation).assigned_index(slot, term)?
            && index.value.bits().iter().map(|bit| heap.size(bit)).sum::<usize>() <= INLINED_NODES
            && !is_possible(heap, encoding, &slots, &index.fails)?
        {
            let now = index.value.map(|bit| heap.project(bit, shift))?;
            encoding.variables[term::variable(slot)].definition = Some([now, index.value]);
        }
    }
    Ok(())
}

struct Compiler<'a> {
    translator: Translator<'a>,
    slots: FxHashMap<u32, Slot>,
    /// Processes share their constraints.
    known: FxHashMap<(Option<Slot>, Literal), Outcome<Handle>>,
}

/// The goals of the initial states, or of one process.
#[derive(Default)]
struct Plan {
    alternatives: Vec<Alternative>,
    /// Where each goal fails that can.
    faults: Vec<Handle>,
}

impl Compiler<'_> {
    /// A constraint, or the assignment to a slot. It counts as true where it fails.
    fn goal(
        &mut self,
        slot: Option<Slot>,
        literal @ (term, sign): Literal,
        faults: &mut Vec<Handle>,
    ) -> Result<Conjunct> {
        let Translator { heap, encoding, .. } = self.translator;
        if !self.known.contains_key(&(slot, literal)) {
            let mut own = match slot {
                Some(slot) => self.translator.assignment(slot, term)?,
                None => self.translator.truth(term)?,
            };
            if own.fails.is_false() || !is_possible(heap, encoding, &self.slots, &own.fails)? {
                own.fails = Handle::FALSE;
            }
            own.value = heap.or(&own.value.signed(sign), &own.fails)?;
            if let Some(slot) = slot {
                own.value = heap.and(&own.value, &encoding.is_valid(heap, slot)?)?;
            }
            self.known.insert((slot, literal), own);
        }
        let Outcome { value, fails } = self.known[&(slot, literal)].clone();
        faults.extend((!fails.is_false() && !faults.contains(&fails)).then_some(fails));
        Ok(Conjunct { relation: value, assigned: slot.map(term::variable) })
    }

    /// The variables that these constraints keep by a frame.
    fn framed(&self, literals: &[Literal]) -> FxHashSet<usize> {
        let Translator { encoding, relation, .. } = self.translator;
        let framed = literals.iter().filter_map(|&(id, sign)| frame(relation, id).filter(|_| sign));
        framed.filter(|&own| encoding.variables[own].definition.is_none()).collect()
    }

    /// The constraints but for their frames.
    fn constraints(
        &mut self,
        literals: &[Literal],
        faults: &mut Vec<Handle>,
    ) -> Result<Vec<Conjunct>> {
        let others = Vec::from_iter(literals.iter().filter(|&&own| self.framed(&[own]).is_empty()));
        others.into_iter().map(|&own| self.goal(None, own, faults)).collect()
    }

    fn plan(&mut self, goals: &[Goal]) -> Result<Plan> {
        let Translator { heap, encoding, relation, .. } = self.translator;
        let (mut plan, mut common, mut literals) =
            (Plan::default(), Alternative::default(), Vec::new());
        for goal in goals {
            match *goal {
                Goal::Keep(variable) => _ = common.kept.insert(variable as usize),
                Goal::Assign(slot, _)
                    if encoding.variables[term::variable(slot)].definition.is_some() => {}
                Goal::Assign(slot, term) => {
                    common.conjuncts.push(self.goal(Some(slot), (term, true), &mut plan.faults)?)
                }
                Goal::Is(term, _) if is_scheduling(relation, term) => {}
                Goal::Is(term, _) => literals.extend(conjuncts(relation, (term, true))),
                Goal::Settle(_) | Goal::Evaluate(_) | Goal::Confirm(..) => {
                    unreachable!("no plan has one")
                }
            }
        }
        common.kept.extend(self.framed(&literals));
        let assigned = FxHashSet::from_iter(common.conjuncts.iter().filter_map(|own| own.assigned));
        for (free, _) in encoding
            .stored()
            .filter(|(own, _)| !common.kept.contains(own) && !assigned.contains(own))
        {
            common.conjuncts.push(Conjunct {
                relation: encoding.is_valid(heap, term::next(free))?,
                assigned: Some(free),
            });
        }
        let all = disjuncts(relation, literals.clone())?;
        let kept = Vec::from_iter(all.iter().map(|own| self.framed(own)));
        if !is_worth_it(encoding, &common.kept, &Vec::from_iter(&kept)) {
            common.conjuncts.extend(self.constraints(&literals, &mut plan.faults)?);
            plan.alternatives.push(common);
            return Ok(plan);
        }
        // Those that keep the same variables make one alternative.
        let shared = all
            .iter()
            .map(|own| FxHashSet::from_iter(own.iter().copied()))
            .reduce(|a, b| &a & &b)
            .unwrap_or_default();
        common.conjuncts.extend(self.constraints(
            &Vec::from_iter(all[0].iter().copied().filter(|own| shared.contains(own))),
            &mut plan.faults,
        )?);
        let mut groups = BTreeMap::<BTreeSet<usize>, Handle>::new();
        for (mut literals, kept) in all.into_iter().zip(kept) {
            literals.retain(|own| !shared.contains(own));
            let own =
                self.constraints(&literals, &mut plan.faults)?.into_iter().map(|own| own.relation);
            let group = groups.entry(kept.into_iter().collect()).or_insert(Handle::FALSE);
            *group = heap.or(group, &conjunction(heap, own.collect())?)?;
        }
        for (kept, relation) in groups {
            let mut own = common.clone();
            own.conjuncts.push(Conjunct { relation, assigned: None });
            own.kept.extend(kept);
            plan.alternatives.push(own);
        }
        Ok(plan)
    }
}

/// Whether a goal's term is the scheduler, whose value a process's plan starts with.
fn is_scheduling(relation: &Relation, term: TermId) -> bool {
    !relation.processes.is_empty() && relation.terms[term] == term::Term::Read(term::current(0))
}

pub fn compile(heap: &Heap, encoding: &Encoding, relation: &Relation) -> Result<Compiled> {
    let translator = Translator::new(heap, encoding, relation);
    let mut compiler = Compiler { translator, slots: slots(encoding), known: FxHashMap::default() };
    let (mut starts, shift) = (compiler.plan(&relation.initial[0])?, to_current(heap, encoding));
    // Without a state before, there are no frames, and so no other alternative.
    let initial = conjunction(
        heap,
        starts.alternatives.remove(0).conjuncts.into_iter().map(|own| own.relation).collect(),
    )?;
    let sound = conjunction(heap, starts.faults.into_iter().map(|fails| !fails).collect())?;
    let faulty_starts = heap.project(&heap.and(&initial, &!sound)?, shift)?;
    let initial = heap.project(&initial, shift)?;

    let mut plans =
        relation.step.iter().map(|goals| compiler.plan(goals)).collect::<Result<Vec<_>>>()?;
    // What it remembers would mislead sifting from here on.
    drop(compiler);
    if let [Plan { alternatives, .. }] = &mut plans[..]
        && alternatives.len() == 1
    {
        *alternatives = Splitter::new(heap, encoding)?.by_turn(alternatives.remove(0))?;
    }
    let valid = |(input, _)| {
        Ok(Conjunct {
            relation: encoding.is_valid(heap, term::current(input))?,
            assigned: Some(input),
        })
    };
    let (valid_inputs, mut parts) =
        (encoding.inputs().map(valid).collect::<Result<Vec<_>>>()?, Vec::new());
    for (plan, process) in plans.into_iter().zip(0..) {
        for Alternative { mut conjuncts, kept } in plan.alternatives {
            let written = encoding.stored().filter(|(variable, _)| !kept.contains(variable));
            let written = written.flat_map(|(_, own)| own.bits.iter().copied()).collect();
            let mut part =
                Part::new(heap, encoding, encoding.scheduler.map(|own| (own, process)), written)?;
            conjuncts.extend(valid_inputs.iter().cloned());
            for own in &mut conjuncts {
                own.relation = part.specialise(heap, &own.relation)?;
                if let Some(variable) = own.assigned.take_if(|variable| kept.contains(variable)) {
                    // Mostly all that is left is that the variable has a value, as it does in every state.
                    own.relation = heap.restrict(
                        &own.relation,
                        &encoding.is_valid(heap, term::current(variable))?,
                    )?;
                }
            }
            part.add(heap, conjuncts)?;
            let faults = plan.faults.iter().map(|fails| part.specialise(heap, fails));
            parts.push((faults.collect::<Result<Vec<_>>>()?, part));
        }
    }
    // Chaining is fastest when neighbours in the order follow each other.
    parts.sort_by_cached_key(|(_, part)| part.written.iter().map(|&bit| heap.position(bit)).max());
    let (faults, parts) = parts.into_iter().unzip();
    let is_constraint =
        |goal: &Goal| matches!(*goal, Goal::Is(term, _) if !is_scheduling(relation, term));
    let is_total = relation.step.iter().any(|goals| !goals.iter().any(is_constraint));
    let transitions = Transitions { parts, state_bits: encoding.state_bits().collect() };
    Ok(Compiled { initial, faulty_starts, transitions, faults, is_total })
}
