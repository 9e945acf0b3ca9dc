//! The table of operators, the logics of formulas, and Kripke structures.

use std::collections::BTreeSet;
use std::sync::Arc;
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::operator::Functor;
use unfold_logic::{
    Binary, Constraint, Ctl, Formula, Kripke, Logic, Model, Node, Notation, Operator, Subformulas,
    Unary, Valuation,
};

/// `p` under unary operators, outermost first.
fn nested(operators: &str) -> Formula {
    let mut table = Subformulas::default();
    let mut root = table.atom("p");
    for spelling in operators.split_whitespace().rev() {
        root = table.add(Node::new(Operator::spelled(spelling).unwrap(), &[root]));
    }
    table.formula(root)
}

/// 0 → 1 ⇄ 2, and 3 → 4, which is a dead end. `p` labels the odd states.
fn model() -> Arc<Model> {
    let successors = [vec![1], vec![2, 1], vec![1], vec![4], vec![]];
    let row = |(successors, state): (Vec<u32>, u32)| {
        (format!("s{state}"), successors, Vec::from_iter((state % 2 == 1).then(|| "p".into())))
    };
    Arc::new(Model::from_rows(successors.into_iter().zip(0..).map(row)))
}

#[test]
fn no_spelling_and_no_term_belongs_to_two_operators() {
    for &operator in Operator::ALL {
        for spelling in operator.spellings() {
            assert_eq!(Operator::spelled(spelling), Some(operator), "{spelling}");
        }
    }
    for functor in Functor::all() {
        for name in functor.names() {
            assert_eq!(Functor::named(&name), Some(functor), "{name}");
        }
    }
    let names: BTreeSet<String> = Functor::all().flat_map(Functor::names).collect();
    let expected = "neg not and or imp iff ax ex af ef ag eg au eu aw ew ar er";
    assert_eq!(names, expected.split(' ').map(String::from).collect());
}

#[test]
fn a_formula_is_ctl_only_if_each_future_operator_has_its_own_quantifier() {
    for (operators, logic) in [
        ("!", Logic::Propositional),
        ("G F", Logic::Ltl),
        ("Y", Logic::Ltl),
        ("A G ! E F", Logic::Ctl),
        ("A G F", Logic::CtlStar),
        ("G A F", Logic::CtlStar),
        ("A ! G", Logic::CtlStar),
        ("A", Logic::CtlStar),
        ("E O", Logic::CtlStar),
    ] {
        assert_eq!(nested(operators).logic(), logic, "{operators}");
    }
}

#[test]
fn a_path_formula_that_is_shared_with_a_quantified_one_is_not_ctl() {
    let mut table = Subformulas::default();
    let p = table.atom("p");
    let (path, quantified) =
        (table.add(Node::Unary(Unary::Globally, p)), table.add_ctl(Ctl::Globally(All, p)));
    let both = table.add(Node::And(quantified, path));
    assert_eq!(table.formula(both).logic(), Logic::CtlStar);
    assert_eq!(table.formula(both).to_string(), "AG p ∧ G p");
}

#[test]
fn a_quantifier_and_its_operator_count_and_print_as_one() {
    let mut table = Subformulas::default();
    let (p, q) = (table.atom("p"), table.atom("q"));
    let until = table.add_ctl(Ctl::Until(Exists, p, q));
    let root = table.add_ctl(Ctl::Globally(All, until));
    let path = table.add(Node::Binary(Binary::Until, p, q));
    assert_eq!(table.node(until), Node::Quantified(Exists, path));

    let formula = table.formula(root);
    assert_eq!(formula.size(), 4);
    assert_eq!(formula.spelled(Notation::Term), "ag(eu(p, q))");
    let printed = table.print(root, Notation::Math, usize::MAX);
    assert_eq!(printed.math.to_string(), "AG E[p U q]");
    let occurrences: Vec<_> = printed.occurrences.iter().map(|(id, _)| *id).collect();
    assert_eq!(occurrences, [root, until, p, q]);
}

#[test]
fn each_atom_is_resolved_once_and_can_be_asked_by_atom_or_by_state() {
    let mut asked = Vec::new();
    let valuation = Valuation::new(&model(), ["low", "odd", "low"], |atom| {
        asked.push(atom.to_owned());
        if atom == "low" { [0, 1] } else { [1, 3] }
    });
    assert_eq!(asked, ["low", "odd"]);
    assert_eq!(valuation.states("odd"), [1, 3]);
    assert!(valuation.is_true("low", 1) && !valuation.is_true("low", 3));
    let by_state: Vec<_> = (0..5).map(|state| valuation.atoms_at(state)).collect();
    assert_eq!(by_state, [&[0][..], &[0, 1], &[], &[1], &[]]);
}

#[test]
#[should_panic(expected = "the atom q was not resolved")]
fn an_atom_that_was_not_resolved_is_not_taken_for_false() {
    Valuation::of_labels(&model(), ["p"]).is_true("q", 0);
}

#[test]
fn a_dead_end_counts_if_any_initial_state_reaches_it() {
    let dead_ends = |initial: &[u32]| {
        Kripke::new(model(), initial, Valuation::of_labels(&model(), [])).dead_ends()
    };
    assert_eq!(dead_ends(&[0, 2]), []);
    assert_eq!(dead_ends(&[0, 3]), [4]);
}

#[test]
fn a_constraint_tells_the_edges_of_one_state_apart() {
    let model = model();
    let mut table = Subformulas::default();
    let running = table.atom("running");
    let moving =
        Constraint::new(&model, table.formula(running), |from, to| from != to && from != 0);
    let successors: Vec<Vec<_>> =
        model.states().map(|state| moving.successors(&model, state).collect()).collect();
    assert_eq!(successors, [vec![], vec![2], vec![1], vec![4], vec![]]);
}

#[test]
fn an_inner_question_draws_on_the_outer_budget_and_gives_its_memory_back() {
    use unfold_logic::budget::{Budget, Exceeded, bytes_left, hold, metered, spend, work_left};
    let budget = |work| Budget { work, bytes: 100, ..Budget::NATIVE };
    budget(100).run(|| {
        assert_eq!(
            budget(10).run(|| (spend(50), hold(60), hold(60))),
            (Err(Exceeded::Work), Ok(()), Err(Exceeded::Bytes))
        );
        assert_eq!((work_left(), bytes_left()), (90, 100));
        let answered = (0..100).take_while(|_| metered(|| spend(20)).is_ok()).count();
        assert_eq!((answered, work_left()), (4, 0));
    });
    assert_eq!(metered(work_left), Budget::NATIVE.work);
}
