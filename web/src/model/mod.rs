//! The model's editor and its problems.

use crate::store::{Action, Asked, Store, use_store};
use crate::widgets::{Editor, button, completions, problem_list};
use std::rc::Rc;
use unfold_syntax::{Parts, limits::grouped};
use unfold_view::check::ModelView;
use unfold_view::problem::Replacement;
use yew::prelude::*;

const PLACEHOLDER: &str =
    "[[s0, [s1]], [s1, [s0, s1]]].  % successors\n[[s0, [p]], [s1, [q]]].        % labels";

/// How much of a model that is too large to edit is shown.
const PREVIEW_BYTES: usize = 500;

#[derive(Properties, PartialEq)]
pub struct ModelProps {
    pub survey: Asked<ModelView>,
}

/// A whole lab file in the model's editor fills in the start state and the formulas too: at once
/// if it was pasted, and at the formula's full stop if it is being typed.
fn on_change(store: &Store, (text, pasted): (Rc<str>, bool)) {
    let is_done = text.trim_end().ends_with('.');
    match (pasted || is_done).then(|| Parts::split(&text)) {
        Some(parts) if !parts.formulas.is_empty() || pasted && parts.state.is_some() => {
            store.dispatch(Action::Absorb(parts));
        }
        _ => store.dispatch(Action::Model(text, pasted)),
    }
}

fn preview(model: &str) -> String {
    let start = &model[..(0..PREVIEW_BYTES).rfind(|&end| model.is_char_boundary(end)).unwrap_or(0)];
    let lines = start.rsplit_once('\n').map(|(lines, _)| lines);
    format!("{}\n…", lines.filter(|lines| lines.len() > PREVIEW_BYTES / 2).unwrap_or(start))
}

fn count(number: u32, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as usize), if number == 1 { "" } else { "s" })
}

#[component]
pub fn ModelPane(ModelProps { survey }: &ModelProps) -> Html {
    let store = use_store();
    let (view, large) = (survey.shown(), store.is_large());
    // The names of the last model that could be read serve while this one is half typed.
    let names = use_mut_ref(|| AttrValue::from("[]"));
    if let Some(view) = survey.fresh().filter(|view| view.size.is_some()) {
        names.replace(completions(&view.states, &view.atoms, false));
    }
    let model = &store.book.model;
    let text = if large { preview(model).into() } else { Rc::clone(model) };
    let has_stray_terms =
        *use_memo(Rc::clone(&text), |text| !large && Parts::split(text).state.is_some());
    let absorb = store
        .with(|store, _| store.dispatch(Action::Absorb(Parts::split(&store.latest().book.model))));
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
                    <span class="pane-note">{count(states, "state")}{", "}{count(edges, "edge")}</span>
                }
            </div>
            <Editor label="Model" placeholder={PLACEHOLDER} single_line=false read_only={large || store.book.exercise}
                {text} document={(store.opened, 0)} completions={names.borrow().clone()}
                problems={survey.current.then(|| if large { Vec::new() } else { problems.to_vec() })}
                handle={store.model_editor().clone()} on_change={store.with(on_change)} />
            if large {
                <p class="aside">{"This model is over 1 MB: too large to edit here, and for a draft or a link. Only its start is shown, and a reload forgets it. Save keeps all of it."}</p>
            }
            if has_stray_terms {
                <p class="aside">
                    {"What follows the two tables is not read here. "}
                    {button("Use it as start state and formulas", "", true, absorb)}
                </p>
            }
            {problem_list(problems, survey.current, Some(on_place), store.is_editable().then_some(on_fix))}
        </section>
    }
}
