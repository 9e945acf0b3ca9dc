//! Questions about a program's formulas alone, against oracles that list every valuation by hand.

use fastrand::Rng;
use unfold::internal::{Checker, example_values, write};
use unfold::marking::Correctness;
use unfold::{Document, Formula, Options, ctl, ltl};

/// It reaches one state only, which must not matter.
const PROGRAM: &str = "MODULE main IVAR i : boolean; VAR x : 0..2; y : {a, b};
DEFINE big := x >= 2; both := x = 1 & y = a;
ASSIGN init(x) := 1; next(x) := x; init(y) := a; next(y) := y;";

#[derive(Clone, Copy, Default)]
struct Values {
    x: i32,
    is_b: bool,
    i: bool,
}

type Atom = (&'static str, fn(Values, Values) -> bool);

/// Those about one state come first.
const ATOMS: [Atom; 16] = [
    ("x = 1", |now, _| now.x == 1),
    ("x = 2", |now, _| now.x == 2),
    ("x < 2", |now, _| now.x < 2),
    ("big", |now, _| now.x >= 2),
    ("both", |now, _| now.x == 1 && !now.is_b),
    ("y = a", |now, _| !now.is_b),
    ("y = b", |now, _| now.is_b),
    ("x in {0, 2}", |now, _| now.x != 1),
    ("x + toint(y = b) > 2", |now, _| now.x == 2 && now.is_b),
    ("2 / x = 1", |now, _| now.x == 2),
    ("i", |now, _| now.i),
    ("toint(i) = x", |now, _| i32::from(now.i) == now.x),
    ("next(x) = 1", |_, next| next.x == 1),
    ("next(x) > x", |now, next| next.x > now.x),
    ("next(y) = y", |now, next| next.is_b == now.is_b),
    ("next(big) = i", |now, next| (next.x == 2) == now.i),
];
const STATE_ATOMS: usize = 10;

/// A formula with `#3#` for the atom with that number.
fn random(rng: &mut Rng, depth: u32, atoms: &[usize], unary: &[&str], binary: &[&str]) -> String {
    let operand = |rng: &mut Rng| random(rng, depth - 1, atoms, unary, binary);
    match rng.u32(..5) {
        _ if depth == 0 => format!("#{}#", rng.choice(atoms).unwrap()),
        0 | 1 => format!("({} {})", rng.choice(unary).unwrap(), operand(rng)),
        2 => format!("({} & {})", operand(rng), operand(rng)),
        _ => rng
            .choice(binary)
            .unwrap()
            .replace('1', "$")
            .replace('2', &operand(rng))
            .replace('$', &operand(rng)),
    }
}

fn filled(formula: &str, atom: impl Fn(usize) -> String) -> String {
    let part = |(at, part): (usize, &str)| match at % 2 {
        0 => part.into(),
        _ => format!("({})", atom(part.parse().unwrap())),
    };
    formula.split('#').enumerate().map(part).collect()
}

fn in_smv(checker: &Checker, formula: &str) -> Formula {
    let read = checker.read_formula(formula);
    read.value.unwrap_or_else(|| panic!("{formula}: {:?}", read.diagnostics))
}

fn parsed<'a>(equations: impl Iterator<Item = &'a str>) -> Values {
    let mut values = Values::default();
    for equation in equations {
        match equation {
            "i" => values.i = true,
            "y = b" => values.is_b = true,
            "!i" | "y = a" | "" => {}
            _ => {
                values.x =
                    ["x = 0", "x = 1", "x = 2"].iter().position(|it| *it == equation).unwrap()
                        as i32
            }
        }
    }
    values
}

fn labels(now: Values, next: Values) -> Vec<String> {
    (0..ATOMS.len()).filter(|&at| ATOMS[at].1(now, next)).map(|at| format!("p{at}")).collect()
}

/// The word of the oracle's atoms that a word of values stands for.
fn of_atoms(word: &str) -> ltl::Word {
    let stem = word.split('(').next().unwrap().matches('{').count();
    let letters =
        word.split('{').skip(1).map(|it| parsed(it.split('}').next().unwrap().split(", ")));
    let values = Vec::from_iter(letters);
    let letter = |at: usize| labels(values[at], *values.get(at + 1).unwrap_or(&values[stem]));
    ltl::Word {
        stem: (0..stem).map(letter).collect(),
        cycle: (stem..values.len()).map(letter).collect(),
    }
}

/// A listed model whose paths are all sequences of values. A state knows the values of the next.
fn every_sequence() -> String {
    let values = |code: i32| Values { x: code % 3, is_b: code / 3 % 2 == 1, i: code >= 6 };
    let mut text = String::new();
    for (now, next) in (0..12).flat_map(|now| (0..6).map(move |next| (now, next))) {
        let successors = (0..12).map(|code| format!("s{}_{}", next + 6 * (code / 6), code % 6));
        let (own, labels) =
            (format!("s{now}_{next}"), labels(values(now), values(next)).join(", "));
        text += &format!(
            "-> {own}\n{own} -> {}\n{own}: {labels}\n",
            Vec::from_iter(successors).join(", ")
        );
    }
    text
}

#[test]
fn a_formula_has_a_word_just_if_some_sequence_of_values_satisfies_it() {
    let (checker, listed) = (Checker::of(PROGRAM), Checker::of(&every_sequence()));
    let (mut rng, mut only_by_types) = (Rng::with_seed(1), 0);
    for _ in 0..500 {
        let atoms = [(); 3].map(|()| rng.usize(..ATOMS.len()));
        let (unary, binary) = (
            ["!", "!", "X", "F", "G", "G", "Y", "O"],
            ["(1 U 2)", "(1 & 2)", "(1 S 2)", "(1 <-> 2)"],
        );
        let text = format!("G {}", random(&mut rng, 3, &atoms, &unary, &binary));
        let (smv, plain) =
            (filled(&text, |at| ATOMS[at].0.into()), filled(&text, |at| format!("p{at}")));
        let mut options = Options::default();
        options.formulas = vec![format!("!({plain})")];
        let is_satisfiable = !listed.document(options).claims()[0].check().unwrap().holds();

        let (formula, plain) = (in_smv(&checker, &smv), ltl::read_formula(&plain).unwrap());
        let word = checker.alphabet().word(&formula).unwrap();
        assert_eq!(word.is_some(), is_satisfiable, "{smv}");
        only_by_types += usize::from(!is_satisfiable && ltl::satisfy(&plain).unwrap().is_some());
        let Some(word) = word else { continue };
        assert!(
            ltl::evaluate(&plain, &of_atoms(&word.to_string())).unwrap().holds,
            "{smv}: {word}"
        );
        let again = checker.alphabet().read_word(&word.to_string(), Some(&formula));
        assert_eq!((again.value.unwrap().atoms, again.diagnostics), (word.atoms, Vec::new()));
    }
    assert!(only_by_types > 30, "{only_by_types}");
}

/// The atom as a formula of three free atoms, whose eight combinations stand for the six states.
fn in_bits(atom: usize) -> String {
    let values = |code: i32| Values { x: (code % 4).min(2), is_b: code >= 4, i: false };
    let term = |code: i32| {
        let literal = |bit| format!("{}b{bit}", if code >> bit & 1 == 1 { "" } else { "!" });
        format!("({})", [0, 1, 2].map(literal).join(" & "))
    };
    let codes = (0..8).filter(|&code| ATOMS[atom].1(values(code), values(code)));
    Vec::from_iter(codes.map(term)).join(" | ")
}

#[test]
fn a_state_formula_has_a_model_just_if_one_with_values_satisfies_it() {
    let (checker, mut rng, mut only_by_types) = (Checker::of(PROGRAM), Rng::with_seed(2), 0);
    for round in 0..150 {
        let atoms = [(); 3].map(|()| rng.usize(..STATE_ATOMS));
        let (unary, binary) = (["!", "AX", "EX", "AG", "EF", "AF", "EG"], ["E [1 U 2]", "(1 & 2)"]);
        let mut part = |depth| random(&mut rng, depth, &atoms, &unary, &binary);
        let text = match round % 5 {
            0 => format!("(E (G F {})) & (A (F G {}))", part(0), part(0)),
            _ => format!("{} & (AG {})", part(2), part(1)),
        };
        let smv = filled(&text, |at| ATOMS[at].0.into());
        let exists = |text: &str| ctl::satisfy(&ctl::read_formula(text).unwrap()).unwrap().exists();
        let formula = in_smv(&checker, &smv);
        let search = checker.alphabet().model(&formula).unwrap();
        assert_eq!(search.exists(), exists(&filled(&text, in_bits)), "{smv}");
        let Some(example) = search.example() else {
            only_by_types +=
                usize::from(exists(&filled(&text, |at| format!("p{at}"))) == Some(true));
            continue;
        };
        assert!(example.claim(&formula).check().unwrap().holds());
        for (state, equations) in example.model().states().zip(example_values(example)) {
            let values = parsed(equations.iter().map(String::as_str));
            for name in formula.table().names() {
                let atom = ATOMS.iter().find(|atom| atom.0 == name).unwrap();
                assert_eq!(
                    example.model().is_labelled(state, name),
                    atom.1(values, values),
                    "{smv}"
                );
            }
        }
    }
    assert!(only_by_types > 10, "{only_by_types}");
}

#[test]
fn a_bad_prefix_is_one_that_no_values_can_save() {
    let checker = Checker::of(PROGRAM);
    let lost = |formula: &str, word: &str| {
        let (formula, alphabet) = (in_smv(&checker, formula), checker.alphabet());
        alphabet
            .bad_prefix(&formula, &alphabet.read_word(word, Some(&formula)).value.unwrap())
            .unwrap()
    };
    assert_eq!(lost("F (x = 1 & big)", "({})^w"), Some(0));
    assert_eq!(lost("F x = 1", "({})^w"), None);
    // The second letter decides it, and not the first, in which the atom is false.
    assert_eq!(lost("G next(x) = x", "{x = 0} ({x = 1})^w"), Some(2));
    assert_eq!(lost("G (y = b -> next(x) > x)", "{} {y = b, x = 2} ({})^w"), Some(2));
}

#[test]
fn a_word_is_short_although_its_tie_is_large() {
    let checker = Checker::of("MODULE main VAR x : 0..255;");
    let word = checker.alphabet().word(&in_smv(&checker, "!G next(x) = (x + 1) mod 256"));
    assert_eq!(word.unwrap().unwrap().equations().count(), 1);
}

#[test]
fn a_written_formula_is_judged_by_the_types_and_not_by_what_is_reached() {
    let checker = Checker::of(PROGRAM);
    let judged = |answer, solution| {
        let [answer, solution] = [answer, solution].map(|text| in_smv(&checker, text));
        write(checker.alphabet(), &answer, &solution)
    };
    let cases = [
        ("AG x < 2", "INVARSPEC !big", Correctness::Right),
        ("G (y = b -> F x = 2)", "AG (y != a -> AF big)", Correctness::Right),
        ("G (i -> X x = 1)", "INVARSPEC i -> next(x) = 1", Correctness::Right),
        ("AG (y = a -> AX x = 1)", "G (y = a -> next(x) = 1)", Correctness::Right),
        ("AG x = 1", "AG x < 2", Correctness::Wrong),
        ("G (i -> x = 1)", "G (i -> next(x) = 1)", Correctness::Wrong),
        ("AG EF x = 1", "G (i -> F x = 1)", Correctness::Undecided),
    ];
    for (answer, solution, expected) in cases {
        assert_eq!(judged(answer, solution).correctness, expected, "{answer}");
    }
    assert_eq!(judged("G x = 1", "G x < 2").differences[0].word.as_deref(), Some("({x = 0})^w"));
}

#[test]
fn processes_exclude_each_other_and_wide_types_cost_nothing_until_next_reads_them() {
    let text = "MODULE p VAR on : boolean; MODULE main VAR a : process p; b : process p; n : 0..999999; m : 0..999999;";
    assert!(Document::read(&format!("{text} SPEC TRUE")).model().is_none());
    let checker = Checker::of(text);
    let word = |text| {
        checker.alphabet().word(&in_smv(&checker, text)).map(|it| it.map(|it| it.to_string()))
    };
    assert_eq!(word("F (a.running & b.running)"), Ok(None));
    assert_eq!(word("G (b.running & a.on)"), Ok(Some("({b.running, a.on})^w".into())));
    assert_eq!(word("G (n > 500000 & m = n + 1)"), Ok(Some("({n = 500001, m = 500002})^w".into())));
    assert_eq!(word("F (n < m & m < n)"), Ok(None));
    assert!(matches!(word("G next(n) > n"), Err(unfold::Error::Budget(_))));
}
