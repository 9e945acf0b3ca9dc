//! The keyboard, on the background and on a state.

use super::{Canvas, CanvasProps, Gesture, Target, ZOOM_STEP, index_of};
use crate::host;
use unfold_view::graph::{Drawing, Point};
use web_sys::KeyboardEvent;

/// How far an arrow key pans, in pixels, and with Shift moves a state, in the drawing's units.
const PAN_STEP: f32 = 50.0;
const MOVE_STEP: f32 = 20.0;

/// What a distance to the side counts for, against one ahead.
const ASIDE_COST: f32 = 2.0;

/// The node that lies best in `direction` from `node`: near, and not far aside.
fn neighbour(drawing: &Drawing, node: usize, direction: Point) -> Option<usize> {
    let centres = drawing.centres();
    let mut best = (f32::MAX, None);
    for (other, &centre) in centres.iter().enumerate() {
        let offset = centre - centres[node];
        let ahead = offset.dot(direction);
        let distance = ahead + ASIDE_COST * (offset - direction * ahead).length();
        if ahead > 0.0 && distance < best.0 {
            best = (distance, Some(other));
        }
    }
    best.1
}

impl Canvas {
    /// Whether the key meant anything here.
    pub(super) fn key(&mut self, props: &CanvasProps, event: &KeyboardEvent) -> bool {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return false;
        }
        let (key, node) = (event.key(), index_of(event, "data-node"));
        let count = props.drawing.figures.len();
        let direction = match key.as_str() {
            "ArrowLeft" => Some(Point::new(-1.0, 0.0)),
            "ArrowRight" => Some(Point::new(1.0, 0.0)),
            "ArrowUp" => Some(Point::new(0.0, -1.0)),
            "ArrowDown" => Some(Point::new(0.0, 1.0)),
            _ => None,
        };
        match (key.as_str(), node, direction) {
            (_, None, Some(direction)) => {
                self.move_camera(self.camera.panned(direction * -PAN_STEP))
            }
            (_, Some(node), Some(direction)) if event.shift_key() && props.movable => {
                let centre = self.drawing(props).figures[node].outline.centre;
                self.move_node(props, node, centre + direction * MOVE_STEP);
                props.report(Gesture::Moved(self.drawing(props).centres()));
            }
            (_, Some(node), Some(direction)) => {
                self.focus(neighbour(&props.drawing, node, direction).unwrap_or(node));
            }
            ("PageDown", Some(node), _) => self.focus((node + 1) % count),
            ("PageUp", Some(node), _) => self.focus((node + count - 1) % count),
            ("+" | "=", ..) => self.move_camera(self.camera.zoomed(ZOOM_STEP, self.size * 0.5)),
            ("-", ..) => self.move_camera(self.camera.zoomed(1.0 / ZOOM_STEP, self.size * 0.5)),
            ("0", ..) => self.fit(props),
            ("Enter", Some(node), _) => props.report(Gesture::Activated(Some(Target::Node(node)))),
            _ if props.lecture => return false,
            (" ", Some(node), _) => props.report(Gesture::Activated(Some(Target::Node(node)))),
            _ if !props.editable => return false,
            ("n" | "N", ..) => props.report(Gesture::StateDrawn(None, None)),
            ("e" | "E", Some(node), _) => props.report(Gesture::EdgeBegun(node)),
            ("F2", Some(node), _) => props.report(Gesture::Renaming(node)),
            ("Delete" | "Backspace", ..) => {
                let Some(target) = node.map(Target::Node).or(props.selected) else { return false };
                host::focus(self.root.cast());
                props.report(Gesture::Deleted(target));
            }
            _ => return false,
        }
        event.prevent_default();
        true
    }
}
