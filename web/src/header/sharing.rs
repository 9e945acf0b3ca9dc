//! Links: to the work as it stands, to a lecture, and to an exercise.

use super::notice::notice;
use super::pages::Pages;
use crate::export::{copy_link, share};
use crate::host;
use crate::store::{Store, use_store};
use crate::widgets::{Choice, Field, Modal, button};
use unfold_view::page::{Action, Dialog, lacks_sentence, offered_tasks};
use unfold_view::workbook::{Bounds, Entry, Mode, Task, Workbook};
use yew::prelude::*;

const TASKS: [(Task, &str); 6] = [
    (Task::Decide, "Does it hold?"),
    (Task::Mark, "Mark the states"),
    (Task::Prove, "Prove or refute"),
    (Task::Write, "Write the formula"),
    (Task::Hold, "Build the model: it must hold"),
    (Task::Fail, "Build the model: it must fail"),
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
    let choose = store.with(move |store, chosen: String| {
        let task = TASKS.into_iter().find(|task| task.1 == chosen).unwrap_or(TASKS[0]).0;
        store.dispatch(Action::Task(index, task));
    });
    let offered = offered_tasks(&store.book, entry);
    let tasks = TASKS.iter().filter(|(task, _)| offered.contains(task));
    let describe =
        store.with(move |store, sentence| store.dispatch(Action::Caption(index, sentence)));
    html! {
        <div key={format!("{}-{index}", store.opened)} class="field">
            <label class="field inline">
                <code>{&entry.text}</code>
                <Choice chosen={TASKS[entry.task as usize].1} on_change={choose}>
                    {for tasks.map(|(_, text)| html! { <option>{*text}</option> })}
                </Choice>
            </label>
            if entry.task == Task::Write {
                <Field label={format!("The sentence for {}", entry.text)} value={entry.caption().to_owned()} on_change={describe}
                    placeholder="The sentence that students see in its place" />
            }
        </div>
    }
}

fn bounds(store: &Store) -> Html {
    let field = |(index, (name, bound)): (usize, (&'static str, &mut Option<u32>))| {
        let set = store.with(move |store, typed: String| {
            let mut bounds = Bounds::of(&store.latest().book.file);
            *bounds.named()[index].1 = typed.trim().parse().ok();
            store.dispatch(Action::Bounds(bounds));
        });
        let value = bound.map(|it| it.to_string()).unwrap_or_default();
        html! { <label class="field">{name}<Field is_number=true placeholder="any" {value} on_change={set} /></label> }
    };
    let mut bounds = Bounds::of(&store.book.file);
    let fields: Html = bounds.named().into_iter().enumerate().map(field).collect();
    html! {
        <>
            <p>{"Students start from the model as it stands, which may be empty. All that it must meet is one task."}</p>
            <div class="bounds">{fields}</div>
        </>
    }
}

#[component]
pub fn Teach() -> Html {
    let store = use_store();
    let book = &store.book;
    let edit = |action: fn(String) -> Action| {
        store.with(move |store, event: InputEvent| store.dispatch(action(host::value(&event))))
    };
    let hide =
        store.with(|store, _: Event| store.dispatch(Action::Hide(!store.latest().book.hidden)));
    let lecture =
        store.with(|store, _| share(store, &Workbook { mode: Mode::Present, ..as_drawn(store) }));
    let embed = store.with(|store, _| {
        let frame = |link: String| {
            let link = link.replace('&', "&amp;").replace('"', "%22");
            format!(r#"<iframe src="{link}" title="Unfold" width="100%" height="560" style="border:1px solid #ccc"></iframe>"#)
        };
        copy_link(store, &Workbook { mode: Mode::Embed, ..as_drawn(store) }, frame);
    });
    let exercise = store.with(|store, _| match lacks_sentence(&store.latest().book) {
        true => store.show_error("A formula that is to be written needs its sentence."),
        false => share(store, &as_drawn(store).as_exercise()),
    });
    let written = book
        .formulas
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.text.is_empty() && entry.instance.is_none());
    html! {
        <Modal title="Links for teaching">
            <label class="field">{"Title"}<input value={book.title.clone()} oninput={edit(Action::Title)} /></label>
            <label class="field">{"Note, or the exercise’s text"}<textarea rows="2" value={book.note.clone()} oninput={edit(Action::Note)} /></label>
            <h3>{"A lecture"}</h3>
            <p>{"It opens where you are now: on this model and formula, at this tab and step."}</p>
            <label class="field check"><input type="checkbox" checked={book.hidden} onchange={hide} />{"Hide each verdict until it is revealed"}</label>
            <div class="choices">
                {button("Copy lecture link", "", true, lecture)}
                {button("Copy iframe code", "", true, embed)}
            </div>
            <h3>{"An exercise"}</h3>
            <p>{"Each formula becomes a task. Students get feedback at once, and can send you a link with their answers. It is practice, not a secure exam: the checker runs in their own browser."}</p>
            if !book.is_exercise() {
                <>{for written.map(|(index, entry)| task_row(&store, index, entry))}</>
                if book.formulas.iter().any(|entry| entry.task.wanted_verdict().is_some()) {
                    {bounds(&store)}
                }
            }
            <div class="choices">
                {button("Copy exercise link", "", true, exercise)}
                {button("Mark a class…", "", true, store.on(|| Action::Dialog(Some(Dialog::Marking))))}
            </div>
            if !book.is_exercise() {
                <h3>{"Several models"}</h3>
                <Pages />
            }
            <div class="dialog-notice" aria-live="polite">{notice(&store)}</div>
        </Modal>
    }
}
