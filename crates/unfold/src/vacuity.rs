//! Vacuous truth: an implication whose condition is never met (antecedent failure).
//!
//! The formula is walked from the outside in, with the states at which each subformula is tested.
//! An implication is a suspect if its condition is false at all of them. It is reported only if the
//! claim fails without it, so that an idle part of a formula is not blamed.

use crate::{Claim, Formula, Logic, StateId, Verdict};
use std::collections::BTreeMap;
use unfold_logic::{Id, Node, Subformulas, Unary};

/// Each suspect costs another run of the checker, so only the outermost few are tried.
const SUSPECTS: usize = 8;

/// How many state visits the search for suspects may make.
const EFFORT: usize = 1 << 25;

/// How many bytes of a condition the sentence quotes.
const QUOTED_BYTES: usize = 80;

impl Verdict {
    /// If the formula holds only because an implication's condition is never met: that condition.
    ///
    /// ```
    /// let document = unfold::Document::read("a -> a\nb -> a\ncheck AG (b -> AX b)");
    /// assert_eq!(document.claims()[0].check()?.unmet_condition().unwrap().to_string(), "b");
    /// # Ok::<(), unfold::Error>(())
    /// ```
    pub fn unmet_condition(&self) -> Option<Formula> {
        self.claim().metered(|| unmet_condition(self))
    }

    /// A sentence if the verdict says less than it seems to: for [`Verdict::unmet_condition`], or
    /// because it passes over a deadlock of a program.
    pub fn vacuity(&self) -> Option<String> {
        self.claim().metered(|| deadlock(self)).or_else(|| {
            let condition = self.unmet_condition()?;
            let condition = condition.table().math(condition.root(), QUOTED_BYTES);
            Some(format!(
                "It holds vacuously: the condition {condition} is never true where it is tested."
            ))
        })
    }
}

/// Where a subformula is tested.
#[derive(Default)]
struct Tested {
    states: Vec<StateId>,
    /// Whether it stands under a temporal operator.
    temporal: bool,
}

/// The condition of an implication, which the lab's fragment spells `or(neg(p), q)`.
fn condition(table: &Subformulas, node: Node) -> Option<Id> {
    match node {
        Node::Implies(a, _) => Some(a),
        Node::Or(a, b) => [a, b].into_iter().find_map(|side| match table.node(side) {
            Node::Not(condition) => Some(condition),
            _ => None,
        }),
        _ => None,
    }
}

/// The states at which an operand of `node` is tested, when `node` is tested at `states`.
fn tested_below(verdict: &Verdict, node: Node, operand: Id, states: &[StateId]) -> Vec<StateId> {
    let model = verdict.claim().model();
    let table = verdict.claim().formula().table();
    if let Some((labels, condition)) = verdict.labelling().zip(condition(table, node))
        && operand != condition
        && table.node(operand) != Node::Not(condition)
    {
        // A consequence matters only where its condition is met.
        let met = labels.states(labels.form().image(condition));
        return states.iter().copied().filter(|&state| met[state as usize]).collect();
    }
    match node {
        Node::Unary(Unary::Next, _) => {
            states.iter().flat_map(|&s| model.successors(s)).copied().collect()
        }
        _ if node.is_past() => model.reachable(verdict.claim().kripke().initial()),
        Node::Unary(..) | Node::Binary(..) => model.reachable(states),
        _ => states.to_vec(),
    }
}

/// In a program only infinite paths count. The sentence is given if the verdict would change were each
/// deadlock to last for ever.
fn deadlock(verdict: &Verdict) -> Option<String> {
    let (claim, kripke) = (verdict.claim(), verdict.claim().kripke());
    claim.specification().filter(|_| !kripke.fairness().is_empty())?;
    let lasting = match &claim.on_sets {
        Some(own) => {
            own.symbolic.has_deadlock.then(|| (own.engine.holds)(own, claim.formula(), true))??
        }
        None => {
            kripke.dead_ends().first()?;
            claim.on(kripke.without_dead_ends(), claim.formula().clone()).check().ok()?.holds()
        }
    };
    (lasting != verdict.holds()).then(|| {
        let (now, then) = if verdict.holds() { ("holds", "fail") } else { ("fails", "hold") };
        format!(
            "It {now} only because paths into a deadlock do not count. If the system stayed there for ever, it would {then}."
        )
    })
}

fn unmet_condition(verdict: &Verdict) -> Option<Formula> {
    let claim = verdict.claim();
    let (table, root) = (claim.formula().table(), claim.formula().root());
    let has_implication = table.containing(|node| condition(table, node).is_some());
    // An operand has a lower id than all that use it, so the last entry is complete.
    let mut tested = BTreeMap::from([(
        root,
        Tested { states: claim.kripke().initial().to_vec(), temporal: false },
    )]);
    let mut suspects = 0;
    let mut effort = 0;
    while let Some((id, Tested { mut states, temporal })) = tested.pop_last() {
        if !verdict.holds()
            || !has_implication[id.index()]
            || suspects == SUSPECTS
            || effort > EFFORT
        {
            return None;
        }
        states.sort_unstable();
        states.dedup();
        states.retain(|&state| claim.kripke().is_fair(state));
        effort += states.len();
        let node = table.node(id);
        // A bare `or(neg(p), q)` at the start state is as likely meant as a plain disjunction.
        if let Some(condition) =
            condition(table, node).filter(|_| temporal || matches!(node, Node::Implies(..)))
        {
            // For LTL the next line runs the checker; for CTL only `depends_on` does.
            suspects += usize::from(verdict.labelling().is_none());
            if is_never_met(verdict, condition, &states, temporal) {
                suspects += usize::from(verdict.labelling().is_some());
                if depends_on(claim, id) {
                    return Some(table.formula(condition));
                }
            }
        }
        for operand in node.operands().filter(|operand| has_implication[operand.index()]) {
            let entry = tested.entry(operand).or_default();
            entry.states.extend(tested_below(verdict, node, operand, &states));
            entry.temporal |= temporal || node.is_temporal();
        }
    }
    None
}

/// The verdict of another formula over the claim's atoms, unless that is past the budget.
fn holds(claim: &Claim, formula: Formula) -> Option<bool> {
    match &claim.on_sets {
        Some(own) => (own.engine.holds)(own, &formula, false),
        None => Some(claim.about(formula).check().ok()?.holds()),
    }
}

/// Where the states are not listed, a condition under a `temporal` operator counts as tested at all of them.
fn is_never_met(verdict: &Verdict, condition: Id, states: &[StateId], temporal: bool) -> bool {
    let claim = verdict.claim();
    if claim.on_sets.is_some() {
        let mut never = claim.formula().table().formula(condition).under(Node::Not);
        if temporal {
            never = never.under(|unmet| Node::Unary(Unary::Globally, unmet));
        }
        return holds(claim, never) == Some(true);
    }
    let nowhere = |verdict: &Verdict, written: Id| {
        verdict.labelling().map(|labels| {
            !states.iter().any(|&s| labels.satisfies(s, labels.form().image(written)))
        })
    };
    nowhere(verdict, condition).unwrap_or_else(|| {
        let mut table = claim.formula().table().clone();
        let alone = table.formula(condition);
        if alone.logic() == Logic::Propositional {
            let root = alone.root();
            return claim
                .about(alone)
                .check()
                .is_ok_and(|verdict| nowhere(&verdict, root) == Some(true));
        }
        let unmet = table.add(Node::Not(condition));
        let never = table.add(Node::Unary(Unary::Globally, unmet));
        holds(claim, table.formula(never)) == Some(true)
    })
}

/// Whether the claim fails once `implication` is made false.
fn depends_on(claim: &Claim, implication: Id) -> bool {
    let mut table = claim.formula().table().clone();
    let mut images: Vec<Id> = Vec::new();
    for (id, node) in claim.formula().table().iter() {
        images.push(table.add(if id == implication {
            Node::False
        } else {
            node.map(|a| images[a.index()])
        }));
    }
    let changed = table.formula(images[claim.formula().root().index()]);
    holds(claim, changed) == Some(false)
}
