//! Putting several models in one link.

use crate::browser::ThisTab;
use crate::host;
use crate::store::Store;
use crate::widgets::{button, toggle};
use unfold_view::language::gallery;
use unfold_view::page::{Action, Drafts, draft_title};
use unfold_view::workbook::Workbook;
use yew::prelude::*;

/// How many drafts are offered.
const OFFERED_DRAFTS: usize = 20;

/// What can be added, under its heading. `None` is the open model, as it is when it is chosen.
type Offer = (&'static str, String, Option<Workbook>);

fn offers(book: &Workbook) -> Vec<Offer> {
    let mut offers = vec![
        ("New", "An empty model".into(), Some(Workbook::default())),
        ("New", "A copy of this model".into(), None),
    ];
    let drafts = Drafts(&ThisTab);
    let books = drafts.keys().into_iter().filter_map(|key| drafts.open(&key));
    let own = books.filter(|draft| !draft.is_exercise() && draft != book).take(OFFERED_DRAFTS);
    offers.extend(own.map(|draft| ("Earlier work", draft_title(&draft), Some(draft))));
    let examples = gallery().flat_map(|(_, examples)| examples);
    offers.extend(
        examples.map(|example| ("Examples", example.title().into(), Some(example.workbook()))),
    );
    offers
}

fn row(store: &Store, number: usize, page: &Workbook) -> Html {
    let move_up = store.on(move || Action::MovePageUp(number));
    let title = format!("{}. {}", number + 1, draft_title(page));
    html! {
        <li>
            {toggle(title.into(), number == store.book.page(), store.on(move || Action::Turn(number, None)))}
            {button("↑", &format!("Move model {} up", number + 1), number > 0, move_up)}
            {button("×", &format!("Remove model {}", number + 1), true, store.on(move || Action::RemovePage(number)))}
        </li>
    }
}

#[component]
pub fn Pages() -> Html {
    let store = crate::store::use_store();
    let offers = use_memo(store.opened, |_| offers(&store.book));
    let chosen = offers.clone();
    let add = store.with(move |store, event: Event| {
        let Some((_, _, added)) =
            host::value(&event).parse().ok().and_then(|at: usize| chosen.get(at))
        else {
            return;
        };
        let added = added.clone().unwrap_or_else(|| store.latest().book.alone());
        store.dispatch(Action::AddPages(added.pages()));
    });
    let mut number = 0..;
    let group = |offers: &[Offer]| {
        let option = |offer: &Offer| html! { <option value={number.next().map(|number: usize| number.to_string())}>{&offer.1}</option> };
        let options: Html = offers.iter().map(option).collect();
        html! { <optgroup label={offers[0].0}>{options}</optgroup> }
    };
    let groups: Html = offers.chunk_by(|a, b| a.0 == b.0).map(group).collect();
    let pages = store.book.pages();
    html! {
        <>
            if pages.len() > 1 {
                <ol class="pages" aria-label="Models in the link">{for pages.iter().enumerate().map(|(at, page)| row(&store, at, page))}</ol>
            }
            <label class="field inline">
                <span>{"Each link holds all the models, in order. The fields above are about the one that is open."}</span>
                {for [html! {
                    <select key={store.opened} aria-label="Add a model" onchange={add}><option value="" selected=true>{"Add a model…"}</option>{groups}</select>
                }]}
            </label>
        </>
    }
}
