//! The edges of one variable's state diagram.
//!
//! For each arm that sets the variable, and each pair of its values, the solver looks for a step
//! that takes that arm between them, from any values of the other variables.

use super::causes::conjunction;
use super::statements::Arm;
use super::{Statements, Tree};
use unfold_logic::Transition;
use unfold_system::Span;
use unfold_system::relation::Time;
use unfold_system::relation::solve::{Goal, Plans, Solver};
use unfold_system::relation::term::{self, effect};

/// The most work for one search, and for a diagram. A step that is not ruled out within it is drawn.
const SEARCH_WORK: u64 = 20_000;
const DIAGRAM_WORK: u64 = 30_000_000;

/// An arm on the way to a value, and the earlier ones that must not apply.
type Taken<'a> = (&'a Arm, &'a [Arm]);

/// One place that sets the variable.
struct Way<'a> {
    arms: Vec<Taken<'a>>,
    goal: Goal,
    /// Whether it gives the variable a value, and does not only rule some out.
    gives_value: bool,
    statement: &'a Span,
}

fn find_ways<'a>(
    tree: &'a Tree,
    (variable, statement): (usize, &'a Span),
    arms: &mut Vec<Taken<'a>>,
    ways: &mut Vec<Way<'a>>,
) {
    let goal = match tree {
        Tree::Value { terms, .. } => terms
            .iter()
            .find(|own| own.0 == variable)
            .map(|own| Goal::Assign(term::next(variable), own.1)),
        Tree::Test(test, variables) => {
            variables.contains(&variable).then_some(Goal::Is(test.term, 1))
        }
        Tree::All(parts) => {
            return parts
                .iter()
                .for_each(|part| find_ways(part, (variable, statement), arms, ways));
        }
        Tree::First(all) | Tree::Any(all) => {
            for (at, arm) in all.iter().enumerate() {
                arms.push((arm, if let Tree::First(_) = tree { &all[..at] } else { &[] }));
                find_ways(&arm.then, (variable, statement), arms, ways);
                arms.pop();
            }
            return;
        }
    };
    let gives_value = !matches!(tree, Tree::Test(test, _) if !test.is_choice());
    ways.extend(goal.map(|goal| Way { arms: arms.clone(), goal, gives_value, statement }));
}

struct Search<'a> {
    solver: Solver<'a>,
    variable: usize,
}

impl<'a> Search<'a> {
    /// Whether `goals` and one of `plans` may be met as the variable goes `from` one value `to` another.
    fn is_possible(
        &mut self,
        plans: &'a Plans,
        goals: &[Goal],
        from: u32,
        to: Option<u32>,
    ) -> bool {
        let Self { solver, variable } = self;
        let allowed = if solver.evaluator.work < DIAGRAM_WORK { SEARCH_WORK } else { 0 };
        solver.most_work = solver.evaluator.work + allowed + 20 * goals.len() as u64;
        solver.start(plans);
        solver.narrow(term::current(*variable), (from, from));
        to.inspect(|&to| _ = solver.narrow(term::next(*variable), (to, to)));
        solver.further.extend(goals);
        while solver.advance() {
            if solver.failure().is_none() {
                return true;
            }
        }
        solver.has_given_up()
    }
}

impl Statements {
    /// What the arms of `way` ask besides the variable's own value, which is `from`.
    fn guard<'a>(&self, search: &mut Search<'a>, alone: &'a Plans, way: &Way, from: u32) -> String {
        let (terms, own) = (&self.relation.terms, term::current(search.variable));
        let guards = || way.arms.iter().flat_map(|(arm, _)| &arm.guard);
        let is_about_others = |term| {
            let slots = terms.slots(term, effect::READS_CURRENT | effect::READS_STEP);
            slots.iter().any(|&slot| slot != own)
        };
        let tests = Vec::from_iter(way.arms.iter().map(|(arm, _)| Goal::Is(arm.test, 1)));
        let mut holds_too = |test| {
            search.is_possible(alone, &[&tests[..], &[Goal::Is(test, 1)]].concat(), from, None)
        };
        let mut earlier = way.arms.iter().flat_map(|(_, earlier)| *earlier);
        let is_second = earlier.any(|arm| holds_too(arm.test));
        match (is_second, conjunction(guards().filter(|part| is_about_others(part.term)))) {
            (false, guard) => guard,
            (true, guard) if guard.is_empty() => "else".into(),
            (true, guard) => format!("else if {guard}"),
        }
    }

    pub fn transitions(&self, variable: usize) -> Vec<Transition> {
        let (relation, alone) = (&self.relation, [Vec::new()]);
        let mut search = Search { solver: relation.solver(), variable };
        search.solver.evaluator.is_state_open = true;
        let values = || 0..=relation.variables[variable].last;
        let changes = || values().flat_map(|from| values().map(move |to| (from, to)));
        let mut found = Vec::new();
        for process in 0..relation.step.len() {
            let (plan, name) = (&relation.step[process..=process], relation.processes.get(process));
            if plan[0]
                .iter()
                .any(|goal| matches!(goal, Goal::Keep(kept) if *kept as usize == variable))
            {
                continue;
            }
            let (mut ways, before) = (Vec::new(), found.len());
            let applying = || self.all.iter().filter(|own| own.applies(Time::Next(process)));
            for own in applying().filter(|own| own.time.is_some()) {
                find_ways(&own.tree, (variable, &own.span), &mut Vec::new(), &mut ways);
            }
            let is_assigned = !ways.is_empty();
            if !is_assigned {
                for own in applying() {
                    find_ways(&own.tree, (variable, &own.span), &mut Vec::new(), &mut ways);
                }
                // A constraint without arms says what cannot happen, and not when something does.
                ways.retain(|way| !way.arms.is_empty());
            }
            for way in &ways {
                let conditions = way.arms.iter().flat_map(|(arm, earlier)| {
                    earlier.iter().map(|own| Goal::Is(own.test, 0)).chain([Goal::Is(arm.test, 1)])
                });
                let goals = Vec::from_iter(conditions.chain([way.goal]));
                let span = way.arms.last().map_or(way.statement, |(arm, _)| &arm.span);
                for (from, to) in changes().filter(|(from, to)| from != to) {
                    // A constraint under which the variable may as well stay is no reason for a change.
                    if !way.gives_value && search.is_possible(&alone, &goals, from, Some(from)) {
                        continue;
                    }
                    if [&alone[..], plan]
                        .iter()
                        .all(|plans| search.is_possible(plans, &goals, from, Some(to)))
                    {
                        let guard = self.guard(&mut search, &alone, way, from);
                        found.push(Transition {
                            from,
                            to,
                            process: name.cloned(),
                            guard,
                            span: Some(span.clone()),
                        });
                    }
                }
            }
            let no_arm = Vec::from_iter(
                ways.iter().flat_map(|way| way.arms.first()).map(|own| Goal::Is(own.0.test, 0)),
            );
            for (from, to) in changes().filter(|(from, to)| !is_assigned && from != to) {
                let is_drawn = found[before..].iter().any(|own| (own.from, own.to) == (from, to));
                if search.is_possible(plan, if is_drawn { &no_arm } else { &[] }, from, Some(to)) {
                    found.push(Transition {
                        from,
                        to,
                        process: name.cloned(),
                        guard: String::new(),
                        span: None,
                    });
                }
            }
        }
        if found.iter().all(|own| own.process == found[0].process) {
            found.iter_mut().for_each(|own| own.process = None);
        }
        found
    }
}
