//! Rewriting a formula with literals, `and`, `or` and the six unary operators of CTL alone.
//!
//! Every step also holds at dead ends, where `EX ⊤` and `EG ⊤` fail and `AX ⊥` and `AF ⊥` hold.

use crate::limits;
use crate::name::shown;
use unfold_logic::{Ctl, Formula, Id, Logic, Node, Quantifier, Subformulas};

/// A rewriting, or the subformula that has none.
type Image = Result<Id, Id>;

/// The images of a subformula and of its negation.
type Images = [Image; 2];

/// A chain of `∧` or `∨` with more operands than this is balanced, since Prolog's reader recurses.
const LONG_CHAIN: usize = 32;

/// Written out, a chain of `↔` doubles with each operand, and a balanced one grows quadratically.
const LONG_IFF_CHAIN: usize = 3;

/// The most atoms and operators in a result.
const LARGEST: usize = 4 * limits::FORMULA_SIZE;

/// How much of a formula a message quotes.
const QUOTED_BYTES: usize = 60;

/// The rewritten subformulas.
struct Fragment {
    table: Subformulas,
    top: Id,
    bottom: Id,
}

/// An equivalent formula of the lab's fragment. Constants are spelled with `any_atom`.
pub(super) fn into_fragment(formula: &Formula, any_atom: &str) -> Result<Formula, String> {
    let written = |id| shown(&formula.table().math(id, QUOTED_BYTES).to_string());
    let too_large = || {
        format!(
            "In the lab's fragment, which has no ↔, {} would have over {} atoms and operators.",
            written(formula.root()),
            LARGEST
        )
    };
    if let logic @ (Logic::Ltl | Logic::CtlStar) = formula.logic() {
        return Err(format!(
            "{} is outside the lab's fragment: it is {}, and the lab has CTL only.",
            written(formula.root()),
            logic.name()
        ));
    } else if formula.size() > LARGEST as u64 {
        return Err(too_large());
    }
    let mut table = Subformulas::default();
    let mut fragment =
        Fragment { top: table.add(Node::True), bottom: table.add(Node::False), table };
    let root = fragment.rewrite(formula).map_err(|outside| {
        let reason = "the lab has no until, weak until or release, only ax, ex, ag, eg, af and ef";
        format!("{} is outside the lab's fragment: {reason}.", written(outside))
    })?;
    let result = without_constants(&fragment.table.formula(root), any_atom);
    if result.size() > LARGEST as u64 { Err(too_large()) } else { Ok(result) }
}

fn without_constants(formula: &Formula, any_atom: &str) -> Formula {
    let mut table = formula.table().clone();
    let atom = table.atom(any_atom);
    let negated = table.add(Node::Not(atom));
    let mut images: Vec<Id> = Vec::new();
    for (_, node) in formula.table().iter() {
        images.push(table.add(match node {
            Node::True => Node::Or(atom, negated),
            Node::False => Node::And(atom, negated),
            _ => node.map(|operand| images[operand.index()]),
        }));
    }
    table.formula(images[formula.root().index()])
}

/// The operands of the run of one connective that starts at `root`, left to right.
fn chain(table: &Subformulas, root: Id) -> Vec<Id> {
    let (mut operands, mut stack) = (Vec::new(), vec![root]);
    while let Some(id) = stack.pop() {
        match table.node(id).operator() == table.node(root).operator() {
            true => stack.extend(table.node(id).operands().rev()),
            false => operands.push(id),
        }
    }
    operands
}

fn negated([positive, negative]: Images) -> Images {
    [negative, positive]
}

impl Fragment {
    fn rewrite(&mut self, formula: &Formula) -> Image {
        let source = formula.table();
        let mut starts_chain = vec![false; source.len()];
        starts_chain[formula.root().index()] = true;
        for (_, node) in source.iter() {
            for operand in node.operands() {
                starts_chain[operand.index()] |= source.node(operand).operator() != node.operator();
            }
        }
        let mut images: Vec<Images> = source.iter().map(|(id, _)| [Err(id); 2]).collect();
        for (id, ctl) in source.ctl_subformulas() {
            let long = match ctl {
                Ctl::And(..) | Ctl::Or(..) => Some(LONG_CHAIN),
                Ctl::Iff(..) => Some(LONG_IFF_CHAIN),
                _ => None,
            };
            let operands = long.filter(|_| starts_chain[id.index()]).map(|_| chain(source, id));
            let operands = operands.filter(|operands| Some(operands.len()) > long);
            let operands = operands.unwrap_or_else(|| ctl.operands().collect());
            let mut level: Vec<Images> = operands.iter().map(|id| images[id.index()]).collect();
            while level.len() > 2 {
                let join = |pair: &[Images]| {
                    if pair.len() == 2 { self.images(source, id, ctl, pair) } else { pair[0] }
                };
                level = level.chunks(2).map(join).collect();
            }
            images[id.index()] = self.images(source, id, ctl, &level);
        }
        images[formula.root().index()][0]
    }

    /// The images of `ctl`, the operator of `id`, on these operands.
    fn images(&mut self, source: &Subformulas, id: Id, ctl: Ctl, operands: &[Images]) -> Images {
        let operand = |at: usize| operands.get(at).copied().unwrap_or([Err(id); 2]);
        let ([a, not_a], [b, not_b]) = (operand(0), operand(1));
        match ctl {
            Ctl::True => [Ok(self.top), Ok(self.bottom)],
            Ctl::False => [Ok(self.bottom), Ok(self.top)],
            Ctl::Atom(symbol) => {
                let atom = self.table.atom(source.name(symbol));
                [Ok(atom), Ok(self.table.add(Node::Not(atom)))]
            }
            Ctl::Not(_) => [not_a, a],
            Ctl::And(..) => [self.and(a, b), self.or(not_a, not_b)],
            Ctl::Or(..) => [self.or(a, b), self.and(not_a, not_b)],
            Ctl::Implies(..) => [self.or(not_a, b), self.and(a, not_b)],
            Ctl::Iff(..) => [[b, not_b], [not_b, b]].map(|[with, without]| {
                let (left, right) = (self.and(a, with), self.and(not_a, without));
                self.or(left, right)
            }),
            Ctl::Next(q, _) => {
                [self.unary(Ctl::Next, q, a), self.unary(Ctl::Next, q.dual(), not_a)]
            }
            Ctl::Finally(q, _) => self.finally(q, [a, not_a]),
            Ctl::Globally(q, _) => negated(self.finally(q.dual(), [not_a, a])),
            Ctl::Until(q, ..) => self.until(q, [a, not_a], [b, not_b], id),
            // Release and weak until are the duals of an until.
            Ctl::Release(q, ..) => negated(self.until(q.dual(), [not_a, a], [not_b, b], id)),
            Ctl::WeakUntil(q, ..) => {
                let neither = [self.and(not_a, not_b), self.or(a, b)];
                negated(self.until(q.dual(), [not_b, b], neither, id))
            }
        }
    }

    /// `QF a` and its negation.
    fn finally(&mut self, q: Quantifier, [a, not_a]: Images) -> Images {
        [self.unary(Ctl::Finally, q, a), self.unary(Ctl::Globally, q.dual(), not_a)]
    }

    /// `Q[a U b]` and its negation, where that is `b` or `QF b`.
    fn until(&mut self, q: Quantifier, [a, _]: Images, [b, not_b]: Images, id: Id) -> Images {
        let is = |image: Image, other: Image| image.is_ok() && image == other;
        let is_impossible = q == Quantifier::Exists && b == Ok(self.bottom);
        if a == Ok(self.bottom) || b == Ok(self.top) || is(a, b) || is_impossible {
            [b, not_b]
        } else if a == Ok(self.top) || is(a, not_b) {
            self.finally(q, [b, not_b])
        } else {
            [Err(id); 2]
        }
    }

    fn unary(&mut self, operator: fn(Quantifier, Id) -> Ctl, q: Quantifier, a: Image) -> Image {
        Ok(self.table.add_ctl(operator(q, a?)))
    }

    fn and(&mut self, a: Image, b: Image) -> Image {
        self.connect(Node::And, [self.top, self.bottom], a, b)
    }

    fn or(&mut self, a: Image, b: Image) -> Image {
        self.connect(Node::Or, [self.bottom, self.top], a, b)
    }

    fn connect(
        &mut self,
        node: fn(Id, Id) -> Node,
        [unit, zero]: [Id; 2],
        a: Image,
        b: Image,
    ) -> Image {
        if a == Ok(zero) || b == Ok(unit) {
            a
        } else if b == Ok(zero) || a == Ok(unit) {
            b
        } else {
            Ok(self.table.add(node(a?, b?)))
        }
    }
}
