//! Drafts in the browser's storage. Each has a key of its own, so that tabs, links and files do
//! not overwrite each other's work.

use unfold_workbook::{Mode, Workbook};

/// Followed by the time of the draft's making, in milliseconds, a dash and a random number.
const DRAFT: &str = "unfold.draft.";

/// The key of the draft last written: by any tab in local storage, by this one in session storage.
const LAST: &str = "unfold.last";

/// One of the browser's two stores of strings. Where it is forbidden, it is empty and full.
pub trait Storage {
    fn get(&self, key: &str) -> Option<String>;
    /// Whether it was stored.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);
    fn keys(&self) -> Vec<String>;
}

/// What keeping work needs of one browser tab.
pub trait Browser {
    /// Shared by all tabs, and kept between visits.
    fn local_storage(&self) -> &dyn Storage;
    /// This tab's own, and kept over a reload.
    fn session_storage(&self) -> &dyn Storage;
    /// The whole address, with its fragment.
    fn address(&self) -> String;
    /// Changes the address without loading anything, and without a new entry in the history.
    fn replace_address(&self, address: &str);
    /// Milliseconds since 1970.
    fn now(&self) -> u64;
    fn random(&self) -> u32;

    /// The address without its fragment.
    fn page_address(&self) -> String {
        self.address().split('#').next().unwrap_or_default().into()
    }
}

/// The drafts of a browser.
#[derive(Clone, Copy)]
pub struct Drafts<'a>(pub &'a dyn Browser);

impl Drafts<'_> {
    /// Newest first.
    pub fn keys(self) -> Vec<String> {
        let mut keys = self.0.local_storage().keys();
        keys.retain(|key| key.starts_with(DRAFT));
        keys.sort_by(|a, b| b.cmp(a));
        keys
    }

    /// When a draft was made, in milliseconds since 1970.
    pub fn time(key: &str) -> u64 {
        let time = key.trim_start_matches(DRAFT).split('-').next();
        time.and_then(|time| time.parse().ok()).unwrap_or(0)
    }

    pub fn open(self, key: &str) -> Option<Workbook> {
        Workbook::from_draft(&self.read(key)?).ok()
    }

    pub fn remove(self, key: &str) {
        self.0.local_storage().remove(key);
    }

    pub(super) fn new_key(self) -> String {
        format!("{DRAFT}{}-{}", self.0.now(), self.0.random())
    }

    pub(super) fn read(self, key: &str) -> Option<String> {
        self.0.local_storage().get(key)
    }

    /// Whether it was stored.
    pub(super) fn write(self, key: &str, draft: &str) -> bool {
        let stored = self.0.local_storage().set(key, draft);
        if stored {
            self.remember(key);
        }
        stored
    }

    /// Makes a draft the one to go on with.
    pub(super) fn remember(self, key: &str) {
        self.0.local_storage().set(LAST, key);
        self.0.session_storage().set(LAST, key);
    }

    /// The draft to go on with, and its key. A reload stays in a lecture; a new visit starts in the
    /// editor.
    pub(super) fn last(self) -> Option<(String, Workbook)> {
        let opened = |key: String| self.open(&key).map(|book| (key, book));
        self.0.session_storage().get(LAST).and_then(opened).or_else(|| {
            let mut keys = self.0.local_storage().get(LAST).into_iter().chain(self.keys());
            keys.find_map(opened).map(|(key, book)| (key, Workbook { mode: Mode::Edit, ..book }))
        })
    }
}
