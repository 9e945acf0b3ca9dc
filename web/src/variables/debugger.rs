//! A trace's table, with the selected step in words under it, and marked in the editor.

use super::table::{Place, table};
use crate::store::{Layer, use_marks, use_store};
use crate::widgets::with_code;
use std::rc::Rc;
use unfold_view::Marks;
use unfold_view::variables::{Account, Setting, Table};
use yew::prelude::*;

/// How many of a step's changes are told.
const TOLD: usize = 12;

/// A `brief` one leaves out the guards, which the editor marks.
pub fn account(
    Account { heading, statements, settings, ending, output }: &Account,
    brief: bool,
) -> Html {
    let setting = |Setting { name, value, line, reason }: &Setting| {
        html! {
            <li>
                <i>{name}</i>{": "}<b>{value}</b>{" "}
                <span>{line.map(|line| format!("by line {line}"))}{(!brief || line.is_none()).then(|| with_code(reason))}</span>
            </li>
        }
    };
    // Among processes, it is the statements that have led to it.
    let ending = html! { <>{" "}{with_code(ending)}</> };
    html! {
        <>
            <p>{with_code(heading)}{statements.is_empty().then(|| ending.clone())}</p>
            <ul>
                {for statements.iter().map(|own| html! { <li>{with_code(own)}</li> })}
                {for settings.iter().take(TOLD).map(setting)}
                if settings.len() > TOLD {
                    <li>{format!("and {} more", settings.len() - TOLD)}</li>
                }
            </ul>
            if !statements.is_empty() {
                <p>{ending}</p>
            }
            if !output.is_empty() && !brief {
                <pre class="output" role="group" aria-label="Printed so far">{output}</pre>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct DebuggerProps {
    pub table: Rc<Table>,
    pub selected: Option<usize>,
    /// A click on a column's head is told to `choose`, and `action` says what that does.
    pub choose: Callback<usize>,
    pub action: &'static str,
    /// What stands beside the words.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn Debugger(props: &DebuggerProps) -> Html {
    let (store, pointer) = (use_store(), use_state_eq(|| None::<Place>));
    let DebuggerProps { table: own, selected, choose, action, children } = props;
    let (file, selected) = (&store.book.file, *selected);
    let point = pointer.setter();
    use_effect_with(selected, move |_| point.set(None));
    let pointed = pointer.filter(|at| at.row < own.rows.len() && at.column < own.columns.len());
    let marks = selected.map(|column| own.marks(column));
    let (provenance, pointed_marks) = pointed
        .map(|at| own.provenance(at.row, at.column, file, marks.clone().unwrap_or_default()))
        .unzip();
    use_marks(Layer::Pane, Some(Marks { source: pointed_marks.or(marks), ..Marks::default() }));

    let point = pointer.setter();
    let point = Callback::from(move |place| point.set(place));
    html! {
        <>
            {table(own, selected, pointed, choose, &point, action)}
            <div class="commentary step-account">
                <div class="sentence" aria-live="polite" tabindex="0">
                    if let Some(provenance) = provenance {
                        <p>{with_code(&provenance)}</p>
                    } else if let Some(column) = selected {
                        {account(&own.account(column, file), false)}
                    } else {
                        <p class="pane-note">{"Step through it with → and ←: each step marks the lines that made it. Point at a value to see the line that set it."}</p>
                    }
                </div>
                {children.clone()}
            </div>
        </>
    }
}
