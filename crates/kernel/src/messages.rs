//! Why a step is wrong, and how sequents are shown. Nothing here decides anything.

use crate::{Condition, Kernel, Refusal, Rule, RuleSet, Sequent, ShortProof, ShortRefusal};
use unfold_logic::{Constraint, Math, StateId, quote_name};

/// How much of a sequent is shown before it is cut short.
#[derive(Clone, Copy, Debug)]
pub struct Abbreviation {
    /// About how many bytes of its formula.
    pub formula_bytes: usize,
    /// How many states of its U.
    pub visited_states: usize,
}

/// How much of a sequent a message shows.
const QUOTED: Abbreviation = Abbreviation { formula_bytes: 120, visited_states: 12 };

impl Kernel<'_> {
    /// A state's [label](unfold_logic::Model::label), as plain text.
    pub fn state_name(self, state: StateId) -> String {
        self.model().label(state).to_string()
    }

    /// A sequent's U, as `[s0, s1]`. Past `most` states some are left out, but never the first, the
    /// last, or the sequent's own, which is what a side condition speaks of.
    pub fn visited_math(self, sequent: &Sequent, most: usize) -> Math {
        let states = sequent.visited.to_vec();
        // The first state and the `…` take two of the places.
        let latest = if states.len() > most.max(3) { states.len() + 2 - most.max(3) } else { 0 };
        let own = states.iter().position(|&state| state == sequent.state);
        let own = own.filter(|&own| own > 0 && own < latest);
        let latest = (latest + usize::from(own.is_some())).min(states.len().saturating_sub(1));
        let is_kept = |index: usize| index == 0 || index >= latest || Some(index) == own;
        let mut math = Math::default().symbol("[");
        for (index, &state) in states.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            // A `…` for one state would save nothing.
            if is_kept(index) || is_kept(index - 1) && is_kept(index + 1) {
                math = math.symbol(separator).then(self.model().short_label(state));
            } else if is_kept(index - 1) {
                math = math.symbol(separator).symbol("…");
            }
        }
        math.0.retain(|piece| !piece.text.is_empty());
        math.symbol("]")
    }

    /// `s ⊢_U φ`. An empty U is left out, and so is the awaited constraint if it is the first.
    pub fn sequent_math(self, sequent: &Sequent, most: Abbreviation) -> Math {
        self.turnstile_math(sequent, most)
            .then(self.table.math(sequent.formula, most.formula_bytes))
    }

    /// All of [`Kernel::sequent_math`] that stands before the formula.
    pub fn turnstile_math(self, sequent: &Sequent, most: Abbreviation) -> Math {
        let mut math = self.model().label(sequent.state).symbol(" ⊢");
        if !sequent.visited.is_empty() {
            math = math.subscript(self.visited_math(sequent, most.visited_states));
        }
        if sequent.met > 0 {
            let awaited =
                Math::default().symbol(if sequent.visited.is_empty() { "" } else { "; " });
            math = math.subscript(match sequent.met as usize {
                met if met == self.kripke().fairness().len() => awaited.operator("met"),
                met => awaited.then(Constraint::name(met)),
            });
        }
        math.symbol(" ")
    }

    /// A side condition as it reads at `state`: `p ∈ L(s0)`, `s0 ∉ U`.
    pub fn condition_math(self, state: StateId, condition: Condition) -> Math {
        let (math, state) = (Math::default(), self.model().short_label(state));
        let (atom, relation) = match condition {
            Condition::None => return math,
            Condition::Visited | Condition::FairlyVisited => {
                return state.symbol(" ∈ ").operator("U");
            }
            Condition::Unfair => return state.symbol(" ∉ ").operator("Fair"),
            Condition::UnfairRegion => return math.operator("W unfair"),
            Condition::FairRegion => return math.operator("W fair"),
            Condition::Unvisited => return state.symbol(" ∉ ").operator("U"),
            Condition::Labelled(atom) => (atom, " ∈ "),
            Condition::Unlabelled(atom) => (atom, " ∉ "),
        };
        let atom = match self.table.name(atom) {
            name if self.model().variables().is_none() => math.name(&quote_name(name)),
            name if name.contains(' ') => math.symbol("(").name(name).symbol(")"),
            name => math.name(name),
        };
        atom.symbol(relation).operator("L").symbol("(").then(state).symbol(")")
    }

    /// `{a, b}`. Past `most` states it is cut short.
    pub fn set_math(self, states: &[StateId], most: usize) -> Math {
        let mut math = Math::default();
        for (index, &state) in states.iter().take(most).enumerate() {
            math = math
                .symbol(if index == 0 { "{" } else { ", " })
                .then(self.model().short_label(state));
        }
        math.symbol(if states.len() > most { ", …}" } else { "}" })
    }

    /// A sequent as plain text, short enough for a message.
    pub fn quote(self, sequent: &Sequent) -> String {
        self.sequent_math(sequent, QUOTED).to_string()
    }

    /// One sentence on why `rule` does not conclude `goal`.
    pub fn explain(self, goal: &Sequent, rule: Rule, refusal: &Refusal) -> String {
        let state = self.state_name(goal.state);
        match refusal {
            Refusal::Form => {
                let formula = self.table.math(goal.formula, QUOTED.formula_bytes);
                let fitting: Vec<_> = Rule::all()
                    .filter(|&rule| rule.is_in(self.rule_set()) && rule != Rule::Unfair)
                    .filter(|rule| rule.instance(self.table, goal.formula).is_some())
                    .map(|rule| rule.to_string())
                    .collect();
                let others =
                    if fitting.is_empty() { "no rule".into() } else { fitting.join(" or ") };
                format!("{rule} cannot conclude {formula}: its outermost form fits {others}.")
            }
            Refusal::Condition(Condition::FairlyVisited) if goal.visited.contains(goal.state) => {
                let awaited = Constraint::name(goal.met as usize);
                format!(
                    "{rule} needs every constraint met, but this branch still awaits {awaited}."
                )
            }
            Refusal::Condition(condition) => {
                use Condition::{FairlyVisited, Unvisited, Visited};
                let fact = if matches!(condition, Visited | Unvisited | FairlyVisited) {
                    format!("U is {}", self.visited_math(goal, QUOTED.visited_states))
                } else if *condition == Condition::Unfair {
                    format!("a fair path starts at {state}")
                } else if let Condition::Unlabelled(atom) = condition
                    && self.model().atom(self.table.name(*atom)).is_none()
                {
                    format!("that atom is true at {state}")
                } else if self.model().variables().is_some() {
                    format!("that atom is false at {state}")
                } else {
                    let labels = self.model().labels(goal.state).iter();
                    let atoms: Vec<_> =
                        labels.map(|&p| quote_name(self.model().atom_name(p))).collect();
                    format!("L({state}) is {{{}}}", atoms.join(", "))
                };
                format!("{rule} needs {}, but {fact}.", self.condition_math(goal.state, *condition))
            }
            Refusal::Fairness(RuleSet::Plain) => {
                format!("{rule} applies only under fairness constraints, and there are none.")
            }
            Refusal::Fairness(set) => {
                let instead = rule.in_set(*set).map(|rule| format!(": use {rule}"));
                let why = match set {
                    _ if rule.is_in(RuleSet::Plain) => {
                        "is about all paths, and only fair ones count here"
                    }
                    RuleSet::Strong => "awaits constraints, and a strong one cannot be awaited",
                    _ => "is only for trees under a strong constraint",
                };
                format!("{rule} {why}{}.", instead.unwrap_or_default())
            }
            Refusal::OutsideRegion => format!("{rule} needs a set W that has {state}."),
            Refusal::FairCycle(states) => format!(
                "{rule} needs a set W in which no fair path stays, but one can stay in {}.",
                self.set_math(states, QUOTED.visited_states)
            ),
            Refusal::NoFairCycle(states) => format!(
                "{rule} needs a set W that a fair path can go round, but none goes round {}.",
                self.set_math(states, QUOTED.visited_states)
            ),
            Refusal::Unfair(next) => {
                let next = self.state_name(*next);
                format!("{rule} needs a successor with a fair path, and none starts at {next}.")
            }
            Refusal::DeadEnd => format!("{rule} needs a successor of {state}, but it has none."),
            Refusal::NoChoice => format!("{rule} needs a premise at one successor of {state}."),
            Refusal::NoEdge(next) => {
                let next = self.state_name(*next);
                format!(
                    "{rule} needs a successor of {state}, but there is no edge from it to {next}."
                )
            }
            Refusal::Missing(needed) => format!("{rule} lacks the premise {}.", self.quote(needed)),
            Refusal::Extra(extra) => {
                format!("{rule} does not take the premise {}.", self.quote(extra))
            }
            Refusal::Premise { needed, found } => {
                format!(
                    "{rule} needs the premise {}, not {}.",
                    self.quote(needed),
                    self.quote(found)
                )
            }
        }
    }

    /// One sentence on why a line of a short proof is wrong.
    pub fn explain_short(self, proof: &ShortProof, line: usize, refusal: &ShortRefusal) -> String {
        let (goal, rule) = (proof.lines[line].sequent(), proof.lines[line].rule);
        match refusal {
            ShortRefusal::Step(refusal) => self.explain(&goal, rule, refusal),
            ShortRefusal::ClosesLoop => format!(
                "{rule} is about U, and a short proof has no U. Cite the line that is there already."
            ),
            ShortRefusal::FairCycle => {
                "It rests on itself, by a cycle of references that satisfies every \
                constraint. That is a fair path which puts the goal off for ever."
                    .into()
            }
            ShortRefusal::NoFairCycle => {
                "Its references lead to no cycle that satisfies every constraint, so \
                they show no fair path."
                    .into()
            }
            ShortRefusal::NoSuchLine(number) => format!(
                "It cites line {number}, but the lines are numbered from 0 to {}.",
                proof.lines.len() - 1
            ),
            ShortRefusal::Repeats(earlier) => {
                format!("Line {earlier} states this already, and each fact may stand only once.")
            }
            ShortRefusal::Cycle(cycle) => {
                let mut numbers: Vec<_> =
                    cycle.iter().take(QUOTED.visited_states).map(u32::to_string).collect();
                numbers.extend((cycle.len() > numbers.len()).then(|| "…".into()));
                format!(
                    "It rests on itself, by the cycle of references {} → {line}. No cycle may pass through a line for F or U: it would put the goal off for ever.",
                    numbers.join(" → ")
                )
            }
        }
    }
}
