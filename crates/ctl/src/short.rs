//! Making a short proof from the labels, in time linear in the model for each subformula.
//!
//! A premise has its conclusion's formula or an operand of it, and operands come earlier in the
//! table. So the subformulas are taken from the last to the first. When its turn comes, every line
//! that cites a subformula from outside has been made, and the lines of one subformula stand
//! together.
//!
//! The choices are those of the tree. For `F` and `U` they descend the rounds of the fixpoint, so
//! those references form no cycle. Under fairness, a line of `EG` or `ER` that lies on a fair cycle
//! cites each state that follows it there.

use crate::Labelling;
use crate::fair::Cycles;
use crate::labelling::pass_work;
use rustc_hash::FxHashMap;
use unfold_kernel::{Rule, Sequent, ShortLine, ShortProof};
use unfold_logic::{Id, Quantifier, StateId, budget};

/// What a line or a reference takes, with its checking.
const ENTRY_BYTES: usize = 18;
const ENTRY_WORK: u64 = 16;

/// A reference that waits for its line: the state, and the place in [`ShortProof::references`].
type Wanted = (StateId, u32);

struct Builder<'a> {
    labelling: &'a Labelling,
    proof: ShortProof,
    /// By subformula.
    wanted: Vec<Vec<Wanted>>,
    /// One more than the number of each state's latest line, of whatever subformula.
    latest: Vec<u32>,
    /// The subformula whose lines are being made, and the number of its first.
    formula: Id,
    first: usize,
}

/// The edges that the lines of one `EG` or `ER` follow within its fair components.
struct Circuits<'a> {
    cycles: Cycles<'a>,
    following: FxHashMap<StateId, Vec<StateId>>,
}

impl<'a> Circuits<'a> {
    fn new(labelling: &'a Labelling, formula: Id) -> Self {
        let components = labelling.fair_components(formula).expect("it is an `EG` or an `ER`");
        Self {
            cycles: Cycles::new(labelling.kripke(), components),
            following: FxHashMap::default(),
        }
    }

    /// The first state of a component to be asked starts its cycle. Those off the cycle lead to it.
    fn following(&mut self, state: StateId) -> Vec<StateId> {
        if !self.cycles.has_cycle(state) {
            for edge in self.cycles.cycle(state).windows(2) {
                let following = self.following.entry(edge[0]).or_default();
                following.extend((!following.contains(&edge[1])).then_some(edge[1]));
            }
        }
        self.following.remove(&state).unwrap_or_else(|| vec![self.cycles.towards_cycle(state)])
    }
}

impl Labelling {
    /// The short proof of the formula at `starts`, or of its dual where it fails at the first. It
    /// must have the same value at them all. `None` if the proof would pass the budget. It
    /// has not been checked.
    pub fn short_proof(&self, starts: &[StateId]) -> Option<ShortProof> {
        budget::metered(|| {
            let (table, formula) = (self.form.table(), self.root(starts[0]).formula);
            let mut builder = Builder {
                labelling: self,
                proof: ShortProof::default(),
                wanted: vec![Vec::new(); table.len()],
                latest: vec![0; self.model().state_count()],
                formula,
                first: 0,
            };
            starts.iter().for_each(|&start| _ = builder.line_at(start));
            for (id, _) in table.iter().rev().skip_while(|&(id, _)| id != formula) {
                builder.formula = id;
                for (state, place) in std::mem::take(&mut builder.wanted[id.index()]) {
                    builder.proof.references[place as usize] = builder.line_at(state);
                }
                builder.justify()?;
                builder.first = builder.proof.lines.len();
            }
            Some(builder.proof)
        })
    }
}

impl Builder<'_> {
    fn has_line(&self, state: StateId) -> bool {
        self.latest[state as usize] as usize > self.first
    }

    /// The number of the current subformula's line at `state`. A new one has no true rule yet.
    fn line_at(&mut self, state: StateId) -> u32 {
        if !self.has_line(state) {
            self.proof.lines.push(ShortLine { state, formula: self.formula, rule: Rule::True });
            self.latest[state as usize] = self.proof.lines.len() as u32;
        }
        self.latest[state as usize] - 1
    }

    /// Gives each line of the current subformula its rule and references, which may add further ones.
    fn justify(&mut self) -> Option<()> {
        let (labelling, formula) = (self.labelling, self.formula);
        let (mut rounds, mut lasso, mut circuits) = (None, None, None);
        while let Some(&ShortLine { state, .. }) = self.proof.lines.get(self.proof.ends.len()) {
            let mut following = Vec::new();
            let onward = || {
                if labelling.least_fixpoint(formula, &[]).is_some() {
                    let rounds = rounds.get_or_insert_with(|| labelling.rounds(formula));
                    if rounds[state as usize] > 0 {
                        return labelling.nearest(state, rounds);
                    }
                    // Only under fairness is a goal left again: it lies in a fair component.
                    let circuits =
                        circuits.get_or_insert_with(|| Circuits::new(labelling, formula));
                    following = circuits.following(state);
                    return following.first().copied();
                }
                let lasso = lasso.get_or_insert_with(|| self.lasso_from(state));
                lasso.get(&state).copied().or_else(|| self.any_successor(state))
            };
            let choice = labelling.choose_with(&Sequent::new(state, formula), onward);
            let choice = choice.expect("a true formula has a rule");
            let instance = choice.rule.instance(labelling.form.table(), formula);
            let instance = instance.expect("the rule was chosen for this formula");
            instance.here.iter().for_each(|&operand| self.cite(state, operand));
            if let Some(onward) = instance.onward {
                let states = match onward.quantifier {
                    Quantifier::All => labelling.model().successors(state),
                    Quantifier::Exists if following.is_empty() => choice.successor.as_slice(),
                    Quantifier::Exists => &following,
                };
                states.iter().for_each(|&next| self.cite(next, onward.formula));
            }
            let ShortProof { lines, ends, references } = &mut self.proof;
            let entries = 1 + references.len() - ends.last().map_or(0, |&end| end as usize);
            budget::hold(entries * ENTRY_BYTES)
                .and(budget::spend(entries as u64 * ENTRY_WORK))
                .ok()?;
            lines[ends.len()].rule = choice.rule;
            ends.push(references.len() as u32);
        }
        let passes = u64::from(rounds.is_some()) + u64::from(lasso.is_some());
        budget::spend(passes * pass_work(labelling.kripke())).ok()
    }

    fn cite(&mut self, state: StateId, formula: Id) {
        let line = if formula == self.formula {
            self.line_at(state)
        } else {
            self.wanted[formula.index()].push((state, self.proof.references.len() as u32));
            0
        };
        self.proof.references.push(line);
    }

    /// The edges of the short walk that proves an `EG` or `ER`. Finding one takes a pass over the
    /// model, so only the first line has one.
    fn lasso_from(&self, start: StateId) -> FxHashMap<StateId, StateId> {
        let walk = self.labelling.walk(self.formula, start);
        walk.windows(2).map(|edge| (edge[0], edge[1])).collect()
    }

    /// A successor that satisfies the current subformula; one with a line, if there is one.
    fn any_successor(&self, state: StateId) -> Option<StateId> {
        let successors = self.labelling.model().successors(state).iter().copied();
        let satisfying = successors.filter(|&next| self.labelling.satisfies(next, self.formula));
        satisfying.min_by_key(|&next| !self.has_line(next))
    }
}
