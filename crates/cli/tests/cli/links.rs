//! Links in place of files, and marking.

use crate::{DOOR, Folder, unfold};
use unfold_workbook::Workbook;

fn link(arguments: &[&str], input: &str) -> String {
    let run = unfold(&[&["link"], arguments].concat(), input);
    assert_eq!(run.status, 0, "{run:?}");
    run.stdout.trim().into()
}

#[test]
fn every_command_takes_a_link_or_a_file_that_holds_one() {
    let (folder, link) = (Folder::new(), link(&["-"], DOOR));
    let proof = folder.file("proof.json", unfold(&["proof", "-", "--format", "json"], DOOR).stdout);
    let file = folder.file("valid.txt", format!("\u{feff}{link}\r\n"));
    let commands = [
        &["check"][..],
        &["proof"],
        &["verify", &proof],
        &["export", "--format", "dot"],
        &["link"],
    ];
    for command in commands {
        let run = |file: &str| unfold(&[&[command[0], file], &command[1..]].concat(), DOOR);
        let expected = run("-").stdout;
        run(&link).prints(0, &expected);
        run(&file).prints(0, &expected);
    }
    unfold(&["test", folder.path()], "").prints(0, "1 passed, 0 failed\n");
    unfold(&["check", &link[..60]], "").refuses("cut short");
    assert_eq!(unfold(&["check", "-"], format!("% {link}\ns -> s\ncheck !s")).status, 1);
}

#[test]
fn the_link_to_a_lab_file_without_a_start_state_names_its_first() {
    let link = unfold(&["link", "-"], "[[a, [a]]].\n[[a, [p]]].\nef(p).\n").stdout;
    assert_eq!(Workbook::from_link(link.trim()).unwrap().start(), "a");
}

#[test]
fn a_link_is_checked_as_the_page_checks_it() {
    let status = |book: Workbook| unfold(&["check", &book.to_link("").unwrap()], "").status;
    assert_eq!(status(Workbook::from_file(DOOR)), 0);
    let fair = "a -> a, b\nb -> b\nfair b\ncheck AF b";
    let unfair = Workbook::from_file(&fair.replace("fair", "% Switched off: fair"));
    assert_eq!((status(Workbook::from_file(fair)), status(unfair.clone())), (0, 1));
    assert_eq!(status(Workbook { picked: "b".into(), ..unfair }), 0);
    let smv = Workbook::from_file("MODULE main VAR p : boolean;\nCTLSPEC EF p")
        .file
        .with_formula(0, "A G F p");
    assert_eq!((unfold(&["check", "-"], &**smv.text()).status, status(smv.into())), (1, 1));
}

#[test]
fn one_link_holds_several_files() {
    let folder = Folder::new();
    let link = link(&[&folder.file("a.txt", DOOR), "-", "--lecture"], "s -> s\ncheck !s");
    let run = unfold(&["check", &link, "--json"], "");
    let files = Vec::from_iter(run.lines().iter().map(|line| line["file"].to_string()));
    assert_eq!((run.status, files.join(" ")), (1, r#""<link>, model 1" "<link>, model 2""#.into()));
    assert!(unfold(&["proof", &link], "").stderr.contains("The link has 2 models"));
}

#[test]
fn mark_writes_csv_and_the_commonest_wrong_answers() {
    let sheet = link(&["-", "--exercise"], DOOR);
    let answer = |student: &str, holds| {
        let mut book = Workbook { student: student.into(), ..Workbook::from_link(&sheet).unwrap() };
        book.formulas[0].answer.holds = Some(holds);
        book.to_link("https://example.org/").unwrap()
    };
    let run = unfold(
        &["mark", &sheet, "-", &answer("Cy", false)],
        format!("{}\n{}", answer("Al", true), answer("Bo", false)),
    );
    assert_eq!(
        run.stdout,
        "Name,Task 1: decide ef(light),Score,Source,Note
Al,right,1,line 1 of <stdin>,
Bo,wrong,0,line 2 of <stdin>,
Cy,wrong,0,line 1 of <link>,
"
        .replace('\n', "\r\n")
    );
    assert_eq!(
        (run.status, &*run.stderr),
        (0, "Task 1: decide ef(light)\n  right: 1 of 3\n  wrong, 2 times: it fails\n")
    );
    let table = unfold(&["mark", &sheet, "-", "--format", "table"], answer("Al", true));
    assert!(table.stdout.starts_with("Name  1      Score  Note\nAl    right  1\n"), "{table:?}");
    for frame in ["<!DOCTYPE html><html><p>@</p>", "{\\rtf1 @}", "\0\u{1}attachment\n@"] {
        let run = unfold(&["mark", &sheet, "-"], frame.replace('@', &answer("Al", true)));
        assert!(run.stdout.contains("\nAl,right,"), "{run:?}");
    }
    unfold(&["mark", &sheet, "-"], "Sorry, I forgot.").refuses("no link");
    unfold(&["mark", "-", &sheet], "a -> a\ncheck AG (")
        .refuses("ask 1 of the sheet cannot be marked");
}

#[test]
fn an_exercise_link_comes_with_a_warning_for_each_task_that_cannot_be_done() {
    let run = unfold(&["link", "-", "--exercise"], "a -> a\n% Prove:\ncheck F a");
    assert!(run.stdout.contains("#v") && run.stderr.contains("Task 1 (prove F a) cannot be done"));
    assert_eq!(unfold(&["link", "-", "--exercise"], DOOR).stderr, "");
}
