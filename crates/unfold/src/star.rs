//! What settles a verdict of CTL*: its quantifiers from the outside in, with their lassos.

use crate::{Error, Formula, Path, StateId};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::sync::Arc;
use unfold_logic::{Id, Node};
use unfold_ltl::{Lasso, PathTimeline, StarLabelling};

/// The most quantifiers that are explained. Each costs a run of the LTL checker.
const EXPLAINED: usize = 12;

/// The most cells of a timeline that are gone through for the quantifiers within one.
const TRACED: usize = 2_000;

/// The value of a subformula `A ψ` or `E ψ` at one state.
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
    pub(crate) id: Id,
}

pub struct Star {
    pub labelling: StarLabelling,
    pub quantifiers: Vec<QuantifierVerdict>,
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

impl Star {
    pub fn new(labelling: StarLabelling, start: StateId) -> Result<Self, Error> {
        let mut stack = Vec::new();
        if labelling.kripke().is_fair(start) {
            stack.extend(labelling.outermost(Some(start)).iter().rev().map(|&id| (id, start, 0)));
        }
        let mut quantifiers = Vec::new();
        while let Some((id, state, depth)) = stack.pop().filter(|_| quantifiers.len() < EXPLAINED) {
            let mut path = None;
            if let Some((lasso, (_, inner))) =
                labelling.lasso(state, id)?.zip(labelling.quantified(id))
            {
                let within = inner_quantifiers(&labelling.timeline(inner, &lasso)?, &lasso);
                stack.extend(within.iter().rev().map(|&(id, state)| (id, state, depth + 1)));
                let (model, Lasso { stem, cycle }) = (labelling.kripke().model(), lasso);
                path = Some(Path {
                    model: Arc::clone(model),
                    stem,
                    cycle,
                    complete: within.is_empty(),
                });
            }
            let (formula, holds) =
                (labelling.formula().table().formula(id), labelling.satisfies(state, id));
            quantifiers.push(QuantifierVerdict { formula, depth, state, holds, path, id });
        }
        Ok(Self { labelling, quantifiers })
    }

    /// The quantifiers at the verdict's own state, with their lassos.
    pub fn outermost(&self) -> Vec<(Id, Option<Lasso>)> {
        let lasso = |Path { stem, cycle, .. }| Lasso { stem, cycle };
        let outermost = self.quantifiers.iter().filter(|found| found.depth == 0);
        outermost.map(|found| (found.id, found.path.clone().map(lasso))).collect()
    }

    /// The first lasso from the verdict's own state.
    pub fn path(&self) -> Option<Path> {
        let path = self.quantifiers.iter().find_map(|it| it.path.clone())?;
        Some(Path { complete: self.quantifiers.len() == 1, ..path })
    }
}
