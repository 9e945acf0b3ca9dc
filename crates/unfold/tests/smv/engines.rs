//! The symbolic engine against the explicit one, and the choice between them.

use crate::oracle::about;
use crate::{read, read_by, refusal, verdicts};
use fastrand::Rng;
use std::fmt::Write;
use unfold::{Distance, Document, Engine, Error, Kind, Logic, Options};
use unfold_logic::budget::Budget;

/// `SEEDS` in the environment asks for more.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |own| own.parse().unwrap())
}

fn distances(document: &Document) -> Vec<Distance> {
    document.computations().iter().map(|it| it.compute().unwrap()).collect()
}

/// The warnings that do not depend on which states an engine comes to first.
fn warnings(document: &Document) -> Vec<String> {
    let all = document.problems().iter().map(|it| &it.diagnostic.message);
    let told = all.filter(|it| !it.contains("never taken"));
    told.map(|it| {
        it.strip_prefix("No fair path")
            .and_then(|rest| rest.split(", so ").nth(1))
            .unwrap_or(it)
            .into()
    })
    .collect()
}

/// Gives whether the file has no errors.
#[track_caller]
pub fn assert_engines_agree(text: &str) -> bool {
    let [listed, symbolic] = [Engine::Explicit, Engine::Symbolic].map(|it| read_by(it, text));
    assert_eq!(listed.has_errors(), symbolic.has_errors(), "{listed:?}\n{symbolic:?}\n{text}");
    if listed.has_errors() {
        let steps = |it| {
            refusal(it)
                .split("reached in ")
                .nth(1)
                .map(|it| it.split(' ').next().unwrap().to_owned())
        };
        assert!(!refusal(&symbolic).contains("fault in Unfold"), "{symbolic:?}\n{text}");
        assert!(
            steps(&listed) == steps(&symbolic) || text.contains("SPEC"),
            "{listed:?}\n{symbolic:?}\n{text}"
        );
        return false;
    }
    assert_eq!((listed.engine(), symbolic.engine()), (Engine::Explicit, Engine::Symbolic));
    assert_eq!(listed.state_count(), symbolic.state_count(), "{text}");
    assert!(symbolic.size().unwrap().1.is_none() || listed.size() == symbolic.size(), "{text}");
    assert_eq!(warnings(&listed), warnings(&symbolic), "{text}");
    assert_eq!(distances(&listed), distances(&symbolic), "{text}");
    assert_eq!(listed.claims().len(), symbolic.claims().len());
    for (theirs, ours) in listed.claims().iter().zip(symbolic.claims()) {
        let context = format!("{}\n{text}", ours.formula());
        let (theirs, ours) = (theirs.check().unwrap(), ours.check().expect(&context));
        assert_eq!(theirs.holds(), ours.holds(), "{context}");
        // In an excerpt, only a deadlock may end a trace without a successor.
        let (last, model) = (ours.trace().unwrap().steps.pop().unwrap(), ours.claim().model());
        let whole = listed.model().unwrap().0;
        let same = whole
            .states()
            .find(|&it| whole.values(it) == model.values(last.state))
            .expect(&context);
        assert_eq!(
            model.successors(last.state).is_empty(),
            whole.successors(same).is_empty(),
            "{context}"
        );
        assert!(!ours.reason().is_empty());
        let others = ours.other_initial_states().zip(theirs.other_initial_states());
        assert!(others.is_none_or(|(a, b)| a == b) || ours.claim().model().is_split(), "{context}");
        if ours.claim().specification().unwrap().kind == Kind::Invariant && !ours.holds() {
            assert!(
                ours.path().unwrap().stem.len() <= theirs.path().unwrap().stem.len(),
                "{context}"
            );
        } else if ours.claim().formula().logic() == Logic::Ltl {
            assert_eq!(ours.path().is_some(), theirs.path().is_some(), "{context}");
        }
    }
    true
}

#[test]
fn both_agree_on_random_expressions() {
    let sound = seeds(500).filter(|seed| about(1000 + seed, |it| assert_engines_agree(&it.text)));
    assert!(sound.count() > 400);
}

/// A formula over the three counters of [`interleaving`].
fn formula(rng: &mut Rng, operators: &[&str], depth: u32) -> String {
    if depth == 0 {
        let relation = rng.choice(["=", "!=", "<", ">="]).unwrap();
        return format!("x{} {relation} {}", rng.u32(..3), rng.u32(..3));
    }
    let connectives = ["!(_)", "(_) & (_)", "(_) | (_)", "(_) -> (_)", "(_) <-> (_)"];
    let shape = if rng.u32(..3) == 0 || operators.is_empty() {
        rng.choice(&connectives)
    } else {
        rng.choice(operators)
    };
    let operand = |rng: &mut Rng| {
        let less = rng.u32(1..=depth.min(2));
        formula(rng, operators, depth - less)
    };
    shape.unwrap().chars().map(|c| if c == '_' { operand(rng) } else { c.into() }).collect()
}

/// Counters that take turns, in each of the ways that people write that. Some have a fault, and some deadlock.
fn interleaving(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (count, style) = (rng.usize(3..6), seed % 6);
    let mut text = String::from("MODULE main\n");
    (0..count).for_each(|at| {
        _ = writeln!(
            text,
            "VAR x{at} : 0..2; INIT x{at} {}",
            rng.choice(["= 0", "= 0", "= 1", "< 2"]).unwrap()
        )
    });
    text += "VAR sum : 0..4; ASSIGN sum := x0 + x1;\n";
    let mut rule = |at: usize| {
        let (other, third) = (rng.usize(..count), rng.usize(..count));
        let guard =
            format!("x{other} {} {}", rng.choice(["!=", "<=", ">="]).unwrap(), rng.u32(..3));
        let value = match rng.u32(..40) {
            0 => format!("x{at} + 1"),
            1 => format!("2 / x{third}"),
            2..20 => format!("(x{at} + 1) mod 3"),
            20..30 => format!("x{third}"),
            _ => "(sum + 1) mod 3".into(),
        };
        (guard, value)
    };
    let rules = Vec::from_iter((0..count).map(&mut rule));
    let frame = |at| {
        Vec::from_iter((0..count).filter(|&it| it != at).map(|it| format!("next(x{it}) = x{it}")))
            .join(" & ")
    };
    let each = |write: &dyn Fn(usize, &str, &str) -> String| {
        Vec::from_iter(rules.iter().enumerate().map(|(at, it)| write(at, &it.0, &it.1)))
    };
    let turn = |kind| format!("{kind} turn : 0..{};\n", count - 1);
    let assigned = each(&|at, guard, value| {
        format!("ASSIGN next(x{at}) := turn = {at} & {guard} ? {value} : x{at};\n")
    })
    .concat();
    let moves =
        |at, guard: &str, value: &str| format!("{guard} & next(x{at}) = {value} & {}", frame(at));
    text += &match style {
        0 => each(&|at, guard, value| {
            format!("VAR p{at} : process counter(x{at}, {guard}, {value});\n")
        })
        .concat(),
        1 => turn("IVAR") + &assigned,
        2 => turn("VAR") + &assigned,
        3 => format!("TRANS {}\n", each(&moves).join("\n | ")),
        4 => {
            turn("IVAR")
                + &each(&|at, guard, value| {
                    format!("TRANS turn = {at} -> {}\n", moves(at, guard, value))
                })
                .concat()
        }
        _ => {
            turn("VAR")
                + &format!(
                    "TRANS case {} TRUE : {}; esac\n",
                    each(&|at, guard, value| format!(
                        "turn = {at} : {};\n",
                        moves(at, guard, value)
                    ))[1..]
                        .concat(),
                    frame(0)
                )
        }
    };
    for at in 0..rng.usize(..=count) {
        let runs = match style {
            0 => format!("p{at}.running"),
            3 => formula(rng, &[], 0),
            _ => format!("turn = {at}"),
        };
        _ = match rng.u32(..8) {
            0 => writeln!(text, "FAIRNESS {}", formula(rng, &[], 1)),
            1 => writeln!(text, "COMPASSION ({}, {runs})", formula(rng, &[], 0)),
            2 => writeln!(text, "COMPASSION ({runs}, {})", formula(rng, &[], 0)),
            _ => writeln!(text, "FAIRNESS {runs}"),
        };
    }
    let ctl = [
        "AX (_)",
        "EX (_)",
        "AF (_)",
        "EF (_)",
        "AG (_)",
        "EG (_)",
        "A [(_) U (_)]",
        "E [(_) U (_)]",
    ];
    let future = ["X (_)", "F (_)", "G (_)", "(_) U (_)", "(_) V (_)"];
    let past = ["Y (_)", "Z (_)", "O (_)", "H (_)", "(_) S (_)", "(_) T (_)"];
    for depth in 1..4 {
        _ = writeln!(text, "CTLSPEC {}", formula(rng, &ctl, depth));
        _ = writeln!(text, "LTLSPEC {}", formula(rng, &future, depth + 1));
        _ = writeln!(text, "LTLSPEC G ({})", formula(rng, &[&future[..], &past].concat(), depth));
        _ = writeln!(
            text,
            "-- CTLSTARSPEC E ({})",
            formula(rng, &[&future[..], &["A (_)", "E (_)"]].concat(), depth + 1)
        );
        _ = writeln!(
            text,
            "COMPUTE {} [{}, {}]",
            rng.choice(["MIN", "MAX"]).unwrap(),
            formula(rng, &ctl, depth - 1),
            formula(rng, &[], 1)
        );
    }
    text + &format!("INVARSPEC {}\n", formula(rng, &[], 2))
        + "MODULE counter(x, guard, value) ASSIGN next(x) := guard ? value : x;\n"
}

#[test]
fn both_agree_on_every_way_to_interleave() {
    let sound = seeds(600).filter(|&seed| assert_engines_agree(&interleaving(seed))).count();
    assert!(sound > 400 && sound < seeds(600).count(), "{sound}");
}

#[test]
fn a_fault_is_reached_in_as_few_steps() {
    let models = seeds(600).map(|seed| {
        String::from_iter(
            interleaving(seed)
                .lines()
                .filter(|it| !it.contains("SPEC"))
                .map(|it| format!("{it}\n")),
        )
    });
    assert!(
        models
            .filter(|it| it.contains(" / ") || it.contains("+ 1 ") || it.contains("+ 1)\n"))
            .filter(|it| !assert_engines_agree(it))
            .count()
            > 10
    );
}

/// They can deadlock, each with a fork in the left hand.
fn philosophers(count: usize) -> String {
    let seat = |at| {
        format!(
            "p{at} : process philosopher(fork[{at}], fork[{}]); ASSIGN init(fork[{at}]) := FALSE; VAR\n",
            (at + 1) % count
        )
    };
    format!(
        "MODULE philosopher(left, right)
         VAR state : {{thinking, waiting, eating}};
         ASSIGN init(state) := thinking;
           next(state) := case state = thinking & !left : waiting; state = waiting & !right : eating; state = eating : thinking; TRUE : state; esac;
           next(left) := state = thinking | left & state != eating;
           next(right) := state = waiting | right & state != eating;
         FAIRNESS running
         MODULE main VAR fork : array 0..{} of boolean; {}
         CTLSPEC AG !(p0.state = eating & p1.state = eating)
         CTLSPEC AG EF p0.state = eating
         LTLSPEC G F p0.state = eating
         LTLSPEC G (p0.state = eating -> Y O p0.state = waiting)",
        count - 1,
        String::from_iter((0..count).map(seat))
    )
}

#[test]
fn a_model_that_cannot_be_listed_has_its_exact_count_and_its_traces() {
    let document = read(&philosophers(60));
    // A philosopher who eats has the next one thinking, so the counts are those of Pell and Lucas.
    let count = (1..60).fold((2u128, 2), |(before, last), _| (last, 2 * last + before)).1;
    assert_eq!(document.state_count().unwrap().digits(), count.to_string());
    assert_eq!((document.engine(), document.size()), (Engine::Symbolic, Some((usize::MAX, None))));
    assert_eq!(verdicts(&document), [true, false, false, true]);
    let safe = document.claims()[0].check().unwrap();
    assert!(safe.reason().starts_with("In each of the 9.26 × 10²² states"), "{}", safe.reason());
    let trace = document.claims()[1].check().unwrap().trace().unwrap();
    assert_eq!(trace.steps.last().unwrap().values.iter().filter(|it| *it == "waiting").count(), 60);
}

#[test]
fn what_needs_a_listing_is_refused_and_never_answered_on_the_excerpt() {
    let document = read_by(Engine::Symbolic, &philosophers(3));
    let (claim, listed) = (&document.claims()[0], read(&philosophers(3)));
    let json = listed.claims()[0]
        .check()
        .unwrap()
        .short_proof()
        .unwrap()
        .write(unfold::ProofFormat::Json)
        .unwrap();
    assert!(document.model().is_none());
    assert!(matches!(claim.verify(json), Err(Error::Budget(_))));
    assert!(matches!(claim.at(0).check(), Err(Error::Budget(_))));
    assert!(matches!(claim.check().unwrap().short_proof(), Err(Error::Budget(_))));
    let dot = unfold::export::Target::Format(unfold::export::Format::Dot);
    assert!(matches!(document.write(dot, &mut String::new()), Err(Error::Budget(_))));
}

#[test]
fn a_listing_is_kept_if_it_fits_unless_speed_is_preferred() {
    let hurried = |text: &str| {
        let mut options = Options::default();
        options.prefer_speed = true;
        Document::read_with(text, options).engine()
    };
    assert_eq!(
        [read(&philosophers(11)).engine(), hurried(&philosophers(11))],
        [Engine::Explicit, Engine::Symbolic]
    );
    assert_eq!(hurried(&philosophers(3)), Engine::Explicit);
    // A long path of few states, and a product, are the other engine's.
    let product = "MODULE main VAR a : unsigned word[32]; b : unsigned word[32]; n : 0..20000;
        ASSIGN init(a) := 0ud32_3; init(b) := 0ud32_5; init(n) := 0; next(n) := min(n + 1, 20000);
        next(a) := n < 20000 ? a * b : a; next(b) := n < 20000 ? b + 0ud32_2 : b;";
    assert_eq!(hurried(product), Engine::Explicit);
}

#[test]
fn past_the_budget_of_nodes_a_model_is_undecided() {
    let text = "MODULE main VAR a : unsigned word[20]; b : unsigned word[20]; ASSIGN next(a) := a * b; SPEC AG a != b";
    let document = Budget { nodes: 1 << 16, ..Budget::NATIVE }.run(|| Document::read(text));
    assert!(document.problems()[0].is_undecided && document.unchecked_formulas() == 1);
    assert!(refusal(&document).contains("more than 65536 BDD nodes"), "{}", refusal(&document));
}

#[test]
fn vacuous_verdicts_are_told_as_on_a_listing() {
    let text = "MODULE main VAR x : 0..3; INIT x = 0 TRANS x = 0 & next(x) <= 1
        SPEC AG (x = 3 -> AF x = 2) LTLSPEC G (x = 2 -> X x = 3) SPEC AG x = 0 LTLSPEC F G x = 0 SPEC AG (x = 0 -> EX x = 0)";
    let notes = |engine| {
        Vec::from_iter(
            read_by(engine, text).claims().iter().map(|it| it.check().unwrap().vacuity()),
        )
    };
    assert_eq!(notes(Engine::Symbolic), notes(Engine::Explicit));
    assert_eq!(notes(Engine::Symbolic).iter().flatten().count(), 4);
}

/// The values are NuSMV 2.7's.
#[test]
fn computations_count_only_states_with_a_fair_path() {
    let text = "MODULE main VAR x : 0..6; INIT x = 0
        TRANS next(x) = x + 1 & x < 4 | x = 0 & next(x) in {2, 5} | x = 4 & next(x) in {0, 4}
        COMPUTE MIN [x = 0, x = 4] COMPUTE MAX [x = 0, x = 4] COMPUTE MAX [x = 4, x = 0] COMPUTE MIN [x = 0, x = 5]
        COMPUTE MAX [x = 6, x = 0] COMPUTE MAX [x = 1, x < 2]";
    for engine in [Engine::Explicit, Engine::Symbolic] {
        let found =
            Vec::from_iter(distances(&read_by(engine, text)).iter().map(Distance::to_string));
        assert_eq!(found, ["3", "4", "infinity", "infinity", "undefined", "0"]);
    }
}
