//! Improves a placement by moving one node at a time on a grid of columns and half rows.

use super::{cost::Cost, layers::Layers};
use crate::graph::Point;

/// About how many pairs of segments a search may compare. There is no clock to ask.
const BUDGET: usize = 5_000_000;
const MOVES_PER_NODE: usize = 500;

struct Search<'a> {
    cost: &'a Cost,
    levels: Vec<usize>,
    /// Half the size of the room that the picture should fill, around `middle`.
    room: Point,
    middle: Point,
    cells: Vec<Point>,
}

fn clash(a: Point, b: Point) -> bool {
    a.x == b.x && (a.y - b.y).abs() < 1.0
}

impl Search<'_> {
    /// What a node adds for straying from the room, and a start for not being on the left.
    fn stray(&self, node: usize) -> f32 {
        let Point { x, y } = self.cells[node] - self.middle;
        let beyond = |at: f32, room: f32| (at.abs() - room).max(0.0) * 3.0 / (room + 1.0).min(3.0);
        let outside = beyond(x, self.room.x) + beyond(y, self.room.y);
        let pull = match self.levels[node] {
            0 => 0.9,
            1 => 0.1,
            _ => 0.0,
        };
        // The more edges there are, the more is gained by spreading out, and the higher its price.
        let price = (self.cost.links.len() as f32 * 0.6).max(8.0);
        price * outside + 0.03 * y * y + 0.01 * x * x + pull * x.max(-self.room.x)
    }

    fn price(&self, node: usize) -> f32 {
        self.cost.of(node, &self.cells) + self.stray(node)
    }

    fn total(&self) -> f32 {
        let strays: f32 = (0..self.cells.len()).map(|node| self.stray(node)).sum();
        self.cost.total(&self.cells) + strays
    }

    /// Moves `node` to `to`, or swaps it with what is there, unless that costs more than `slack`.
    fn try_move(&mut self, node: usize, to: Point, slack: f32) {
        let from = self.cells[node];
        let other = (0..self.cells.len()).find(|&at| at != node && clash(self.cells[at], to));
        let price = |search: &Self| search.price(node) + other.map_or(0.0, |at| search.price(at));
        let before = price(self);
        match other {
            Some(other) => self.cells.swap(node, other),
            None => self.cells[node] = to,
        }
        if price(self) > before + slack {
            match other {
                Some(other) => self.cells.swap(node, other),
                None => self.cells[node] = from,
            }
        }
    }

    /// Accepts ever smaller setbacks, from `heat` down to none.
    fn anneal(&mut self, rng: &mut fastrand::Rng, moves: usize, heat: f32) {
        let count = self.cells.len() as u32;
        for left in (0..moves).rev() {
            let node = rng.u32(..count) as usize;
            let mut near = node;
            if rng.bool() {
                let degree = self.cost.neighbours(node).count() as u32;
                near = self.cost.neighbours(node).nth(rng.u32(..=degree) as usize).unwrap_or(node);
            }
            let step = Point::new(rng.i32(-1..=1) as f32, rng.i32(-3..=3) as f32 / 2.0);
            let share = left as f32 / moves as f32;
            self.try_move(node, self.cells[near] + step, heat * share * share * rng.f32());
        }
    }
}

/// Positions on the grid, in a room whose columns over its rows are about `aspect`.
pub(super) fn improve(cost: &Cost, layers: Layers, aspect: f32) -> Vec<Point> {
    let count = layers.cells.len();
    let area = 1.5 * count as f32 + 1.0;
    let rows = ((2.0 * (area / aspect).sqrt()).round() / 2.0).max(1.0);
    let columns = (area / rows.floor()).ceil().min((rows * aspect).ceil() + 1.0);
    let room = Point::new(columns - 1.0, rows - 1.0) * 0.5;

    // The layers are squeezed into the room, each node to the nearest free cell.
    let low = layers.cells.iter().fold(layers.cells[0], |a, &b| a.min(b));
    let extent = layers.cells.iter().fold(low, |a, &b| a.max(b)) - low;
    let squeeze = |extent: f32, room: f32| (2.0 * room / extent.max(0.1)).min(1.0);
    let by = Point::new(squeeze(extent.x, room.x), squeeze(extent.y, room.y));
    let mut cells: Vec<Point> = Vec::new();
    for &cell in &layers.cells {
        let wanted = super::scaled(cell - low, by);
        let mut best = (f32::MAX, wanted);
        for x in 0..=columns as u32 {
            for y in 0..=(2.0 * rows) as u32 {
                let cell = Point::new(x as f32, y as f32 / 2.0);
                let distance = (cell - wanted).length();
                if distance < best.0 && !cells.iter().any(|&other| clash(other, cell)) {
                    best = (distance, cell);
                }
            }
        }
        // Half rows can leave holes too small for the last nodes.
        let spare = Point::new(columns + 1.0, cells.len() as f32);
        cells.push(if best.0 < f32::MAX { best.1 } else { spare });
    }

    let links = cost.links.len();
    let per_move = 3 * (links + (1 + 2 * links / count) * (links + count));
    let moves = (BUDGET / per_move).min(MOVES_PER_NODE * count);
    let mut search = Search { cost, levels: layers.levels, room, middle: room, cells };
    let mut rng = fastrand::Rng::with_seed(1);
    let mut best = (search.total(), search.cells.clone());
    let heats: &[f32] = if moves >= 300 * count { &[5.0, 25.0, 25.0] } else { &[16.0] };
    for &heat in heats {
        search.anneal(&mut rng, moves / heats.len(), heat);
        let total = search.total();
        if total < best.0 {
            best = (total, search.cells.clone());
        }
    }
    best.1
}
