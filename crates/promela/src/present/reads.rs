//! The variables that an expression reads.

use super::{Instance, Presenter, Row};
use crate::code::{Address, Expr, Field, Remote, Slot};
use std::collections::BTreeSet;

/// Whose variables are meant.
#[derive(Clone, Copy)]
enum Owner<'a> {
    /// The globals, and the locals of this process.
    Within(Option<Instance>),
    Remote(&'a Remote),
}

impl Owner<'_> {
    fn has(self, row: Row, is_local: bool) -> bool {
        match self {
            Self::Within(own) => row.instance == own.filter(|_| is_local),
            Self::Remote(Remote { proctype, number }) => row.instance.is_some_and(|own| {
                own.1 == *proctype
                    && !matches!(number, Some(Expr::Constant(pid)) if *pid as usize != own.0)
            }),
        }
    }
}

impl Presenter {
    /// The rows that `slot` may be, with indices that move it on by `strides`, each up to a length.
    fn rows_at(
        &self,
        slot: Slot,
        strides: &[(u32, u32)],
        owner: Owner,
    ) -> impl Iterator<Item = usize> {
        let is_meant = move |offset: u32| {
            let step = |rest: u32, &(stride, length): &(u32, u32)| {
                (rest / stride < length).then_some(rest % stride)
            };
            offset.checked_sub(slot.offset).and_then(|rest| strides.iter().try_fold(rest, step))
                == Some(0)
        };
        (0..self.rows.len()).filter(move |&nth| {
            let row = self.rows[nth];
            owner.has(row, slot.is_local)
                && row
                    .variable
                    .is_some_and(|at| is_meant(self.frame(row.instance).variables[at].slot.offset))
        })
    }

    /// In ascending order. `within` is the process that evaluates it.
    pub(super) fn rows_read(&self, expr: &Expr, within: Option<Instance>) -> Vec<usize> {
        let (mut rows, mut pending, own) = (BTreeSet::new(), vec![expr], Owner::Within(within));
        let strides = |address: &Address| {
            Vec::from_iter(address.indices.iter().map(|index| (index.stride, index.length)))
        };
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Slot(slot) | Expr::SlotWith(slot, ..) => {
                    rows.extend(self.rows_at(*slot, &[], own))
                }
                Expr::Element(address) => {
                    rows.extend(self.rows_at(address.slot, &strides(address), own));
                    pending.extend(address.indices.iter().map(|index| &index.value));
                }
                Expr::Remote(both) => rows.extend(self.rows_at(
                    both.1.slot,
                    &strides(&both.1),
                    Owner::Remote(&both.0),
                )),
                Expr::At(remote, _) => {
                    let is_meant = |&nth: &usize| {
                        self.rows[nth].variable.is_none()
                            && Owner::Remote(remote).has(self.rows[nth], true)
                    };
                    rows.extend((0..self.rows.len()).filter(is_meant));
                }
                Expr::Binary(_, both) => pending.extend(&**both),
                Expr::Conditional(all) => pending.extend(&**all),
                Expr::All(all) | Expr::Any(all) => pending.extend(all),
                Expr::Length(inner) | Expr::IsFull(inner) | Expr::Enabled(inner) => {
                    pending.push(inner)
                }
                Expr::Poll(poll) => {
                    pending.push(&poll.channel);
                    pending.extend(poll.fields.iter().filter_map(|own| {
                        if let Field::Match(value) = own { Some(value) } else { None }
                    }));
                }
                Expr::NoProgress | Expr::Accepting => rows
                    .extend((0..self.rows.len()).filter(|&nth| self.rows[nth].variable.is_none())),
                Expr::Constant(_) | Expr::Pid | Expr::ProcessCount | Expr::Timeout => {}
            }
        }
        rows.into_iter().collect()
    }
}
