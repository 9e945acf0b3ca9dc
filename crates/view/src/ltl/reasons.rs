//! The reason for a cell as a tree, as far as the reader has unfolded it.

use super::Study;
use super::sentence::{condition, judgement, rule};
use crate::proof::{Move, SHOWN_STEPS, UNFOLD_ALL_STEPS};
use std::collections::VecDeque;
use unfold_draw::tree::{Shape, Step};
use unfold_proof::PAGE;
use unfold_syntax::{Id, Math};
use unfold_workbook::Cursor;

/// A subformula at a position of the infinite word.
pub type Cell = (Id, usize);

struct Line {
    cell: Cell,
    depth: u32,
    parent: usize,
    /// Its number among its siblings.
    index: usize,
    premises: usize,
    /// The premises shown, which are the first ones.
    shown: Vec<usize>,
}

/// A line, or with `true` the step that stands for its further premises.
type Place = (usize, bool);

pub struct Reasons<'a> {
    study: &'a Study,
    lines: Vec<Line>,
    selected: Place,
}

impl<'a> Reasons<'a> {
    /// The tree for `root`, with as much of `cursor` as applies to it.
    pub fn new(study: &'a Study, root: Cell, cursor: &Cursor) -> Self {
        let mut reasons = Self { study, lines: Vec::new(), selected: (0, false) };
        reasons.add(root, 0, 0, 0);
        let mut branch: Vec<usize> = Vec::new();
        for &(depth, index) in cursor.open.iter().filter(|open| (open.1 as usize) < SHOWN_STEPS) {
            if depth as usize > branch.len() {
                continue;
            }
            branch.truncate(depth as usize);
            let line = branch.last().map_or(Some(0), |&parent| {
                reasons.show(parent, (index as usize / PAGE + 1) * PAGE);
                reasons.lines[parent].shown.get(index as usize).copied()
            });
            branch.extend(line.inspect(|&line| reasons.show(line, PAGE)));
        }
        reasons.selected = reasons.places().get(cursor.step as usize).copied().unwrap_or_default();
        reasons
    }

    fn add(&mut self, cell: Cell, depth: u32, parent: usize, index: usize) {
        let causes = self.study.timeline.reason(cell.0, cell.1).causes;
        let premises = causes.iter().map(|cause| cause.positions.len()).sum();
        self.lines.push(Line { cell, depth, parent, index, premises, shown: Vec::new() });
    }

    /// Shows the first `count` premises of `line`.
    fn show(&mut self, line: usize, count: usize) {
        let Line { cell, depth, premises, ref shown, .. } = self.lines[line];
        let known = shown.len();
        if known >= count.min(premises) || self.lines.len() > SHOWN_STEPS {
            return;
        }
        let reason = self.study.timeline.reason(cell.0, cell.1);
        for (index, premise) in reason.cells().enumerate().take(count).skip(known) {
            let added = self.lines.len();
            self.lines[line].shown.push(added);
            self.add(premise, depth + 1, line, index);
        }
    }

    /// What is shown, each conclusion before its premises.
    fn places(&self) -> Vec<Place> {
        let (mut places, mut stack) = (Vec::new(), vec![(0, false)]);
        while let Some(place @ (line, more)) = stack.pop() {
            places.push(place);
            let Line { premises, shown, .. } = &self.lines[line];
            if !more && !shown.is_empty() {
                stack.extend((shown.len() < *premises).then_some((line, true)));
                stack.extend(shown.iter().rev().map(|&premise| (premise, false)));
            }
        }
        places
    }

    fn shape(&self, (line, more): Place) -> Shape {
        match &self.lines[line] {
            _ if more => Shape::More,
            Line { premises: 0, .. } => Shape::Axiom,
            Line { shown, .. } if shown.is_empty() => Shape::Folded,
            _ => Shape::Unfolded,
        }
    }

    pub fn selected(&self) -> Cell {
        self.lines[self.selected.0].cell
    }

    pub fn cursor(&self) -> Cursor {
        let places = self.places();
        let open = places.iter().filter_map(|&place| {
            let Line { depth, index, .. } = self.lines[place.0];
            // The first premise of a later page keeps that page shown.
            let holds_page = index > 0 && index.is_multiple_of(PAGE) && !place.1;
            (holds_page || self.shape(place) == Shape::Unfolded).then_some((depth, index as u32))
        });
        let step = places.iter().position(|&place| place == self.selected).unwrap_or(0);
        Cursor { open: open.collect(), step: step as u32 }
    }

    fn unfold(&mut self) {
        let (line, more) = self.selected;
        let known = self.lines[line].shown.len();
        if more {
            self.show(line, known + PAGE);
            self.selected =
                self.lines[line].shown.get(known).map_or(self.selected, |&l| (l, false));
        }
        self.show(self.selected.0, PAGE);
    }

    fn fold(&mut self) {
        if let (line, false) = self.selected {
            self.lines[line].shown.clear();
        }
    }

    pub fn make(&mut self, action: Move) {
        let places = self.places();
        let at = places.iter().position(|&place| place == self.selected).unwrap_or(0);
        let near = |at: usize| places[at.min(places.len() - 1)];
        match (action, self.shape(self.selected)) {
            (Move::Toggle(step), _) => {
                self.selected = near(step as usize);
                self.make(Move::ToggleSelected);
            }
            (Move::Forward | Move::In | Move::ToggleSelected, Shape::Folded | Shape::More) => {
                self.unfold()
            }
            (Move::Out | Move::ToggleSelected, Shape::Unfolded) => self.fold(),
            (Move::In, Shape::Unfolded) | (Move::Next, _) => self.selected = near(at + 1),
            (Move::In | Move::ToggleSelected, _) => {}
            (Move::Out, Shape::More) => self.selected.1 = false,
            (Move::Out, _) => self.selected.0 = self.lines[self.selected.0].parent,
            (Move::Previous, _) => self.selected = near(at.saturating_sub(1)),
            (Move::First, _) => self.selected = near(0),
            (Move::Last, _) => self.selected = near(usize::MAX),
            (Move::Forward, _) => {
                self.make(Move::Next);
                self.unfold();
            }
            (Move::Back, _) => {
                self.fold();
                self.selected = near(at.saturating_sub(1));
            }
            (Move::FoldAll, _) => {
                self.make(Move::First);
                self.fold();
            }
            (Move::UnfoldAll, _) => {
                let (most, mut queue) = (self.lines.len() + UNFOLD_ALL_STEPS, VecDeque::from([0]));
                while let Some(line) = queue.pop_front().filter(|_| self.lines.len() + PAGE <= most)
                {
                    self.show(line, PAGE);
                    queue.extend(&self.lines[line].shown);
                }
            }
        }
    }

    pub fn steps(&self) -> Vec<Step> {
        let step = |place: Place| {
            let Line { cell, depth, premises, ref shown, .. } = self.lines[place.0];
            let (shape, empty) = (self.shape(place), Math::default);
            if shape == Shape::More {
                let judgement =
                    empty().symbol("… ").operator(&format!("{} more", premises - shown.len()));
                return Step {
                    depth: depth + 1,
                    judgement,
                    shape,
                    rule: empty(),
                    condition: empty(),
                };
            }
            let (rule, condition) = (rule(self.study, cell), condition(self.study, cell));
            Step { depth, judgement: judgement(self.study, cell), shape, rule, condition }
        };
        self.places().into_iter().map(step).collect()
    }
}
