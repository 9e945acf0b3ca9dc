//! Concrete paths through sets of states (Clarke, Grumberg, McMillan and Zhao, 1995).

use crate::Result;
use crate::encoding::{Encoding, Point, next};
use crate::fixpoint::{Fairness, Graph, Search};
use crate::terms::conjunction;
use crate::transitions::{Direction, Steps};
use unfold_bdd::{Handle, Heap, Var};
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_system::relation::term;
use unfold_system::{Excerpt, Move};

/// A shortest path among processes may take this much work, or half of all before it. After that, any path will do.
const SHORTEST_WORK: u64 = 100_000_000;

/// How often a loop is tried from the next state on, before the search goes as far away as it can.
const NEAR_TRIES: usize = 4;

/// Growing sets of states. Each state has a predecessor in an earlier set, unless it is in the first.
pub struct Layers {
    pub search: Search,
    pub sets: Vec<Handle>,
}

impl Layers {
    pub fn new(start: &Handle) -> Self {
        Self { search: Search::new(Direction::Forward, start), sets: vec![start.clone()] }
    }
}

struct Step {
    part: usize,
    inputs: Vec<(usize, u32)>,
    /// Both states, and those inputs.
    cube: Handle,
}

/// A path that is being built.
pub struct Path<'a> {
    heap: &'a Heap,
    encoding: &'a Encoding,
    points: Vec<Point>,
    steps: Vec<Step>,
}

pub fn contains(heap: &Heap, states: &Handle, point: &Point) -> bool {
    heap.evaluate(states, |bit| point.contains(bit as usize))
}

/// One of `states`, which differs from `near` only where it must.
pub fn pick(heap: &Heap, states: &Handle, near: &Point) -> Point {
    let mut point = near.clone();
    point.grow(heap.variable_count());
    for (bit, value) in heap.pick(states, |bit| near.contains(bit as usize)) {
        point.set(bit as usize, value);
    }
    point
}

pub fn singleton(heap: &Heap, bits: &[Var], point: &Point) -> Result<Handle> {
    heap.cube(&Vec::from_iter(bits.iter().map(|&bit| (bit, point.contains(bit as usize)))))
}

impl Graph<'_> {
    pub fn only(&self, point: &Point) -> Result<Handle> {
        singleton(self.heap, &self.transitions.state_bits, point)
    }

    /// Adds to `layers` until one meets `goal` or all is found.
    fn extend(&self, layers: &mut Layers, goal: &Handle, is_shortest: bool) -> Result<()> {
        let Layers { search, sets } = layers;
        while !search.is_done() && !self.heap.intersects(&search.found, goal)? {
            if is_shortest {
                search.widen(self)?;
                sets.push(search.found.clone());
            } else {
                search.chain(self, &mut |found| sets.push(found.clone()))?;
            }
        }
        Ok(())
    }

    fn layers(&self, start: &Handle, goal: &Handle) -> Result<Vec<Handle>> {
        let mut layers = Layers::new(start);
        self.extend(&mut layers, goal, false).map(|()| layers.sets)
    }

    /// The states of `goal` in the first of `layers` that has any, and the number of that.
    fn earliest(&self, layers: &[Handle], goal: &Handle) -> Result<Option<(usize, Handle)>> {
        let (mut low, mut high) = (0, layers.len());
        while low < high {
            // It is mostly the last.
            let middle = if high + 2 > layers.len() { high - 1 } else { (low + high) / 2 };
            if self.heap.intersects(&layers[middle], goal)? {
                high = middle
            } else {
                low = middle + 1
            }
        }
        layers.get(low).map(|layer| Ok((low, self.heap.and(layer, goal)?))).transpose()
    }

    /// The states of a path from the first of `shortest` to `goal`, if there is one. All but the first are the graph's.
    pub fn route(
        &self,
        shortest: &mut Layers,
        goal: &Handle,
        near: &Point,
    ) -> Result<Option<Vec<Point>>> {
        let work = if self.transitions.parts.len() == 1 {
            u64::MAX
        } else {
            SHORTEST_WORK.max(self.heap.work() / 2)
        };
        match (Budget { work, ..Budget::current() }).run(|| self.extend(shortest, goal, true)) {
            Ok(()) => self.back_through(&shortest.sets, goal, near),
            Err(_) => self.back_through(&self.layers(&shortest.sets[0], goal)?, goal, near),
        }
    }

    fn back_through(
        &self,
        layers: &[Handle],
        goal: &Handle,
        near: &Point,
    ) -> Result<Option<Vec<Point>>> {
        let Some((mut layer, ends)) = self.earliest(layers, goal)? else { return Ok(None) };
        let mut points = vec![pick(self.heap, &ends, near)];
        while layer > 0 {
            let last = &points[points.len() - 1];
            let before = self
                .within(layers[layer - 1].clone())
                .image(Direction::Backward, &self.only(last)?)?;
            let (earlier, states) =
                self.earliest(&layers[..layer], &before)?.expect("it was found from there");
            points.push(pick(self.heap, &states, last));
            layer = earlier;
        }
        points.reverse();
        Ok(Some(points))
    }
}

impl<'a> Path<'a> {
    pub fn new(heap: &'a Heap, encoding: &'a Encoding, start: Point) -> Self {
        Self { heap, encoding, points: vec![start], steps: Vec::new() }
    }

    /// A path of `whole` from one of `starts`, whose states agree with `points` on the bits of `cone`.
    pub fn lifted(
        whole: &Graph<'a>,
        encoding: &'a Encoding,
        starts: &Handle,
        cone: &Graph,
        points: Vec<Point>,
    ) -> Result<Self> {
        let (heap, is_whole) =
            (whole.heap, cone.transitions.state_bits.len() == whole.transitions.state_bits.len());
        let mut path = Self::new(
            heap,
            encoding,
            pick(heap, &heap.and(starts, &cone.only(&points[0])?)?, &points[0]),
        );
        for point in points.into_iter().skip(1) {
            match is_whole {
                true => path.push(whole, point)?,
                false => {
                    assert!(path.step(&whole.within(cone.only(&point)?))?, "the two are bisimilar")
                }
            }
        }
        Ok(path)
    }

    pub fn end(&self) -> &Point {
        &self.points[self.points.len() - 1]
    }

    /// Adds a step to `to`, which the graph must have.
    fn push(&mut self, graph: &Graph, to: Point) -> Result<()> {
        if self.points.len() > Budget::current().states / 8 {
            return Err(Exceeded::Work);
        }
        let (heap, from, bits) = (self.heap, self.end(), &graph.transitions.state_bits);
        let is_set = |point: &Point, bit: Var| point.contains(bit as usize);
        let changed =
            Vec::from_iter(bits.iter().filter(|&&bit| is_set(from, bit) != is_set(&to, bit)));
        let both =
            bits.iter().flat_map(|&bit| [(bit, is_set(from, bit)), (next(bit), is_set(&to, bit))]);
        let ends = heap.cube(&Vec::from_iter(both))?;
        for (number, (part, guard)) in
            graph.transitions.parts.iter().zip(&graph.steps.0).enumerate()
        {
            if guard.is_false() || changed.iter().any(|&&bit| part.keeps(bit)) {
                continue;
            }
            let conjuncts = part.clusters.iter().map(|own| &own.relation).chain([guard]);
            let possible = conjunction(
                heap,
                conjuncts.map(|own| heap.restrict(own, &ends)).collect::<Result<_>>()?,
            )?;
            if !possible.is_false() {
                let inputs = self.inputs(&possible)?;
                let literals = inputs
                    .iter()
                    .flat_map(|&(own, index)| self.encoding.literals(term::current(own), index));
                let cube = heap.and(&ends, &heap.cube(&Vec::from_iter(literals))?)?;
                let inputs = part.process.into_iter().chain(inputs).collect();
                self.steps.push(Step { part: number, inputs, cube });
                self.points.push(to);
                return Ok(());
            }
        }
        unreachable!("an image has only states that a step leads to")
    }

    /// Indices for as few inputs as it takes to make `possible` true, whatever values the others have.
    fn inputs(&self, possible: &Handle) -> Result<Vec<(usize, u32)>> {
        let (heap, chosen) = (self.heap, pick(self.heap, possible, &Point::new()));
        let (mut fixed, mut left) = (Vec::new(), possible.clone());
        for (variable, own) in self.encoding.inputs() {
            let slot = term::current(variable);
            let index = own
                .bits
                .iter()
                .zip(0..)
                .map(|(&bit, at)| u32::from(chosen[bit as usize]) << at)
                .sum();
            let refuted = heap.and_exists(
                &!&left,
                &self.encoding.is_valid(heap, slot)?,
                heap.projection(own.bits.clone(), []),
            )?;
            left = if contains(heap, &refuted, &chosen) {
                fixed.push((variable, index));
                heap.restrict(&left, &self.encoding.has_index(heap, slot, index)?)?
            } else {
                !refuted
            };
        }
        Ok(fixed)
    }

    /// Goes on to `goal`, unless the graph has no way there.
    pub fn go_to(&mut self, graph: &Graph, goal: &Handle) -> Result<bool> {
        let route = graph.route(&mut Layers::new(&graph.only(self.end())?), goal, self.end())?;
        route.iter().flatten().skip(1).try_for_each(|point| self.push(graph, point.clone()))?;
        Ok(route.is_some())
    }

    /// Takes one step of the graph, unless it has none from here.
    pub fn step(&mut self, graph: &Graph) -> Result<bool> {
        let successors = graph.image(Direction::Forward, &graph.only(self.end())?)?;
        if !successors.is_false() {
            self.push(graph, pick(self.heap, &successors, self.end()))?;
        }
        Ok(!successors.is_false())
    }

    /// Goes on to one of `steps` and takes it, unless one has been taken from the step `first` on.
    fn meet(&mut self, graph: &Graph, steps: &Steps, first: usize) -> Result<()> {
        for step in &self.steps[first..] {
            budget::spend(1)?;
            if !self.heap.intersects(&step.cube, &!&steps.0[step.part])? {
                return Ok(());
            }
        }
        let last = graph.along(steps)?;
        if self.go_to(graph, &last.image(Direction::Backward, &graph.states)?)? {
            self.step(&last)?;
        }
        Ok(())
    }

    /// Goes on until it has closed a fair loop in a [fair core](Graph::fair_core), which it has reached.
    ///
    /// It meets each constraint that it can, and tries to come back. If it cannot, it has left a component
    /// for good, and starts again from there. So it ends in a component that cannot be left, at the latest.
    pub fn close_loop(&mut self, core: &Graph, fairness: &Fairness) -> Result<()> {
        let mut graph = core.clone();
        for tries in 1.. {
            let (first, anchor) = (self.steps.len(), graph.only(self.end())?);
            let responses = fairness.compassion.iter().map(|[_, response]| response);
            fairness
                .justice
                .iter()
                .chain(responses)
                .try_for_each(|steps| self.meet(&graph, steps, first))?;
            let start = match self.steps.len() > first {
                true => graph.only(self.end())?,
                false => graph.image(Direction::Forward, &anchor)?,
            };
            let layers = graph.layers(&start, &anchor)?;
            let ahead = &layers[layers.len() - 1];
            if self.heap.intersects(ahead, &anchor)? {
                let way = match graph.transitions.parts.len() {
                    1 => graph.back_through(&layers, &anchor, self.end())?,
                    _ => graph.route(&mut Layers::new(&start), &anchor, self.end())?,
                };
                let way = way.expect("it has just been found");
                let known = usize::from(self.steps.len() > first);
                return way.into_iter().skip(known).try_for_each(|point| self.push(&graph, point));
            }
            let before_last =
                layers.iter().rfind(|layer| *layer != ahead).filter(|_| tries >= NEAR_TRIES);
            let goal = self.heap.and(ahead, &!before_last.unwrap_or(&Handle::FALSE))?;
            graph = graph.within(ahead.clone());
            self.go_to(&graph, &goal)?;
        }
        unreachable!("the components are finitely many")
    }

    pub fn excerpt(self) -> Excerpt {
        let states =
            Vec::from_iter(self.points.iter().map(|point| self.encoding.decode(self.heap, point)));
        let step = |(ends, step): (&[Vec<u32>], Step)| Move {
            from: ends[0].clone(),
            inputs: step.inputs,
            to: ends[1].clone(),
        };
        Excerpt {
            moves: states.windows(2).zip(self.steps).map(step).collect(),
            start: states[0].clone(),
        }
    }
}
