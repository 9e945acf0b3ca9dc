//! What stands for each step: itself, a ticked line for its branch, or an identical subtree.

use super::{Shape, Step};
use rustc_hash::FxHashMap;

/// Where a reader is in a tree, by the numbers of its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub selected: usize,
    /// A finished branch before this step shows as one line, unless the selected step is in it.
    pub reached: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Own,
    /// One line stands for its finished branch.
    Finished,
    /// Its subtree is identical to that of this earlier step.
    Repeat(usize),
    /// It is within one of those two, and this step is shown for it.
    Hidden(usize),
}

pub(super) struct Forms {
    pub of: Vec<Form>,
    /// Where each step's subtree ends.
    ends: Vec<usize>,
    /// Whether each step's subtree has a repeat.
    pub is_shared: Vec<bool>,
}

impl Forms {
    /// With no subtree shared.
    pub fn new(steps: &[Step], Progress { selected, reached }: Progress) -> Self {
        let count = steps.len();
        let mut forms = Self {
            of: vec![Form::Own; count],
            ends: vec![0; count],
            is_shared: vec![false; count],
        };
        let mut is_finished = vec![false; count];
        for (index, step) in steps.iter().enumerate().rev() {
            let mut end = index + 1;
            is_finished[index] = step.has_bar();
            while end < count && steps[end].depth > step.depth {
                is_finished[index] &= is_finished[end];
                end = forms.ends[end];
            }
            forms.ends[index] = end;
        }
        for (index, is_finished) in is_finished.into_iter().enumerate() {
            let end = forms.ends[index];
            let is_behind = end <= reached && !(index..end).contains(&selected);
            if forms.of[index] == Form::Own && is_finished && end > index + 1 && is_behind {
                forms.of[index] = Form::Finished;
                forms.of[index + 1..end].fill(Form::Hidden(index));
            }
        }
        forms
    }

    /// The premises of a step that are shown above it.
    pub fn premises(&self, step: usize) -> Vec<usize> {
        let end = if self.of[step] == Form::Own { self.ends[step] } else { 0 };
        let within = |premise: usize| Some(premise).filter(|&premise| premise < end);
        std::iter::successors(within(step + 1), |&premise| within(self.ends[premise])).collect()
    }

    /// Lets the first of identical subtrees stand for the others. One with an open goal is not
    /// shared, since each such goal must be proved by itself.
    pub fn share(&mut self, steps: &[Step]) {
        // Identical subtrees get the same class (hash-consing), from the leaves to the root.
        let mut known = FxHashMap::default();
        let mut classes = vec![0; steps.len()];
        for (index, step) in steps.iter().enumerate().rev() {
            let above: Vec<usize> =
                self.premises(index).iter().map(|&premise| classes[premise]).collect();
            let goal = (step.shape == Shape::Goal).then_some(index);
            let count = known.len();
            let key = (step.fact, &step.rule, self.of[index] == Form::Finished, goal, above);
            classes[index] = *known.entry(key).or_insert(count);
        }
        let mut firsts = FxHashMap::default();
        for (index, step) in steps.iter().enumerate() {
            if self.of[index] != Form::Own || step.shape != Shape::Unfolded {
                continue;
            }
            let first = *firsts.entry(classes[index]).or_insert(index);
            if first != index {
                self.is_shared[first] = true;
                self.of[index] = Form::Repeat(first);
                for offset in 1..self.ends[index] - index {
                    self.of[index + offset] = Form::Hidden(self.shown_as(first + offset));
                }
            }
        }
    }

    /// The step that is shown for `step`.
    pub fn shown_as(&self, step: usize) -> usize {
        if let Form::Hidden(shown) = self.of[step] { shown } else { step }
    }
}
