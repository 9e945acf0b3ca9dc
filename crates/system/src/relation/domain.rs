//! Values as numbers, and the finite sets of them that variables range over.

use crate::relation::word::Word;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A value: an integer of 32 bits, a word of up to 32 bits as the number that it stands for,
/// 0 or 1 for a Boolean, or [`FIRST_SYMBOL`] and up for a symbolic constant.
pub type Value = i64;

pub const FIRST_SYMBOL: Value = 1 << 40;

/// The symbolic constants' names, in the order of their values.
pub type Symbols = IndexSet<String, FxBuildHasher>;

/// NuSMV's types, without the ranges: those are checked only on assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Boolean,
    Integer,
    Symbolic,
    /// An enumeration with both integers and symbolic constants.
    Mixed,
    Word(Word),
}

impl Type {
    /// The least type that has the values of both.
    pub fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self),
            (Self::Boolean | Self::Word(_), _) | (_, Self::Boolean | Self::Word(_)) => None,
            _ => Some(Self::Mixed),
        }
    }

    pub fn noun(self) -> String {
        let noun = match self {
            Self::Boolean => "a Boolean",
            Self::Integer => "an integer",
            Self::Symbolic => "a symbolic constant",
            Self::Mixed => "an integer or a symbolic constant",
            Self::Word(word) => {
                return format!("{} {word}", if word.is_signed { "a" } else { "an" });
            }
        };
        noun.into()
    }

    pub fn show(self, value: Value, symbols: &Symbols) -> String {
        match self {
            Self::Boolean => if value == 0 { "FALSE" } else { "TRUE" }.into(),
            Self::Word(word) => word.show(value.into()),
            _ if value >= FIRST_SYMBOL => symbols[(value - FIRST_SYMBOL) as usize].clone(),
            _ => value.to_string(),
        }
    }
}

/// Values in ascending order. A state stores each variable's index among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    pub of: Type,
    first: Value,
    /// The greatest index.
    pub last: u32,
    /// Empty if the values are consecutive.
    listed: Vec<Value>,
}

impl Domain {
    pub fn range(of: Type, first: Value, last: Value) -> Self {
        Self { of, first, last: (last - first) as u32, listed: Vec::new() }
    }

    /// All values of a word of up to 32 bits.
    pub fn word(word: Word) -> Self {
        let (first, last) = word.values().into_inner();
        Self::range(Type::Word(word), first as Value, last as Value)
    }

    /// `values` must be distinct, and at least one.
    pub fn listing(of: Type, mut values: Vec<Value>) -> Self {
        values.sort();
        let (first, last) = (values[0], values.len() - 1);
        if values[last] - first == last as Value {
            values.clear();
        }
        Self { of, first, last: last as u32, listed: values }
    }

    /// How many values it stores.
    pub fn listed_count(&self) -> usize {
        self.listed.len()
    }

    #[inline]
    pub fn value(&self, index: u32) -> Value {
        self.listed.get(index as usize).copied().unwrap_or(self.first + Value::from(index))
    }

    #[inline(always)]
    pub fn index(&self, value: Value) -> Option<u32> {
        match self.listed.is_empty() {
            true => u32::try_from(value.wrapping_sub(self.first))
                .ok()
                .filter(|&index| index <= self.last),
            false => self.listed.binary_search(&value).ok().map(|at| at as u32),
        }
    }

    /// The first and the last index of the values from `low` to `high`, if there are any.
    #[inline]
    pub fn indices(&self, low: Value, high: Value) -> Option<(u32, u32)> {
        let (from, to) = match self.listed.is_empty() {
            true => ((low - self.first).max(0), (high - self.first).min(self.last.into())),
            false => (
                self.listed.partition_point(|&value| value < low) as Value,
                self.listed.partition_point(|&value| value <= high) as Value - 1,
            ),
        };
        (from <= to).then_some((from as u32, to as u32))
    }

    /// One of the values from `low` to `high` that is not in the domain.
    pub fn outsider(&self, low: Value, high: Value) -> Option<Value> {
        [high].into_iter().chain(low..high).find(|&value| self.index(value).is_none())
    }

    /// As it could be declared, cut short if it is long.
    pub fn show(&self, symbols: &Symbols) -> String {
        const SHOWN: u32 = 7;
        if let Type::Word(word) = self.of {
            return word.to_string();
        } else if self.of == Type::Integer && self.listed.is_empty() {
            return format!("{}..{}", self.first, self.value(self.last));
        }
        let values =
            (0..=self.last.min(SHOWN)).map(|index| self.of.show(self.value(index), symbols));
        let more = if self.last > SHOWN { ", …" } else { "" };
        format!("{{{}{more}}}", Vec::from_iter(values).join(", "))
    }
}
