//! The sizes past which input is refused.

/// The largest file, in bytes.
pub const FILE_BYTES: usize = 256 << 20;

/// The size of a proof in JSON. A short proof has a few lines for each state of its model.
pub const PROOF_BYTES: usize = 1 << 30;

/// How deeply a formula's operators, or its brackets, may nest. A chain of `∧`, of `∨` or of `↔`
/// that groups to the left counts as one level.
pub const NESTING: usize = 1_000;

/// The most atoms and operators in one formula.
pub const FORMULA_SIZE: usize = 100_000;

/// The most formulas in one file.
pub const FORMULAS: usize = 10_000;

/// The most fairness constraints in one file.
pub const CONSTRAINTS: usize = 1_000;

/// The most letters in a lasso word.
pub const WORD_LETTERS: usize = 100_000;

/// The most errors, and the most warnings, reported for one text.
pub const DIAGNOSTICS: usize = 20;
