//! The page's frame, and the questions that several panes share.

use crate::formulas::FormulasPane;
use crate::graph::GraphPane;
use crate::header::{self, Header, Overlays};
use crate::learn::{Brief, TaskProps};
use crate::lecture::{self, LectureBar, WhatIfBar};
use crate::model::ModelPane;
use crate::store::{Store, use_answer, use_new_store, use_store};
use crate::verdict::VerdictBar;
use crate::widgets::{Splitter, Tooltip};
use crate::workspace::Workspace;
use crate::{host, undo};
use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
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
    let handlers: [(_, Handler); 9] = [
        ("popstate", |store, _| {
            let store = store.clone();
            crate::upgrade::upgrade(move || store.follow_history());
        }),
        ("focus", |store, _| store.catch_up()),
        ("keydown", lecture::on_escape),
        ("keydown", undo::on_key),
        ("beforeinput", undo::on_input),
        ("click", lecture::on_click),
        ("fullscreenchange", lecture::on_full_screen),
        ("dragover", header::on_drag),
        ("drop", header::on_drag),
    ];
    let listener = |phase, (kind, handler): (&'static str, Handler)| {
        let (store, options) = (store.clone(), EventListenerOptions { phase, passive: false });
        EventListener::new_with_options(&host::window(), kind, options, move |event| {
            handler(&store, event)
        })
    };
    let first = listener(EventListenerPhase::Capture, ("keydown", lecture::on_step_key));
    handlers
        .map(|handler| listener(EventListenerPhase::Bubble, handler))
        .into_iter()
        .chain([first])
        .collect()
}

#[component]
fn Page() -> Html {
    let store = use_store();
    let subject = store.subject();
    let checked = use_answer(Some(Check(subject.clone())));
    // Not before the first verdict, which should have the connection to itself.
    use_effect_with(checked.last.is_some(), |&has_verdict| {
        if has_verdict {
            host::store_release()
        }
    });
    let model_view = use_answer(Some(ShowModel(subject)));
    let graded = use_answer(store.grade(store.book.selected));
    let draft = store.book.is_exercise().then(|| store.book.to_draft().ok()).flatten();
    let score = use_answer(draft.map(|draft| Score(vec![draft])));
    let memory = use_mut_ref(VisibilityMemory::default);
    let visibility = memory.borrow_mut().update(&store, &checked, &graded);
    lecture::use_steps(&store, &checked, &visibility);

    let listening = store.clone();
    use_effect_with((), move |()| {
        let listeners = listen(&listening);
        move || drop(listeners)
    });
    // A model with a mistake tells nothing of its specifications.
    let read = model_view.fresh().filter(|view| view.is_explored());
    let (lost, keeper) =
        (read.filter(|view| store.has_lost_embedded(&view.embedded)).cloned(), store.clone());
    use_effect(move || {
        lost.inspect(|view| keeper.dispatch(Action::KeepEmbedded(view.embedded.clone())));
    });

    let (mode, exercise) = (store.book.mode, store.book.is_exercise());
    let class = match mode {
        Mode::Edit => "page editing",
        Mode::Present => "page lecture",
        Mode::Embed => "page lecture embedded",
    };
    // A program's text takes the room that the graph of any other model has.
    let is_program = store.language().has_variables();
    html! {
        <div class={classes!(class, is_program.then_some("program"), exercise.then_some("in-exercise"), store.book.is_building().then_some("building"), store.is_filled.then_some("filled"), store.what_if.is_some().then_some("trying"))}>
            if mode == Mode::Edit {
                <Header visibility={visibility.clone()} />
            } else {
                <LectureBar />
                if store.what_if.is_some() {
                    <WhatIfBar model_view={model_view.clone()} checked={checked.clone()} />
                }
            }
            <main>
                if mode == Mode::Edit {
                    <div class={classes!("side", exercise.then_some("exercise"))}>
                        {crate::pager::pager(&store)}
                        if exercise {
                            <Brief score={score.clone()} />
                        }
                        <ModelPane model_view={model_view.clone()} />
                        <FormulasPane model_view={model_view.clone()} checked={checked.clone()} visibility={visibility.clone()} />
                    </div>
                }
                <Splitter label="Width of the editors" upright=true variable="--side" initial={if is_program { 46 } else { 25 }} />
                <div class="stage">
                    <VerdictBar model_view={model_view.clone()} checked={checked.clone()} visibility={visibility.clone()} />
                    <div class={classes!("views", (visibility.tab.ignores_model() && store.what_if.is_none()).then_some("without-model"), visibility.tab.steps_source().then_some("with-source"))}>
                        if !is_program {
                            <GraphPane />
                            // The stylesheet shows one of the two, by the width of the window.
                            <Splitter label="Width of the graph" upright=true variable="--graph-width" initial=38 />
                            <Splitter label="Height of the graph" upright=false variable="--graph-height" initial=42 />
                        } else if mode != Mode::Edit {
                            <ModelPane model_view={model_view.clone()} />
                        }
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
