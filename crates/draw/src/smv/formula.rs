//! Formulas in NuSMV's spelling, which has no W, and no R in CTL.

use unfold_logic::{Binary, Formula, Id, Node, Quantifier, Subformulas};

/// W repeats an operand, so nesting it doubles the text. Past this many bytes it is given up.
const LONGEST: usize = 1 << 20;

/// Whether a path from the start can end in the state that is added for dead ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sink {
    Unreachable,
    /// Operands are guarded so that a path into the sink satisfies every A formula and no E
    /// formula, as the proof rules have it.
    Reachable,
}

/// A subformula's quantifier, if it has one, and its operator.
fn split(table: &Subformulas, id: Id) -> (Option<Quantifier>, Node) {
    match table.node(id) {
        Node::Quantified(quantifier, path) => (Some(quantifier), table.node(path)),
        node => (None, node),
    }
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

/// What is still to be written. A formula can be too deep for recursion.
enum Task {
    Char(char),
    Formula(Id),
}

/// A formula of CTL or LTL whose atoms are expressions of SMV, or `None` if it grows too long.
pub fn smv_formula(formula: &Formula) -> Option<String> {
    let operand = |atom: &str| if atom.contains(' ') { format!("({atom})") } else { atom.into() };
    let atoms = Vec::from_iter(formula.table().names().map(operand));
    spell(formula, &Vec::from_iter(atoms.iter().map(String::as_str)), Sink::Unreachable)
}

/// `formula` with `atoms` for its atoms, or `None` if it grows too long.
pub(super) fn spell(formula: &Formula, atoms: &[&str], sink: Sink) -> Option<String> {
    let table = formula.table();
    let mut out = String::new();
    let mut stack = vec![Task::Formula(formula.root())];
    while let Some(task) = stack.pop() {
        let (quantifier, node) = match task {
            _ if out.len() > LONGEST => return None,
            Task::Char(c) => {
                out.push(c);
                continue;
            }
            Task::Formula(id) => split(table, id),
        };
        if let Node::Atom(atom) = node {
            out += atoms[atom.index()];
        }
        for c in template(quantifier, node, sink).chars().rev() {
            let Some(id) = c.to_digit(10).and_then(|at| node.operands().nth(at as usize - 1))
            else {
                stack.push(Task::Char(c));
                continue;
            };
            let needs_brackets = match table.node(id) {
                Node::True | Node::False | Node::Atom(_) => false,
                Node::Not(negated) => !matches!(table.node(negated), Node::Atom(_)),
                Node::And(..) => !matches!(node, Node::And(..)),
                Node::Or(..) => !matches!(node, Node::Or(..)),
                Node::Implies(..)
                | Node::Iff(..)
                | Node::Quantified(..)
                | Node::Unary(..)
                | Node::Binary(..) => true,
            };
            stack.extend(needs_brackets.then_some(Task::Char(')')));
            stack.push(Task::Formula(id));
            stack.extend(needs_brackets.then_some(Task::Char('(')));
        }
    }
    Some(out)
}
