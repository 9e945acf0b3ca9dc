//! Answers the editor's questions about names.

use crate::host::EditorHandle;
use crate::store::Store;
use js_sys::Function;
use unfold_view::lookup::LookUp;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

/// Calls `done` with the JSON of a `NameView`, or with `null`.
fn ask(store: &Store, offset: u32, done: Function) {
    let reply = move |json: &str| drop(done.call1(&JsValue::NULL, &json.into()));
    let file = store.latest().book.file.clone();
    let Some(question) = LookUp::at(&file, offset) else { return reply("null") };
    let asked = question.clone();
    store.request(
        move |_| Some(asked),
        move |store, answer| {
            let found = answer.ok().flatten().filter(|_| store.latest().book.file == file);
            let view = found.map(|found| question.view(&file, found));
            reply(&serde_json::to_string(&view).unwrap_or_default());
        },
    );
}

/// Gives the editor a type on hover, and go to definition, if the file's language declares names.
#[hook]
pub fn use_lookup(store: &Store, editor: &EditorHandle) {
    let is_offered = store.book.file.language().has_variables() && !store.is_large();
    let (store, editor) = (store.clone(), editor.clone());
    use_effect_with(is_offered, move |&is_offered| {
        let asker = is_offered.then(|| {
            Closure::<dyn Fn(u32, Function)>::new(move |offset, done| ask(&store, offset, done))
        });
        editor
            .with(|editor| editor.set_lookup(asker.as_ref().map_or(&JsValue::NULL, AsRef::as_ref)));
        move || {
            editor.with(|editor| editor.set_lookup(&JsValue::NULL));
            drop(asker);
        }
    });
}
