//! Typed words, and the words that witness satisfiability and difference. With `A` or `E`, models do.

use super::Source;
use crate::example::Finding;
use crate::problem::{Problem, as_sentence, problems};
use crate::{Outcome, Question, Session};
use serde::{Deserialize, Serialize};
use unfold::ctl::is_branching;
use unfold::internal::logic::Word;
use unfold::internal::ltl::{Positions, distinguish, falsify, satisfy};
use unfold::internal::syntax::{read_word, read_word_for};

/// What an empty field stands for.
pub const BLANK_WORD: &str = "{} {} {} ({})^w";

fn or_blank(text: &str) -> &str {
    if text.trim().is_empty() { BLANK_WORD } else { text }
}

pub(super) fn word_of(text: &str) -> Outcome<Word> {
    read_word(or_blank(text)).value.ok_or_else(|| "The word has a mistake.".into())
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
        Ok(problems(&self.word, &read_word_for(or_blank(&self.word), formula.as_ref()).diagnostics))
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
    pub change: Change,
}

impl Question for EditWord {
    const NAME: &str = "edit-word";
    type Answer = String;

    fn answer(self, _: &mut Session) -> Outcome<String> {
        let mut word = word_of(&self.word)?;
        let Word { stem, cycle } = &mut word;
        match self.change {
            Change::Toggle(atom, letter) => {
                let letter = stem.iter_mut().chain(cycle).nth(letter as usize);
                let letter = letter.ok_or("There is no such letter.")?;
                if letter.contains(&atom) {
                    letter.retain(|other| *other != atom);
                } else {
                    letter.push(atom);
                }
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
        if is_branching(&formula) {
            let models = Some(Finding::of_satisfiability(&formula)?);
            return Ok(Classified { formula: self.0, satisfying: None, violating: None, models });
        }
        let text = |word: Result<Option<Word>, _>| {
            word.map(|word| word.map(|word| word.to_string())).map_err(as_sentence)
        };
        Ok(Classified {
            satisfying: text(satisfy(&formula))?,
            violating: text(falsify(&formula))?,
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
        if is_branching(&left) || is_branching(&right) {
            return Finding::of_comparison(&left, &right).map(Equivalence::OnModels);
        }
        if let Some(found) = distinguish(&left, &right, Positions::First).map_err(as_sentence)? {
            return Ok(Equivalence::Different(found.word.to_string()));
        }
        let later = distinguish(&left, &right, Positions::All);
        let later = later.map_err(|error| {
            format!("They are initially equivalent. For later positions there is {error}.")
        })?;
        Ok(later.map_or(Equivalence::Equivalent, |found| {
            Equivalence::InitiallyEquivalent(found.word.to_string(), found.position as u32)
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
