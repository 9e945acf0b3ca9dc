//! The formula in English, and the sentence on why. What those claim is held against the model.

use crate::{DOOR, claim};
use fastrand::Rng;
use std::collections::BTreeMap;
use unfold::{Claim, Model, StateId};

#[test]
fn formulas_read_as_a_careful_speaker_would_say_them() {
    for (formula, english) in [
        (
            "AG (dark -> AF light)",
            "On every path, whenever dark holds, light must come, then or later.",
        ),
        (
            "ag(or(neg(dark), ef(light)))",
            "On every path, whenever dark holds, some path from there reaches a state where light holds.",
        ),
        ("AG !(dark & light)", "On every path, dark and light never both hold."),
        ("AF AG !dark", "Every path reaches a state from which, on every path, dark never holds."),
        ("F G !dark", "On every path, from some step on, dark never holds."),
        ("G F light", "On every path, at infinitely many steps, light holds."),
        ("!EF light", "No path reaches a state where light holds."),
        ("EF dark & light", "light holds and some path reaches a state where dark holds."),
        (
            "EF dark & AF light",
            "Some path reaches a state where dark holds. Also, every path reaches a state where light holds.",
        ),
        (
            "EF dark | AF light",
            "If no path reaches a state where dark holds, then every path reaches a state where light holds.",
        ),
        (
            "EX dark -> AX light",
            "If dark holds in some next state, then light holds in every next state.",
        ),
        ("AG EX true", "In every state that can be reached, there is a next state."),
        (
            "G (light -> O dark)",
            "On every path, whenever light holds, dark holds then or has held earlier.",
        ),
    ] {
        assert_eq!(claim(DOOR, formula).english().unwrap(), english);
    }
    assert_eq!(claim(DOOR, &vec!["dark"; 40].join(" & ")).english(), None);
}

#[test]
fn reasons_name_the_states_that_decide() {
    for (formula, reason) in [
        (
            "AG (dark -> AF light)",
            "At shut, dark holds, but the path can circle shut → ajar for ever without light.",
        ),
        ("AG !light", "After shut → ajar → wide, light holds."),
        (
            "AG !alarm",
            "Paths from shut pass only shut, ajar and wide, and at each of them, alarm does not hold.",
        ),
        (
            "AF !dark",
            "Every path from shut comes, within 1 step, to ajar, where dark does not hold.",
        ),
        (
            "AF AG !light",
            "The path can circle shut → ajar for ever, and at each of its states, some path from there reaches a state where light holds. The path alone is only part of the reason.",
        ),
        (
            "G (light -> Y dark)",
            "After shut → ajar → wide, light holds, but dark is false one step earlier, at ajar.",
        ),
        ("F light", "The path can circle shut → ajar for ever. On it, light never holds."),
        (
            "G (light -> !Y dark)",
            "Of the states that shut can reach, the only one where light holds is wide. A path comes there only from ajar, where dark does not hold.",
        ),
    ] {
        assert_eq!(claim(DOOR, formula).check().unwrap().reason(), reason);
    }
}

fn random_model(rng: &mut Rng, has_dead_ends: bool) -> String {
    let count = rng.usize(1..=5);
    let mut table = |item: &dyn Fn(usize) -> String, items: usize, needs_one: bool| {
        let row = |state| {
            let sure = needs_one.then(|| rng.usize(..items));
            let chosen = (0..items).filter(|&it| rng.u8(..5) < 2 || sure == Some(it));
            format!("[s{state}, [{}]]", Vec::from_iter(chosen.map(item)).join(", "))
        };
        Vec::from_iter((0..count).map(row)).join(", ")
    };
    let edges = table(&|state| format!("s{state}"), count, !has_dead_ends);
    format!("[{edges}]. [{}]. s0.", table(&|atom| ["p", "q"][atom].into(), 2, false))
}

fn random_formula(rng: &mut Rng, is_ctl: bool, depth: u32) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return rng.choice(["p", "q", "p", "q", "!p", "!q"]).unwrap().into();
    }
    let (a, b) = (random_formula(rng, is_ctl, depth - 1), random_formula(rng, is_ctl, depth - 1));
    let quantifier = rng.choice(["A", "E"]).unwrap();
    match rng.u8(..10) {
        0 => format!("!({a})"),
        1..4 => format!("({a}) {} ({b})", rng.choice(["&", "|", "->", "<->"]).unwrap()),
        4..8 if is_ctl => format!("{quantifier}{} ({a})", rng.choice(["X", "F", "G"]).unwrap()),
        4..8 => {
            format!("{} ({a})", rng.choice(["X", "F", "G", "F", "G", "Y", "Z", "O", "H"]).unwrap())
        }
        _ if is_ctl => {
            format!("{quantifier}[({a}) {} ({b})]", rng.choice(["U", "W", "R"]).unwrap())
        }
        _ => format!("({a}) {} ({b})", rng.choice(["U", "W", "R", "S", "T"]).unwrap()),
    }
}

#[test]
fn formulas_with_the_same_reading_have_the_same_meaning() {
    let mut rng = Rng::with_seed(5);
    let models: Vec<_> = (0..12).map(|_| random_model(&mut rng, false)).collect();
    let mut readings = BTreeMap::<String, Claim>::new();
    let mut compared = 0;
    for round in 0..6000 {
        let claim_now = claim(DOOR, &random_formula(&mut rng, round % 2 == 0, 2));
        let first =
            readings.entry(claim_now.english().unwrap()).or_insert_with(|| claim_now.clone());
        if first.formula() != claim_now.formula() {
            let verdicts = |of: &Claim| {
                let holds = |model: &String| {
                    claim(model, &of.formula().to_string()).check().unwrap().holds()
                };
                Vec::from_iter(models.iter().map(holds))
            };
            assert_eq!(
                verdicts(first),
                verdicts(&claim_now),
                "{} and {}",
                first.formula(),
                claim_now.formula()
            );
            compared += 1;
        }
        if compared == 150 {
            return;
        }
    }
    panic!("only {compared} pairs had the same reading");
}

/// Holds each claim about states that `reason` makes against the model, and gives how many there were.
fn check_claims(model: &Model, reason: &str) -> usize {
    let words: Vec<_> =
        reason.split([' ', ',', ';', ':', '.']).filter(|word| !word.is_empty()).collect();
    let state = |at: usize| model.state(words.get(at)?);
    // The states from `at` on that one of `joints` separates, and where they end.
    let run = |mut at: usize, joints: &[&str]| {
        let mut states = Vec::<StateId>::new();
        while let Some(next) = state(at) {
            states.push(next);
            at += 1;
            at += usize::from(
                words.get(at).is_some_and(|word| joints.contains(word)) && state(at + 1).is_some(),
            );
        }
        (states, &words[at..])
    };
    let is_edge = |from: StateId, to: StateId| model.successors(from).contains(&to);
    let literal = |rest: &[&str]| match *rest {
        [atom @ ("p" | "q"), "holds", ref more @ ..]
            if !matches!(more.first(), Some(&("at" | "if" | "in" | "one" | "then"))) =>
        {
            Some((atom.to_owned(), true))
        }
        [atom @ ("p" | "q"), "does", "not", "hold", ref more @ ..]
            if !matches!(more.first(), Some(&("at" | "if"))) =>
        {
            Some((atom.to_owned(), false))
        }
        _ => None,
    };
    let all_have = |states: &[StateId], (atom, value): (String, bool)| {
        states.iter().all(|&it| model.is_labelled(it, &atom) == value)
    };
    let check = |at: usize| match words[at..] {
        ["→", ..] => Some(is_edge(state(at - 1)?, state(at + 1)?)),
        ["circle", ..] | ["stay", "at", ..] => {
            let (cycle, rest) = run(at + if words[at] == "stay" { 2 } else { 1 }, &["→"]);
            let kept = match *rest {
                ["for", "ever", "without", atom, ..] => all_have(&cycle, (atom.into(), false)),
                ["for", "ever", "with", atom, ..] => all_have(&cycle, (atom.into(), true)),
                _ => true,
            };
            Some(kept && is_edge(*cycle.last()?, cycle[0]))
        }
        ["After" | "after" | "At", ..] => {
            let (path, rest) = run(at + 1, &["→"]);
            Some(all_have(&[*path.last()?], literal(rest)?))
        }
        ["to", ..] => match run(at + 1, &["or"]) {
            (ends, ["where", rest @ ..]) if !ends.is_empty() => {
                Some(all_have(&ends, literal(rest)?))
            }
            _ => None,
        },
        ["Paths", "from", _, "pass", "only", ..] => {
            let reached = run(at + 5, &["and"]).0;
            Some(
                reached.len() == model.reachable(&[state(at + 2)?]).len()
                    && reached[0] == state(at + 2)?,
            )
        }
        _ => None,
    };
    (0..words.len())
        .filter_map(|at| {
            check(at).inspect(|&is_true| assert!(is_true, "at word {at}: {reason}\n{model:?}"))
        })
        .count()
}

#[test]
fn what_a_reason_says_of_states_is_true_of_the_model() {
    let mut checked = 0;
    for seed in 0..3000 {
        let (rng, is_ctl) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let claim =
            claim(&random_model(rng, is_ctl), &random_formula(rng, is_ctl, 1 + seed as u32 % 3));
        let verdict = claim.check().unwrap();
        let reason = verdict.reason();
        let is_tidy = reason.ends_with('.')
            && !["..", "  ", " ,", " .", ", ,", "only ,"].iter().any(|it| reason.contains(it));
        assert!(is_tidy && reason.matches(". ").count() <= 1, "{}: {reason}", claim.formula());
        assert!(
            claim.model().states().any(|state| reason.contains(claim.model().name(state))),
            "{reason}"
        );
        let is_partial = verdict.path().is_some_and(|path| !path.complete);
        assert_eq!(
            reason.contains("only part of the reason"),
            is_partial,
            "{}: {reason}",
            claim.formula()
        );
        checked += check_claims(claim.model(), &reason);
    }
    assert!(checked > 2000, "{checked}");
}
