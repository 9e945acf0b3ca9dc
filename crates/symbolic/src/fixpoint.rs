//! Searches through sets of states: closures, and the states with a fair path.

use crate::Result;
use crate::saturation;
use crate::transitions::{Direction, Steps, Transitions};
use unfold_bdd::{Handle, Heap};
use unfold_logic::budget;

/// The work after which saturation first pauses, so that its caller can look at what it has found.
const FIRST_SATURATION: u64 = 20_000_000;

/// The steps that may be taken, between the states that may be passed.
#[derive(Clone)]
pub struct Graph<'a> {
    pub heap: &'a Heap,
    pub transitions: &'a Transitions,
    pub steps: Steps,
    pub states: Handle,
}

/// What a fair path must do.
#[derive(Clone, Default)]
pub struct Fairness {
    /// It takes a step of each of these infinitely often.
    pub justice: Vec<Steps>,
    /// If it takes the first infinitely often, it does the second too.
    pub compassion: Vec<[Steps; 2]>,
}

impl Fairness {
    pub fn is_empty(&self) -> bool {
        self.justice.is_empty() && self.compassion.is_empty()
    }
}

/// A search that can be taken up again after the budget has ended it.
#[derive(Clone)]
pub struct Search {
    direction: Direction,
    pub found: Handle,
    /// Includes those found whose neighbours may not all be.
    frontier: Handle,
    rounds: usize,
}

impl Search {
    pub fn new(direction: Direction, start: &Handle) -> Self {
        Self { direction, found: start.clone(), frontier: start.clone(), rounds: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.frontier.is_false()
    }

    /// Finds the states that are one step further.
    pub fn widen(&mut self, graph: &Graph) -> Result<()> {
        let heap = graph.heap;
        let new = heap.and(&graph.image(self.direction, &self.frontier)?, &!&self.found)?;
        let found = heap.or(&self.found, &new)?;
        // Any set between the new states and all will do.
        let simpler = heap.restrict(&new, &!&self.found)?;
        self.frontier =
            if !new.is_false() && heap.size(&simpler) < heap.size(&new) { simpler } else { new };
        self.found = found;
        Ok(())
    }

    /// Finds more states, in whichever way is fastest.
    pub fn advance(&mut self, graph: &Graph) -> Result<()> {
        let Transitions { parts, state_bits } = graph.transitions;
        if parts.len() == 1 || state_bits.len() > saturation::MOST_BITS {
            return self.chain(graph, &mut |_| {});
        }
        // A run that ends in time keeps what it has found.
        let work = (FIRST_SATURATION << self.rounds.min(30)).min(budget::work_left() / 4 * 3);
        let (found, is_done) = saturation::saturate(graph, self.direction, &self.found, work)?;
        self.frontier = if is_done { Handle::FALSE } else { found.clone() };
        (self.found, self.rounds) = (found, self.rounds + 1);
        Ok(())
    }

    /// Finds the states that are one step further, and perhaps more. `note` is told each larger set.
    ///
    /// With several parts it *chains* them (Roig, Cortadella and Pastor, 1995): each goes on from what those
    /// before it have just found. The sets then do not depend on distances, and so stay far smaller.
    pub fn chain(&mut self, graph: &Graph, note: &mut dyn FnMut(&Handle)) -> Result<()> {
        let mut parts = Vec::from_iter(0..graph.transitions.parts.len());
        if parts.len() == 1 {
            return self.widen(graph).map(|()| note(&self.found));
        } else if self.rounds % 2 == 1 {
            // To and fro, since it is not known which way the processes depend on each other.
            parts.reverse();
        }
        let mut never_stops = |found: &Handle| {
            note(found);
            false
        };
        let found =
            graph.chained(self.direction, &self.found, &graph.states, &parts, &mut never_stops)?;
        self.frontier = if found == self.found { Handle::FALSE } else { found.clone() };
        (self.found, self.rounds) = (found, self.rounds + 1);
        Ok(())
    }
}

impl Graph<'_> {
    #[must_use]
    pub fn within(&self, states: Handle) -> Self {
        Self { states, ..self.clone() }
    }

    /// The same with only those of its steps that are among `steps`.
    pub fn along(&self, steps: &Steps) -> Result<Self> {
        Ok(Self { steps: self.steps.and(self.heap, steps)?, ..self.clone() })
    }

    /// Its states that are one step after `states`, or before them.
    pub fn image(&self, direction: Direction, states: &Handle) -> Result<Handle> {
        let (heap, mut all) = (self.heap, Handle::FALSE);
        for (part, guard) in self.transitions.parts.iter().zip(&self.steps.0) {
            all = heap
                .or(&all, &heap.and(&part.image(heap, direction, states, guard)?, &self.states)?)?;
            if all == self.states {
                break;
            }
        }
        Ok(all)
    }

    /// `states` closed under each of `parts` in turn, as far as they stay `within`. `stops` is told each larger set.
    pub fn chained(
        &self,
        direction: Direction,
        states: &Handle,
        within: &Handle,
        parts: &[usize],
        stops: &mut dyn FnMut(&Handle) -> bool,
    ) -> Result<Handle> {
        let (heap, mut found) = (self.heap, states.clone());
        for &nth in parts {
            loop {
                let image = self.transitions.parts[nth].image(
                    heap,
                    direction,
                    &found,
                    &self.steps.0[nth],
                )?;
                let wider = heap.or(&found, &heap.and(&image, within)?)?;
                if std::mem::replace(&mut found, wider) == found {
                    break;
                } else if stops(&found) {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    /// `start`, with its states that are reached from there, or that lead there.
    pub fn closure(&self, direction: Direction, start: &Handle) -> Result<Handle> {
        let (mut search, most) =
            (Search::new(direction, start), self.heap.or(start, &self.states)?);
        while !search.is_done() && search.found != most {
            search.advance(self)?;
        }
        Ok(search.found)
    }

    /// Its states that lead to one of `steps` between its states. It may have more, unless each has a successor.
    fn leading_to(&self, steps: &Steps) -> Result<Handle> {
        let (first, bits) = (&steps.0[0], &self.transitions.state_bits);
        let is_on_states = steps.0.iter().all(|own| own == first)
            && self.heap.support(first)?.iter().all(|bit| bits.contains(bit));
        let sources = match is_on_states {
            true => self.heap.and(&self.states, first)?,
            false => self.along(steps)?.image(Direction::Backward, &self.states)?,
        };
        self.closure(Direction::Backward, &sources)
    }

    /// The part of it in which fair paths end up, by the fixpoint of Emerson and Lei (1986), with compassion
    /// as in Kesten, Pnueli and Raviv (1998).
    ///
    /// Invariant: no step that a fair path takes infinitely often is ever dropped. At the end every state has a
    /// successor and leads to a step of each justice, and every request leads to its response. So every
    /// component that cannot be left is fair.
    pub fn fair_core(mut self, fairness: &Fairness) -> Result<Self> {
        let (heap, Fairness { justice, compassion }) = (self.heap, fairness);
        let count = 1 + justice.len() + compassion.len();
        // How many turns in a row have dropped nothing.
        let mut stable = 0;
        for turn in (0..count).cycle() {
            let before = (self.states.clone(), self.steps.0.clone());
            if turn == 0 {
                loop {
                    let going_on = self.image(Direction::Backward, &self.states)?;
                    if std::mem::replace(&mut self.states, going_on) == self.states {
                        break;
                    }
                }
            } else if let Some(steps) = justice.get(turn - 1) {
                self.states = self.leading_to(steps)?;
            } else {
                let [request, response] = &compassion[turn - 1 - justice.len()];
                let hopeless = heap.and(&self.states, &!self.leading_to(response)?)?;
                for (steps, request) in self.steps.0.iter_mut().zip(&request.0) {
                    let dropped = heap.and(&hopeless, request)?;
                    if heap.intersects(&dropped, steps)? {
                        *steps = heap.and(steps, &!dropped)?;
                    }
                }
            }
            stable = if (&self.states, &self.steps.0) == (&before.0, &before.1) {
                stable + 1
            } else {
                0
            };
            if stable == count || self.states.is_false() {
                break;
            }
        }
        Ok(self)
    }

    /// Its states from which a fair path starts that stays in it.
    pub fn fair_states(&self, fairness: &Fairness) -> Result<Handle> {
        let core = self.clone().fair_core(fairness)?.states;
        // Without compassion, the core already has all that leads to it.
        if fairness.compassion.is_empty() {
            Ok(core)
        } else {
            self.closure(Direction::Backward, &core)
        }
    }
}
