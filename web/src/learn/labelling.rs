//! The labelling algorithm, stage by stage, in a table of states by subformulas.

use crate::export::save;
use crate::host;
use crate::store::{Layer, use_answer, use_marks, use_store};
use crate::widgets::{button, fallback, math, reveal_cell, step_buttons};
use unfold_view::Math;
use unfold_view::learn::labelling::{Cell, ExportTable, ShowStage, StageView, TableFormat};
use unfold_view::page::Action;
use yew::prelude::*;

/// In characters: the widest text of a cell, and the longest line of a formula that heads a row.
const CELL_WIDTH: usize = 8;
const HEADING_WIDTH: usize = 24;

/// So many letters of a heading go on an em of its width, when it is broken into three lines.
const HEADING_LETTERS_PER_EM: usize = 7;

/// More states than this never fit side by side, whereas long formulas can be broken into lines.
const TURNED_STATES: usize = 7;

fn cell(cell: Cell, current: bool) -> Html {
    let (class, text) = match cell {
        Cell::Unknown => ("unknown", ""),
        Cell::Unfair => ("out", "no fair path"),
        Cell::In => ("in", "✓"),
        Cell::Out => ("out", "–"),
        Cell::Entered => ("in changed", "✓ enters"),
        Cell::Left => ("out changed", "– leaves"),
    };
    html! { <td class={classes!(class, current.then_some("current"))}>{text}</td> }
}

/// Whether the table is narrower with a column for each state than with one for each subformula.
fn is_narrower_turned(view: &StageView) -> bool {
    let width = |text: &Math| text.to_string().chars().count();
    let formulas = || view.columns.iter().map(|column| width(&column.formula));
    let states: usize = view.states.iter().map(|name| width(name).max(CELL_WIDTH)).sum();
    let heading = formulas().max().unwrap_or(0).min(HEADING_WIDTH);
    view.states.len() <= TURNED_STATES
        && heading + states < 2 * CELL_WIDTH + formulas().sum::<usize>()
}

fn table(view: &StageView, go: impl Fn(u32) -> Callback<MouseEvent>) -> Html {
    let (formulas, states) = (0..view.columns.len(), 0..view.states.len());
    let is_current = |formula: usize| formula as u32 == view.column;
    let at = |formula: usize, state| cell(view.columns[formula].cells[state], is_current(formula));
    let formula_heading = |formula: usize, scope: &'static str| {
        let column = &view.columns[formula];
        let least = column.formula.to_string().chars().count() / HEADING_LETTERS_PER_EM;
        html! {
            <th {scope} class={classes!(is_current(formula).then_some("current"))}>
                <button type="button" style={format!("--least:{least}em")} onclick={go(column.first_stage)}>{math(&column.formula)}</button>
            </th>
        }
    };
    let state_heading = |state: usize, scope: &'static str| {
        html! { <th {scope}>{(state == view.start as usize).then_some("→ ")}{math(&view.states[state])}</th> }
    };
    let is_turned = is_narrower_turned(view);
    let (head, rows): (Html, Html) = if is_turned {
        let row = |formula| html! { <tr>{formula_heading(formula, "row")}{for states.clone().map(|state| at(formula, state))}</tr> };
        (
            states.clone().map(|state| state_heading(state, "col")).collect(),
            formulas.map(row).collect(),
        )
    } else {
        let row = |state| html! { <tr>{state_heading(state, "row")}{for formulas.clone().map(|formula| at(formula, state))}</tr> };
        (
            formulas.clone().map(|formula| formula_heading(formula, "col")).collect(),
            states.map(row).collect(),
        )
    };
    html! {
        <table class={classes!(is_turned.then_some("turned"))}>
            <thead><tr><th scope="col">{"State"}</th>{head}</tr></thead>
            <tbody>{rows}</tbody>
        </table>
    }
}

/// Brings the current subformula into view, at the first state that this stage has changed.
fn follow_stage() {
    let cell =
        host::find(".labels td.current.changed").or_else(|| host::find(".labels td.current"));
    if let Some((viewport, cell)) = host::find(".labels").zip(cell) {
        reveal_cell(&viewport, &cell, "thead th");
    }
}

#[component]
pub fn LabellingPane() -> Html {
    let store = use_store();
    let asked =
        use_answer(Some(ShowStage { subject: store.subject(), stage: store.entry().stage }));
    let last = asked.shown().map_or(0, |view| view.stages - 1);
    use_marks(Layer::Pane, asked.fresh().map(|view| view.marks.clone()));
    use_effect_with(asked.shown().map(|view| (view.stage, view.column)), |_| {
        follow_stage();
        let watch = host::find(".labels").and_then(|element| {
            host::SizeWatch::new(&element, Callback::from(|()| follow_stage()))
        });
        move || drop(watch)
    });
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let go = |stage: u32| store.on(move || Action::Stage(stage));
    let export = |format, name| {
        store.with(move |store, _| {
            save(store, name, move |state| ExportTable { subject: state.subject(), format })
        })
    };
    html! {
        <div class={classes!("inferences", (!asked.current).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar labelling-tools">
                {button("To the end", "", view.stage < last, go(last))}
                <span class="exports">
                    {button("LaTeX", "Save the table as LaTeX", true, export(TableFormat::Latex, "labelling.tex"))}
                    {button("Markdown", "Save the table as Markdown", true, export(TableFormat::Markdown, "labelling.md"))}
                </span>
                {step_buttons(&store.stepper(), [view.stage > 0, view.stage < last], None)}
            </div>
            <p class="introduction"><b>{format!("Step {} of {}. ", view.stage + 1, view.stages)}</b>{math(&view.heading)}</p>
            <div class="labelling">
                <div class="labels" tabindex="0" role="group" aria-label="States by subformulas">
                    {table(view, go)}
                </div>
                <div class="reasons" tabindex="0" role="group" aria-label="Reasons" aria-live="polite">
                    <p class="equation">{math(&view.equation)}</p>
                    <ul>{for view.reasons.iter().map(|reason| html! { <li>{math(reason)}</li> })}</ul>
                    if view.equation.0.iter().any(|piece| piece.text == "pre") {
                        <p class="hint">{"pre"}<sub>{"E"}</sub>{" and pre"}<sub>{"A"}</sub>{" give the states with some, and with all, successors in a set."}
                            if view.columns[view.column as usize].cells.contains(&Cell::Unfair) {
                                {" Only the successors with a fair path count."}
                            }
                        </p>
                    }
                    if view.equation.0.iter().any(|piece| piece.lowered && piece.text.starts_with('C')) {
                        <p class="hint">{"pre"}<sub>{"C"}</sub>{" gives the states with an edge that meets C, and that leads into a set."}</p>
                    }
                </div>
            </div>
        </div>
    }
}
