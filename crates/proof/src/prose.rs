//! Sentences with mathematics in them.

use unfold_logic::{Math, Model, StateId, quote_name};

/// Something that can stand in a sentence.
pub trait Phrase {
    fn add_to(&self, sentence: Math) -> Math;
}

impl Phrase for &str {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.operator(self)
    }
}

impl Phrase for String {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.operator(self)
    }
}

impl Phrase for Math {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.then(self.clone())
    }
}

/// Joins words and [`Math`] into a sentence.
#[macro_export]
macro_rules! say {
    ($($phrase:expr),+ $(,)?) => {
        $crate::prose::join(&[$(&$phrase),+])
    };
}

#[doc(hidden)]
pub fn join(phrases: &[&dyn Phrase]) -> Math {
    phrases.iter().fold(Math::default(), |sentence, phrase| phrase.add_to(sentence))
}

/// How many bytes of a formula a sentence quotes.
pub const QUOTED: usize = 60;

/// How many states a sentence lists.
pub const LISTED: usize = 6;

/// A state's name, as the user would write it.
pub fn state(model: &Model, state: StateId) -> Math {
    Math::default().name(&quote_name(model.name(state)))
}

/// `a`, `a and b`, `a, b and c`; a long list ends in a count.
pub fn states(model: &Model, states: &[StateId]) -> Math {
    let shown = if states.len() > LISTED { LISTED - 1 } else { states.len() };
    let mut items: Vec<Math> = states[..shown].iter().map(|&s| state(model, s)).collect();
    if shown < states.len() {
        items.push(say!(format!("{} more", states.len() - shown)));
    }
    let last = items.len().saturating_sub(1);
    let separator = |i| {
        if i == 0 {
            ""
        } else if i == last {
            " and "
        } else {
            ", "
        }
    };
    items
        .into_iter()
        .enumerate()
        .fold(Math::default(), |list, (i, item)| say!(list, separator(i), item))
}
