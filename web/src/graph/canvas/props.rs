//! What a canvas is told, and what it reports.

use std::rc::Rc;
use unfold_view::graph::{Drawing, Highlights, Point};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Node(usize),
    Edge(usize),
}

pub enum Gesture {
    /// A click, or Enter; `None` on the paper.
    Activated(Option<Target>),
    /// A click on an edge, with Shift.
    EdgeToggled(usize),
    /// The centres of all nodes, after one was moved.
    Moved(Vec<Point>),
    /// An edge is begun at this node, and its head is still to be chosen.
    EdgeBegun(usize),
    EdgeDrawn(usize, usize),
    /// A new state, at a place if one was shown, and at the end of an edge if one was drawn to it.
    StateDrawn(Option<Point>, Option<usize>),
    Deleted(Target),
    Renaming(usize),
}

#[derive(Properties)]
pub struct CanvasProps {
    pub drawing: Rc<Drawing>,
    pub label: AttrValue,
    #[prop_or_default]
    pub highlights: Highlights,
    /// When it changes, the drawing is of something else, and is fitted anew.
    #[prop_or_default]
    pub subject: (u32, u32),
    #[prop_or_default]
    pub selected: Option<Target>,
    /// The tail of the edge that is being drawn.
    #[prop_or_default]
    pub tail: Option<usize>,
    #[prop_or_default]
    pub movable: bool,
    #[prop_or_default]
    pub editable: bool,
    /// Draw large, and offer no keys for editing.
    #[prop_or_default]
    pub lecture: bool,
    #[prop_or_default]
    pub on_gesture: Option<Callback<Gesture>>,
}

/// The parent renders only when something has changed, so comparing would be wasted.
impl PartialEq for CanvasProps {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl CanvasProps {
    pub(super) fn report(&self, gesture: Gesture) {
        if let Some(callback) = &self.on_gesture {
            callback.emit(gesture);
        }
    }

    /// The node to keep in view.
    pub(super) fn followed(&self) -> Option<usize> {
        let nodes = &self.highlights.nodes;
        nodes.iter().position(|node| node.here).or(nodes.iter().position(|node| node.current))
    }
}
