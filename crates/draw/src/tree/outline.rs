//! A tree as an outline that fits a width: a step under the one before, indented by its depth.

use super::{Derivation, Item, LABEL_SIZE, ROW, Step};
use unfold_logic::{Math, Piece};

/// In em, as in the page's stylesheet: the height of a line, the room for the sign before a step, and
/// the gaps before its rule and its side condition.
const LINE: f32 = 1.6;
const SIGN: f32 = 1.2;
const RULE_GAP: f32 = 1.0;
const CONDITION_GAP: f32 = 0.5;

const INDENT: f32 = 0.9;

/// The most of the width that indents take.
const INDENTED_SHARE: f32 = 0.3;

pub struct Outline {
    pub items: Vec<Item>,
    pub height: f32,
    /// The derivation with line breaks in its texts, if some step needs one.
    pub broken: Option<Derivation>,
}

/// Fills lines of one width.
struct Lines<'a> {
    room: f32,
    used: f32,
    count: usize,
    measure: &'a dyn Fn(&Math) -> f32,
}

impl Lines<'_> {
    /// Makes room for `width` more, and tells whether that takes a new line.
    fn add(&mut self, width: f32) -> bool {
        let is_new = self.used > 0.0 && self.used + width > self.room;
        self.count += usize::from(is_new);
        self.used = if is_new { width } else { self.used + width };
        is_new
    }

    /// `math` in type of this size, broken after a space where it can be, and else anywhere.
    fn fill(&mut self, math: &Math, size: f32) -> Math {
        let mut filled = Math::default();
        let mut add = |lines: &mut Self, pieces: &[Piece]| {
            if lines.add(size * (lines.measure)(&Math(pieces.to_vec()))) {
                filled.0.push(Piece { text: "\n".into(), ..pieces[0].clone() });
            }
            filled.0.extend_from_slice(pieces);
        };
        for word in math.0.split_inclusive(|piece| piece.text.ends_with(' ')) {
            if size * (self.measure)(&Math(word.to_vec())) <= self.room {
                add(self, word);
                continue;
            }
            for piece in word {
                let letter = |c: char| Piece { text: c.into(), ..piece.clone() };
                piece.text.chars().for_each(|c| add(self, &[letter(c)]));
            }
        }
        filled
    }

    /// `step` in as many lines as it needs; `None` if that is one.
    fn set(&mut self, step: &Step) -> Option<Step> {
        let [rule, condition] = [&step.rule, &step.condition].map(|text| (self.measure)(text));
        let rule = if step.has_bar() { RULE_GAP + LABEL_SIZE * rule + CONDITION_GAP } else { 0.0 };
        let label = if step.has_bar() { rule + LABEL_SIZE * condition } else { 0.0 };
        if (self.measure)(&step.judgement) + label <= self.room {
            return None;
        }
        let mut step = Step { judgement: self.fill(&step.judgement, 1.0), ..step.clone() };
        if step.has_bar() {
            if self.add(label) {
                step.judgement = step.judgement.symbol("\n");
            }
            self.used += rule - label;
            step.condition = self.fill(&step.condition, LABEL_SIZE);
        }
        Some(step)
    }
}

impl Outline {
    /// `width` and the widths that `measure` gives are in em.
    pub fn new(derivation: &Derivation, width: f32, measure: &dyn Fn(&Math) -> f32) -> Self {
        let deepest = derivation.steps.iter().map(|step| step.depth).max().unwrap_or(0).max(1);
        let indent = INDENT.min(INDENTED_SHARE * width / deepest as f32);
        let mut outline = Self { items: Vec::new(), height: 0.0, broken: None };
        for (index, step) in derivation.steps.iter().enumerate() {
            let left = step.depth as f32 * indent;
            let mut lines = Lines { room: width - left - SIGN, used: 0.0, count: 1, measure };
            if let Some(step) = lines.set(step) {
                outline.broken.get_or_insert_with(|| derivation.clone()).steps[index] = step;
            }
            let bottom = outline.height + ROW;
            outline.items.push(Item { step: index, left, bottom, ..Item::default() });
            outline.height += lines.count as f32 * LINE;
        }
        outline
    }
}
