//! Which module answers what, and what a worker tells meanwhile.

use crate::{DOOR, ask, listen, subject};
use unfold_view::check::{Check, Satisfying, ShowEvidence, ShowModel, Why};
use unfold_view::graph::ShowGraph;
use unfold_view::ltl::words::Classify;
use unfold_view::proof::{Move, Navigate, ShowProof};
use unfold_view::protocol::{self, LIGHT_BYTES, request};
use unfold_view::step::{Place, Step};
use unfold_view::workbook::Cursor;
use unfold_view::{Progress, Session};

const COUNTER: &str = "MODULE main VAR x : 0..2;";

fn light_door() -> Session {
    let mut session = Session::light();
    protocol::respond_lightly(&mut session, protocol::load(DOOR));
    session
}

fn proof(formula: &str) -> ShowProof {
    ShowProof { subject: subject(formula), cursor: Cursor::FOLDED }
}

fn step(formula: &str, from: Place) -> Vec<u8> {
    request(&Step { subject: subject(formula), from: Some(from), forward: true })
}

fn about(formula: &str) -> [Vec<u8>; 7] {
    [
        request(&Check(subject(formula))),
        request(&ShowModel(subject(formula))),
        request(&Why(subject(formula))),
        request(&ShowEvidence(subject(formula))),
        request(&Satisfying { subject: subject(formula), subformula: 0 }),
        request(&proof(formula)),
        step(formula, Place::Tree(Cursor::FOLDED)),
    ]
}

#[test]
fn light_work_gets_the_same_reply_from_both_modules() {
    let open = [&protocol::open(), &b"a -> a\ncheck EF a"[..]].concat();
    let requests = ["EF light", "dark", "EF (", ""].into_iter().flat_map(about);
    for request in requests.chain([request(&ShowGraph::default()), open]) {
        let light = protocol::respond_lightly(&mut light_door(), request.clone());
        assert_eq!(light, protocol::respond(&mut Session::with_model(DOOR), request));
    }
}

#[test]
fn all_else_needs_the_engines_and_leaves_the_model_as_it_was() {
    let long = format!("{DOOR}{}", " ".repeat(LIGHT_BYTES));
    let wide = Vec::from_iter(COUNTER.encode_utf16().flat_map(u16::to_le_bytes));
    let others = [
        protocol::load(COUNTER),
        protocol::load(&long),
        [&protocol::open(), COUNTER.as_bytes()].concat(),
        [&protocol::open(), &b"\xff\xfe"[..], &wide].concat(),
        request(&Classify("EF light".into())),
        step("EF light", Place::Product(0)),
    ];
    let session = &mut light_door();
    for request in ["F light", "E G F light"].into_iter().flat_map(about).chain(others) {
        assert!(protocol::needs_engines(&protocol::respond_lightly(session, request)));
        assert_eq!(session.text(), DOOR);
    }
}

#[test]
fn a_move_is_light_by_the_size_of_the_model_and_not_of_its_text() {
    let is_light = |model: &str, formula: &str, action| {
        let view = ask(&mut Session::with_model(model), proof(formula));
        Navigate { from: proof(formula), action }.is_light(&view)
    };
    assert!(is_light(DOOR, "EF light", Move::Forward));
    assert!(!is_light(DOOR, "EF light", Move::UnfoldAll));
    assert!(!is_light(COUNTER, "EF x = 2", Move::Forward));
    let states = Vec::from_iter(('a'..='z').chain('A'..='N').map(String::from));
    let complete = states.iter().map(|state| format!("{state}->{}\n", states.join(",")));
    assert!(!is_light(&String::from_iter(complete), "EF b", Move::Forward));
    assert!(!is_light(DOOR, &format!("{}light", "EX ".repeat(500)), Move::Forward));
}

#[test]
fn a_file_is_sent_in_chunks_while_it_is_written() {
    let mut session = Session::default();
    let (told, line) = (listen(&mut session), "å".repeat(1000));
    let sent = session.send_file(|_, out| {
        (0..2000).for_each(|_| out.write_str(&line).unwrap());
        assert!(told.chunks.borrow().len() >= 3);
        Ok(Vec::new())
    });
    assert!(sent.is_ok());
    assert!(told.chunks.borrow().iter().all(|chunk| chunk.len() <= 1 << 20));
    assert!(told.chunks.take().concat() == line.repeat(2000));
    assert_eq!(session.send_file(|_, _| Err("No.".into())), Err("No.".into()));
}

#[test]
fn exploring_tells_a_count_of_states() {
    let mut session = Session::default();
    let told = listen(&mut session);
    session.load(
        "MODULE main VAR x : 0..99999; ASSIGN init(x) := 0; next(x) := (x + 1) mod 100000;".into(),
    );
    ask(&mut session, Check(subject("EF x = 1")));
    assert!(told.progress.take().iter().any(|told| matches!(told, Progress::States(1000..))));
}
