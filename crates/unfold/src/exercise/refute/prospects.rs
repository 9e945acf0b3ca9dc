//! What can still become of a path. Each question is one of LTL, with the path's steps written into
//! the formula as `step₀ ∧ X (step₁ ∧ X …)`.

use super::walk::Walk;
use crate::alphabet::Alphabet;
use crate::linear::{copy_with, without_quantifiers};
use crate::{Error, Formula, StateId};
use rustc_hash::FxHashMap;
use unfold_logic::{Binary, Id, Kripke, Node, Quantifier, Subformulas, Unary, Valuation};
use unfold_ltl::Lasso;

/// An atom that is true at the dead ends. No user can write it.
const DEAD_END: &str = "\0dead end";

/// The questions about one universal formula on one model.
pub struct Prospects<'a> {
    alphabet: Alphabet<'a>,
    /// Its paths are infinite: a dead end that counts has a self-loop.
    kripke: Kripke,
    dead_ends: Vec<StateId>,
    /// What the formula says of an infinite path.
    pub linear: Formula,
    /// The same, also of a path that has run into a dead end.
    guarded: Formula,
}

/// A formula of CTL, on a path that stays at its dead end. As by the proof rules, past the end every A
/// formula holds and no E formula does.
fn guarded(formula: &Formula) -> Formula {
    let mut table = Subformulas::default();
    let dead_end = table.atom(DEAD_END);
    let ended = table.add(Node::Unary(Unary::Previously, dead_end));
    let alive = table.add(Node::Not(ended));
    let root = copy_with(formula, &mut table, |table, quantifier, path| {
        let node = table.node(path);
        let mut guard = |operand| match quantifier {
            Quantifier::All => table.add(Node::Or(ended, operand)),
            Quantifier::Exists => table.add(Node::And(alive, operand)),
        };
        let node = match node {
            Node::Binary(operator, a, b) if operator != Binary::WeakUntil => {
                Node::Binary(operator, a, guard(b))
            }
            node => node.map(guard),
        };
        table.add(node)
    });
    table.formula(root)
}

/// That `steps`, of which there must be one, hold one after another from position 0.
fn in_turn(table: &mut Subformulas, steps: Vec<Id>) -> Id {
    let join = |rest, step| {
        let next = table.add(Node::Unary(Unary::Next, rest));
        table.add(Node::And(step, next))
    };
    steps.into_iter().rev().reduce(join).expect("a path has a step")
}

impl<'a> Prospects<'a> {
    pub fn new(alphabet: Alphabet<'a>, kripke: &Kripke, formula: &Formula) -> Self {
        let linear = without_quantifiers(formula);
        let dead_ends = kripke.fairness().is_empty().then(|| kripke.dead_ends());
        let mut dead_ends = dead_ends.unwrap_or_default();
        dead_ends.sort_unstable();
        let (kripke, guarded) = match dead_ends.is_empty() {
            true => (kripke.clone(), linear.clone()),
            false => (kripke.without_dead_ends(), guarded(formula)),
        };
        Self { alphabet, kripke, dead_ends, linear, guarded }
    }

    /// A fair path that violates `formula`, whose further atoms are true at the states in `places`.
    fn violating(
        &self,
        formula: &Formula,
        places: &FxHashMap<String, Vec<StateId>>,
    ) -> Result<Option<Lasso>, Error> {
        let Self { kripke, dead_ends, .. } = self;
        let valuation =
            Valuation::new(kripke.model(), formula.table().names(), |atom| {
                match places.get(atom) {
                    Some(states) => &states[..],
                    None if atom == DEAD_END => dead_ends,
                    None => kripke.valuation().states(atom),
                }
            });
        Ok(unfold_ltl::check(&kripke.relabelled(kripke.initial(), valuation), formula)?)
    }

    /// A path that refutes the formula, if one does.
    pub fn counterexample(&self) -> Result<Option<Lasso>, Error> {
        self.violating(&self.guarded, &FxHashMap::default())
    }

    /// Whether some counterexample starts as `walk` does, up to the step `last`.
    pub fn can_refute(&self, walk: &Walk, last: usize) -> Result<bool, Error> {
        let (mut table, mut places) = (self.guarded.table().clone(), FxHashMap::default());
        let sets = walk.states[..last].iter().map(|&state| vec![state]);
        let place = |mut states: Vec<StateId>| {
            states.sort_unstable();
            let name = format!("\0{states:?}");
            places.insert(name.clone(), states);
            table.atom(&name)
        };
        let steps = sets.chain([walk.copies[last].clone()]).map(place).collect();
        let start = in_turn(&mut table, steps);
        let root = table.add(Node::Implies(start, self.guarded.root()));
        Ok(self.violating(&table.formula(root), &places)?.is_some())
    }

    /// Whether the formula has `value` on all words that start as `walk` does, up to the step `last`.
    /// Any possible letters may follow, and not only the model's.
    pub fn is_certain(&self, walk: &Walk, last: usize, value: bool) -> Result<bool, Error> {
        let (mut table, valuation) = (self.linear.table().clone(), walk.kripke.valuation());
        let atoms = self.linear.table().names();
        let atoms = Vec::from_iter(atoms.map(|atom| (atom, self.alphabet.is_about_steps(atom))));
        let letter = |step: usize| {
            let mut letter = table.add(Node::True);
            // How the last state is left is still open.
            for &(name, _) in atoms.iter().filter(|atom| step < last || !atom.1) {
                let mut literal = table.atom(name);
                if !valuation.is_true(name, walk.states[step]) {
                    literal = table.add(Node::Not(literal));
                }
                letter = table.add(Node::And(letter, literal));
            }
            letter
        };
        let steps = (0..=last).map(letter).collect();
        let start = in_turn(&mut table, steps);
        let other =
            if value { table.add(Node::Not(self.linear.root())) } else { self.linear.root() };
        let root = table.add(Node::And(other, start));
        let exception = table.formula(root);
        // The types can only take words away, and may be too large to be written out.
        Ok(!Alphabet::FREE.has_word(&exception)? || !self.alphabet.has_word(&exception)?)
    }
}

/// The first of the steps up to `last` that passes a test which all later ones then pass too, as `last` does.
pub fn first_step(
    mut last: usize,
    test: impl Fn(usize) -> Result<bool, Error>,
) -> Result<usize, Error> {
    let mut first = 0;
    while first < last {
        let middle = first.midpoint(last);
        if test(middle)? { last = middle } else { first = middle + 1 }
    }
    Ok(last)
}
