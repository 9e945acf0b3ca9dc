//! Keeping work across reloads. A workbook that came from a link or the gallery lives in the
//! address until it is changed; from then on it is a draft of its own. Looking around is no change.

use super::{Browser, Drafts, Notice, State};
use crate::gallery;
use std::rc::Rc;
use unfold_workbook::{Mode, STORED_BYTES, StoreError, Workbook};

/// The address follows a reader's every step only in a model up to this size, which is packed anew
/// each time.
const FOLLOWED_BYTES: usize = 20_000;

const NOT_STORED: &str = "This browser could not store your work, so a reload would lose it. Save \
    it as a file, or make room under Open ▸ Earlier work.";

/// Where a workbook comes from.
#[derive(Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user's typing, or a file.
    User,
    /// The link that is in the address.
    Link,
    /// The gallery, or New. It gets an entry in the history, so that Back returns from it.
    Example,
    /// The draft with this key.
    Draft(String),
}

/// What a tab opens with.
pub struct Restored {
    pub book: Workbook,
    pub origin: Origin,
    /// Why the link in the address, if there is one, could not be opened.
    pub link_error: Option<StoreError>,
}

/// The draft that this tab writes to.
#[derive(Clone)]
struct OwnDraft {
    key: String,
    /// What this tab last saw in it. Any other text there is another tab's work.
    text: String,
}

/// One tab's saving of its workbook after each action.
#[derive(Default)]
pub struct Autosave {
    draft: Option<OwnDraft>,
    /// Whether the user has been told that saving fails, which is said once until it works again.
    has_warned: bool,
    has_stored: bool,
}

/// Models are compared by identity: comparing a large one's text would delay every action.
fn is_unchanged(before: &Workbook, after: &Workbook) -> bool {
    let rest = |book: &Workbook| Workbook { model: Rc::default(), ..book.clone() };
    Rc::ptr_eq(&before.model, &after.model) && rest(before) == rest(after)
}

/// Whether the user has only looked around.
fn is_browsing(before: &Workbook, after: &Workbook) -> bool {
    let (before, after) = (before.pages(), after.pages());
    let is_same =
        |(a, b): (&Workbook, &Workbook)| Rc::ptr_eq(&a.model, &b.model) && a.work() == b.work();
    before.len() == after.len() && before.iter().zip(&after).all(is_same)
}

fn first_visit() -> Workbook {
    gallery::CTL[0].workbook()
}

impl Autosave {
    /// The workbook in the address; `None` if that has no fragment.
    pub fn linked(browser: &dyn Browser) -> Option<Result<Workbook, StoreError>> {
        let address = browser.address();
        let (_, fragment) = address.split_once('#')?;
        (!fragment.is_empty()).then(|| Workbook::from_link(&address))
    }

    /// The link first, then the draft, then an example.
    pub fn restore(browser: &dyn Browser) -> Restored {
        let link_error = match Self::linked(browser) {
            Some(Ok(book)) => return Restored { book, origin: Origin::Link, link_error: None },
            Some(Err(error)) => Some(error),
            None => None,
        };
        match Drafts(browser).last() {
            Some((key, book)) => Restored { book, origin: Origin::Draft(key), link_error },
            None => Restored { book: first_visit(), origin: Origin::Link, link_error },
        }
    }

    /// What the history's current entry shows, after Back or Forward or a new link in the address.
    pub fn revisit(browser: &dyn Browser) -> Result<(Workbook, Origin), StoreError> {
        if let Some(linked) = Self::linked(browser) {
            return Ok((linked?, Origin::Link));
        }
        let draft = browser
            .entry_draft()
            .and_then(|key| Some((Drafts(browser).open(&key)?, Origin::Draft(key))));
        Ok(draft.unwrap_or_else(|| (first_visit(), Origin::Link)))
    }

    /// Whether this tab has written a draft. From then on there is reason to ask the browser not to
    /// erase its storage, a question that Firefox puts to the user.
    pub fn has_stored(&self) -> bool {
        self.has_stored
    }

    /// Keeps what an action has changed, and gives what the user should be told of that.
    pub fn keep(
        &mut self,
        browser: &dyn Browser,
        before: &State,
        after: &State,
        origin: Origin,
    ) -> Option<Notice> {
        let drafts = Drafts(browser);
        let mut notice = None;
        let kept = before.what_if.as_deref().unwrap_or(&before.book);
        let is_opened = before.books != after.books;
        if is_opened {
            let is_first = before.books == 0;
            let had_work = self.draft.take().is_some() || is_first && !drafts.keys().is_empty();
            let is_link = origin == Origin::Link && after.book.mode == Mode::Edit;
            notice = (had_work && is_link).then_some(Notice::DraftKept);
        } else if after.what_if.is_some() || is_unchanged(kept, &after.book) {
            return None;
        }
        match origin {
            // Stepping through an iframe on a course page is not the visitor's work.
            _ if after.book.mode == Mode::Embed => {}
            Origin::Link => {}
            Origin::Example => {
                browser.push_entry(&after.book.to_link(&browser.page_address()).ok()?)
            }
            Origin::Draft(key) => {
                drafts.remember(&key);
                browser.replace_entry(&browser.page_address(), Some(&key));
                self.draft = drafts.read(&key).map(|text| OwnDraft { key, text });
            }
            Origin::User
                if !is_opened && self.draft.is_none() && is_browsing(kept, &after.book) =>
            {
                if after.book.pages().iter().map(|it| it.model.len()).sum::<usize>()
                    <= FOLLOWED_BYTES
                {
                    browser.replace_entry(&after.book.to_link(&browser.page_address()).ok()?, None);
                }
            }
            Origin::User => return self.save(browser, &after.book),
        }
        notice
    }

    fn save(&mut self, browser: &dyn Browser, book: &Workbook) -> Option<Notice> {
        let draft = book.to_draft().ok();
        let is_too_large = draft.is_none();
        let is_stored = draft.is_some_and(|text| self.write(Drafts(browser), text));
        // A link in the address would now reopen something older. Only when storage fails is that
        // still the best that a reload can do.
        if is_stored || is_too_large {
            let key = self.draft.as_ref().map(|own| own.key.as_str());
            browser.replace_entry(&browser.page_address(), key);
        }
        self.has_stored |= is_stored;
        // The model's pane tells of a model that is too large.
        let is_silent_loss = !is_stored && book.model.len() <= STORED_BYTES;
        let had_warned = std::mem::replace(&mut self.has_warned, is_silent_loss);
        (is_silent_loss && !had_warned).then(|| Notice::Error(NOT_STORED.into()))
    }

    /// Whether it was stored.
    fn write(&mut self, drafts: Drafts, text: String) -> bool {
        // If another tab has written this draft meanwhile, the two go separate ways.
        self.draft.take_if(|own| drafts.read(&own.key).as_ref() != Some(&own.text));
        // Opening the same file twice makes one draft.
        let identical =
            || drafts.keys().into_iter().find(|key| drafts.read(key).as_ref() == Some(&text));
        let own_key = self.draft.as_ref().map(|own| own.key.clone());
        let key = own_key.or_else(identical).unwrap_or_else(|| drafts.new_key());
        let is_stored = drafts.write(&key, &text);
        if is_stored {
            self.draft = Some(OwnDraft { key, text });
        }
        is_stored
    }
}
