//! CTL* by labelling (Emerson and Lei, 1987). From the inside out, each quantifier is one LTL
//! question about all states, in which the state formulas under it are atoms.
//!
//! Invariant: when a subformula's turn comes, every state formula within it has its set of states.

use crate::check::refuse_dead_ends;
use crate::error::{Error, Result, spend};
use crate::product::Product;
use crate::{Lasso, Timeline, check};
use fixedbitset::FixedBitSet;
use unfold_logic::{Formula, Id, Kripke, Node, Quantifier, StateId, Valuation, budget};

/// A model labelled with the state formulas within a formula of CTL*.
#[derive(Debug)]
pub struct StarLabelling {
    kripke: Kripke,
    formula: Formula,
    /// By subformula; `None` for a path formula.
    sets: Vec<Option<FixedBitSet>>,
}

/// A quantifier's path formula, evaluated on one lasso.
#[derive(Clone, Debug)]
pub struct PathTimeline {
    pub timeline: Timeline,
    /// For each of the timeline's subformulas, its id in the whole formula.
    pub ids: Vec<Id>,
}

impl StarLabelling {
    /// For a given formula, it takes time linear in the model. `progress` gets the fraction done.
    pub fn new(kripke: &Kripke, formula: &Formula, progress: &mut dyn FnMut(f32)) -> Result<Self> {
        budget::metered(|| {
            refuse_dead_ends(kripke)?;
            let (formula, count) = (formula.as_state_formula(), kripke.model().state_count());
            let table = formula.table().clone();
            budget::hold(table.len().saturating_mul(count / 8))?;
            spend(table.len(), count as u64 / 16)?;
            let mut labelling = Self { kripke: kripke.clone(), formula, sets: Vec::new() };
            for ((id, node), is_state) in table.iter().zip(table.state_formulas()) {
                let set = is_state.then(|| labelling.label(node)).transpose()?;
                labelling.sets.push(set);
                progress(id.index() as f32 / table.len() as f32);
            }
            Ok(labelling)
        })
    }

    /// On a part of a larger model, whose quantifiers are `given`, by subformula and state.
    pub fn of_excerpt(
        kripke: &Kripke,
        formula: &Formula,
        given: &dyn Fn(Id, StateId) -> bool,
    ) -> Result<Self> {
        let (formula, model) = (formula.as_state_formula(), kripke.model());
        let table = formula.table().clone();
        let mut labelling = Self { kripke: kripke.clone(), formula, sets: Vec::new() };
        for ((id, node), is_state) in table.iter().zip(table.state_formulas()) {
            labelling.sets.push(match node {
                Node::Quantified(..) => {
                    let mut set = FixedBitSet::with_capacity(model.state_count());
                    set.extend(
                        model
                            .states()
                            .filter(|&state| given(id, state))
                            .map(|state| state as usize),
                    );
                    Some(set)
                }
                _ => is_state.then(|| labelling.label(node)).transpose()?,
            });
        }
        Ok(labelling)
    }

    fn label(&self, node: Node) -> Result<FixedBitSet> {
        let model = self.kripke.model();
        let of = |id: Id| self.states(id).expect("a connective of states has states for operands");
        let not = |mut set: FixedBitSet| {
            set.toggle_range(..);
            set
        };
        let mut set = FixedBitSet::with_capacity(model.state_count());
        Ok(match node {
            Node::False => set,
            Node::True => not(set),
            Node::Atom(symbol) => {
                let states = self.kripke.valuation().states(self.formula.table().name(symbol));
                set.extend(states.iter().map(|&state| state as usize));
                set
            }
            Node::Not(a) => not(of(a).clone()),
            Node::And(a, b) => of(a) & of(b),
            Node::Or(a, b) => of(a) | of(b),
            Node::Implies(a, b) => &not(of(a).clone()) | of(b),
            Node::Iff(a, b) => not(of(a) ^ of(b)),
            Node::Quantified(quantifier, path) => {
                let (kripke, formula) = self.as_ltl(path, &Vec::from_iter(model.states()));
                spend(model.state_count(), 2 * kripke.valuation().atom_count() as u64)?;
                let is_existential = quantifier == Quantifier::Exists;
                let starts = Product::new(&kripke, &formula, is_existential)?.accepted_starts()?;
                if is_existential { starts } else { not(starts) }
            }
            Node::Unary(..) | Node::Binary(..) => unreachable!("{node:?} is a path formula"),
        })
    }

    /// `path` with an atom for each largest state formula in it, and the structure for those atoms.
    fn as_ltl(&self, path: Id, initial: &[StateId]) -> (Kripke, Formula) {
        let (formula, parts) =
            self.formula.table().with_atoms_for(path, |id| self.states(id).is_some());
        let mut sets = parts.into_iter().filter_map(|id| self.states(id));
        let valuation = Valuation::new(self.kripke.model(), formula.table().names(), |_| {
            Vec::from_iter(
                sets.next().into_iter().flat_map(|set| set.ones().map(|state| state as StateId)),
            )
        });
        (self.kripke.relabelled(initial, valuation), formula)
    }

    pub fn kripke(&self) -> &Kripke {
        &self.kripke
    }

    /// The formula, with an `A` before it if it was a path formula.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The states that satisfy a subformula; `None` for a path formula.
    pub fn states(&self, id: Id) -> Option<&FixedBitSet> {
        self.sets[id.index()].as_ref()
    }

    /// Whether `id` is a state formula that is true at `state`.
    pub fn satisfies(&self, state: StateId, id: Id) -> bool {
        self.states(id).is_some_and(|set| set.contains(state as usize))
    }

    /// Whether the formula holds at `state`, as any does where no fair path starts.
    pub fn holds(&self, state: StateId) -> bool {
        self.satisfies(state, self.formula.root()) || !self.kripke.is_fair(state)
    }

    /// The quantifier of a subformula, and its path formula.
    pub fn quantified(&self, id: Id) -> Option<(Quantifier, Id)> {
        match self.formula.table().node(id) {
            Node::Quantified(quantifier, path) => Some((quantifier, path)),
            _ => None,
        }
    }

    /// Whether one path shows the subformula's value at `state`: it is an `E` that holds or an `A`
    /// that fails.
    pub fn has_lasso(&self, state: StateId, id: Id) -> bool {
        self.quantified(id).is_some_and(|(quantifier, _)| {
            (quantifier == Quantifier::Exists) == self.satisfies(state, id)
        })
    }

    /// The witness of an `E` that holds at `state`, or the counterexample to an `A` that fails
    /// there, replayed as any of LTL is. `None` where the value is about all paths.
    pub fn lasso(&self, state: StateId, id: Id) -> Result<Option<Lasso>> {
        let holds = self.satisfies(state, id);
        let quantified = self.quantified(id).filter(|_| self.has_lasso(state, id));
        let Some((_, path)) = quantified else { return Ok(None) };
        let (kripke, formula) = self.as_ltl(path, &[state]);
        let violated = if holds { formula.under(Node::Not) } else { formula };
        check(&kripke, &violated)?.ok_or(Error::Replay).map(Some)
    }

    /// The subformula `path` on `lasso`, with the labels for its quantified subformulas.
    pub fn timeline(&self, path: Id, lasso: &Lasso) -> Result<PathTimeline> {
        let (formula, mut whole) =
            (self.formula.table().formula(path), self.formula.table().clone());
        let mut ids: Vec<Id> = Vec::new();
        for (_, node) in formula.table().iter() {
            ids.push(match node {
                Node::Atom(symbol) => whole.atom(formula.table().name(symbol)),
                _ => whole.add(node.map(|operand| ids[operand.index()])),
            });
        }
        let states = Vec::from_iter(lasso.states());
        let holds = |id: Id, letter: usize| self.satisfies(states[letter], ids[id.index()]);
        let timeline = Timeline::of_labelled_path(&formula, &self.kripke, lasso, Some(&holds))?;
        Ok(PathTimeline { timeline, ids })
    }

    /// The outermost quantified subformulas of the whole formula, left to right. With `state`, only
    /// as many as it takes to settle its value there.
    pub fn outermost(&self, state: Option<StateId>) -> Vec<Id> {
        let (mut found, mut stack) = (Vec::new(), vec![self.formula.root()]);
        let mut seen = FixedBitSet::with_capacity(self.sets.len());
        while let Some(id) = stack.pop() {
            let node = self.formula.table().node(id);
            let decisive = match node {
                _ if seen.put(id.index()) => continue,
                Node::Quantified(..) => {
                    found.push(id);
                    continue;
                }
                Node::And(..) => &[false, false][..],
                Node::Or(..) => &[true, true],
                Node::Implies(..) => &[false, true],
                _ => &[],
            };
            let settles = |&(id, &value): &(Id, &bool)| {
                state.is_some_and(|state| self.satisfies(state, id) == value)
            };
            match node.operands().zip(decisive).find(settles) {
                Some((operand, _)) => stack.push(operand),
                None => stack.extend(node.operands().rev()),
            }
        }
        found
    }
}
