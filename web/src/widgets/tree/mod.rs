//! A tree of inferences, as a textbook sets it or as an outline.
//!
//! Its elements are siblings that are placed by the layout, not nested, so a proof may be
//! thousands of steps deep. The stylesheet chooses the size of the type, and the tree is cut to fit.

mod layout;
mod step;
mod trail;
mod viewport;

use super::{definitions, keep_in_view};
use crate::host;
use layout::{Arrangement, arrange};
use std::{cell::Cell, rc::Rc};
use step::{Look, item};
use unfold_view::proof::Move;
use unfold_view::tree::{Derivation, Progress};
use viewport::{ALWAYS_TYPESET, kept, near};
use web_sys::Element;
use yew::prelude::*;

/// The pane's height changes a little with each sentence under it. The tree is cut anew only when it
/// has changed by this share.
const HEIGHT_TOLERANCE: f32 = 0.3;

/// How much larger a tree is set if it then still fits whole.
const ENLARGEMENT: f32 = 1.3;

/// In em: the height of the way to the root, as in the stylesheet.
const TRAIL_HEIGHT: f32 = 2.0;

/// A pane of less height has none to spare for that.
const LEAST_TRAILED: f32 = 8.0;

thread_local! {
    /// The room of the last tree, in em: the best guess for one that has not been measured.
    static LAST_ROOM: Cell<(f32, f32)> = const { Cell::new((38.0, 24.0)) };
}

/// A derivation, compared by identity.
#[derive(Clone)]
pub struct Steps(pub Rc<Derivation>);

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
    /// A finished branch before this step shows as one ticked line.
    pub reached: u32,
    /// A step to point out as wrong.
    #[prop_or_default]
    pub flagged: Option<u32>,
    #[prop_or_default]
    pub outline: bool,
    pub on_move: Callback<Move>,
}

/// The viewport's em in pixels.
fn em(viewport: &Element) -> f32 {
    viewport
        .first_element_child()
        .map_or(1.0, |ruler| ruler.get_bounding_client_rect().width().max(1.0) as f32)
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

/// What a click in the tree does. One on a rule's name or a side condition only explains that.
fn click_move(event: &Event, arrangement: &Arrangement) -> Option<Move> {
    let number = |name: &str| {
        host::closest(event, &format!("[{name}]"))?.get_attribute(name)?.parse::<usize>().ok()
    };
    let (step, is_on) = (number("data-step")?, |selector| host::closest(event, selector).is_some());
    Some(match number("data-part") {
        Some(part) => Move::Select(*arrangement.roots.get(part)? as u32),
        None if is_on("[data-back]") => Move::Select((*arrangement.parents.get(step)?)? as u32),
        None if is_on(".finished, .cited, .bar") => Move::Select(step as u32),
        None => Move::Toggle(step as u32),
    })
}

/// Moves the tab stop, and the focus if the tree had it, to the selected step, and shows that.
fn follow_selection(viewport: &Element, tab_stop: &mut Option<Element>, had_focus: bool) {
    let Ok(Some(step)) = viewport.query_selector("[aria-selected=true]") else { return };
    // Only now: on a focused step it forces a layout, and so would amid rendering.
    for (element, index) in [(tab_stop.replace(step.clone()), "-1"), (Some(step.clone()), "0")] {
        element.inspect(|element| drop(element.set_attribute("tabindex", index)));
    }
    if had_focus {
        host::focus(Some(step.clone()));
    }
    keep_in_view(viewport, &step);
}

#[component]
pub fn TreeView(props: &TreeProps) -> Html {
    let (frame, viewport) = (use_node_ref(), use_node_ref());
    let (room, near_screen) = (use_state_eq(|| LAST_ROOM.get()), use_state_eq(|| 0.0..0.0));
    // The room that parts are cut for, which lags behind small changes of height.
    let cut_for = use_mut_ref(|| *room);
    cut_for.replace_with(|&mut (width, height)| {
        let is_same = width == room.0 && (height - room.1).abs() < HEIGHT_TOLERANCE * height;
        if is_same { (width, height) } else { *room }
    });
    let selected = if props.reached > 0 { props.selected as usize } else { 0 };
    let progress = Progress { selected, reached: props.reached as usize };
    let arrangement = use_memo(
        (props.steps.clone(), progress, *cut_for.borrow(), props.outline),
        |&(ref steps, progress, (width, height), outline)| {
            arrange(&steps.0, progress, (width, height - TRAIL_HEIGHT), outline)
        },
    );
    let is_large = arrangement.boxes.len() > ALWAYS_TYPESET;

    let (scrolled, near_setter) = (viewport.clone(), near_screen.setter());
    let update_near = Callback::from(move |()| {
        scrolled.cast().inspect(|viewport| near_setter.set(near(viewport, em(viewport))));
    });
    let watched = (frame.clone(), viewport.clone(), room.setter(), update_near.clone());
    use_effect_with((), move |()| {
        let (frame, viewport, room, update_near) = watched;
        let measured = frame.clone();
        let measure = Callback::from(move |()| {
            let Some((frame, viewport)) =
                measured.cast::<Element>().zip(viewport.cast::<Element>())
            else {
                return;
            };
            if viewport.client_width() > 0 {
                let em = em(&viewport);
                LAST_ROOM.set((
                    (viewport.client_width() as f32 / em).floor(),
                    (frame.client_height() as f32 / em).floor(),
                ));
                room.set(LAST_ROOM.get());
                update_near.emit(());
            }
        });
        measure.emit(());
        let watch = frame.cast().and_then(|frame| host::SizeWatch::new(&frame, measure));
        move || drop(watch)
    });

    // Asked before rendering, which may remove the step that has the focus.
    let focused = host::document().active_element();
    let had_focus = viewport.get().is_some_and(|viewport| viewport.contains(focused.as_deref()));
    let effect = (viewport.clone(), use_mut_ref(|| None), update_near.clone());
    use_effect_with((props.steps.clone(), props.selected, props.outline, *room), move |_| {
        let (viewport, tab_stop, update_near) = effect;
        viewport
            .cast()
            .inspect(|viewport| follow_selection(viewport, &mut tab_stop.borrow_mut(), had_focus));
        if is_large {
            update_near.emit(());
        }
    });

    let onkeydown = props.on_move.filter_reform(move |event: KeyboardEvent| {
        let plain = !(event.ctrl_key() || event.alt_key() || event.meta_key());
        let action = key_move(&event.key()).filter(|_| plain);
        action.inspect(|_| event.prevent_default())
    });
    let clicked = Rc::clone(&arrangement);
    let onclick =
        props.on_move.filter_reform(move |event: MouseEvent| click_move(&event, &clicked));

    let Arrangement {
        derivation, boxes, shown_as, size: (width, height), parents, dividers, ..
    } = &*arrangement;
    let branch: Vec<_> =
        std::iter::successors(Some(props.selected as usize), |&step| parents[step]).collect();
    let shown = |step: usize| shown_as.get(step).copied();
    let selected = shown(props.selected as usize);
    let first_with_set =
        derivation.steps.iter().position(|step| step.judgement.0.iter().any(|piece| piece.lowered));
    let kept = kept(
        boxes.len(),
        boxes.iter().position(|placed| Some(placed.item.step) == selected).unwrap_or(0),
    );
    let items = boxes.iter().enumerate().filter_map(|(index, step_box)| {
        let step = step_box.item.step;
        let is_selected = Some(step) == selected;
        let is_far = is_large && !is_selected && !near_screen.contains(&step_box.item.bottom);
        let whole = &props.steps.0.steps[step].judgement;
        let look = Look {
            unshortened: Some(whole).filter(|&judgement| {
                !props.outline && *judgement != derivation.steps[step].judgement
            }),
            is_selected,
            is_far,
            is_below: branch.binary_search_by(|below| step.cmp(below)).is_ok(),
            is_flagged: props.flagged.and_then(|flagged| shown(flagged as usize)) == Some(step),
            is_explained: step == 0 || Some(step) == first_with_set,
        };
        (!is_far || kept.contains(&index)).then(|| item(&arrangement, step_box, look))
    });
    let is_small = arrangement.roots.len() == 1
        && ENLARGEMENT * (width + 1.0) < room.0
        && ENLARGEMENT * (height + 1.0) < room.1;
    let enlarged = (is_small && !props.outline).then(|| format!("font-size:{ENLARGEMENT}em"));
    let (class, size) = match props.outline {
        true => ("tree outline", format!("height:{height:.2}em")),
        false => ("tree textbook", format!("width:{width:.2}em;height:{height:.2}em")),
    };
    // A narrow pane can need many letters for sets and formulas, so those follow the tree.
    let (pinned, following) = derivation.definitions.split_at(arrangement.lasting_definitions);
    html! {
        <div class="tree-pane">
            {definitions(pinned)}
            <div class="tree-frame" ref={frame}>
                <div class="tree-viewport" ref={viewport} onscroll={is_large.then(|| update_near.reform(|_: Event| ()))}>
                    <div class="tree-ruler" />
                    <div {class} style={enlarged}>
                        {for dividers.iter().map(|top| html! { <hr style={format!("top:{top:.2}em")} /> })}
                        <div role="tree" aria-label={props.label} style={size} onkeydown={move |event| { onkeydown.emit(event); }}
                            onclick={move |event| { onclick.emit(event); }}>
                            {for items}
                        </div>
                    </div>
                    {definitions(following)}
                </div>
                if *height + 1.0 > room.1 && room.1 > LEAST_TRAILED && props.selected > 0 {
                    {trail::trail(&derivation.steps, &branch, &props.on_move)}
                }
            </div>
        </div>
    }
}
