//! A formula's whole automaton, in the form that textbooks draw: a Büchi automaton with
//! accepting states and a condition on each edge.
//!
//! It comes from the generalised automaton of model checking, in steps that each keep the language:
//! write it out ([`explicit`]), reduce it by [`simulation`], [`degeneralise`] it, and reduce again.

mod degeneralise;
pub mod explicit;
mod product;
mod simulation;

pub use product::{Acceptance, BuchiProduct, Component, Pair};

use crate::automaton::{Automaton, State};
use crate::circuit::{Gate, Literal};
use crate::decide::agree;
use crate::error::{Limit, Result, spend};
use crate::terms::Decompiler;
use degeneralise::{NOT_ACCEPTING, degeneralised};
use explicit::{Edge, Explicit, ExplicitState, UNMERGED_STATES};
use simulation::reduced;
use unfold_bdd::{Bdd, BddManager};
use unfold_logic::{Formula, Id, Node, Subformulas, Unary, budget};

const DRAWN_ATOMS: Limit = Limit { most: 8, unit: "atoms in a drawn automaton" };
const DRAWN_STATES: Limit = Limit { most: 40, unit: "states in a drawn automaton" };

/// The percentage of the work left that each reduction gets, where the automaton can do without.
const REDUCTION_SHARE: u64 = 30;

/// The work of making, keeping and printing a formula, and each symbol of it.
const FORMULA_WORK: u64 = 3000;
const SYMBOL_WORK: u64 = 200;

/// An automaton with more states is only reduced by simulation.
const MAX_POLISHED_STATES: usize = 2 * DRAWN_STATES.most;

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
    /// An automaton that is small enough to be drawn.
    pub fn new(formula: &Formula) -> Result<Self> {
        DRAWN_ATOMS.allow(formula.table().names().len())?;
        budget::metered(|| Self::build(formula, true))
    }

    /// One of any size that the budget allows. If that is too small for reducing it, it is not reduced.
    pub fn of_any_size(formula: &Formula) -> Result<Self> {
        budget::metered(|| Self::build(formula, false))
    }

    fn build(formula: &Formula, is_drawn: bool) -> Result<Self> {
        let limit = |limit| if is_drawn { limit } else { Limit { most: usize::MAX, ..limit } };
        let mut automaton = Automaton::new(formula, true)?;
        let mut decompiler = Decompiler::for_guards(formula);
        let explicit =
            Explicit::explore(&mut automaton, &mut decompiler.terms, limit(UNMERGED_STATES))?;
        if explicit.states.is_empty() {
            return Ok(Self { states: Vec::new() });
        }
        let bdds = &mut decompiler.terms.bdds;
        let reduce = |explicit: Explicit, bdds: &mut BddManager| match is_drawn {
            true => reduced(explicit, bdds),
            false => {
                budget::share(REDUCTION_SHARE, || reduced(explicit.clone(), bdds)).or(Ok(explicit))
            }
        };
        let mut explicit = reduce(explicit, bdds)?;
        if explicit.states.len() <= MAX_POLISHED_STATES {
            loop_at_valid_states(&mut explicit, formula, &automaton);
            explicit = reduce(explicit, bdds)?;
        }
        let explicit = reduce(degeneralised(&explicit, bdds, limit(UNMERGED_STATES))?, bdds)?;
        let explicit = without_transient_copies(explicit, bdds)?;
        limit(DRAWN_STATES).allow(explicit.states.len())?;

        let mut states = Vec::new();
        for ExplicitState { original, mut edges } in explicit.states {
            edges.sort_by_key(|(edge, _)| edge.target);
            let accepting = edges.iter().any(|(edge, _)| edge.pending == 0);
            let (obligation, memory) = meaning(formula, &automaton, original);
            spend(formula.table().len(), SYMBOL_WORK)?;
            let edges = edges.iter().map(|&(edge, guard)| {
                let guard = decompiler.formula(guard)?;
                spend(1, guard.size().saturating_mul(SYMBOL_WORK).saturating_add(FORMULA_WORK))?;
                Ok((edge.target, guard))
            });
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
        if agree(
            &mut table,
            obligation.root(),
            always,
            &mut BddManager::with_effort(VALIDITY_STEPS),
        ) == Ok(true)
        {
            state.edges = vec![(Edge { target, pending: 0 }, Bdd::TRUE)];
        }
    }
}

/// A state on no cycle may be accepting or not. Each such state is tried as accepting, and stays so
/// if that lets simulation remove a state.
fn without_transient_copies(mut automaton: Explicit, bdds: &mut BddManager) -> Result<Explicit> {
    let mut state = 0;
    while state < automaton.states.len() && automaton.states.len() <= MAX_POLISHED_STATES {
        let condensation = automaton.condensation();
        if condensation.inner[condensation.of_state[state]].is_empty() {
            let mut flipped = automaton.clone();
            let edges = flipped.states[state].edges.iter_mut();
            edges.for_each(|(edge, _)| edge.pending ^= NOT_ACCEPTING);
            let flipped = reduced(flipped, bdds)?;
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
