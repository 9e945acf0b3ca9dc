//! Marking a class, from the mails or the links that it has sent back.

use super::inbox::Inbox;
use super::open::chosen_files;
use crate::browser::ThisTab;
use crate::export::download;
use crate::host;
use crate::progress::Progress;
use crate::store::{use_large_answer, use_store};
use crate::widgets::{Modal, button, with_code, with_names};
use gloo_events::EventListener;
use unfold_view::counted;
use unfold_view::learn::class::{MarkClass, Row, Table};
use unfold_view::page::{Action, Browser, own_sheet};
use wasm_bindgen::JsCast;
use yew::prelude::*;

fn row(table: &Table, row: &Row) -> Html {
    let cell = |task: usize| {
        let word = row.word(task);
        html! { <td class={word}>{if word == "unanswered" { "–" } else { word }}</td> }
    };
    html! {
        <tr>
            <th scope="row" title={row.source.clone()}>
                if row.name.is_empty() { <span class="hint">{&row.source}</span> } else { <bdi>{&row.name}</bdi> }
            </th>
            <>{for (0..table.tasks.len()).map(cell)}</>
            <td>{row.score().map(|score| score.to_string())}</td>
            <td class="row-note">{&row.note}</td>
        </tr>
    }
}

fn results(table: &Table) -> Html {
    let marked = table.marked();
    let heads = table.tasks.iter().zip(1usize..).map(|(task, number)| {
        html! { <th scope="col" title={task.title.clone()}>{number.to_string()}</th> }
    });
    let tasks = table.tasks.iter().map(|task| {
        let wrong = |(answer, count): &(String, usize)| {
            html! { <li>{format!("Wrong, {}: ", counted(*count, "time"))}<code>{with_names(answer)}</code></li> }
        };
        html! {
            <li>
                <b>{with_names(&task.title)}</b>
                if let Some(why) = &task.mistake {
                    <span class="bad">{" It cannot be marked. "}{with_code(why)}</span>
                } else {
                    {format!(" Right: {} of {marked}.", task.right)}
                }
                <ul>{for task.wrong_answers.iter().map(wrong)}</ul>
            </li>
        }
    });
    html! {
        <>
            <div class="marks" tabindex="0" role="group" aria-label="Marks">
                <table>
                    <thead><tr><th scope="col">{"Name"}</th><>{for heads}</><th scope="col">{"Score"}</th><th scope="col">{"Note"}</th></tr></thead>
                    <tbody>{for table.rows.iter().map(|marks| row(table, marks))}</tbody>
                </table>
            </div>
            <h3>{"The tasks, and the commonest wrong answers"}</h3>
            <ul class="task-summaries">{for tasks}</ul>
        </>
    }
}

fn summary(table: &Table) -> String {
    let (rows, marked) = (table.rows.len(), table.marked());
    let mut text = format!("{} found", counted(marked, "link"));
    if table.quoted_sheets > 0 {
        text += &format!(", and {} to the blank sheet passed over", table.quoted_sheets);
    }
    if rows > marked {
        text += &format!(". {} without marks: see the notes", counted(rows - marked, "row"));
    }
    if !table.without_links.is_empty() {
        text += &format!(". There is no link in {}", table.without_links.join(", "));
    }
    text + "."
}

#[derive(Properties, PartialEq)]
pub struct MarkingProps {
    pub inbox: Inbox,
}

#[component]
pub fn Marking(MarkingProps { inbox }: &MarkingProps) -> Html {
    let (store, update, chooser) = (use_store(), use_force_update(), use_node_ref());
    let own = use_memo(store.opened, |_| {
        own_sheet(&store.book).and_then(|sheet| sheet.to_link(&ThisTab.page_address()).ok())
    });
    use_effect_with(inbox.clone(), move |inbox| {
        inbox.change(|contents| {
            contents.on_change = Callback::from(move |()| update.force_update());
            contents.errors.clear();
        });
        let inbox = inbox.clone();
        let listener = EventListener::new(&host::window(), "drop", move |event| {
            let data = event.unchecked_ref::<DragEvent>().data_transfer();
            data.and_then(|data| data.files()).inspect(|files| inbox.add_files(files));
        });
        move || drop(listener)
    });
    let contents = inbox.0.borrow();
    let sheet = contents.sheet.clone().or(Option::clone(&own)).unwrap_or_default();
    let answers = contents.submissions();
    let is_asked = contents.reading == 0 && !answers.is_empty();
    let asked = use_large_answer((sheet.clone(), contents.changes), move |(sheet, _)| {
        is_asked.then(|| MarkClass { sheet: sheet.clone(), answers })
    });

    let on = |handler: fn(&Inbox, Event)| {
        let inbox = inbox.clone();
        Callback::from(move |event| handler(&inbox, event))
    };
    let set_sheet =
        on(|inbox, event| inbox.change(|contents| contents.sheet = Some(host::value(&event))));
    let paste =
        on(|inbox, event| inbox.change(|contents| contents.pasted = host::value(&event).into()));
    let add = on(|inbox, event| chosen_files(&event, |files| inbox.add_files(files)));
    let remove = on(|inbox, _| {
        inbox.change(|contents| (contents.files, contents.errors) = Default::default())
    });
    let files = match &contents.files[..] {
        [only] => only.name.clone(),
        all => counted(all.len(), "file"),
    };
    // Without the byte order mark, Excel reads the names in another encoding.
    let csv = asked.fresh().map(|marked| format!("\u{feff}{}", marked.1));
    let can_save = csv.is_some();
    let save =
        store.with(move |store, _| csv.iter().for_each(|csv| download(store, "marks.csv", csv)));
    let status = match (asked.error().filter(|_| asked.current), asked.fresh()) {
        _ if contents.reading > 1 => {
            format!("Reading: {} left…", counted(contents.reading, "file"))
        }
        (Some(error), _) => error.into(),
        (_, Some(found)) => summary(&found.0),
        _ if is_asked => "Marking…".into(),
        _ => String::new(),
    };
    html! {
        <Modal title="Mark a class">
            <label class="field">
                {"The sheet: the exercise link that you handed out"}
                <input value={sheet} oninput={set_sheet.reform(Event::from)} autocomplete="off" />
            </label>
            <label class="field">
                {"The answers: any text with the students’ links in it"}
                <textarea rows="3" value={contents.pasted.clone()} oninput={paste.reform(Event::from)} spellcheck="false" />
            </label>
            <div class="choices">
                {button("Add files…", "", true, host::clicking(&chooser))}
                <input type="file" multiple=true hidden=true aria-label="Files with answers" ref={chooser} onchange={add} />
                if contents.files.is_empty() {
                    <span class="hint">{"A mailbox (.mbox), mails (.eml) or texts. You can drop them here."}</span>
                } else {
                    <span>{files}</span>{button("×", "Remove the files", true, remove.reform(Event::from))}
                }
            </div>
            <>{for contents.errors.iter().map(|error| html! { <p class="bad" role="alert">{with_code(error)}</p> })}</>
            <div class="choices">
                {button("Save as CSV", "", can_save, save)}<p aria-live="polite">{with_code(&status)}</p>
                if asked.was_interrupted() {
                    {button("Mark again", "", true, store.on(|| Action::Retry))}
                }
                <Progress label="Marking" />
            </div>
            if let Some(found) = asked.fresh().filter(|marked| !marked.0.rows.is_empty()) {
                {results(&found.0)}
            }
        </Modal>
    }
}
