//! Exercises: what is asked about a formula, and the student's answer.

use crate::{Entry, Workbook};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_syntax::Language;

/// What an exercise asks about a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Does it hold at the start state?
    #[default]
    Decide,
    /// Mark the states that satisfy it.
    Mark,
    /// Prove or refute it; the answer is the entry's [`Attempt`](crate::Attempt).
    Prove,
    /// Write a formula for the caption. In an exercise the entry's text is the student's, and the
    /// teacher's is its [`solution`](Entry::solution).
    Write,
    /// Build a model in which it holds. All such formulas of a page make one task.
    Hold,
    /// The same, for one that must fail.
    Fail,
}

impl Task {
    /// The verdict that the student's model must give, if that is what it asks for.
    pub fn wanted_verdict(self) -> Option<bool> {
        matches!(self, Self::Hold | Self::Fail).then_some(self == Self::Hold)
    }
}

/// A student's answer to [`Task::Decide`] or [`Task::Mark`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub holds: Option<bool>,
    pub marked: Vec<String>,
    /// Whether the marked states, the proof or the formula have been handed in for feedback.
    pub checked: bool,
}

/// Limits on a model that is to be built. States and edges count if the start reaches them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Bounds {
    pub least_states: Option<u32>,
    pub most_states: Option<u32>,
    pub most_edges: Option<u32>,
    /// Edges, labels and initial states that are added to the given model, or removed from it.
    pub most_changes: Option<u32>,
}

impl Bounds {
    /// Each bound, with its name in the page and in a file.
    pub fn named(&mut self) -> [(&'static str, &mut Option<u32>); 4] {
        [
            ("Least states", &mut self.least_states),
            ("Most states", &mut self.most_states),
            ("Most edges", &mut self.most_edges),
            ("Most changes", &mut self.most_changes),
        ]
    }
}

/// The model that a student starts building from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Given {
    pub model: Rc<str>,
    /// The start state's text.
    pub state: String,
}

/// All that a model to be built must meet.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Requirements {
    pub given: Given,
    /// Each with the verdict that it must have.
    pub formulas: Vec<(String, bool)>,
    pub bounds: Bounds,
}

impl Entry {
    /// The teacher's formula.
    pub fn posed_formula(&self) -> &str {
        if self.task == Task::Write && !self.solution.is_empty() {
            &self.solution
        } else {
            &self.text
        }
    }

    fn as_task(&self) -> Self {
        let mut task = Self { task: self.task, ..self.term().into() };
        if self.task == Task::Write {
            (task.solution, task.text) = (self.posed_formula().into(), String::new());
        }
        task
    }
}

impl Workbook {
    /// What this page asks of the student's model, if it is an exercise in building one.
    pub fn requirements(&self) -> Option<Requirements> {
        let wanted = |entry: &Entry| Some((entry.text.clone(), entry.task.wanted_verdict()?));
        let formulas = self.formulas.iter().filter_map(wanted).collect();
        Some(Requirements { given: self.given.clone()?, formulas, bounds: self.bounds })
    }

    /// This page with only the formulas that ask for a model, or only the others, as blank tasks.
    fn with_tasks(&self, is_building: bool) -> Self {
        let is_kept = |entry: &&Entry| {
            !entry.posed_formula().trim().is_empty()
                && entry.task.wanted_verdict().is_some() == is_building
        };
        let formulas = Vec::from_iter(self.formulas.iter().filter(is_kept).map(Entry::as_task));
        let before = self.formulas.iter().take(self.selected).filter(is_kept).count();
        let own = Given { model: Rc::clone(&self.model), state: self.state.text.clone() };
        let mut given = self.given.clone().unwrap_or(own);
        // A model is judged at its own initial states, not at one that was picked to look at.
        if is_building && Language::of(&given.model) != Language::Lab {
            given.state.clear();
        }
        Self {
            model: Rc::clone(&given.model),
            state: Entry { text: given.state.clone(), ..self.state.clone() },
            given: is_building.then_some(given),
            selected: before.min(formulas.len().saturating_sub(1)),
            formulas,
            exercise: true,
            tab: String::new(),
            hidden: false,
            student: Rc::default(),
            ..self.clone()
        }
    }

    /// The workbook as an exercise, without anyone's answers. A student may change a model that is to
    /// be built, so other tasks about it get a page of their own. One page opens on its selected
    /// formula, and several on the very first.
    #[must_use]
    pub fn as_exercise(&self) -> Self {
        let all =
            self.pages().into_iter().flat_map(|page| [false, true].map(|it| page.with_tasks(it)));
        let mut pages = Vec::from_iter(all.filter(|page| !page.formulas.is_empty()));
        match pages.len() {
            0 => pages.push(self.alone().with_tasks(false)),
            1 => {}
            _ => pages.iter_mut().for_each(|page| page.selected = 0),
        }
        Self::from_pages(pages, 0)
    }

    /// The student's own work, free to edit, without the formulas that they were to find.
    #[must_use]
    pub fn without_tasks(&self) -> Self {
        let mut pages = self.pages();
        for page in &mut pages {
            (page.exercise, page.given) = (false, None);
            for entry in page.formulas.iter_mut().filter(|entry| entry.task == Task::Write) {
                (entry.task, entry.solution) = (Task::Decide, String::new());
            }
        }
        Self::from_pages(pages, self.page())
    }
}
