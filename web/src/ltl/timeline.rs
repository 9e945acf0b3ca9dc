//! The grid of subformulas by positions.

use crate::host;
use crate::widgets::{button, math};
use std::rc::Rc;
use unfold_view::ltl::timeline::{Role, Row, TimelineView};
use unfold_view::ltl::words::Change;
use yew::prelude::*;

pub enum Gesture {
    /// A row and a position.
    Select((u32, u32)),
    /// Move the selection by so many rows and positions.
    Shift(i32, i32),
    Edit(Change),
}

/// The row and the position of the cell where `event` happened.
fn cell_of(event: &Event) -> Option<(u32, u32)> {
    let place = host::closest(event, "[data-cell]")?.get_attribute("data-cell")?;
    let (row, position) = place.split_once(' ')?;
    Some((row.parse().ok()?, position.parse().ok()?))
}

/// Toggles a cell, if it is an atom's.
fn toggling(view: &TimelineView, (row, position): (u32, u32)) -> Option<Gesture> {
    let atom = view.rows.get(row.checked_sub(view.origin.0)? as usize)?.atom.clone()?;
    let column = view.columns.get(position.checked_sub(view.origin.1)? as usize)?;
    Some(Gesture::Edit(Change::Toggle(atom, column.letter)))
}

fn shift(key: &str) -> Option<Gesture> {
    Some(match key {
        "ArrowUp" => Gesture::Shift(-1, 0),
        "ArrowDown" => Gesture::Shift(1, 0),
        "ArrowLeft" => Gesture::Shift(0, -1),
        "ArrowRight" => Gesture::Shift(0, 1),
        "Home" => Gesture::Shift(0, i32::MIN),
        "End" => Gesture::Shift(0, i32::MAX),
        _ => return None,
    })
}

/// The lines that run down the sides of a position.
fn column_classes(view: &TimelineView, position: u32) -> Classes {
    let starts_turn =
        position.checked_sub(view.stem).is_some_and(|beyond| beyond % view.period == 0);
    classes!(
        starts_turn.then_some("turn"),
        (view.bad_prefix == Some(position + 1)).then_some("last-hope"),
        (view.bad_prefix == Some(0) && position == 0).then_some("no-hope"),
        (view.difference == Some(position)).then_some("differs"),
        view.columns[(position - view.origin.1) as usize].is_thin.then_some("thin"),
    )
}

fn head(view: &TimelineView) -> Html {
    let band = |(name, span): &(String, u32)| {
        html! { <th scope="colgroup" colspan={span.to_string()}><span>{name}</span></th> }
    };
    let columns = view.columns.iter().zip(view.origin.1..).map(|(column, position)| {
        if column.is_thin {
            let name = format!("Position {position}");
            return html! {
                <th scope="col" class={column_classes(view, position)} title={name.clone()}><span class="unseen">{name}</span></th>
            };
        }
        html! {
            <th scope="col" class={column_classes(view, position)}>
                <span class="position">{position.to_string()}{(view.difference == Some(position)).then_some(" ≠")}</span>
                {column.state.as_ref().map(math)}
                <>{for column.values.iter().map(|value| html! { <i class="letter-value">{value}</i> })}</>
            </th>
        }
    });
    html! {
        <thead>
            <tr class="bands"><td class="corner" />{for view.bands.iter().map(band)}</tr>
            <tr class="positions"><th scope="col" class="corner">{"position"}if view.path.is_some() { <br />{"state"} }</th>{for columns}</tr>
        </thead>
    }
}

fn body_row(view: &TimelineView, row: &Row, number: u32, editable: bool) -> Html {
    let toggles = editable && row.atom.is_some();
    let cells = row.cells.iter().zip(view.origin.1..).map(|(&(value, role), position)| {
        let (class, remark) = match role {
            Role::None => ("", ""),
            Role::Selected => ("selected", ""),
            Role::Cause => ("cause", ", a cause"),
            Role::Remote => ("remote", ", a cause of a cause"),
        };
        let selected = role == Role::Selected;
        html! {
            <td role="gridcell" class={classes!(column_classes(view, position), class, if value { "true" } else { "false" })}
                data-cell={format!("{number} {position}")} aria-selected={selected.to_string()} tabindex={if selected { "0" } else { "-1" }}
                aria-label={format!("{value}{remark}{}", if toggles { ", Enter toggles" } else { "" })}>
                <span />
            </td>
        }
    });
    html! {
        <tr class={classes!(row.atom.is_some().then_some("atom"), toggles.then_some("toggles"))}>
            <th scope="row" title={row.formula.to_string()}>{math(&row.formula)}</th>{for cells}
        </tr>
    }
}

pub fn timeline(view: &Rc<TimelineView>, editable: bool, on: Callback<Gesture>) -> Html {
    let (clicked, pressed) = (Rc::clone(view), Rc::clone(view));
    let onclick = on.filter_reform(move |event: MouseEvent| {
        let cell = cell_of(&event)?;
        toggling(&clicked, cell).filter(|_| editable).or(Some(Gesture::Select(cell)))
    });
    let onkeydown = on.filter_reform(move |event: KeyboardEvent| {
        // The selected cell, not the event's: the focus follows a moment later.
        let toggle = toggling(&pressed, pressed.cell).filter(|_| editable);
        let gesture = match event.key().as_str() {
            _ if event.ctrl_key() || event.alt_key() || event.meta_key() => None,
            "Enter" => toggle.or(Some(Gesture::Select(pressed.cell))),
            " " => toggle,
            key => shift(key),
        };
        gesture.inspect(|_| event.prevent_default())
    });
    let jump = |&(ref name, cell): &(String, _)| {
        button(name, "", true, on.reform(move |_| Gesture::Select(cell)))
    };
    let rows = view
        .rows
        .iter()
        .zip(view.origin.0..)
        .map(|(row, number)| body_row(view, row, number, editable));
    html! {
        <>
            <div class="timeline">
                <table role="grid" aria-label="Timeline" onclick={move |event| { onclick.emit(event); }}
                    onkeydown={move |event| { onkeydown.emit(event); }}>
                    {head(view)}
                    <tbody>{for rows}</tbody>
                </table>
            </div>
            <div class="timeline-key">
                <span class="cause">{"cause"}</span>
                <span class="remote">{"its causes"}</span>
                if view.bad_prefix.is_some() {
                    <span class="last-hope">{"end of the bad prefix"}</span>
                }
                if view.columns.iter().any(|column| column.is_thin) {
                    <span class="thin">{"as before"}</span>
                }
                {for view.jumps.iter().map(jump)}
            </div>
        </>
    }
}
