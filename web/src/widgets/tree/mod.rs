//! A tree of inferences, as a textbook sets it or as an outline.
//!
//! Its elements are siblings that are placed by the layout, not nested, so a proof may be
//! thousands of steps deep.

use super::{button, math, measure};
use crate::host;
use std::rc::Rc;
use unfold_draw::tree::{Extent, LABEL_GAP, Shape, Step, layout};
use unfold_view::proof::Move;
use web_sys::Element;
use yew::prelude::*;

/// In em, as in the stylesheet.
const ROW: f32 = 1.9;
const MARKER: f32 = 1.3;
const LABEL_SIZE: f32 = 0.78;

/// The most that a tree shrinks by itself to fit, and the range of zooming by hand.
const LEAST_FIT: f32 = 0.78;
const ZOOM: (f32, f32) = (0.3, 2.5);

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

#[derive(Properties, PartialEq)]
struct ContentProps {
    step: Step,
}

/// Apart from its place, so that it is not rendered again when the tree grows around it.
#[component]
fn Content(ContentProps { step }: &ContentProps) -> Html {
    html! {
        <>
            <span class="judgement">{math(&step.judgement)}</span>
            if step.has_bar() {
                <span class="rule">
                    <span class="unseen">{" by "}</span>
                    <span class="rule-name">{math(&step.rule)}</span>{" "}
                    <span class="rule-condition">{math(&step.condition)}</span>
                </span>
            } else if step.shape == Shape::Goal {
                <span class="unseen">{", open"}</span>
            }
        </>
    }
}

/// A length in hundredths of an em; formatting floats would add much to the download.
fn em(length: f32) -> i32 {
    (length * 100.0).round() as i32
}

/// Each step's style, and the size of the whole in em.
fn arrange(steps: &[Step], outline: bool) -> (Vec<String>, f32, f32) {
    if outline {
        return (steps.iter().map(|step| format!("--depth:{}", step.depth)).collect(), 0.0, 0.0);
    }
    let extent = |step: &Step| match step.has_bar() {
        true => Extent {
            judgement: measure::width(&step.judgement),
            label: LABEL_SIZE
                * (measure::width(&step.rule) + 0.8 + measure::width(&step.condition)),
        },
        false => Extent { judgement: measure::width(&step.judgement), label: MARKER },
    };
    let layout = layout(steps, &steps.iter().map(extent).collect::<Vec<_>>());
    let styles = steps.iter().zip(&layout.places).map(|(step, place)| {
        let (left, row) = (em(place.left), em(step.depth as f32 * ROW));
        let (bar, span) = (em(place.bar_left - place.left), em(place.bar_right - place.bar_left));
        format!(
            "--x:{left};--y:{row};--bar:{bar};--span:{span};--label:{}",
            bar + span + em(LABEL_GAP)
        )
    });
    (styles.collect(), layout.width, (layout.rows as f32 + 0.4) * ROW)
}

/// Each step's number among its siblings, and how many they are.
fn siblings(steps: &[Step]) -> Vec<(u32, u32)> {
    let (mut counts, mut branch) = (vec![0; steps.len() + 1], Vec::new());
    let mut places = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        branch.truncate(step.depth as usize);
        let parent = branch.last().copied().unwrap_or(steps.len());
        counts[parent] += 1;
        places.push((counts[parent], parent));
        branch.push(index);
    }
    places.into_iter().map(|(place, parent)| (place, counts[parent])).collect()
}

/// Scrolls the viewport alone, so that the page around it stays put.
pub fn keep_in_view(viewport: &Element, step: &Element) {
    let (outer, inner) = (viewport.get_bounding_client_rect(), step.get_bounding_client_rect());
    let shift = |start: f64, end: f64, low: f64, high: f64, margin: f64| {
        let margin = margin.min((high - low - (end - start)) / 2.0).max(8.0);
        (start - margin - low).min((end + margin - high).max(0.0)) as i32
    };
    viewport.set_scroll_left(
        viewport.scroll_left()
            + shift(inner.left(), inner.right(), outer.left(), outer.right(), 220.0),
    );
    viewport.set_scroll_top(
        viewport.scroll_top()
            + shift(inner.top(), inner.bottom(), outer.top(), outer.bottom(), 2.4 * inner.height()),
    );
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
    let (viewport, zoom) = (use_node_ref(), use_state(|| None::<f32>));
    let scale = use_mut_ref(|| 1.0f32);
    let arranged = use_memo((props.steps.clone(), props.outline), |(steps, outline)| {
        (arrange(&steps.0, *outline), siblings(&steps.0))
    });
    let ((styles, width, height), siblings) = &*arranged;

    let effect = (viewport.clone(), Rc::clone(&scale), *width, *height);
    use_effect_with(
        (props.steps.clone(), props.selected, props.outline, props.lecture, *zoom),
        move |(.., zoom)| {
            let (viewport, scale, width, height) = effect;
            let Some(viewport) = viewport.cast::<web_sys::HtmlElement>() else { return };
            // The viewport's padding is one em a side, and zooming does not change it.
            let em = viewport
                .first_element_child()
                .map_or(18.0, |ruler| ruler.client_width().max(1) as f32);
            let room = |pixels: i32, needed: f32| (pixels as f32 / em - 2.0) / needed.max(0.01);
            let fit = room(viewport.client_width(), width)
                .min(room(viewport.client_height(), height - 0.8))
                .min(1.0);
            // A zoom of 0 asks for the whole tree.
            let chosen = zoom
                .map_or(fit.max(LEAST_FIT), |zoom| if zoom > 0.0 { zoom } else { fit.max(ZOOM.0) });
            scale.replace(chosen);
            drop(viewport.style().set_property("--zoom", &self::em(chosen).to_string()));
            if let Ok(Some(step)) = viewport.query_selector("[aria-selected=true]") {
                if viewport.contains(host::document().active_element().as_deref()) {
                    host::focus(Some(step.clone()));
                }
                keep_in_view(&viewport, &step);
            }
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

    let item = |(index, step): (usize, &Step)| {
        let (shape, expanded) = match step.shape {
            Shape::Axiom => ("axiom", None),
            Shape::Unfolded => ("unfolded", Some("true")),
            Shape::Folded => ("folded", Some("false")),
            Shape::Goal => ("goal", None),
            Shape::More => ("more", None),
        };
        let selected = index as u32 == props.selected;
        html! {
            <div role="treeitem" class={classes!("step", shape, (props.flagged == Some(index as u32)).then_some("flagged"))}
                style={styles[index].clone()} data-step={index.to_string()} tabindex={if selected { "0" } else { "-1" }}
                aria-level={(step.depth + 1).to_string()} aria-posinset={siblings[index].0.to_string()}
                aria-setsize={siblings[index].1.to_string()} aria-expanded={expanded} aria-selected={selected.to_string()}>
                <Content step={step.clone()} />
            </div>
        }
    };
    html! {
        <div class="tree-frame">
            <div class="tree-viewport" ref={viewport}>
                <div class="tree-ruler" />
                <div role="tree" aria-label={props.label} class={if props.outline { "tree outline" } else { "tree textbook" }}
                    style={format!("--width:{};--height:{}", em(*width), em(*height))} {onkeydown} {onclick}>
                    {for props.steps.0.iter().enumerate().map(item)}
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
