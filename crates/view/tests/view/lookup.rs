//! The type of a name, and the way to its declaration.

use crate::ask;
use unfold_syntax::File;
use unfold_view::Session;
use unfold_view::lookup::{LookUp, NameView};

const TEXT: &str = "-- Två användare 😀
MODULE main
SPEC AG !(p1.at = critical & p2.inside)
VAR
  p1 : process user(p2, 2, seats);
  p2 : process user(p1, top + 1, seats);
  seats[0] : boolean;
  tank.level : 0..top;
IVAR press : array 0..1 of boolean;
DEFINE top := 3;
INVARSPEC tries < 2 IN p1
LTLSPEC NAME top := G (press[0] -> seats[0] | tank.level = 0)

MODULE user(other, most, row)
VAR
  at : {idle, wait, critical};
  tries : 0..most;
DEFINE inside := at = critical;  -- at last
ASSIGN next(at) := other.at = wait & row[0] ? idle : at;
FAIRNESS running

MODULE spare(limit)
VAR n : 0..limit;
INIT n = 0
";

/// At the `|` of `place`, which is a piece of `text` otherwise.
fn look_up(text: &str, place: &str) -> Option<NameView> {
    let (before, after) = place.split_once('|').unwrap();
    let byte = text.find(&format!("{before}{after}")).unwrap() + before.len();
    let file = File::new(text);
    let question = LookUp::at(&file, text[..byte].encode_utf16().count() as u32)?;
    Some(question.view(&file, ask(&mut Session::with_model(file.model()), question.clone())?))
}

/// The name, its signature, its note, and the line of its declaration with that in «».
#[track_caller]
fn answer(text: &str, place: &str) -> [String; 4] {
    let view = look_up(text, place).expect("there is a name");
    let units = Vec::from_iter(text.encode_utf16());
    let piece =
        |from: u32, to: u32| String::from_utf16(&units[from as usize..to as usize]).unwrap();
    let line = view.declared.map(|it| {
        let (before, after) = (piece(0, it.from), piece(it.to, units.len() as u32));
        let (before, after) = (before.rsplit('\n').next().unwrap(), after.lines().next().unwrap());
        format!("{}«{}»{after}", before.trim_start(), piece(it.from, it.to))
    });
    [piece(view.name.from, view.name.to), view.signature, view.note, line.unwrap_or_default()]
}

const AT: &str = "«at» : {idle, wait, critical};";

#[test]
fn a_path_is_followed_as_far_as_the_name_that_is_pointed_at() {
    let signature = "p1.at : {idle, wait, critical}";
    for text in [TEXT.to_owned(), TEXT.replace('\n', "\r\n")] {
        assert_eq!(answer(&text, "p1.a|t"), ["at", signature, "A variable.", AT]);
    }
    assert_eq!(answer(TEXT, "p1.at| =")[1], signature);
    assert_eq!(
        answer(TEXT, "|p1.at"),
        [
            "p1",
            "p1 : process user(p2, 2, seats)",
            "A process.",
            "«p1» : process user(p2, 2, seats);"
        ]
    );
    assert_eq!(
        answer(TEXT, "p2.|inside")[1..],
        [
            "p2.inside : boolean",
            "Defined as `at = critical`.",
            "DEFINE «inside» := at = critical;  -- at last"
        ]
    );
    assert_eq!(answer(TEXT, "|press[0]")[1..3], ["press : array 0..1 of boolean", "An input."]);
    assert_eq!(answer(TEXT, "|tries < 2")[1], "p1.tries : 0..2");
}

#[test]
fn a_module_with_several_instances_says_what_they_have_in_common() {
    assert_eq!(
        answer(TEXT, "next(|at)")[1..],
        ["at : {idle, wait, critical}", "A variable. It has this type in `p1` and `p2`.", AT]
    );
    assert_eq!(
        answer(TEXT, "|tries :")[1..3],
        ["tries : integer", "A variable. It is `0..2` in `p1` and `0..4` in `p2`."]
    );
}

#[test]
fn a_parameter_leads_to_the_head_of_its_module_and_through_it_to_its_argument() {
    assert_eq!(
        answer(TEXT, "|other.at")[1..],
        [
            "other : process user",
            "A parameter: `p2` in `p1` and `p1` in `p2`.",
            "MODULE user(«other», most, row)"
        ]
    );
    assert_eq!(answer(TEXT, "other.|at")[3], AT);
}

#[test]
fn a_name_with_a_dot_or_an_index_is_found_from_its_start() {
    assert_eq!(answer(TEXT, "-> |seats")[3], "«seats[0]» : boolean;");
    assert_eq!(answer(TEXT, "t|ank.level = 0")[1], "tank.level : 0..3");
}

#[test]
fn modules_constants_and_given_names_are_told_apart() {
    assert_eq!(
        answer(TEXT, "process |user")[1..],
        [
            "MODULE user(other, most, row)",
            "The module of `p1` and `p2`.",
            "MODULE «user»(other, most, row)"
        ]
    );
    assert_eq!(
        answer(TEXT, "= |critical &")[1..],
        ["critical", "A constant, and a value of `at`.", "at : {idle, wait, «critical»};"]
    );
    let running = answer(TEXT, "|running");
    assert_eq!((&*running[1], &*running[3]), ("running : boolean", ""));
}

#[test]
fn what_is_not_compiled_is_shown_as_it_is_written() {
    assert_eq!(
        answer(TEXT, "INIT |n")[1..],
        ["n : 0..limit", "A variable.", "VAR «n» : 0..limit;"]
    );
    let broken = TEXT.replace("critical};", "critical}").replace("? idle", "?? idle");
    assert_eq!(answer(&broken, "p1.|at")[1], "p1.at : {idle, wait, critical}");
    assert_eq!(answer(&broken, "|tries < 2")[3], "«tries» : 0..most;");
    assert_eq!(answer(&broken, "0..|most")[3], "MODULE user(other, «most», row)");
}

#[test]
fn keywords_comments_numbers_and_listed_models_have_nothing() {
    for place in ["DEF|INE", "-- |at last", "top := |3", "NAME t|op", "ne|xt", "Tv|å"] {
        assert_eq!(look_up(TEXT, place), None, "{place}");
    }
    assert_eq!(look_up("idle -> busy\nbusy -> idle", "bu|sy"), None);
}
