//! The operators on words, lowered to terms. Their types have been checked.
//!
//! Nearly all are some [`Bits`] of an exact result: a right shift and a selection take bits from
//! further up, and a left shift is a product.

use super::{Compiler, Meaning, SiteKind, Typed};
use unfold_syntax::Span;
use unfold_system::relation::domain::{Type, Value};
use unfold_system::relation::term::{Arithmetic, Arm, Site, Term, TermId};
use unfold_system::relation::word::{Bits, HALF, Operation, Word};

/// A word of any width.
#[derive(Clone, Copy)]
pub(super) struct Vector {
    pub of: Word,
    /// Those of a [`Meaning::Wide`], or else the value and the constant 0.
    pub terms: [TermId; 2],
}

/// The types of a wide word's lower and upper half.
pub(super) fn halves(word: Word) -> [Word; 2] {
    [Word::unsigned(HALF), Word::unsigned(word.width - HALF)]
}

impl Vector {
    fn is_wide(self) -> bool {
        self.of.width > HALF
    }

    pub fn meaning(self) -> Meaning {
        match self.is_wide() {
            true => Meaning::Wide(self.of, self.terms),
            false => Meaning::scalar(self.terms[0], Type::Word(self.of)),
        }
    }
}

impl Meaning {
    pub(super) fn is_word(&self) -> bool {
        matches!(self.of(), Some(Type::Word(_)))
    }
}

impl Compiler {
    pub(super) fn vector(&mut self, meaning: &Meaning) -> Option<Vector> {
        match *meaning {
            Meaning::Wide(of, terms) => Some(Vector { of, terms }),
            Meaning::Typed(Typed { term, of: Type::Word(of), .. }) => Some(self.narrow(of, term)),
            _ => None,
        }
    }

    fn narrow(&mut self, of: Word, term: TermId) -> Vector {
        Vector { of, terms: [term, self.terms.constant(0)] }
    }

    /// The word that has the lowest bits of `number`.
    pub(super) fn constant_vector(&mut self, of: Word, number: i128) -> Vector {
        let values = match of.width > HALF {
            true => [halves(of)[0].wrap(number), halves(of)[1].wrap(number >> HALF)],
            false => [of.wrap(number), 0],
        };
        Vector { of, terms: values.map(|value| self.terms.constant(value as Value)) }
    }

    /// Its value as an operand of [`Bits`]. The terms are remembered, since many results read them
    /// more than once.
    fn number(&mut self, word: Vector) -> [TermId; 2] {
        let [low, mut high] = word.terms;
        if word.is_wide() && word.of.is_signed {
            let upper = self.narrow(halves(word.of)[1], high);
            high = self.extract(upper, 0, Word::signed(upper.of.width)).terms[0];
        }
        [low, high].map(|term| self.add(Term::Shared(term)))
    }

    /// The bits of the exact result from bit `from` up.
    fn bits(&mut self, operation: Operation, operands: [Vector; 2], from: u8, of: Word) -> Vector {
        let operands = operands.map(|operand| self.number(operand));
        let mut term =
            |from, of| self.add(Term::Bits(Bits { operation, operands, from, of }.into()));
        if of.width > HALF {
            let [lower, upper] = halves(of);
            return Vector { of, terms: [term(from, lower), term(from + HALF, upper)] };
        }
        let term = term(from, of);
        self.narrow(of, term)
    }

    /// The result has the type of `a`, and wraps.
    pub(super) fn operate(&mut self, operation: Operation, a: Vector, b: Vector) -> Vector {
        self.bits(operation, [a, b], 0, a.of)
    }

    pub(super) fn complement(&mut self, word: Vector) -> Vector {
        let ones = self.constant_vector(word.of, -1);
        self.operate(Operation::Xor, word, ones)
    }

    /// The bits of `word` from bit `from` up. Past its width, they are zeros or copies of its sign.
    pub(super) fn extract(&mut self, word: Vector, from: u8, of: Word) -> Vector {
        // The solver can narrow a variable only where it is read as it is.
        if word.is_wide() && from + of.width <= word.of.width {
            let at = usize::from(from >= HALF);
            if at == 1 || from + of.width <= HALF {
                let half = self.narrow(halves(word.of)[at], word.terms[at]);
                return self.extract(half, from % HALF, of);
            }
        }
        let keeps_terms = match word.is_wide() {
            true => of.width == word.of.width,
            false => {
                of.is_signed == word.of.is_signed && (word.of.width..=HALF).contains(&of.width)
            }
        };
        if from == 0 && keeps_terms {
            return Vector { of, ..word };
        }
        let zero = self.constant_vector(Word::unsigned(1), 0);
        self.bits(Operation::Or, [word, zero], from, of)
    }

    fn shift_left(&mut self, word: Vector, by: u8, of: Word) -> Vector {
        let power = self.constant_vector(Word::unsigned(of.width), 1 << by);
        self.bits(Operation::Times, [word, power], 0, of)
    }

    pub(super) fn concatenate(&mut self, upper: Vector, lower: Vector) -> Vector {
        let of = Word::unsigned(upper.of.width + lower.of.width);
        let upper = self.shift_left(upper, lower.of.width, of);
        let lower = self.extract(lower, 0, Word::unsigned(lower.of.width));
        self.operate(Operation::Or, upper, lower)
    }

    /// A signed word keeps its sign, even where it loses bits.
    pub(super) fn resize(&mut self, word: Vector, width: u8) -> Vector {
        let of = Word { width, ..word.of };
        if !of.is_signed || width >= word.of.width {
            return self.extract(word, 0, of);
        }
        let mut kept = self.extract(word, word.of.width - 1, Word::unsigned(1));
        if width > 1 {
            let rest = self.extract(word, 0, Word::unsigned(width - 1));
            kept = self.concatenate(kept, rest);
        }
        self.extract(kept, 0, of)
    }

    /// `by` is an integer. It is a fault at `span` if that is negative or past the width.
    pub(super) fn shift(&mut self, word: Vector, is_left: bool, by: TermId, span: &Span) -> Vector {
        let (of, constant) = (word.of, self.terms.as_constant(by));
        let mut shifted = |by| match is_left {
            true => self.shift_left(word, by, of),
            false => self.extract(word, by, of),
        };
        if let Some(by) = constant.filter(|by| (0..=of.width.into()).contains(by)) {
            return shifted(by as u8);
        }
        let all = Vec::from_iter((0..=of.width).map(shifted));
        let (site, by) = (self.site(span, SiteKind::Shift(of.width)), self.add(Term::Shared(by)));
        self.pick(&all, |terms| Term::Select(site, by, terms.into()))
    }

    /// Its bits as an integer that is not negative. It fails at `site` if they do not fit in one.
    pub(super) fn natural(&mut self, word: Vector, site: Site) -> TermId {
        let word = self.extract(word, 0, Word::unsigned(word.of.width));
        if word.of.width < HALF {
            return word.terms[0];
        }
        let value = self.extract(word, 0, Word::unsigned(HALF - 1));
        let again = self.extract(value, 0, word.of);
        let arm = Arm { condition: self.equal(word, again), value: value.terms[0], site };
        self.add(Term::Case(site, [arm].into()))
    }

    /// The first of `words` if `condition` holds, and else the second.
    pub(super) fn either(&mut self, condition: TermId, words: [Vector; 2], span: &Span) -> Vector {
        let (site, otherwise) = (self.site(span, SiteKind::Alternative), self.terms.constant(1));
        let words = words
            .map(|word| Vector { terms: word.terms.map(|it| self.add(Term::Shared(it))), ..word });
        self.pick(&words, |values| {
            let arm = |(condition, value)| Arm { condition, value, site };
            Term::Case(site, [condition, otherwise].into_iter().zip(values).map(arm).collect())
        })
    }

    /// The word that `make` chooses among some of one type, half by half.
    fn pick(&mut self, words: &[Vector], make: impl Fn(Vec<TermId>) -> Term) -> Vector {
        let mut picked = words[0];
        for at in 0..=usize::from(picked.is_wide()) {
            picked.terms[at] = self.add(make(words.iter().map(|word| word.terms[at]).collect()));
        }
        picked
    }

    pub(super) fn equal(&mut self, a: Vector, b: Vector) -> TermId {
        let halves = [0, 1].map(|at| {
            let [a, b] = [a, b].map(|word| self.add(Term::Shared(word.terms[at])));
            self.binary(Arithmetic::Equal, a, b)
        });
        self.add(Term::Junction(false, halves.into()))
    }

    pub(super) fn less(&mut self, a: Vector, b: Vector) -> TermId {
        let ([a_low, a_high], [b_low, b_high]) = (self.number(a), self.number(b));
        let by_high = self.binary(Arithmetic::Less, a_high, b_high);
        let tie = self.binary(Arithmetic::Equal, a_high, b_high);
        let by_low = self.binary(Arithmetic::Less, a_low, b_low);
        let by_low = self.add(Term::Junction(false, [tie, by_low].into()));
        self.add(Term::Junction(true, [by_high, by_low].into()))
    }
}
