//! A row in the list of formulas: what the file says of it, and the work done on it.

use crate::{Attempt, Cursor, LtlWork, Premise, ShortCursor, is_default};
use serde::{Deserialize, Serialize};
use unfold_syntax::{File, TASK_WORDS, read_formula};

/// Longer formulas are compared by their text alone, since this is done at each keystroke.
const PARSED_BYTES: usize = 2000;

/// What an exercise asks about a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Does it hold at the start state?
    #[default]
    Decide,
    /// Mark the states that satisfy it.
    Mark,
    /// Prove or refute it; the answer is the entry's [`Attempt`].
    Prove,
    /// Write a formula for the caption. In an exercise the entry's text is the student's, and the
    /// teacher's is its [`solution`](Entry::solution).
    Write,
    /// Build a model in which it holds. All such formulas of a page make one task.
    Hold,
    /// The same, for one that must fail.
    Fail,
    /// Give a counterexample; the answer is a [path](Answer::path).
    Refute,
}

impl Task {
    /// In the order of [`TASK_WORDS`].
    pub const ALL: [Self; 7] =
        [Self::Decide, Self::Mark, Self::Prove, Self::Write, Self::Hold, Self::Fail, Self::Refute];

    /// The verdict that the student's model must give, if that is what it asks for.
    pub fn wanted_verdict(self) -> Option<bool> {
        matches!(self, Self::Hold | Self::Fail).then_some(self == Self::Hold)
    }

    /// What a caption starts with to set it. The default needs none.
    pub fn word(self) -> Option<&'static str> {
        (self != Self::Decide).then(|| TASK_WORDS[self as usize])
    }

    fn of(word: Option<&str>) -> Self {
        Self::ALL.into_iter().find(|task| task.word() == word).unwrap_or_default()
    }
}

/// A step of a student's counterexample.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Visit {
    /// The state's name; or with variables, its values in the order of their names, as in `b=TRUE x=1`.
    pub state: String,
    /// The atoms about inputs and `next` that are true of the step that leads there, in order.
    pub by: Vec<String>,
}

/// A student's answer to [`Task::Decide`], [`Task::Mark`] or [`Task::Refute`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub holds: Option<bool>,
    pub marked: Vec<String>,
    /// A counterexample. If there is only one initial state, no step at all stands for that one.
    pub path: Vec<Visit>,
    /// The earlier step whose state the last one repeats, if the loop is closed.
    pub loop_start: Option<u32>,
    /// Whether the marked states, the path, the proof or the formula have been handed in for feedback.
    pub checked: bool,
}

/// `text`, `comment`, `task` and `solution` follow the file. They are stored all the same, so that
/// the work finds its formula again once a broken file is mended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Entry {
    pub text: String,
    /// What the comments above it say. See [`Entry::caption`].
    #[serde(skip_serializing_if = "is_default")]
    pub comment: String,
    #[serde(skip_serializing_if = "is_default")]
    pub task: Task,
    /// The formula that [`Task::Write`] asks for. The page does not show it.
    #[serde(skip_serializing_if = "is_default")]
    pub solution: String,
    /// The formula that `comment` was written for, if that has been replaced since.
    #[serde(skip_serializing_if = "is_default")]
    pub former: Option<String>,
    /// For a specification in another module of an SMV file, which has been opened: its instance.
    /// `text` is then as `main` would write it, and does not stand so in the file.
    #[serde(skip_serializing_if = "is_default")]
    pub instance: Option<String>,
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
    /// The column of the trace that the graph shows.
    #[serde(skip_serializing_if = "is_default")]
    pub column: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub answer: Answer,
    #[serde(skip_serializing_if = "is_default")]
    pub ltl: LtlWork,
}

fn is_same_formula(a: &str, b: &str) -> bool {
    let read =
        |text: &str| (text.len() <= PARSED_BYTES).then(|| read_formula(text, None).value).flatten();
    a.split_whitespace().eq(b.split_whitespace()) || read(a).is_some_and(|a| Some(a) == read(b))
}

impl Entry {
    /// Whether it is a question that is asked of every program, and that the file does not have.
    pub fn is_standing(&self) -> bool {
        self.instance.as_deref() == Some("")
    }

    /// A file's formulas, without any work.
    pub fn all_in(file: &File) -> Vec<Self> {
        let entry = |number| Self {
            text: file.formula(number).into(),
            comment: file.caption(number),
            task: Task::of(file.task_word(number)),
            ..Self::default()
        };
        (0..file.formula_count()).map(entry).collect()
    }

    /// Nothing while the comment is about another formula.
    pub fn caption(&self) -> &str {
        if self.former.is_some() { "" } else { &self.comment }
    }

    /// The teacher's formula.
    pub fn posed_formula(&self) -> &str {
        if self.solution.is_empty() { &self.text } else { &self.solution }
    }

    /// Takes over what the file now says. A changed formula starts its proof afresh, and its caption
    /// is put aside until the formula comes back.
    pub(crate) fn follow(&mut self, read: Self) {
        if self.comment != read.comment || read.comment.is_empty() {
            self.former = None;
        } else if self.text != read.text {
            let first = self.former.take().unwrap_or_else(|| self.text.clone());
            let is_other = !first.is_empty() && !is_same_formula(&first, &read.text);
            self.former = is_other.then_some(first);
        }
        self.set_text(read.text);
        (self.comment, self.task) = (read.comment, read.task);
    }

    /// Forgets the places in the proof if the text changes, and the picked path if the formula does.
    pub fn set_text(&mut self, text: String) {
        if self.text == text {
            return;
        }
        let work = self.ltl.for_another_formula();
        if work != self.ltl && !is_same_formula(&self.text, &text) {
            self.ltl = work;
        }
        (self.cursor, self.short, self.stage, self.column) = Default::default();
        self.text = text;
    }

    /// Takes back the path that was picked in `earlier`, if its formula has come back.
    pub fn restore_path(&mut self, earlier: &Self) {
        let is_forgotten = self.ltl != earlier.ltl && self.ltl == earlier.ltl.for_another_formula();
        if is_forgotten && is_same_formula(&self.text, &earlier.text) {
            self.ltl = earlier.ltl.clone();
        }
    }

    /// Goes back to before the first step of every tab.
    pub fn rewind(&mut self) {
        (self.cursor, self.short, self.stage, self.column) = Default::default();
        (self.ltl.focus.cursor, self.ltl.product_step, self.ltl.rewrite) = Default::default();
    }

    /// Whether the student has begun a proof of their own, and neither finished it nor given up.
    pub fn is_being_proved(&self) -> bool {
        self.attempt.as_ref().is_some_and(|attempt| !attempt.revealed)
    }

    /// Lets the work follow a state to its new name.
    pub(crate) fn rename_state(&mut self, from: &str, to: &str) {
        let mut names = Vec::from_iter(self.answer.marked.iter_mut().chain(&mut self.ltl.path));
        names.extend(self.answer.path.iter_mut().map(|visit| &mut visit.state));
        names.extend(self.ltl.trail.iter_mut().map(|level| &mut level.1));
        for step in
            self.attempt.iter_mut().chain(&mut self.game).flat_map(|attempt| &mut attempt.steps)
        {
            names.extend(&mut step.successor);
            if let Premise::At(name) = &mut step.to {
                names.push(name);
            }
        }
        names.into_iter().filter(|name| *name == from).for_each(|name| *name = to.into());
    }

    /// Whether the user has made the same of both, wherever they are looking.
    pub fn has_same_work(&self, other: &Self) -> bool {
        let is_same = |a: &Option<Attempt>, b: &Option<Attempt>| {
            a.as_ref().map(|attempt| (attempt.holds, &attempt.steps))
                == b.as_ref().map(|attempt| (attempt.holds, &attempt.steps))
        };
        is_same(&self.attempt, &other.attempt)
            && is_same(&self.game, &other.game)
            && (&self.text, &self.former, &self.answer)
                == (&other.text, &other.former, &other.answer)
            && (&self.ltl.word, &self.ltl.other) == (&other.ltl.word, &other.ltl.other)
    }
}
