//! The Save menu.

use crate::host;
use crate::store::{State, Store, use_store};
use crate::widgets::{button, heading, item};
use crate::workspace::{self, Sight};
use unfold::export::Format;
use unfold_syntax::Parts;
use unfold_view::Question;
use unfold_view::files::{ExportProof, Extent, HandIn, ProofFile};
use unfold_workbook::Workbook;
use yew::prelude::*;

fn download(store: &Store, name: &'static str, text: &str) {
    let mime = match name.rsplit('.').next() {
        Some("png") => {
            let (store, saved) = (
                store.clone(),
                wasm_bindgen_futures::JsFuture::from(host::download_png(name, text)),
            );
            return wasm_bindgen_futures::spawn_local(async move {
                if saved.await.is_err() {
                    store.complain(
                        "This picture could not be made into a PNG. Save it as SVG instead.",
                    );
                }
            });
        }
        Some("svg") => "image/svg+xml",
        Some("json") => "application/json",
        _ => "text/plain;charset=utf-8",
    };
    host::download(name, mime, text.as_bytes());
}

/// Saves the worker's answer as a file. For a `.png`, the answer is SVG.
pub fn save<Q: Question<Answer = String>>(
    store: &Store,
    name: &'static str,
    question: impl FnOnce(&State) -> Q + 'static,
) {
    store.request(
        move |state| Some(question(state)),
        move |store, text| match text {
            Ok(text) => download(store, name, &text),
            Err(message) => store.complain(message),
        },
    );
}

/// The user's own text, whatever its mistakes. `start` is written if no start state was chosen.
fn lab_file(book: &Workbook, start: Option<&str>) -> String {
    if Parts::split(&book.model).state.is_some() {
        return book.model.to_string();
    }
    let mut book = book.clone();
    if book.state.text.trim().is_empty() {
        book.state.text = start.unwrap_or_default().into();
    }
    book.to_file()
}

fn proof_row(store: &Store, label: &'static str, extent: fn(&State) -> Extent) -> Html {
    let formats = [
        ("LaTeX", "proof.tex", ProofFile::Latex),
        ("SVG", "proof.svg", ProofFile::Svg),
        ("PNG", "proof.png", ProofFile::Svg),
        ("Text", "proof.txt", ProofFile::Text),
        ("JSON", "proof.json", ProofFile::Json),
    ];
    let format = |(text, name, format)| {
        let question = move |state: &State| ExportProof {
            subject: state.subject(),
            extent: extent(state),
            format,
        };
        button(
            text,
            &format!("{label} as {text}"),
            true,
            store.with(move |store, _| save(store, name, question)),
        )
    };
    html! { <>{heading(label)}<div class="menu-row">{for formats.map(format)}</div></> }
}

fn export(store: &Store, name: &'static str, format: Format) -> Callback<MouseEvent> {
    store.with(move |store, _| save(store, name, move |state| crate::graph::export(state, format)))
}

fn graph_row(store: &Store) -> Html {
    let formats = [
        ("TikZ", "graph.tex", Format::Tikz),
        ("SVG", "graph.svg", Format::Svg),
        ("PNG", "graph.png", Format::Svg),
        ("DOT", "graph.dot", Format::Dot),
    ];
    let format = |(text, name, format)| {
        button(text, &format!("Graph as {text}"), true, export(store, name, format))
    };
    html! { <>{heading("Graph")}<div class="menu-row">{for formats.map(format)}</div></> }
}

#[derive(Properties, PartialEq)]
pub struct SaveProps {
    pub start: Option<String>,
    pub sight: Sight,
}

#[component]
pub fn SaveItems(SaveProps { start, sight }: &SaveProps) -> Html {
    let store = use_store();
    let start = start.clone();
    let as_written = store.with(move |store, _| {
        download(store, "model.txt", &lab_file(&store.latest().book, start.as_deref()))
    });
    let hand_in =
        store.with(|store, _| save(store, "hand-in.txt", |state| HandIn(state.subject())));
    let is_game = sight.tab == workspace::WHY_NOT && store.entry().game.is_some();
    html! {
        <>
            {item("Lab file, as written", as_written)}
            {item("Lab file for Prolog, to hand in", hand_in)}
            {item("Model and formulas for NuSMV", export(&store, "model.smv", Format::Smv))}
            {graph_row(&store)}
            if is_game {
                {proof_row(&store, "Your attempt", |state| Extent::Own(state.entry().game.clone().unwrap_or_default()))}
            } else if !sight.is_ltl && store.entry().attempt.is_some() {
                {proof_row(&store, "Your proof", |state| Extent::Own(state.entry().attempt.clone().unwrap_or_default()))}
            }
            if !sight.is_ltl && !sight.concealed {
                {proof_row(&store, "Whole proof", |_| Extent::Whole)}
                {proof_row(&store, "As far as unfolded", |state| Extent::Shown(state.entry().cursor.clone()))}
            }
        </>
    }
}
