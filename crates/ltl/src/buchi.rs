//! A small formula's whole automaton, in the form that textbooks draw: a Büchi automaton with
//! accepting states and a condition on each edge.
//!
//! It comes from the generalised automaton of model checking in four steps, each of which keeps the
//! language: [`explore`] on every letter, drop the states that accept nothing, [`degeneralise`],
//! and [`merge_bisimilar`] states.

use crate::automaton::{Automaton, Edge, State};
use crate::bdd::{Bdd, BddManager, Cube};
use crate::circuit::{Circuit, Gate, Literal};
use crate::components::Components;
use crate::error::{Budget, Result};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use unfold_logic::{Formula, Id, Node, Subformulas, Unary, sort};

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

/// Each target with the letters that lead there.
type Guarded<T> = IndexMap<T, Bdd, FxBuildHasher>;

/// A state of the degeneralised automaton.
struct CounterState {
    /// The state of the generalised automaton that this is a copy of.
    original: State,
    accepting: bool,
    edges: Guarded<usize>,
}

/// How many states there may be before equal ones are merged.
const MAX_UNMERGED_STATES: usize = Budget::DrawnStates.limit() * 16;

/// Reports too many unmerged states as too many drawn ones, by scaling their number down.
fn allow_unmerged(states: usize) -> Result<()> {
    Budget::DrawnStates.allow(states * Budget::DrawnStates.limit() / MAX_UNMERGED_STATES)
}

fn add_guard<T: std::hash::Hash + Eq>(
    edges: &mut Guarded<T>,
    target: T,
    guard: Bdd,
    bdds: &mut BddManager,
) -> Result<()> {
    let letters = edges.entry(target).or_insert(Bdd::FALSE);
    *letters = bdds.or(*letters, guard)?;
    Ok(())
}

impl Buchi {
    pub fn new(formula: &Formula) -> Result<Self> {
        let circuit = Circuit::new(formula)?;
        let root = circuit.root;
        let mut automaton = Automaton::new(circuit, root, 0)?;
        let mut bdds = BddManager::new(Budget::Steps.limit());
        let mut edges = explore(&mut automaton, formula.table().names().len(), &mut bdds)?;
        let components = Components::of_automaton(&mut automaton);
        let live = live_states(&edges, &components);
        if !live[0] {
            return Ok(Self { states: Vec::new() });
        }
        edges.iter_mut().for_each(|edges| edges.retain(|edge, _| live[edge.target as usize]));
        let unmerged = degeneralise(&automaton, &edges, &components, &mut bdds)?;

        let mut states = Vec::new();
        for Class { member, edges } in merge_bisimilar(&unmerged, &mut bdds)? {
            let CounterState { original, accepting, .. } = unmerged[member];
            let (obligation, memory) = meaning(formula, &automaton, original);
            let guarded = |(target, guard)| Ok((target, condition(formula, guard, &mut bdds)?));
            let edges = edges.into_iter().map(guarded).collect::<Result<_>>()?;
            states.push(BuchiState { accepting, obligation, memory, edges });
        }
        Budget::DrawnStates.allow(states.len())?;
        Ok(Self { states })
    }
}

/// The edges of every state, on every letter.
fn explore(
    automaton: &mut Automaton,
    atoms: usize,
    bdds: &mut BddManager,
) -> Result<Vec<Guarded<Edge>>> {
    Budget::DrawnAtoms.allow(atoms)?;
    let mut letters = Guarded::default();
    for bits in 0..1u32 << atoms {
        let cube: Cube =
            (0..atoms as u32).rev().map(|atom| (atom, bits >> atom & 1 == 1)).collect();
        let present: Vec<u32> = (0..atoms as u32).filter(|atom| bits >> atom & 1 == 1).collect();
        add_guard(&mut letters, automaton.letter(&present)?, bdds.cube(&cube)?, bdds)?;
    }
    let mut rows = Vec::new();
    while rows.len() < automaton.state_count() {
        let mut row = Guarded::default();
        for (&letter, &guard) in &letters {
            for edge in automaton.read(rows.len() as State, letter)? {
                add_guard(&mut row, automaton.edges[edge as usize], guard, bdds)?;
            }
            allow_unmerged(automaton.state_count())?;
        }
        rows.push(row);
    }
    Ok(rows)
}

/// For each state, whether it reaches an accepting component.
fn live_states(edges: &[Guarded<Edge>], components: &Components) -> Vec<bool> {
    let mut live: Vec<_> =
        (0..edges.len()).map(|state| components.accepting(state as State).is_some()).collect();
    while let Some(state) = (0..live.len())
        .find(|&state| !live[state] && edges[state].keys().any(|edge| live[edge.target as usize]))
    {
        live[state] = true;
    }
    live
}

/// The usual counter construction, for each strongly connected component by itself.
///
/// The untils that can be pending inside a component are put in a row, and a state is paired with a
/// count: how many of them, in turn, have had an edge on which they were not pending. One edge may
/// pass several. A full count is accepting, and starts again from 0, as does the count on entering
/// a component. So a run is accepting again and again just if no until stays pending.
fn degeneralise(
    automaton: &Automaton,
    edges: &[Guarded<Edge>],
    components: &Components,
    bdds: &mut BddManager,
) -> Result<Vec<CounterState>> {
    // The accepting component that an edge lies inside, if any.
    let inner = |source: State, edge: &Edge| {
        components.accepting(source).filter(|&c| components.accepting(edge.target) == Some(c))
    };
    let mut untils = IndexMap::<u32, IndexSet<u32, FxBuildHasher>, FxBuildHasher>::default();
    for (source, edge) in &automaton.unlabelled_edges {
        if let Some(component) = inner(*source, edge) {
            untils.entry(component).or_default().extend(automaton.pending.untils(edge.pending));
        }
    }
    let untils_at = |state: State| components.accepting(state).map(|component| &untils[&component]);
    let advance = |count: usize, edge: &Edge| {
        let pending = automaton.pending.untils(edge.pending);
        let awaited = untils_at(edge.target).into_iter().flatten().skip(count);
        count + awaited.take_while(|until| !pending.contains(until)).count()
    };
    let mut pairs = IndexSet::<(State, usize), FxBuildHasher>::from_iter([(0, 0)]);
    let mut states = Vec::new();
    while let Some(&(original, count)) = pairs.get_index(states.len()) {
        allow_unmerged(pairs.len())?;
        let accepting = untils_at(original).is_some_and(|untils| untils.len() == count);
        let mut row = Guarded::default();
        for (edge, &guard) in &edges[original as usize] {
            let count = if accepting || inner(original, edge).is_none() { 0 } else { count };
            let (target, _) = pairs.insert_full((edge.target, advance(count, edge)));
            add_guard(&mut row, target, guard, bdds)?;
        }
        states.push(CounterState { original, accepting, edges: row });
    }
    Ok(states)
}

/// A class of bisimilar states.
struct Class {
    /// Its first state.
    member: usize,
    /// Each class that it leads to, with the letters that lead there.
    edges: Vec<(usize, Bdd)>,
}

/// The quotient by bisimulation, by partition refinement as in Moore's minimisation. All states
/// start in one class, and each round splits the classes by acceptance and by which letters lead to
/// which class. Classes are numbered by their first members, so the initial state stays 0.
fn merge_bisimilar(states: &[CounterState], bdds: &mut BddManager) -> Result<Vec<Class>> {
    let mut classes = vec![0; states.len()];
    loop {
        let mut signatures = IndexMap::<_, usize, FxBuildHasher>::default();
        let mut refined = Vec::new();
        for (state, CounterState { accepting, edges: row, .. }) in states.iter().enumerate() {
            let mut edges = Guarded::default();
            for (&target, &guard) in row {
                add_guard(&mut edges, classes[target], guard, bdds)?;
            }
            let mut edges: Vec<(usize, Bdd)> = edges.into_iter().collect();
            sort::by_value(&mut edges);
            let entry = signatures.entry((classes[state], *accepting, edges));
            refined.push(entry.index());
            entry.or_insert(state);
        }
        if refined == classes {
            return Ok(signatures
                .into_iter()
                .map(|((.., edges), member)| Class { member, edges })
                .collect());
        }
        classes = refined;
    }
}

fn chain(table: &mut Subformulas, link: fn(Id, Id) -> Node, members: Vec<Id>) -> Option<Id> {
    members.into_iter().reduce(|chain, member| table.add(link(chain, member)))
}

fn signed(table: &mut Subformulas, id: Id, positive: bool) -> Id {
    if positive { id } else { table.add(Node::Not(id)) }
}

/// `guard` as an irredundant disjunction of conjunctions of literals.
fn condition(formula: &Formula, guard: Bdd, bdds: &mut BddManager) -> Result<Formula> {
    let names: Vec<&str> = formula.table().names().collect();
    let mut table = Subformulas::default();
    let always = table.add(Node::True);
    let mut cubes = bdds.cover(guard, usize::MAX)?.unwrap_or_default();
    cubes.iter_mut().for_each(|cube| cube.reverse());
    sort::by_value(&mut cubes);
    let mut cases = Vec::new();
    for cube in cubes {
        let literals = cube.into_iter().map(|(atom, value)| {
            let atom = table.atom_like(formula.table(), names[atom as usize]);
            signed(&mut table, atom, value)
        });
        let literals = literals.collect();
        cases.push(chain(&mut table, Node::And, literals).unwrap_or(always));
    }
    let root = chain(&mut table, Node::Or, cases).unwrap_or(always);
    Ok(table.formula(root))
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
