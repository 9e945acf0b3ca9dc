//! A browser's tab, as far as keeping work needs one.

use super::{Acting, typed};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use unfold_view::page::{Action, Autosave, Browser, Drafts, Notice, Origin, State, Storage};
use unfold_view::workbook::Workbook;

pub const SITE: &str = "https://example.org/";

#[derive(Default)]
pub struct Memory {
    items: RefCell<BTreeMap<String, String>>,
    pub is_full: Cell<bool>,
    /// Shared by the tabs, as the clock is.
    time: Cell<u64>,
}

impl Storage for Memory {
    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> bool {
        if !self.is_full.get() {
            self.items.borrow_mut().insert(key.into(), value.into());
        }
        !self.is_full.get()
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }

    fn keys(&self) -> Vec<String> {
        self.items.borrow().keys().cloned().collect()
    }
}

pub struct FakeBrowser {
    local: Rc<Memory>,
    pub session: Memory,
    /// Whether it lets no entry be changed or added.
    pub refuses: Cell<bool>,
    /// Each entry's address and draft, the current one last.
    history: RefCell<Vec<(String, Option<String>)>>,
}

impl Browser for FakeBrowser {
    fn local_storage(&self) -> &dyn Storage {
        &*self.local
    }

    fn session_storage(&self) -> &dyn Storage {
        &self.session
    }

    fn address(&self) -> String {
        self.history.borrow().last().unwrap().0.clone()
    }

    fn replace_entry(&self, address: &str, draft: Option<&str>) -> bool {
        self.history.borrow_mut().pop_if(|_| !self.refuses.get());
        self.push_entry(address, draft)
    }

    fn push_entry(&self, address: &str, draft: Option<&str>) -> bool {
        let entry = (address.into(), draft.map(String::from));
        self.history.borrow_mut().extend((!self.refuses.get()).then_some(entry));
        !self.refuses.get()
    }

    fn entry_draft(&self) -> Option<String> {
        self.history.borrow().last().unwrap().1.clone()
    }

    fn now(&self) -> u64 {
        self.local.time.replace(self.local.time.get() + 1)
    }

    fn random(&self) -> u32 {
        4
    }
}

pub struct Tab {
    pub browser: FakeBrowser,
    pub autosave: Autosave,
    pub state: State,
    /// Of the last action.
    pub notice: Option<Notice>,
}

impl Tab {
    pub fn visit(local: &Rc<Memory>, address: &str) -> Self {
        let history = RefCell::new(vec![(address.into(), None)]);
        Self::load(FakeBrowser {
            local: Rc::clone(local),
            session: Memory::default(),
            refuses: Cell::default(),
            history,
        })
    }

    fn load(browser: FakeBrowser) -> Self {
        let restored = Autosave::restore(&browser);
        let mut tab =
            Self { browser, autosave: Autosave::default(), state: State::default(), notice: None };
        tab.open(restored.book, restored.origin);
        tab
    }

    pub fn reloaded(self) -> Self {
        Self::load(self.browser)
    }

    pub fn open(&mut self, book: Workbook, origin: Origin) {
        self.reduce(Action::Open(Box::new(book)), origin);
    }

    fn reduce(&mut self, action: Action, origin: Origin) {
        let before = self.state.clone();
        self.state.act(action);
        self.notice = self.autosave.keep(&self.browser, &before, &self.state, origin);
    }

    pub fn back(&mut self) {
        self.browser.history.borrow_mut().pop();
        let (book, origin) = self.autosave.revisit(&self.browser).unwrap();
        self.open(book, origin);
    }

    pub fn type_formula(&mut self, text: &str) {
        self.act(Action::Formula(typed(text)));
    }

    /// The first formula of each draft, newest first.
    pub fn drafts(&self) -> Vec<String> {
        let drafts = Drafts(&self.browser);
        drafts.keys().iter().map(|key| drafts.open(key).unwrap().formulas[0].text.clone()).collect()
    }
}

impl Acting for Tab {
    fn state(&self) -> &State {
        &self.state
    }

    fn act(&mut self, action: Action) {
        if let Some((book, origin)) = self.autosave.catch_up(&self.browser, &self.state) {
            self.open(book, origin);
        }
        self.reduce(action, Origin::User);
    }
}
