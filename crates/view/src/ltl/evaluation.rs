//! A formula evaluated on the lasso that a pane is about. The worker keeps the latest.

use super::path::{PathView, any_fair_path, complete};
use super::words::word_of;
use crate::problem::as_sentence;
use crate::{Outcome, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_logic::{Id, Kripke, Model, Node, StateId};
use unfold_ltl::{Lasso, Timeline, biconditional};

/// Where a timeline's lasso comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// The path picked, or without picks the counterexample, if there is one.
    Path {
        subject: Subject,
        picked: Vec<String>,
        loop_start: Option<u32>,
    },
    Word {
        formula: String,
        word: String,
    },
    /// A word that tells two formulas apart.
    Pair {
        formulas: [String; 2],
        word: String,
    },
}

/// A lasso of the model, and how the user came by it.
pub struct ModelPath {
    pub kripke: Kripke,
    pub lasso: Lasso,
    pub view: PathView,
}

pub struct Evaluation {
    source: Source,
    pub timeline: Timeline,
    /// Outermost first, and atoms last.
    pub rows: Vec<Id>,
    /// `None` for a word.
    pub path: Option<ModelPath>,
    pub bad_prefix: Outcome<Option<usize>>,
    /// For a pair, the first position where they differ.
    pub difference: Option<usize>,
}

impl Evaluation {
    pub fn of(session: &mut Session, source: Source) -> Outcome<Rc<Self>> {
        if let Some(evaluation) =
            session.evaluation.clone().filter(|evaluation| evaluation.source == source)
        {
            return Ok(evaluation);
        }
        let evaluation = Rc::new(Self::new(session, source)?);
        session.evaluation = Some(Rc::clone(&evaluation));
        Ok(evaluation)
    }

    fn new(session: &mut Session, source: Source) -> Outcome<Self> {
        let (timeline, path) = match &source {
            Source::Path { subject, picked, loop_start } => {
                let verdict = session.verdict(subject)?;
                let kripke = verdict.claim().kripke().clone();
                let model = kripke.model();
                let (start, formula) = (verdict.state(), verdict.claim().formula());
                if verdict.labelling().is_some() {
                    return Err("This is for LTL formulas.".into());
                } else if !kripke.is_fair(start) {
                    return Err("No fair path starts here, so there is none to show.".into());
                }
                let (lasso, view) = match verdict.path().filter(|_| picked.is_empty()) {
                    Some(path) => {
                        (Lasso { stem: path.stem, cycle: path.cycle }, PathView::default())
                    }
                    None if picked.len() <= 1 && !kripke.fairness().is_empty() => (
                        any_fair_path(&kripke, start)?,
                        PathView { missed: None, ..complete(&kripke, start, picked, None).1 },
                    ),
                    None => complete(&kripke, start, picked, *loop_start),
                };
                let view = PathView {
                    holds: verdict.holds(),
                    is_among_fair: !kripke.fairness().is_empty(),
                    start: model.name(start).into(),
                    ..view
                };
                (
                    Timeline::of_path(formula, &kripke, &lasso),
                    Some(ModelPath { kripke, lasso, view }),
                )
            }
            Source::Word { formula, word } => {
                (Timeline::of_word(&session.formula(formula)?, &word_of(word)?), None)
            }
            Source::Pair { formulas: [left, right], word } => {
                let both = biconditional(&session.formula(left)?, &session.formula(right)?);
                (Timeline::of_word(&both, &word_of(word)?), None)
            }
        };
        let timeline = timeline.map_err(as_sentence)?;
        let (table, root) = (timeline.formula().table(), timeline.formula().root());
        let is_pair = matches!(source, Source::Pair { .. });
        let mut rows = if is_pair { table.node(root).operands().collect() } else { vec![root] };
        let mut listed = vec![false; table.len()];
        rows.iter().for_each(|id| listed[id.index()] = true);
        let is_atom = |id: &Id| matches!(table.node(*id), Node::Atom(_));
        let mut stack: Vec<Id> =
            rows.iter().flat_map(|&id| table.node(id).operands()).rev().collect();
        while let Some(id) = stack.pop() {
            if !is_atom(&id) && !std::mem::replace(&mut listed[id.index()], true) {
                rows.push(id);
                stack.extend(table.node(id).operands().rev());
            }
        }
        rows.extend(table.iter().map(|(id, _)| id).filter(|id| is_atom(id) && !listed[id.index()]));
        let difference = (0..timeline.columns()).find(|&at| is_pair && !timeline.value(root, at));
        let bad_prefix =
            if is_pair { Ok(None) } else { timeline.bad_prefix().map_err(as_sentence) };
        Ok(Self { source, timeline, rows, path, bad_prefix, difference })
    }

    /// The state at a position of a path.
    pub fn state(&self, position: usize) -> Option<(&Model, StateId)> {
        let ModelPath { kripke, lasso: Lasso { stem, cycle }, .. } = self.path.as_ref()?;
        let letter = self.timeline.letter(position);
        Some((kripke.model(), *stem.get(letter).unwrap_or_else(|| &cycle[letter - stem.len()])))
    }

    /// The positions shown: whole turns of the loop, as far as the past and the bad prefix need.
    pub fn width(&self) -> usize {
        let (columns, needed) = (self.timeline.columns(), self.bad_prefix.clone().ok().flatten());
        columns
            + needed.unwrap_or(0).saturating_sub(columns).next_multiple_of(self.timeline.period())
    }

    /// The position shown that `position` repeats.
    pub fn column(&self, position: usize) -> usize {
        let (width, period) = (self.width(), self.timeline.period());
        position.checked_sub(width).map_or(position, |beyond| width - period + beyond % period)
    }
}
