//! A tree of inferences, as a textbook sets it or as an outline.
//!
//! Its elements are siblings that are placed by the layout, not nested, so a proof may be
//! thousands of steps deep.

mod places;
mod sight;

use super::{button, keep_in_view, math};
use crate::host;
use places::{Place, arrange, css};
use sight::{ALL_IN_SIGHT, Area, kept};
use std::rc::Rc;
use unfold_draw::tree::{Shape, Step};
use unfold_syntax::Math;
use unfold_view::proof::Move;
use web_sys::Element;
use yew::prelude::*;

/// The most that a tree shrinks by itself to fit, and the range of zooming by hand.
const LEAST_FIT: f32 = 0.78;
const ZOOM: (f32, f32) = (0.3, 2.5);
const OUTLINE_SIZE: f32 = 0.9;

/// For screen readers, in place of a bar and of a question mark.
const BY: &str = " by ";
const OPEN: &str = ", open";

/// Steps, compared by identity.
#[derive(Clone)]
pub struct Steps(pub Rc<[Step]>);

impl PartialEq for Steps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
pub struct TreeProps {
    pub label: &'static str,
    pub steps: Steps,
    pub selected: u32,
    /// A step to point out as wrong.
    #[prop_or_default]
    pub flagged: Option<u32>,
    #[prop_or_default]
    pub outline: bool,
    /// Leaves the arrow keys and space to the lecture.
    #[prop_or_default]
    pub lecture: bool,
    /// A click is a [`Move::Toggle`]; the other moves come from the keyboard.
    pub on_move: Callback<Move>,
}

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

/// Apart from its place, so that it is not rendered again when the tree grows around it.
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

fn item(props: &TreeProps, index: usize, place: &Place, sight: Area) -> Html {
    let step = &props.steps.0[index];
    let (shape, expanded) = match step.shape {
        Shape::Axiom => ("axiom", None),
        Shape::Unfolded => ("unfolded", Some("true")),
        Shape::Folded => ("folded", Some("false")),
        Shape::Goal => ("goal", None),
        Shape::More => ("more", None),
    };
    let selected = index as u32 == props.selected;
    let is_far = props.steps.0.len() > ALL_IN_SIGHT && !selected && !place.area.meets(sight);
    let text = |is_label| html! { <Text steps={props.steps.clone()} {index} {is_label} /> };
    let content = match step.shape {
        _ if is_far => plain(step).into(),
        _ if step.has_bar() => {
            html! { <>{text(false)}<span class="bar" style={place.bar_style()}>{text(true)}</span></> }
        }
        Shape::Goal => html! { <>{text(false)}<span class="unseen">{OPEN}</span></> },
        _ => html! { <>{text(false)}</> },
    };
    html! {
        <div role="treeitem" key={place.key} class={classes!("step", shape, is_far.then_some("far"), (props.flagged == Some(index as u32)).then_some("flagged"))}
            style={place.style(props.outline)} data-step={index.to_string()} tabindex="-1"
            aria-level={(step.depth + 1).to_string()} aria-posinset={place.position.to_string()}
            aria-setsize={place.siblings.to_string()} aria-expanded={expanded} aria-selected={selected.to_string()}>
            {content}
        </div>
    }
}

/// The styles of the paper and of the tree on it. A textbook's tree is scaled as a picture, since
/// at a new font size all its text would be set again.
fn scaled((width, height): (f32, f32), outline: bool, scale: f32) -> [String; 2] {
    if outline {
        return [
            format!("font-size:{}em", css(OUTLINE_SIZE * scale)),
            format!("height:{}em", css(height)),
        ];
    }
    let frame = |scale| format!("width:{}em;height:{}em", css(width * scale), css(height * scale));
    [frame(scale), format!("{};transform:scale({})", frame(1.0), css(scale))]
}

/// The viewport's em in pixels, which zooming does not change.
fn em(viewport: &Element) -> f32 {
    let ruler =
        viewport.first_element_child().map(|ruler| ruler.get_bounding_client_rect().width());
    ruler.map_or(18.0, |width| width.max(1.0) as f32)
}

/// The scale at which a tree of this size fits, if that is below 1.
fn fit(viewport: &Element, (width, height): (f32, f32)) -> f32 {
    let em = em(viewport);
    let room = |pixels: i32, needed: f32| (pixels as f32 / em - 0.5) / needed;
    room(viewport.client_width(), width).min(room(viewport.client_height(), height)).min(1.0)
}

fn key_move(key: &str) -> Option<Move> {
    Some(match key {
        "ArrowDown" => Move::Next,
        "ArrowUp" => Move::Previous,
        "ArrowRight" => Move::In,
        "ArrowLeft" => Move::Out,
        "Home" => Move::First,
        "End" => Move::Last,
        "Enter" | " " => Move::ToggleSelected,
        "*" => Move::UnfoldAll,
        "PageDown" => Move::Forward,
        "PageUp" => Move::Back,
        _ => return None,
    })
}

#[component]
pub fn TreeView(props: &TreeProps) -> Html {
    let (viewport, paper) = (use_node_ref(), use_node_ref());
    let (zoom, scale) = (use_state(|| None::<f32>), use_mut_ref(|| 1.0f32));
    let arranged = use_memo((props.steps.clone(), props.outline), |(steps, outline)| {
        arrange(&steps.0, *outline)
    });
    let (places, size) = (&arranged.0, arranged.1);

    let sight = use_state_eq(Area::default);
    let look = {
        let (viewport, sight, scale) = (viewport.clone(), sight.setter(), Rc::clone(&scale));
        let (is_large, size) =
            (places.len() > ALL_IN_SIGHT, if props.outline { OUTLINE_SIZE } else { 1.0 });
        Callback::from(move |()| {
            if let Some(viewport) = viewport.cast().filter(|_| is_large) {
                sight.set(Area::around(&viewport, em(&viewport) * size * *scale.borrow()));
            }
        })
    };
    let (watched, resized) = (viewport.clone(), look.clone());
    let onscroll = look.reform(|_: Event| ());
    use_effect_with((places.len() > ALL_IN_SIGHT, props.outline), move |_| {
        let watch = watched.cast().and_then(|viewport| host::SizeWatch::new(&viewport, resized));
        move || drop(watch)
    });

    let tab_stop = use_mut_ref(|| None::<Element>);
    let effect = (viewport.clone(), paper.clone(), Rc::clone(&scale));
    use_effect_with(
        (props.steps.clone(), props.selected, props.outline, props.lecture, *zoom),
        move |&(_, _, outline, _, zoom)| {
            let (viewport, paper, scale) = effect;
            let Some(viewport) = viewport.cast::<Element>() else { return };
            let fit = if outline { 1.0 } else { fit(&viewport, size) };
            // A zoom of 0 asks for the whole tree.
            let chosen = zoom
                .map_or(fit.max(LEAST_FIT), |zoom| if zoom > 0.0 { zoom } else { fit.max(ZOOM.0) });
            if scale.replace(chosen) != chosen {
                let inwards = std::iter::successors(paper.cast(), Element::first_element_child);
                for (element, style) in inwards.zip(scaled(size, outline, chosen)) {
                    drop(element.set_attribute("style", &style));
                }
            }
            if let Ok(Some(step)) = viewport.query_selector("[aria-selected=true]") {
                // Only now: on a focused step it forces a layout, and so would amid rendering.
                for (element, index) in
                    [(tab_stop.replace(Some(step.clone())), "-1"), (Some(step.clone()), "0")]
                {
                    element.inspect(|element| drop(element.set_attribute("tabindex", index)));
                }
                if viewport.contains(host::document().active_element().as_deref()) {
                    host::focus(Some(step.clone()));
                }
                keep_in_view(&viewport, &step);
            }
            look.emit(());
        },
    );

    let (on_move, lecture) = (props.on_move.clone(), props.lecture);
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let plain = !(event.ctrl_key() || event.alt_key() || event.meta_key());
        if let Some(action) =
            key_move(&event.key()).filter(|_| plain && (!lecture || event.key() == "Enter"))
        {
            event.prevent_default();
            on_move.emit(action);
        }
    });
    let on_move = props.on_move.clone();
    let onclick = Callback::from(move |event: MouseEvent| {
        let step = host::closest(&event, "[data-step]")
            .and_then(|step| step.get_attribute("data-step")?.parse().ok());
        step.inspect(|&step| on_move.emit(Move::Toggle(step)));
    });
    let zoom_by = |factor: f32| {
        let (zoom, scale) = (zoom.clone(), Rc::clone(&scale));
        Callback::from(move |_| {
            zoom.set(Some(if factor > 0.0 {
                (*scale.borrow() * factor).clamp(ZOOM.0, ZOOM.1)
            } else {
                0.0
            }))
        })
    };

    let [paper_style, style] = scaled(size, props.outline, *scale.borrow());
    let kept = kept(places.len(), props.selected as usize);
    let present = places
        .iter()
        .enumerate()
        .filter(|(index, place)| kept.contains(index) || place.area.meets(*sight));
    html! {
        <div class="tree-frame">
            <div class="tree-viewport" ref={viewport} {onscroll}>
                <div class="tree-ruler" />
                <div class={if props.outline { "tree outline" } else { "tree textbook" }} style={paper_style} ref={paper}>
                    <div role="tree" aria-label={props.label} {style} {onkeydown} {onclick}>
                        {for present.map(|(index, place)| item(props, index, place, *sight))}
                    </div>
                </div>
            </div>
            <div class="tree-zoom">
                {button("−", "Zoom out of the tree", true, zoom_by(0.8))}
                {button("+", "Zoom in on the tree", true, zoom_by(1.25))}
                {button("Fit", "Fit the tree", true, zoom_by(0.0))}
            </div>
        </div>
    }
}
