//! Printing formulas. Each notation reads back as the same formula.

use crate::{Binary, Formula, Id, Math, Node, Style, Subformulas, quote_name};
use std::{borrow::Cow, fmt, ops::Range};

/// A way to spell a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `AG (p → EF ¬q)`
    Math,
    /// `AG (p -> EF !q)`
    Ascii,
    /// `ag(imp(p, ef(neg(q))))`. LTL operators have no term spelling and stay infix.
    Term,
}

/// A printed formula that knows where its subformulas stand.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub math: Math,
    /// Each occurrence of a subformula with its range of pieces, outermost and leftmost first.
    pub occurrences: Vec<(Id, Range<usize>)>,
    /// Whether the limit cut it short; it then ends in `…`.
    pub cut: bool,
}

/// How tightly an infix spelling binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Iff,
    Implies,
    Or,
    And,
    Until,
    Since,
    Prefix,
}

fn binding(node: Node, notation: Notation) -> Binding {
    match node {
        Node::Binary(None, Binary::Since | Binary::Trigger, ..) => Binding::Since,
        Node::Binary(None, ..) => Binding::Until,
        _ if notation == Notation::Term => Binding::Prefix,
        Node::Iff(..) => Binding::Iff,
        Node::Implies(..) => Binding::Implies,
        Node::Or(..) => Binding::Or,
        Node::And(..) => Binding::And,
        _ => Binding::Prefix,
    }
}

enum Task {
    Text(Style, Cow<'static, str>),
    /// A subformula, in brackets if it binds more loosely than this.
    Operand(Id, Binding),
    Close(usize),
}

fn symbol(text: &'static str) -> Task {
    Task::Text(Style::Symbol, text.into())
}

fn operator(text: impl Into<Cow<'static, str>>) -> Task {
    Task::Text(Style::Operator, text.into())
}

fn call(name: impl Into<Cow<'static, str>>, node: Node) -> Vec<Task> {
    let mut tasks = vec![operator(name)];
    for (id, separator) in node.operands().zip(["(", ", "]) {
        tasks.extend([symbol(separator), Task::Operand(id, Binding::Iff)]);
    }
    tasks.push(symbol(")"));
    tasks
}

impl Subformulas {
    /// Prints `root`, stopping after about `limit` bytes: written out, a table can be
    /// exponentially larger than it is stored.
    pub fn print(&self, root: Id, notation: Notation, limit: usize) -> Printed {
        let mut printed = Printed::default();
        let mut length = 0;
        let mut stack = vec![Task::Operand(root, Binding::Iff)];
        while let Some(task) = stack.pop() {
            let at = printed.math.0.len();
            match task {
                Task::Close(occurrence) => printed.occurrences[occurrence].1.end = at,
                _ if printed.cut => {}
                Task::Text(..) if length >= limit => {
                    printed.cut = true;
                    printed.math.push(Style::Symbol, "…");
                }
                Task::Text(style, text) => {
                    length += text.len();
                    printed.math.push(style, text);
                }
                Task::Operand(id, least) if binding(self.node(id), notation) < least => {
                    stack.extend([symbol(")"), Task::Operand(id, Binding::Iff), symbol("(")]);
                }
                Task::Operand(id, _) => {
                    stack.push(Task::Close(printed.occurrences.len()));
                    printed.occurrences.push((id, at..at));
                    stack.extend(self.spell(self.node(id), notation).into_iter().rev());
                }
            }
        }
        printed
    }

    /// `root` in mathematical notation, cut short after about `limit` bytes.
    pub fn math(&self, root: Id, limit: usize) -> Math {
        self.print(root, Notation::Math, limit).math
    }

    fn spell(&self, node: Node, notation: Notation) -> Vec<Task> {
        use Binding::{And, Iff, Implies, Or, Prefix};
        use Task::Operand;
        let pick = |math, ascii| symbol(if notation == Notation::Math { math } else { ascii });
        let term = notation == Notation::Term;
        let letters = |first: char, second: char| format!("{first}{second}");
        // Students misjudge how ∧ and ∨ bind against U, so mixed operands get brackets.
        let unless = |id: Id, same: Binding| {
            let chained = binding(self.node(id), notation) == same;
            Operand(id, if chained { same } else { Prefix })
        };
        match node {
            Node::Atom(name) => {
                vec![Task::Text(Style::Name, quote_name(self.name(name)).into_owned().into())]
            }
            Node::True if term => vec![operator("true")],
            Node::False if term => vec![operator("false")],
            Node::Not(_) if term => call("neg", node),
            Node::And(..) if term => call("and", node),
            Node::Or(..) if term => call("or", node),
            Node::Implies(..) if term => call("imp", node),
            Node::Iff(..) if term => call("iff", node),
            Node::Unary(Some(q), op, _) if term => {
                call(letters(q.letter(), op.letter()).to_ascii_lowercase(), node)
            }
            Node::Binary(Some(q), op, ..) if term => {
                call(letters(q.letter(), op.letter()).to_ascii_lowercase(), node)
            }
            Node::True => vec![pick("⊤", "TRUE")],
            Node::False => vec![pick("⊥", "FALSE")],
            Node::Not(a) => vec![pick("¬", "!"), Operand(a, Prefix)],
            Node::And(a, b) => vec![unless(a, And), pick(" ∧ ", " & "), Operand(b, Prefix)],
            Node::Or(a, b) => vec![unless(a, Or), pick(" ∨ ", " | "), Operand(b, Prefix)],
            Node::Implies(a, b) => vec![Operand(a, Or), pick(" → ", " -> "), Operand(b, Implies)],
            Node::Iff(a, b) => vec![Operand(a, Iff), pick(" ↔ ", " <-> "), Operand(b, Or)],
            Node::Unary(q, op, a) => {
                let name: String = q.map(|q| q.letter()).into_iter().chain([op.letter()]).collect();
                vec![operator(name), symbol(" "), Operand(a, Prefix)]
            }
            Node::Binary(q, op, a, b) => {
                let (left, right) = (Operand(a, Prefix), Operand(b, Prefix));
                let name = operator(op.letter().to_string());
                let mut tasks = vec![left, symbol(" "), name, symbol(" "), right];
                if let Some(q) = q {
                    tasks.splice(0..0, [operator(q.letter().to_string()), symbol("[")]);
                    tasks.push(symbol("]"));
                }
                tasks
            }
        }
    }
}

impl Formula {
    /// The whole formula as text.
    pub fn spelled(&self, notation: Notation) -> String {
        self.table().print(self.root(), notation, usize::MAX).math.to_string()
    }
}

/// Mathematical notation.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(Notation::Math))
    }
}
