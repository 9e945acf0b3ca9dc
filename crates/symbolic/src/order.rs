//! The first order of the bits, from the model's structure. Sifting improves on it later.
//!
//! Variables that one rule speaks of should be near each other. The best of three orders is
//! taken: that of the declarations, and two greedy ones, which take next the variable most bound to those
//! before it, much as in Noack's order for Petri nets. Wide variables that are compared, added or copied get their
//! bits interleaved, since any of those takes exponentially many nodes otherwise.

use crate::encoding::width;
use crate::partition::{conjuncts, frame};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use unfold_system::Relation;
use unfold_system::relation::solve::Goal;
use unfold_system::relation::term::{self, Term, TermId};

/// A rule about more variables says too little about any two of them.
const LARGEST_RULE: usize = 64;

/// The variables of a rule with at most this many are each other's neighbours.
const SMALL_RULE: usize = 8;

/// A rule about more variables is taken apart too.
const WHOLE_RULE: usize = 4;

/// Rules that share large definitions are read again and again. Past so many terms in all, the rest are left out.
const MOST_VISITS: usize = 2_000_000;

/// The fewest bits of a variable that are worth interleaving.
const WIDE: u32 = 5;

/// The variables that a term reads, other than to say that they stay as they are.
fn reads(relation: &Relation, term: TermId, visits: &mut usize) -> Vec<usize> {
    let (mut found, mut stack, mut seen) = (Vec::new(), vec![term], FxHashSet::default());
    while let Some(id) = stack.pop() {
        match relation.terms[id] {
            _ if !seen.insert(id) || frame(relation, id).is_some() => {}
            Term::Read(slot) | Term::Has(slot, ..) => found.push(term::variable(slot)),
            ref other => stack.extend(other.operands()),
        }
    }
    *visits += seen.len();
    found
}

/// The variables of each rule, and of each small part of a rule.
fn rules(relation: &Relation) -> Vec<Vec<usize>> {
    let (terms, mut seen, mut rules) = (&relation.terms, FxHashSet::default(), Vec::new());
    let scheduler = (!relation.processes.is_empty()).then_some(0);
    let (mut queue, mut visits) = (VecDeque::new(), 0);
    for goal in relation.step.iter().flatten() {
        match *goal {
            Goal::Assign(slot, term) => queue.push_back((Some(term::variable(slot)), term)),
            Goal::Is(term, _) => {
                queue.extend(conjuncts(relation, (term, true)).into_iter().map(|own| (None, own.0)))
            }
            _ => {}
        }
    }
    while let Some((target, term)) = queue.pop_front().filter(|_| visits < MOST_VISITS) {
        if !seen.insert((target, term)) {
            continue;
        }
        let read = reads(relation, term, &mut visits).into_iter();
        let mut rule = Vec::from_iter(read.chain(target).filter(|&own| Some(own) != scheduler));
        rule.sort_unstable();
        rule.dedup();
        if rule.len() > WHOLE_RULE {
            queue.extend(terms[term].operands().into_iter().map(|operand| (None, operand)));
        }
        rules.extend((2..=LARGEST_RULE).contains(&rule.len()).then_some(rule));
    }
    rules
}

/// The sum of the distances that the rules span.
fn span(order: &[usize], rules: &[Vec<usize>]) -> usize {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
    let own = |rule: &Vec<usize>| {
        let places = rule.iter().map(|&variable| places[variable]);
        16 * (places.clone().max().unwrap_or(0) - places.min().unwrap_or(0)) / (rule.len() - 1)
    };
    rules.iter().map(own).sum()
}

fn greedy(count: usize, rules: &[Vec<usize>], first: usize) -> Vec<usize> {
    let mut rules_of = vec![Vec::new(); count];
    for rule in rules {
        rule.iter().for_each(|&variable| rules_of[variable].push(rule));
    }
    // For each variable, how much of its weight binds it to those that are placed.
    let (mut bound, mut is_placed) = (vec![0; count], vec![false; count]);
    let mut queue = BinaryHeap::new();
    let mut order = Vec::new();
    let mut unplaced = (first..count).chain(0..first);
    while let Some(variable) = queue.pop().map(|(_, _, own)| own).or_else(|| unplaced.next()) {
        if std::mem::replace(&mut is_placed[variable], true) {
            continue;
        }
        order.push(variable);
        for rule in &rules_of[variable] {
            for &other in rule.iter().filter(|&&other| !is_placed[other]) {
                bound[other] += (1 << 16) / (rule.len() - 1);
                queue.push((bound[other] / rules_of[other].len(), Reverse(other), other));
            }
        }
    }
    order
}

/// For each variable, one of those whose values flow together with its own.
fn data_flow(relation: &Relation) -> Vec<usize> {
    let (terms, variables) = (&relation.terms, &relation.variables);
    let mut parents = Vec::from_iter(0..variables.len());
    let find = |parents: &mut [usize], mut at: usize| {
        while parents[at] != at {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        at
    };
    let join = |parents: &mut [usize], sources: &mut dyn Iterator<Item = usize>| {
        sources.reduce(|a, b| {
            let (a, b) = (find(parents, a), find(parents, b));
            parents[a.max(b)] = a.min(b);
            a.min(b)
        })
    };
    let wide = |slot| Some(term::variable(slot)).filter(|&own| width(variables[own].last) >= WIDE);
    // For each term, a wide variable whose value flows into it.
    let mut sources: Vec<Option<usize>> = Vec::with_capacity(terms.count());
    for id in 0..terms.count() as TermId {
        let operands = match &terms[id] {
            Term::Case(_, arms) => arms.iter().map(|arm| arm.value).collect(),
            Term::Select(_, _, elements) => elements.to_vec(),
            Term::Junction(..) | Term::Not(_) => Vec::new(),
            other => other.operands(),
        };
        let joined =
            join(&mut parents, &mut operands.iter().filter_map(|&id| sources[id as usize]));
        sources.push(match terms[id] {
            Term::Read(slot) => wide(slot),
            Term::In(..) | Term::Binary(term::Arithmetic::Equal | term::Arithmetic::Less, ..) => {
                None
            }
            _ => joined,
        });
    }
    for own in &relation.assignments {
        let ends = [wide(term::current(own.variable)), sources[own.term as usize]];
        join(&mut parents, &mut ends.into_iter().flatten());
    }
    (0..variables.len()).map(|variable| find(&mut parents, variable)).collect()
}

/// Each variable's bits, from the top of the order down. Bit 0 is the lowest.
pub fn bits(relation: &Relation) -> Vec<(usize, u32)> {
    let (count, mut rules) = (relation.variables.len(), rules(relation));
    // A variable that is in many rules cannot be near them all. It most likely controls the others, so it goes first.
    let mut neighbours = vec![FxHashSet::default(); count];
    for rule in rules.iter().filter(|rule| rule.len() <= SMALL_RULE) {
        rule.iter().for_each(|&variable| neighbours[variable].extend(rule.iter().copied()));
    }
    let usual = neighbours.iter().map(FxHashSet::len).sum::<usize>() / count.max(1);
    let is_hub = |variable: usize| {
        variable == 0 && !relation.processes.is_empty()
            || neighbours[variable].len() > (count / 2).max(2 * usual)
    };
    rules.iter_mut().for_each(|rule| rule.retain(|&variable| !is_hub(variable)));
    rules.retain(|rule| rule.len() > 1);
    let declared = Vec::from_iter(0..count);
    let once = greedy(count, &rules, 0);
    // The end of one such order is far out, and so is a good start for another.
    let again = greedy(count, &rules, once.last().copied().unwrap_or(0));
    let mut order =
        [once, again, declared].into_iter().min_by_key(|own| span(own, &rules)).unwrap_or_default();
    order.sort_by_key(|&variable| (variable > 0 || !is_hub(0), !is_hub(variable)));

    let (flow, mut groups) = (data_flow(relation), vec![Vec::new(); count]);
    order.iter().for_each(|&variable| groups[flow[variable]].push(variable));
    let last = |variable: usize| relation.variables[variable].last;
    let mut bits = Vec::new();
    for variable in order {
        let group = &groups[flow[variable]];
        let widest = group.iter().map(|&own| width(last(own))).max().unwrap_or(0);
        // Interleaved, variables that do not use all their codes take exponentially many nodes too.
        let partial =
            group.iter().filter(|&&own| last(own).count_ones() < width(last(own))).count();
        let together = match partial <= widest as usize {
            true if group.last() == Some(&variable) => &group[..],
            true => &[],
            false => &[variable],
        };
        for bit in (0..widest).rev() {
            bits.extend(
                together.iter().filter(|&&own| bit < width(last(own))).map(|&own| (own, bit)),
            );
        }
    }
    bits
}
