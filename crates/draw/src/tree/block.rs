//! Setting one inference over and beside others. Lengths are in em.
//!
//! Subtrees are packed by their contours, the idea of Reingold and Tilford (1981): each is set by
//! itself, and then pushed towards its left siblings until at some height it would come too near.
//!
//! Invariant: a block's contour covers all that is drawn of it in each strip of height, measured
//! from the left of its conclusion.

/// What draws a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A step without a bar has its mark beside it.
    Page,
    /// It has its mark above it.
    Svg,
    /// As SVG, but subtrees are boxes, as the package ebproof sets them.
    Latex,
}

/// The room for each part, in em.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub width: f32,
    pub height: f32,
    pub medium: Medium,
}

/// The height of a strip.
pub(super) const STRIP: f32 = 0.6;

/// In strips: a judgement under its bar, and a line of small text or a part's name over it.
const ROW_STRIPS: usize = 3;
const NOTE_STRIPS: usize = 2;

/// The height of a judgement under its bar, and of a side condition that stands over the bar.
pub const ROW: f32 = ROW_STRIPS as f32 * STRIP;
pub const CONDITION_HEIGHT: f32 = NOTE_STRIPS as f32 * STRIP;

/// The size of a label, which is a rule's name and its side condition, against a judgement.
pub const LABEL_SIZE: f32 = 0.8;

/// The room between the end of a bar and its label, and between the label's two halves.
pub const LABEL_GAP: f32 = 0.3;
pub const CONDITION_GAP: f32 = 0.45;

/// The least room between two subtrees.
const SUBTREE_GAP: f32 = 1.5;

/// The room for the bracket that holds stacked premises together.
pub(super) const BRACKET: f32 = 0.8;

/// The room for a mark beside a judgement without a bar.
const MARK: f32 = 1.3;

/// The widths of a step's texts. The last two are at the size of a label.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub judgement: f32,
    pub rule: f32,
    pub condition: f32,
}

impl Extent {
    /// How far the label reaches beyond the bar, without the side condition or with it.
    pub fn label(self, has_condition: bool) -> f32 {
        let has_condition = has_condition && self.condition > 0.0;
        LABEL_GAP + self.rule + if has_condition { CONDITION_GAP + self.condition } else { 0.0 }
    }
}

#[derive(Clone, Copy)]
struct Span {
    left: f32,
    right: f32,
}

impl Span {
    fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    fn moved(self, by: f32) -> Self {
        Self { left: self.left + by, right: self.right + by }
    }
}

/// A subtree, or several side by side.
#[derive(Clone, Default)]
pub(super) struct Block {
    /// What is covered in each strip, from the bottom.
    contour: Vec<Span>,
    /// The width of its conclusion, or from the first conclusion to the end of the last.
    base: f32,
    /// Whether a bar is the topmost thing in it.
    ends_in_bar: bool,
}

impl Block {
    /// A judgement without a bar, with a mark beside it.
    pub fn marked(judgement: f32) -> Self {
        let contour = vec![Span { left: 0.0, right: judgement + MARK }; ROW_STRIPS];
        Self { contour, base: judgement, ends_in_bar: false }
    }

    /// A judgement under a part's name, or under a mark.
    pub fn headed(judgement: f32) -> Self {
        let contour = vec![Span { left: 0.0, right: judgement }; ROW_STRIPS + NOTE_STRIPS];
        Self { contour, base: judgement, ends_in_bar: false }
    }

    fn bounds(&self) -> Span {
        self.contour.iter().copied().fold(Span { left: 0.0, right: self.base }, Span::union)
    }

    /// How far it reaches to the left of its conclusion, as a negative number.
    pub fn left(&self) -> f32 {
        self.bounds().left
    }

    pub fn width(&self) -> f32 {
        self.bounds().right - self.bounds().left
    }

    pub fn height(&self) -> f32 {
        self.contour.len() as f32 * STRIP
    }

    /// Adds `other`, moved right by `by` and up by `strips`, which must leave no strip empty.
    fn cover(&mut self, other: &Self, by: f32, strips: usize) {
        for (strip, span) in (strips..).zip(&other.contour) {
            match self.contour.get_mut(strip) {
                Some(own) => *own = own.union(span.moved(by)),
                None => self.contour.push(span.moved(by)),
            }
        }
    }
}

/// Premises side by side.
#[derive(Clone, Default)]
pub(super) struct Line {
    block: Block,
    /// Where each one's conclusion starts.
    shifts: Vec<f32>,
}

impl Line {
    pub fn of<'a>(premises: impl IntoIterator<Item = &'a Block>, medium: Medium) -> Self {
        let mut line = Self::default();
        premises.into_iter().for_each(|premise| line.push(premise, medium));
        line
    }

    /// Puts `next` as close as it can stand on the right. In LaTeX a subtree is a box.
    pub fn push(&mut self, next: &Block, medium: Medium) {
        let overlaps = self.block.contour.iter().zip(&next.contour).map(|(a, b)| a.right - b.left);
        let shift = match (overlaps.reduce(f32::max), medium) {
            (None, _) => 0.0,
            (Some(_), Medium::Latex) => self.block.bounds().right - next.left() + SUBTREE_GAP,
            (Some(overlap), _) => overlap + SUBTREE_GAP,
        };
        self.block.cover(next, shift, 0);
        self.block.base = shift + next.base;
        self.block.ends_in_bar |= next.ends_in_bar;
        self.shifts.push(shift);
    }

    pub fn len(&self) -> usize {
        self.shifts.len()
    }
}

/// Where a premise stands, from the bottom left of its conclusion.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offset {
    pub right: f32,
    pub up: f32,
    /// Which line of premises it is in, from the top.
    pub line: usize,
}

/// An inference as it is set.
#[derive(Clone, Default)]
pub(super) struct Inference {
    pub block: Block,
    /// The ends of the bar, from the left of the conclusion.
    pub bar: (f32, f32),
    pub premises: Vec<Offset>,
    /// How far over the bar the bracket of stacked premises reaches; 0 if they are in one line.
    pub bracket: f32,
    pub is_condition_above: bool,
}

/// How to set one conclusion.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub extent: Extent,
    /// Whether the side condition stands over the bar, since there is no room beside it.
    pub is_condition_above: bool,
    /// Whether the premises stand in several lines, one over another.
    pub is_stacked: bool,
    pub room: f32,
    pub medium: Medium,
}

impl Setting {
    /// The conclusion under `lines` of premises, the topmost first. The bar spans the conclusion and
    /// the premises' own conclusions, and each is centred on it as far as the room allows. Stacked
    /// lines start at a bracket instead, lest one pass for a premise of the next.
    pub fn set(self, lines: &[Line]) -> Inference {
        let Self { extent, is_condition_above, is_stacked, room, medium } = self;
        // In LaTeX a stack is one box, labels and all.
        let base = |line: &Line| match (is_stacked, medium) {
            (true, Medium::Latex) => 2.0 * BRACKET + line.block.width(),
            (true, _) => BRACKET + line.block.base,
            (false, _) => line.block.base,
        };
        let raised = if is_condition_above { extent.condition } else { 0.0 };
        let bar = lines.iter().map(base).fold(extent.judgement.max(raised), f32::max);
        let start = (extent.judgement - bar) / 2.0;
        let own = Span { left: start, right: start + bar + extent.label(!is_condition_above) };
        // A label is centred on its bar, so it reaches into the strip above.
        let mut block = Block {
            contour: vec![own; ROW_STRIPS + 1],
            base: extent.judgement,
            ends_in_bar: lines.is_empty(),
        };
        let spanned = Span { left: start, right: start + bar };
        let mut height = ROW_STRIPS + if is_condition_above { NOTE_STRIPS } else { 0 };
        let mut premises = Vec::new();
        for (number, line) in lines.iter().enumerate().rev() {
            block.contour.resize(block.contour.len().max(height), spanned);
            let (centred, bounds) = ((bar - base(line)) / 2.0, line.block.bounds());
            let excess = if medium == Medium::Latex { 0.0 } else { centred + bounds.right - room };
            let centred = centred - excess.min(centred + bounds.left).max(0.0);
            let shift = start + if is_stacked { BRACKET - bounds.left } else { centred };
            block.cover(&line.block, shift, height);
            let offset =
                |by: &f32| Offset { right: shift + by, up: height as f32 * STRIP, line: number };
            premises.extend(line.shifts.iter().rev().map(offset));
            // Close over a bar, a judgement would pass for its premise.
            height += line.block.contour.len() + usize::from(line.block.ends_in_bar);
        }
        if lines.is_empty() {
            block.contour.resize(block.contour.len().max(height), spanned);
        }
        let stack = &mut block.contour[ROW_STRIPS..];
        let bracket = if is_stacked { stack.len() as f32 * STRIP } else { 0.0 };
        if is_stacked {
            stack.iter_mut().for_each(|span| span.left = span.left.min(start));
        }
        premises.reverse();
        Inference { block, bar: (start, start + bar), premises, bracket, is_condition_above }
    }

    pub fn fits(self, lines: &[Line]) -> bool {
        self.set(lines).block.width() <= self.room
    }
}
