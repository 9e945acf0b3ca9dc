//! CTL from its fixpoint definitions, on every model of a few states over p and q.

use unfold_logic::{Ctl, Formula, Quantifier};

/// Sets of states are bits.
pub struct Tiny {
    pub successors: Vec<u32>,
    pub p: u32,
    pub q: u32,
}

impl Tiny {
    pub fn satisfying(&self, formula: &Formula) -> u32 {
        let (table, all) = (formula.table(), (1 << self.successors.len()) - 1);
        let next = |q, set: u32| -> u32 {
            let passes =
                |row: u32| if q == Quantifier::All { row & !set == 0 } else { row & set != 0 };
            self.successors.iter().enumerate().map(|(at, &row)| u32::from(passes(row)) << at).sum()
        };
        let fixpoint = |start: u32, step: &dyn Fn(u32) -> u32| {
            self.successors.iter().fold(step(start), |set, _| step(set))
        };
        let mut sets = vec![0; table.len()];
        for (id, ctl) in table.ctl_subformulas() {
            let mut operands = ctl.operands().map(|it| sets[it.index()]);
            let (a, b) = (operands.next().unwrap_or(0), operands.next().unwrap_or(0));
            drop(operands);
            sets[id.index()] = all
                & match ctl {
                    Ctl::True => all,
                    Ctl::False => 0,
                    Ctl::Atom(symbol) if table.name(symbol) == "p" => self.p,
                    Ctl::Atom(_) => self.q,
                    Ctl::Not(_) => !a,
                    Ctl::And(..) => a & b,
                    Ctl::Or(..) => a | b,
                    Ctl::Implies(..) => !a | b,
                    Ctl::Iff(..) => !(a ^ b),
                    Ctl::Next(q, _) => next(q, a),
                    Ctl::Finally(q, _) => fixpoint(0, &|z| a | next(q, z)),
                    Ctl::Globally(q, _) => fixpoint(all, &|z| a & next(q, z)),
                    Ctl::Until(q, ..) => fixpoint(0, &|z| b | a & next(q, z)),
                    Ctl::WeakUntil(q, ..) => fixpoint(all, &|z| b | a & next(q, z)),
                    Ctl::Release(q, ..) => fixpoint(all, &|z| b & (a | next(q, z))),
                };
        }
        sets[formula.root().index()]
    }
}

/// The least number of states of a model, if it is at most `most`.
pub fn least_size(formula: &Formula, most: u32) -> Option<usize> {
    let has_model = |&size: &u32| {
        let sets = (1u32 << size) - 1;
        (0..sets.pow(size)).any(|graph| {
            let successors = (0..size).map(|state| 1 + graph / sets.pow(state) % sets).collect();
            let mut model = Tiny { successors, p: 0, q: 0 };
            // Up to the order of the states, those with p come first.
            (0..=size).flat_map(|count| (0..=sets).map(move |q| ((1 << count) - 1, q))).any(
                |labels| {
                    (model.p, model.q) = labels;
                    model.satisfying(formula) != 0
                },
            )
        })
    };
    (1..=most).find(has_model).map(|size| size as usize)
}
