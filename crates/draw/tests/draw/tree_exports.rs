use crate::programs::{NASTY, pdflatex, save, svg_texts};
use crate::trees::{derivation, random_depths, tree};
use std::iter::{once, repeat_n};
use unfold_draw::latex::{PACKAGES, escape};
use unfold_draw::tree::{Shape, Step, latex, svg};
use unfold_logic::Math;

/// One premise for each nasty name, and every shape.
fn nasty_tree() -> Vec<Step> {
    let mut steps = tree([0], "s");
    steps[0].shape = Shape::Unfolded;
    steps[0].rule = steps[0].rule.clone().symbol("†");
    steps.extend(NASTY.iter().flat_map(|name| tree([1, 2], name)));
    (0..).zip(&mut steps).for_each(|(fact, step)| step.fact = fact);
    steps[2].shape = Shape::Folded;
    steps[4].shape = Shape::Goal;
    steps[6].shape = Shape::More;
    steps[6].judgement = Math::default().symbol("… ").operator("3 more");
    steps
}

/// Compiles the tree with shrinking made an error: the parts must fit as they are.
fn fits(name: &str, steps: &[Step]) -> String {
    let source = latex(&derivation(steps));
    pdflatex(name, &source.replace("\\resizebox", "\\errmessage{too wide}\\resizebox"));
    source
}

#[test]
fn names_stay_text_in_svg() {
    let picture = svg(&derivation(&nasty_tree()));
    save("tree.svg", &picture);
    let texts = svg_texts(&picture);
    for name in NASTY {
        let shown = name.replace(char::is_control, "\u{fffd}");
        assert!(texts.contains(&format!("{shown} ⊢[{shown}] AG ¬p0")), "{name}");
    }
    for mark in ["⋮", "?", "… 3 more", "† An addition to the lab's rules."] {
        assert!(texts.iter().any(|text| text == mark), "{mark}");
    }
}

#[test]
fn no_picture_is_wider_than_900_pixels() {
    let mut long = tree([0, 1, 1], &"long_name".repeat(30));
    long[0].judgement =
        (0..600).fold(long[0].judgement.clone(), |all, _| all.symbol(" ∧ ").name("q"));
    let random =
        (0..20).map(|seed| tree(random_depths(&mut fastrand::Rng::with_seed(seed), 120), "idle"));
    for steps in random.chain([long, nasty_tree(), tree(once(0).chain(repeat_n(1, 400)), "idle")]) {
        let picture = svg(&derivation(&steps));
        let width: u32 = picture.split('"').nth(3).unwrap().parse().unwrap();
        assert!((100..=900).contains(&width), "{width}");
    }
}

#[test]
fn cutting_a_tree_keeps_each_inference_once_and_defines_each_part() {
    for seed in 0..20 {
        let steps = tree(random_depths(&mut fastrand::Rng::with_seed(seed), 120), "s0");
        let source = latex(&derivation(&steps));
        for index in 0..steps.len() {
            let concludes = |line: &&str| line.contains(&format!("{{p{index}}}"));
            let inferences = source
                .lines()
                .filter(|line| line.starts_with("  \\infer") || line.contains("\\axiom{"));
            assert_eq!(inferences.filter(concludes).count(), 1);
        }
        let parts = source.matches("\\begin{prooftree}").count();
        assert!(parts > 1);
        assert!((1..parts).all(|part| source.contains(&format!("$\\mathcal{{D}}_{{{part}}} ="))));
        assert!(!source.contains(&format!("\\mathcal{{D}}_{{{parts}}}")));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn any_name_compiles() {
    pdflatex("tree-names", &latex(&derivation(&nasty_tree())));
    let characters = ('\0'..'\u{460}').chain('\u{2000}'..'\u{2300}');
    let body: String = characters.map(|c| escape(&c.to_string()) + "\n").collect();
    let start = format!("\\documentclass{{article}}{PACKAGES}\\begin{{document}}\\raggedright");
    pdflatex("characters", &format!("{start}\\itshape\n{body}\\end{{document}}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn wide_deep_and_bushy_trees_fit_a4() {
    let mut depths: Vec<u32> = once(0).chain(repeat_n(1, 30)).chain(1..70).collect();
    let bush = random_depths(&mut fastrand::Rng::with_seed(1), 60);
    depths.extend(bush.iter().map(|depth| depth + 1));
    fits("tree-large", &tree(depths, "idle"));
    fits("tree-wide", &tree(once(0).chain(repeat_n(1, 400)), "idle"));
    assert!(!fits("tree-small", &tree([0, 1, 1, 2], "s0")).contains("mathcal"));
}

#[test]
#[ignore = "needs pdflatex"]
fn long_formulas_sets_and_names_are_defined_once() {
    let mut steps = tree([0, 1, 1], &"long_name".repeat(30));
    for atom in 0..600 {
        steps[0].judgement = steps[0].judgement.clone().symbol(" ∧ ").name(&format!("q{atom}"));
    }
    let source = fits("tree-long", &steps);
    for definition in
        [r"Let \textit{\ensuremath{\sigma}", r"Let \textit{\ensuremath{\Phi}", "{q599}"]
    {
        assert_eq!(source.matches(definition).count(), 1, "{definition}");
    }
}
