//! Mouse, pen and fingers.

use super::{Canvas, CanvasProps, Gesture, Target, index_of};
use crate::host;
use std::rc::Rc;
use unfold_view::graph::{Point, with_node_moved};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent, PointerEvent, WheelEvent};

/// How far a pointer may move, in pixels, and still click.
const CLICK_TOLERANCE: f32 = 5.0;

/// How far outside a node, in the drawing's units, a pointer still is at it.
const NODE_TOLERANCE: f32 = 14.0;

/// A page that is taller than its window by fewer pixels has nothing to scroll to.
const SCROLL_TOLERANCE: i32 = 40;

/// What a line counts for, where a wheel reports lines.
const LINE_PIXELS: f32 = 30.0;

/// By what fraction a pixel of a pinch or of a wheel zooms, and one event at most.
const PINCH_ZOOM: f32 = 0.01;
const WHEEL_ZOOM: f32 = 0.002;
const MOST_ZOOM: f32 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Dragged {
    Background,
    /// A node, and where its centre is from the pointer.
    Node(usize, Point),
    Knob(usize),
}

/// What is held, from the press to the release.
pub struct Press {
    dragged: Dragged,
    target: Option<Target>,
    pressed: Point,
    is_drag: bool,
    /// Each pointer that is down, and where on the canvas.
    pointers: Vec<(i32, Point)>,
}

impl Press {
    /// The node that an edge is being dragged from.
    pub fn tail(&self) -> Option<usize> {
        match self.dragged {
            Dragged::Knob(node) if self.is_drag => Some(node),
            _ => None,
        }
    }
}

impl Canvas {
    /// Whether the event changed anything.
    pub(super) fn pointer(&mut self, props: &CanvasProps, kind: &str, event: &Event) -> bool {
        let Some(root) = self.root.cast::<Element>() else { return false };
        if kind == "touchstart" {
            // One finger on the paper may scroll the page; a finger on a state, or two, may not.
            if self.press.as_ref().is_some_and(|press| {
                press.dragged != Dragged::Background || press.pointers.len() > 1
            }) {
                event.prevent_default();
            }
            return false;
        }
        let (mouse, room) = (event.unchecked_ref::<MouseEvent>(), root.get_bounding_client_rect());
        let at = Point::new(mouse.client_x() as f32, mouse.client_y() as f32)
            - Point::new(room.left() as f32, room.top() as f32);
        match kind {
            "wheel" => return self.wheel(event.unchecked_ref(), at),
            "pointerdown" if mouse.button() == 0 => {
                self.begin_press(props, &root, event.unchecked_ref(), at)
            }
            "pointermove" => return self.drag(props, event.unchecked_ref(), at),
            "pointerup" => self.release(props, at, mouse.shift_key()),
            // The way to a state's panel while a plain click answers another pane.
            "contextmenu" if props.editable => {
                let Some(node) = self.node_at(props, at) else { return false };
                event.prevent_default();
                props.report(Gesture::Renaming(node));
            }
            "pointercancel" => {
                self.press = None;
                self.moved = None;
            }
            "dblclick" if props.editable && self.node_at(props, at).is_none() => {
                props.report(Gesture::StateDrawn(Some(self.camera.in_drawing(at)), None));
            }
            _ => return false,
        }
        true
    }

    fn node_at(&self, props: &CanvasProps, at: Point) -> Option<usize> {
        let point = self.camera.in_drawing(at);
        props
            .drawing
            .figures
            .iter()
            .position(|figure| figure.outline.is_near(point, NODE_TOLERANCE))
    }

    fn wheel(&mut self, event: &WheelEvent, at: Point) -> bool {
        // Where there is a page to scroll, zooming takes Ctrl, which a touchpad's pinch sends too.
        let page = host::document().document_element();
        let scrolls =
            page.is_some_and(|page| page.scroll_height() > page.client_height() + SCROLL_TOLERANCE);
        let is_pinch = event.ctrl_key() || event.meta_key();
        if !is_pinch && (scrolls || host::closest(event, ".embedded").is_some()) {
            return false;
        }
        event.prevent_default();
        let pixels =
            event.delta_y() as f32 * if event.delta_mode() == 0 { 1.0 } else { LINE_PIXELS };
        let step =
            1.0 + (pixels.abs() * if is_pinch { PINCH_ZOOM } else { WHEEL_ZOOM }).min(MOST_ZOOM);
        self.move_camera(self.camera.zoomed(if pixels < 0.0 { step } else { 1.0 / step }, at));
        true
    }

    fn begin_press(
        &mut self,
        props: &CanvasProps,
        root: &Element,
        event: &PointerEvent,
        at: Point,
    ) {
        drop(root.set_pointer_capture(event.pointer_id()));
        if let Some(press) = self.press.as_mut().filter(|_| !event.is_primary()) {
            press.pointers.push((event.pointer_id(), at));
            press.dragged = Dragged::Background;
            press.is_drag = true;
            self.moved = None;
            return;
        }
        let node = index_of(event, "data-node");
        let is_knob =
            props.editable && (event.shift_key() || host::closest(event, ".knob").is_some());
        let dragged = match node {
            Some(node) if is_knob => Dragged::Knob(node),
            Some(node) if props.movable => {
                let centre = self.drawing(props).figures[node].outline.centre;
                Dragged::Node(node, centre - self.camera.in_drawing(at))
            }
            _ => Dragged::Background,
        };
        let target = node.map(Target::Node).or(index_of(event, "data-edge").map(Target::Edge));
        let pointers = vec![(event.pointer_id(), at)];
        self.press = Some(Press { dragged, target, pressed: at, is_drag: false, pointers });
    }

    fn drag(&mut self, props: &CanvasProps, event: &PointerEvent, at: Point) -> bool {
        let point = self.camera.in_drawing(at);
        self.aim = Some(point);
        let Some(press) = &mut self.press else { return props.tail.is_some() };
        let Some(index) = press.pointers.iter().position(|pointer| pointer.0 == event.pointer_id())
        else {
            return false;
        };
        press.is_drag |= (at - press.pressed).length() > CLICK_TOLERANCE;
        if !press.is_drag {
            return false;
        }
        let before = std::mem::replace(&mut press.pointers[index].1, at);
        let other = press.pointers.get(usize::from(index == 0)).map(|pointer| pointer.1);
        match (press.dragged, other) {
            (Dragged::Background, None) => self.move_camera(self.camera.panned(at - before)),
            (Dragged::Background, Some(other)) => {
                let factor = (at - other).length().max(1.0) / (before - other).length().max(1.0);
                let zoomed = self.camera.zoomed(factor, before.towards(other, 0.5));
                self.move_camera(zoomed.panned((at - before) * 0.5));
            }
            (Dragged::Node(node, offset), _) => self.move_node(props, node, point + offset),
            (Dragged::Knob(_), _) => {}
        }
        true
    }

    pub(super) fn move_node(&mut self, props: &CanvasProps, node: usize, centre: Point) {
        self.moved = Some(Rc::new(with_node_moved(&self.drawing(props), node, centre)));
    }

    fn release(&mut self, props: &CanvasProps, at: Point, has_shift: bool) {
        let Some(press) = self.press.take() else { return };
        let is_inside = at.max(Point::default()).min(self.size) == at;
        props.report(match (press.dragged, press.is_drag) {
            (Dragged::Knob(node), false) if props.tail.is_none() => Gesture::EdgeBegun(node),
            (_, false) => match press.target {
                Some(Target::Edge(edge)) if has_shift && props.editable => {
                    Gesture::EdgeToggled(edge)
                }
                target => Gesture::Activated(target),
            },
            (Dragged::Node(..), true) => Gesture::Moved(self.drawing(props).centres()),
            (Dragged::Knob(tail), true) if is_inside => match self.node_at(props, at) {
                Some(head) => Gesture::EdgeDrawn(tail, head),
                None => Gesture::StateDrawn(Some(self.camera.in_drawing(at)), Some(tail)),
            },
            _ => return,
        });
        if let Some(Target::Node(node)) = press.target.filter(|_| !props.lecture) {
            self.focus(node);
        }
    }
}
