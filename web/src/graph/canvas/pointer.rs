//! Mouse, pen and fingers.

use super::{Canvas, CanvasProps, Gesture, Target, index_of};
use crate::host;
use std::rc::Rc;
use unfold_draw::graph::{Outline, Point, free_spot, route};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent, PointerEvent, WheelEvent};

/// How far a pointer may slip, in pixels, and still click.
const SLIP: f32 = 5.0;

#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Paper,
    /// A node, and where its centre is from the pointer.
    Node(usize, Point),
    Knob(usize),
}

/// What is held, from the press to the release.
pub struct Grip {
    hold: Hold,
    target: Option<Target>,
    pressed: Point,
    is_drag: bool,
    /// Each pointer that is down, and where on the canvas.
    pointers: Vec<(i32, Point)>,
}

impl Grip {
    /// The node that an edge is being dragged from.
    pub fn tail(&self) -> Option<usize> {
        match self.hold {
            Hold::Knob(node) if self.is_drag => Some(node),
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
            if self.grip.as_ref().is_some_and(|it| it.hold != Hold::Paper || it.pointers.len() > 1)
            {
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
                self.press(props, &root, event.unchecked_ref(), at)
            }
            "pointermove" => return self.drag(props, event.unchecked_ref(), at),
            "pointerup" => self.release(props, at),
            // The way to a state's panel while a plain click answers another pane.
            "contextmenu" if props.editable => {
                let Some(node) = self.node_at(props, at) else { return false };
                event.prevent_default();
                props.report(Gesture::Renaming(node));
            }
            "pointercancel" => (self.grip, self.moved) = (None, None),
            "dblclick" if props.editable && self.node_at(props, at).is_none() => {
                props.report(Gesture::StateDrawn(Some(self.camera.in_drawing(at)), None));
            }
            _ => return false,
        }
        true
    }

    fn node_at(&self, props: &CanvasProps, at: Point) -> Option<usize> {
        let point = self.camera.in_drawing(at);
        props.drawing.figures.iter().position(|figure| figure.outline.is_near(point, 14.0))
    }

    fn wheel(&mut self, event: &WheelEvent, at: Point) -> bool {
        // Where there is a page to scroll, zooming takes Ctrl, which a touchpad's pinch sends too.
        let page = host::document().document_element();
        let scrolls = page.is_some_and(|page| page.scroll_height() > page.client_height() + 40);
        let is_pinch = event.ctrl_key() || event.meta_key();
        if !is_pinch && (scrolls || host::closest(event, ".embedded").is_some()) {
            return false;
        }
        event.prevent_default();
        let pixels = event.delta_y() as f32 * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        let step = 1.0 + (pixels.abs() * if is_pinch { 0.01 } else { 0.002 }).min(0.25);
        self.steer(self.camera.zoomed(if pixels < 0.0 { step } else { 1.0 / step }, at));
        true
    }

    fn press(&mut self, props: &CanvasProps, root: &Element, event: &PointerEvent, at: Point) {
        drop(root.set_pointer_capture(event.pointer_id()));
        if let Some(grip) = self.grip.as_mut().filter(|_| !event.is_primary()) {
            grip.pointers.push((event.pointer_id(), at));
            (grip.hold, grip.is_drag, self.moved) = (Hold::Paper, true, None);
            return;
        }
        let node = index_of(event, "data-node");
        let is_knob =
            props.editable && (event.shift_key() || host::closest(event, ".knob").is_some());
        let hold = match node {
            Some(node) if is_knob => Hold::Knob(node),
            Some(node) if props.movable => {
                let centre = self.drawing(props).figures[node].outline.centre;
                Hold::Node(node, centre - self.camera.in_drawing(at))
            }
            _ => Hold::Paper,
        };
        let target = node.map(Target::Node).or(index_of(event, "data-edge").map(Target::Edge));
        let pointers = vec![(event.pointer_id(), at)];
        self.grip = Some(Grip { hold, target, pressed: at, is_drag: false, pointers });
    }

    fn drag(&mut self, props: &CanvasProps, event: &PointerEvent, at: Point) -> bool {
        let point = self.camera.in_drawing(at);
        self.aim = Some(point);
        let Some(grip) = &mut self.grip else { return props.tail.is_some() };
        let Some(index) = grip.pointers.iter().position(|it| it.0 == event.pointer_id()) else {
            return false;
        };
        grip.is_drag |= (at - grip.pressed).length() > SLIP;
        if !grip.is_drag {
            return false;
        }
        let before = std::mem::replace(&mut grip.pointers[index].1, at);
        let other = grip.pointers.get(usize::from(index == 0)).map(|pointer| pointer.1);
        match (grip.hold, other) {
            (Hold::Paper, None) => self.steer(self.camera.panned(at - before)),
            (Hold::Paper, Some(other)) => {
                let factor = (at - other).length().max(1.0) / (before - other).length().max(1.0);
                let zoomed = self.camera.zoomed(factor, before.towards(other, 0.5));
                self.steer(zoomed.panned((at - before) * 0.5));
            }
            (Hold::Node(node, offset), _) => self.move_node(props, node, point + offset),
            (Hold::Knob(_), _) => {}
        }
        true
    }

    /// Moves a node as near to `centre` as the others let it, and leads the edges anew.
    pub(super) fn move_node(&mut self, props: &CanvasProps, node: usize, centre: Point) {
        let drawing = self.drawing(props);
        let mut others: Vec<Outline> =
            drawing.figures.iter().map(|figure| figure.outline).collect();
        let half = others.remove(node).half;
        let mut centre = centre.round();
        // Rows and columns are easier to make when they attract.
        for other in others.iter().map(|other| other.centre) {
            centre.x = if (other.x - centre.x).abs() < 7.0 { other.x } else { centre.x };
            centre.y = if (other.y - centre.y).abs() < 7.0 { other.y } else { centre.y };
        }
        let mut centres = drawing.centres();
        centres[node] = free_spot(Outline { centre, half }, &others);
        self.moved = Some(Rc::new(route(drawing.graph.clone(), &centres)));
    }

    fn release(&mut self, props: &CanvasProps, at: Point) {
        let Some(grip) = self.grip.take() else { return };
        let is_inside = at.max(Point::default()).min(self.size) == at;
        props.report(match (grip.hold, grip.is_drag) {
            (Hold::Knob(node), false) if props.tail.is_none() => Gesture::EdgeBegun(node),
            (_, false) => Gesture::Activated(grip.target),
            (Hold::Node(..), true) => Gesture::Moved(self.drawing(props).centres()),
            (Hold::Knob(tail), true) if is_inside => match self.node_at(props, at) {
                Some(head) => Gesture::EdgeDrawn(tail, head),
                None => Gesture::StateDrawn(Some(self.camera.in_drawing(at)), Some(tail)),
            },
            _ => return,
        });
        if let Some(Target::Node(node)) = grip.target.filter(|_| !props.lecture) {
            self.focus(node);
        }
    }
}
