//! Formulas in NuSMV's spelling, which has no W, and no R in CTL.

use unfold_syntax::{Binary, Formula, Id, Node, Quantifier};

/// W repeats an operand, so nesting it doubles the text. Past this many bytes it is given up.
const LONGEST: usize = 1 << 20;

/// A subformula's spelling, with `1` and `2` for its operands. Where dead ends lead to a sink,
/// `guarded`, a path into the sink satisfies every A formula and no E formula, as the rules have it.
fn template(node: Node, guarded: bool) -> String {
    use Quantifier::{All, Exists};
    let guard = |quantifier, operand: &str| match (guarded, quantifier) {
        (false, _) => operand.to_owned(),
        (true, All) => format!("(!live | {operand})"),
        (true, Exists) => format!("(live & {operand})"),
    };
    let until = |q: Quantifier, left: &str, right: &str| {
        format!("{} [ {left} U {} ]", q.letter(), guard(q, right))
    };
    match node {
        Node::True => "TRUE".into(),
        Node::False => "FALSE".into(),
        Node::Atom(_) => String::new(),
        Node::Not(_) => "!1".into(),
        Node::And(..) => "1 & 2".into(),
        Node::Or(..) => "1 | 2".into(),
        Node::Implies(..) => "1 -> 2".into(),
        Node::Iff(..) => "1 <-> 2".into(),
        Node::Unary(None, op, _) => format!("{} 1", op.letter()),
        Node::Unary(Some(q), op, _) => {
            format!("{}{} {}", q.letter(), op.letter(), guard(q, "1"))
        }
        Node::Binary(Some(q), Binary::Until, ..) => until(q, "1", "2"),
        Node::Binary(Some(q), Binary::Release, ..) => format!("!{}", until(q.dual(), "!1", "!2")),
        Node::Binary(Some(q), Binary::WeakUntil, ..) => {
            format!("!{}", until(q.dual(), "!2", "!(1 | 2)"))
        }
        Node::Binary(_, Binary::WeakUntil, ..) => "(1 U 2) | (G 1)".into(),
        Node::Binary(_, Binary::Release, ..) => "1 V 2".into(),
        Node::Binary(_, op, ..) => format!("1 {} 2", op.letter()),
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
        let node = match task {
            _ if out.len() > LONGEST => return None,
            Task::Char(c) => {
                out.push(c);
                continue;
            }
            Task::Formula(id) => table.node(id),
        };
        if let Node::Atom(atom) = node {
            out += atoms[atom.index()];
        }
        for c in template(node, guarded).chars().rev() {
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
