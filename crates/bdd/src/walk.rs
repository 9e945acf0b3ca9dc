//! Operations that visit each node of one diagram.

use crate::{Bdd, BddManager, BigUint, Cube, Result, Var};

/// The steps charged for visiting a node, if the nodes are sorted too.
const VISIT_STEPS: usize = 4;

impl BddManager {
    /// The functions at the inner nodes of `f`, in no order. Of two complements it has both only if `is_signed`.
    pub(crate) fn parts(&mut self, f: Bdd, is_signed: bool) -> Vec<Bdd> {
        self.marks.grow(2 * self.nodes.len());
        let (mut parts, mut stack) = (Vec::new(), vec![f]);
        while let Some(part) = stack.pop() {
            let part = part.signed(is_signed || !part.is_complemented());
            if !part.is_constant() && !self.marks.put(part.0 as usize) {
                parts.push(part);
                stack.extend(<[Bdd; 2]>::from(self.cofactors_at(part, self.level(part))));
            }
        }
        parts.iter().for_each(|part| self.marks.remove(part.0 as usize));
        parts
    }

    /// The functions at the inner nodes of `f`, each after its cofactors.
    pub fn inner_nodes(&mut self, f: Bdd) -> Result<Vec<Bdd>> {
        let mut parts = self.parts(f, true);
        self.spend_at(VISIT_STEPS * (parts.len() + 1), self.lookup_work / 2)?;
        parts.sort_unstable();
        Ok(parts)
    }

    /// The variables that `f` depends on, lowest first.
    pub fn support(&mut self, f: Bdd) -> Result<Vec<Var>> {
        let parts = self.parts(f, false);
        self.spend(parts.len() + 1)?;
        let mut support = Vec::from_iter(parts.iter().map(|&part| self.level(part) - 1));
        support.sort_unstable();
        support.dedup();
        Ok(support)
    }

    /// `f` with a function in place of each variable for which `image` gives one.
    pub fn substitute(&mut self, f: Bdd, image: impl Fn(Var) -> Option<Bdd>) -> Result<Bdd> {
        let parts = self.inner_nodes(f)?;
        let mut images = Vec::with_capacity(parts.len());
        for &part in &parts {
            let of = |f| parts.binary_search(&f).map_or(f, |at| images[at]);
            let (var, low, high) = self.branch(part).expect("it is an inner node");
            let condition = image(var).map_or_else(|| self.variable(var), Ok)?;
            images.push(self.ite(condition, of(high), of(low))?);
        }
        Ok(images.pop().unwrap_or(f))
    }

    /// How many values of `vars` satisfy `f`. They are in ascending order, and include its support.
    pub fn count(&mut self, f: Bdd, vars: &[Var]) -> Result<BigUint> {
        let parts = self.inner_nodes(f)?;
        // For each part, the count over the variables up to its own, and how many those are.
        let mut counts: Vec<(BigUint, usize)> = Vec::with_capacity(parts.len());
        let over = |counts: &[(BigUint, usize)], f: Bdd, width: usize| match parts.binary_search(&f)
        {
            Ok(at) => &counts[at].0 << (width - counts[at].1),
            Err(_) => BigUint::from(f == Bdd::TRUE) << width,
        };
        for &part in &parts {
            let (var, low, high) = self.branch(part).expect("it is an inner node");
            let below = vars.binary_search(&var).expect("the support is counted");
            counts.push((over(&counts, low, below) + over(&counts, high, below), below + 1));
        }
        Ok(over(&counts, f, vars.len()))
    }

    /// A cube that implies the satisfiable `f`, with variables false where there is a choice.
    pub fn pick(&self, f: Bdd) -> Cube {
        self.pick_near(f, |_| false)
    }

    /// The same, with the `preferred` value where there is a choice.
    pub fn pick_near(&self, mut f: Bdd, preferred: impl Fn(Var) -> bool) -> Cube {
        let mut cube = Cube::new();
        while let Some((var, low, high)) = self.branch(f) {
            let value = low == Bdd::FALSE || high != Bdd::FALSE && preferred(var);
            cube.push((var, value));
            f = if value { high } else { low };
        }
        cube
    }

    pub fn evaluate(&self, mut f: Bdd, value: impl Fn(Var) -> bool) -> bool {
        while let Some((var, low, high)) = self.branch(f) {
            f = if value(var) { high } else { low };
        }
        f == Bdd::TRUE
    }
}
