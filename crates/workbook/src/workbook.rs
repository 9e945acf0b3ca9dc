//! A file together with the work done on it.

use crate::{Entry, File, is_default};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, rc::Rc};
use unfold_syntax::Language;

/// How the page shows a workbook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    #[default]
    Edit,
    /// Lecture mode.
    Present,
    /// The compact form for an iframe.
    Embed,
}

/// What makes a page an exercise.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Posed {
    /// The teacher's file. The page does not show it, since it has the formulas to be written.
    pub source: File,
    /// Whether the tasks are those that ask for a model, or else all the others.
    pub is_building: bool,
    /// Whether the user has opened `source` themselves, and so may have all of it back. No link says so.
    #[serde(skip_serializing_if = "is_default")]
    pub is_own: bool,
    /// The model that the student is shown, or starts building from.
    #[serde(skip)]
    pub given: File,
}

/// Everything that a link or a draft holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Workbook {
    /// What the editor shows: the user's whole file. In an exercise, the model alone.
    #[serde(skip_serializing_if = "is_default")]
    pub file: File,
    /// Whether the file was opened with Windows's line ends. Only Save puts them back.
    #[serde(skip_serializing_if = "is_default")]
    pub has_crlf: bool,
    /// One for each formula of the file, or each task; then those opened from other modules. If that
    /// makes none, a blank one. See [`Workbook::set_file`].
    pub formulas: Vec<Entry>,
    #[serde(skip_serializing_if = "is_default")]
    pub selected: usize,
    /// In arrows and SMV: a state picked to look at, in place of the model's initial ones.
    #[serde(skip_serializing_if = "is_default")]
    pub picked: String,
    /// Where states have been dragged to, by name.
    #[serde(skip_serializing_if = "is_default")]
    pub positions: BTreeMap<String, (i32, i32)>,
    /// The variables that the graph of an SMV model shows, once the user has chosen.
    #[serde(skip_serializing_if = "is_default")]
    pub variables: Option<Vec<String>>,
    /// The simulator's path, by the states' numbers. In a model that is too large to list, each state
    /// is the indices of its variables' values instead.
    #[serde(skip_serializing_if = "is_default")]
    pub simulation: Vec<u32>,
    /// For each step of that path, the indices of its inputs' values. Without them, any move will do.
    #[serde(skip_serializing_if = "is_default")]
    pub moves: Vec<Vec<u32>>,
    /// The open tab. One that the formula does not have means its first.
    #[serde(skip_serializing_if = "is_default")]
    pub tab: String,
    /// Whether proofs are shown as outlines.
    #[serde(skip_serializing_if = "is_default")]
    pub outline: bool,
    /// Whether the short proof is shown in place of the tree.
    #[serde(skip_serializing_if = "is_default")]
    pub short: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub mode: Mode,
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// A lecture's note, or an exercise's text.
    #[serde(skip_serializing_if = "is_default")]
    pub note: String,
    /// Whether verdicts stay hidden until revealed.
    #[serde(skip_serializing_if = "is_default")]
    pub hidden: bool,
    /// Set if it is an exercise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub posed: Option<Posed>,
    /// The name that a student has given with their answers.
    #[serde(skip_serializing_if = "is_default")]
    pub student: Rc<str>,
    /// Whether the answers came in a link, and so may be someone else's. No link says so.
    #[serde(skip_serializing_if = "is_default")]
    pub is_received: bool,
    /// The pages before this one; see [`Workbook::pages`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Rc<Workbook>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub later: Vec<Rc<Workbook>>,
}

impl From<File> for Workbook {
    fn from(file: File) -> Self {
        let mut book = Self { file, ..Self::default() };
        book.read_rows();
        book
    }
}

impl Workbook {
    pub fn from_file(text: &str) -> Self {
        File::new(text).into()
    }

    /// The text that the engines read.
    pub fn model(&self) -> &Rc<str> {
        self.file.model()
    }

    /// Where formulas are checked, as it is written. If it is empty: a lab file's first state, or the
    /// initial states of any other model.
    pub fn start(&self) -> &str {
        match self.file.language() {
            Language::Lab => self.file.state().unwrap_or_default(),
            _ => &self.picked,
        }
    }

    /// Whether every page of both has the same file, and the same work on the same rows.
    pub fn has_same_rows(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Self, &Self)| {
            a.file == b.file
                && a.formulas.len() == b.formulas.len()
                && a.formulas.iter().zip(&b.formulas).all(|(a, b)| a.has_same_work(b))
        };
        self.page_count() == other.page_count()
            && self.each_page().zip(other.each_page()).all(is_same)
    }

    /// Whether the user has made the same of both, on every page, wherever they are looking.
    pub fn has_same_work(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Self, &Self)| {
            // Opening a specification of another module is only looking at it.
            let is_made = |row: &&Entry| {
                let bare = Entry { text: row.text.clone(), ..Entry::default() };
                !row.has_same_work(&bare) || row.instance.is_none() && !row.text.is_empty()
            };
            let [mut own, mut others] = [a, b].map(|page| page.formulas.iter().filter(is_made));
            a.file == b.file
                && (&a.positions, &a.title, &a.note) == (&b.positions, &b.title, &b.note)
                && a.posed == b.posed
                && own.all(|row| others.next().is_some_and(|other| row.has_same_work(other)))
                && others.next().is_none()
        };
        self.page_count() == other.page_count()
            && (&self.student, self.is_received) == (&other.student, other.is_received)
            && self.each_page().zip(other.each_page()).all(is_same)
    }

    /// The same on its first formula, with none of a lecture's steps taken.
    #[must_use]
    pub fn rewound(&self) -> Self {
        let mut pages = self.pages();
        for page in &mut pages {
            page.formulas.iter_mut().for_each(Entry::rewind);
            (page.selected, page.simulation, page.moves) = Default::default();
        }
        Self::from_pages(pages, 0)
    }

    /// What Save writes: the user's text. Of an exercise, it is what they may take with them.
    pub fn to_file(&self) -> Rc<str> {
        let file = self.own_file(false);
        if self.has_crlf {
            file.text().replace('\n', "\r\n").into()
        } else {
            Rc::clone(file.text())
        }
    }
}
