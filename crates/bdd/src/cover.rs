//! Irredundant sums of prime implicants, by the Minato–Morreale algorithm (Minato, 1992).
//!
//! It solves a wider problem: to cover at least `lower` and at most `upper`, where `lower` implies
//! `upper`. Split on the highest variable x, that is three problems of the same kind:
//!
//! 1. What only cubes with ¬x can cover, since `upper` forbids it where x is true.
//! 2. The same for cubes with x.
//! 3. What those have left uncovered, by cubes without x, which must fit `upper` on both sides.
//!
//! A cube gets a literal only where it cannot do without, which makes it prime.

use crate::{Bdd, BddManager, Cube, Result};

/// A suspended call: the cofactors of both bounds for the variable at `level`.
struct Interval {
    level: u32,
    lower: (Bdd, Bdd),
    upper: (Bdd, Bdd),
    /// What is covered by the cubes with the variable false, true and absent, as far as known.
    covered: Vec<Bdd>,
}

impl BddManager {
    /// Cubes whose disjunction is `f`, none of which can lose a variable or be left out. `None` if
    /// it takes more than `max_cubes`.
    pub fn cover(&mut self, f: Bdd, max_cubes: usize) -> Result<Option<Vec<Cube>>> {
        let mut cubes = Vec::new();
        let mut stack: Vec<Interval> = Vec::new();
        let mut lower = f;
        let mut upper = f;
        loop {
            if lower != Bdd::FALSE && upper != Bdd::TRUE {
                self.spend(1)?;
                let level = self.level(lower).max(self.level(upper));
                stack.push(Interval {
                    level,
                    lower: self.cofactors_at(lower, level),
                    upper: self.cofactors_at(upper, level),
                    covered: Vec::new(),
                });
            } else {
                // Either nothing needs covering, or everything may be covered by one cube.
                let mut covered = Bdd::constant(lower != Bdd::FALSE);
                if covered == Bdd::TRUE {
                    if cubes.len() == max_cubes {
                        return Ok(None);
                    }
                    self.spend_at(stack.len(), self.lookup_work)?;
                    // The stack spells that cube: a call in its first subproblem gives ¬x, in its
                    // second x, and in its third nothing.
                    let decided = stack.iter().filter(|interval| interval.covered.len() < 2);
                    cubes.push(decided.map(|at| (at.level - 1, at.covered.len() == 1)).collect());
                }
                loop {
                    // Return to the caller, and on from each caller that has all three results.
                    let Some(interval) = stack.last_mut() else { return Ok(Some(cubes)) };
                    interval.covered.push(covered);
                    let [low, high, both] = interval.covered[..] else { break };
                    let split = self.node(interval.level, low, high)?;
                    covered = self.or(split, both)?;
                    stack.pop();
                }
            }
            // The next subproblem of the innermost call.
            let Interval { lower: (l0, l1), upper: (u0, u1), ref covered, .. } =
                stack[stack.len() - 1];
            (lower, upper) = match covered[..] {
                [] => (self.and(l0, !u1)?, u0),
                [_] => (self.and(l1, !u0)?, u1),
                [low, high, ..] => {
                    let rest0 = self.and(l0, !low)?;
                    let rest1 = self.and(l1, !high)?;
                    (self.or(rest0, rest1)?, self.and(u0, u1)?)
                }
            };
        }
    }
}
