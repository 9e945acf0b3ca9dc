//! One step of a tree: its judgement, its bar and its rule.

use super::layout::{Arrangement, StepBox};
use crate::widgets::{explained, math, rule_name, with_names};
use std::rc::Rc;
use unfold_view::Math;
use unfold_view::bidi::isolated;
use unfold_view::glossary::Term;
use unfold_view::tree::{Derivation, Item, ROW, Role, Shape, Step, part_name};
use yew::prelude::*;

/// For screen readers, in place of a bar, a question mark, a tick and a part's name.
const BY: &str = " by ";
const OPEN: &str = ", open";
const FINISHED: &str = ", finished";
const PROVED_IN: &str = ", proved in ";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// With `true`, its signs can be pointed at for their meaning.
    Judgement(bool),
    /// With `true`, the side condition follows the rule's name.
    Label(bool),
}

#[derive(Properties)]
struct TextProps {
    derivation: Rc<Derivation>,
    index: usize,
    kind: Kind,
}

impl PartialEq for TextProps {
    fn eq(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|props| &props.derivation.steps[props.index]);
        self.kind == other.kind
            && (&a.judgement, &a.rule, &a.condition) == (&b.judgement, &b.rule, &b.condition)
    }
}

/// Apart from its box, so that it is not rendered again when the tree grows around it.
#[component]
fn Text(TextProps { derivation, index, kind }: &TextProps) -> Html {
    let step = &derivation.steps[*index];
    match *kind {
        Kind::Judgement(true) => {
            html! { <span class="judgement">{explained(&step.judgement)}</span> }
        }
        Kind::Judgement(false) => html! { <span class="judgement">{math(&step.judgement)}</span> },
        Kind::Label(has_condition) => html! {
            <span class="rule">
                <span class="unseen">{BY}</span>
                {rule_name(&step.rule)}{" "}
                if has_condition {
                    <span class="rule-condition">{explained(&step.condition)}</span>
                }
            </span>
        },
    }
}

fn flat(math: &Math) -> String {
    math.0.iter().map(|piece| piece.text.as_str()).collect()
}

/// The text of a step, as a screen reader gets it from a typeset one.
fn plain(step: &Step, StepBox { item, part, .. }: &StepBox) -> String {
    let rest = match (item.role, step.shape) {
        (Role::Cited(part), _) => [PROVED_IN, &flat(&part_name(part))].concat(),
        (Role::Finished, _) => FINISHED.into(),
        (_, Shape::Goal) => OPEN.into(),
        _ if step.has_bar() => [BY, &flat(&step.rule), " ", &flat(&step.condition)].concat(),
        _ => String::new(),
    };
    [flat(&step.judgement), rest, part.map(|part| flat(&part_name(part))).unwrap_or_default()]
        .concat()
}

/// How a step is shown, besides where.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    /// Its judgement in full, if letters stand for parts of it.
    pub unshortened: Option<&'a Math>,
    pub is_selected: bool,
    /// Whether it is on the way from the selected step to the root.
    pub is_below: bool,
    pub is_flagged: bool,
    /// Whether it is so far from the screen that plain text will do.
    pub is_far: bool,
    /// Whether it is where its signs first appear.
    pub is_explained: bool,
}

fn content(derivation: &Rc<Derivation>, step_box: &StepBox, look: Look) -> Html {
    let Item { step: index, role, left, bar, bracket, is_condition_above, .. } = step_box.item;
    let step = &derivation.steps[index];
    let text = |kind| html! { <Text derivation={Rc::clone(derivation)} {index} {kind} /> };
    let unseen = |text: &str| html! { <span class="unseen">{text}</span> };
    let rest = match (role, step.shape) {
        (Role::Cited(part), _) => html! {
            <span class="part-reference" data-part={part.to_string()} data-explains={Term::Part.explanation()}>
                {unseen(PROVED_IN)}{math(&part_name(part))}
            </span>
        },
        (Role::Finished, _) => {
            html! { <span class="tick" data-explains={Term::Finished.explanation()}>{unseen(FINISHED)}</span> }
        }
        (_, Shape::Goal) => unseen(OPEN),
        _ if step.has_bar() => html! {
            <span class="bar" style={format!("left:{:.2}em;width:{:.2}em", bar.0 - left, bar.1 - bar.0)}>
                {text(Kind::Label(!is_condition_above))}
                if is_condition_above {
                    <span class="rule-condition raised">{explained(&step.condition)}</span>
                }
                if bracket > 0.0 {
                    <span class="bracket" style={format!("height:{bracket:.2}em")} />
                }
            </span>
        },
        _ => Html::default(),
    };
    html! {
        <>
            {text(Kind::Judgement(look.is_explained))}{rest}
            if let Some(part) = step_box.part {
                <span class="part-name" data-back="">{math(&part_name(part))}</span>
            }
        </>
    }
}

pub fn item(arrangement: &Arrangement, step_box: &StepBox, look: Look) -> Html {
    let Item { step: index, role, left, bottom, .. } = step_box.item;
    let step = &arrangement.derivation.steps[index];
    let (shape, expanded) = match (role, step.shape) {
        (Role::Finished, _) => ("finished", Some("false")),
        (Role::Cited(_), _) => ("cited", Some("true")),
        (_, Shape::Axiom) => ("axiom", None),
        (_, Shape::Unfolded) => ("unfolded", Some("true")),
        (_, Shape::Folded) => ("folded", Some("false")),
        (_, Shape::Goal) => ("goal", None),
        (_, Shape::More) => ("more", None),
    };
    let marks = [(look.is_far, "far"), (look.is_flagged, "flagged"), (look.is_below, "below")];
    let class = classes!(
        "step",
        shape,
        Vec::from_iter(marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1))
    );
    let style = format!("left:{left:.2}em;top:{:.2}em", bottom - ROW);
    let content = if look.is_far {
        with_names(&plain(step, step_box))
    } else {
        content(&arrangement.derivation, step_box, look)
    };
    let title = look.unshortened.map(|whole| isolated(&whole.to_string()).into_owned());
    if step_box.is_echo {
        return html! { <div key={step_box.key} aria-hidden="true" {class} {style} {title} data-step={index.to_string()}>{content}</div> };
    }
    html! {
        <div role="treeitem" key={step_box.key} {class} {style} {title} data-step={index.to_string()} tabindex="-1"
            aria-level={(step.depth + 1).to_string()} aria-posinset={step_box.position.to_string()}
            aria-setsize={step_box.siblings.to_string()} aria-expanded={expanded} aria-selected={look.is_selected.to_string()}>
            {content}
        </div>
    }
}
