//! Whether a state formula has a model, and a small one if so. Models have no dead ends.
//!
//! - [`tableau`] decides CTL.
//! - [`bounded`] finds a model of CTL with a given number of states, by a SAT solver.
//! - `inward` makes CTL of many a formula of CTL*, and `linear` makes LTL of others.
//! - [`enumeration`] tries every small model on a formula of CTL*, which it cannot prove unsatisfiable.
//!
//! [`find_model`] puts them together. Whatever it finds has passed a model checker.

pub mod bounded;
mod candidate;
pub mod enumeration;
mod inward;
mod linear;
pub mod tableau;

pub use candidate::Candidate;
pub use inward::quantifiers_moved_in;
pub use unfold_ltl::Error;

use bounded::Outcome;
use unfold_kernel::NormalForm;
use unfold_logic::{Formula, Logic, budget};

/// Up to this size, the solver is asked before the tableau, which can be far larger than a model.
const TRIED_FIRST: usize = 2;

/// Up to this size, a model is a smallest one, unless the solver runs out of its larger budget.
const SMALLEST_UP_TO: usize = 4;

/// Up to this size, the solver is asked for a smaller model than the tableau's, on a small budget.
const TRIED_UP_TO: usize = 8;

/// The percentage of the work left for the tableau or the enumeration, and for each stage that the
/// answer can do without. The rest is for the later stages, and for checking the model.
const SEARCH_SHARE: u64 = 65;
const STAGE_SHARE: u64 = 30;

/// What a search for a model has come to.
#[derive(Clone, Debug)]
pub enum Search {
    /// `is_smallest` says that no model has fewer states.
    Found { model: Candidate, is_smallest: bool },
    /// There is no model of any size.
    Unsatisfiable,
    /// None has up to this many states. Nothing is known of larger ones.
    NoneUpTo(usize),
}

/// Looks for a model whose first state satisfies `formula`. The search is a decision for CTL, and for what
/// can be made CTL or LTL.
pub fn find_model(formula: &Formula) -> Result<Search, Error> {
    budget::metered(|| {
        let formula = formula.as_state_formula();
        let in_ctl = (formula.logic() == Logic::CtlStar).then(|| quantifiers_moved_in(&formula));
        let simplest = in_ctl.flatten().unwrap_or_else(|| formula.clone());
        let search = match NormalForm::new(&simplest) {
            Some(form) => decide(&form)?,
            None => search_ctl_star(&formula)?,
        };
        match search {
            Search::Found { model, .. } if !model.satisfies(&formula)? => Err(Error::Replay),
            Search::Found { model, is_smallest } => Ok(Search::Found {
                model: budget::share(STAGE_SHARE, || model.shrunk(&simplest)),
                is_smallest,
            }),
            search => Ok(search),
        }
    })
}

fn search_ctl_star(formula: &Formula) -> Result<Search, Error> {
    let decide = |path| budget::share(STAGE_SHARE, || unfold_ltl::satisfy(&path)).ok();
    let word = match linear::on_one_path(formula).and_then(decide) {
        Some(None) => return Ok(Search::Unsatisfiable),
        word => word.flatten(),
    };
    // The enumeration comes first all the same, since its model is a smallest one.
    match (budget::share(SEARCH_SHARE, || enumeration::search(formula)), word) {
        (Ok(Search::NoneUpTo(_)) | Err(Error::Budget(_)), Some(word)) => {
            Ok(Search::Found { model: Candidate::of_word(&word), is_smallest: false })
        }
        (search, _) => search,
    }
}

fn decide(form: &NormalForm) -> Result<Search, Error> {
    let (mut is_smallest, mut tableau) = (true, None);
    for size in 1..=TRIED_UP_TO {
        if size == TRIED_FIRST + 1 {
            match budget::share(SEARCH_SHARE, || tableau::Tableau::new(form)) {
                Ok(built) if !built.is_satisfiable() => return Ok(Search::Unsatisfiable),
                built => tableau = Some(built),
            }
        }
        match budget::share(STAGE_SHARE, || bounded::model(form, size, size <= SMALLEST_UP_TO)) {
            Outcome::Model(model) => return Ok(Search::Found { model, is_smallest }),
            Outcome::NoModel => {}
            Outcome::GaveUp if size > SMALLEST_UP_TO => break,
            Outcome::GaveUp => is_smallest = false,
        }
    }
    let model = tableau.expect("the loop gets past the first sizes")?.model()?;
    Ok(Search::Found { model, is_smallest: false })
}
