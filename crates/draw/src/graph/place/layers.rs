//! A first placement in layers, in the manner of Sugiyama, Tagawa and Toda (1981).
//!
//! We direct each link away from the start, by breadth-first distance, so `layout-rs` sees no
//! cycle. It ranks the nodes, orders each rank to avoid crossings, and gives them coordinates. Its
//! ranks run downwards, and become our columns.

use super::cost::Cost;
use crate::graph::{Graph, Point};
use layout::core::{base::Orientation, geometry, style::StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::{layout::VisualGraph, placer::Placer};

/// Links beyond the spanning tree go to the library only while it has fewer than this. Its time
/// grows steeply with the edges, and the search sees all of them anyway.
const MAX_LIBRARY_LINKS: usize = 48;
/// A tree is small if it spans less than this, in cells.
const SMALL_TREE: Point = Point::new(7.0, 7.5);
/// The size that the library is told each node has. Its coordinates are scaled back to cells.
const NODE_SIZE: f64 = 40.0;

/// A first placement, and the layer of each node.
pub(super) struct Layers {
    pub cells: Vec<Point>,
    pub levels: Vec<usize>,
}

impl Layers {
    /// Whether this is a tree low enough to be shown as it is.
    pub fn is_small_tree(&self, cost: &Cost) -> bool {
        let span = |a: &Point| {
            self.cells.iter().all(|b| a.x - b.x < SMALL_TREE.x && a.y - b.y < SMALL_TREE.y)
        };
        let parents = |node: usize| {
            cost.neighbours(node).filter(|&other| self.levels[other] <= self.levels[node]).count()
        };
        cost.links.len() + 1 == self.cells.len()
            && (0..self.cells.len()).all(|node| parents(node) == self.levels[node].min(1))
            && self.cells.iter().all(span)
    }
}

/// A breadth-first spanning tree that ignores the directions of edges.
struct SpanningTree {
    /// Each node's distance from the root.
    levels: Vec<usize>,
    /// Each link as parent and child.
    links: Vec<[usize; 2]>,
}

/// The root is a start node. What is not connected hangs from the last node before it.
fn spanning_tree(graph: &Graph, cost: &Cost) -> SpanningTree {
    let nodes = 0..graph.nodes.len();
    let mut levels = vec![usize::MAX; nodes.len()];
    let mut tree = Vec::new();
    let mut order: Vec<usize> = Vec::new();
    for root in nodes.clone().filter(|&node| graph.nodes[node].start).chain(nodes) {
        if levels[root] != usize::MAX {
            continue;
        }
        tree.extend(order.last().map(|&last| [last, root]));
        levels[root] = order.last().map_or(0, |&last| levels[last] + 1);
        let mut next = order.len();
        order.push(root);
        while let Some(&node) = order.get(next) {
            for other in cost.neighbours(node) {
                if levels[other] == usize::MAX {
                    levels[other] = levels[node] + 1;
                    tree.push([node, other]);
                    order.push(other);
                }
            }
            next += 1;
        }
    }
    SpanningTree { levels, links: tree }
}

pub(super) fn arrange(graph: &Graph, cost: &Cost) -> Layers {
    let SpanningTree { levels, links: mut downwards } = spanning_tree(graph, cost);
    for &[a, b] in &cost.links {
        let link = if levels[a] < levels[b] { [a, b] } else { [b, a] };
        if levels[a] != levels[b]
            && downwards.len() < MAX_LIBRARY_LINKS
            && !downwards.contains(&link)
        {
            downwards.push(link);
        }
    }

    let down = Orientation::TopToBottom;
    let mut layered = VisualGraph::new(down);
    layered.dag.set_validate(false);
    let size = geometry::Point::new(NODE_SIZE, NODE_SIZE);
    let element = Element::create(ShapeKind::None, StyleAttr::simple(), down, size);
    let row = element.pos.size(true).x;
    let handles: Vec<_> = levels.iter().map(|_| layered.add_node(element.clone())).collect();
    for [from, to] in downwards {
        layered.add_edge(Arrow::default(), handles[from], handles[to]);
    }
    layered.to_valid_dag();
    // `false` here and below leaves the library's optimisations on.
    layered.split_long_edges(false);
    Placer::new(&mut layered).layout(false);
    let cell = |&handle| {
        Point::new(layered.dag.level(handle) as f32, (layered.pos(handle).center().x / row) as f32)
    };
    Layers { cells: handles.iter().map(cell).collect(), levels }
}
