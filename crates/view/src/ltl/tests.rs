use super::timeline::{Role, ShowTimeline, TimelineView, WINDOW};
use super::words::{Change, Compare, EditWord, Equivalence, Part, ReadWord};
use super::{ReadingNotes, Source};
use crate::problem::Edit;
use crate::proof::Move;
use crate::{Question, Session, Subject};
use unfold::internal::draw::tree::Shape;
use unfold::internal::workbook::{Cursor, Focus};

const MODEL: &str = "[[a, [b, c]], [b, [a]], [c, [a]]]. [[a, []], [b, [p]], [c, [q]]].";

fn word(formula: &str, word: &str) -> Source {
    Source::Word { formula: formula.into(), word: word.into() }
}

/// The timeline after these moves, each made from the focus that the one before left.
fn after(source: &Source, moves: &[Move]) -> TimelineView {
    let mut session = Session::with_model(MODEL);
    let mut show = |focus, action| {
        ShowTimeline { source: source.clone(), focus, action, counts_steps: true }
            .answer(&mut session)
            .unwrap()
    };
    let focus =
        moves.iter().fold(Focus { cell: None, cursor: Cursor::FOLDED }, |focus, &action| {
            show(focus, Some(action)).focus
        });
    show(focus, None)
}

/// One line a row: a cell is `1` or `0`, with a sign for its role.
fn rows_as_text(view: &TimelineView) -> Vec<String> {
    let cell = |&(value, role): &(bool, Role)| {
        format!(" {}{}", u8::from(value), ["", "!", "*", "+"][role as usize])
    };
    view.rows
        .iter()
        .map(|row| format!("{}:{}", row.formula, row.cells.iter().map(cell).collect::<String>()))
        .collect()
}

#[test]
fn causes_are_marked_down_to_the_atoms() {
    let view = after(&word("G (q -> Y p)", "{p} {q} ({q})^w"), &[]);
    let expected =
        ["G (q → Y p): 0! 0 0", "q → Y p: 1 1 0*", "Y p: 0 1 0+", "q: 0 1 1+", "p: 1 0+ 0"];
    assert_eq!(rows_as_text(&view), expected);
    assert_eq!(view.bad_prefix, Some(3));
    assert_eq!(
        view.explanation.to_string(),
        "G (q → Y p) is false at position 0, because q → Y p is false at 2."
    );
}

#[test]
fn the_timeline_reaches_as_far_as_the_bad_prefix() {
    let view = after(&word("X X X X p", "({} {})^w"), &[]);
    assert_eq!((view.bad_prefix, view.columns.len()), (Some(5), 6));
}

#[test]
fn stepping_forward_unfolds_the_whole_reason_and_stepping_back_undoes_it() {
    let source = word("G (p | X q)", &format!("{} ({{p}})^w", "{p} ".repeat(2 * WINDOW)));
    let end = after(&source, &[Move::Forward; 300]);
    assert!(end.derivation.steps.iter().all(|step| step.has_bar()));
    assert_eq!(end.derivation.steps.len(), 1 + 2 * (2 * WINDOW + 1));
    assert_eq!(end.step_count, Some(end.derivation.steps.len() as u32));
    assert_eq!(end.origin.1 as usize, 2 * WINDOW);
    let there_and_back = after(&source, &[[Move::Forward; 5], [Move::Back; 5]].concat());
    assert_eq!(
        there_and_back.derivation.steps.iter().map(|step| step.shape).collect::<Vec<_>>(),
        [Shape::Folded]
    );
}

#[test]
fn a_stored_cursor_keeps_its_pages_of_premises_and_its_selected_cell() {
    let source = word("G (p | q)", &format!("{} ({{p}})^w", "{p} ".repeat(149)));
    let show = |open: &[(u32, u32)], step, action| {
        let cursor = Cursor { open: open.into(), step, ..Cursor::default() };
        let (source, focus) = (source.clone(), Focus { cell: None, cursor });
        let question = ShowTimeline { source, focus, action, counts_steps: false };
        question.answer(&mut Session::default()).unwrap()
    };
    let second_page = show(&[(0, 0), (1, 64)], 66, None);
    assert_eq!(second_page.derivation.steps.len(), 1 + 128 + 1 + 1);
    assert_eq!(second_page.derivation.steps[66].judgement.to_string(), "64 ⊨ p");
    assert_eq!((second_page.cell, second_page.step_count), ((2, 64), None));

    let more = show(&[(0, 0)], 65, None);
    assert_eq!(more.derivation.steps[65].judgement.to_string(), "… 86 more");
    assert_eq!(more.cell, (0, 0));

    // Back from the first premise of a page takes that page away again.
    assert_eq!(show(&[(0, 0), (1, 64)], 65, Some(Move::Back)).focus.cursor.open, [(0, 0)]);
}

#[test]
fn a_cause_that_lasts_names_its_positions() {
    let explained = |formula| after(&word(formula, "{p} {p} ({q})^w"), &[]).explanation.to_string();
    assert_eq!(
        explained("p U q"),
        "p U q is true at position 0, because p is true at every position from 0 to 1 and q is true at 2."
    );
    let past = after(&word("X H p", "{p} {p} ({q})^w"), &[Move::Forward; 2]);
    assert_eq!(
        past.explanation.to_string(),
        "H p is true at position 1, because p is true at every position so far."
    );
}

#[test]
fn a_picked_path_keeps_what_the_model_allows_and_is_closed_where_asked() {
    let path = |picked: &str, loop_start| {
        let subject = Subject { scope: crate::Scope::at("a"), formula: "G F (p | q)".into() };
        let picked = picked.split_whitespace().map(String::from).collect();
        after(&Source::Path { subject, picked, loop_start, trail: Vec::new() }, &[]).word.unwrap()
    };
    assert_eq!(path("", None), "({} {p})^w");
    assert_eq!(path("a c b", None), "({} {q})^w");
    assert_eq!(path("a b a c a", None), "{} {p} ({} {q})^w");
    assert_eq!(path("a b a c a", Some(0)), "({} {p} {} {q})^w");
}

#[test]
fn editing_a_word_never_empties_its_loop() {
    let edit = |word: &str, change| {
        EditWord { word: word.into(), formula: "G p".into(), change }
            .answer(&mut Session::default())
            .unwrap()
    };
    assert_eq!(edit("{p} ({q})^w", Change::Toggle("a b".into(), 1)), "{p} ({q,'a b'})^w");
    assert_eq!(edit("{p} ({q})^w", Change::Toggle("p".into(), 0)), "{} ({q})^w");
    assert_eq!(edit("{p} ({q})^w", Change::Shorten(Part::Loop)), "{p} ({q})^w");
}

#[test]
fn comparing_needs_no_model() {
    let compare = |left: &str, right: &str| {
        Compare([left.into(), right.into()])
            .answer(&mut Session::with_model("[["))
            .unwrap()
            .equivalence
    };
    assert_eq!(compare("H O p", "O H p"), Ok(Equivalence::Equivalent));
    assert!(matches!(compare("O p", "p"), Ok(Equivalence::InitiallyEquivalent(_, 1))));
    assert!(matches!(compare("F p", "p"), Ok(Equivalence::Different(_))));
    assert!(
        matches!(compare("F p", "EF p"), Ok(Equivalence::OnModels(found)) if found.is_yes == Some(false))
    );
    assert!(
        matches!(compare("F p", "AF p"), Ok(Equivalence::OnModels(found)) if found.is_yes == Some(true))
    );
}

/// The verdict on two formulas beside a model, and the notes on how they were read.
fn beside(model: &str, formula: &str, other: &str) -> (bool, Vec<String>) {
    let session = &mut Session::with_model(model);
    let compared = Compare([formula.into(), other.into()]).answer(session).unwrap();
    let notes = ReadingNotes { formula: formula.into(), other: other.into() }.answer(session);
    let is_same = compared.equivalence.unwrap() == Equivalence::Equivalent;
    (is_same, notes.unwrap().iter().map(ToString::to_string).collect())
}

#[test]
fn a_spelling_means_the_same_beside_any_model() {
    let pairs = [("G F p", "GFp"), ("p U q", "pUq"), ("G true", "G 1"), ("G F p & z", "GFp & z")];
    for model in ["", "[[", MODEL, "a -> a\na: z"] {
        for (formula, other) in pairs {
            assert_eq!(beside(model, formula, other), (true, vec![]), "{other} beside {model}");
            assert!(beside(model, other, formula).0, "{other} beside {model}");
        }
    }
    let on_word = ShowTimeline {
        source: word("GFz", "({z})^w"),
        focus: Focus::default(),
        action: None,
        counts_steps: false,
    };
    assert!(on_word.answer(&mut Session::with_model(MODEL)).unwrap().holds);
}

#[test]
fn a_note_says_where_the_model_or_the_list_reads_otherwise() {
    let note = |model, formula, other| {
        let (is_same, notes) = beside(model, formula, other);
        (is_same, notes.join("\n"))
    };
    let listed = "Here the formula is read as G F p. On the model it is read as 'GFp'.";
    assert_eq!(note("a -> a", "GFp", "G F p"), (true, listed.into()));
    let whole = "The model has an atom GFp, so the formula is read as 'GFp'. Without the model it is G F p.";
    assert_eq!(note("a -> a\na: GFp", "G F p", "GFp"), (false, whole.into()));
    let split = "The model has an atom req, so the formula is read as O req. Without the model it is 'Oreq'.";
    assert_eq!(note("a -> a\na: req", "Oreq", "O req"), (true, split.into()));
}

#[test]
fn the_second_formula_of_a_program_is_read_by_its_front_end() {
    let session = &mut Session::with_model("MODULE main VAR x : 0..2;");
    let mut compare = |other: &str| Compare(["G x = 1".into(), other.into()]).answer(session);
    assert_eq!(compare("G G x = 1").unwrap().problems, []);
    assert!(compare("G y").unwrap().problems[0].is_error);
}

#[test]
fn an_atom_that_the_formula_lacks_is_repaired_in_every_letter() {
    let word = "{redy} ({redy} {ready})^w";
    let read = |formula: &str| {
        let question = ReadWord { word: word.into(), formula: formula.into() };
        question.answer(&mut Session::with_model(MODEL)).unwrap()
    };
    let [problem] = &read("GFready")[..] else { panic!("not one warning") };
    let repaired = Edit::apply(&problem.fix.as_ref().unwrap().1, word);
    assert_eq!((problem.is_error, &*repaired), (false, "{ready} ({ready} {ready})^w"));
    assert_eq!(read("G ("), []);
}

#[test]
fn the_examples_have_the_verdicts_that_their_comments_lead_one_to_expect() {
    let verdicts = |example: &crate::gallery::Example| -> String {
        let claims = unfold::Document::read(example.text).claims().to_vec();
        claims.iter().map(|claim| if claim.check().unwrap().holds() { '+' } else { '-' }).collect()
    };
    let found: Vec<_> = crate::gallery::LTL.iter().map(verdicts).collect();
    assert_eq!(found, ["++--", "--++", "++-", "--+", "+-"]);
}
