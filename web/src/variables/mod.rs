//! The panes of a model with variables.

mod chooser;
mod simulator;
mod table;

pub use chooser::{StateValues, variable_chooser};
pub use simulator::SimulatorPane;

use crate::store::{Layer, use_answer, use_marks, use_store};
use crate::widgets::{fallback, step_buttons};
use unfold_view::Marks;
use unfold_view::page::Action;
use unfold_view::variables::ShowTrace;
use yew::prelude::*;

/// The witness or the counterexample. One column at a time can be shown on the graph.
#[component]
pub fn TracePane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowTrace(store.subject())));
    let columns = asked.shown().map_or(&[][..], |view| &view.table.columns);
    let here = store.entry().column.map(|at| at as usize).filter(|&at| at < columns.len());
    let current = here.filter(|_| asked.current).map(|at| columns[at].state);
    use_marks(Layer::Pane, Some(Marks { current, ..Marks::default() }));

    let Some(view) = asked.shown() else { return fallback(&asked) };
    let can_step = [here.is_some(), here.map_or(0, |at| at + 1) < columns.len()];
    let choose = store.with(move |store, at: usize| {
        store.dispatch(Action::Column((here != Some(at)).then_some(at as u32)));
    });
    html! {
        <>
            <div class="toolbar">
                <p class="finding">{&view.summary}</p>
                {step_buttons(&store.stepper(), can_step, None)}
            </div>
            {table::table(&view.table, here, &choose, "Show this step on the graph")}
        </>
    }
}
