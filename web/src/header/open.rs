//! Opening a file, chosen or dropped.

use crate::store::{Origin, Store};
use unfold_syntax::{Parts, limits::FILE_BYTES};
use unfold_view::{Outcome, files::OpenFile};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Event, File, HtmlInputElement};

pub fn show(store: &Store, parts: Outcome<Parts>) {
    match parts {
        Ok(parts) => store.open(parts.into(), Origin::User),
        Err(message) => store.complain(message),
    }
}

fn open(store: &Store, file: File) {
    if file.size() > FILE_BYTES as f64 {
        return store
            .complain(format!("This file is too large: the limit is {} MB.", FILE_BYTES >> 20));
    }
    let store = store.clone();
    wasm_bindgen_futures::spawn_local(async move {
        match wasm_bindgen_futures::JsFuture::from(file.array_buffer()).await {
            Ok(buffer) => store
                .request(move |_| Some(OpenFile(js_sys::Uint8Array::new(&buffer).to_vec())), show),
            Err(_) => {
                store.complain(format!("`{}` could not be read. Is it a folder?", file.name()))
            }
        }
    });
}

pub fn on_choice(store: &Store, event: Event) {
    let Some(input) = event.target().map(JsCast::unchecked_into::<HtmlInputElement>) else {
        return;
    };
    if let Some(file) = input.files().and_then(|files| files.get(0)) {
        open(store, file);
    }
    // Or choosing the same file again would not count as a change.
    input.set_value("");
}

pub fn on_drag(store: &Store, event: &Event) {
    let Some(data) = event.unchecked_ref::<DragEvent>().data_transfer() else { return };
    if data.types().includes(&"Files".into(), 0) {
        event.prevent_default();
    }
    if let Some(file) =
        data.files().and_then(|files| files.get(0)).filter(|_| event.type_() == "drop")
    {
        open(store, file);
    }
}
