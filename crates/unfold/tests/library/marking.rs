use unfold::link;
use unfold::marking::{Table, mark};
use unfold_workbook::{File, Workbook};

pub const BASE: &str = "https://example.org/unfold/";
pub const FILE: &str = "% Sheet 1
% Most states: 2

a -> a, b
b -> b
b: p
% Decide: Must it come?
check AF p
% Mark: Where can it come?
check EF p
% Write: It can always come.
check AG EF p
% Make true:
check AF p
";

pub fn sheet() -> String {
    link::exercise(&[FILE], BASE).unwrap()
}

/// The link of a student who has all right, but for `change`.
pub fn returned(name: &str, change: impl FnOnce(&mut Vec<Workbook>)) -> String {
    let mut pages = Workbook::from_link(&sheet()).unwrap().pages();
    pages[0].formulas[0].answer.holds = Some(false);
    pages[0].formulas[1].answer.marked = vec!["b".into(), "a".into()];
    pages[0].formulas[2].text = "!EF AG !p".into();
    pages[1].file = File::new("a -> b\nb -> b\nb: p");
    change(&mut pages);
    Workbook { student: name.into(), ..Workbook::from_pages(pages, 1) }.to_link(BASE).unwrap()
}

/// Changes the teacher's file in a student's link.
fn forge(page: &mut Workbook, from: &str, to: &str) {
    let source = &mut page.posed.as_mut().unwrap().source;
    assert!(source.text().contains(from));
    *source = File::new(source.text().replace(from, to));
}

pub fn marked(text: &str) -> Table {
    mark(&sheet(), &[("mail", text)]).unwrap()
}

#[test]
fn a_row_for_each_student_and_a_column_for_each_task() {
    let weak = |pages: &mut Vec<Workbook>| pages[0].formulas[2].text = "ef(p)".into();
    let links = [
        returned("Åsa Ek", |_| {}),
        returned("Bo", weak),
        returned("", |pages| {
            weak(pages);
            pages[0].formulas[0].answer.holds = None;
            pages[1].file = File::new("a -> b -> c -> c\nc: p");
        }),
        returned("bo", |pages| pages[0].formulas[2].text = "AG p".into()),
    ];
    let table = marked(&links.join("\n"));
    assert_eq!(
        table.csv(),
        "Name,Task 1: decide AF p,Task 2: mark EF p,Task 3: write a formula for: It can always come.,Task 4: build the model,Score,Source,Note
Åsa Ek,right,right,right,right,4,line 1 of mail,
Bo,right,right,wrong,right,3,line 2 of mail,
,unanswered,right,wrong,wrong,1,line 3 of mail,
bo,right,right,wrong,right,3,line 4 of mail,The same name is in line 2 of mail.
"
        .replace('\n', "\r\n")
    );
    assert_eq!(table.tasks[2].wrong_answers, [("EF p".into(), 2), ("AG p".into(), 1)]);
    assert_eq!(table.tasks[3].wrong_answers, [("too many states".into(), 1)]);
    let untidy = format!("\n{}", FILE.replace("\n\n", "\n \n"));
    assert_eq!(mark(&untidy, &[("mail", &links.join("\n"))]).unwrap(), table);
    assert_eq!(mark(FILE, &[("mail", &links.join("\n"))]).unwrap(), table);
}

#[test]
fn answers_are_checked_against_the_teachers_sheet() {
    let row = |change: fn(&mut Vec<Workbook>)| {
        let row = marked(&returned("Eve", change)).rows.remove(0);
        (Vec::from_iter(row.results.iter().map(|it| &it.word()[..1])).concat(), row.note)
    };
    let changed =
        |results: &str, note: &str| (results.into(), format!("{note} changed in this link."));
    let easier_formula = row(|it| {
        forge(&mut it[0], "come?\ncheck AF p", "come?\ncheck true");
        it[0].formulas[0].answer.holds = Some(true);
    });
    assert_eq!(easier_formula, changed("wrrr", "Task 1 was"));
    let own_solution = row(|it| {
        forge(&mut it[0], "AG EF p", "p");
        it[0].formulas[2].text = "p".into();
    });
    assert_eq!(own_solution, changed("rrwr", "Task 3 was"));
    let no_bounds = row(|it| {
        forge(&mut it[1], "Most states", "Any number");
        it[1].file = File::new("a -> b -> c -> c\nc: p");
    });
    assert_eq!(no_bounds, changed("rrrw", "Task 4 was"));
    assert_eq!(row(|it| forge(&mut it[0], "b: p", "a: p")), changed("rrrr", "Tasks 1, 2, 3 were"));
    let one_less = row(|it| {
        forge(&mut it[0], "% Decide: Must it come?\ncheck AF p\n", "");
        it[0].formulas.remove(0);
    });
    assert_eq!(one_less, changed("urrr", "Task 1 was"));
    assert_eq!(row(|it| it.swap(0, 1)), ("rrrr".into(), String::new()));
}

#[test]
fn links_are_found_as_mail_and_forums_leave_them() {
    let link = returned("Kim", |_| {});
    let wrapped = |end: &str| {
        Vec::from_iter(link.as_bytes().chunks(70).map(String::from_utf8_lossy)).join(end)
    };
    let texts = [
        format!("Hi!\n({link}).\nSee https://example.org/notes#v2.0 and #v1.2"),
        format!("{}\nBest wishes\nKim", wrapped("\r\n")),
        format!("> {}\n> Thanks", wrapped("\n> ")),
        wrapped("=\n"),
        wrapped("<wbr>"),
        wrapped("\\"),
        format!("<a href=\"{link}\">{link}</a>"),
        format!("kim@example.org,\"{link}\",late"),
        format!("https://filter.example/?url={}&data=1", link.replace('#', "%23")),
        format!("{link}\n\nOn Monday you wrote:\n> {}", sheet()),
    ];
    for text in texts {
        let rows = marked(&text).rows;
        assert_eq!(
            Vec::from_iter(rows.iter().map(|it| (&*it.name, it.score()))),
            [("Kim", Some(4))],
            "{text}"
        );
    }
}

#[test]
fn a_damaged_link_has_its_row_and_harms_no_other() {
    let link = returned("Kim", |_| {});
    for length in (link.find('#').unwrap() + 4..link.len() - 2).step_by(7) {
        let table =
            marked(&format!("{}\n{link}\n{}", &link[..length], link.replace("#v2.", "#v9.")));
        let rows = Vec::from_iter(table.rows.iter().map(|row| (row.score(), &*row.note)));
        let newer = (None, "The link is of a newer version of Unfold.");
        assert_eq!(rows, [(None, "The link is cut short or damaged."), (Some(4), ""), newer]);
    }
    assert!(
        mark(&sheet()[..80], &[]).unwrap_err().to_string().contains("the sheet cannot be opened")
    );
}

#[test]
fn answers_to_another_sheet_are_not_marked() {
    let changes = [
        vec![("b: p", "a: p"), ("Most states", "Most edges")],
        vec![("Sheet 1", "Sheet 2"), ("check EF p", "check EX p")],
        vec![("check AF p", "check AX p"), ("check EF p", "check EX p")],
    ];
    for changes in changes {
        let file = changes.iter().fold(FILE.into(), |it: String, (from, to)| it.replace(from, to));
        let mut book = Workbook { student: "Al".into(), ..Workbook::exercise_from_file(&file) };
        book.formulas[0].answer.holds = Some(true);
        let table = marked(&book.to_link(BASE).unwrap());
        let row = &table.rows[0];
        assert!(row.name == "Al" && row.score().is_none(), "{file}");
        assert!(row.note.contains("another sheet") && table.tasks[0].wrong_answers.is_empty());
    }
}

#[test]
fn a_task_that_cannot_be_judged_costs_only_its_column() {
    let ring = String::from_iter((0..101).map(|it| format!("s{it} -> s{}\n", (it + 1) % 101)));
    let file =
        format!("{ring}s0: p\ncheck AG (\n% Mark:\ncheck EX p\ncheck p\n% Prove:\ncheck F p");
    let mut book = Workbook::exercise_from_file(&file);
    book.formulas.iter_mut().for_each(|row| row.answer.holds = Some(true));
    let table = mark(&file, &[("mail", &book.to_link(BASE).unwrap())]).unwrap();
    let words = Vec::from_iter((0..4).map(|task| table.rows[0].word(task)));
    assert_eq!(words, ["undecided", "undecided", "right", "undecided"]);
    assert!(table.tasks[1].mistake.as_ref().unwrap().contains("100 states"));
}

#[test]
fn a_sheet_is_checked_for_tasks_that_cannot_be_done() {
    let report =
        |file: &str| link::check_exercise(&link::exercise(&[file], BASE).unwrap()).unwrap();
    let smv = "MODULE main\nVAR x : boolean;\n-- Make true:\nCTLSPEC";
    let faulty = [
        ("a -> a\ncheck a\ncheck AG (", "Task 2 (decide AG () cannot be done."),
        ("a -> a\na -> -> b\ncheck a", "Task 1"),
        ("a -> a\n% Write:\ncheck a", "needs its sentence"),
        ("a -> a\n% Write: So.\ncheck a &", "cannot be done"),
        ("a -> a\n% Make true:\ncheck p\n% Make true:\ncheck EF (", "`EF (` has a mistake"),
        ("% T\n% Least states: 3\n% Most edges: 2\n\na -> a\n% Make true:\ncheck p", "bounds"),
        ("a -> a\n% Make true:\ncheck AG p\n% Make true:\ncheck EF !p", "No model"),
        ("a -> a\n% Make true:\ncheck AG p\n% Make false:\ncheck AX p", "`AX p` must fail"),
        (&format!("{smv} AG (x"), "has a mistake"),
        ("a -> a", "no task"),
    ];
    for (file, said) in faulty {
        assert!(matches!(&report(file)[..], [only] if only.contains(said)), "{file}");
    }
    let two_starts = "a -> a\n% Make false:\ncheck p\n% Make false:\ncheck !p";
    for file in [FILE, two_starts, &format!("{smv} AG undeclared")] {
        assert_eq!(report(file), [""; 0]);
    }
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let names = [
        ("=1+1", "'=1+1"),
        ("\t@SUM(A1)", "'@SUM(A1)"),
        ("-2", "'-2"),
        ("007", "'007"),
        ("TRUE", "'TRUE"),
        ("Ek, \"Åsa\"\n\u{1b}[2J", "\"Ek, \"\"Åsa\"\" [2J\""),
        ("a;=1+1", "\"a;'=1+1\""),
    ];
    for (name, field) in names {
        let csv = marked(&returned(name, |_| {})).csv();
        assert!(csv.lines().nth(1).unwrap().starts_with(&format!("{field},right")), "{csv}");
    }
}

/// Were the name copied to each page, or the model to each task, this would take gigabytes.
#[test]
fn a_link_that_is_stuffed_is_one_more_row() {
    let link = returned(&"x".repeat(200_000), |pages| {
        let mut stuffed = Workbook::from_file(&"a -> a\n".repeat(20_000));
        stuffed.formulas.resize(10_000, Default::default());
        pages.push(stuffed);
        pages.resize(8_000, Workbook::default());
    });
    let row = marked(&link).rows.remove(0);
    assert_eq!((row.name.len(), row.score()), (100, Some(4)));
}
