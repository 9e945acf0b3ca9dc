//! Every assertion of every explanation is held against the model, by brute force.

#[path = "../../ctl/tests/properties/fair_oracle.rs"]
mod fair_oracle;
#[path = "../../ctl/tests/properties/random.rs"]
mod random;

use fair_oracle::{Set, has, is_fair_cycle, satisfying, staying};
use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_kernel::Choice;
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Formula, Id, Kripke, Quantifier, StateId, Subformulas, Valuation};
use unfold_proof::assertion::{Assertion, Explanation};
use unfold_proof::short::{Argument, Certificate};
use unfold_proof::{explain, plain};

/// Forms that have sentences of their own, and that random formulas seldom have.
const USUAL: [&str; 8] = [
    "AG (q -> AX p)",
    "AG (p -> AF q)",
    "AG (p -> EF q)",
    "AG (p -> EX q)",
    "AG (p -> A[p U q])",
    "AG EX true",
    "AX AF q",
    "A[p W q]",
];

fn set(states: &[StateId]) -> Set {
    states.iter().fold(0, |set, state| set | 1 << state)
}

struct Oracle<'a> {
    kripke: &'a Kripke,
    table: &'a Subformulas,
    /// The states that count.
    fair: Set,
}

impl Oracle<'_> {
    fn states_where(&self, test: impl Fn(StateId) -> bool) -> Set {
        set(&Vec::from_iter(self.kripke.model().states().filter(|&state| test(state))))
    }

    fn successors(&self, from: Set) -> Set {
        let edges = self.kripke.model().edges().filter(|edge| has(from, edge.0));
        edges.fold(0, |set, edge| set | 1 << edge.1)
    }

    /// The states with all, or some, of their successors that count in `set`.
    fn pre(&self, quantifier: Quantifier, set: Set) -> Set {
        self.states_where(|state| match (quantifier, self.successors(1 << state) & self.fair) {
            (All, next) => next & !set == 0,
            (Exists, next) => next & set != 0,
        })
    }

    fn fixpoint(&self, start: Set, step: impl Fn(Set) -> Set) -> Set {
        (0..=self.kripke.model().state_count()).fold(start, |set, _| step(set))
    }

    /// Without constraints, a dead end has the meaning that the rules give it.
    fn values(&self, id: Id) -> Set {
        let (of, all) = (|id| self.values(id), self.fair);
        match self.table.ctl(id).unwrap() {
            _ if !self.kripke.fairness().is_empty() => satisfying(self.kripke, self.table, id),
            Ctl::And(a, b) => of(a) & of(b),
            Ctl::Or(a, b) => of(a) | of(b),
            Ctl::Next(q, a) => self.pre(q, of(a)),
            Ctl::Finally(q, a) => self.unfolded(0, q, of(a), all),
            Ctl::Until(q, a, b) => self.unfolded(0, q, of(b), of(a)),
            Ctl::Globally(q, a) => self.unfolded(all, q, 0, of(a)),
            Ctl::Release(q, a, b) => self.unfolded(all, q, of(a) & of(b), of(b)),
            _ => satisfying(self.kripke, self.table, id),
        }
    }

    fn unfolded(&self, start: Set, quantifier: Quantifier, sure: Set, may: Set) -> Set {
        self.fixpoint(start, |set| sure | may & self.pre(quantifier, set))
    }

    /// The states that count and that paths from `from` pass, up to and including `ends`.
    fn passed(&self, from: Set, ends: Set) -> Set {
        self.fixpoint(from, |set| set | self.successors(set & !ends) & self.fair)
    }

    fn are_edges(&self, edges: impl IntoIterator<Item = (StateId, StateId)>) -> bool {
        edges.into_iter().all(|(from, to)| has(self.successors(1 << from) & self.fair, to))
    }

    fn is_true(&self, assertion: &Assertion) -> bool {
        let (model, fairness) = (self.kripke.model(), self.kripke.fairness());
        let valued =
            |id, value: bool| self.fair & if value { self.values(id) } else { !self.values(id) };
        let is_within = |states: &[StateId], larger: Set| set(states) & !larger == 0;
        match assertion {
            Assertion::Value { states, formula, value } => {
                is_within(states, valued(*formula, *value))
            }
            Assertion::Only { from, states, formula, value } => {
                set(states) == self.passed(1 << from, 0) & valued(*formula, *value)
            }
            Assertion::Edges(edges) => self.are_edges(edges.iter().copied()),
            Assertion::Lasso { stem, cycle } => {
                let path = [&stem[..], cycle, &cycle[..1]].concat();
                self.are_edges(path.windows(2).map(|edge| (edge[0], edge[1])))
                    && is_fair_cycle(self.kripke, cycle)
            }
            Assertion::Successors { of, states, only_counting } => {
                set(states)
                    == self.successors(1 << of) & if *only_counting { self.fair } else { !0 }
            }
            Assertion::Passes { from, states, ends } => {
                self.passed(set(from), set(ends)) & !set(ends) & !set(states) == 0
            }
            Assertion::Arrives { quantifier: All, from, to, within: None }
                if !fairness.is_empty() =>
            {
                set(from) & staying(self.kripke, !set(to)) == 0
            }
            Assertion::Arrives { quantifier, from, to, within } => {
                // A path that stops elsewhere has not arrived.
                let step =
                    |arrived| set(to) | self.pre(*quantifier, arrived) & self.pre(Exists, !0);
                let steps = within.unwrap_or(model.state_count() as u32);
                is_within(from, (0..steps).fold(set(to), |arrived, _| step(arrived)))
            }
            Assertion::DeadEnds(states) => self.successors(set(states)) == 0,
            Assertion::Unfair(states) => is_within(states, !self.fair),
            Assertion::Takes { constraint, edge } => {
                fairness[*constraint].is_taken_by(model, edge.0, edge.1)
            }
            Assertion::Enabled { constraint, states, value } => {
                states.iter().all(|&state| fairness[*constraint].is_enabled(state) == *value)
            }
            Assertion::NeverTakes { constraint, edges } => {
                edges.iter().all(|&(from, to)| !fairness[*constraint].is_taken_by(model, from, to))
            }
            Assertion::NoFairLoop { states, has_loop } => {
                let endless = self.fixpoint(set(states), |left| {
                    self.states_where(|state| {
                        has(left, state) && self.successors(1 << state) & left != 0
                    })
                });
                (endless != 0) == *has_loop && staying(self.kripke, set(states)) == 0
            }
        }
    }
}

/// The plain answer, the steps of the tree, and the claims and lines of the short proof, at `starts`.
fn explanations(labelling: &Arc<Labelling>, starts: &[StateId]) -> Vec<Explanation> {
    let (kernel, mut all) = (labelling.kernel(), vec![plain::reason_for(labelling, starts[0])]);
    let lasso = labelling.witness(starts[0]).filter(|witness| !witness.cycle.is_empty());
    let lasso = lasso.filter(|_| labelling.has_constraints());
    all.extend(
        lasso.map(|witness| plain::fair_loop(labelling.kripke(), "witness", &witness.cycle)),
    );
    let mut open = vec![labelling.root(starts[0])];
    while let Some(goal) = open.pop().filter(|_| all.len() < 60) {
        let choice = labelling.choose(&goal).unwrap();
        all.push(explain::step(kernel, &goal, &choice));
        open.extend(kernel.apply(&goal, &choice).unwrap());
    }
    let certificate = Certificate::new(labelling, starts).unwrap().unwrap();
    let argument = Argument::new(&certificate);
    for number in 0..certificate.claims().len() {
        let claim = argument.claim(number);
        let text = claim.statement.clone().operator(" ").then(claim.reason_math());
        all.push(Explanation { text, assertions: argument.assertions() });
    }
    for (number, line) in certificate.proof().lines.iter().enumerate() {
        let choice = Choice::new(line.rule, certificate.edges(number).next().map(|edge| edge.1));
        all.push(explain::line(kernel, &line.sequent(), &choice));
    }
    all
}

type Counts = HashMap<Discriminant<Assertion>, usize>;

fn check_all(counts: &mut Counts, kripke: &Kripke, formula: &Formula) {
    let labelling = Arc::new(Labelling::new(kripke, formula, &mut |_| {}).unwrap());
    let all = (1 << kripke.model().state_count()) - 1;
    let fair = if kripke.fairness().is_empty() { all } else { staying(kripke, all) };
    let oracle = Oracle { kripke, table: labelling.form().table(), fair };
    // As with several initial states: a proof starts at all of them, and a refutation at one.
    let holds = labelling.holds(0);
    let starts =
        kripke.model().states().filter(|&state| state == 0 || holds && labelling.holds(state));
    for Explanation { text, assertions } in explanations(&labelling, &Vec::from_iter(starts)) {
        let text = text.to_string();
        let is_tidy =
            !["..", "  ", " ,", " .", ",,", "at and"].iter().any(|slip| text.contains(slip));
        assert!(text.ends_with('.') && is_tidy, "{formula}: {text}");
        for assertion in assertions {
            let edges = || Vec::from_iter(kripke.model().edges());
            assert!(oracle.is_true(&assertion), "{formula}: {text}\n{assertion:?}\n{:?}", edges());
            *counts.entry(discriminant(&assertion)).or_default() += 1;
        }
    }
}

#[test]
fn with_dead_ends_and_every_kind_of_fairness_all_that_is_said_is_true() {
    let mut counts = Counts::new();
    let usual = USUAL.map(|text| unfold_syntax::read_formula(text, None).value.unwrap());
    let mut check = |case: &Labelling, formula: &Formula, rng: &mut fastrand::Rng| {
        for formula in [formula, rng.choice(&usual).unwrap()] {
            let valuation = Valuation::of_labels(case.model(), formula.table().names());
            check_all(&mut counts, &case.kripke().relabelled(&[0], valuation), formula);
        }
    };
    random::cases(1000, &mut check);
    random::fair_cases(3000, &mut check);
    assert!(counts.len() == 13 && counts.values().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn under_fairness_no_reading_speaks_of_all_paths_or_all_next_states() {
    random::fair_cases(1000, |case, formula, _| {
        let text = plain::reading(formula, Some(case.kripke())).unwrap().to_string();
        let rest = text.replace("next state with a fair path", "").replace("fair path", "");
        assert!(
            ["path", "next state", "can be reached"].iter().all(|words| !rest.contains(words)),
            "{text}"
        );
    });
}
