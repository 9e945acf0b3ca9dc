//! A derivation as it is drawn: its parts, and where each judgement and bar stands.

use super::block::{Extent, Frame, LABEL_SIZE, Medium};
use super::cut::{Cuts, cut};
use super::forms::{Form, Forms, Progress};
use super::shorten::shorten;
use super::{Derivation, Step};
use rustc_hash::FxHashMap;
use unfold_logic::Math;

/// In em: the room for a part's name, left of its conclusion.
const NAME_WIDTH: f32 = 3.0;

/// The room between parts that stand side by side, and between rows of parts.
const PART_GAP: f32 = 1.8;
const ROW_GAP: f32 = 1.1;

/// How a step appears in one place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// As its shape has it, with or without a bar.
    #[default]
    Own,
    /// One ticked line for a finished branch.
    Finished,
    /// Its judgement under the name of this part, which proves it.
    Cited(usize),
}

/// One judgement in a part. Lengths are in em, from the top left of the figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Item {
    pub step: usize,
    pub role: Role,
    /// 0 for the conclusion of its part.
    pub depth: usize,
    /// Which line of its conclusion's premises it is in, from the top.
    pub line: usize,
    pub left: f32,
    pub width: f32,
    /// The bottom of its row. Its bar, if it has one, is a [`ROW`](super::ROW) higher.
    pub bottom: f32,
    pub bar: (f32, f32),
    /// How far over the bar a bracket reaches, at its left end, if the premises are stacked.
    pub bracket: f32,
    /// Whether the side condition stands over the bar, and not after the rule's name.
    pub is_condition_above: bool,
}

/// A tree that fits the frame. The first part has the root; the others have a [`part_name`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    /// Each conclusion before its premises.
    pub items: Vec<Item>,
    /// Which row of parts it stands in.
    pub row: usize,
    /// Its left, top, width and height.
    pub area: [f32; 4],
}

/// `𝒟₁` for part 1.
pub fn part_name(part: usize) -> Math {
    Math::default().symbol("𝒟").subscript(Math::default().operator(&part.to_string()))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub parts: Vec<Part>,
    pub width: f32,
    pub height: f32,
    /// For each step, the one that is shown for it: itself, unless it is within a finished or a
    /// repeated branch.
    pub shown_as: Vec<usize>,
    /// The derivation with further letters, if a judgement was too wide by itself.
    shortened: Option<Derivation>,
}

impl Figure {
    /// Fits `derivation` into `frame`. `measure` gives the width of a text in em.
    pub fn new(
        derivation: &Derivation,
        frame: Frame,
        progress: Progress,
        measure: &dyn Fn(&Math) -> f32,
    ) -> Self {
        let named = Frame { width: frame.width - NAME_WIDTH, ..frame };
        let mut extents = extents(&derivation.steps, measure);
        let shortened = shorten(derivation, &extents, named, measure);
        let steps = &shortened.as_ref().unwrap_or(derivation).steps;
        if steps.is_empty() {
            return Self::default();
        } else if shortened.is_some() {
            extents = self::extents(steps, measure);
        }
        let mut forms = Forms::new(steps, progress);
        let mut cuts = cut(steps, &extents, &forms, frame);
        if !cuts.is_whole {
            forms.share(steps);
            cuts = cut(steps, &extents, &forms, named);
        }
        let shown_as = (0..steps.len()).map(|step| forms.shown_as(step)).collect();
        let parts = shared_last(parts(&extents, &forms, &cuts, frame.medium), &forms);
        let mut figure = Self { parts, shown_as, shortened, ..Self::default() };
        figure.flow(frame.width);
        figure
    }

    /// The texts to draw, given the derivation that the figure was made of.
    pub fn derivation<'a>(&'a self, original: &'a Derivation) -> &'a Derivation {
        self.shortened.as_ref().unwrap_or(original)
    }

    /// The heights at which a line could stand between two rows of parts.
    pub fn dividers(&self) -> Vec<f32> {
        let ends = self.parts.windows(2).filter(|pair| pair[0].row != pair[1].row);
        ends.map(|pair| pair[0].area[1] + pair[0].area[3] + ROW_GAP / 2.0).collect()
    }

    /// Sets the parts in centred rows, like words in a paragraph. The first has a row to itself.
    fn flow(&mut self, room: f32) {
        let mut rows: Vec<f32> = Vec::new();
        for (number, part) in self.parts.iter_mut().enumerate() {
            let width = part.area[2];
            match rows.last_mut().filter(|used| number > 1 && **used + PART_GAP + width <= room) {
                Some(used) => *used += PART_GAP + width,
                None => rows.push(width),
            }
            part.row = rows.len() - 1;
        }
        self.width = rows.iter().copied().fold(0.0, f32::max);
        self.height = -ROW_GAP;
        for (parts, used) in self.parts.chunk_by_mut(|a, b| a.row == b.row).zip(rows) {
            self.height += ROW_GAP + parts.iter().map(|part| part.area[3]).fold(0.0, f32::max);
            let mut left = (self.width - used) / 2.0;
            for part in parts {
                let [start, _, width, height] = part.area;
                for item in &mut part.items {
                    item.left += left - start;
                    item.bar = (item.bar.0 + left - start, item.bar.1 + left - start);
                    item.bottom += self.height;
                }
                part.area = [left, self.height - height, width, height];
                left += width + PART_GAP;
            }
        }
    }
}

fn extents(steps: &[Step], measure: &dyn Fn(&Math) -> f32) -> Vec<Extent> {
    let extent = |step: &Step| {
        let label = |text| if step.has_bar() { LABEL_SIZE * measure(text) } else { 0.0 };
        Extent {
            judgement: measure(&step.judgement),
            rule: label(&step.rule),
            condition: label(&step.condition),
        }
    };
    steps.iter().map(extent).collect()
}

/// The parts in the order in which they are first named, each placed from its own conclusion.
fn parts(extents: &[Extent], forms: &Forms, cuts: &Cuts, medium: Medium) -> Vec<Part> {
    let (mut roots, mut numbers) = (vec![0], FxHashMap::default());
    let mut parts = Vec::new();
    while let Some(&root) = roots.get(parts.len()) {
        let mut items = Vec::new();
        let mut stack = vec![(root, 0, 0, 0.0, 0.0)];
        while let Some((step, depth, line, left, bottom)) = stack.pop() {
            let width = extents[step].judgement;
            let mut item = Item {
                step,
                depth,
                line,
                left,
                width,
                bottom,
                bar: (left, left + width),
                ..Item::default()
            };
            if depth > 0 && cuts.is_cited[step] {
                let proof = if let Form::Repeat(first) = forms.of[step] { first } else { step };
                item.role = Role::Cited(*numbers.entry(proof).or_insert_with(|| {
                    roots.push(proof);
                    roots.len() - 1
                }));
            } else if let Some(inference) = &cuts.inferences[step] {
                item.bar = (left + inference.bar.0, left + inference.bar.1);
                item.bracket = inference.bracket;
                item.is_condition_above = inference.is_condition_above;
                for (premise, at) in forms.premises(step).into_iter().zip(&inference.premises).rev()
                {
                    stack.push((premise, depth + 1, at.line, left + at.right, bottom - at.up));
                }
            } else if forms.of[step] == Form::Finished {
                item.role = Role::Finished;
            }
            items.push(item);
        }
        let own = cuts.inferences[root].as_ref().map(|inference| inference.block.clone());
        let block = own.unwrap_or_else(|| cuts.block(root, extents[root], medium));
        // The name stands left of the conclusion, in whatever room the tree leaves there.
        let left = if root == 0 { block.left() } else { block.left().min(-NAME_WIDTH) };
        let area = [left, 0.0, block.left() + block.width() - left, block.height()];
        parts.push(Part { items, row: 0, area });
    }
    parts
}

/// Moves the parts that serve in several places to the end, as a book does its lemmas.
fn shared_last(parts: Vec<Part>, forms: &Forms) -> Vec<Part> {
    let mut parts: Vec<_> = parts.into_iter().enumerate().collect();
    parts.sort_by_key(|(_, part)| forms.is_shared[part.items[0].step]);
    let mut numbers = vec![0; parts.len()];
    parts.iter().enumerate().for_each(|(new, (old, _))| numbers[*old] = new);
    for item in parts.iter_mut().flat_map(|(_, part)| &mut part.items) {
        if let Role::Cited(part) = &mut item.role {
            *part = numbers[*part];
        }
    }
    parts.into_iter().map(|(_, part)| part).collect()
}
