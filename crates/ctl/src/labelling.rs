//! The states that satisfy each subformula.

use crate::States;
use crate::fixpoint::{Least, complement, everything, nothing, pre};
use crate::prover::Memo;
use std::{fmt, sync::Arc};
use unfold_kernel::{Kernel, NormalForm};
use unfold_syntax::{Binary, Formula, Id, Model, Node, StateId, Unary};

/// The most labels, states times subformulas and their duals, that are stored: 1 GB.
pub const LABEL_BITS: u64 = 1 << 33;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    NotCtl,
    /// It would take more than [`LABEL_BITS`].
    TooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotCtl => "this is not a CTL formula",
            Self::TooLarge => "labelling this model with this formula would take over 1 GB",
        })
    }
}

impl std::error::Error for Error {}

/// A model labelled with the subformulas of a formula's normal form, and of its dual.
pub struct Labelling {
    pub(crate) model: Arc<Model>,
    pub(crate) form: NormalForm,
    sets: Vec<States>,
    /// How deeply temporal operators nest in each subformula.
    pub(crate) depths: Vec<u32>,
    pub(crate) memo: Memo,
}

impl Labelling {
    /// Takes time linear in the model and in the formula. `progress` gets the fraction done.
    pub fn new(
        model: Arc<Model>,
        formula: &Formula,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Self, Error> {
        let form = NormalForm::new(formula).ok_or(Error::NotCtl)?;
        let count = form.table().len();
        if count as u64 * model.state_count() as u64 > LABEL_BITS {
            return Err(Error::TooLarge);
        }
        let mut depths: Vec<u32> = Vec::with_capacity(count);
        for (_, node) in form.table().iter() {
            let below = node.operands().map(|id| depths[id.index()]).max().unwrap_or(0);
            depths.push(below + u32::from(matches!(node, Node::Unary(..) | Node::Binary(..))));
        }
        let sets = vec![States::new(); count];
        let mut labelling = Self { model, form, sets, depths, memo: Memo::default() };
        for id in
            (0..count).filter_map(|index| labelling.form.table().id(index)).collect::<Vec<_>>()
        {
            if let Some(set) = labelling.label(id) {
                labelling.sets[labelling.form.dual(id).index()] = complement(set.clone());
                labelling.sets[id.index()] = set;
                progress(id.index() as f32 / count as f32);
            }
        }
        Ok(labelling)
    }

    /// The set for one of each pair of duals.
    fn label(&self, id: Id) -> Option<States> {
        let (model, table) = (&*self.model, self.form.table());
        Some(match table.node(id) {
            Node::True => everything(model),
            Node::Atom(symbol) => {
                let states = model.atom(table.name(symbol)).map_or(&[][..], |p| model.labelled(p));
                let mut set = nothing(model);
                set.extend(states.iter().map(|&state| state as usize));
                set
            }
            Node::And(a, b) => {
                let mut set = self.states(a).clone();
                set.intersect_with(self.states(b));
                set
            }
            Node::Unary(Some(q), Unary::Next, a) if id < self.form.dual(id) => {
                pre(model, q, self.states(a))
            }
            _ => self.least(id, &[])?.solve(model, |_, _| {}),
        })
    }

    /// The fixpoint of an `F` or `U` subformula.
    pub(crate) fn least<'a>(&'a self, id: Id, barred: &'a [StateId]) -> Option<Least<'a>> {
        let (quantifier, hold, goal) = match self.form.table().node(id) {
            Node::Unary(Some(q), Unary::Finally, a) => (q, None, a),
            Node::Binary(Some(q), Binary::Until, a, b) => (q, Some(self.states(a)), b),
            _ => return None,
        };
        Some(Least { quantifier, hold, goal: self.states(goal), barred })
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub fn form(&self) -> &NormalForm {
        &self.form
    }

    pub fn kernel(&self) -> Kernel<'_> {
        Kernel { model: &self.model, table: self.form.table() }
    }

    /// The states that satisfy a subformula of the normal form.
    pub fn states(&self, id: Id) -> &States {
        &self.sets[id.index()]
    }

    pub fn satisfies(&self, state: StateId, id: Id) -> bool {
        self.states(id).contains(state as usize)
    }

    /// The verdict.
    pub fn holds(&self, state: StateId) -> bool {
        self.satisfies(state, self.form.goal(true))
    }
}
