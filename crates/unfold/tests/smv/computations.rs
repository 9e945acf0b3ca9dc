//! What the front end makes of `COMPUTE`.

use unfold_smv::SmvFile;
use unfold_syntax::{FrontEnd, Replaced};
use unfold_system::System;

const TEXT: &str = "MODULE cell VAR x : 0..3;
COMPUTE NAME rise := MAX [x = 0, AX x > 1];
MODULE main VAR a : cell; b : cell;
COMPUTE MIN [x = 1 & TRUE, x = 2] IN b
SPEC AG a.x < 4
COMPUTE MAX[a.x = b.x, FALSE]";

#[test]
fn computations_come_as_written_and_once_for_each_instance() {
    let file = SmvFile::read(TEXT.into());
    let contents = file.contents(Replaced::default());
    let all = &contents.computations;
    assert_eq!(
        Vec::from_iter(all.iter().map(|it| (
            it.is_max,
            &*it.instance,
            it.name.as_deref(),
            &*it.text
        ))),
        [
            (false, "b", None, "COMPUTE MIN [b.x = 1 & TRUE, b.x = 2]"),
            (true, "main", None, "COMPUTE MAX [a.x = b.x, FALSE]"),
            (true, "a", Some("rise"), "COMPUTE MAX [a.x = 0, AX (a.x > 1)]"),
            (true, "b", Some("rise"), "COMPUTE MAX [b.x = 0, AX (b.x > 1)]"),
        ]
    );
    assert_eq!(contents.formulas.len(), 1);
    assert_eq!(&TEXT[all[2].span.clone()], "COMPUTE NAME rise := MAX [x = 0, AX x > 1]");
    assert_eq!([&all[2].from, &all[2].to].map(ToString::to_string), ["a.x = 0", "AX (a.x > 1)"]);
    let Some(System::Program(program)) = file.system() else { panic!("it has no mistake") };
    assert_eq!(
        Vec::from_iter(all[2].conditions.iter().map(|it| it.predicate)),
        ["a.x = 0", "a.x > 1"].map(|atom| program.atom(atom))
    );
    assert_eq!(file.contents(Replaced::ALL).computations, []);
}
