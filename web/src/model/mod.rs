//! The model's editor and its problems.

use crate::store::use_store;
use crate::widgets::{Editor, button, completions, problem_list};
use std::rc::Rc;
use unfold_view::check::ModelView;
use unfold_view::graph::Revision;
use unfold_view::language::model_completions;
use unfold_view::page::{Action, Asked, has_stray_terms};
use unfold_view::problem::Replacement;
use unfold_view::{Language, counted};
use yew::prelude::*;

const PLACEHOLDER: &str =
    "idle -> busy        % edges\nbusy -> idle, busy\nbusy: working       % labels";

/// What an empty model can start as, in each language.
const STARTERS: [(&str, &str); 3] = [
    ("Arrows", "-> s0\ns0 -> s1\ns1 -> s0, s1\n\ns0: p\ns1: q\n"),
    ("A lab file’s tables", "[[s0, [s1]],\n [s1, [s0, s1]]].\n\n[[s0, [p]],\n [s1, [q]]].\n"),
    (
        "SMV",
        "MODULE main\nVAR\n  x : 0..2;\nASSIGN\n  init(x) := 0;\n  next(x) := case\n    x < 2 : x + 1;\n    TRUE : {0, 2};\n  esac;\n",
    ),
];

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
    let model = &store.book.model;
    let language = *use_memo(Rc::clone(model), |model| Language::of(model));
    if let Some(view) = model_view.fresh().filter(|view| view.size.is_some()) {
        names.replace(completions(&model_completions(language, &view.states, &view.atoms)));
    }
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
    let (other, rewrite) = match language {
        Language::Lab => (Language::Arrows, ["As arrows", "Rewrite the model as arrows"]),
        _ => (Language::Lab, ["As tables", "Rewrite the model as tables, as in a lab file"]),
    };
    let starter = |(name, text): (&str, &'static str)| {
        let start = store.with(move |store, _| {
            store.revise(Revision::between(&store.latest().book.model, text));
            store.model_editor().with(crate::host::Editor::focus);
        });
        html! { <>{" "}{button(name, "", true, start)}</> }
    };
    let problems = view.map_or(&[][..], |view| &view.problems);
    html! {
        <section class="pane model-pane">
            <div class="pane-head">
                <h2>{"Model"}</h2>
                if let Some((states, edges)) = view.and_then(|view| view.size) {
                    if store.is_editable() && language != Language::Smv {
                        <span class="rewrite">{button(rewrite[0], rewrite[1], true, store.with(move |store, _| store.rewrite(other, Vec::new())))}</span>
                    }
                    <span class="pane-note">{counted(states as usize, "state")}{", "}{counted(edges as usize, "edge")}</span>
                }
            </div>
            <Editor label="Model" placeholder={PLACEHOLDER} single_line=false is_smv={language == Language::Smv} read_only={!store.can_be_changed()}
                {text} document={(store.opened, 0)} completions={names.borrow().clone()}
                problems={model_view.current.then(|| if large { Vec::new() } else { problems.to_vec() })}
                handle={store.model_editor().clone()} on_change={store.with(|store, change| store.dispatch(store.latest().model_changed(change)))} />
            if large {
                <p class="aside">{"This model is over 1 MB: too large to edit here, and for a draft or a link. Only its start is shown, and a reload forgets it. Save keeps all of it."}</p>
            }
            if model.trim().is_empty() && store.is_editable() {
                <p class="aside">{"Type, draw, or start from:"}{for STARTERS.map(starter)}</p>
            }
            if has_stray_terms && store.book.exercise {
                <p class="aside">{"Only the model is read here. "}{button("Drop the formulas", "", store.is_building(), take_terms)}</p>
            } else if has_stray_terms && language == Language::Arrows {
                <p class="aside">
                    {"A "}<code>{"check"}</code>{" line is read among the formulas. "}
                    {button("Move it there", "", true, take_terms)}
                </p>
            } else if has_stray_terms {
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
