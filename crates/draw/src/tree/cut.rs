//! Where to cut a tree so that each part fits its frame.
//!
//! The method is our own, and greedy. Subtrees are set from the leaves to the root. Where one would
//! be too high or too wide, a premise's subtree becomes a part of its own, and only its judgement
//! stays, under the part's name. If the judgements alone are too wide, they are stacked in lines.
//!
//! Invariant: a block that has been set is no wider than the room, provided that each judgement with
//! its rule's name is not. It is higher than the room only by a stack of premises.

use super::block::{BRACKET, Block, CONDITION_HEIGHT, Extent, Inference, Line, ROW, Setting};
use super::forms::{Form, Forms};
use super::{Frame, Medium, Shape, Step};

pub(super) struct Cuts {
    /// For each step that is shown with a bar.
    pub inferences: Vec<Option<Inference>>,
    /// Whether each step's proof is a part that its conclusion refers to by name.
    pub is_cited: Vec<bool>,
    /// Whether it stands as one ordinary tree.
    pub is_whole: bool,
}

struct Cutter<'a> {
    steps: &'a [Step],
    extents: &'a [Extent],
    forms: &'a Forms,
    frame: Frame,
    cuts: Cuts,
}

pub(super) fn cut(steps: &[Step], extents: &[Extent], forms: &Forms, frame: Frame) -> Cuts {
    let is_cited =
        |(form, &is_shared): (&Form, &bool)| is_shared || matches!(form, Form::Repeat(_));
    let is_cited = forms.of.iter().zip(&forms.is_shared).map(is_cited).collect();
    let cuts = Cuts { inferences: vec![None; steps.len()], is_cited, is_whole: true };
    let mut cutter = Cutter { steps, extents, forms, frame, cuts };
    // Steps are in preorder, so going backwards each finds its premises set.
    for step in (0..steps.len()).rev() {
        if forms.of[step] == Form::Own && steps[step].has_bar() {
            cutter.cuts.inferences[step] = Some(cutter.set(step));
        }
    }
    cutter.cuts
}

impl Cuts {
    /// A step as it stands over its conclusion, or at the root of the tree.
    pub fn block(&self, step: usize, extent: Extent, medium: Medium) -> Block {
        match &self.inferences[step] {
            _ if self.is_cited[step] => Block::headed(extent.judgement),
            Some(inference) => inference.block.clone(),
            None if medium == Medium::Page => Block::marked(extent.judgement),
            None => Block::headed(extent.judgement),
        }
    }
}

impl Cutter<'_> {
    fn block(&self, step: usize) -> Block {
        self.cuts.block(step, self.extents[step], self.frame.medium)
    }

    fn can_cite(&self, step: usize) -> bool {
        let is_subtree =
            self.forms.of[step] == Form::Own && self.steps[step].shape == Shape::Unfolded;
        is_subtree && !self.cuts.is_cited[step]
    }

    fn cite(&mut self, step: usize) {
        self.cuts.is_cited[step] = true;
        self.cuts.is_whole = false;
    }

    fn set(&mut self, step: usize) -> Inference {
        let Frame { width: room, height, medium } = self.frame;
        let (extent, premises) = (self.extents[step], self.forms.premises(step));
        let judgements = premises.iter().map(|&premise| self.extents[premise].judgement);
        let widest = judgements.fold(extent.judgement, f32::max) + BRACKET;
        let is_condition_above =
            medium != Medium::Latex && extent.condition > 0.0 && widest + extent.label(true) > room;
        let setting = Setting { extent, is_condition_above, is_stacked: false, room, medium };
        if premises.is_empty() {
            return setting.set(&[]);
        }
        let own_height = ROW + if is_condition_above { CONDITION_HEIGHT } else { 0.0 };
        for &premise in &premises {
            if self.can_cite(premise) && self.block(premise).height() + own_height > height {
                self.cite(premise);
            }
        }
        let least = |&premise: &usize| match self.can_cite(premise) {
            true => Block::headed(self.extents[premise].judgement),
            false => self.block(premise),
        };
        let least: Vec<Block> = premises.iter().map(least).collect();
        // So many that their judgements cannot stand in a line need no trial of each cut.
        let may_fit = setting.fits(&[Line::of(&least, medium)]);
        loop {
            let blocks: Vec<Block> = premises.iter().map(|&premise| self.block(premise)).collect();
            let inference = setting.set(&[Line::of(&blocks, medium)]);
            if inference.block.width() <= room {
                return inference;
            }
            let saving = |&at: &usize| blocks[at].width() - self.extents[premises[at]].judgement;
            let citable = (0..premises.len()).filter(|&at| may_fit && self.can_cite(premises[at]));
            match citable.max_by(|a, b| saving(a).total_cmp(&saving(b))) {
                Some(at) => self.cite(premises[at]),
                None => break,
            }
        }
        for &premise in &premises {
            self.cuts.is_cited[premise] |= self.can_cite(premise);
        }
        self.cuts.is_whole = false;
        stacked(&least, Setting { is_stacked: premises.len() > 1, ..setting })
    }
}

/// The premises in as few lines as hold them, with about as many in each.
fn stacked(premises: &[Block], setting: Setting) -> Inference {
    let lines = |most: usize| {
        let mut lines: Vec<Line> = Vec::new();
        for premise in premises {
            let longer = lines.last().filter(|line| line.len() < most).map(|line| {
                let mut longer = line.clone();
                longer.push(premise, setting.medium);
                longer
            });
            match longer.filter(|longer| setting.fits(std::slice::from_ref(longer))) {
                Some(longer) => *lines.last_mut().expect("it is the last line, grown") = longer,
                None => lines.push(Line::of([premise], setting.medium)),
            }
        }
        lines
    };
    let full = lines(usize::MAX);
    let even = lines(premises.len().div_ceil(full.len()));
    setting.set(if even.len() == full.len() { &even } else { &full })
}
