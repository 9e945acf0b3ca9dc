//! Which atoms can be true together, by the types of what they read. What the processes do plays no part.
//!
//! Each thing that is read is an unknown with some values to try. One that is only compared with constants
//! needs no more than those constants and their neighbours.

use crate::code::{Code, Expr, Operator, Remote, Scalar};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The most combinations of values that are tried.
const COMBINATIONS: usize = 1 << 24;

/// A process: its proctype, and its number if that is given.
type Process = (usize, Option<i32>);

#[derive(Clone, Copy, PartialEq)]
enum Read {
    /// A variable at an offset: a global, or one of a process.
    Variable(Option<Process>, u32),
    Location(Process),
    /// That of the global channel whose variable has this offset.
    Length(u32),
}

struct Unknown {
    read: Read,
    least: i32,
    most: i32,
    /// The constants that it is compared with; `None` once it is used in any other way.
    compared: Option<Vec<i32>>,
}

enum Term {
    Constant(i32),
    Unknown(usize),
    Binary(Operator, Box<[Term; 2]>),
    /// `||` if it is `true`, and else `&&`.
    Junction(bool, Vec<Term>),
    Conditional(Box<[Term; 3]>),
}

impl Term {
    fn value(&self, values: &[i32]) -> i32 {
        match self {
            Self::Constant(value) => *value,
            Self::Unknown(nth) => values[*nth],
            Self::Binary(operator, both) => {
                operator.apply(both[0].value(values), both[1].value(values)).unwrap_or(0)
            }
            Self::Junction(decisive, all) => {
                (all.iter().any(|own| (own.value(values) != 0) == *decisive) == *decisive).into()
            }
            Self::Conditional(all) => {
                all[if all[0].value(values) != 0 { 1 } else { 2 }].value(values)
            }
        }
    }
}

struct Reader<'a> {
    code: &'a Code,
    unknowns: Vec<Unknown>,
}

impl Reader<'_> {
    fn unknown(&mut self, read: Read, (least, most): (i32, i32), compared: Option<i32>) -> Term {
        let nth =
            self.unknowns.iter().position(|own| own.read == read).unwrap_or(self.unknowns.len());
        self.unknowns.extend((nth == self.unknowns.len()).then(|| Unknown {
            read,
            least,
            most,
            compared: Some(Vec::new()),
        }));
        let known = &mut self.unknowns[nth].compared;
        *known = known.take().zip(compared).map(|(all, one)| [all, vec![one]].concat());
        Term::Unknown(nth)
    }

    fn process(&self, Remote { proctype, number }: &Remote) -> Option<Process> {
        let first =
            self.code.active.iter().position(|own| own == proctype).map(|number| number as i32);
        match number {
            None => Some((*proctype, first)),
            Some(Expr::Constant(number)) => Some((*proctype, Some(*number))),
            Some(_) => None,
        }
    }

    /// The unknown for the length of a global channel, and that channel's capacity.
    fn length(&mut self, channel: &Expr, compared: Option<i32>) -> Option<(Term, i32)> {
        let (Expr::Slot(slot), globals) = (channel, &self.code.globals) else { return None };
        let own = globals
            .channels
            .iter()
            .find(|own| globals.variables[own.variable].slot.offset == slot.offset)?;
        let capacity = own.of.capacity as i32;
        Some((self.unknown(Read::Length(slot.offset), (0, capacity), compared), capacity))
    }

    /// `compared` is the constant that its value is compared with, if that is all that is done with it.
    fn term(&mut self, expr: &Expr, compared: Option<i32>) -> Option<Term> {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        let range = |Scalar { bits, is_signed, .. }| {
            let most = ((1i64 << (bits - u8::from(is_signed))) - 1) as i32;
            (if is_signed { -most - 1 } else { 0 }, most)
        };
        let binary = |operator, a, b| Term::Binary(operator, [a, b].into());
        Some(match expr {
            Expr::Constant(value) => Term::Constant(*value),
            Expr::Slot(slot) => {
                self.unknown(Read::Variable(None, slot.offset), range(slot.scalar), compared)
            }
            Expr::Remote(both) if both.1.indices.is_empty() => self.unknown(
                Read::Variable(Some(self.process(&both.0)?), both.1.slot.offset),
                range(both.1.slot.scalar),
                compared,
            ),
            Expr::At(remote, node) => {
                let location = self.unknown(
                    Read::Location(self.process(remote)?),
                    (-1, i32::MAX),
                    Some(*node as i32),
                );
                binary(Equal, location, Term::Constant(*node as i32))
            }
            Expr::Length(channel) => self.length(channel, compared)?.0,
            Expr::IsFull(channel) => {
                let (length, capacity) = self.length(channel, None)?;
                binary(Equal, length, Term::Constant(capacity.max(1)))
            }
            Expr::SlotWith(slot, operator, value) => {
                return self.term(
                    &Expr::Binary(*operator, [Expr::Slot(*slot), Expr::Constant(*value)].into()),
                    None,
                );
            }
            Expr::Binary(operator, both) => {
                let compares =
                    matches!(operator, Equal | Unequal | Less | AtMost | Greater | AtLeast);
                let constant = |own: &Expr| {
                    if let (Expr::Constant(value), true) = (own, compares) {
                        Some(*value)
                    } else {
                        None
                    }
                };
                binary(
                    *operator,
                    self.term(&both[0], constant(&both[1]))?,
                    self.term(&both[1], constant(&both[0]))?,
                )
            }
            Expr::All(all) | Expr::Any(all) => Term::Junction(
                matches!(expr, Expr::Any(_)),
                all.iter().map(|own| self.term(own, Some(0))).collect::<Option<_>>()?,
            ),
            Expr::Conditional(all) => Term::Conditional(
                [
                    self.term(&all[0], Some(0))?,
                    self.term(&all[1], compared)?,
                    self.term(&all[2], compared)?,
                ]
                .into(),
            ),
            _ => return None,
        })
    }
}

impl Unknown {
    fn values(&self) -> Option<Vec<i32>> {
        let Some(constants) = &self.compared else {
            return (i64::from(self.most) - i64::from(self.least) < 1 << 16)
                .then(|| (self.least..=self.most).collect());
        };
        let near =
            constants.iter().flat_map(|&own| [own.saturating_sub(1), own, own.saturating_add(1)]);
        Some(
            BTreeSet::from_iter(near.map(|own| own.clamp(self.least, self.most)))
                .into_iter()
                .collect(),
        )
    }
}

/// See [`Processes::letters`](unfold_system::processes::Processes::letters).
pub fn letters(code: &Code, atoms: &[Arc<Expr>]) -> Option<Vec<Vec<bool>>> {
    let mut reader = Reader { code, unknowns: Vec::new() };
    let terms: Vec<_> =
        atoms.iter().map(|atom| reader.term(atom, Some(0))).collect::<Option<_>>()?;
    let choices: Vec<_> = reader.unknowns.iter().map(Unknown::values).collect::<Option<_>>()?;
    let count = choices.iter().try_fold(1, |count: usize, own| {
        count.checked_mul(own.len()).filter(|&count| count <= COMBINATIONS)
    })?;
    let (mut found, mut values, mut letter) =
        (BTreeSet::new(), vec![0; choices.len()], vec![false; terms.len()]);
    for mut rest in 0..count {
        for (value, own) in values.iter_mut().zip(&choices) {
            (*value, rest) = (own[rest % own.len()], rest / own.len());
        }
        letter.iter_mut().zip(&terms).for_each(|(truth, term)| *truth = term.value(&values) != 0);
        if !found.contains(&letter) {
            found.insert(letter.clone());
        }
        if found.len() > crate::limits::LETTERS {
            return None;
        }
    }
    Some(found.into_iter().collect())
}
