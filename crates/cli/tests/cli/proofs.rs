use crate::{DOOR, Folder, unfold};
use serde_json::json;

#[test]
fn a_proof_in_json_has_the_labs_rules() {
    let run = unfold(&["proof", "-", "--format", "json", "-s", "ajar"], DOOR);
    let leaf =
        json!({ "state": "wide", "visited": [], "formula": "light", "rule": "p", "premises": [] });
    let step = json!({ "state": "wide", "visited": ["ajar"], "formula": "ef(light)", "rule": "EF1", "premises": [leaf] });
    let root = json!({ "state": "ajar", "visited": [], "formula": "ef(light)", "rule": "EF2", "premises": [step] });
    assert_eq!((run.status, &run.json()["holds"], &run.json()["proof"]), (0, &json!(true), &root));
}

#[test]
fn a_false_formula_is_plainly_refuted() {
    let run = unfold(&["proof", "-", "-f", "ag(dark)"], DOOR);
    assert_eq!(run.status, 1);
    assert!(
        run.stdout
            .starts_with("fails at shut: AG dark\nRefutation, by a proof of the dual: EF ¬dark\n"),
        "{run:?}"
    );
}

#[test]
fn a_proof_comes_as_latex_and_as_svg() {
    assert!(unfold(&["proof", "-", "--format", "latex"], DOOR).stdout.contains("\\end{document}"));
    assert!(unfold(&["proof", "-", "--format", "svg"], DOOR).stdout.contains("</svg>"));
    unfold(&["proof", "-", "-f", "F light"], DOOR).refuses("LTL");
}

#[test]
fn a_tree_too_large_is_refused_with_a_way_to_see_its_top() {
    let model = unfold(&["generate", "complete", "30"], "").stdout;
    unfold(&["proof", "-", "--format", "svg"], &model).refuses("--depth");
    let run = unfold(&["proof", "-", "--depth", "1", "--format", "json"], &model);
    assert_eq!(run.json()["proof"]["premises"].as_array().unwrap().len(), 31);
}

#[test]
fn verify_accepts_what_proof_prints_and_names_a_wrong_step() {
    let folder = Folder::new();
    let file = folder.file("door.txt", DOOR);
    let proof = unfold(&["proof", &file, "--format", "json"], "").stdout;
    unfold(&["verify", &file, "-"], &proof)
        .prints(0, "accepted: a proof in 4 steps. EF light holds at shut.\n");
    let run = unfold(&["verify", &file, "-"], proof.replace("EF1", "AF1"));
    assert!(run.status == 1 && run.stdout.starts_with("rejected: step 3"), "{run:?}");
    assert_eq!(unfold(&["verify", &file, "-", "-f", "ef(dark)"], &proof).status, 1);
    unfold(&["verify", &file, "-"], "{").refuses("not a proof");

    let refutation = unfold(&["proof", &file, "--format", "json", "-f", "ag(dark)"], "").stdout;
    let run = unfold(&["verify", &file, "-", "-f", "ag(dark)"], refutation);
    assert!(run.status == 0 && run.stdout.contains("refutation"), "{run:?}");
}

#[test]
fn a_short_proof_certifies_what_no_tree_could_and_verify_names_a_wrong_line() {
    let folder = Folder::new();
    let file = folder.file("complete.txt", unfold(&["generate", "complete", "30"], "").stdout);
    let proof = unfold(&["proof", &file, "--short", "--format", "json", "-f", "AG EF q"], "");
    assert_eq!((proof.status, &proof.json()["lines"][0]["formula"]), (0, &json!("ag(ef(q))")));
    let verify = |json: &str| unfold(&["verify", &file, "-", "-f", "AG EF q"], json);
    verify(&proof.stdout).prints(0, "accepted: a short proof in 61 lines. AG EF q holds at s0.\n");
    let run = verify(&proof.stdout.replacen("EF2", "EF1", 1));
    assert!(run.status == 1 && run.stdout.starts_with("rejected: line 30 of the proof"), "{run:?}");
}

#[test]
fn a_short_proof_comes_in_every_format() {
    let short = |more: &[&str]| {
        unfold(&[&["proof", "-", "--short", "-f", "af(light)"], more].concat(), DOOR)
    };
    let text = short(&[]);
    for part in [
        "Short refutation",
        "(i) EG ¬light holds at shut and ajar.",
        "1. ajar ⊢ EG ¬light   by EG₂ from 3, 0",
        "all 4 lines",
    ] {
        assert!(text.status == 1 && text.stdout.contains(part), "{text:?}");
    }
    assert!(short(&["--format", "latex"]).stdout.contains("\\end{document}"));
    assert!(short(&["--format", "svg"]).stdout.contains("</svg>"));
    short(&["--depth", "2"]).refuses("--depth");
}
