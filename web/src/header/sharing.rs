//! Links: to the work as it stands, to a lecture, and to an exercise.

use super::notice::notice;
use super::pages::Pages;
use crate::export::{as_drawn, copy_link, copy_sheet, share};
use crate::host;
use crate::progress::Progress;
use crate::store::{Store, use_store};
use crate::widgets::{Choice, Field, Modal, button, with_names};
use unfold_view::learn::class::CheckSheet;
use unfold_view::page::{Action, Dialog, Notice, Origin, offered_tasks};
use unfold_view::workbook::{Bounds, Entry, Mode, Task, Workbook};
use yew::prelude::*;

const TASKS: [(Task, &str); 7] = [
    (Task::Decide, "Does it hold?"),
    (Task::Mark, "Mark the states"),
    (Task::Prove, "Prove or refute"),
    (Task::Write, "Write the formula"),
    (Task::Hold, "Build the model: it must hold"),
    (Task::Fail, "Build the model: it must fail"),
    (Task::Refute, "Give a counterexample"),
];

/// Copies the exercise link, unless some task cannot be done.
fn check_sheet(store: &Store) {
    let sheet = store.latest().book.as_exercise();
    let Ok(draft) = sheet.to_draft() else { return copy_sheet(store) };
    store.request(
        move |_| Some(CheckSheet(draft)),
        move |store, faults| match faults.unwrap_or_else(|why| vec![why]) {
            _ if !store.latest().book.as_exercise().has_same_rows(&sheet) => {}
            faults if faults.is_empty() => copy_sheet(store),
            faults => store.dispatch(Action::Notice(Some(Notice::FaultyTasks(faults)))),
        },
    );
}

fn task_row(store: &Store, index: usize, entry: &Entry) -> Html {
    let choose = store.with(move |store, chosen: String| {
        let task = TASKS.into_iter().find(|task| task.1 == chosen).unwrap_or(TASKS[0]).0;
        store.dispatch(Action::Task(index, task));
    });
    let offered = offered_tasks(entry);
    let tasks = TASKS.iter().filter(|(task, _)| offered.contains(task));
    let describe =
        store.with(move |store, sentence| store.dispatch(Action::Caption(index, sentence)));
    html! {
        <div key={format!("{}-{index}", store.opened)} class="field">
            <label class="field inline">
                <code>{with_names(&entry.text)}</code>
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
        let value = bound.map(|bound| bound.to_string()).unwrap_or_default();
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
    let from_start = use_state_eq(|| false);
    let (is_from_start, setter) = (*from_start, from_start.setter());
    let shown_as = move |store: &Store, mode| {
        let book = Workbook { mode, ..as_drawn(store) };
        if is_from_start { book.rewound() } else { book }
    };
    let lecture = store.with(move |store, _| share(store, &shown_as(store, Mode::Present)));
    let embed = store.with(move |store, _| {
        let frame = |link: String| {
            let link = link.replace('&', "&amp;").replace('"', "%22");
            format!(r#"<iframe src="{link}" title="Unfold" width="100%" height="560" style="border:1px solid #ccc"></iframe>"#)
        };
        copy_link(store, &shown_as(store, Mode::Embed), frame);
    });
    let edit_sheet = store.with(|store, _| {
        store.open(store.latest().book.editable_sheet(), Origin::Example);
        store.dispatch(Action::Dialog(Some(Dialog::Share)));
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
            <p>{if is_from_start {
                "It opens on the first model and formula, before the first step."
            } else {
                "It opens where you are now: on this model and formula, at this tab and step."
            }}</p>
            <label class="field check">
                <input type="checkbox" checked={is_from_start} onchange={move |_| setter.set(!is_from_start)} />{"From the start"}
            </label>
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
                {button("Copy exercise link", "", true, store.with(|store, _| check_sheet(store)))}
                {button("Mark a class…", "", true, store.on(|| Action::Dialog(Some(Dialog::Marking))))}
                <Progress label="Checking the tasks" />
            </div>
            if book.is_exercise() {
                <div class="choices">
                    {button("Edit the sheet", "", true, edit_sheet)}
                    <span class="hint">{"For its teacher. It shows any formulas that are to be written."}</span>
                </div>
            } else {
                <h3>{"Several models"}</h3>
                <Pages />
            }
            <div class="dialog-notice" aria-live="polite">{notice(&store)}</div>
        </Modal>
    }
}
