//! Keeping work across a reload, Back and a second tab.

use super::browser::{Memory, SITE, Tab};
use super::{Acting, door, read};
use std::rc::Rc;
use unfold_view::page::{
    Action, Autosave, Browser, Drafts, Notice, Origin, Storage, Upgrade, WhatIf, draft_title,
    resumed,
};
use unfold_view::workbook::{Cursor, Mode, STORED_BYTES, StoreError, Workbook};

fn link(book: &Workbook) -> String {
    book.to_link(SITE).unwrap()
}

#[test]
fn a_link_stays_in_the_address_until_it_is_changed_and_is_then_one_draft() {
    let mut tab = Tab::visit(&Rc::default(), &link(&door("dark.")));
    tab.act(Action::Retry);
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
    tab.browser.push_entry(&format!("{SITE}#v1.cut"), None);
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
        tab.open(door(formulas), Origin::User);
    }
    assert_eq!(tab.drafts(), ["light", "dark"]);
}

#[test]
fn a_reload_stays_in_a_lecture_and_a_new_visit_does_not() {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, SITE);
    tab.act(Action::Mode(Mode::Present));
    assert_eq!(Tab::visit(&local, SITE).state.book.mode, Mode::Edit);
    assert_eq!(tab.reloaded().state.book.mode, Mode::Present);
}

#[test]
fn an_iframe_leaves_no_draft() {
    let mut tab =
        Tab::visit(&Rc::default(), &link(&Workbook { mode: Mode::Embed, ..door("dark. light.") }));
    tab.act(Action::Select(1));
    assert_eq!((tab.state.book.selected, tab.drafts().len()), (1, 0));
}

#[test]
fn full_storage_is_told_of_once_and_keeps_the_edit_in_the_address() {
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
    assert_eq!(is_told_after(true, "d"), (true, false));
    assert_eq!(tab.reloaded().formulas(), ["d"]);
}

#[test]
fn a_model_too_large_for_a_draft_leaves_the_earlier_draft_alone() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.type_formula("mine");
    let large = Workbook::from_file(&" ".repeat(STORED_BYTES + 1));
    tab.open(large, Origin::User);
    assert_eq!((tab.drafts(), tab.notice), (vec!["mine".into()], None));
}

#[test]
fn looking_around_makes_no_draft_and_survives_a_reload() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.open(door("dark. light."), Origin::Example);
    let prove = Action::Tab(Some(unfold_view::page::Tab::Labelling));
    for action in [
        Action::Select(1),
        Action::Cursor(Cursor::FOLDED),
        prove,
        Action::Hide(true),
        Action::Mode(Mode::Present),
    ] {
        tab.act(action);
    }
    tab.act(Action::WhatIf(WhatIf::Begin));
    tab.type_formula("tried");
    tab.act(Action::WhatIf(WhatIf::PutBack));
    let book = tab.state.book.clone();
    assert!(tab.drafts().is_empty());
    assert_eq!(tab.reloaded().state.book, book);
}

#[test]
fn back_returns_through_the_work_that_examples_replaced() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.type_formula("first");
    tab.open(door("dark."), Origin::Example);
    tab.type_formula("second");
    tab.open(door("light."), Origin::Example);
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
        assert_eq!(draft_title(&Workbook::from_file(model)), title);
    }
}

#[test]
fn an_exercise_of_the_course_reopens_with_its_answers_on_all_its_pages() {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, SITE);
    let resume = |tab: &mut Tab, place| {
        let (book, origin) = resumed(Drafts(&tab.browser), place);
        tab.open(book, origin);
    };
    resume(&mut tab, 13);
    tab.act(Action::Turn(1, None));
    tab.act(Action::Turn(0, None));
    assert!(tab.drafts().is_empty(), "turning pages is no change");
    tab.type_formula("!AF p");
    tab.act(Action::Turn(1, None));
    resume(&mut tab, 11);
    assert_eq!(tab.state.entry().text, "");

    let mut tab = Tab::visit(&local, SITE);
    resume(&mut tab, 13);
    tab.act(Action::Turn(0, None));
    assert_eq!(tab.state.entry().text, "!AF p");
    tab.type_formula("EG !p");
    assert_eq!(tab.drafts(), ["EG !p"]);
}

#[test]
fn back_returns_to_the_edited_work_after_a_file_is_opened() {
    for is_full in [false, true] {
        let local = Rc::<Memory>::default();
        local.is_full.set(is_full);
        let mut tab = Tab::visit(&local, SITE);
        tab.type_formula("mine");
        let mine = tab.text().to_owned();
        tab.open_file("a -> a\ncheck AG a");
        tab.open_file(&"b -> b\n".repeat(STORED_BYTES / 4));
        tab.back();
        assert_eq!(tab.formulas(), ["AG a"]);
        tab.back();
        assert_eq!(tab.text(), mine);
    }
}

#[test]
fn a_file_that_is_still_being_read_does_not_replace_newer_work() {
    let mut tab = Tab::visit(&Rc::default(), SITE);
    tab.act(Action::BeginReading);
    let slow = tab.state.reading.unwrap();
    tab.open(Workbook::default(), Origin::Example);
    tab.type_formula("mine");
    tab.act(Action::BeginReading);
    tab.act(Action::Read(slow, read("a -> a\ncheck AG a")));
    tab.act(Action::Read(slow, Err("Stopped.".into())));
    assert_eq!((tab.formulas(), tab.state.reading.is_some()), (vec!["mine"], true));
}

#[test]
fn an_edit_survives_a_reload_though_the_address_cannot_be_changed() {
    for is_full in [false, true] {
        let local = Rc::<Memory>::default();
        let mut tab = Tab::visit(&local, &link(&door("dark.")));
        local.is_full.set(is_full);
        tab.browser.refuses.set(true);
        tab.type_formula("light");
        assert_eq!(matches!(tab.notice, Some(Notice::Error(_))), is_full);
        assert_eq!(tab.reloaded().formulas(), ["light"]);
    }
}

#[test]
fn an_edit_that_can_be_stored_nowhere_stays_on_the_screen_with_a_notice() {
    let local = Rc::<Memory>::default();
    let mut tab = Tab::visit(&local, &link(&door("dark.")));
    [&local.is_full, &tab.browser.session.is_full, &tab.browser.refuses]
        .iter()
        .for_each(|it| it.set(true));
    tab.type_formula("light");
    assert!(
        matches!(&tab.notice, Some(Notice::Error(said)) if said.contains("a reload would lose it"))
    );
    tab.browser.refuses.set(false);
    tab.open(door("ef(dark)."), Origin::Example);
    tab.back();
    assert_eq!(tab.formulas(), ["light"]);
}

#[test]
fn a_draft_of_version_1_still_counts_in_the_course() {
    let local = Rc::<Memory>::default();
    local.set(
        "unfold.draft.1-1",
        include_str!("../../../../workbook/tests/frozen/draft-v1-course.txt"),
    );
    let (book, origin) = resumed(Drafts(&Tab::visit(&local, SITE).browser), 18);
    assert_eq!(
        (book.formulas[0].answer.holds, origin),
        (Some(false), Origin::Draft("unfold.draft.1-1".into()))
    );
}

#[test]
fn a_link_and_a_draft_that_take_a_compiler_open_once_the_worker_has_upgraded_them() {
    let link = include_str!("../../../../workbook/tests/frozen/link-v1-smv-switched-off.txt");
    let draft = include_str!("../../../../workbook/tests/frozen/draft-v1-smv-switched-off.txt");
    let local = Rc::<Memory>::default();
    local.set("unfold.draft.1-1", draft);
    let tab = Tab::visit(&local, SITE);
    tab.browser.push_entry(link, None);
    assert_eq!(Autosave::restore(&tab.browser).link_error, Some(StoreError::NeedsEngines));

    let question = Upgrade::needed(&tab.browser).unwrap();
    crate::ask(&mut unfold_view::Session::default(), question).store(&tab.browser);
    assert!(Upgrade::needed(&tab.browser).is_none());
    let tab = tab.reloaded();
    assert_eq!(tab.text(), Workbook::from_link(link).unwrap().file.text().as_ref());
    assert_eq!((tab.verdicts(), tab.drafts()), (vec![Some(false)], vec!["CTLSPEC AF b".into()]));
}
