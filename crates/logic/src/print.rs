//! Printing formulas. Each notation reads back as the same formula.

use crate::operator::{Functor, Precedence};
use crate::quote::quote_atom;
use crate::{Formula, Id, Math, Node, Operator, Quantifier, Style, Subformulas};
use rustc_hash::FxHashMap;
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
    /// The text.
    pub math: Math,
    /// Each occurrence of a subformula with its range of pieces, outermost and leftmost first.
    pub occurrences: Vec<(Id, Range<usize>)>,
    /// Whether the limit cut it short; it then ends in `…`.
    pub cut: bool,
}

/// Nothing needs brackets here.
const LOOSEST: Precedence = Precedence::Iff;

/// How tightly a node binds as `notation` spells it.
fn precedence(node: Node, notation: Notation) -> Precedence {
    match node.operator() {
        Some(operator) if notation != Notation::Term || node.is_temporal() => operator.precedence(),
        _ => Precedence::Prefix,
    }
}

/// What remains to be printed. A stack of these replaces recursion.
enum Task {
    Text(Style, Cow<'static, str>),
    /// A subformula, in brackets if it binds more loosely than this.
    Operand(Id, Precedence),
    /// The same, directly within the brackets after `A` or `E`. A bare `U` would split those.
    Unsplit(Id, Precedence),
    /// The operand of a prefix operator.
    Prefixed(Id),
    /// The end of this one of [`Printed::occurrences`].
    Close(usize),
}

impl Task {
    fn unsplit(self) -> Self {
        if let Self::Operand(id, least) = self { Self::Unsplit(id, least) } else { self }
    }
}

fn symbol(text: &'static str) -> Task {
    Task::Text(Style::Symbol, text.into())
}

fn letters(text: impl Into<Cow<'static, str>>) -> Task {
    Task::Text(Style::Operator, text.into())
}

/// `name(a, b)`
fn term(functor: Functor, node: Node) -> Vec<Task> {
    let mut tasks = vec![letters(functor.names().next().unwrap_or_default())];
    for (id, separator) in node.operands().zip(["(", ", "]) {
        tasks.extend([symbol(separator), Task::Operand(id, LOOSEST)]);
    }
    tasks.push(symbol(")"));
    tasks
}

/// A temporal operator, with the quantifier that it has in CTL: `AG p`, `p U q`, `E[p U q]`.
fn temporal(quantifier: Option<Quantifier>, operator: Operator, node: Node) -> Vec<Task> {
    let (quantifier, letter) = (quantifier.map(Quantifier::letter), operator.row().symbol);
    let mut operands = node.operands().map(|id| Task::Operand(id, Precedence::Prefix));
    let (first, second) = (operands.next(), operands.next());
    let mut tasks = Vec::new();
    if second.is_none() {
        tasks.extend([letters(format!("{}{letter}", quantifier.unwrap_or(""))), symbol(" ")]);
        tasks.extend(node.operands().map(Task::Prefixed));
        return tasks;
    }
    tasks.extend(quantifier.into_iter().flat_map(|q| [letters(q), symbol("[")]));
    tasks.extend(first);
    tasks.extend([symbol(" "), letters(letter), symbol(" ")]);
    tasks.extend(second);
    tasks.extend(quantifier.map(|_| symbol("]")));
    tasks
}

/// Whether `name` has a space outside all its brackets.
fn has_loose_space(name: &str) -> bool {
    let mut depth = 0;
    name.chars().any(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ' ' && depth == 0
    })
}

impl Subformulas {
    /// Prints `root`, stopping after about `limit` bytes: written out, a table can be
    /// exponentially larger than it is stored.
    pub fn print(&self, root: Id, notation: Notation, limit: usize) -> Printed {
        self.print_named(root, notation, limit, &FxHashMap::default())
    }

    /// [`Subformulas::print`], with `names` in the place of proper subformulas.
    pub(crate) fn print_named(
        &self,
        root: Id,
        notation: Notation,
        limit: usize,
        names: &FxHashMap<Id, String>,
    ) -> Printed {
        let mut printed = Printed::default();
        let mut length = 0;
        let mut stack = vec![Task::Operand(root, LOOSEST)];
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
                Task::Prefixed(id)
                    if self.is_compound(id, notation) && !names.contains_key(&id) =>
                {
                    stack.extend([symbol(")"), Task::Operand(id, LOOSEST), symbol("(")]);
                }
                Task::Prefixed(id) => stack.push(Task::Operand(id, Precedence::Prefix)),
                Task::Operand(id, _) if id != root && names.contains_key(&id) => {
                    stack.push(Task::Text(Style::Name, names[&id].clone().into()));
                }
                Task::Operand(id, least) if precedence(self.node(id), notation) < least => {
                    stack.extend([symbol(")"), Task::Operand(id, LOOSEST), symbol("(")]);
                }
                Task::Unsplit(id, least) => match precedence(self.node(id), notation) {
                    Precedence::Until => stack.push(Task::Operand(id, Precedence::Prefix)),
                    own if own < least || own > Precedence::Implies || names.contains_key(&id) => {
                        stack.push(Task::Operand(id, least));
                    }
                    _ => {
                        stack.push(Task::Close(printed.occurrences.len()));
                        printed.occurrences.push((id, at..at));
                        stack.extend(self.spell(id, notation).into_iter().rev().map(Task::unsplit));
                    }
                },
                Task::Operand(id, _) => {
                    stack.push(Task::Close(printed.occurrences.len()));
                    printed.occurrences.push((id, at..at));
                    stack.extend(self.spell(id, notation).into_iter().rev());
                }
            }
        }
        printed
    }

    /// `root` in mathematical notation, cut short after about `limit` bytes.
    pub fn math(&self, root: Id, limit: usize) -> Math {
        self.print(root, Notation::Math, limit).math
    }

    /// Whether atoms stand without quotes. A term has them, so that any reader can read it.
    fn is_unquoted(&self, notation: Notation) -> bool {
        self.has_expressions && notation != Notation::Term
    }

    /// Whether `id` is an atom such as `x = 1`, of which a prefix operator would seem to take a part.
    fn is_compound(&self, id: Id, notation: Notation) -> bool {
        self.is_unquoted(notation)
            && matches!(self.node(id), Node::Atom(atom)
                if has_loose_space(self.name(atom)))
    }

    /// Whether two unary temporal operators follow the quantifier at `id`.
    fn starts_with_two_modalities(&self, id: Id) -> bool {
        let Node::Quantified(_, path) = self.node(id) else { return false };
        matches!(self.node(path), Node::Unary(_, a) if matches!(self.node(a), Node::Unary(..)))
    }

    /// Whether `id` starts with a quantifier that is printed apart from any temporal operator.
    fn is_loosely_quantified(&self, id: Id) -> bool {
        matches!(self.node(id), Node::Quantified(..))
            && (self.ctl(id).is_none() || self.starts_with_two_modalities(id))
    }

    /// One subformula's operator, with tasks for its operands.
    fn spell(&self, id: Id, notation: Notation) -> Vec<Task> {
        // CTL's quantifier is printed with its temporal operator, as one occurrence.
        let quantifier = self.ctl(id).and_then(|ctl| ctl.quantifier());
        // `E G F p` is not `EG` of anything, and `EG F p` looks like a slip.
        let quantifier = quantifier.filter(|_| !self.starts_with_two_modalities(id));
        let node = match self.node(id) {
            Node::Quantified(_, path) if quantifier.is_some() => self.node(path),
            Node::Atom(name) => {
                let name = self.name(name);
                let name = if self.is_unquoted(notation) { name.into() } else { quote_atom(name) };
                return vec![Task::Text(Style::Name, name.into_owned().into())];
            }
            node => node,
        };
        let Some(operator) = node.operator() else { return Vec::new() };
        let row = operator.row();
        let sign = if notation == Notation::Math { row.symbol } else { row.ascii };
        let is_term = notation == Notation::Term;
        let infix =
            |left, right| vec![left, Task::Text(Style::Symbol, format!(" {sign} ").into()), right];
        use Precedence::{Iff, Implies, Or, Prefix};
        use Task::Operand;
        match node {
            Node::Unary(..) | Node::Binary(..) if is_term && quantifier.is_some() => {
                term(Functor { quantifier, operator }, node)
            }
            Node::Quantified(_, path) if precedence(self.node(path), notation) <= Implies => {
                vec![letters(sign), symbol(" ("), Task::Unsplit(path, LOOSEST), symbol(")")]
            }
            // `E p U q` would pass for `E[p U q]`.
            Node::Binary(_, a, _) if self.is_loosely_quantified(a) => {
                let mut tasks = temporal(quantifier, operator, node);
                let at = if quantifier.is_some() { 2 } else { 0 };
                tasks.splice(at..=at, [symbol("("), Operand(a, LOOSEST), symbol(")")]);
                tasks
            }
            Node::Unary(..) | Node::Binary(..) | Node::Quantified(..) => {
                temporal(quantifier, operator, node)
            }
            Node::True | Node::False if is_term => vec![letters(row.terms[0])],
            _ if is_term => term(Functor { quantifier, operator }, node),
            Node::True | Node::False | Node::Atom(_) => vec![symbol(sign)],
            Node::Not(a) => vec![symbol(sign), Task::Prefixed(a)],
            // Students misjudge how ∧ and ∨ bind against U and each other, so only a chain of one
            // of them goes without brackets.
            Node::And(a, b) | Node::Or(a, b) => {
                let is_chain = self.node(a).operator() == Some(operator);
                let left = if is_chain { operator.precedence() } else { Prefix };
                infix(Operand(a, left), Operand(b, Prefix))
            }
            Node::Implies(a, b) => infix(Operand(a, Or), Operand(b, Implies)),
            // Tools disagree on whether → or ↔ binds more tightly.
            Node::Iff(a, b) => {
                let is_chain = self.node(a).operator() == Some(operator);
                infix(Operand(a, if is_chain { Iff } else { Or }), Operand(b, Or))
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
