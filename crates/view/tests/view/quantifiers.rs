//! The explanation of CTL*, from the outside in.

use crate::{ask, subject};
use unfold_view::Session;
use unfold_view::check::Satisfying;
use unfold_view::ltl::timeline::{ShowTimeline, TimelineView};
use unfold_view::ltl::{Level, Source};

const MODEL: &str = "a -> b, c\nb -> a\nc -> c\nb: p\nx -> dead";

fn show(formula: &str, trail: &[Level]) -> TimelineView {
    let (picked, trail) = (Vec::new(), trail.to_vec());
    let source = Source::Path { subject: subject(formula), picked, loop_start: None, trail };
    ask(
        &mut Session::with_model(MODEL),
        ShowTimeline { source, focus: Default::default(), action: None, counts_steps: false },
    )
}

fn trail(view: &TimelineView) -> Vec<String> {
    let quantifier = view.path.as_ref().unwrap().quantifier.as_ref().unwrap();
    quantifier.trail.iter().map(|level| level.1.to_string()).collect()
}

#[test]
fn a_cell_leads_on_to_the_quantifier_there() {
    let formula = "A G E G F p";
    let outer = show(formula, &[]);
    assert_eq!(trail(&outer), ["a ⊭ AG E G F p"]);
    let rows = Vec::from_iter(outer.rows.iter().map(|row| row.formula.to_string()));
    assert_eq!(rows, ["G E G F p", "E G F p"]);
    assert_eq!(outer.loss, "");

    let first = outer.path.unwrap().quantifier.unwrap().trail.remove(0).0;
    let inner = show(formula, &[first.clone(), outer.inner.unwrap().0]);
    assert_eq!(trail(&inner), ["a ⊭ AG E G F p", "c ⊭ E G F p"]);
    assert!(!inner.holds && inner.inner.is_none());

    let witness = show(formula, &[first.clone(), (3, "b".into())]);
    assert_eq!((witness.holds, witness.marks.walk.unwrap().label.as_str()), (true, "Witness"));
    // What an edit has made impossible is dropped.
    for stale in [(3, "x"), (3, "gone"), (2, "b"), (99, "b")] {
        assert_eq!(trail(&show(formula, &[first.clone(), (stale.0, stale.1.into())])).len(), 1);
    }
}

#[test]
fn of_several_quantifiers_the_one_that_settles_it_is_shown() {
    let view = show("E G F p & A F G p & EX p", &[]);
    assert_eq!(trail(&view), ["a ⊭ A F G p"]);
    assert_eq!(view.path.unwrap().quantifier.unwrap().outermost.len(), 3);
}

#[test]
fn state_formulas_and_path_formulas_are_marked_on_the_graph() {
    let session = &mut Session::with_model("a -> b, c\nb -> a\nc -> c\nb: p");
    let mut marked = |subformula| {
        let (set, legend) = ask(session, Satisfying { subject: subject("E G F p"), subformula })
            .satisfying
            .unwrap();
        ([0, 1, 2].map(|state| set.contains(state)), legend.to_string())
    };
    assert_eq!(marked(3), ([true, true, false], "E G F p".into()));
    assert_eq!(marked(1), ([false, true, false], "F p on every path that starts there".into()));
}
