use unfold::link;
use unfold::marking::{Table, mark};
use unfold_workbook::{File, Workbook};

const BASE: &str = "https://example.org/unfold/";
const FILE: &str = "% Sheet 1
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

fn sheet() -> String {
    link::exercise(&[FILE], BASE).unwrap()
}

/// The link of a student who has all right, but for `change`.
fn returned(name: &str, change: impl FnOnce(&mut Vec<Workbook>)) -> String {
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

fn marked(text: &str) -> Table {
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
