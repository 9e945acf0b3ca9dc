//! The reason for a cell as a tree, as far as the reader has unfolded it.

use super::Evaluation;
use super::sentence::{condition, judgement, rule};
use crate::proof::{Move, SHOWN_STEPS, UNFOLD_ALL_STEPS};
use std::collections::{BTreeMap, VecDeque};
use unfold_logic::{Id, Shorthand};
use unfold_proof::browser::FIRST_STEPS;
use unfold_proof::{DEFINITIONS, Derivation, PAGE, Shape, Step};
use unfold_workbook::Cursor;

/// The most positions of a timeline whose reasons' steps are counted: a step may search them all.
const COUNTED_POSITIONS: usize = 200;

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

/// A step that can be selected.
#[derive(Clone, Copy, Default, PartialEq)]
struct Item {
    line: usize,
    /// Whether it is not the line itself, but the step that stands for its further premises.
    more: bool,
}

impl Item {
    fn line(line: usize) -> Self {
        Self { line, more: false }
    }
}

pub struct Reasons<'a> {
    evaluation: &'a Evaluation,
    lines: Vec<Line>,
    selected: Item,
    reached: u32,
}

impl<'a> Reasons<'a> {
    /// The tree for `root`, with as much of `cursor` as applies to it.
    pub fn new(evaluation: &'a Evaluation, root: Cell, cursor: &Cursor) -> Self {
        let mut reasons = Self {
            evaluation,
            lines: Vec::new(),
            selected: Item::line(0),
            reached: cursor.reached,
        };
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
        if cursor.is_untouched() {
            reasons.show(0, PAGE);
            reasons.unfold_within(FIRST_STEPS);
        }
        reasons.selected = reasons.items().get(cursor.step as usize).copied().unwrap_or_default();
        reasons
    }

    fn add(&mut self, cell: Cell, depth: u32, parent: usize, index: usize) {
        let causes = self.evaluation.timeline.reason(cell.0, cell.1).causes;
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
        let reason = self.evaluation.timeline.reason(cell.0, cell.1);
        for (index, premise) in reason.cells().enumerate().take(count).skip(known) {
            let added = self.lines.len();
            self.lines[line].shown.push(added);
            self.add(premise, depth + 1, line, index);
        }
    }

    /// What is shown, each conclusion before its premises.
    fn items(&self) -> Vec<Item> {
        let mut items = Vec::new();
        let mut stack = vec![Item::line(0)];
        while let Some(item @ Item { line, more }) = stack.pop() {
            items.push(item);
            let Line { premises, shown, .. } = &self.lines[line];
            if !more && !shown.is_empty() {
                stack.extend((shown.len() < *premises).then_some(Item { line, more: true }));
                stack.extend(shown.iter().rev().map(|&premise| Item::line(premise)));
            }
        }
        items
    }

    fn shape(&self, Item { line, more }: Item) -> Shape {
        match &self.lines[line] {
            _ if more => Shape::More,
            Line { premises: 0, .. } => Shape::Axiom,
            Line { shown, .. } if shown.is_empty() => Shape::Folded,
            _ => Shape::Unfolded,
        }
    }

    pub fn selected(&self) -> Cell {
        self.lines[self.selected.line].cell
    }

    pub fn cursor(&self) -> Cursor {
        let items = self.items();
        let open = items.iter().filter_map(|&item| {
            let Line { depth, index, .. } = self.lines[item.line];
            // The first premise of a later page keeps that page shown.
            let holds_page = index > 0 && index.is_multiple_of(PAGE) && !item.more;
            (holds_page || self.shape(item) == Shape::Unfolded).then_some((depth, index as u32))
        });
        let step = items.iter().position(|&item| item == self.selected).unwrap_or(0);
        let open = Vec::from_iter(open);
        Cursor { folded: open.is_empty(), open, step: step as u32, reached: self.reached }
    }

    fn unfold(&mut self) {
        let Item { line, more } = self.selected;
        let known = self.lines[line].shown.len();
        if more {
            self.show(line, known + PAGE);
            self.selected =
                self.lines[line].shown.get(known).map_or(self.selected, |&l| Item::line(l));
        }
        self.show(self.selected.line, PAGE);
    }

    fn fold(&mut self) {
        if let Item { line, more: false } = self.selected {
            self.lines[line].shown.clear();
        }
    }

    /// Unfolds the lowest folded steps first, as long as the tree stays within `size`.
    fn unfold_within(&mut self, size: usize) {
        let mut queue = VecDeque::from([0]);
        while let Some(line) = queue.pop_front() {
            if self.lines.len() + self.lines[line].premises.min(PAGE) <= size {
                self.show(line, PAGE);
            }
            queue.extend(&self.lines[line].shown);
        }
    }

    /// How many steps the whole reason has, unless they are too many to count.
    pub fn count(&self) -> Option<u32> {
        let mut stack = vec![self.lines[0].cell];
        for count in (0..UNFOLD_ALL_STEPS).filter(|_| self.evaluation.width() <= COUNTED_POSITIONS)
        {
            let Some((id, at)) = stack.pop() else { return Some(count as u32) };
            stack.extend(self.evaluation.timeline.reason(id, at).cells());
        }
        None
    }

    pub fn apply(&mut self, action: Move) {
        self.make(action);
        self.reached = action.reached(self.reached, self.cursor().step);
    }

    fn make(&mut self, action: Move) {
        let items = self.items();
        let at = items.iter().position(|&item| item == self.selected).unwrap_or(0);
        let near = |at: usize| items[at.min(items.len() - 1)];
        match (action, self.shape(self.selected)) {
            (Move::Toggle(step), _) => {
                self.selected = near(step as usize);
                self.make(Move::ToggleSelected);
            }
            (Move::Select(step), _) => self.selected = near(step as usize),
            (Move::Forward | Move::In | Move::ToggleSelected, Shape::Folded | Shape::More) => {
                self.unfold()
            }
            (Move::Out | Move::ToggleSelected, Shape::Unfolded) => self.fold(),
            (Move::In, Shape::Unfolded) | (Move::Next, _) => self.selected = near(at + 1),
            (Move::In | Move::ToggleSelected, _) => {}
            (Move::Out, Shape::More) => self.selected.more = false,
            (Move::Out, _) => self.selected.line = self.lines[self.selected.line].parent,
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
            (Move::UnfoldAll, _) => self.unfold_within(self.lines.len() + UNFOLD_ALL_STEPS),
        }
    }

    pub fn derivation(&self) -> Derivation {
        let (evaluation, items) = (self.evaluation, self.items());
        let formula = evaluation.timeline.formula();
        let shorthand = Shorthand::new(formula.table(), formula.root());
        let mut facts = BTreeMap::new();
        let step = |&item: &Item| {
            let Line { cell, depth, premises, ref shown, .. } = self.lines[item.line];
            let count = facts.len() as u32;
            let fact = *facts.entry((cell, item.more)).or_insert(count);
            if item.more {
                return Step::more(depth + 1, fact, premises - shown.len());
            }
            let (rule, condition) = (rule(evaluation, cell), condition(evaluation, cell));
            let judgement = judgement(evaluation, &shorthand, cell);
            Step { depth, fact, judgement, shape: self.shape(item), rule, condition }
        };
        let formulas = items.iter().map(|item| self.lines[item.line].cell.0);
        Derivation {
            steps: items.iter().map(step).collect(),
            definitions: shorthand.definitions(formulas, DEFINITIONS),
        }
    }
}
