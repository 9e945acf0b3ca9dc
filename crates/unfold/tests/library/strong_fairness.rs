//! Weak and strong fairness on seeded files: the engines against each other, and hints against the checker.

use fastrand::Rng;
use unfold::{Document, Language, Notation, ProofFormat, Verdict};

const LTL: [&str; 6] = ["F p", "G (p -> F q)", "G F q", "F G p", "p U q", "G F p -> G F (q & Y p)"];
const CTL: [&str; 7] =
    ["AF p", "AG (p -> AF q)", "A[p U q]", "AF AG p", "AF p | AF q", "EX AF q", "AF p & EF EG !q"];

fn claim(file: &str, formula: &str) -> unfold::Claim {
    let document = Document::read(&format!("{file}\ncheck {formula}"));
    document.claims().first().unwrap_or_else(|| panic!("{file}\n{:?}", document.problems())).clone()
}

fn check(file: &str, formula: &str) -> Verdict {
    claim(file, formula).check().unwrap()
}

/// A model without dead ends, and its edges.
fn model(rng: &mut Rng) -> (String, Vec<(usize, usize)>) {
    let count = rng.usize(2..=7);
    let mut edges = Vec::from_iter(
        (0..count).map(|from| (from, (from + 1).min(rng.usize(..3 * count)) % count)),
    );
    edges.extend((0..rng.usize(1..=2 * count)).map(|_| (rng.usize(..count), rng.usize(..count))));
    let mut text = format!("-> s0, s{}\n", rng.usize(..2));
    text.extend(edges.iter().map(|(from, to)| format!("s{from} -> s{to}\n")));
    for atom in ["p", "q"] {
        text.extend((0..rng.usize(1..=3)).map(|_| format!("s{}: {atom}\n", rng.usize(..count))));
    }
    (text, edges)
}

/// A constraint as it follows `fair`, and the same assumption in LTL.
fn constraint(rng: &mut Rng, edges: &[(usize, usize)]) -> (String, String) {
    let (word, when) = if rng.u8(..3) > 0 { ("strong", "G F") } else { ("weak", "F G") };
    if rng.u8(..4) == 0 {
        let [enabled, taken] = [(); 2].map(|()| *rng.choice(&["p", "q", "!p"]).unwrap());
        let formula =
            format!("{when} {enabled} -> G F {}", if rng.bool() { taken } else { "(!q & X p)" });
        return (formula.clone(), formula);
    }
    let action = Vec::from_iter((0..rng.u8(1..=2)).map(|_| *rng.choice(edges).unwrap()));
    let joined = |part: fn(&(usize, usize)) -> String, joint| {
        Vec::from_iter(action.iter().map(part)).join(joint)
    };
    let listed = joined(|(from, to)| format!("s{from} -> s{to}"), ", ");
    let enabled = joined(|(from, _)| format!("s{from}"), " | ");
    let taken = joined(|(from, to)| format!("(s{from} & X s{to})"), " | ");
    (format!("{word} {listed}"), format!("{when} ({enabled}) -> G F ({taken})"))
}

fn with(model: &str, constraints: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    constraints.into_iter().fold(model.into(), |text, line| text + "fair " + line.as_ref() + "\n")
}

#[test]
fn constraints_mean_what_their_formulas_assume_in_every_logic() {
    let mut changed = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (model, edges) = model(rng);
        let (lines, assumed): (Vec<_>, Vec<_>) =
            (0..rng.u8(1..=3)).map(|_| constraint(rng, &edges)).unzip();
        let (file, assumed) = (with(&model, &lines), assumed.join(") & ("));
        for formula in LTL {
            let holds = check(&file, formula).holds();
            assert_eq!(
                holds,
                check(&model, &format!("({assumed}) -> ({formula})")).holds(),
                "{file}{formula}"
            );
            changed += usize::from(holds != check(&model, formula).holds());
        }
        for (ctl, star) in [
            ("AG AF q", "A (G F q & true)"),
            ("EF EG p", "E F G p"),
            ("AG (p -> AF q)", "G (p -> AF q)"),
        ] {
            let verdict = check(&file, ctl);
            assert_eq!(verdict.holds(), check(&file, star).holds(), "{file}{ctl}");
            let tree = verdict.proof().unwrap().write(ProofFormat::Json, None).unwrap();
            assert_eq!(verdict.claim().verify(tree).unwrap().holds, verdict.holds());
        }
        let document = Document::read(&format!("{file}check F p"));
        let smv = Document::read(&document.export(unfold::export::Format::Smv).unwrap());
        let holds = |document: &Document| document.claims()[0].check().unwrap().holds();
        assert_eq!(holds(&smv), holds(&document), "{file}");
        let again = Document::read(&document.convert(Language::Arrows).unwrap().text);
        let written = |document: &Document| document.claims()[0].fairness(Notation::Ascii);
        assert_eq!(written(&again), written(&document));
        assert_eq!(
            claim(&with(&model, written(&document)), "p").fairness(Notation::Ascii),
            written(&document)
        );
    }
    assert!(changed > 100, "{changed}");
}

/// The constraints with one line, one edge, or the strength of one line given up.
fn lesser(constraints: &[String]) -> Vec<Vec<String>> {
    let mut all = Vec::new();
    for (at, line) in constraints.iter().enumerate() {
        let (word, edges) = line.split_once(' ').unwrap();
        let edges = Vec::from_iter(edges.split(", "));
        let shorter = (0..edges.len()).filter(|_| edges.len() > 1).map(|spared| {
            Some(format!("{word} {}", [&edges[..spared], &edges[spared + 1..]].concat().join(", ")))
        });
        let weak = (word == "strong").then(|| Some(line.replace("strong", "weak")));
        for instead in [None].into_iter().chain(weak).chain(shorter) {
            all.push(constraints.to_vec());
            all.last_mut().unwrap().splice(at..=at, instead);
        }
    }
    all
}

#[test]
fn a_hint_is_enough_and_minimal_and_where_none_helps_none_does() {
    let (mut weak, mut strong, mut hopeless) = (0, 0, 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (model, edges) = model(rng);
        let strongest =
            with(&model, edges.iter().map(|(from, to)| format!("strong s{from} -> s{to}")));
        for formula in LTL.into_iter().chain(CTL) {
            let (verdict, context) = (check(&model, formula), format!("{model}{formula}"));
            let Some(hint) = verdict.fairness_hint() else {
                assert!(verdict.holds() || formula.contains("EG"), "{context}");
                continue;
            };
            let offered = hint.constraints();
            if offered.is_empty() {
                assert!(!check(&strongest, formula).holds(), "{context}");
                hopeless += 1;
                continue;
            }
            assert!(check(&with(&model, &offered), formula).holds(), "{context}");
            for less in lesser(&offered) {
                assert!(
                    !check(&with(&model, &less), formula).holds(),
                    "{context}: {offered:?}, {less:?}"
                );
            }
            let formulas = verdict.missing_fairness().unwrap().constraints;
            assert!(
                check(&with(&model, formulas.iter().map(ToString::to_string)), formula).holds()
            );
            if offered.iter().all(|line| line.starts_with("weak ")) {
                weak += 1;
            } else {
                strong += 1;
                let each_weak = edges.iter().map(|(from, to)| format!("weak s{from} -> s{to}"));
                assert!(
                    !check(&with(&model, each_weak), formula).holds(),
                    "{context}: {offered:?}"
                );
            }
        }
    }
    assert!(weak > 50 && strong > 50 && hopeless > 50, "{weak}, {strong}, {hopeless}");
}

#[test]
fn sixteen_pairs_of_compassion_need_no_large_automaton() {
    let pairs =
        String::from_iter((0..16).map(|at| format!("COMPASSION (x = {at}, x = {})\n", at + 1)));
    let program = format!(
        "MODULE main VAR x : 0..16; ASSIGN next(x) := {{0, (x + 1) mod 17}};\n{pairs}LTLSPEC G F x = 16"
    );
    let holds = |text: &str| Document::read(text).claims()[0].check().unwrap().holds();
    assert!(holds(&program) && !holds(&program.replace("COMPASSION (x = 7,", "-- ")));
}
