//! Shortening a formula without past: propose a smaller one, try it on the sample, then prove it.
//!
//! The method is our own. Subformulas are shortened bottom-up, in two ways. An occurrence is
//! replaced by a constant or by one of its own subformulas, which need only keep the meaning of the
//! whole. Or it is *resynthesised*: small formulas over its nearest subformulas are enumerated, in
//! search of an equivalent one.
//!
//! Invariant: a change is made only once the tableau has proved it, so the candidates need no
//! argument for their soundness. When the effort is used up, the formula stays as it is.

pub mod samples;

use crate::decide::agree;
use crate::terms::{FormulaBuilder, Junction};
use rustc_hash::{FxHashMap, FxHashSet};
use samples::Values;
use unfold_bdd::BddManager;
use unfold_logic::{Binary, Formula, Id, Node, Unary};

/// The work allowed, in operators tried on the sample and steps of proofs.
const TOTAL_EFFORT: usize = 6_000_000;

/// The most that one proof may take of it.
const PROOF_STEPS: usize = 60_000;

/// Inside a larger formula, nothing is dropped on account of its surroundings.
const MAX_SEARCHED_SIZE: u64 = 300;

/// No proof is attempted about a formula of this size, which would have 16 steps for a symbol.
const MAX_PROVED_SIZE: usize = PROOF_STEPS / 16;

/// How far below an occurrence its replacement may lie.
const REPLACEMENT_DEPTH: usize = 3;

/// How far below a formula the operands for its resynthesis may lie.
const OPERAND_DEPTH: usize = 2;

/// How many of the smallest candidates that pass the sample get a proof attempt.
const PROOF_ATTEMPTS: usize = 2;

/// How many earlier members of a conjunction or disjunction its last one is paired with.
const MERGE_PARTNERS: usize = 8;

pub fn simplified(formula: &Formula) -> Formula {
    let mut simplifier = Simplifier {
        builder: FormulaBuilder::new(formula.table()),
        values: Vec::new(),
        resynthesised: FxHashMap::default(),
        unproved: FxHashSet::default(),
        effort: 0,
    };
    let temporal = formula.table().containing(Node::is_temporal);
    // For each subformula, its shortest form.
    let mut best: Vec<Id> = Vec::new();
    for ((_, node), is_temporal) in formula.table().iter().zip(temporal) {
        let mut id = simplifier.builder.table.add(node.map(|operand| best[operand.index()]));
        // Boolean parts come from decision diagrams, and have nothing to lose by themselves.
        while is_temporal && let Some(shorter) = simplifier.shortened(id) {
            id = shorter;
        }
        best.push(id);
    }
    simplifier.builder.table.formula(best[formula.root().index()])
}

/// The way from an occurrence up to the root: each parent, and which operand leads down from it.
type Context = Vec<(Id, usize)>;

struct Simplifier {
    builder: FormulaBuilder,
    /// The values on the sample of the table's first formulas, filled in on demand.
    values: Vec<Values>,
    resynthesised: FxHashMap<Id, Option<Id>>,
    /// Replacements that passed the sample and were not proved.
    unproved: FxHashSet<(Id, Id)>,
    effort: usize,
}

/// A formula that is being considered, and is not in the table. Operands are earlier candidates.
struct Candidate {
    values: Values,
    size: u64,
    definition: Definition,
}

#[derive(Clone, Copy)]
enum Definition {
    Existing(Id),
    /// The operator of the node, whose own operands are dummies, on the candidates at these
    /// indices.
    Operator(Node, [usize; 2]),
}

impl Simplifier {
    fn node(&self, id: Id) -> Node {
        self.builder.table.node(id)
    }

    fn values(&mut self, id: Id) -> Values {
        while let Some(next) = self.builder.table.id(self.values.len()).filter(|&next| next <= id) {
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
        let mut operands = [&[0; samples::LENGTH]; 2];
        for (operand, id) in operands.iter_mut().zip(node.operands()) {
            *operand = &self.values[id.index()];
        }
        if let Some((side, values)) = replaced {
            operands[side] = values;
        }
        samples::apply(node, operands[0], operands[1])
    }

    /// Whether `a` and `b` are proved equivalent. Without past, agreeing at position 0 is enough.
    fn proves(&mut self, a: Id, b: Id) -> bool {
        if self.effort > TOTAL_EFFORT {
            return false;
        }
        let mut bdds = BddManager::with_effort(PROOF_STEPS);
        let size = self.builder.size(a).min(PROOF_STEPS as u64) as usize;
        let proved =
            size < MAX_PROVED_SIZE && agree(&mut self.builder.table, a, b, &mut bdds) == Ok(true);
        self.effort += bdds.steps() + size;
        proved
    }

    /// The subformulas of `id` down to `depth`, negations not counted.
    fn descendants(&self, id: Id, depth: usize) -> Vec<Id> {
        let mut descendants = Vec::new();
        let mut stack = vec![(id, depth)];
        while let Some((id, depth)) = stack.pop() {
            let node = self.node(id);
            let Some(depth) = depth.checked_sub(usize::from(!matches!(node, Node::Not(_)))) else {
                continue;
            };
            for operand in node.operands() {
                descendants.extend((!descendants.contains(&operand)).then_some(operand));
                stack.push((operand, depth));
            }
        }
        descendants
    }

    /// A smaller formula that is equivalent to `root`.
    fn shortened(&mut self, root: Id) -> Option<Id> {
        let expected = self.values(root);
        let constants = [Node::True, Node::False].map(|node| self.builder.table.add(node));
        let is_searched = self.builder.size(root) <= MAX_SEARCHED_SIZE;
        if !is_searched && matches!(self.node(root), Node::And(..) | Node::Or(..)) {
            return None;
        }
        let mut occurrences = std::collections::VecDeque::from([(root, Context::new())]);
        while let Some((id, context)) =
            occurrences.pop_front().filter(|_| self.effort < TOTAL_EFFORT)
        {
            let mut candidates =
                [&constants[..], &self.descendants(id, REPLACEMENT_DEPTH)].concat();
            candidates.sort_by_key(|&candidate| self.builder.size(candidate));
            for candidate in candidates {
                if constants.contains(&id) || self.unproved.contains(&(id, candidate)) {
                    continue;
                }
                let own = self.values(candidate);
                // Only the path from the occurrence to the root has to be evaluated again.
                let climb = |values, &(parent, side): &(Id, usize)| {
                    self.apply(self.node(parent), Some((side, &values)))
                };
                let passes = context.iter().rev().fold(own, climb) == expected;
                self.effort += context.len() + 1;
                if passes {
                    let replaced = self.replace_in(candidate, &context);
                    // If the two may be equivalent by themselves, that is the smaller proof.
                    let local = !context.is_empty() && own == self.values(id);
                    if local && self.proves(id, candidate) || self.proves(root, replaced) {
                        return Some(replaced);
                    }
                    self.unproved.insert((id, candidate));
                }
            }
            if let Some(resynthesised) = self.resynthesised(id).or_else(|| self.merged(id)) {
                return Some(self.replace_in(resynthesised, &context));
            }
            for (side, operand) in self.node(id).operands().enumerate().filter(|_| is_searched) {
                occurrences.push_back((operand, [&context[..], &[(id, side)]].concat()));
            }
        }
        None
    }

    /// The root of `context`, with `id` in place of the occurrence.
    fn replace_in(&mut self, id: Id, context: &Context) -> Id {
        context.iter().rev().fold(id, |id, &(parent, side)| {
            let mut sides = 0..;
            let node =
                self.node(parent).map(|old| if sides.next() == Some(side) { id } else { old });
            self.builder.table.add(node)
        })
    }

    /// A chain whose last member has been resynthesised together with an earlier one.
    fn merged(&mut self, id: Id) -> Option<Id> {
        if self.builder.size(id) > MAX_SEARCHED_SIZE {
            return None;
        }
        let junction = Junction::of(self.node(id))?;
        let mut members = self.builder.members(junction, id);
        let last = members.pop()?;
        for at in (0..members.len()).rev().take(MERGE_PARTNERS) {
            let pair = self.builder.table.add(junction.node(members[at], last));
            if let Some(resynthesised) = self.resynthesised(pair) {
                members[at] = resynthesised;
                return Some(self.builder.join(junction, &members));
            }
        }
        None
    }

    /// A smaller, equivalent formula of a few operators on subformulas near the top of `id`.
    fn resynthesised(&mut self, id: Id) -> Option<Id> {
        if let Some(&known) = self.resynthesised.get(&id) {
            return known;
        }
        let expected = self.values(id);
        let candidates = self.enumerate(id);
        self.effort += candidates.len();
        let mut fitting: Vec<_> =
            (0..candidates.len()).filter(|&at| candidates[at].values == expected).collect();
        fitting.sort_by_key(|&at| candidates[at].size);
        let resynthesised = fitting.into_iter().take(PROOF_ATTEMPTS).find_map(|at| {
            let candidate = self.build(&candidates, at);
            self.proves(id, candidate).then_some(candidate)
        });
        self.resynthesised.insert(id, resynthesised);
        resynthesised
    }

    /// Formulas smaller than `id`, in layers: its nearest subformulas; their negations; a
    /// connective on two of those; `X`, `F` or `G` on any so far; and `U`, `W` or `R` on two of the
    /// first two layers.
    fn enumerate(&mut self, id: Id) -> Vec<Candidate> {
        let bound = self.builder.size(id);
        let mut descendants = self.descendants(id, OPERAND_DEPTH);
        descendants.retain(|&id| !matches!(self.node(id), Node::Not(_)));
        let known = |id| Candidate {
            values: self.values(id),
            size: self.builder.size(id),
            definition: Definition::Existing(id),
        };
        let mut candidates: Vec<Candidate> = descendants.into_iter().map(known).collect();
        let try_out = |candidates: &mut Vec<Candidate>, node: Node, operands: [usize; 2]| {
            let sizes = operands.iter().zip(node.operands()).map(|(&at, _)| candidates[at].size);
            let size = sizes.fold(1, u64::saturating_add);
            if size < bound {
                let values = samples::apply(
                    node,
                    &candidates[operands[0]].values,
                    &candidates[operands[1]].values,
                );
                candidates.push(Candidate {
                    values,
                    size,
                    definition: Definition::Operator(node, operands),
                });
            }
        };
        let pairs = |count: usize| (0..count).flat_map(move |a| (0..count).map(move |b| [a, b]));
        let plain = candidates.len();
        (0..plain).for_each(|at| try_out(&mut candidates, Node::Not(id), [at, at]));
        let signed = candidates.len();
        let pairs = pairs(signed).filter(|&[a, b]| a != b && a.min(b) < plain);
        for [a, b] in pairs.clone() {
            let symmetric = [Node::And, Node::Or, Node::Iff].into_iter().filter(|_| a < b);
            for link in symmetric.chain((a < plain).then_some(Node::Implies as fn(Id, Id) -> Node))
            {
                try_out(&mut candidates, link(id, id), [a, b]);
            }
        }
        for at in 0..candidates.len() {
            for operator in [Unary::Next, Unary::Finally, Unary::Globally] {
                try_out(&mut candidates, Node::Unary(operator, id), [at, at]);
            }
        }
        for pair in pairs {
            for operator in [Binary::Until, Binary::WeakUntil, Binary::Release] {
                try_out(&mut candidates, Node::Binary(operator, id, id), pair);
            }
        }
        candidates
    }

    /// Adds a candidate to the table. Candidates nest three deep at most, so this may recurse.
    fn build(&mut self, candidates: &[Candidate], at: usize) -> Id {
        let (node, mut operands) = match candidates[at].definition {
            Definition::Existing(id) => return id,
            Definition::Operator(node, operands) => (node, operands.into_iter()),
        };
        let node = node.map(|_| self.build(candidates, operands.next().unwrap_or_default()));
        self.builder.table.add(node)
    }
}
