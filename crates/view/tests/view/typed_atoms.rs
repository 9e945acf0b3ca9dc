//! The tabs about a formula alone, beside a model with variables.

use crate::{ask, subject, try_ask};
use unfold_view::Session;
use unfold_view::ltl::Source;
use unfold_view::ltl::elimination::ShowElimination;
use unfold_view::ltl::timeline::{ShowTimeline, TimelineView};
use unfold_view::ltl::words::{Change, Classify, Compare, EditWord, Equivalence, Part, ReadWord};

const LAMP: &str = "MODULE main IVAR push : boolean; VAR x : 0..2; mode : {dim, bright};
ASSIGN init(x) := 0; next(x) := push ? (x + 1) mod 3 : x; mode := dim;";

fn timeline(session: &mut Session, source: Source) -> TimelineView {
    ask(
        session,
        ShowTimeline { source, focus: Default::default(), action: None, counts_steps: false },
    )
}

fn compared(session: &mut Session, left: &str, right: &str) -> Result<Equivalence, String> {
    ask(session, Compare([left.into(), right.into()])).equivalence
}

#[test]
fn findings_follow_the_types_and_come_with_values() {
    let session = &mut Session::with_model(LAMP);
    let valid = ask(session, Classify("G (mode = dim | mode = bright)".into()));
    assert_eq!((valid.satisfying.as_deref(), valid.violating), (Some("({mode = dim})^w"), None));

    let invariant = ask(session, Classify("INVARSPEC push -> next(x) > x".into()));
    let view = timeline(session, invariant.source(true).unwrap());
    assert_eq!(view.columns[0].values, ["push", "x=0"]);
    assert!(!view.holds);

    let models = ask(session, Classify("EX x = 1 & EX x = 2".into())).models.unwrap();
    let example = &models.examples[0];
    let mut captions =
        Vec::from_iter(example.drawing.graph.nodes.iter().map(|node| &*node.caption));
    captions.sort();
    assert_eq!(captions, ["x=1", "x=2"]);
    assert!(unfold::Document::read(&example.file).claims()[0].check().unwrap().holds());

    assert_eq!(compared(session, "G x != 2", "G x < 2"), Ok(Equivalence::Equivalent));
    assert_eq!(compared(session, "X x = 1", "LTLSPEC next(x) = 1"), Ok(Equivalence::Equivalent));
    assert!(matches!(
        compared(session, "O x < 2", "x != 2"),
        Ok(Equivalence::InitiallyEquivalent(_, 1))
    ));
    assert!(compared(session, "G push", "EF x = 1").unwrap_err().contains("speaks of steps"));
}

#[test]
fn a_mistake_in_a_letter_has_its_place() {
    let session = &mut Session::with_model(LAMP);
    let cases = [
        ("{x = 1, x = 2} ({})^w", "x = 2", "`x = 2` cannot be true together with `x = 1`"),
        ("({x in {3, 4}})^w", "x in {3, 4}", "the declared types have no values"),
        ("∅ ({ mod3 = dim })^w", "mod3", "mod3"),
        ("({F push})^w", "F push", "no temporal operator"),
        ("({next(x) = 1})^w", "next(x) = 1", "the next letter"),
        ("{x = 1 ({x = 2})^w", "{", "no end"),
        ("{x = 1}", "{x = 1}", "no loop"),
        ("({mode = dim})^w", "{mode = dim}", "does not depend on `mode`"),
    ];
    for (word, place, message) in cases {
        let problem =
            ask(session, ReadWord { word: word.into(), formula: "G x < 2".into() }).remove(0);
        assert_eq!(&word[problem.span], place);
        assert!(problem.message.contains(message), "{}", problem.message);
    }
}

#[test]
fn a_click_changes_values_so_that_the_word_stays_possible() {
    let session = &mut Session::with_model(LAMP);
    let mut edit = |formula: &str, word: &str, change| {
        try_ask(session, EditWord { word: word.into(), formula: formula.into(), change })
    };
    let toggle = |atom: &str| Change::Toggle(atom.into(), 0);
    let formula = "G (x = 1 | x = 2 | push)";
    assert_eq!(edit(formula, "({x = 1, push})^w", toggle("x = 2")).unwrap(), "({push, x = 2})^w");
    assert_eq!(
        edit(formula, "({x > 1})^w", Change::Lengthen(Part::Stem)).unwrap(),
        "{} ({!push, x = 2})^w"
    );
    assert!(edit("G x < 3", "", toggle("x < 3")).unwrap_err().contains("cannot be made false"));
    let stays = || toggle("next(x) = x");
    assert_eq!(edit("G next(x) = x", "({} {})^w", stays()).unwrap(), "({x = 0} {x = 1})^w");
    assert!(edit("G next(x) = x", "({})^w", stays()).unwrap_err().contains("follows itself"));
}

#[test]
fn a_counterexample_becomes_a_word_that_violates_the_formula() {
    let (session, formula) = (&mut Session::with_model(LAMP), "G (push -> X x != 2)");
    let word = timeline(session, Source::path(subject(formula), &Default::default())).word.unwrap();
    assert!(word.contains("{push, x = 1}"), "{word}");
    assert!(!timeline(session, Source::Word { formula: formula.into(), word }).holds);
}

#[test]
fn a_formula_without_past_reads_back_and_says_the_same() {
    let session = &mut Session::with_model(LAMP);
    for formula in
        ["G (x = 2 -> O x = 1)", "G (x = 2 -> !push S x = 1)", "O push", "G F (x < 1 T push)"]
    {
        let view = ask(session, ShowElimination(formula.into()));
        for route in view.automata.into_iter().chain([view.separation.unwrap()]) {
            let text = route.text.unwrap();
            let found = compared(session, formula, &text).unwrap();
            assert!(
                matches!(found, Equivalence::Equivalent | Equivalence::InitiallyEquivalent(..)),
                "{text}"
            );
        }
    }
}
