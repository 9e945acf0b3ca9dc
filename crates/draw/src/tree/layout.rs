//! Where each judgement and bar stands.
//!
//! Subtrees are packed by their contours, the idea of Reingold and Tilford (1981): each is laid out
//! by itself, and then pushed towards its left siblings until some row would come too near. Here
//! nodes have widths and any number of children, and a contour is a vector, not a thread through
//! the tree.
//!
//! Invariant: a finished subtree's contour covers all of it in each row, measured from the centre
//! of its conclusion. Joining two contours costs the length of the shorter, whose rows are then
//! gone for good, so the time is linear.

use super::Step;

/// The room between the end of a bar and its label, in em.
pub const LABEL_GAP: f32 = 0.3;

/// The least room between two subtrees, in em.
const SUBTREE_GAP: f64 = 1.4;

/// The widths of a step's texts, in em.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    pub judgement: f32,
    /// The rule's name with its side condition.
    pub label: f32,
}

/// Where a step stands in its row, in em from the left of the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// The left end of the judgement.
    pub left: f32,
    pub bar_left: f32,
    /// The label starts [`LABEL_GAP`] right of this, centred on the bar's height.
    pub bar_right: f32,
}

/// A step's row is its depth, with the root at the bottom. Labels must be lower than a row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub width: f32,
    pub rows: u32,
    /// One for each step.
    pub positions: Vec<Position>,
}

/// What is covered in one row.
#[derive(Clone, Copy, Default)]
struct Interval {
    left: f64,
    right: f64,
}

impl Interval {
    fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }
}

/// What some subtrees cover.
#[derive(Default)]
struct Contour {
    /// Topmost row first, so that a conclusion is added by a push.
    rows: Vec<Interval>,
    /// To be added to every row, so that moving a contour takes constant time.
    offset: f64,
}

impl Contour {
    /// Puts `next` as close as it can stand on the right, and returns how far it was moved.
    fn append(&mut self, mut next: Contour) -> f64 {
        let shared = self.rows.iter().rev().zip(next.rows.iter().rev());
        let overlap =
            shared.map(|(a, b)| a.right + self.offset - b.left - next.offset).reduce(f64::max);
        let shift = overlap.map_or(0.0, |overlap| overlap + SUBTREE_GAP);
        next.offset += shift;
        // Only the shorter contour is walked, which is what makes the whole linear.
        if next.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut next);
        }
        let by = next.offset - self.offset;
        for (a, b) in self.rows.iter_mut().rev().zip(next.rows.iter().rev()) {
            *a = a.union(Interval { left: b.left + by, right: b.right + by });
        }
        shift
    }
}

/// Lays out `steps`, whose widths are `extents`. A bar spans its conclusion and its premises'
/// judgements, and the conclusion is centred under those. A step without a bar is given the position
/// of one as wide as its judgement, and room for its label if that has a width.
pub fn layout(steps: &[Step], extents: &[Extent]) -> Layout {
    let half = |index: usize| f64::from(extents[index].judgement) / 2.0;
    // Each judgement's centre: first from its conclusion's centre, later from the left.
    let mut centres = vec![0.0; steps.len()];
    let mut half_bars = vec![0.0; steps.len()];
    // Steps are in preorder, so going backwards a step finds its premises on top of this stack.
    let mut finished: Vec<(usize, Contour)> = Vec::new();
    let mut premises = Vec::new();
    for (index, step) in steps.iter().enumerate().rev() {
        let mut contour = Contour::default();
        premises.clear();
        while let Some((premise, next)) = finished.pop_if(|top| steps[top.0].depth > step.depth) {
            centres[premise] = contour.append(next);
            premises.push(premise);
        }
        let left = premises.first().map_or(0.0, |&first| centres[first] - half(first));
        let right = premises.last().map_or(0.0, |&last| centres[last] + half(last));
        let middle = (left + right) / 2.0;
        premises.iter().for_each(|&premise| centres[premise] -= middle);
        contour.offset -= middle;

        let half_bar = half(index).max(right - middle);
        let label = extents[index].label;
        let label = f64::from(if label > 0.0 { label + LABEL_GAP } else { 0.0 });
        contour.rows.push(Interval {
            left: -half_bar - contour.offset,
            right: half_bar + label - contour.offset,
        });
        half_bars[index] = half_bar;
        finished.push((index, contour));
    }

    let mut whole = Contour::default();
    for (root, contour) in finished.into_iter().rev() {
        centres[root] = whole.append(contour);
    }
    let Interval { left, right } =
        whole.rows.iter().copied().reduce(Interval::union).unwrap_or_default();

    // From the root upwards, relative centres become absolute. `branch` is the path to the step.
    let mut branch: Vec<usize> = Vec::new();
    let mut positions = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        while branch.pop_if(|top| steps[*top].depth >= step.depth).is_some() {}
        centres[index] += branch.last().map_or(-left - whole.offset, |&below| centres[below]);
        branch.push(index);
        let at = |by: f64| (centres[index] + by) as f32;
        let half_bar = half_bars[index];
        positions.push(Position {
            left: at(-half(index)),
            bar_left: at(-half_bar),
            bar_right: at(half_bar),
        });
    }
    Layout { width: (right - left) as f32, rows: whole.rows.len() as u32, positions }
}
