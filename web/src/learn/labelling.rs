//! The labelling algorithm, stage by stage, in a table of states by subformulas.

use crate::export::save;
use crate::store::{Layer, Stepper, use_answer, use_marks, use_stepper, use_store};
use crate::widgets::{button, fallback, math, reveal_match, step_buttons};
use unfold_view::learn::labelling::{Cell, Column, ExportTable, ShowStage, TableFormat};
use yew::prelude::*;

/// In pixels. It keeps the current column clear of the states' names, which do not scroll.
const COLUMN_MARGIN: f64 = 220.0;

fn cell(cell: Cell, current: bool) -> Html {
    let (class, text) = match cell {
        Cell::Unknown => ("unknown", ""),
        Cell::In => ("in", "✓"),
        Cell::Out => ("out", "–"),
        Cell::Entered => ("in changed", "✓ enters"),
        Cell::Left => ("out changed", "– leaves"),
    };
    html! { <td class={classes!(class, current.then_some("current"))}>{text}</td> }
}

#[component]
pub fn LabellingPane() -> Html {
    let store = use_store();
    let asked =
        use_answer(Some(ShowStage { subject: store.subject(), stage: store.entry().stage }));
    let last = asked.shown().map_or(0, |view| view.stages - 1);
    let step = store.with(move |store, forward| {
        store.change_entry(move |entry| {
            let stage = entry.stage.min(last);
            entry.stage = if forward { last.min(stage + 1) } else { stage.saturating_sub(1) };
        });
    });
    let stage = store.entry().stage.min(last);
    let stepper = Stepper::new(step, &asked, |_| [stage > 0, stage < last]);
    use_stepper(&stepper);
    use_marks(Layer::Pane, asked.fresh().map(|view| view.marks.clone()));
    use_effect_with(asked.shown().map(|view| view.column), |_| {
        reveal_match(".labels", ".labels th.current", (COLUMN_MARGIN, 0.0));
    });
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let go = |stage: u32| {
        store.with(move |store, _| store.change_entry(move |entry| entry.stage = stage))
    };
    let export = |format, name| {
        store.with(move |store, _| {
            save(store, name, move |state| ExportTable { subject: state.subject(), format })
        })
    };
    let heading = |(index, column): (usize, &Column)| {
        html! {
            <th scope="col" class={classes!((index as u32 == view.column).then_some("current"))}>
                <button type="button" onclick={go(column.first_stage)}>{math(&column.formula)}</button>
            </th>
        }
    };
    let row = |(state, name)| {
        let cells = view
            .columns
            .iter()
            .enumerate()
            .map(|(index, column)| cell(column.cells[state], index as u32 == view.column));
        html! { <tr><th scope="row">{(state == view.start as usize).then_some("→ ")}{math(name)}</th>{for cells}</tr> }
    };
    html! {
        <div class={classes!("inferences", (!asked.current).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar labelling-tools">
                {button("To the end", "", view.stage < last, go(last))}
                <span class="exports">
                    {button("LaTeX", "Save the table as LaTeX", true, export(TableFormat::Latex, "labelling.tex"))}
                    {button("Markdown", "Save the table as Markdown", true, export(TableFormat::Markdown, "labelling.md"))}
                </span>
                {step_buttons(&stepper, None)}
            </div>
            <p class="introduction"><b>{format!("Step {} of {}. ", view.stage + 1, view.stages)}</b>{math(&view.heading)}</p>
            <div class="labelling">
                <div class="labels" tabindex="0" role="group" aria-label="States by subformulas">
                    <table>
                        <thead><tr><th scope="col">{"State"}</th>{for view.columns.iter().enumerate().map(heading)}</tr></thead>
                        <tbody>{for view.states.iter().enumerate().map(row)}</tbody>
                    </table>
                </div>
                <div class="reasons" tabindex="0" role="group" aria-label="Reasons" aria-live="polite">
                    <p class="equation">{math(&view.equation)}</p>
                    <ul>{for view.reasons.iter().map(|reason| html! { <li>{math(reason)}</li> })}</ul>
                    if view.equation.0.iter().any(|piece| piece.text == "pre") {
                        <p class="hint">{"pre"}<sub>{"E"}</sub>{" and pre"}<sub>{"A"}</sub>{" give the states with some, and with all, successors in a set."}</p>
                    }
                </div>
            </div>
        </div>
    }
}
