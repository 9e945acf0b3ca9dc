//! The page's end of the worker: a queue of jobs, of which one runs at a time.
//!
//! The first worker runs the page's own module. When that replies that it needs the engines, a worker
//! with their module takes its place, and is sent the model and the request again.

use crate::host;
use gloo_timers::callback::Timeout;
use js_sys::Uint8Array;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};
use unfold_view::page::NoAnswer;
use unfold_view::workbook::File;
use unfold_view::{Progress, protocol};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

/// How long work that nobody waits for may keep the worker, in milliseconds, before it is replaced.
const GRACE_MS: f64 = 250.0;

/// How long the worker is busy, in milliseconds, before the page says so.
const QUIET_MS: u32 = 250;

/// Up to this many bytes, a model is read so quickly that its first question is sent along with it.
const SMALL_MODEL: usize = 20_000;

/// Gets the worker's reply, or why there is none; and the file that came with it, if any.
type Done = Box<dyn FnOnce(Result<&[u8], NoAnswer>, Option<Blob>)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Ordinary,
    /// It goes before the ordinary ones.
    Urgent,
    /// Urgent too. It brings a model of its own, so the worker need not have the page's.
    Opening,
}

pub struct Job {
    /// Makes the request when its turn comes, so that it sees what earlier jobs did.
    pub request: Box<dyn FnOnce() -> Option<Uint8Array>>,
    pub kind: Kind,
    pub done: Done,
}

enum Running {
    Loading(Rc<str>),
    /// With its ticket. The job gives the request that was sent, in case it has to be sent again.
    Answering(u32, Job),
    Abandoned,
}

/// Long work, as the user is told of it.
#[derive(Clone, Copy, PartialEq)]
pub struct Busy {
    pub reading: bool,
    pub progress: Option<Progress>,
}

#[derive(Default)]
struct Inner {
    worker: Option<host::Worker>,
    /// Whether workers run the engines' module. They do for good, unless it fails to load.
    with_engines: bool,
    /// The page's model, and the one that the worker has.
    model: Rc<str>,
    loaded: Option<Rc<str>>,
    /// Whether `model` is sure to be read quickly. With variables, its length does not tell.
    is_small: bool,
    /// How long reading `loaded` took, in milliseconds.
    load_time: f64,
    /// How many replies are due for small models, which nobody waits for.
    unawaited: u32,
    queue: VecDeque<(u32, Job)>,
    running: Option<Running>,
    /// When the running job began.
    started: f64,
    /// The last ticket given.
    tickets: u32,
    /// Whether the worker has been busy for long enough that the page says so.
    slow: bool,
    quiet_timer: Option<Timeout>,
    grace_timer: Option<Timeout>,
    watchers: Vec<yew::Callback<Option<Busy>>>,
}

impl Inner {
    fn is_loaded(&self) -> bool {
        self.loaded.as_ref().is_some_and(|text| Rc::ptr_eq(text, &self.model))
    }

    /// Ends the worker, and gives what it was doing.
    fn end_worker(&mut self) -> Option<Running> {
        self.worker.take().inspect(host::Worker::terminate);
        self.loaded = None;
        self.unawaited = 0;
        self.running.take()
    }
}

#[derive(Clone, Default)]
pub struct Engine(Rc<RefCell<Inner>>);

impl Engine {
    /// Tells `watcher` of long work, until the result is called.
    pub fn watch(self, watcher: yew::Callback<Option<Busy>>) -> impl FnOnce() {
        self.0.borrow_mut().watchers.push(watcher.clone());
        move || self.0.borrow_mut().watchers.retain(|other| *other != watcher)
    }

    pub fn set_model(&self, file: &File) {
        let (mut inner, model) = (self.0.borrow_mut(), file.model());
        inner.model = Rc::clone(model);
        inner.is_small = model.len() <= SMALL_MODEL && !file.language().has_variables();
        if matches!(&inner.running, Some(Running::Loading(text)) if !Rc::ptr_eq(text, model)) {
            self.abandon(&mut inner, GRACE_MS);
        }
    }

    /// Notes the model that a [`Kind::Opening`] job has left the worker with.
    pub fn note_loaded(&self, model: Rc<str>) {
        let mut inner = self.0.borrow_mut();
        inner.loaded = Some(model);
        inner.load_time = js_sys::Date::now() - inner.started;
    }

    pub fn is_idle(&self) -> bool {
        self.0.borrow().running.is_none()
    }

    /// Queues a job, and gives the ticket that cancels it.
    pub fn submit(&self, job: Job) -> u32 {
        let mut inner = self.0.borrow_mut();
        inner.tickets += 1;
        let ticket = inner.tickets;
        let place = inner.queue.iter().position(|(_, queued)| queued.kind == Kind::Ordinary);
        let place = place.filter(|_| job.kind != Kind::Ordinary);
        let place = place.unwrap_or(inner.queue.len());
        inner.queue.insert(place, (ticket, job));
        drop(inner);
        self.advance();
        ticket
    }

    pub fn cancel(&self, ticket: u32) {
        let mut inner = self.0.borrow_mut();
        inner.queue.retain(|(queued, _)| *queued != ticket);
        if matches!(inner.running, Some(Running::Answering(running, ..)) if running == ticket) {
            // A new worker would have to read the model again, so wait at least that long.
            let grace = if inner.is_loaded() { GRACE_MS.max(inner.load_time) } else { GRACE_MS };
            self.abandon(&mut inner, grace);
        }
    }

    /// Ends all work.
    pub fn stop(&self) {
        self.fail(NoAnswer::stopped(), true);
    }

    fn after_delay(&self, delay: u32, action: fn(&Self)) -> Timeout {
        let engine = Rc::downgrade(&self.0);
        Timeout::new(delay, move || with(&engine, action))
    }

    /// Stops waiting for the running job, and replaces the worker unless it ends within `grace`.
    fn abandon(&self, inner: &mut Inner, grace: f64) {
        inner.running = Some(Running::Abandoned);
        let left = (inner.started + grace - js_sys::Date::now()).max(0.0);
        inner.grace_timer = Some(self.after_delay(left as u32, |engine| {
            if matches!(engine.0.borrow().running, Some(Running::Abandoned)) {
                engine.fail(NoAnswer::stopped(), false);
            }
        }));
    }

    /// Replaces the worker. The running job fails, and with `everything` the queued ones too.
    fn fail(&self, why: NoAnswer, everything: bool) {
        let mut inner = self.0.borrow_mut();
        let running = inner.end_worker();
        let mut failed = Vec::new();
        // Reading the same model again would only fail again.
        if everything || matches!(running, Some(Running::Loading(_))) {
            failed.extend(inner.queue.drain(..).map(|(_, job)| job.done));
        }
        if let Some(Running::Answering(_, job)) = running {
            failed.push(job.done);
        }
        drop(inner);
        failed.into_iter().for_each(|done| done(Err(why.clone()), None));
        self.advance();
    }

    fn switch_to_engines(&self) {
        let mut inner = self.0.borrow_mut();
        inner.with_engines = true;
        if let Some(Running::Answering(ticket, job)) = inner.end_worker() {
            inner.queue.push_front((ticket, job));
        }
        drop(inner);
        self.advance();
    }

    /// `cause` is a `Failure` of `web/js/messages.ts`.
    fn note_failure(&self, message: &str, cause: &str) {
        let why = match cause {
            "panic" => NoAnswer::panicked(message),
            "load" => {
                // Light work goes on, and the next that is not light tries again.
                self.0.borrow_mut().with_engines = false;
                NoAnswer::unloaded(message)
            }
            _ => NoAnswer::crashed(message),
        };
        self.fail(why, false);
    }

    fn receive(&self, reply: &[u8], file: Option<Blob>) {
        if protocol::needs_engines(reply) {
            return self.switch_to_engines();
        }
        if self.0.borrow().unawaited > 0 {
            self.0.borrow_mut().unawaited -= 1;
            return;
        }
        let running = self.0.borrow_mut().running.take();
        match running {
            Some(Running::Loading(text)) => self.note_loaded(text),
            Some(Running::Answering(_, job)) => (job.done)(Ok(reply), file),
            _ => {}
        }
        self.advance();
    }

    /// Starts the next job, if the worker is free.
    fn advance(&self) {
        let mut inner = self.0.borrow_mut();
        while inner.running.is_none()
            && let Some((_, next)) = inner.queue.front()
        {
            let request = if next.kind != Kind::Opening && !inner.is_loaded() {
                let model = Rc::clone(&inner.model);
                if inner.is_small {
                    inner.loaded = Some(model);
                    inner.load_time = 0.0;
                    inner.unawaited += 1;
                } else {
                    inner.loaded = None;
                    inner.running = Some(Running::Loading(model));
                }
                protocol::load(&inner.model).as_slice().into()
            } else {
                let Some((ticket, job)) = inner.queue.pop_front() else { break };
                let Some(request) = (job.request)() else { continue };
                // It leaves the worker with another model, even if nobody waits for it by then.
                inner.loaded.take_if(|_| job.kind == Kind::Opening);
                let sent = request.clone();
                let job = Job { request: Box::new(move || Some(sent)), ..job };
                inner.running = Some(Running::Answering(ticket, job));
                request
            };
            inner.started = js_sys::Date::now();
            // Posting gives the bytes away, so the light worker gets a copy: of a long request, just
            // enough to refuse it.
            let with_engines = inner.with_engines;
            let request = if with_engines {
                request
            } else {
                request.slice(0, protocol::LIGHT_BYTES as u32 + 1)
            };
            inner.worker.get_or_insert_with(|| self.spawn(with_engines)).post(request);
        }
        if inner.running.is_none() {
            inner.quiet_timer = None;
            inner.grace_timer = None;
        } else if inner.quiet_timer.is_none() {
            inner.quiet_timer = Some(self.after_delay(QUIET_MS, |engine| {
                engine.0.borrow_mut().slow = true;
                engine.notify(None);
            }));
        }
        drop(inner);
        self.notify(None);
    }

    /// Tells the watchers of long work, and of its end.
    fn notify(&self, progress: Option<Progress>) {
        let mut inner = self.0.borrow_mut();
        if inner.slow {
            let busy = inner.running.as_ref().map(|running| Busy {
                reading: matches!(
                    running,
                    Running::Loading(_) | Running::Answering(_, Job { kind: Kind::Opening, .. })
                ),
                progress,
            });
            inner.slow = busy.is_some();
            let watchers = inner.watchers.clone();
            drop(inner);
            watchers.iter().for_each(|watcher| watcher.emit(busy));
        }
    }

    fn spawn(&self, with_engines: bool) -> host::Worker {
        let [answered, advanced, failed] = [(); 3].map(|()| Rc::downgrade(&self.0));
        let on_answer = move |reply: Vec<u8>, file: Option<Blob>| {
            with(&answered, |engine| engine.receive(&reply, file));
        };
        let on_progress = move |amount: f64, counts_states: bool| {
            let progress = match counts_states {
                true => Progress::States(amount as usize),
                false => Progress::Fraction(amount as f32),
            };
            with(&advanced, |engine| engine.notify(Some(progress)));
        };
        let on_failure = move |message: String, cause: String| {
            with(&failed, |engine| engine.note_failure(&message, &cause));
        };
        host::start_worker(
            with_engines,
            &Closure::<dyn Fn(_, _)>::new(on_answer).into_js_value(),
            &Closure::<dyn Fn(_, _)>::new(on_progress).into_js_value(),
            &Closure::<dyn Fn(_, _)>::new(on_failure).into_js_value(),
        )
    }
}

fn with(engine: &Weak<RefCell<Inner>>, action: impl FnOnce(&Engine)) {
    if let Some(inner) = engine.upgrade() {
        action(&Engine(inner));
    }
}
