//! Large and deep files end in an answer or a refusal.

use crate::{read, read_by, read_within, refusal, verdicts};
use unfold::export::{Format, Target};
use unfold::{Document, Engine, Error, Language};
use unfold_logic::budget::Budget;

const BUDGET: Budget = Budget {
    states: 5_000,
    edges: 50_000,
    state_bytes: 1 << 20,
    work: 3_000_000,
    ..Budget::NATIVE
};

#[test]
fn too_many_states_are_refused_with_the_variables_that_multiply_most() {
    let free = "MODULE main VAR b : boolean; big : array 1..12 of 0..999; small : 0..9;";
    let message = refusal(&read_by(Engine::Explicit, free));
    assert!(
        message.contains("6 million reachable states")
            && message.contains("`big[1]` (1000 values)"),
        "{message}"
    );

    let counting = "MODULE main VAR idle : 0..1000000; n : 0..99999; ASSIGN idle := 0; init(n) := 0; next(n) := (n + 1) mod 100000;";
    let message = refusal(&read_within(counting, BUDGET));
    assert!(message.contains("most are `n` (100000 values). "), "{message}");
    assert!(
        refusal(&read_within(counting, Budget { state_bytes: 800, ..BUDGET }))
            .contains("MB of values")
    );
}

#[test]
fn too_many_edges_leave_the_count_of_states() {
    let text = "MODULE main VAR x : 0..999;";
    assert_eq!(read_within(text, BUDGET).size(), Some((1000, None)));
    assert!(refusal(&read_within(&format!("{text} SPEC x = 0"), BUDGET)).contains("edges"));
}

#[test]
fn a_search_without_end_is_given_up() {
    let text = "MODULE main VAR x : 0..2000000000; y : 0..2000000000; INIT x * y = -1 & x * y = -2";
    assert!(refusal(&read_within(text, BUDGET)).contains("take too long"));
}

#[test]
fn constraints_are_solved_and_not_tried_value_by_value() {
    let text = "MODULE main VAR x : 0..1000000000; y : 0..1000000000; z : 0..1000000000;
        INIT x = y & y + 1 = z & z = 1
        TRANS next(z) = next(y) + 1 & next(y) = next(x)
        TRANS x < 100 & next(x) > x & next(x) <= x + 2 | x >= 100 & next(x) in {0, 1}
        SPEC AG EF x = 0";
    let document = read_within(text, BUDGET);
    assert_eq!((document.size(), verdicts(&document)), (Some((102, Some(204))), vec![true]));
}

#[test]
fn definitions_that_double_are_not_written_out() {
    let chain = |step: &str| {
        let lines = (1..=60)
            .map(|at| format!("d{at} := {};\n", step.replace('@', &format!("d{}", at - 1))));
        format!("MODULE main VAR b : boolean; DEFINE d0 := b;\n{}", String::from_iter(lines))
    };
    assert_eq!(verdicts(&read(&(chain("@ xor !@") + "SPEC AG d60"))), [true]);
    assert!(refusal(&Document::read(&chain("@ union @"))).contains("operators"));
}

#[test]
fn nesting_and_expansion_are_bounded() {
    let deep = |open: &str, close: &str| {
        format!(
            "MODULE main VAR b : boolean; SPEC {}b{}",
            open.repeat(50_000),
            close.repeat(50_000)
        )
    };
    let lines = |line: &dyn Fn(usize) -> String, count| String::from_iter((0..count).map(line));
    let texts = [
        deep("(", ")"),
        deep("!", ""),
        deep("AG ", ""),
        deep("b -> ", ""),
        deep("b xor ", ""),
        deep("b ? ", " : b"),
        deep("b ? b : ", ""),
        deep("case b : ", "; esac"),
        deep("", "[0]"),
        deep("", ".b"),
        "MODULE main VAR b : boolean; SPEC EBF 0..2000000000 b".into(),
        "MODULE main VAR a : array 0..2000000000 of array 0..2000000000 of boolean;".into(),
        format!("MODULE main VAR a : {}boolean;", "array 0..0 of ".repeat(50_000)),
        format!(
            "MODULE main VAR b : boolean; DEFINE {} d5000 := b;",
            lines(&|at| format!("d{at} := d{};", at + 1), 5000)
        ),
        format!(
            "MODULE main VAR b : 0..1; DEFINE d0 := b; {}",
            lines(&|at| format!("d{} := d{at} + b;", at + 1), 5000)
        ),
        format!(
            "MODULE main VAR a : m0; {} MODULE m60",
            lines(&|at| format!("MODULE m{at} VAR l : m{0}; r : m{0};\n", at + 1), 60)
        ),
        format!(
            "MODULE main ISA m0 {} MODULE m60",
            lines(&|at| format!("MODULE m{at} ISA m{0} ISA m{0}\n", at + 1), 60)
        ),
    ];
    for text in texts {
        let message = refusal(&Document::read(&text));
        assert!(["too", "add up to"].iter().any(|it| message.contains(it)), "{message}");
    }
    assert_eq!(
        verdicts(&read(
            &deep("b & ", "")
                .replace("SPEC", "INVAR")
                .replace("VAR b : boolean;", "VAR b : boolean; SPEC b")
        )),
        [true]
    );
}

#[test]
fn a_model_past_the_budget_is_undecided_and_its_formulas_are_still_read() {
    let errors = |text: &str| {
        let document = read_within(text, BUDGET);
        let errors = document.problems().iter().filter(|problem| problem.diagnostic.is_error());
        (Vec::from_iter(errors.map(|problem| problem.is_undecided)), document.unchecked_formulas())
    };
    let large = "MODULE main VAR x : 0..9999; SPEC AG x >= 0 SPEC AG x > 0";
    assert_eq!(errors(large), (vec![true], 2));
    assert_eq!(errors(&format!("{large} SPEC AG y")).0, [false, true]);
    assert_eq!(errors("MODULE main VAR x : 0..9; ASSIGN next(x) := x + 1;").0, [false]);
}

#[test]
fn a_model_past_the_budget_is_still_written_as_smv() {
    let large = "MODULE main VAR x : 0..9999; SPEC AG x >= 0";
    let document = read_within(large, BUDGET);
    assert_eq!(document.export(Format::Smv).as_deref(), Some(large));
    assert_eq!(document.export(Format::Dot), None);
    assert_eq!(read_within("MODULE main VAR x : y;", BUDGET).export(Format::Smv), None);
}

#[test]
fn a_formula_with_too_many_kinds_of_steps_costs_no_other_its_verdict() {
    let text = "MODULE main VAR x : 0..199; IVAR i : boolean; FAIRNESS i LTLSPEC G F (x = 0 | i) SPEC AG x >= 0";
    let document = BUDGET.run(|| read(text));
    let [steps, states] =
        [0, 1].map(|at| document.claims()[at].check().map(|verdict| verdict.holds()));
    assert!(matches!(steps, Err(Error::Budget(why)) if why.contains("50000 edges")));
    assert_eq!((states, verdicts(&read(text))), (Ok(true), vec![true, true]));
}

#[test]
fn instances_cannot_multiply_a_specification_without_bound() {
    let text = |levels: usize, formula: &str| {
        let modules =
            (1..=levels).map(|at| format!("MODULE m{at} VAR a : m{0}; b : m{0};\n", at - 1));
        format!(
            "MODULE m0 VAR b : 0..0; SPEC {formula}\n{}MODULE main VAR a : m{levels};",
            String::from_iter(modules)
        )
    };
    assert_eq!(verdicts(&read(&text(3, "ABF 0..400 b = 1"))), [false; 8]);
    for formula in ["ABF 0..400 b = 1", "b = 1"] {
        assert!(refusal(&Document::read(&text(12, formula))).contains("too many or too large"));
    }
}

/// Notes the longest piece that is written to it, and the bytes in all.
#[derive(Default)]
struct Pieces(usize, usize);

impl std::fmt::Write for Pieces {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        *self = Self(self.0.max(text.len()), self.1 + text.len());
        Ok(())
    }
}

#[test]
fn exports_come_a_row_at_a_time_or_are_refused_before_the_first() {
    let document = read("MODULE main VAR x : 0..299; SPEC AG x >= 0");
    let languages = [Language::Arrows, Language::Lab].map(Target::Language);
    for target in [Target::Format(Format::Dot), Target::HandIn].into_iter().chain(languages) {
        let mut pieces = Pieces::default();
        document.write(target, &mut pieces).unwrap();
        assert!(pieces.0 < 3_000 && pieces.1 > 400_000, "{target:?}");
        let (tight, mut pieces) = (Budget { output: 300_000, ..BUDGET }, Pieces::default());
        assert!(matches!(tight.run(|| document.write(target, &mut pieces)), Err(Error::Budget(_))));
        assert_eq!(pieces.1, 0);
    }
    // Its edges are few, so only writing shows that the values are too many.
    let wide = read("MODULE main VAR a : array 0..999 of 0..0;");
    let tight = Budget { output: 1_000, ..BUDGET };
    assert_eq!(tight.run(|| wide.convert(Language::Arrows)), None);
}

#[test]
fn that_further_warnings_are_left_out_is_said_once() {
    let arms = String::from_iter((2..40).map(|value| format!("x = {value} : 0;\n")));
    let document = Document::read(&format!(
        "MODULE main VAR x : 0..40; ASSIGN init(x) := 0; next(x) := case {arms} TRUE : 1; esac;"
    ));
    let messages = document.problems().iter().map(|problem| &*problem.diagnostic.message);
    assert_eq!(String::from_iter(messages).matches("are left out").count(), 1);
}

#[test]
fn too_many_initial_states_are_blamed_on_the_variables_that_are_free_in_them() {
    let document = read_by(
        Engine::Explicit,
        "MODULE main VAR x : 0..99999; y : 0..9999; z : 0..9999; ASSIGN x := 0; SPEC x = 0",
    );
    let hint = document.problems()[0].diagnostic.hint.clone().unwrap();
    assert!(hint.contains("are `y` (10000 values), `z` (10000 values)."), "{hint}");
}
