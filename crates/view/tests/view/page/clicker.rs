//! A lecture's forward and back.

use super::{Acting, door, opened, typed};
use crate::{ask, try_ask};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;
use unfold_view::Session;
use unfold_view::check::Check;
use unfold_view::page::{Action, Asked, State, Tab, Visibility, VisibilityMemory, WhatIf};
use unfold_view::proof::{Move, Navigate, ShowProof};
use unfold_view::step::Place;
use unfold_view::workbook::{Attempt, Mode, Workbook};
use unfold_view::{Language, language::presentation};

const TABS: [Tab; 12] = [
    Tab::Proof,
    Tab::Prove,
    Tab::Labelling,
    Tab::Paths,
    Tab::Product,
    Tab::Word,
    Tab::Equivalence,
    Tab::Satisfiability,
    Tab::WithoutPast,
    Tab::Automaton,
    Tab::Trace,
    Tab::Simulate,
];

const FORMULAS: [&str; 10] = [
    "p",
    "AG (p -> AF q)",
    "EF q & AX EF q",
    "E[p U q] | EG !q",
    "AG EF p",
    "G (p -> F q)",
    "F G p",
    "G (q -> O p)",
    "A F G p | EF q",
    "AG (",
];

struct Room {
    state: State,
    memory: VisibilityMemory,
    session: Session,
}

impl Room {
    fn new(book: Workbook) -> Self {
        let state = opened(Workbook { mode: Mode::Present, ..book });
        Self { state, memory: VisibilityMemory::default(), session: Session::default() }
    }

    fn visibility(&mut self) -> Visibility {
        if self.session.text() != &**self.state.book.model() {
            self.session = self.state.session();
        }
        let checked = ask(&mut self.session, Check(self.state.subject()));
        let checked = Asked { last: Some(Ok(Rc::new(checked))), current: true };
        self.memory.update(&self.state, &checked, &Asked { last: None, current: false })
    }

    /// Lets the worker answer the presses that wait for it.
    fn settle(&mut self) {
        while let visibility = self.visibility()
            && let Some((number, step)) = self.state.next_step(&visibility)
        {
            let answer = try_ask(&mut self.session, step);
            self.state.act(Action::Stepped(number, visibility.tab, answer));
        }
    }

    fn all(&self) -> (Workbook, bool) {
        (self.state.book.clone(), self.state.revealed)
    }

    /// Whether it changed anything.
    fn press(&mut self, forward: bool) -> bool {
        let before = self.all();
        self.state.act(Action::Step(forward));
        self.settle();
        self.all() != before
    }

    /// The model, the formula, whether its verdict is hidden, and the step in the open tab.
    fn seen(&mut self) -> (usize, usize, bool, Option<Place>) {
        let (visibility, mut asking) = (self.visibility(), opened(self.state.book.clone()));
        asking.act(Action::Step(true));
        let place = asking.next_step(&visibility).unwrap().1.from.map(|place| match place {
            // The route that was shown anyway becomes a choice with the first step.
            Place::Elimination(_, step) => Place::Elimination(None, step),
            place => place,
        });
        // A formula with a mistake has the tabs of the one before it, and no step in them.
        let place = place.filter(|_| self.session.formula(self.state.formula()).is_ok());
        (self.state.book.page(), self.state.book.selected, visibility.concealed, place)
    }

    /// The formulas, as far as the key goes.
    fn walk(&mut self, forward: bool) -> String {
        let mut seen = vec![self.state.entry().text.clone()];
        while self.press(forward) {
            seen.push(self.state.entry().text.clone());
        }
        seen.dedup();
        seen.join(" ")
    }
}

fn random_page(rng: &mut Rng) -> Workbook {
    let mut page = if rng.u8(..5) == 0 {
        presentation(Language::Smv).examples[0].workbook()
    } else {
        let edges = (0..3).map(|from| format!("s{from} -> s{}, s{}\n", rng.u8(..3), rng.u8(..3)));
        let mut text = edges.collect::<String>();
        text += &format!("s{}: p\ns{}: q\n", rng.u8(..3), rng.u8(..3));
        (0..rng.u8(1..4)).for_each(|_| text += &format!("check {}\n", FORMULAS[rng.usize(..10)]));
        Workbook::from_file(&text)
    };
    (page.tab, page.short) = (TABS[rng.usize(..TABS.len())].id().into(), rng.u8(..4) == 0);
    page.formulas.iter_mut().for_each(|row| row.ltl.other = "G p".into());
    page
}

fn random_lecture(rng: &mut Rng) -> Workbook {
    let pages = Vec::from_iter((0..rng.u8(1..4)).map(|_| random_page(rng)));
    Workbook { hidden: rng.bool(), ..Workbook::from_pages(pages, 0) }
}

/// Something that a teacher does with the mouse.
fn click(room: &mut Room, rng: &mut Rng) {
    let state = &room.state;
    let action = match rng.u8(..7) {
        0 => Action::Tab(Some(TABS[rng.usize(..TABS.len())])),
        1 => Action::Turn(rng.usize(..state.book.page_count()), Some(rng.usize(..3))),
        2 => Action::Reveal,
        3 => Action::Form { short: rng.bool(), outline: false },
        4 => Action::Stage(rng.u32(..9)),
        _ => {
            let from = ShowProof { subject: state.subject(), cursor: state.entry().cursor.clone() };
            let action = if rng.bool() { Move::UnfoldAll } else { Move::Toggle(rng.u32(..5)) };
            let moved = try_ask(&mut state.session(), Navigate { from, action });
            moved.map_or(Action::Retry, |(to, _)| Action::Cursor(to.cursor))
        }
    };
    room.state.act(action);
}

#[test]
fn each_key_is_the_exact_inverse_of_the_other_wherever_the_lecture_is() {
    let (mut stepped, mut turns) = (BTreeSet::new(), 0);
    for seed in 0..70 {
        let mut rng = Rng::with_seed(seed);
        let mut room = Room::new(random_lecture(&mut rng));
        for _ in 0..6 {
            click(&mut room, &mut rng);
            let (forward, mut before) = (rng.u8(..3) > 0, Vec::new());
            for _ in 0..rng.u8(1..25) {
                let (all, from, tab) = (room.all(), room.seen(), room.visibility().tab);
                if room.press(forward) {
                    before.push(all);
                    let to = room.seen();
                    stepped.extend((to.1 == from.1 && to.3 != from.3).then_some(tab.id()));
                    turns += usize::from(to.0 != from.0);
                }
            }
            for all in before.into_iter().rev().take(rng.usize(1..30)) {
                room.press(!forward);
                assert!(room.all() == all, "seed {seed}");
            }
        }
    }
    let with_steps = TABS.iter().filter(|it| !matches!(it, Tab::Prove | Tab::Automaton));
    assert!(with_steps.map(|tab| tab.id()).all(|id| stepped.contains(id)), "{stepped:?}");
    assert!(turns > 20);
}

#[test]
fn after_a_reload_back_still_retraces_the_lecture() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut book = Workbook { hidden: false, ..random_lecture(&mut rng) };
        // A simulation's first state may or may not be written.
        let mut pages = book.pages();
        pages.iter_mut().filter(|it| it.tab == Tab::Simulate.id()).for_each(|it| it.tab.clear());
        book = Workbook::from_pages(pages, 0);
        let (mut room, mut seen) = (Room::new(book), Vec::new());
        while let now = room.seen()
            && room.press(true)
        {
            seen.push(now);
        }
        let mut room =
            Room::new(Workbook::from_draft(&room.state.book.to_draft().unwrap()).unwrap());
        for expected in seen.into_iter().rev() {
            room.press(false);
            assert_eq!(room.seen(), expected, "seed {seed}");
        }
        assert!(!room.press(false), "seed {seed}");
    }
}

#[test]
fn presses_that_come_before_their_answers_all_count() {
    for seed in 0..15 {
        let mut rng = Rng::with_seed(seed);
        let book = random_lecture(&mut rng);
        let (mut patient, mut hasty) = (Room::new(book.clone()), Room::new(book));
        for _ in 0..rng.u8(1..40) {
            patient.press(true);
            hasty.state.act(Action::Step(true));
        }
        hasty.settle();
        assert!(patient.all() == hasty.all(), "seed {seed}");
    }
}

fn lecture() -> Workbook {
    Workbook::from_pages(
        vec![door("dark. light."), door("ef(light)."), door("ax(dark). ex(dark).")],
        0,
    )
}

#[test]
fn the_clicker_walks_through_every_model_and_back() {
    let mut room = Room::new(lecture());
    assert_eq!(room.walk(true), "dark light ef(light) ax(dark) ex(dark)");
    assert_eq!(room.walk(false), "ex(dark) ax(dark) ef(light) light dark");
    assert_eq!(room.state.book.mode, Mode::Present);
}

#[test]
fn a_lecture_after_its_rehearsal_takes_the_same_steps() {
    let steps = |room: &mut Room| {
        let mut seen = vec![room.seen()];
        while room.press(true) {
            seen.push(room.seen());
        }
        seen
    };
    let mut room = Room::new(Workbook { hidden: true, ..lecture() });
    let rehearsal = steps(&mut room);
    assert_eq!(steps(&mut Room::new(room.state.book.rewound())), rehearsal);
    room.state.act(Action::Turn(0, Some(0)));
    assert_eq!(steps(&mut room), rehearsal);
    room.state.act(Action::Rewind);
    assert_eq!(steps(&mut room), rehearsal);
}

#[test]
fn a_hidden_verdict_is_a_step_unless_someone_is_proving_it() {
    let mut room = Room::new(Workbook { hidden: true, ..door("dark. light.") });
    let mut seen = Vec::new();
    while room.press(true) {
        seen.push((room.state.book.selected, room.state.revealed));
    }
    assert_eq!(seen, [(0, true), (1, false), (1, true)]);

    room.state.act(Action::Rewind);
    room.state.act(Action::Attempt { opponent: false, attempt: Some(Attempt::default()) });
    room.press(true);
    assert!(room.state.book.selected == 1 && room.state.book.formulas[0].is_being_proved());
}

#[test]
fn back_does_not_bring_a_formula_that_was_changed_since() {
    let mut room = Room::new(door("ef(light)."));
    room.press(true);
    room.state.act(Action::WhatIf(WhatIf::Begin));
    room.state.act(Action::Formula(typed("ax(ef(dark))")));
    room.state.act(Action::WhatIf(WhatIf::Keep));
    assert_eq!(room.walk(false), "ax(ef(dark))");
}

#[test]
fn in_the_editor_a_step_stays_in_its_tab_and_one_that_fails_says_why() {
    let mut room = Room::new(door("ef(light). dark."));
    room.state.act(Action::Mode(Mode::Edit));
    assert_eq!(room.walk(true), "ef(light)");
    room.state.act(Action::Step(true));
    let visibility = room.visibility();
    let (number, _) = room.state.next_step(&visibility).unwrap();
    let failed = room.state.reduce(Action::Stepped(number, Tab::Proof, Err("Stopped.".into())));
    assert!(failed == Err("Stopped.".into()) && room.state.next_step(&visibility).is_none());
}
