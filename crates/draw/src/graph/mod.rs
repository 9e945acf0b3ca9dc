//! State graphs: states are placed first, and edges are then routed around them.
//!
//! The two are apart so that a dragged state needs only [`route`]. Lengths are CSS pixels.

mod export;
mod geometry;
mod model;
mod place;
mod projection;
mod route;
mod tags;
mod text;

pub use export::{dot_named, svg, svg_titled, tikz, write_dot};
pub use geometry::{Cubic, Outline, Point};
pub use model::{
    Excerpt, MAX_EDGES, MAX_STATES, Start, constraint_legend, constraint_names, shown_variables,
    write_model_dot,
};
pub use place::{GAP, Hints, free_spot, place, place_tree, untangle};
pub use projection::Projection;
pub use route::route;
pub use tags::{TAG_RADIUS, Tags};
pub use text::{CAPTION_SIZE, Line, TITLE_SIZE};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Node {
    pub title: String,
    /// Whether the title only identifies it, and is not drawn.
    pub hides_title: bool,
    /// Smaller text under the title.
    pub caption: String,
    /// Has an arrow from nowhere.
    pub start: bool,
    /// Has a stub that ends in a bar.
    pub dead_end: bool,
    /// Has a dashed outline.
    pub unreachable: bool,
    /// Has a double outline.
    pub accepting: bool,
    /// Has a dotted arrow, for edges that are left out.
    pub partial: bool,
    /// No fair path starts there.
    pub unfair: bool,
    /// The indices of the fairness constraints on states that are met there.
    pub meets: Vec<usize>,
    /// The indices of the weak and strong ones among those that it enables.
    pub enables: Vec<usize>,
}

impl Node {
    /// What a reader knows it by.
    pub fn shown_name(&self) -> &str {
        if self.hides_title { &self.caption } else { &self.title }
    }
}

/// An edge between two indices into [`Graph::nodes`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    /// The indices of the fairness constraints on edges that it takes. Its label names them.
    pub takes: Vec<usize>,
    /// Is drawn thick in an export, as part of a path.
    pub on_path: bool,
}

/// What to draw. Layout is quick up to [`MAX_STATES`] nodes and [`MAX_EDGES`] edges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// A line, with an arrowhead or a label where it has one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrow {
    pub curves: Vec<Cubic>,
    /// A triangle, tip first.
    pub head: Option<[Point; 3]>,
    pub label: Vec<Line>,
    /// The middle of the label.
    pub label_at: Point,
}

/// A node as it is drawn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub outline: Outline,
    pub lines: Vec<Line>,
    pub start: Option<Arrow>,
    pub dead_end: Option<Arrow>,
    pub partial: Option<Arrow>,
}

/// A figure for each node of a graph, and an arrow for each edge.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    pub graph: Graph,
    pub figures: Vec<Figure>,
    pub arrows: Vec<Arrow>,
    /// The top left and bottom right corners of all that is drawn.
    pub bounds: [Point; 2],
    /// How many labels of edges found no place of their own, and touch something else.
    pub crowded_labels: usize,
}

impl Drawing {
    pub fn centres(&self) -> Vec<Point> {
        self.figures.iter().map(|figure| figure.outline.centre).collect()
    }
}

/// Places the nodes and routes the edges.
pub fn layout(graph: Graph, hints: &Hints) -> Drawing {
    let centres = place(&graph, hints);
    route(graph, &centres)
}
