//! Integers that depend on the variables, as a diagram for each bit.

use crate::Result;
use unfold_bdd::{Handle, Heap};

/// In two's complement, lowest bit first. The last is the sign, and differs from the one before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector(Vec<Handle>);

impl Vector {
    /// The last of `bits` is the sign.
    pub fn signed(mut bits: Vec<Handle>) -> Self {
        while matches!(&bits[..], [.., a, b] if a == b) {
            bits.pop();
        }
        Self(bits)
    }

    pub fn unsigned(mut bits: Vec<Handle>) -> Self {
        bits.push(Handle::FALSE);
        Self::signed(bits)
    }

    pub fn constant(value: i64) -> Self {
        let width = 65 - (value ^ value >> 63).leading_zeros();
        Self((0..width).map(|at| Handle::constant(value >> at & 1 == 1)).collect())
    }

    /// 1 where `holds`, and 0 elsewhere.
    pub fn boolean(holds: Handle) -> Self {
        Self::unsigned(vec![holds])
    }

    pub fn bits(&self) -> &[Handle] {
        &self.0
    }

    /// Any bit: the sign goes on for ever.
    pub fn bit(&self, at: usize) -> &Handle {
        &self.0[at.min(self.0.len() - 1)]
    }

    pub fn is_negative(&self) -> &Handle {
        self.bit(usize::MAX)
    }

    /// The signed number that its lowest bits make.
    pub fn wrapped(mut self, width: usize) -> Self {
        self.0.truncate(width);
        Self::signed(self.0)
    }

    pub fn map(&self, f: impl FnMut(&Handle) -> Result<Handle>) -> Result<Self> {
        Ok(Self::signed(self.0.iter().map(f).collect::<Result<_>>()?))
    }

    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Handle, &'a Handle)> {
        (0..self.0.len().max(other.0.len())).map(|at| (self.bit(at), other.bit(at)))
    }

    /// `f` on the bits of both, place by place.
    pub fn zip(
        &self,
        other: &Self,
        f: impl Fn(&Handle, &Handle) -> Result<Handle>,
    ) -> Result<Self> {
        Ok(Self::signed(self.pairs(other).map(|(a, b)| f(a, b)).collect::<Result<_>>()?))
    }

    pub fn ite(heap: &Heap, condition: &Handle, then: &Self, otherwise: &Self) -> Result<Self> {
        then.zip(otherwise, |a, b| heap.ite(condition, a, b))
    }

    pub fn equal(&self, heap: &Heap, other: &Self) -> Result<Handle> {
        self.pairs(other).try_fold(Handle::TRUE, |all, (a, b)| heap.and(&all, &heap.iff(a, b)?))
    }

    pub fn less(&self, heap: &Heap, other: &Self) -> Result<Handle> {
        // The highest bit in which they differ decides, and the sign counts the other way.
        let sign = self.0.len().max(other.0.len()) - 1;
        self.pairs(other).enumerate().try_fold(Handle::FALSE, |below, (at, (a, b))| {
            majority(heap, &a.signed(at == sign), &b.signed(at != sign), &below)
        })
    }

    pub fn is_within(&self, heap: &Heap, low: i64, high: i64) -> Result<Handle> {
        Ok(!heap
            .or(&self.less(heap, &Self::constant(low))?, &Self::constant(high).less(heap, self)?)?)
    }

    /// The sum or else the difference, [wrapped](Self::wrapped) to `most` bits.
    pub fn add(&self, heap: &Heap, other: &Self, is_sum: bool, most: usize) -> Result<Self> {
        let width = most.min(self.0.len().max(other.0.len()) + 1);
        let (mut carry, mut bits) = (Handle::constant(!is_sum), Vec::new());
        for at in 0..width {
            let (a, b) = (self.bit(at), &other.bit(at).signed(is_sum));
            bits.push(heap.iff(&heap.iff(a, b)?, &carry)?);
            if at + 1 < width {
                carry = majority(heap, a, b, &carry)?;
            }
        }
        Ok(Self::signed(bits))
    }

    pub fn plus(&self, heap: &Heap, other: &Self) -> Result<Self> {
        self.add(heap, other, true, usize::MAX)
    }

    pub fn minus(&self, heap: &Heap, other: &Self) -> Result<Self> {
        self.add(heap, other, false, usize::MAX)
    }

    fn negated_if(&self, heap: &Heap, condition: &Handle) -> Result<Self> {
        if condition.is_false() {
            return Ok(self.clone());
        }
        Self::ite(heap, condition, &Self::constant(0).minus(heap, self)?, self)
    }

    /// The product, [wrapped](Self::wrapped) to `most` bits. The middle bits of a wide one are exponential
    /// in any order, so none is made that is not needed.
    pub fn times(&self, heap: &Heap, other: &Self, most: usize) -> Result<Self> {
        // One sum for each bit of `other` that can be set, so a constant is best there.
        if self.0.iter().all(|bit| bit.is_true() || bit.is_false())
            && self.0.iter().filter(|bit| bit.is_true()).count()
                < other.0.iter().filter(|bit| !bit.is_false()).count()
        {
            return other.times(heap, self, most);
        }
        let mut product = Self::constant(0);
        for (at, bit) in other.0.iter().enumerate().take(most).filter(|(_, bit)| !bit.is_false()) {
            let zero = Handle::FALSE;
            let shifted = std::iter::repeat_n(&zero, at).chain(&self.0).take(most);
            let part = Self::signed(shifted.map(|own| heap.and(own, bit)).collect::<Result<_>>()?);
            product = product.add(heap, &part, at + 1 < other.0.len(), most)?;
        }
        Ok(product)
    }

    /// The quotient, rounded towards zero, and the remainder. They mean nothing where `divisor` is 0.
    pub fn divided(&self, heap: &Heap, divisor: &Self) -> Result<(Self, Self)> {
        let dividend = self.negated_if(heap, self.is_negative())?;
        let by = divisor.negated_if(heap, divisor.is_negative())?;
        let (mut quotient, mut rest) = (Vec::new(), Self::constant(0));
        for bit in dividend.0.iter().rev() {
            rest.0.insert(0, bit.clone());
            let less = rest.minus(heap, &by)?;
            quotient.push(!less.is_negative());
            rest = Self::ite(heap, less.is_negative(), &rest, &less)?;
        }
        quotient.reverse();
        let differ = !heap.iff(self.is_negative(), divisor.is_negative())?;
        Ok((
            Self::unsigned(quotient).negated_if(heap, &differ)?,
            rest.negated_if(heap, self.is_negative())?,
        ))
    }
}

fn majority(heap: &Heap, a: &Handle, b: &Handle, c: &Handle) -> Result<Handle> {
    heap.or(&heap.and(a, b)?, &heap.and(c, &heap.or(a, b)?)?)
}
