//! Changes of the model that the page makes for the user. Each is one step of its editor's history.

use super::Store;
use unfold_view::Language;
use unfold_view::graph::Revision;
use unfold_view::page::{Action, Notice, comment_out_prose};
use unfold_view::problem::Replacement;
use unfold_view::rewrite::Rewrite;
use wasm_bindgen::prelude::*;

impl Store {
    /// A step that also changes what is not in the editor's text. `replay` gets `true` to redo that
    /// change, and `false` to take it back.
    pub fn record(&self, replacements: &[Replacement], replay: impl Fn(bool) + 'static) {
        let replay = Closure::<dyn Fn(bool)>::new(replay).into_js_value();
        let json = serde_json::to_string(replacements).unwrap_or_default();
        self.model_editor().with(|editor| editor.apply_step(&json, &replay));
    }

    pub fn revise(&self, Revision { replacements, start }: Revision) {
        let Some(after) = start else { return self.model_editor().apply(&replacements) };
        let (store, before) = (self.clone(), self.latest().book.state.text.clone());
        let set_start = move |redo: bool| {
            store.dispatch(Action::Start(if redo { &after } else { &before }.clone()))
        };
        self.record(&replacements, set_start.clone());
        set_start(true);
    }

    /// Writes the model in `language`, with further fairness constraints, and says what is lost.
    pub fn rewrite(&self, language: Language, constraints: Vec<String>) {
        let model = self.latest().book.model.clone();
        self.request(
            move |state| {
                let formulas = state.book.formulas.iter().map(|entry| entry.text.clone()).collect();
                Some(Rewrite { scope: state.scope(), formulas, language, constraints })
            },
            move |store, answer| match answer {
                // Its edits are for the text as it then stood.
                Ok(_) if store.latest().book.model != model => {}
                Ok((revision, losses)) => {
                    store.revise(revision);
                    store.change_book(comment_out_prose);
                    store.show_losses(losses);
                }
                Err(message) => store.show_error(message),
            },
        );
    }

    pub fn show_losses(&self, losses: Vec<String>) {
        if !losses.is_empty() {
            self.dispatch(Action::Notice(Some(Notice::Losses(losses))));
        }
    }
}
