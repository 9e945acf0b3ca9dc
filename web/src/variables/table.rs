//! A trace as a table, with a column a step.

use crate::host;
use crate::widgets::reveal_match;
use unfold_view::counted;
use unfold_view::variables::{Cell, Column, Row, Table};
use yew::prelude::*;

/// A cell.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub row: usize,
    pub column: usize,
}

#[derive(Properties, PartialEq)]
struct FollowProps {
    selected: Option<usize>,
}

/// Keeps the selected column in view.
#[component]
fn Follow(props: &FollowProps) -> Html {
    use_effect_with(props.selected, |_| {
        reveal_match(".trace", ".trace th.selected", (120.0, 0.0));
    });
    Html::default()
}

fn place_of(event: &Event) -> Option<Place> {
    let number =
        |name: &str| host::closest(event, &format!("[{name}]"))?.get_attribute(name)?.parse().ok();
    Some(Place { row: number("data-row")?, column: number("data-column")? })
}

fn key(table: &Table) -> String {
    let mut key = vec!["A value that has changed is bold.".to_owned()];
    if table.has_statements {
        key.push("The process that moves stands between the steps.".into());
    } else if table.rows.iter().any(|row| row.is_input) {
        key.push("Inputs stand between the steps; blank means any.".into());
    }
    if table.unlisted_rows > 0 {
        key.push(format!("It leaves out {}.", counted(table.unlisted_rows, "variable")));
    }
    key.join(" ")
}

/// A click on a column's head is told to `choose`, and `action` says what that does. `point` is told
/// the cell under the pointer, or the one that the up and down keys have come to in the selected column.
pub fn table(
    table: &Table,
    selected: Option<usize>,
    pointed: Option<Place>,
    choose: &Callback<usize>,
    point: &Callback<Option<Place>>,
    action: &str,
) -> Html {
    let is_repeat = |at: usize| table.loop_start.is_some() && at + 1 == table.columns.len();
    let class = |at: usize| {
        let column = &table.columns[at];
        classes!(
            (selected == Some(at)).then_some("selected"),
            (column.is_in_loop && !is_repeat(at)).then_some("in-loop"),
            (table.loop_start == Some(column.position) || is_repeat(at)).then_some("loop-start"),
            column.follows_gap.then_some("gap"),
        )
    };
    let head = |(at, column): (usize, &Column)| {
        let text = match table.loop_start.filter(|_| is_repeat(at)) {
            Some(start) => format!("{start} again"),
            None => format!("{}{}", if column.follows_gap { "… " } else { "" }, column.position),
        };
        html! {
            <th scope="col" class={class(at)}>
                <button type="button" title={action.to_owned()} onclick={choose.reform(move |_| at)}>
                    {text}
                    if table.lost == Some(at) {
                        <span class="lost">{" ✗ lost"}</span>
                    }
                </button>
            </th>
        }
    };
    let row = |(number, row): (usize, &Row)| {
        let cell = |(at, cell): (usize, &Cell)| {
            let text = match cell.is_changed {
                true => html! { <b>{&cell.text}<span class="unseen">{", changed"}</span></b> },
                false if row.is_input && !cell.text.is_empty() => {
                    html! { <span class={(selected == Some(at + 1)).then_some("taken")}>{&cell.text}</span> }
                }
                false => cell.text.as_str().into(),
            };
            let is_pointed = pointed == Some(Place { row: number, column: at });
            let before =
                at.checked_sub(1).filter(|_| row.is_input).map(|at| row.cells[at].text.clone());
            html! { <td class={classes!(class(at), is_pointed.then_some("pointed"))} data-column={at.to_string()} data-before={before}>{text}</td> }
        };
        html! {
            <tr class={row.is_input.then_some("input")} data-row={number.to_string()}>
                <th scope="row">{&row.name}</th>
                {for row.cells.iter().enumerate().map(cell)}
            </tr>
        }
    };
    let (rows, by_key) = (table.rows.len(), point.clone());
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let (Some(column), now) = (selected.filter(|_| rows > 0), pointed.map(|at| at.row)) else {
            return;
        };
        let row = match event.key().as_str() {
            "ArrowDown" => Some(now.map_or(0, |row| (row + 1).min(rows - 1))),
            "ArrowUp" => now.and_then(|row| row.checked_sub(1)),
            _ => return,
        };
        event.prevent_default();
        by_key.emit(row.map(|row| Place { row, column }));
    });
    let looping = table.columns.iter().filter(|column| column.is_in_loop).count();
    html! {
        <>
            <div class="trace" tabindex="0" role="group" aria-label="Trace" {onkeydown}
                onpointerover={point.reform(|event: PointerEvent| place_of(&event))}
                onmouseleave={point.reform(|_| None)}>
                <table>
                    <thead>
                        if looping > 1 {
                            <tr class="loop">
                                <td colspan={(1 + table.columns.len() - looping).to_string()} />
                                <td colspan={(looping - 1).to_string()}>{"↺ loop"}</td>
                            </tr>
                        }
                        <tr><td class="corner">{"step"}</td>{for table.columns.iter().enumerate().map(head)}</tr>
                    </thead>
                    <tbody>{for table.rows.iter().enumerate().map(row)}</tbody>
                </table>
                <Follow {selected} />
            </div>
            <p class="trace-key">{key(table)}</p>
        </>
    }
}
