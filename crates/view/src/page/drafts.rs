//! Drafts in the browser's storage. Each has a key of its own, so that tabs, links and files do
//! not overwrite each other's work.

use crate::gallery;
use crate::language::presentation;
use unfold::internal::workbook::{Mode, Workbook};

/// Followed by the time of the draft's making, in milliseconds, a dash and a random number.
const DRAFT: &str = "unfold.draft.";

/// The key of the draft last written: by any tab in local storage, by this one in session storage.
const LAST: &str = "unfold.last";

const NOTE_DISMISSED: &str = "unfold.storage-note";

/// How much of a model without a title is searched for names.
const TITLE_CHARS: usize = 10_000;

/// A name to know a draft by: its title, the comment that its model starts with, or its first names.
pub fn draft_title(book: &Workbook) -> String {
    let (start, model) = (book.file.text().trim_start(), &**book.model());
    let comment =
        (start.starts_with(['%', '/']) || start.starts_with("--")).then(|| gallery::title(start));
    if let Some(title) =
        [&book.title, comment.unwrap_or_default()].into_iter().find(|title| !title.is_empty())
    {
        return title.into();
    }
    let start = model.char_indices().nth(TITLE_CHARS).map_or(model, |(end, _)| &model[..end]);
    (presentation(book.file.language()).draft_title)(start)
}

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
    /// Changes the history's current entry without loading anything: its address, and the key of
    /// the draft that it shows. Tells whether it could: browsers limit how often a page may.
    fn replace_entry(&self, address: &str, draft: Option<&str>) -> bool;
    /// The same, but it adds an entry.
    fn push_entry(&self, address: &str, draft: Option<&str>) -> bool;
    /// The key of the draft that the history's current entry shows.
    fn entry_draft(&self) -> Option<String>;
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
        Workbook::from_draft_with(&self.read(key)?, None).ok()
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

    /// Whether the user has dismissed the note that the browser may erase drafts.
    pub fn is_note_dismissed(self) -> bool {
        self.0.local_storage().get(NOTE_DISMISSED).is_some()
    }

    pub fn dismiss_note(self) {
        self.0.local_storage().set(NOTE_DISMISSED, "yes");
    }

    /// The draft to go on with, which is the one `shown` if that exists, and its key. A reload stays
    /// in a lecture; a new visit starts in the editor.
    pub(super) fn last(self, shown: Option<String>) -> Option<(String, Workbook)> {
        let opened = |key: String| self.open(&key).map(|book| (key, book));
        let own = shown.into_iter().chain(self.0.session_storage().get(LAST));
        own.filter_map(opened).next().or_else(|| {
            let mut keys = self.0.local_storage().get(LAST).into_iter().chain(self.keys());
            keys.find_map(opened).map(|(key, book)| (key, Workbook { mode: Mode::Edit, ..book }))
        })
    }
}
