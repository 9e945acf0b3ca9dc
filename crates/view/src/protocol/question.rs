//! Questions and answers as bytes.

use crate::{Outcome, Session};
use postcard::ser_flavors::{AllocVec, Flavor};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Something that the page asks the worker. List each in `routes.rs`.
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

/// The longest request that the page's own module answers. It refuses a longer one by its length.
pub const LIGHT_BYTES: usize = 32 << 10;

pub(super) const LOAD: &str = "load";
pub(super) const OPEN: &str = "open";

// The first byte of a reply.
const ANSWERED: u8 = 0;
const REFUSED: u8 = 1;
pub(super) const NEEDS_ENGINES: u8 = 2;

pub(super) const GARBLED: &str =
    "The page and its worker do not understand each other. Reload the page.";

fn append<T: Serialize>(head: &[u8], value: &T) -> Vec<u8> {
    // `postcard::to_extend` would copy a model a byte at a time.
    let mut bytes = AllocVec::new();
    let begun = bytes.try_extend(head);
    begun.and_then(|()| postcard::serialize_with_flavor(value, bytes)).unwrap_or_default()
}

fn envelope(name: &str) -> Vec<u8> {
    [name.as_bytes(), &[0]].concat()
}

/// Takes the name off the start of a request.
pub(super) fn take_name(request: &mut Vec<u8>) -> String {
    let end = request.iter().position(|&byte| byte == 0).unwrap_or(request.len());
    let name = String::from_utf8_lossy(&request[..end]).into_owned();
    request.drain(..request.len().min(end + 1));
    name
}

pub(super) fn handle<Q: Question>(bytes: &[u8], session: &mut Session) -> Outcome<Vec<u8>> {
    if let Some(known) = session.replies.iter().find(|known| known.0 == Q::NAME && known.1 == bytes)
    {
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

pub(super) fn refusal(message: String) -> Vec<u8> {
    [&[REFUSED], message.as_bytes()].concat()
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

/// Whether the reply says that only the engines' module can answer.
pub fn needs_engines(reply: &[u8]) -> bool {
    reply == [NEEDS_ENGINES]
}
