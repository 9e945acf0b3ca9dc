//! CodeMirror as a component.

use super::{button, problem_list};
use crate::host::{self, EditorHandle};
use serde::Serialize;
use std::rc::Rc;
use unfold_view::Language;
use unfold_view::language::{Completion, LANGUAGES, PLAIN_FORMULAS, presentation, vocabulary};
use unfold_view::page::{Input, TextChange};
use unfold_view::problem::{Edit, Problem, editor_offset};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// To be called before the first editor is made.
pub fn set_up_editors() {
    let keywords = LANGUAGES.iter().map(|language| (language.colouring, (language.keywords)()));
    host::set_vocabulary(&json(&vocabulary()), &json(&Vec::from_iter(keywords)));
}

/// The JSON for [`EditorProps::completions`].
pub fn completions(all: &[Completion]) -> AttrValue {
    json(&all).into()
}

fn underlines(text: &str, problems: &[Problem]) -> String {
    #[derive(Serialize)]
    struct Underline {
        from: u32,
        to: u32,
        severity: &'static str,
        message: String,
    }
    let underline = |problem: &Problem| Underline {
        from: editor_offset(text, problem.span.start),
        to: editor_offset(text, problem.span.end),
        severity: if problem.is_error { "error" } else { "warning" },
        message: problem.message.replace('`', ""),
    };
    json(&problems.iter().map(underline).collect::<Vec<_>>())
}

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub label: &'static str,
    pub placeholder: &'static str,
    pub single_line: bool,
    pub colouring: &'static str,
    pub read_only: bool,
    pub text: Rc<str>,
    /// When it changes, the text is another document.
    pub document: (u32, usize),
    /// `None` while they are stale: the editor moves the old underlines along with the text.
    pub problems: Option<Vec<Problem>>,
    pub completions: AttrValue,
    pub handle: EditorHandle,
    pub on_change: Callback<TextChange>,
}

/// What the editor has been told, or has told.
#[derive(Default)]
struct Known {
    text: Rc<str>,
    document: (u32, usize),
    read_only: bool,
    underlines: String,
    completions: AttrValue,
    on_change: Callback<TextChange>,
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let parent = use_node_ref();
    let known = use_mut_ref(|| Known {
        text: Rc::clone(&props.text),
        document: props.document,
        ..Known::default()
    });
    known.borrow_mut().on_change = props.on_change.clone();

    let mount = (parent.clone(), Rc::clone(&known), props.label, props.single_line);
    use_effect_with(props.handle.clone(), move |handle| {
        let (parent, known, label, single_line) = mount;
        let text = Rc::clone(&known.borrow().text);
        let changed = Closure::<dyn Fn(String, usize)>::new(move |text: String, input: usize| {
            let input = [Input::Continued, Input::Separate, Input::PastedOver][input];
            let (text, on_change) = (Rc::<str>::from(text), known.borrow().on_change.clone());
            known.borrow_mut().text = Rc::clone(&text);
            on_change.emit(TextChange { text, input });
        });
        let editor = parent.cast().map(|parent| {
            host::create_editor(&parent, label, single_line, &text, changed.as_ref())
        });
        handle.set(editor.clone());
        move || {
            editor.inspect(host::Editor::destroy);
            drop(changed);
        }
    });

    let handle = props.handle.clone();
    use_effect_with((props.colouring, props.placeholder), move |&(colouring, placeholder)| {
        handle.with(|editor| editor.set_language(colouring, placeholder));
    });

    let (handle, text, document, read_only) =
        (props.handle.clone(), Rc::clone(&props.text), props.document, props.read_only);
    let (underlines, completions) =
        (props.problems.as_deref().map(|all| underlines(&text, all)), props.completions.clone());
    use_effect(move || {
        handle.with(|editor| {
            let mut known = known.borrow_mut();
            if known.text != text || known.document != document {
                if known.document != document || known.text.contains('\r') || text.contains('\r') {
                    editor.set_text(&text);
                } else {
                    let Edit { span, text: insert } = Edit::between(&known.text, &text);
                    let [from, to] =
                        [span.start, span.end].map(|at| editor_offset(&known.text, at));
                    editor.replace(from, to, &insert);
                }
                known.text = text;
                known.document = document;
                // Its underlines have moved with the text, so they are to be told again.
                if known.underlines != "[]" {
                    known.underlines.clear();
                }
            }
            if std::mem::replace(&mut known.read_only, read_only) != read_only {
                editor.set_read_only(read_only);
            }
            match underlines {
                Some(underlines) if underlines != known.underlines => {
                    editor.set_diagnostics(&underlines);
                    known.underlines = underlines;
                }
                None if known.underlines != "[]" => known.underlines.clear(),
                _ => {}
            }
            if known.completions != completions {
                editor.set_completions(&completions);
                known.completions = completions;
            }
        });
    });
    html! { <div class="editor" ref={parent} /> }
}

#[derive(Properties, PartialEq)]
pub struct FormulaProps {
    pub label: &'static str,
    pub placeholder: &'static str,
    pub text: Rc<str>,
    pub document: (u32, usize),
    pub problems: Vec<Problem>,
    /// Whether the problems are those of this very text.
    pub current: bool,
    #[prop_or(PLAIN_FORMULAS)]
    pub language: Language,
    #[prop_or_default]
    pub atoms: Vec<String>,
    #[prop_or_default]
    pub read_only: bool,
    /// Makes a repair in the model's text.
    #[prop_or_default]
    pub on_model_fix: Option<Callback<Vec<Edit>>>,
    pub on_change: Callback<TextChange>,
}

/// A field for one formula, with its problems and their fixes below it.
#[component]
pub fn FormulaInput(props: &FormulaProps) -> Html {
    let handle = (*use_memo((), |()| EditorHandle::default())).clone();
    let completions = (*use_memo((props.atoms.clone(), props.language), |(atoms, language)| {
        completions(&(presentation(*language).formula_completions)(atoms))
    }))
    .clone();
    let (fixer, text) = (handle.clone(), Rc::clone(&props.text));
    let on_fix = props.on_change.reform(move |edits: Vec<Edit>| {
        fixer.with(host::Editor::focus);
        TextChange { text: Edit::apply(&edits, &text).into(), input: Input::Separate }
    });
    let model_fix = |problem: &Problem| {
        let ((label, edits), on_fix) =
            problem.model_fix.clone().zip(props.on_model_fix.as_ref())?;
        Some(
            html! { <p class="model-fix">{button(&label, "", props.current, on_fix.reform(move |_| edits.clone()))}</p> },
        )
    };
    html! {
        <div class="formula-input">
            <Editor label={props.label} placeholder={props.placeholder} single_line=true colouring={presentation(props.language).colouring} read_only={props.read_only}
                text={Rc::clone(&props.text)} document={props.document} problems={props.current.then(|| props.problems.clone())}
                {completions} {handle} on_change={props.on_change.clone()} />
            {problem_list(&props.problems, props.current, None, (!props.read_only).then_some(on_fix))}
            {for props.problems.iter().filter_map(model_fix)}
        </div>
    }
}
