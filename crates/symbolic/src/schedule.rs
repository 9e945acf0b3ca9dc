//! In which order the conjuncts of a relation are multiplied in, and when each variable is quantified.
//!
//! A variable can go as soon as no later conjunct reads it (Burch, Clarke and Long, 1991). So the order
//! takes next the conjunct that brings most variables near their end, and fewest new ones in. It is taken
//! twice, as by Ranjan, Aziz, Brayton, Plessier and Pixley (1995): to find neighbours that are joined into
//! *clusters* of bounded size, and then for the clusters.

use crate::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_bdd::{Handle, Heap, Projection, Var};
use unfold_logic::budget;

/// The most nodes of a cluster that has several conjuncts.
const CLUSTER_NODES: usize = 2500;

/// What a conjunct gains for being the last to read a variable, and loses for being the first.
const ENDING: i64 = 1000;
const NEW: i64 = 300;

/// A conjunct, with the variables that it reads.
#[derive(Clone)]
pub struct Cluster {
    pub relation: Handle,
    pub support: Vec<Var>,
}

impl Cluster {
    pub fn new(heap: &Heap, relation: Handle) -> Result<Self> {
        Ok(Self { support: heap.support(&relation)?, relation })
    }
}

/// The variables of one product.
pub struct Roles<'a> {
    pub quantified: &'a FxHashSet<Var>,
    /// Whether the set that it starts with may have a variable.
    pub is_given: &'a dyn Fn(Var) -> bool,
}

fn order(clusters: &[Cluster], roles: &Roles) -> Result<Vec<usize>> {
    let mut readers = FxHashMap::<Var, Vec<usize>>::default();
    for (nth, cluster) in clusters.iter().enumerate() {
        cluster.support.iter().for_each(|&var| readers.entry(var).or_default().push(nth));
    }

    // What a variable adds to the score of each of the `left` conjuncts that read it.
    let worth = |var: Var, left: usize, is_present: bool| {
        let ending = if roles.quantified.contains(&var) { ENDING / left.max(1) as i64 } else { 0 };
        ending - if is_present || (roles.is_given)(var) { 0 } else { NEW }
    };
    let score =
        |own: &Cluster| own.support.iter().map(|var| worth(*var, readers[var].len(), false)).sum();
    let mut scores: Vec<i64> = clusters.iter().map(score).collect();
    let (mut left, mut order) = (Vec::from_iter(0..clusters.len()), Vec::new());
    let mut present = FxHashSet::default();
    while let Some(at) = (0..left.len()).rev().max_by_key(|&at| scores[left[at]]) {
        let best = left.remove(at);
        budget::spend(left.len() as u64)?;
        for &var in &clusters[best].support {
            let others = readers.entry(var).or_default();
            let before = worth(var, others.len(), !present.insert(var));
            others.retain(|&other| other != best);
            let change = worth(var, others.len(), true) - before;
            others.iter().for_each(|&other| scores[other] += change);
            budget::spend(others.len() as u64)?;
        }
        order.push(best);
    }
    Ok(order)
}

pub fn cluster(heap: &Heap, conjuncts: Vec<Cluster>, roles: &Roles) -> Result<Vec<Cluster>> {
    let mut clusters: Vec<Cluster> = Vec::new();

    for nth in order(&conjuncts, roles)? {
        let own = &conjuncts[nth];
        if let Some(last) = clusters.last_mut()
            && let Some(both) = heap.and_within(&last.relation, &own.relation, CLUSTER_NODES)?
        {
            last.relation = both;
            last.support.extend(&own.support);
            last.support.sort_unstable();
            last.support.dedup();
        } else {
            clusters.push(own.clone());
        }
    }
    Ok(clusters)
}

/// The clusters in order, each with what is quantified once it is multiplied in. The last also renames.
pub fn schedule(
    heap: &Heap,
    clusters: &[Cluster],
    roles: &Roles,
    mut renamed: Vec<(Var, Var)>,
) -> Result<Vec<(Handle, Projection)>> {
    let (order, mut left, mut schedule) =
        (order(clusters, roles)?, roles.quantified.clone(), Vec::new());
    for (place, nth) in order.into_iter().enumerate().rev() {
        let ending = match place {
            0 => Vec::from_iter(left.drain()),
            _ => clusters[nth].support.iter().copied().filter(|var| left.remove(var)).collect(),
        };
        schedule.push((
            clusters[nth].relation.clone(),
            heap.projection(ending, std::mem::take(&mut renamed)),
        ));
    }
    schedule.reverse();
    Ok(schedule)
}
