//! The list of formulas, each with its verdict. The selected one is being edited.

mod constraints;
mod editing;
mod embedded;
mod start;

pub use constraints::constraint_list;
pub use editing::formula_input;

use crate::host;
use crate::store::{use_answer, use_store};
use crate::widgets::{button, math, problem_list, reveal_match, with_names};
use start::StartPicker;
use unfold_view::check::{Check, Checked, ModelView};
use unfold_view::learn::exercise::Correctness;
use unfold_view::page::{Action, Asked, Status, Visibility};
use unfold_view::problem::Edit;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct RowProps {
    index: usize,
    visibility: Visibility,
}

#[component]
fn Row(&RowProps { index, ref visibility }: &RowProps) -> Html {
    let store = use_store();
    let entry = store.book.formulas.get(index);
    let checked = use_answer(entry.map(|_| Check(store.subject_of(index))));
    let graded = use_answer(store.grade(index).filter(|_| !store.book.is_building()));
    let Some(entry) = entry else { return Html::default() };

    let status = Status::of(&checked, visibility.conceals_row(&store, index, &checked));
    let wanted = entry.task.wanted_verdict().filter(|_| store.book.is_building());
    let is_met = wanted.map(|holds| status == if holds { Status::Holds } else { Status::Fails });
    let (class, sign, word) = match graded.shown().map(|graded| graded.correctness) {
        _ if store.book.is_outdated() && !entry.text.is_empty() => ("pending", "–", "Out of date"),
        _ if !store.book.is_exercise() => (status.class(), status.sign(), status.word()),
        _ if is_met == Some(true) => ("solved", "★", "Met"),
        _ if is_met == Some(false) => ("pending", "○", "Not met yet"),
        Some(Correctness::Right) => ("solved", "★", "Solved"),
        Some(Correctness::Wrong | Correctness::Undecided) => ("error", "↺", "Try again"),
        _ => ("pending", "○", "To do"),
    };
    let must = wanted.map_or("", |holds| if holds { "Must hold. " } else { "Must fail. " });
    let caption = entry.instance.as_deref().map(embedded::caption);
    let caption = caption.unwrap_or_else(|| format!("{must}{}", entry.caption()));
    let name = checked.shown().and_then(|checked| checked.name.clone());
    let caption = if caption.is_empty() { name.unwrap_or_default() } else { caption };
    // Until the answer comes, the echo may be that of the formula which had this row before.
    let echo = checked.shown().map(|checked| &checked.echo).filter(|echo| {
        !echo.is_empty() && (!entry.is_standing() || echo.to_string() == entry.text)
    });
    let selected = index == store.book.selected;
    let select = store.with(move |store, _| {
        store.dispatch(Action::Select(index));
        if store.book.is_exercise() {
            store.dispatch(Action::Tab(None));
            // On a phone the task stands further down.
            host::find(".stage").inspect(web_sys::Element::scroll_into_view);
        }
    });
    html! {
        <li class={classes!("formula-row", selected.then_some("selected"))}>
            <button type="button" class="formula-choice" aria-current={selected.then_some("true")} onclick={select}>
                <span class={classes!("sign", class)} role="img" aria-label={word} title={word}>{sign}</span>
                <span class="formula-texts">
                    if let Some(echo) = echo {
                        {math(echo)}
                    } else if entry.text.trim().is_empty() && !entry.solution.is_empty() {
                        <span>{"Write the formula"}</span>
                    } else {
                        <code>{with_names(if entry.text.trim().is_empty() { "…" } else { &entry.text })}</code>
                    }
                    if !caption.is_empty() {
                        <span class="caption">{caption}</span>
                    }
                </span>
            </button>
            if !store.book.is_exercise() && !entry.is_standing() {
                {button("×", &format!("Remove number {}", index + 1), store.can_change_formulas(), store.on(move || Action::RemoveFormula(index)))}
            }
        </li>
    }
}

#[derive(Properties, PartialEq)]
pub struct FormulasProps {
    pub model_view: Asked<ModelView>,
    pub checked: Asked<Checked>,
    pub visibility: Visibility,
}

#[component]
pub fn FormulasPane(FormulasProps { model_view, checked, visibility }: &FormulasProps) -> Html {
    let store = use_store();
    let (exercise, has_statements) = (store.book.is_exercise(), store.language().has_statements());
    let is_outdated =
        store.book.is_outdated() && store.book.formulas.iter().any(|row| !row.text.is_empty());
    use_effect_with(store.selection(), |_| {
        reveal_match(".formula-list", ".formula-row.selected", (0.0, 0.0));
    });
    let add = store.with(|store, _| {
        store.dispatch(Action::AddFormula(String::new()));
        host::focus(host::find(".formulas-pane [role=textbox]"));
    });
    let fix_start = store.with(|store, edits: Vec<Edit>| {
        store.dispatch(Action::Start(Edit::apply(&edits, store.book.start())));
    });
    let row = |index| html! { <Row key={format!("{}-{index}", store.opened)} {index} visibility={visibility.clone()} /> };
    html! {
        <section class="pane formulas-pane">
            <div class="pane-head">
                <h2>{if store.book.is_building() { "Wanted" } else if exercise { "Tasks" } else { "Formulas" }}</h2>
                if is_outdated {
                    <span class="pane-note" title="A mistake in the text hides where its formulas stand.">{"out of date"}</span>
                } else if has_statements {
                    {constraint_list(model_view)}
                } else {
                    <StartPicker model_view={model_view.clone()} />
                }
                if !exercise {
                    {button("+ Add", "Add another", store.can_change_formulas(), add)}
                }
            </div>
            {problem_list(model_view.shown().map_or(&[][..], |view| &view.start_problems), model_view.current, None, Some(fix_start))}
            {(!has_statements).then(|| constraint_list(model_view))}
            <ul class={classes!("formula-list", is_outdated.then_some("outdated"))}>
                <>{for (0..store.book.formulas.len()).map(row)}</>
                {embedded::rows(&store, model_view, visibility.concealed)}
            </ul>
            if !exercise {
                {editing::selected_formula(&store, model_view, checked)}
            }
        </section>
    }
}
