use crate::programs::{NASTY, pdflatex, svg_texts};
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_draw::short::{latex, svg};
use unfold_logic::{Kripke, Model};
use unfold_proof::short::{Argument, Certificate};

/// `write` on a short proof about a complete graph whose states have these names.
fn export(names: &[&str], write: fn(&Argument) -> String) -> String {
    let all: Vec<u32> = (0..).take(names.len()).collect();
    let rows = names.iter().map(|&name| (name.to_owned(), all.clone(), vec!["50%_#".to_owned()]));
    let text = "AG E[!never U ('50%_#' | AX (never & another_long_atom & and_one_more))]";
    let formula = unfold_syntax::read_formula(text, None).value.unwrap();
    let kripke = Kripke::labelled(Arc::new(Model::from_rows(rows)), 0, &formula);
    let labelling = Arc::new(Labelling::new(&kripke, &formula, &mut |_| {}).unwrap());
    write(&Argument::new(&Certificate::new(&labelling, &[0]).unwrap().unwrap()))
}

#[test]
fn names_stay_text_in_svg_and_long_ones_do_not_widen_it() {
    let texts = svg_texts(&export(&NASTY, svg)).concat();
    for name in ["<b>\"x\"</b>", "]]>&amp;", "状態"] {
        assert!(texts.contains(name), "{name}");
    }
    let picture = export(&[&"long_name".repeat(40), "b"], svg);
    let width: u32 = picture.split('"').nth(3).unwrap().parse().unwrap();
    assert!((100..=900).contains(&width), "{width}");
}

#[test]
#[ignore = "needs pdflatex"]
fn any_name_compiles_and_stays_within_the_text_width() {
    pdflatex("short-names", &export(&NASTY, latex));
    pdflatex("short-long", &export(&[&"long_name".repeat(40), "b"], latex));
}
