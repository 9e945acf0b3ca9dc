//! Which paths count for a formula, and the states that have one.

use super::{Labels, connect, graph};
use crate::Result;
use crate::cone::Cone;
use crate::fixpoint::Fairness;
use crate::machine::Machine;
use crate::terms::Translator;
use std::sync::Arc;
use unfold_bdd::Handle;
use unfold_logic::{Formula, Node};
use unfold_system::Program;

/// Which paths count.
#[derive(Clone, Copy, Default)]
pub struct Assumed<'a> {
    /// Whether finite ones do, as for an invariant. Nothing else is then assumed.
    pub has_finite_paths: bool,
    /// Whether the program's own constraints apply.
    pub is_fair: bool,
    /// The program's constraints of compassion, each as `G F p → G F q`, or else none.
    pub compassion: &'a [Formula],
    /// Whether a deadlock repeats for ever, and fairly.
    pub has_lasting_deadlocks: bool,
    /// Whether every set is wanted at every reachable state, as if the formula stood within a quantifier.
    pub is_nested: bool,
}

/// The two conditions of `G F p → G F q`.
fn request_and_response(
    machine: &Machine,
    translator: &mut Translator,
    formula: &Formula,
) -> Result<[Handle; 2]> {
    let (table, mut values) = (formula.table(), Vec::<Handle>::new());
    for (_, node) in table.iter() {
        values.push(match node {
            Node::Atom(symbol) => translator.holds(translator.relation.atom(table.name(symbol)))?,
            Node::Unary(_, a) => values[a.index()].clone(),
            _ => connect(machine, node, |id| values[id.index()].clone())?,
        });
    }
    let Node::Implies(request, response) = table.node(formula.root()) else {
        unreachable!("it is an implication")
    };
    Ok([request, response].map(|id| values[id.index()].clone()))
}

impl Labels {
    /// With no sets yet.
    pub(super) fn assuming(
        machine: &Machine,
        mut translator: Translator,
        formula: &Formula,
        atoms: &[Handle],
        assumed: Assumed,
    ) -> Result<Self> {
        let (heap, own, mut fairness) = (&machine.heap, &machine.transitions, Fairness::default());
        let mut conditions = Vec::new();
        for fair in translator
            .relation
            .fairness
            .iter()
            .filter(|_| assumed.is_fair && !assumed.has_finite_paths)
        {
            conditions.push(translator.holds(fair.condition.predicate)?);
            fairness.justice.push(own.steps(heap, &conditions[conditions.len() - 1])?);
        }
        for formula in assumed.compassion {
            let [request, response] = request_and_response(machine, &mut translator, formula)?;
            fairness.compassion.push([own.steps(heap, &request)?, own.steps(heap, &response)?]);
            conditions.extend([request, response]);
        }
        drop(translator);
        let fair_states = |cone: &Cone, fairness: &Fairness| {
            graph(machine, cone, cone.reached.clone()).fair_states(fairness)
        };
        let known = &machine.fair_states[usize::from(assumed.is_fair)]
            [usize::from(!assumed.compassion.is_empty())];
        let mut cone = machine.cone(&[&conditions, atoms].concat())?;
        let fair = match known.get() {
            _ if assumed.has_finite_paths => Handle::TRUE,
            _ if assumed.has_lasting_deadlocks => {
                let dead = heap.project(&machine.deadlocks()?, cone.outside)?;
                let transitions = cone.transitions.idling_at(heap, &machine.encoding, dead)?;
                cone = Arc::new(Cone {
                    transitions,
                    reached: cone.reached.clone(),
                    outside: cone.outside,
                    layers: Default::default(),
                });
                let all =
                    fairness.justice.iter_mut().chain(fairness.compassion.iter_mut().flatten());
                all.for_each(|steps| steps.0.push(Handle::TRUE));
                fair_states(&cone, &fairness)?
            }
            Some(known) => known.clone(),
            None if fairness.is_empty() && machine.deadlocks()?.is_false() => Handle::TRUE,
            None => fair_states(&*machine.cone(&conditions)?, &fairness)
                .map(|found| known.get_or_init(|| found).clone())?,
        };
        let mut is_nested = vec![assumed.is_nested; formula.table().len()];
        for (id, node) in formula.table().iter().rev() {
            let within = is_nested[id.index()] || matches!(node, Node::Quantified(..));
            node.operands().for_each(|operand| is_nested[operand.index()] |= within);
        }
        let (sets, goals, broken, counterexample) = Default::default();
        let (formula, fair) = (formula.clone(), heap.and(&fair, &cone.reached)?);
        Ok(Self { formula, cone, fairness, fair, sets, is_nested, goals, broken, counterexample })
    }
}
