//! Files in the arrow notation, fairness, and warnings for scripts.

use crate::{DOOR, Folder, unfold};
use serde_json::json;

const FAIR: &str = "-> a, b\na -> a, b\nb -> a\nfair b\ncheck AG AF b\n";

#[test]
fn the_json_has_the_models_size_its_initial_states_and_its_constraints() {
    let line = unfold(&["check", "--json", "-"], FAIR).json();
    let result = &line["results"][0];
    assert_eq!(
        line["model"],
        json!({"states": 2, "states_exact": "2", "edges": 3, "engine": "explicit"})
    );
    assert_eq!(
        [&result["holds"], &result["initial"], &result["fairness"]],
        [&json!(true), &json!(["a", "b"]), &json!(["b"])]
    );
    let unfair = unfold(&["check", "--json", "--no-fairness", "-"], FAIR);
    assert_eq!(
        (unfair.status, &unfair.json()["results"][0]["missing_fairness"]),
        (1, &json!(["weak a -> b"]))
    );
}

#[test]
fn a_formula_that_is_not_checked_is_counted_and_strict_refuses_any_warning() {
    for file in [format!("{DOOR}ef(light"), format!("{FAIR}check EF (b")] {
        let run = unfold(&["check", "-"], &file);
        assert!(
            run.status == 0 && run.stdout.ends_with("\n1 formula checked, 1 not checked\n"),
            "{run:?}"
        );
        let strict = unfold(&["check", "--strict", "--json", "-"], &file);
        assert_eq!((strict.status, &strict.json()["unchecked"]), (2, &json!(1)));
    }
    assert_eq!(unfold(&["check", "--strict", "-"], DOOR).status, 0);
    assert_eq!(unfold(&["check", "--strict", "-", "-f", "!lihgt"], DOOR).status, 2);
}

#[test]
fn export_converts_either_way_and_says_what_a_lab_file_cannot_hold() {
    let arrows = "-> shut\nshut -> ajar\najar -> shut, wide\nwide -> ajar\n\nshut: dark\nwide: light\ncheck ef(light)\n";
    unfold(&["export", "--format", "arrows", "-"], DOOR).prints(0, arrows);
    assert_eq!(
        unfold(&["export", "--format", "lab", "-"], arrows).stdout,
        unfold(&["export", "--format", "lab", "-"], DOOR).stdout
    );
    for format in ["lab", "tables"] {
        let run = unfold(&["export", "--format", format, "-"], FAIR);
        assert!(
            run.stderr.contains("one start state")
                && run.stderr.contains("no fairness constraints"),
            "{run:?}"
        );
        assert!(run.status == 0 && run.stdout.contains("[b, [b]]]."), "{run:?}");
    }
    let smv = unfold(&["export", "--format", "smv", "-"], FAIR).stdout;
    assert!(smv.contains("init(state) := {a, s_b};") && smv.contains("\nFAIRNESS b\n"), "{smv}");
}

#[test]
fn verify_says_which_initial_states_a_proof_covers() {
    let folder = Folder::new();
    let file = folder.file("fair.txt", FAIR);
    let verify = |flags: &[&str]| {
        unfold(
            &["verify", &file, "-"],
            unfold(&[&["proof", &file, "--format", "json"], flags].concat(), "").stdout,
        )
    };
    let (tree, short) = (verify(&["--state", "b"]), verify(&["--short"]));
    assert!(
        tree.stdout.ends_with("holds at b.\n")
            && tree.stderr.contains("does not cover every initial state"),
        "{tree:?}"
    );
    assert!(
        short.stdout.ends_with("holds at every initial state.\n") && short.stderr.is_empty(),
        "{short:?}"
    );
}

#[test]
fn a_generated_model_and_a_link_are_the_same_in_arrows() {
    let generated =
        |flags: &[&str]| unfold(&[&["generate", "sparse", "300"], flags].concat(), "").stdout;
    let checked =
        |file: &str| unfold(&["check", "--json", "-", "-f", "EG p", "-f", "AG EF q"], file).stdout;
    assert_eq!(checked(&generated(&["--arrows"])), checked(&generated(&[])));
    assert_eq!(unfold::link::open(unfold(&["link", "-"], FAIR).stdout.trim()).unwrap(), FAIR);
}

#[test]
fn names_in_hebrew_are_isolated_for_people_and_not_for_programs() {
    let file = "אחד -> שתיים -> שתיים\nשתיים: סוף\ncheck EF סוף\ncheck EF אין";
    let printed = |arguments: &[&str]| {
        let run = unfold(&[&[arguments[0], "-"], &arguments[1..]].concat(), file);
        assert!(run.stdout.contains("שתיים"), "{run:?}");
        run
    };
    let is_bare = |text: &str| {
        let mut outside = text.split('\u{2068}').map(|it| it.rsplit('\u{2069}').next().unwrap());
        outside.any(|it| it.contains(|c| ('א'..='ת').contains(&c)))
    };
    let svg = ["--format", "svg"];
    for command in [
        &["check"][..],
        &["proof"],
        &["proof", "--short"],
        &["proof", svg[0], svg[1]],
        &["export", svg[0], svg[1]],
    ] {
        let run = printed(command);
        assert!(!is_bare(&run.stdout) && !is_bare(&run.stderr), "{run:?}");
    }
    for command in
        [&["check", "--json"][..], &["proof", "--format", "json"], &["export", "--format", "lab"]]
    {
        assert!(!printed(command).stdout.contains('\u{2068}'));
    }
    let verdict = printed(&["check"]).stdout;
    let copied = verdict.lines().next().unwrap().split_once(": ").unwrap().1;
    assert_eq!(unfold(&["check", "-", "--formula", copied, "--strict"], file).status, 0);
}
