//! The model's editor and its problems.

use crate::store::use_store;
use crate::widgets::{Editor, button, completions, problem_list};
use std::rc::Rc;
use unfold_view::check::ModelView;
use unfold_view::counted;
use unfold_view::language::model_completions;
use unfold_view::page::{Action, Asked, has_stray_terms};
use unfold_view::problem::Replacement;
use yew::prelude::*;

const PLACEHOLDER: &str =
    "[[s0, [s1]], [s1, [s0, s1]]].  % successors\n[[s0, [p]], [s1, [q]]].        % labels";

/// How much of a model that is too large to edit is shown.
const PREVIEW_BYTES: usize = 500;

#[derive(Properties, PartialEq)]
pub struct ModelProps {
    pub model_view: Asked<ModelView>,
}

fn preview(model: &str) -> String {
    let start = &model[..(0..PREVIEW_BYTES).rfind(|&end| model.is_char_boundary(end)).unwrap_or(0)];
    let lines = start.rsplit_once('\n').map(|(lines, _)| lines);
    format!("{}\n…", lines.filter(|lines| lines.len() > PREVIEW_BYTES / 2).unwrap_or(start))
}

#[component]
pub fn ModelPane(ModelProps { model_view }: &ModelProps) -> Html {
    let store = use_store();
    let (view, large) = (model_view.shown(), store.is_large());
    // The names of the last model that could be read serve while this one is half typed.
    let names = use_mut_ref(|| AttrValue::from("[]"));
    if let Some(view) = model_view.fresh().filter(|view| view.size.is_some()) {
        names.replace(completions(&model_completions(&view.states, &view.atoms)));
    }
    let model = &store.book.model;
    let text = if large { preview(model).into() } else { Rc::clone(model) };
    let has_stray_terms = *use_memo(Rc::clone(&text), |text| !large && has_stray_terms(text));
    let take_terms =
        store.with(|store, _| store.dispatch(Action::take_stray_terms(&store.latest().book.model)));
    let on_place =
        store.with(|store, (from, to)| store.model_editor().with(|editor| editor.select(from, to)));
    let on_fix = store.with(|store, replacements: Vec<Replacement>| {
        store.model_editor().apply(&replacements);
        store.model_editor().with(crate::host::Editor::focus);
    });
    let problems = view.map_or(&[][..], |view| &view.problems);
    html! {
        <section class="pane model-pane">
            <div class="pane-head">
                <h2>{"Model"}</h2>
                if let Some((states, edges)) = view.and_then(|view| view.size) {
                    <span class="pane-note">{counted(states as usize, "state")}{", "}{counted(edges as usize, "edge")}</span>
                }
            </div>
            <Editor label="Model" placeholder={PLACEHOLDER} single_line=false read_only={large || store.book.exercise}
                {text} document={(store.opened, 0)} completions={names.borrow().clone()}
                problems={model_view.current.then(|| if large { Vec::new() } else { problems.to_vec() })}
                handle={store.model_editor().clone()} on_change={store.with(|store, change| store.dispatch(Action::model_changed(change)))} />
            if large {
                <p class="aside">{"This model is over 1 MB: too large to edit here, and for a draft or a link. Only its start is shown, and a reload forgets it. Save keeps all of it."}</p>
            }
            if has_stray_terms {
                <p class="aside">
                    {"What follows the two tables is not read here. "}
                    {button("Use it as start state and formulas", "", true, take_terms)}
                </p>
            }
            {problem_list(problems, model_view.current, Some(on_place), store.is_editable().then_some(on_fix))}
            if store.drafts_may_expire && !large {
                <p class="storage-note">{"This browser may erase drafts. Save or share what matters."}</p>
            }
        </section>
    }
}
