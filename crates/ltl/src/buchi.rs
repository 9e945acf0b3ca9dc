//! A small formula's whole automaton, in the form that textbooks draw: a Büchi automaton with
//! accepting states and a condition on each edge.

use crate::automaton::pending::Pending;
use crate::automaton::{Automaton, Edge, State};
use crate::bdd::{Bdd, Cube, Diagrams};
use crate::components::Components;
use crate::error::{Budget, Result};
use crate::normal::{Gate, Literal, Normal};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use unfold_logic::{Formula, Id, Node, Subformulas, Unary};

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

/// A state of the automaton, and how many of its component's untils have been settled in turn.
type Counted = (State, usize);

/// How many states there may be before equal ones are merged.
const UNMERGED: usize = Budget::DrawnStates.limit() * 16;

fn allow_unmerged(states: usize) -> Result<()> {
    Budget::DrawnStates.allow(states * Budget::DrawnStates.limit() / UNMERGED)
}

fn add_guard<T: std::hash::Hash + Eq>(
    edges: &mut Guarded<T>,
    target: T,
    guard: Bdd,
    bdds: &mut Diagrams,
) -> Result<()> {
    let letters = edges.entry(target).or_insert(Bdd::FALSE);
    *letters = bdds.or(*letters, guard)?;
    Ok(())
}

impl Buchi {
    pub fn new(formula: &Formula) -> Result<Self> {
        let mut automaton = Automaton::new(Normal::new(formula)?, true, 0)?;
        let mut bdds = Diagrams::new(Budget::Steps.limit());
        let mut edges = explore(&mut automaton, formula.table().names().len(), &mut bdds)?;
        let components = Components::of_automaton(&mut automaton);
        let mut live: Vec<_> =
            (0..edges.len()).map(|q| components.accepting(q as State).is_some()).collect();
        while let Some(state) = (0..live.len()).find(|&state| {
            !live[state] && edges[state].keys().any(|edge| live[edge.target as usize])
        }) {
            live[state] = true;
        }
        if !live[0] {
            return Ok(Self { states: Vec::new() });
        }
        edges.iter_mut().for_each(|edges| edges.retain(|edge, _| live[edge.target as usize]));

        // The untils that can stay pending inside the component of each state.
        let inner = |source: State, edge: &Edge| {
            components.accepting(source).filter(|&c| components.accepting(edge.target) == Some(c))
        };
        let mut watched = IndexMap::<u32, IndexSet<u32, FxBuildHasher>, FxBuildHasher>::default();
        for (source, edge) in &automaton.skeleton {
            if let Some(component) = inner(*source, edge) {
                watched
                    .entry(component)
                    .or_default()
                    .extend(automaton.pending.untils(edge.pending));
            }
        }
        let watched =
            |state: State| components.accepting(state).map(|component| &watched[&component]);
        let is_accepting =
            |(state, count): Counted| watched(state).is_some_and(|w| w.len() == count);
        let advance = |count: usize, state: State, pending: Pending| {
            let untils = watched(state).into_iter().flatten().skip(count);
            count
                + untils
                    .take_while(|until| !automaton.pending.untils(pending).contains(until))
                    .count()
        };
        let mut counted = IndexSet::<Counted, FxBuildHasher>::from_iter([(0, 0)]);
        let mut rows: Vec<(bool, Guarded<usize>)> = Vec::new();
        while let Some(&(state, count)) = counted.get_index(rows.len()) {
            allow_unmerged(counted.len())?;
            let (accepting, mut row) = (is_accepting((state, count)), Guarded::default());
            for (edge, &guard) in &edges[state as usize] {
                let count = if accepting || inner(state, edge).is_none() { 0 } else { count };
                let target = (edge.target, advance(count, edge.target, edge.pending));
                add_guard(&mut row, counted.insert_full(target).0, guard, &mut bdds)?;
            }
            rows.push((accepting, row));
        }

        let mut states = Vec::new();
        for (member, edges) in merge(&rows, &mut bdds)? {
            let (obligation, memory) = meaning(formula, &automaton, counted[member].0);
            let guarded = |(target, guard)| Ok((target, condition(formula, guard, &mut bdds)?));
            let edges = edges.into_iter().map(guarded).collect::<Result<_>>()?;
            states.push(BuchiState { accepting: rows[member].0, obligation, memory, edges });
        }
        Budget::DrawnStates.allow(states.len())?;
        Ok(Self { states })
    }
}

/// The edges of every state, on every letter.
fn explore(
    automaton: &mut Automaton,
    atoms: usize,
    bdds: &mut Diagrams,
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

/// A class of bisimilar states: its first member, and its edges to classes.
type Class = (usize, Vec<(usize, Bdd)>);

fn merge(rows: &[(bool, Guarded<usize>)], bdds: &mut Diagrams) -> Result<Vec<Class>> {
    let mut classes = vec![0; rows.len()];
    loop {
        let mut signatures = IndexMap::<_, usize, FxBuildHasher>::default();
        let mut refined = Vec::new();
        for (state, (accepting, row)) in rows.iter().enumerate() {
            let mut edges = Guarded::default();
            for (&target, &guard) in row {
                add_guard(&mut edges, classes[target], guard, bdds)?;
            }
            let mut edges: Vec<(usize, Bdd)> = edges.into_iter().collect();
            edges.sort_unstable();
            let entry = signatures.entry((classes[state], *accepting, edges));
            refined.push(entry.index());
            entry.or_insert(state);
        }
        if refined == classes {
            return Ok(signatures
                .into_iter()
                .map(|((.., edges), member)| (member, edges))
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

fn condition(formula: &Formula, guard: Bdd, bdds: &mut Diagrams) -> Result<Formula> {
    let names: Vec<&str> = formula.table().names().collect();
    let mut table = Subformulas::default();
    let always = table.add(Node::True);
    let mut cubes = bdds.cover(guard, usize::MAX)?.unwrap_or_default();
    cubes.iter_mut().for_each(|cube| cube.reverse());
    cubes.sort_unstable();
    let mut cases = Vec::new();
    for cube in cubes {
        let literals = cube.into_iter().map(|(atom, value)| {
            let atom = table.atom(names[atom as usize]);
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
    let subformulas = || formula.table().iter().zip(&automaton.normal.literals);
    // The first subformula that is this gate or its negation, and whether it is the gate itself.
    let source = |gate: usize| {
        let found = subformulas().find(|(_, literal)| literal.gate() == gate);
        found.map_or((always, true), |((id, _), literal)| (id, literal.is_positive()))
    };
    let spell = |table: &mut Subformulas, wanted: Literal| {
        let exact = subformulas().find(|(_, literal)| **literal == wanted);
        let (id, sign) =
            exact.map_or(source(wanted.gate()), |((id, _), _)| (id, wanted.is_positive()));
        signed(table, id, sign == wanted.is_positive())
    };
    let (obligations, past) = automaton.meaning(state);
    let obligations = obligations.iter().map(|&literal| spell(&mut table, literal)).collect();
    let memory = past.map(|(gate, value)| {
        let (mut id, sign) = source(gate);
        if let Gate::Until(..) = automaton.normal.gate(gate) {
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
