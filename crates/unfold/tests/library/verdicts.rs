use crate::{DOOR, claim};
use unfold::{Document, Options, Source};

#[test]
fn a_path_shows_a_witness_or_a_counterexample_unless_all_paths_matter() {
    let path = |formula| {
        claim(DOOR, formula).check().unwrap().path().map(|path| (path.to_string(), path.complete))
    };
    assert_eq!(path("AG !light"), Some(("shut → ajar → wide".into(), true)));
    assert_eq!(path("AF light"), Some(("(shut → ajar)^ω".into(), true)));
    assert_eq!(path("EX EG !dark"), Some(("shut → (ajar → wide)^ω".into(), true)));
    assert_eq!(path("EF (light & AG !alarm)"), Some(("shut → ajar → wide".into(), false)));
    assert_eq!(path("AG EF light"), None);
}

#[test]
fn a_condition_that_is_never_met_is_noticed() {
    let unmet = |formula| {
        claim(DOOR, formula).check().unwrap().unmet_condition().map(|found| found.to_string())
    };
    for (formula, condition) in [
        ("AG (alarm -> AF light)", "alarm"),
        ("ag(or(neg(alarm), af(light)))", "alarm"),
        ("light -> AX dark", "light"),
        ("AX (dark -> light)", "dark"),
        ("AG (light -> AX (dark -> alarm))", "dark"),
        ("EF light & AG (dark & light -> alarm)", "dark ∧ light"),
        ("G (alarm -> F light)", "alarm"),
        ("G (light & Y dark -> alarm)", "light ∧ Y dark"),
    ] {
        assert_eq!(unmet(formula).as_deref(), Some(condition), "{formula}");
    }
    for formula in [
        "AG (light -> draft)",
        "AG (light -> dark)",
        "dark | AG (alarm -> light)",
        "AG (alarm -> light) & light",
        "G (light -> Y !dark)",
        "or(neg(light), dark)",
    ] {
        assert_eq!(unmet(formula), None, "{formula}");
    }
}

#[test]
fn options_replace_the_files_own_state_and_formulas_even_broken_ones() {
    let mut options = Options::default();
    (options.state, options.formulas) =
        (Some("wide".into()), vec!["light".into(), "eff(dark)".into()]);
    let document = Document::read_with(format!("{DOOR}\nef(("), options.clone());
    let places: Vec<_> =
        document.problems().iter().map(|problem| (problem.source, problem.line)).collect();
    assert_eq!(places, [(Source::Formula(1), 1)]);
    assert!(document.claims().is_empty());

    options.formulas.pop();
    assert!(
        Document::read_with(format!("{DOOR}\nef(("), options).claims()[0].check().unwrap().holds()
    );
}

#[test]
fn a_dead_end_is_a_warning_for_ctl_and_an_error_for_ltl() {
    let read = |formula: &str| {
        Document::read(&format!("[[a, [b]], [b, []]]. [[a, [p]], [b, []]]. a. {formula}."))
    };
    assert_eq!((read("AF p").problems().len(), read("AF p").has_errors()), (1, false));
    assert!(read("F p").has_errors());
}

#[test]
fn a_stored_lab_file_keeps_its_verdicts() {
    let document = Document::read(include_str!("../frozen/lab-v1.txt"));
    let verdicts: Vec<_> =
        document.claims().iter().map(|claim| claim.check().unwrap().holds()).collect();
    assert_eq!(verdicts, [true, false, true]);
}
