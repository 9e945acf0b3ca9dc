//! The types of the operators and functions on words.

use super::expression::{mismatch, wrong_type};
use super::vectors::Vector;
use super::{Compiler, Meaning, Scope, SiteKind};
use crate::ast::{Expr, Infix, Level, Op};
use crate::print::plain;
use crate::{Result, error, error_with_hint, limits};
use unfold_syntax::{Diagnostic, Span, shown};
use unfold_system::relation::domain::{Type, Value};
use unfold_system::relation::term::{Term, TermId};
use unfold_system::relation::word::{Operation, Word};

const BIT: Word = Word::unsigned(1);

/// `error`, which is about a value that is `found` where `wanted` belongs, with how to convert it if
/// either is a word.
pub fn with_conversion(
    error: Diagnostic,
    expr: &Expr,
    found: &Meaning,
    wanted: Type,
) -> Diagnostic {
    let hint = match (found.of(), wanted) {
        (Some(Type::Integer), Type::Word(word)) => match expr.op {
            Op::Number(number) if word.values().contains(&number.into()) => {
                let error = error.with_hint("A word's constants have its sign and its width.");
                return error.with_replacement(&word.show(number.into()));
            }
            _ => format!(
                "The word's values are `{}..{}`, written like `{}`. `uwconst` and `swconst` convert only constants.",
                word.values().start(),
                word.values().end(),
                word.show(0)
            ),
        },
        (Some(Type::Boolean), Type::Word(_)) if matches!(expr.op, Op::Infix(it) if it.level() == Level::Comparison) => {
            "A comparison binds more tightly than `&`, `|` and `xor`, so write `(a & b) = c`. `word1(b)` makes a word of a Boolean.".into()
        }
        (Some(Type::Boolean), Type::Word(_)) => {
            "`word1(b)` makes a word of one bit of a Boolean.".into()
        }
        (Some(Type::Word(BIT)), Type::Boolean) => {
            "`bool(w)` makes a Boolean of a word of one bit.".into()
        }
        (Some(Type::Word(_)), Type::Boolean) => {
            "Compare it with a word of its type."
                .into()
        }
        (Some(Type::Word(_)), Type::Integer) => "`toint(w)` makes an integer of a word.".into(),
        (Some(Type::Word(own)), Type::Word(word)) if own.width != word.width => {
            format!("`resize(w, {})` changes a word's width.", word.width)
        }
        (Some(Type::Word(_)), Type::Word(word)) => {
            let sign = if word.is_signed { "signed" } else { "unsigned" };
            format!("`{sign}(w)` reads the same bits as {sign}.")
        }
        _ => return error,
    };
    error.with_hint(hint)
}

pub fn no_set_of_words<T>(word: &Expr) -> Result<T> {
    let message = format!("{} is a word, and there are no sets of words.", shown(&plain(word)));
    let hint = "Write `w = a | w = b`. To choose a value, put that in `INIT` or `TRANS`, or use `?:` on an input.";
    error_with_hint(&word.span, message, hint)
}

/// The error for `word[index]`.
pub fn no_index_of_word<T>(element: &Expr) -> Result<T> {
    let [word, index] = [0, 1].map(|nth| plain(&element.operands[nth]));
    let message = format!("{} is a word, and only an array takes one index.", shown(&word));
    let hint = match element.operands[1].op {
        Op::Number(_) => {
            format!("One bit of it is {}.", shown(&format!("{word}[{index}:{index}]")))
        }
        _ => "Bit number i of a word is `(w >> i)[0:0]`.".into(),
    };
    error_with_hint(&element.span, message, hint)
}

fn checked_width(width: Value, span: &Span) -> Result<u8> {
    let most = limits::WORD_WIDTH;
    match u8::try_from(width) {
        Ok(width @ 1..) if width <= most => Ok(width),
        _ => {
            error(span, format!("This makes a word of {width} bits, but one has from 1 to {most}."))
        }
    }
}

/// `toint(word)`
fn integer(word: Vector, expr: &Expr) -> Result<TermId> {
    if *word.of.values().end() > i32::MAX.into() {
        let (name, noun) = (shown(&plain(expr)), Type::Word(word.of).noun());
        let message = format!("{name} is {noun}, whose values do not all fit in an integer.");
        let hint = "An integer has 32 bits with its sign. Select fewer, as in `w[30:0]`.";
        return error_with_hint(&expr.span, message, hint);
    }
    Ok(word.terms[0])
}

impl Compiler {
    pub(super) fn word_constant(&mut self, of: Word, number: i128) -> Meaning {
        self.constant_vector(of, number).meaning()
    }

    fn as_word(&mut self, meaning: &Meaning, expr: &Expr) -> Result<Vector> {
        self.vector(meaning).map_or_else(|| mismatch(expr, meaning, "a word"), Ok)
    }

    fn word(&mut self, expr: &Expr, scope: Scope) -> Result<Vector> {
        let meaning = self.compile(expr, scope)?;
        self.as_word(&meaning, expr)
    }

    fn as_word_of(&mut self, meaning: &Meaning, expr: &Expr, of: Word) -> Result<Vector> {
        let word = self.vector(meaning).filter(|word| word.of == of);
        word.map_or_else(|| wrong_type(expr, meaning, Type::Word(of)), Ok)
    }

    fn word_of(&mut self, expr: &Expr, scope: Scope, of: Word) -> Result<Vector> {
        let meaning = self.compile(expr, scope)?;
        self.as_word_of(&meaning, expr, of)
    }

    /// The value of the integer `term`, which is written as `expr` and is `what`.
    fn as_constant(&mut self, term: TermId, expr: &Expr, what: &str) -> Result<Value> {
        let problem = || error(&expr.span, format!("{what} must be a constant."));
        self.constant_value(term).map_or_else(problem, Ok)
    }

    fn constant_integer(&mut self, expr: &Expr, scope: Scope, what: &str) -> Result<Value> {
        let term = self.scalar_of(expr, scope, Type::Integer)?;
        self.as_constant(term, expr, what)
    }

    pub(super) fn width(&mut self, expr: &Expr, scope: Scope) -> Result<u8> {
        checked_width(self.constant_integer(expr, scope, "The width of a word")?, &expr.span)
    }

    /// An array's index: an integer, or a word, which NuSMV reads as unsigned. `element` is the whole
    /// expression, whose array has the indices `low..high`.
    pub(super) fn index(
        &mut self,
        element: &Expr,
        scope: Scope,
        (low, high): (Value, Value),
    ) -> Result<TermId> {
        let expr = &element.operands[1];
        let meaning = self.compile(expr, scope)?;
        match self.vector(&meaning) {
            Some(word) => {
                let site = self.site(&element.span, SiteKind::Index(low, high));
                Ok(self.natural(word, site))
            }
            None => self.as_scalar(meaning, expr, scope, Type::Integer),
        }
    }

    /// `word[high : low]`
    pub(super) fn selection(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let whole = &expr.operands[0];
        let word = match self.compile(whole, scope)? {
            Meaning::Array(..) | Meaning::Stem(..) => {
                let message = format!(
                    "This selects bits of a word, but {} is an array.",
                    shown(&plain(whole))
                );
                return error_with_hint(
                    &expr.span,
                    message,
                    "An array takes one index, as in `a[1]`.",
                );
            }
            other => self.as_word(&other, whole)?,
        };
        let mut bit =
            |number: &Expr| match self.constant_integer(number, scope, "The number of a bit")? {
                bit if (0..word.of.width.into()).contains(&bit) => Ok(bit as u8),
                bit => {
                    let (name, last) = (shown(&plain(whole)), word.of.width - 1);
                    error(
                        &number.span,
                        format!("{name} has no bit {bit}: its bits are `0..{last}`."),
                    )
                }
            };
        let (high, low) = (bit(&expr.operands[1])?, bit(&expr.operands[2])?);
        if high < low {
            let span = expr.operands[1].span.start..expr.operands[2].span.end;
            return error(&span, format!("The higher bit comes first: `[{low}:{high}]`."));
        }
        Ok(self.extract(word, low, Word::unsigned(high - low + 1)).meaning())
    }

    pub(super) fn word_prefix(&mut self, op: &Op, word: Vector) -> Meaning {
        if *op == Op::Not {
            return self.complement(word).meaning();
        }
        let zero = self.constant_vector(word.of, 0);
        self.operate(Operation::Minus, zero, word).meaning()
    }

    /// An operator whose `first` operand is a word, or must be one.
    pub(super) fn word_infix(
        &mut self,
        infix: Infix,
        first: &Meaning,
        expr: &Expr,
        scope: Scope,
    ) -> Result<Meaning> {
        let (a, second) = (self.as_word(first, &expr.operands[0])?, &expr.operands[1]);
        let word = match infix {
            Infix::ShiftLeft | Infix::ShiftRight => {
                let by = self.shift_distance(expr, scope, a.of)?;
                self.shift(a, infix == Infix::ShiftLeft, by, &expr.span)
            }
            Infix::Concatenate => {
                let b = self.word(second, scope)?;
                checked_width((a.of.width + b.of.width).into(), &expr.span)?;
                self.concatenate(a, b)
            }
            _ => {
                let mut words = vec![a];
                for operand in &expr.operands[1..] {
                    words.push(self.word_of(operand, scope, a.of)?);
                }
                return Ok(self.on_equal_types(infix, words, &expr.span));
            }
        };
        Ok(word.meaning())
    }

    fn on_equal_types(&mut self, infix: Infix, mut words: Vec<Vector>, span: &Span) -> Meaning {
        let operation = match infix {
            Infix::Less | Infix::AtLeast | Infix::Greater | Infix::AtMost => {
                if matches!(infix, Infix::Greater | Infix::AtMost) {
                    words.reverse();
                }
                let less = self.less(words[0], words[1]);
                let is_strict = matches!(infix, Infix::Less | Infix::Greater);
                let term = if is_strict { less } else { self.add(Term::Not(less)) };
                return Meaning::scalar(term, Type::Boolean);
            }
            Infix::And => Operation::And,
            Infix::Or | Infix::Implies => Operation::Or,
            Infix::Xor | Infix::Xnor | Infix::Iff => Operation::Xor,
            Infix::Plus => Operation::Plus,
            Infix::Minus => Operation::Minus,
            Infix::Times => Operation::Times,
            Infix::Divide => Operation::Divide(self.site(span, SiteKind::Division)),
            _ => Operation::Modulo(self.site(span, SiteKind::Division)),
        };
        if matches!(infix, Infix::Implies | Infix::Xnor | Infix::Iff) {
            words[0] = self.complement(words[0]);
        }
        // A chain of `&` or of `|` is joined in pairs, so that a long one makes no deep term.
        while words.len() > 1 {
            let join = |pair: &[Vector]| match *pair {
                [a, b] => self.operate(operation, a, b),
                _ => pair[0],
            };
            words = words.chunks(2).map(join).collect();
        }
        words[0].meaning()
    }

    /// The right operand of a shift of a word of the type `of`, as an integer.
    fn shift_distance(&mut self, shift: &Expr, scope: Scope, of: Word) -> Result<TermId> {
        let expr = &shift.operands[1];
        let meaning = self.compile(expr, scope)?;
        let by = match self.vector(&meaning) {
            Some(word) if word.of.is_signed => {
                return mismatch(expr, &meaning, "an integer or an unsigned word");
            }
            Some(word) => {
                let site = self.site(&shift.span, SiteKind::Shift(of.width));
                self.natural(word, site)
            }
            None => self.as_scalar(meaning, expr, scope, Type::Integer)?,
        };
        // NuSMV refuses a literal even under a guard.
        let is_literal = matches!(expr.op, Op::Number(_) | Op::Word(_));
        if is_literal && self.terms.as_constant(by) > Some(of.width.into()) {
            let width = of.width;
            return error(
                &expr.span,
                format!("A word of width {width} can be shifted by at most {width}."),
            );
        }
        Ok(by)
    }

    /// A function of words, or one that makes them. Its `first` argument has been compiled.
    pub(super) fn word_call(
        &mut self,
        name: &str,
        first: Meaning,
        expr: &Expr,
        scope: Scope,
    ) -> Result<Meaning> {
        let (argument, last) = (&expr.operands[0], &expr.operands[expr.operands.len() - 1]);
        let word = match name {
            "word1" => {
                let term = self.as_scalar(first, argument, scope, Type::Boolean)?;
                return Ok(Meaning::scalar(term, Type::Word(BIT)));
            }
            "uwconst" | "swconst" => return self.word_from_integer(name, first, expr, scope),
            "bool" => self.as_word_of(&first, argument, BIT)?,
            _ => self.as_word(&first, argument)?,
        };
        let word = match name {
            "bool" => return Ok(Meaning::scalar(word.terms[0], Type::Boolean)),
            "toint" => return Ok(Meaning::scalar(integer(word, argument)?, Type::Integer)),
            "sizeof" => {
                return Ok(Meaning::scalar(
                    self.terms.constant(word.of.width.into()),
                    Type::Integer,
                ));
            }
            "signed" | "unsigned" if word.of.is_signed == (name == "signed") => {
                return error(
                    &expr.span,
                    format!("{} is {name} already.", shown(&plain(argument))),
                );
            }
            "signed" | "unsigned" => {
                self.extract(word, 0, Word { is_signed: name == "signed", ..word.of })
            }
            "extend" => {
                let more = self.constant_integer(last, scope, "The number of further bits")?;
                if more < 0 {
                    let hint = "`resize(w, n)` can make a word narrower.";
                    return error_with_hint(&last.span, "`extend` cannot take bits away.", hint);
                }
                self.resize(word, checked_width(Value::from(word.of.width) + more, &expr.span)?)
            }
            "resize" => {
                let width = self.width(last, scope)?;
                self.resize(word, width)
            }
            _ => {
                let other = self.word_of(last, scope, word.of)?;
                let less = self.less(word, other);
                self.either(
                    less,
                    if name == "min" { [word, other] } else { [other, word] },
                    &expr.span,
                )
            }
        };
        Ok(word.meaning())
    }

    /// `uwconst(value, width)` or `swconst(value, width)`.
    fn word_from_integer(
        &mut self,
        name: &str,
        value: Meaning,
        expr: &Expr,
        scope: Scope,
    ) -> Result<Meaning> {
        let written = &expr.operands[0];
        let term = self.as_scalar(value, written, scope, Type::Integer)?;
        let value = self.as_constant(term, written, &format!("The value in `{name}`"))?.into();
        let of =
            Word { width: self.width(&expr.operands[1], scope)?, is_signed: name == "swconst" };
        // NuSMV takes a negative number for its two's complement.
        let read_as = Word { is_signed: of.is_signed || value < 0, ..of };
        if !read_as.values().contains(&value) {
            return error(
                &written.span,
                format!("{value} does not fit in {}.", Type::Word(of).noun()),
            );
        }
        Ok(self.word_constant(of, value))
    }
}
