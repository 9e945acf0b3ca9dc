//! What settles a verdict of CTL*: its quantifiers from the outside in, with their lassos.

use super::{Decided, Findings, Satisfying, explained_state};
use crate::{Error, Formula, Path, StateId};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::sync::Arc;
use unfold_logic::{Id, Kripke, Math, Node};
use unfold_ltl::{Lasso, PathTimeline, StarLabelling};

/// The most quantifiers that are explained. Each costs a run of the LTL checker.
const EXPLAINED: usize = 12;

/// The most cells of a timeline that are gone through for the quantifiers within one.
const TRACED: usize = 2_000;

/// The value of a subformula `A ψ` or `E ψ` at one state.
///
/// ```
/// let verdict = unfold::Document::read("a <-> b\ncheck E G F b").claims()[0].check()?;
/// assert_eq!(verdict.quantifiers()[0].path.as_ref().unwrap().to_string(), "(a → b)^ω");
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QuantifierVerdict {
    /// The subformula.
    pub formula: Formula,
    /// How many lassos lead to it from the whole formula.
    pub depth: usize,
    /// A state on the last of those, or else the verdict's own.
    pub state: StateId,
    /// Its value there.
    pub holds: bool,
    /// The witness of an `E` that holds, or the counterexample to an `A` that fails.
    pub path: Option<Path>,
    id: Id,
}

struct Star {
    labelling: StarLabelling,
    quantifiers: Vec<QuantifierVerdict>,
}

/// The quantified subformulas among the causes of a timeline's value, each at the first state where
/// it is one.
fn inner_quantifiers(on: &PathTimeline, lasso: &Lasso) -> Vec<(Id, StateId)> {
    let (timeline, states) = (&on.timeline, Vec::from_iter(lasso.states()));
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut queue = VecDeque::from([(timeline.formula().root(), 0)]);
    while let Some((id, position)) = queue.pop_front() {
        let whole = on.ids[id.index()];
        if let Node::Quantified(..) = timeline.formula().table().node(id)
            && found.iter().all(|&(other, _)| other != whole)
        {
            found.push((whole, states[timeline.letter(position)]));
        }
        // One position of each run stands for the others, so a long lasso hides no subformula.
        for cause in timeline.reason(id, position).causes {
            let cell = (cause.subformula, timeline.column(cause.positions.start));
            queue.extend((seen.len() < TRACED && seen.insert(cell)).then_some(cell));
        }
    }
    found
}

fn failing(labelling: &StarLabelling) -> Option<StateId> {
    labelling.kripke().initial().iter().copied().find(|&state| !labelling.holds(state))
}

pub fn of_ctl_star(kripke: &Kripke, formula: &Formula, progress: &mut dyn FnMut(f32)) -> Decided {
    let found = explain(StarLabelling::new(kripke, formula, progress)?, &|_, _| true)?;
    Ok(found.expect("the model has every lasso"))
}

/// The findings, or else the state and the subformula of the first lasso that the model lacks.
type Explained = Result<Arc<dyn Findings>, (StateId, Id)>;

/// `has` tells whether the model is known to have a lasso.
pub(super) fn explain(
    labelling: StarLabelling,
    has: &dyn Fn(StateId, Id) -> bool,
) -> Result<Explained, Error> {
    let start = explained_state(labelling.kripke(), failing(&labelling));
    let mut stack = Vec::new();
    if labelling.kripke().is_fair(start) {
        stack.extend(labelling.outermost(Some(start)).iter().rev().map(|&id| (id, start, 0)));
    }
    let mut quantifiers = Vec::new();
    while let Some((id, state, depth)) = stack.pop().filter(|_| quantifiers.len() < EXPLAINED) {
        if labelling.has_lasso(state, id) && !has(state, id) {
            return Ok(Err((state, id)));
        }
        let mut path = None;
        if let Some((lasso, (_, inner))) = labelling.lasso(state, id)?.zip(labelling.quantified(id))
        {
            let within = inner_quantifiers(&labelling.timeline(inner, &lasso)?, &lasso);
            stack.extend(within.iter().rev().map(|&(id, state)| (id, state, depth + 1)));
            let (model, Lasso { stem, cycle }) = (labelling.kripke().model(), lasso);
            path =
                Some(Path { model: Arc::clone(model), stem, cycle, complete: within.is_empty() });
        }
        let (formula, holds) =
            (labelling.formula().table().formula(id), labelling.satisfies(state, id));
        quantifiers.push(QuantifierVerdict { formula, depth, state, holds, path, id });
    }
    Ok(Ok(Arc::new(Star { labelling, quantifiers })))
}

impl Findings for Star {
    fn failing(&self) -> Option<StateId> {
        failing(&self.labelling)
    }

    /// The first lasso from the verdict's own state.
    fn path(&self, _: StateId) -> Option<Path> {
        let path = self.quantifiers.iter().find_map(|quantifier| quantifier.path.clone())?;
        Some(Path { complete: self.quantifiers.len() == 1, ..path })
    }

    fn reason(&self, state: StateId) -> Math {
        let lasso = |Path { stem, cycle, .. }| Lasso { stem, cycle };
        let outermost = self.quantifiers.iter().filter(|found| found.depth == 0);
        let outermost =
            Vec::from_iter(outermost.map(|found| (found.id, found.path.clone().map(lasso))));
        unfold_proof::plain::of_quantifiers(&self.labelling, state, &outermost)
    }

    fn holds_at(&self, state: StateId) -> Option<bool> {
        Some(self.labelling.holds(state))
    }

    /// A path formula stands under an `A`, as it would on its own.
    fn satisfying(&self, subformula: Id) -> Result<Satisfying, Error> {
        let (star, kripke) = (&self.labelling, self.labelling.kripke());
        if star.states(subformula).is_some() {
            return Ok(Satisfying::known(kripke, |state| star.satisfies(state, subformula)));
        }
        let own =
            StarLabelling::new(kripke, &star.formula().table().formula(subformula), &mut |_| {})?;
        Ok(Satisfying {
            is_about_paths: true,
            ..Satisfying::known(kripke, |state| own.holds(state))
        })
    }

    fn quantifiers(&self) -> Option<(&StarLabelling, &[QuantifierVerdict])> {
        Some((&self.labelling, &self.quantifiers))
    }
}
