use crate::random::{self, NAMES, laid_out, mutate, seeds};
use crate::{file, read, tables};
use unfold_logic::{Notation, quote_name};
use unfold_syntax::{Edit, FrontEnd, Parts, Term, prose};

const TABLES: &str = "[[a, [a]]].\n[[a, [p]]].";

fn term(text: &str) -> Term {
    Term { text: text.into(), ..Term::default() }
}

#[test]
fn comments_stay_with_the_part_that_they_describe() {
    let parts = Parts::split(&format!(
        "Lab 3\n{TABLES} % labels\na.\n\n% It can\n/* be lit. */\nef(p). % yes\nag(p\n.\nThat is all\n"
    ));
    assert_eq!(parts.model, format!("Lab 3\n{TABLES} % labels"));
    assert_eq!(parts.state.unwrap().text, "a");
    let [first, broken] = &parts.formulas[..] else { panic!("{:?}", parts.formulas) };
    assert_eq!(
        (&*first.text, &*first.caption(), &*first.after),
        ("ef(p)", "It can be lit.", " % yes")
    );
    assert_eq!((broken.text.trim(), &*parts.tail), ("ag(p", "\nThat is all\n"));
}

#[test]
fn a_well_formed_file_comes_back_byte_for_byte_and_a_broken_one_loses_nothing() {
    for mut rng in seeds(500) {
        let rows = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &rows, true);
        tokens.extend([format!(" {}", quote_name(&rows[0].0)), ". ".into()]);
        let count = rng.usize(..3);
        for _ in 0..count {
            tokens.extend([
                random::formula(&mut rng, NAMES, true, 2).spelled(Notation::Term),
                ". ".into(),
            ]);
        }
        let text = laid_out(&mut rng, &tokens);
        let parts = Parts::split(&text);
        assert_eq!((parts.join(), parts.formulas.len()), (text, count));

        mutate(&mut rng, &mut tokens, &["[", "(", ".", "'", "/*", "word word"]);
        let text = laid_out(&mut rng, &tokens);
        let substance = |text: &str| text.replace(['.', '\n'], "");
        assert_eq!(substance(&Parts::split(&text).join()), substance(&text), "{text}");
    }
}

#[test]
fn joining_supplies_stops_and_line_breaks() {
    let formulas = ["ef(p) % why", "ag(p).", " ", "p"].map(term).to_vec();
    let parts = Parts {
        model: "[[a, [a]]].\n[[a, [p]]] % end".into(),
        state: Some(term("a")),
        formulas,
        tail: String::new(),
    };
    assert_eq!(parts.join(), format!("{TABLES} % end\na.\nef(p). % why\nag(p).\np."));
    assert_eq!(file(&parts.join()).diagnostics, []);
}

#[test]
fn a_file_without_a_start_state_keeps_its_formula() {
    let parts = Parts::split(&format!("{TABLES}\nef(p)."));
    assert_eq!((parts.state, &*parts.formulas[0].text), (None, "ef(p)"));
}

#[test]
fn reading_in_one_pass_gives_the_parts_and_the_model_of_two_passes() {
    for mut rng in seeds(1000) {
        let rows = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &rows, true);
        tokens.extend([format!(" {}", quote_name(&rows[0].0)), ". ef(p). ".into()]);
        if rng.bool() {
            mutate(&mut rng, &mut tokens, &["[", "]", ",", ".", "'", "/*", "word word"]);
        }
        let text = laid_out(&mut rng, &tokens);
        let (parts, model) = (read(&text).parts(), tables(&text));
        assert_eq!(parts, Parts::split(&text), "{text}");
        let alone = tables(&parts.model);
        assert_eq!(model.diagnostics, alone.diagnostics, "{text}");
        assert_eq!(format!("{:?}", model.model), format!("{:?}", alone.model), "{text}");
    }
}

#[test]
fn prose_between_terms_is_found_and_can_be_made_a_comment() {
    for gap in ["", "\n % why\n/* two\nlines */ ", " . ", "\n```\n"] {
        assert_eq!(prose(gap), None, "{gap:?}");
    }
    let gap = "\n% why\nthis works\n(I think /* so */\n% next\n";
    let warning = prose(gap).unwrap();
    assert_eq!(&gap[warning.span], "this works\n(I think");
    let fixed = Edit::apply(&warning.fix.unwrap().edits, gap);
    assert_eq!(fixed, "\n% why\n% this works\n% (I think /* so */\n% next\n");
    let gap = "see /* two\nlines */";
    assert_eq!(prose(&Edit::apply(&prose(gap).unwrap().fix.unwrap().edits, gap)), None);
}
