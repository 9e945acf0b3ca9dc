use super::{Acting, door, opened, typed};
use crate::{DOOR, ask};
use std::rc::Rc;
use unfold_view::check::{Check, Checked};
use unfold_view::page::{Action, Asked, Pane, State, Status, Tab, Visibility, VisibilityMemory};
use unfold_view::workbook::{Answer, Attempt, Mode, Workbook};
use unfold_view::{Question, Session};

struct Page {
    state: State,
    memory: VisibilityMemory,
}

fn answered<Q: Question>(question: Option<Q>) -> Asked<Q::Answer> {
    let answer = question.map(|question| ask(&mut Session::with_model(DOOR), question));
    Asked { current: answer.is_some(), last: answer.map(|answer| Ok(Rc::new(answer))) }
}

impl Page {
    fn new(book: Workbook) -> Self {
        Self { state: opened(book), memory: VisibilityMemory::default() }
    }

    fn checked(&self, index: usize) -> Asked<Checked> {
        answered(Some(Check(self.state.subject_of(index))))
    }

    /// What is seen once the worker has answered.
    fn after(&mut self, action: Action) -> Visibility {
        self.state.act(action);
        let checked = self.checked(self.state.book.selected);
        self.memory.update(
            &self.state,
            &checked,
            &answered(self.state.grade(self.state.book.selected)),
        )
    }
}

fn open(tab: Tab) -> Action {
    Action::Tab(Some(tab))
}

#[test]
fn a_hidden_verdict_is_not_given_away_by_a_tab_a_path_or_another_row() {
    let mut page = Page::new(door("af(light). ef(light)."));
    let shown = page.after(open(Tab::Proof));
    assert!(shown.tabs.contains(&Tab::WhyNot) && shown.shows_evidence() && !shown.concealed);

    let hidden = page.after(Action::Hide(true));
    assert_eq!(
        hidden.tabs,
        [Tab::Proof, Tab::Prove, Tab::Labelling, Tab::Equivalence, Tab::Satisfiability]
    );
    assert_eq!(hidden.pane, Pane::HiddenWithVerdict);
    assert!(!hidden.shows_evidence() && hidden.conceals_row(&page.state, 1, &page.checked(1)));
    assert_eq!(Status::of(&page.checked(0), hidden.concealed), Status::Hidden);
    assert_eq!(page.after(open(Tab::Labelling)).pane, Pane::Shown);
}

#[test]
fn revealing_lasts_in_the_editor_and_is_for_one_formula_in_a_lecture() {
    for (mode, is_next_hidden) in [(Mode::Edit, false), (Mode::Present, true)] {
        let mut page = Page::new(Workbook { mode, hidden: true, ..door("dark. light.") });
        let revealed = page.after(Action::Reveal);
        assert!(!revealed.concealed);
        assert_eq!(revealed.conceals_row(&page.state, 1, &page.checked(1)), is_next_hidden);
        assert_eq!(page.after(Action::Select(1)).concealed, is_next_hidden);
    }
}

#[test]
fn a_students_own_proof_hides_the_verdict_until_it_is_given_up() {
    let mut page = Page::new(door("af(light). dark."));
    assert!(page.after(open(Tab::Prove)).concealed);
    assert!(!page.after(open(Tab::Proof)).concealed);

    let begin = Action::Attempt { opponent: false, attempt: Some(Attempt::default()) };
    assert_eq!(page.after(begin).pane, Pane::HiddenByAttempt);
    assert_eq!(page.after(open(Tab::Labelling)).pane, Pane::HiddenByAttempt);
    let elsewhere = page.after(Action::Select(1));
    assert!(!elsewhere.concealed && elsewhere.conceals_row(&page.state, 0, &page.checked(0)));
    page.after(Action::Select(0));
    assert_eq!(page.after(Action::Reveal).pane, Pane::Shown);
}

#[test]
fn a_task_shows_its_verdict_only_once_solved_and_never_that_of_the_next() {
    let mut page = Page::new(door("ef(light). af(light).").as_exercise());
    let answer = |holds| Action::Answer(Answer { holds: Some(holds), ..Answer::default() });
    assert_eq!(page.after(answer(false)).tabs, [Tab::Task]);
    assert!(page.after(Action::Reveal).concealed);
    assert_eq!(
        page.after(answer(true)).tabs,
        [Tab::Task, Tab::Proof, Tab::Labelling, Tab::Equivalence, Tab::Satisfiability]
    );

    // The worker has not answered yet, so the last answers are still those of the solved task.
    let checked = Asked { current: false, ..page.checked(0) };
    let graded = Asked { current: false, ..answered(page.state.grade(0)) };
    assert!(!page.memory.update(&page.state, &checked, &graded).concealed);
    page.state.act(Action::Select(1));
    assert!(page.memory.update(&page.state, &checked, &graded).concealed);
    assert_eq!(Status::of(&checked, false), Status::Pending);
}

#[test]
fn the_tabs_follow_the_logic_and_stay_while_a_formula_is_half_typed() {
    let mut page = Page::new(door("dark."));
    assert!(page.after(open(Tab::Satisfiability)).tabs.starts_with(&[Tab::Proof]));
    for text in ["G dark", "G (dark &"] {
        let seen = page.after(Action::Formula(typed(text)));
        assert_eq!((seen.tabs[0], seen.tab), (Tab::Paths, Tab::Satisfiability), "{text}");
    }
    page.after(open(Tab::Word));
    assert_eq!(page.after(Action::Formula(typed("E G F dark"))).tab, Tab::Paths);
    assert_eq!(page.after(Action::Formula(typed("AG dark"))).tab, Tab::Proof);
}

#[test]
fn a_formula_past_a_budget_is_undecided_and_no_mistake() {
    let status = |is_undecided, concealed| {
        let session = &mut unfold_view::Session::with_model(crate::DOOR);
        let mut checked = crate::ask(session, unfold_view::check::Check(crate::subject("dark")));
        (checked.verdict, checked.is_undecided) = (Err("Too large.".into()), is_undecided);
        Status::of(&Asked { last: Some(Ok(checked.into())), current: true }, concealed)
    };
    assert_eq!([status(true, false), status(true, true)], [Status::Undecided; 2]);
    assert_eq!(status(false, false), Status::Error);
    assert_eq!((Status::Undecided.class(), Status::Undecided.word()), ("undecided", "Undecided"));
}
