//! Lasso words, such as `{p} {} ({p,q} {q})^w`.

use super::report::{Parsed, Report};
use super::token::{Token, TokenKind};
use crate::name::{shown, unquote};
use crate::nearest::{close_to, known_atoms};
use crate::{Diagnostic, Edit, Span, limits};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};
use unfold_logic::{Formula, Word, quote_name};

const SHAPE: &str = "A word is some letters and then a loop, such as `{p} {} ({p,q} {q})^w`.";

/// Reads a lasso word. Its cycle has at least one letter.
pub fn read_word(text: &str) -> Parsed<Word> {
    read_word_for(text, None)
}

/// [`read_word`], which warns once of each atom that `formula` does not have.
pub fn read_word_for(text: &str, formula: Option<&Formula>) -> Parsed<Word> {
    let mut report = Report::default();
    let mut reader =
        Reader { text, token: Token::at(text, 0), end: 0, letters: 0, places: IndexMap::default() };
    let word = report.take(reader.word());
    if let Some(formula) = formula.filter(|_| word.is_some()) {
        let known = Vec::from_iter(formula.table().names());
        let is_known = FxHashSet::from_iter(known.iter().copied());
        let stray = reader.places.iter().filter(|(name, _)| !is_known.contains(name.as_str()));
        for (name, places) in stray.take(limits::DIAGNOSTICS) {
            report.add(stray_atom(name, places, &known));
        }
    }
    report.parsed(word)
}

fn stray_atom(name: &str, places: &[Span], known: &[&str]) -> Diagnostic {
    let message = format!("{} is not in the formula, so it changes nothing.", shown(name));
    let warning = Diagnostic::warning(places[0].clone(), message);
    let Some(near) = close_to(name, &mut known.iter().copied()).filter(|near| near.is_unique)
    else {
        return warning.with_hint(known_atoms("formula", name, known.iter().copied()));
    };
    let meant = quote_name(near.name);
    let edits = places.iter().map(|place| Edit::replace(place.clone(), &*meant)).collect();
    let hint = format!("Did you mean {}?", shown(&meant));
    warning.with_hint(hint).with_fix(format!("Change to {meant}"), edits)
}

struct Reader<'a> {
    text: &'a str,
    token: Token,
    /// Where the previous token ends.
    end: usize,
    letters: usize,
    /// Where each atom is written.
    places: IndexMap<String, Vec<Span>, FxBuildHasher>,
}

impl Reader<'_> {
    fn advance(&mut self) {
        self.end = self.token.end;
        self.token = self.token.next(self.text);
    }

    fn take(&mut self, spelling: &str) -> bool {
        let found = self.token.text(self.text) == spelling;
        if found {
            self.advance();
        }
        found
    }

    fn word(&mut self) -> Result<Word, Diagnostic> {
        let mut stem = self.letters()?;
        let cycle = if self.take("(") {
            let cycle = self.letters()?;
            if cycle.is_empty() && self.token.kind == TokenKind::CloseRound {
                let error = Diagnostic::error(self.token.span(), "The loop has no letter.");
                return Err(error.with_hint("The letter in which no atom is true is `{}`."));
            } else if !self.take(")") {
                return Err(self.missing(")", "after the loop"));
            }
            cycle
        } else if matches!(self.token.text(self.text), "^" | "ω" | "ʷ") && !stem.is_empty() {
            stem.split_off(stem.len() - 1)
        } else if self.token.kind == TokenKind::End {
            let error =
                Diagnostic::error(0..self.end, "This word has no loop, so it is not infinite.");
            return Err(error.with_hint(SHAPE));
        } else {
            return Err(self.unexpected());
        };
        if self.token.kind == TokenKind::End {
            return Err(self.missing("^w", "after the loop"));
        }
        self.take("^");
        self.take("\\");
        if !["w", "ω", "ʷ", "omega"].iter().any(|omega| self.take(omega)) {
            return Err(self.unexpected());
        }
        self.take(".");
        match self.token.kind {
            TokenKind::End => Ok(Word { stem, cycle }),
            _ => Err(self.unexpected()),
        }
    }

    fn letters(&mut self) -> Result<Vec<Vec<String>>, Diagnostic> {
        let mut letters = Vec::new();
        loop {
            let start = self.token.span();
            if self.take("{") {
                letters.push(self.atoms()?);
            } else if self.take("∅") {
                letters.push(Vec::new());
            } else {
                return Ok(letters);
            }
            self.take(",");
            self.letters += 1;
            if self.letters > limits::WORD_LETTERS {
                let message = format!(
                    "This word is too long: the limit is {} letters.",
                    limits::WORD_LETTERS
                );
                return Err(Diagnostic::error(start, message));
            }
        }
    }

    fn atoms(&mut self) -> Result<Vec<String>, Diagnostic> {
        let mut atoms = IndexSet::<String, FxBuildHasher>::default();
        while self.token.is_name() {
            let name = unquote(self.token.text(self.text)).into_owned();
            self.places.entry(name.clone()).or_default().push(self.token.span());
            atoms.insert(name);
            self.advance();
            if !self.take(",") && self.token.is_name() {
                return Err(self.missing(",", "between these atoms"));
            }
        }
        if self.take("}") {
            return Ok(atoms.into_iter().collect());
        }
        match self.token.kind {
            TokenKind::Not => Err(Diagnostic::error(
                self.token.span(),
                "A letter lists only the atoms that are true.",
            )
            .with_hint("Leave this one out, and it is false.")),
            _ => Err(self.missing("}", "at the end of this letter")),
        }
    }

    fn missing(&self, sign: &str, place: &str) -> Diagnostic {
        let is_mistake = matches!(self.token.kind, TokenKind::OpenQuote | TokenKind::OpenComment)
            || self.token.kind == TokenKind::Stray && self.token.text(self.text) != "^"
            || self.token.is_name() && sign != ",";
        if is_mistake {
            return self.unexpected();
        }
        Diagnostic::error(self.end..self.end, format!("A `{sign}` is missing {place}."))
            .with_hint(SHAPE)
            .with_fix(format!("Add {sign}"), vec![Edit::insert(self.end, sign)])
    }

    fn unexpected(&self) -> Diagnostic {
        let message = match self.token.kind {
            TokenKind::End => "The word ends before its `^w`.".into(),
            _ => format!("{} does not belong here in a word.", self.token.shown(self.text)),
        };
        let error = Diagnostic::error(self.token.span(), message).with_hint(SHAPE);
        self.token.unclosed(self.text).unwrap_or(error)
    }
}
