//! A trace as a table, with a column a step.

use crate::widgets::reveal_match;
use unfold_view::counted;
use unfold_view::variables::{Cell, Column, Row, Table};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct FollowProps {
    selected: Option<usize>,
}

/// Keeps the selected column in view.
#[component]
fn Follow(props: &FollowProps) -> Html {
    use_effect_with(props.selected, |_| {
        reveal_match(".trace", ".trace th.selected", (0.0, 0.0));
    });
    Html::default()
}

/// A click on a column's head is told to `choose`, and `action` says what that does.
pub fn table(
    table: &Table,
    selected: Option<usize>,
    choose: &Callback<usize>,
    action: &str,
) -> Html {
    let class = |at: usize| {
        let column = &table.columns[at];
        classes!(
            (selected == Some(at)).then_some("selected"),
            column.is_in_loop.then_some("in-loop"),
            (table.loop_start == Some(column.position)).then_some("loop-start"),
            column.follows_gap.then_some("gap"),
        )
    };
    let head = |(at, column): (usize, &Column)| {
        let Column { position, name, follows_gap, .. } = column;
        html! {
            <th scope="col" class={class(at)}>
                <button type="button" title={action.to_owned()} onclick={choose.reform(move |_| at)}>
                    <span>{if *follows_gap { "… " } else { "" }}{position.to_string()}</span>{" "}<i>{name}</i>
                </button>
            </th>
        }
    };
    let row = |row: &Row| {
        let cell = |(at, cell): (usize, &Cell)| {
            let text = match cell.is_changed {
                true => html! { <b>{&cell.text}<span class="unseen">{", changed"}</span></b> },
                false => cell.text.as_str().into(),
            };
            html! { <td class={class(at)}>{text}</td> }
        };
        html! {
            <tr class={row.is_input.then_some("input")}>
                <th scope="row">{&row.name}{if row.is_input { " →" } else { "" }}</th>
                {for row.cells.iter().enumerate().map(cell)}
            </tr>
        }
    };
    let looping = table.columns.iter().filter(|column| column.is_in_loop).count();
    let mut key = vec!["A value that has changed is bold.".to_owned()];
    if table.rows.iter().any(|row| row.is_input) {
        key.push("A row with → is an input of the step that follows; blank means any.".into());
    }
    key.extend(
        table.loop_start.map(|start| format!("After the last step comes step {start} again.")),
    );
    if table.unlisted_rows > 0 {
        key.push(format!("It leaves out {}.", counted(table.unlisted_rows, "variable")));
    }
    html! {
        <>
            <div class="trace" tabindex="0" role="group" aria-label="Trace">
                <table>
                    <thead>
                        if looping > 0 {
                            <tr class="loop">
                                <td colspan={(1 + table.columns.len() - looping).to_string()} />
                                <td colspan={looping.to_string()}>{"↺ loop"}</td>
                            </tr>
                        }
                        <tr><td />{for table.columns.iter().enumerate().map(head)}</tr>
                    </thead>
                    <tbody>{for table.rows.iter().map(row)}</tbody>
                </table>
                <Follow {selected} />
            </div>
            <p class="trace-key">{key.join(" ")}</p>
        </>
    }
}
