//! Where to cut a tree so that each part fits a page.
//!
//! The method is our own, and greedy. Subtrees are measured from the leaves to the root, as ebproof
//! would set them. Where one is too high or too wide, a premise's subtree becomes a part of its
//! own, and only its judgement stays. If the judgements alone are too wide, only names stay.
//!
//! Invariant: each finished block is at most [`PAGE_ROWS`] high, and is wider than the page only if
//! no cut would make it narrower. The document then scales it down.

use crate::tree::{Extent, Shape, Step};

/// The text width of the document, in em, less a margin for the error of the estimates.
const PAGE_WIDTH: f32 = 44.0;
const PAGE_ROWS: u32 = 26;
/// What ebproof leaves between premises, and before a label.
const SEPARATION: f32 = 1.5;
const LABEL_SEPARATION: f32 = 0.5;
/// The width allowed for a row of parts' names.
const NAMES_WIDTH: f32 = 12.0;

/// How a premise appears over its conclusion.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shown {
    Whole,
    /// Its judgement, under the name of the part that proves it.
    Cited,
    /// Only that name, as for all its siblings.
    Named,
}

/// A subtree as ebproof sets it: a box, and the ends of the conclusion within it.
#[derive(Clone, Copy)]
struct Block {
    width: f32,
    left: f32,
    right: f32,
    rows: u32,
}

impl Block {
    /// A judgement under one row that is no wider: a part's name, or dots.
    fn cited(extent: Extent) -> Self {
        Self { width: extent.judgement, left: 0.0, right: extent.judgement, rows: 2 }
    }

    /// A conclusion, centred under the judgements of its `premises`, with its label on the right.
    fn inferred(premises: &[Block], extent: Extent) -> Self {
        let width = premises.iter().map(|block| block.width + SEPARATION).sum::<f32>() - SEPARATION;
        let left = premises.first().map_or(0.0, |first| first.left);
        let right = premises.last().map_or(0.0, |last| width - last.width + last.right);
        let middle = (left + right) / 2.0;
        let half = extent.judgement / 2.0;
        let start = (middle - half).min(0.0);
        let end = width.max(right.max(middle + half) + LABEL_SEPARATION + extent.label);
        let rows = premises.iter().map(|block| block.rows).max().unwrap_or(1) + 1;
        Self { width: end - start, left: middle - half - start, right: middle + half - start, rows }
    }
}

/// For each step, its premises and how it is shown.
pub(super) struct Parts {
    pub premises: Vec<Vec<usize>>,
    pub shown: Vec<Shown>,
}

/// At each step, cuts off the premises that are too high, and then those that save most width.
pub(super) fn cut(steps: &[Step], extents: &[Extent]) -> Parts {
    let mut parts =
        Parts { premises: vec![Vec::new(); steps.len()], shown: vec![Shown::Whole; steps.len()] };
    // Steps are in preorder, so going backwards a step finds its premises on top of this stack.
    let mut finished: Vec<(usize, Block)> = Vec::new();
    for (index, step) in steps.iter().enumerate().rev() {
        let count = finished.iter().rev().take_while(|top| steps[top.0].depth > step.depth).count();
        let (premises, mut blocks): (Vec<usize>, Vec<Block>) =
            finished.drain(finished.len() - count..).rev().unzip();
        let extent = extents[index];
        let cited: Vec<Block> = premises.iter().map(|&at| Block::cited(extents[at])).collect();
        if count > 1 && Block::inferred(&cited, extent).width > PAGE_WIDTH {
            premises.iter().for_each(|&premise| parts.shown[premise] = Shown::Named);
            blocks = vec![Block::cited(Extent { judgement: NAMES_WIDTH, label: 0.0 })];
        } else {
            loop {
                let too_wide = Block::inferred(&blocks, extent).width > PAGE_WIDTH;
                let saving = |&at: &usize| blocks[at].width - cited[at].width;
                let worth = |at: &usize| too_wide && saving(at) > 0.0;
                let tall = (0..count).find(|&at| blocks[at].rows >= PAGE_ROWS);
                let widest =
                    (0..count).filter(worth).max_by(|a, b| saving(a).total_cmp(&saving(b)));
                let Some(at) = tall.or(widest) else { break };
                blocks[at] = cited[at];
                parts.shown[premises[at]] = Shown::Cited;
            }
        }
        let block = match step.shape {
            Shape::Axiom | Shape::Unfolded => Block::inferred(&blocks, extent),
            Shape::Folded | Shape::Goal | Shape::More => Block::cited(extent),
        };
        finished.push((index, block));
        parts.premises[index] = premises;
    }
    parts
}
