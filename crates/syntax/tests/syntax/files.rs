//! Where a file's formulas stand, and the small edits of them.

use crate::random::{self, NAMES, laid_out, mutate, seeds};
use crate::{file, read, tables};
use unfold_logic::{Notation, quote_name};
use unfold_syntax::{File, FrontEnd, Index};

const TABLES: &str = "[[a, [a]]].\n[[a, [p]]].";

fn formulas(file: &File) -> Vec<&str> {
    (0..file.formula_count()).map(|number| file.formula(number)).collect()
}

#[test]
fn a_caption_is_the_comments_right_above_a_formula() {
    let file = File::new(format!(
        "Lab 3\n{TABLES} % labels\na.\n\n% Apart\n\n% It can\n/* be lit. */\nef(p). % yes\nag(p\n.\n"
    ));
    assert_eq!(**file.model(), format!("Lab 3\n{TABLES} % labels"));
    assert_eq!((file.state(), formulas(&file)), (Some("a"), vec!["ef(p)", "ag(p"]));
    assert_eq!([file.caption(0), file.caption(1)], ["It can be lit.", ""]);
}

#[test]
fn a_well_formed_file_has_its_formulas_found_whatever_its_layout() {
    for mut rng in seeds(500) {
        let rows = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &rows, true);
        tokens.extend([format!(" {}", quote_name(&rows[0].0)), ". ".into()]);
        let formula =
            |_| random::formula(&mut fastrand::Rng::with_seed(rng.u64(..)), NAMES, true, 2);
        let written =
            Vec::from_iter((0..rows.len() % 3).map(formula).map(|it| it.spelled(Notation::Term)));
        tokens.extend(written.iter().flat_map(|formula| [formula.clone(), ". ".into()]));
        let file = File::new(laid_out(&mut rng, &tokens));
        assert_eq!(formulas(&file), written, "{}", file.text());
    }
}

#[test]
fn an_edit_of_a_formula_changes_only_its_own_text() {
    for (text, formula, expected) in [
        ("a -> a\ncheck   p  % why\n", "EF p", "a -> a\ncheck   EF p  % why\n"),
        ("check p\r\na -> a\r\n", "q", "check q\r\na -> a\r\n"),
        (
            "[[a,[a]]]. [[a,[]]]. a. p. /* x */ q.",
            "ag(p).",
            "[[a,[a]]]. [[a,[]]]. a. ag(p). /* x */ q.",
        ),
        (
            "MODULE main\nSPEC p -- why\nVAR p : boolean;",
            "G p",
            "MODULE main\nLTLSPEC G p -- why\nVAR p : boolean;",
        ),
        (
            "MODULE main VAR p : boolean;\nSPEC p",
            "A G F p | EX p",
            "MODULE main VAR p : boolean;\n-- CTLSTARSPEC A G F p | EX p",
        ),
    ] {
        let file = File::new(text);
        let changed = file.with_formula(0, formula);
        assert_eq!(&**changed.text(), expected);
        assert!(std::rc::Rc::ptr_eq(file.model(), changed.model()), "{text}");
    }
}

#[test]
fn a_file_without_a_start_state_keeps_its_formula() {
    let file = File::new(format!("{TABLES}\nef(p)."));
    assert_eq!((file.state(), formulas(&file)), (None, vec!["ef(p)"]));
    assert!(file.index().lacks_start && !file.with_state("").index().lacks_start);
}

#[test]
fn reading_in_one_pass_gives_the_index_and_the_model_of_two_passes() {
    for mut rng in seeds(1000) {
        let rows = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &rows, true);
        tokens.extend([format!(" {}", quote_name(&rows[0].0)), ". ef(p). ".into()]);
        if rng.bool() {
            mutate(&mut rng, &mut tokens, &["[", "]", ",", ".", "'", "/*", "word word"]);
        }
        let text = laid_out(&mut rng, &tokens);
        assert_eq!(read(&text).index(), Index::of(&text), "{text}");
        let (model, alone) = (tables(&text), tables(File::new(&*text).model()));
        assert_eq!(model.diagnostics, alone.diagnostics, "{text}");
        assert_eq!(format!("{:?}", model.model), format!("{:?}", alone.model), "{text}");
    }
}

#[test]
fn prose_among_the_formulas_is_warned_of_and_can_be_made_a_comment() {
    let file = File::new(format!("{TABLES}\na.\nef(p).\nThat is all\n"));
    let [warning] = &file.index().diagnostics[..] else { panic!("{file:?}") };
    let fixed = file.edited(&warning.fix.as_ref().unwrap().edits);
    assert!(
        fixed.text().ends_with("ef(p).\n% That is all\n") && fixed.index().diagnostics.is_empty()
    );
}

#[test]
fn the_index_says_of_skipped_text_what_the_reader_says() {
    for rest in [
        "That was all\nfor today\nef(p)\nSee you there\n",
        "/* never closed",
        "Another model follows\n[[b, [b]]].",
    ] {
        let text = format!("{TABLES}\na.\nag(p).\n{rest}");
        let found = Index::of(&text).diagnostics;
        assert!(!found.is_empty(), "{rest}");
        assert_eq!(found, file(&text).diagnostics, "{rest}");
    }
}
