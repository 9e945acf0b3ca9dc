//! Past elimination: an initially equivalent formula without past operators, by either of two routes.
//!
//! [`separation`] works for every formula, but its results can be vast. The route through
//! [`automata`] depends on a formula's meaning and not on its shape, and covers most requirements.
//! Both end in the same simplifier.

mod automata;
mod separation;

pub use automata::{Reading, Refusal, Uncovered};
pub use separation::{Schema, schemas};

use crate::circuit::Circuit;
use crate::decide::{Positions, agree, has_past};
use crate::error::{Error, Limit, Result};
use crate::simplify::{samples, simplified};
use crate::terms::NESTING;
use unfold_bdd::BddManager;
use unfold_logic::{Formula, Notation, budget};
use unfold_syntax::read_formula;

/// How many steps an [`Elimination`] lists, before those that end it.
pub const LISTED_REWRITES: usize = 100;

/// The steps of the tableau for proving a result as a whole.
const PROOF_STEPS: usize = 3_000_000;

const SIZE: Limit = Limit { most: 100_000, unit: "symbols in the formula without past" };

/// The percentage of the work left that each route gets, so that one which fails leaves some for the
/// other, and for checking the result.
const AUTOMATA_SHARE: u64 = 50;
const SEPARATION_SHARE: u64 = 70;

/// A route to a formula without past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Gabbay's separation: rewriting, rule by rule.
    Separation,
    /// Through a minimal deterministic automaton, and by separation where that does not apply.
    Automata,
}

/// One step, on the whole formula or on a part. Boolean laws are applied without mention.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pub name: &'static str,
    /// Why the step is sound, in a sentence.
    pub idea: &'static str,
    /// The rule of separation, if the step is one.
    pub schema: Option<Schema>,
    pub before: Formula,
    pub after: Formula,
    /// Where the two agree.
    pub positions: Positions,
    /// The whole formula after the step, unless it has grown too large to be read. Parts that earlier
    /// steps have rewritten are replaced in it at once, also by the rules for position 0.
    pub whole: Option<Formula>,
    /// The automaton, if the step goes through one.
    pub reading: Option<Reading>,
}

/// A formula without past, and how it was found.
#[derive(Clone, Debug)]
pub struct Elimination {
    /// Initially equivalent to the formula given.
    pub result: Formula,
    pub method: Method,
    pub rewrites: Vec<Rewrite>,
    /// With those that are not listed.
    pub rewrite_count: usize,
    /// Whether the tableau has proved the result as a whole. If that is beyond its budget, the proof
    /// is the derivation: each step is an instance of a proved rule, or was proved by itself.
    pub is_proved_whole: bool,
}

/// The steps so far, and the formula that they have led to.
struct Derivation {
    formula: Formula,
    rewrites: Vec<Rewrite>,
    unlisted: usize,
}

impl Derivation {
    fn new(formula: &Formula) -> Self {
        Self { formula: formula.clone(), rewrites: Vec::new(), unlisted: 0 }
    }

    fn push(&mut self, rewrite: Rewrite) {
        if let Some(whole) = &rewrite.whole {
            self.formula = whole.clone();
        }
        self.rewrites.push(rewrite);
    }

    /// A step on the whole formula, unless it changes nothing.
    fn restate(
        &mut self,
        name: &'static str,
        idea: &'static str,
        positions: Positions,
        after: Formula,
    ) {
        if after != self.formula {
            let (before, whole) = (self.formula.clone(), Some(after.clone()));
            let (schema, reading) = (None, None);
            self.push(Rewrite { name, idea, schema, before, after, positions, whole, reading });
        }
    }

    /// Arrives at what the rules gave, past `unlisted` of them.
    fn skip_to(&mut self, result: Formula, unlisted: usize) {
        self.unlisted += unlisted;
        if unlisted == 0 && self.rewrites.last().is_some_and(|last| last.whole.is_some()) {
            let idea =
                "What a Boolean combination does not need is dropped, by laws such as ψ → φ U ψ.";
            self.restate("Tidy", idea, Positions::All, result);
        } else {
            let idea =
                "Each rewritten part gives way to its right side, and Boolean laws do the rest.";
            self.restate("Put together", idea, Positions::First, result);
        }
    }

    fn simplify(&mut self) {
        self.restate(
            "Simplify",
            "Parts are dropped or restated wherever the equivalence checker proves that nothing changes.",
            Positions::All,
            simplified(&self.formula),
        );
    }

    /// The elimination, not yet proved as a whole.
    fn finish(self, method: Method) -> Result<Elimination> {
        let Self { formula: result, rewrites, unlisted } = self;
        SIZE.allow(result.size().try_into().unwrap_or(usize::MAX))?;
        // The user must be able to paste the result back in, and the reader limits nesting.
        if read_formula(&result.with_plain_atoms().spelled(Notation::Ascii), None).value.is_none() {
            return Err(Error::TooLarge(NESTING));
        }
        let rewrite_count = rewrites.len() + unlisted;
        Ok(Elimination { result, method, rewrites, rewrite_count, is_proved_whole: false })
    }
}

/// Whether the tableau shows, within its budget, that `result` is initially equivalent to `formula`.
/// It is an error if it shows that they differ.
fn proves(formula: &Formula, result: &Formula) -> Result<bool> {
    let mut table = formula.table().clone();
    let result = table.import(result.table(), result.root());
    match agree(&mut table, formula.root(), result, &mut BddManager::with_effort(PROOF_STEPS)) {
        Ok(false) => Err(Error::Replay),
        proved => Ok(proved.is_ok()),
    }
}

impl Elimination {
    /// Where the whole formula after the step at `index` agrees with the one before it.
    pub fn positions_of_whole(&self, index: usize) -> Positions {
        let step = &self.rewrites[index];
        let is_at_origin =
            |step: &Rewrite| step.schema.is_some() && step.positions == Positions::First;
        if step.schema.is_some() && self.rewrites[..index].iter().any(is_at_origin) {
            Positions::First
        } else {
            step.positions
        }
    }

    /// Holds the result against the evaluator and the tableau.
    fn checked(mut self, formula: &Formula) -> Result<Self> {
        if has_past(&self.result) || !samples::agree(formula, &self.result)? {
            return Err(Error::Replay);
        }
        // A single step through a monitor has been proved already.
        let is_proved = matches!(&self.rewrites[..], [Rewrite { reading: Some(_), .. }]);
        self.is_proved_whole = is_proved || proves(formula, &self.result)?;
        Ok(self)
    }
}

fn by_separation(formula: &Formula) -> Result<Elimination> {
    let mut derivation = Derivation::new(formula);
    budget::share(SEPARATION_SHARE, || {
        separation::separate(&mut derivation)?;
        derivation.simplify();
        derivation.finish(Method::Separation)
    })
}

fn by_automata(formula: &Formula) -> std::result::Result<Elimination, Refusal> {
    let mut derivation = Derivation::new(formula);
    budget::share(AUTOMATA_SHARE, || {
        automata::replace_parts(&mut derivation)?;
        if has_past(&derivation.formula) {
            separation::separate(&mut derivation)?;
        }
        derivation.simplify();
        Ok(derivation.finish(Method::Automata)?)
    })
}

/// Both routes, side by side.
pub struct Routes {
    pub separation: Result<Elimination>,
    pub automata: std::result::Result<Elimination, Refusal>,
}

impl Routes {
    /// Takes both routes, for a formula with past.
    pub fn new(formula: &Formula) -> Result<Self> {
        Circuit::new(formula)?;
        budget::metered(|| {
            Ok(Self {
                automata: by_automata(formula).and_then(|found| Ok(found.checked(formula)?)),
                separation: by_separation(formula).and_then(|found| found.checked(formula)),
            })
        })
    }

    /// The route with the smaller result. Of two of one size, that is separation.
    pub fn better(&self) -> Method {
        match (&self.separation, &self.automata) {
            (Ok(separation), Ok(automata))
                if separation.result.size() <= automata.result.size() =>
            {
                Method::Separation
            }
            (_, Ok(_)) => Method::Automata,
            (_, Err(_)) => Method::Separation,
        }
    }
}

/// An initially equivalent formula without past operators: that of `method`, or else the smaller one.
/// A formula that has none is left as it is.
pub fn eliminate_past(formula: &Formula, method: Option<Method>) -> Result<Elimination> {
    Circuit::new(formula)?;
    if !has_past(formula) {
        return Ok(Elimination {
            result: formula.clone(),
            method: method.unwrap_or(Method::Separation),
            rewrites: Vec::new(),
            rewrite_count: 0,
            is_proved_whole: true,
        });
    }
    budget::metered(|| {
        let automata = (method != Some(Method::Separation)).then(|| by_automata(formula));
        let found = match automata {
            Some(Err(Refusal::Failed(Error::Replay))) => Err(Error::Replay),
            None | Some(Err(_)) => by_separation(formula),
            Some(Ok(found)) if method.is_some() => Ok(found),
            Some(automata) => {
                let routes = Routes { separation: by_separation(formula), automata };
                match (routes.better(), routes.automata) {
                    (Method::Automata, Ok(found)) => Ok(found),
                    _ => routes.separation,
                }
            }
        };
        found?.checked(formula)
    })
}
