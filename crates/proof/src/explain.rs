//! Plain words on what a rule does, and on why it applies.

use crate::assertion::{Assertion, Explanation, Speaker};
use crate::loops::MANY_PARTS;
use crate::prose::{LISTED, QUOTED, constraint, names_a_state, sentence, state, states};
use crate::say;
use unfold_kernel::{Choice, Kernel, Rule, Sequent, exits};
use unfold_logic::Quantifier::{self, All, Exists};
use unfold_logic::{Ctl, Id, Math, StateId};

/// Why `choice` proves `goal` in the engine's tree, where every premise is known to hold.
pub fn step(kernel: Kernel, goal: &Sequent, choice: &Choice) -> Explanation {
    Step::new(kernel, goal, choice, true).explain()
}

/// The same for a line of its short proof, which has no U and awaits no constraint.
pub fn line(kernel: Kernel, goal: &Sequent, choice: &Choice) -> Explanation {
    Step::new(kernel, goal, choice, false).explain()
}

struct Step<'a> {
    kernel: Kernel<'a>,
    speaker: Speaker<'a>,
    goal: &'a Sequent,
    choice: &'a Choice,
    is_in_tree: bool,
    /// The formula's first operand and its last: what G and R keep, and what F and U wait for.
    first: Id,
    last: Id,
}

impl<'a> Step<'a> {
    fn new(kernel: Kernel<'a>, goal: &'a Sequent, choice: &'a Choice, is_in_tree: bool) -> Self {
        let operands = || kernel.table.ctl(goal.formula).into_iter().flat_map(Ctl::operands);
        let [first, last] =
            [operands().next(), operands().last()].map(|id| id.unwrap_or(goal.formula));
        let speaker = Speaker::new(kernel.kripke(), kernel.table);
        Self { kernel, speaker, goal, choice, is_in_tree, first, last }
    }

    fn math(&self, id: Id) -> Math {
        self.kernel.table.math(id, QUOTED)
    }

    fn here(&self) -> Math {
        state(self.kernel.model(), self.goal.state)
    }

    fn holds(&self, id: Id, value: bool) -> Math {
        self.speaker.holds_at(self.goal.state, id, value)
    }

    /// "the edge to b"
    fn edge(&self) -> Math {
        let next = self.choice.successor.expect("the rule follows one edge");
        let words = say!("the edge to ", state(self.kernel.model(), next));
        self.speaker.assert(Assertion::Edges(vec![(self.goal.state, next)]), words)
    }

    fn is_dead_end(&self) -> bool {
        self.kernel.model().successors(self.goal.state).is_empty()
    }

    /// "every successor: a and b", of all or of those that count.
    fn every(&self, only_counting: bool) -> (Vec<StateId>, Math) {
        let (successors, names) = self.speaker.successors(self.goal.state, only_counting);
        let words = match (successors.len(), only_counting) {
            (1, false) => "its only successor, ",
            (1, true) => "its only successor with a fair path, ",
            (_, false) => "every successor: ",
            (_, true) => "every successor with a fair path: ",
        };
        (successors, say!(words, names))
    }

    /// What a fixpoint asks next.
    fn onward(&self, quantifier: Quantifier) -> Math {
        let Sequent { state, ref visited, formula, .. } = *self.goal;
        let is_back = |next| next == state || visited.contains(next);
        match quantifier {
            All if self.is_dead_end() => {
                say!(
                    self.speaker.dead_ends(&[state]),
                    " has no successors, so nothing more is asked."
                )
            }
            All => say!(self.math(formula), " must be shown at ", self.every(false).1, "."),
            Exists
                if self.choice.successor.is_some_and(is_back)
                    && !self.choice.rule.circles_fairly() =>
            {
                say!(self.edge(), " closes a loop.")
            }
            Exists => say!("the path goes on along ", self.edge(), "."),
        }
    }

    /// What leaving this state does for the awaited constraint.
    fn progress(&self) -> Math {
        let (kripke, from, index) = (self.kernel.kripke(), self.goal.state, self.goal.met as usize);
        let awaited = match kripke.fairness().get(index) {
            _ if !self.is_in_tree => return Math::default(),
            None => {
                return say!(
                    " Every constraint has been met, so it only remains to come back to U."
                );
            }
            Some(awaited) => awaited,
        };
        let (model, name) = (kripke.model(), constraint(kripke, index));
        let edges = self.kernel.edges(self.goal, self.choice);
        let (taking, others): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|&(from, to)| awaited.is_taken_by(model, from, to));
        let afresh = match (self.choice.successor, others.is_empty() || !awaited.is_enabled(from)) {
            (Some(_), _) => ".",
            (None, true) => ", so U starts afresh.",
            (None, false) => ", so U starts afresh there.",
        };
        if !awaited.is_enabled(from) {
            let words = say!(" ", name, " is not enabled here, which meets it", afresh);
            let assertion =
                Assertion::Enabled { constraint: index, states: vec![from], value: false };
            return self.speaker.assert(assertion, words);
        } else if taking.is_empty() {
            let assertion = Assertion::NeverTakes { constraint: index, edges: others };
            return self.speaker.assert(assertion, say!(" It still awaits ", name, "."));
        }
        let words = match awaited.names_edges() || !others.is_empty() {
            true => {
                let ends = Vec::from_iter(taking.iter().map(|edge| edge.1));
                say!(" ", name, " is taken on the way to ", states(model, &ends), afresh)
            }
            false => say!(" ", name, " is met here", afresh),
        };
        let takes =
            |words, edge| self.speaker.assert(Assertion::Takes { constraint: index, edge }, words);
        taking.into_iter().fold(words, takes)
    }

    /// "The path is back at a, and φ holds all the way round this loop"
    fn round(&self) -> Math {
        let mut cycle = self.goal.visited.to_vec();
        cycle.drain(..cycle.iter().position(|&at| at == self.goal.state).unwrap_or(0));
        let holds = say!(self.math(self.last), " holds all the way round this loop");
        say!(
            "The path is back at ",
            self.here(),
            ", and ",
            self.speaker.value(&cycle, self.last, true, holds)
        )
    }

    fn region(&self) -> (&[StateId], Math) {
        let region = self.choice.region.as_deref().unwrap_or_default();
        (region, say!("W = ", self.kernel.set_math(region, LISTED)))
    }

    /// For `AF` and `AU` under strong fairness.
    fn leaves_region(&self, kept: Option<Id>) -> Math {
        let ((region, set), model) = (self.region(), self.kernel.model());
        let (whole, exits) = (self.math(self.goal.formula), exits(model, region));
        let lacks = say!(self.math(self.last), " does not hold in ", set);
        let keeps =
            |id| self.speaker.value(region, id, true, say!(", but ", self.math(id), " does"));
        let lacks = self.speaker.value(region, self.last, false, lacks);
        let opening = say!(lacks, kept.map(keeps).unwrap_or_default(), ".");
        let shown = say!(whole, " must be shown at each exit: ", states(model, &exits), ".");
        let shown = self.speaker.passes(region, region, &exits, shown);
        if model.edges_among(region).is_empty() {
            return say!(opening, " W has no loop, so ", shown);
        }
        let why = self.speaker.why_unfair(region, MANY_PARTS);
        say!(opening, " ", why, " So every fair path leaves W, and ", shown)
    }

    fn explain(&self) -> Explanation {
        self.speaker.finish(self.words())
    }

    fn words(&self) -> Math {
        let (&Sequent { state: at, formula, .. }, speaker) = (self.goal, &self.speaker);
        let (first, last, s) = (self.first, self.last, self.here());
        let both = || {
            let words = say!("Both ", self.math(first), " and ", self.math(last), " hold at ", s);
            speaker.value(&[at], last, true, speaker.value(&[at], first, true, words))
        };
        let next = Vec::from_iter(self.choice.successor);
        let leads = || {
            let there = speaker.value(&next, first, true, say!(self.math(first), " holds"));
            say!("From ", s, ", ", self.edge(), " leads to a state where ", there)
        };
        let not_yet = || self.holds(last, false);
        let meanwhile = || {
            let does = speaker.value(&[at], first, true, say!(self.math(first), " does"));
            say!(not_yet(), ", but ", does, ", and ")
        };
        let side = |word, id| {
            let holds = speaker.value(&[at], id, true, say!(self.math(id), ", holds at ", s));
            say!("The ", word, " side, ", holds, ", and one side is enough.")
        };
        let literal = |words| speaker.value(&[at], formula, true, words);
        match self.choice.rule {
            Rule::Atom if names_a_state(self.kernel.model(), self.kernel.table, formula) => {
                literal(say!(
                    "A state’s name is an atom that is true there, and this state is ",
                    s,
                    "."
                ))
            }
            Rule::Atom => literal(say!(self.math(formula), " is among the labels of ", s, ".")),
            Rule::Neg => literal(say!(self.math(first), " is not among the labels of ", s, ".")),
            Rule::True => say!(self.math(formula), " holds at every state."),
            Rule::And => say!(both(), ", and each gets its own proof."),
            Rule::Or1 => side("left", first),
            Rule::Or2 => side("right", last),
            Rule::Next(All) if self.is_dead_end() => say!(
                speaker.dead_ends(&[at]),
                " has no successors, so the rule has no premise to prove."
            ),
            Rule::Next(All) => {
                let counts = |&next: &StateId| self.kernel.kripke().is_fair(next);
                let (successors, every) =
                    self.every(!self.kernel.model().successors(at).iter().all(counts));
                let holds = speaker.value(
                    &successors,
                    first,
                    true,
                    say!(self.math(first), " holds at ", every),
                );
                say!("One step from ", s, ", ", holds, ".")
            }
            Rule::Next(Exists) => say!(leads(), "."),
            Rule::FairNext => say!(leads(), " and a fair path starts."),
            // One loop says nothing of the other paths from its states. They have their own premises.
            Rule::Globally1(All) | Rule::Release1(All) => say!(
                s,
                " is in U: lower on this branch, ",
                speaker.value(&[at], last, true, say!(self.math(last), " is shown there")),
                " and each of its successors gets a premise. Coming back to it adds nothing to check."
            ),
            Rule::Globally1(Exists) => {
                say!(self.round(), ", so it holds all along the path that keeps going round.")
            }
            Rule::Release1(Exists) => {
                say!(
                    self.round(),
                    ", so on the path that keeps going round it need never be released."
                )
            }
            Rule::Globally2(q) => say!(self.holds(first, true), ", and ", self.onward(q)),
            Rule::Finally1(_) => {
                say!(self.holds(last, true), " itself, so there is nothing to wait for.")
            }
            Rule::Finally2(Exists) => say!(not_yet(), ", so follow ", self.edge(), "."),
            Rule::Finally2(q) if self.is_dead_end() => say!(not_yet(), ", but ", self.onward(q)),
            Rule::Finally2(q) => say!(not_yet(), ", so ", self.onward(q)),
            Rule::Until1(_) => say!(self.holds(last, true), " itself, so the wait is over."),
            Rule::Until2(q) | Rule::FairUntil(q @ Exists) => say!(meanwhile(), self.onward(q)),
            Rule::Release2(_) => {
                say!(
                    both(),
                    ", so ",
                    self.math(last),
                    " is released: later states need not have it."
                )
            }
            Rule::Release3(q) => {
                let stays = say!(self.math(first), " does not release it");
                let stays = speaker.value(&[at], first, false, stays);
                say!(self.holds(last, true), ", where ", stays, ", and ", self.onward(q))
            }
            Rule::Unfair => sentence(say!(speaker.unfair(&[at]), ", so it does not count")),
            Rule::FairFinally(Exists) => {
                say!(not_yet(), ", so follow ", self.edge(), ", where a fair path starts.")
            }
            Rule::FairFinally(q) => say!(not_yet(), ", so ", self.onward(q), self.progress()),
            Rule::FairUntil(q) => say!(meanwhile(), self.onward(q), self.progress()),
            Rule::FairGlobally | Rule::FairRelease => {
                say!(self.holds(last, true), ", and ", self.onward(Exists), self.progress())
            }
            Rule::FairLoop => say!(
                self.round(),
                ". The loop has met every constraint, so the path that keeps going round is fair."
            ),
            Rule::UnfairLoop => {
                let (mut cycle, constraint) = (self.goal.visited.to_vec(), self.goal.met as usize);
                cycle.push(at);
                let edges = cycle.windows(2).map(|edge| (edge[0], edge[1])).collect();
                let name = crate::prose::constraint(self.kernel.kripke(), constraint);
                let words = say!("The path is back at ", s, " without having met ", name);
                say!(
                    speaker.assert(Assertion::NeverTakes { constraint, edges }, words),
                    ". A fair path cannot stay on such loops, and each way off them has its own premise."
                )
            }
            Rule::Restart => say!(
                "The loop starts at ",
                s,
                ". It must meet every constraint by itself, whatever was met on the way here. So the count starts again."
            ),
            Rule::StrongFinally => self.leaves_region(None),
            Rule::StrongUntil => self.leaves_region(Some(first)),
            Rule::StrongGlobally | Rule::StrongRelease => {
                say!(self.holds(last, true), ", and ", self.onward(Exists))
            }
            Rule::StrongLoop => {
                let (region, set) = self.region();
                say!(
                    speaker.value(
                        region,
                        last,
                        true,
                        say!(self.math(last), " holds throughout ", set)
                    ),
                    ". A path can go round all the edges of W for ever. That path is fair: it ",
                    speaker.meetings(&speaker.model().edges_among(region)),
                    "."
                )
            }
        }
    }
}

/// What a rule does, in the letters of its schema, for someone who meets its name.
pub fn rule(rule: Rule) -> String {
    let onward = |quantifier| match quantifier {
        All => "every successor",
        Exists => "some successor",
    };
    let again = |q| format!("the same formula at {}, with this state added to U", onward(q));
    let fairly = |q| match q {
        All => format!(
            "{}. Where the awaited constraint is met, U is emptied instead, and the next is awaited",
            again(q)
        ),
        Exists => format!("{}. A fair path must start at that successor", again(q)),
    };
    const LEAVING: &str = "take a set W of states, with this one, in which no fair path can stay. An exit is a state outside W that an edge from W leads to";
    const CIRCLING: &str = "the same formula at some successor with a fair path. The constraints are awaited in order, and U grows until the first is met";
    let meaning = match rule {
        Rule::Atom => "an atom holds where it is among the labels".into(),
        Rule::Neg => "a negated atom holds where the atom is not among the labels".into(),
        Rule::True => "⊤ holds everywhere".into(),
        Rule::And => "to prove φ ∧ ψ, prove both sides".into(),
        Rule::Or1 => "to prove φ ∨ ψ, prove the left side".into(),
        Rule::Or2 => "to prove φ ∨ ψ, prove the right side".into(),
        Rule::Next(q) => format!("prove φ at {}", onward(q)),
        Rule::Globally1(_) | Rule::Release1(_) => {
            "a branch may end at a state that it has passed before, which is in U".into()
        }
        Rule::Globally2(q) => format!("prove φ here, and {}", again(q)),
        Rule::Finally1(_) => "stop, and prove φ here".into(),
        Rule::Finally2(q) => format!("take a step, and prove {}", again(q)),
        Rule::Until1(_) => "stop, and prove ψ here".into(),
        Rule::Until2(q) => format!("prove φ here, and {}", again(q)),
        Rule::Release2(_) => "stop, and prove both φ and ψ here".into(),
        Rule::Release3(q) => format!("prove ψ here, and {}", again(q)),
        Rule::Unfair => "anything holds at a state from which no fair path starts".into(),
        Rule::FairNext => "prove φ at some successor from which a fair path starts".into(),
        Rule::FairFinally(q) => format!("take a step, and prove {}", fairly(q)),
        Rule::FairUntil(q) => format!("prove φ here, and {}", fairly(q)),
        Rule::FairGlobally => format!("prove φ here, and {CIRCLING}"),
        Rule::FairRelease => format!("prove ψ here, and {CIRCLING}"),
        Rule::FairLoop => "a branch of EG or ER may end at a state in U once it has met every constraint".into(),
        Rule::UnfairLoop => "a branch of AF or AU may end at a state in U, since that loop misses the awaited constraint".into(),
        Rule::Restart => "empty U, and start counting the constraints anew".into(),
        Rule::StrongFinally => format!("{LEAVING}. Prove the same formula at each exit"),
        Rule::StrongUntil => format!("{LEAVING}. Prove φ throughout W, and the same formula at each exit"),
        Rule::StrongGlobally => format!("prove φ here, and {}", fairly(Exists)),
        Rule::StrongRelease => format!("prove ψ here, and {}", fairly(Exists)),
        Rule::StrongLoop => "take a set W of states, with this one, that a fair path can go round for ever. Prove what EG or ER keeps throughout W".into(),
    };
    let has_number = rule.name().ends_with(|c: char| c.is_ascii_digit());
    let number =
        if has_number { " The number tells it from the operator’s other rules." } else { "" };
    let added = if rule.is_added() { " † marks an addition to the lab’s rules." } else { "" };
    format!("The rule {rule}: {meaning}.{number}{added}")
}
