//! What leaves the page: files to download, and links on the clipboard.

use crate::browser::ThisTab;
use crate::host;
use crate::store::Store;
use unfold_view::page::{Action, Browser, Notice, State};
use unfold_view::workbook::Workbook;
use unfold_view::{Question, SentFile};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};

/// Saves a text that the page has as a file.
pub fn download(store: &Store, name: &str, text: &str) {
    download_content(store, name, &js_sys::Uint8Array::from(text.as_bytes()));
}

/// For a `.png`, the content is SVG.
fn download_content(store: &Store, name: &str, content: &JsValue) {
    let (store, saved) = (store.clone(), JsFuture::from(host::download(name, content)));
    spawn_local(async move {
        if saved.await.is_err() {
            store.show_error("This picture could not be made into a PNG. Save it as SVG instead.");
        }
    });
}

/// Saves the file that the worker sends, which never enters the page's memory, and says what it
/// cannot hold.
pub fn save<Q: Question<Answer = SentFile>>(
    store: &Store,
    name: &'static str,
    question: impl FnOnce(&State) -> Q + 'static,
) {
    store.request_with_file(
        move |state| Some(question(state)),
        move |store, answer, file| match answer {
            Ok(SentFile { losses }) => {
                download_content(store, name, &file.into());
                store.show_losses(losses);
            }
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
    let (store, copied) = (store.clone(), JsFuture::from(host::copy_text(&text)));
    spawn_local(async move {
        let copied = copied.await.is_ok_and(|copied| copied.is_truthy());
        store.dispatch(Action::Notice(Some(Notice::Shared { link: text, copied })));
    });
}

pub fn share(store: &Store, book: &Workbook) {
    copy_link(store, book, |link| link);
}

/// The workbook with its graph as it is on the screen, which edits may have shaped.
pub fn as_drawn(store: &Store) -> Workbook {
    let book = store.latest().book.clone();
    Workbook {
        positions: crate::graph::positions().unwrap_or_else(|| book.positions.clone()),
        ..book
    }
}

/// Copies the exercise link.
pub fn copy_sheet(store: &Store) {
    share(store, &as_drawn(store).as_exercise());
}
