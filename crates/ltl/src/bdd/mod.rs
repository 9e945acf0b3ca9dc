//! Reduced ordered binary decision diagrams (Bryant, 1986), with complement edges, a unique table
//! and a computed table (Brace, Rudell and Bryant, 1990).
//!
//! Invariant: no node has equal children, no two nodes are equal, and a node's high edge is never
//! complemented. So each function has one [`Bdd`], and negation flips a bit.
//!
//! Higher variables are nearer the root. There is no reordering and no garbage collection: a
//! manager serves one question and is then dropped.
//!
//! The package is our own because every operation must count its work against a budget, and must
//! keep off the call stack, since a diagram is as deep as its formula has atoms.

mod cover;
mod walk;

use crate::error::{Result, allow_bytes, spend};
use unfold_logic::budget::Exceeded;

/// A Boolean function: a node's index, and in the lowest bit whether it is complemented. Within one
/// [`BddManager`], equal functions are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(u32);

impl Bdd {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// Of a function and its negation, this is true of exactly one.
    pub fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        Self(self.0 ^ u32::from(!positive))
    }
}

impl std::ops::Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A variable. Its remainder by [`KINDS`] is its kind, by which it can be quantified.
pub type Var = u32;

/// Variables come in groups of this many neighbours, such as a bit's current and next value.
pub const KINDS: u32 = 4;

/// A conjunction of variables with their values, highest variable first.
pub type Cube = Vec<(Var, bool)>;

#[derive(Clone, Copy, PartialEq)]
struct Node {
    /// One more than the variable; 0 for the constant.
    level: u32,
    low: Bdd,
    high: Bdd,
}

/// [`RESTRICT`], or else a conjunction that existentially quantifies each kind of variable whose
/// bit is set. It is a plain number so that it can be hashed and compared as one.
type Operation = u32;

const AND: Operation = 0;
const RESTRICT: Operation = 1 << KINDS;

/// The size at which both hash tables start. It must be a power of two.
const INITIAL_SLOTS: usize = 256;

/// The computed table doubles while it has been given more results than this for each of its slots.
const RESULTS_PER_CACHE_SLOT: usize = 4;

/// 32 MiB of computed table.
const MAX_CACHE_SLOTS: usize = 1 << 21;

/// The work of a step while the tables fit the processor's cache, and of making them.
const STEP_WORK: u64 = 24;
const SETUP_WORK: u64 = 1000;

/// Past this many slots in the two tables, a step misses that cache ever more often.
const CACHED_SLOTS: usize = 1 << 16;
/// What that adds to it, times the square of the doublings since.
const DOUBLING_WORK: u64 = 5;

/// A slot of the unique table, with its half of a node.
const SLOT_BYTES: usize = 10;

/// A suspended call of [`BddManager::apply`].
#[derive(Clone, Copy)]
struct Frame {
    operands: (Bdd, Bdd),
    level: u32,
    /// The operands' cofactors for the variable true, which are dealt with second.
    high: (Bdd, Bdd),
    /// The result for the variable false, once it is known.
    low: Option<Bdd>,
}

/// Owns the nodes of a family of diagrams, and counts the work on them.
pub struct BddManager {
    nodes: Vec<Node>,
    /// The unique table: indices into `nodes`, by linear probing, at most half full. 0 is a free
    /// slot.
    unique: Vec<u32>,
    /// The computed table: operation, operands and result. A collision overwrites. An empty slot
    /// reads `⊤ ∧ ⊤ = ⊤`, which is true.
    cache: Vec<[u32; 4]>,
    frames: Vec<Frame>,
    steps: usize,
    max_steps: usize,
    cached_results: usize,
    /// The work of a step that looks into the tables, at their present size.
    lookup_work: u64,
}

/// Hashes three words into a table whose `size` is a power of two. The multipliers are two of
/// SplitMix64's constants, and the high bits of the product are taken since they are best mixed.
fn slot(a: u32, b: u32, c: u32, size: usize) -> usize {
    let mixed =
        (u64::from(b) << 32 | u64::from(c)) ^ u64::from(a).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 36) as usize & (size - 1)
}

impl BddManager {
    pub fn new() -> Self {
        Self::with_effort(usize::MAX)
    }

    /// One for an attempt that is given up after `max_steps`, even if the question has work left.
    pub fn with_effort(max_steps: usize) -> Self {
        // If this fails, so does the first step.
        _ = spend(1, SETUP_WORK);
        Self {
            nodes: vec![Node { level: 0, low: Bdd::TRUE, high: Bdd::TRUE }],
            unique: vec![0; INITIAL_SLOTS],
            cache: vec![[0; 4]; INITIAL_SLOTS],
            frames: Vec::new(),
            steps: 0,
            max_steps,
            cached_results: 0,
            lookup_work: STEP_WORK,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Counts work, also that which callers do outside the diagrams.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spend_at(steps, STEP_WORK)
    }

    #[inline]
    fn spend_at(&mut self, steps: usize, work_each: u64) -> Result<()> {
        self.steps += steps;
        if self.steps > self.max_steps {
            Err(Exceeded::Work.into())
        } else {
            spend(steps, work_each)
        }
    }

    fn tables_have_grown(&mut self) {
        let doublings = ((self.unique.len() + self.cache.len()) / CACHED_SLOTS).max(1).ilog2();
        self.lookup_work = STEP_WORK + DOUBLING_WORK * u64::from(doublings.pow(2));
    }

    pub fn variable(&mut self, var: Var) -> Result<Bdd> {
        self.node(var + 1, Bdd::FALSE, Bdd::TRUE)
    }

    pub fn cube(&mut self, cube: &[(Var, bool)]) -> Result<Bdd> {
        cube.iter().rev().try_fold(Bdd::TRUE, |rest, &(var, value)| match value {
            true => self.node(var + 1, Bdd::FALSE, rest),
            false => self.node(var + 1, rest, Bdd::FALSE),
        })
    }

    pub fn and(&mut self, a: Bdd, b: Bdd) -> Result<Bdd> {
        self.apply(AND, a, b)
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

    /// `a ∧ b`, with the variables of these kinds existentially quantified.
    pub fn and_exists(&mut self, a: Bdd, b: Bdd, kinds: &[u32]) -> Result<Bdd> {
        self.apply(kinds.iter().fold(0, |bits, kind| bits | 1 << kind), a, b)
    }

    /// The restrict operator (Coudert and Madre, 1990): a function, usually simpler, that agrees
    /// with `f` wherever `care` holds and has no new variable. For a cube it is the cofactor.
    ///
    /// Where `care` rules out one branch of a node, the node is replaced by its other branch.
    pub fn restrict(&mut self, f: Bdd, care: Bdd) -> Result<Bdd> {
        self.apply(RESTRICT, f, care)
    }

    /// The highest variable with the cofactors for false and true, unless `f` is constant.
    pub fn branch(&self, f: Bdd) -> Option<(Var, Bdd, Bdd)> {
        let level = self.level(f);
        let (low, high) = self.cofactors_at(f, level);
        Some((level.checked_sub(1)?, low, high))
    }

    #[inline]
    fn level(&self, f: Bdd) -> u32 {
        self.nodes[f.0 as usize >> 1].level
    }

    /// `f` with the variable at `level` false, and true. `f` must have no higher variable.
    #[inline]
    fn cofactors_at(&self, f: Bdd, level: u32) -> (Bdd, Bdd) {
        let node = self.nodes[f.0 as usize >> 1];
        let sign = f.0 & 1;
        if node.level == level { (Bdd(node.low.0 ^ sign), Bdd(node.high.0 ^ sign)) } else { (f, f) }
    }

    /// The one node with these children, which must be below `level`.
    fn node(&mut self, level: u32, low: Bdd, high: Bdd) -> Result<Bdd> {
        if low == high {
            return Ok(low);
        }
        // A complement on the high edge moves to the edge that points at the node.
        let sign = high.0 & 1;
        let node = Node { level, low: Bdd(low.0 ^ sign), high: Bdd(high.0 ^ sign) };
        let at = self.probe(node);
        let mut index = self.unique[at];
        if index == 0 {
            index = self.nodes.len() as u32;
            self.unique[at] = index;
            self.nodes.push(node);
            if self.nodes.len() * 2 > self.unique.len() {
                allow_bytes(self.unique.len() * 2 * SLOT_BYTES)?;
                self.unique = vec![0; self.unique.len() * 2];
                self.tables_have_grown();
                for index in 1..self.nodes.len() {
                    let at = self.probe(self.nodes[index]);
                    self.unique[at] = index as u32;
                }
            }
        }
        Ok(Bdd(index << 1 | sign))
    }

    /// The slot of `unique` that holds `node`, or is free for it.
    #[inline]
    fn probe(&self, node: Node) -> usize {
        let mut at = slot(node.level, node.low.0, node.high.0, self.unique.len());
        while self.unique[at] != 0 && self.nodes[self.unique[at] as usize] != node {
            at = (at + 1) & (self.unique.len() - 1);
        }
        at
    }

    /// The result, if this is a terminal case or is in the computed table. For a conjunction,
    /// `a <= b`, so that `b` is `TRUE` only if both are.
    #[inline]
    fn lookup(&self, operation: Operation, a: Bdd, b: Bdd) -> Option<Bdd> {
        if operation == RESTRICT {
            if a.is_constant() || b.is_constant() {
                return Some(a);
            }
        } else if a == Bdd::FALSE || b == Bdd::FALSE || a == !b {
            return Some(Bdd::FALSE);
        } else if b == Bdd::TRUE || operation == AND && (a == Bdd::TRUE || a == b) {
            return Some(b);
        }
        let [x, y, z, result] = self.cache[slot(operation, a.0, b.0, self.cache.len())];
        ([x, y, z] == [operation, a.0, b.0]).then_some(Bdd(result))
    }

    fn cache_result(&mut self, operation: Operation, (a, b): (Bdd, Bdd), result: Bdd) {
        let size = self.cache.len();
        self.cached_results += 1;
        if size < MAX_CACHE_SLOTS && self.cached_results > size * RESULTS_PER_CACHE_SLOT {
            // An entry's slot in the doubled table is one of its two copies, so none is lost.
            self.cache.extend_from_within(..);
            self.tables_have_grown();
        }
        let at = slot(operation, a.0, b.0, self.cache.len());
        self.cache[at] = [operation, a.0, b.0, result.0];
    }

    /// Shannon expansion on the highest variable, with `frames` for a call stack. The outer loop
    /// descends until a result is known, and the inner loop returns it to the waiting frames.
    fn apply(&mut self, operation: Operation, mut a: Bdd, mut b: Bdd) -> Result<Bdd> {
        // Frames below this belong to an outer call: quantifying and restricting both call `or`.
        let base = self.frames.len();
        loop {
            // Conjunction commutes, so one order of the operands is enough for the computed table.
            if operation != RESTRICT && a > b {
                (a, b) = (b, a);
            }
            let Some(mut result) = self.lookup(operation, a, b) else {
                (a, b) = self.descend(operation, a, b)?;
                continue;
            };
            loop {
                let Some(frame) = self.frames[base..].last_mut() else { return Ok(result) };
                let Frame { operands, level, high, low } = *frame;
                let quantified = operation >> ((level - 1) % KINDS) & 1 == 1;
                result = match low {
                    // The two cofactors are to be disjoined, and the first is already true.
                    None if quantified && result == Bdd::TRUE => result,
                    None => {
                        frame.low = Some(result);
                        (a, b) = high;
                        break;
                    }
                    Some(low) if quantified => self.or(low, result)?,
                    Some(low) => self.node(level, low, result)?,
                };
                self.frames.pop();
                self.cache_result(operation, operands, result);
            }
        }
    }

    /// One step down: returns the next operands, and pushes a frame unless their result is also
    /// that of `a` and `b`.
    #[inline]
    fn descend(&mut self, operation: Operation, a: Bdd, b: Bdd) -> Result<(Bdd, Bdd)> {
        self.spend_at(1, self.lookup_work)?;
        let level = self.level(a).max(self.level(b));
        let (a0, a1) = self.cofactors_at(a, level);
        let (b0, b1) = self.cofactors_at(b, level);
        if operation == RESTRICT {
            if a0 == a1 {
                // Only the care set has this variable. Quantifying it keeps it out of the result.
                return Ok((a, self.or(b0, b1)?));
            } else if b0 == Bdd::FALSE {
                return Ok((a1, b1));
            } else if b1 == Bdd::FALSE {
                return Ok((a0, b0));
            }
        }
        self.frames.push(Frame { operands: (a, b), level, high: (a1, b1), low: None });
        Ok((a0, b0))
    }
}
