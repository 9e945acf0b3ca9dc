//! The operations that go down two diagrams together, by Shannon expansion on the highest variable.

use crate::manager::hash;
use crate::{Bdd, BddManager, Result, Var};

/// What the computed table calls an operation. Those of callers follow.
const AND: u32 = 0;
const RESTRICT: u32 = 1;
const FIRST_PROJECTION: u32 = 2;

/// How many steps are taken between two looks at the budget.
const BATCH: usize = 256;

/// Where a variable is quantified, in place of the level that it gets.
const QUANTIFIED: u32 = 0;

/// A result that is not known yet.
const PENDING: Bdd = Bdd(u32::MAX);

/// A suspended call of [`BddManager::apply`].
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    operands: (Bdd, Bdd),
    hash: u32,
    /// That of the result's node.
    level: u32,
    /// The operands' cofactors for the variable true, which are dealt with second.
    high: (Bdd, Bdd),
    /// The result for the variable false.
    low: Bdd,
}

impl Frame {
    /// The part of the result that is known.
    pub fn partial(&self) -> Option<Bdd> {
        (self.low != PENDING).then_some(self.low)
    }
}

impl BddManager {
    pub fn and(&mut self, a: Bdd, b: Bdd) -> Result<Bdd> {
        self.apply::<AND>(AND, 0, |level| level, a, b)
    }

    pub fn or(&mut self, a: Bdd, b: Bdd) -> Result<Bdd> {
        Ok(!self.and(!a, !b)?)
    }

    pub fn ite(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Result<Bdd> {
        let then = self.and(condition, then)?;
        let otherwise = self.and(!condition, otherwise)?;
        self.or(then, otherwise)
    }

    pub fn iff(&mut self, a: Bdd, b: Bdd) -> Result<Bdd> {
        self.ite(a, b, !b)
    }

    /// `goal ∨ (hold ∧ later)`: one step of an until or a since.
    pub fn until_step(&mut self, hold: Bdd, goal: Bdd, later: Bdd) -> Result<Bdd> {
        let waiting = self.and(hold, later)?;
        self.or(goal, waiting)
    }

    pub fn implies(&mut self, a: Bdd, b: Bdd) -> Result<bool> {
        Ok(self.and(a, !b)? == Bdd::FALSE)
    }

    /// `a ∧ b`, with each variable replaced by its `image`, or existentially quantified if it has none. The
    /// conjunction itself is never built.
    ///
    /// `image` must keep the order of the variables that stay, and leave those below `lowest` alone. `name`
    /// stands for it in the computed table, and so must differ between different ones.
    pub fn and_exists(
        &mut self,
        (a, b): (Bdd, Bdd),
        name: u32,
        lowest: Var,
        image: impl Fn(Var) -> Option<Var>,
    ) -> Result<Bdd> {
        let level = |level: u32| image(level - 1).map_or(QUANTIFIED, |var| var + 1);
        self.apply::<FIRST_PROJECTION>(FIRST_PROJECTION + name, lowest, level, a, b)
    }

    /// The restrict operator (Coudert and Madre, 1990): a function, usually simpler, that agrees
    /// with `f` wherever `care` holds and has no new variable. For a cube it is the cofactor.
    ///
    /// Where `care` rules out one branch of a node, the node is replaced by its other branch.
    pub fn restrict(&mut self, f: Bdd, care: Bdd) -> Result<Bdd> {
        self.apply::<RESTRICT>(RESTRICT, 0, |level| level, f, care)
    }

    /// The result of a terminal case, or else [`PENDING`]. The operands are put in the one form under which
    /// the computed table has them.
    #[inline(always)]
    fn terminal<const KIND: u32>(a: &mut Bdd, b: &mut Bdd) -> Bdd {
        if KIND == RESTRICT {
            return if a.is_constant() || b.is_constant() { *a } else { PENDING };
        }
        (*a, *b) = ((*a).min(*b), (*a).max(*b));
        if *a == Bdd::FALSE || *a == !*b {
            Bdd::FALSE
        } else if *a != Bdd::TRUE && a != b {
            PENDING
        } else if KIND == AND || *b == Bdd::TRUE {
            *b
        } else {
            *a = Bdd::TRUE;
            PENDING
        }
    }

    /// `frames` is the call stack. The outer loop descends until a result is known, and the inner loop
    /// returns it to the waiting frames. After an error those stay, so that a collector can keep their results.
    ///
    /// `image` gives the level of the result's node. At or below the level `floor`, it is a plain conjunction.
    #[inline(always)]
    fn apply<const KIND: u32>(
        &mut self,
        name: u32,
        floor: u32,
        image: impl Fn(u32) -> u32,
        mut a: Bdd,
        mut b: Bdd,
    ) -> Result<Bdd> {
        // Frames below this belong to an outer call: quantifying and restricting both call `or`.
        let (base, mut steps) = (self.frames.len(), 0);
        loop {
            let mut result = Self::terminal::<KIND>(&mut a, &mut b);
            if result == PENDING {
                let hash = hash(name, a.0, b.0);
                let [x, y, z, known] = self.cache[hash as usize & (self.cache.len() - 1)];
                let level = self.level(a).max(self.level(b));
                if (x ^ name) | (y ^ a.0) | (z ^ b.0) == 0 {
                    result = Bdd(known);
                } else if KIND == FIRST_PROJECTION && level <= floor {
                    result = self.and(a, b)?;
                } else {
                    steps += 1;
                    if steps == BATCH {
                        self.count_steps(std::mem::take(&mut steps))?;
                    }
                    let (a0, a1) = self.cofactors_at(a, level);
                    let (b0, b1) = self.cofactors_at(b, level);
                    let (operands, level) = ((a, b), image(level));
                    (a, b) = match KIND {
                        // Only the care set has this variable. Quantifying it keeps it out of the result.
                        RESTRICT if a0 == a1 => (a, self.or(b0, b1)?),
                        RESTRICT if b0 == Bdd::FALSE => (a1, b1),
                        RESTRICT if b1 == Bdd::FALSE => (a0, b0),
                        _ => {
                            let high = (a1, b1);
                            self.frames.push(Frame { operands, hash, level, high, low: PENDING });
                            (a0, b0)
                        }
                    };
                    continue;
                }
            }
            loop {
                if self.frames.len() == base {
                    return if steps == 0 { Ok(()) } else { self.count_steps(steps) }
                        .map(|()| result);
                }
                let top = self.frames.len() - 1;
                let Frame { operands, hash, level, high, low } = self.frames[top];
                let is_quantified = KIND == FIRST_PROJECTION && level == QUANTIFIED;
                result = match low {
                    // The two cofactors are to be disjoined, and the first is already true.
                    PENDING if is_quantified && result == Bdd::TRUE => result,
                    PENDING => {
                        self.frames[top].low = result;
                        (a, b) = high;
                        break;
                    }
                    _ if !is_quantified => self.node(level, low, result)?,
                    Bdd::FALSE => result,
                    _ if result == Bdd::FALSE || result == low => low,
                    _ => self.or(low, result)?,
                };
                self.frames.truncate(top);
                let at = hash as usize & (self.cache.len() - 1);
                self.cache[at] = [name, operands.0.0, operands.1.0, result.0];
            }
        }
    }

    #[inline]
    fn count_steps(&mut self, steps: usize) -> Result<()> {
        self.count_results(steps);
        self.spend_at(steps, self.lookup_work)
    }
}
