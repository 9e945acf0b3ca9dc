//! A model of a CTL formula with a given number of states, as a question for a SAT solver.
//!
//! There is a variable for each edge, and one for each subformula at each state. The formula is in
//! negation normal form, so it is enough that a true variable implies the subformula. A greatest
//! fixpoint may then lean on itself. A least one may not, and is unrolled: with n states, it is
//! reached within n − 1 steps.

use crate::Candidate;
use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use unfold_kernel::NormalForm;
use unfold_logic::{Ctl, Id, Quantifier, StateId, budget};

/// The most conflicts: where the answer is to be exact, and where a larger model will do.
const CONFLICTS: usize = 100_000;
const FEW_CONFLICTS: usize = 2_000;

/// The work of encoding, for each subformula times states cubed, which is about a clause.
const CLAUSE_WORK: u64 = 200;

/// The work of a conflict, and what each variable adds to it, since it may have been propagated.
const CONFLICT_WORK: u64 = 4000;
const VARIABLE_WORK: u64 = 4;

pub enum Outcome {
    Model(Candidate),
    /// None has just this many states, all of them reachable.
    NoModel,
    GaveUp,
}

struct Conflicts {
    /// How many more the solver may learn from.
    left: usize,
    work_each: u64,
}

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if kind == ClauseKind::Learnt {
            self.left = budget::spend(self.work_each).map_or(0, |()| self.left.saturating_sub(1));
        }
    }

    fn stop(&self) -> bool {
        self.left == 0
    }
}

/// A literal for each state.
type Row = Vec<Lit>;

struct Encoding {
    solver: Solver<Conflicts>,
    /// By source and target.
    edges: Vec<Row>,
}

impl Encoding {
    fn row(&mut self, size: usize) -> Row {
        self.solver.cb_mut().work_each += VARIABLE_WORK * size as u64;
        (0..size).map(|_| Lit::new(self.solver.new_var_default(), true)).collect()
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.solver.add_clause_reuse(&mut literals.to_vec());
    }

    /// At each state, `row` implies one of `options`.
    fn implies(&mut self, row: &[Lit], options: &[&[Lit]]) {
        for (state, &own) in row.iter().enumerate() {
            self.clause(&Vec::from_iter(options.iter().map(|option| option[state]).chain([!own])));
        }
    }

    /// A row that implies `AX operand` or `EX operand`.
    fn next(&mut self, quantifier: Quantifier, operand: &[Lit]) -> Row {
        let row = self.row(operand.len());
        for (&own, edges) in row.iter().zip(self.edges.clone()) {
            if quantifier == Quantifier::All {
                edges
                    .iter()
                    .zip(operand)
                    .for_each(|(&edge, &there)| self.clause(&[!own, !edge, there]));
            } else {
                let witnesses = self.row(operand.len());
                self.implies(&witnesses, &[&edges]);
                self.implies(&witnesses, &[operand]);
                self.clause(&[&witnesses[..], &[!own]].concat());
            }
        }
        row
    }

    fn until(&mut self, quantifier: Quantifier, hold: Option<&[Lit]>, goal: &[Lit]) -> Row {
        let mut within = goal.to_vec();
        for _ in 1..goal.len() {
            let later = self.next(quantifier, &within);
            within = self.row(goal.len());
            self.implies(&within, &[goal, &later]);
            hold.into_iter().for_each(|hold| self.implies(&within, &[goal, hold]));
        }
        within
    }

    fn release(&mut self, quantifier: Quantifier, stop: Option<&[Lit]>, kept: &[Lit]) -> Row {
        let row = self.row(kept.len());
        let later = self.next(quantifier, &row);
        self.implies(&row, &[kept]);
        self.implies(&row, &Vec::from_iter(stop.into_iter().chain([&later[..]])));
        row
    }

    /// The row of a subformula, given those of its operands.
    fn subformula(&mut self, ctl: Ctl, rows: &[Row]) -> Row {
        let of = |id: Id| &rows[id.index()][..];
        match ctl {
            Ctl::Not(a) => return of(a).iter().map(|&atom| !atom).collect(),
            Ctl::Next(q, a) => return self.next(q, of(a)),
            Ctl::Finally(q, a) => return self.until(q, None, of(a)),
            Ctl::Until(q, a, b) => return self.until(q, Some(of(a)), of(b)),
            Ctl::Globally(q, a) => return self.release(q, None, of(a)),
            Ctl::Release(q, a, b) => return self.release(q, Some(of(a)), of(b)),
            _ => {}
        }
        let row = self.row(self.edges.len());
        match ctl {
            Ctl::True | Ctl::Atom(_) => {}
            Ctl::False => self.implies(&row, &[]),
            Ctl::And(a, b) => [a, b].into_iter().for_each(|id| self.implies(&row, &[of(id)])),
            Ctl::Or(a, b) => self.implies(&row, &[of(a), of(b)]),
            _ => unreachable!("{ctl:?} is not in normal form"),
        }
        row
    }
}

/// The subformulas of the formula itself, operands first. The table also has their duals.
fn subformulas(form: &NormalForm) -> Vec<(Id, Ctl)> {
    let mut is_used = vec![false; form.table().len()];
    is_used[form.goal(true).index()] = true;
    let mut used = Vec::new();
    for (id, ctl) in form.table().ctl_subformulas().rev() {
        if is_used[id.index()] {
            ctl.operands().for_each(|operand| is_used[operand.index()] = true);
            used.push((id, ctl));
        }
    }
    used.reverse();
    used
}

/// Looks for a model with `size` states. `is_thorough` gives the solver its larger budget.
pub fn model(form: &NormalForm, size: usize, is_thorough: bool) -> Outcome {
    let subformulas = subformulas(form);
    if budget::spend(subformulas.len() as u64 * size.pow(3) as u64 * CLAUSE_WORK).is_err() {
        return Outcome::GaveUp;
    }
    let left = if is_thorough { CONFLICTS } else { FEW_CONFLICTS };
    let conflicts = Conflicts { left, work_each: CONFLICT_WORK };
    let mut encoding =
        Encoding { solver: Solver::new(SolverOpts::default(), conflicts), edges: Vec::new() };
    for _ in 0..size {
        let edges = encoding.row(size);
        encoding.clause(&edges);
        encoding.edges.push(edges);
    }
    // The states are numbered in an order in which they can be reached.
    for state in 1..size {
        encoding.clause(&Vec::from_iter(encoding.edges[..state].iter().map(|row| row[state])));
    }
    let mut rows = vec![Row::new(); form.table().len()];
    for &(id, ctl) in &subformulas {
        rows[id.index()] = encoding.subformula(ctl, &rows);
    }
    encoding.clause(&[rows[form.goal(true).index()][0]]);

    let result = encoding.solver.solve_limited(&[]);
    if result != lbool::TRUE {
        return if result == lbool::FALSE { Outcome::NoModel } else { Outcome::GaveUp };
    }
    let is_true = |literal: Lit| encoding.solver.value_lit(literal) == lbool::TRUE;
    let successors =
        |row: &Row| (0..size as StateId).filter(|&next| is_true(row[next as usize])).collect();
    let labels = |state: usize| {
        let atoms = subformulas.iter().filter_map(|&(id, ctl)| match ctl {
            Ctl::Atom(symbol) if is_true(rows[id.index()][state]) => {
                Some(form.table().name(symbol))
            }
            _ => None,
        });
        atoms.map(String::from).collect()
    };
    Outcome::Model(Candidate {
        successors: encoding.edges.iter().map(successors).collect(),
        labels: (0..size).map(labels).collect(),
    })
}
