//! Why a subformula has its value at a position: the cells of the timeline that force it.

use crate::Timeline;
use std::ops::Range;
use unfold_logic::{Binary, Id, Node, Unary};

/// One operand, at a run of positions where it has one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    pub subformula: Id,
    pub positions: Range<usize>,
}

/// Which case of an operator's definition applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// An atom, a constant or a connective: nothing but this position matters.
    Here,
    /// `X`, `Y` or `Z` looks at this position.
    Neighbour(usize),
    /// `Y` or `Z` at position 0.
    Origin,
    /// The last operand settles it at this position; the first, if any, bridges the way there.
    Reached(usize),
    /// The first operand ends the search at this position, before the second has settled it.
    Stopped(usize),
    /// Nothing ever settles it, in the whole future or back to position 0.
    Throughout,
}

/// The justification of one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    pub case: Case,
    /// No run is empty.
    pub causes: Vec<Cause>,
}

impl Reason {
    fn new(case: Case, causes: impl IntoIterator<Item = (Id, Range<usize>)>) -> Self {
        let causes = causes.into_iter().filter(|(_, positions)| !positions.is_empty());
        let causes = causes.map(|(subformula, positions)| Cause { subformula, positions });
        Self { case, causes: causes.collect() }
    }

    /// Each cause as a subformula and a position.
    pub fn cells(&self) -> impl Iterator<Item = (Id, usize)> {
        self.causes
            .iter()
            .flat_map(|cause| cause.positions.clone().map(|at| (cause.subformula, at)))
    }
}

/// A search along the word for a position where `goal` has the value `sought`, which goes on while
/// `hold` has that value.
struct Search {
    past: bool,
    hold: Option<Id>,
    goal: Id,
    /// True for an until, false for a release.
    sought: bool,
    /// The operand that explains a search without end.
    endless: Id,
}

impl Timeline {
    /// Positions in the reason are those of the infinite word; [`Self::column`] folds them.
    pub fn reason(&self, subformula: Id, position: usize) -> Reason {
        let node = self.formula().table().node(subformula);
        let here = |id: Id| (id, position..position + 1);
        let neighbour = |id, at| Reason::new(Case::Neighbour(at), [(id, at..at + 1)]);
        // The first operand that has its decisive value is cause enough.
        let connective = |operands: [(Id, bool); 2]| match operands
            .iter()
            .find(|&&(id, decisive)| self.value(id, position) == decisive)
        {
            Some(&(id, _)) => Reason::new(Case::Here, [here(id)]),
            None => Reason::new(Case::Here, node.operands().map(here)),
        };
        match node {
            Node::And(a, b) => connective([(a, false), (b, false)]),
            Node::Or(a, b) => connective([(a, true), (b, true)]),
            Node::Implies(a, b) => connective([(a, false), (b, true)]),
            Node::Unary(operator, goal) => {
                let sought = match operator {
                    Unary::Next => return neighbour(goal, position + 1),
                    Unary::Previously | Unary::WeakPreviously => {
                        return match position {
                            0 => Reason::new(Case::Origin, []),
                            _ => neighbour(goal, position - 1),
                        };
                    }
                    Unary::Finally | Unary::Once => true,
                    Unary::Globally | Unary::Historically => false,
                };
                let past = operator.is_past();
                self.search(Search { past, hold: None, goal, sought, endless: goal }, position)
            }
            Node::Binary(operator, hold, goal) => {
                let (sought, endless) = match operator {
                    Binary::Until | Binary::Since => (true, goal),
                    Binary::WeakUntil => (true, hold),
                    Binary::Release | Binary::Trigger => (false, goal),
                };
                let past = operator.is_past();
                self.search(Search { past, hold: Some(hold), goal, sought, endless }, position)
            }
            Node::True | Node::False | Node::Atom(_) | Node::Not(_) | Node::Iff(..) => {
                Reason::new(Case::Here, node.operands().map(here))
            }
            // Its causes lie on other paths.
            Node::Quantified(..) => Reason::new(Case::Here, []),
        }
    }

    fn search(&self, search: Search, from: usize) -> Reason {
        let Search { past, hold, goal, sought, endless } = search;
        // Past one full turn of the repeating part, a forward search would see nothing new.
        let all =
            if past { 0..from + 1 } else { from..from.max(self.loop_start()) + self.period() };
        let reached = |at: usize| self.value(goal, at) == sought;
        let ends = |&at: &usize| reached(at) || hold.is_some_and(|id| self.value(id, at) != sought);
        let end = if past { all.clone().rfind(ends) } else { all.clone().find(ends) };
        let Some(end) = end else { return Reason::new(Case::Throughout, [(endless, all)]) };
        if reached(end) {
            let between = if past { end + 1..from + 1 } else { from..end };
            let mut causes: Vec<_> = hold.map(|id| (id, between)).into_iter().collect();
            causes.insert(if past { 0 } else { causes.len() }, (goal, end..end + 1));
            return Reason::new(Case::Reached(end), causes);
        }
        let searched = (goal, from.min(end)..from.max(end) + 1);
        Reason::new(
            Case::Stopped(end),
            [searched].into_iter().chain(hold.map(|id| (id, end..end + 1))),
        )
    }
}
