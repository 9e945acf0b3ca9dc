//! Expressions over [`Unknowns`], which can be evaluated while some of those have no value yet.

use super::unknowns::{Process, Unknowns};
use crate::code::{Address, Expr, Index, Operator};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The most elements that an index which is computed may choose among.
const ELEMENTS: u64 = 1024;

#[derive(Clone)]
pub enum Term {
    Constant(i32),
    Unknown(usize),
    Binary(Operator, Box<[Term; 2]>),
    /// `||` if it is `true`, and else `&&`.
    Junction(bool, Vec<Term>),
    /// An index, and what it chooses among.
    Element(Box<Term>, Vec<Term>),
    /// 1 if the term has a value other than 0, and else 0.
    Atom(Box<Term>),
}

/// Why a term has no value.
pub enum Lack {
    Unknown(usize),
    Fault,
}

/// What some terms do with one unknown.
#[derive(Default)]
pub struct Usage {
    /// Those that it is compared with.
    pub constants: BTreeSet<i32>,
    pub is_compared_with_unknown: bool,
    /// Whether it is used in any other way than to be compared.
    pub is_computed_with: bool,
}

/// What is done with a term's value.
#[derive(Clone, Copy)]
pub enum Use {
    ComparedWith(i32),
    ComparedWithUnknown,
    Computed,
}

impl Term {
    pub fn binary(operator: Operator, a: Self, b: Self) -> Self {
        Self::Binary(operator, [a, b].into())
    }

    pub fn not(self) -> Self {
        Self::binary(Operator::Equal, self, Self::Constant(0))
    }

    /// `None` if the expression reads more than the unknowns.
    pub fn of(expr: &Expr, unknowns: &Unknowns) -> Option<Self> {
        let of = |own: &Expr| Self::of(own, unknowns);
        let scalar = |owner: Option<Process>, address: &Address| {
            Self::at(address, unknowns, &|offset| unknowns.scalar(owner, offset).map(Self::Unknown))
        };
        let of_channel = |channel: &Expr, term: &dyn Fn(usize) -> Self| {
            let at = |offset| unknowns.channel(offset).map(term);
            match channel {
                Expr::Slot(slot) => at(slot.offset),
                Expr::Element(address) => Self::at(address, unknowns, &at),
                _ => None,
            }
        };
        Some(match expr {
            Expr::Constant(value) => Self::Constant(*value),
            Expr::Slot(slot) => Self::Unknown(unknowns.scalar(None, slot.offset)?),
            Expr::SlotWith(slot, operator, value) => {
                Self::binary(*operator, of(&Expr::Slot(*slot))?, Self::Constant(*value))
            }
            Expr::Element(address) => scalar(None, address)?,
            Expr::Remote(both) => scalar(Some(unknowns.process(&both.0)?), &both.1)?,
            Expr::At(remote, node) => {
                let (location, label) = unknowns.location(unknowns.process(remote)?, *node)?;
                Self::binary(Operator::Equal, Self::Unknown(location), Self::Constant(label))
            }
            Expr::Length(channel) => of_channel(channel, &Self::Unknown)?,
            Expr::IsFull(channel) => of_channel(channel, &|own| {
                let capacity = Self::Constant(unknowns.range(own).1.max(1));
                Self::binary(Operator::Equal, Self::Unknown(own), capacity)
            })?,
            Expr::Binary(operator, both) => Self::binary(*operator, of(&both[0])?, of(&both[1])?),
            Expr::All(all) | Expr::Any(all) => Self::Junction(
                matches!(expr, Expr::Any(_)),
                all.iter().map(of).collect::<Option<_>>()?,
            ),

            _ => return None,
        })
    }

    /// What `leaf` gives for the offset that an address comes to.
    fn at(
        address: &Address,
        unknowns: &Unknowns,
        leaf: &dyn Fn(u32) -> Option<Self>,
    ) -> Option<Self> {
        fn from(
            offset: u32,
            indices: &[(Term, &Index)],
            leaf: &dyn Fn(u32) -> Option<Term>,
        ) -> Option<Term> {
            let Some(((value, index), rest)) = indices.split_first() else { return leaf(offset) };
            let elements =
                (0..index.length).map(|nth| from(offset + nth * index.stride, rest, leaf));
            Some(Term::Element(value.clone().into(), elements.collect::<Option<_>>()?))
        }
        let lengths = address.indices.iter().map(|index| u64::from(index.length));
        (lengths.fold(1, u64::saturating_mul) <= ELEMENTS).then_some(())?;
        let indices =
            address.indices.iter().map(|own| Some((Self::of(&own.value, unknowns)?, own)));
        from(address.slot.offset, &indices.collect::<Option<Vec<_>>>()?, leaf)
    }

    /// `work` counts the parts that are evaluated.
    pub fn value(&self, values: &FxHashMap<usize, i32>, work: &mut u64) -> Result<i32, Lack> {
        *work += 1;
        match self {
            Self::Constant(value) => Ok(*value),
            Self::Unknown(own) => values.get(own).copied().ok_or(Lack::Unknown(*own)),
            Self::Binary(operator, both) => operator
                .apply(both[0].value(values, work)?, both[1].value(values, work)?)
                .ok_or(Lack::Fault),
            Self::Junction(decisive, all) => {
                for own in all {
                    if (own.value(values, work)? != 0) == *decisive {
                        return Ok((*decisive).into());
                    }
                }
                Ok((!decisive).into())
            }
            Self::Element(index, all) => {
                all.get(index.value(values, work)? as usize).ok_or(Lack::Fault)?.value(values, work)
            }
            Self::Atom(own) => match own.value(values, work) {
                Err(Lack::Fault) => Ok(0),
                other => other.map(|value| (value != 0).into()),
            },
        }
    }

    /// Notes what is done with each unknown, if `own` is what is done with this term.
    pub fn note(&self, own: Use, usages: &mut BTreeMap<usize, Usage>) {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        match self {
            Self::Constant(_) => {}
            Self::Unknown(variable) => {
                let usage = usages.entry(*variable).or_default();
                match own {
                    Use::ComparedWith(constant) => _ = usage.constants.insert(constant),
                    Use::ComparedWithUnknown => usage.is_compared_with_unknown = true,
                    Use::Computed => usage.is_computed_with = true,
                }
            }
            Self::Binary(Equal | Unequal | Less | AtMost | Greater | AtLeast, both) => {
                for (one, other) in [(&both[0], &both[1]), (&both[1], &both[0])] {
                    let own = match (one, other) {
                        (_, Self::Constant(value)) => Use::ComparedWith(*value),
                        (Self::Unknown(_), Self::Unknown(_)) => Use::ComparedWithUnknown,
                        _ => Use::Computed,
                    };
                    one.note(own, usages);
                }
            }
            Self::Binary(_, both) => both.iter().for_each(|one| one.note(Use::Computed, usages)),
            Self::Junction(_, all) => {
                all.iter().for_each(|one| one.note(Use::ComparedWith(0), usages))
            }
            Self::Element(index, all) => {
                match **index {
                    Self::Unknown(_) => {
                        (0..all.len() as i32)
                            .for_each(|nth| index.note(Use::ComparedWith(nth), usages));
                    }
                    _ => index.note(Use::Computed, usages),
                }
                all.iter().for_each(|one| one.note(own, usages));
            }
            Self::Atom(inner) => inner.note(Use::ComparedWith(0), usages),
        }
    }
}
