//! A formula's transition-based generalised Büchi automaton, built on the fly.
//!
//! The translation is Couvreur's (1999). A state is a set of *obligations*, the subformulas that
//! must hold from here on. Reading a letter expands them into a Boolean function of what must hold
//! at the next position, and each prime implicant of a cover is an edge. An edge that puts off the
//! goal of an until leaves it *pending*. A run is accepting if no until is pending for ever.
//!
//! The treatment of the past is our own. A state also has a *memory*: a bit for each past operator
//! inside its obligations. That of `Y a` is the value of `a` at the previous position, and that of
//! `a S b` is its own value there. The initial memory is all false, as befits position 0.
//!
//! Invariant: on an accepting run, each state's obligations hold at its position and its memory is
//! right. Where a bit depends on the future, as in `Y F p`, both values are tried, and each adds
//! the obligations that make it right.

mod expansion;
pub mod pending;

use crate::circuit::{Circuit, GATE_WORK, Gate, Literal, Time};
use crate::error::{Error, Limit, Result, spend};
use crate::kinds::KINDS;
use expansion::{Expansion, NEXT};
use indexmap::{IndexMap, IndexSet};
use pending::{Pending, PendingSets};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{ops::Range, rc::Rc};
use unfold_bdd::{Bdd, BddManager, Cube};
use unfold_logic::Formula;

/// A state's number. The initial state is 0.
pub type State = u32;

/// The number of a class of letters that the formula cannot tell apart.
pub type Letter = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub target: State,
    pub pending: Pending,
}

/// A prime implicant of an expansion: what then must hold next, and what is put off.
#[derive(Clone, Copy)]
struct Implicant {
    /// The cube itself.
    function: Bdd,
    /// An index into [`Automaton::obligations`].
    obligations: u32,
    pending: Pending,
}

/// What storing an edge or a state costs, so that the budget of work bounds memory too.
const STORAGE_STEPS: usize = 16;

/// Evaluating this many gates on a letter counts as one step.
const GATES_PER_STEP: usize = 4;

/// One state with more edges on one letter shows at once that the budget would not last.
const CHOICES: Limit = Limit { most: 50_000, unit: "edges from one state of the automaton" };

pub struct Automaton {
    pub circuit: Circuit,
    pub pending: PendingSets,
    pub edges: Vec<Edge>,
    /// Each state with each edge that it has on some letter read so far.
    pub unlabelled_edges: IndexSet<(State, Edge), FxBuildHasher>,
    bdds: BddManager,
    expansion: Expansion,
    /// The values of the gates without temporal operators that temporal gates use.
    letters: IndexSet<Vec<u32>, FxBuildHasher>,
    letter_of_atoms: FxHashMap<Vec<u32>, Letter>,
    /// Sets of obligations, each with the past gates inside it.
    obligations: IndexMap<Vec<Literal>, Rc<[u32]>, FxBuildHasher>,
    /// An index into `obligations`, and the memory: the past gates whose bit is set, ascending.
    states: IndexSet<(u32, Vec<u32>), FxBuildHasher>,
    /// The cover of each expansion so far.
    implicants: FxHashMap<Bdd, Rc<[Implicant]>>,
    /// What [`Self::read`] has answered.
    edge_ranges: FxHashMap<(State, Letter), Range<u32>>,
}

impl Automaton {
    /// The automaton for the words that give `formula` this `value`.
    pub fn new(formula: &Formula, value: bool) -> Result<Self> {
        let circuit = Circuit::new(formula)?;
        let root = circuit.root.signed(value);
        spend(circuit.len(), GATE_WORK)?;
        let mut automaton = Self {
            expansion: Expansion::new(&circuit),
            circuit,
            pending: PendingSets::default(),
            edges: Vec::new(),
            unlabelled_edges: IndexSet::default(),
            bdds: BddManager::new(),
            letters: IndexSet::default(),
            letter_of_atoms: FxHashMap::default(),
            obligations: IndexMap::default(),
            states: IndexSet::default(),
            implicants: FxHashMap::default(),
            edge_ranges: FxHashMap::default(),
        };
        let obligations = automaton.intern_obligations(vec![root])?;
        automaton.states.insert((obligations, Vec::new()));
        Ok(automaton)
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn is_temporal(&self, gate: usize) -> bool {
        self.expansion.is_temporal(Literal::new(gate, true))
    }

    /// The obligations of `state`, and each past gate inside them with its bit of the memory.
    pub fn meaning(&self, state: State) -> (&[Literal], impl Iterator<Item = (usize, bool)>) {
        let (obligations, memory) = &self.states[state as usize];
        let (literals, past) = self.obligations.get_index(*obligations as usize).expect("interned");
        (literals, past.iter().map(|gate| (*gate as usize, memory.contains(gate))))
    }

    /// The letter in which just these atoms, in ascending order, are true.
    pub fn letter(&mut self, atoms: &[u32]) -> Result<Letter> {
        if let Some(&letter) = self.letter_of_atoms.get(atoms) {
            return Ok(letter);
        }
        self.bdds.spend(STORAGE_STEPS + self.circuit.len() / GATES_PER_STEP)?;
        let letter = self.letters.insert_full(self.expansion.conditions(&self.circuit, atoms)).0;
        self.letter_of_atoms.insert(atoms.to_vec(), letter as Letter);
        Ok(letter as Letter)
    }

    /// The edges that leave `state` on `letter`, as a range of [`Self::edges`].
    pub fn read(&mut self, state: State, letter: Letter) -> Result<Range<u32>> {
        if let Some(edges) = self.edge_ranges.get(&(state, letter)) {
            return Ok(edges.clone());
        }
        self.bdds.spend(STORAGE_STEPS)?;
        let (obligations, memory) = &self.states[state as usize];
        self.expansion.reset(&self.letters[letter as usize], memory);
        let mut expansion = Bdd::TRUE;
        for &literal in self.obligations.get_index(*obligations as usize).expect("interned").0 {
            let function = self.expansion.of(literal, &self.circuit, &mut self.bdds)?;
            expansion = self.bdds.and(expansion, function)?;
            if expansion == Bdd::FALSE {
                break;
            }
        }
        let first = self.edges.len() as u32;
        for &implicant in self.implicants(expansion)?.iter() {
            self.add_edges(state, implicant)?;
        }
        let edges = first..self.edges.len() as u32;
        self.edge_ranges.insert((state, letter), edges.clone());
        Ok(edges)
    }

    /// The conditions that the last new [`Self::read`] asked about, each as it was in the letter.
    /// All letters that agree on them have the same edges.
    pub fn asked(&mut self) -> &[Literal] {
        self.expansion.asked.sort_unstable();
        self.expansion.asked.dedup();
        &self.expansion.asked
    }

    /// Adds the edges for `implicant`, with the memory that its obligations need. Where a past
    /// operator's operand depends on the future, its value is guessed and becomes an obligation.
    fn add_edges(&mut self, source: State, implicant: Implicant) -> Result<()> {
        let past = self.obligations[implicant.obligations as usize].clone();
        // A search through the values of the bits. An entry has the number of bits decided, the
        // implicant with what they demand of the future, and those of them that are set.
        let mut guesses = vec![(0, implicant.function, Vec::new())];
        'guesses: while let Some((done, mut function, mut memory)) = guesses.pop() {
            for (index, &gate) in past.iter().enumerate().skip(done) {
                let remembered = match self.circuit.gate(gate as usize) {
                    Gate::Step(_, operand) => operand,
                    _ => Literal::new(gate as usize, true),
                };
                let mut assuming = |literal| {
                    let value = self.expansion.of(literal, &self.circuit, &mut self.bdds)?;
                    Result::Ok(self.bdds.and(function, value)?)
                };
                match (assuming(remembered)?, assuming(!remembered)?) {
                    (Bdd::FALSE, Bdd::FALSE) => continue 'guesses,
                    (Bdd::FALSE, no) => function = no,
                    (yes, no) => {
                        if no != Bdd::FALSE {
                            guesses.push((index + 1, no, memory.clone()));
                        }
                        function = yes;
                        memory.push(gate);
                    }
                }
            }
            // The guesses may have brought in disjunctions, so the function is covered again.
            for implicant in self.implicants(function)?.iter() {
                self.bdds.spend(STORAGE_STEPS + past.len())?;
                // Forgetting the bits that no obligation reads lets more states coincide.
                let needed = &self.obligations[implicant.obligations as usize];
                let kept = memory.iter().copied().filter(|gate| needed.binary_search(gate).is_ok());
                let (target, is_new) =
                    self.states.insert_full((implicant.obligations, kept.collect()));
                let edge = Edge { target: target as State, pending: implicant.pending };
                self.edges.push(edge);
                let is_new_edge = self.unlabelled_edges.insert((source, edge));
                self.bdds
                    .spend(STORAGE_STEPS * (2 * usize::from(is_new) + usize::from(is_new_edge)))?;
            }
        }
        Ok(())
    }

    fn implicants(&mut self, function: Bdd) -> Result<Rc<[Implicant]>> {
        if let Some(implicants) = self.implicants.get(&function) {
            return Ok(implicants.clone());
        }
        let cubes = self.bdds.cover(function, CHOICES.most)?.ok_or(Error::TooLarge(CHOICES))?;
        let implicants =
            cubes.iter().map(|cube| self.implicant(cube)).collect::<Result<Rc<[_]>>>()?;
        self.implicants.insert(function, implicants.clone());
        Ok(implicants)
    }

    fn implicant(&mut self, cube: &Cube) -> Result<Implicant> {
        self.bdds.spend(STORAGE_STEPS + cube.len())?;
        let mut next = Vec::new();
        let mut pending = Vec::new();
        for &(var, value) in cube.iter().rev() {
            // The only other kind is `PENDING`, which occurs only positively.
            match var % KINDS {
                NEXT => next.push(Literal::new((var / KINDS) as usize, value)),
                _ => pending.push(var / KINDS),
            }
        }
        Ok(Implicant {
            function: self.bdds.cube(cube)?,
            obligations: self.intern_obligations(next)?,
            pending: self.pending.intern(pending),
        })
    }

    /// The number of a set of obligations. Those that another one asks for anyway are left out:
    /// `G F p` with `F p` is the same state as `G F p`.
    fn intern_obligations(&mut self, mut literals: Vec<Literal>) -> Result<u32> {
        let mut implied = FxHashSet::default();
        let mut stack = literals.clone();
        while let Some(literal) = stack.pop() {
            let parts = match self.circuit.gate(literal.gate()) {
                Gate::And(a, b) if literal.is_positive() => [a, b],
                // An until fails only where its goal does.
                Gate::Until(_, _, goal) if !literal.is_positive() => [!goal, !goal],
                _ => continue,
            };
            stack.extend(parts.into_iter().filter(|&part| implied.insert(part)));
        }
        self.bdds.spend(implied.len())?;
        literals.retain(|literal| *literal != Literal::TRUE && !implied.contains(literal));
        if let Some(index) = self.obligations.get_index_of(&literals) {
            return Ok(index as u32);
        }
        // The set is new. Find the past gates at any depth, for which its states need a memory.
        let mut past = Vec::new();
        let mut seen = FxHashSet::default();
        stack.clone_from(&literals);
        while let Some(literal) = stack.pop() {
            if self.expansion.is_temporal(literal)
                && seen.insert(Literal::new(literal.gate(), true))
            {
                let gate = self.circuit.gate(literal.gate());
                past.extend((gate.time() == Some(Time::Past)).then_some(literal.gate() as u32));
                stack.extend(gate.operands());
            }
        }
        self.bdds.spend(STORAGE_STEPS + seen.len())?;
        past.sort_unstable();
        Ok(self.obligations.insert_full(literals, past.into()).0 as u32)
    }
}
