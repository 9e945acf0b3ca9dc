//! A formula evaluated on the lasso that a pane is about. The worker keeps the latest.

use super::path::{PathView, complete, counterexample};
use super::quantifier::{Level, follow, judged};
use crate::problem::as_sentence;
use crate::{Outcome, Subject, say};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::logic::{Id, Kripke, Math, Node};
use unfold::internal::ltl::{Lasso, Timeline, any_fair_path};
use unfold::internal::proof::cells::{Cell, Cells, loss};
use unfold::internal::proof::prose::QUOTED;
use unfold::internal::workbook::LtlWork;
use unfold::internal::{Alphabet, Evidence, ValuedWord};

/// Where a timeline's lasso comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// The path picked, or without picks the counterexample, if there is one.
    Path {
        subject: Subject,
        picked: Vec<String>,
        loop_start: Option<u32>,
        /// In CTL*, the way in to the quantifier whose witness or counterexample it is.
        trail: Vec<Level>,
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

impl Source {
    /// The path that the user has come to in `work`.
    pub fn path(subject: Subject, work: &LtlWork) -> Self {
        let (picked, trail) = (work.path.clone(), work.trail.clone());
        Self::Path { subject, picked, loop_start: work.loop_start, trail }
    }
}

/// A lasso of the model, and how the user came by it.
pub struct ModelPath {
    pub kripke: Kripke,
    pub lasso: Lasso,
    pub view: PathView,
    /// In CTL*, the verdict, and each subformula of the timeline by its id in the verdict's formula.
    star: Option<(Rc<Evidence>, Vec<Id>)>,
}

impl ModelPath {
    pub fn new(
        verdict: Rc<Evidence>,
        picked: &[String],
        loop_start: Option<u32>,
        trail: &[Level],
    ) -> Outcome<(Timeline, Self)> {
        let (kripke, star) = (verdict.kripke().clone(), verdict.star_labelling());
        if verdict.labelling().is_some() {
            return Err("This is for formulas of LTL and CTL*.".into());
        } else if !kripke.is_fair(verdict.state()) {
            return Err("No fair path starts here, so there is none to show.".into());
        }
        let followed = star.map(|star| follow(star, verdict.state(), trail)).transpose()?;
        let (quantified, quantifier) = followed.unzip();
        let quantified = star.zip(quantified);
        let (start, holds, evidence) = match quantified {
            Some((star, (id, start))) => {
                (start, star.satisfies(start, id), star.lasso(start, id).map_err(as_sentence)?)
            }
            None => (verdict.state(), verdict.holds(), counterexample(&verdict)),
        };
        let (lasso, view) = match evidence.filter(|_| picked.is_empty()) {
            Some(lasso) => (lasso, PathView::default()),
            None if picked.len() <= 1 && !kripke.fairness().is_empty() => (
                any_fair_path(&kripke, start)
                    .map_err(as_sentence)?
                    .expect("it starts at a fair state"),
                PathView { missed: None, ..complete(&kripke, start, picked, None).1 },
            ),
            None => complete(&kripke, start, picked, loop_start),
        };
        let inner = quantified.and_then(|(star, (id, _))| Some((star, star.quantified(id)?.1)));
        let (timeline, star) = match inner {
            Some((star, path)) => {
                let on = star.timeline(path, &lasso).map_err(as_sentence)?;
                (on.timeline, Some((Rc::clone(&verdict), on.ids)))
            }
            None => (
                Timeline::of_path(verdict.claim().formula(), &kripke, &lasso)
                    .map_err(as_sentence)?,
                None,
            ),
        };
        let view = PathView {
            holds,
            is_among_fair: !kripke.fairness().is_empty(),
            start: (kripke.model().name(start).into(), kripke.model().label(start).to_string()),
            quantifier,
            ..view
        };
        Ok((timeline, Self { kripke, lasso, view, star }))
    }
}

pub struct Evaluation {
    pub source: Source,
    pub timeline: Timeline,
    /// Outermost first, and atoms last.
    pub rows: Vec<Id>,
    /// `None` for a word.
    pub path: Option<ModelPath>,
    /// For each letter of a program's word, its values.
    pub values: Vec<Vec<String>>,
    /// Whether an atom may depend on the following letter too.
    looks_ahead: bool,
    pub bad_prefix: Option<usize>,
    /// When the violation became certain, in words. Empty if there is none.
    pub loss: String,
    /// For a pair, the first position where they differ.
    pub difference: Option<usize>,
}

impl Evaluation {
    pub fn new(
        source: Source,
        timeline: Timeline,
        path: Option<ModelPath>,
        word: Option<(Alphabet, ValuedWord)>,
    ) -> Self {
        let (table, root) = (timeline.formula().table(), timeline.formula().root());
        let is_pair = matches!(source, Source::Pair { .. });
        let mut rows = if is_pair { table.node(root).operands().collect() } else { vec![root] };
        let mut listed = vec![false; table.len()];
        rows.iter().for_each(|id| listed[id.index()] = true);
        let is_atom = |id: &Id| matches!(table.node(*id), Node::Atom(_));
        // What stands under a quantifier is about other paths.
        let operands = |id: Id| {
            let node = table.node(id);
            node.operands().filter(move |_| !matches!(node, Node::Quantified(..)))
        };
        let mut stack: Vec<Id> = rows.iter().flat_map(|&id| operands(id)).rev().collect();
        let mut is_shown_atom = vec![false; table.len()];
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut listed[id.index()], true) {
                is_shown_atom[id.index()] = is_atom(&id);
                rows.extend((!is_atom(&id)).then_some(id));
                stack.extend(operands(id).rev());
            }
        }
        rows.extend(table.iter().map(|(id, _)| id).filter(|id| is_shown_atom[id.index()]));
        let difference = (0..timeline.columns()).find(|&at| is_pair && !timeline.value(root, at));
        let is_quantified = path.as_ref().is_some_and(|path| path.star.is_some());
        let found = (!is_pair && !is_quantified && !timeline.holds()).then(|| match &word {
            Some((alphabet, word)) => {
                alphabet.bad_prefix(timeline.formula(), word).map_err(as_sentence)
            }
            None => timeline.bad_prefix().map_err(as_sentence),
        });
        let looks_ahead = word.as_ref().is_some_and(|(_, word)| word.looks_ahead);
        let values = word.iter().flat_map(|(_, word)| word.equations()).cloned().collect();
        let unit = if path.is_some() { "state" } else { "letter" };
        let loss = found.as_ref().map(|length| loss(length, unit)).unwrap_or_default();
        let bad_prefix = found.and_then(Result::ok).flatten();
        Self { source, timeline, rows, path, values, looks_ahead, bad_prefix, loss, difference }
    }

    /// Whether it is of a path formula of CTL*.
    pub fn is_quantified(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.star.is_some())
    }

    /// The quantified subformula at a cell, to go on to.
    pub fn inner(&self, id: Id, position: usize) -> Option<(Level, Math)> {
        let (verdict, ids) = self.path.as_ref()?.star.as_ref()?;
        let (star, (_, state)) = (verdict.star_labelling()?, self.cells().state(position)?);
        star.quantified(ids[id.index()]).map(|_| judged(star, ids[id.index()], state))
    }

    /// Why a cell has its value. An atom of a program's word has it by the values there.
    pub fn explanation(&self, cell @ (id, at): Cell) -> Math {
        let table = self.timeline.formula().table();
        match (table.node(id), self.values.get(self.timeline.letter(at))) {
            (Node::Atom(_), Some(values)) if !values.is_empty() => {
                let truth = format!(
                    " is {} at position {at}, where the letter is ",
                    self.timeline.value(id, at)
                );
                let letter = |at| {
                    Math::default()
                        .name(&format!("{{{}}}", self.values[self.timeline.letter(at)].join(", ")))
                };
                let next = self.looks_ahead.then(|| say!(" and the next is ", letter(at + 1)));
                say!(table.math(id, QUOTED), truth, letter(at), next.unwrap_or_default(), ".")
            }
            _ => self.cells().explanation(cell, |at| self.column(at)),
        }
    }

    pub fn cells(&self) -> Cells<'_> {
        let path = self.path.as_ref().map(|path| (&path.kripke, &path.lasso));
        Cells { timeline: &self.timeline, path }
    }

    /// The positions shown: whole turns of the loop, as far as the past and the bad prefix need.
    pub fn width(&self) -> usize {
        let (columns, needed) = (self.timeline.columns(), self.bad_prefix.unwrap_or(0));
        columns + needed.saturating_sub(columns).next_multiple_of(self.timeline.period())
    }

    /// The position shown that `position` repeats.
    pub fn column(&self, position: usize) -> usize {
        let (width, period) = (self.width(), self.timeline.period());
        position.checked_sub(width).map_or(position, |beyond| width - period + beyond % period)
    }
}
