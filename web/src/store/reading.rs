//! Having the worker read or generate a file. Whatever else replaces the work meanwhile cancels that.

use super::Store;
use crate::engine::{Job, Kind};
use gloo_timers::callback::Timeout;
use js_sys::Uint8Array;
use std::rc::Rc;
use unfold_view::page::Action;
use unfold_view::{Outcome, files};

impl Store {
    /// `request` makes the worker's request, which may take a while.
    pub fn read_file(&self, request: impl Future<Output = Outcome<Uint8Array>> + 'static) {
        self.dispatch(Action::BeginReading);
        let (store, Some(number)) = (self.clone(), self.latest().reading) else { return };
        wasm_bindgen_futures::spawn_local(async move {
            match request.await {
                Ok(request) if store.latest().reading == Some(number) => {
                    store.send(number, request)
                }
                Ok(_) => {}
                Err(message) => store.dispatch(Action::Read(number, Err(message))),
            }
        });
    }

    fn send(&self, number: u32, request: Uint8Array) {
        let store = self.clone();
        let ticket = self.engine().submit(Job {
            request: Box::new(move || Some(request)),
            kind: Kind::Opening,
            done: Box::new(move |reply, _| {
                let read = reply.map_err(|why| why.message().to_owned()).and_then(files::opened);
                if let Ok(opened) = &read {
                    store.engine().note_loaded(Rc::clone(opened.file.model()));
                }
                // In a task of its own: taking in a large model has made this one long enough.
                let open = move || {
                    store.dispatch(Action::Read(number, read));
                    store.catch_up();
                };
                Timeout::new(0, open).forget();
            }),
        });
        self.shared.reading.set(Some(ticket));
    }
}
