use unfold_logic::Operator;
use unfold_syntax::read_formula;
use unfold_view::language::{formula_completions, help_rows, precedence_levels, vocabulary};

#[test]
fn the_help_has_every_operator_and_its_examples_can_be_typed() {
    let rows = help_rows();
    assert_eq!(rows.len(), Operator::ALL.len());
    for example in rows.iter().flat_map(|row| row.terms.iter().chain(&row.infix)) {
        assert!(example.ends_with('…') || read_formula(example, None).value.is_some(), "{example}");
    }
    let until = rows.iter().find(|row| row.meaning == "until").unwrap();
    assert_eq!(until.terms, ["au(p, q)", "eu(p, q)"]);
    assert_eq!(until.infix, ["A[p U q]", "E[p U q]", "p U q"]);
    let levels: Vec<_> = precedence_levels().iter().map(|level| level.join(" ")).collect();
    assert_eq!(levels, ["S T", "U W R", "&", "|", "->", "<->"]);
}

#[test]
fn the_editor_completes_and_colours_the_operators() {
    let offered = formula_completions(&["light".into()]);
    let detail = |label| offered.iter().find(|it| it.label == label).map(|it| it.detail.as_str());
    assert_eq!(detail("light"), Some("atom"));
    assert_eq!([detail("ag"), detail("AG")], [Some("on every path, always"); 2]);
    assert_eq!([detail("neg"), detail("AU")], [Some("not"), None]);

    let vocabulary = vocabulary();
    assert_eq!(vocabulary.prefix_letters.concat(), "AEXFGYZOH");
    assert!(vocabulary.words.contains(&"V") && vocabulary.words.contains(&"true"));
    assert!(vocabulary.signs.contains(&"⇒") && !vocabulary.signs.contains(&"[]"));
}
