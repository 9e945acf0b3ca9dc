//! Questions and answers as bytes. Page and worker run the same module, so they always agree.

use crate::{Outcome, Session};
use postcard::ser_flavors::{AllocVec, Flavor};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Something that the page asks the worker. List each in its module's [`questions!`](crate::questions).
pub trait Question: Serialize + DeserializeOwned {
    /// The name that its requests are routed by. No two questions may have the same.
    const NAME: &str;
    /// Whether it goes before the questions that are not: verdicts come before pictures.
    const URGENT: bool = false;
    /// Whether its latest answer is kept, since each step through it asks again.
    const COSTLY: bool = false;
    type Answer: Serialize + DeserializeOwned + 'static;

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer>;
}

/// Defines a module's `route`, which answers the questions listed.
#[macro_export]
macro_rules! questions {
    ($($question:ty),* $(,)?) => {
        pub(crate) fn route(name: &str) -> Option<$crate::protocol::Handler> {
            let routes: &[(&str, $crate::protocol::Handler)] =
                &[$((<$question as $crate::Question>::NAME, $crate::protocol::handle::<$question>)),*];
            routes.iter().find(|route| route.0 == name).map(|route| route.1)
        }
    };
}

pub type Handler = fn(&[u8], &mut Session) -> Outcome<Vec<u8>>;

const LOAD: &str = "load";
const OPEN: &str = "open";
const ANSWERED: u8 = 0;
const REFUSED: u8 = 1;
const GARBLED: &str = "The page and its worker do not understand each other. Reload the page.";

fn append<T: Serialize>(head: &[u8], value: &T) -> Vec<u8> {
    // `postcard::to_extend` would copy a model a byte at a time.
    let mut bytes = AllocVec::new();
    let begun = bytes.try_extend(head);
    begun.and_then(|()| postcard::serialize_with_flavor(value, bytes)).unwrap_or_default()
}

fn envelope(name: &str) -> Vec<u8> {
    [name.as_bytes(), &[0]].concat()
}

pub fn handle<Q: Question>(bytes: &[u8], session: &mut Session) -> Outcome<Vec<u8>> {
    if let Some(known) = session.replies.iter().find(|it| it.0 == Q::NAME && it.1 == bytes) {
        return Ok(known.2.clone());
    }
    let question: Q = postcard::from_bytes(bytes).map_err(|_| GARBLED)?;
    let reply = answer(&question.answer(session)?);
    if Q::COSTLY {
        session.replies.retain(|known| known.0 != Q::NAME);
        session.replies.push((Q::NAME, bytes.into(), reply.clone()));
    }
    Ok(reply)
}

/// Answers within the worker, by a reply that it has kept if there is one.
pub(crate) fn ask<Q: Question>(session: &mut Session, question: &Q) -> Outcome<Q::Answer> {
    reply(&handle::<Q>(&append(&[], question), session)?)
}

/// The reply that holds an answer.
pub(crate) fn answer<T: Serialize>(answer: &T) -> Vec<u8> {
    append(&[ANSWERED], answer)
}

pub fn request<Q: Question>(question: &Q) -> Vec<u8> {
    append(&envelope(Q::NAME), question)
}

/// The request that replaces the worker's model.
pub fn load(model: &str) -> Vec<u8> {
    [&envelope(LOAD), model.as_bytes()].concat()
}

/// The start of the request to open a file, whose bytes follow. It leaves the worker with the
/// file's model, and [`opened`](crate::files::opened) reads the reply.
pub fn open() -> Vec<u8> {
    envelope(OPEN)
}

pub fn reply<'a, A: Deserialize<'a>>(bytes: &'a [u8]) -> Outcome<A> {
    match bytes.split_first() {
        Some((&ANSWERED, answer)) => postcard::from_bytes(answer).map_err(|_| GARBLED.into()),
        Some((&REFUSED, message)) => Err(String::from_utf8_lossy(message).into()),
        _ => Err(GARBLED.into()),
    }
}

/// The worker's side.
pub fn respond(session: &mut Session, mut request: Vec<u8>) -> Vec<u8> {
    use crate::{check, files, graph, learn, ltl, proof, rewrite, short, step, variables};
    let end = request.iter().position(|&byte| byte == 0).unwrap_or(request.len());
    let name = String::from_utf8_lossy(&request[..end]).into_owned();
    request.drain(..request.len().min(end + 1));
    let answer = if name == LOAD {
        session.load(String::from_utf8(request).unwrap_or_default());
        Ok(vec![ANSWERED])
    } else if name == OPEN {
        files::open(request, session)
    } else {
        let routes = [
            check::route,
            files::route,
            rewrite::route,
            graph::route,
            learn::route,
            ltl::route,
            proof::route,
            short::route,
            step::route,
            variables::route,
        ];
        let handler = routes.iter().find_map(|route| route(&name));
        handler.map_or_else(|| Err(GARBLED.into()), |handler| handler(&request, session))
    };
    answer.unwrap_or_else(|message| [&[REFUSED], message.as_bytes()].concat())
}
