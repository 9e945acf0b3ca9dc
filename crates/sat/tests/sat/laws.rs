//! The laws of the textbooks, and the likely-looking ones that are none.

use crate::formula;
use crate::oracle::least_size;
use unfold_logic::{Logic, Node};
use unfold_sat::{Search, find_model};

/// The size of a smallest model of `left ∧ ¬right`; 0 if there is none.
fn only(left: &str, right: &str) -> usize {
    let (left, right) = (formula(left).as_state_formula(), formula(right).as_state_formula());
    let only = left.joined(Node::And, &right.under(Node::Not));
    match find_model(&only).unwrap() {
        Search::Found { model, is_smallest: true } => {
            if only.logic() == Logic::Ctl {
                assert_eq!(least_size(&only, 3), Some(model.state_count()), "{only}");
            }
            model.state_count()
        }
        Search::Unsatisfiable => 0,
        Search::NoneUpTo(3..) if only.logic() == Logic::CtlStar => 0,
        other => panic!("{left}, {right}: {other:?}"),
    }
}

fn pairs(table: &str) -> impl Iterator<Item = Vec<&str>> {
    let rows = table.lines().filter(|line| line.contains("::"));
    rows.map(|line| line.split("::").map(str::trim).collect())
}

#[test]
fn the_laws_hold_also_with_temporal_formulas_for_the_letters() {
    for law in pairs(include_str!("../../laws.txt")) {
        for (p, q) in [("p", "q"), ("(EF a)", "(A[b U c])"), ("(AX a | b)", "(EG !b)")] {
            let [left, right] = [law[0], law[1]].map(|it| it.replace('p', p).replace('q', q));
            assert_eq!((only(&left, &right), only(&right, &left)), (0, 0), "{left}, {right}");
        }
    }
}

#[test]
fn false_laws_have_smallest_countermodels() {
    // Then the least size of a model of the left one alone, and of the right one alone.
    let table = "
        EF p & EF q :: EF (p & q) :: 2 :: 0
        AF (p | q) :: AF p | AF q :: 3 :: 0
        AG (p | q) :: AG p | AG q :: 2 :: 0
        EG (p & q) :: EG p & EG q :: 0 :: 3
        AG EF p :: AG AF p :: 2 :: 0
        EF AG p :: AG EF p :: 3 :: 2
        EF EG p :: EG EF p :: 0 :: 2
        AX p :: EX p :: 0 :: 2
        A[p U q] :: A[p W q] :: 0 :: 1
        AF AX p :: AX AF p :: 0 :: 2
        AG (p -> AF q) :: AG (p -> EF q) :: 0 :: 2
        AF AG p :: F G p :: 0 :: 3
        AG EF p :: G F p :: 2 :: 0
        E G F p :: EG EF p :: 0 :: 3
        F X p :: AF AX p :: 2 :: 0
        G (p -> F q) :: AG (p -> AF q) :: 0 :: 0";
    for row in pairs(table) {
        let sizes = [only(row[0], row[1]), only(row[1], row[0])].map(|it| it.to_string());
        assert_eq!(sizes, row[2..], "{row:?}");
    }
}
