//! The sizes past which a Promela text is refused.

/// Of the file, and of all that it includes.
pub const BYTES: usize = 16 << 20;

/// The tokens that macros, includes and inlines may make.
pub const TOKENS: usize = 2_000_000;

/// How deeply brackets, statements, macros, includes and inlines may nest.
pub const NESTING: usize = 64;

/// How deeply operators may nest. A chain of `&&` or of `||` counts as one level.
pub const DEPTH: u32 = 300;

/// The processes that exist at once, as in Spin. So many channels and names of one `mtype` can exist too.
pub const PROCESSES: usize = 255;

/// Of the globals, of one process and of one channel.
pub const BITS: u64 = 1 << 19;

/// Of the program graphs' edges.
pub const TRANSITIONS: usize = 500_000;

/// The statements that one `d_step` may execute.
pub const D_STEP: u32 = 10_000_000;

/// The statements of the steps from one state that are explained.
pub const EXPLAINED: usize = 20_000;
