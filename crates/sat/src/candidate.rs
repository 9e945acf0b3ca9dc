//! A model that a search has come up with: checking it, and leaving out what it does not need.

use crate::Error;
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::{Formula, Kripke, Logic, Model, StateId, Word, budget};
use unfold_ltl::StarLabelling;

/// The work allowed for shrinking, in edges times subformulas over all the checks.
const SHRINKING_EFFORT: usize = 5_000_000;

/// What setting up a check is charged, in edges.
const CHECK_OVERHEAD: usize = 20;

/// A model without dead ends. It starts at state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Candidate {
    pub successors: Vec<Vec<StateId>>,
    /// The names of the atoms that are true at each state.
    pub labels: Vec<Vec<String>>,
}

/// One way to make a model smaller.
enum Cut {
    /// The edges into the first state go to the second instead.
    Merge(StateId, StateId),
    /// A state's successor with this number.
    Edge(usize, usize),
    /// A state's label with this number.
    Label(usize, usize),
}

impl Candidate {
    /// The model whose one path is `word`.
    pub fn of_word(word: &Word) -> Self {
        let labels = [&word.stem[..], &word.cycle].concat();
        let next = (1..labels.len()).chain([word.stem.len()]);
        Self { successors: next.map(|state| vec![state as StateId]).collect(), labels }
    }

    pub fn state_count(&self) -> usize {
        self.successors.len()
    }

    /// With the states `s0`, `s1`, …, or with another letter if one of `atoms` has such a name.
    pub fn to_model<'a>(&self, atoms: impl Iterator<Item = &'a str> + Clone) -> Model {
        let is_numbered =
            |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
        let mut prefix = String::from("s");
        while atoms.clone().any(|atom| atom.strip_prefix(&prefix).is_some_and(is_numbered)) {
            prefix.push('t');
        }
        let rows = self.successors.iter().zip(&self.labels).enumerate();
        Model::from_rows(rows.map(|(state, (successors, labels))| {
            (format!("{prefix}{state}"), successors.clone(), labels.clone())
        }))
    }

    /// The model checker's verdict on a state formula.
    pub fn satisfies(&self, formula: &Formula) -> Result<bool, Error> {
        let kripke = Kripke::labelled(Arc::new(self.to_model([].into_iter())), 0, formula);
        Ok(match formula.logic() {
            _ if self.successors.iter().any(Vec::is_empty) => false,
            Logic::Propositional | Logic::Ctl => {
                match Labelling::new(&kripke, formula, &mut |_| {}) {
                    Ok(labelling) => labelling.holds(0),
                    Err(unfold_ctl::Error::Budget(limit)) => return Err(limit.into()),
                    Err(unfold_ctl::Error::NotCtl) => unreachable!("its logic is CTL"),
                }
            }
            _ => StarLabelling::new(&kripke, formula, &mut |_| {})?.holds(0),
        })
    }

    /// The states that the start reaches, numbered breadth first.
    fn reachable(&self) -> Self {
        let mut numbers = vec![None; self.state_count()];
        let (mut order, mut result) = (vec![0], Self::default());
        numbers[0] = Some(0);
        while let Some(&state) = order.get(result.state_count()) {
            let mut row = Vec::new();
            for &next in &self.successors[state] {
                let number = *numbers[next as usize].get_or_insert_with(|| {
                    order.push(next as usize);
                    order.len() as StateId - 1
                });
                if let Err(at) = row.binary_search(&number) {
                    row.insert(at, number);
                }
            }
            result.successors.push(row);
            result.labels.push(self.labels[state].clone());
        }
        result
    }

    fn cuts(&self) -> impl Iterator<Item = Cut> {
        let states = || 0..self.state_count();
        let merges = states().rev().flat_map(move |from| {
            let alike = (0..from).filter(move |&into| self.labels[from] == self.labels[into]);
            alike.map(move |into| Cut::Merge(from as StateId, into as StateId))
        });
        let edges = states().flat_map(|state| {
            let count = self.successors[state].len();
            (0..count).filter(move |_| count > 1).map(move |nth| Cut::Edge(state, nth))
        });
        let labels = states()
            .flat_map(|state| (0..self.labels[state].len()).map(move |nth| Cut::Label(state, nth)));
        edges.chain(merges).chain(labels)
    }

    fn after(&self, cut: &Cut) -> Self {
        let mut smaller = self.clone();
        match *cut {
            Cut::Merge(from, into) => {
                let targets = smaller.successors.iter_mut().flatten();
                targets.filter(|target| **target == from).for_each(|target| *target = into);
            }
            Cut::Edge(state, nth) => drop(smaller.successors[state].remove(nth)),
            Cut::Label(state, nth) => drop(smaller.labels[state].remove(nth)),
        }
        smaller.reachable()
    }

    /// Drops states, edges and labels for as long as it satisfies `formula`, and that is cheap.
    pub(crate) fn shrunk(self, formula: &Formula) -> Self {
        let (mut model, mut effort) = (self.reachable(), 0);
        // Looking for merges compares each pair of states.
        'smaller: while budget::spend((model.state_count() as u64).pow(2)).is_ok() {
            let edges = model.successors.iter().map(Vec::len).sum::<usize>();
            for cut in model.clone().cuts() {
                effort += (edges + CHECK_OVERHEAD) * formula.table().len();
                if effort > SHRINKING_EFFORT {
                    break;
                }
                let smaller = model.after(&cut);
                let Ok(satisfies) = smaller.satisfies(formula) else { break };
                if satisfies {
                    model = smaller;
                    continue 'smaller;
                }
            }
            break;
        }
        model
    }
}
