//! The part of a proof that has been unfolded.

use crate::{DEFINITIONS, Derivation, Shape, Step};
use rustc_hash::FxHashMap;
use std::fmt;
use unfold_kernel::{Abbreviation, Choice, Condition, Kernel, Refusal, Sequent};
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

/// A rule's application, which the kernel has accepted.
#[derive(Clone, Debug)]
pub struct Inference {
    pub choice: Choice,
    pub condition: Condition,
    /// How many premises there are, and how many of them are at the conclusion's own state.
    pub premises: usize,
    pub here: usize,
}

/// One sequent of a tree.
#[derive(Clone, Debug)]
pub struct Line {
    pub sequent: Sequent,
    pub depth: u32,
    /// Its number among its conclusion's premises.
    pub index: u32,
    pub parent: Option<usize>,
    /// `None` for an open goal, and for a line that stands for `more`.
    pub inference: Option<Inference>,
    /// The premises that are shown.
    pub children: Vec<usize>,
    /// If not 0, the line stands for this many premises that are left out, its own the first.
    pub more: usize,
}

impl Line {
    pub fn shape(&self) -> Shape {
        match &self.inference {
            None if self.more > 0 => Shape::More,
            None => Shape::Goal,
            Some(inference) if inference.premises == 0 => Shape::Axiom,
            Some(_) if self.children.is_empty() => Shape::Folded,
            Some(_) => Shape::Unfolded,
        }
    }
}

/// Lines by number; the root is line 0.
#[derive(Clone)]
pub struct Tree<'a> {
    pub kernel: Kernel<'a>,
    lines: Vec<Line>,
}

impl std::ops::Index<usize> for Tree<'_> {
    type Output = Line;

    fn index(&self, line: usize) -> &Line {
        &self.lines[line]
    }
}

impl<'a> Tree<'a> {
    pub fn new(kernel: Kernel<'a>, root: Sequent) -> Self {
        let mut tree = Self { kernel, lines: Vec::new() };
        tree.push(root, None, 0);
        tree
    }

    fn push(&mut self, sequent: Sequent, parent: Option<usize>, more: usize) {
        let line = self.lines.len();
        let (depth, index) = parent.map_or((0, 0), |parent| {
            let parent = &mut self.lines[parent];
            parent.children.push(line);
            (parent.depth + 1, parent.children.len() as u32 - 1)
        });
        self.lines.push(Line {
            sequent,
            depth,
            index,
            parent,
            inference: None,
            children: Vec::new(),
            more,
        });
    }

    /// How many lines have been made, folded away ones included.
    pub fn size(&self) -> usize {
        self.lines.len()
    }

    /// Concludes a line by `choice`, if the kernel agrees. Its premises are not shown yet.
    pub fn infer(&mut self, line: usize, choice: Choice) -> Result<(), Refusal> {
        let sequent = &self.lines[line].sequent;
        let premises = self.kernel.apply(sequent, choice)?.len();
        let instance =
            choice.rule.instance(self.kernel.table, sequent.formula).ok_or(Refusal::Form)?;
        let inference = Inference {
            choice,
            condition: instance.condition,
            premises,
            here: instance.here.len(),
        };
        self.retract(line);
        self.lines[line].inference = Some(inference);
        Ok(())
    }

    /// Makes a line an open goal again.
    pub fn retract(&mut self, line: usize) {
        self.fold(line);
        self.lines[line].inference = None;
    }

    pub fn fold(&mut self, line: usize) {
        self.lines[line].children.clear();
    }

    pub fn premises(&self, line: usize) -> Vec<Sequent> {
        let Line { sequent, inference, .. } = &self.lines[line];
        let applied =
            inference.as_ref().map(|inference| self.kernel.apply(sequent, inference.choice));
        applied.and_then(Result::ok).unwrap_or_default()
    }

    /// Shows up to `shown` premises of a line, as open goals. Gives the new lines.
    pub fn show(&mut self, line: usize, shown: usize) -> std::ops::Range<usize> {
        if self.lines[line].children.last().is_some_and(|&last| self.lines[last].more > 0) {
            self.lines[line].children.pop();
        }
        let (first, already) = (self.lines.len(), self.lines[line].children.len());
        let mut premises = self.premises(line).into_iter().skip(already);
        for premise in premises.by_ref().take(shown.saturating_sub(already)) {
            self.push(premise, Some(line), 0);
        }
        let (end, more) = (self.lines.len(), premises.len());
        if let Some(premise) = premises.next() {
            self.push(premise, Some(line), more);
        }
        first..end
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

    /// The lines shown, with every formula written out.
    pub fn steps(&self, most: Abbreviation) -> Vec<Step> {
        self.steps_with(most, |formula| self.kernel.table.math(formula, most.formula_bytes))
    }

    /// The lines shown, with letters for long subformulas.
    pub fn derivation(&self, most: Abbreviation) -> Derivation {
        let shorthand = Shorthand::new(self.kernel.table, self.lines[0].sequent.formula);
        let formulas = self.preorder(0).into_iter().map(|line| self.lines[line].sequent.formula);
        Derivation {
            steps: self.steps_with(most, |formula| shorthand.math(formula, most.formula_bytes)),
            definitions: shorthand.definitions(formulas, DEFINITIONS),
        }
    }

    fn steps_with(&self, most: Abbreviation, formula: impl Fn(Id) -> Math) -> Vec<Step> {
        let mut numbers = FxHashMap::default();
        let mut facts = vec![0; self.size()];
        let step = |number: usize| {
            let line = &self.lines[number];
            let Sequent { state, ref visited, met, formula: id } = line.sequent;
            // A U that is not empty follows from the conclusion, so that fact stands for it.
            let below = line.parent.filter(|_| !visited.is_empty()).map(|parent| facts[parent]);
            let count = numbers.len() as u32;
            let fact = *numbers.entry((state, id, met, below, line.more)).or_insert(count);
            facts[number] = fact;
            if line.more > 0 {
                return Step::more(line.depth, fact, line.more);
            }
            let (rule, condition) = line.inference.as_ref().map_or_else(Default::default, |made| {
                (made.choice.rule.math(), self.kernel.condition_math(state, made.condition))
            });
            let judgement = self.kernel.turnstile_math(&line.sequent, most).then(formula(id));
            Step { depth: line.depth, fact, judgement, shape: line.shape(), rule, condition }
        };
        self.preorder(0).into_iter().map(step).collect()
    }
}
