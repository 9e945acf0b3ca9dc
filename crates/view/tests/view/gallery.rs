use unfold::Document;
use unfold_view::gallery::{COURSE, CTL, FAIRNESS, LTL};
use unfold_view::{Language, language};

/// Worked out from the models, apart from the checker.
const VERDICTS: [(&str, &[bool]); 26] = [
    ("vending-machine", &[true, true, false]),
    ("phone", &[true, false, true]),
    ("server", &[true, false, false]),
    ("computer", &[true, false]),
    ("mutual-exclusion", &[true, false, true]),
    ("microwave", &[false, true]),
    ("ferryman", &[true, false]),
    ("lift", &[true, false, true]),
    ("mutual-exclusion-fair", &[true, false]),
    ("mutual-exclusion-repaired", &[true, false]),
    ("semaphore", &[false, true]),
    ("lossy-channel", &[true, false, true, true]),
    ("traffic-light", &[true, true, false, false]),
    ("ssh", &[false, false, true, true]),
    ("once-and-historically", &[true, true, false]),
    ("succinct-past", &[false, false, true]),
    ("persistence", &[true, false]),
    ("smv/semaphore", &[true, false, true]),
    ("smv/peterson", &[true, true, false]),
    ("smv/ferryman", &[true, false, false]),
    ("smv/alternating-bit", &[true, true, false]),
    ("promela/peterson", &[true, true, false, true]),
    ("promela/philosophers", &[true, false, true]),
    ("promela/producer-consumer", &[true, true, false, true]),
    ("promela/alternating-bit", &[true, true, false, true]),
    ("promela/leader-election", &[true, true, false, true]),
];

#[test]
fn every_example_is_clean_and_has_a_property_that_holds_and_one_that_fails() {
    let names: Vec<_> = language::gallery()
        .flat_map(|(_, examples)| examples)
        .map(|example| example.name)
        .collect();
    assert_eq!(names, VERDICTS.map(|(name, _)| name), "each example needs its verdicts");
    for (example, (_, expected)) in
        language::gallery().flat_map(|(_, examples)| examples).zip(VERDICTS)
    {
        let document = Document::read(example.text);
        assert_eq!(document.problems(), [], "{}", example.name);
        let verdicts: Vec<_> =
            document.claims().iter().map(|claim| claim.check().unwrap().holds()).collect();
        assert!(verdicts.contains(&true) && verdicts.contains(&false), "{}", example.name);
        assert_eq!(verdicts, expected, "{}", example.name);
        assert_eq!(&*example.workbook().to_file(), example.text);
    }
}

#[test]
fn every_file_among_the_examples_is_in_the_page() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let files = |folder| {
        std::fs::read_dir(root.join(folder))
            .unwrap()
            .filter(|file| file.as_ref().unwrap().path().is_file())
            .count()
    };
    assert_eq!(
        (files(""), files("course"), files("smv"), files("promela")),
        (
            CTL.len() + FAIRNESS.len() + LTL.len(),
            COURSE.len(),
            language::presentation(Language::Smv).examples.len(),
            language::presentation(Language::Promela).examples.len()
        )
    );
}

#[test]
fn a_classroom_examples_link_is_under_600_characters() {
    for example in CTL {
        let link = example.workbook().to_link("https://someone.github.io/unfold/").unwrap();
        assert!(link.len() < 600, "{}: {}", example.name, link.len());
    }
}
