//! Shortening a formula without past: guess a smaller one, try it on the sample, then prove it.
//!
//! No guess is taken on trust, so the guesses can be bold. When the effort is used up, the formula
//! stays as it is.

use super::samples::{self, Values};
use super::writer::{Junction, Writer};
use crate::bdd::Diagrams;
use crate::decide::agree;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_logic::{Binary, Formula, Id, Node, Unary};

/// In operators tried on the sample and steps of proofs.
const EFFORT: usize = 6_000_000;

/// The most that one proof may take of it.
const PROOF: usize = 60_000;

/// Inside a larger formula, nothing is dropped on account of its surroundings.
const SEARCHED: u64 = 300;

pub fn simplified(formula: &Formula) -> Formula {
    let mut simplifier = Simplifier {
        writer: Writer::new(formula.table()),
        values: Vec::new(),
        restated: FxHashMap::default(),
        unproved: FxHashSet::default(),
        effort: 0,
    };
    let (mut best, mut temporal) = (Vec::<Id>::new(), Vec::<bool>::new());
    for (_, node) in formula.table().iter() {
        let mut id = simplifier.writer.table.add(node.map(|operand| best[operand.index()]));
        // Boolean parts come from decision diagrams, and have nothing to lose by themselves.
        let is_temporal = matches!(node, Node::Unary(..) | Node::Binary(..))
            || node.operands().any(|operand| temporal[operand.index()]);
        temporal.push(is_temporal);
        while is_temporal && let Some(shorter) = simplifier.shortened(id) {
            id = shorter;
        }
        best.push(id);
    }
    simplifier.writer.table.formula(best[formula.root().index()])
}

/// The way from an occurrence up to the root: each parent, and which operand leads down from it.
type Context = Vec<(Id, usize)>;

struct Simplifier {
    writer: Writer,
    values: Vec<Values>,
    restated: FxHashMap<Id, Option<Id>>,
    /// Replacements that passed the sample and were not proved.
    unproved: FxHashSet<(Id, Id)>,
    effort: usize,
}

/// A formula that is being considered, and is not in the table. Operands are earlier guesses.
struct Guess {
    values: Values,
    size: u64,
    recipe: Recipe,
}

#[derive(Clone, Copy)]
enum Recipe {
    Known(Id),
    Operator(Node, [usize; 2]),
}

impl Simplifier {
    fn node(&self, id: Id) -> Node {
        self.writer.table.node(id)
    }

    fn values(&mut self, id: Id) -> Values {
        while let Some(next) = self.writer.table.id(self.values.len()).filter(|&next| next <= id) {
            let node = self.node(next);
            self.values.push(match node {
                Node::Atom(symbol) => samples::atom(symbol.index()),
                _ => self.apply(node, None),
            });
        }
        self.values[id.index()]
    }

    /// The values of `node`, perhaps with other values for one operand.
    fn apply(&self, node: Node, replaced: Option<(usize, &Values)>) -> Values {
        let mut operands = [&[0; 8]; 2];
        for (operand, id) in operands.iter_mut().zip(node.operands()) {
            *operand = &self.values[id.index()];
        }
        if let Some((side, values)) = replaced {
            operands[side] = values;
        }
        samples::apply(node, operands[0], operands[1])
    }

    fn proves(&mut self, a: Id, b: Id) -> bool {
        if self.effort > EFFORT {
            return false;
        }
        let mut bdds = Diagrams::new(PROOF);
        let size = self.writer.size(a).min(PROOF as u64) as usize;
        let proved =
            size < PROOF / 16 && agree(&mut self.writer.table, a, b, &mut bdds) == Ok(true);
        self.effort += bdds.steps() + size;
        proved
    }

    /// The subformulas of `id` down to `depth`, negations not counted.
    fn near(&self, id: Id, depth: usize) -> Vec<Id> {
        let (mut near, mut stack) = (Vec::new(), vec![(id, depth)]);
        while let Some((id, depth)) = stack.pop() {
            let node = self.node(id);
            let Some(depth) = depth.checked_sub(usize::from(!matches!(node, Node::Not(_)))) else {
                continue;
            };
            for operand in node.operands() {
                near.extend((!near.contains(&operand)).then_some(operand));
                stack.push((operand, depth));
            }
        }
        near
    }

    /// A smaller formula that is equivalent to `root`.
    fn shortened(&mut self, root: Id) -> Option<Id> {
        let expected = self.values(root);
        let constants = [Node::True, Node::False].map(|node| self.writer.table.add(node));
        let deep = self.writer.size(root) <= SEARCHED;
        if !deep && matches!(self.node(root), Node::And(..) | Node::Or(..)) {
            return None;
        }
        let mut occurrences = std::collections::VecDeque::from([(root, Context::new())]);
        while let Some((id, context)) = occurrences.pop_front().filter(|_| self.effort < EFFORT) {
            let mut candidates = [&constants[..], &self.near(id, 3)].concat();
            candidates.sort_by_key(|&candidate| self.writer.size(candidate));
            for candidate in candidates {
                if constants.contains(&id) || self.unproved.contains(&(id, candidate)) {
                    continue;
                }
                let own = self.values(candidate);
                let climb = |values, &(parent, side): &(Id, usize)| {
                    self.apply(self.node(parent), Some((side, &values)))
                };
                let passes = context.iter().rev().fold(own, climb) == expected;
                self.effort += context.len() + 1;
                if passes {
                    let replaced = self.plug(candidate, &context);
                    let local = !context.is_empty() && own == self.values(id);
                    if local && self.proves(id, candidate) || self.proves(root, replaced) {
                        return Some(replaced);
                    }
                    self.unproved.insert((id, candidate));
                }
            }
            if let Some(restated) = self.restated(id).or_else(|| self.merged(id)) {
                return Some(self.plug(restated, &context));
            }
            for (side, operand) in self.node(id).operands().enumerate().filter(|_| deep) {
                occurrences.push_back((operand, [&context[..], &[(id, side)]].concat()));
            }
        }
        None
    }

    fn plug(&mut self, id: Id, context: &Context) -> Id {
        context.iter().rev().fold(id, |id, &(parent, side)| {
            let mut sides = 0..;
            let node =
                self.node(parent).map(|old| if sides.next() == Some(side) { id } else { old });
            self.writer.table.add(node)
        })
    }

    /// A chain whose last member has been restated together with an earlier one.
    fn merged(&mut self, id: Id) -> Option<Id> {
        let (junction, link): (_, fn(Id, Id) -> Node) = match self.node(id) {
            _ if self.writer.size(id) > SEARCHED => return None,
            Node::And(..) => (Junction::And, Node::And),
            Node::Or(..) => (Junction::Or, Node::Or),
            _ => return None,
        };
        let mut members = self.writer.members(junction, id);
        let last = members.pop()?;
        for at in (0..members.len()).rev().take(8) {
            let pair = self.writer.table.add(link(members[at], last));
            if let Some(restated) = self.restated(pair) {
                members[at] = restated;
                return Some(self.writer.join(junction, &members));
            }
        }
        None
    }

    /// A smaller, equivalent formula of a few operators on subformulas near the top of `id`.
    fn restated(&mut self, id: Id) -> Option<Id> {
        if let Some(&known) = self.restated.get(&id) {
            return known;
        }
        let (expected, guesses) = (self.values(id), self.guesses(id));
        self.effort += guesses.len();
        let mut fitting: Vec<_> =
            (0..guesses.len()).filter(|&at| guesses[at].values == expected).collect();
        fitting.sort_by_key(|&at| guesses[at].size);
        let restated = fitting.into_iter().take(2).find_map(|at| {
            let guess = self.write(&guesses, at);
            self.proves(id, guess).then_some(guess)
        });
        self.restated.insert(id, restated);
        restated
    }

    fn guesses(&mut self, id: Id) -> Vec<Guess> {
        let bound = self.writer.size(id);
        let mut near = self.near(id, 2);
        near.retain(|&id| !matches!(self.node(id), Node::Not(_)));
        let known = |id| Guess {
            values: self.values(id),
            size: self.writer.size(id),
            recipe: Recipe::Known(id),
        };
        let mut guesses: Vec<Guess> = near.into_iter().map(known).collect();
        let try_out = |guesses: &mut Vec<Guess>, node: Node, operands: [usize; 2]| {
            let sizes = operands.iter().zip(node.operands()).map(|(&at, _)| guesses[at].size);
            let size = sizes.fold(1, u64::saturating_add);
            if size < bound {
                let values = samples::apply(
                    node,
                    &guesses[operands[0]].values,
                    &guesses[operands[1]].values,
                );
                guesses.push(Guess { values, size, recipe: Recipe::Operator(node, operands) });
            }
        };
        let pairs = |count: usize| (0..count).flat_map(move |a| (0..count).map(move |b| [a, b]));
        let plain = guesses.len();
        (0..plain).for_each(|at| try_out(&mut guesses, Node::Not(id), [at, at]));
        let signed = guesses.len();
        let pairs = pairs(signed).filter(|&[a, b]| a != b && a.min(b) < plain);
        for [a, b] in pairs.clone() {
            let symmetric = [Node::And, Node::Or, Node::Iff].into_iter().filter(|_| a < b);
            for link in symmetric.chain((a < plain).then_some(Node::Implies as fn(Id, Id) -> Node))
            {
                try_out(&mut guesses, link(id, id), [a, b]);
            }
        }
        for at in 0..guesses.len() {
            for operator in [Unary::Next, Unary::Finally, Unary::Globally] {
                try_out(&mut guesses, Node::Unary(operator, id), [at, at]);
            }
        }
        for pair in pairs {
            for operator in [Binary::Until, Binary::WeakUntil, Binary::Release] {
                try_out(&mut guesses, Node::Binary(operator, id, id), pair);
            }
        }
        guesses
    }

    /// Guesses nest three deep at most.
    fn write(&mut self, guesses: &[Guess], at: usize) -> Id {
        let (node, mut operands) = match guesses[at].recipe {
            Recipe::Known(id) => return id,
            Recipe::Operator(node, operands) => (node, operands.into_iter()),
        };
        let node = node.map(|_| self.write(guesses, operands.next().unwrap_or_default()));
        self.writer.table.add(node)
    }
}
