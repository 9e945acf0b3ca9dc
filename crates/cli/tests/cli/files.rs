//! `test`, `link`, `export` and `generate`.

use crate::{DOOR, Folder, unfold};

#[test]
fn test_counts_wrong_verdicts_and_unreadable_files_as_failures() {
    let folder = Folder::new();
    unfold(&["test", folder.path()], "").refuses("no tests");
    folder.file("valid1.txt", format!("{DOOR}ag(dark)."));
    folder.file("invalid1.txt", DOOR.replace("ef(", "ag("));
    folder.file("notes.txt", "not a test");
    unfold(&["test", folder.path()], "").prints(0, "2 passed, 0 failed\n");
    folder.file("invalid2.txt", DOOR);
    folder.file("invalid3.txt", "[[");
    let run = unfold(&["test", folder.path()], "");
    assert!(run.status == 1 && run.stdout.ends_with("\n2 passed, 2 failed\n"), "{run:?}");
    assert!(run.stdout.contains("invalid2.txt: it should fail, but holds"));
}

#[test]
fn a_link_holds_the_whole_file() {
    let file = format!("% A door\n{DOOR}");
    let run = unfold(&["link", "-", "--base", "https://example.org/unfold/"], &file);
    assert!(
        run.stdout.starts_with("https://example.org/unfold/#") && run.stdout.len() < 600,
        "{run:?}"
    );
    assert_eq!(unfold::link::open(run.stdout.trim()).unwrap(), file);
    unfold(&["link", "-"], unfold(&["generate", "ring", "40000"], "").stdout)
        .refuses("too large for a link");
}

#[test]
fn the_file_to_hand_in_is_in_the_labs_fragment() {
    let run =
        unfold(&["export", "-", "--format", "lab"], "[[On, [On]]]. [[On, [på]]]. On. !EF !på");
    assert_eq!(
        (run.status, &*run.stdout),
        (0, "[['On', ['On']]].\n\n[['On', ['på']]].\n\n'On'.\n\nag('på').\n")
    );
    unfold(&["export", "-", "--format", "lab", "-f", "E[dark U light]"], DOOR)
        .refuses("`E[dark U light]` is outside");
}

#[test]
fn a_model_is_exported_in_each_format_even_without_a_formula() {
    for (format, mark) in
        [("dot", "digraph"), ("svg", "</svg>"), ("tikz", "tikzpicture"), ("smv", "MODULE main")]
    {
        let run = unfold(&["export", "-", "--format", format], DOOR.replace("ef(light).", ""));
        assert!(
            run.status == 0 && run.stdout.contains(mark) && run.stdout.contains("ajar"),
            "{run:?}"
        );
    }
}

#[test]
fn a_generated_model_is_checked_without_a_warning() {
    for family in ["complete", "ring", "sparse"] {
        let model = unfold(&["generate", family, "40"], "").stdout;
        let run = unfold(&["check", "-"], model);
        assert_eq!(
            (run.status, run.stdout.lines().next(), &*run.stderr),
            (0, Some("holds at s0: AG EF q"), "")
        );
    }
    unfold(&["generate", "complete", "1000000"], "").refuses("from 1 to 5000");
}

#[test]
fn the_number_of_states_may_have_its_thousands_apart() {
    let expected = unfold(&["generate", "ring", "1200"], "").stdout;
    for count in ["1,200", "1_200", "1 200"] {
        unfold(&["generate", "ring", count], "").prints(0, &expected);
    }
    for count in ["1,2", "1.200", "1e3", "many"] {
        unfold(&["generate", "ring", count], "").refuses("write it in digits");
    }
}
