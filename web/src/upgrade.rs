//! Has the worker rewrite the links and drafts that the page cannot open by itself.

use crate::browser::ThisTab;
use crate::engine::{Engine, Job, Kind};
use unfold_view::page::Upgrade;
use unfold_view::protocol;

/// Calls `then` at once if there are none. If the worker fails, opening them says so.
pub fn upgrade(then: impl FnOnce() + 'static) {
    let Some(question) = Upgrade::needed(&ThisTab) else { return then() };
    let engine = Engine::default();
    engine.clone().submit(Job {
        request: Box::new(move || Some((*protocol::request(&question)).into())),
        kind: Kind::Opening,
        done: Box::new(move |reply, _| {
            if let Ok(Ok(upgraded)) = reply.map(protocol::reply::<Upgrade>) {
                upgraded.store(&ThisTab);
            }
            engine.stop();
            then();
        }),
    });
}
