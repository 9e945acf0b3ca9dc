//! The witness or the counterexample, stepped through: as a table, and on the graph.

use super::debugger::{Debugger, account};
use super::simulator::simulation;
use crate::graph::GraphPane;
use crate::host;
use crate::lecture::TEXT_FIELD;
use crate::store::{Layer, Store, use_answer, use_marks, use_store};
use crate::widgets::{button, fallback, step_buttons};
use gloo_events::{EventListener, EventListenerOptions};
use std::rc::Rc;
use unfold_view::Marks;
use unfold_view::page::{Action, Tab};
use unfold_view::variables::{ShowTrace, Table, TraceView};
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// What has a use of its own for the arrow keys.
const USES_ARROWS: &str =
    "[role=tab], [role=separator], [role=menu], .subformulas, .canvas, select";

/// Outside a lecture, which has its own keys, the arrows and a clicker step wherever they mean nothing else.
#[hook]
fn use_step_keys(store: &Store) {
    let store = store.clone();
    use_effect_with((), move |()| {
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            EventListener::new_with_options(&host::window(), "keydown", options, move |event| {
                let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
                let is_in = |selector| host::closest(event, selector).is_some();
                let is_command =
                    key.ctrl_key() || key.alt_key() || key.meta_key() || key.shift_key();
                let forward = match key.key().as_str() {
                    _ if is_command
                        || event.default_prevented()
                        || is_in(TEXT_FIELD)
                        || is_in("dialog") =>
                    {
                        return;
                    }
                    "PageDown" => true,
                    "PageUp" => false,
                    _ if is_in(USES_ARROWS) => return,
                    "ArrowRight" => true,
                    "ArrowLeft" => false,
                    _ => return,
                };
                event.prevent_default();
                store.dispatch(Action::Step(forward));
            });
        move || drop(listener)
    });
}

fn selected(store: &Store, table: &Table) -> Option<usize> {
    store.entry().column.map(|at| at as usize).filter(|&at| at < table.columns.len())
}

fn steps(store: &Store, table: &Table) -> Html {
    let here = selected(store, table);
    let can_step = [here.is_some(), here.map_or(0, |at| at + 1) < table.columns.len()];
    step_buttons(&store.stepper(), can_step, None)
}

#[component]
pub fn TracePane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowTrace(store.subject())));
    use_step_keys(&store);
    let Some(view) = asked.shown() else { return fallback(&asked) };
    let (table, here) = (Rc::clone(&view.table), selected(&store, &view.table));
    let choose = store.with(move |store, at: usize| {
        store.dispatch(Action::Column((here != Some(at)).then_some(at as u32)));
    });
    let so_far = table.path_to(here.unwrap_or(0)).filter(|_| asked.current);
    let can_go_on = so_far.is_some();
    let go_on = store.with(move |store, _| {
        if let Some((path, moves)) = so_far.clone() {
            store.dispatch(Action::Simulation(path, moves));
            store.dispatch(Action::Tab(Some(Tab::Simulate)));
            host::focus(host::element(&format!("tab-{}", Tab::Simulate.id())));
        }
    });
    html! {
        <>
            <div class="toolbar">
                <p class="finding">{&view.summary}</p>
                {steps(&store, &table)}
            </div>
            <Debugger {table} selected={here} {choose} action="Show this step">
                {button("Go on from here", "", can_go_on, go_on)}
            </Debugger>
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct PictureProps {
    pub concealed: bool,
}

/// The run that a picture follows: the trace, or if there is none to show, the simulator's path.
pub(super) struct Followed {
    pub trace: Option<Rc<TraceView>>,
    /// The table, and the column that is shown.
    pub step: Option<(Rc<Table>, usize)>,
}

impl Followed {
    /// The step in words, and the buttons that go to another.
    pub fn commentary(&self, store: &Store) -> Html {
        let words = self
            .step
            .as_ref()
            .map(|(table, at)| account(&table.account(*at, &store.book.file), true));
        html! {
            if self.trace.is_some() || self.step.is_some() {
                <div class="commentary step-account brief">
                    <div class="sentence" aria-live="polite" tabindex="0">
                        {words.or(self.trace.as_ref().map(|view| html! { <p>{&view.summary}</p> }))}
                    </div>
                    {self.trace.as_ref().map(|view| steps(store, &view.table))}
                </div>
            }
        }
    }
}

/// It marks the step in the editor and on the graph.
#[hook]
pub(super) fn use_followed(store: &Store, concealed: bool) -> Followed {
    let trace = use_answer((!concealed).then(|| ShowTrace(store.subject())));
    let traced = trace.shown().filter(|view| view.is_path);
    let is_simulating = traced.is_none() && !store.book.simulation.is_empty();
    let simulated = use_answer(is_simulating.then(|| simulation(store, String::new())));
    use_step_keys(store);
    let step = match traced {
        Some(view) => selected(store, &view.table).map(|at| (Rc::clone(&view.table), at)),
        None => simulated.shown().and_then(|view| {
            Some((Rc::clone(&view.table), view.table.columns.len().checked_sub(1)?))
        }),
    };
    let marks = step.as_ref().map(|(table, at)| {
        let state = |at: usize| {
            Some(table.columns[at].state)
                .filter(|_| (trace.current || simulated.current) && !table.is_apart)
        };
        Marks {
            current: state(*at),
            edges: Vec::from_iter(at.checked_sub(1).and_then(state).zip(state(*at))),
            source: Some(table.marks(*at)),
            walk: simulated.fresh().and_then(|view| view.walk.clone()),
            ..Marks::default()
        }
    });
    use_marks(Layer::Pane, marks);
    Followed { trace: traced.cloned(), step }
}

#[component]
pub fn GraphTab(&PictureProps { concealed }: &PictureProps) -> Html {
    let store = use_store();
    let followed = use_followed(&store, concealed);
    html! { <><GraphPane step={followed.step.clone()} />{followed.commentary(&store)}</> }
}
