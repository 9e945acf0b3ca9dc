//! Asking the worker.

use super::{Store, use_store};
use crate::engine::{Engine, Job, Kind};
use std::{any::Any, cell::RefCell, rc::Rc};
use unfold_view::page::{Asked, NoAnswer, State};
use unfold_view::{Outcome, Question, Session, protocol};
use web_sys::Blob;
use yew::prelude::*;

type Untyped = Result<Rc<dyn Any>, NoAnswer>;

/// A request, with all else that its answer depends on.
#[derive(Clone)]
struct Key {
    request: Option<Rc<[u8]>>,
    model: Rc<str>,
    retries: u32,
}

impl Key {
    fn new(state: &State, request: Option<Rc<[u8]>>) -> Self {
        Self { request, model: Rc::clone(state.book.model()), retries: state.retries }
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        // A request that is kept between renders can be too long to compare at each.
        let address = |key: &Self| key.request.as_deref().map(std::ptr::from_ref);
        (address(self) == address(other) || self.request == other.request)
            && Rc::ptr_eq(&self.model, &other.model)
            && self.retries == other.retries
    }
}

/// What spares the page a trip to the worker.
#[derive(Default)]
pub struct Shortcuts {
    /// An answer that has come before its question.
    prefilled: RefCell<Option<(Key, Untyped)>>,
    /// For light questions, which the page answers itself.
    session: RefCell<Option<Session>>,
}

impl Shortcuts {
    pub fn forget(&self) {
        self.prefilled.take();
    }
}

/// A job that is cancelled when nobody waits for it any more.
struct Pending(Engine, u32);

impl Drop for Pending {
    fn drop(&mut self) {
        self.0.cancel(self.1);
    }
}

/// [`use_answer`] without the question's type: the latest answer, and whether it is current.
#[hook]
fn use_reply(
    request: Option<Rc<[u8]>>,
    urgent: bool,
    decode: fn(&[u8]) -> Untyped,
) -> (Option<Untyped>, bool) {
    let store = use_store();
    let (last, update) = (use_mut_ref(|| None::<(Key, Untyped)>), use_force_update());
    let key = Key::new(&store, request);
    let (slot, engine, shared) = (Rc::clone(&last), store.engine().clone(), &store.shared);
    // Asked while rendering, not after: the worker starts at once, and on the parents' questions.
    use_memo(key.clone(), move |key| {
        let (key, request) = (key.clone(), key.request.clone()?);
        let prefilled = shared.shortcuts.prefilled.borrow_mut().take_if(|known| known.0 == key);
        if prefilled.is_some() {
            slot.replace(prefilled);
            return None;
        }
        let ticket = engine.submit(Job {
            request: Box::new(move || Some((*request).into())),
            kind: if urgent { Kind::Urgent } else { Kind::Ordinary },
            done: Box::new(move |reply, _| {
                slot.replace(Some((key, reply.and_then(decode))));
                update.force_update();
            }),
        });
        Some(Pending(engine, ticket))
    });
    let last = last.borrow();
    let last = last.as_ref().filter(|_| key.request.is_some());
    let current = store.reading.is_none() && last.is_some_and(|(answered, _)| *answered == key);
    (last.map(|(_, answer)| answer.clone()), current)
}

/// Asks `question` again whenever it, or the model, changes. `None` asks nothing.
#[hook]
pub fn use_answer<Q>(question: Option<Q>) -> Asked<Q::Answer>
where
    Q: Question,
{
    use_request::<Q>(question.map(|question| protocol::request(&question).into()))
}

/// [`use_answer`] for a question that is too large to write out at each render. It is made again only
/// when `inputs` change.
#[hook]
pub fn use_large_answer<Q, I, F>(inputs: I, question: F) -> Asked<Q::Answer>
where
    Q: Question,
    I: PartialEq + 'static,
    F: FnOnce(&I) -> Option<Q>,
{
    let request = use_memo(inputs, |inputs| {
        question(inputs).map(|question| Rc::<[u8]>::from(protocol::request(&question)))
    });
    use_request::<Q>(Option::clone(&request))
}

#[hook]
fn use_request<Q>(request: Option<Rc<[u8]>>) -> Asked<Q::Answer>
where
    Q: Question,
{
    let decode = |bytes: &[u8]| {
        protocol::reply::<Q::Answer>(bytes)
            .map(|answer| Rc::new(answer) as Rc<dyn Any>)
            .map_err(NoAnswer::from)
    };
    let (last, current) = use_reply(request, Q::URGENT, decode);
    let typed = |answer: Rc<dyn Any>| answer.downcast().expect("an answer has its question's type");
    Asked { last: last.map(|answer| answer.map(typed)), current }
}

impl Store {
    /// Asks once. The question is made when its turn comes, after the effects of earlier ones.
    pub fn request<Q: Question>(
        &self,
        question: impl FnOnce(&State) -> Option<Q> + 'static,
        done: impl FnOnce(&Store, Outcome<Q::Answer>) + 'static,
    ) {
        self.request_with_file(question, |store, answer, _| done(store, answer));
    }

    /// A [`Store::request`] that also gets the file which the worker has sent, if any.
    pub fn request_with_file<Q: Question>(
        &self,
        question: impl FnOnce(&State) -> Option<Q> + 'static,
        done: impl FnOnce(&Store, Outcome<Q::Answer>, Option<Blob>) + 'static,
    ) {
        let (asker, store) = (self.clone(), self.clone());
        self.engine().submit(Job {
            request: Box::new(move || {
                Some((*protocol::request(&question(&asker.latest())?)).into())
            }),
            kind: Kind::Urgent,
            done: Box::new(move |reply, file| {
                let reply = reply.map_err(|why| why.message().to_owned());
                done(&store, reply.and_then(protocol::reply), file);
            }),
        });
    }

    /// Answers in the page itself. The worker's answer would miss the next frame, which the browser
    /// starts on as soon as a click has been handled.
    pub fn answer_here<Q: Question>(&self, question: Q) -> Outcome<Q::Answer> {
        let (mut session, state) = (self.shared.shortcuts.session.borrow_mut(), self.latest());
        let session = session.get_or_insert_with(Session::light);
        if session.text() != &**state.book.model() {
            session.load(state.book.model().to_string());
        }
        question.answer(session)
    }

    /// Gives [`use_answer`] the answer, as of `state`, to a question that it is about to ask.
    pub fn prefill<Q: Question>(&self, state: &State, question: &Q, answer: Q::Answer) {
        let key = Key::new(state, Some(protocol::request(question).into()));
        self.shared.shortcuts.prefilled.replace(Some((key, Ok(Rc::new(answer)))));
    }

    /// A [`Store::request`] about the selected formula: the answer is dropped if another workbook
    /// or formula has been chosen meanwhile. If there is none, a notice says why.
    pub fn command<Q: Question>(
        &self,
        question: impl FnOnce(&State) -> Option<Q> + 'static,
        done: impl FnOnce(&Store, Q::Answer) + 'static,
    ) {
        let origin = self.selected_formula();
        self.request(question, move |store, answer| match answer {
            _ if store.selected_formula() != origin => {}
            Ok(answer) => done(store, answer),
            Err(why) => store.show_failure(&why),
        });
    }

    /// Says why a move was not made.
    pub fn show_failure(&self, why: &str) {
        self.show_error(format!("That move was not made. {why}"));
    }

    fn selected_formula(&self) -> ((u32, usize), String) {
        let state = self.latest();
        (state.selection(), state.formula().into())
    }
}
