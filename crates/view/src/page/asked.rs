//! What the page knows of a question's answer.

use std::rc::Rc;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoAnswer {
    /// The worker says why, in a sentence.
    Refused(Rc<str>),
    /// The user stopped the worker, or it crashed. Asking again might give an answer.
    Interrupted(Rc<str>),
}

impl NoAnswer {
    pub fn stopped() -> Self {
        Self::Interrupted("Stopped.".into())
    }

    /// The worker has panicked with this message.
    pub fn panicked(message: &str) -> Self {
        let message = message.replace('`', "'").replace('\n', " ");
        let sentence = format!(
            "The checker met a fault in Unfold. Your text is intact. Please report this: `{message}`"
        );
        Self::Interrupted(sentence.into())
    }

    /// The worker has ended without a panic, for the browser's `reason`.
    pub fn crashed(reason: &str) -> Self {
        let reason = reason.replace('`', "'");
        Self::Interrupted(
            format!("The checker stopped unexpectedly: `{reason}`. Your text is intact.").into(),
        )
    }

    /// The engines' module could not be fetched or compiled, for the browser's `reason`.
    pub fn unloaded(reason: &str) -> Self {
        let reason = reason.replace('`', "'");
        let sentence = format!(
            "The part of Unfold that this needs did not load: `{reason}`. Your text is intact. Check your connection; if that does not help, reload the page."
        );
        Self::Interrupted(sentence.into())
    }

    /// A sentence for the user, with code in backticks.
    pub fn message(&self) -> &str {
        match self {
            Self::Refused(message) | Self::Interrupted(message) => message,
        }
    }
}

impl From<String> for NoAnswer {
    fn from(refusal: String) -> Self {
        Self::Refused(refusal.into())
    }
}

pub struct Asked<A> {
    /// The latest answer, which may be to an earlier question.
    pub last: Option<Result<Rc<A>, NoAnswer>>,
    /// Whether it answers this question, on this model.
    pub current: bool,
}

impl<A> Clone for Asked<A> {
    fn clone(&self) -> Self {
        Self { last: self.last.clone(), current: self.current }
    }
}

/// By identity, so that it is cheap as a property.
impl<A> PartialEq for Asked<A> {
    fn eq(&self, other: &Self) -> bool {
        let same = match (&self.last, &other.last) {
            (Some(Ok(a)), Some(Ok(b))) => Rc::ptr_eq(a, b),
            (Some(Err(a)), Some(Err(b))) => a == b,
            (a, b) => a.is_none() && b.is_none(),
        };
        same && self.current == other.current
    }
}

impl<A> Asked<A> {
    /// The latest answer, perhaps stale: show it dimmed unless [`Asked::current`].
    pub fn shown(&self) -> Option<&Rc<A>> {
        self.last.as_ref()?.as_ref().ok()
    }

    /// The answer to this very question.
    pub fn fresh(&self) -> Option<&Rc<A>> {
        self.shown().filter(|_| self.current)
    }

    /// Why there is no answer, perhaps stale.
    pub fn error(&self) -> Option<&str> {
        self.last.as_ref()?.as_ref().err().map(NoAnswer::message)
    }

    /// Whether asking again might give an answer.
    pub fn was_interrupted(&self) -> bool {
        self.current && matches!(self.last, Some(Err(NoAnswer::Interrupted(_))))
    }
}
