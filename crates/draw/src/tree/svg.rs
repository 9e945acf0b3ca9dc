//! A tree as a picture that stands alone.

use super::{CONDITION_GAP, LABEL_GAP, LABEL_SIZE, ROW};
use super::{
    Derivation, Figure, Frame, Item, Medium, Progress, Role, Shape, Step, footnote, part_name,
};
use crate::metrics::math_width;
use crate::svg::INK;
use crate::typeset::{EM, Sheet, TEXT_WIDTH};
use unfold_logic::Math;
use unfold_proof::say;

/// A part is no higher than about a page of a report.
const FRAME: Frame = Frame { width: TEXT_WIDTH, height: 60.0, medium: Medium::Svg };

/// In em, from a bar: the baselines of its judgement, of its label, and of what stands over it.
const JUDGEMENT_BASELINE: f32 = 1.15;
const LABEL_BASELINE: f32 = 0.2;
const ABOVE_BASELINE: f32 = -0.35;

/// Where there is no bar: the baseline of the name or mark that stands for the proof.
const HEAD_BASELINE: f32 = -0.1;

/// The length of a bracket's ends, and the room over and under it.
const BRACKET_INSET: f32 = 0.25;

/// The room before a part's conclusion, and after the definitions.
const NAME_GAP: f32 = 0.4;
const DEFINITIONS_GAP: f32 = 1.0;

fn draw(sheet: &mut Sheet, item: &Item, step: &Step) {
    let (top, (left, right)) = (item.bottom - ROW, item.bar);
    let mut centred = |math: &Math, baseline: f32, size: f32| {
        sheet.line(math, (left + right - math_width(&math.0) * size) / 2.0, top + baseline, size);
    };
    centred(&step.judgement, JUDGEMENT_BASELINE, 1.0);
    match (item.role, step.shape) {
        (Role::Cited(part), _) => return centred(&part_name(part), HEAD_BASELINE, 1.0),
        (_, Shape::Goal) => return centred(&Math::default().symbol("?"), HEAD_BASELINE, 1.0),
        (_, Shape::Folded) => return centred(&Math::default().symbol("⋮"), HEAD_BASELINE, 1.0),
        (_, Shape::More) => return,
        _ if item.is_condition_above => centred(&step.condition, ABOVE_BASELINE, LABEL_SIZE),
        _ if step.condition.is_empty() => {}
        _ => {
            let after = right + LABEL_GAP + math_width(&step.rule.0) * LABEL_SIZE + CONDITION_GAP;
            sheet.line(&step.condition, after, top + LABEL_BASELINE, LABEL_SIZE);
        }
    }
    sheet.line(&step.rule, right + LABEL_GAP, top + LABEL_BASELINE, LABEL_SIZE);
    let [left, top, right] = [left, top, right].map(|length| length * EM);
    let mut path = format!("M{left:.1} {top:.1}H{right:.1}");
    if item.bracket > 0.0 {
        let (inset, height) = (BRACKET_INSET * EM, (item.bracket - 2.0 * BRACKET_INSET) * EM);
        path += &format!("M{:.1} {:.1}h-{inset}v-{height:.1}h{inset}", left + inset, top - inset);
    }
    sheet.body += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{INK}\"/>\n");
}

/// The tree as SVG, at most 900 pixels wide. Dots stand over a step whose proof is left out, and
/// `?` over an open goal.
pub fn svg(derivation: &Derivation) -> String {
    let figure = Figure::new(derivation, FRAME, Progress::default(), &|math| math_width(&math.0));
    let Derivation { steps, definitions } = figure.derivation(derivation);
    let mut sheet = Sheet { width: figure.width, ..Sheet::default() };
    definitions
        .iter()
        .for_each(|definition| sheet.paragraph(&say!("Let ", *definition, "."), 0.0, 1.0));
    sheet.height += if definitions.is_empty() { 0.0 } else { DEFINITIONS_GAP };
    sheet.body += &format!("<g transform=\"translate(0 {:.1})\">\n", sheet.height * EM);
    for (number, part) in figure.parts.iter().enumerate() {
        part.items.iter().for_each(|item| draw(&mut sheet, item, &steps[item.step]));
        if number > 0 {
            let (name, root) = (part_name(number).symbol(" :"), part.items[0]);
            let left = root.left - NAME_GAP - math_width(&name.0);
            sheet.line(&name, left, root.bottom - ROW + JUDGEMENT_BASELINE, 1.0);
        }
    }
    sheet.body += "</g>\n";
    sheet.height += figure.height;
    if let Some(note) = footnote(steps) {
        sheet.paragraph(&Math::default().symbol("† ").operator(note), 0.0, LABEL_SIZE);
    }
    sheet.finish("Proof")
}
