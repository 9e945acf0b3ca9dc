//! The letters that questions about formulas alone range over. Beside a listed model they are all sets
//! of atoms. A program's atoms are tied by the types of its variables: no letter has both `x = 1` and
//! `x = 2`. What the program does with its variables plays no part.

mod ties;
mod word;

pub use word::ValuedWord;

use crate::checker::Checker;
use crate::ctl::{self, Comparison, Search};
use crate::{Error, Formula, Language, Logic, Notation};
use std::sync::Arc;
use ties::Ties;
use unfold_draw::{promela_formula, smv_formula};
use unfold_logic::{Node, Unary, budget};
use unfold_ltl::Timeline;
use unfold_system::{Program, System};

const STEPS_AND_STATES: &str = "a formula with an input or `next` speaks of steps, so it can be compared only with one that LTL can say";

/// Up to this length, the beginnings of a program's word are tried in its place.
const SHORT_WORD: usize = 6;

/// The checker is a program's. It must have read the formulas that are asked about.
#[derive(Clone, Copy)]
pub struct Alphabet<'a>(Option<&'a Checker>);

impl Checker {
    /// That of the formulas which it reads. It needs no listing of the states.
    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet(self.language().has_variables().then_some(self))
    }
}

impl Alphabet<'_> {
    /// Any atoms can be true together.
    pub const FREE: Self = Self(None);

    fn system(self) -> Option<System> {
        self.0?.front_end().system()
    }

    fn program(self) -> Option<Arc<dyn Program>> {
        if let System::Program(program) = self.system()? { Some(program) } else { None }
    }

    /// Answers within one budget: by `tied` for a program, and else by `free`.
    fn answer<T>(
        self,
        formula: &Formula,
        free: impl FnOnce() -> Result<T, Error>,
        tied: impl FnOnce(&mut Ties) -> Result<T, Error>,
    ) -> Result<T, Error> {
        budget::metered(|| match self.system() {
            Some(system) => tied(&mut Ties::new(&system, Some(formula))?),
            None => free(),
        })
    }

    /// [`Self::answer`] for a search. Where the ties cannot be made, it still stands if `free` finds nothing:
    /// they could only take letters away.
    fn search<T>(
        self,
        formula: &Formula,
        free: impl Fn() -> Result<T, Error>,
        tied: impl FnOnce(&mut Ties) -> Result<T, Error>,
        is_nothing: fn(&T) -> bool,
    ) -> Result<T, Error> {
        budget::metered(|| {
            self.answer(formula, &free, tied)
                .or_else(|error| self.0.and_then(|_| free().ok()).filter(is_nothing).ok_or(error))
        })
    }

    /// Whether an atom has an input or `next`.
    pub(crate) fn is_about_steps(self, atom: &str) -> bool {
        self.program().is_some_and(|program| program.is_about_steps(program.atom(atom)))
    }

    /// Whether one of the formula's atoms does.
    pub fn speaks_of_steps(self, formula: &Formula) -> bool {
        formula.table().names().any(|atom| self.is_about_steps(atom))
    }

    /// Whether some word satisfies a formula of LTL.
    pub(crate) fn has_word(self, formula: &Formula) -> Result<bool, Error> {
        let decide = |formula: &Formula| Ok(unfold_ltl::is_satisfiable(formula)?);
        // Where the possible letters are not known, any may come.
        budget::metered(|| {
            let tied = self.answer(formula, || Ok(formula.clone()), |ties| ties.on_words(formula));
            decide(tied.as_ref().unwrap_or(formula))
        })
    }

    /// A short word that satisfies a formula of LTL, if there is any.
    pub fn word(self, formula: &Formula) -> Result<Option<ValuedWord>, Error> {
        let free = || Ok(unfold_ltl::satisfy(formula)?.map(ValuedWord::of_atoms));
        let tied = |ties: &mut Ties| {
            let Some(found) = unfold_ltl::satisfy(&ties.on_words(formula)?)? else {
                return Ok(None);
            };
            let letters = found.stem.iter().chain(&found.cycle);
            let values: Vec<_> =
                letters.map(|letter| ties.values(letter)).collect::<Result<_, _>>()?;
            // The engine gives up on shortening a word sooner, the larger the tie is.
            let lengths = 1..values.len().min(SHORT_WORD + 1);
            let shorter = lengths.flat_map(|length| (0..length).map(move |stem| (length, stem)));
            for (length, stem) in shorter.chain([(values.len(), found.stem.len())]) {
                let word = ValuedWord::of_values(ties, values[..length].into(), stem)?;
                if Timeline::of_word(formula, &word.atoms)?.holds() {
                    return Ok(Some(word));
                }
            }
            Err(unfold_ltl::Error::Replay.into())
        };
        self.search(formula, free, tied, Option::is_none)
    }

    /// A word on which two formulas of LTL differ, with the first position where they do. That is 0,
    /// unless it may be `anywhere`.
    pub fn difference(
        self,
        [left, right]: [&Formula; 2],
        anywhere: bool,
    ) -> Result<Option<(ValuedWord, usize)>, Error> {
        let differ = left.joined(Node::Iff, right).under(Node::Not);
        // Without past, every position is the first one of some word.
        let sought = match anywhere && unfold_ltl::has_past(&differ) {
            true => differ.under(|id| Node::Unary(Unary::Finally, id)),
            false => differ.clone(),
        };
        let Some(word) = self.word(&sought)? else { return Ok(None) };
        let timeline = Timeline::of_word(&differ, &word.atoms)?;
        let position = (0..timeline.columns()).find(|&at| timeline.value(differ.root(), at));
        Ok(Some((word, position.ok_or(unfold_ltl::Error::Replay)?)))
    }

    /// The least number of letters of `word` after which no possible ones could satisfy `formula`.
    pub fn bad_prefix(self, formula: &Formula, word: &ValuedWord) -> Result<Option<usize>, Error> {
        let free = || Ok(Timeline::of_word(formula, &word.atoms)?.bad_prefix()?);
        self.answer(formula, free, |ties| {
            Ok(Timeline::of_word(&ties.on_words(formula)?, &word.with_digits(ties))?
                .bad_prefix()?)
        })
    }

    /// Looks for a model of a state formula, all of whose states are possible.
    pub fn model(self, formula: &Formula) -> Result<Search, Error> {
        if self.speaks_of_steps(formula) {
            return Err(Error::Unsupported(STEPS_AND_STATES.into()));
        }
        let tied = |ties: &mut Ties| {
            let mut search = ctl::satisfy(&ties.on_models(formula)?)?;
            if let Search::Found(example) = &mut search {
                let model = example.model();
                let state = |state| {
                    let atoms =
                        model.labels(state).iter().map(|&atom| model.atom_name(atom).into());
                    let values = ties.values(&Vec::from_iter(atoms))?;
                    Ok(ties.equations(&values))
                };
                example.values = model.states().map(state).collect::<Result<_, Error>>()?;
            }
            Ok(search)
        };
        self.search(
            formula,
            || ctl::satisfy(formula),
            tied,
            |own| matches!(own, Search::Impossible),
        )
    }

    /// [`ctl::compare`], on such models.
    pub fn compare(self, first: &Formula, second: &Formula) -> Result<Comparison, Error> {
        ctl::compare_by(first, second, &|formula| self.model(formula))
    }

    /// A formula of LTL as it is typed for the model. `None` if it is too large to be read back.
    pub fn spelled(self, formula: &Formula) -> Option<String> {
        let Some(front_end) = self.0.map(Checker::front_end) else {
            return Some(formula.spelled(Notation::Ascii));
        };
        if front_end.language() == Language::Promela {
            // A macro may need brackets, and a variable may have taken the name of an operator.
            return [false, true].into_iter().find_map(|brackets| {
                let text = promela_formula(formula, brackets)?;
                let (read, _) = front_end.read_formula(&text).value?;
                (promela_formula(&read, brackets)? == text).then_some(text)
            });
        }
        // Without an operator of LTL it would be taken for CTL, which has no inputs.
        let keyword = if formula.logic() == Logic::Ltl { "" } else { "LTLSPEC " };
        let text = format!("{keyword}{}", smv_formula(formula)?);
        front_end.read_formula(&text).value.map(|_| text)
    }
}
