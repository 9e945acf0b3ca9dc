//! The bar at the top, with its menus and dialogs.

mod course;
mod drafts;
mod generate;
mod help;
mod inbox;
mod marking;
mod notice;
mod open;
mod pages;
mod saving;
mod sharing;

pub use open::on_drag;

use crate::export::share;
use crate::lecture;
use crate::store::use_store;
use crate::theme::theme_button;
use crate::widgets::{Menu, button, heading, item};
use unfold_view::gallery::Example;
use unfold_view::language::gallery;
use unfold_view::page::{Action, Dialog, Origin, Visibility};
use yew::prelude::*;

/// A component, so that its items are made when the menu opens and not at each keystroke.
#[component]
fn Gallery() -> Html {
    let store = use_store();
    let choice = |&example: &Example| {
        item(
            example.title(),
            store.with(move |store, _| store.open(example.workbook(), Origin::Example)),
        )
    };
    let items = |examples: &[Example]| examples.iter().map(choice).collect::<Html>();
    html! {
        <>
            <>{for gallery().map(|(title, examples)| html! { <>{heading(title)}{items(examples)}</> })}</>
            {heading("Large models")}{item("Generate…", store.on(|| Action::Dialog(Some(Dialog::Generate))))}
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct HeaderProps {
    pub visibility: Visibility,
}

#[component]
pub fn Header(HeaderProps { visibility }: &HeaderProps) -> Html {
    let (store, chooser) = (use_store(), use_node_ref());
    let dialog = |dialog| store.on(move || Action::Dialog(Some(dialog)));
    let choose = crate::host::clicking(&chooser);
    let blank = store.with(|store, _| store.open(Default::default(), Origin::Example));
    let begin = store.with(|store, _| crate::learn::resume(store, 0));
    html! {
        <header class="top-bar">
            <h1>{"Unfold"}</h1>
            <nav aria-label="Files">
                <span class="plain">{button("New", "", true, blank)}</span>
                <Menu label="Examples"><Gallery /></Menu>
                <Menu label="Course"><course::Course /></Menu>
                <Menu label="Open">
                    {item("A file…", choose)}
                    {item("Earlier work…", dialog(Dialog::Drafts))}
                </Menu>
                <Menu label="Save"><saving::SaveItems visibility={visibility.clone()} /></Menu>
                <input type="file" hidden=true ref={chooser} onchange={store.with(open::on_choice)} />
            </nav>
            if !store.book.is_exercise() {
                <p class="invitation">{"First time with CTL? "}{button("Start the course", "", true, begin)}</p>
            }
            <div class="top-actions">
                {crate::undo::buttons(&store)}
                {button("Teach…", "", true, dialog(Dialog::Share))}
                {button("Present", "", true, store.with(|store, _| lecture::present(store)))}
                <span class="primary">{button("Share", "", true, store.with(|store, _| share(store, &store.latest().book)))}</span>
                {theme_button()}
                {button("?", "Help", true, dialog(Dialog::Help))}
            </div>
        </header>
    }
}

/// The open dialog, and the latest notice.
#[component]
pub fn Overlays() -> Html {
    let (store, inbox) = (use_store(), use_memo((), |()| inbox::Inbox::default()));
    let dialog = store.dialog.map(|dialog| match dialog {
        Dialog::Help => html! { <help::Help /> },
        Dialog::Share => html! { <sharing::Teach /> },
        Dialog::Drafts => html! { <drafts::DraftList /> },
        Dialog::Marking => html! { <marking::Marking inbox={(*inbox).clone()} /> },
        Dialog::Generate => html! { <generate::Generator /> },
    });
    html! {
        <>
            {dialog}
            <aside class="notices" aria-label="Notices" aria-live="polite">
                if store.dialog.is_none() {
                    {notice::notice(&store)}
                }
            </aside>
        </>
    }
}
