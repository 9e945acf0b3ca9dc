//! The selected task of an exercise, with its feedback.

use super::ProvePane;
use super::brief::next_exercise;
use super::path::PathPane;
use crate::example::{chosen, example};
use crate::formulas::formula_input;
use crate::store::{Layer, Store, use_marks, use_picker, use_store};
use crate::widgets::{button, fallback, math, toggle};
use unfold_view::check::{Checked, ModelView};
use unfold_view::counted;
use unfold_view::learn::exercise::{Correctness, Graded, Progress};
use unfold_view::marks::StateChoice;
use unfold_view::page::{Action, Asked};
use unfold_view::workbook::{Answer, Bounds, Task};
use yew::prelude::*;

fn change_answer(store: &Store, change: impl FnOnce(&mut Answer)) {
    let mut answer = store.latest().entry().answer.clone();
    change(&mut answer);
    store.dispatch(Action::Answer(answer));
}

fn mark(store: &Store, name: String) {
    change_answer(store, |answer| {
        let count = answer.marked.len();
        answer.marked.retain(|marked| *marked != name);
        if answer.marked.len() == count {
            answer.marked.push(name);
        }
        answer.checked = false;
    });
}

/// Where to go from a solved task.
fn way_on(store: &Store, score: &Asked<Vec<Progress>>) -> Option<Html> {
    let progress = score.shown()?.first()?;
    if progress.is_complete() {
        return Some(
            html! { <><b>{"★ The exercise is complete."}</b>{" "}{next_exercise(store)}</> },
        );
    }
    let here = (store.book.page(), if store.book.is_building() { 0 } else { store.book.selected });
    let (page, formula) = progress.next_after(here)?;
    let go = store.with(move |store, _| {
        store.dispatch(Action::Turn(page, Some(formula)));
        store.dispatch(Action::Tab(None));
    });
    Some(button("Next task", "", true, go))
}

/// The bounds in a sentence, or nothing.
fn bounds(Bounds { least_states, most_states, most_edges, most_changes }: Bounds) -> String {
    let all = [
        ("at least", least_states, "state"),
        ("at most", most_states, "state"),
        ("at most", most_edges, "edge"),
        ("at most", most_changes, "change"),
    ];
    let bound = |(limit, count, noun): (_, Option<u32>, _)| {
        Some(format!("{limit} {}", counted(count? as usize, noun)))
    };
    let listed = Vec::from_iter(all.into_iter().filter_map(bound)).join(" and ");
    let change = most_changes.map_or("", |_| " A change adds or removes one edge or one label.");
    if listed.is_empty() { listed } else { format!("Use {listed}.{change}") }
}

#[derive(Clone, Properties, PartialEq)]
pub struct TaskProps {
    pub graded: Asked<Graded>,
    pub score: Asked<Vec<Progress>>,
    pub checked: Asked<Checked>,
    pub model_view: Asked<ModelView>,
}

#[component]
pub fn TaskPane(TaskProps { graded, score, checked, model_view }: &TaskProps) -> Html {
    let store = use_store();
    let (task, answer) = (store.entry().task, &store.entry().answer);
    // The page's answer may still be that of the task selected before.
    let own = use_mut_ref(|| false);
    *own.borrow_mut() |= graded.current;
    let view = graded.shown().filter(|_| *own.borrow());
    let states = view.map(|view| view.states.clone()).unwrap_or_default();
    let names = states.clone();
    let picker = store.with(move |store, state: u32| {
        names.get(state as usize).into_iter().for_each(|own| mark(store, own.0.name.clone()))
    });
    use_picker((task == Task::Mark).then_some(picker));
    use_marks(Layer::Task, view.map(|view| view.marks.clone()));
    let Some(view) = view else { return fallback(graded) };

    let decide = |text: &str, holds| {
        let choose =
            store.with(move |store, _| change_answer(store, |answer| answer.holds = Some(holds)));
        toggle(text.into(), answer.holds == Some(holds), choose)
    };
    let state = |(StateChoice { name, label, .. }, pointed)| {
        let content = html! { <><i>{label}</i>if pointed { {" (look again)"} }</> };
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
        store.with(|store, _| change_answer(store, |answer| answer.checked = true)),
    );
    // No tick or cross: beside a verdict, those would read as "holds" and "fails".
    let class = match view.correctness {
        Correctness::Right => "right",
        Correctness::Unanswered => "",
        _ => "wrong",
    };
    let feedback = html! {
        <p class={classes!("feedback", class, (!graded.current).then_some("stale"))} aria-live="polite">
            {math(&view.feedback)}{" "}
            if view.correctness == Correctness::Right {
                {way_on(&store, score)}
            } else if task == Task::Prove && view.correctness == Correctness::Unanswered && store.entry().attempt.is_some() {
                {check.clone()}
            }
        </p>
    };
    match task {
        Task::Prove => html! { <>{feedback}<ProvePane opponent=false flagged={view.culprit} /></> },
        Task::Refute => {
            html! { <PathPane flagged={view.culprit.filter(|_| graded.current)} {check} {feedback} /> }
        }
        Task::Decide => html! {
            <div class="task">
                <p>{"Does the formula hold at the start state?"}</p>
                <div class="choices">{decide("It holds", true)}{decide("It fails", false)}</div>
                {feedback}
            </div>
        },
        Task::Write => {
            let labels = Vec::from_iter(
                view.differences.iter().map(|difference| difference.0.label.as_str()),
            );
            let (at, choices) = chosen(&store, &labels);
            let on_enter = store.with(|store, event: KeyboardEvent| {
                if event.key() == "Enter" {
                    change_answer(store, |answer| answer.checked = true);
                }
            });
            html! {
                <div class="inferences">
                    <div class="writing">
                        <p>{"Write a formula that says: "}<q>{store.entry().caption()}</q></p>
                        if store.language().has_variables() {
                            <span class="hint">{"It must say so for any values of the declared types, whether or not the model reaches them."}</span>
                        }
                        <div class="answer-field"><div onkeydown={on_enter}>{formula_input(&store, model_view, checked)}</div>{check}</div>
                        <div class="answer-field">{feedback}{choices}</div>
                    </div>
                    {view.differences.get(at).map(|(view, why)| example(&store, view, Some(why)))}
                </div>
            }
        }
        Task::Hold | Task::Fail => html! {
            <div class="task build">
                if !store.book.note.is_empty() {
                    <p>{&store.book.note}</p>
                }
                <p>
                    {"Change the model until each formula holds or fails as is wanted. "}
                    {bounds(Bounds::of(store.book.source()))}
                </p>
                {feedback}
            </div>
        },
        Task::Mark => html! {
            <div class="task">
                <p>{"Mark every state that satisfies the formula"}{if store.language().has_variables() { "." } else { ", here or on the graph." }}</p>
                <div class="choices" role="group" aria-label="Your marks">{for states.into_iter().map(state)}</div>
                {check}
                {feedback}
            </div>
        },
    }
}
