//! The tabs under the graph, and what may be seen in them.

use crate::host;
use crate::learn::{LabellingPane, ProvePane, TaskPane};
use crate::ltl::{self, LtlPane};
use crate::proof::ProofPane;
use crate::store::{Action, Asked, use_store};
use crate::widgets::button;
use unfold_view::check::Checked;
use unfold_view::learn::exercise::{Graded, Standing};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Tab {
    /// As it is stored in links.
    pub id: &'static str,
    pub label: &'static str,
}

pub const PROOF: Tab = Tab { id: "proof", label: "Proof" };
pub const PROVE: Tab = Tab { id: "prove", label: "Prove it" };
pub const WHY_NOT: Tab = Tab { id: "why-not", label: "Why not?" };
pub const LABELLING: Tab = Tab { id: "labelling", label: "Labelling" };
pub const TASK: Tab = Tab { id: "task", label: "Task" };

/// What the user may see of the selected formula.
#[derive(Clone, PartialEq)]
pub struct Sight {
    pub tabs: Vec<Tab>,
    pub tab: Tab,
    /// Whether the verdict, and all that gives it away, is hidden.
    pub concealed: bool,
    pub is_ltl: bool,
}

#[hook]
pub fn use_sight(checked: &Asked<Checked>, graded: &Asked<Graded>) -> Sight {
    let store = use_store();
    // While a formula is half typed, the tabs stay those of its last reading.
    let logic = use_mut_ref(|| (false, false));
    if let Some(checked) = checked.shown().filter(|checked| !checked.echo.is_empty()) {
        logic.replace((checked.is_ltl, checked.is_propositional));
    }
    let (is_ltl, is_propositional) = *logic.borrow();
    // Regrading must not flash the verdict of another task, nor hide this one's for a moment.
    let solved_task = use_mut_ref(|| None);
    let task = Some((store.opened, store.book.selected));
    if let Some(graded) = graded.fresh() {
        solved_task.replace(task.filter(|_| graded.standing == Standing::Right));
    }
    let (book, attempt) = (&store.book, store.entry().attempt.as_ref());
    let proving = !is_ltl
        && attempt.map_or(book.tab == PROVE.id && !store.revealed, |attempt| !attempt.revealed);
    let concealed = match book.exercise {
        true => *solved_task.borrow() != task,
        false => proving || book.hidden && !store.revealed,
    };
    let fails = checked.shown().is_some_and(|checked| checked.verdict == Ok(false));

    let mut tabs = if is_ltl { ltl::TABS.to_vec() } else { vec![PROOF, PROVE, WHY_NOT, LABELLING] };
    tabs.retain(|&tab| tab != WHY_NOT || !concealed && (fails || book.tab == WHY_NOT.id));
    if is_propositional {
        tabs.extend(ltl::PROPOSITIONAL_TABS);
    }
    if book.exercise {
        tabs.retain(|&tab| !concealed && tab != PROVE);
        tabs.insert(0, TASK);
    }
    let tab = tabs.iter().copied().find(|tab| tab.id == book.tab).unwrap_or(tabs[0]);
    Sight { tabs, tab, concealed, is_ltl }
}

#[derive(Properties, PartialEq)]
pub struct WorkspaceProps {
    pub sight: Sight,
    pub graded: Asked<Graded>,
}

#[component]
pub fn Workspace(WorkspaceProps { sight, graded }: &WorkspaceProps) -> Html {
    let store = use_store();
    let (tabs, open) = (sight.tabs.clone(), sight.tab);
    let onkeydown = store.with(move |store, event: KeyboardEvent| {
        let by = match event.key().as_str() {
            _ if store.book.mode != unfold_workbook::Mode::Edit => return,
            "ArrowRight" => 1,
            "ArrowLeft" => tabs.len() - 1,
            _ => return,
        };
        let next = tabs[(tabs.iter().position(|&tab| tab == open).unwrap_or(0) + by) % tabs.len()];
        store.dispatch(Action::Tab(next.id));
        host::focus(host::element(&format!("tab-{}", next.id)));
    });
    // In a lecture the arrow keys step, so there Tab reaches every tab.
    let editing = store.book.mode == unfold_workbook::Mode::Edit;
    let tab = |&tab: &Tab| {
        html! {
            <button type="button" role="tab" key={tab.id} id={format!("tab-{}", tab.id)} aria-selected={(tab == open).to_string()}
                tabindex={if tab == open || !editing { "0" } else { "-1" }} onclick={store.on(move || Action::Tab(tab.id))}>{tab.label}</button>
        }
    };
    let proving =
        store.entry().attempt.as_ref().is_some_and(|attempt| !attempt.revealed) && !sight.is_ltl;
    let pane = match open {
        TASK => html! { <TaskPane graded={graded.clone()} /> },
        PROVE => html! { <ProvePane key="prove" opponent=false /> },
        // A class may watch the algorithm find the verdict that it has not been told.
        LABELLING if !sight.concealed || !proving => html! { <LabellingPane /> },
        _ if sight.concealed => html! {
            <div class="placeholder">
                <p>{if proving { "This would give away what you are proving." } else { "Does it hold? The verdict is hidden." }}</p>
                {button("Reveal the verdict", "", true, store.on(|| Action::Reveal))}
            </div>
        },
        PROOF => html! { <ProofPane /> },
        WHY_NOT => html! { <ProvePane key="game" opponent=true /> },
        _ => html! { <LtlPane tab={open.id} /> },
    };
    html! {
        <section class="pane workspace" aria-label="Explanation">
            <div role="tablist" class="tabs" aria-label="Views" {onkeydown}>{for sight.tabs.iter().map(tab)}</div>
            // Keyed, so that one formula's answers are never shown for another.
            {for [html! {
                <div role="tabpanel" class="panel" key={format!("{}-{}", store.opened, store.book.selected)}
                    aria-labelledby={format!("tab-{}", open.id)}>{pane}</div>
            }]}
        </section>
    }
}
