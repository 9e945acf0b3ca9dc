//! The reader of mail. Few visitors mark a class, so it is not in the page's own module.

use wasm_bindgen::prelude::*;

/// The messages in `text`, as the page's `Submission` takes them.
#[wasm_bindgen]
pub fn read_mail(text: &str) -> Vec<u8> {
    postcard::to_allocvec(&unfold_mail::read(text)).unwrap_throw()
}
