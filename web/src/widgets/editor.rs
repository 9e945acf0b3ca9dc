//! CodeMirror as a component.

use super::problem_list;
use crate::host;
use serde::Serialize;
use std::{cell::RefCell, rc::Rc};
use unfold_view::problem::{Problem, Replacement};
use wasm_bindgen::prelude::*;
use yew::prelude::*;

/// A way to reach a mounted editor.
#[derive(Clone, Default)]
pub struct EditorHandle(Rc<RefCell<Option<host::Editor>>>);

impl PartialEq for EditorHandle {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl EditorHandle {
    pub fn with(&self, action: impl FnOnce(&host::Editor)) {
        let editor = self.0.borrow().clone();
        editor.inspect(action);
    }

    /// Makes the replacements as one step of the undo history.
    pub fn apply(&self, replacements: &[Replacement]) {
        self.with(|editor| {
            editor.apply_edits(&serde_json::to_string(replacements).unwrap_or_default())
        });
    }
}

const TERMS: [(&str, &str); 17] = [
    ("neg", "not"),
    ("and", "and"),
    ("or", "or"),
    ("imp", "implies"),
    ("iff", "if and only if"),
    ("ax", "in every next state"),
    ("ex", "in some next state"),
    ("af", "on every path, eventually"),
    ("ef", "on some path, eventually"),
    ("ag", "on every path, always"),
    ("eg", "on some path, always"),
    ("au", "on every path, until"),
    ("eu", "on some path, until"),
    ("ar", "on every path, release"),
    ("er", "on some path, release"),
    ("aw", "on every path, weak until"),
    ("ew", "on some path, weak until"),
];

/// The JSON for [`EditorProps::completions`].
pub fn completions(states: &[String], atoms: &[String], operators: bool) -> AttrValue {
    #[derive(Serialize)]
    struct Completion<'a> {
        label: String,
        kind: &'a str,
        detail: &'a str,
    }
    let mut all = Vec::new();
    for (names, kind) in [(states, "state"), (atoms, "atom")] {
        all.extend(names.iter().map(|name| Completion { label: name.clone(), kind, detail: kind }));
    }
    if operators {
        let infix = TERMS[5..11].iter().map(|&(term, detail)| (term.to_ascii_uppercase(), detail));
        let spellings = TERMS.iter().map(|&(term, detail)| (term.to_owned(), detail)).chain(infix);
        all.extend(spellings.map(|(label, detail)| Completion { label, kind: "operator", detail }));
    }
    serde_json::to_string(&all).unwrap_or_default().into()
}

fn underlines(problems: &[Problem]) -> String {
    #[derive(Serialize)]
    struct Underline {
        from: u32,
        to: u32,
        severity: &'static str,
        message: String,
    }
    let underline = |problem: &Problem| Underline {
        from: problem.from,
        to: problem.to,
        severity: if problem.is_error { "error" } else { "warning" },
        message: problem.message.replace('`', ""),
    };
    serde_json::to_string(&problems.iter().map(underline).collect::<Vec<_>>()).unwrap_or_default()
}

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub label: &'static str,
    pub placeholder: &'static str,
    pub single_line: bool,
    pub read_only: bool,
    pub text: Rc<str>,
    /// When it changes, the text is another document, with a history of its own.
    pub document: (u32, usize),
    /// `None` while they are stale: the editor moves the old underlines along with the text.
    pub problems: Option<Vec<Problem>>,
    pub completions: AttrValue,
    pub handle: EditorHandle,
    /// The new text, and whether it was pasted.
    pub on_change: Callback<(Rc<str>, bool)>,
}

/// What the editor has been told, or has told.
#[derive(Default)]
struct Known {
    text: Rc<str>,
    document: (u32, usize),
    read_only: bool,
    underlines: String,
    completions: AttrValue,
    on_change: Callback<(Rc<str>, bool)>,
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

    let mount =
        (parent.clone(), Rc::clone(&known), props.label, props.placeholder, props.single_line);
    use_effect_with(props.handle.clone(), move |handle| {
        let (parent, known, label, placeholder, single_line) = mount;
        let text = Rc::clone(&known.borrow().text);
        let changed = Closure::<dyn Fn(String, bool)>::new(move |text: String, pasted| {
            let (text, on_change) = (Rc::<str>::from(text), known.borrow().on_change.clone());
            known.borrow_mut().text = Rc::clone(&text);
            on_change.emit((text, pasted));
        });
        let editor = parent.cast().map(|parent| {
            host::create_editor(&parent, label, single_line, placeholder, &text, changed.as_ref())
        });
        handle.0.replace(editor.clone());
        move || {
            editor.inspect(host::Editor::destroy);
            drop(changed);
        }
    });

    let (handle, text, document, read_only) =
        (props.handle.clone(), Rc::clone(&props.text), props.document, props.read_only);
    let (underlines, completions) =
        (props.problems.as_deref().map(underlines), props.completions.clone());
    use_effect(move || {
        handle.with(|editor| {
            let mut known = known.borrow_mut();
            if known.text != text || known.document != document {
                editor.set_text(&text, known.document == document);
                (known.text, known.document) = (text, document);
                (known.underlines, known.completions, known.read_only) =
                    (String::new(), AttrValue::default(), !read_only);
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
    #[prop_or_default]
    pub atoms: Vec<String>,
    pub on_change: Callback<(Rc<str>, bool)>,
}

/// A field for one formula, with its problems and their fixes below it.
#[component]
pub fn FormulaInput(props: &FormulaProps) -> Html {
    let handle = (*use_memo((), |()| EditorHandle::default())).clone();
    let completions =
        (*use_memo(props.atoms.clone(), |atoms| completions(&[], atoms, true))).clone();
    let fixer = handle.clone();
    let on_fix = Callback::from(move |replacements: Vec<Replacement>| {
        fixer.apply(&replacements);
        fixer.with(host::Editor::focus);
    });
    html! {
        <div class="formula-input">
            <Editor label={props.label} placeholder={props.placeholder} single_line=true read_only=false
                text={Rc::clone(&props.text)} document={props.document} problems={props.current.then(|| props.problems.clone())}
                {completions} {handle} on_change={props.on_change.clone()} />
            {problem_list(&props.problems, props.current, None, Some(on_fix))}
        </div>
    }
}
