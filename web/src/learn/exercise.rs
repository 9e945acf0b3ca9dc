//! An exercise: its text, and the selected task.

use super::ProvePane;
use crate::export::share;
use crate::store::{Layer, Store, use_marks, use_picker, use_store};
use crate::widgets::{button, fallback, math, toggle};
use unfold_view::gallery::COURSE;
use unfold_view::learn::exercise::{Correctness, Graded};
use unfold_view::page::{Action, Asked, Origin};
use unfold_view::workbook::{Entry, Task};
use yew::prelude::*;

#[component]
pub fn Brief() -> Html {
    let store = use_store();
    let next =
        COURSE.windows(2).find(|pair| pair[0].title() == store.book.title).map(|pair| pair[1]);
    let leave = store.with(|store, _| store.change_book(|book| book.exercise = false));
    html! {
        <section class="pane brief" aria-label="Exercise" tabindex="0">
            <h2>{if store.book.title.is_empty() { "Exercise" } else { &store.book.title }}</h2>
            <p class="note">{&store.book.note}</p>
            <div class="choices">
                {button("Copy a link with my answers", "", true, store.with(|store, _| share(store, &store.latest().book)))}
                if let Some(next) = next {
                    {button("Next exercise", "", true, store.with(move |store, _| store.open(next.exercise(), Origin::Example)))}
                }
                {button("Leave", "Leave the exercise and edit freely", true, leave)}
            </div>
            <p class="hint">{"This is practice, not a secure exam: everything is checked in your own browser."}</p>
        </section>
    }
}

fn mark(store: &Store, name: String) {
    store.change_entry(move |Entry { answer, .. }| {
        let count = answer.marked.len();
        answer.marked.retain(|marked| *marked != name);
        if answer.marked.len() == count {
            answer.marked.push(name);
        }
        answer.checked = false;
    });
}

#[derive(Properties, PartialEq)]
pub struct TaskProps {
    pub graded: Asked<Graded>,
}

#[component]
pub fn TaskPane(TaskProps { graded }: &TaskProps) -> Html {
    let store = use_store();
    let (task, answer) = (store.entry().task, &store.entry().answer);
    // The page's answer may still be that of the task selected before.
    let own = use_mut_ref(|| false);
    *own.borrow_mut() |= graded.current;
    let view = graded.shown().filter(|_| *own.borrow());
    let states = view.map(|view| view.states.clone()).unwrap_or_default();
    let names = states.clone();
    let picker = store.with(move |store, state: u32| {
        names.get(state as usize).into_iter().for_each(|(name, _)| mark(store, name.clone()))
    });
    use_picker((task == Task::Mark).then_some(picker));
    use_marks(Layer::Task, view.map(|view| view.marks.clone()));
    let Some(view) = view else { return fallback(graded) };

    let decide = |text: &str, holds| {
        let choose = store.with(move |store, _| {
            store.change_entry(move |entry| entry.answer.holds = Some(holds))
        });
        toggle(text.into(), answer.holds == Some(holds), choose)
    };
    let state = |(name, pointed): (String, bool)| {
        let content = html! { <><i>{&name}</i>{pointed.then_some(" (look again)")}</> };
        toggle(
            content,
            answer.marked.contains(&name),
            store.with(move |store, _| mark(store, name.clone())),
        )
    };
    let check = button(
        "Check my answer",
        "",
        true,
        store.with(|store, _| store.change_entry(|entry| entry.answer.checked = true)),
    );
    let next = store.book.selected + 1;
    // No tick or cross: beside a verdict, those would read as "holds" and "fails".
    let class = match view.correctness {
        Correctness::Right => "right",
        Correctness::Wrong => "wrong",
        Correctness::Unanswered => "",
    };
    let feedback = html! {
        <p class={classes!("feedback", class, (!graded.current).then_some("stale"))} aria-live="polite">
            {math(&view.feedback)}{" "}
            if view.correctness == Correctness::Right && next < store.book.formulas.len() {
                {button("Next task", "", true, store.on(move || Action::Select(next)))}
            } else if task == Task::Prove && view.correctness == Correctness::Unanswered && store.entry().attempt.is_some() {
                {check.clone()}
            }
        </p>
    };
    match task {
        Task::Prove => html! { <>{feedback}<ProvePane opponent=false flagged={view.culprit} /></> },
        Task::Decide => html! {
            <div class="task">
                <p>{"Does the formula hold at the start state?"}</p>
                <div class="choices">{decide("It holds", true)}{decide("It fails", false)}</div>
                {feedback}
            </div>
        },
        Task::Mark => html! {
            <div class="task">
                <p>{"Mark every state that satisfies the formula, here or on the graph."}</p>
                <div class="choices" role="group" aria-label="Your marks">{for states.into_iter().map(state)}</div>
                {check}
                {feedback}
            </div>
        },
    }
}
