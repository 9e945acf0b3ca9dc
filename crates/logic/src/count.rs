//! Numbers of states, which may be too large for any machine word.

use std::fmt;

/// A number with more digits is rounded in a sentence.
const SHOWN_DIGITS: usize = 15;

/// An exact number of states. It is shown as `12,345`, or rounded as `1.12 × 10²³` if it is long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(String);

impl Count {
    /// `number` must print as decimal digits.
    #[doc(hidden)]
    pub fn of(number: impl fmt::Display) -> Self {
        Self(number.to_string())
    }

    /// All its decimal digits.
    pub fn digits(&self) -> &str {
        &self.0
    }

    /// Itself, or `usize::MAX` if it is larger.
    pub fn saturated(&self) -> usize {
        self.0.parse().unwrap_or(usize::MAX)
    }

    /// The nearest finite `f64`, which is exact up to 2⁵³.
    pub fn rounded(&self) -> f64 {
        self.0.parse().unwrap_or(f64::MAX).min(f64::MAX)
    }

    /// `1 state`, `2,000 states`: with a noun whose plural ends in s.
    #[doc(hidden)]
    pub fn with_noun(&self, noun: &str) -> String {
        format!("{self} {noun}{}", if self.0 == "1" { "" } else { "s" })
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digits = &self.0;
        if digits.len() <= SHOWN_DIGITS {
            let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
            return f.write_str(&Vec::from_iter(groups).join(","));
        }
        let leading = ((digits[..4].parse::<u32>().unwrap_or(0) + 5) / 10).to_string();
        let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
        let exponent = (digits.len() + leading.len() - 4).to_string();
        let exponent = String::from_iter(exponent.bytes().filter_map(raised));
        write!(f, "{}.{} × 10{exponent}", &leading[..1], &leading[1..3])
    }
}
