//! Formulas in NuSMV's spelling, which has no W, and no R in CTL.

use crate::spelling;
use unfold_logic::{Binary, Formula, Node, Quantifier};

/// Whether a path from the start can end in the state that is added for dead ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sink {
    Unreachable,
    /// Operands are guarded so that a path into the sink satisfies every A formula and no E
    /// formula, as the proof rules have it.
    Reachable,
}

/// A subformula's spelling, with `1` and `2` for its operands.
fn template(quantifier: Option<Quantifier>, node: Node, sink: Sink) -> String {
    use Quantifier::{All, Exists};
    let guard = |quantifier, operand: &str| match (sink, quantifier) {
        (Sink::Unreachable, _) => operand.to_owned(),
        (Sink::Reachable, All) => format!("(!live | {operand})"),
        (Sink::Reachable, Exists) => format!("(live & {operand})"),
    };
    let until = |q: Quantifier, left: &str, right: &str| {
        format!("{} [ {left} U {} ]", q.letter(), guard(q, right))
    };
    let sign = node.operator().map_or("", |operator| operator.row().ascii);
    match (quantifier, node) {
        (_, Node::True | Node::False | Node::Atom(_)) => sign.into(),
        (_, Node::Not(_)) => format!("{sign}1"),
        (_, Node::And(..) | Node::Or(..) | Node::Implies(..) | Node::Iff(..)) => {
            format!("1 {sign} 2")
        }
        (None, Node::Unary(..)) => format!("{sign} 1"),
        (Some(q), Node::Unary(..)) => format!("{}{sign} {}", q.letter(), guard(q, "1")),
        (_, Node::Binary(operator, ..)) => match (quantifier, operator) {
            (Some(q), Binary::Until) => until(q, "1", "2"),
            (Some(q), Binary::Release) => format!("!{}", until(q.dual(), "!1", "!2")),
            (Some(q), Binary::WeakUntil) => format!("!{}", until(q.dual(), "!2", "!(1 | 2)")),
            (None, Binary::WeakUntil) => "(1 U 2) | (G 1)".into(),
            (None, Binary::Release) => "1 V 2".into(),
            (None, Binary::Until) | (_, Binary::Since | Binary::Trigger) => format!("1 {sign} 2"),
        },
        (_, Node::Quantified(..)) => unreachable!("a formula is CTL or LTL"),
    }
}

/// A formula of CTL or LTL whose atoms are expressions of SMV, or `None` if it grows too long.
pub fn smv_formula(formula: &Formula) -> Option<String> {
    let operand = |atom: &str| if atom.contains(' ') { format!("({atom})") } else { atom.into() };
    let atoms = Vec::from_iter(formula.table().names().map(operand));
    spell(formula, &Vec::from_iter(atoms.iter().map(String::as_str)), Sink::Unreachable)
}

/// `formula` with `atoms` for its atoms, or `None` if it grows too long.
pub(super) fn spell(formula: &Formula, atoms: &[&str], sink: Sink) -> Option<String> {
    spelling::spell(formula, atoms, |quantifier, node| template(quantifier, node, sink))
}
