//! Links: to the work as it stands, to a lecture, and to an exercise.

use super::notice::notice;
use crate::export::{copy_link, share};
use crate::host;
use crate::store::{Store, use_store};
use crate::widgets::{Modal, button};
use unfold_view::page::{as_exercise, offered_tasks};
use unfold_view::workbook::{Entry, Mode, Task, Workbook};
use yew::prelude::*;

const TASKS: [(Task, &str); 3] = [
    (Task::Decide, "Does it hold?"),
    (Task::Mark, "Mark the states"),
    (Task::Prove, "Prove or refute"),
];

/// The workbook with its graph as it is on the screen, which edits may have shaped.
fn as_drawn(store: &Store) -> Workbook {
    let book = store.latest().book.clone();
    Workbook {
        positions: crate::graph::positions().unwrap_or_else(|| book.positions.clone()),
        ..book
    }
}

fn task_row(store: &Store, index: usize, entry: &Entry) -> Html {
    let choose = store.with(move |store, event: Event| {
        let task =
            TASKS.into_iter().find(|task| task.1 == host::value(&event)).unwrap_or(TASKS[0]).0;
        store.change_book(move |book| book.formulas[index].task = task);
    });
    let offered = offered_tasks(entry);
    let tasks = TASKS.iter().filter(|(task, _)| offered.contains(task));
    html! {
        <label class="field inline">
            <code>{&entry.text}</code>
            <select onchange={choose}>
                {for tasks.map(|&(task, text)| html! { <option selected={task == entry.task}>{text}</option> })}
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
    let lecture =
        store.with(|store, _| share(store, &Workbook { mode: Mode::Present, ..as_drawn(store) }));
    let embed = store.with(|store, _| {
        let frame = |link: String| {
            let link = link.replace('&', "&amp;").replace('"', "%22");
            format!(r#"<iframe src="{link}" title="Unfold" width="100%" height="560" style="border:1px solid #ccc"></iframe>"#)
        };
        copy_link(store, &Workbook { mode: Mode::Embed, ..as_drawn(store) }, frame);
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
                {button("Copy exercise link", "", true, store.with(|store, _| share(store, &as_exercise(&as_drawn(store)))))}
            </div>
            <div class="dialog-notice" aria-live="polite">{notice(&store)}</div>
        </Modal>
    }
}
