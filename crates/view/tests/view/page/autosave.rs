use super::door;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use unfold_view::page::{
    Action, Autosave, Browser, Drafts, Notice, Origin, State, Storage, WhatIf, draft_title, resumed,
};
use unfold_view::workbook::{Cursor, Mode, STORED_BYTES, StoreError, Workbook};

const SITE: &str = "https://example.org/";

#[derive(Default)]
struct Memory {
    items: RefCell<BTreeMap<String, String>>,
    is_full: Cell<bool>,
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

struct FakeBrowser {
    local: Rc<Memory>,
    session: Memory,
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

    fn replace_entry(&self, address: &str, draft: Option<&str>) {
        *self.history.borrow_mut().last_mut().unwrap() = (address.into(), draft.map(String::from));
    }

    fn push_entry(&self, address: &str) {
        self.history.borrow_mut().push((address.into(), None));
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

struct Tab {
    browser: FakeBrowser,
    autosave: Autosave,
    state: State,
    /// Of the last action.
    notice: Option<Notice>,
}

impl Tab {
    fn visit(local: &Rc<Memory>, address: &str) -> Self {
        let history = RefCell::new(vec![(address.into(), None)]);
        Self::load(FakeBrowser { local: Rc::clone(local), session: Memory::default(), history })
    }

    fn load(browser: FakeBrowser) -> Self {
        let restored = Autosave::restore(&browser);
        let mut tab =
            Self { browser, autosave: Autosave::default(), state: State::default(), notice: None };
        tab.act(Action::Open(Box::new(restored.book)), restored.origin);
        tab
    }

    fn reloaded(self) -> Self {
        Self::load(self.browser)
    }

    fn act(&mut self, action: Action, origin: Origin) {
        let before = self.state.clone();
        self.state.reduce(action);
        self.notice = self.autosave.keep(&self.browser, &before, &self.state, origin);
    }

    fn back(&mut self) {
        self.browser.history.borrow_mut().pop();
        let (book, origin) = Autosave::revisit(&self.browser).unwrap();
        self.act(Action::Open(Box::new(book)), origin);
    }

    fn type_formula(&mut self, text: &str) {
        self.act(Action::Formula(text.into()), Origin::User);
    }

    /// The first formula of each draft, newest first.
    fn drafts(&self) -> Vec<String> {
        let drafts = Drafts(&self.browser);
        drafts.keys().iter().map(|key| drafts.open(key).unwrap().formulas[0].text.clone()).collect()
    }
}

fn link(book: &Workbook) -> String {
    book.to_link(SITE).unwrap()
}

#[test]
fn a_link_stays_in_the_address_until_it_is_changed_and_is_then_one_draft() {
    let mut tab = Tab::visit(&Rc::default(), &link(&door("dark.")));
    tab.act(Action::Retry, Origin::User);
    assert!(tab.drafts().is_empty() && !tab.autosave.has_stored());
    assert_eq!(tab.browser.address(), link(&door("dark.")));

    tab.type_formula("li");
    tab.type_formula("light");
    assert_eq!((tab.drafts(), tab.browser.address()), (vec!["light".into()], SITE.into()));
    assert!(tab.autosave.has_stored());
    assert_eq!(tab.reloaded().state.entry().text, "light");
}

#[test]
fn two_tabs_on_one_draft_go_separate_ways_and_each_reloads_its_own() {
    let local = Rc::default();
    let mut first = Tab::visit(&local, SITE);
    first.type_formula("shared");
    let mut second = Tab::visit(&local, SITE);
    assert_eq!(second.state.entry().text, "shared");

    second.type_formula("second");
    first.type_formula("first");
    second.type_formula("second again");
    assert_eq!(first.drafts(), ["first", "second again"]);
    assert_eq!(first.reloaded().state.entry().text, "first");
    assert_eq!(second.reloaded().state.entry().text, "second again");
}

#[test]
fn a_link_opens_beside_earlier_work_and_says_so() {
    let local = Rc::default();
    assert_eq!(Tab::visit(&local, &link(&door("dark."))).notice, None);
    Tab::visit(&local, SITE).type_formula("mine");
    let mut tab = Tab::visit(&local, &link(&door("dark.")));
    assert_eq!((&*tab.state.entry().text, &tab.notice), ("dark", &Some(Notice::DraftKept)));
    tab.type_formula("theirs");
    assert_eq!(tab.drafts(), ["theirs", "mine"]);
}

#[test]
fn a_damaged_link_is_reported_and_the_draft_opens() {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, SITE);
    tab.type_formula("mine");
    tab.browser.push_entry(&format!("{SITE}#v1.cut"));
    let restored = Autosave::restore(&tab.browser);
    assert_eq!(
        (&*restored.book.formulas[0].text, restored.link_error),
        ("mine", Some(StoreError::Damaged))
    );
}

#[test]
fn the_same_file_opened_twice_is_one_draft() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    for formulas in ["dark.", "light.", "dark."] {
        tab.act(Action::Open(Box::new(door(formulas))), Origin::User);
    }
    assert_eq!(tab.drafts(), ["light", "dark"]);
}

#[test]
fn a_reload_stays_in_a_lecture_and_a_new_visit_does_not() {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, SITE);
    tab.act(Action::Mode(Mode::Present), Origin::User);
    assert_eq!(Tab::visit(&local, SITE).state.book.mode, Mode::Edit);
    assert_eq!(tab.reloaded().state.book.mode, Mode::Present);
}

#[test]
fn an_iframe_leaves_no_draft() {
    let mut tab =
        Tab::visit(&Rc::default(), &link(&Workbook { mode: Mode::Embed, ..door("dark. light.") }));
    tab.act(Action::Select(1), Origin::User);
    assert_eq!((tab.state.book.selected, tab.drafts().len()), (1, 0));
}

#[test]
fn full_storage_is_told_of_once_and_leaves_the_link_in_the_address() {
    let local = Rc::<Memory>::default();
    let mut tab = Tab::visit(&local, &link(&door("dark.")));
    let mut is_told_after = |is_full, text| {
        local.is_full.set(is_full);
        tab.type_formula(text);
        (matches!(tab.notice, Some(Notice::Error(_))), tab.browser.address() == SITE)
    };
    assert_eq!(is_told_after(true, "a"), (true, false));
    assert_eq!(is_told_after(true, "b"), (false, false));
    assert_eq!(is_told_after(false, "c"), (false, true));
    assert_eq!(is_told_after(true, "d"), (true, true));
}

#[test]
fn a_model_too_large_for_a_draft_leaves_the_earlier_draft_alone() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.type_formula("mine");
    let large = Workbook { model: " ".repeat(STORED_BYTES + 1).into(), ..Workbook::default() };
    tab.act(Action::Open(Box::new(large)), Origin::User);
    assert_eq!((tab.drafts(), tab.notice), (vec!["mine".into()], None));
}

#[test]
fn looking_around_makes_no_draft_and_survives_a_reload() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.act(Action::Open(Box::new(door("dark. light."))), Origin::Example);
    let prove = Action::Tab(Some(unfold_view::page::Tab::Labelling));
    for action in [
        Action::Select(1),
        Action::Cursor(Cursor::FOLDED),
        prove,
        Action::Hide,
        Action::Mode(Mode::Present),
    ] {
        tab.act(action, Origin::User);
    }
    tab.act(Action::WhatIf(WhatIf::Begin), Origin::User);
    tab.type_formula("tried");
    tab.act(Action::WhatIf(WhatIf::PutBack), Origin::User);
    let book = tab.state.book.clone();
    assert!(tab.drafts().is_empty());
    assert_eq!(tab.reloaded().state.book, book);
}

#[test]
fn back_returns_through_the_work_that_examples_replaced() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.type_formula("first");
    tab.act(Action::Open(Box::new(door("dark."))), Origin::Example);
    tab.type_formula("second");
    tab.act(Action::Open(Box::new(door("light."))), Origin::Example);
    for expected in ["second", "first"] {
        tab.back();
        assert_eq!(tab.state.entry().text, expected);
    }
    tab.type_formula("first again");
    assert_eq!(tab.drafts(), ["second", "first again"]);
}

#[test]
fn a_draft_is_known_by_its_comment_or_its_states() {
    for (model, title) in [
        ("% A bank\n[[idle, [card]],", "A bank"),
        (
            "[[idle, [card]],\n [card, ['wide open']]].\n[[idle, [p]]].",
            "States idle, card, wide open",
        ),
        ("[[a, [b, c, d, e, f]]", "States a, b, c, d, e, …"),
        ("", "Untitled"),
    ] {
        assert_eq!(draft_title(&Workbook { model: model.into(), ..Workbook::default() }), title);
    }
}

#[test]
fn an_exercise_of_the_course_reopens_with_its_answers_on_all_its_pages() {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, SITE);
    let resume = |tab: &mut Tab, place| {
        let (book, origin) = resumed(Drafts(&tab.browser), place);
        tab.act(Action::Open(Box::new(book)), origin);
    };
    resume(&mut tab, 13);
    tab.act(Action::Turn(1, None), Origin::User);
    tab.act(Action::Turn(0, None), Origin::User);
    assert!(tab.drafts().is_empty(), "turning pages is no change");
    tab.type_formula("!AF p");
    tab.act(Action::Turn(1, None), Origin::User);
    resume(&mut tab, 11);
    assert_eq!(tab.state.entry().text, "");

    let mut tab = Tab::visit(&local, SITE);
    resume(&mut tab, 13);
    tab.act(Action::Turn(0, None), Origin::User);
    assert_eq!(tab.state.entry().text, "!AF p");
    tab.type_formula("EG !p");
    assert_eq!(tab.drafts(), ["EG !p"]);
}
