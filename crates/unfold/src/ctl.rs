//! Questions about state formulas that need no model: satisfiability, validity and equivalence. They
//! range over all models without dead ends.
//!
//! ```
//! use unfold::ctl::{self, Search};
//!
//! let both = ctl::read_formula("EF p & EF q").unwrap();
//! let together = ctl::read_formula("EF (p & q)").unwrap();
//!
//! let comparison = ctl::compare(&both, &together)?;
//! assert_eq!(comparison.is_equivalent(), Some(false));
//! assert!(matches!(comparison.only_second, Search::Impossible));
//!
//! let example = comparison.only_first.example().unwrap();
//! assert_eq!(example.model().state_count(), 2);
//! assert!(!example.claim(&together).check()?.holds());
//! # Ok::<(), unfold::Error>(())
//! ```
//!
//! CTL is decided exactly. So is a question of LTL or CTL* that can be put in CTL, as `G p` is `AG p`, or
//! that is about one path. For any other only small models are searched, so there may be no answer:
//! [`Search::NoneUpTo`].
//!
//! # Errors
//! Each question fails with [`Error::Budget`] if its work or memory would pass the budget for one question.

use crate::alphabet::ValuedWord;
pub use crate::ltl::read_formula;
use crate::{Claim, Error, Formula, Language, Logic, Model, lab_file};
use std::sync::Arc;
use unfold_logic::{Kripke, Math, Node, budget, counted};
use unfold_proof::plain;
use unfold_sat::Candidate;
use unfold_syntax::Flat;

/// A model that shows something, at its first state. The model checker has confirmed that it does.
#[derive(Clone, Debug)]
pub struct Example {
    model: Arc<Model>,
    is_smallest: bool,
    /// For each state, if the atoms are a program's: values that give it its labels.
    pub(crate) values: Vec<Vec<String>>,
}

impl Example {
    /// No state is named as an atom of `formula`.
    fn new(candidate: &Candidate, formula: &Formula, is_smallest: bool) -> Self {
        let atoms = Vec::from_iter(formula.table().names());
        let model = Arc::new(candidate.to_model(atoms.iter().copied()));
        Self { model, is_smallest, values: Vec::new() }
    }

    /// The model whose one path is `word`.
    pub(crate) fn of_word(word: &ValuedWord, formula: &Formula) -> Self {
        let values = word.equations().cloned().collect();
        Self { values, ..Self::new(&Candidate::of_word(&word.atoms), formula, false) }
    }

    /// Its states, edges and labels. State 0 is the start.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether it is known that no model with fewer states would do.
    pub fn is_smallest(&self) -> bool {
        self.is_smallest
    }

    /// The claim that `formula` holds in it, whose verdict has the reason.
    pub fn claim(&self, formula: &Formula) -> Claim {
        Claim::new(
            Kripke::labelled(Arc::clone(&self.model), 0, formula),
            formula.clone(),
            crate::engines::Engines::ALL.decide,
        )
    }

    pub(crate) fn explain(&self, formula: &Formula) -> Result<(bool, Math), Error> {
        let verdict = self.claim(formula).check()?;
        let reason = verdict.labelling().map(|labelling| plain::reason_for(labelling, 0).text);
        Ok((verdict.holds(), reason.unwrap_or_else(|| verdict.reason_math())))
    }

    /// The two tables and the start state of a lab file.
    pub fn lab_file(&self) -> String {
        lab_file(&self.model, 0, &[]).expect("only a formula can be outside the lab's fragment")
    }

    /// The model in the arrow notation.
    pub fn arrows(&self) -> String {
        let (flat, mut text) =
            (Flat { model: &self.model, initial: &[0], fair: Vec::new() }, String::new());
        flat.write(&mut text, &[], Language::Arrows).expect("a string takes any text");
        text.replace("\n\n", "\n")
    }
}

/// What a search for a model has come to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Search {
    /// Up to four states it is a smallest one, unless the formula is very large.
    Found(Example),
    /// There is no such model, of any size.
    Impossible,
    /// No model of up to this many states will do. A larger one might.
    NoneUpTo(usize),
}

impl Search {
    /// The model, if one was found.
    pub fn example(&self) -> Option<&Example> {
        if let Self::Found(example) = self { Some(example) } else { None }
    }

    /// Whether there is such a model, if that is known.
    pub fn exists(&self) -> Option<bool> {
        match self {
            Self::Found(_) => Some(true),
            Self::Impossible => Some(false),
            Self::NoneUpTo(_) => None,
        }
    }

    /// The size up to which it has searched in vain, if that is all that it knows.
    pub fn searched(&self) -> Option<usize> {
        if let Self::NoneUpTo(states) = *self { Some(states) } else { None }
    }
}

/// `no model of up to 3 states`
pub(crate) fn none_up_to(states: usize) -> String {
    format!("no model of up to {}", counted(states, "state"))
}

/// That a search has found no model that does `what`, in two sentences.
pub fn searched_in_vain(states: usize, what: &str) -> String {
    format!("There is {} that {what}. Larger ones were not searched.", none_up_to(states))
}

/// Whether a formula has `A` or `E`, so that questions about it are about models and not about words.
pub fn is_branching(formula: &Formula) -> bool {
    matches!(formula.logic(), Logic::Ctl | Logic::CtlStar)
}

/// Looks for a model that satisfies `formula`.
pub fn satisfy(formula: &Formula) -> Result<Search, Error> {
    Ok(match unfold_sat::find_model(formula)? {
        unfold_sat::Search::Found { model, is_smallest } => {
            Search::Found(Example::new(&model, formula, is_smallest))
        }
        unfold_sat::Search::Unsatisfiable => Search::Impossible,
        unfold_sat::Search::NoneUpTo(states) => Search::NoneUpTo(states),
    })
}

/// Looks for a model that violates `formula`, which is valid if there is none.
pub fn falsify(formula: &Formula) -> Result<Search, Error> {
    satisfy(&formula.as_state_formula().under(Node::Not))
}

/// How two formulas differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// A model of the first that violates the second. If there is none, the first implies the second.
    pub only_first: Search,
    /// The same, the other way round.
    pub only_second: Search,
}

impl Comparison {
    /// `None` if no small model tells them apart, and nothing more is known.
    pub fn is_equivalent(&self) -> Option<bool> {
        match (self.only_first.exists(), self.only_second.exists()) {
            (Some(true), _) | (_, Some(true)) => Some(false),
            (Some(false), Some(false)) => Some(true),
            _ => None,
        }
    }

    /// Whether the first implies the second, and the second the first, where that is known.
    pub fn implications(&self) -> [Option<bool>; 2] {
        [&self.only_first, &self.only_second].map(|search| search.exists().map(|exists| !exists))
    }

    /// The models that tell them apart, the smaller first, each with the first formula's value in it.
    pub fn examples(&self) -> Vec<(&Example, bool)> {
        let both = [(&self.only_first, true), (&self.only_second, false)];
        let mut found = Vec::from_iter(
            both.iter().filter_map(|&(search, value)| Some((search.example()?, value))),
        );
        if let [first, second] = found[..]
            && second.0.model.state_count() < first.0.model.state_count()
        {
            found.reverse();
        }
        found
    }

    /// The size up to which both ways have been searched, if nothing more is known of one of them.
    pub fn searched(&self) -> Option<usize> {
        self.only_first.searched().into_iter().chain(self.only_second.searched()).min()
    }

    /// What is known, in a sentence or two. Their wording may change between releases.
    pub fn summary(&self) -> String {
        let way = |search: &Search, one: &str, other: &str| match search {
            Search::Found(_) => format!("The {one} does not imply the {other}."),
            Search::Impossible => format!("The {one} implies the {other}."),
            Search::NoneUpTo(0) => {
                format!("Whether the {one} implies the {other} is beyond the budget.")
            }
            Search::NoneUpTo(states) => format!(
                "Whether the {one} implies the {other} is not settled, but {} refutes it.",
                none_up_to(*states)
            ),
        };
        let (forth, back) = (&self.only_first, &self.only_second);
        match (forth.exists(), back.exists(), self.searched()) {
            (Some(false), Some(false), _) => "They agree at every state of every model.".into(),
            (Some(true), Some(true), _) => "Neither implies the other.".into(),
            (Some(false), Some(true), _) => {
                "The first implies the second, but not conversely.".into()
            }
            (Some(true), Some(false), _) => {
                "The second implies the first, but not conversely.".into()
            }
            (None, None, Some(states)) => searched_in_vain(states, "tells them apart"),
            (None, ..) => {
                format!("{} {}", way(back, "second", "first"), way(forth, "first", "second"))
            }
            _ => format!("{} {}", way(forth, "first", "second"), way(back, "second", "first")),
        }
    }
}

/// Looks for models in which one formula holds and the other fails.
pub fn compare(first: &Formula, second: &Formula) -> Result<Comparison, Error> {
    compare_by(first, second, &satisfy)
}

/// [`compare`], among the models that `satisfy` looks at.
pub(crate) fn compare_by(
    first: &Formula,
    second: &Formula,
    satisfy: &dyn Fn(&Formula) -> Result<Search, Error>,
) -> Result<Comparison, Error> {
    let (first, second) = (first.as_state_formula(), second.as_state_formula());
    if first == second {
        return Ok(Comparison { only_first: Search::Impossible, only_second: Search::Impossible });
    }
    let only =
        |one: &Formula, other: &Formula| satisfy(&one.joined(Node::And, &other.under(Node::Not)));
    // One model settles that they differ, whatever becomes of the other way.
    let both = || (budget::share(50, || only(&first, &second)), only(&second, &first));
    let (only_first, only_second) = match budget::metered(both) {
        (Ok(found @ Search::Found(_)), Err(Error::Budget(_))) => (found, Search::NoneUpTo(0)),
        (Err(Error::Budget(_)), Ok(found @ Search::Found(_))) => (Search::NoneUpTo(0), found),
        (forth, back) => (forth?, back?),
    };
    Ok(Comparison { only_first, only_second })
}
