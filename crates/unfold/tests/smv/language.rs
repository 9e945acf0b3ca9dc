//! What random programs do not have: modules, arrays, and the corners of specifications.

use crate::{read, verdicts};
use unfold::{Document, Kind, Options};

#[track_caller]
fn assert_answers(text: &str, states: usize, expected: &[bool]) {
    let document = read(text);
    assert_eq!((document.size().unwrap().0, &verdicts(&document)[..]), (states, expected));
}

const COUNTER: &str = "MODULE cell(carry_in)
VAR value : boolean;
ASSIGN init(value) := FALSE; next(value) := value xor carry_in;
DEFINE carry_out := value & carry_in;
SPEC NAME flips := AG (carry_in & value -> AX !value)
MODULE pair(carry)
VAR low : cell(carry); high : cell(low.carry_out);
MODULE main
VAR a : pair(TRUE); bit[0] : cell(a.high.carry_out);
LTLSPEC G F bit[0].carry_out
INVARSPEC !value IN a.low
";

#[test]
fn a_modules_specifications_are_checked_in_each_instance() {
    assert_answers(COUNTER, 8, &[true, false, true, true, true]);
    let document = read(COUNTER);
    let stated = document.claims().iter().map(|it| it.specification().unwrap());
    assert_eq!(
        Vec::from_iter(stated.map(|it| (it.kind, &*it.instance, it.name.as_deref()))),
        [
            (Kind::Ltl, "main", None),
            (Kind::Invariant, "a.low", None),
            (Kind::Ctl, "a.low", Some("flips")),
            (Kind::Ctl, "a.high", Some("flips")),
            (Kind::Ctl, "bit[0]", Some("flips")),
        ]
    );
    let high = &document.claims()[3];
    assert_eq!(
        high.formula().to_string(),
        "AG (a.high.carry_in ∧ a.high.value → AX ¬a.high.value)"
    );
}

#[test]
fn a_specifications_text_reads_back_as_the_same_formula() {
    for text in (0..100).map(|seed| crate::random::program(seed).text).chain([COUNTER.into()]) {
        let document = Document::read(&text);
        let mut options = Options::default();
        options.formulas =
            document.claims().iter().map(|it| it.specification().unwrap().text.clone()).collect();
        let again = Document::read_with(text, options);
        let formulas =
            |it: &Document| Vec::from_iter(it.claims().iter().map(|it| it.formula().clone()));
        assert_eq!(formulas(&again), formulas(&document));
    }
}

#[test]
fn arrays_nest_and_take_constant_expressions_and_variable_indices() {
    let text = "MODULE main
        DEFINE n := 3; table := [[1, 2], [3, 4]];
        VAR g : array 1..n - 1 of array 0..1 of 0..4; i : 0..1; copy : array 0..1 of 0..4;
        ASSIGN g[1] := table[0]; g[2] := table[1]; copy := g[i + 1];
        INVARSPEC copy[i] = (i = 0 ? 1 : 4)
        INVARSPEC g[2][i] = 3";
    assert_answers(text, 2, &[true, false]);
}

#[test]
fn modules_are_included_and_define_each_others_names() {
    let text = "MODULE base VAR on : boolean; ASSIGN init(on) := FALSE; next(on) := token;
        MODULE node(right) ISA base DEFINE right.token := !on;
        MODULE main CONSTANTS far; VAR a : node(b); b : node(self); DEFINE a.token := token; where := far;
        SPEC AX (a.on & b.on) SPEC AG where = far SPEC EF (a.on & !b.on)";
    assert_answers(text, 2, &[true, true, false]);
}

#[test]
fn formulas_have_nusmvs_precedence() {
    let formula = |text: &str| {
        let file = format!("MODULE main VAR p : boolean; q : boolean; x : 0..1; {text}");
        read(&file).claims()[0].formula().to_string()
    };
    assert_eq!(formula("SPEC p -> q <-> p"), "p → (q ↔ p)");
    assert_eq!(formula("LTLSPEC p U q U p"), "(p U q) U p");
    assert_eq!(formula("SPEC AG x = 1 & p"), "AG (x = 1) ∧ p");
    assert_eq!(formula("SPEC !AF !p = q"), "¬AF (!p = q)");
    assert_eq!(formula("SPEC E [p & q U p | q]"), "E[(p ∧ q) U (p ∨ q)]");
}

#[test]
fn a_deadlock_is_named_with_the_verdicts_that_it_decides() {
    let document = read(
        "MODULE main VAR x : 0..2; INIT x = 0 TRANS x = 0 & next(x) != 0 | x = 1 & next(x) = 1
         SPEC AG x != 2  LTLSPEC F x = 1  SPEC EF x = 2  SPEC EF x = 1  INVARSPEC x != 2",
    );
    assert_eq!(verdicts(&document), [true, true, false, true, false]);
    let notes = document
        .claims()
        .iter()
        .map(|it| it.check().unwrap().vacuity().is_some_and(|it| it.contains("deadlock")));
    assert_eq!(Vec::from_iter(notes), [true, true, true, false, false]);
}

#[test]
fn a_loop_is_gone_round_until_its_inputs_meet_every_constraint() {
    let text = "MODULE main VAR x : 0..0; IVAR i : boolean; FAIRNESS i FAIRNESS !i LTLSPEC F x = 1";
    let trace = read(text).claims()[0].check().unwrap().path().unwrap().trace().unwrap();
    let inputs =
        trace.steps[trace.loop_start.unwrap()..].iter().map(|it| it.inputs[0].as_deref().unwrap());
    assert_eq!(std::collections::BTreeSet::from_iter(inputs), ["FALSE", "TRUE"].into());
}

#[test]
fn states_are_not_called_as_anything_in_the_file_is() {
    let document = read("MODULE main VAR state : {s1, s2};");
    assert_eq!(document.model().unwrap().0.name(1), "q1");
}

/// NuSMV 2.7.0 says that the first holds.
#[test]
fn compassion_is_assumed_together_with_the_processes_fairness() {
    let text = "MODULE p VAR x : boolean; ASSIGN next(x) := !x; FAIRNESS running
        MODULE main VAR a : process p; b : process p; free : boolean;
        COMPASSION (a.x, free)
        LTLSPEC G a.x  LTLSPEC G F free";
    assert_answers(text, 8, &[false, true]);
}
