//! What users have stored opens whole. The files in `frozen` are never changed.

use serde_json::Value;
use unfold_workbook::{Bounds, Mode, Route, Task, Workbook};

/// The fields of version 1 that are now a part of the file's text.
const IN_TEXT: [&str; 11] = [
    "model",
    "state",
    "tail",
    "before",
    "after",
    "former_caption",
    "ignored_constraints",
    "exercise",
    "given",
    "bounds",
    "text",
];

/// Whether all else in `stored` is also in `now`, which may have gained fields.
fn is_kept(stored: &Value, now: &Value) -> bool {
    match stored {
        Value::Object(fields) => {
            fields.iter().all(|(key, value)| IN_TEXT.contains(&&**key) || is_kept(value, &now[key]))
        }
        Value::Array(items) => items.iter().enumerate().all(|(at, item)| is_kept(item, &now[at])),
        _ => stored == now,
    }
}

fn sample(name: &str) -> Option<String> {
    std::fs::read_to_string(format!("{}/tests/frozen/{name}.txt", env!("CARGO_MANIFEST_DIR"))).ok()
}

/// The draft of this name, after checking what holds of every one; and that its link is the same.
fn open(name: &str) -> Workbook {
    let draft = sample(&format!("draft-{name}")).unwrap();
    let book = Workbook::from_draft(&draft).unwrap();
    let again = book.to_draft().unwrap();
    let [stored, now]: [Value; 2] =
        [&draft, &again].map(|it| serde_json::from_str(&it[3..]).unwrap());
    assert!(is_kept(&stored, &now), "{now}");
    assert_eq!(Workbook::from_draft(&again).as_ref(), Ok(&book));
    if let Some(link) = sample(&format!("link-{name}")) {
        assert_eq!(Workbook::from_link(&link).as_ref(), Ok(&book));
    }
    book
}

fn rows(book: &Workbook) -> Vec<(&str, &str)> {
    book.formulas.iter().map(|row| (&*row.text, row.caption())).collect()
}

#[test]
fn an_exercise_in_a_lecture() {
    let book = open("v1");
    assert_eq!((book.mode, book.is_exercise(), book.start()), (Mode::Present, true, "shut"));
    assert_eq!(rows(&book), [("ef(light)", "It can be light."), ("AF light", "")]);
    let end = "shut.\n% Prove: It can be light.\nef(light). % yes\n% Mark:\nAF light.\n% The end\n";
    assert!(book.source().text().ends_with(end), "{}", book.source().text());
}

#[test]
fn an_smv_model_with_its_variables_and_its_simulation() {
    assert!(
        open("v1-smv")
            .to_file()
            .ends_with("boolean;\n-- In range\nCTLSPEC AG x < 3\nINVARSPEC b\n")
    );
}

#[test]
fn a_route_of_past_elimination_and_a_step_in_the_product() {
    let work = open("v1-ltl").formulas.remove(0).ltl;
    assert_eq!((work.route, work.rewrite, work.product_step), (Some(Route::Automata), 1, 3));
}

#[test]
fn a_sheet_with_every_bound() {
    let book = open("v1-sheet");
    let pages = book.pages();
    assert!(
        pages.len() == 3 && pages.iter().all(|page| page.is_exercise() && &*page.student == "Åsa")
    );
    assert_eq!((book.page(), pages[0].formulas[0].posed_formula()), (1, "AG p"));
    assert_eq!(rows(&pages[0]), [("!EF !p", "Always p.")]);
    let wanted = book.requirements().unwrap();
    assert_eq!(wanted.formulas[1], ("E G F !p".into(), false));
    assert_eq!(
        (wanted.given.text().trim(), book.file.text().trim()),
        ("a -> a", "a -> b\nb -> b\nb: p")
    );
    let [least_states, most_states, most_edges, most_changes] = [2, 3, 4, 5].map(Some);
    assert_eq!(wanted.bounds, Bounds { least_states, most_states, most_edges, most_changes });
}

#[test]
fn a_constraint_that_is_switched_off_and_a_caption_that_is_put_aside() {
    let book = open("v1-switched-off");
    assert_eq!(
        rows(&book),
        [("AF got", "Really."), ("EF lost", "It can be lost."), ("EG send", ""), ("", "")]
    );
    let text = "% A channel\n-> send\nsend -> lost, got  % it may fail\nlost -> send\ngot -> send\n\
        % Switched off: fair got % or else\nfair !lost | send\n\n% It arrives.\n\n% Really.\n\
        check AF got % we hope\n% It can be lost.\ncheck EF lost\n% It is sent.\ncheck EG send\n\
        % Unfinished formula:\n% The end\n";
    assert_eq!((book.start(), &*book.to_file()), ("lost", text));
}

#[test]
fn a_proof_of_ones_own_in_a_lab_file_that_named_no_start() {
    let book = open("v1-own-proof");
    assert_eq!((book.start(), rows(&book)), ("shut", vec![("ef(light)", ""), ("ag(and(", "")]));
    assert_eq!(book.formulas[0].attempt.as_ref().unwrap().steps.len(), 4);
}

#[test]
fn an_smv_model_with_the_constraint_of_one_process_switched_off() {
    let book = open("v1-simulation");
    let lines = [
        "-- Switched off: FAIRNESS running",
        "FAIRNESS b.running -- Stays on",
        "-- CTLSTARSPEC E G F a.at = inside",
        "LTLSPEC G (b.at = inside -> F b.at = idle)",
    ];
    assert!(lines.iter().all(|line| book.to_file().lines().any(|it| it == *line)));
    assert_eq!((book.formulas.len(), &book.simulation[..]), (5, &[0, 2, 2, 5][..]));
}

#[test]
fn a_teachers_models_the_exercise_made_of_them_and_a_students_answers() {
    let models = open("v1-models");
    let server = models.pages().remove(0);
    assert_eq!(
        Vec::from_iter(server.formulas.iter().map(|it| it.task)),
        [Task::Write, Task::Hold, Task::Mark]
    );
    assert_eq!((Bounds::of(&server.file).most_changes, models.start()), (Some(1), "locked"));

    let (tasks, answers) =
        (Workbook::from_link(&sample("link-v1-tasks").unwrap()).unwrap(), open("v1-answers"));
    let asked = |book: &Workbook| {
        let page = |page: &Workbook| {
            let rows = page.formulas.iter().map(|it| (it.posed_formula(), it.caption(), it.task));
            format!("{:?}", (page.file.model(), page.requirements(), Vec::from_iter(rows)))
        };
        Vec::from_iter(book.as_exercise().each_page().map(page))
    };
    assert_eq!([asked(&tasks), asked(&answers)], [asked(&models), asked(&models)]);
    let pages = answers.pages();
    assert_eq!(pages[0].formulas[0].text, "!EF (request & EG !grant)");
    assert!(pages[1].file.text().contains("down -> down, idle"));
}

#[test]
fn an_exercise_of_the_course() {
    let book = open("v1-course");
    assert_eq!(rows(&book)[0], ("CTLSPEC AF n = 3", "Does the counter reach 3 on every path?"));
    assert_eq!(book.pages()[1].requirements().unwrap().formulas.len(), 3);
}

#[test]
fn version_2_holds_what_version_1_did() {
    for name in ["switched-off", "own-proof", "simulation", "models", "answers"] {
        assert_eq!(open(&format!("v2-{name}")), open(&format!("v1-{name}")), "{name}");
    }
}

#[test]
fn a_sheet_that_the_user_has_opened_from_a_file_of_windows() {
    let book = open("v2-own-sheet");
    assert_eq!(rows(&book), [("EG p", "It is always p.")]);
    assert_eq!(
        &*book.to_file(),
        "% A bit\r\n\r\na -> a\r\na: p\r\n% Write: It is always p.\r\ncheck AG p\r\n"
    );
}

#[test]
fn a_specification_that_has_been_opened_from_another_module() {
    let book = open("v2-module");
    let row = &book.formulas[book.selected];
    assert_eq!((&*row.text, row.instance.as_deref()), ("CTLSPEC EF a.on", Some("a")));
}

#[test]
fn answers_that_came_in_a_link_and_a_column_of_a_trace() {
    let book = open("v2-received");
    assert_eq!((book.is_received, &*book.student, book.formulas[0].column), (true, "Kim", Some(0)));
}

#[test]
fn a_lasso_and_a_path_with_an_input_as_counterexamples() {
    let book = open("v2-counterexample");
    let [lasso, _, path] = &book.formulas[..] else { panic!("{book:?}") };
    assert_eq!(
        (lasso.task, lasso.answer.path.len(), lasso.answer.loop_start),
        (Task::Refute, 6, Some(1))
    );
    assert_eq!(path.answer.path[1].state, "p1.at=wait p2.at=idle sem=FALSE");
    assert_eq!(path.answer.path[1].by, ["p1.running"]);
}

#[test]
fn a_simulation_with_the_inputs_of_its_moves() {
    let book = open("v2-moves");
    assert_eq!((book.simulation, book.moves), (vec![0, 0, 1], vec![vec![1], vec![2]]));
}

#[test]
fn a_file_in_promela_with_its_comments_and_its_standing_questions() {
    let book = open("v2-promela");
    let expected = [
        ("ltl again { [] <> held }", "Again and again"),
        ("AG EF held", ""),
        ("assertions", ""),
        ("end states", ""),
    ];
    assert_eq!(rows(&book), expected);
    assert!(
        book.model().contains("// Unfold assumes weak fairness")
            && book.formulas[book.selected].is_standing()
    );
}

/// Answers are found again by these two things.
#[test]
fn a_sheet_of_version_1_is_blank_and_has_the_same_files_as_the_answers_to_it() {
    let sheet = Workbook::from_link(&sample("link-v1-tasks").unwrap()).unwrap();
    let answers = open("v1-answers");
    assert!(sheet.is_blank_sheet() && !answers.is_blank_sheet());
    let sources = |book: &Workbook| Vec::from_iter(book.each_page().map(|it| it.source().clone()));
    assert_eq!(sources(&sheet), sources(&answers));
}
