//! Drafts in the browser's storage. Each has a key of its own, so that tabs, links and files do
//! not overwrite each other's work.

use crate::host::window;
use unfold_workbook::{Mode, Workbook};
use web_sys::Storage;

/// Followed by the time of the draft's making, in milliseconds, a dash and a random number.
const DRAFT: &str = "unfold.draft.";

/// The key of the draft last written: by any tab in local storage, by this one in session storage.
const LAST: &str = "unfold.last";

pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn tab_storage() -> Option<Storage> {
    window().session_storage().ok()?
}

pub fn new_key() -> String {
    format!("{DRAFT}{}-{}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e6) as u32)
}

/// When a draft was made, in milliseconds.
pub fn time(key: &str) -> u64 {
    key.trim_start_matches(DRAFT).split('-').next().and_then(|time| time.parse().ok()).unwrap_or(0)
}

pub fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

pub fn open(key: &str) -> Option<Workbook> {
    Workbook::from_draft(&read(key)?).ok()
}

/// Whether it was stored.
pub fn write(key: &str, draft: &str) -> bool {
    let stored = storage().is_some_and(|storage| storage.set_item(key, draft).is_ok());
    if stored {
        remember(key);
    }
    stored
}

pub fn remember(key: &str) {
    for storage in [storage(), tab_storage()].into_iter().flatten() {
        drop(storage.set_item(LAST, key));
    }
}

pub fn remove(key: &str) {
    storage().inspect(|storage| drop(storage.remove_item(key)));
}

/// Newest first.
pub fn keys() -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut sorted: Vec<String> = Vec::new();
    for key in keys.filter(|key| key.starts_with(DRAFT)) {
        sorted.insert(sorted.partition_point(|newer| *newer > key), key);
    }
    sorted
}

/// The draft to go on with. A reload stays in a lecture; a new visit starts in the editor.
pub fn last() -> Option<(String, Workbook)> {
    let remembered = |storage: Option<Storage>| storage?.get_item(LAST).ok()?;
    let own = remembered(tab_storage()).and_then(|key| Some((key.clone(), open(&key)?)));
    let mut others = remembered(storage()).into_iter().chain(keys());
    own.or_else(|| {
        others.find_map(|key| Some((key.clone(), Workbook { mode: Mode::Edit, ..open(&key)? })))
    })
}
