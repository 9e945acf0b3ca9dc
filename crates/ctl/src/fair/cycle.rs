//! A fair cycle through a given state of a fair component.
//!
//! It has one leg for each constraint that the legs before it have missed, and one that leads back.
//! A strong constraint gets a leg only once the cycle enables it, which a later leg may do.
//! Each leg is a shortest one. The whole need not be, since that problem is NP-hard.

use unfold_logic::{FairComponents, Kripke, StateId, Strength};

const UNSEEN: u32 = u32::MAX;

/// Finds one cycle in each component, at the cost of that component alone.
pub struct Cycles<'a> {
    kripke: &'a Kripke,
    components: FairComponents,
    /// Each state's distance to where its component's cycle starts.
    distances: Vec<u32>,
    /// All [`UNSEEN`] between searches.
    parents: Vec<StateId>,
}

impl<'a> Cycles<'a> {
    pub fn new(kripke: &'a Kripke, components: FairComponents) -> Self {
        let unseen = vec![UNSEEN; kripke.model().state_count()];
        Self { kripke, components, distances: unseen.clone(), parents: unseen }
    }

    /// Whether the component of `state` has its cycle.
    pub fn has_cycle(&self, state: StateId) -> bool {
        self.distances[state as usize] != UNSEEN
    }

    fn are_together(&self, a: StateId, b: StateId) -> bool {
        self.components.component(a) == self.components.component(b)
    }

    /// Of these successors of `from`, the one in its component that is nearest to the cycle's start.
    fn nearest(&self, from: StateId, among: impl Iterator<Item = StateId>) -> Option<StateId> {
        among
            .filter(|&to| self.are_together(from, to))
            .min_by_key(|&to| self.distances[to as usize])
    }

    /// The next state on a shortest way to the start of the cycle, which must have been found.
    pub fn towards_cycle(&self, from: StateId) -> StateId {
        let successors = self.kripke.model().successors(from).iter().copied();
        self.nearest(from, successors).expect("a component is strongly connected")
    }

    /// The cycle from `start`, which is its first state and its last. `start` must lie in a fair
    /// component that has none yet.
    pub fn cycle(&mut self, start: StateId) -> Vec<StateId> {
        let (model, fairness) = (self.kripke.model(), self.kripke.fairness());
        self.measure_distances(start);
        let mut walk = vec![start];
        for (index, constraint) in fairness.iter().enumerate() {
            let meets = |edge: &[StateId]| constraint.has_edge(model, edge[0], edge[1]);
            if constraint.strength() != Strength::Strong && !walk.windows(2).any(meets) {
                let leg = self.leg(walk[walk.len() - 1], index);
                walk.extend(&leg[1..]);
            }
        }
        loop {
            let (last, step) = (walk[walk.len() - 1], |edge: &[StateId]| {
                (edge[0], model.nth_successor(edge[0], edge[1]).expect("it is an edge"))
            });
            match fairness.neglected(model, walk.windows(2).map(step)).first() {
                Some(&index) => walk.extend(&self.leg(last, index)[1..]),
                None if last == start && walk.len() > 1 => return walk,
                None => {
                    let back = |&state: &_| (state != start).then(|| self.towards_cycle(state));
                    walk.extend(std::iter::successors(Some(self.towards_cycle(last)), back));
                }
            }
        }
    }

    fn measure_distances(&mut self, start: StateId) {
        self.distances[start as usize] = 0;
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            for &before in self.kripke.model().predecessors(state) {
                if self.are_together(before, state) && !self.has_cycle(before) {
                    self.distances[before as usize] = self.distances[state as usize] + 1;
                    queue.push_back(before);
                }
            }
        }
    }

    /// A shortest path from `from` whose last edge meets a constraint.
    fn leg(&mut self, from: StateId, constraint: usize) -> Vec<StateId> {
        let (model, constraint) = (self.kripke.model(), &self.kripke.fairness()[constraint]);
        let (mut order, mut next) = (vec![from], 0);
        self.parents[from as usize] = from;
        // The component is fair, and so has such an edge: the search cannot run out.
        let (last, end) = loop {
            let state = order[next];
            if let Some(end) = self.nearest(state, constraint.successors(model, state)) {
                break (state, end);
            }
            for &to in model.successors(state) {
                if self.are_together(state, to) && self.parents[to as usize] == UNSEEN {
                    self.parents[to as usize] = state;
                    order.push(to);
                }
            }
            next += 1;
        };
        let back = |&state: &StateId| (state != from).then(|| self.parents[state as usize]);
        let mut leg: Vec<_> =
            [end].into_iter().chain(std::iter::successors(Some(last), back)).collect();
        leg.reverse();
        order.into_iter().for_each(|state| self.parents[state as usize] = UNSEEN);
        leg
    }
}
