//! Opening a file, chosen or dropped.

use crate::store::Store;
use js_sys::{Array, Uint8Array};
use unfold_view::files::FILE_BYTES;
use unfold_view::page::Dialog;
use unfold_view::protocol;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, DragEvent, Event, File, FileList, HtmlInputElement};

/// The browser puts it together, so the page never copies a large file.
async fn request(file: &File) -> Result<Uint8Array, JsValue> {
    let parts = Array::of2(&Uint8Array::from(protocol::open().as_slice()), file);
    let bytes = Blob::new_with_blob_sequence(&parts)?.array_buffer();
    Ok(Uint8Array::new(&wasm_bindgen_futures::JsFuture::from(bytes).await?))
}

fn open(store: &Store, file: File) {
    if file.size() > FILE_BYTES as f64 {
        return store
            .show_error(format!("This file is too large: the limit is {} MB.", FILE_BYTES >> 20));
    }
    store.read_file(async move {
        let unread = |_| format!("`{}` could not be read. Is it a folder?", file.name());
        request(&file).await.map_err(unread)
    });
}

/// Hands over the files that a chooser has just got.
pub fn chosen_files(event: &Event, take: impl FnOnce(&FileList)) {
    if let Some(input) = event.target().map(JsCast::unchecked_into::<HtmlInputElement>) {
        input.files().inspect(take);
        // Or choosing the same file again would not count as a change.
        input.set_value("");
    }
}

pub fn on_choice(store: &Store, event: Event) {
    chosen_files(&event, |files| files.get(0).into_iter().for_each(|file| open(store, file)));
}

pub fn on_drag(store: &Store, event: &Event) {
    let Some(data) = event.unchecked_ref::<DragEvent>().data_transfer() else { return };
    if data.types().includes(&"Files".into(), 0) {
        event.prevent_default();
    }
    // That dialog takes files as the students' answers.
    let is_opened = event.type_() == "drop" && store.latest().dialog != Some(Dialog::Marking);
    if let Some(file) = data.files().and_then(|files| files.get(0)).filter(|_| is_opened) {
        open(store, file);
    }
}
