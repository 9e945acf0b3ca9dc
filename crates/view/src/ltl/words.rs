//! Typed words, and the words that witness satisfiability and difference. With `A` or `E`, models do.

use super::Source;
use crate::example::Finding;
use crate::problem::{Problem, as_sentence, problems};
use crate::{Outcome, Question, Session};
use serde::{Deserialize, Serialize};
use unfold::ctl::is_branching;
use unfold::internal::logic::{Formula, Word};
use unfold::internal::ltl::negation;
use unfold::internal::{Alphabet, ValuedWord, as_ltl};

/// What an empty field stands for.
pub const BLANK_WORD: &str = "{} {} {} ({})^w";

fn or_blank(text: &str) -> &str {
    if text.trim().is_empty() { BLANK_WORD } else { text }
}

pub(super) fn word_of(session: &Session, text: &str, formula: &Formula) -> Outcome<ValuedWord> {
    let read = session.checker().alphabet().read_word(or_blank(text), Some(formula));
    read.value.ok_or_else(|| "The word has a mistake.".into())
}

/// The formulas as LTL, if questions about them are about words. An invariant of steps has an `A`, but no
/// state decides its atom.
fn on_words<const N: usize>(alphabet: Alphabet, formulas: [&Formula; N]) -> Option<[Formula; N]> {
    let is_linear = formulas.iter().all(|formula| !is_branching(formula))
        || formulas.iter().any(|formula| alphabet.speaks_of_steps(formula));
    let linear = formulas.into_iter().filter(|_| is_linear).filter_map(as_ltl);
    Vec::from_iter(linear).try_into().ok()
}

/// What is wrong with this word, on which this formula is evaluated?
#[derive(Serialize, Deserialize)]
pub struct ReadWord {
    pub word: String,
    pub formula: String,
}

impl Question for ReadWord {
    const NAME: &str = "word";
    const URGENT: bool = true;
    type Answer = Vec<Problem>;

    fn answer(self, session: &mut Session) -> Outcome<Vec<Problem>> {
        let formula = session.read_alone(&self.formula).value;
        let read = session.checker().alphabet().read_word(or_blank(&self.word), formula.as_ref());
        Ok(problems(&self.word, &read.diagnostics))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// An atom, and the number of a letter.
    Toggle(String, u32),
    /// One more letter at the end.
    Lengthen(Part),
    Shorten(Part),
}

/// A part of a lasso word.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Stem,
    Loop,
}

/// What does this word become?
#[derive(Serialize, Deserialize)]
pub struct EditWord {
    pub word: String,
    pub formula: String,
    pub change: Change,
}

impl Question for EditWord {
    const NAME: &str = "edit-word";
    type Answer = String;

    fn answer(self, session: &mut Session) -> Outcome<String> {
        let formula = session.formula_alone(&self.formula)?;
        let mut word = word_of(session, &self.word, &formula)?;
        let Word { stem, cycle } = &mut word.written;
        match self.change {
            Change::Toggle(atom, letter) => {
                let (alphabet, cell) = (session.checker().alphabet(), (&*atom, letter as usize));
                word = alphabet.toggled(&formula, &word, cell).map_err(as_sentence)?;
            }
            Change::Lengthen(Part::Stem) => stem.push(Vec::new()),
            Change::Lengthen(Part::Loop) => cycle.push(Vec::new()),
            Change::Shorten(Part::Loop) => cycle.truncate(1.max(cycle.len() - 1)),
            Change::Shorten(Part::Stem) => drop(stem.pop()),
        }
        Ok(word.to_string())
    }
}

/// Is this formula satisfiable, and is it valid?
#[derive(Serialize, Deserialize)]
pub struct Classify(pub String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Classified {
    /// The formula asked about, for showing the words on a timeline.
    pub formula: String,
    pub satisfying: Option<String>,
    pub violating: Option<String>,
    /// In place of the words.
    pub models: Option<Finding>,
}

impl Classified {
    /// The word to show: one that satisfies the formula, unless there is a choice and it is `violating`.
    pub fn word(&self, violating: bool) -> Option<&String> {
        let (satisfying, other) = (self.satisfying.as_ref(), self.violating.as_ref());
        if violating { other.or(satisfying) } else { satisfying.or(other) }
    }

    pub fn source(&self, violating: bool) -> Option<Source> {
        Some(Source::Word { formula: self.formula.clone(), word: self.word(violating)?.clone() })
    }
}

impl Question for Classify {
    const NAME: &str = "classify";
    const COSTLY: bool = true;
    type Answer = Classified;

    fn answer(self, session: &mut Session) -> Outcome<Classified> {
        let formula = session.formula_alone(&self.0)?;
        let alphabet = session.checker().alphabet();
        let Some([formula]) = on_words(alphabet, [&formula]) else {
            let models = Some(Finding::of_satisfiability(alphabet, &formula)?);
            return Ok(Classified { formula: self.0, satisfying: None, violating: None, models });
        };
        let text = |formula: &Formula| {
            alphabet
                .word(formula)
                .map(|word| word.map(|word| word.to_string()))
                .map_err(as_sentence)
        };
        Ok(Classified {
            satisfying: text(&formula)?,
            violating: text(&negation(&formula))?,
            formula: self.0,
            models: None,
        })
    }
}

/// Are these formulas equivalent?
#[derive(Serialize, Deserialize)]
pub struct Compare(pub [String; 2]);

/// A difference comes with a word that shows it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Equivalence {
    Equivalent,
    /// They first differ at this position of the word.
    InitiallyEquivalent(String, u32),
    Different(String),
    /// One has `A` or `E`, so they are compared on models.
    OnModels(Finding),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Compared {
    pub formulas: [String; 2],
    /// The problems of the second formula.
    pub problems: Vec<Problem>,
    pub equivalence: Outcome<Equivalence>,
}

impl Compared {
    /// The word that tells the two apart.
    pub fn word(&self) -> Option<&String> {
        match self.equivalence.as_ref().ok()? {
            Equivalence::InitiallyEquivalent(word, _) | Equivalence::Different(word) => Some(word),
            Equivalence::Equivalent | Equivalence::OnModels(_) => None,
        }
    }

    pub fn source(&self) -> Option<Source> {
        Some(Source::Pair { formulas: self.formulas.clone(), word: self.word()?.clone() })
    }
}

impl Compare {
    fn equivalence(&self, session: &Session) -> Outcome<Equivalence> {
        let [left, right] = &self.0;
        let left = session.formula_alone(left)?;
        if right.trim().is_empty() {
            return Err("Type a second formula, to see whether it says the same.".into());
        }
        let right =
            session.formula_alone(right).map_err(|_| "The second formula has a mistake.")?;
        let alphabet = session.checker().alphabet();
        let Some(both) = on_words(alphabet, [&left, &right]) else {
            return Finding::of_comparison(alphabet, &left, &right).map(Equivalence::OnModels);
        };
        if let Some((word, _)) = alphabet.difference(both.each_ref(), false).map_err(as_sentence)? {
            return Ok(Equivalence::Different(word.to_string()));
        }
        let later = alphabet.difference(both.each_ref(), true);
        let later = later.map_err(|error| {
            format!("They are initially equivalent. For later positions there is {error}.")
        })?;
        Ok(later.map_or(Equivalence::Equivalent, |(word, position)| {
            Equivalence::InitiallyEquivalent(word.to_string(), position as u32)
        }))
    }
}

impl Question for Compare {
    const NAME: &str = "compare";
    const COSTLY: bool = true;
    type Answer = Compared;

    fn answer(self, session: &mut Session) -> Outcome<Compared> {
        let other = &self.0[1];
        let read = (!other.trim().is_empty()).then(|| session.read_alone(other));
        let problems = problems(other, read.iter().flat_map(|read| &read.diagnostics));
        Ok(Compared { equivalence: self.equivalence(session), problems, formulas: self.0 })
    }
}
