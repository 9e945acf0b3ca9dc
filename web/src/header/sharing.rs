//! Links: to the work as it stands, to a lecture, and to an exercise.

use super::notice::notice;
use crate::host;
use crate::store::{Action, Notice, Store, page_address, use_store};
use crate::widgets::{Modal, button};
use unfold_workbook::{Entry, Mode, Task, Workbook};
use yew::prelude::*;

fn copy(store: &Store, book: &Workbook, wrap: fn(String) -> String) {
    let text = match book.to_link(&page_address()) {
        Ok(link) => wrap(link),
        Err(error) => return store.complain(error.to_string()),
    };
    let (store, copied) =
        (store.clone(), wasm_bindgen_futures::JsFuture::from(host::copy_text(&text)));
    wasm_bindgen_futures::spawn_local(async move {
        let copied = copied.await.is_ok_and(|copied| copied.is_truthy());
        store.dispatch(Action::Notice(Some(Notice::Shared(text, copied))));
    });
}

pub fn share(store: &Store, book: &Workbook) {
    copy(store, book, |link| link);
}

/// The workbook as an exercise, without the teacher's own answers.
fn exercise(book: &Workbook) -> Workbook {
    let written = book.formulas.iter().filter(|entry| !entry.text.trim().is_empty());
    let formulas = written.map(|entry| Entry { task: entry.task, ..entry.term().into() }).collect();
    Workbook {
        formulas,
        exercise: true,
        selected: 0,
        tab: String::new(),
        hidden: false,
        ..book.clone()
    }
}

const TASKS: [(Task, &str); 3] = [
    (Task::Decide, "Does it hold?"),
    (Task::Mark, "Mark the states"),
    (Task::Prove, "Prove or refute"),
];

fn task_row(store: &Store, index: usize, entry: &Entry) -> Html {
    let choose = store.with(move |store, event: Event| {
        let task =
            TASKS.into_iter().find(|task| task.1 == host::value(&event)).unwrap_or(TASKS[0]).0;
        store.change_book(move |book| book.formulas[index].task = task);
    });
    let is_ltl = unfold_syntax::read_formula(&entry.text, None)
        .value
        .is_some_and(|formula| formula.logic() == unfold_syntax::Logic::Ltl);
    let tasks = &TASKS[..if is_ltl && entry.task == Task::Decide { 1 } else { TASKS.len() }];
    html! {
        <label class="field inline">
            <code>{&entry.text}</code>
            <select onchange={choose}>
                {for tasks.iter().map(|&(task, text)| html! { <option selected={task == entry.task}>{text}</option> })}
            </select>
        </label>
    }
}

#[component]
pub fn Teach() -> Html {
    let store = use_store();
    let book = &store.book;
    let edit = |field: fn(&mut Workbook) -> &mut String| {
        store.with(move |store, event: InputEvent| {
            let text = host::value(&event);
            store.change_book(move |book| *field(book) = text);
        })
    };
    let hide = store.with(|store, _: Event| store.change_book(|book| book.hidden = !book.hidden));
    let lecture = store.with(|store, _| {
        share(store, &Workbook { mode: Mode::Present, ..store.latest().book.clone() })
    });
    let embed = store.with(|store, _| {
        let frame = |link: String| {
            let link = link.replace('&', "&amp;").replace('"', "%22");
            format!(r#"<iframe src="{link}" title="Unfold" width="100%" height="560" style="border:1px solid #ccc"></iframe>"#)
        };
        copy(store, &Workbook { mode: Mode::Embed, ..store.latest().book.clone() }, frame);
    });
    let written =
        book.formulas.iter().enumerate().filter(|(_, entry)| !entry.text.trim().is_empty());
    html! {
        <Modal title="Links for teaching">
            <label class="field">{"Title"}<input value={book.title.clone()} oninput={edit(|book| &mut book.title)} /></label>
            <label class="field">{"Note, or the exercise’s text"}<textarea rows="2" value={book.note.clone()} oninput={edit(|book| &mut book.note)} /></label>
            <h3>{"A lecture"}</h3>
            <p>{"It opens on the selected formula, at the tab and the step that you are at now."}</p>
            <label class="field check"><input type="checkbox" checked={book.hidden} onchange={hide} />{"Hide each verdict until it is revealed"}</label>
            <div class="choices">
                {button("Copy lecture link", "", true, lecture)}
                {button("Copy iframe code", "", true, embed)}
            </div>
            <h3>{"An exercise"}</h3>
            <p>{"Each formula becomes a task. Students get feedback at once, and can send you a link with their answers. It is practice, not a secure exam: the checker runs in their own browser."}</p>
            {for written.map(|(index, entry)| task_row(&store, index, entry))}
            <div class="choices">
                {button("Copy exercise link", "", true, store.with(|store, _| share(store, &exercise(&store.latest().book))))}
            </div>
            <div class="dialog-notice" aria-live="polite">{notice(&store)}</div>
        </Modal>
    }
}
