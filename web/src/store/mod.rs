//! The store: the state, the worker, and what panes share with each other.

mod ask;
pub mod drafts;
mod keeper;
mod links;
mod state;

pub use ask::{Asked, use_answer};
pub use keeper::{Origin, page_address};
pub use links::{Layer, use_marks, use_picker, use_shown_marks, use_stepper};
pub use state::{Action, Dialog, Notice, State};

use crate::engine::Engine;
use crate::widgets::EditorHandle;
use keeper::Keeper;
use std::{cell::RefCell, rc::Rc};
use unfold_workbook::{Entry, Mode, Workbook};
use yew::prelude::*;

#[derive(Default)]
struct Shared {
    latest: RefCell<Rc<State>>,
    changed: RefCell<Callback<()>>,
    keeper: RefCell<Keeper>,
    engine: Engine,
    shortcuts: ask::Shortcuts,
    model_editor: EditorHandle,
    links: links::Links,
}

/// The state as of this rendering, and the way to change it.
#[derive(Clone)]
pub struct Store {
    state: Rc<State>,
    shared: Rc<Shared>,
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl std::ops::Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Store {
    /// The state with every action so far, rendered or not.
    pub fn latest(&self) -> Rc<State> {
        Rc::clone(&self.shared.latest.borrow())
    }

    pub fn engine(&self) -> &Engine {
        &self.shared.engine
    }

    /// Every change of the model goes through its editor, so that there is one undo history.
    pub fn model_editor(&self) -> &EditorHandle {
        &self.shared.model_editor
    }

    pub fn dispatch(&self, action: Action) {
        self.reduce(action, Origin::User);
    }

    /// Shows another workbook. The one before stays among the drafts.
    pub fn open(&self, book: Workbook, origin: Origin) {
        self.reduce(Action::Open(Box::new(book)), origin);
    }

    fn reduce(&self, action: Action, origin: Origin) {
        let before = self.latest();
        let mut state = State::clone(&before);
        // An iframe's link to the whole page holds the cursor too.
        let is_local = matches!(action, Action::Cursor(_)) && state.book.mode != Mode::Embed;
        state.reduce(action);
        if let Some(notice) = self.shared.keeper.borrow_mut().keep(&before, &state, origin) {
            state.notice = Some(notice);
        }
        self.shared.engine.set_model(&state.book.model);
        self.shared.shortcuts.forget();
        let concerns_all = !is_local || state.notice != before.notice;
        self.shared.latest.replace(Rc::new(state));
        if concerns_all {
            self.shared.changed.borrow().emit(());
        }
    }

    /// A callback that ignores its event and dispatches an action.
    pub fn on<E: 'static>(&self, action: impl Fn() -> Action + 'static) -> Callback<E> {
        let store = self.clone();
        Callback::from(move |_| store.dispatch(action()))
    }

    /// A callback that gets the store.
    pub fn with<E: 'static>(&self, handler: impl Fn(&Store, E) + 'static) -> Callback<E> {
        let store = self.clone();
        Callback::from(move |event| handler(&store, event))
    }

    pub fn change_book(&self, change: impl FnOnce(&mut Workbook) + 'static) {
        self.dispatch(Action::Book(Box::new(change)));
    }

    pub fn change_entry(&self, change: impl FnOnce(&mut Entry) + 'static) {
        self.dispatch(Action::Entry(Box::new(change)));
    }

    pub fn complain(&self, message: impl Into<String>) {
        self.dispatch(Action::Notice(Some(Notice::Error(message.into()))));
    }
}

/// Makes the store, for the root of the page.
#[hook]
pub fn use_new_store() -> Store {
    let update = use_force_update();
    let shared = use_memo((), |()| {
        let shared = Rc::new(Shared::default());
        Store { state: Rc::default(), shared: Rc::clone(&shared) }.restore();
        shared.changed.replace(Callback::from(move |()| update.force_update()));
        shared
    });
    let state = Rc::clone(&shared.latest.borrow());
    Store { state, shared: Rc::clone(&shared) }
}

#[hook]
pub fn use_store() -> Store {
    wasm_bindgen::UnwrapThrowExt::unwrap_throw(use_context::<Store>())
}
