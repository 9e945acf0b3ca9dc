//! A counterexample is taken again by a fresh interpreter, from the text and the trace alone.

use unfold::{Kind, Logic, Verdict};
use unfold_logic::{Binary, Formula, Id, Node, Unary};
use unfold_promela::PromelaFile;
use unfold_syntax::{Environment, FrontEnd};
use unfold_system::System;
use unfold_system::processes::Steps;

/// The value of a formula at each step of a lasso, by the definitions. `next` has the step after each.
fn values(
    formula: &Formula,
    id: Id,
    next: &[usize],
    atom: &dyn Fn(&str, usize) -> bool,
) -> Vec<bool> {
    let (node, all) = (formula.table().node(id), 0..next.len());
    let operands = Vec::from_iter(node.operands().map(|own| values(formula, own, next, atom)));
    let run = |start| std::iter::successors(Some(start), |&at| Some(next[at])).take(next.len());
    let [a, b] = [0, 1].map(|nth| operands.get(nth).cloned().unwrap_or_default());
    let value = |at: usize| match node {
        Node::Atom(name) => atom(formula.table().name(name), at),
        Node::True | Node::False => node == Node::True,
        Node::Not(_) => !a[at],
        Node::And(..) => a[at] && b[at],
        Node::Or(..) => a[at] || b[at],
        Node::Implies(..) => !a[at] || b[at],
        Node::Iff(..) => a[at] == b[at],
        Node::Unary(Unary::Next, _) => a[next[at]],
        Node::Unary(Unary::Globally, _) => run(at).all(|at| a[at]),
        Node::Unary(Unary::Finally, _) => run(at).any(|at| a[at]),
        Node::Binary(Binary::Release, ..) => {
            run(at).find(|&at| a[at] || !b[at]).is_none_or(|at| b[at])
        }
        Node::Binary(until, ..) => {
            run(at).find(|&at| !a[at] || b[at]).map_or(until == Binary::WeakUntil, |at| b[at])
        }
        other => panic!("{other:?} is in no test"),
    };
    all.map(value).collect()
}

pub fn replay(text: &str, verdict: &Verdict) {
    let (claim, file) = (verdict.claim(), PromelaFile::read(text.into(), &Environment::default()));
    let (kind, Some(System::Processes(mut system))) =
        (claim.specification().unwrap().kind, file.system())
    else {
        panic!("{text}")
    };
    if claim.formula().logic() == Logic::Propositional {
        return;
    } else if matches!(kind, Kind::LtlClaim | Kind::NeverClaim | Kind::NonProgressCycles) {
        system = system.watched().unwrap_or(system);
    }
    let trace = verdict.trace().unwrap();
    if trace.steps.iter().enumerate().any(|(at, step)| step.position != at) {
        return;
    }
    let (mut states, mut outlooks, mut moving) =
        (vec![system.initial().unwrap()], Vec::new(), Vec::new());
    let model = claim.model().variables().unwrap();
    for (at, step) in trace.steps.iter().enumerate() {
        let (state, mut steps) = (states[at].clone(), Steps::default());
        outlooks.push(system.machine().expand(&state, &mut steps).unwrap());
        let Some(taken) = unfold::internal::taken(step) else {
            // A run that has stopped stays where it is.
            assert!(
                steps.count() == 0 || trace.loop_start.is_none() && at + 1 == trace.steps.len(),
                "step {at}\n{text}"
            );
            states.push(state);
            moving.push(0);
            continue;
        };
        let nth = taken.indices[0] as usize;
        assert!(
            model.has_statements()
                && step.statements.iter().all(|own| own.line <= text.lines().count() + 1)
        );
        states.push(steps.state(nth).into());
        moving.push(steps.moving(nth));
    }
    let (length, failure) = (trace.steps.len(), format!("{:?}\n{text}", claim.specification()));
    let Some(start) = trace.loop_start else {
        return match kind {
            Kind::Assertions => assert!(
                outlooks[length - 1].has_fault || outlooks[length - 2].fails_assertion,
                "{failure}"
            ),
            Kind::EndStates => assert!(outlooks[length - 1].is_invalid_end, "{failure}"),
            _ => assert!(
                kind == Kind::NeverClaim || !unfold::internal::has_shared_model(claim),
                "{failure}"
            ),
        };
    };
    assert_eq!(states[start], states[length], "{failure}");
    if claim.constraints().len() > 0 {
        let passed_over =
            (start..length).fold(u64::MAX, |all, at| all & outlooks[at].obliged & !moving[at]);
        assert_eq!(passed_over, 0, "{failure}");
    }
    if kind != Kind::NeverClaim {
        let atom = |name: &str, at: usize| {
            system.evaluator(system.atom(name).unwrap())(&states[at]).ok().unwrap()
        };
        let next = Vec::from_iter((1..length).chain([start]));
        assert!(!values(claim.formula(), claim.formula().root(), &next, &atom)[0], "{failure}");
    }
}
