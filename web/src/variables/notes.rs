//! Hands the editor what the open tab marks in the text.

use crate::host::EditorHandle;
use crate::store::{Watcher, use_answer, use_shown_marks, use_store};
use unfold_view::variables::{Annotations, ShowValues};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct NotesProps {
    pub editor: EditorHandle,
}

fn annotate(editor: &EditorHandle, annotations: &Annotations) {
    editor.with(|editor| {
        editor.set_annotations(&serde_json::to_string(annotations).unwrap_or_default())
    });
}

/// A tab that marks only a state, such as the proof, has its values shown.
#[component]
pub fn SourceNotes(NotesProps { editor }: &NotesProps) -> Html {
    let (store, marks) = (use_store(), use_shown_marks(Watcher::Editor));
    let values = use_answer(marks.current.filter(|_| marks.source.is_none()).map(ShowValues));
    let source = marks.source.or_else(|| values.shown().map(|values| (**values).clone()));
    let (file, handle) = (store.book.file.clone(), editor.clone());
    // While the marks stay as they are, the editor moves them along with the text.
    use_effect_with((source, store.opened), move |(source, _)| {
        annotate(&handle, &source.as_ref().map(|own| own.in_file(&file)).unwrap_or_default());
    });
    use_effect_with(editor.clone(), |editor| {
        let editor = editor.clone();
        move || annotate(&editor, &Annotations::default())
    });
    Html::default()
}
