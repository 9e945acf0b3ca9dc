//! Values and errors on their way to JavaScript.

use std::fmt::Display;

use serde::Serialize;
use wasm_bindgen::prelude::*;

pub type Result<T> = std::result::Result<T, JsValue>;

pub fn to_js(value: &impl Serialize) -> Result<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

// It extends a class of JavaScript's, so there is no Rust type to derive it from.
#[wasm_bindgen(typescript_custom_section)]
const UNFOLD_ERROR: &str = r#"
/** What is thrown where there is no answer. An argument of the wrong type is a TypeError. */
export interface UnfoldError extends Error {
    name: "UnfoldError";
    /** A mistake in the input, work past a stated budget, or a fault in Unfold. */
    kind: "input" | "budget" | "fault";
}"#;

/// An `UnfoldError` of the given kind.
pub fn error(kind: &str, message: impl Display) -> JsValue {
    let error = js_sys::Error::new(&message.to_string());
    error.set_name("UnfoldError");
    js_sys::Reflect::set(&error, &"kind".into(), &kind.into()).ok();
    error.into()
}

pub fn refusal(cause: unfold::Error) -> JsValue {
    match cause {
        unfold::Error::Budget(_) => error("budget", cause),
        unfold::Error::Fault(_) => error("fault", cause),
        _ => error("input", cause),
    }
}

/// A string argument. Taken as `&str`, anything else would be read as garbage.
pub fn text(value: &JsValue, what: &str) -> Result<String> {
    value.as_string().ok_or_else(|| wrong_type(format_args!("{what} must be a string")))
}

/// An optional object of options.
pub fn options<T: serde::de::DeserializeOwned + Default>(
    value: Option<js_sys::Object>,
) -> Result<T> {
    let read = |object: js_sys::Object| serde_wasm_bindgen::from_value(object.into());
    value
        .map_or_else(|| Ok(T::default()), read)
        .map_err(|cause| wrong_type(format_args!("options: {cause}")))
}

pub fn wrong_type(message: impl Display) -> JsValue {
    js_sys::TypeError::new(&message.to_string()).into()
}
