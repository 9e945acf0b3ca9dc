//! Small programs at the corners of the language, each with what its author expects. Spin is asked too.

use crate::spin::{ask_spin, differences};
use crate::{read, read_fair, verdicts};
use unfold::{Document, Includes, Options};

/// No assertion of these fails, and none has a deadlock. Each is run to its end.
const SOUND: &[&str] = &[
    "byte b = 255; short s = 32767; unsigned u : 3 = 7; bit t; init { b++; s++; u = u + 2; t = 2; assert(b == 0 && s == -32768 && u == 1 && t == 0) }",
    "init { assert(-7 / 2 == -3 && -7 % 2 == -1 && (1 << 4 | 3) == 19 && ~0 == -1 && (0 -> 1 : 2) == 2 && 'a' == 97) }",
    "mtype = { a, b }; mtype = { c }; mtype:fruit = { pear }; init { assert(a == 2 && b == 1 && c == 3 && pear == 1) }",
    "typedef In { byte v[2] = 3 }; typedef Out { In i; bit f }; Out o[2]; init { o[1].i.v[1]++; assert(o[0].i.v[1] == 3 && o[1].i.v[1] == 4) }",
    "chan c = [3] of { byte, byte }; init { byte k; c !! 2, 0; c !! 1, 9; c !! 2, 1; c ?? 2, k; assert(k == 0); c ? <1, k>; assert(k == 9 && len(c) == 2 && c ?? [2, 1]) }",
    "chan post = [1] of { chan }; active proctype A() { chan own = [0] of { byte }; post ! own; own ? 5 } active proctype B() { chan reply; post ? reply; reply ! 5 }",
    "chan c[2] = [1] of { byte }; init { byte k = 1; chan own = c[0]; xr own; c[k] ! 4; empty(c[0]) && full(c[1]); c[1] ? eval(k + 3) }",
    "proctype P(byte n; bit b) { assert(n == 4 && b == 1 && _pid == 1) } init { pid p; p = run P(260, 1); _nr_pr == 1; assert(p == 1) }",
    "byte x; active [3] proctype P() provided (x == _pid) { x++; end: false } init { x == 3 }",
    "byte x; active proctype A() provided (x != 2) { atomic { if :: x = x + 1 fi }; end: false } active proctype B() { x++; x = 0 }",
    "byte x; active proctype A() { timeout; assert(x == 2) } active proctype B() { x++; x++ }",
    "byte x; init { { x = 1; x = 2; assert(false) } unless { x == 2 -> x = 3 }; assert(x == 3) }",
    "chan r = [0] of { bit }; active proctype P() { bit met; if :: atomic { r!1 }; met = 1 :: else fi; assert(met) } active proctype Q() { r?_ }",
    "chan r = [0] of { bit }; init { bit met; if :: atomic { r!1 }; met = 1 :: else fi; assert(!met) }",
    "byte x; inline count() { again: do :: x < 2 -> x++; goto again :: else -> break od } init { count(); assert(x == 2) }",
    "byte x; init { if :: x == 1 :: else -> if :: x == 2 :: else -> x = 5 fi fi; assert(x == 5) }",
    "byte a[3], sum; init { byte k; for (k in a) { a[k] = k }; for (k : 1 .. 2) { sum = sum + a[k] }; select (k : 3 .. 5); assert(sum == 3 && k > 2 && k < 6) }",
    "#define TWICE(s) s; s\n#define N 2\n#if N > 1 && !defined(M)\ninline add(v) { TWICE(v++) }\n#else\n#error\n#endif\nbyte x; init { add(x); assert(x == N) }",
    "byte x; init { d_step { if :: x = 1 :: x = 2 fi }; assert(x == 1) }",
    "byte x; active [2] proctype P() { atomic { x++; assert(x == 1); x-- } }",
    "byte x; active proctype A() { x = 1 } active proctype B() { x == 1 -> assert(_last == 1) }",
    "byte x\ninit {\n  x = 1\n  x++\n  assert(x == 2)\n}",
];

/// A claim's name, and its verdict without weak fairness and with it.
type Expected = (&'static str, bool, bool);

const CLAIMS: &[(&str, &[Expected])] = &[
    ("byte x; init { atomic { x = 1; x = 0 } } ltl f { [] (x == 0) }", &[("f", true, true)]),
    (
        "byte x, y; active proctype A() { atomic { x = 1; y == 1; x = 0 } } active proctype B() { y = 1 } ltl f { always (x == 0) }",
        &[("f", false, false)],
    ),
    (
        "byte x; init { x = 1; false } ltl f { <> [] (x == 1) } ltl g { [] <> (x == 0) }",
        &[("f", true, true), ("g", false, false)],
    ),
    (
        "byte x, y; active proctype A() { x = 1 } active proctype B() { do :: y = !y od } ltl f { <> (x == 1) }",
        &[("f", false, true)],
    ),
    // A sender that always has a receiver must move, but a receiver that always has a sender need not.
    (
        "byte x; chan c = [0] of { bit }; active proctype A() { c ! 1; x = 1 } active proctype B() { do :: c ? _ :: x == 9 :: x != 9 od } ltl f { <> (x == 1) }",
        &[("f", false, true)],
    ),
    (
        "byte x; chan c = [0] of { bit }; active proctype A() { c ? _; x = 1 } active proctype B() { do :: c ! 1 :: x != 9 od } ltl f { <> (x == 1) }",
        &[("f", false, false)],
    ),
    (
        "active [2] proctype P() { byte k = _pid; here: k++ } ltl f { P[1]@here && P[1]:k == 1 }",
        &[("f", true, true)],
    ),
    (
        "byte x; active proctype A() { do :: x = 1; progress: x = 0 od } active proctype B() { do :: x != 7 od }\nltl f { true }",
        &[("non-progress cycles", false, true)],
    ),
    (
        "byte x; init { do :: x = 1 - x od } never h { accept: do :: x == 0; x == 1 od }",
        &[("h", false, false)],
    ),
];

#[test]
fn the_corners_mean_what_they_do_in_spin() {
    for text in SOUND {
        assert_eq!(
            Vec::from_iter(verdicts(text, &read(text)).into_iter().map(|own| own.1)),
            [Some(true); 2],
            "{text}"
        );
        let broken = text.replacen("assert(", "assert(0 && ", 9);
        assert!(broken == *text || verdicts(&broken, &read(&broken))[0].1 == Some(false), "{text}");
    }
    for (text, claims) in CLAIMS {
        let [plain, fair] = [false, true].map(|is_fair| verdicts(text, &read_fair(text, is_fair)));
        for &(name, without, with) in *claims {
            assert!(
                plain.contains(&(name.into(), Some(without)))
                    && fair.contains(&(name.into(), Some(with))),
                "{name} in {text}"
            );
        }
    }
}

#[test]
#[ignore = "needs spin and tcc"]
fn spin_agrees_on_the_corners() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("spin-corners");
    std::fs::create_dir_all(&folder).unwrap();
    for text in SOUND.iter().chain(CLAIMS.iter().map(|own| &own.0)) {
        let answers = ask_spin(&format!("{text}\n"), &folder);
        assert!(answers.starts_with("states="), "{answers}: {text}");
        assert_eq!(differences(text, &answers), [""; 0], "{text}");
    }
}

#[test]
fn a_run_that_stops_or_that_provided_holds_back_is_weakly_fair() {
    let stops = "byte x, y; init { x = 1; false } ltl f { <> [] (x < y) }";
    let held = "byte x, y; active proctype A() provided (x == 1) { x = 2 } active proctype B() { do :: y = !y od } ltl f { <> (x == 2) }";
    for text in [stops, held] {
        assert_eq!(verdicts(text, &read_fair(text, true))[2].1, Some(false));
    }
}

fn reason(text: &str, claim: usize) -> String {
    read(text).claims()[claim].check().unwrap().reason()
}

#[test]
fn a_reason_names_the_process_the_line_and_the_values() {
    let race = "byte n;\nactive [2] proctype P() {\n  n++;\n  assert(n == 1)\n}";
    assert_eq!(reason(race, 0), "At step 3, P[0] fails assert(n == 1) on line 4, with n = 2.");
    let stuck = "chan c = [0] of { bit };\ninline take() { c ? _ }\nactive proctype A() {\n  take()\n}\nactive proctype B() { end: c ? 1 }";
    assert_eq!(
        reason(stuck, 1),
        "Step 0 is a deadlock. No process can move. A waits on line 4 for c ? _. B waits on line 6 for c ? 1, as its end label allows."
    );
    let index = "byte a[2], k;\ninit { do :: k++ :: a[k] = 1 od }";
    assert_eq!(
        reason(index, 0),
        "After step 2, init comes to a[k] = 1 on line 2. The index 2 is outside a, which has 2 elements."
    );
}

#[test]
fn ctl_has_proofs_and_ltl_has_past_hints_and_vacuity() {
    let mut options = Options::default();
    options.formulas =
        ["AG EF (x == 1)", "[] (x == 1 -> O (x == 0))", "<> (x == 1)", "[] (x == 2 -> <> false)"]
            .map(String::from)
            .into();
    let document = Document::read_with(
        "byte x, y; active proctype A() { x = 1 } active proctype B() { do :: y = !y od }",
        options,
    );
    let all = Vec::from_iter(document.claims().iter().map(|claim| claim.check().unwrap()));
    assert_eq!(Vec::from_iter(all.iter().map(|own| own.holds())), [true, true, false, true]);
    let proof = all[0].proof().unwrap().write(unfold::ProofFormat::Json, None).unwrap();
    assert!(all[0].claim().verify(proof).is_ok() && all[0].short_proof().is_ok());
    assert_eq!(all[2].fairness_hint().unwrap().constraints(), ["weak fairness"]);
    assert!(all[3].vacuity().unwrap().contains("x == 2 is never true"));
}

#[test]
fn definitions_and_included_files_come_before_the_text() {
    let mut options = Options::default();
    options.definitions = vec!["ON".into(), "N=3".into()];
    options.includes = Some(Includes::new(|path| match path {
        "lib/a.h" => Ok("#include \"b.h\"".into()),
        "lib/b.h" => Ok("#ifdef ON\nbyte x = N;\n#endif".into()),
        _ => Err("it is missing".into()),
    }));
    let document = Document::read_with("#include \"lib/a.h\"\ninit { assert(x == 3) }", options);
    assert!(document.claims()[0].check().unwrap().holds());
}
