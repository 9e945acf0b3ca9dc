//! A student's answers, across visits, tabs and other people's links.

use super::browser::{Memory, SITE, Tab};
use super::{Acting, pasted};
use std::rc::Rc;
use unfold_view::page::{Action, Drafts, Notice, Origin, Storage, own_sheet, resumed};
use unfold_view::workbook::{Answer, Mode, Workbook};

const SHEET: &str = "% Week 1\n% Most states: 2\n\na -> a\na: p\ncheck AG p\ncheck EF q
% Write: It is so.\ncheck AG secret\n% Make true:\ncheck EF p\n";

fn link(book: &Workbook) -> String {
    book.to_link(SITE).unwrap()
}

fn sheet() -> String {
    link(&Workbook::exercise_from_file(SHEET))
}

fn answer(tab: &mut Tab, task: usize, holds: bool) {
    tab.act(Action::Turn(0, Some(task)));
    tab.act(Action::Answer(Answer { holds: Some(holds), ..Answer::default() }));
}

/// To the first two tasks.
fn answers(tab: &Tab) -> String {
    let rows = &tab.state.book.each_page().next().unwrap().formulas[..2];
    rows.iter().map(|row| row.answer.holds.map_or('-', |it| if it { 'y' } else { 'n' })).collect()
}

fn begun() -> (Rc<Memory>, Tab) {
    let local = Rc::default();
    let mut tab = Tab::visit(&local, &sheet());
    answer(&mut tab, 0, true);
    (local, tab)
}

fn classmates_link() -> String {
    let mut tab = Tab::visit(&Rc::default(), &sheet());
    answer(&mut tab, 1, false);
    tab.act(Action::Student("Kim".into()));
    link(&tab.state.book)
}

#[test]
fn the_teachers_link_opens_with_the_answers_so_far() {
    let (local, mut tab) = begun();
    tab.act(Action::Turn(1, None));
    tab.act(Action::Text(pasted("b -> b")));
    Tab::visit(&local, SITE).open_file("other -> other");

    let mut again = Tab::visit(&local, &sheet());
    assert_eq!((&*answers(&again), again.text()), ("y-", "b -> b"));
    assert_eq!(again.notice, Some(Notice::OwnAnswers));
    answer(&mut again, 1, true);
    assert_eq!((again.drafts().len(), &*answers(&again.reloaded())), (2, "yy"));
}

#[test]
fn answers_belong_to_what_the_sheet_says_and_not_to_its_link() {
    let (local, _) = begun();
    let mut moved = Workbook::exercise_from_file(SHEET);
    (moved.selected, moved.positions) = (1, [("a".into(), (5, 5))].into());
    assert_eq!(answers(&Tab::visit(&local, &link(&moved))), "y-");
    for (from, to) in [("EF q", "AF q"), ("a: p", "a: q"), ("Week 1", "Week 2")] {
        let other = Workbook::exercise_from_file(&SHEET.replace(from, to));
        assert_eq!(answers(&Tab::visit(&local, &link(&other))), "--");
    }
    let shown = Workbook { mode: Mode::Present, ..Workbook::exercise_from_file(SHEET) };
    assert_eq!(answers(&Tab::visit(&local, &link(&shown))), "--");
}

#[test]
fn the_sheets_file_comes_with_the_answers_too_and_is_still_the_users_own() {
    let (local, _) = begun();
    let mut tab = Tab::visit(&local, SITE);
    tab.open_file(SHEET);
    answer(&mut tab, 1, false);
    assert_eq!((&*answers(&tab), &*tab.state.book.to_file()), ("yn", SHEET));
    assert_eq!(answers(&Tab::visit(&local, &sheet())), "yn");
}

#[test]
fn answers_that_an_earlier_release_kept_are_found() {
    let (local, _) = begun();
    let noted = Vec::from_iter(local.keys().into_iter().filter(|it| it.contains("unfold.sheet.")));
    assert_eq!(noted.len(), 1);
    local.remove(&noted[0]);
    Tab::visit(&local, SITE).open_file(SHEET);
    assert_eq!(answers(&Tab::visit(&local, &sheet())), "y-");
}

/// The key is stored, so it never changes.
#[test]
fn a_sheets_key_is_the_fnv_hash_of_its_file_title_and_text() {
    let local = Rc::<Memory>::default();
    let mut tab = Tab::visit(&local, &link(&Workbook::exercise_from_file("a -> a\ncheck a")));
    answer(&mut tab, 0, true);
    assert_eq!(local.get("unfold.sheet.b768ac6c266321cf"), Drafts(&tab.browser).keys().pop());
}

#[test]
fn two_tabs_on_one_sheet_share_their_answers() {
    let local = Rc::default();
    let [mut first, mut second] = [(); 2].map(|()| Tab::visit(&local, &sheet()));
    answer(&mut first, 0, true);
    answer(&mut second, 1, false);
    first.act(Action::Student("Åsa".into()));
    second.act(Action::Select(0));
    first.act(Action::Select(1));
    assert_eq!([answers(&first), answers(&second)], ["yn", "yn"]);
    let again = Tab::visit(&local, &sheet());
    assert_eq!((&*answers(&again), &*again.state.book.student), ("yn", "Åsa"));
    assert_eq!(again.drafts().len(), 1);
}

#[test]
fn a_classmates_answers_are_theirs_even_after_they_are_changed() {
    let (local, own) = begun();
    let mut theirs = Tab::visit(&local, &classmates_link());
    assert!(theirs.state.book.is_received && own_sheet(&theirs.state.book).is_none());
    answer(&mut theirs, 0, false);
    let mut theirs = theirs.reloaded();
    assert!(theirs.state.book.is_received && answers(&theirs) == "nn");
    assert_eq!(answers(&Tab::visit(&local, &sheet())), "y-");
    assert!(!Tab::visit(&local, &link(&own.state.book)).state.book.is_received);

    let (book, origin) = Drafts(&theirs.browser).with_own_answers(&theirs.state.book);
    theirs.open(book, origin);
    assert!(!theirs.state.book.is_received && answers(&theirs) == "y-");
}

#[test]
fn answers_from_another_device_can_be_made_ones_own() {
    let (local, _) = begun();
    let mut tab = Tab::visit(&local, &classmates_link());
    tab.act(Action::Adopt);
    assert_eq!((&*answers(&Tab::visit(&local, &sheet())), tab.drafts().len()), ("-n", 2));
    tab.act(Action::Undo);
    assert_eq!(answers(&Tab::visit(&local, &sheet())), "y-");
}

#[test]
fn the_course_does_not_take_a_classmates_answers_for_the_students() {
    let mut classmate = Tab::visit(&Rc::default(), SITE);
    let (book, origin) = resumed(Drafts(&classmate.browser), 0);
    classmate.open(book, origin);
    answer(&mut classmate, 0, true);
    let mut tab = Tab::visit(&Rc::default(), &link(&classmate.state.book));
    answer(&mut tab, 0, false);
    assert!(resumed(Drafts(&tab.browser), 0).0.is_blank_sheet());
}

#[test]
fn start_again_can_be_undone_and_leaves_the_answers_among_the_drafts() {
    let (local, mut tab) = begun();
    tab.act(Action::Turn(1, None));
    tab.act(Action::StartAgain);
    assert_eq!(tab.state.notice, Some(Notice::StartedAgain));
    assert_eq!([answers(&tab), answers(&Tab::visit(&local, &sheet()))], ["--", "--"]);
    let drafts = Drafts(&tab.browser);
    assert!(drafts.keys().iter().any(|key| !drafts.open(key).unwrap().is_blank_sheet()));
    tab.act(Action::Undo);
    assert_eq!([answers(&tab), answers(&Tab::visit(&local, &sheet()))], ["y-", "y-"]);
}

#[test]
fn a_teacher_gets_the_sheet_back_to_edit_and_a_student_does_not_by_leaving() {
    let left = |tab: &Tab| Drafts(&tab.browser).after_leaving(&tab.state.book);
    assert!(!left(&begun().1).to_draft().unwrap().contains("secret"));

    let local = Rc::default();
    let mut teacher = Tab::visit(&local, SITE);
    teacher.open(Workbook::from_file(SHEET), Origin::User);
    teacher.act(Action::Title("Monday".into()));
    let handed_out = link(&teacher.state.book.as_exercise());
    let mut trial = Tab::visit(&local, &handed_out);
    answer(&mut trial, 0, true);
    let elsewhere = Workbook::from_link(&handed_out).unwrap().editable_sheet();
    for book in [left(&trial), elsewhere] {
        assert_eq!((&**book.file.text(), book.is_exercise()), (SHEET, false));
        assert_eq!(link(&book.as_exercise()), handed_out);
    }
}
