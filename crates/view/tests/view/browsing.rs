use crate::{DOOR, ask, subject};
use unfold_draw::tree::Shape;
use unfold_proof::browser::{LINE_COST, ProofBrowser, Unfolded};
use unfold_syntax::{Family, File, generate};
use unfold_view::Session;
use unfold_view::proof::{CountSteps, Move, Navigate, ProofView, ShowProof, UNFOLD_ALL_STEPS};
use unfold_workbook::Cursor;

struct Reader(Session, &'static str, Cursor);

impl Reader {
    fn new(model: &str, formula: &'static str) -> Self {
        Self(Session::with_model(model), formula, Cursor::FOLDED)
    }

    fn make(&mut self, action: Move) -> ProofView {
        let from = ShowProof { subject: subject(self.1), cursor: self.2.clone() };
        let (to, view) = ask(&mut self.0, Navigate { from, action });
        self.2 = to.cursor.clone();
        // A link or a reload must show what the move did.
        assert_eq!(view, ask(&mut self.0, to));
        view
    }
}

fn complete(states: usize) -> String {
    File::new(generate(Family::Complete, states, 1)).model().to_string()
}

#[test]
fn stepping_forward_unfolds_every_step_counts_them_and_stepping_back_retraces_it() {
    let diamond = "[[a, [b, c]], [b, [d]], [c, [d]], [d, [a, d]]]. [[a, []], [b, []], [c, []], [d, [light]]].";
    for (model, repeats) in [(DOOR, 0), (diamond, 1)] {
        let mut reader = Reader::new(model, "AG EF light");
        let count = ask(&mut reader.0, CountSteps(subject(reader.1))).unwrap();
        let mut cursors = vec![Cursor::FOLDED];
        let mut views = Vec::new();
        for position in 1..=count {
            let view = reader.make(Move::Forward);
            assert_eq!(
                (view.position, view.is_at_end, view.reached),
                (position, position == count, view.selected)
            );
            cursors.push(reader.2.clone());
            views.push(view);
        }
        assert_eq!(
            views
                .iter()
                .filter(|view| view.explanation.to_string().contains("proved before"))
                .count(),
            repeats
        );
        assert_eq!(
            views.last().unwrap().derivation,
            Reader::new(model, reader.1).make(Move::UnfoldAll).derivation
        );
        for cursor in cursors.iter().rev().skip(1) {
            reader.make(Move::Back);
            assert_eq!(&reader.2, cursor);
        }
    }
}

#[test]
fn a_proof_opens_with_its_first_steps_unless_it_has_been_folded() {
    let mut reader = Reader(Session::with_model(DOOR), "ef(light)", Cursor::default());
    assert_eq!(reader.make(Move::First).derivation.steps.len(), 4);
    assert_eq!(reader.make(Move::FoldAll).derivation.steps.len(), 1);
}

#[test]
fn a_long_subformula_has_one_name_throughout_and_the_name_is_no_atoms() {
    for (formula, root, definition) in [
        ("AG !(dark & light)", "shut ⊢ AG φ", "φ = ¬dark ∨ ¬light"),
        ("AG !(φ & light)", "shut ⊢ AG ψ", "ψ = ¬φ ∨ ¬light"),
    ] {
        for action in [Move::First, Move::UnfoldAll] {
            let derivation = Reader::new(DOOR, formula).make(action).derivation;
            assert_eq!(derivation.steps[0].judgement.to_string(), root);
            assert_eq!(
                Vec::from_iter(derivation.definitions.iter().map(ToString::to_string)),
                [definition]
            );
        }
    }
}

#[test]
fn closing_a_loop_has_another_reason_for_all_paths_than_for_one() {
    let closing = |formula| {
        let mut reader = Reader::new(DOOR, formula);
        let steps = reader.make(Move::UnfoldAll).derivation.steps.clone();
        let axiom =
            steps.iter().position(|step| step.condition.to_string().ends_with("∈ U")).unwrap();
        reader.make(Move::Select(axiom as u32)).explanation.to_string()
    };
    for formula in ["AG TRUE", "A[FALSE R TRUE]"] {
        assert!(
            closing(formula).contains("each of its successors gets a premise")
                && !closing(formula).contains("loop")
        );
    }
    for formula in ["EG TRUE", "E[FALSE R TRUE]"] {
        assert!(closing(formula).contains("all the way round this loop"));
    }
}

#[test]
fn the_selected_step_is_explained_and_marked() {
    let view = Reader::new(DOOR, "ef(light)").make(Move::UnfoldAll);
    assert_eq!(
        view.explanation.to_string(),
        "light does not hold at shut, so follow the edge to ajar."
    );
    assert_eq!((view.schema.unwrap().name.as_str(), view.marks.edges), ("EF2", vec![(0, 1)]));
    assert_eq!(view.rewritten, None);
    let view = Reader::new(DOOR, "AG (dark -> light)").make(Move::First);
    assert_eq!(
        (view.holds, view.rewritten.unwrap().to_string().as_str()),
        (false, "EF (dark ∧ ¬light)")
    );
}

#[test]
fn unfolding_all_keeps_to_its_budget() {
    let view = Reader::new(&complete(30), "ag(ef(q))").make(Move::UnfoldAll);
    assert!(
        (UNFOLD_ALL_STEPS / 2..=UNFOLD_ALL_STEPS + 1).contains(&view.derivation.steps.len())
            && view.derivation.has_folded()
    );
}

#[test]
fn a_step_with_many_premises_shows_them_a_page_at_a_time() {
    let mut reader = Reader::new(&complete(150), "ax(TRUE)");
    for (shown, more) in [(64, "… 86 more"), (128, "… 22 more")] {
        reader.make(Move::Last);
        let steps = reader.make(Move::In).derivation.steps.clone();
        assert_eq!((steps.len(), steps[shown + 1].shape), (shown + 2, Shape::More));
        assert_eq!(steps[shown + 1].judgement.to_string(), more);
    }
    assert_eq!(reader.make(Move::Toggle(129)).derivation.steps.len(), 151);
}

#[test]
fn a_cursor_from_another_proof_or_from_nowhere_does_no_harm() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let mut reader = Reader::new(DOOR, "AG EF light");
        let mut number = || if rng.u8(..10) == 0 { u32::MAX } else { rng.u32(..3) };
        reader.2 = Cursor {
            open: (0..8).map(|_| (number(), number())).collect(),
            step: number(),
            reached: number(),
            folded: false,
        };
        let view = reader.make(Move::Next);
        assert!((view.selected as usize) < view.derivation.steps.len());
    }
}

#[test]
fn the_depth_that_is_said_to_fit_is_the_greatest_that_does() {
    let (labelling, start) =
        Session::with_model(&complete(12)).labelling(&subject("ag(TRUE)")).unwrap();
    for cost in [LINE_COST, 3 * LINE_COST, 40 * LINE_COST] {
        for lines in [1, 13, 14, 100, 157, 158, 400] {
            let unfold = |depth| {
                let mut browser = ProofBrowser::new(&labelling, start, &Cursor::FOLDED).unwrap();
                browser.unfold_levels(depth, lines * cost, &|_| cost).unwrap()
            };
            let Unfolded::OverBudget { fits: Some(fits) } = unfold(u32::MAX) else {
                panic!("{lines} lines of {cost}")
            };
            assert_eq!(unfold(fits), Unfolded::Fully, "{lines} lines of {cost}");
            assert_eq!(
                unfold(fits + 1),
                Unfolded::OverBudget { fits: Some(fits) },
                "{lines} lines of {cost}"
            );
        }
    }
}
