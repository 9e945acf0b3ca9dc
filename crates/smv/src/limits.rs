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

/// The most fairness constraints that are about steps, and the most such atoms in one formula.
pub const STEP_CONDITIONS: usize = 64;

/// What exploration may use.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub states: usize,
    pub edges: usize,
    /// Bytes for the states' values.
    pub state_bytes: usize,
    /// Operators evaluated and values tried.
    pub work: u64,
}

impl Default for Budget {
    fn default() -> Self {
        match cfg!(target_family = "wasm") {
            true => Self {
                states: 1_500_000,
                edges: 25_000_000,
                state_bytes: 128 << 20,
                work: 1_000_000_000,
            },
            false => Self {
                states: 6_000_000,
                edges: 100_000_000,
                state_bytes: 512 << 20,
                work: 2_000_000_000,
            },
        }
    }
}
