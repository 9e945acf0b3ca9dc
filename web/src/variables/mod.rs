//! The panes of a model with variables.

mod chooser;
mod simulator;
mod table;

pub use chooser::{StateValues, variable_chooser};
pub use simulator::SimulatorPane;

use crate::store::{Layer, Stepper, use_answer, use_marks, use_stepper, use_store};
use crate::widgets::{fallback, step_buttons};
use unfold_view::Marks;
use unfold_view::variables::ShowTrace;
use yew::prelude::*;

/// The witness or the counterexample. One column at a time can be shown on the graph.
#[component]
pub fn TracePane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowTrace(store.subject())));
    let chosen = use_state_eq(|| None::<usize>);
    let columns = asked.shown().map_or(&[][..], |view| &view.table.columns);
    let here = chosen.filter(|&at| at < columns.len());
    let current = here.filter(|_| asked.current).map(|at| columns[at].state);
    use_marks(Layer::Pane, Some(Marks { current, ..Marks::default() }));

    let (setter, next) = (chosen.setter(), here.map_or(0, |at| at + 1));
    let step = Callback::from(move |forward: bool| {
        setter.set(if forward { Some(next) } else { next.checked_sub(2) });
    });
    let stepper =
        Stepper::new(step, &asked, |view| [here.is_some(), next < view.table.columns.len()]);
    use_stepper(&stepper);
    let Some(view) = asked.shown() else { return fallback(&asked) };
    let setter = chosen.setter();
    let choose = Callback::from(move |at: usize| setter.set((here != Some(at)).then_some(at)));
    html! {
        <>
            <div class="toolbar">
                <p class="finding">{&view.summary}</p>
                {step_buttons(&stepper, None)}
            </div>
            {table::table(&view.table, here, &choose, "Show this step on the graph")}
        </>
    }
}
