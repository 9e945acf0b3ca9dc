//! The bounds after a temporal operator: `[0:2]`, `_{[1,∞)}`, `<=3`, `^2`, `0..2`.

/// The steps from the present that an operator looks at, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bound {
    pub first: usize,
    /// `None` if there is no end.
    pub last: Option<usize>,
}

/// How a bound is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Range,
    /// `[3]`, which is also an atom in brackets.
    Count,
    /// `^3`, which repeats its operator.
    Power,
}

impl Bound {
    const EMPTY: Self = Self { first: 1, last: Some(0) };

    fn exactly(steps: usize) -> Self {
        Self { first: steps, last: Some(steps) }
    }

    fn before(first: usize, end: usize) -> Self {
        end.checked_sub(1).map_or(Self::EMPTY, |last| Self { first, last: Some(last) })
    }
}

/// The bound that `text` starts with, and its length.
pub(super) fn read(text: &str) -> Option<(Bound, Form, usize)> {
    let mut cursor = Cursor(text);
    let (bound, form) = cursor.superscript().or_else(|| cursor.bound())?;
    Some((bound, form, text.len() - cursor.0.len()))
}

/// NuSMV's `0..2` at the start of `text`, and its length.
pub(super) fn read_bare(text: &str) -> Option<(Bound, usize)> {
    let mut cursor = Cursor(text);
    let first = cursor.number()?;
    cursor.take(&[".."])?;
    let last = Some(cursor.number()?);
    Some((Bound { first, last }, text.len() - cursor.0.len()))
}

/// What is still to be read.
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    /// Takes the first of `signs` that comes next.
    fn take(&mut self, signs: &[&'static str]) -> Option<&'static str> {
        let rest = self.0.trim_start();
        let sign = signs.iter().find(|&sign| rest.starts_with(sign))?;
        self.0 = &rest[sign.len()..];
        Some(sign)
    }

    fn digits(&mut self, rest: &str, digits: &str) -> Option<usize> {
        let value = |c| digits.chars().position(|digit| digit == c);
        let after = rest.trim_start_matches(|c| value(c).is_some());
        let values = rest.chars().map_while(value);
        let number = values.reduce(|sum, digit| sum.saturating_mul(10).saturating_add(digit))?;
        self.0 = &self.0[self.0.len() - after.len()..];
        Some(number)
    }

    fn number(&mut self) -> Option<usize> {
        self.digits(self.0.trim_start(), "0123456789")
    }

    fn superscript(&mut self) -> Option<(Bound, Form)> {
        Some((Bound::exactly(self.digits(self.0, "⁰¹²³⁴⁵⁶⁷⁸⁹")?), Form::Power))
    }

    fn bound(&mut self) -> Option<(Bound, Form)> {
        let script = self.take(&["_", "^"]);
        let brace = script.and_then(|_| self.take(&["{"]));
        let found = if self.take(&["["]).is_some() {
            self.interval()?
        } else if let Some(steps) = script.filter(|&sign| sign == "^").and_then(|_| self.number()) {
            (Bound::exactly(steps), Form::Power)
        } else {
            (self.comparison()?, Form::Range)
        };
        if brace.is_some() {
            self.take(&["}"])?;
        }
        Some(found)
    }

    fn comparison(&mut self) -> Option<Bound> {
        if self.take(&["<=", "≤", "⩽", "\\leqslant", "\\leq", "\\le"]).is_some() {
            Some(Bound { first: 0, last: Some(self.number()?) })
        } else if self.take(&[">=", "≥", "⩾", "\\geqslant", "\\geq", "\\ge"]).is_some() {
            Some(Bound { first: self.number()?, last: None })
        } else {
            let (sign, steps) = (self.take(&["<", ">", "="])?, self.number()?);
            Some(match sign {
                "<" => Bound::before(0, steps),
                ">" => Bound { first: steps.saturating_add(1), last: None },
                _ => Bound::exactly(steps),
            })
        }
    }

    /// What follows `[`.
    fn interval(&mut self) -> Option<(Bound, Form)> {
        let Some(first) = self.number() else {
            let bound = self.comparison()?;
            return self.take(&["]"]).map(|_| (bound, Form::Range));
        };
        if self.take(&["..", ":", ",", ";"]).is_none() {
            // Spot's `!` marks a strong next, which differs only on finite words.
            return self.take(&["]", "!]"]).map(|_| (Bound::exactly(first), Form::Count));
        }
        let last = self.number();
        if last.is_none() {
            self.take(&["$", "∞", "\\infty", "infinity", "inf"]);
        }
        let bound = match (last, self.take(&["]", "!]", ")"])?) {
            (Some(end), ")") => Bound::before(first, end),
            _ => Bound { first, last },
        };
        Some((bound, Form::Range))
    }
}
