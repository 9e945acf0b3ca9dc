use crate::random::{self, NAMES, laid_out, mutate, seeds};
use crate::{File, file, model, read, rows, tables};
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::{Edit, Family, FrontEnd, LabFile, Replaced, Severity, dead_ends, generate};

#[test]
fn a_model_reads_the_same_in_any_layout() {
    for mut rng in seeds(400) {
        let expected = random::rows(&mut rng, NAMES);
        let tokens = random::tokens(&mut rng, &expected, true);
        assert_eq!(rows(&model(&laid_out(&mut rng, &tokens))), expected);
    }
}

#[test]
fn the_fast_path_gives_the_grammars_model_and_diagnostics() {
    #[rustfmt::skip]
    let others = [
        "[", "]", ",", ".", "'", "\"", "''", "/*", "/", "%", "-", "--", "\u{200B}", "\u{30A}", "\u{2010}",
        "₁", "neg(p)", "!", "Wide", "a-b", "1.5", "-1", "é", "‘a’", "\\", "`", "\0", "§", "\u{AD}",
    ];
    for mut rng in seeds(700) {
        let original = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &original, true);
        (0..rng.u8(..3)).for_each(|_| mutate(&mut rng, &mut tokens, &others));
        let text = laid_out(&mut rng, &tokens) + "\ns0.\nef(p).";
        let (fast, slow) =
            (file(&text), File::of(&LabFile::read_by_grammar(text.clone()), Replaced::default()));
        assert_eq!(fast.diagnostics, slow.diagnostics, "{text}");
        assert_eq!(fast.model.as_ref().map(rows), slow.model.as_ref().map(rows), "{text}");
        assert_eq!((fast.start, fast.formulas), (slow.start, slow.formulas), "{text}");
    }
}

#[test]
fn any_one_missing_or_extra_sign_is_one_error_whose_fix_restores_the_model() {
    let text = "[[a, [b, c]],\n [b, [a]],\n [c, []]].\n[[a, []],\n [b, [p, q]],\n [c, [p]]].\na.\nef(p).\n";
    let expected = rows(&model(text));
    let line = |at: usize| text[..at].matches('\n').count() + 1;
    for (at, sign) in text[..text.find("\na.").unwrap()].match_indices(['[', ']', ',', '.']) {
        for replacement in
            [" ".to_owned(), sign.repeat(2)].into_iter().filter(|signs| signs != "..")
        {
            let broken = format!("{}{replacement}{}", &text[..at], &text[at + 1..]);
            let diagnostics = file(&broken).diagnostics;
            let [error] = &diagnostics[..] else { panic!("{broken}\n{diagnostics:#?}") };
            assert!(
                error.is_error() && error.position(&broken).0 == line(at),
                "{broken}\n{error:?}"
            );
            let fixed = Edit::apply(&error.fix.as_ref().expect(&broken).edits, &broken);
            assert_eq!(rows(&model(&fixed)), expected, "{broken}");
        }
    }
}

#[test]
fn a_repeated_successor_counts_once_in_short_rows_and_long() {
    for repeats in [2, 50] {
        let model =
            model(&format!("[[a, [{}]], [b, []]]. [[a, []], [b, []]].", "b, a, ".repeat(repeats)));
        assert_eq!(model.successors(0), [1, 0]);
    }
}

#[test]
fn replaced_parts_are_not_complained_about() {
    let read_with = |rest: &str, state, formulas| {
        let text = format!("[[a, [a]]]. [[a, [p]]]. {rest}");
        let file = File::of(&read(&text), Replaced { state, formulas });
        (file.start, file.formulas.len(), file.diagnostics.len())
    };
    assert_eq!(read_with("nowhere. ef(p).", true, false), (None, 1, 0));
    assert_eq!(read_with("ef(p).", true, false), (None, 1, 0));
    assert_eq!(read_with("p.", true, false), (None, 1, 0));
    assert_eq!(read_with("!a.", true, false), (None, 1, 1));
    assert_eq!(read_with("a. eff(p", false, true), (Some(0), 0, 0));
    assert_eq!(read_with("nowhere. eff(p", true, true), (None, 0, 0));
    assert_eq!(read_with("nowhere. eff(p).", false, false), (None, 0, 2));
}

#[test]
fn only_a_reachable_dead_end_is_reported_and_for_ltl_it_is_an_error() {
    let text = "[[a, [a]], [b, [c]], [c, []]]. [[a, []], [b, []], [c, []]].";
    let from = |start| {
        let kripke =
            Kripke::new(model(text).into(), &[start], Valuation::of_labels(&model(text), []));
        dead_ends(&read(text), &kripke, Severity::Error)
    };
    assert_eq!(from(0), []);
    let errors = from(1);
    assert!(errors[0].is_error() && errors[0].message.contains("infinite paths"));
    assert_eq!(&text[errors[0].span.clone()], "[c, []]");
}

#[test]
fn generated_families_have_their_shapes() {
    for (family, degree) in [(Family::Complete, 50), (Family::Ring, 1), (Family::Sparse, 4)] {
        let file = file(&generate(family, 50, 1));
        let model = file.model.unwrap();
        assert_eq!((model.state_count(), model.edge_count()), (50, 50 * degree));
        assert_eq!(model.reachable(&[49]).len(), 50);
        assert_eq!(model.labelled(model.atom("q").unwrap()), [49]);
        assert_eq!((file.start, file.formulas[0].to_string()), (Some(0), "AG EF q".into()));
        assert_eq!(file.diagnostics, []);
        assert_eq!(crate::model(&generate(family, 0, 1)).edge_count(), 1);
    }
    assert_ne!(generate(Family::Sparse, 50, 1), generate(Family::Sparse, 50, 2));
}

#[test]
fn predecessors_mirror_successors_in_small_models_and_large() {
    for states in [100, 40_000] {
        let model = model(&generate(Family::Sparse, states, 1));
        let mut expected = vec![Vec::new(); states];
        for state in model.states() {
            model.successors(state).iter().for_each(|&next| expected[next as usize].push(state));
        }
        assert!(model.states().all(|state| model.predecessors(state) == expected[state as usize]));
    }
}

#[test]
fn a_large_model_reports_progress_and_finds_its_one_mistake() {
    let text = generate(Family::Sparse, 40_000, 1).replace("[s30000, [s30001,", "[s30000, [s30001");
    let mut progress = Vec::new();
    let reading = LabFile::read(text.clone(), &mut |bytes| progress.push(bytes >> 20))
        .contents(Replaced::ALL);
    assert_eq!(progress, [1, 2]);
    assert_eq!(
        reading.diagnostics.iter().map(|d| d.position(&text)).collect::<Vec<_>>(),
        [(30_001, 18)]
    );
}

#[test]
fn names_beyond_ascii_are_one_name_however_each_mention_is_spelled() {
    let spellings = ["край", "краи\u{306}", "'край'", "кр\u{AD}ай"];
    for (state, successor) in spellings.iter().flat_map(|a| spellings.map(|b| (a, b))) {
        let text = format!("[[状態, [{successor}]], [{state}, [状態]]]. [[状態, []], [край, []]].");
        let reading = tables(&text);
        assert_eq!(reading.diagnostics, [], "{text}");
        let model = reading.model.unwrap();
        assert_eq!((model.name(1), model.successors(0)), ("край", &[1][..]), "{text}");
    }
    let text = "[[Край, [Край]]]. [[Край, []]].";
    let fix = tables(text).diagnostics.remove(0).fix.unwrap();
    assert_eq!(Edit::apply(&fix.edits, text), text.replace("Край", "'Край'"));
}

#[test]
fn a_quoted_successor_is_not_taken_for_a_state_whose_name_has_those_quotes() {
    let rows = |list: &str| {
        ["a", r#""'a'""#, "'a''b'", r#""a''b""#, "''"].map(|name| format!("[{name}, [{list}]]"))
    };
    let successors = rows(r#"'', "a''b", 'a''b', '\'a\'', 'a'"#).join(", ");
    let model = model(&format!("[{successors}]. [{}].", rows("").join(", ")));
    assert_eq!(model.successors(0), [4, 3, 2, 1, 0]);
}
