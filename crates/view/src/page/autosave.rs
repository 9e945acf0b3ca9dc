//! Keeping work across reloads. A workbook that came from a link or the gallery lives in the
//! address until it is changed; from then on it is a draft of its own. Looking around is no change.
//!
//! Whatever replaces all the work gets an entry in the browser's history, so that Back returns from it.

use super::entries::{Entries, Entry};
use super::{Browser, Drafts, Notice, State};
use crate::gallery;
use unfold::internal::workbook::{Mode, STORED_BYTES, StoreError, Workbook};

/// The address follows a reader's every step only in files up to this size, which are packed anew
/// each time.
const FOLLOWED_BYTES: usize = 20_000;

/// How many workbooks that could not be stored are held for Back.
const HELD: usize = 2;

const IN_ADDRESS: &str = "This browser could not store your work as a draft, so it is kept only in \
    this tab. Save it as a file, or make room under Open ▸ Earlier work.";

const NOT_STORED: &str = "This browser could not store your work, so a reload would lose it. Save \
    it as a file, or make room under Open ▸ Earlier work.";

const NOT_FOUND: &str = "This browser could not store where your work is. After a reload, you find it \
    under Open ▸ Earlier work.";

/// Where a workbook comes from.
#[derive(Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user's typing, or a file.
    User,
    /// The gallery, or New.
    Example,
    /// The draft with this key, which the user has chosen.
    Draft(String),
    /// The history's current entry: its draft, or else its link.
    Entry(Option<String>),
    /// The draft with this key, which has the user's answers to the sheet of the current entry.
    Progress(String),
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
    /// Whether it was there before its file was opened, so that an edit must not go into it.
    is_earlier: bool,
}

/// One tab's saving of its workbook after each action.
#[derive(Default)]
pub struct Autosave {
    draft: Option<OwnDraft>,
    entries: Entries,
    /// Whether the open workbook is the user's work, and not just a link or an example.
    is_work: bool,
    /// Work that is in neither a draft nor a link, with the entry that stands for it.
    held: Vec<(Entry, Workbook)>,
    /// What the user was last told of a failure, which is said once until saving works again.
    warning: Option<&'static str>,
    has_stored: bool,
}

fn first_visit() -> Workbook {
    gallery::CTL[0].workbook()
}

/// The workbook in an entry's address; `None` if that has no fragment.
fn linked(entry: &Entry) -> Option<Result<Workbook, StoreError>> {
    let (_, fragment) = entry.address.split_once('#')?;
    (!fragment.is_empty()).then(|| Workbook::from_link_with(&entry.address, None))
}

fn link_entry(browser: &dyn Browser, book: &Workbook) -> Option<Entry> {
    Some(Entry { address: book.to_link(&browser.page_address()).ok()?, draft: None })
}

fn draft_entry(browser: &dyn Browser, key: &str) -> Entry {
    Entry { address: browser.page_address(), draft: Some(key.into()) }
}

impl Autosave {
    /// The link first, then the draft, then an example.
    pub fn restore(browser: &dyn Browser) -> Restored {
        let entry = Entry::current(browser);
        let ((book, origin), link_error) = match linked(&entry).transpose() {
            Ok(Some(book)) => (Drafts(browser).for_link(book), None),
            other => match Drafts(browser).last(entry.draft) {
                Some((key, book)) => ((book, Origin::Entry(Some(key))), other.err()),
                None => ((first_visit(), Origin::Entry(None)), other.err()),
            },
        };
        Restored { book, origin, link_error }
    }

    /// What the history's current entry shows, after Back or Forward or a new link in the address.
    pub fn revisit(&mut self, browser: &dyn Browser) -> Result<(Workbook, Origin), StoreError> {
        self.entries.leave();
        let (actual, entry) = (Entry::actual(browser), Entry::current(browser));
        if let Some((_, book)) = self.held.iter().find(|held| held.0 == actual) {
            return Ok((book.clone(), Origin::Entry(entry.draft)));
        } else if let Some(linked) = linked(&entry) {
            return Ok(Drafts(browser).for_link(linked?));
        }
        let draft = entry.draft.and_then(|key| Some((Drafts(browser).open(&key)?, Some(key))));
        let (book, key) = draft.unwrap_or_else(|| (first_visit(), None));
        Ok((book, Origin::Entry(key)))
    }

    /// The open sheet with the answers that the user has given elsewhere, if it lacks them. Opening
    /// that before each action keeps a student's answers in one draft, in however many tabs.
    pub fn catch_up(&mut self, browser: &dyn Browser, state: &State) -> Option<(Workbook, Origin)> {
        let (book, drafts) = (&state.book, Drafts(browser));
        let is_kept = !self.is_work || self.draft.is_some() && self.warning.is_none();
        let is_answered = book.is_exercise() && !book.is_received && book.mode == Mode::Edit;
        if !is_answered || !is_kept || state.reading.is_some() {
            return None;
        }
        let key = drafts.progress(book)?;
        let text = drafts.read(&key)?;
        // Another draft of the sheet was opened on purpose, unless it is blank, as one from a file is.
        let is_behind =
            |own: &OwnDraft| if own.key == key { own.text != text } else { book.is_blank_sheet() };
        if !self.draft.as_ref().is_none_or(is_behind) {
            return None;
        }
        let theirs = drafts.own_copy(&key, book)?;
        if theirs.has_same_work(book) {
            self.draft
                .iter_mut()
                .filter(|own| own.key == key)
                .for_each(|own| own.text.clone_from(&text));
            return None;
        }
        let theirs = Workbook::from_pages(theirs.pages(), book.page());
        let theirs = theirs.owned(book.posed.as_ref().is_some_and(|posed| posed.is_own));
        let theirs = Workbook { selected: book.selected, tab: book.tab.clone(), ..theirs };
        Some((theirs, Origin::Progress(key)))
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
        let book = &after.book;
        if before.books != after.books {
            return self.keep_opened(browser, book, origin, before.books == 0);
        }
        let kept = before.what_if.as_ref().map_or(&before.book, |tried| &tried.book);
        // Stepping through an iframe on a course page is not the visitor's work.
        if after.what_if.is_some() || book.mode == Mode::Embed || kept == book {
            return None;
        }
        let is_changed = !kept.has_same_work(book);
        if is_changed {
            // Answers that are cleared stay in their draft, since the undo history ends with the tab.
            self.draft.take_if(|own| own.is_earlier || before.restarts != after.restarts);
            self.is_work = true;
        }
        if self.is_work {
            let notice = self.save(browser, book);
            if let Some(own) = self.draft.as_ref().filter(|_| is_changed) {
                Drafts(browser).note_progress(&own.key, book);
            }
            return notice;
        }
        let bytes: usize = book.each_page().map(|page| page.source().text().len()).sum();
        if bytes <= FOLLOWED_BYTES {
            self.entries.show(browser, &link_entry(browser, book)?);
        }
        None
    }

    fn keep_opened(
        &mut self,
        browser: &dyn Browser,
        book: &Workbook,
        origin: Origin,
        is_first: bool,
    ) -> Option<Notice> {
        let drafts = Drafts(browser);
        let had_work = self.draft.take().is_some() || is_first && !drafts.keys().is_empty();
        (self.is_work, self.warning) = (false, None);
        let is_resumed = matches!(origin, Origin::Progress(_));
        if !is_resumed && !matches!(origin, Origin::Entry(_)) {
            self.entries.add();
        }
        match origin {
            _ if book.mode == Mode::Embed => None,
            Origin::Entry(None) => (had_work && book.mode == Mode::Edit && !book.is_received)
                .then_some(Notice::DraftKept),
            Origin::Draft(key) | Origin::Progress(key) | Origin::Entry(Some(key)) => {
                drafts.remember(&key);
                self.entries.show(browser, &draft_entry(browser, &key));
                self.draft =
                    drafts.read(&key).map(|text| OwnDraft { key, text, is_earlier: false });
                self.is_work = true;
                (is_resumed && !book.is_blank_sheet()).then_some(Notice::OwnAnswers)
            }
            Origin::Example | Origin::User => {
                let link = (origin == Origin::Example).then(|| link_entry(browser, book)).flatten();
                self.is_work = link.is_none();
                let Some(entry) = link else { return self.save(browser, book) };
                self.entries.show(browser, &entry);
                None
            }
        }
    }

    /// Keeps `book` as a draft; or else in the address; or else in memory.
    fn save(&mut self, browser: &dyn Browser, book: &Workbook) -> Option<Notice> {
        let (drafts, before) = (Drafts(browser), Entry::actual(browser));
        let was_held =
            |held: &mut (Entry, Workbook)| held.0 == before && !self.entries.is_one_due();
        let held = self.held.extract_if(.., was_held).next().map(|held| held.0);
        let draft = book.to_draft().ok();
        let fits = draft.is_some();
        let warning = if let Some(key) = draft.and_then(|text| self.write(drafts, text)) {
            self.has_stored = true;
            (!self.entries.show(browser, &draft_entry(browser, &key))).then_some(NOT_FOUND)
        } else if link_entry(browser, book).is_some_and(|entry| self.entries.show(browser, &entry))
        {
            Some(IN_ADDRESS)
        } else {
            if !fits {
                // It needs an entry that stands for nothing else. A reload passes over it.
                let entry = held.unwrap_or_else(|| draft_entry(browser, &drafts.new_key()));
                self.entries.show(browser, &entry);
            }
            self.held.drain(..self.held.len().saturating_sub(HELD - 1));
            self.held.push((Entry::actual(browser), book.clone()));
            // The model's pane tells of a file that is too large.
            (book.file.text().len() <= STORED_BYTES).then_some(NOT_STORED)
        };
        let told = std::mem::replace(&mut self.warning, warning);
        warning.filter(|_| told != warning).map(|warning| Notice::Error(warning.into()))
    }

    /// The key that it was stored under.
    fn write(&mut self, drafts: Drafts, text: String) -> Option<String> {
        // If another tab has written this draft meanwhile, the two go separate ways.
        self.draft.take_if(|own| drafts.read(&own.key).as_ref() != Some(&own.text));
        // Opening the same file twice makes one draft.
        let identical =
            || drafts.keys().into_iter().find(|key| drafts.read(key).as_ref() == Some(&text));
        let own = self.draft.as_ref().map(|own| (own.key.clone(), own.is_earlier));
        let found = own.or_else(|| identical().map(|key| (key, true)));
        let (key, is_earlier) = found.unwrap_or_else(|| (drafts.new_key(), false));
        drafts.write(&key, &text).then(|| {
            self.draft = Some(OwnDraft { key: key.clone(), text, is_earlier });
            key
        })
    }
}
