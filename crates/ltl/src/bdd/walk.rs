//! Operations that visit each node of one diagram.

use super::{Bdd, BddManager, Cube, KINDS, Var};
use crate::error::Result;
use rustc_hash::FxHashSet;

/// The steps charged for visiting a node. It costs more here than in an operation, for the hashing
/// and the sorting.
const VISIT_STEPS: usize = 4;

impl BddManager {
    /// The functions at the inner nodes of `f`, each after its cofactors.
    pub fn inner_nodes(&mut self, f: Bdd) -> Result<Vec<Bdd>> {
        let mut seen = FxHashSet::default();
        let mut parts = Vec::new();
        let mut stack = vec![f];
        while let Some(part) = stack.pop() {
            if let Some((_, low, high)) = self.branch(part)
                && seen.insert(part)
            {
                parts.push(part);
                stack.extend([low, high]);
            }
        }
        self.spend_at(VISIT_STEPS * (parts.len() + 1), self.lookup_work / 2)?;
        // A node is created after its children, so the order of indices is bottom-up.
        parts.sort_unstable();
        Ok(parts)
    }

    /// The variables that `f` depends on, lowest first.
    pub fn support(&mut self, f: Bdd) -> Result<Vec<Var>> {
        let mut support: Vec<Var> =
            self.inner_nodes(f)?.iter().map(|&f| self.level(f) - 1).collect();
        support.sort_unstable();
        support.dedup();
        Ok(support)
    }

    /// `f` with a function in place of each variable for which `image` gives one.
    pub fn substitute(&mut self, f: Bdd, image: impl Fn(Var) -> Option<Bdd>) -> Result<Bdd> {
        self.rebuild(f, |this, var, low, high| {
            let condition = image(var).map_or_else(|| this.variable(var), Ok)?;
            this.ite(condition, high, low)
        })
    }

    /// `f`, whose variables are all of one kind, with each replaced by its neighbour of `kind`.
    /// That keeps their order, so the diagram keeps its shape.
    pub fn rename(&mut self, f: Bdd, kind: u32) -> Result<Bdd> {
        self.rebuild(f, |this, var, low, high| this.node(var - var % KINDS + kind + 1, low, high))
    }

    /// Maps `f` bottom-up. `join` is given a node's variable and the images of its low and high
    /// child.
    fn rebuild(
        &mut self,
        f: Bdd,
        join: impl Fn(&mut Self, Var, Bdd, Bdd) -> Result<Bdd>,
    ) -> Result<Bdd> {
        let parts = self.inner_nodes(f)?;
        let mut images = Vec::with_capacity(parts.len());
        let image = |images: &[Bdd], f| parts.binary_search(&f).map_or(f, |at| images[at]);
        for &part in &parts {
            let level = self.level(part);
            let (low, high) = self.cofactors_at(part, level);
            images.push(join(self, level - 1, image(&images, low), image(&images, high))?);
        }
        Ok(image(&images, f))
    }

    /// A cube that implies the satisfiable `f`, with variables false where there is a choice.
    pub fn pick(&self, mut f: Bdd) -> Cube {
        let mut cube = Cube::new();
        while let Some((var, low, high)) = self.branch(f) {
            let value = low == Bdd::FALSE;
            cube.push((var, value));
            f = if value { high } else { low };
        }
        cube
    }
}
