//! The store: the state, the worker, and what panes share with each other.

mod ask;
mod channels;
mod reading;
mod revision;

pub use ask::{use_answer, use_large_answer};
pub use channels::{Layer, Watcher, use_marks, use_picker, use_shown_marks};

use crate::browser::ThisTab;
use crate::engine::Engine;
use crate::{crash, host};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use unfold_view::Outcome;
use unfold_view::page::{Action, Autosave, Drafts, Notice, Origin, Restored, State};
use unfold_view::workbook::{LtlWork, Workbook};
use wasm_bindgen_futures::JsFuture;
use yew::prelude::*;

#[derive(Default)]
struct Shared {
    latest: RefCell<Rc<State>>,
    changed: RefCell<Callback<()>>,
    autosave: RefCell<Autosave>,
    engine: Engine,
    shortcuts: ask::Shortcuts,
    /// The engine's ticket for the file that is being read.
    reading: Cell<Option<u32>>,
    channels: channels::Channels,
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

    /// If it is refused, a notice says why.
    pub fn dispatch(&self, action: Action) {
        if let Err(refusal) = self.try_dispatch(action) {
            self.show_error(refusal);
        }
    }

    /// The caller says why, if it is refused.
    pub fn try_dispatch(&self, action: Action) -> Outcome<()> {
        self.catch_up();
        self.reduce(action, Origin::User)
    }

    /// Takes over the answers that the user has given to the open sheet elsewhere.
    pub fn catch_up(&self) {
        let newer = self.shared.autosave.borrow_mut().catch_up(&ThisTab, &self.latest());
        if let Some((book, origin)) = newer {
            self.open(book, origin);
        }
    }

    /// Shows another workbook. The one before stays among the drafts.
    pub fn open(&self, book: Workbook, origin: Origin) {
        drop(self.reduce(Action::Open(Box::new(book)), origin));
    }

    fn reduce(&self, action: Action, origin: Origin) -> Outcome<()> {
        let before = self.latest();
        let mut state = State::clone(&before);
        let is_local = state.concerns_one_pane(&action);
        let outcome = state.reduce(action);
        let mut autosave = self.shared.autosave.borrow_mut();
        let had_stored = autosave.has_stored();
        if let Some(notice) = autosave.keep(&ThisTab, &before, &state, origin) {
            state.notice = Some(notice);
        }
        if autosave.has_stored() && !had_stored {
            self.request_persistence();
        }
        drop(autosave);
        if state.reading != before.reading {
            self.shared.reading.take().inspect(|&ticket| self.shared.engine.cancel(ticket));
        }
        self.shared.engine.set_model(&state.book.file);
        self.shared.shortcuts.forget();
        let concerns_all = !is_local || state.notice != before.notice;
        self.shared.latest.replace(Rc::new(state));
        crash::note_state(self.latest());
        if concerns_all {
            self.shared.changed.borrow().emit(());
        }
        outcome
    }

    /// Safari erases the storage of a site that has not been visited for a week, and any browser
    /// may when its disk is full, unless it has granted this request.
    fn request_persistence(&self) {
        let (store, granted) = (self.clone(), JsFuture::from(host::persist_storage()));
        wasm_bindgen_futures::spawn_local(async move {
            let is_granted = granted.await.is_ok_and(|granted| granted.is_truthy());
            if !is_granted && !Drafts(&ThisTab).is_note_dismissed() {
                store.dispatch(Action::StorageNote(true));
            }
        });
    }

    fn restore(&self) {
        let Restored { book, origin, link_error } = Autosave::restore(&ThisTab);
        self.open(book, origin);
        if let Some(error) = link_error {
            self.show_error(error.to_string());
        }
    }

    /// Opens what the history's current entry shows.
    pub fn follow_history(&self) {
        let revisited = self.shared.autosave.borrow_mut().revisit(&ThisTab);
        match revisited {
            Ok((book, origin)) => self.open(book, origin),
            Err(error) => self.show_error(error.to_string()),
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

    /// A callback that steps the open tab. It gets `true` for forward.
    pub fn stepper(&self) -> Callback<bool> {
        self.with(|store, forward| store.dispatch(Action::Step(forward)))
    }

    /// Changes the selected formula's word, or where its panes of LTL stand.
    pub fn change_ltl(&self, change: impl FnOnce(&mut LtlWork)) {
        let mut work = self.latest().entry().ltl.clone();
        change(&mut work);
        self.dispatch(Action::Ltl(work));
    }

    pub fn show_error(&self, message: impl Into<String>) {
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
