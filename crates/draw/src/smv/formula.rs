//! Formulas in NuSMV's spelling, which has no W, and no R in CTL.

use unfold_logic::{Binary, Formula, Id, Node, Quantifier, Subformulas};

/// W repeats an operand, so nesting it doubles the text. Past this many bytes it is given up.
const LONGEST: usize = 1 << 20;

/// A subformula's quantifier, if it has one, and its operator.
fn split(table: &Subformulas, id: Id) -> (Option<Quantifier>, Node) {
    match table.node(id) {
        Node::Quantified(quantifier, path) => (Some(quantifier), table.node(path)),
        node => (None, node),
    }
}

/// A subformula's spelling, with `1` and `2` for its operands. Where dead ends lead to a sink,
/// `guarded`, a path into the sink satisfies every A formula and no E formula, as the rules have it.
fn template(quantifier: Option<Quantifier>, node: Node, guarded: bool) -> String {
    use Quantifier::{All, Exists};
    let guard = |quantifier, operand: &str| match (guarded, quantifier) {
        (false, _) => operand.to_owned(),
        (true, All) => format!("(!live | {operand})"),
        (true, Exists) => format!("(live & {operand})"),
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

enum Task {
    Char(char),
    Formula(Id),
}

/// `formula` with `atoms` for its atoms, or `None` if it grows too long.
pub(super) fn spell(formula: &Formula, atoms: &[&str], guarded: bool) -> Option<String> {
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
        for c in template(quantifier, node, guarded).chars().rev() {
            let Some(id) = c.to_digit(10).and_then(|at| node.operands().nth(at as usize - 1))
            else {
                stack.push(Task::Char(c));
                continue;
            };
            let is_bare = match (node, table.node(id)) {
                (Node::And(..), Node::And(..)) | (Node::Or(..), Node::Or(..)) => true,
                (_, Node::Not(negated)) => matches!(table.node(negated), Node::Atom(_)),
                (_, operand) => operand.operands().next().is_none(),
            };
            stack.extend((!is_bare).then_some(Task::Char(')')));
            stack.push(Task::Formula(id));
            stack.extend((!is_bare).then_some(Task::Char('(')));
        }
    }
    Some(out)
}
