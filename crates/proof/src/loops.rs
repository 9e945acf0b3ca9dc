//! Why a loop is fair, and why no loop among some states is, in words.

use crate::assertion::{Assertion, Edge, Explanation, Speaker};
use crate::prose::{EXPLORED, LISTED, constraint, list, sentence, state, states};
use crate::say;
use rustc_hash::FxHashSet;
use unfold_logic::{
    Constraint, Flaw, Kripke, Math, Meeting, Part, StateId, Strength, Subformulas, Subgraph,
    breadth_first_up_to,
};

/// The most parts of a refinement that a plain answer tells one by one, and that a proof does.
pub const FEW_PARTS: usize = 3;
pub const MANY_PARTS: usize = 8;

/// The states that these edges leave, once each.
fn sources(edges: &[Edge]) -> Vec<StateId> {
    let mut seen = FxHashSet::default();
    edges.iter().map(|edge| edge.0).filter(|&from| seen.insert(from)).collect()
}

/// "The witness is fair: its loop meets …", for a fair `cycle`. If it keeps passing by a weak constraint,
/// it goes on to say why that is allowed.
pub fn fair_loop(kripke: &Kripke, noun: &str, cycle: &[StateId]) -> Explanation {
    let table = Subformulas::default();
    let (speaker, model) = (Speaker::new(kripke, &table), kripke.model());
    let edges = Vec::from_iter(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
    let mut text = say!("The ", noun, " is fair: its loop ", speaker.meetings(&edges), ".");
    let is_passed_by =
        |own: &Constraint| matches!(own.met_on(model, cycle), Some(Meeting::Disabled(_)));
    if let Some(index) = kripke.fairness().iter().position(is_passed_by) {
        let mut enabling = sources(&edges);
        enabling.retain(|&at| kripke.fairness()[index].is_enabled(at));
        text = say!(
            text,
            " ",
            Constraint::name(index),
            " is enabled at ",
            speaker.enabled(index, &enabling, true, states(model, &enabling)),
            speaker.never_takes(index, edges, say!(", but never taken.")),
            " Strong fairness would forbid that."
        );
    }
    speaker.finish(text)
}

impl Speaker<'_> {
    fn enabled(&self, constraint: usize, states: &[StateId], value: bool, words: Math) -> Math {
        self.assert(Assertion::Enabled { constraint, states: states.into(), value }, words)
    }

    fn never_takes(&self, constraint: usize, edges: Vec<Edge>, words: Math) -> Math {
        self.assert(Assertion::NeverTakes { constraint, edges }, words)
    }

    /// "meets C₁ (p) at a, and never enables C₂ (…)": how a path that keeps taking `edges` satisfies each
    /// constraint. It must be fair.
    pub fn meetings(&self, edges: &[Edge]) -> Math {
        let (model, on_loop) = (self.model(), sources(edges));
        let meeting = |(index, own): (usize, &Constraint)| {
            let name = constraint(self.kripke, index);
            let taking = edges.iter().find(|&&(from, to)| own.is_taken_by(model, from, to));
            match (taking, on_loop.iter().find(|&&at| !own.is_enabled(at))) {
                (Some(&edge), _) => {
                    let words = match own.names_edges() {
                        true => say!("takes ", name, " by ", self.path(&[edge.0, edge.1])),
                        false => say!("meets ", name, " at ", state(model, edge.0)),
                    };
                    self.assert(Assertion::Takes { constraint: index, edge }, words)
                }
                (None, Some(&at)) if on_loop.iter().any(|&other| own.is_enabled(other)) => {
                    let words = say!("does not enable ", name, " at ", state(model, at));
                    self.enabled(index, &[at], false, words)
                }
                (None, _) => self.enabled(index, &on_loop, false, say!("never enables ", name)),
            }
        };
        list(self.kripke.fairness().iter().enumerate().map(meeting), "and", LISTED)
    }

    /// Why a fair path does not stay in one part of a refinement, or what it must give up there.
    fn flaw(&self, Part { states: members, flaw }: &Part) -> Option<Math> {
        let (model, fairness) = (self.model(), self.kripke.fairness());
        let place = if members.len() == 1 { "staying at " } else { "staying among " };
        let staying = say!(place, states(model, members));
        let never = |index, words| self.never_takes(index, model.edges_among(members), words);
        Some(match flaw.as_ref()? {
            &Flaw::Misses(index) if fairness[index].strength() == Strength::Weak => {
                let keeps =
                    say!(" is not fair: it keeps ", constraint(self.kripke, index), " enabled");
                say!(
                    staying,
                    self.enabled(index, members, true, keeps),
                    never(index, say!(" and never takes it"))
                )
            }
            &Flaw::Misses(index) => {
                say!(
                    staying,
                    never(
                        index,
                        say!(" is not fair: it never meets ", constraint(self.kripke, index))
                    )
                )
            }
            Flaw::Neglects(indices) => {
                let neglected = |&index: &usize| {
                    let mut enabling = members.clone();
                    enabling.retain(|&at| fairness[index].is_enabled(at));
                    let at = self.enabled(index, &enabling, true, states(model, &enabling));
                    say!(never(index, constraint(self.kripke, index)), ", which is enabled at ", at)
                };
                let mut given_up = members.clone();
                given_up.retain(|&at| fairness.enables_any(at, indices));
                let what = list(indices.iter().map(neglected), "or", FEW_PARTS);
                let so = match given_up.len() == members.len() {
                    true => Math::default(),
                    false => say!(
                        ". So a fair path that stays there must stop coming to ",
                        states(model, &given_up)
                    ),
                };
                say!(staying, " never takes ", what, so)
            }
        })
    }

    /// Sentences on why no fair path stays among `within`, which must be so. They tell the refinement,
    /// unless that has more than `most` parts.
    pub fn why_unfair(&self, within: &[StateId], most: usize) -> Math {
        let parts = Subgraph::among(self.model(), within).refinement(self.kripke.fairness());
        self.tell_refinement(within, &parts, most)
    }

    fn tell_refinement(&self, within: &[StateId], parts: &[Part], most: usize) -> Math {
        let told = match parts.len() {
            0 => vec![say!("there is no loop on the way")],
            count if count > most => {
                vec![say!("each of the loops there breaks a constraint")]
            }
            _ => parts.iter().map(|part| self.flaw(part).expect("no part is fair")).collect(),
        };
        // Where a part keeps some of its states, the reader will ask what becomes of those.
        let is_cut = |part: &Part| match &part.flaw {
            Some(Flaw::Neglects(indices)) => {
                !part.states.iter().all(|&at| self.kripke.fairness().enables_any(at, indices))
            }
            _ => false,
        };
        let rest = (parts.len() <= most && parts.iter().any(is_cut))
            .then(|| say!("no other loop is left"));
        let sentences = told.into_iter().chain(rest).map(sentence).reduce(|a, b| say!(a, " ", b));
        self.assert(
            Assertion::NoFairLoop { states: within.into(), has_loop: !parts.is_empty() },
            sentences.unwrap_or_default(),
        )
    }

    /// Sentences on why these states, at which no fair path starts, play no part.
    pub fn why_left_out(&self, unfair: &[StateId]) -> Math {
        let (model, verb) = (self.model(), if unfair.len() == 1 { " does" } else { " do" });
        let there =
            self.assert(Assertion::Unfair(unfair.into()), say!("no fair path starts there"));
        let opening = say!(states(model, unfair), verb, " not count, since ", there, ".");
        let Some(reached) = breadth_first_up_to(EXPLORED, unfair, |at| model.successors(at).iter())
        else {
            return opening;
        };
        let parts = Subgraph::among(model, &reached).refinement(self.kripke.fairness());
        if !parts.is_empty() {
            return say!(opening, " ", self.tell_refinement(&reached, &parts, FEW_PARTS));
        }
        let mut ends = reached.clone();
        ends.retain(|&at| model.successors(at).is_empty());
        let stops = say!(" Every path from there stops, at ", self.dead_ends(&ends), ".");
        say!(
            opening,
            self.assert(Assertion::NoFairLoop { states: reached, has_loop: false }, stops)
        )
    }
}
