//! Atoms, resolved to the states at which they are true.

use crate::names::Names;
use crate::{Formula, Model, Node, Rows, StateId, Unary};
use fixedbitset::FixedBitSet;
use std::sync::OnceLock;

const WORD: usize = usize::BITS as usize;

/// The value of `formula` at a word of places, with those of its subformulas in `values`. `other` gives
/// the value of whatever is no constant or connective, if that has one.
#[inline]
fn evaluate(
    formula: &Formula,
    values: &mut Vec<usize>,
    mut other: impl FnMut(Node) -> Option<usize>,
) -> Option<usize> {
    values.clear();
    for (_, node) in formula.table().iter() {
        let of = |id: crate::Id| values[id.index()];
        values.push(match node {
            Node::True => !0,
            Node::False => 0,
            Node::Not(a) => !of(a),
            Node::And(a, b) => of(a) & of(b),
            Node::Or(a, b) => of(a) | of(b),
            Node::Implies(a, b) => !of(a) | of(b),
            Node::Iff(a, b) => !(of(a) ^ of(b)),
            Node::Atom(_) | Node::Quantified(..) | Node::Unary(..) | Node::Binary(..) => {
                other(node)?
            }
        });
    }
    Some(values[formula.root().index()])
}

/// The set of states for each atom of some formulas.
///
/// What an atom means is for the model's language to say: in a lab file it is a label. It is
/// resolved once, and the engines and the kernel ask only here. The sets are lists, so that they
/// take no more room than the labels, however many atoms there are.
#[derive(Clone, Debug)]
pub struct Valuation {
    state_count: usize,
    atoms: Names,
    /// For each atom its states, in ascending order.
    states: Rows,
    /// For each state its atoms.
    by_state: OnceLock<Rows>,
}

impl Valuation {
    /// Resolves each of `atoms` once. `states_where` gives an atom's states in ascending order.
    pub fn new<'a, S: AsRef<[StateId]>>(
        model: &Model,
        atoms: impl IntoIterator<Item = &'a str>,
        mut states_where: impl FnMut(&str) -> S,
    ) -> Self {
        let (mut names, mut states) = (Names::default(), Rows::default());
        for atom in atoms {
            let (_, is_new) = names.insert(atom);
            if is_new {
                let found = states_where(atom);
                assert!(found.as_ref().is_sorted(), "the states of {atom} are out of order");
                states.push(found.as_ref());
            }
        }
        Self { state_count: model.state_count(), atoms: names, states, by_state: OnceLock::new() }
    }

    /// The valuation in which an atom is true at the states that it labels.
    pub fn of_labels<'a>(model: &Model, atoms: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(model, atoms, |name| model.atom(name).map_or(&[][..], |p| model.labelled(p)))
    }

    /// How many atoms there are. They are numbered from 0.
    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// Whether `atom` was resolved.
    pub fn has(&self, atom: &str) -> bool {
        self.atoms.get(atom).is_some()
    }

    /// An atom's number.
    ///
    /// # Panics
    /// If the atom was not resolved. Taking it for false could give a wrong verdict.
    pub fn number(&self, atom: &str) -> u32 {
        self.atoms.get(atom).unwrap_or_else(|| panic!("the atom {atom} was not resolved"))
    }

    /// The states at which `atom` is true, in ascending order.
    pub fn states(&self, atom: &str) -> &[StateId] {
        self.states.row(self.number(atom))
    }

    /// Whether `atom` is true at `state`.
    pub fn is_true(&self, atom: &str, state: StateId) -> bool {
        self.states(atom).binary_search(&state).is_ok()
    }

    /// The states that satisfy a formula; `None` unless it is propositional. It is evaluated on a
    /// word of states at a time, so it takes no room for its subformulas' sets.
    pub fn satisfying(&self, formula: &Formula) -> Option<FixedBitSet> {
        let table = formula.table();
        let mut remaining: Vec<&[StateId]> = table.names().map(|atom| self.states(atom)).collect();
        let (mut values, mut words) = (Vec::new(), Vec::new());
        for end in (1..=self.state_count.div_ceil(WORD)).map(|word| word * WORD) {
            words.push(evaluate(formula, &mut values, |node| {
                let Node::Atom(symbol) = node else { return None };
                let states = &mut remaining[symbol.index()];
                let count = states.iter().take_while(|&&state| (state as usize) < end).count();
                let these = states.split_off(..count).unwrap_or_default();
                Some(these.iter().fold(0, |word, &state| word | 1 << (state as usize % WORD)))
            })?);
        }
        Some(FixedBitSet::with_capacity_and_blocks(self.state_count, words))
    }

    /// The numbers of the edges that satisfy a formula whose `X` speaks of an edge's target. `None` if
    /// it has any other temporal operator, or one `X` within another.
    pub(crate) fn satisfying_edges(&self, model: &Model, formula: &Formula) -> Option<FixedBitSet> {
        let table = formula.table();
        let mut looks_ahead = Vec::<bool>::new();
        for (_, node) in table.iter() {
            let within = node.operands().any(|operand| looks_ahead[operand.index()]);
            looks_ahead.push(within || node.is_temporal());
            if node.is_temporal() && (within || !matches!(node, Node::Unary(Unary::Next, _))) {
                return None;
            }
        }
        let numbers = Vec::from_iter(table.names().map(|atom| self.number(atom) as usize));
        let (mut edges, mut words) = (model.edges(), Vec::new());
        let (mut now, mut next) = (Vec::new(), Vec::new());
        for _ in 0..model.edge_count().div_ceil(WORD) {
            let mut atoms = vec![[0, 0]; self.atom_count()];
            for (bit, edge) in edges.by_ref().take(WORD).enumerate() {
                for (end, state) in [edge.0, edge.1].into_iter().enumerate() {
                    self.atoms_at(state).iter().for_each(|&p| atoms[p as usize][end] |= 1 << bit);
                }
            }
            let at = |end: usize, node, next: &[usize]| match node {
                Node::Atom(symbol) => Some(atoms[numbers[symbol.index()]][end]),
                Node::Unary(_, a) => Some(next.get(a.index()).copied().unwrap_or(0)),
                _ => None,
            };
            evaluate(formula, &mut next, |node| at(1, node, &[]))?;
            words.push(evaluate(formula, &mut now, |node| at(0, node, &next))?);
        }
        Some(FixedBitSet::with_capacity_and_blocks(model.edge_count(), words))
    }

    /// The numbers of the atoms that are true at `state`. The first call takes a pass over all.
    #[inline]
    pub fn atoms_at(&self, state: StateId) -> &[u32] {
        self.by_state.get_or_init(|| self.states.transposed(self.state_count)).row(state)
    }
}
