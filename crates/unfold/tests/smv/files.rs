//! Saving, linking, converting and exporting an SMV file.

use crate::{read, verdicts};
use unfold::export::Format;
use unfold::{Document, Language, Options, ProofFormat, link};

const LAMP: &str = "-- A lamp
MODULE main
VAR
  level : 0..2; /-- off, dim, bright --/
ASSIGN
  init(level) := 0;
  next(level) := {0, min(level + 1, 2)};
FAIRNESS level = 2

-- It is lit again and again.
CTLSPEC AG AF level > 0  -- by fairness
LTLSPEC G level < 2;

MODULE unused
";

#[test]
fn a_file_comes_back_whole_from_a_link_and_an_export() {
    assert_eq!(link::open(&link::create(LAMP, "https://example.org/").unwrap()).unwrap(), LAMP);
    assert_eq!(read(LAMP).export(Format::Smv).unwrap(), LAMP);
}

#[test]
fn formulas_that_are_given_get_their_keywords_in_main() {
    let mut options = Options::default();
    options.formulas =
        ["EF level = 2", "F G level = 0", "INVARSPEC level < 3"].map(String::from).into();
    let document = Document::read_with(LAMP, options);
    let written = document.export(Format::Smv).unwrap();
    assert!(
        written.contains("CTLSPEC EF level = 2\nLTLSPEC F G level = 0\nINVARSPEC level < 3"),
        "{written}"
    );
    assert_eq!([verdicts(&document), verdicts(&read(&written))], [[true, false, true]; 2]);
}

#[test]
fn the_states_written_out_in_arrows_keep_the_verdicts() {
    let mut compared = 0;
    for text in (0..150).map(|seed| crate::random::program(seed).text) {
        let about_states = |line: &&str| {
            !["p0", "p1", "p8", "p9"].iter().any(|it| line.contains(&format!("NAME {it}")))
        };
        let document =
            Document::read(&Vec::from_iter(text.lines().filter(about_states)).join("\n"));
        if let Some(converted) =
            document.convert(Language::Arrows).filter(|it| it.losses.len() == 1)
        {
            assert_eq!(verdicts(&read(&converted.text)), verdicts(&document), "{text}");
            compared += 1;
        }
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn proofs_are_verified_and_pictures_show_values() {
    let document = read(LAMP);
    let claim = &document.claims()[0];
    let verdict = claim.check().unwrap();
    let tree = verdict.proof().unwrap().write(ProofFormat::Json, None).unwrap();
    for proof in [tree, verdict.short_proof().unwrap().write(ProofFormat::Json).unwrap()] {
        assert!(claim.verify(proof).unwrap().holds);
    }
    for format in [Format::Dot, Format::Svg, Format::Tikz] {
        assert!(document.export(format).unwrap().contains("level=2"), "{format:?}");
    }
}

#[test]
fn only_smv_is_taken_for_smv() {
    for (text, language) in [
        ("-- a comment\nMODULE main", Language::Smv),
        ("VAR\n  x : boolean;", Language::Smv),
        ("MODULE main\n[[a, [a]]]. [[a, []]]. a. p.", Language::Lab),
        ("MODULE -> VAR\nVAR -> MODULE", Language::Arrows),
    ] {
        assert_eq!(Language::of(text), language, "{text}");
    }
}

#[test]
fn quoted_names_stay_text() {
    let text = r#"MODULE main VAR s : {"<b>--$\x SPEC (", +1}; SPEC EF s = "<b>--$\x SPEC (""#;
    let document = read(text);
    assert_eq!(document.export(Format::Smv).unwrap(), text);
    assert!(!document.export(Format::Svg).unwrap().contains("<b>"));
    assert!(!document.export(Format::Tikz).unwrap().contains(r"$\x"));
    assert_eq!(verdicts(&read(&document.convert(Language::Arrows).unwrap().text)), [true]);
}
