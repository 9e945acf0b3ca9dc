//! Trees to draw.

use unfold_draw::tree::{Derivation, Shape, Step};
use unfold_logic::Math;

/// The tree whose steps have these depths, with judgements about `name`.
pub fn tree(depths: impl IntoIterator<Item = u32>, name: &str) -> Vec<Step> {
    let depths: Vec<u32> = depths.into_iter().collect();
    let state = || Math::default().name(name);
    let visited = || Math::default().symbol("[").then(state()).symbol("]");
    let step = |(index, &depth): (usize, &u32)| Step {
        depth,
        fact: index as u32,
        judgement: (state().symbol(" ⊢").subscript(visited()).symbol(" "))
            .operator("AG")
            .symbol(" ¬")
            .name(&format!("p{index}")),
        shape: if depths.get(index + 1) > Some(&depth) { Shape::Unfolded } else { Shape::Axiom },
        rule: Math::default().operator("AG").subscript(Math::default().operator("2")),
        condition: state().symbol(" ∉ ").then(visited()),
    };
    depths.iter().enumerate().map(step).collect()
}

pub fn random_depths(rng: &mut fastrand::Rng, count: usize) -> Vec<u32> {
    let mut depths = vec![0];
    while depths.len() < count {
        let last = depths[depths.len() - 1];
        depths.push(if rng.bool() { last + 1 } else { rng.u32(last.max(3) - 2..=last + 1) });
    }
    depths
}

pub fn derivation(steps: &[Step]) -> Derivation {
    Derivation { steps: steps.to_vec(), definitions: Vec::new() }
}
