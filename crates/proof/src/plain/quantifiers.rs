//! Why a formula of CTL* holds or fails: what its outermost quantifiers find.

use super::lasso::on_lasso;
use crate::prose;
use crate::prose::{QUOTED, how_many, lasso, paths_satisfy, search_finds_none, sentence};
use crate::say;
use unfold_logic::{Id, Math, StateId};
use unfold_ltl::{Lasso, StarLabelling};

/// The most quantifiers that are told of.
const TOLD: usize = 2;

fn of_quantifier(star: &StarLabelling, start: StateId, id: Id, path: Option<&Lasso>) -> Math {
    let (kripke, table) = (star.kripke(), star.formula().table());
    let Some((quantifier, inner)) = star.quantified(id) else { return Math::default() };
    let (holds, is_whole) = (star.satisfies(start, id), id == star.formula().root());
    let from = prose::start(kripke, start);
    let mut text =
        paths_satisfy(kripke, how_many(quantifier, holds), from, table.math(inner, QUOTED));
    if !is_whole {
        text = say!(table.math(id, QUOTED), if holds { " holds: " } else { " fails: " }, text);
    }
    let why = match path {
        None if is_whole => {
            say!(search_finds_none(kripke, if holds { "violates it" } else { "does" }))
        }
        None => Math::default(),
        Some(path) => match star.timeline(inner, path) {
            Ok(on) => say!(" ", on_lasso(kripke, path, on.timeline)),
            Err(_) if kripke.model().variables().is_some() => Math::default(),
            Err(_) => say!(" It can ", lasso(kripke.model(), &path.stem, &path.cycle), "."),
        },
    };
    say!(sentence(text), why)
}

/// `outermost` has the first of the quantifiers that settle the verdict at `start`, each with its
/// witness or counterexample if it has one.
pub fn of_quantifiers(
    star: &StarLabelling,
    start: StateId,
    outermost: &[(Id, Option<Lasso>)],
) -> Math {
    // Steps are counted on the trace that is shown, which is that of the first path.
    let shown = outermost.iter().position(|(_, path)| path.is_some());
    let has_names = star.kripke().model().variables().is_none();
    let told = outermost.iter().take(TOLD).enumerate().map(|(at, (id, path))| {
        of_quantifier(star, start, *id, path.as_ref().filter(|_| has_names || shown == Some(at)))
    });
    let Some(text) = told.reduce(|text, next| say!(text, " ", next)) else {
        let start = prose::start(star.kripke(), start);
        return say!("The atoms at ", start, " settle it, whatever the paths do.");
    };
    let is_partial = star.outermost(Some(start)).len() > TOLD.min(outermost.len());
    say!(text, if is_partial { " Further quantifiers have their part too." } else { "" })
}
