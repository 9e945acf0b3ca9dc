//! A small model that shows something, with the way to open it.

use crate::graph::Diagram;
use crate::store::Store;
use crate::widgets::{button, math, toggle, with_names};
use unfold_view::Math;
use unfold_view::example::ExampleView;
use unfold_view::page::Origin;
use unfold_view::workbook::Workbook;
use yew::prelude::*;

/// The one of up to two examples that the user has chosen, and the buttons to choose by.
pub fn chosen(store: &Store, labels: &[&str]) -> (usize, Html) {
    let at = usize::from(store.entry().ltl.violating && labels.len() > 1);
    let choice = |(index, label): (usize, &&str)| {
        let choose =
            store.with(move |store, _| store.change_ltl(|work| work.violating = index > 0));
        toggle((*label).into(), index == at, choose)
    };
    (at, labels.iter().enumerate().filter(|_| labels.len() > 1).map(choice).collect())
}

fn verdict((formula, holds, reason): &(Math, bool, Math)) -> Html {
    let (class, word) = if *holds { ("good", "✓ Holds") } else { ("bad", "✗ Fails") };
    html! { <li><p><b {class}>{word}</b>{" "}{math(formula)}</p><p>{math(reason)}</p></li> }
}

/// `explanation` stands before the verdicts.
pub fn example(store: &Store, view: &ExampleView, explanation: Option<&Math>) -> Html {
    let file = view.file.clone();
    let open = store.with(move |store, _| store.open(Workbook::from_file(&file), Origin::Example));
    html! {
        <div class="example">
            <div class="example-drawing">
                {for [html! { <Diagram key={view.file.as_str()} drawing={view.drawing.clone()} label="Example model" /> }]}
            </div>
            <div class="example-text" tabindex="0" role="group" aria-label="What the example shows">
                <ul>
                    if let Some(explanation) = explanation {
                        <li>{math(explanation)}</li>
                    }
                    <>{for view.verdicts.iter().map(verdict)}</>
                </ul>
                <p class="example-note"><span class="hint">{with_names(&view.note)}</span>{button("Open in the editor", "", true, open)}</p>
            </div>
        </div>
    }
}
