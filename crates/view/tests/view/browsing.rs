use crate::{DOOR, ask, subject};
use unfold_draw::tree::Shape;
use unfold_proof::browser::{LINE_COST, ProofBrowser, Unfolded};
use unfold_syntax::{Family, Parts, generate};
use unfold_view::Session;
use unfold_view::proof::{Move, Navigate, ProofView, ShowProof, UNFOLD_ALL_STEPS};
use unfold_workbook::Cursor;

struct Reader(Session, &'static str, Cursor);

impl Reader {
    fn new(model: &str, formula: &'static str) -> Self {
        Self(Session::with_model(model), formula, Cursor::default())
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
    Parts::split(&generate(Family::Complete, states, 1)).model
}

#[test]
fn stepping_forward_visits_every_step_and_stepping_back_retraces_it() {
    let mut reader = Reader::new(DOOR, "AG EF light");
    let mut cursors = vec![Cursor::default()];
    let last = loop {
        let view = reader.make(Move::Forward);
        assert_eq!(view.selected as usize, cursors.len() - 1);
        cursors.push(reader.2.clone());
        if view.is_at_end() {
            break view;
        }
    };
    assert_eq!(last.steps, Reader::new(DOOR, "AG EF light").make(Move::UnfoldAll).steps);
    for cursor in cursors.iter().rev().skip(1) {
        reader.make(Move::Back);
        assert_eq!(&reader.2, cursor);
    }
}

#[test]
fn the_selected_step_is_explained_and_marked() {
    let view = Reader::new(DOOR, "ef(light)").make(Move::UnfoldAll);
    assert_eq!(
        view.explanation.to_string(),
        "light is not true at shut, so follow the edge to ajar."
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
        (UNFOLD_ALL_STEPS / 2..=UNFOLD_ALL_STEPS + 1).contains(&view.steps.len())
            && view.has_folded()
    );
}

#[test]
fn a_step_with_many_premises_shows_them_a_page_at_a_time() {
    let mut reader = Reader::new(&complete(150), "ax(TRUE)");
    for (shown, more) in [(64, "… 86 more"), (128, "… 22 more")] {
        reader.make(Move::Last);
        let steps = reader.make(Move::In).steps;
        assert_eq!((steps.len(), steps[shown + 1].shape), (shown + 2, Shape::More));
        assert_eq!(steps[shown + 1].judgement.to_string(), more);
    }
    assert_eq!(reader.make(Move::Toggle(129)).steps.len(), 151);
}

#[test]
fn a_cursor_from_another_proof_or_from_nowhere_does_no_harm() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let mut reader = Reader::new(DOOR, "AG EF light");
        let mut number = || if rng.u8(..10) == 0 { u32::MAX } else { rng.u32(..3) };
        reader.2 = Cursor { open: (0..8).map(|_| (number(), number())).collect(), step: number() };
        let view = reader.make(Move::Next);
        assert!((view.selected as usize) < view.steps.len());
    }
}

#[test]
fn the_depth_that_is_said_to_fit_is_the_greatest_that_does() {
    let (labelling, start) =
        Session::with_model(&complete(12)).labelling(&subject("ag(TRUE)")).unwrap();
    for cost in [LINE_COST, 3 * LINE_COST, 40 * LINE_COST] {
        for lines in [1, 13, 14, 100, 157, 158, 400] {
            let unfold = |depth| {
                let mut browser = ProofBrowser::new(&labelling, start, &Cursor::default()).unwrap();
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
