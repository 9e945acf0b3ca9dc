//! Keeping work across reloads. A workbook that came from a link or the gallery lives in the
//! address until it is changed; from then on it is a draft of its own.

use super::{Notice, State, Store, drafts};
use crate::host::window;
use std::rc::Rc;
use unfold_view::gallery;
use unfold_workbook::{Cursor, Mode, StoreError, Workbook};
use wasm_bindgen::JsValue;

/// Where a workbook comes from.
pub enum Origin {
    /// The user's typing, or a file.
    User,
    /// The link that is in the address.
    Link,
    /// The gallery.
    Example,
    Draft(String),
}

#[derive(Default)]
pub struct Keeper {
    /// This workbook's draft, and what this tab last saw in it.
    draft: Option<(String, String)>,
    has_warned: bool,
}

/// The page's address without a fragment.
pub fn page_address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().into()
}

fn set_address(address: &str) {
    if window().location().href().is_ok_and(|current| current != address) {
        drop(
            window().history().and_then(|history| {
                history.replace_state_with_url(&JsValue::NULL, "", Some(address))
            }),
        );
    }
}

/// Models are compared by identity: comparing a large one's text would delay every action.
fn is_unchanged(before: &Workbook, after: &Workbook) -> bool {
    let rest = |book: &Workbook| Workbook { model: Rc::default(), ..book.clone() };
    Rc::ptr_eq(&before.model, &after.model) && rest(before) == rest(after)
}

impl Keeper {
    pub fn keep(&mut self, before: &State, after: &State, origin: Origin) -> Option<Notice> {
        let mut notice = None;
        if before.opened != after.opened {
            let had_work =
                self.draft.take().is_some() || before.opened == 0 && !drafts::keys().is_empty();
            let is_link = matches!(origin, Origin::Link) && after.book.mode == Mode::Edit;
            notice = (had_work && is_link).then_some(Notice::DraftKept);
        } else if is_unchanged(&before.book, &after.book) {
            return None;
        }
        match origin {
            // Stepping through an iframe on a course page is not the visitor's work.
            _ if after.book.mode == Mode::Embed => {}
            Origin::Link => {}
            Origin::Example => set_address(&after.book.to_link(&page_address()).ok()?),
            Origin::Draft(key) => {
                drafts::remember(&key);
                self.draft = drafts::read(&key).map(|text| (key, text));
                set_address(&page_address());
            }
            Origin::User => return self.save(&after.book),
        }
        notice
    }

    fn save(&mut self, book: &Workbook) -> Option<Notice> {
        // The model pane tells of a model that is too large.
        let stored = book.to_draft().map(|text| {
            // If another tab has written this draft meanwhile, the two go separate ways.
            let own =
                self.draft.take().filter(|(key, seen)| drafts::read(key).as_ref() == Some(seen));
            let twin =
                || drafts::keys().into_iter().find(|key| drafts::read(key).as_ref() == Some(&text));
            let key = own.clone().map(|(key, _)| key).or_else(twin).unwrap_or_else(drafts::new_key);
            let stored = drafts::write(&key, &text);
            self.draft = if stored { Some((key, text)) } else { own };
            stored
        });
        if stored != Ok(false) {
            set_address(&page_address());
        }
        let is_silent_loss =
            stored != Ok(true) && book.model.len() <= unfold_workbook::STORED_BYTES;
        let warn = is_silent_loss && !self.has_warned;
        self.has_warned = is_silent_loss;
        let message = "This browser could not store your work, so a reload would lose it. Save it as a file, or make room under Open ▸ Earlier work.";
        warn.then(|| Notice::Error(message.into()))
    }
}

/// What a first visit shows: the first example, with its first proof unfolded.
fn first_visit() -> Workbook {
    let mut book = gallery::CTL[0].workbook();
    book.formulas[0].cursor = Cursor { open: vec![(0, 0), (1, 0), (2, 0)], step: 0 };
    book
}

fn linked() -> Option<Result<Workbook, StoreError>> {
    let fragment = window().location().hash().ok().filter(|fragment| fragment.len() > 1)?;
    Some(Workbook::from_link(&fragment))
}

impl Store {
    /// The link first, then the draft, then an example.
    pub(super) fn restore(&self) {
        if !matches!(linked(), Some(Ok(_))) {
            match drafts::last() {
                Some((key, book)) => {
                    let broken = linked().and_then(Result::err);
                    self.open(book, Origin::Draft(key));
                    return broken.into_iter().for_each(|error| self.complain(error.to_string()));
                }
                None => self.open(first_visit(), Origin::Link),
            }
        }
        self.follow_link();
    }

    /// Opens the link in the address, if there is one.
    pub fn follow_link(&self) {
        match linked() {
            Some(Ok(book)) => self.open(book, Origin::Link),
            Some(Err(error)) => self.complain(error.to_string()),
            None => {}
        }
    }
}
