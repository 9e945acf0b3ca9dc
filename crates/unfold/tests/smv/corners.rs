//! Small files at the edge of the language, against what NuSMV 2.7.0 makes of them.

use crate::{read, verdicts};
use unfold::{Document, Edit};

fn is_about_nusmv(document: &Document) -> bool {
    document.problems().iter().any(|it| it.diagnostic.message.contains("NuSMV"))
}

/// A line of `corners.txt` has NuSMV's verdicts in the order written, or `refused`; then what Unfold
/// does otherwise, if anything; and after a tab a file, which may leave out its `MODULE main`.
#[test]
fn what_nusmv_reads_is_read_alike_and_what_it_refuses_is_refused_or_warned_of() {
    let lines = include_str!("corners.txt").lines().filter(|line| line.contains('\t'));
    for line in lines {
        let (answer, text) = line.split_once('\t').unwrap();
        let head = if text.contains("MODULE main") { "" } else { "MODULE main " };
        let spaces = [("\\n", "\n"), ("\\r", "\r"), ("\\v", "\u{b}"), ("\\f", "\u{c}")];
        let text = spaces.iter().fold(format!("{head}{text}"), |text, it| text.replace(it.0, it.1));
        let document = Document::read(&text);
        let letters =
            || String::from_iter(verdicts(&document).iter().map(|&it| if it { 'T' } else { 'F' }));
        let found = match (document.has_errors(), is_about_nusmv(&document)) {
            (true, _) => "refused".into(),
            (_, true) => format!("warned {}", letters()),
            _ => letters(),
        };
        crate::engines::assert_engines_agree(&text);
        let expected = answer.rsplit(", ").next().unwrap();
        assert_eq!(found.trim(), expected, "{line}\n{:#?}", document.problems());
    }
}

#[test]
fn line_breaks_and_spaces_that_nusmv_reads_otherwise_are_repaired() {
    let plain = "MODULE main VAR b : boolean; -- so\u{a0}far\nINIT b\nSPEC b\n";
    for text in [plain.replace("far\n", "far\r"), plain.replace("T b", "T\u{a0}b")] {
        let document = read(&text);
        let [problem] = document.problems() else { panic!("{:?}", document.problems()) };
        assert_eq!(Edit::apply(&problem.diagnostic.fix.as_ref().unwrap().edits, &text), plain);
        assert_eq!(verdicts(&document), [true]);
    }
    assert!(is_about_nusmv(&read(&plain.replace('\n', "\r"))));
    assert!(!is_about_nusmv(&read(&plain.replace('\n', "\r\n"))));
    assert!(!is_about_nusmv(&read(&plain.replace("b\n", "b\r"))));
}

#[test]
fn a_name_that_is_also_a_process_stays_each_instances_own() {
    let text = "MODULE m(start) VAR p : boolean; ASSIGN init(p) := start; SPEC p
        MODULE main VAR p : process m(TRUE); q : process m(FALSE); TRANS _process_selector_ != p";
    assert_eq!(verdicts(&read(text)), [true, false]);
}
