//! The Save menu.

use crate::export::{download, save};
use crate::graph::{diagram_name, drawn_diagram};
use crate::store::{Store, use_store};
use crate::variables::drawn_chart;
use crate::widgets::{button, heading, item};
use unfold_view::files::{ExportProof, Extent, ProofFormat};
use unfold_view::graph::{ExportDiagram, Format};
use unfold_view::language::presentation;
use unfold_view::ltl::automaton::{AutomatonFormat, ExportAutomaton};
use unfold_view::page::{State, Tab, Visibility};
use unfold_view::variables::chart::ExportChart;
use unfold_view::{Question, SentFile};
use yew::prelude::*;

/// A heading, over a button for each format.
fn row(label: &'static str, formats: &[(&str, Callback<MouseEvent>)]) -> Html {
    let format = |(text, save): &(&str, Callback<_>)| {
        button(text, &format!("{label} as {text}"), true, save.clone())
    };
    html! { <>{heading(label)}<div class="menu-row">{for formats.iter().map(format)}</div></> }
}

fn proof_row(store: &Store, label: &'static str, extent: fn(&State) -> Extent) -> Html {
    let formats = [
        ("LaTeX", "proof.tex", ProofFormat::Latex),
        ("SVG", "proof.svg", ProofFormat::Svg),
        ("PNG", "proof.png", ProofFormat::Svg),
        ("Text", "proof.txt", ProofFormat::Text),
        ("JSON", "proof.json", ProofFormat::Json),
    ];
    let format = |(text, name, format)| {
        let question = move |state: &State| ExportProof {
            subject: state.subject(),
            extent: extent(state),
            format,
        };
        (text, store.with(move |store, _| save(store, name, question)))
    };
    row(label, &formats.map(format))
}

/// Saves the model in `format`, with the path that the graph shows if `with_path`.
fn export(
    store: &Store,
    name: &'static str,
    format: Format,
    with_path: bool,
) -> Callback<MouseEvent> {
    store.with(move |store, _| {
        let walk = store.shown_marks().walk.filter(|_| with_path);
        save(store, name, move |state| crate::graph::export(state, format, walk))
    })
}

fn graph_row(store: &Store, label: &'static str, with_path: bool) -> Html {
    let formats = [
        ("TikZ", "graph.tex", Format::Tikz),
        ("SVG", "graph.svg", Format::Svg),
        ("PNG", "graph.png", Format::Svg),
        ("DOT", "graph.dot", Format::Dot),
    ];
    row(label, &formats.map(|(text, name, format)| (text, export(store, name, format, with_path))))
}

/// `names` are those of the files in TikZ, SVG and PNG.
fn picture_row<Q: Question<Answer = SentFile> + 'static>(
    store: &Store,
    label: &'static str,
    [tikz, svg, png]: [&'static str; 3],
    question: impl Fn(Format) -> Q + Clone + 'static,
) -> Html {
    let format = |(text, name, format)| {
        let question = question.clone();
        let save = move |store: &Store, _| {
            let own = question(format);
            save(store, name, |_| own)
        };
        (text, store.with(save))
    };
    row(
        label,
        &[("TikZ", tikz, Format::Tikz), ("SVG", svg, Format::Svg), ("PNG", png, Format::Svg)]
            .map(format),
    )
}

fn automaton_row(store: &Store) -> Html {
    let formats = [
        ("TikZ", "automaton.tex", AutomatonFormat::Tikz),
        ("SVG", "automaton.svg", AutomatonFormat::Svg),
        ("PNG", "automaton.png", AutomatonFormat::Svg),
        ("DOT", "automaton.dot", AutomatonFormat::Dot),
        ("HOA", "automaton.hoa", AutomatonFormat::Hoa),
    ];
    let format = |(text, name, format)| {
        let question =
            move |state: &State| ExportAutomaton(crate::ltl::shown_automaton(state), format);
        (text, store.with(move |store, _| save(store, name, question)))
    };
    row("Automaton", &formats.map(format))
}

#[derive(Properties, PartialEq)]
pub struct SaveProps {
    pub visibility: Visibility,
}

#[component]
pub fn SaveItems(SaveProps { visibility }: &SaveProps) -> Html {
    let store = use_store();
    let language = presentation(store.language());
    let as_written = store
        .with(move |store, _| download(store, language.file_name, &store.latest().book.to_file()));
    let hand_in = store.with(|store, _| save(store, "hand-in.txt", State::hand_in));
    let is_game = visibility.tab == Tab::WhyNot && store.entry().game.is_some();
    html! {
        <>
            {item(&format!("{}, as written", language.file_kind), as_written)}
            {item("Lab file for Prolog, to hand in", hand_in)}
            if let Some((label, name, format)) = language.export {
                {item(label, export(&store, name, format, false))}
            }
            {graph_row(&store, "Graph", false)}
            if store.shown_marks().walk.is_some() {
                {graph_row(&store, "Graph with its path", true)}
            }
            if let Some(diagram) = drawn_diagram(&store).filter(|_| visibility.tab == Tab::Graph) {
                {picture_row(&store, diagram_name(&store), ["diagram.tex", "diagram.svg", "diagram.png"], move |format| ExportDiagram(diagram.clone(), format))}
            }
            if let Some(chart) = drawn_chart().filter(|_| visibility.tab == Tab::Chart) {
                {picture_row(&store, "Chart", ["chart.tex", "chart.svg", "chart.png"], move |format| ExportChart(chart.clone(), format))}
            }
            if visibility.tab == Tab::Automaton && !visibility.concealed {
                {automaton_row(&store)}
            }
            if is_game {
                {proof_row(&store, "Your attempt", |state| Extent::Own(state.entry().game.clone().unwrap_or_default()))}
            } else if visibility.has_proofs && store.entry().attempt.is_some() {
                {proof_row(&store, "Your proof", |state| Extent::Own(state.entry().attempt.clone().unwrap_or_default()))}
            }
            if visibility.has_proofs && !visibility.concealed {
                {proof_row(&store, "Whole proof", |_| Extent::Whole)}
                {proof_row(&store, "Short proof", |_| Extent::Short)}
                {proof_row(&store, "As far as unfolded", |state| Extent::Shown(state.entry().cursor.clone()))}
            }
        </>
    }
}
