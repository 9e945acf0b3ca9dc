//! The kernel accepts right steps and refuses each kind of wrong one.

use unfold_kernel::{Abbreviation, Condition, Kernel, NormalForm, Refusal, Rule, Sequent, Visited};
use unfold_logic::{Kripke, Notation, Subformulas, Valuation};
use unfold_syntax::{LabFile, read_formula};

const MODEL: &str = "[[s0, [s1, s2]], [s1, [s0]], [s2, []]]. [[s0, [p]], [s1, [q]], [s2, []]].";

fn kripke() -> Kripke {
    let model = LabFile::read(MODEL.into(), &mut |_| {}).model().unwrap().clone();
    let valuation = Valuation::of_labels(&model, ["p", "q"]);
    Kripke::new(model, &[0], valuation)
}

/// Reads `state visited… : formula`, with states by number.
fn sequent(table: &mut Subformulas, text: &str) -> Sequent {
    let (states, formula) = text.split_once(':').unwrap();
    let mut states = states.split_whitespace().map(|state| state.parse().unwrap());
    let formula = read_formula(formula, None).value.unwrap();
    let formula = table.import(formula.table(), formula.root());
    Sequent { state: states.next().unwrap(), visited: states.collect(), met: 0, formula }
}

fn step(goal: &str, rule: &str, premises: &[&str]) -> Result<(), (Refusal, String)> {
    let (kripke, mut table) = (kripke(), Subformulas::default());
    let goal = sequent(&mut table, goal);
    let premises: Vec<_> = premises.iter().map(|text| sequent(&mut table, text)).collect();
    let (kernel, rule) = (Kernel::new(&kripke, &table), Rule::from_name(rule).unwrap());
    kernel.check(&goal, rule, &premises).map_err(|refusal| {
        let message = kernel.explain(&goal, rule, &refusal);
        (refusal, message)
    })
}

fn refusal(goal: &str, rule: &str, premises: &[&str]) -> Refusal {
    step(goal, rule, premises).unwrap_err().0
}

const RIGHT: &[(&str, &str, &[&str])] = &[
    ("0: p", "p", &[]),
    ("0: !q", "neg", &[]),
    ("0: true", "true", &[]),
    ("0: p & q", "and", &["0: p", "0: q"]),
    ("0: p | q", "or1", &["0: p"]),
    ("0: p | q", "or2", &["0: q"]),
    ("0: AX q", "AX", &["2: q", "1: q"]),
    ("0: EX q", "EX", &["1: q"]),
    ("0 0 1: AG p", "AG1", &[]),
    ("0 0 1: EG p", "EG1", &[]),
    ("0 1: AG p", "AG2", &["0: p", "1 1 0: AG p", "2 0 1: AG p"]),
    ("0: EG p", "EG2", &["0: p", "1 0: EG p"]),
    ("0 1: AF p", "AF1", &["0: p"]),
    ("0 1: EF p", "EF1", &["0: p"]),
    ("0: AF q", "AF2", &["1 0: AF q", "2 0: AF q"]),
    ("0: EF q", "EF2", &["2 0: EF q"]),
    ("0: A[p U q]", "AU1", &["0: q"]),
    ("0: E[p U q]", "EU1", &["0: q"]),
    ("1: A[p U q]", "AU2", &["1: p", "0 1: A[p U q]"]),
    ("0: E[p U q]", "EU2", &["0: p", "1 0: E[p U q]"]),
    ("0 0: A[p R q]", "AR1", &[]),
    ("0 0: E[p R q]", "ER1", &[]),
    ("0: A[p R q]", "AR2", &["0: p", "0: q"]),
    ("0: E[p R q]", "ER2", &["0: p", "0: q"]),
    ("1: A[p R q]", "AR3", &["1: q", "0 1: A[p R q]"]),
    ("0: E[p R q]", "ER3", &["0: q", "2 0: E[p R q]"]),
];

#[test]
fn each_step_is_accepted_under_its_own_rule_and_no_other() {
    assert_eq!(
        RIGHT.len(),
        Rule::all().filter(|rule| rule.is_in(unfold_kernel::RuleSet::Plain)).count()
    );
    for (goal, right, premises) in RIGHT {
        for rule in Rule::all().map(Rule::name) {
            assert_eq!(step(goal, &rule, premises).is_ok(), rule == *right, "{rule} on {goal}");
        }
    }
}

#[test]
fn a_dropped_or_an_added_premise_is_refused() {
    for (goal, rule, premises) in RIGHT {
        for dropped in 0..premises.len() {
            let mut fewer = premises.to_vec();
            fewer.remove(dropped);
            assert!(step(goal, rule, &fewer).is_err(), "{rule} without premise {dropped}");
        }
        assert!(step(goal, rule, &[premises, &["0: p"][..]].concat()).is_err(), "{rule}");
    }
}

#[test]
fn an_unmet_side_condition_is_refused() {
    assert!(matches!(refusal("0: q", "p", &[]), Refusal::Condition(Condition::Labelled(_))));
    assert!(matches!(refusal("0: !p", "neg", &[]), Refusal::Condition(Condition::Unlabelled(_))));
    assert_eq!(refusal("0 1: EG p", "EG1", &[]), Refusal::Condition(Condition::Visited));
    assert_eq!(refusal("0 0: EF p", "EF1", &["0: p"]), Refusal::Condition(Condition::Unvisited));
    let (_, message) = step("2 0 1: AG p", "AG1", &[]).unwrap_err();
    assert_eq!(message, "AG₁ needs s2 ∈ U, but U is [s0, s1].");
}

#[test]
fn a_premise_with_the_wrong_state_formula_or_u_is_refused() {
    assert_eq!(refusal("1: EX q", "EX", &["1: q"]), Refusal::NoEdge(1));
    for (goal, rule, premises) in [
        ("0: p | q", "or1", &["1: p"][..]),
        ("0: p & q", "and", &["0: q", "0: p"]),
        ("0: AX q", "AX", &["1: q", "1: q"]),
        ("0: EX q", "EX", &["1 0: q"]),
        ("0: EF q", "EF2", &["1: EF q"]),
        ("0: EF q", "EF2", &["1 0: AF q"]),
        ("0: EG p", "EG2", &["0: p", "1 0 1: EG p"]),
        ("0 1: EF EG p", "EF1", &["0 0: EG p"]),
    ] {
        assert!(matches!(refusal(goal, rule, premises), Refusal::Premise { .. }), "{premises:?}");
    }
}

#[test]
fn falsity_and_the_negation_of_a_compound_have_no_rule() {
    for rule in Rule::all().filter(|rule| rule.is_in(unfold_kernel::RuleSet::Plain)).map(Rule::name)
    {
        assert_eq!(refusal("0: false", &rule, &[]), Refusal::Form);
        assert_eq!(refusal("0: !(q & q)", &rule, &[]), Refusal::Form);
    }
}

#[test]
fn at_a_dead_end_a_rules_need_nothing_and_e_rules_are_refused() {
    assert!(step("2: AX q", "AX", &[]).is_ok());
    assert!(step("2: AF q", "AF2", &[]).is_ok());
    assert_eq!(refusal("2: EX q", "EX", &[]), Refusal::DeadEnd);
}

#[test]
fn negation_goes_to_the_atoms() {
    let formula = read_formula("!AG (p -> A[p W q])", None).value.unwrap();
    let form = NormalForm::new(&formula).unwrap();
    let goal = |holds| form.table().formula(form.goal(holds)).spelled(Notation::Ascii);
    assert_eq!(goal(true), "EF (p & E[!q U (!p & !q)])");
    assert_eq!(goal(false), "AG (!p | A[q R (p | q)])");
}

#[test]
fn a_very_long_u_is_dropped_without_recursion() {
    let visited: Visited = (0..500_000).collect();
    assert_eq!(visited.len(), 500_000);
}

#[test]
fn an_abbreviated_u_shows_the_sequents_own_state_and_leaves_out_only_runs() {
    let rows = (0..12).map(|state| (format!("s{state}"), vec![], vec![]));
    let model = std::sync::Arc::new(unfold_logic::Model::from_rows(rows));
    let kripke = Kripke::new(model.clone(), &[0], Valuation::of_labels(&model, []));
    let mut table = Subformulas::default();
    let formula = table.atom("p");
    let shown = |state, length: u32, visited_states| {
        let sequent = Sequent { state, visited: (0..length).collect(), met: 0, formula };
        let most = Abbreviation { formula_bytes: 9, visited_states };
        Kernel::new(&kripke, &table).sequent_math(&sequent, most).to_string()
    };
    assert_eq!(shown(4, 9, 4), "s4 ⊢_[s0, …, s4, …, s8] p");
    assert_eq!(shown(11, 9, 4), "s11 ⊢_[s0, …, s7, s8] p");
    assert_eq!(shown(2, 5, 4), "s2 ⊢_[s0, s1, s2, s3, s4] p");
    for (length, most) in (1..12).flat_map(|length| (0..8).map(move |most| (length, most))) {
        for state in 0..length {
            let set = shown(state, length, most).split(['[', ']']).nth(1).unwrap().to_owned();
            assert!(set.split(", ").any(|name| name == format!("s{state}")), "{set}");
        }
    }
}
