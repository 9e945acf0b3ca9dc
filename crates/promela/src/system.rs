//! A compiled program, as the engines see it.

use crate::choice::Choosing;
use crate::code::{Action, Code, Expr, Proctype};
use crate::compile::Atoms;
use crate::machine::{Evaluator, Executor, Interpreter};
use crate::present::Presenter;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use unfold_logic::budget;
use unfold_system::processes::{Machine, Observer, Presentation, Processes};
use unfold_system::{Chooser, Evaluate, Fault, Predicate, Stop};

#[derive(Clone)]
pub struct Program {
    pub code: Arc<Code>,
    /// Formulas add to them.
    pub atoms: Arc<Mutex<Atoms>>,
    /// Whether a process or a `never` claim reads `_nr_pr`.
    pub counts_processes: bool,
}

impl Program {
    pub fn atoms(&self) -> MutexGuard<'_, Atoms> {
        self.atoms.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn expression(&self, predicate: Predicate) -> Arc<Expr> {
        Arc::clone(&self.atoms()[predicate as usize].1)
    }
}

struct Claim<'a> {
    own: &'a Proctype,
    evaluator: Evaluator<'a>,
}

impl Claim<'_> {
    /// [`Observer::read`], which `seen` keeps out of the loops within `atomic`.
    fn follow(&mut self, start: u32, state: &[u64], next: &mut Vec<u32>) -> Result<bool, Fault> {
        let (mut seen, mut done) = (vec![start], 0);
        while let Some(&location) = seen.get(done) {
            let mut has_moved = false;
            for own in &self.own.locations[location as usize].transitions {
                let (is_ready, fails) = match &*own.action {
                    Action::Condition(condition) => {
                        (self.evaluator.value(state, condition) != 0, false)
                    }
                    Action::Assert(condition) => {
                        (true, self.evaluator.value(state, condition) == 0)
                    }
                    Action::Else => (!has_moved, false),
                    _ => (true, false),
                };
                if let Some(what) = self.evaluator.fault.take() {
                    return Err(Fault {
                        span: self.evaluator.code.statements[own.statement as usize].span.clone(),
                        what,
                    });
                }
                has_moved |= is_ready;
                let (target, goes_on) = match *own.action {
                    Action::DStep(first) => (first, true),
                    _ => (own.target, own.goes_on),
                };
                match is_ready {
                    true if fails || self.own.locations[target as usize].marks.end => {
                        return Ok(true);
                    }
                    true if goes_on => seen.extend((!seen.contains(&target)).then_some(target)),
                    true => next.push(target),
                    false => {}
                }
            }
            next.extend((done > 0 && !has_moved).then_some(location));
            done += 1;
        }
        Ok(false)
    }
}

impl Observer for Claim<'_> {
    fn start(&self) -> u32 {
        0
    }

    fn read(&mut self, location: u32, state: &[u64], next: &mut Vec<u32>) -> Result<bool, Fault> {
        self.evaluator.locate(state, 0);
        self.follow(location, state, next)
    }

    fn is_accepting(&self, location: u32) -> bool {
        self.own.locations[location as usize].marks.accept
    }
}

impl Processes for Program {
    fn initial(&self) -> Result<Vec<u64>, Fault> {
        Executor::new(&self.code).initial()
    }

    fn machine(&self) -> Box<dyn Machine + '_> {
        Box::new(Interpreter::new(&self.code))
    }

    fn atom(&self, name: &str) -> Option<Predicate> {
        Some(self.atoms().get_index_of(name)? as Predicate)
    }

    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_> {
        let (expr, mut evaluator) = (self.expression(predicate), Evaluator::new(&self.code));
        Box::new(move |state| {
            evaluator.locate(state, 0);
            let value = evaluator.value(state, &expr);
            budget::spend(1 + std::mem::take(&mut evaluator.work)).map_err(|_| Stop::Work)?;
            evaluator
                .fault
                .take()
                .map_or(Ok(value != 0), |what| Err(Stop::Fault(Fault { span: 0..0, what })))
        })
    }

    fn chooser(&self) -> Box<dyn Chooser + '_> {
        Box::new(Choosing::new(self))
    }

    fn observer(&self, name: &str) -> Option<Box<dyn Observer + '_>> {
        let own = self.code.claims.iter().find(|claim| &*claim.name == name)?;
        Some(Box::new(Claim { own, evaluator: Evaluator::new(&self.code) }))
    }

    fn presentation(&self, states: &mut dyn Iterator<Item = &[u64]>) -> Box<dyn Presentation> {
        Box::new(Presenter::new(self.clone(), states))
    }

    /// Spin runs a claim as one more process, and `_nr_pr` counts it.
    fn watched(&self) -> Option<Arc<dyn Processes>> {
        let code = || Code { watchers: 1, ..Code::clone(&self.code) }.into();
        self.counts_processes
            .then(|| Arc::new(Self { code: code(), counts_processes: false, ..self.clone() }) as _)
    }
}
