//! A few steps that another engine has found, as a program of their own.
//!
//! Its stepper asks the real program for each of them, and gives only what that confirms. So listing it
//! replays the steps on the source's own expressions, and all that works on a listing works on them.

use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use unfold_system::{
    Condition, Evaluate, Excerpt, Fair, Fault, Layout, Predicate, Program, Source, Step, Stepper,
    Stop, Variable, Watched,
};

/// The inputs that matter, and the packed target.
type Target = (Vec<(usize, u32)>, Vec<u64>);

pub struct Replay {
    program: Arc<dyn Program>,
    /// By their packed source. The one initial state has none.
    steps: FxHashMap<Option<Vec<u64>>, Vec<Target>>,
}

impl Replay {
    pub fn new(program: &Arc<dyn Program>, excerpt: &Excerpt) -> Self {
        let layout = Layout::new(program.variables());
        let pack = |indices: &[u32]| layout.pack(indices.iter().copied());
        let mut steps = FxHashMap::from_iter([(None, vec![(Vec::new(), pack(&excerpt.start))])]);
        for own in &excerpt.moves {
            let (known, target) = (
                steps.entry(Some(pack(&own.from))).or_default(),
                (own.inputs.clone(), pack(&own.to)),
            );
            if !known.contains(&target) {
                known.push(target);
            }
        }
        Self { program: Arc::clone(program), steps }
    }
}

struct Replaying<'a> {
    replay: &'a Replay,
    stepper: Box<dyn Stepper + 'a>,
    from: Option<Vec<u64>>,
    /// The steps that are left, the next one last.
    left: Vec<&'a Target>,
}

impl Stepper for Replaying<'_> {
    fn start(&mut self, from: Option<&[u64]>, into: Option<&[u64]>) {
        self.from = from.map(Vec::from);
        let all = self.replay.steps.get(&self.from).into_iter().flatten();
        self.left = all.rev().filter(|(_, to)| into.is_none_or(|into| into == to)).collect();
    }

    fn advance(&mut self) -> Result<Option<Step<'_>>, Stop> {
        let Some((inputs, to)) = self.left.pop() else { return Ok(None) };
        self.stepper.start(self.from.as_deref(), Some(to));
        inputs.iter().for_each(|&(variable, index)| self.stepper.fix_input(variable, index));
        let what = "This is a fault in Unfold, please report it: the symbolic engine has made a move that the text does not allow";
        self.stepper
            .advance()?
            .map(Some)
            .ok_or_else(|| Stop::Fault(Fault { span: 0..0, what: what.into() }))
    }

    fn input(&self, variable: usize) -> RangeInclusive<u32> {
        self.stepper.input(variable)
    }

    fn branches_taken(&self) -> &[bool] {
        self.stepper.branches_taken()
    }
}

impl Program for Replay {
    fn stepper(&self, watched: Watched) -> Box<dyn Stepper + '_> {
        Box::new(Replaying {
            replay: self,
            stepper: self.program.stepper(watched),
            from: None,
            left: Vec::new(),
        })
    }

    fn variables(&self) -> &[Variable] {
        self.program.variables()
    }

    fn show(&self, variable: usize, index: u32) -> String {
        self.program.show(variable, index)
    }

    fn scheduler(&self) -> Option<usize> {
        self.program.scheduler()
    }

    fn running(&self, process: u32) -> String {
        self.program.running(process)
    }

    fn fairness(&self) -> &[Fair] {
        self.program.fairness()
    }

    fn conditions(&self) -> &[Condition] {
        self.program.conditions()
    }

    fn atom(&self, name: &str) -> Predicate {
        self.program.atom(name)
    }

    fn is_about_steps(&self, predicate: Predicate) -> bool {
        self.program.is_about_steps(predicate)
    }

    fn can_fail(&self, predicate: Predicate) -> bool {
        self.program.can_fail(predicate)
    }

    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_> {
        self.program.evaluator(predicate)
    }

    fn reads(&self, predicate: Predicate) -> Vec<usize> {
        self.program.reads(predicate)
    }

    fn source(&self) -> Option<&dyn Source> {
        self.program.source()
    }
}
