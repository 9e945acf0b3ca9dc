//! "Give a counterexample", done through the page's own state and questions.

use crate::ask;
use crate::page::{Acting, opened};
use unfold::internal::{Readiness, Sheet};
use unfold_view::Session;
use unfold_view::learn::exercise::Correctness::{self, Right, Unanswered, Wrong};
use unfold_view::learn::path::{PathStep, PathView, ShowPath};
use unfold_view::page::{Action, State};
use unfold_workbook::{Answer, Workbook};

const PUMP: &str = "MODULE main IVAR rain : boolean; VAR level : 0..2;
ASSIGN init(level) := 0; next(level) := case level = 2 : 0; rain : level + 1; TRUE : level; esac;
";

const TURNS: &str = "MODULE worker VAR busy : boolean;
ASSIGN init(busy) := FALSE; next(busy) := !busy; FAIRNESS running
MODULE main VAR a : process worker; b : process worker;
";

struct Student {
    state: State,
    session: Session,
}

fn said(step: &PathStep) -> String {
    let words = Vec::from_iter(step.words.iter().map(|word| &*word.0)).join(", ");
    if step.inputs.is_empty() { words } else { format!("{words} {}", step.inputs) }
}

impl Student {
    fn new(file: &str) -> Self {
        let state = opened(Workbook::exercise_from_file(file));
        Self { session: Session::with_model(state.book.model()), state }
    }

    fn view(&mut self, filter: &str) -> PathView {
        let (subject, answer) = (self.state.subject(), self.state.entry().answer.clone());
        ask(&mut self.session, ShowPath { subject, answer, filter: filter.into() })
    }

    /// Takes each step by the start of what its button says. A number closes the loop there.
    fn take(&mut self, steps: &[&str]) -> &mut Self {
        for step in steps {
            let (view, start) = (self.view(""), step.parse().ok());
            let choice = view.choices.iter().find(|choice| said(choice).starts_with(step));
            let offered = Vec::from_iter(view.choices.iter().map(said));
            assert!(
                choice.is_some() || view.loop_starts.contains(&start.unwrap_or(99)),
                "{offered:?}"
            );
            let answer = view.answer(view.steps.len(), choice.map(|choice| &choice.visit), start);
            self.state.act(Action::Answer(answer));
        }
        self
    }

    fn check(&mut self) -> (Correctness, String) {
        self.state
            .act(Action::Answer(Answer { checked: true, ..self.state.entry().answer.clone() }));
        let graded = ask(&mut self.session, self.state.grade(0).unwrap());
        (graded.correctness, graded.feedback.to_string())
    }
}

fn smv(model: &str, specification: &str) -> String {
    format!("{model}\n-- Refute:\n{specification}\n")
}

#[test]
fn the_feedback_names_the_step_that_goes_wrong_and_no_numbered_state() {
    let stuck =
        "MODULE main VAR x : 0..2; INIT x = 0 TRANS x = 0 & next(x) > 0 | x = 1 & next(x) = 1";
    let cases: [(String, &[&str], Correctness, &str); 13] = [
        (
            smv(PUMP, "INVARSPEC level < 2"),
            &["level = 1", "level = 2", "level = 0"],
            Right,
            "after step 2,",
        ),
        (smv(PUMP, "INVARSPEC level < 2"), &["level = 1"], Wrong, "Not yet: up to step 1,"),
        (
            smv(PUMP, "SPEC AG (level = 1 -> AF level = 2)"),
            &["level = 1", "no change", "1"],
            Right,
            "this lasso refutes",
        ),
        (
            smv(PUMP, "LTLSPEC G (level = 1 -> F level = 2)"),
            &["level = 1", "level = 2", "level = 0", "0"],
            Wrong,
            "On it, level = 2 holds at step 2.",
        ),
        (
            smv(PUMP, "SPEC AF level = 2"),
            &["level = 1", "level = 2", "level = 0"],
            Wrong,
            "Step 2 (level = 2) goes wrong: from there on, the path satisfies",
        ),
        // No continuation has a level that is neither.
        (
            smv(PUMP, "LTLSPEC G (level = 1 -> F (level = 0 & level = 2))"),
            &["level = 1"],
            Right,
            "after step 1,",
        ),
        (
            smv(PUMP, "INVARSPEC rain -> next(level) > level"),
            &["level = 1", "level = 2", "level = 0 with rain = TRUE"],
            Right,
            "after step 3,",
        ),
        (
            smv(PUMP, "INVARSPEC rain -> next(level) > level"),
            &["level = 1", "level = 2", "level = 0 with rain = FALSE"],
            Wrong,
            "Not yet",
        ),
        (
            smv(TURNS, "LTLSPEC F G !b.busy"),
            &["b.busy", "b.busy", "0"],
            Wrong,
            "none of its steps meets C₁ (a.running)",
        ),
        (
            smv(TURNS, "LTLSPEC F G !b.busy"),
            &["b.busy", "a.busy", "a.busy", "b.busy", "0"],
            Right,
            "is fair",
        ),
        (
            smv(stuck, "SPEC AG x = 0"),
            &["x = 2"],
            Wrong,
            "Step 1 (x = 2) goes wrong: it has no successor",
        ),
        (smv(stuck, "INVARSPEC x = 0"), &["x = 2"], Right, "after step 1,"),
        (
            smv(stuck, "INVARSPEC x != 2"),
            &["x = 1"],
            Wrong,
            "no path of the model that goes on from there",
        ),
    ];
    for (file, steps, expected, words) in cases {
        let (correctness, feedback) = Student::new(&file).take(steps).check();
        assert!(correctness == expected && feedback.contains(words), "{file}{feedback}");
        assert!((0..10).all(|number| !feedback.contains(&format!("s{number}"))), "{feedback}");
    }
}

#[test]
fn it_works_in_a_lab_file_and_under_weak_and_strong_fairness() {
    let lab = "[[a, [a, b]], [b, [a]]].\n[[a, []], [b, [p]]].\na.\n% Refute:\naf(p).";
    assert_eq!(Student::new(lab).take(&["a", "0"]).check().0, Right);
    assert!(Student::new(lab).take(&["b"]).check().1.starts_with("Step 1 (b) goes wrong"));
    let arrows = |strength| {
        format!("a -> a, b, c\nb -> a, b\nc -> c\nfair {strength} a -> c\n% Refute:\ncheck F c")
    };
    assert!(
        Student::new(&arrows("weak")).take(&["a", "0"]).check().1.contains("at each of its steps")
    );
    assert_eq!(Student::new(&arrows("weak")).take(&["b", "a", "0"]).check().0, Right);
    assert!(
        Student::new(&arrows("strong"))
            .take(&["b", "a", "b", "1"])
            .check()
            .1
            .contains("enabled at step 2,")
    );
}

#[test]
fn a_teacher_is_told_why_one_path_will_not_do() {
    let report = |formula: &str| {
        let file = format!("a -> a, b\nb -> c\nc -> c\na: p\nc: p\n% Refute:\ncheck {formula}");
        Sheet::new(&Workbook::from_file(&file)).report().concat()
    };
    assert_eq!(report("!EF b") + &report("A[p U c]") + &report("A (F G c | G b)"), "");
    assert!(report("F G p").contains("The formula holds"));
    assert!(report("AF AG p").contains("has to branch"));
    assert!(report("AG EF b").contains("asks for some path"));
    let counter = "MODULE main VAR n : 0..300; ASSIGN init(n) := 0; next(n) := min(n + 1, 300);";
    let report = |bound| Sheet::new(&Workbook::from_file(&smv(counter, bound))).report().concat();
    assert!(report("INVARSPEC n < 201").contains("takes 201 steps"));
    assert_eq!(report("INVARSPEC n < 200"), "");
    let mut student = Student::new(&smv(counter, "INVARSPEC n < 200"));
    assert_eq!(student.take(&["n"; 200]).check().0, Right);
    assert!(student.view("").choices.is_empty());
}

#[test]
fn an_answer_is_undone_shared_and_marked_by_the_teachers_own_model() {
    let file = smv(PUMP, "INVARSPEC level < 2");
    let mut student = Student::new(&file);
    let marked = |file: &str, student: &Student| {
        let handed_in = Workbook::from_link(&student.state.book.to_link("").unwrap()).unwrap();
        let assessment = Sheet::new(&Workbook::from_file(file))
            .assess(&handed_in, Readiness::HandedIn)
            .remove(0);
        (assessment.correctness, assessment.answer)
    };
    assert_eq!(marked(&file, &student).0, Unanswered);
    student.take(&["level = 1", "level = 2"]);
    assert_eq!(ask(&mut student.session, student.state.grade(0).unwrap()), Default::default());
    assert_eq!(marked(&file, &student).0, Right);
    // The states get other numbers, and keep their values.
    assert_eq!(marked(&file.replace("(level) := 0", "(level) := {0, 2}"), &student).0, Right);
    assert_eq!(
        marked(&file.replace("(level) := 0", "(level) := 1"), &student),
        (Wrong, "no initial state".into())
    );
    assert_eq!(
        marked(&file.replace("level + 1", "2"), &student),
        (Wrong, "a step that the model lacks".into())
    );
    student.state.act(Action::Undo);
    assert_eq!(marked(&file, &student), (Wrong, "an unfinished path".into()));
    student.state.act(Action::Undo);
    assert!(student.state.book.is_blank_sheet());
}

/// States are found again by how their values are written, so that must stay as it is.
#[test]
fn a_stored_answer_is_still_a_path_of_its_model() {
    let draft = include_str!("../../../workbook/tests/frozen/draft-v2-counterexample.txt");
    let book = Workbook::from_draft(draft).unwrap();
    let marks = Sheet::new(&book).assess(&book, Readiness::HandedIn);
    assert_eq!((&*marks[0].answer, marks[2].correctness), ("an unfair loop", Right));
}

#[test]
fn a_filter_reaches_any_of_many_states() {
    let mut student =
        Student::new(&smv("MODULE main VAR n : 0..99; on : boolean; INIT on", "INVARSPEC n < 99"));
    let (all, last) = (student.view(""), student.view("n > 98"));
    assert_eq!((said(&all.choices[0]), all.unlisted, all.has_filter), ("n = 0".into(), 40, true));
    student.state.act(Action::Answer(last.answer(0, Some(&last.choices[0].visit), None)));
    assert_eq!(student.check().0, Right);
}
