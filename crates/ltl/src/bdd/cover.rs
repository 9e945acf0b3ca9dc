//! Irredundant sums of prime implicants (Minato and Morreale).

use super::{Bdd, Cube, Diagrams};
use crate::error::Result;

/// The search for a cover that lies between two functions, split on the variable at `level`.
struct Interval {
    level: u32,
    lower: (Bdd, Bdd),
    upper: (Bdd, Bdd),
    /// What is covered by the cubes with the variable false, true and absent, as far as known.
    covered: Vec<Bdd>,
}

impl Diagrams {
    /// Cubes whose disjunction is `f`, none of which can lose a variable or be left out. `None` if
    /// it takes more than `most`.
    pub fn cover(&mut self, f: Bdd, most: usize) -> Result<Option<Vec<Cube>>> {
        let mut cubes = Vec::new();
        let mut stack: Vec<Interval> = Vec::new();
        let (mut lower, mut upper) = (f, f);
        loop {
            if lower != Bdd::FALSE && upper != Bdd::TRUE {
                self.spend(1)?;
                let level = self.level(lower).max(self.level(upper));
                let (lower, upper) = (self.split(lower, level), self.split(upper, level));
                stack.push(Interval { level, lower, upper, covered: Vec::new() });
            } else {
                let mut covered = Bdd::constant(lower != Bdd::FALSE);
                if covered == Bdd::TRUE {
                    if cubes.len() == most {
                        return Ok(None);
                    }
                    self.spend(stack.len())?;
                    let decided = stack.iter().filter(|interval| interval.covered.len() < 2);
                    cubes.push(decided.map(|at| (at.level - 1, at.covered.len() == 1)).collect());
                }
                loop {
                    let Some(interval) = stack.last_mut() else { return Ok(Some(cubes)) };
                    interval.covered.push(covered);
                    let [low, high, both] = interval.covered[..] else { break };
                    let split = self.node(interval.level, low, high)?;
                    covered = self.or(split, both)?;
                    stack.pop();
                }
            }
            let Interval { lower: (l0, l1), upper: (u0, u1), ref covered, .. } =
                stack[stack.len() - 1];
            (lower, upper) = match covered[..] {
                [] => (self.and(l0, !u1)?, u0),
                [_] => (self.and(l1, !u0)?, u1),
                [low, high, ..] => {
                    let rest = (self.and(l0, !low)?, self.and(l1, !high)?);
                    (self.or(rest.0, rest.1)?, self.and(u0, u1)?)
                }
            };
        }
    }
}
