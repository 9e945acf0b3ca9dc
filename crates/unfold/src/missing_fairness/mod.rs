//! The hint for a formula that fails for want of fairness.
//!
//! It offers fairness of edges, or in a program of processes, and never of what the formula waits for:
//! that would assume what is to be shown. An offer must also leave a fair path at every state that had
//! one, or it would hide behaviour and not just end a delay.

mod edges;

use crate::{Claim, Formula, Notation, Path, StateId, Verdict};
use edges::{Action, Found};
use unfold_logic::{
    Assumption, Binary, Constraint, Math, Node, Process, Quantifier, Strength, Subformulas, Unary,
    budget,
};
use unfold_proof::prose::{LISTED, QUOTED, lasso, list, path};
use unfold_proof::say;
use unfold_workbook::fairness::WEAK_FAIRNESS;

/// Each trial costs a run of the checker, so the model and the formula must be small.
const MOST_EDGES: usize = 50_000;
const LARGEST_FORMULA: u64 = 60;

/// A program is offered no edges. Up to this many, they are tried to tell that no fairness helps.
const MOST_PROGRAM_EDGES: usize = 500;

/// The percentage of the budget that a hint may take.
const SHARE: u64 = 10;

/// What fairness can do for a formula that fails.
///
/// ```
/// let verdict = unfold::Document::read("a -> a, b\nb -> b\ncheck AF b").claims()[0].check()?;
/// assert_eq!(verdict.fairness_hint().unwrap().constraints(), ["weak a -> b"]);
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FairnessHint {
    pub(crate) assumptions: Vec<Assumption>,
    pub(crate) sentences: Math,
    way_out: Option<(StateId, StateId)>,
}

impl FairnessHint {
    /// What to write after `fair`, or in SMV after `FAIRNESS` in `main`, a line each; in Promela,
    /// `weak fairness`. With them the formula holds, and none can be spared. There are none if no fairness helps.
    pub fn constraints(&self) -> Vec<String> {
        self.assumptions.iter().map(|assumption| assumption.spelled(Notation::Ascii)).collect()
    }

    /// A few sentences that say so.
    pub fn explanation(&self) -> String {
        self.sentences.to_string()
    }

    fn without_offer(sentences: Math) -> Self {
        Self { assumptions: Vec::new(), sentences, way_out: None }
    }
}

/// The constraints of a [`FairnessHint`], as formulas.
///
/// ```
/// let verdict = unfold::Document::read("a -> a, b\nb -> b\ncheck AF b").claims()[0].check()?;
/// assert_eq!(verdict.missing_fairness().unwrap().way_out, (0, 1));
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MissingFairness {
    /// What to write after `fair`, a line each. `weak a -> b` is `F G a -> G F (a & X b)` here.
    pub constraints: Vec<Formula>,
    /// An edge that a loop which violates the formula passes by for ever.
    pub way_out: (StateId, StateId),
    sentences: Math,
}

impl MissingFairness {
    /// A few sentences that say so.
    pub fn explanation(&self) -> String {
        self.sentences.to_string()
    }
}

/// Whether the formula asks every path to come to something, and whether it asks some path to go on for
/// ever. Fairness of edges can only make the first true, and the second false.
fn demands(formula: &Formula) -> (bool, bool) {
    let (table, mut awaits, mut lasts) = (formula.table(), false, false);
    // With each subformula, its sign and the quantifier that it stands under, once negations are moved in.
    let mut stack = vec![(formula.root(), true, Quantifier::All)];
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some((id, sign, mut quantifier)) = stack.pop() {
        let node = table.node(id);
        let is_least = match node {
            Node::Unary(Unary::Finally, _) | Node::Binary(Binary::Until, ..) => Some(sign),
            Node::Unary(Unary::Globally, _)
            | Node::Binary(Binary::Release | Binary::WeakUntil, ..) => Some(!sign),
            _ => None,
        };
        awaits |= (quantifier, is_least) == (Quantifier::All, Some(true));
        lasts |= (quantifier, is_least) == (Quantifier::Exists, Some(false));
        if let Node::Quantified(own, _) = node {
            quantifier = if sign { own } else { own.dual() };
        }
        for (index, operand) in node.operands().enumerate() {
            let signs: &[bool] = match (node, index) {
                (Node::Iff(..), _) => &[true, false],
                (Node::Not(_) | Node::Implies(..), 0) => &[!sign],
                _ => &[sign],
            };
            let signed = signs.iter().map(|&sign| (operand, sign, quantifier));
            stack.extend(signed.filter(|&entry| seen.insert(entry)));
        }
    }
    (awaits, lasts)
}

/// Checks a claim under further constraints.
struct Trial<'a> {
    claim: &'a Claim,
    /// The states that can be reached, and that count.
    reached: Vec<StateId>,
    /// Whether more fairness never makes the formula false.
    is_monotone: bool,
}

impl Trial<'_> {
    /// `None` past the budget.
    fn check(&self, more: impl Iterator<Item = Constraint>) -> Option<Verdict> {
        let kripke = self.claim.kripke();
        let fairer = kripke.with_fairness(kripke.fairness().and(more));
        self.claim.on(fairer, self.claim.formula().clone()).check().ok()
    }

    fn hides_nothing(&self, verdict: &Verdict) -> bool {
        self.reached.iter().all(|&state| verdict.claim().kripke().is_fair(state))
    }

    fn is_honest(&self, verdict: &Verdict) -> bool {
        verdict.holds() && self.hides_nothing(verdict)
    }

    /// The processes that must keep running, or `Err` if the formula fails even when all do.
    fn search_processes(
        &self,
        mut processes: Vec<Process>,
    ) -> Option<Result<Vec<(Process, Constraint)>, ()>> {
        // To assume that a process runs proves nothing about whether it does.
        processes.retain(|process| {
            self.claim.formula().table().names().all(|atom| atom != process.running)
        });
        let constraint = |process: Process| {
            let mut table = Subformulas::default();
            let root = table.expression(&process.running);
            let constraint = Constraint::of_edges(
                self.claim.model(),
                table.formula(root),
                process.edges.clone(),
            );
            (process, constraint)
        };
        let mut kept = Vec::from_iter(processes.into_iter().map(constraint));
        let check =
            |kept: &[(Process, Constraint)]| self.check(kept.iter().map(|own| own.1.clone()));
        let all = check(&kept)?;
        if !self.is_honest(&all) {
            return (!all.holds()).then_some(Err(()));
        }
        let mut at = 0;
        while at < kept.len() {
            let fewer = [&kept[..at], &kept[at + 1..]].concat();
            (kept, at) = if self.is_honest(&check(&fewer)?) { (fewer, 0) } else { (kept, at + 1) };
        }
        Some(Ok(kept))
    }
}

/// "If that cannot really happen, assume “fair …”. Then the formula holds."
fn advice(keyword: &str, assumptions: &[Assumption]) -> Math {
    let line = |assumption: &Assumption| say!("“", keyword, " ", assumption.typed(2 * QUOTED), "”");
    let lines = list(assumptions.iter().map(line), "and", LISTED);
    say!(" If that cannot really happen, assume ", lines, ". Then the formula holds.")
}

impl Verdict {
    fn offer_actions(&self, actions: &[Action]) -> FairnessHint {
        let (model, cycle) =
            (self.claim().model(), self.path().map(|path| path.cycle).unwrap_or_default());
        let is_violated = |action: &&Action| {
            !cycle.is_empty() && action.constraint.met_on(model, &cycle).is_none()
        };
        let edges = actions.iter().filter(is_violated).flat_map(|action| &action.edges);
        let passed = edges.copied().find(|(from, _)| cycle.contains(from));
        let (from, to) = passed.unwrap_or(actions[0].edges[0]);
        let assumptions =
            Vec::from_iter(actions.iter().map(|action| action.constraint.written().clone()));
        let subject = if passed.is_some() { "The loop passes" } else { "A loop can pass" };
        let strong = actions.iter().find(|action| action.constraint.strength() == Strength::Strong);
        let not_weak = strong.map(|Action { edges, .. }| {
            let edge = path(model, &[edges[0].0, edges[0].1]);
            say!(
                " Weak fairness of ",
                edge,
                " is not enough, since it is not enabled all the time."
            )
        });
        let opening = say!(subject, " by the way out ", path(model, &[from, to]), " for ever.");
        let sentences = say!(opening, advice("fair", &assumptions), not_weak.unwrap_or_default());
        FairnessHint { assumptions, sentences, way_out: Some((from, to)) }
    }

    fn offer_processes(&self, needed: &[(Process, Constraint)]) -> FairnessHint {
        let assumptions = Vec::from_iter(needed.iter().map(|own| own.1.written().clone()));
        let names = list(needed.iter().map(|own| Math::default().name(&own.0.name)), "or", LISTED);
        let opening = say!("The scheduler can stop giving turns to ", names, ".");
        let modules = " A line “FAIRNESS running” in a module says that of all its processes.";
        let sentences = say!(opening, advice("FAIRNESS", &assumptions), modules);
        let cycle = self.path().map(|path| path.cycle).unwrap_or_default();
        let mut edges = self.claim().model().edges().enumerate();
        let passed =
            edges.find(|&(edge, (from, _))| needed[0].0.edges[edge] && cycle.contains(&from));
        FairnessHint { assumptions, sentences, way_out: passed.map(|(_, edge)| edge) }
    }

    /// Processes that execute statements are all fair, or none is.
    fn offer_weak_fairness(&self, trial: &Trial, processes: Vec<Process>) -> Option<FairnessHint> {
        if processes.is_empty() || !self.claim().kripke().fairness().is_empty() {
            return None;
        }
        let Ok(needed) = trial.search_processes(processes)? else {
            let sentence =
                say!("Weak fairness does not help: it fails on a run that is weakly fair too.");
            return trial.is_monotone.then(|| FairnessHint::without_offer(sentence));
        };
        let names = list(needed.iter().map(|own| Math::default().name(&own.0.name)), "or", LISTED);
        let sentences = say!(
            "The scheduler can pass over ",
            names,
            " for ever, although it could move. With weak fairness, the formula holds."
        );
        let mut table = Subformulas::default();
        let root = table.expression(WEAK_FAIRNESS);
        Some(FairnessHint {
            assumptions: vec![table.formula(root).into()],
            sentences,
            way_out: None,
        })
    }

    fn hopeless(&self, shown: Option<Path>) -> FairnessHint {
        let model = self.claim().model();
        let example = shown.filter(|_| model.variables().is_none()).map(|own| {
            let goes = lasso(model, &own.stem, &own.cycle);
            say!(" A path can ", goes, ", and that loop passes by no edge.")
        });
        FairnessHint::without_offer(say!(
            "No fairness helps: the formula fails even if every edge is strongly fair.",
            example.unwrap_or_default(),
            " So the model is wrong, or the formula is."
        ))
    }

    fn find_hint(&self, trial: &Trial) -> Option<FairnessHint> {
        let model = self.claim().model();
        let Some(variables) = model.variables() else {
            return Some(match trial.search_edges(self)? {
                Found::Enough(actions) => self.offer_actions(&actions),
                Found::Hopeless(path) => self.hopeless(path),
            });
        };
        let processes = variables.processes(model);
        if variables.has_statements() {
            return self.offer_weak_fairness(trial, processes);
        }
        let has_processes = !processes.is_empty();
        if has_processes && let Ok(needed) = trial.search_processes(processes)? {
            return Some(self.offer_processes(&needed));
        }
        let found = (model.edge_count() <= MOST_PROGRAM_EDGES).then(|| trial.search_edges(self));
        match found.flatten() {
            Some(Found::Hopeless(path)) => Some(self.hopeless(path)),
            _ => (has_processes && trial.is_monotone).then(|| {
                FairnessHint::without_offer(say!(
                    "Fairness of processes is not enough: the formula fails even if every process keeps running."
                ))
            }),
        }
    }

    /// For a formula that fails, and that waits for something on every path: the fairness with which it
    /// holds, or that none helps. It is looked for in models of up to 50,000 edges.
    pub fn fairness_hint(&self) -> Option<FairnessHint> {
        let (claim, kripke) = (self.claim(), self.claim().kripke());
        let is_small =
            claim.model().edge_count() <= MOST_EDGES && claim.formula().size() <= LARGEST_FORMULA;
        let (awaits, lasts) = (!self.holds() && is_small).then(|| demands(claim.formula()))?;
        if let Some(own) = &claim.on_sets {
            let is_few = own.symbolic.edges.is_some_and(|edges| edges <= MOST_EDGES as u64);
            let has_processes = claim.model().variables().is_some_and(|own| own.has_processes());
            return (awaits && is_few && has_processes)
                .then(|| (own.engine.listed)(own, claim))??
                .fairness_hint();
        }
        // Any constraint would leave out a dead end, and so hide it.
        if !awaits || kripke.fairness().is_empty() && !kripke.dead_ends().is_empty() {
            return None;
        }
        let trial = Trial {
            claim,
            reached: kripke.fairly_reachable(kripke.initial()),
            is_monotone: !lasts,
        };
        claim.metered(|| budget::share(SHARE, || self.find_hint(&trial)))
    }

    /// [`Verdict::fairness_hint`], if that offers constraints and formulas can say them. They cannot where
    /// a label has the name of a state that it does not label alone.
    pub fn missing_fairness(&self) -> Option<MissingFairness> {
        let (model, hint) = (self.claim().model(), self.fairness_hint()?);
        let constraints = Vec::from_iter(hint.assumptions.iter().map(|own| own.formula().clone()));
        let is_hidden = |name| {
            model
                .atom(name)
                .is_some_and(|label| model.labelled(label) != model.state(name).as_slice())
        };
        let is_said = !constraints.iter().flat_map(|own| own.table().names()).any(is_hidden);
        let way_out = hint.way_out.filter(|_| is_said)?;
        Some(MissingFairness { constraints, way_out, sentences: hint.sentences })
    }
}
