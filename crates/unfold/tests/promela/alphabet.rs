//! Questions about formulas alone, against a program whose runs are all sequences of values.

use fastrand::Rng;
use unfold::internal::Checker;
use unfold::{Formula, Options, ltl};

const DECLARATIONS: &str = "mtype = { go, stop };
unsigned x : 2, y : 2; bool on[2]; mtype m; chan c = [1] of { bit };
#define both (x == 1 && m == go)
";

/// Each step but the first starts from any values, and leads to any.
const EVERY_SEQUENCE: &str = "active proctype Any() {
  do :: atomic {
    select(x : 0 .. 3); select(y : 0 .. 3);
    if :: on[0] = true :: on[0] = false fi;
    if :: on[1] = true :: on[1] = false fi;
    if :: m = go :: m = stop :: m = 0 fi;
    if :: c ! 0 :: c ? _ :: true fi
  } od
}";

const ATOMS: [&str; 16] = [
    "x == 1",
    "x < 2",
    "x",
    "x < y",
    "x >= y",
    "y == 3",
    "x + y == 5",
    "x % 2 == len(c)",
    "on[0]",
    "on[x % 2]",
    "on[0] + on[1] == y",
    "m == go",
    "m != stop",
    "both",
    "full(c)",
    "len(c) < 1",
];

fn random(rng: &mut Rng, depth: u32, atoms: &[&str]) -> String {
    let operand = |rng: &mut Rng| random(rng, depth - 1, atoms);
    match rng.u32(..5) {
        _ if depth == 0 => format!("({})", rng.choice(atoms).unwrap()),
        0 | 1 => format!("({} {})", rng.choice(["!", "!", "X", "<>", "[]"]).unwrap(), operand(rng)),
        _ => {
            let sign = rng.choice(["&&", "&&", "&&", "U", "<->", "W", "V"]).unwrap();
            format!("({} {sign} {})", operand(rng), operand(rng))
        }
    }
}

fn read(checker: &Checker, formula: &str) -> Formula {
    let read = checker.read_formula(formula);
    read.value.unwrap_or_else(|| panic!("{formula}: {:?}", read.diagnostics))
}

#[test]
fn a_formula_has_a_word_just_if_some_sequence_of_values_satisfies_it() {
    let checker = Checker::of(&format!("{DECLARATIONS}{EVERY_SEQUENCE}"));
    let (alphabet, mut rng, mut only_by_types) = (checker.alphabet(), Rng::with_seed(1), 0);
    for _ in 0..400 {
        let first = rng.usize(..ATOMS.len() - 3);
        let atoms = &ATOMS[first..first + 4];
        let literals = atoms.iter().map(|own| format!("{}({own})", ["", "!"][rng.usize(..2)]));
        let letter = Vec::from_iter(literals).join(" && ");
        let text = format!("<> ({letter}) && {}", random(&mut rng, 3, atoms));
        let mut options = Options::default();
        options.formulas = vec![format!("X !({text})")];

        let verdict = checker.document(options).claims()[0].check().unwrap();
        let formula = read(&checker, &text);
        let word = alphabet.word(&formula).unwrap();
        assert_eq!(word.is_none(), verdict.holds(), "{text}");
        let spelled = read(&checker, &alphabet.spelled(&formula).unwrap());
        assert!(alphabet.difference([&formula, &spelled], false).unwrap().is_none(), "{text}");
        only_by_types += usize::from(word.is_none() && ltl::satisfy(&formula).unwrap().is_some());
        let Some(word) = word else { continue };
        let again = alphabet.read_word(&word.to_string(), Some(&formula));
        assert_eq!((again.value.unwrap().atoms, again.diagnostics), (word.atoms, Vec::new()));
    }
    assert!(only_by_types > 30, "{only_by_types}");
}

const WIDE: &str =
    "int i, j, k; short s; byte b, a[3]; chan c = [2] of { bit }; mtype = { go }; mtype m;
active [2] proctype P() { byte own; idle: own++; cs: b++ }
active proctype Q() { run R(); done: false }
proctype R() { first: b++; second: b++ }";

#[test]
fn a_word_has_the_plainest_values_that_the_types_allow() {
    let checker = Checker::of(WIDE);
    for (condition, expected) in [
        ("i < j && j < k && k < 0", Some("i == -3, j == -2, k == -1")),
        ("i < j && j < k && k <= i", None),
        ("i > 5 && i < j && j < 7", None),
        ("i > b && b > 254", Some("i == 256, b == 255")),
        ("s > i && i > 32766", None),
        ("i < -2147483647", Some("i == -2147483648")),
        ("i * i == 49 && i < 0", Some("i == -7")),
        ("b > 255", None),
        ("a[b] == 9 && b > 1", Some("b == 2, a[0] == 0, a[1] == 0, a[2] == 9")),
        ("a[b] == 9 && b > 2", None),
        ("6 / b == 0 && b < 7", None),
        ("m != 0", Some("m == go")),
        ("m != 0 && m != go", None),
        ("nempty(c) && nfull(c)", Some("len(c) == 1")),
        ("P[0]@cs && P[1]@idle && Q@done", Some("P[0]@cs, P[1]@idle, Q@done")),
        ("P@cs && P[0]@idle", None),
        ("P[2]@cs && Q@done", None),
        ("P[1]:own > 3 && !P[1]@cs", Some("P[1]:own == 4")),
        ("R@second", Some("R@second")),
        ("R@first && R@second", None),
        ("c?[1] && !c?[1]", None),
    ] {
        let formula = read(&checker, &format!("[] ({condition})"));
        let word = checker.alphabet().word(&formula).unwrap().map(|own| own.to_string());
        assert_eq!(word, expected.map(|letter| format!("({{{letter}}})^w")), "{condition}");
        let again = word.as_ref().map(|own| checker.alphabet().read_word(own, Some(&formula)));
        assert_eq!(again.map(|own| own.value.unwrap().to_string()), word);
    }
}

#[test]
fn what_the_types_cannot_tell_has_no_verdict() {
    let checker = Checker::of(WIDE);
    for (condition, why) in [
        ("c?[1] && empty(c)", "what makes `c?[1]` true"),
        ("i % 2 == 0 && i % 4 == 1", "too many values to try"),
    ] {
        let error =
            checker.alphabet().word(&read(&checker, &format!("[] ({condition})"))).unwrap_err();
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[test]
fn a_formula_is_spelled_so_that_its_macros_stay_whole() {
    let checker = Checker::of("bit a, b, G;\n#define either a || b\ninit { a = 1 }");
    for (typed, expected) in [
        ("always (a implies eventually !G)", "[] (a -> (<> !G))"),
        ("[] !(either)", "[] !(either)"),
        ("a weakuntil (b == 1)", "a W (b == 1)"),
    ] {
        assert_eq!(checker.alphabet().spelled(&read(&checker, typed)).as_deref(), Some(expected));
    }
}
