//! Why an LTL formula holds. There is no path to show, so it is told by CTL's reason for a formula
//! that implies it, or else by what its form asks of which states.

use super::ctl::reason_for;
use super::reading::clause;
use crate::assertion::Speaker;
use crate::prose::{any_state, can_reach, path_word, search_finds_none, sentence, state, states};
use crate::say;
use unfold_ctl::Labelling;
use unfold_logic::{
    Binary, Ctl, Formula, Id, Kripke, Math, Node, Quantifier, StateId, Subformulas, Unary,
};

/// The most states of a model on which a better reason is worth checking further formulas.
const SMALL_MODEL: usize = 10_000;

/// A longer first sentence from CTL says more about the other formula than about this one.
const LONGEST_BORROWED: usize = 200;

/// The CTL formula with an `A` before each temporal operator, negations having been moved inwards.
/// It implies the LTL formula. `None` if that has a past operator.
fn universal(formula: &Formula) -> Option<Formula> {
    let mut table = formula.table().clone();
    // For each subformula: the translation of its negation, and its own.
    let mut images: Vec<[Id; 2]> = Vec::new();
    for (id, node) in formula.table().iter() {
        let mut image = |sign: bool| {
            let of = |operand: Id, positive: bool| {
                images[operand.index()][usize::from(positive == sign)]
            };
            let both =
                |a, b, is_and: bool| if is_and == sign { Ctl::And(a, b) } else { Ctl::Or(a, b) };
            let all = Quantifier::All;
            let ctl = match node {
                Node::True | Node::False | Node::Atom(_) if sign => return Some(id),
                Node::True | Node::False | Node::Atom(_) => Ctl::Not(id),
                Node::Not(a) => return Some(of(a, false)),
                Node::And(a, b) => both(of(a, true), of(b, true), true),
                Node::Or(a, b) => both(of(a, true), of(b, true), false),
                Node::Implies(a, b) => both(of(a, false), of(b, true), false),
                Node::Iff(a, b) => {
                    let forth = table.add_ctl(both(of(a, false), of(b, true), false));
                    both(forth, table.add_ctl(both(of(a, true), of(b, false), false)), true)
                }
                Node::Unary(operator, a) => match if sign { operator } else { operator.dual() } {
                    Unary::Next => Ctl::Next(all, of(a, true)),
                    Unary::Finally => Ctl::Finally(all, of(a, true)),
                    Unary::Globally => Ctl::Globally(all, of(a, true)),
                    Unary::Previously
                    | Unary::WeakPreviously
                    | Unary::Once
                    | Unary::Historically => return None,
                },
                Node::Binary(operator, a, b) => match (operator, sign, of(a, true), of(b, true)) {
                    (Binary::Until, true, a, b) | (Binary::Release, false, a, b) => {
                        Ctl::Until(all, a, b)
                    }
                    (Binary::Until, false, a, b) | (Binary::Release, true, a, b) => {
                        Ctl::Release(all, a, b)
                    }
                    (Binary::WeakUntil, true, a, b) => Ctl::WeakUntil(all, a, b),
                    (Binary::WeakUntil, false, a, b) => {
                        Ctl::Until(all, b, table.add_ctl(Ctl::And(a, b)))
                    }
                    (Binary::Since | Binary::Trigger, ..) => return None,
                },
                Node::Quantified(..) => return None,
            };
            Some(table.add_ctl(ctl))
        };
        let pair = [image(false)?, image(true)?];
        images.push(pair);
    }
    Some(table.formula(images[formula.root().index()][1]))
}

/// Why `formula` holds on all paths from `start`.
pub fn success(kripke: &Kripke, formula: &Formula, start: StateId) -> Math {
    if kripke.model().variables().is_some() {
        return of_program(kripke, formula, start);
    }
    let (kripke, path) = (&kripke.starting_at(start), path_word(kripke));
    let (name, search) = (state(kripke.model(), start), search_finds_none(kripke, "violates it"));
    if kripke.model().state_count() > SMALL_MODEL {
        return say!("Every ", path, " from ", name, " satisfies it.", search);
    }
    by_ctl(kripke, formula, start).or_else(|| by_form(kripke, formula, start)).unwrap_or_else(
        || {
            let reached = states(kripke.model(), &kripke.fairly_reachable(&[start]));
            say!(sentence(say!(path, "s from ", name, " pass only ", reached)), search)
        },
    )
}

/// The same for a model with variables, from all its initial states.
fn of_program(kripke: &Kripke, formula: &Formula, start: StateId) -> Math {
    // CTL's reason counts states, and copies of one are not the user's.
    let is_small = kripke.model().state_count() <= SMALL_MODEL && !kripke.model().is_split();
    is_small
        .then(|| by_ctl(kripke, formula, start))
        .flatten()
        .unwrap_or_else(|| on_every_path(kripke))
}

/// The reason of which nothing more is known.
pub fn on_every_path(kripke: &Kripke) -> Math {
    say!("Every ", path_word(kripke), " satisfies it.", search_finds_none(kripke, "violates it"))
}

fn by_ctl(kripke: &Kripke, formula: &Formula, start: StateId) -> Option<Math> {
    let labelling = Labelling::new(kripke, &universal(formula)?, &mut |_| {}).ok()?;
    let reason = labelling.holds(start).then(|| reason_for(&labelling, start).text);
    let first_sentence =
        |reason: &Math| reason.to_string().split(". ").next().map(|own| own.chars().count());
    reason.filter(|reason| first_sentence(reason) <= Some(LONGEST_BORROWED))
}

/// The reasons for two common forms: `F G a`, and `G (a → ψ)`, where `a` has no temporal operator.
fn by_form(kripke: &Kripke, formula: &Formula, start: StateId) -> Option<Math> {
    let (model, table, path) = (kripke.model(), formula.table(), path_word(kripke));
    let reached = kripke.fairly_reachable(&[start]);
    let reached_with = |id: Id, value: bool| {
        let labelling = Labelling::new(kripke, &table.formula(id), &mut |_| {}).ok()?;
        Some(Vec::from_iter(reached.iter().copied().filter(|&at| labelling.holds(at) == value)))
    };
    let fact = |id, value| clause(table, id, value, path);
    let speaker = Speaker::new(kripke, table);
    let only_at =
        |id, value, found: &[StateId]| sentence(speaker.only_those(start, id, value, found));
    let Node::Unary(outer, operand) = table.node(formula.root()) else { return None };
    match (outer, table.node(operand)) {
        (Unary::Finally, Node::Unary(Unary::Globally, a)) => {
            let exceptions = reached_with(a, false).filter(|found| !found.is_empty())?;
            let them = if exceptions.len() == 1 { "it" } else { "any of them" };
            let fair = if kripke.fairness().is_empty() { "" } else { "fair " };
            let why = format!(" No {fair}loop passes {them}, so no {path} can keep coming back.");
            Some(say!(only_at(a, false, &exceptions), why))
        }
        (Unary::Globally, Node::Implies(a, demand)) => {
            let asked = reached_with(a, true)?;
            if asked.is_empty() {
                let reaches = say!(state(model, start), can_reach(kripke));
                return Some(say!("At every state that ", reaches, ", ", fact(a, false), "."));
            }
            let by_predecessors = previous(table, demand).and_then(|(before, value)| {
                let mut sources = reached_with(before, value)?;
                sources.retain(|&from| model.successors(from).iter().any(|to| asked.contains(to)));
                let sources = (!sources.is_empty()).then(|| any_state(model, &sources))?;
                Some(say!(
                    " A path comes there only from ",
                    sources,
                    ", where ",
                    fact(before, value)
                ))
            });
            let every = || say!(" Each time that a ", path, " is there, ", fact(demand, true));
            Some(say!(only_at(a, true, &asked), by_predecessors.unwrap_or_else(every), "."))
        }
        _ => None,
    }
}

/// For `Y a`, `Z a` and their negations: `a`, and the value that they ask of it.
fn previous(table: &Subformulas, id: Id) -> Option<(Id, bool)> {
    let (id, value) = if let Node::Not(a) = table.node(id) { (a, false) } else { (id, true) };
    match table.node(id) {
        Node::Unary(Unary::Previously | Unary::WeakPreviously, a) => Some((a, value)),
        _ => None,
    }
}
