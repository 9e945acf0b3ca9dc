//! A relation's goals as diagrams: the initial states, and a part of the transitions for each process.
//!
//! As for the solver, a goal that fails counts as met, and the step is a fault if the other goals can be met.
//! So the faults are kept beside the transitions, which are right wherever no fault is reached.

use crate::Result;
use crate::encoding::{Encoding, next};
use crate::order::conjuncts;
use crate::terms::{Outcome, Translator, conjunction};
use crate::transitions::{Part, Transitions};
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_bdd::{Handle, Heap, Projection, tune};
use unfold_system::Relation;
use unfold_system::relation::Time;
use unfold_system::relation::solve::Goal;
use unfold_system::relation::term::{self, Slot, TermId};

pub struct Compiled {
    pub initial: Handle,
    /// The initial states that have a fault.
    pub faulty_starts: Handle,
    pub transitions: Transitions,
    /// Conditions under which a step has a fault, each with the number of its part.
    pub faults: Vec<(usize, Handle)>,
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
            && index.value.bits().iter().map(|bit| heap.size(bit)).sum::<usize>()
                <= tune("DEF", 1000)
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
    known: FxHashMap<(Option<Slot>, TermId), Outcome<Handle>>,
}

impl Compiler<'_> {
    /// A constraint or an assignment. Its value is true where it fails.
    fn goal(&mut self, slot: Option<Slot>, term: TermId) -> Result<Outcome<Handle>> {
        if let Some(known) = self.known.get(&(slot, term)) {
            return Ok(known.clone());
        }
        let Translator { heap, encoding, .. } = self.translator;
        let mut own = match slot {
            Some(slot) => self.translator.assignment(slot, term)?,
            None => self.translator.truth(term)?,
        };
        if own.fails.is_false() || !is_possible(heap, encoding, &self.slots, &own.fails)? {
            own.fails = Handle::FALSE;
        }
        own.value = heap.or(&own.value, &own.fails)?;
        if let Some(slot) = slot {
            own.value = heap.and(&own.value, &encoding.is_valid(heap, slot)?)?;
        }
        Ok(self.known.entry((slot, term)).or_insert(own).clone())
    }

    /// The goals of a plan, with the validity of the variables that it leaves free; and those that it keeps.
    fn plan(&mut self, goals: &[Goal]) -> Result<(Vec<Outcome<Handle>>, FxHashSet<usize>)> {
        let Translator { heap, encoding, relation, .. } = self.translator;
        let (mut outcomes, mut kept, mut assigned) =
            (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for goal in goals {
            match *goal {
                Goal::Keep(variable) => _ = kept.insert(variable as usize),
                Goal::Assign(slot, _)
                    if encoding.variables[term::variable(slot)].definition.is_some() => {}
                Goal::Assign(slot, term) => {
                    assigned.insert(term::variable(slot));
                    outcomes.push(self.goal(Some(slot), term)?);
                }
                Goal::Is(term, _) if is_scheduling(relation, term) => {}
                Goal::Is(term, _) => {
                    for conjunct in conjuncts(relation, term) {
                        outcomes.push(self.goal(None, conjunct)?);
                    }
                }
                Goal::Settle(_) | Goal::Evaluate(_) | Goal::Confirm(..) => {
                    unreachable!("no plan has one")
                }
            }
        }
        for (variable, _) in
            encoding.stored().filter(|(own, _)| !kept.contains(own) && !assigned.contains(own))
        {
            outcomes.push(Outcome {
                value: encoding.is_valid(heap, term::next(variable))?,
                fails: Handle::FALSE,
            });
        }
        Ok((outcomes, kept))
    }
}

/// Whether a goal's term is the scheduler, whose value a process's plan starts with.
fn is_scheduling(relation: &Relation, term: TermId) -> bool {
    !relation.processes.is_empty() && relation.terms[term] == term::Term::Read(term::current(0))
}

pub fn compile(heap: &Heap, encoding: &Encoding, relation: &Relation) -> Result<Compiled> {
    let translator = Translator::new(heap, encoding, relation);
    let mut compiler = Compiler { translator, slots: slots(encoding), known: FxHashMap::default() };
    let (starts, shift) = (compiler.plan(&relation.initial[0])?.0, to_current(heap, encoding));
    let initial = conjunction(heap, starts.iter().map(|own| own.value.clone()).collect())?;
    let sound = conjunction(heap, starts.into_iter().map(|own| !own.fails).collect())?;
    let faulty_starts = heap.project(&heap.and(&initial, &!sound)?, shift)?;
    let initial = heap.project(&initial, shift)?;

    let plans =
        relation.step.iter().map(|goals| compiler.plan(goals)).collect::<Result<Vec<_>>>()?;
    // What it remembers would mislead sifting from here on.
    drop(compiler);
    let inputs = encoding.inputs().map(|(input, _)| encoding.is_valid(heap, term::current(input)));
    let (valid_inputs, mut parts, mut faults) =
        (inputs.collect::<Result<Vec<_>>>()?, Vec::new(), Vec::new());
    for (number, (outcomes, kept)) in plans.into_iter().enumerate() {
        let written = encoding.stored().filter(|(variable, _)| !kept.contains(variable));
        let written = written.flat_map(|(_, own)| own.bits.iter().copied()).collect();
        let mut part =
            Part::new(heap, encoding, encoding.scheduler.map(|own| (own, number as u32)), written)?;
        let mut conjuncts = valid_inputs.clone();
        for Outcome { value, fails } in outcomes {
            conjuncts.push(part.specialise(heap, &value)?);
            faults.extend(
                Some((number, part.specialise(heap, &fails)?)).filter(|own| !own.1.is_false()),
            );
        }
        part.add(heap, conjuncts)?;
        parts.push(part);
    }
    let is_constraint =
        |goal: &Goal| matches!(*goal, Goal::Is(term, _) if !is_scheduling(relation, term));
    let is_total = relation.step.iter().any(|goals| !goals.iter().any(is_constraint));
    let transitions = Transitions { parts, state_bits: encoding.state_bits().collect() };
    Ok(Compiled { initial, faulty_starts, transitions, faults, is_total })
}
