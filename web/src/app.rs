//! The page's frame, and the questions that several panes share.

use crate::formulas::FormulasPane;
use crate::graph::GraphPane;
use crate::header::{self, Header, Overlays};
use crate::host;
use crate::learn::{Brief, TaskProps};
use crate::lecture::{self, LectureBar, WhatIfBar};
use crate::model::ModelPane;
use crate::store::{Store, use_answer, use_new_store, use_store};
use crate::verdict::VerdictBar;
use crate::widgets::{Splitter, Tooltip};
use crate::workspace::Workspace;
use gloo_events::{EventListener, EventListenerOptions};
use unfold_view::check::{Check, ShowModel};
use unfold_view::learn::exercise::Score;
use unfold_view::page::{Action, VisibilityMemory};
use unfold_view::workbook::Mode;
use web_sys::Event;
use yew::prelude::*;

#[component]
pub fn App() -> Html {
    let store = use_new_store();
    html! { <ContextProvider<Store> context={store}><Page /></ContextProvider<Store>> }
}

type Handler = fn(&Store, &Event);

fn listen(store: &Store) -> Vec<EventListener> {
    let handlers: [(_, Handler); 6] = [
        ("popstate", |store, _| store.follow_history()),
        ("keydown", lecture::on_key),
        ("click", lecture::on_click),
        ("fullscreenchange", lecture::on_full_screen),
        ("dragover", header::on_drag),
        ("drop", header::on_drag),
    ];
    let listener = |(kind, handler): (&'static str, Handler)| {
        let (store, options) = (store.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&host::window(), kind, options, move |event| {
            handler(&store, event)
        })
    };
    handlers.map(listener).into()
}

#[component]
fn Page() -> Html {
    let store = use_store();
    let subject = store.subject();
    let checked = use_answer(Some(Check(subject.clone())));
    let model_view = use_answer(Some(ShowModel(subject)));
    let graded = use_answer(store.grade(store.entry()));
    let draft = store.book.exercise.then(|| store.book.to_draft().ok()).flatten();
    let score = use_answer(draft.map(|draft| Score(vec![draft])));
    let memory = use_mut_ref(VisibilityMemory::default);
    let visibility = memory.borrow_mut().update(&store, &checked, &graded);

    let listening = store.clone();
    use_effect_with((), move |()| {
        let listeners = listen(&listening);
        move || drop(listeners)
    });
    let to_first = store.on(|| Action::Start(String::new()));
    use_effect_with(store.should_reset_start(&model_view), move |&should_reset| {
        if should_reset {
            to_first.emit(());
        }
    });

    let (mode, exercise) = (store.book.mode, store.book.exercise);
    let class = match mode {
        Mode::Edit => "page editing",
        Mode::Present => "page lecture",
        Mode::Embed => "page lecture embedded",
    };
    html! {
        <div class={classes!(class, exercise.then_some("in-exercise"), store.is_building().then_some("building"), store.is_filled.then_some("filled"), store.what_if.is_some().then_some("trying"))}>
            if mode == Mode::Edit {
                <Header model_view={model_view.clone()} visibility={visibility.clone()} />
            } else {
                <LectureBar />
                if store.what_if.is_some() {
                    <WhatIfBar model_view={model_view.clone()} checked={checked.clone()} />
                }
            }
            <main>
                // It stays mounted in a lecture, to keep the model's undo history.
                <div class={classes!("side", exercise.then_some("exercise"))} hidden={mode != Mode::Edit}>
                    if mode == Mode::Edit {
                        {crate::pager::pager(&store)}
                    }
                    if exercise {
                        <Brief score={score.clone()} />
                    }
                    <ModelPane model_view={model_view.clone()} />
                    <FormulasPane model_view={model_view.clone()} checked={checked.clone()} visibility={visibility.clone()} />
                </div>
                <Splitter label="Width of the editors" upright=true variable="--side" initial=25 />
                <div class="stage">
                    <VerdictBar model_view={model_view.clone()} checked={checked.clone()} visibility={visibility.clone()} />
                    <div class={classes!("views", (visibility.tab.ignores_model() && store.what_if.is_none()).then_some("without-model"))}>
                        <GraphPane />
                        // The stylesheet shows one of the two, by the width of the window.
                        <Splitter label="Width of the graph" upright=true variable="--graph-width" initial=38 />
                        <Splitter label="Height of the graph" upright=false variable="--graph-height" initial=42 />
                        <Workspace {visibility} task={TaskProps { graded, score, checked, model_view }} />
                    </div>
                </div>
            </main>
            <Overlays />
            if store.dialog.is_none() {
                <Tooltip />
            }
        </div>
    }
}
