//! A Promela file as the page edits it: a model, and formulas.

use crate::{read, verdicts};
use unfold::Language;
use unfold_syntax::File;

const TEXT: &str = "/* A lamp */
#define lit (on == 1)
bit on;
ltl first { [] <> lit } // at once
active proctype P() {
  do :: on = !on od
}
#ifdef NEVER
ltl hidden { false }
#endif
// It can go out.
// Unfold checks: AG EF !lit
";

fn formulas(file: &File) -> Vec<&str> {
    (0..file.formula_count()).map(|number| file.formula(number)).collect()
}

#[test]
fn the_model_keeps_its_lines_without_its_formulas() {
    let file = File::new(TEXT);
    assert_eq!(formulas(&file), ["ltl first { [] <> lit }", "AG EF !lit"]);
    assert_eq!(file.model().lines().position(|line| line.contains("do ::")), Some(5));
    assert_eq!(read(file.model()).size(), read(TEXT).size());
    assert_eq!(verdicts(TEXT, &read(TEXT)).len(), 4);
}

#[test]
fn a_typed_formula_is_a_claim_if_spin_reads_it_and_else_a_comment() {
    let added = |formula: &str| {
        File::new(TEXT).with_formula(2, formula).text()[TEXT.len()..].trim().to_owned()
    };
    assert_eq!(added("<> lit"), "ltl { <> lit }");
    assert_eq!(added("[] (lit -> Y !lit)"), "// Unfold checks: [] (lit -> Y !lit)");
    assert_eq!(added("end states"), "// Unfold checks: end states");
    assert_eq!(added("<> } init {"), "// Unfinished formula: <> } init {");
}

#[test]
fn editing_the_formulas_leaves_the_model_as_it_was() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = [
        "lit",
        "<>",
        "[]",
        "{",
        "}",
        "/*",
        "*/",
        "//",
        "\\",
        "\n",
        "#define on",
        "ltl",
        "\"",
        "AG",
        " ",
    ];
    for _ in 0..2000 {
        let typed =
            String::from_iter((0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]));
        let (row, file) = (rng.usize(..3), File::new(TEXT));
        for edited in [file.with_formula(row, &typed), file.with_caption(row.min(1), &typed)] {
            let words = |file: &File| {
                Vec::from_iter(unfold_syntax::promela::words(file.model()).map(String::from))
            };
            assert_eq!(words(&File::new(&**edited.text())), words(&file), "{typed:?}");
            assert_eq!(File::new(&**edited.text()).index(), edited.index(), "{typed:?}");
        }
    }
}

#[test]
fn the_language_is_told_from_the_content() {
    for text in ["init { skip }", "byte x;", "#define N 2", "// a -> b\nactive [2] proctype P() {"]
    {
        assert_eq!(Language::of(text), Language::Promela, "{text}");
    }
    for text in [
        "init -> active\nactive: byte",
        "% proctype P() {\na -> b",
        "MODULE main VAR init : boolean;",
        "[[init, [init]]].",
    ] {
        assert_ne!(Language::of(text), Language::Promela, "{text}");
    }
}
