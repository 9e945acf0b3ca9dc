//! What leaves the page: files to download, and links on the clipboard.

use crate::browser::ThisTab;
use crate::host;
use crate::store::Store;
use unfold_view::Question;
use unfold_view::page::{Action, Browser, Notice, State};
use unfold_view::workbook::Workbook;

/// Saves `text` as a file. For a `.png`, it is SVG.
pub fn download(store: &Store, name: &'static str, text: &str) {
    let mime = match name.rsplit('.').next() {
        Some("png") => {
            let (store, saved) = (
                store.clone(),
                wasm_bindgen_futures::JsFuture::from(host::download_png(name, text)),
            );
            return wasm_bindgen_futures::spawn_local(async move {
                if saved.await.is_err() {
                    store.show_error(
                        "This picture could not be made into a PNG. Save it as SVG instead.",
                    );
                }
            });
        }
        Some("svg") => "image/svg+xml",
        Some("csv") => "text/csv;charset=utf-8",
        Some("json") => "application/json",
        _ => "text/plain;charset=utf-8",
    };
    host::download(name, mime, text.as_bytes());
}

/// Saves the worker's answer as a file.
pub fn save<Q: Question<Answer = String>>(
    store: &Store,
    name: &'static str,
    question: impl FnOnce(&State) -> Q + 'static,
) {
    store.request(
        move |state| Some(question(state)),
        move |store, text| match text {
            Ok(text) => download(store, name, &text),
            Err(message) => store.show_error(message),
        },
    );
}

/// Copies the link to `book`, as `wrap` presents it.
pub fn copy_link(store: &Store, book: &Workbook, wrap: fn(String) -> String) {
    let text = match book.to_link(&ThisTab.page_address()) {
        Ok(link) => wrap(link),
        Err(error) => return store.show_error(error.to_string()),
    };
    let (store, copied) =
        (store.clone(), wasm_bindgen_futures::JsFuture::from(host::copy_text(&text)));
    wasm_bindgen_futures::spawn_local(async move {
        let copied = copied.await.is_ok_and(|copied| copied.is_truthy());
        store.dispatch(Action::Notice(Some(Notice::Shared { link: text, copied })));
    });
}

pub fn share(store: &Store, book: &Workbook) {
    copy_link(store, book, |link| link);
}
