//! This tab's storage and address, as autosave needs them.

use crate::host::window;
use unfold_view::page::{Browser, Storage};
use wasm_bindgen::JsValue;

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

    fn replace_entry(&self, address: &str, draft: Option<&str>) {
        // Browsers limit how often a page may do this.
        if (self.address() != address || self.entry_draft().as_deref() != draft)
            && let Ok(history) = window().history()
        {
            drop(history.replace_state_with_url(&draft.into(), "", Some(address)));
        }
    }

    fn push_entry(&self, address: &str) {
        if self.address() != address
            && let Ok(history) = window().history()
        {
            drop(history.push_state_with_url(&JsValue::NULL, "", Some(address)));
        }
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
