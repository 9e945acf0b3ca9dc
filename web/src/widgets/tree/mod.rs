//! A tree of inferences, as a textbook sets it or as an outline.
//!
//! Its elements are siblings that are placed by the layout, not nested, so a proof may be
//! thousands of steps deep.

mod layout;
mod step;
mod viewport;

use super::{button, keep_in_view};
use crate::host;
use layout::arrange;
use std::rc::Rc;
use step::item;
use unfold_view::proof::Move;
use unfold_view::tree::Step;
use viewport::{ALWAYS_TYPESET, Area, kept};
use web_sys::Element;
use yew::prelude::*;

/// The most that a tree shrinks by itself to fit, and the range of zooming by hand.
const LEAST_FIT: f32 = 0.78;
const ZOOM: (f32, f32) = (0.3, 2.5);
const ZOOM_STEP: f32 = 1.25;
const OUTLINE_SIZE: f32 = 0.9;

/// In pixels, until the viewport can be measured.
const DEFAULT_EM: f32 = 18.0;

/// In em: what a fitted tree leaves free, so that rounding brings no scroll bar.
const FIT_SLACK: f32 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Zoom {
    /// Shrunk to fit, but no further than [`LEAST_FIT`].
    Automatic,
    /// The whole tree.
    Fit,
    Scale(f32),
}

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

/// The styles of the paper and of the tree on it. A textbook's tree is scaled as a picture, since
/// at a new font size all its text would be set again.
fn scaled((width, height): (f32, f32), outline: bool, scale: f32) -> [String; 2] {
    if outline {
        return [
            format!("font-size:{:.2}em", OUTLINE_SIZE * scale),
            format!("height:{height:.2}em"),
        ];
    }
    let frame = |scale: f32| format!("width:{:.2}em;height:{:.2}em", width * scale, height * scale);
    [frame(scale), format!("{};transform:scale({scale:.2})", frame(1.0))]
}

/// The viewport's em in pixels, which zooming does not change.
fn em(viewport: &Element) -> f32 {
    let ruler =
        viewport.first_element_child().map(|ruler| ruler.get_bounding_client_rect().width());
    ruler.map_or(DEFAULT_EM, |width| width.max(1.0) as f32)
}

/// The scale at which a tree of this size fits, if that is below 1.
fn fit(viewport: &Element, (width, height): (f32, f32)) -> f32 {
    let em = em(viewport);
    let room = |pixels: i32, needed: f32| (pixels as f32 / em - FIT_SLACK) / needed;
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
    let (zoom, scale) = (use_state(|| Zoom::Automatic), use_mut_ref(|| 1.0f32));
    let arranged = use_memo((props.steps.clone(), props.outline), |(steps, outline)| {
        arrange(&steps.0, *outline)
    });
    let (boxes, size) = (&arranged.0, arranged.1);

    let near = use_state_eq(Area::default);
    let update_near = {
        let (viewport, near, scale) = (viewport.clone(), near.setter(), Rc::clone(&scale));
        let (is_large, size) =
            (boxes.len() > ALWAYS_TYPESET, if props.outline { OUTLINE_SIZE } else { 1.0 });
        Callback::from(move |()| {
            if let Some(viewport) = viewport.cast().filter(|_| is_large) {
                near.set(Area::around(&viewport, em(&viewport) * size * *scale.borrow()));
            }
        })
    };
    let (watched, resized) = (viewport.clone(), update_near.clone());
    let onscroll = update_near.reform(|_: Event| ());
    use_effect_with((boxes.len() > ALWAYS_TYPESET, props.outline), move |_| {
        let watch = watched.cast().and_then(|viewport| host::SizeWatch::new(&viewport, resized));
        move || drop(watch)
    });

    // Asked before rendering, which may remove the step that has the focus.
    let focused = host::document().active_element();
    let had_focus = viewport.get().is_some_and(|viewport| viewport.contains(focused.as_deref()));
    let tab_stop = use_mut_ref(|| None::<Element>);
    let effect = (viewport.clone(), paper.clone(), Rc::clone(&scale));
    use_effect_with(
        (props.steps.clone(), props.selected, props.outline, props.lecture, *zoom),
        move |&(_, _, outline, _, zoom)| {
            let (viewport, paper, scale) = effect;
            let Some(viewport) = viewport.cast::<Element>() else { return };
            let fit = if outline { 1.0 } else { fit(&viewport, size) };
            let chosen = match zoom {
                Zoom::Automatic => fit.max(LEAST_FIT),
                Zoom::Fit => fit.max(ZOOM.0),
                Zoom::Scale(scale) => scale,
            };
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
                if had_focus {
                    host::focus(Some(step.clone()));
                }
                keep_in_view(&viewport, &step);
            }
            update_near.emit(());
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
            zoom.set(Zoom::Scale((*scale.borrow() * factor).clamp(ZOOM.0, ZOOM.1)))
        })
    };
    let set_zoom = zoom.setter();

    let [paper_style, style] = scaled(size, props.outline, *scale.borrow());
    let kept = kept(boxes.len(), props.selected as usize);
    let present = boxes
        .iter()
        .enumerate()
        .filter(|(index, step_box)| kept.contains(index) || step_box.area.meets(*near));
    html! {
        <div class="tree-frame">
            <div class="tree-viewport" ref={viewport} {onscroll}>
                <div class="tree-ruler" />
                <div class={if props.outline { "tree outline" } else { "tree textbook" }} style={paper_style} ref={paper}>
                    <div role="tree" aria-label={props.label} {style} {onkeydown} {onclick}>
                        {for present.map(|(index, step_box)| item(props, index, step_box, *near))}
                    </div>
                </div>
            </div>
            <div class="tree-zoom">
                {button("−", "Zoom out of the tree", true, zoom_by(1.0 / ZOOM_STEP))}
                {button("+", "Zoom in on the tree", true, zoom_by(ZOOM_STEP))}
                {button("Fit", "Fit the tree", true, Callback::from(move |_| set_zoom.set(Zoom::Fit)))}
            </div>
        </div>
    }
}
