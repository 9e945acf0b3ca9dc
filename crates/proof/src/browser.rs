//! Browsing an engine's tree of inferences: unfolding it by hand, by steps, or level by level.

use crate::tree::{Calculus, Fault, Line, LineOf, PAGE, Tree};
use crate::{Cursor, Shape};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use unfold_ctl::Labelling;
use unfold_logic::StateId;

/// How many steps "unfold all" adds at a time.
pub const UNFOLD_ALL_STEPS: usize = 300;

/// About how many steps a proof opens with.
const FIRST_STEPS: usize = 7;

/// The most steps that the page shows of one proof.
pub const SHOWN_STEPS: usize = 3000;

/// What a reader does. Numbers count the steps shown, as [`Cursor::step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Move {
    /// Select a step, and unfold or fold it.
    Toggle(u32),
    /// Select a step, and leave it as it is.
    Select(u32),
    /// Unfold the selected step, or else go on to the next and unfold that.
    Forward,
    /// Undo a [`Move::Forward`].
    Back,
    /// Select another step, without unfolding: the tree keys of a keyboard.
    Previous,
    Next,
    First,
    Last,
    /// Unfold the selected step, or else select its first premise.
    In,
    /// Fold the selected step, or else select its conclusion.
    Out,
    ToggleSelected,
    UnfoldAll,
    FoldAll,
}

/// How many times [`Move::Forward`] goes on from `root` alone, unless that is over `most`.
pub fn count_stops<C: Calculus>(calculus: C, root: C::Judgement, most: usize) -> Option<u32> {
    let (mut stack, mut proved) = (vec![root], FxHashSet::default());
    for count in 0..=most as u32 {
        let Some(goal) = stack.pop() else { return Some(count) };
        let fact = C::fact(&goal);
        if !C::SKIPS_REPEATS || fact.inherits || proved.insert(fact) {
            stack.extend(calculus.premises(&goal, &calculus.infer(&goal).ok()?.0));
        }
    }
    None
}

/// A line that stepping stops at.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub line: usize,
    /// Its [`Tree::number`].
    pub number: usize,
    /// Whether its judgement has been proved in full before.
    pub is_repeat: bool,
    /// Whether all of its own proof is shown.
    pub is_finished: bool,
}

/// How far [`Browser::unfold_levels`] came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolded {
    /// To the depth asked for.
    Fully,
    /// The budget ran out. It is enough for the depth `fits`, unless not even the root fits.
    OverBudget { fits: Option<u32> },
}

/// An engine's tree, as far as it has been unfolded, with a selected step.
pub struct Browser<C: Calculus> {
    pub tree: Tree<C>,
    pub selected: usize,
    /// See [`Cursor::reached`].
    pub reached: u32,
}

pub type ProofBrowser<'a> = Browser<&'a Labelling>;

impl<'a> ProofBrowser<'a> {
    /// The proof at `state`, with as much of `cursor` as applies to it.
    pub fn new(labelling: &'a Labelling, state: StateId, cursor: &Cursor) -> Result<Self, Fault> {
        Self::open(labelling, labelling.root(state), cursor)
    }
}

impl<C: Calculus> Browser<C> {
    /// The tree for `root`, with as much of `cursor` as applies to it.
    pub fn open(calculus: C, root: C::Judgement, cursor: &Cursor) -> Result<Self, Fault> {
        let tree = Tree::new(calculus, root);
        let mut browser = Self { tree, selected: 0, reached: cursor.reached };
        browser.infer(0)?;
        let mut branch: Vec<usize> = Vec::new();
        for &(depth, index) in &cursor.open {
            if depth as usize > branch.len() || browser.tree.size() > SHOWN_STEPS {
                continue;
            }
            branch.truncate(depth as usize);
            let line = match branch.last() {
                None => Some(0),
                Some(&parent) => {
                    browser.show(parent, ((index as usize).min(SHOWN_STEPS) / PAGE + 1) * PAGE)?;
                    browser.tree[parent].children.get(index as usize).copied()
                }
            };
            if let Some(line) = line {
                browser.show(line, PAGE)?;
                branch.push(line);
            }
        }
        if cursor.is_untouched() {
            browser.show(0, PAGE)?;
            browser.unfold_above(0, FIRST_STEPS)?;
        }
        browser.selected = browser.tree.numbered(cursor.step);
        Ok(browser)
    }

    /// Concludes a line by the engine's choice.
    fn infer(&mut self, line: usize) -> Result<(), Fault> {
        let (inference, premises) = self.tree.calculus.infer(&self.tree[line].judgement)?;
        self.tree.conclude(line, Some(inference), premises);
        Ok(())
    }

    /// Shows up to `shown` premises of a line, each with its rule.
    fn show(&mut self, line: usize, shown: usize) -> Result<(), Fault> {
        self.tree.show(line, shown).try_for_each(|premise| self.infer(premise))
    }

    /// What [`Browser::open`] needs to come back to this point.
    pub fn cursor(&self) -> Cursor {
        let order = self.tree.preorder(0);
        // The first premise of a later page is recorded even as an axiom, to keep that page shown.
        let is_open = |&&line: &&usize| match self.tree[line].shape() {
            Shape::Unfolded => true,
            Shape::Axiom => {
                self.tree[line].index > 0 && (self.tree[line].index as usize).is_multiple_of(PAGE)
            }
            _ => false,
        };
        let open = order
            .iter()
            .filter(is_open)
            .map(|&line| (self.tree[line].depth, self.tree[line].index));
        let (open, step) = (Vec::from_iter(open), self.tree.number(self.selected));
        Cursor { folded: open.is_empty(), open, step, reached: self.reached }
    }

    /// Whether no more can be unfolded before something is folded.
    pub fn is_full(&self) -> bool {
        self.tree.size() > SHOWN_STEPS
    }

    /// Whether its cursor is sure to restore it exactly. A restored tree has no lines that were folded
    /// away, no page of premises without an open one, and stops growing once it is full.
    pub fn equals_its_cursor(&self) -> bool {
        !self.is_full() && self.tree.preorder(0).len() == self.tree.size()
    }

    fn unfold_selected(&mut self) -> Result<(), Fault> {
        if self.is_full() {
            return Ok(());
        }
        let line = &self.tree[self.selected];
        if let (Shape::More, Some(parent), index) = (line.shape(), line.parent, line.index as usize)
        {
            self.show(parent, index + PAGE)?;
            self.selected = self.tree[parent].children[index];
        }
        self.show(self.selected, PAGE)
    }

    /// The lines that stepping stops at, in order: see [`Calculus::SKIPS_REPEATS`].
    pub fn stops(&self) -> Vec<Stop> {
        let finished = self.tree.finished();
        let (mut stops, mut proved) = (Vec::new(), FxHashSet::default());
        let mut skipped_above = None;
        for (number, line) in self.tree.preorder(0).into_iter().enumerate() {
            let Line { ref judgement, depth, .. } = self.tree[line];
            skipped_above = skipped_above.filter(|&skipped| depth > skipped);
            if skipped_above.is_some() {
                continue;
            }
            // A sequent with a U comes again only within the proof of one without.
            let fact = C::fact(judgement);
            let can_repeat = C::SKIPS_REPEATS
                && !fact.inherits
                && matches!(self.tree[line].shape(), Shape::Folded | Shape::Unfolded);
            let is_repeat = can_repeat && proved.contains(&fact);
            if can_repeat && finished[line] {
                proved.insert(fact);
            }
            skipped_above = (is_repeat && finished[line]).then_some(depth);
            stops.push(Stop { line, number, is_repeat, is_finished: finished[line] });
        }
        stops
    }

    fn forward(&mut self) -> Result<(), Fault> {
        let (stops, at) = (self.stops(), self.tree.number(self.selected) as usize);
        let is_closed = matches!(self.tree[self.selected].shape(), Shape::Folded | Shape::More);
        let first = if is_closed { at } else { at + 1 };
        let Some(stop) = stops.iter().find(|stop| stop.number >= first) else { return Ok(()) };
        self.selected = stop.line;
        match stop.is_repeat {
            true => self.unfold_above(stop.line, SHOWN_STEPS),
            false => self.unfold_selected(),
        }
    }

    pub fn apply(&mut self, action: Move) -> Result<(), Fault> {
        self.make(action)?;
        match action {
            Move::Forward | Move::Back => self.reached = self.tree.number(self.selected),
            Move::UnfoldAll | Move::FoldAll => self.reached = 0,
            _ => {}
        }
        Ok(())
    }

    fn make(&mut self, action: Move) -> Result<(), Fault> {
        let order = self.tree.preorder(0);
        let at = self.tree.number(self.selected) as usize;
        let (previous, next) = (order[at.saturating_sub(1)], order[(at + 1).min(order.len() - 1)]);
        let shape = self.tree[self.selected].shape();
        let closed = matches!(shape, Shape::Folded | Shape::More);
        match action {
            Move::Toggle(step) => {
                if let Some(&line) = order.get(step as usize) {
                    self.selected = line;
                    self.make(Move::ToggleSelected)?;
                }
            }
            Move::Select(step) => self.selected = self.tree.numbered(step),
            Move::In | Move::ToggleSelected if closed => self.unfold_selected()?,
            Move::Forward => self.forward()?,
            Move::Back => {
                let earlier = self.stops().into_iter().rfind(|stop| stop.number < at);
                self.tree.fold(self.selected);
                self.selected = earlier.map_or(0, |stop| stop.line);
            }
            Move::Out if shape != Shape::Unfolded => {
                self.selected = self.tree[self.selected].parent.unwrap_or(0);
            }
            Move::Out | Move::ToggleSelected => self.tree.fold(self.selected),
            Move::In if shape != Shape::Unfolded => {}
            Move::In | Move::Next => self.selected = next,
            Move::Previous => self.selected = previous,
            Move::First => self.selected = 0,
            Move::Last => self.selected = order[order.len() - 1],
            Move::FoldAll => {
                self.tree.fold(0);
                self.selected = 0;
            }
            Move::UnfoldAll => {
                self.unfold_above(0, (self.tree.size() + UNFOLD_ALL_STEPS).min(SHOWN_STEPS))?
            }
        }
        Ok(())
    }

    /// Unfolds the lowest folded steps from `root` up, as long as the tree stays within `size`.
    fn unfold_above(&mut self, root: usize, size: usize) -> Result<(), Fault> {
        let mut queue = VecDeque::from([root]);
        while let Some(line) = queue.pop_front() {
            if self.tree[line].shape() == Shape::Folded
                && self.tree.size() + self.tree[line].premises.min(PAGE + 1) <= size
            {
                self.show(line, PAGE)?;
            }
            queue.extend(&self.tree[line].children);
        }
        Ok(())
    }

    /// Unfolds everything up to `depth` rules above the root, unless the lines' `cost` passes
    /// `budget`. Lines are made level by level, so going through them by number is breadth first.
    pub fn unfold_levels(
        &mut self,
        depth: u32,
        mut budget: u64,
        cost: &dyn Fn(&LineOf<C>) -> u64,
    ) -> Result<Unfolded, Fault> {
        let mut line = 0;
        let mut reach = depth;
        while line < self.tree.size() && self.tree[line].depth <= reach {
            let here = self.tree[line].depth;
            let Some(left) = budget.checked_sub(cost(&self.tree[line])) else {
                return Ok(Unfolded::OverBudget { fits: here.checked_sub(1) });
            };
            budget = left;
            // The next level cannot fit, so no more of it is made. This one may not fit either.
            if (self.tree.size() - line) as u64 > budget / LINE_COST + 1 {
                reach = here;
            }
            if here < reach {
                self.show(line, usize::MAX)?;
            }
            line += 1;
        }
        Ok(if reach == depth {
            Unfolded::Fully
        } else {
            Unfolded::OverBudget { fits: Some(reach) }
        })
    }
}

/// The least that a line costs in [`Browser::unfold_levels`].
pub const LINE_COST: u64 = 100;
