//! The layered layout, by `layout-rs`.

use super::cost::Cost;
use crate::graph::{Graph, Point};
use layout::core::{base::Orientation, geometry, style::StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::{layout::VisualGraph, placer::Placer};

/// A first placement, and the layer of each node.
pub(super) struct Layers {
    pub cells: Vec<Point>,
    pub levels: Vec<usize>,
}

impl Layers {
    /// Whether this is a tree low enough to be shown as it is.
    pub fn is_small_tree(&self, cost: &Cost) -> bool {
        let span = |a: &Point| self.cells.iter().all(|b| a.x - b.x < 7.0 && a.y - b.y < 7.5);
        let parents = |node: usize| {
            cost.neighbours(node).filter(|&other| self.levels[other] <= self.levels[node]).count()
        };
        cost.links.len() + 1 == self.cells.len()
            && (0..self.cells.len()).all(|node| parents(node) == self.levels[node].min(1))
            && self.cells.iter().all(span)
    }
}

/// Each node's distance from a start, ignoring directions, and its parent on the way there. What is
/// not connected follows in further layers.
fn levels(graph: &Graph, cost: &Cost) -> (Vec<usize>, Vec<[usize; 2]>) {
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
    (levels, tree)
}

pub(super) fn arrange(graph: &Graph, cost: &Cost) -> Layers {
    let (levels, mut downwards) = levels(graph, cost);
    for &[a, b] in &cost.links {
        let link = if levels[a] < levels[b] { [a, b] } else { [b, a] };
        // The library's time grows steeply with the edges, and the search sees all of them anyway.
        if levels[a] != levels[b] && downwards.len() < 48 && !downwards.contains(&link) {
            downwards.push(link);
        }
    }

    let down = Orientation::TopToBottom;
    let mut layered = VisualGraph::new(down);
    layered.dag.set_validate(false);
    let size = geometry::Point::new(40.0, 40.0);
    let element = Element::create(ShapeKind::None, StyleAttr::simple(), down, size);
    let row = element.pos.size(true).x;
    let handles: Vec<_> = levels.iter().map(|_| layered.add_node(element.clone())).collect();
    for [from, to] in downwards {
        layered.add_edge(Arrow::default(), handles[from], handles[to]);
    }
    layered.to_valid_dag();
    layered.split_long_edges(false);
    Placer::new(&mut layered).layout(false);
    let cell = |&handle| {
        Point::new(layered.dag.level(handle) as f32, (layered.pos(handle).center().x / row) as f32)
    };
    Layers { cells: handles.iter().map(cell).collect(), levels }
}
