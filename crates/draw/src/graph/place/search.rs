//! Improves a placement by moving one node at a time on a grid of columns and half rows.
//!
//! This is simulated annealing, as Davidson and Harel (1996) use it for graphs, but with a simpler
//! test: a move is kept unless it raises the cost by more than a random share of a threshold that
//! falls to nothing. The seed and the number of moves are fixed, so a graph always gets one
//! picture.
//!
//! Invariant: no two nodes overlap, since a move onto another node swaps the two.

use super::{cost::Cost, layers::Layers};
use crate::graph::Point;

/// About how many pairs of segments a search may compare. A clock would make pictures differ.
const EFFORT: usize = 5_000_000;
const MOVES_PER_NODE: usize = 500;
/// A move evaluates one node, or two if it is a swap, both before and after: about this many.
const EVALUATIONS_PER_MOVE: usize = 3;
/// With this many moves for each node, they are shared among several runs.
const MOVES_FOR_REHEATING: usize = 300;
/// The starting temperature of each run. Each goes on from the last, and the best result is kept.
const TEMPERATURES: [f32; 3] = [5.0, 25.0, 25.0];
const SINGLE_TEMPERATURE: [f32; 1] = [16.0];

/// The room has this many cells for each node.
const CELLS_PER_NODE: f32 = 1.5;
/// The cost of a cell's distance outside the room, for each link and at least. The more links there
/// are, the more is gained by spreading out.
const OUTSIDE_PER_LINK: f32 = 0.6;
const MIN_OUTSIDE: f32 = 8.0;
/// Where the room is narrow, distance outside it counts up to this many times.
const NARROW_FACTOR: f32 = 3.0;
/// The weights of a node's squared distance from the middle, on each axis.
const CENTRING: Point = Point::new(0.01, 0.03);
/// The cost of each column from the left, for a start node and for its neighbours.
const LEFTWARD_PULL: [f32; 2] = [0.9, 0.1];
/// Stands in for the extent of a single row or column, to avoid dividing by 0.
const MIN_EXTENT: f32 = 0.1;

struct Search<'a> {
    cost: &'a Cost,
    levels: Vec<usize>,
    /// Half the size of the room that the picture should fill, around `middle`.
    room: Point,
    middle: Point,
    cells: Vec<Point>,
}

fn overlap(a: Point, b: Point) -> bool {
    a.x == b.x && (a.y - b.y).abs() < 1.0
}

impl Search<'_> {
    /// What a node adds for straying from the room, and a start for not being on the left.
    fn position_cost(&self, node: usize) -> f32 {
        let Point { x, y } = self.cells[node] - self.middle;
        let beyond = |at: f32, room: f32| {
            (at.abs() - room).max(0.0) * NARROW_FACTOR / (room + 1.0).min(NARROW_FACTOR)
        };
        let outside = beyond(x, self.room.x) + beyond(y, self.room.y);
        let pull = LEFTWARD_PULL.get(self.levels[node]).copied().unwrap_or(0.0);
        let weight = (self.cost.links.len() as f32 * OUTSIDE_PER_LINK).max(MIN_OUTSIDE);
        weight * outside + CENTRING.y * y * y + CENTRING.x * x * x + pull * x.max(-self.room.x)
    }

    fn node_cost(&self, node: usize) -> f32 {
        self.cost.of_node(node, &self.cells) + self.position_cost(node)
    }

    fn total(&self) -> f32 {
        let positions: f32 = (0..self.cells.len()).map(|node| self.position_cost(node)).sum();
        self.cost.total(&self.cells) + positions
    }

    /// Moves `node` to `to`, or swaps it with what is there, unless that costs more than `slack`.
    fn try_move(&mut self, node: usize, to: Point, slack: f32) {
        let from = self.cells[node];
        let other = (0..self.cells.len()).find(|&at| at != node && overlap(self.cells[at], to));
        let node_cost =
            |search: &Self| search.node_cost(node) + other.map_or(0.0, |at| search.node_cost(at));
        let before = node_cost(self);
        match other {
            Some(other) => self.cells.swap(node, other),
            None => self.cells[node] = to,
        }
        if node_cost(self) > before + slack {
            match other {
                Some(other) => self.cells.swap(node, other),
                None => self.cells[node] = from,
            }
        }
    }

    /// Accepts ever smaller setbacks, from `temperature` down to none.
    fn anneal(&mut self, rng: &mut fastrand::Rng, moves: usize, temperature: f32) {
        let count = self.cells.len() as u32;
        for left in (0..moves).rev() {
            let node = rng.u32(..count) as usize;
            // A node moves a little from where it is, or up to half the time from where a neighbour
            // is.
            let mut near = node;
            if rng.bool() {
                let degree = self.cost.neighbours(node).count() as u32;
                near = self.cost.neighbours(node).nth(rng.u32(..=degree) as usize).unwrap_or(node);
            }
            let step = Point::new(rng.i32(-1..=1) as f32, rng.i32(-3..=3) as f32 / 2.0);
            let share = left as f32 / moves as f32;
            self.try_move(node, self.cells[near] + step, temperature * share * share * rng.f32());
        }
    }
}

/// Positions on the grid, in a room whose columns over its rows are about `aspect`.
pub(super) fn improve(cost: &Cost, layers: Layers, aspect: f32) -> Vec<Point> {
    let count = layers.cells.len();
    let area = CELLS_PER_NODE * count as f32 + 1.0;
    let rows = ((2.0 * (area / aspect).sqrt()).round() / 2.0).max(1.0);
    let columns = (area / rows.floor()).ceil().min((rows * aspect).ceil() + 1.0);
    let room = Point::new(columns - 1.0, rows - 1.0) * 0.5;

    // The layers are squeezed into the room, each node to the nearest free cell.
    let low = layers.cells.iter().fold(layers.cells[0], |a, &b| a.min(b));
    let extent = layers.cells.iter().fold(low, |a, &b| a.max(b)) - low;
    let squeeze = |extent: f32, room: f32| (2.0 * room / extent.max(MIN_EXTENT)).min(1.0);
    let by = Point::new(squeeze(extent.x, room.x), squeeze(extent.y, room.y));
    let mut cells: Vec<Point> = Vec::new();
    for &cell in &layers.cells {
        let wanted = super::scaled(cell - low, by);
        let mut best = (f32::MAX, wanted);
        for x in 0..=columns as u32 {
            for y in 0..=(2.0 * rows) as u32 {
                let cell = Point::new(x as f32, y as f32 / 2.0);
                let distance = (cell - wanted).length();
                if distance < best.0 && !cells.iter().any(|&other| overlap(other, cell)) {
                    best = (distance, cell);
                }
            }
        }
        // Half rows can leave holes too small for the last nodes.
        let spare = Point::new(columns + 1.0, cells.len() as f32);
        cells.push(if best.0 < f32::MAX { best.1 } else { spare });
    }

    let links = cost.links.len();
    // Evaluating a node tests it against each link, and each of its links against everything.
    let per_move = EVALUATIONS_PER_MOVE * (links + (1 + 2 * links / count) * (links + count));
    let moves = (EFFORT / per_move).min(MOVES_PER_NODE * count);
    let mut search = Search { cost, levels: layers.levels, room, middle: room, cells };
    let mut rng = fastrand::Rng::with_seed(1);
    let mut best = (search.total(), search.cells.clone());
    let temperatures: &[f32] =
        if moves >= MOVES_FOR_REHEATING * count { &TEMPERATURES } else { &SINGLE_TEMPERATURE };
    for &temperature in temperatures {
        search.anneal(&mut rng, moves / temperatures.len(), temperature);
        let total = search.total();
        if total < best.0 {
            best = (total, search.cells.clone());
        }
    }
    best.1
}
