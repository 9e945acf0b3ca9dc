use crate::models::model;
use unfold_logic::{
    Binary, Formula, Id, Kripke, Model, Node, Quantifier, Subformulas, Unary, Valuation,
};

fn smv(model: &Model, start: u32, formulas: &[&Formula]) -> String {
    let valuation = Valuation::of_labels(model, []);
    let (kripke, mut text) =
        (Kripke::new(model.clone().into(), &[start], valuation), String::new());
    unfold_draw::write_smv(&mut text, &kripke, formulas).unwrap();
    text
}

fn formula(build: impl Fn(&mut Subformulas, Id, Id) -> Node) -> Formula {
    let mut table = Subformulas::default();
    let (p, q) = (table.atom("p"), table.atom("q"));
    let node = build(&mut table, p, q);
    let root = table.add(node);
    table.formula(root)
}

fn last_line(
    model: &Model,
    quantifier: Option<Quantifier>,
    node: impl Fn(Id, Id) -> Node,
) -> String {
    let formula = formula(|table, p, q| match quantifier {
        Some(quantifier) => Node::Quantified(quantifier, table.add(node(p, q))),
        None => node(p, q),
    });
    let text = smv(model, 0, &[&formula]);
    text.lines().last().unwrap().to_owned()
}

const A: Option<Quantifier> = Some(Quantifier::All);
const E: Option<Quantifier> = Some(Quantifier::Exists);

#[test]
fn a_model_is_one_variable_and_an_atom_that_labels_nothing_is_false() {
    let until = formula(|table, p, q| {
        Node::Quantified(Quantifier::All, table.add(Node::Binary(Binary::Until, p, q)))
    });
    assert_eq!(
        smv(&model([vec![0, 1], vec![0]]), 1, &[&until]),
        "MODULE main\nVAR\n  state : {s0, s1};\nASSIGN\n  init(state) := s1;\n  \
         next(state) := case\n    state = s0 : {s0, s1};\n    state = s1 : {s0};\n  esac;\n\
         DEFINE\n  p := state in {s1};\n  q := FALSE;\n\n-- A[p U q]\nCTLSPEC A [ p U q ]\n"
    );
}

#[test]
fn operators_that_nusmv_lacks_are_rewritten() {
    let model = model([vec![0]]);
    let spec = |quantifier, op| last_line(&model, quantifier, |p, q| Node::Binary(op, p, q));
    assert_eq!(spec(A, Binary::Release), "CTLSPEC !E [ !p U !q ]");
    assert_eq!(spec(E, Binary::WeakUntil), "CTLSPEC !A [ !q U !(p | q) ]");
    assert_eq!(spec(None, Binary::WeakUntil), "LTLSPEC (p U q) | (G p)");
    assert_eq!(spec(None, Binary::Release), "LTLSPEC p V q");
    assert_eq!(spec(None, Binary::Trigger), "LTLSPEC p T q");
}

#[test]
fn a_reachable_dead_end_guards_ctl_and_leaves_ltl_out() {
    let next = |model, quantifier| last_line(model, quantifier, |p, _| Node::Unary(Unary::Next, p));
    let (reached, apart) = (model([vec![1], vec![]]), model([vec![0], vec![]]));
    assert_eq!(next(&reached, A), "CTLSPEC AX (!live | p)");
    assert_eq!(next(&reached, E), "CTLSPEC EX (live & p)");
    assert!(next(&reached, None).starts_with("-- Left out: LTL needs infinite paths"));
    assert_eq!(next(&apart, None), "LTLSPEC X p");
}

#[test]
fn a_lone_state_gets_company_or_nusmv_would_refuse_to_assign_it() {
    let text = smv(&model([vec![0]]), 0, &[]);
    assert!(text.contains("state : {s0, sink};") && text.contains("TRUE : sink;"));
}

#[test]
fn names_become_legal_and_stay_distinct() {
    let names = ["next", "X", "7", "på", "pä", "pö", "p", "a\nMODULE b"];
    let rows = names.map(|name| (name.to_owned(), vec![0], vec!["p".to_owned()]));
    let text = smv(&Model::from_rows(rows), 0, &[]);
    assert!(text.contains("state : {s_next, s_X, s_7, p_, s_p_, s_p__5, s_p, a_MODULE_b};"));
    assert!(text.contains("-- a_MODULE_b is the state a MODULE b\n"));
}

#[test]
fn nested_weak_untils_are_refused_before_they_explode() {
    let nested = formula(|table, p, q| {
        let nest = |inner, _| table.add(Node::Binary(Binary::WeakUntil, inner, q));
        Node::Not((0..100).fold(p, nest))
    });
    assert!(smv(&model([vec![0]]), 0, &[&nested]).ends_with("too long to write.\n"));
}
