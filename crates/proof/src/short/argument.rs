//! A short proof as a mathematician writes it: one claim for each subformula, with its reason.

use super::Certificate;
use crate::assertion::{Assertion, Edge, Speaker};
use crate::loops::MANY_PARTS;
use crate::prose::{Phrase, names_a_state, path_word, sentence, state_list};
use crate::{DEFINITIONS, say};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use unfold_kernel::{Abbreviation, Condition, Rule};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Id, Math, Quantifier, Shorthand, StateId, Subgraph, counted};

/// How many states, or edges, a reason lists.
const LISTED: usize = 16;

/// How many states a statement lists. It counts a larger set.
const STATED: usize = 3;

/// How much of a formula is shown, after long subformulas have been named.
const SHOWN: Abbreviation = Abbreviation { formula_bytes: 600, visited_states: 0 };

/// A part of a reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Span {
    Text(Math),
    /// The number of the claim that shows what has just been said.
    Reference(u32),
}

/// That a subformula holds at some states, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    pub statement: Math,
    pub reason: Vec<Span>,
}

/// One line, for reading.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClaimLine {
    pub number: u32,
    pub sequent: Math,
    pub rule: Math,
    /// The side condition of an atom or a negated one.
    pub condition: Math,
    pub premises: Vec<u32>,
}

/// `(i)`, `(ii)`, …: lines have the Arabic numbers.
pub fn label(claim: usize) -> String {
    const VALUES: [usize; 13] = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    const NUMERALS: [&str; 13] =
        ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"];
    let (mut left, mut numeral) = (claim + 1, String::new());
    for (value, digits) in VALUES.into_iter().zip(NUMERALS) {
        numeral += &digits.repeat(left / value);
        left %= value;
    }
    format!("({numeral})")
}

impl Claim {
    /// The reason, with each reference as its label.
    pub fn reason_math(&self) -> Math {
        self.reason.iter().fold(Math::default(), |all, span| match span {
            Span::Text(text) => all.then(text.clone()),
            Span::Reference(claim) => all.operator(&label(*claim as usize)),
        })
    }
}

/// Something that can stand in a reason.
trait Spans {
    fn spans(&self) -> Vec<Span>;
}

impl<P: Phrase> Spans for P {
    fn spans(&self) -> Vec<Span> {
        vec![Span::Text(say!(*self))]
    }
}

impl Spans for Vec<Span> {
    fn spans(&self) -> Vec<Span> {
        self.clone()
    }
}

macro_rules! argue {
    ($($part:expr),+ $(,)?) => { [$($part.spans()),+].concat() };
}

/// Puts a [`Certificate`] into words.
pub struct Argument<'a> {
    certificate: &'a Certificate,
    shorthand: Shorthand<'a>,
    speaker: Speaker<'a>,
}

/// `one` for a single state, and else `many`.
fn by_count<'a>(states: &[StateId], one: &'a str, many: &'a str) -> &'a str {
    if states.len() == 1 { one } else { many }
}

impl<'a> Argument<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        let root = certificate.proof().lines[0].formula;
        let kernel = certificate.kernel();
        let speaker = Speaker::new(kernel.kripke(), kernel.table);
        Self { certificate, shorthand: Shorthand::new(kernel.table, root), speaker }
    }

    /// What the claims that have been asked for since the last call say about the model.
    pub fn assertions(&self) -> Vec<Assertion> {
        self.speaker.finish(Math::default()).assertions
    }

    pub fn certificate(&self) -> &'a Certificate {
        self.certificate
    }

    /// What the letters in the claims stand for.
    pub fn definitions(&self) -> Vec<Math> {
        self.shorthand.definitions([self.certificate.proof().lines[0].formula], DEFINITIONS)
    }

    /// What the kernel has checked.
    pub fn certification(&self) -> String {
        let lines = match self.certificate.proof().lines.len() {
            1 => "its one line".into(),
            count => format!("all {}", counted(count, "line")),
        };
        let cycles = match self.has_constraints() {
            true => "which of their cycles are fair",
            false => "that no cycle of references passes through an F or an until",
        };
        format!("has checked {lines}, and {cycles}.")
    }

    pub fn line(&self, number: usize) -> ClaimLine {
        let (kernel, proof) = (self.certificate.kernel(), self.certificate.proof());
        let line = proof.lines[number];
        let condition = line.rule.instance(kernel.table, line.formula).map(|rule| rule.condition);
        let condition = condition.filter(|&condition| condition != Condition::Unvisited);
        let formula = self.shorthand.math(line.formula, SHOWN.formula_bytes);
        ClaimLine {
            number: number as u32,
            sequent: kernel.turnstile_math(&line.sequent(), SHOWN).then(formula),
            rule: line.rule.math(),
            condition: kernel.condition_math(line.state, condition.unwrap_or(Condition::None)),
            premises: proof.premises(number).to_vec(),
        }
    }

    pub fn claim(&self, claim: usize) -> Claim {
        let lines = self.certificate.claims()[claim].clone();
        let formula = self.certificate.proof().lines[lines.start].formula;
        let fair = self.states(&lines, |_| true);
        let unfair: Vec<_> = self.certificate.proof().lines[lines.clone()]
            .iter()
            .filter(|line| line.rule == Rule::Unfair)
            .map(|line| line.state)
            .collect();
        let no_path = sentence(say!(self.speaker.unfair(&unfair), ", so nothing is asked there"));
        let formula_math = self.shorthand.math(formula, SHOWN.formula_bytes);
        if fair.is_empty() {
            let statement =
                say!(formula_math, " need not hold at ", self.listed(&unfair, "or"), ".");
            return Claim { statement, reason: argue!(no_path) };
        }
        let place = match fair.len() {
            ..=STATED => self.listed(&fair, "and"),
            count => say!(counted(count, "state")),
        };
        let mut reason = self.reason(&lines, formula);
        if !unfair.is_empty() {
            reason = argue!(reason, " ", no_path);
        }
        let statement = say!(formula_math, " holds at ", place, ".");
        Claim { statement: self.speaker.value(&fair, formula, true, statement), reason }
    }

    /// The states of those of `lines` whose rule passes `test`, but for those without a fair path.
    fn states(&self, lines: &Range<usize>, test: impl Fn(Rule) -> bool) -> Vec<StateId> {
        let lines = self.certificate.proof().lines[lines.clone()].iter();
        lines
            .filter(|line| line.rule != Rule::Unfair && test(line.rule))
            .map(|line| line.state)
            .collect()
    }

    fn listed(&self, states: &[StateId], word: &str) -> Math {
        state_list(self.certificate.kernel().model(), states, word, LISTED)
    }

    fn has_constraints(&self) -> bool {
        !self.certificate.kernel().kripke().fairness().is_empty()
    }

    /// The edges that `lines` follow.
    fn edges(&self, lines: &Range<usize>) -> Vec<Edge> {
        lines.clone().flat_map(|line| self.certificate.edges(line)).collect()
    }

    /// `a → b and b → c`
    fn listed_edges(&self, lines: &Range<usize>) -> Math {
        self.speaker.edges(&self.edges(lines), LISTED)
    }

    /// Where the edges that `lines` follow lead, among the states that count.
    fn targets(&self, lines: &Range<usize>) -> Vec<StateId> {
        let targets = self.edges(lines).into_iter().map(|edge| edge.1);
        targets.filter(|&to| self.speaker.kripke.is_fair(to)).collect()
    }

    /// What to add where some edge of `lines` leads to a state that does not count.
    fn or_unfair(&self, lines: &Range<usize>, words: &'static str) -> &'static str {
        let is_unfair = |&(_, to): &Edge| !self.speaker.kripke.is_fair(to);
        if self.has_constraints() && self.edges(lines).iter().any(is_unfair) { words } else { "" }
    }

    /// That every edge from `from` leads to a state of the claim with these `lines`.
    fn stays_within(&self, lines: &Range<usize>, from: &[StateId]) -> Math {
        let rest = self.or_unfair(lines, ", or to one that does not count");
        let words = say!(
            "Every edge from ",
            self.listed(from, "or"),
            " leads to a state of this claim",
            rest
        );
        let inner = FxHashSet::from_iter(from);
        let mut ends = self.states(lines, |_| true);
        ends.retain(|state| !inner.contains(state));
        self.speaker.passes(from, from, &ends, words)
    }

    /// How one of the loops that `lines` follow is fair, if they have any.
    fn fair_loop(&self, lines: &Range<usize>) -> Option<Math> {
        let (kripke, mut edges) = (self.speaker.kripke, self.edges(lines));
        let (followed, states) =
            (FxHashSet::from_iter(edges.clone()), self.states(lines, |_| true));
        let graph =
            Subgraph::new(kripke.model(), &states, |from, to| followed.contains(&(from, to)));
        let part =
            graph.refinement(kripke.fairness()).into_iter().find(|part| part.flaw.is_none())?;
        let inside = FxHashSet::from_iter(&part.states);
        edges.retain(|(from, to)| inside.contains(from) && inside.contains(to));
        let through = self.listed(&part.states, "and");
        Some(say!(" The loop through ", through, " ", self.speaker.meetings(&edges), "."))
    }

    /// An operand, and the reference to its claim if the proof needs one.
    fn cited(&self, operand: Id) -> Vec<Span> {
        let (claims, lines) = (self.certificate.claims(), &self.certificate.proof().lines);
        // Claims stand in descending order of their formulas.
        let claim = claims.binary_search_by(|claim| operand.cmp(&lines[claim.start].formula));
        let name = self.shorthand.brief(operand, SHOWN.formula_bytes);
        match claim {
            Ok(claim) => argue!(name, " ", vec![Span::Reference(claim as u32)]),
            Err(_) => argue!(name),
        }
    }

    /// "`a` satisfies φ" or "`a and b` satisfy φ".
    fn satisfy(&self, states: &[StateId], operand: Id) -> Vec<Span> {
        let verb = by_count(states, " satisfies ", " satisfy ");
        let subject = self.speaker.value(states, operand, true, self.listed(states, "and"));
        argue!(subject, verb, self.cited(operand))
    }

    fn reason(&self, lines: &Range<usize>, formula: Id) -> Vec<Span> {
        let kernel = self.certificate.kernel();
        let all = self.states(lines, |_| true);
        let (each, any) = (self.listed(&all, "and"), self.listed(&all, "or"));
        let name = |id| self.shorthand.brief(id, SHOWN.formula_bytes);
        let path = path_word(kernel.kripke());
        let counts = || self.or_unfair(lines, " that counts");
        match kernel.table.ctl(formula).expect("a checked line has a CTL formula") {
            Ctl::Atom(_) if names_a_state(kernel.model(), kernel.table, formula) => {
                argue!("It is that state’s name.")
            }
            Ctl::Atom(_) => argue!("It is among the labels of ", each, "."),
            Ctl::Not(atom) => argue!(name(atom), " is not among the labels of ", any, "."),
            Ctl::And(a, b) => {
                let verb = by_count(&all, " satisfies both ", " each satisfy both ");
                let each =
                    self.speaker.value(&all, b, true, self.speaker.value(&all, a, true, each));
                argue!(each, verb, self.cited(a), " and ", self.cited(b), ".")
            }
            Ctl::Or(a, b) => {
                let side = |rule| self.states(lines, |other| other == rule);
                let sides = [(side(Rule::Or1), a), (side(Rule::Or2), b)];
                let sides = sides.iter().filter(|(states, _)| !states.is_empty());
                let sides: Vec<_> =
                    sides.map(|(states, side)| self.satisfy(states, *side)).collect();
                argue!(sides.join(&Span::Text(say!("; "))), ". One side is enough.")
            }
            Ctl::Next(All, _) if all.iter().all(|&at| kernel.model().successors(at).is_empty()) => {
                argue!(
                    "No edge leaves ",
                    self.speaker.dead_ends(&all),
                    ", so there is nothing to prove."
                )
            }
            Ctl::Next(All, a) => {
                let every = say!("Every successor of ", each);
                let every = self.speaker.value(&self.targets(lines), a, true, every);
                argue!(
                    every,
                    " satisfies ",
                    self.cited(a),
                    self.or_unfair(lines, ", or does not count"),
                    "."
                )
            }
            Ctl::Next(Exists, a) => {
                let edges = by_count(&all, "The edge ", "The edges ");
                let verb = by_count(
                    &all,
                    " leads to a state that satisfies ",
                    " lead to states that satisfy ",
                );
                let verb = self.speaker.value(&self.targets(lines), a, true, say!(verb));
                argue!(edges, self.listed_edges(lines), verb, self.cited(a), self.goes_on(), ".")
            }
            Ctl::Globally(All, a) if all.len() == 1 => {
                let stays = say!(", and no edge leads from it to another state", counts(), ".");
                argue!(self.satisfy(&all, a), self.speaker.passes(&all, &all, &[], stays))
            }
            Ctl::Globally(All, a) => {
                let closed = say!(
                    "The states ",
                    each,
                    " are closed under successors",
                    self.or_unfair(lines, " that count")
                );
                let satisfies = self.speaker.value(&all, a, true, say!(", and each satisfies "));
                let so =
                    say!(". No ", path, " leaves them, so it holds all along every ", path, ".");
                argue!(self.speaker.passes(&all, &all, &[], closed), satisfies, self.cited(a), so)
            }
            Ctl::Globally(Exists, a) => {
                let by = by_count(&all, ". By the edge ", ". By the edges ");
                let stay = by_count(&all, "can stay there", "from any of them can stay among them");
                let stays =
                    say!(by, self.listed_edges(lines), ", a ", path, " ", stay, " for ever.");
                let how = self.has_constraints().then(|| self.fair_loop(lines)).flatten();
                argue!(self.satisfy(&all, a), stays, how.unwrap_or_default())
            }
            Ctl::Finally(q, goal) => self.eventually(lines, q, None, goal),
            Ctl::Until(q, kept, goal) => self.eventually(lines, q, Some(kept), goal),
            Ctl::Release(q, releasing, kept) => self.released(lines, q, releasing, kept),
            Ctl::True => argue!("It holds at every state."),
            ctl @ (Ctl::False | Ctl::Implies(..) | Ctl::Iff(..) | Ctl::WeakUntil(..)) => {
                unreachable!("no rule concludes {ctl:?}")
            }
        }
    }

    /// What an `E` rule asks of the state that it leads to.
    fn goes_on(&self) -> &'static str {
        if self.has_constraints() { ", and a fair path goes on from there" } else { "" }
    }

    /// The reason for `F goal`, or for `kept U goal`.
    fn eventually(
        &self,
        lines: &Range<usize>,
        q: Quantifier,
        kept: Option<Id>,
        goal: Id,
    ) -> Vec<Span> {
        let stops = |rule| matches!(rule, Rule::Finally1(_) | Rule::Until1(_));
        let (goals, others) = (self.states(lines, stops), self.states(lines, |rule| !stops(rule)));
        if others.is_empty() {
            return argue!(self.satisfy(&goals, goal), " already.");
        }
        let mut reason = Vec::new();
        if !goals.is_empty() {
            reason = argue!(self.satisfy(&goals, goal), ". ");
        }
        if let Some(kept) = kept {
            reason = argue!(reason, self.satisfy(&others, kept), ". ");
        }
        let arrives = |to: &[StateId], words| {
            let (from, to) = (others.clone(), to.into());
            self.speaker.assert(Assertion::Arrives { quantifier: q, from, to, within: None }, words)
        };
        let to = self.listed(&goals, "or");
        if q == Exists {
            let edges = by_count(&others, ", the edge ", ", the edges ");
            let verb = by_count(&others, " leads to ", " lead, without a cycle, to ");
            let edges = say!(self.listed(&others, "and"), edges, self.listed_edges(lines));
            return argue!(reason, "From ", edges, verb, arrives(&goals, to), self.goes_on(), ".");
        }
        reason = argue!(reason, self.stays_within(lines, &others));
        if self.has_constraints() {
            let why = self.speaker.why_unfair(&others, MANY_PARTS);
            return argue!(
                reason,
                ". ",
                why,
                " So every fair path comes to ",
                arrives(&goals, to),
                "."
            );
        }
        let mut dead_ends = others.clone();
        dead_ends.retain(|&at| self.speaker.model().successors(at).is_empty());
        let end = match (goals.is_empty(), dead_ends.is_empty()) {
            (true, _) => say!("stops at a dead end, where the rules ask no more"),
            (false, false) => {
                say!("comes to ", to, ", or stops at a dead end, where the rules ask no more")
            }
            (false, true) => say!("comes to ", to),
        };
        let no_cycle = Assertion::NoFairLoop { states: others.clone(), has_loop: false };
        let no_cycle = self.speaker.assert(no_cycle, say!(", and these edges form no cycle."));
        argue!(reason, no_cycle, " So every path ", arrives(&[goals, dead_ends].concat(), end), ".")
    }

    /// The reason for `releasing R kept`.
    fn released(&self, lines: &Range<usize>, q: Quantifier, releasing: Id, kept: Id) -> Vec<Span> {
        let stops = |rule| matches!(rule, Rule::Release2(_));
        let (ends, others) = (self.states(lines, stops), self.states(lines, |rule| !stops(rule)));
        let mut reason = argue!(self.satisfy(&self.states(lines, |_| true), kept), ".");
        if !ends.is_empty() {
            reason =
                argue!(reason, " ", self.satisfy(&ends, releasing), " too, which releases it.");
        }
        match q {
            _ if others.is_empty() => reason,
            All => argue!(reason, " ", self.stays_within(lines, &others), "."),
            Exists if self.has_constraints() => argue!(
                reason,
                " By ",
                self.listed_edges(lines),
                ", a path from each comes to a state that releases it, or to a fair loop.",
                self.fair_loop(lines).unwrap_or_default()
            ),
            Exists => {
                let edges = by_count(&others, " The edge ", " The edges ");
                let verb = by_count(&others, " leads", " each lead");
                argue!(reason, edges, self.listed_edges(lines), verb, " to a state of this claim.")
            }
        }
    }
}
