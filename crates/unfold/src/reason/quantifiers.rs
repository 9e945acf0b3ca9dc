//! Why a formula of CTL* holds or fails: what its outermost quantifiers find.

use super::failure::on_lasso;
use crate::evidence::star::{QuantifierVerdict, Star};
use crate::{Path, StateId};
use unfold_logic::{Math, Node};
use unfold_ltl::Lasso;
use unfold_proof::prose::{QUOTED, lasso, path_word, sentence, state};
use unfold_proof::say;

/// The most quantifiers that are told of.
const TOLD: usize = 2;

fn of_quantifier(star: &Star, it: &QuantifierVerdict, is_whole: bool) -> Math {
    let (kripke, table) = (star.labelling.kripke(), star.labelling.formula().table());
    let Some((_, inner)) = star.labelling.quantified(it.id) else { return Math::default() };
    let (paths, start) = (path_word(kripke), state(kripke.model(), it.state));
    let how_many = match (it.holds, it.path.is_some()) {
        (true, true) => "some ",
        (true, false) => "every ",
        (false, true) => "not every ",
        (false, false) => "no ",
    };
    let mut text = say!(how_many, paths, " from ", start, " satisfies ", table.math(inner, QUOTED));
    if !is_whole {
        text =
            say!(table.math(it.id, QUOTED), if it.holds { " holds: " } else { " fails: " }, text);
    }
    let why = match &it.path {
        None if is_whole => {
            let exception = if it.holds { "violates it" } else { "does" };
            say!(format!(" A search of all {paths}s, loops included, finds none that {exception}."))
        }
        None => Math::default(),
        Some(Path { stem, cycle, .. }) => {
            let path = Lasso { stem: stem.clone(), cycle: cycle.clone() };
            match star.labelling.timeline(inner, &path) {
                Ok(on) => say!(" ", on_lasso(kripke.model(), &path, on.timeline)),
                Err(_) => say!(" It can ", lasso(kripke.model(), stem, cycle), "."),
            }
        }
    };
    say!(sentence(text), why)
}

pub fn of_quantifiers(star: &Star, start: StateId) -> Math {
    let (formula, model) = (star.labelling.formula(), star.labelling.kripke().model());
    let outermost = Vec::from_iter(star.quantifiers.iter().filter(|it| it.depth == 0));
    if outermost.is_empty() {
        return say!("The atoms at ", state(model, start), " settle it, whatever the paths do.");
    }
    let is_whole = matches!(formula.table().node(formula.root()), Node::Quantified(..));
    let told = outermost.iter().take(TOLD).map(|it| of_quantifier(star, it, is_whole));
    let text = told.reduce(|text, next| say!(text, " ", next)).unwrap_or_default();
    let is_partial = star.labelling.outermost(Some(start)).len() > TOLD.min(outermost.len());
    say!(text, if is_partial { " Further quantifiers have their part too." } else { "" })
}
