use crate::ask;
use std::collections::BTreeSet;
use unfold::Document;
use unfold_kernel::Rule;
use unfold_view::gallery::{COURSE, CTL, FAIRNESS, LTL, SMV};
use unfold_view::learn::attempt::{MakePlay, Play, ShowAttempt};
use unfold_view::learn::exercise::{Correctness, Grade, Graded};
use unfold_view::{Session, Subject};
use unfold_workbook::{Answer, Attempt, Task};

/// Worked out from the models, apart from the checker.
const VERDICTS: [(&str, &[bool]); 20] = [
    ("vending-machine", &[true, true, false, true]),
    ("phone", &[true, false, true]),
    ("server", &[true, false, false]),
    ("computer", &[true, false]),
    ("mutual-exclusion", &[true, false, true]),
    ("microwave", &[false, true]),
    ("ferryman", &[true, false]),
    ("lift", &[true, false, true]),
    ("mutual-exclusion-fair", &[true, false]),
    ("mutual-exclusion-repaired", &[true, false]),
    ("lossy-channel", &[true, false, true, true]),
    ("traffic-light", &[true, true, false, false]),
    ("ssh", &[false, false, true, true]),
    ("once-and-historically", &[true, true, false]),
    ("succinct-past", &[false, false, true]),
    ("persistence", &[true, false]),
    ("smv/semaphore", &[true, false, true]),
    ("smv/peterson", &[true, true, false]),
    ("smv/ferryman", &[true, false, false]),
    ("smv/alternating-bit", &[true, true, false]),
];

#[test]
fn every_example_is_clean_and_has_a_property_that_holds_and_one_that_fails() {
    let names: Vec<_> =
        CTL.iter().chain(FAIRNESS).chain(LTL).chain(SMV).map(|example| example.name).collect();
    assert_eq!(names, VERDICTS.map(|(name, _)| name), "each example needs its verdicts");
    for (example, (_, expected)) in CTL.iter().chain(FAIRNESS).chain(LTL).chain(SMV).zip(VERDICTS) {
        let document = Document::read(example.text);
        assert_eq!(document.problems(), [], "{}", example.name);
        let verdicts: Vec<_> =
            document.claims().iter().map(|claim| claim.check().unwrap().holds()).collect();
        assert!(verdicts.contains(&true) && verdicts.contains(&false), "{}", example.name);
        assert_eq!(verdicts, expected, "{}", example.name);
        assert_eq!(example.workbook().to_file(), example.text);
    }
}

#[test]
fn every_file_among_the_examples_is_in_the_page() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let files = |folder| {
        std::fs::read_dir(root.join(folder))
            .unwrap()
            .filter(|file| file.as_ref().unwrap().path().is_file())
            .count()
    };
    assert_eq!(
        (files(""), files("course"), files("smv")),
        (CTL.len() + FAIRNESS.len() + LTL.len(), COURSE.len(), SMV.len())
    );
}

#[test]
fn a_classroom_examples_link_is_under_600_characters() {
    for example in CTL {
        let link = example.workbook().to_link("https://someone.github.io/unfold/").unwrap();
        assert!(link.len() < 600, "{}: {}", example.name, link.len());
    }
}

/// Each task's answer: `y` or `n`, or the states to mark.
const SOLUTIONS: [&[&str]; 11] = [
    &["n", "ajar wide", "y", "y"],
    &["ajar", "y"],
    &["ajar wide", "n", "y", "y"],
    &["written sent lost", "y"],
    &["n", "loaded quick long rinsing", "y"],
    &["written sent sorted read", "y"],
    &["n", "y"],
    &["n", "n", "y"],
    &["idle printing jammed", "n"],
    &["broken", "y", "y", "n"],
    &["n", "y", "y"],
];

#[test]
fn the_course_can_be_solved_refuses_wrong_answers_and_uses_all_fifteen_rules() {
    let mut rules = BTreeSet::new();
    assert_eq!(COURSE.len(), SOLUTIONS.len());
    for (example, solutions) in COURSE.iter().zip(SOLUTIONS) {
        let book = example.exercise();
        assert_eq!(
            (book.formulas.len(), Document::read(example.text).problems()),
            (solutions.len(), &[][..])
        );
        let session = &mut Session::with_model(&book.model);
        for (entry, solution) in book.formulas.iter().zip(solutions) {
            let subject = Subject {
                scope: unfold_view::Scope::at(&book.state.text),
                formula: entry.text.clone(),
            };
            for right in [true, false] {
                let holds = (*solution == "y") == right;
                let marked =
                    solution.split(' ').skip(usize::from(!right)).map(String::from).collect();
                let attempt = (entry.task == Task::Prove).then(|| {
                    let of = ShowAttempt {
                        subject: subject.clone(),
                        attempt: Attempt { holds, ..Attempt::default() },
                        opponent: false,
                    };
                    ask(session, MakePlay { of, play: Play::Finish }).0
                });
                rules.extend(
                    attempt.iter().flat_map(|attempt| &attempt.steps).map(|step| step.rule.clone()),
                );
                let answer = Answer { holds: Some(holds), marked, checked: true };
                let Graded { correctness, feedback, .. } = ask(
                    session,
                    Grade { subject: subject.clone(), task: entry.task, answer, attempt },
                );
                assert_eq!(
                    correctness,
                    if right { Correctness::Right } else { Correctness::Wrong },
                    "{}: {feedback}",
                    entry.text
                );
                assert!(
                    right || entry.task != Task::Mark || solution.starts_with(&feedback.0[0].text),
                    "{feedback}"
                );
            }
        }
    }
    rules.retain(|rule| !Rule::from_name(rule).unwrap().is_added());
    assert_eq!(rules, Rule::LAB.map(Rule::name).into());
}
