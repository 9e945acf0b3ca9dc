//! This tab's storage and address, as autosave needs them.

use crate::host::window;
use unfold_view::page::{Browser, Storage};
use wasm_bindgen::JsValue;
use web_sys::History;

/// Local or session storage. A browser may refuse either.
struct WebStorage(fn(&web_sys::Window) -> Result<Option<web_sys::Storage>, JsValue>);

impl WebStorage {
    fn open(&self) -> Option<web_sys::Storage> {
        self.0(&window()).ok()?
    }
}

impl Storage for WebStorage {
    fn get(&self, key: &str) -> Option<String> {
        self.open()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> bool {
        self.open().is_some_and(|storage| storage.set_item(key, value).is_ok())
    }

    fn remove(&self, key: &str) {
        if let Some(storage) = self.open() {
            drop(storage.remove_item(key));
        }
    }

    fn keys(&self) -> Vec<String> {
        let Some(storage) = self.open() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }
}

pub struct ThisTab;

impl ThisTab {
    /// Past its limit, WebKit throws and Chromium does nothing.
    fn change_entry(
        &self,
        change: fn(&History, &JsValue, &str, Option<&str>) -> Result<(), JsValue>,
        address: &str,
        draft: Option<&str>,
    ) -> bool {
        window()
            .history()
            .is_ok_and(|history| change(&history, &draft.into(), "", Some(address)).is_ok())
            && self.address() == address
            && self.entry_draft().as_deref() == draft
    }
}

impl Browser for ThisTab {
    fn local_storage(&self) -> &dyn Storage {
        &WebStorage(web_sys::Window::local_storage)
    }

    fn session_storage(&self) -> &dyn Storage {
        &WebStorage(web_sys::Window::session_storage)
    }

    fn address(&self) -> String {
        window().location().href().unwrap_or_default()
    }

    fn replace_entry(&self, address: &str, draft: Option<&str>) -> bool {
        self.change_entry(History::replace_state_with_url, address, draft)
    }

    fn push_entry(&self, address: &str, draft: Option<&str>) -> bool {
        self.change_entry(History::push_state_with_url, address, draft)
    }

    fn entry_draft(&self) -> Option<String> {
        window().history().ok()?.state().ok()?.as_string()
    }

    fn now(&self) -> u64 {
        js_sys::Date::now() as u64
    }

    fn random(&self) -> u32 {
        (js_sys::Math::random() * f64::from(u32::MAX)) as u32
    }
}
