//! Why an LTL formula holds. There is no path to show, so it is told by CTL's reason for a formula
//! that implies it, or else by what its form asks of which states.

use crate::{Claim, Formula, StateId};
use unfold_ctl::Labelling;
use unfold_logic::{Binary, Ctl, Id, Math, Node, Quantifier, Subformulas, Unary};
use unfold_proof::plain::{self, clause};
use unfold_proof::prose::{any_state, can_reach, path_word, sentence, state, states};
use unfold_proof::say;

/// The most states of a model on which a better reason is worth checking further formulas.
const SMALL_MODEL: usize = 10_000;

/// A longer reason from CTL says more about the other formula than about this one.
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

/// Why `claim` holds.
pub fn success(claim: &Claim) -> Math {
    let start = state(claim.model(), claim.state());
    let path = path_word(claim.kripke());
    let search = format!("A search of all {path}s, loops included, finds none that violates it.");
    if claim.model().state_count() > SMALL_MODEL {
        return say!("Every ", path, " from ", start, " satisfies it. ", search);
    }
    by_ctl(claim).or_else(|| by_form(claim)).unwrap_or_else(|| {
        let reached = states(claim.model(), &claim.kripke().fairly_reachable(&[claim.state()]));
        say!(sentence(say!(path, "s from ", start, " pass only ", reached)), " ", search)
    })
}

fn labelling(claim: &Claim, formula: &Formula) -> Option<Labelling> {
    Labelling::new(claim.kripke(), formula, &mut |_| {}).ok()
}

fn by_ctl(claim: &Claim) -> Option<Math> {
    let labelling = labelling(claim, &universal(claim.formula())?)?;
    let reason =
        labelling.holds(claim.state()).then(|| plain::reason_for(&labelling, claim.state()));
    reason.filter(|reason| reason.to_string().chars().count() <= LONGEST_BORROWED)
}

/// The reasons for two common forms: `F G a`, and `G (a → ψ)`, where `a` has no temporal operator.
fn by_form(claim: &Claim) -> Option<Math> {
    let (model, table) = (claim.model(), claim.formula().table());
    let (reached, start) =
        (claim.kripke().fairly_reachable(&[claim.state()]), state(model, claim.state()));
    let reached_with = |id: Id, value: bool| {
        let labelling = labelling(claim, &table.formula(id))?;
        Some(reached.iter().copied().filter(|&it| labelling.holds(it) == value).collect::<Vec<_>>())
    };
    let only_at = |id, value, found: &[StateId]| {
        sentence(plain::only_those(claim.kripke(), claim.state(), clause(table, id, value), found))
    };
    let is_fair = !claim.kripke().fairness().is_empty();
    let Node::Unary(outer, operand) = table.node(claim.formula().root()) else { return None };
    match (outer, table.node(operand)) {
        (Unary::Finally, Node::Unary(Unary::Globally, a)) => {
            let exceptions = reached_with(a, false).filter(|it| !it.is_empty())?;
            let them = if exceptions.len() == 1 { "it" } else { "any of them" };
            Some(say!(
                only_at(a, false, &exceptions),
                if is_fair { " No fair loop passes " } else { " No loop passes " },
                them,
                format!(", so no {} can keep coming back.", path_word(claim.kripke()))
            ))
        }
        (Unary::Globally, Node::Implies(a, demand)) => {
            let asked = reached_with(a, true)?;
            if asked.is_empty() {
                return Some(say!(
                    "At every state that ",
                    start,
                    can_reach(claim.kripke()),
                    ", ",
                    clause(table, a, false),
                    "."
                ));
            }
            let by_predecessors = previous(table, demand).and_then(|(before, value)| {
                let mut sources = reached_with(before, value)?;
                sources.retain(|&from| model.successors(from).iter().any(|to| asked.contains(to)));
                let sources = Some(sources).filter(|it| !it.is_empty())?;
                Some(say!(
                    " A path comes there only from ",
                    any_state(model, &sources),
                    ", where ",
                    clause(table, before, value)
                ))
            });
            let every = || {
                say!(
                    " Each time that a ",
                    path_word(claim.kripke()),
                    " is there, ",
                    clause(table, demand, true)
                )
            };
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
