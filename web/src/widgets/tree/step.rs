//! One step of a tree: its judgement, its bar and its rule.

use super::layout::StepBox;
use super::viewport::{ALWAYS_TYPESET, Area};
use super::{Steps, TreeProps};
use crate::widgets::math;
use unfold_view::Math;
use unfold_view::tree::{Shape, Step};
use yew::prelude::*;

/// For screen readers, in place of a bar and of a question mark.
const BY: &str = " by ";
const OPEN: &str = ", open";

#[derive(Properties)]
struct TextProps {
    steps: Steps,
    index: usize,
    /// The rule with its side condition, rather than the judgement.
    is_label: bool,
}

impl PartialEq for TextProps {
    fn eq(&self, other: &Self) -> bool {
        self.steps.0[self.index] == other.steps.0[other.index]
    }
}

/// Apart from its step_box, so that it is not rendered again when the tree grows around it.
#[component]
fn Text(TextProps { steps, index, is_label }: &TextProps) -> Html {
    let step = &steps.0[*index];
    if !is_label {
        return html! { <span class="judgement">{math(&step.judgement)}</span> };
    }
    html! {
        <span class="rule">
            <span class="unseen">{BY}</span>
            <span class="rule-name">{math(&step.rule)}</span>{" "}
            <span class="rule-condition">{math(&step.condition)}</span>
        </span>
    }
}

/// The text of a step, as a screen reader gets it from a typeset one.
fn plain(step: &Step) -> String {
    let pieces = |math: &Math| math.0.iter().map(|piece| piece.text.as_str()).collect::<String>();
    match step.shape {
        _ if step.has_bar() => {
            [&pieces(&step.judgement), BY, &pieces(&step.rule), " ", &pieces(&step.condition)]
                .concat()
        }
        Shape::Goal => pieces(&step.judgement) + OPEN,
        _ => pieces(&step.judgement),
    }
}

pub fn item(props: &TreeProps, index: usize, step_box: &StepBox, near: Area) -> Html {
    let step = &props.steps.0[index];
    let (shape, expanded) = match step.shape {
        Shape::Axiom => ("axiom", None),
        Shape::Unfolded => ("unfolded", Some("true")),
        Shape::Folded => ("folded", Some("false")),
        Shape::Goal => ("goal", None),
        Shape::More => ("more", None),
    };
    let selected = index as u32 == props.selected;
    let is_far = props.steps.0.len() > ALWAYS_TYPESET && !selected && !step_box.area.meets(near);
    let text = |is_label| html! { <Text steps={props.steps.clone()} {index} {is_label} /> };
    let content = match step.shape {
        _ if is_far => plain(step).into(),
        _ if step.has_bar() => {
            html! { <>{text(false)}<span class="bar" style={step_box.bar_style()}>{text(true)}</span></> }
        }
        Shape::Goal => html! { <>{text(false)}<span class="unseen">{OPEN}</span></> },
        _ => html! { <>{text(false)}</> },
    };
    html! {
        <div role="treeitem" key={step_box.key} class={classes!("step", shape, is_far.then_some("far"), (props.flagged == Some(index as u32)).then_some("flagged"))}
            style={step_box.style(props.outline)} data-step={index.to_string()} tabindex="-1"
            aria-level={(step.depth + 1).to_string()} aria-posinset={step_box.position.to_string()}
            aria-setsize={step_box.siblings.to_string()} aria-expanded={expanded} aria-selected={selected.to_string()}>
            {content}
        </div>
    }
}
