//! Words as users type and change them. A program's letter is a list of conditions, as in
//! `{x = 0, !on} ({x > 1})^w`, and stands for some values that meet them.

use super::Alphabet;
use super::ties::{Atom, Ties, Values, beyond_values, index_of};
use crate::{Diagnostic, Error, Formula, Language, Logic, Model, Span, StateId};
use rustc_hash::FxHashMap;
use std::fmt;
use unfold_logic::{Node, Word, budget, shown};
use unfold_syntax::{FrontEnd, Parsed, Report, read_word, read_word_for, sentence};
use unfold_system::{Predicate, Read, System, equation};

const SHAPE: &str =
    "A word is some letters and then a loop, such as `{x = 0, !on} ({x = 1} {on})^w`.";

/// A word, with the values that a program's variables have in it.
#[derive(Clone, Debug)]
pub struct ValuedWord {
    /// The formula's atoms that are true in each letter.
    pub atoms: Word,
    /// What is written in each letter: atoms, or else values.
    pub written: Word,
    /// Whether an atom has `next`, and so depends on two letters.
    pub looks_ahead: bool,
    /// One for each letter of a program's word.
    values: Option<Vec<Values>>,
}

fn lasso(mut letters: Vec<Vec<String>>, stem: usize) -> Word {
    let cycle = letters.split_off(stem);
    Word { stem: letters, cycle }
}

/// The number of the letter after this one.
fn following(letter: usize, stem: usize, length: usize) -> usize {
    if letter + 1 == length { stem } else { letter + 1 }
}

/// A word of conditions, which need no quotes.
fn spelled(word: &Word) -> String {
    let letters = |letters: &[Vec<String>]| {
        String::from_iter(letters.iter().map(|letter| format!("{{{}}} ", letter.join(", "))))
    };
    format!("{}({})^w", letters(&word.stem), letters(&word.cycle).trim_end())
}

impl ValuedWord {
    pub(super) fn of_atoms(atoms: Word) -> Self {
        Self { written: atoms.clone(), atoms, looks_ahead: false, values: None }
    }

    pub(super) fn of_values(
        ties: &mut Ties,
        values: Vec<Values>,
        stem: usize,
    ) -> Result<Self, Error> {
        let atoms = |at| ties.true_atoms(&values[at], &values[following(at, stem, values.len())]);
        let atoms = lasso((0..values.len()).map(atoms).collect::<Result<_, _>>()?, stem);
        let written = lasso(values.iter().map(|letter| ties.equations(letter)).collect(), stem);
        let looks_ahead = ties.atoms.iter().any(Atom::looks_ahead);
        Ok(Self { atoms, written, looks_ahead, values: Some(values) })
    }

    pub(super) fn with_digits(&self, ties: &Ties) -> Word {
        let mut word = self.atoms.clone();
        let letters = word.stem.iter_mut().chain(&mut word.cycle);
        for (letter, values) in letters.zip(self.values.iter().flatten()) {
            letter.extend(ties.digits(values));
        }
        word
    }

    /// For each letter of a program's word, its values. Any other word has none.
    pub fn equations(&self) -> impl Iterator<Item = &Vec<String>> {
        self.written.stem.iter().chain(&self.written.cycle).filter(|_| self.values.is_some())
    }
}

/// As it is typed.
impl fmt::Display for ValuedWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.values {
            Some(_) => f.write_str(&spelled(&self.written)),
            None => self.written.fmt(f),
        }
    }
}

/// A letter's place, and those of its conditions.
type Letter = (Span, Vec<Span>);

/// The letters of `text`. The last one may lack its `}`.
fn letters(text: &str) -> Vec<Letter> {
    let (mut letters, mut depth, mut start) = (Vec::<Letter>::new(), 0, 0);
    for (at, sign) in text.char_indices() {
        match (sign, depth, letters.last_mut()) {
            ('∅', 0, _) => letters.push((at..at + sign.len_utf8(), Vec::new())),
            ('{', 0, _) => {
                letters.push((at..text.len(), Vec::new()));
                (depth, start) = (1, at + 1);
            }
            (',' | '}', 1, Some((letter, conditions))) => {
                let rest = text[start..at].trim_start();
                let first = at - rest.len();
                conditions.extend((!rest.is_empty()).then(|| first..first + rest.trim_end().len()));
                start = at + 1;
                if sign == '}' {
                    (letter.end, depth) = (at + 1, 0);
                }
            }
            ('{' | '(' | '[', 1.., _) => depth += 1,
            ('}' | ')' | ']', 2.., _) => depth -= 1,
            _ => {}
        }
    }
    letters
}

/// How many of the letters are the stem. With their conditions blanked out, it is a word like any other.
fn stem(text: &str, letters: &[Letter]) -> Result<usize, Box<Diagnostic>> {
    let mut blank = text.to_owned();
    for (place, _) in letters.iter().filter(|letter| text[letter.0.start..].starts_with('{')) {
        if !text[place.clone()].ends_with('}') {
            let message = "This letter has no end: a `}` or another bracket is missing.";
            return Err(Diagnostic::error(place.start..place.start + 1, message).into());
        }
        blank.replace_range(place.start + 1..place.end - 1, &" ".repeat(place.len() - 2));
    }
    let Parsed { value, mut diagnostics } = read_word(&blank);
    match value.filter(|word| word.stem.len() + word.cycle.len() == letters.len()) {
        Some(word) => Ok(word.stem.len()),
        None => {
            let comment = || Diagnostic::error(0..text.len(), "A letter stands in a comment.");
            Err(diagnostics.pop().unwrap_or_else(comment).with_hint(SHAPE).into())
        }
    }
}

/// The condition at `place`, with its predicate if the language compiles it whole.
fn condition(
    front_end: &dyn FrontEnd,
    text: &str,
    place: &Span,
) -> Result<(Formula, Option<Predicate>), Box<Diagnostic>> {
    // Under an operator of LTL, it may speak of inputs. In Promela, `G` can be a variable.
    let before = if front_end.language() == Language::Promela { "[] (" } else { "G (" };
    let own = &text[place.clone()];
    let read = front_end.read_formula(&format!("{before}{own}\n)"));
    if let Some((formula, Some(property))) = &read.value
        && let Node::Unary(_, operand) = formula.table().node(formula.root())
        && let operand = formula.table().formula(operand)
        && operand.logic() == Logic::Propositional
    {
        return Ok((operand, property.conditions.first().map(|whole| whole.predicate)));
    }
    let Some(error) = read.diagnostics.into_iter().find(Diagnostic::is_error) else {
        let message = "A letter is one step, so it has no temporal operator.";
        return Err(Diagnostic::error(place.clone(), message).into());
    };
    let (first, last) = (before.len(), before.len() + own.len());
    let moved = |at: usize| at.clamp(first, last) - first + place.start;
    let mut moved =
        Diagnostic::error(moved(error.span.start)..moved(error.span.end), error.message);
    moved.hint = error.hint;
    Err(moved.into())
}

/// Values that meet the conditions of the letter at `place`, for the variables that those read.
fn meeting(
    ties: &mut Ties,
    text: &str,
    (place, conditions): &Letter,
    predicates: &FxHashMap<&str, Predicate>,
) -> Result<Values, Box<Diagnostic>> {
    let (mut wanted, mut reads) = (Vec::new(), Vec::new());
    for span in conditions {
        let (own, predicate) = (shown(&text[span.clone()]), predicates[&text[span.clone()]]);
        let error = |message: String| Box::new(Diagnostic::error(span.clone(), message));
        reads.extend(ties.chooser.reads(predicate));
        if reads.iter().any(|read| read.is_next) {
            return Err(error(
                "The next values are those of the next letter. Write them there.".into(),
            ));
        }
        wanted.push((predicate, true));
        let mut is_possible =
            |wanted| ties.choose(wanted, &[]).map_err(|why| error(sentence(&why.to_string())));
        if !is_possible(&wanted)? {
            let why = match is_possible(&wanted[wanted.len() - 1..])? {
                true => {
                    let before = text[place.start + 1..span.start].trim().trim_end_matches(',');
                    format!("{own} cannot be true together with {}", shown(before))
                }
                false => format!("the declared types have no values that make {own} true"),
            };
            return Err(error(format!("This letter is impossible: {why}.")));
        }
    }
    Ok(reads.into_iter().map(|read| (read.variable, ties.chooser.chosen(read))).collect())
}

impl Alphabet<'_> {
    /// Reads a word on which `formula` is to be evaluated.
    pub fn read_word(self, text: &str, formula: Option<&Formula>) -> Parsed<ValuedWord> {
        let Some(front_end) = self.0.map(|checker| checker.front_end()) else {
            return read_word_for(text, formula).map(ValuedWord::of_atoms);
        };
        let mut report = Report::default();
        let word = budget::metered(|| self.read_values(front_end, text, formula, &mut report));
        let word = report.take(word.map_err(|error| *error));
        report.parsed(word)
    }

    fn read_values(
        self,
        front_end: &dyn FrontEnd,
        text: &str,
        formula: Option<&Formula>,
        report: &mut Report,
    ) -> Result<ValuedWord, Box<Diagnostic>> {
        let (letters, mut conditions) = (letters(text), FxHashMap::default());
        let stem = stem(text, &letters)?;
        for place in letters.iter().flat_map(|letter| &letter.1) {
            if !conditions.contains_key(&text[place.clone()]) {
                conditions.insert(&text[place.clone()], condition(front_end, text, place)?);
            }
        }
        let refused =
            |place: &Span, why: Error| Diagnostic::error(place.clone(), sentence(&why.to_string()));
        let refusal = |why: Error| refused(&(0..text.len()), why);
        let mistake =
            || Diagnostic::error(0..0, "A word can be read once the model has no mistake.");
        let system = front_end.system().ok_or_else(mistake)?;
        let mut ties = Ties::new(&system, formula).map_err(refusal)?;
        let mut predicates = FxHashMap::default();
        for place in letters.iter().flat_map(|letter| &letter.1) {
            let own = &text[place.clone()];
            let Some((formula, whole)) = conditions.remove(own) else { continue };
            let predicate = whole.or_else(|| ties.chooser.predicate(&formula));
            predicates.insert(own, predicate.ok_or_else(|| refused(place, beyond_values(own)))?);
        }
        let (own, mut all) = (ties.variables(), Vec::new());
        let mut known = own.clone();
        for letter in &letters {
            let mut values = meeting(&mut ties, text, letter, &predicates)?;
            for &stray in values.keys().filter(|&&it| formula.is_some() && known.insert(it)) {
                let name = shown(&ties.chooser.name(stray));
                let message = format!("The formula does not depend on {name}.");
                report.add(Diagnostic::warning(letter.0.clone(), message));
            }
            own.iter().for_each(|&variable| _ = values.entry(variable).or_insert(0));
            all.push(values);
        }
        Ok(ValuedWord::of_values(&mut ties, all, stem).map_err(refusal)?)
    }

    /// `word`, with the other truth for one of the atoms of `formula` in the letter with this number. In
    /// a program's word the variables that it reads get other values, as few as need to.
    pub fn toggled(
        self,
        formula: &Formula,
        word: &ValuedWord,
        (atom, letter): (&str, usize),
    ) -> Result<ValuedWord, Error> {
        let (stem, missing) =
            (word.atoms.stem.len(), || Error::Unsupported("there is no such cell".into()));
        let mut letters = [&word.atoms.stem[..], &word.atoms.cycle].concat();
        let own = letters.get_mut(letter).ok_or_else(missing)?;
        let was_true = own.extract_if(.., |other| other == atom).count() > 0;
        own.extend((!was_true).then(|| atom.to_owned()));
        let tied = |ties: &mut Ties| {
            let mut values = word.values.clone().ok_or_else(missing)?;
            let own = ties.atoms.iter().find(|it| it.name == atom).ok_or_else(missing)?.clone();
            let (wanted, next) =
                ([(own.predicate, !was_true)], following(letter, stem, values.len()));
            let refusal = |why: &str| {
                let truth = if was_true { "false" } else { "true" };
                Error::Unsupported(format!("{} cannot be made {truth} {why}", shown(atom)))
            };
            if !ties.choose(&wanted, &[])? {
                return Err(refusal("by any values of the declared types"));
            }
            let mut kept = Vec::new();
            for &read in &own.reads {
                kept.push((read, index_of(read, &values[letter], &values[next])));
                if !ties.choose(&wanted, &kept)? {
                    kept.pop();
                }
            }
            ties.choose(&wanted, &kept)?;
            for &read @ Read { variable, is_next } in &own.reads {
                values[if is_next { next } else { letter }]
                    .insert(variable, ties.chooser.chosen(read));
            }
            let truths = ties.true_atoms(&values[letter], &values[next])?;
            match truths.iter().any(|it| it == atom) == was_true {
                true => Err(refusal("in a letter that follows itself. Lengthen the loop first")),
                false => ValuedWord::of_values(ties, values, stem),
            }
        };
        self.answer(formula, || Ok(ValuedWord::of_atoms(lasso(letters, stem))), tied)
    }

    /// The values that `formula` reads along a lasso of a program's `model`, as a word is typed.
    pub fn word_along(
        self,
        formula: &Formula,
        model: &Model,
        [stem, cycle]: [&[StateId]; 2],
    ) -> Option<String> {
        let (system, variables) = (self.system()?, model.variables()?);
        let ties = Ties::new(&system, Some(formula)).ok()?;
        let read = ties.variables();
        let System::Program(program) = &system else {
            let runs = &self.0?.searched()?.with_model(model)?.runs;
            let letter = |&state: &StateId| {
                let index =
                    |&own: &usize| Some((own, ties.chooser.index_in(runs.state(state), own)?));
                Some(ties.equations(&read.iter().map(index).collect::<Option<_>>()?))
            };
            let letters = stem.iter().chain(cycle).map(letter).collect::<Option<_>>()?;
            return Some(spelled(&lasso(letters, stem.len())));
        };
        let has_input = read.iter().any(|&variable| program.variables()[variable].is_input);
        let states = [stem, cycle, cycle.get(..1)?].concat();
        let letter = |step: &[StateId]| {
            let way = has_input.then(|| variables.moves(step[0], step[1])).into_iter().flatten();
            let inputs =
                way.take(1).flat_map(|way| variables.input_names().into_iter().zip(way.inputs));
            let inputs = inputs.filter_map(|(name, value)| Some((name, value?)));
            let values = Vec::from_iter(model.values(step[0]).into_iter().chain(inputs));
            let condition = |&variable: &usize| {
                let declared = &program.variables()[variable];
                let (name, value) = values.iter().find(|value| value.0 == declared.name)?;
                if program.scheduler() != Some(variable) {
                    return Some(equation(name, value));
                }
                let process =
                    (0..=declared.last).find(|&it| program.show(variable, it) == *value)?;
                Some(program.running(process))
            };
            read.iter().filter_map(condition).collect()
        };
        Some(spelled(&lasso(states.windows(2).map(letter).collect(), stem.len())))
    }
}
