//! Formulas in the spelling of another checker, from a template for each operator.

use unfold_logic::{Binary, Formula, Id, Node, Quantifier, Subformulas, Unary};

/// A template may repeat an operand, so that nesting doubles the text. Past this many bytes it is given up.
const LONGEST: usize = 1 << 20;

/// A subformula's quantifier, if it has one, and its operator.
fn split(table: &Subformulas, id: Id) -> (Option<Quantifier>, Node) {
    match table.node(id) {
        Node::Quantified(quantifier, path) => (Some(quantifier), table.node(path)),
        node => (None, node),
    }
}

/// What is still to be written. A formula can be too deep for recursion.
enum Task {
    Char(char),
    Formula(Id),
}

/// `formula` with `atoms` for its atoms, or `None` if it grows too long. A `template` has `1` and `2` for the operands.
pub(crate) fn spell(
    formula: &Formula,
    atoms: &[&str],
    template: impl Fn(Option<Quantifier>, Node) -> String,
) -> Option<String> {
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
        for c in template(quantifier, node).chars().rev() {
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

/// A formula of LTL whose atoms are expressions of Promela. With `brackets`, also a bare name gets those.
pub fn promela_formula(formula: &Formula, brackets: bool) -> Option<String> {
    let is_bare =
        |atom: &str| atom.chars().all(|own| own.is_alphanumeric() || "_@:.[]".contains(own));
    let operand =
        |atom: &str| if is_bare(atom) && !brackets { atom.into() } else { format!("({atom})") };
    let atoms = Vec::from_iter(formula.table().names().map(operand));
    let template = |_, node: Node| {
        let sign = match node {
            Node::True => "true",
            Node::False => "false",
            Node::And(..) => "&&",
            Node::Or(..) => "||",
            Node::Unary(Unary::Globally, _) => "[]",
            Node::Unary(Unary::Finally, _) => "<>",
            Node::Binary(Binary::Release, ..) => "V",
            _ => node.operator().map_or("", |operator| operator.row().ascii),
        };
        match (node, node.operands().count()) {
            (_, 0) => sign.into(),
            (Node::Not(_), _) => format!("{sign}1"),
            (_, 1) => format!("{sign} 1"),
            _ => format!("1 {sign} 2"),
        }
    };
    spell(formula, &Vec::from_iter(atoms.iter().map(String::as_str)), template)
}
