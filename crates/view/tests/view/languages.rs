use std::{fs, path::Path};
use unfold_syntax::Language;
use unfold_view::check::ShowModel;
use unfold_view::language::LANGUAGES;
use unfold_view::{Session, Subject};

const NAMES: [&str; 7] = [
    "Language::Promela",
    "promela::",
    "Language::Smv",
    "Language::Lab",
    "Language::Arrows",
    "is_smv",
    "smv::",
];

/// Under `crates/view/src`.
const TABLE: &str = "language/table.rs";

/// The Rust files at or under `path` that name a language. Unit tests may.
fn naming(path: &Path) -> Vec<std::path::PathBuf> {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| naming(&entry.unwrap().path()))
            .collect();
    }
    let is_source = path.extension().is_some_and(|end| end == "rs") && !path.ends_with("tests.rs");
    let names_one = |text: String| NAMES.iter().any(|name| text.contains(name));
    Vec::from_iter((is_source && names_one(fs::read_to_string(path).unwrap())).then(|| path.into()))
}

#[test]
fn only_the_table_names_a_model_language() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let view = root.join("src");
    let found = [naming(&view), naming(&root.join("../../web/src"))].concat();
    assert_eq!(found, [view.join(TABLE)]);
}

#[test]
fn each_starter_and_each_example_in_the_help_is_a_model_in_its_language() {
    for row in LANGUAGES {
        for text in [row.starter, row.help.1] {
            assert_eq!(Language::of(text), row.language, "{text}");
            let view = crate::ask(&mut Session::with_model(text), ShowModel(Subject::default()));
            assert!(view.size.is_some(), "{text}");
        }
    }
}
