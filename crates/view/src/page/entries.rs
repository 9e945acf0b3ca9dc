//! The entries of the browser's history, each of which shows a link or a draft.
//!
//! A browser may refuse to change them: WebKit allows 100 calls in a few seconds. What the current
//! entry should have become is then noted in session storage, where a reload and Back find it.

use super::Browser;

const NOTE: &str = "unfold.entry";

/// What an entry shows.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Entry {
    pub address: String,
    pub draft: Option<String>,
}

impl Entry {
    /// The current one, as the browser has it.
    pub fn actual(browser: &dyn Browser) -> Self {
        Self { address: browser.address(), draft: browser.entry_draft() }
    }

    /// The current one, as it should be.
    pub fn current(browser: &dyn Browser) -> Self {
        let actual = Self::actual(browser);
        actual.noted(browser).unwrap_or(actual)
    }

    fn lines(&self) -> String {
        format!("{}\n{}\n", self.address, self.draft.as_deref().unwrap_or_default())
    }

    fn noted(&self, browser: &dyn Browser) -> Option<Self> {
        let note = browser.session_storage().get(NOTE)?;
        let mut lines = note.strip_prefix(&self.lines())?.lines().map(String::from);
        Some(Self { address: lines.next()?, draft: lines.next().filter(|key| !key.is_empty()) })
    }
}

#[derive(Default)]
pub(super) struct Entries {
    /// Whether an entry is still to be added, since that was refused.
    is_one_due: bool,
}

impl Entries {
    /// Makes the next entry that is shown a new one.
    pub fn add(&mut self) {
        self.is_one_due = true;
    }

    pub fn is_one_due(&self) -> bool {
        self.is_one_due
    }

    /// The user has gone to another entry.
    pub fn leave(&mut self) {
        self.is_one_due = false;
    }

    /// Makes `entry` the current one, and tells whether a reload would find it.
    pub fn show(&mut self, browser: &dyn Browser, entry: &Entry) -> bool {
        let (actual, draft) = (Entry::actual(browser), entry.draft.as_deref());
        let was_noted = actual.noted(browser).is_some();
        let is_done = match self.is_one_due {
            _ if actual == *entry => true,
            true => browser.push_entry(&entry.address, draft),
            false => browser.replace_entry(&entry.address, draft),
        };
        if !is_done {
            return browser.session_storage().set(NOTE, &(actual.lines() + &entry.lines()));
        }
        if was_noted {
            browser.session_storage().remove(NOTE);
        }
        self.is_one_due = false;
        true
    }
}
