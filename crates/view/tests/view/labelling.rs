use crate::{DOOR, ask, subject, try_ask};
use unfold_view::Session;
use unfold_view::learn::labelling::{Cell, ExportTable, ShowStage, TableFormat};

fn as_sentence(formula: &str, stage: u32) -> Vec<String> {
    let view = ask(&mut Session::with_model(DOOR), ShowStage { subject: subject(formula), stage });
    [view.equation].iter().chain(&view.reasons).map(ToString::to_string).collect()
}

#[test]
fn each_round_has_its_equation_and_the_reason_for_each_change() {
    assert_eq!(
        as_sentence("EF light", 1),
        ["Z₀ = ⟦light⟧ = {wide}", "wide enters: light holds there."]
    );
    assert_eq!(
        as_sentence("EF light", 2),
        ["Z₁ = ⟦light⟧ ∪ pre_E(Z₀) = {ajar, wide}", "ajar enters: its successor wide is in Z₀."]
    );
    assert_eq!(
        as_sentence("AG !dark", 1),
        ["⟦¬dark⟧ = S ∖ ⟦dark⟧ = {ajar, wide}", "ajar and wide enter: dark does not hold there."]
    );
    assert_eq!(as_sentence("AG !dark", 3)[1], "ajar leaves: its successor shut is not in Z₀.");
    assert_eq!(
        as_sentence("AG !dark", 99)[1],
        "Nothing changes, so this is the fixpoint: ⟦AG ¬dark⟧ = ∅."
    );
}

#[test]
fn fair_eg_shows_an_inner_fixpoint_for_each_constraint() {
    let session = &mut Session::with_model("a -> a, b\nb -> c\nc -> b\na: p\nb: p\nfair c");
    let mut stage = |stage| {
        let view = ask(session, ShowStage { subject: subject("EG p"), stage });
        let lines = [view.heading, view.equation].into_iter().chain(view.reasons);
        (view.stages, Vec::from_iter(lines.map(|line| line.to_string())).join("\n"))
    };
    let all: Vec<String> = (0..stage(0).0).map(|number| stage(number).1).collect();
    for expected in [
        "Fair = ⟦EG ⊤⟧: which states of Z₀ can still meet C₁ (c)?\nY₀ = Z₀ ∩ pre_C1(Z₀) = {c}\nc enters: it meets C₁, and its successor b is in Z₀.",
        "Y₂ = Y₁ ∪ (Z₀ ∩ pre_E(Y₁)) = {a, b, c}\na enters: its successor b is in Y₁.\nNo further state enters, so this is Y(C₁).",
        "EG p: round 1\nZ₁ = Y(C₁) = ∅\na and b leave: no path within Z₀ meets C₁ (c) from there.",
    ] {
        assert!(
            all.iter().any(|stage| stage.ends_with(expected)),
            "{expected}\n\n{}",
            all.join("\n\n")
        );
    }
}

#[test]
fn a_model_too_large_for_the_table_is_refused() {
    let model = unfold_syntax::generate(unfold_syntax::Family::Ring, 101, 1);
    let refusal =
        try_ask(&mut Session::with_model(&model), ShowStage { subject: subject("EF q"), stage: 0 });
    assert!(refusal.unwrap_err().contains("100 states"));
}

fn table(format: TableFormat) -> String {
    let model = "[[a_b, ['50%']], ['50%', ['<b>|x']], ['<b>|x', [a_b]]]. [[a_b, [på]], ['50%', []], ['<b>|x', []]].";
    crate::save(&mut Session::with_model(model), ExportTable { subject: subject("EX på"), format })
        .0
}

#[test]
fn in_markdown_names_stay_text() {
    let rows = [
        "| State | på | EX på |",
        "| --- | :-: | :-: |",
        "| a\\_b | ✓ | – |",
        "| '50%' | – | – |",
        "| '\\<b\\>\\|x' | – | ✓ |",
    ];
    assert_eq!(table(TableFormat::Markdown).lines().collect::<Vec<_>>(), rows);
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_table_compiles() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("labelling");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("table.tex"), table(TableFormat::Latex)).unwrap();
    let mut pdflatex = std::process::Command::new("pdflatex");
    let run = pdflatex
        .args(["-interaction=nonstopmode", "table.tex"])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
}

#[test]
fn under_strong_fairness_a_state_leaves_for_what_it_enables_and_comes_back_as_a_way_in() {
    let model = "a -> b, out\nb -> a, b\nout -> out\na: p\nb: p\nfair strong a -> out";
    let session = &mut Session::with_model(model);
    let mut stage = |stage| ask(session, ShowStage { subject: subject("EG p"), stage });
    let reasons = (0..stage(0).stages).flat_map(|number| stage(number).reasons);
    let reasons = Vec::from_iter(reasons.map(|reason| reason.to_string()));
    for expected in [
        "a leaves: C₁ (strong a → out) is enabled there, but no path within Z₀ takes it from there.",
        "a enters: its successor b is in X₀.",
    ] {
        assert!(reasons.iter().any(|reason| reason == expected), "{reasons:#?}");
    }
}

#[test]
fn no_view_ticks_a_state_without_a_fair_path() {
    use unfold_view::{check::Satisfying, short::ShowShortProof};
    let model = "a -> b -> c\nc -> b, trap\ntrap -> trap\na: p, q\nb: p\nc: p, q\nfair q";
    let (session, trap) = (&mut Session::with_model(model), 3);
    let subject = || subject("AG (q -> AX p)");
    let mut marks = Vec::new();
    for number in 0..5 {
        let cursor = unfold_proof::ShortCursor { claim: number, ..Default::default() };
        marks.push(ask(session, ShowShortProof { subject: subject(), cursor }).marks);
        marks.push(ask(session, Satisfying { subject: subject(), subformula: number % 2 }));
    }
    let last = ask(session, ShowStage { subject: subject(), stage: u32::MAX });
    assert!(last.columns[2..].iter().all(|column| column.cells[trap] == Cell::Unfair));
    marks.push(last.marks);
    assert!(marks.iter().all(|own| !own.satisfying.as_ref().unwrap().0.contains(trap as u32)));
}
