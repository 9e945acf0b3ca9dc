//! A file together with the work done on it.

use crate::{Answer, Attempt, Bounds, Cursor, FormerCaption, Given, LtlWork, ShortCursor, Task};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, rc::Rc};
use unfold_syntax::{Language, Parts, Term};

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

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

/// A term after the model, the start state or a formula, and the work done on it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    pub text: String,
    /// The white space and comments above it in the file.
    #[serde(skip_serializing_if = "is_default")]
    pub before: String,
    /// The comment on its line.
    #[serde(skip_serializing_if = "is_default")]
    pub after: String,
    #[serde(skip_serializing_if = "is_default")]
    pub former_caption: Option<FormerCaption>,
    #[serde(skip_serializing_if = "is_default")]
    pub cursor: Cursor,
    #[serde(skip_serializing_if = "is_default")]
    pub short: ShortCursor,
    #[serde(skip_serializing_if = "is_default")]
    pub attempt: Option<Attempt>,
    /// The attempt to prove a false formula against the opponent.
    #[serde(skip_serializing_if = "is_default")]
    pub game: Option<Attempt>,
    /// The stage of the labelling algorithm.
    #[serde(skip_serializing_if = "is_default")]
    pub stage: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub task: Task,
    /// The formula that [`Task::Write`] asks for. The page does not show it.
    #[serde(skip_serializing_if = "is_default")]
    pub solution: String,
    #[serde(skip_serializing_if = "is_default")]
    pub answer: Answer,
    #[serde(skip_serializing_if = "is_default")]
    pub ltl: LtlWork,
}

impl From<Term> for Entry {
    fn from(Term { before, text, after }: Term) -> Self {
        Self { text, before, after, ..Self::default() }
    }
}

impl Entry {
    pub fn term(&self) -> Term {
        Term { before: self.before.clone(), text: self.text.clone(), after: self.after.clone() }
    }
}

/// Everything that a link or a draft holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Workbook {
    /// The two tables, with the comments above and inside them. In arrows, all but the formulas; in
    /// SMV, all but the specifications of `main`.
    pub model: Rc<str>,
    /// The start state. With no text, it is the first state. In arrows and SMV it is a state picked to look
    /// at, in place of the model's initial ones, and no part of the file.
    pub state: Entry,
    pub formulas: Vec<Entry>,
    /// What follows the last formula in the file.
    #[serde(skip_serializing_if = "is_default")]
    pub tail: String,
    #[serde(skip_serializing_if = "is_default")]
    pub selected: usize,
    /// The fairness constraints that are switched off, as they are printed.
    #[serde(skip_serializing_if = "is_default")]
    pub ignored_constraints: Vec<String>,
    /// Where states have been dragged to, by name.
    #[serde(skip_serializing_if = "is_default")]
    pub positions: BTreeMap<String, (i32, i32)>,
    /// The variables that the graph of an SMV model shows, once the user has chosen.
    #[serde(skip_serializing_if = "is_default")]
    pub variables: Option<Vec<String>>,
    /// The simulator's path, by the states' numbers.
    #[serde(skip_serializing_if = "is_default")]
    pub simulation: Vec<u32>,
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
    /// Whether the formulas are tasks.
    #[serde(skip_serializing_if = "is_default")]
    pub exercise: bool,
    /// Set if it is an exercise in building a model. `model` and `state` are then the student's.
    #[serde(skip_serializing_if = "is_default")]
    pub given: Option<Given>,
    #[serde(skip_serializing_if = "is_default")]
    pub bounds: Bounds,
    /// The name that a student has given with their answers.
    #[serde(skip_serializing_if = "is_default")]
    pub student: Rc<str>,
    /// The pages before this one; see [`Workbook::pages`].
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Rc<Workbook>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub later: Vec<Rc<Workbook>>,
}

impl From<Parts> for Workbook {
    fn from(parts: Parts) -> Self {
        Self {
            model: parts.model.into(),
            state: parts.state.map(Entry::from).unwrap_or_default(),
            formulas: parts.formulas.into_iter().map(Entry::from).collect(),
            tail: parts.tail,
            ..Self::default()
        }
    }
}

impl Workbook {
    pub fn from_file(text: &str) -> Self {
        Parts::split(text).into()
    }

    /// What its user has made, without where they are looking: the selection, the open views, and
    /// how far those are unfolded. The model's text and the other pages are left out too.
    pub fn work(&self) -> Self {
        let work = |entry: &Entry| Entry {
            cursor: Cursor::default(),
            short: ShortCursor::default(),
            stage: 0,
            ltl: LtlWork {
                word: entry.ltl.word.clone(),
                other: entry.ltl.other.clone(),
                ..LtlWork::default()
            },
            ..entry.clone()
        };
        let Self { state, tail, positions, title, note, exercise, bounds, student, .. } =
            self.clone();
        let formulas = self.formulas.iter().map(work).collect();
        Self {
            state,
            formulas,
            tail,
            positions,
            title,
            note,
            exercise,
            bounds,
            student,
            ..Self::default()
        }
    }

    /// The file, comments and all.
    pub fn to_file(&self) -> String {
        let is_written = |entry: &&Entry| !entry.text.trim().is_empty();
        let mut tail = String::new();
        // A formula that was emptied is no term, but its comments are still the user's. The same goes
        // for the start state, once the model is in arrows.
        let state = Some(&self.state).filter(|_| Language::of(&self.model) != Language::Lab);
        for entry in
            state.into_iter().chain(self.formulas.iter().filter(|entry| !is_written(entry)))
        {
            let comments = format!("{}{}", entry.before, entry.after.trim_start());
            if !comments.trim().is_empty() {
                tail += &format!("\n{}", comments.trim());
            }
        }
        tail.extend(
            self.formulas
                .iter()
                .flat_map(|entry| &entry.former_caption)
                .map(FormerCaption::comment),
        );
        let parts = Parts {
            model: self.model.to_string(),
            state: Some(&self.state).filter(is_written).map(Entry::term),
            formulas: self.formulas.iter().filter(is_written).map(Entry::term).collect(),
            tail: tail + &self.tail,
        };
        parts.join()
    }
}
