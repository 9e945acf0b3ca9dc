//! Marking a class, by pasting the links that it has sent back.

use crate::browser::ThisTab;
use crate::export::download;
use crate::host;
use crate::store::{use_answer, use_store};
use crate::widgets::{Modal, button, with_code};
use unfold_view::counted;
use unfold_view::learn::exercise::{MarkClass, Row, Table};
use unfold_view::page::{Browser, own_sheet};
use yew::prelude::*;

fn row(table: &Table, row: &Row) -> Html {
    let cell = |task: usize| {
        let word = row.word(task);
        html! { <td class={word}>{if word == "unanswered" { "–" } else { word }}</td> }
    };
    html! {
        <tr>
            <th scope="row" title={row.source.clone()}>
                if row.name.is_empty() { <span class="hint">{&row.source}</span> } else { {&row.name} }
            </th>
            <>{for (0..table.tasks.len()).map(cell)}</>
            <td>{row.score().map(|it| it.to_string())}</td>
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
            html! { <li>{format!("Wrong, {}: ", counted(*count, "time"))}<code>{answer}</code></li> }
        };
        html! {
            <li>
                <b>{&task.title}</b>{format!(" Right: {} of {marked}.", task.right)}
                <ul>{for task.wrong_answers.iter().map(wrong)}</ul>
            </li>
        }
    });
    html! {
        <>
            <div class="marks" tabindex="0" role="group" aria-label="Marks">
                <table>
                    <thead><tr><th scope="col">{"Name"}</th><>{for heads}</><th scope="col">{"Score"}</th><th scope="col">{"Note"}</th></tr></thead>
                    <tbody>{for table.rows.iter().map(|it| row(table, it))}</tbody>
                </table>
            </div>
            <h3>{"The tasks, and the commonest wrong answers"}</h3>
            <ul class="task-summaries">{for tasks}</ul>
        </>
    }
}

#[component]
pub fn Marking() -> Html {
    let store = use_store();
    let own = || own_sheet(&store.book).and_then(|it| it.to_link(&ThisTab.page_address()).ok());
    let (sheet, answers) = (use_state_eq(|| own().unwrap_or_default()), use_state_eq(String::new));
    let question = MarkClass { sheet: String::clone(&sheet), answers: String::clone(&answers) };
    let asked = use_answer(Some(question).filter(|it| !it.answers.trim().is_empty()));
    let set = |text: &UseStateHandle<String>| {
        let setter = text.setter();
        Callback::from(move |event: InputEvent| setter.set(host::value(&event)))
    };
    // Without the byte order mark, Excel reads the names in another encoding.
    let csv = asked.fresh().map(|it| format!("\u{feff}{}", it.1));
    let can_save = csv.is_some();
    let save =
        store.with(move |store, _| csv.iter().for_each(|csv| download(store, "marks.csv", csv)));
    let status = match (asked.error(), asked.fresh().map(|it| &it.0)) {
        (Some(error), _) => error.into(),
        (_, Some(table)) if table.quoted_sheets > 0 => format!(
            "{} found, and {} to the blank sheet passed over.",
            counted(table.rows.len(), "link"),
            table.quoted_sheets
        ),
        (_, Some(table)) => format!("{} found.", counted(table.rows.len(), "link")),
        _ if answers.trim().is_empty() => String::new(),
        _ => "Marking…".into(),
    };
    html! {
        <Modal title="Mark a class">
            <label class="field">
                {"The sheet: the exercise link that you handed out"}
                <input value={String::clone(&sheet)} oninput={set(&sheet)} autocomplete="off" />
            </label>
            <label class="field">
                {"The answers: any text with the students’ links in it"}
                <textarea rows="3" oninput={set(&answers)} spellcheck="false" />
            </label>
            <div class="choices">
                {button("Save as CSV", "", can_save, save)}<p aria-live="polite">{with_code(&status)}</p>
            </div>
            if let Some(found) = asked.fresh().filter(|it| !it.0.rows.is_empty()) {
                {results(&found.0)}
            }
        </Modal>
    }
}
