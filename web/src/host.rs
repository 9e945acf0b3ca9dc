//! The browser, and what `web/js` adds to it.

use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use web_sys::{Document, Element, Event, HtmlElement, ResizeObserver, Window};

#[wasm_bindgen(js_namespace = unfoldHost)]
extern "C" {
    #[wasm_bindgen(js_name = startWorker)]
    pub fn start_worker(
        with_engines: bool,
        on_answer: &JsValue,
        on_progress: &JsValue,
        on_crash: &JsValue,
    ) -> Worker;

    #[wasm_bindgen(js_name = createEditor)]
    pub fn create_editor(
        parent: &Element,
        label: &str,
        single_line: bool,
        text: &str,
        on_change: &JsValue,
    ) -> Editor;

    #[wasm_bindgen(js_name = setVocabulary)]
    pub fn set_vocabulary(operators: &str, keywords: &str);

    /// `content` is bytes or a `Blob`.
    pub fn download(name: &str, content: &JsValue) -> js_sys::Promise;

    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str) -> js_sys::Promise;

    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(on: bool);

    #[wasm_bindgen(js_name = persistStorage)]
    pub fn persist_storage() -> js_sys::Promise;

    #[wasm_bindgen(js_name = storeRelease)]
    pub fn store_release();

    #[wasm_bindgen(js_name = reportCrash)]
    pub fn report_crash(message: &str) -> CrashReport;
}

#[wasm_bindgen]
extern "C" {
    pub type CrashReport;

    #[wasm_bindgen(method, js_name = offerFile)]
    pub fn offer_file(this: &CrashReport, text: &str);

    #[wasm_bindgen(method, js_name = offerEmptyPage)]
    pub fn offer_empty_page(this: &CrashReport, link: &str);

    pub type Worker;

    #[wasm_bindgen(method)]
    pub fn post(this: &Worker, bytes: js_sys::Uint8Array);

    #[wasm_bindgen(method)]
    pub fn terminate(this: &Worker);

    #[derive(Clone)]
    pub type Editor;

    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);

    #[wasm_bindgen(method)]
    pub fn replace(this: &Editor, from: u32, to: u32, insert: &str);

    #[wasm_bindgen(method, js_name = setReadOnly)]
    pub fn set_read_only(this: &Editor, on: bool);
    #[wasm_bindgen(method, js_name = setLanguage)]
    pub fn set_language(this: &Editor, colouring: &str, placeholder: &str);

    #[wasm_bindgen(method, js_name = setDiagnostics)]
    pub fn set_diagnostics(this: &Editor, json: &str);

    #[wasm_bindgen(method, js_name = setAnnotations)]
    pub fn set_annotations(this: &Editor, json: &str);

    #[wasm_bindgen(method, js_name = setCompletions)]
    pub fn set_completions(this: &Editor, json: &str);

    #[wasm_bindgen(method, js_name = setLookup)]
    pub fn set_lookup(this: &Editor, ask: &JsValue);

    #[wasm_bindgen(method)]
    pub fn select(this: &Editor, from: u32, to: u32);

    #[wasm_bindgen(method)]
    pub fn focus(this: &Editor);

    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);
}

/// A way to reach a mounted editor.
#[derive(Clone, Default)]
pub struct EditorHandle(Rc<RefCell<Option<Editor>>>);

impl PartialEq for EditorHandle {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl EditorHandle {
    pub fn set(&self, editor: Option<Editor>) {
        self.0.replace(editor);
    }

    pub fn with(&self, action: impl FnOnce(&Editor)) {
        let editor = self.0.borrow().clone();
        editor.inspect(action);
    }
}

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn element(id: &str) -> Option<Element> {
    document().get_element_by_id(id)
}

/// The first element that matches `selector`.
pub fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

pub fn focus(element: Option<Element>) {
    if let Some(element) = element {
        drop(element.unchecked_into::<HtmlElement>().focus());
    }
}

/// A callback that clicks a hidden element.
pub fn clicking<E>(element: &yew::NodeRef) -> yew::Callback<E> {
    let element = element.clone();
    yew::Callback::from(move |_| drop(element.cast::<HtmlElement>().inspect(HtmlElement::click)))
}

/// Tells of each change of an element's size, until it is dropped.
pub struct SizeWatch {
    observer: ResizeObserver,
    _listener: Closure<dyn Fn()>,
}

impl SizeWatch {
    pub fn new(element: &Element, resized: yew::Callback<()>) -> Option<Self> {
        let listener = Closure::<dyn Fn()>::new(move || resized.emit(()));
        let observer = ResizeObserver::new(listener.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _listener: listener })
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// The element that an event began at, or its nearest ancestor, that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// The `value` of the field that an event came from.
pub fn value(event: &Event) -> String {
    let value = event.target().and_then(|field| js_sys::Reflect::get(&field, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}
