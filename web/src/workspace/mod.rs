//! The tabs beside the graph.

use crate::host;
use crate::learn::{LabellingPane, ProvePane, TaskPane, TaskProps};
use crate::ltl;
use crate::proof::ProofPane;
use crate::store::use_store;
use crate::variables::{ChartTab, GraphTab, SimulatorPane, TracePane};
use crate::widgets::button;
use unfold_view::page::{Action, Pane, Tab, Visibility};
use unfold_view::workbook::Mode;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct WorkspaceProps {
    pub visibility: Visibility,
    pub task: TaskProps,
}

#[component]
pub fn Workspace(WorkspaceProps { visibility, task }: &WorkspaceProps) -> Html {
    let store = use_store();
    let (tabs, open) = (visibility.tabs.clone(), visibility.tab);
    let onkeydown = store.with(move |store, event: KeyboardEvent| {
        let by = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => tabs.len() - 1,
            _ => return,
        };
        let next = tabs[(tabs.iter().position(|&tab| tab == open).unwrap_or(0) + by) % tabs.len()];
        store.dispatch(Action::Tab(Some(next)));
        host::focus(host::element(&format!("tab-{}", next.id())));
    });
    // In a lecture the arrow keys step, so there Tab reaches every tab.
    let editing = store.book.mode == Mode::Edit;
    let is_filled = store.is_filled;
    let tab = |&tab: &Tab| {
        html! {
            <button type="button" role="tab" key={tab.id()} id={format!("tab-{}", tab.id())} aria-selected={(tab == open).to_string()}
                tabindex={if tab == open || !editing { "0" } else { "-1" }} onclick={store.on(move || Action::Tab(Some(tab)))}>{tab.label()}</button>
        }
    };
    let hidden = |why: &str| {
        html! {
            <div class="placeholder">
                <p>{why}</p>
                {button("Reveal the verdict", "", true, store.on(|| Action::Reveal))}
            </div>
        }
    };
    let pane = match (visibility.pane, open) {
        (Pane::HiddenByAttempt, _) => hidden("This would give away what you are proving."),
        (Pane::HiddenWithVerdict, _) => hidden("Does it hold? The verdict is hidden."),
        (_, Tab::Task) => html! { <TaskPane ..task.clone() /> },
        (_, Tab::Proof) => html! { <ProofPane /> },
        (_, Tab::Prove) => html! { <ProvePane key="prove" opponent=false /> },
        (_, Tab::WhyNot) => html! { <ProvePane key="game" opponent=true /> },
        (_, Tab::Labelling) => html! { <LabellingPane /> },
        (_, Tab::Paths) => html! { <ltl::PathsPane /> },
        (_, Tab::Product) => html! { <ltl::ProductPane /> },
        (_, Tab::Word) => html! { <ltl::WordPane /> },
        (_, Tab::Equivalence) => html! { <ltl::EquivalencePane /> },
        (_, Tab::Satisfiability) => html! { <ltl::SatisfiabilityPane /> },
        (_, Tab::WithoutPast) => html! { <ltl::EliminationPane /> },
        (_, Tab::Automaton) => html! { <ltl::AutomatonPane /> },
        (_, Tab::Trace) => html! { <TracePane /> },
        (_, Tab::Graph) => html! { <GraphTab concealed={visibility.concealed} /> },
        (_, Tab::Chart) => html! { <ChartTab concealed={visibility.concealed} /> },
        (_, Tab::Simulate) => html! { <SimulatorPane /> },
    };
    html! {
        <section class="pane workspace" aria-label="Explanation">
            <div class="workspace-head">
                if open.ignores_model() {
                    <p class="model-note">{"About the formula alone, whatever the model"}</p>
                }
                <div role="tablist" class="tabs" aria-label="Views" {onkeydown}>{for visibility.tabs.iter().map(tab)}</div>
                <button type="button" class="fill" aria-label="Fill the window" title="Fill the window" aria-pressed={is_filled.to_string()}
                    onclick={store.on(move || Action::Fill(!is_filled))} />
            </div>
            // Keyed, so that one formula's answers are never shown for another.
            {for [html! {
                <div role="tabpanel" class="panel" key={format!("{}-{}", store.opened, store.book.selected)}
                    aria-labelledby={format!("tab-{}", open.id())}>
                    if open.ignores_model() {
                        <ltl::Notes compares={open == Tab::Equivalence} />
                    }
                    {pane}
                </div>
            }]}
        </section>
    }
}
