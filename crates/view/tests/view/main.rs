//! The worker's answers, asked for through the bytes that the page sends.

mod arrows;
mod attempts;
mod browsing;
mod checking;
mod counterexamples;
mod course;
mod gallery;
mod labelling;
mod languages;
mod lookup;
mod page;
mod processes;
mod programs;
mod quantifiers;
mod routes;
mod short;
mod typed_atoms;
mod undecided;

use std::{cell::RefCell, rc::Rc};
use unfold_view::problem::{Edit, editor_offset};
use unfold_view::{Listener, Outcome, Progress, Question, SentFile, Session, Subject, protocol};

const DOOR: &str = "[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
[[shut, [dark]], [ajar, []], [wide, [light]]].";

fn try_ask<Q: Question>(session: &mut Session, question: Q) -> Outcome<Q::Answer> {
    protocol::reply(&protocol::respond(session, protocol::request(&question)))
}

fn ask<Q: Question>(session: &mut Session, question: Q) -> Q::Answer {
    try_ask(session, question).unwrap()
}

/// What a session has told.
#[derive(Default)]
struct Told {
    progress: RefCell<Vec<Progress>>,
    chunks: RefCell<Vec<String>>,
}

impl Listener for Told {
    fn progress(&self, progress: Progress) {
        self.progress.borrow_mut().push(progress);
    }

    fn chunk(&self, text: &str) {
        self.chunks.borrow_mut().push(text.into());
    }
}

fn listen(session: &mut Session) -> Rc<Told> {
    let told = Rc::new(Told::default());
    session.listener = Some(told.clone());
    told
}

/// The file that a question gives, and its losses.
fn save(
    session: &mut Session,
    question: impl Question<Answer = SentFile>,
) -> (String, Vec<String>) {
    let told = listen(session);
    let SentFile { losses } = ask(session, question);
    (told.chunks.take().concat(), losses)
}

fn subject(formula: &str) -> Subject {
    Subject { formula: formula.into(), ..Subject::default() }
}

#[test]
fn problems_are_placed_in_utf16_and_their_fixes_repair_the_text() {
    let text = "% 😀 på\n[[a, [bee]], [bee, [be]]]. [[a, []], [bee, []]].";
    let model_view = unfold_view::check::ShowModel(subject(""));
    let problem = ask(&mut Session::with_model(text), model_view).problems.remove(0);
    let units: Vec<u16> = text.encode_utf16().collect();
    let [from, to] =
        [problem.span.start, problem.span.end].map(|at| editor_offset(text, at) as usize);
    assert_eq!(String::from_utf16_lossy(&units[from..to]), "be");
    assert_eq!(Edit::apply(&problem.fix.unwrap().1, text), text.replace("[be]", "[bee]"));
}

#[test]
fn a_new_model_forgets_the_old_verdicts() {
    let mut session = Session::with_model(DOOR);
    let verdict = |session: &mut Session| {
        ask(session, unfold_view::check::Check(subject("ef(light)"))).verdict
    };
    assert_eq!(verdict(&mut session), Ok(true));
    protocol::respond(&mut session, protocol::load(&DOOR.replace("[shut, wide]", "[shut]")));
    assert_eq!(verdict(&mut session), Ok(false));
    protocol::respond(&mut session, protocol::load("[["));
    assert!(verdict(&mut session).is_err());
}

#[test]
fn opening_a_file_loads_its_model_and_a_refused_one_keeps_the_old() {
    let mut session = Session::with_model("[[a, [a]]]. [[a, []]].");
    let mut open = |file: &[u8]| {
        let reply = protocol::respond(&mut session, [&protocol::open(), file].concat());
        unfold_view::files::opened(&reply).map(|it| it.file)
    };
    let file = open(format!("\u{feff}{DOOR}\r\najar.\r\nex(light).").as_bytes()).unwrap();
    assert_eq!((&**file.model(), file.formula(0)), (DOOR, "ex(light)"));
    assert!(open(b"%PDF-1.4").unwrap_err().contains("PDF"));
    assert_eq!(session.text(), DOOR);
    assert_eq!(
        ask(&mut session, unfold_view::check::Check(subject("ef(light)"))).verdict,
        Ok(true)
    );
}
