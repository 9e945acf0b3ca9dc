//! Changes of the file that the worker works out, since they need its model.

use super::Store;
use std::cell::Cell;
use std::rc::Rc;
use unfold_view::page::{Action, Notice, State};
use unfold_view::rewrite::{Rewrite, Switch};
use unfold_view::{Language, Question};

impl Store {
    /// A [`Store::request`] whose answer is of use only for the text as it stood.
    fn revise<Q: Question>(
        &self,
        question: impl FnOnce(&State) -> Q + 'static,
        apply: impl FnOnce(&Store, Q::Answer) + 'static,
    ) {
        let (opened, asked) = (self.latest().opened, Rc::new(Cell::new(None)));
        let basis = Rc::clone(&asked);
        self.request(
            move |state| {
                asked.set(Some(state.book.file.clone()));
                (state.opened == opened).then(|| question(state))
            },
            move |store, answer| match answer {
                Ok(answer) if basis.take().as_ref() == Some(&store.latest().book.file) => {
                    apply(store, answer);
                }
                Ok(_) => store.show_error("The text has changed meanwhile. Try again."),
                Err(message) => store.show_error(message),
            },
        );
    }

    /// Switches the fairness constraint that is printed so.
    pub fn switch(&self, printed: String, on: bool) {
        self.revise(move |_| Switch { printed, on }, |store, edits| store.edit_model(&edits));
    }

    /// Makes edits that are placed in the model, and not in the whole file.
    pub fn edit_model(&self, edits: &[unfold_view::problem::Edit]) {
        self.dispatch(Action::Edit(self.latest().book.file.edits_in_text(edits)));
    }

    /// Writes the file in `language`, with further fairness constraints, and says what is lost.
    pub fn rewrite(&self, language: Language, constraints: Vec<(String, String)>) {
        self.revise(
            move |state| Rewrite::of(state, language, constraints),
            |store, (text, losses)| {
                store.dispatch(Action::Rewrite(text.into()));
                store.show_losses(losses);
            },
        );
    }

    pub fn show_losses(&self, losses: Vec<String>) {
        if !losses.is_empty() {
            self.dispatch(Action::Notice(Some(Notice::Losses(losses))));
        }
    }
}
