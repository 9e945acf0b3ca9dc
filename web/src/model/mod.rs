//! The file's editor and its problems.

mod lookup;

use crate::browser::ThisTab;
use crate::host::{self, EditorHandle};
use crate::store::{Store, use_answer, use_store};
use crate::variables::SourceNotes;
use crate::widgets::{Editor, button, completions, problem_list};
use std::rc::Rc;
use unfold_view::check::{FindProblems, ModelView};
use unfold_view::language::{EMPTY_MODEL, LANGUAGES, Presentation, presentation};
use unfold_view::page::{Action, Asked, Drafts, listed_problems, underlined_problems};
use unfold_view::problem::{Problem, Span, editor_offset};
use unfold_view::{Language, counted};
use yew::prelude::*;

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

/// The problems to list, which may be those of an earlier text; and those to underline, if they are known.
#[hook]
fn use_problems(
    store: &Store,
    model_view: &Asked<ModelView>,
) -> (Vec<Problem>, Option<Vec<Problem>>) {
    let (file, listed) = (&store.book.file, use_mut_ref(Vec::new));
    let formulas = || (0..file.formula_count()).map(|number| file.formula(number).into()).collect();
    let of_formulas = use_answer((!store.is_large()).then(|| FindProblems(formulas())));
    if model_view.current {
        listed.replace(
            model_view.shown().map(|view| listed_problems(file, view)).unwrap_or_default(),
        );
    }
    let listed = listed.borrow().clone();
    let underlined = match model_view.fresh().zip(of_formulas.fresh()) {
        _ if store.is_large() => Some(Vec::new()),
        Some((view, found)) => {
            Some([listed.clone(), underlined_problems(file, view, found)].concat())
        }
        None => (model_view.current && of_formulas.current).then(|| listed.clone()),
    };
    (listed, underlined)
}

fn storage_note(store: &Store) -> Html {
    let dismiss = store.with(|store, _| {
        Drafts(&ThisTab).dismiss_note();
        store.dispatch(Action::StorageNote(false));
    });
    html! {
        <p class="storage-note">
            <span title="Save what matters as a file or a link.">{"This browser may erase drafts."}</span>
            {button("×", "Hide this warning", true, dismiss)}
        </p>
    }
}

#[component]
pub fn ModelPane(ModelProps { model_view }: &ModelProps) -> Html {
    let (store, editor) = (use_store(), use_memo((), |()| EditorHandle::default()));
    lookup::use_lookup(&store, &editor);
    let (view, large) = (model_view.shown(), store.is_large());
    // The names of the last model that could be read serve while this one is half typed.
    let names = use_mut_ref(|| AttrValue::from("[]"));
    let file = &store.book.file;
    let language = presentation(file.language());
    if let Some(view) =
        model_view.fresh().filter(|view| view.size.is_some() || !view.atoms.is_empty())
    {
        names.replace(completions(&(language.model_completions)(&view.states, &view.atoms)));
    }
    let text = if large { preview(file.text()).into() } else { Rc::clone(file.text()) };
    let (problems, underlined) = use_problems(&store, model_view);
    let (shown, handle) = (Rc::clone(&text), Rc::clone(&editor));
    let on_place = Callback::from(move |Span { start, end }| {
        handle
            .with(|editor| editor.select(editor_offset(&shown, start), editor_offset(&shown, end)));
    });
    let handle = Rc::clone(&editor);
    let edit = store.with(move |store, action| {
        handle.with(host::Editor::focus);
        store.dispatch(action);
    });
    let rewrite = |(other, tooltip): (Language, &str)| {
        let rewrite = store.with(move |store, _| store.rewrite(other, Vec::new()));
        button(&format!("As {}", presentation(other).notation), tooltip, true, rewrite)
    };
    let starter = |language: &'static Presentation| {
        let start = edit.reform(|_| Action::FirstModel(language.starter.into()));
        html! { <>{" "}{button(language.name, "", true, start)}</> }
    };
    html! {
        <section class="pane model-pane">
            <div class="pane-head">
                <h2>{"Model"}</h2>
                if let Some((states, edges)) = view.and_then(|view| view.size) {
                    if let Some(other) = language.rewritten_in.filter(|_| store.is_editable()) {
                        <span class="rewrite">{rewrite(other)}</span>
                    }
                    <span class="pane-note">{counted(states as usize, "state")}{", "}{counted(edges as usize, "edge")}</span>
                }
                if let Some(engine) = view.and_then(|view| view.engine.as_ref()) {
                    <span class="pane-note" title={engine.about.clone()}>
                        {engine.states.as_ref().map(|states| format!("{states} "))}{"· "}{&engine.name}
                    </span>
                }
            </div>
            <Editor label="Model" placeholder={EMPTY_MODEL} single_line=false colouring={language.colouring} read_only={!store.is_editable()}
                {text} document={(store.opened, 0)} completions={names.borrow().clone()}
                problems={underlined}
                handle={(*editor).clone()} on_change={store.with(|store, change| store.dispatch(Action::Text(change)))} />
            if file.language().has_variables() && !large {
                <SourceNotes editor={(*editor).clone()} />
            }
            if large {
                <p class="aside">{"This file is over 1 MB: too large to edit here, and for a draft or a link. Only its start is shown, and a reload forgets it. Save keeps all of it."}</p>
            }
            if file.model().is_empty() && store.is_editable() {
                <p class="aside">{"Type, draw, or start from:"}{for LANGUAGES.iter().map(starter)}</p>
            }
            if store.book.is_building() && file.formula_count() > 0 {
                <p class="aside">{"Only the model is read here. The formulas are those under Wanted."}</p>
            }
            {problem_list(&problems, model_view.current, Some(on_place), store.is_editable().then(|| edit.reform(Action::Edit)))}
            if store.has_storage_note && !large {
                {storage_note(&store)}
            }
        </section>
    }
}
