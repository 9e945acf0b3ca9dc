//! The sizes past which an SMV file is refused.

/// The largest file, in bytes.
pub const FILE_BYTES: usize = 16 << 20;

/// How deeply brackets, `case` and `?:` may nest; and so may modules, and arrays.
pub const BRACKETS: usize = 100;

/// How deeply operators may nest, those of the definitions used included. A chain of `&` or of `|`
/// counts as one level.
pub const DEPTH: u32 = 500;

/// The most instances of modules, and the most variables, an array's elements counted singly.
pub const INSTANCES: usize = 10_000;
pub const VARIABLES: usize = 20_000;

/// The most operators compiled, with a module's counted once for each of its instances.
pub const OPERATORS: usize = 4_000_000;

/// What a symbol of a specification counts as, in operators, outside `main`. Instances multiply those.
pub const SYMBOL_OPERATORS: usize = 20;

/// The most bits in a word.
pub const WORD_WIDTH: u8 = 2 * unfold_system::relation::word::HALF;

/// The most fairness constraints that are about steps.
pub const STEP_CONDITIONS: usize = 64;
