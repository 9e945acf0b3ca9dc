//! A formula's automaton, built as far as it is asked for.
//!
//! A state is a set of obligations, the subformulas that must hold from here on, with a memory of
//! the past operators inside them. Reading a letter turns the obligations into a Boolean function
//! of what must hold at the next position, and each prime implicant of a cover is an edge
//! (Couvreur's translation, with past added). An edge that puts off the goal of an until leaves it
//! *pending*. A run is accepting if no until is pending for ever.

mod expansion;
pub mod pending;

use crate::bdd::{Bdd, Cube, Diagrams, KINDS};
use crate::error::{Budget, Error, Result};
use crate::normal::{Gate, Literal, Normal, Time};
use expansion::{Expansion, NEXT};
use indexmap::{IndexMap, IndexSet};
use pending::{Pending, PendingSets};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{ops::Range, rc::Rc};

/// A state's number. The initial state is 0.
pub type State = u32;

/// The number of a class of letters that the formula cannot tell apart.
pub type Letter = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub target: State,
    pub pending: Pending,
}

/// One way to meet a function: what then must hold next, and what is put off.
#[derive(Clone, Copy)]
struct Choice {
    /// The implicant itself.
    function: Bdd,
    obligations: u32,
    pending: Pending,
}

/// What storing an edge or a state costs, so that the budget of steps bounds memory too.
const STORING: usize = 16;

pub struct Automaton {
    pub normal: Normal,
    pub pending: PendingSets,
    pub edges: Vec<Edge>,
    /// Each pair of states with an edge for some letter that was read so far.
    pub skeleton: IndexSet<(State, Edge), FxBuildHasher>,
    diagrams: Diagrams,
    expansion: Expansion,
    /// The values of the gates without temporal operators that temporal gates use.
    letters: IndexSet<Vec<u32>, FxBuildHasher>,
    letter_of_atoms: FxHashMap<Vec<u32>, Letter>,
    /// Sets of obligations, each with the past gates inside it.
    obligations: IndexMap<Vec<Literal>, Rc<[u32]>, FxBuildHasher>,
    /// Obligations, and the past gates that look back on something true.
    states: IndexSet<(u32, Vec<u32>), FxBuildHasher>,
    choices: FxHashMap<Bdd, Rc<[Choice]>>,
    known: FxHashMap<(State, Letter), Range<u32>>,
}

impl Automaton {
    /// The automaton for the words that satisfy `normal`, or if not `positive` its negation.
    pub fn new(normal: Normal, positive: bool, extra_steps: usize) -> Result<Self> {
        let root = normal.root.signed(positive);
        let mut automaton = Self {
            expansion: Expansion::new(&normal),
            normal,
            pending: PendingSets::default(),
            edges: Vec::new(),
            skeleton: IndexSet::default(),
            diagrams: Diagrams::new(Budget::Steps.limit().saturating_add(extra_steps)),
            letters: IndexSet::default(),
            letter_of_atoms: FxHashMap::default(),
            obligations: IndexMap::default(),
            states: IndexSet::default(),
            choices: FxHashMap::default(),
            known: FxHashMap::default(),
        };
        let obligations = automaton.oblige(vec![root])?;
        automaton.states.insert((obligations, Vec::new()));
        Ok(automaton)
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// What must hold from `state` on, and the past gates with whether each looks back on truth.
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
        self.diagrams.spend(STORING + self.normal.len() / 4)?;
        let letter = self.letters.insert_full(self.expansion.conditions(&self.normal, atoms)).0;
        self.letter_of_atoms.insert(atoms.to_vec(), letter as Letter);
        Ok(letter as Letter)
    }

    /// The edges that leave `state` on `letter`, as a range of [`Self::edges`].
    pub fn read(&mut self, state: State, letter: Letter) -> Result<Range<u32>> {
        if let Some(edges) = self.known.get(&(state, letter)) {
            return Ok(edges.clone());
        }
        self.diagrams.spend(STORING)?;
        let (obligations, memory) = &self.states[state as usize];
        self.expansion.reset(&self.letters[letter as usize], memory);
        let mut due = Bdd::TRUE;
        for &literal in self.obligations.get_index(*obligations as usize).expect("interned").0 {
            let function = self.expansion.of(literal, &self.normal, &mut self.diagrams)?;
            due = self.diagrams.and(due, function)?;
            if due == Bdd::FALSE {
                break;
            }
        }
        let first = self.edges.len() as u32;
        for &choice in self.choices(due)?.iter() {
            self.follow(state, choice)?;
        }
        let edges = first..self.edges.len() as u32;
        self.known.insert((state, letter), edges.clone());
        Ok(edges)
    }

    /// Adds the edges for `choice`, with the memory that its obligations need. Where a past
    /// operator's operand depends on the future, its value is guessed and becomes an obligation.
    fn follow(&mut self, source: State, choice: Choice) -> Result<()> {
        let past = self.obligations[choice.obligations as usize].clone();
        let mut guesses = vec![(0, choice.function, Vec::new())];
        'guesses: while let Some((done, mut function, mut memory)) = guesses.pop() {
            for (index, &gate) in past.iter().enumerate().skip(done) {
                let remembered = match self.normal.gate(gate as usize) {
                    Gate::Step(_, operand) => operand,
                    _ => Literal::new(gate as usize, true),
                };
                let mut assuming = |literal| {
                    let value = self.expansion.of(literal, &self.normal, &mut self.diagrams)?;
                    self.diagrams.and(function, value)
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
            for choice in self.choices(function)?.iter() {
                self.diagrams.spend(STORING + past.len())?;
                let needed = &self.obligations[choice.obligations as usize];
                let kept = memory.iter().copied().filter(|gate| needed.binary_search(gate).is_ok());
                let (target, is_new) =
                    self.states.insert_full((choice.obligations, kept.collect()));
                let edge = Edge { target: target as State, pending: choice.pending };
                self.edges.push(edge);
                let is_new_edge = self.skeleton.insert((source, edge));
                self.diagrams
                    .spend(STORING * (2 * usize::from(is_new) + usize::from(is_new_edge)))?;
            }
        }
        Ok(())
    }

    fn choices(&mut self, function: Bdd) -> Result<Rc<[Choice]>> {
        if let Some(choices) = self.choices.get(&function) {
            return Ok(choices.clone());
        }
        let most = Budget::Choices.limit();
        let cubes = self.diagrams.cover(function, most)?.ok_or(Error::Budget(Budget::Choices))?;
        let choices = cubes.iter().map(|cube| self.choice(cube)).collect::<Result<Rc<[_]>>>()?;
        self.choices.insert(function, choices.clone());
        Ok(choices)
    }

    fn choice(&mut self, cube: &Cube) -> Result<Choice> {
        self.diagrams.spend(STORING + cube.len())?;
        let (mut next, mut pending) = (Vec::new(), Vec::new());
        for &(var, value) in cube.iter().rev() {
            match var % KINDS {
                NEXT => next.push(Literal::new((var / KINDS) as usize, value)),
                _ => pending.push(var / KINDS),
            }
        }
        Ok(Choice {
            function: self.diagrams.cube(cube)?,
            obligations: self.oblige(next)?,
            pending: self.pending.intern(pending),
        })
    }

    /// The number of a set of obligations. Those that another one asks for anyway are left out:
    /// `G F p` with `F p` is the same state as `G F p`.
    fn oblige(&mut self, mut literals: Vec<Literal>) -> Result<u32> {
        let mut implied = FxHashSet::default();
        let mut stack = literals.clone();
        while let Some(literal) = stack.pop() {
            let parts = match (self.normal.gate(literal.gate()), literal.is_positive()) {
                (Gate::And(a, b), true) => [a, b],
                (Gate::Until(_, _, goal), false) => [!goal, !goal],
                _ => continue,
            };
            stack.extend(parts.into_iter().filter(|&part| implied.insert(part)));
        }
        self.diagrams.spend(implied.len())?;
        literals.retain(|literal| *literal != Literal::TRUE && !implied.contains(literal));
        if let Some(index) = self.obligations.get_index_of(&literals) {
            return Ok(index as u32);
        }
        let mut past = Vec::new();
        let mut seen = FxHashSet::default();
        stack.clone_from(&literals);
        while let Some(literal) = stack.pop() {
            if self.expansion.is_temporal(literal)
                && seen.insert(Literal::new(literal.gate(), true))
            {
                let gate = self.normal.gate(literal.gate());
                past.extend((gate.time() == Some(Time::Past)).then_some(literal.gate() as u32));
                stack.extend(gate.operands());
            }
        }
        self.diagrams.spend(STORING + seen.len())?;
        past.sort_unstable();
        Ok(self.obligations.insert_full(literals, past.into()).0 as u32)
    }
}
