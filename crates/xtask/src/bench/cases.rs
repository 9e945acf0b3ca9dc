//! The models and formulas that are timed.

use std::fmt;
use std::fs::{self, File};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::Bench;
use super::table::grouped;
use crate::shell::Run;

/// What `unfold generate` asks.
const GENERATED: &str = "ag(ef(q))";

#[derive(PartialEq)]
pub struct Case {
    pub family: &'static str,
    pub states: u64,
    /// The formula's name in tables, and its text, where it is not the generated one.
    formula: Option<(String, String)>,
}

impl Case {
    pub fn new(family: &'static str, states: u64) -> Self {
        Self { family, states, formula: None }
    }

    fn named(self, name: impl Into<String>, formula: impl Into<String>) -> Self {
        Self { formula: Some((name.into(), formula.into())), ..self }
    }

    fn asking(self, formula: &str) -> Self {
        self.named(format!("`{formula}`"), formula)
    }

    /// Whether this is `other` on a larger model.
    pub fn outgrows(&self, other: &Self) -> bool {
        self.family == other.family && self.formula == other.formula && self.states > other.states
    }

    /// The lab file, which lasts until the next case is asked for.
    pub fn file(&self, bench: &Bench) -> Result<PathBuf> {
        let model = bench.folder.join(format!("{}-{}.txt", self.family, self.states));
        if !model.exists() {
            let mut generate = bench.unfold(&["generate", self.family, &self.states.to_string()]);
            generate.stdout(File::create(&model)?).run()?;
        }
        let Some((_, formula)) = &self.formula else { return Ok(model) };
        let text = fs::read_to_string(model)?;
        let (before, after) =
            text.rsplit_once(GENERATED).context("the generated formula is new")?;
        let file = bench.folder.join("case.txt");
        fs::write(&file, [before, formula, after].concat())?;
        Ok(file)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.family, grouped(self.states))?;
        self.formula.iter().try_for_each(|(name, _)| write!(f, ": {name}"))
    }
}

pub fn ctl() -> Vec<Case> {
    let families: [(_, &[u64]); 3] = [
        ("complete", &[10, 1_000]),
        ("ring", &[10_000, 100_000, 1_000_000]),
        ("sparse", &[1_000, 100_000, 1_000_000]),
    ];
    let cases = |(family, sizes): (_, &'static [u64])| {
        sizes.iter().map(move |&size| Case::new(family, size))
    };
    families.into_iter().flat_map(cases).collect()
}

pub fn deep() -> Vec<Case> {
    let nested = |name: &str, level: &str, count: usize| {
        let formula = (0..count).fold("q".to_owned(), |inner, _| level.replace('_', &inner));
        Case::new("sparse", 1_000).named(format!("{count} × `{name}`"), formula)
    };
    vec![nested("ag(ef(…))", "ag(ef(_))", 50), nested("af(and(p, ax(…)))", "af(and(p, ax(_)))", 50)]
}

const RESPONSE: &str = "G(p -> F q)";
const SINCE: &str = "G(q -> Y(!q S p))";

pub fn ltl() -> Vec<Case> {
    let repeated = |operator: &str, count: usize| format!("{operator} ").repeat(count);
    let all = |count, part: &dyn Fn(usize) -> String| {
        (1..=count).map(part).collect::<Vec<_>>().join(" & ")
    };
    let fair = all(5, &|i| format!("G F (p & {}!p)", repeated("X", i)));
    let mirror = all(6, &|i| format!("({}p <-> {}p)", repeated("Y", i), repeated("X", i)));
    let small = || Case::new("complete", 8);

    let mut cases = Vec::new();
    for family in ["ring", "sparse"] {
        cases.extend([RESPONSE, SINCE].map(|formula| Case::new(family, 1_000).asking(formula)));
    }
    cases.extend([
        small().named("`G(q -> Y¹² p)`", format!("G(q -> {}p)", repeated("Y", 12))),
        small().named("`G(q -> X¹² p)`", format!("G(q -> {}p)", repeated("X", 12))),
        small().named("`⋀ G F(p & Xⁱ !p) -> G F p`, i ≤ 5", format!("({fair}) -> G F p")),
        small().named("`G F ⋀ (Yⁱ p <-> Xⁱ p)`, i ≤ 6", format!("G F ({mirror})")),
    ]);
    cases
}

pub fn wasm() -> Vec<Case> {
    vec![
        Case::new("sparse", 100_000),
        Case::new("sparse", 1_000_000),
        Case::new("ring", 1_000_000),
        Case::new("ring", 100_000).asking(SINCE),
    ]
}
