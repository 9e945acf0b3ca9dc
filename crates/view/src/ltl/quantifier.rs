//! The way in to one quantifier of a CTL* formula, whose path formula a timeline shows.

use crate::{Outcome, say};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Id, Math, Quantifier, StateId};
use unfold::internal::ltl::StarLabelling;
use unfold::internal::proof::prose::{QUOTED, state};

/// How many of the outermost quantifiers are offered.
const OFFERED: usize = 12;

/// A quantified subformula at a state, as a link stores it.
pub type Level = (u32, String);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuantifierView {
    /// The outermost quantifiers at the verdict's state, each with its value there.
    pub outermost: Vec<(Level, Math)>,
    /// From one of those in to the one that is shown.
    pub trail: Vec<(Level, Math)>,
    pub is_existential: bool,
}

/// `s ⊨ E G F p`, or `s ⊭ …`.
pub fn judged(star: &StarLabelling, id: Id, at: StateId) -> (Level, Math) {
    let model = star.kripke().model();
    let sign = if star.satisfies(at, id) { " ⊨ " } else { " ⊭ " };
    let formula = star.formula().table().math(id, QUOTED);
    ((id.index() as u32, model.name(at).into()), say!(state(model, at).symbol(sign), formula))
}

/// Follows as much of `trail` as still fits the model and the formula. Without any, it takes the
/// quantifier that the verdict's path is about, or else the first that settles the verdict.
pub fn follow(
    star: &StarLabelling,
    start: StateId,
    trail: &[Level],
) -> Outcome<((Id, StateId), QuantifierView)> {
    let (kripke, table) = (star.kripke(), star.formula().table());
    let (all, settling) = (star.outermost(None), star.outermost(Some(start)));
    let has_lasso = |&&id: &&Id| star.has_lasso(start, id);
    let chosen = trail.first().and_then(|level| all.iter().find(|id| id.index() as u32 == level.0));
    let first = chosen.or(settling.iter().find(has_lasso)).or(settling.first()).or(all.first());
    let mut last = (*first.ok_or("The formula has no quantifier.")?, start);
    let mut levels = vec![judged(star, last.0, last.1)];
    for (index, name) in trail.iter().skip(1).filter(|_| chosen.is_some()) {
        let id =
            table.id(*index as usize).filter(|&id| id < last.0 && star.quantified(id).is_some());
        let at =
            kripke.model().state(name).filter(|at| kripke.fairly_reachable(&[last.1]).contains(at));
        let Some(next) = id.zip(at) else { break };
        levels.push(judged(star, next.0, next.1));
        last = next;
    }
    let view = QuantifierView {
        outermost: all.iter().take(OFFERED).map(|&id| judged(star, id, start)).collect(),
        trail: levels,
        is_existential: matches!(star.quantified(last.0), Some((Quantifier::Exists, _))),
    };
    Ok((last, view))
}
