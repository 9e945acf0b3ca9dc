//! The part of a tree of inferences that has been unfolded.

use crate::{DEFINITIONS, Shape, Step};
use rustc_hash::FxHashMap;
use std::fmt;
use unfold_logic::{Id, Math, Shorthand};

/// How many premises of a step the page shows at a time.
pub const PAGE: usize = 64;

/// An engine made a step that the kernel refuses. It is a fault of ours, never of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(pub String);

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Unfold made a step that its kernel refuses; please report it. {}", self.0)
    }
}

impl std::error::Error for Fault {}

/// What a tree is made by: the rules of CTL's proofs, or the reasons of a timeline's cells.
pub trait Calculus: Copy {
    type Judgement;
    /// How a judgement is concluded.
    type Inference;
    /// Whether stepping passes over the proof of a judgement that has been proved in full before.
    const SKIPS_REPEATS: bool;

    /// The engine's inference for `goal`, and how many premises it has.
    fn infer(self, goal: &Self::Judgement) -> Result<(Self::Inference, usize), Fault>;

    fn premises(
        self,
        goal: &Self::Judgement,
        inference: &Self::Inference,
    ) -> impl Iterator<Item = Self::Judgement>;

    fn fact(judgement: &Self::Judgement) -> Fact;
}

/// What tells judgements apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fact {
    pub formula: Id,
    /// A state, or a position.
    pub place: usize,
    /// How many fairness constraints have been met.
    pub met: u32,
    /// Whether there is more to it, which follows from its conclusion: a U that is not empty.
    pub inherits: bool,
}

/// One judgement of a tree.
pub struct Line<Judgement, Inference> {
    pub judgement: Judgement,
    pub depth: u32,
    /// Its number among its conclusion's premises.
    pub index: u32,
    pub parent: Option<usize>,
    /// `None` for an open goal, and for a line that stands for `more`.
    pub inference: Option<Inference>,
    /// How many premises the inference has.
    pub premises: usize,
    /// The premises that are shown.
    pub children: Vec<usize>,
    /// If not 0, the line stands for this many premises that are left out, its own the first.
    pub more: usize,
}

pub type LineOf<C> = Line<<C as Calculus>::Judgement, <C as Calculus>::Inference>;

impl<Judgement, Inference> Line<Judgement, Inference> {
    pub fn shape(&self) -> Shape {
        match &self.inference {
            None if self.more > 0 => Shape::More,
            None => Shape::Goal,
            Some(_) if self.premises == 0 => Shape::Axiom,
            Some(_) if self.children.is_empty() => Shape::Folded,
            Some(_) => Shape::Unfolded,
        }
    }
}

/// Lines by number; the root is line 0.
pub struct Tree<C: Calculus> {
    pub calculus: C,
    lines: Vec<LineOf<C>>,
}

impl<C: Calculus> std::ops::Index<usize> for Tree<C> {
    type Output = LineOf<C>;

    fn index(&self, line: usize) -> &LineOf<C> {
        &self.lines[line]
    }
}

impl<C: Calculus> Tree<C> {
    pub fn new(calculus: C, root: C::Judgement) -> Self {
        let mut tree = Self { calculus, lines: Vec::new() };
        tree.push(root, None, 0);
        tree
    }

    fn push(&mut self, judgement: C::Judgement, parent: Option<usize>, more: usize) {
        let line = self.lines.len();
        let (depth, index) = parent.map_or((0, 0), |parent| {
            let parent = &mut self.lines[parent];
            parent.children.push(line);
            (parent.depth + 1, parent.children.len() as u32 - 1)
        });
        let (inference, premises, children) = Default::default();
        self.lines.push(Line {
            judgement,
            depth,
            index,
            parent,
            inference,
            premises,
            children,
            more,
        });
    }

    /// How many lines have been made, folded away ones included.
    pub fn size(&self) -> usize {
        self.lines.len()
    }

    /// Concludes a line by an inference with this many `premises`, which are not shown yet. With
    /// `None`, it is an open goal again.
    pub(crate) fn conclude(
        &mut self,
        line: usize,
        inference: Option<C::Inference>,
        premises: usize,
    ) {
        self.fold(line);
        (self.lines[line].inference, self.lines[line].premises) = (inference, premises);
    }

    pub fn fold(&mut self, line: usize) {
        self.lines[line].children.clear();
    }

    pub fn premises(&self, line: usize) -> impl Iterator<Item = C::Judgement> {
        let Line { judgement, inference, .. } = &self.lines[line];
        inference.iter().flat_map(|inference| self.calculus.premises(judgement, inference))
    }

    /// Shows up to `shown` premises of a line, as open goals. Gives the new lines.
    pub fn show(&mut self, line: usize, shown: usize) -> std::ops::Range<usize> {
        let Line { children, premises, .. } = &self.lines[line];
        let (count, shown, first) = (*premises, shown.min(*premises), self.size());
        let has_more = children.last().is_some_and(|&last| self.lines[last].more > 0);
        let already = children.len() - usize::from(has_more);
        if already >= shown {
            return first..first;
        }
        self.lines[line].children.truncate(already);
        let added = Vec::from_iter(self.premises(line).take(shown + 1).skip(already));
        for (index, premise) in (already..).zip(added) {
            self.push(premise, Some(line), if index < shown { 0 } else { count - shown });
        }
        first..first + shown - already
    }

    /// The lines shown above and at `root`, each conclusion before its premises.
    pub fn preorder(&self, root: usize) -> Vec<usize> {
        let (mut order, mut stack) = (Vec::new(), vec![root]);
        while let Some(line) = stack.pop() {
            order.push(line);
            stack.extend(self.lines[line].children.iter().rev());
        }
        order
    }

    /// A line's place in [`Tree::preorder`], which is how a reader's steps are counted.
    pub fn number(&self, line: usize) -> u32 {
        self.preorder(0).iter().position(|&other| other == line).unwrap_or(0) as u32
    }

    /// The line with this [`Tree::number`], or else the root.
    pub fn numbered(&self, number: u32) -> usize {
        self.preorder(0).get(number as usize).copied().unwrap_or(0)
    }

    /// A line and the conclusions below it, down to the root.
    pub fn branch(&self, line: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(line), |&line| self.lines[line].parent)
    }

    /// For each line, whether all of its proof is shown.
    pub fn finished(&self) -> Vec<bool> {
        let mut finished = vec![false; self.size()];
        // A premise is made after its conclusion.
        for (number, line) in self.lines.iter().enumerate().rev() {
            finished[number] = matches!(line.shape(), Shape::Axiom | Shape::Unfolded)
                && line.children.iter().all(|&premise| finished[premise]);
        }
        finished
    }

    /// What the letters in the lines shown stand for.
    pub(crate) fn definitions(&self, shorthand: &Shorthand) -> Vec<Math> {
        let formula = |line: usize| C::fact(&self.lines[line].judgement).formula;
        shorthand.definitions(self.preorder(0).into_iter().map(formula), DEFINITIONS)
    }

    /// The lines shown. `written` gives a line's judgement, rule and side condition.
    pub(crate) fn steps_with(&self, written: impl Fn(&LineOf<C>) -> [Math; 3]) -> Vec<Step> {
        let mut numbers = FxHashMap::default();
        let mut facts = vec![0; self.size()];
        let step = |number: usize| {
            let line = &self.lines[number];
            let own = C::fact(&line.judgement);
            let below = line.parent.filter(|_| own.inherits).map(|parent| facts[parent]);
            let count = numbers.len() as u32;
            let fact = *numbers.entry((own, below, line.more)).or_insert(count);
            facts[number] = fact;
            let [judgement, rule, condition] = match line.more {
                0 => written(line),
                more => {
                    let count = Math::default().symbol("… ").operator(&format!("{more} more"));
                    [count, Math::default(), Math::default()]
                }
            };
            Step { depth: line.depth, fact, judgement, shape: line.shape(), rule, condition }
        };
        self.preorder(0).into_iter().map(step).collect()
    }
}
