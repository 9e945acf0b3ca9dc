//! Identifiers that NuSMV accepts, as near to the user's names as they can be.

use rustc_hash::FxHashSet;

/// The lower-case words that NuSMV and nuXmv keep for themselves, and those that the export uses.
/// All their other keywords start with a capital.
const RESERVED: &[&str] = &[
    "abs", "acos", "array", "asin", "atan", "bool", "boolean", "case", "clock", "cos", "count",
    "esac", "exp", "extend", "floor", "in", "init", "integer", "itype", "ln", "main", "max", "min",
    "mod", "next", "of", "pi", "pow", "process", "real", "resize", "self", "signed", "sin",
    "sizeof", "sqrt", "swconst", "tan", "time", "toint", "typeof", "union", "unsigned", "uwconst",
    "word", "word1", "xnor", "xor", "state", "live", "sink",
];

/// How many characters of a name are kept.
const MAX_LENGTH: usize = 60;

pub(super) struct Names(FxHashSet<String>);

impl Names {
    pub fn new() -> Self {
        Self(RESERVED.iter().map(|&word| word.to_owned()).collect())
    }

    /// An identifier for `name` that no other has. `prefix` and `number` are added only if needed.
    pub fn fresh(&mut self, name: &str, prefix: &str, number: usize) -> String {
        let legal = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let mut id: String = name.chars().take(MAX_LENGTH).map(legal).collect();
        if !id.starts_with(|c: char| c.is_ascii_lowercase()) || self.0.contains(&id) {
            id = format!("{prefix}_{id}");
        }
        while self.0.contains(&id) {
            id += &format!("_{number}");
        }
        self.0.insert(id.clone());
        id
    }
}
