//! The files of `tests/diagnostics`. A case is `=== its title`, a text, `---`, and what reading the
//! text gives. `UPDATE_EXPECT=1 cargo test -p unfold-syntax` rewrites the last.

use crate::{file, model, read, rows};
use std::{fmt::Write, fs, path::Path};
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::{
    Contents, Diagnostic, Edit, Replaced, Severity, UnfairStarts, dead_ends, listed_model,
    read_formula, read_state, read_word,
};

type Reader = fn(&str) -> (Vec<String>, Vec<Diagnostic>);

const DOOR: &str = "[[shut, [wide]], [wide, [shut]], ['half open', [shut]]].
    [[shut, [dark, p, q, r]], [wide, [light, 'OFF', 'G', 'T']], ['half open', []]].";

fn lab_file(text: &str) -> (Vec<String>, Vec<Diagnostic>) {
    let mut file = file(text);
    if let (Some(model), Some(start)) = (&file.model, file.start) {
        let kripke = Kripke::new(model.clone().into(), &[start], Valuation::of_labels(model, []));
        file.diagnostics.extend(dead_ends(&read(text), &kripke, Severity::Warning));
    }
    let has_verdict = !file.diagnostics.iter().any(Diagnostic::is_error);
    let formulas = file.formulas.iter().filter(|_| has_verdict);
    (formulas.map(ToString::to_string).collect(), file.diagnostics)
}

fn any_file(text: &str) -> (Vec<String>, Vec<Diagnostic>) {
    let file = listed_model(text.into(), &mut |_| {});
    let Contents { initial, fairness, first_constraint, formulas, mut diagnostics, .. } =
        file.contents(Replaced::default());
    let Some(model) = &file.listed().filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
    else {
        return (Vec::new(), diagnostics);
    };
    let kripke = Kripke::new(model.clone(), &initial, Valuation::of_labels(model, []))
        .with_fairness(fairness);
    diagnostics.extend(dead_ends(&*file, &kripke, Severity::Warning));
    diagnostics.extend(UnfairStarts::of(&kripke).map(|found| found.warning(first_constraint)));
    let row = |(state, successors, atoms): &(String, Vec<String>, Vec<String>)| {
        format!("{state}>{}:{}", successors.join(","), atoms.join(","))
    };
    let initial: Vec<_> = initial.iter().map(|&state| model.name(state)).collect();
    let rows = format!(
        "{} from {}",
        Vec::from_iter(rows(model).iter().map(row)).join(" "),
        initial.join(",")
    );
    let constraints = kripke.fairness().iter().map(|it| format!("fair {}", it.written()));
    (
        [rows]
            .into_iter()
            .chain(constraints)
            .chain(formulas.iter().map(ToString::to_string))
            .collect(),
        diagnostics,
    )
}

fn formula(text: &str) -> (Vec<String>, Vec<Diagnostic>) {
    let reading = read_formula(text, Some(&model(DOOR)));
    (reading.value.iter().map(ToString::to_string).collect(), reading.diagnostics)
}

fn state(text: &str) -> (Vec<String>, Vec<Diagnostic>) {
    let model = model(DOOR);
    let reading = read_state(text, &model);
    (reading.value.iter().map(|&state| model.name(state).into()).collect(), reading.diagnostics)
}

fn word(text: &str) -> (Vec<String>, Vec<Diagnostic>) {
    let reading = read_word(text);
    (reading.value.iter().map(ToString::to_string).collect(), reading.diagnostics)
}

fn outcome(text: &str, read: Reader) -> String {
    let (values, diagnostics) = read(text);
    let mut outcome: String = values.iter().flat_map(|value| ["reads ", value, "\n"]).collect();
    for diagnostic in &diagnostics {
        let (line, column) = diagnostic.position(text);
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        writeln!(outcome, "{line}:{column} {severity}: {}", diagnostic.message).unwrap();
        diagnostic.hint.iter().for_each(|hint| writeln!(outcome, "  hint: {hint}").unwrap());
        for fix in diagnostic.fix.iter().chain(diagnostic.other_fix.as_deref()) {
            let fixed = Edit::apply(&fix.edits, text);
            let changed = fixed.lines().filter(|line| !text.lines().any(|old| old == *line));
            let changed = changed.collect::<Vec<_>>().join(" ⏎ ");
            writeln!(outcome, "{}", format!("  [{}] {changed}", fix.label).trim_end()).unwrap();
            let count =
                |all: &[Diagnostic]| all.iter().filter(|d| d.message == diagnostic.message).count();
            assert!(
                count(&read(&fixed).1) < count(&diagnostics),
                "the fix leaves {diagnostic:?} in\n{fixed}"
            );
        }
    }
    outcome
}

fn check(name: &str, read: Reader) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/diagnostics").join(name);
    let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let update = std::env::var_os("UPDATE_EXPECT").is_some();
    let mut actual = String::new();
    for case in expected.split("=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let (text, wanted) = rest.split_once("\n---\n").unwrap_or((rest.trim_end(), ""));
        let outcome = outcome(&text.replace('␛', "\x1B"), read);
        assert!(update || outcome.trim_end() == wanted.trim_end(), "{name}: {title}\n{outcome}");
        assert!(!outcome.contains(".`.\n"), "{name}: {title} ends in two full stops");
        writeln!(actual, "=== {title}\n{text}\n---\n{outcome}").unwrap();
    }
    assert!(!actual.is_empty());
    if update {
        fs::write(path, actual.trim_end().to_owned() + "\n").unwrap();
    }
}

#[test]
fn harmless_forms_read_without_a_word() {
    check("forms.txt", lab_file);
}

#[test]
fn brackets_and_commas_are_reported_where_they_belong() {
    check("tables.txt", lab_file);
}

#[test]
fn names_and_labels_are_held_against_each_other() {
    check("names.txt", lab_file);
}

#[test]
fn mistakes_around_the_tables_are_explained() {
    check("files.txt", lab_file);
}

#[test]
fn mistakes_in_formulas_are_explained() {
    check("formulas.txt", formula);
}

#[test]
fn a_state_is_found_however_it_is_quoted() {
    check("states.txt", state);
}

#[test]
fn mistakes_in_words_are_explained() {
    check("words.txt", word);
}

#[test]
fn models_in_arrows_are_read_or_their_mistakes_explained() {
    check("arrows.txt", any_file);
}
