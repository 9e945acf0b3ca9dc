//! Words: integers of a fixed number of bits, and the one kind of term that computes with them.

use crate::relation::domain::Value;
use crate::relation::term::{Site, TermId};

/// The most bits in one term's value. A wider word is two terms, of which the lower has this many.
pub const HALF: u8 = 32;

/// The type of a word. Its values are integers: in two's complement if it is signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// From 1 to twice [`HALF`].
    pub width: u8,
    pub is_signed: bool,
}

impl Word {
    pub const fn unsigned(width: u8) -> Self {
        Self { width, is_signed: false }
    }

    pub const fn signed(width: u8) -> Self {
        Self { width, is_signed: true }
    }

    pub fn values(self) -> std::ops::RangeInclusive<i128> {
        let least = if self.is_signed { -1 << (self.width - 1) } else { 0 };
        least..=least + (1 << self.width) - 1
    }

    /// The value that has the lowest bits of `number`.
    #[inline]
    pub fn wrap(self, number: i128) -> i128 {
        let unused = i128::BITS - u32::from(self.width);
        match self.is_signed {
            true => number << unused >> unused,
            false => ((number as u128) << unused >> unused) as i128,
        }
    }

    /// As NuSMV prints it: `0ud4_3`, `-0sd4_2`.
    pub fn show(self, value: i128) -> String {
        let (minus, sign) =
            (if value < 0 { "-" } else { "" }, if self.is_signed { 's' } else { 'u' });
        format!("{minus}0{sign}d{}_{}", self.width, value.abs())
    }
}

/// As it is declared.
impl std::fmt::Display for Word {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} word[{}]", if self.is_signed { "signed" } else { "unsigned" }, self.width)
    }
}

/// On unbounded integers, in two's complement. Division truncates, a remainder has the sign of the
/// dividend, and both fail at their site if the divisor is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Plus,
    Minus,
    Times,
    Divide(Site),
    Modulo(Site),
    And,
    Or,
    Xor,
}

/// Some bits of the exact result of an operation: `of.width` of them, at most [`HALF`], from bit
/// `from` up, read as a value of `of`. It has no value if one of its four terms has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bits {
    pub operation: Operation,
    /// Each `[low, high]` stands for `low + high * 2^32`. Either `high` is the constant 0, or `low`
    /// is never negative.
    pub operands: [[TermId; 2]; 2],
    /// At most 96, so that no bit past the lowest 128 counts.
    pub from: u8,
    pub of: Word,
}

impl Bits {
    /// Its value, for these values of the operands.
    #[inline]
    pub fn apply(&self, operands: [[Value; 2]; 2]) -> Result<Value, Site> {
        let [a, b] = operands.map(|[low, high]| i128::from(low) + (i128::from(high) << HALF));
        let result = match self.operation {
            Operation::Plus => a + b,
            Operation::Minus => a - b,
            Operation::Times => a.wrapping_mul(b),
            Operation::Divide(site) => a.checked_div(b).ok_or(site)?,
            Operation::Modulo(site) => a.checked_rem(b).ok_or(site)?,
            Operation::And => a & b,
            Operation::Or => a | b,
            Operation::Xor => a ^ b,
        };
        Ok(self.of.wrap(result >> self.from) as Value)
    }
}
