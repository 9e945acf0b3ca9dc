//! SMV's `COMPUTE`: how many steps lie between two sets of states.
//!
//! The meaning is NuSMV's (Campos, Clarke, Marrero and Minea, 1994). Only the reachable states with a fair path
//! count, and fairness plays no other part.

use crate::{Claim, Error, StateId};
use std::collections::VecDeque;
use std::fmt;
use unfold_ctl::Labelling;
use unfold_logic::{Model, Node};

/// A `COMPUTE MIN [a, b]` or a `COMPUTE MAX [a, b]`.
///
/// ```
/// let text = "MODULE main VAR x : 0..9; ASSIGN init(x) := 0; next(x) := (x + 1) mod 10; COMPUTE MIN [x = 7, x = 1]";
/// let document = unfold::Document::read(text);
/// assert_eq!(document.computations()[0].compute()?, unfold::Distance::Steps(4));
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Computation {
    /// That of `a ∧ b`, which has the atoms of both.
    pub(crate) claim: Claim,
    pub(crate) is_max: bool,
}

/// The value of a [`Computation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distance {
    /// The fewest steps from a state with `a` to one with `b`, or the most until `b` first holds.
    Steps(u64),
    /// For `MIN`, no path leads there. For `MAX`, some path never does.
    Infinite,
    /// For `MAX`: no state has `a`, or none has `b`.
    Undefined,
}

/// As NuSMV prints it: the number, `infinity` or `undefined`.
impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Steps(steps) => steps.fmt(f),
            Self::Infinite => f.write_str("infinity"),
            Self::Undefined => f.write_str("undefined"),
        }
    }
}

/// For each state that `counts`, the fewest or the most steps to `goal`, if that is finite.
fn distances(
    model: &Model,
    counts: &dyn Fn(StateId) -> bool,
    goal: &[StateId],
    is_max: bool,
) -> Vec<Option<u64>> {
    // How many more of its successors must have their distance before a state has its own.
    let needed = |state| {
        if is_max { model.successors(state).iter().filter(|&&to| counts(to)).count() } else { 1 }
    };
    let (mut waiting, mut found) =
        (Vec::from_iter(model.states().map(needed)), vec![None; model.state_count()]);
    goal.iter().for_each(|&state| found[state as usize] = Some(0));
    let mut queue = VecDeque::from_iter(goal.iter().map(|&state| (state, 0)));
    while let Some((state, steps)) = queue.pop_front() {
        for &before in model.predecessors(state) {
            if found[before as usize].is_none() && counts(before) {
                waiting[before as usize] -= 1;
                if waiting[before as usize] == 0 {
                    found[before as usize] = Some(steps + 1);
                    queue.push_back((before, steps + 1));
                }
            }
        }
    }
    found
}

impl Computation {
    /// Whether it asks for the most steps, and not the fewest.
    pub fn is_max(&self) -> bool {
        self.is_max
    }

    /// As `main` would write it: `COMPUTE MIN [a, b]`.
    pub fn text(&self) -> &str {
        &self.stated().text
    }

    /// `main`, or the path of the instance that it stands in.
    pub fn instance(&self) -> &str {
        &self.stated().instance
    }

    /// What follows `NAME`, if anything does.
    pub fn name(&self) -> Option<&str> {
        self.stated().name.as_deref()
    }

    fn stated(&self) -> &crate::Specification {
        self.claim.specification().expect("it is made with one")
    }

    /// # Errors
    /// [`Error::Budget`] if it takes too much work or memory.
    pub fn compute(&self) -> Result<Distance, Error> {
        let (formula, kripke) = (self.claim.formula(), self.claim.kripke());
        let Node::And(from, to) = formula.table().node(formula.root()) else {
            unreachable!("it is made so")
        };
        let (are_met, steps) = match &self.claim.on_sets {
            Some(own) => (own.engine.distance)(own, formula, [from, to], self.is_max)?,
            None => {
                let labelling = Labelling::new(kripke, formula, &mut |_| {})?;
                let reached = kripke.fairly_reachable(kripke.initial());
                let [from, to] = [from, to].map(|id| {
                    let satisfies =
                        |state: &StateId| labelling.satisfies(*state, labelling.form().image(id));
                    Vec::from_iter(reached.iter().copied().filter(satisfies))
                });
                let found =
                    distances(kripke.model(), &|state| kripke.is_fair(state), &to, self.is_max);
                let mut each = from.iter().map(|&state| found[state as usize]);
                let steps = match self.is_max {
                    true => each.try_fold(0, |most, own| Some(own?.max(most))),
                    false => each.flatten().min(),
                };
                (!from.is_empty() && !to.is_empty(), steps)
            }
        };
        Ok(if self.is_max && !are_met {
            Distance::Undefined
        } else {
            steps.map_or(Distance::Infinite, Distance::Steps)
        })
    }
}
