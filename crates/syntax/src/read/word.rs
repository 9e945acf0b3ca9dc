//! Lasso words, such as `{p} {} ({p,q} {q})^w`.

use super::report::{Parsed, Report};
use super::token::{Token, TokenKind};
use crate::name::unquote;
use crate::{Diagnostic, Edit, limits};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_logic::Word;

const SHAPE: &str = "A word is some letters and then a loop, such as `{p} {} ({p,q} {q})^w`.";

/// Reads a lasso word. Its cycle has at least one letter.
pub fn read_word(text: &str) -> Parsed<Word> {
    let mut report = Report::default();
    let word = report.take(Reader { text, token: Token::at(text, 0), end: 0, letters: 0 }.word());
    report.parsed(word)
}

struct Reader<'a> {
    text: &'a str,
    token: Token,
    /// Where the previous token ends.
    end: usize,
    letters: usize,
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

    fn word(mut self) -> Result<Word, Diagnostic> {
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
            atoms.insert(unquote(self.token.text(self.text)).into());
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
