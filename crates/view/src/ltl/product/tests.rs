use super::{ProductView, ShowProduct, Stage, negation};
use crate::{Question, Session, Subject};
use unfold::internal::ltl::{Positions, distinguish};

const SERVER: &str =
    "-> idle\nidle -> idle, busy\nbusy -> done\ndone -> idle\nbusy: req\ndone: ack\n";
const STALLING: &str =
    "-> idle\nidle -> idle, busy\nbusy -> busy, done\ndone -> idle\nbusy: req\ndone: ack\n";

fn shown(model: &str, formula: &str) -> ProductView {
    let subject = Subject { formula: formula.into(), ..Subject::default() };
    ShowProduct(subject).answer(&mut Session::with_model(model)).unwrap()
}

/// The sentences from `stage` on.
fn sentences(view: &ProductView, stage: Stage) -> Vec<String> {
    let steps = view.steps.iter().filter(|step| step.stage >= stage);
    steps.map(|step| step.sentence.to_string().replace('\u{a0}', " ")).collect()
}

fn ring(states: usize) -> String {
    let edges = (0..states).map(|at| format!("s{at} -> s{}\n", (at + 1) % states));
    format!("-> s0\n{}s1: req\ns2: ack\n", edges.collect::<String>())
}

#[test]
fn the_negation_is_moved_inwards_over_every_operator() {
    let read = |text: &str| unfold::ltl::read_formula(text).unwrap();
    assert_eq!(negation::inwards(&read("G (p -> F q)")), read("F (p & G !q)"));
    for text in ["(p W q) | (p U !q) & TRUE", "X (p <-> Y q) R Z FALSE", "(O p S H q) T F q"] {
        let (moved, plain) = (negation::inwards(&read(text)), read(&format!("!({text})")));
        assert_eq!(distinguish(&moved, &plain, Positions::All), Ok(None), "{text}");
    }
}

#[test]
fn a_true_formula_ends_in_components_of_which_none_accepts() {
    let view = shown(SERVER, "G (req -> F ack)");
    assert_eq!(
        sentences(&view, Stage::Product)[1..],
        [
            "An edge is a step of both. (idle, q0) → (busy, q1) is one, since the model has idle → busy, and the automaton has q0 → q1 on req ∧ ¬ack, which is true at busy.",
            "An infinite path ends up circling in one strongly connected component: a largest set of states that all reach one another. One component has a cycle.",
            "Component 1, of (idle, q0), (busy, q0) and (done, q0), has no accepting state. A path that stays in it is not accepted.",
            "(busy, q1) is accepting, but lies on no cycle. So a path passes it once at most.",
            "No component accepts. So no path from idle satisfies the negation, and the formula holds.",
        ]
    );
    let marks = view.in_model(&view.steps[3]);
    assert_eq!(
        (marks.edges, marks.badges),
        (vec![(0, 1)], vec![(0, "q0".into()), (1, "q1".into())])
    );
}

#[test]
fn a_false_formula_ends_in_the_loop_of_its_counterexample() {
    let view = shown(STALLING, "G (req -> F ack)");
    assert_eq!(
        sentences(&view, Stage::Components)[2..],
        [
            "Component 2 accepts. It has the accepting state (busy, q1). So a path can come back to that state for ever.",
            "The automaton accepts the path that loops through (busy, q1). Leave out the automaton’s states, and it is the counterexample: the model can go idle → busy and then stay at busy for ever.",
        ]
    );
    let marked = view.in_product(view.steps.last().unwrap()).edges;
    assert_eq!(
        [marked.iter().filter(|it| it.stem).count(), marked.iter().filter(|it| it.cycle).count()],
        [1, 1]
    );
}

#[test]
fn an_unfair_component_is_told_from_one_without_an_accepting_state() {
    let view = shown(&format!("{STALLING}fair !req\n"), "G (req -> F ack)");
    assert_eq!(
        sentences(&view, Stage::Components)[2..],
        [
            "Component 2, of (busy, q1), has an accepting state, but never meets C₁ (¬req). A path that stays in it is not fair, and does not count.",
            "No component accepts. So no fair path from idle satisfies the negation, and the formula holds.",
        ]
    );
}

#[test]
fn an_empty_automaton_and_an_empty_product_end_the_argument_early() {
    assert!(
        sentences(&shown(SERVER, "G req -> F req"), Stage::Conclusion)[0]
            .starts_with("The formula is valid.")
    );
    let view = shown(SERVER, "req -> G ack");
    assert!(
        view.product.is_none()
            && sentences(&view, Stage::Product)[0].ends_with("the product is empty.")
    );
}

#[test]
fn a_large_product_is_summarised() {
    let view = shown(&ring(1000), "G (req -> F ack)");
    assert!(view.product.is_none());
    assert_eq!(view.summary.iter().map(|row| row.1).collect::<Vec<_>>(), [1001, 1001, 1, 1, 1, 0]);
    assert!(
        sentences(&view, Stage::Components)[1]
            .starts_with("A component of 1,000 states has no accepting")
    );

    let view = shown(&format!("{}s1 -> s1\n", ring(1000)), "G (req -> F ack)");
    assert_eq!((view.product.unwrap().figures.len(), view.summary.last().unwrap().1), (2, 1));
}

#[test]
fn an_automaton_too_large_to_draw_leaves_the_checkers_own_figures() {
    for (formula, ending) in [
        ("G (ack -> Y req | Y Y Y Y Y Y Y req)", "the formula holds."),
        ("G (ack -> Y Y Y Y Y Y req)", "for ever."),
    ] {
        let view = shown(SERVER, formula);
        assert!(view.automaton.is_none() && view.summary.len() == 3, "{formula}");
        assert!(sentences(&view, Stage::Conclusion)[0].ends_with(ending), "{formula}");
    }
}
