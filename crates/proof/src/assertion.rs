//! What explanations say about a model, as data.
//!
//! A sentence names states only through a [`Speaker`], which makes each phrase from an [`Assertion`]
//! and keeps that. Tests hold every assertion against the model. A state *counts* if there are no
//! fairness constraints, or a fair path starts there.

use crate::plain::clause;
use crate::prose::{
    self, LISTED, QUOTED, any_state, can_reach, list, path_word, state, state_list, states,
};
use crate::say;
use std::cell::RefCell;
use unfold_logic::{Id, Kripke, Math, Model, Quantifier, StateId, Subformulas, counted};

/// An edge of the model: from, and to.
pub type Edge = (StateId, StateId);

/// The most states that are listed as reachable.
const REACHED: usize = 10;

/// One thing that an explanation says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// Each of `states` counts, and the subformula has this value there.
    Value { states: Vec<StateId>, formula: Id, value: bool },
    /// Of the states that count and that `from` can reach, just `states` give the subformula this value.
    Only { from: StateId, states: Vec<StateId>, formula: Id, value: bool },
    /// These are edges between states that count.
    Edges(Vec<Edge>),
    /// The path that takes `stem`, and then `cycle` for ever, exists and is fair.
    Lasso { stem: Vec<StateId>, cycle: Vec<StateId> },
    /// `states` are all the successors of `of`, or all that count.
    Successors { of: StateId, states: Vec<StateId>, only_counting: bool },
    /// Paths from `from` pass only `states`, as long as they have not come to one of `ends`.
    Passes { from: Vec<StateId>, states: Vec<StateId>, ends: Vec<StateId> },
    /// From each of `from`, every path or some path comes to one of `to`, within so many steps.
    Arrives { quantifier: Quantifier, from: Vec<StateId>, to: Vec<StateId>, within: Option<u32> },
    /// These states have no successor.
    DeadEnds(Vec<StateId>),
    /// No fair path starts at any of these.
    Unfair(Vec<StateId>),
    /// The edge takes the constraint with this index.
    Takes { constraint: usize, edge: Edge },
    /// The constraint is enabled at each of `states`, or at none.
    Enabled { constraint: usize, states: Vec<StateId>, value: bool },
    /// None of `edges` takes the constraint.
    NeverTakes { constraint: usize, edges: Vec<Edge> },
    /// No fair path stays among `states`, which have a loop or have none.
    NoFairLoop { states: Vec<StateId>, has_loop: bool },
}

/// Sentences, with what they say about the model.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub text: Math,
    pub assertions: Vec<Assertion>,
}

/// Puts assertions into words, and keeps them.
pub(crate) struct Speaker<'a> {
    pub kripke: &'a Kripke,
    pub table: &'a Subformulas,
    said: RefCell<Vec<Assertion>>,
}

impl<'a> Speaker<'a> {
    pub fn new(kripke: &'a Kripke, table: &'a Subformulas) -> Self {
        Self { kripke, table, said: RefCell::default() }
    }

    pub fn model(&self) -> &'a Model {
        self.kripke.model()
    }

    /// `text`, with all that has been said since the last call.
    pub fn finish(&self, text: Math) -> Explanation {
        Explanation { text, assertions: self.said.take() }
    }

    /// `words`, which say just what `assertion` does.
    pub fn assert(&self, assertion: Assertion, words: Math) -> Math {
        self.said.borrow_mut().push(assertion);
        words
    }

    /// The same for a subformula's value.
    pub fn value(&self, states: &[StateId], formula: Id, value: bool, words: Math) -> Math {
        self.assert(Assertion::Value { states: states.into(), formula, value }, words)
    }

    /// In English: that a subformula holds at `states`, which the sentence has named.
    pub fn holds(&self, states: &[StateId], id: Id) -> Math {
        self.value(states, id, true, clause(self.table, id, true, path_word(self.kripke)))
    }

    /// "φ holds at a", or "φ does not hold at a".
    pub fn holds_at(&self, at: StateId, id: Id, value: bool) -> Math {
        let verb = if value { " holds at " } else { " does not hold at " };
        self.value(
            &[at],
            id,
            value,
            say!(self.table.math(id, QUOTED), verb, state(self.model(), at)),
        )
    }

    /// "of the states that a can reach, those where p holds are b and c"
    pub fn only_those(&self, from: StateId, formula: Id, value: bool, found: &[StateId]) -> Math {
        let (those, are) =
            if found.len() == 1 { ("the only one", " is ") } else { ("those", " are ") };
        let among = say!("of the states that ", state(self.model(), from), can_reach(self.kripke));
        let fact = clause(self.table, formula, value, path_word(self.kripke));
        let listed = state_list(self.model(), found, "and", REACHED);
        let words = say!(among, ", ", those, " where ", fact, are, listed);
        self.assert(Assertion::Only { from, states: found.into(), formula, value }, words)
    }

    /// `a → b → c`
    pub fn path(&self, path: &[StateId]) -> Math {
        let edges = path.windows(2).map(|edge| (edge[0], edge[1])).collect();
        self.assert(Assertion::Edges(edges), prose::path(self.model(), path))
    }

    /// `a → b and b → c`. Past `most` edges it ends in a count.
    pub fn edges(&self, edges: &[Edge], most: usize) -> Math {
        let edge = |&(from, to): &Edge| prose::path(self.model(), &[from, to]);
        self.assert(Assertion::Edges(edges.into()), list(edges.iter().map(edge), "and", most))
    }

    /// See [`prose::lasso`].
    pub fn lasso(&self, stem: &[StateId], cycle: &[StateId]) -> Math {
        let lasso = Assertion::Lasso { stem: stem.into(), cycle: cycle.into() };
        self.assert(lasso, prose::lasso(self.model(), stem, cycle))
    }

    /// The successors of a state, or those that count; and their names.
    pub fn successors(&self, of: StateId, only_counting: bool) -> (Vec<StateId>, Math) {
        let mut found = self.model().successors(of).to_vec();
        found.retain(|&next| !only_counting || self.kripke.is_fair(next));
        let (names, states) = (states(self.model(), &found), found.clone());
        (found, self.assert(Assertion::Successors { of, states, only_counting }, names))
    }

    /// "paths from a pass only a, b and c"
    pub fn passes_only(&self, from: StateId, passed: &[StateId], ends: &[StateId]) -> Math {
        let (start, listed) =
            (state(self.model(), from), state_list(self.model(), passed, "and", REACHED));
        let words = say!(path_word(self.kripke), "s from ", start, " pass only ", listed);
        self.passes(&[from], passed, ends, words)
    }

    /// `words` that say so in another way.
    pub fn passes(
        &self,
        from: &[StateId],
        states: &[StateId],
        ends: &[StateId],
        words: Math,
    ) -> Math {
        let (from, states, ends) = (from.into(), states.into(), ends.into());
        self.assert(Assertion::Passes { from, states, ends }, words)
    }

    /// " to a or b" or ", within 2 steps, to a or b", after a verb whose subject is the paths.
    pub fn arrives(
        &self,
        quantifier: Quantifier,
        from: &[StateId],
        to: &[StateId],
        within: Option<u32>,
    ) -> Math {
        let soon = within.map(|steps| format!(", within {},", counted(steps as usize, "step")));
        let words = say!(soon.unwrap_or_default(), " to ", any_state(self.model(), to));
        self.assert(
            Assertion::Arrives { quantifier, from: from.into(), to: to.into(), within },
            words,
        )
    }

    /// "a or b", which the sentence calls dead ends.
    pub fn dead_ends(&self, ends: &[StateId]) -> Math {
        self.assert(Assertion::DeadEnds(ends.into()), any_state(self.model(), ends))
    }

    /// "no fair path starts at a or b"
    pub fn unfair(&self, unfair: &[StateId]) -> Math {
        let words = say!("no fair path starts at ", state_list(self.model(), unfair, "or", LISTED));
        self.assert(Assertion::Unfair(unfair.into()), words)
    }
}
