//! A small formula's whole automaton, in the form that textbooks draw: a Büchi automaton with
//! accepting states and a condition on each edge.
//!
//! It comes from the generalised automaton of model checking, in steps that each keep the language:
//! write it out ([`explicit`]), reduce it by [`simulation`], [`degeneralise`] it, and reduce again.

mod degeneralise;
pub mod explicit;
mod product;
mod simulation;

pub use product::{Acceptance, BuchiProduct, Component, Pair};

use crate::alphabet::Letters;
use crate::automaton::{Automaton, State};
use crate::bdd::BddManager;
use crate::circuit::{Circuit, Gate, Literal};
use crate::decide::agree;
use crate::error::{Budget, Result};
use crate::terms::Decompiler;
use degeneralise::{NOT_ACCEPTING, degeneralised};
use explicit::{Edge, Explicit, ExplicitState};
use simulation::reduced;
use unfold_logic::{Formula, Id, Node, Subformulas, Unary};

/// An automaton with more states is only reduced by simulation.
const MAX_POLISHED_STATES: usize = 2 * Budget::DrawnStates.limit();

/// The steps of the tableau for finding that an obligation is valid.
const VALIDITY_STEPS: usize = 20_000;

/// It accepts the words on which some run visits accepting states again and again. State 0 is
/// initial, and from every state some word is accepted: an unsatisfiable formula has no states.
#[derive(Clone, Debug)]
pub struct Buchi {
    pub states: Vec<BuchiState>,
}

#[derive(Clone, Debug)]
pub struct BuchiState {
    pub accepting: bool,
    /// What must hold from here on.
    pub obligation: Formula,
    /// What is known of the past here, if anything matters.
    pub memory: Option<Formula>,
    /// Each target, with the condition on the letter.
    pub edges: Vec<(usize, Formula)>,
}

impl Buchi {
    pub fn new(formula: &Formula) -> Result<Self> {
        let circuit = Circuit::new(formula)?;
        let root = circuit.root;
        let mut automaton = Automaton::new(circuit, root, 0)?;
        let generalised = Explicit::explore(&mut automaton, formula.table().names().len())?;
        if generalised.states.is_empty() {
            return Ok(Self { states: Vec::new() });
        }
        let steps = &mut 0;
        let mut generalised = reduced(generalised, steps)?;
        if generalised.states.len() <= MAX_POLISHED_STATES {
            loop_at_valid_states(&mut generalised, formula, &automaton);
        }
        let explicit = reduced(degeneralised(&reduced(generalised, steps)?)?, steps)?;
        let explicit = without_transient_copies(explicit, steps)?;
        Budget::DrawnStates.allow(explicit.states.len())?;

        let mut decompiler = Decompiler::for_guards(formula);
        let mut states = Vec::new();
        for ExplicitState { original, mut edges } in explicit.states {
            edges.sort_by_key(|(edge, _)| edge.target);
            let accepting = edges.iter().any(|(edge, _)| edge.pending == 0);
            let (obligation, memory) = meaning(formula, &automaton, original);
            let edges =
                edges.iter().map(|(edge, guard)| Ok((edge.target, decompiler.guard(*guard)?)));
            let edges = edges.collect::<Result<_>>()?;
            states.push(BuchiState { accepting, obligation, memory, edges });
        }
        Ok(Self { states })
    }
}

/// Gives each state whose obligation is valid a single edge, to itself on every letter. Simulation
/// does not see that `G p ∨ F ¬p` asks for nothing.
fn loop_at_valid_states(explicit: &mut Explicit, formula: &Formula, automaton: &Automaton) {
    for (target, state) in explicit.states.iter_mut().enumerate() {
        let (obligation, None) = meaning(formula, automaton, state.original) else { continue };
        let mut table = obligation.table().clone();
        let always = table.add(Node::True);
        if agree(&mut table, obligation.root(), always, &mut BddManager::new(VALIDITY_STEPS))
            == Ok(true)
        {
            state.edges = vec![(Edge { target, pending: 0 }, Letters::ALL)];
        }
    }
}

/// A state on no cycle may be accepting or not. Each such state is tried as accepting, and stays so
/// if that lets simulation remove a state.
fn without_transient_copies(mut automaton: Explicit, steps: &mut usize) -> Result<Explicit> {
    let mut state = 0;
    while state < automaton.states.len() && automaton.states.len() <= MAX_POLISHED_STATES {
        let condensation = automaton.condensation();
        if condensation.inner[condensation.of_state[state]].is_empty() {
            let mut flipped = automaton.clone();
            let edges = flipped.states[state].edges.iter_mut();
            edges.for_each(|(edge, _)| edge.pending ^= NOT_ACCEPTING);
            let flipped = reduced(flipped, steps)?;
            if flipped.states.len() < automaton.states.len() {
                (automaton, state) = (flipped, 0);
                continue;
            }
        }
        state += 1;
    }
    Ok(automaton)
}

fn chain(table: &mut Subformulas, link: fn(Id, Id) -> Node, members: Vec<Id>) -> Option<Id> {
    members.into_iter().reduce(|chain, member| table.add(link(chain, member)))
}

fn signed(table: &mut Subformulas, id: Id, positive: bool) -> Id {
    if positive { id } else { table.add(Node::Not(id)) }
}

/// The obligation and the memory of `state`, in the words of `formula`.
fn meaning(formula: &Formula, automaton: &Automaton, state: State) -> (Formula, Option<Formula>) {
    let mut table = formula.table().clone();
    let always = table.add(Node::True);
    let subformulas = || formula.table().iter().zip(&automaton.circuit.literals);
    // The first subformula that is this gate or its negation, and whether it is the gate itself.
    let source = |gate: usize| {
        let found = subformulas().find(|(_, literal)| literal.gate() == gate);
        found.map_or((always, true), |((id, _), literal)| (id, literal.is_positive()))
    };
    let subformula_of = |table: &mut Subformulas, wanted: Literal| {
        let exact = subformulas().find(|(_, literal)| **literal == wanted);
        let (id, sign) =
            exact.map_or(source(wanted.gate()), |((id, _), _)| (id, wanted.is_positive()));
        signed(table, id, sign == wanted.is_positive())
    };
    let (obligations, past) = automaton.meaning(state);
    let obligations =
        obligations.iter().map(|&literal| subformula_of(&mut table, literal)).collect();
    let memory = past.map(|(gate, value)| {
        let (mut id, sign) = source(gate);
        // A since's bit is its value one position back. `¬Y φ` is `Z ¬φ`, hence the weak step where
        // the subformula is the gate's negation.
        if let Gate::Until(..) = automaton.circuit.gate(gate) {
            let step = if sign { Unary::Previously } else { Unary::WeakPreviously };
            id = table.add(Node::Unary(step, id));
        }
        signed(&mut table, id, sign == value)
    });
    let memory = memory.collect();
    let obligation = chain(&mut table, Node::And, obligations).unwrap_or(always);
    let memory = chain(&mut table, Node::And, memory);
    (table.formula(obligation), memory.map(|memory| table.formula(memory)))
}
