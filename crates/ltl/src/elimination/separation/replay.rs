//! The whole formula after each rule, so that a reader can follow one step into the next.
//!
//! Separation itself rewrites leaves, and puts the whole together only at the end. Here its log is
//! replayed: the whole after a step is the first term with every leaf rewritten so far replaced.

use super::{Application, Target};
use crate::decide::Positions;
use crate::elimination::{Derivation, LISTED_REWRITES, Rewrite};
use crate::error::Result;
use crate::terms::{Decompiler, Leaf, NESTING, Terms};
use rustc_hash::FxHashMap;
use unfold_bdd::{Bdd, Var};
use unfold_logic::Formula;

/// Once the whole has more symbols than this, only the rewritten parts are recorded.
const MAX_WHOLE_SIZE: u64 = 400;

#[derive(Default)]
struct Replay {
    rewritten: FxHashMap<(Var, Target), Bdd>,
    /// What each leaf has become, until the next rewrite.
    current: FxHashMap<(Var, Target), Bdd>,
}

impl Replay {
    fn term(&mut self, terms: &mut Terms, term: Bdd, target: Target, depth: usize) -> Result<Bdd> {
        NESTING.allow(depth)?;
        for var in terms.bdds.support(term)? {
            if terms.tenses(var).past && !self.current.contains_key(&(var, target)) {
                let current = self.leaf(terms, var, target, depth + 1)?;
                self.current.insert((var, target), current);
            }
        }
        Ok(terms.bdds.substitute(term, |var| self.current.get(&(var, target)).copied())?)
    }

    fn leaf(&mut self, terms: &mut Terms, var: Var, target: Target, depth: usize) -> Result<Bdd> {
        if let Some(&after) = self.rewritten.get(&(var, target)) {
            return self.term(terms, after, target, depth);
        }
        let leaf = terms.leaf(var);
        let [a, b] = leaf.operands();
        let a = self.term(terms, a, Target::Separated, depth)?;
        let b = self.term(terms, b, Target::Separated, depth)?;
        let rebuilt = match leaf {
            Leaf::Step(time, _) if [a, b] != leaf.operands() => terms.step(time, a)?,
            Leaf::Until(time, ..) if [a, b] != leaf.operands() => terms.until(time, a, b)?,
            Leaf::Atom(_) | Leaf::Step(..) | Leaf::Until(..) => {
                return Ok(terms.bdds.variable(var)?);
            }
        };
        self.term(terms, rebuilt, target, depth)
    }

    /// `None` if it is too large to be read.
    fn whole(&mut self, decompiler: &mut Decompiler, root: Bdd) -> Option<Formula> {
        self.current.clear();
        let term = self.term(&mut decompiler.terms, root, Target::NoPast, 0).ok()?;
        decompiler.formula(term).ok().filter(|whole| whole.size() <= MAX_WHOLE_SIZE)
    }
}

/// Adds the steps of `log`, which starts from the term `root`, and tells how many are left unlisted.
pub fn record(
    derivation: &mut Derivation,
    decompiler: &mut Decompiler,
    root: Bdd,
    log: &[Application],
) -> usize {
    let mut replay = Replay::default();
    let mut whole = replay.whole(decompiler, root);
    if let Some(normal) = &whole {
        derivation.restate(
            "Use the basic operators",
            "The rules speak of X, U, Y and S, with F and O as short forms. Around the past, the \
             other operators give way to their definitions, such as G φ ≡ ¬F ¬φ and H φ ≡ ¬O ¬φ.",
            Positions::All,
            normal.clone(),
        );
    }
    for (done, Application { rule, leaf, after }) in log.iter().enumerate().take(LISTED_REWRITES) {
        replay.rewritten.insert(*leaf, *after);
        if let Some(previous) = whole {
            whole = replay.whole(decompiler, root);
            // An earlier step has made this part irrelevant.
            if whole.as_ref() == Some(&previous) {
                continue;
            }
        }
        let before = decompiler
            .terms
            .bdds
            .variable(leaf.0)
            .map_err(Into::into)
            .and_then(|term| decompiler.formula(term));
        // The result stands, even if no budget is left for showing the way to it.
        let (Ok(before), Ok(after)) = (before, decompiler.formula(*after)) else {
            return log.len() - done;
        };
        let schema = &rule.schema;
        derivation.push(Rewrite {
            name: schema.name,
            idea: schema.idea,
            schema: Some(schema.clone()),
            before,
            after,
            positions: schema.positions,
            whole: whole.clone(),
            reading: None,
        });
    }
    log.len().saturating_sub(LISTED_REWRITES)
}
