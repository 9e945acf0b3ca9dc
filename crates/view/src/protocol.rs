//! Questions and answers as bytes. Page and worker run the same module, so they always agree.

use crate::{Outcome, Session};
use serde::{Serialize, de::DeserializeOwned};

/// Something that the page asks the worker. List each in its module's [`questions!`](crate::questions).
pub trait Question: Serialize + DeserializeOwned {
    /// Its own among all questions.
    const NAME: &str;
    /// Whether it goes before the questions that are not: verdicts come before pictures.
    const URGENT: bool = false;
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
const ANSWERED: u8 = 0;
const REFUSED: u8 = 1;
const GARBLED: &str = "The page and its worker do not understand each other. Reload the page.";

fn append<T: Serialize>(head: Vec<u8>, value: &T) -> Vec<u8> {
    postcard::to_extend(value, head).unwrap_or_default()
}

fn envelope(name: &str) -> Vec<u8> {
    [name.as_bytes(), &[0]].concat()
}

pub fn handle<Q: Question>(bytes: &[u8], session: &mut Session) -> Outcome<Vec<u8>> {
    let question: Q = postcard::from_bytes(bytes).map_err(|_| GARBLED)?;
    Ok(append(vec![ANSWERED], &question.answer(session)?))
}

pub fn request<Q: Question>(question: &Q) -> Vec<u8> {
    append(envelope(Q::NAME), question)
}

/// The request that replaces the worker's model.
pub fn load(model: &str) -> Vec<u8> {
    [&envelope(LOAD), model.as_bytes()].concat()
}

pub fn reply<Q: Question>(bytes: &[u8]) -> Outcome<Q::Answer> {
    match bytes.split_first() {
        Some((&ANSWERED, answer)) => postcard::from_bytes(answer).map_err(|_| GARBLED.into()),
        Some((&REFUSED, message)) => Err(String::from_utf8_lossy(message).into()),
        _ => Err(GARBLED.into()),
    }
}

/// The worker's side.
pub fn respond(session: &mut Session, mut request: Vec<u8>) -> Vec<u8> {
    use crate::{check, files, graph, learn, ltl, proof};
    let end = request.iter().position(|&byte| byte == 0).unwrap_or(request.len());
    let name = String::from_utf8_lossy(&request[..end]).into_owned();
    request.drain(..request.len().min(end + 1));
    let answer = if name == LOAD {
        session.load(String::from_utf8(request).unwrap_or_default());
        Ok(vec![ANSWERED])
    } else {
        let routes =
            [check::route, files::route, graph::route, learn::route, ltl::route, proof::route];
        let handler = routes.iter().find_map(|route| route(&name));
        handler.map_or_else(|| Err(GARBLED.into()), |handler| handler(&request, session))
    };
    answer.unwrap_or_else(|message| [&[REFUSED], message.as_bytes()].concat())
}
