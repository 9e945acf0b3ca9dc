//! The course, solved and got wrong through the page's own state and questions.

use crate::ask;
use crate::page::{Acting, opened, pasted};
use std::collections::BTreeSet;
use unfold::Document;
use unfold_kernel::Rule;
use unfold_view::Session;
use unfold_view::gallery::COURSE;
use unfold_view::learn::attempt::{MakePlay, Play, ShowAttempt};
use unfold_view::learn::exercise::{Correctness, Graded, Progress, Score};
use unfold_view::learn::path::ShowPath;
use unfold_view::page::{Action, State};
use unfold_workbook::{Answer, Attempt, Task};

/// Each task's answer, worked out from its wording: `y` or `n`, or the states to mark. For a formula or
/// a model, a right one that is not the teacher's, and after `::` a near miss. In a model, `;` ends a
/// line unless it has statements, and `a => b` is the given one with b for a. A path is the place of each
/// step among those on offer.
const SOLUTIONS: [&[&str]; 23] = [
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
    &[
        "!EF error :: EG !error",
        "!EF AG !grant :: AG AF grant",
        "G (request -> F grant) :: AG (request -> EF grant)",
        "grant | !error & EX E[!error U grant] :: EF grant & !error",
    ],
    &[
        "a -> b; b -> c, d; c -> a; d -> a; a: idle; b: paid; c: ticket :: a -> b -> c -> d -> a; a: idle; b: paid; c: ticket",
    ],
    &[
        "!AF p :: AG !p",
        "AG !p & AG !q :: AG (!p | !q)",
        "a -> a, b; b -> b; a: p; b: q :: a -> b -> a; a: p; b: q",
    ],
    &["jammed, open;open -> open => open;open -> idle :: open -> open => open -> idle"],
    &[
        "n",
        "y",
        "!F (green & X !yellow) :: G (green -> F yellow)",
        "!G F !red :: G F red",
        "F green & (red W green) :: red W green",
    ],
    &["y", "n", "y", "a -> a, b; b -> c; c -> c; a: p; c: p :: a -> b; b -> b; b: p"],
    &[
        "n",
        "y",
        "!read W login :: G (read -> Y O login)",
        "G (logout -> !X read) :: G (read -> !O logout)",
        "(!read W login) & G (logout & !login -> !read W login) :: G (read -> O login & !logout)",
    ],
    &["n", "y", "press & n < 3 : n + 1 => press : (n + 1) mod 4 :: TRUE : n => n = 3 : 0;TRUE : n"],
    &["n", "nw ww cw", "y"],
    &[
        "y",
        "0 1 0 0 0 0 :: 0 0 0 0 0 0",
        "!<> (n > 2) :: [] (n < 2)",
        "seen = n; n = seen + 1 => atomic { seen = n; n = seen + 1 } :: n = seen + 1 => atomic { n = seen + 1 }",
    ],
    &[
        "n",
        "0 :: ",
        "left ! 2; right ? bob => right ? bob; left ! 2 :: left ! 2; => end: left ! 2;",
    ],
    &[
        "y",
        "n",
        "[] (P[0]@inside -> !P[1]@inside) :: [] !P[0]@inside",
        "!locked -> => !locked && last != _pid -> :: !locked -> => last == _pid ->",
    ],
];

/// Gives the selected task its right answer, or a wrong one, and asks for the feedback.
fn answer(state: &mut State, solution: &str, is_right: bool) -> Graded {
    let (task, holds) = (state.entry().task, (solution == "y") == is_right);
    let text = solution.split(" :: ").nth(usize::from(!is_right)).unwrap_or_default();
    if let Some(given) = state.book.requirements().map(|it| it.given) {
        let end = match state.language() {
            language if language.has_statements() => ";",
            language if language.has_variables() => ";\n",
            _ => "\n",
        };
        let text = text.replace(';', end);
        let model =
            text.split_once(" => ").map_or(text.clone(), |(a, b)| given.text().replace(a, b));
        assert_ne!(model, **given.text());
        state.act(Action::Text(pasted(&model)));
    } else if task == Task::Write {
        state.act(Action::Formula(pasted(text)));
    }
    let session = &mut Session::with_model(state.book.model());
    let attempt = (task == Task::Prove).then(|| {
        let attempt = Attempt { holds, ..Attempt::default() };
        let of = ShowAttempt { subject: state.subject(), attempt, opponent: false };
        ask(session, MakePlay { of, play: Play::Finish }).0
    });
    let mut path = Answer::default();
    for place in text.split_whitespace().filter(|_| task == Task::Refute) {
        let view = ask(
            session,
            ShowPath { subject: state.subject(), answer: path, filter: String::new() },
        );
        path = view.answer(
            usize::MAX,
            Some(&view.choices[place.parse::<usize>().unwrap()].visit),
            None,
        );
    }
    let marked = solution.split(' ').skip(usize::from(!is_right)).map(String::from).collect();
    state.act(Action::Attempt { opponent: false, attempt });
    state.act(Action::Answer(Answer { holds: Some(holds), marked, checked: true, ..path }));
    ask(session, state.grade(state.book.selected).unwrap())
}

fn progress(state: &State) -> Progress {
    ask(&mut Session::default(), Score(vec![state.book.to_draft().unwrap()])).remove(0)
}

#[test]
fn the_course_can_be_solved_refuses_wrong_answers_and_uses_all_fifteen_rules() {
    let mut rules = BTreeSet::new();
    assert_eq!(COURSE.len(), SOLUTIONS.len());
    for (example, solutions) in COURSE.iter().zip(SOLUTIONS) {
        assert!(!Document::read(example.text).has_errors(), "{}", example.name);
        let mut state = opened(example.exercise());
        let Progress(tasks) = progress(&state);
        assert_eq!(tasks.len(), solutions.len(), "{}", example.name);
        for (done, (((page, formula), _), solution)) in tasks.into_iter().zip(solutions).enumerate()
        {
            state.act(Action::Turn(page, Some(formula)));
            assert_eq!(progress(&state).solved(), done, "{}", example.name);
            let Graded { correctness, feedback, .. } = answer(&mut state, solution, false);
            assert_eq!(correctness, Correctness::Wrong, "{solution}: {feedback}");
            assert!(state.entry().task != Task::Mark || solution.starts_with(&feedback.0[0].text));
            assert_eq!(progress(&state).solved(), done, "{solution}");

            let Graded { correctness, feedback, .. } = answer(&mut state, solution, true);
            assert_eq!(correctness, Correctness::Right, "{solution}: {feedback}");
            let steps = state.entry().attempt.iter().flat_map(|attempt| &attempt.steps);
            rules.extend(steps.map(|step| step.rule.clone()));
        }
        assert!(progress(&state).is_complete(), "{}", example.name);
    }
    rules.retain(|rule| !Rule::from_name(rule).unwrap().is_added());
    assert_eq!(rules, Rule::LAB.map(Rule::name).into());
}
