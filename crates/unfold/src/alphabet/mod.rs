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
use unfold_logic::{Node, Quantifier, Subformulas, Unary, budget};
use unfold_ltl::Timeline;
use unfold_syntax::FrontEnd;
use unfold_system::{Program, System};

const STEPS_AND_STATES: &str = "a formula with an input or `next` speaks of steps, so it can be compared only with one that LTL can say";

const UNKNOWN_LETTERS: &str = "it cannot be told which of these atoms can be true together";

fn globally(formula: &Formula) -> Formula {
    formula.under(|id| Node::Unary(Unary::Globally, id))
}

/// Up to this length, the beginnings of a program's word are tried in its place.
const SHORT_WORD: usize = 6;

/// The front end is a program's. It must have read the formulas that are asked about.
#[derive(Clone, Copy)]
pub struct Alphabet<'a>(Option<&'a dyn FrontEnd>);

impl Checker {
    /// That of the formulas which it reads. It needs no listing of the states.
    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet(self.language().has_variables().then(|| self.front_end()))
    }
}

impl Alphabet<'_> {
    /// Any atoms can be true together.
    pub const FREE: Self = Self(None);

    fn program(self) -> Option<Arc<dyn Program>> {
        if let System::Program(program) = self.0?.system()? { Some(program) } else { None }
    }

    /// Answers within one budget: by `tied` for a program, and else by `free`.
    fn answer<T>(
        self,
        formula: &Formula,
        free: impl FnOnce() -> Result<T, Error>,
        tied: impl FnOnce(&mut Ties) -> Result<T, Error>,
    ) -> Result<T, Error> {
        budget::metered(|| match self.program() {
            Some(program) => tied(&mut Ties::new(&*program, Some(formula))?),
            None => free(),
        })
    }

    /// For processes: `formula`, and under `always` that each letter is a possible one. `None` for any
    /// other model.
    fn with_letters(
        self,
        formula: &Formula,
        always: fn(&Formula) -> Formula,
    ) -> Option<Result<Formula, Error>> {
        let System::Processes(system) = self.0?.system()? else { return None };
        let (names, predicates): (Vec<_>, Vec<_>) =
            formula.table().names().filter_map(|name| Some((name, system.atom(name)?))).unzip();
        let Some(letters) = system.letters(&predicates) else {
            return Some(Err(Error::Unsupported(UNKNOWN_LETTERS.into())));
        };
        let mut table = Subformulas::default();
        let mut any = table.add(Node::False);
        for letter in letters {
            let mut all = table.add(Node::True);
            for (name, is_true) in names.iter().zip(letter) {
                let atom = table.atom_like(formula.table(), name);
                let literal = if is_true { atom } else { table.add(Node::Not(atom)) };
                all = table.add(Node::And(all, literal));
            }
            any = table.add(Node::Or(any, all));
        }
        Some(Ok(formula.joined(Node::And, &always(&table.formula(any)))))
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
        let tied = self.with_letters(formula, globally).and_then(Result::ok);
        self.answer(
            formula,
            || decide(tied.as_ref().unwrap_or(formula)),
            |ties| decide(&ties.on_words(formula)?),
        )
    }

    /// A short word that satisfies a formula of LTL, if there is any.
    pub fn word(self, formula: &Formula) -> Result<Option<ValuedWord>, Error> {
        let free = || {
            let found = unfold_ltl::satisfy(formula)?;
            let tied =
                found.as_ref().and_then(|_| self.with_letters(formula, globally)).transpose()?;
            Ok(tied.map_or(Ok(found), |tied| unfold_ltl::satisfy(&tied))?.map(ValuedWord::of_atoms))
        };
        self.answer(formula, free, |ties| {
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
        })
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
        let free = || {
            let found = ctl::satisfy(formula)?;
            let always =
                |own: &Formula| globally(own).under(|id| Node::Quantified(Quantifier::All, id));
            let tied = found
                .example()
                .and_then(|_| self.with_letters(&formula.as_state_formula(), always))
                .transpose()?;
            tied.map_or(Ok(found), |tied| ctl::satisfy(&tied))
        };
        self.answer(formula, free, tied)
    }

    /// [`ctl::compare`], on such models.
    pub fn compare(self, first: &Formula, second: &Formula) -> Result<Comparison, Error> {
        ctl::compare_by(first, second, &|formula| self.model(formula))
    }

    /// A formula of LTL as it is typed for the model. `None` if it is too large to be read back.
    pub fn spelled(self, formula: &Formula) -> Option<String> {
        let Some(front_end) = self.0.filter(|front_end| front_end.language() == Language::Smv)
        else {
            return Some(formula.spelled(Notation::Ascii));
        };
        // Without an operator of LTL it would be taken for CTL, which has no inputs.
        let keyword = if formula.logic() == Logic::Ltl { "" } else { "LTLSPEC " };
        let text = format!("{keyword}{}", unfold_draw::smv_formula(formula)?);
        front_end.read_formula(&text).value.map(|_| text)
    }
}
