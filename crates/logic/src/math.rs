//! Mathematical text that keeps users' names apart from notation, so that each output format can
//! style the one and escape the other.

use crate::StateId;
use serde::{Deserialize, Serialize};
use std::fmt;

/// How a piece is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Style {
    /// A state or an atom: the user's text, in italics.
    Name,
    /// Temporal operators and other upright letters and digits.
    Operator,
    /// Connectives, relations, brackets and spaces.
    Symbol,
}

/// A run of text in one style.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Piece {
    /// Not escaped for any format.
    pub text: String,
    /// How it is set.
    pub style: Style,
    /// Set as a subscript.
    pub lowered: bool,
    /// The state of a model with variables that it stands for, whose values a reader can ask for.
    pub state: Option<StateId>,
}

/// A line of mathematics.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Math(pub Vec<Piece>);

impl Math {
    /// Appends a piece.
    pub fn push(&mut self, style: Style, text: impl Into<String>) {
        self.0.push(Piece { text: text.into(), style, lowered: false, state: None });
    }

    /// Appends a [`Style::Name`].
    #[must_use]
    pub fn name(mut self, text: &str) -> Self {
        self.push(Style::Name, text);
        self
    }

    /// Appends a [`Style::Operator`].
    #[must_use]
    pub fn operator(mut self, text: &str) -> Self {
        self.push(Style::Operator, text);
        self
    }

    /// Appends a [`Style::Symbol`].
    #[must_use]
    pub fn symbol(mut self, text: &str) -> Self {
        self.push(Style::Symbol, text);
        self
    }

    /// Appends `other`.
    #[must_use]
    pub fn then(mut self, other: Math) -> Self {
        self.0.extend(other.0);
        self
    }

    /// Appends `other`, lowered.
    #[must_use]
    pub fn subscript(mut self, other: Math) -> Self {
        self.0.extend(other.0.into_iter().map(|piece| Piece { lowered: true, ..piece }));
        self
    }

    /// Whether it has no piece.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Plain text: a lowered number is written in subscript digits, anything else lowered after `_`.
impl fmt::Display for Math {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for run in self.0.chunk_by(|a, b| a.lowered == b.lowered) {
            let text: String = run.iter().map(|piece| piece.text.as_str()).collect();
            let digits = || text.chars().map(|c| char::from_u32('₀' as u32 + c.to_digit(10)?));
            if !run[0].lowered {
                f.write_str(&text)?;
            } else if let Some(digits) = digits().collect::<Option<String>>() {
                f.write_str(&digits)?;
            } else {
                write!(f, "_{text}")?;
            }
        }
        Ok(())
    }
}

/// A number with commas between its thousands.
pub fn grouped(number: usize) -> String {
    crate::Count::of(number).to_string()
}

/// `1 step`, `2,000 steps`: a count with a noun whose plural ends in s.
pub fn counted(count: usize, noun: &str) -> String {
    crate::Count::of(count).with_noun(noun)
}
