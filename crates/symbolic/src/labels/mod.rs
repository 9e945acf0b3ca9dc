//! The states that satisfy each state formula within a formula of CTL, LTL or CTL*, from the inside out.
//!
//! Each quantifier is one question for some path: an `A` is the negation of an `E`. CTL's operators are
//! fixpoints on the machine itself, and any other path formula takes a [product](crate::tableau).
//!
//! Invariant: a set is right at every reachable state if its subformula stands within a quantifier, and
//! otherwise at every initial state. What it has beyond those means nothing.

mod assumed;
mod witness;

pub use assumed::Assumed;

use crate::Result;
use crate::cone::Cone;
use crate::fixpoint::{Fairness, Graph};
use crate::machine::Machine;
use crate::tableau::Product;
use crate::transitions::{Direction, Steps};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use unfold_bdd::Handle;
use unfold_logic::{Ctl, Formula, Id, Node, Quantifier};
use unfold_ltl::circuit::Circuit;
use unfold_system::{Excerpt, Program, Relation};

/// What a path must do to show that an `E` holds, or that an `A` fails.
enum Goal {
    Next(Handle),
    /// It stays in `hold` until `goal`, or else stays in `lasting`, where every state has such a fair path.
    Until {
        hold: Handle,
        goal: Handle,
        lasting: Handle,
    },
    /// It is a path of the product, from `live` into the fair core.
    Accepted {
        product: Box<Product>,
        live: Handle,
        core: (Steps, Handle),
    },
}

/// Its methods that take a [`Machine`] want the one that it was made with.
pub struct Labels {
    formula: Formula,
    cone: Arc<Cone>,
    fairness: Fairness,
    /// The states that count.
    fair: Handle,
    /// By subformula; `None` for a path formula.
    sets: Vec<Option<Handle>>,
    is_nested: Vec<bool>,
    goals: FxHashMap<Id, Goal>,
    /// The steps that break an invariant of steps.
    broken: Option<Steps>,
    /// A counterexample to an `AG` at the root. Its start is then the only failing state that is known.
    counterexample: Option<Excerpt>,
}

fn graph<'a>(machine: &'a Machine, cone: &'a Cone, states: Handle) -> Graph<'a> {
    Graph {
        heap: &machine.heap,
        transitions: &cone.transitions,
        steps: cone.transitions.all(),
        states,
    }
}

/// The value of a connective.
fn connect(machine: &Machine, node: Node, of: impl Fn(Id) -> Handle) -> Result<Handle> {
    let heap = &machine.heap;
    match node {
        Node::True | Node::False => Ok(Handle::constant(node == Node::True)),
        Node::Not(a) => Ok(!of(a)),
        Node::And(a, b) => heap.and(&of(a), &of(b)),
        Node::Or(a, b) => heap.or(&of(a), &of(b)),
        Node::Implies(a, b) => heap.or(&!of(a), &of(b)),
        Node::Iff(a, b) => heap.iff(&of(a), &of(b)),
        _ => unreachable!("{node:?} is no connective"),
    }
}

impl Labels {
    /// `formula` is a state formula. An atom about steps may stand in a path formula, and alone in an invariant.
    pub fn new(
        machine: &Machine,
        relation: &Relation,
        formula: &Formula,
        assumed: Assumed,
    ) -> Result<Self> {
        let (heap, table, mut translator) =
            (&machine.heap, formula.table(), machine.translator(relation));

        let predicates = Vec::from_iter(table.names().map(|name| relation.atom(name)));
        let atoms =
            predicates.iter().map(|&own| translator.holds(own)).collect::<Result<Vec<_>>>()?;
        let mut labels = Self::assuming(machine, translator, formula, &atoms, assumed)?;
        let is_about_steps = predicates.iter().any(|&own| relation.is_about_steps(own));
        for ((id, node), is_state) in table.iter().zip(table.state_formulas()) {
            let set = match node {
                _ if !is_state => None,
                Node::Atom(symbol) if is_about_steps && assumed.has_finite_paths => {
                    let broken = machine.transitions.steps(heap, &!&atoms[symbol.index()])?;
                    labels.broken = Some(broken.clone());
                    let graph = labels.graph(machine).along(&broken)?;
                    Some(!graph.image(Direction::Backward, &Handle::TRUE)?)
                }
                Node::Atom(symbol) => Some(atoms[symbol.index()].clone()),
                Node::Quantified(quantifier, path) => {
                    let is_plain = assumed.compassion.is_empty()
                        && (!is_about_steps || assumed.has_finite_paths);
                    let ctl = table.ctl(id).filter(|ctl| {
                        is_plain && ctl.operands().all(|a| labels.sets[a.index()].is_some())
                    });
                    let (sign, is_nested) =
                        (quantifier == Quantifier::Exists, labels.is_nested(id));
                    let (goal, set) = match ctl {
                        Some(ctl) => labels.by_fixpoint(machine, id, ctl, is_nested)?,
                        None => labels.by_tableau(machine, path, sign, is_nested)?,
                    };
                    labels.goals.insert(id, goal);
                    Some(set.signed(sign))
                }
                _ => Some(connect(machine, node, |id| labels.set(id).clone())?),
            };
            labels.sets.push(set);
        }
        Ok(labels)
    }

    /// The states that count, with their steps.
    fn graph<'a>(&'a self, machine: &'a Machine) -> Graph<'a> {
        graph(machine, &self.cone, self.fair.clone())
    }

    /// The states at which an `E` of CTL holds, or an `A` fails.
    fn by_fixpoint(
        &mut self,
        machine: &Machine,
        id: Id,
        ctl: Ctl,
        is_nested: bool,
    ) -> Result<(Goal, Handle)> {
        let (heap, sign) = (&machine.heap, ctl.quantifier() == Some(Quantifier::Exists));
        let of = |id: Id| heap.and(&self.set(id).signed(sign), &self.fair);
        let (graph, all) = (self.graph(machine), || self.fair.clone());
        let (hold, goal, may_last) = match (ctl, sign) {
            // A state that counts has a successor that does.
            (Ctl::Next(_, a), _) if of(a)? == self.fair => return Ok((Goal::Next(all()), all())),
            (Ctl::Next(_, a), _) => {
                return Ok((Goal::Next(of(a)?), graph.image(Direction::Backward, &of(a)?)?));
            }
            (Ctl::Finally(_, a), true) | (Ctl::Globally(_, a), false) => (all(), of(a)?, false),
            (Ctl::Finally(_, a) | Ctl::Globally(_, a), _) => (of(a)?, Handle::FALSE, true),
            (Ctl::Until(_, a, b), true) | (Ctl::Release(_, a, b), false) => (of(a)?, of(b)?, false),
            (Ctl::WeakUntil(_, a, b), true) => (of(a)?, of(b)?, true),
            (Ctl::Until(_, a, b) | Ctl::Release(_, a, b) | Ctl::WeakUntil(_, a, b), _) => {
                (of(b)?, heap.and(&of(a)?, &of(b)?)?, !matches!(ctl, Ctl::WeakUntil(..)))
            }
            _ => unreachable!("{ctl:?} has no quantifier"),
        };
        let lasting = match may_last {
            true if hold == self.fair => all(),
            true => graph.within(hold.clone()).fair_states(&self.fairness)?,
            false => Handle::FALSE,
        };
        // Some initial state leads to every reachable one, which often settles it without a search.
        let is_reached = !is_nested && hold == self.fair && !goal.is_false();
        let arriving = if lasting == hold {
            Handle::FALSE
        } else if is_reached && machine.count(machine.initial())? == 1u32.into() {
            machine.initial().clone()
        } else if is_reached
            && !sign
            && self.cone.transitions.parts.len() == machine.transitions.parts.len()
            && id == self.formula.root()
        {
            let path = machine.path_in(&self.cone, &goal)?.expect("it is reachable").excerpt();
            machine.only(&self.counterexample.insert(path).start)?
        } else {
            graph.within(hold.clone()).closure(Direction::Backward, &goal)?
        };
        let set = heap.or(&heap.or(&arriving, &lasting)?, &goal)?;
        Ok((Goal::Until { hold, goal, lasting }, set))
    }

    /// The states from which a fair path satisfies a path formula, or without `sign` violates it.
    fn by_tableau(
        &self,
        machine: &Machine,
        path: Id,
        sign: bool,
        is_nested: bool,
    ) -> Result<(Goal, Handle)> {
        let (formula, parts) =
            self.formula.table().with_atoms_for(path, |id| self.sets[id.index()].is_some());
        let formula = if sign { formula } else { formula.under(Node::Not) };
        let circuit = Circuit::new(&formula).expect("its quantifiers have become atoms");
        let atoms = Vec::from_iter(parts.iter().map(|&id| self.set(id).clone()));
        let (heap, graph) = (&machine.heap, self.graph(machine));
        let product = Box::new(Product::new(&graph, &circuit, &atoms, &self.fairness)?);
        let starts = if is_nested {
            self.fair.clone()
        } else {
            heap.and_exists(machine.initial(), &self.fair, self.cone.outside)?
        };
        let all = product.reachable(heap, &starts, &self.fair)?;
        let core = all.clone().fair_core(&product.fairness)?;
        let live = match self.fairness.compassion.is_empty() {
            true => core.states.clone(),
            false => all.closure(Direction::Backward, &core.states)?,
        };
        let (set, core) = (
            heap.and_exists(&live, &product.initial, product.to_machine)?,
            (core.steps, core.states),
        );
        Ok((Goal::Accepted { product, live, core }, set))
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    pub fn root(&self) -> Id {
        self.formula.root()
    }

    /// Whether a subformula stands within a quantifier, so that its set is right at every reachable state.
    pub fn is_nested(&self, id: Id) -> bool {
        self.is_nested[id.index()]
    }

    /// The number of the first constraint of justice that no reachable step meets.
    pub fn never_met(&self, machine: &Machine) -> Result<Option<usize>> {
        for (nth, steps) in self.fairness.justice.iter().enumerate() {
            if machine.graph().along(steps)?.image(Direction::Backward, &Handle::TRUE)?.is_false() {
                return Ok(Some(nth));
            }
        }
        Ok(None)
    }

    /// # Panics
    /// If it is a path formula.
    pub fn set(&self, id: Id) -> &Handle {
        self.sets[id.index()].as_ref().expect("it is a state formula")
    }

    /// The reachable states that count: those with a fair path, unless finite paths do too.
    pub fn fair(&self) -> &Handle {
        &self.fair
    }

    /// The initial states that count and at which the formula fails: all, if [`Labels::knows_all_failing`].
    pub fn failing(&self, machine: &Machine) -> Result<Handle> {
        let heap = &machine.heap;
        heap.and(&heap.and(machine.initial(), &self.fair)?, &!self.set(self.formula.root()))
    }

    pub fn knows_all_failing(&self) -> bool {
        self.counterexample.is_none()
    }

    /// The first round of a least fixpoint in which some of `states` are, or all; `None` if there is no such round.
    /// Round 0 has `goal`. A later one adds the states of `hold` with some successor in the one before, or with all.
    pub fn round(
        &self,
        machine: &Machine,
        (some_or_all, states): (Quantifier, &Handle),
        step: Quantifier,
        [hold, goal]: [&Handle; 2],
    ) -> Result<Option<u64>> {
        let (heap, graph, is_some) =
            (&machine.heap, self.graph(machine), step == Quantifier::Exists);
        let (mut arrived, hold) = (heap.and(goal, &self.fair)?, heap.and(hold, &self.fair)?);
        let wants_some = some_or_all == Quantifier::Exists;
        for round in 0.. {
            if heap.intersects(states, &arrived.signed(wants_some))? == wants_some {
                return Ok(Some(round));
            }
            let before = graph
                .image(Direction::Backward, &heap.and(&arrived.signed(is_some), &self.fair)?)?;
            let wider = heap.or(&arrived, &heap.and(&before.signed(is_some), &hold)?)?;
            if std::mem::replace(&mut arrived, wider) == arrived {
                break;
            }
        }
        Ok(None)
    }
}
