use crate::{DOOR, ask, subject};
use unfold_syntax::{Family, File, generate};
use unfold_view::Session;
use unfold_view::short::{ShortMove, ShortView, ShowShortProof, WINDOW};
use unfold_workbook::ShortCursor;

fn after(model: &str, formula: &str, moves: &[ShortMove]) -> ShortView {
    let session = &mut Session::with_model(model);
    let mut show = |cursor| ask(session, ShowShortProof { subject: subject(formula), cursor });
    moves.iter().fold(show(ShortCursor::default()), |view, &action| {
        show(view.after(view.cursor.clone(), action))
    })
}

#[test]
fn a_claim_marks_its_states_and_a_line_its_edges() {
    let claim = after(DOOR, "AG EF light", &[ShortMove::Step(true)]);
    assert_eq!(
        (claim.marks.satisfying.unwrap().0.count(), claim.marks.edges.len(), claim.inference),
        (3, 2, None)
    );
    let line = after(DOOR, "AG EF light", &[ShortMove::Line(4)]);
    assert_eq!(
        (line.cursor.claim, line.marks.current, &line.marks.edges[..]),
        (1, Some(1), &[(1, 2)][..])
    );
    assert_eq!(line.inference.unwrap().premises[0].to_string(), "wide ⊢ EF light");
    assert_eq!(Vec::from_iter(line.claims.iter().map(|claim| claim.lines.len())), [0, 3, 0]);
}

#[test]
fn a_reference_into_a_large_claim_shows_the_lines_around_it() {
    let ring = File::new(generate(Family::Ring, 500, 1)).model().to_string();
    let view = after(&ring, "AG TRUE", &[ShortMove::Line(777)]);
    let lines = &view.claims[1].lines;
    assert!(lines.len() == WINDOW as usize && lines.iter().any(|line| line.number == 777));
}

#[test]
fn a_cursor_from_another_proof_does_no_harm() {
    let cursor = ShortCursor { open: vec![9, u32::MAX], claim: u32::MAX, line: Some(u32::MAX) };
    let view = ask(
        &mut Session::with_model(DOOR),
        ShowShortProof { subject: subject("EF light"), cursor },
    );
    assert_eq!((view.cursor.claim, view.cursor.line, view.can_step()), (1, None, [true, false]));
}
