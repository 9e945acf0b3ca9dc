//! A model with variables, projected on some of them: the states that agree on those are merged.

use rustc_hash::FxHashMap;
use unfold_logic::names::Names;
use unfold_logic::{Model, ModelParts, Rows, StateId};

pub struct Projection {
    /// A state for each class of merged states, called as its first member. It has an edge wherever two
    /// members have one.
    pub quotient: Model,
    /// The class of each state.
    pub classes: Vec<StateId>,
    /// The members of each class, in ascending order.
    pub members: Rows,
}

impl Projection {
    /// On the variables at these places. `None` if no two states agree on them.
    pub fn new(model: &Model, chosen: &[usize]) -> Option<Self> {
        let variables = model.variables().filter(|all| chosen.len() < all.count())?;
        let (mut classes, mut count) = (vec![0; model.state_count()], 1);
        for &nth in chosen {
            let mut refined = FxHashMap::default();
            for (state, class) in model.states().zip(&mut classes) {
                let fresh = refined.len() as StateId;
                *class = *refined.entry((*class, variables.index(state, nth))).or_insert(fresh);
            }
            count = refined.len();
        }
        if count == model.state_count() {
            return None;
        }
        let ends = (1..=model.state_count() as u32).collect();
        let members = Rows::from_parts(ends, classes.clone()).transposed(count);
        let (mut parts, mut last_source) = (ModelParts::default(), vec![StateId::MAX; count]);
        let mut names = Names::default();
        for class in 0..count as StateId {
            let targets = members.row(class).iter().flat_map(|&state| model.successors(state));
            let mut targets =
                Vec::from_iter(targets.map(|&to| classes[to as usize]).filter(|&to| {
                    std::mem::replace(&mut last_source[to as usize], class) != class
                }));
            targets.sort_unstable();
            names.insert(model.name(members.row(class)[0]));
            parts.successors.push(&targets);
            parts.labels.push(&[]);
        }
        Some(Self { quotient: ModelParts { states: names, ..parts }.into(), classes, members })
    }
}
