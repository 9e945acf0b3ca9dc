//! Random programs against trying every valuation, and against NuSMV's verdicts.

use crate::random::{Expr, Program, Role, Step, program};
use crate::{read_by, refusal, verdicts};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::process::{Command, Stdio};
use unfold::{Document, Engine, Kind, Logic, Trace, Verdict};

const SEEDS: u64 = 300;

/// A value for each variable. An input's is 0 in a state.
type State = Vec<i64>;

fn holds(all: &[Expr], step: &Step) -> bool {
    all.iter().all(|it| (it.value)(step) == 1)
}

impl Program {
    /// Each way to give values to the inputs of `base`, or else to its other variables.
    fn valuations(&self, base: &State, inputs: bool) -> Vec<State> {
        let mut all = vec![base.clone()];
        for (at, variable) in
            self.variables.iter().enumerate().filter(|it| (it.1.role == Role::Input) == inputs)
        {
            let with = |state: &State, value| [&state[..at], &[value], &state[at + 1..]].concat();
            all = all
                .iter()
                .flat_map(|state| variable.values.iter().map(|&it| with(state, it)))
                .collect();
        }
        all
    }

    fn meets(
        &self,
        state: &State,
        assigned: &[(usize, Expr<Vec<i64>>)],
        constraints: &[Expr],
    ) -> bool {
        let step = Step { now: state, then: &[], running: 0 };
        holds(constraints, &step)
            && assigned.iter().all(|it| (it.1.value)(&step).contains(&state[it.0]))
    }

    fn is_step(&self, step: &Step) -> bool {
        let allows = |at: usize| {
            let mut own = self.next.iter().filter(|it| it.1 == at).peekable();
            let is_kept = own.peek().is_some() || self.variables[at].role == Role::Frozen;
            match own.find(|it| it.0 == step.running) {
                Some(assignment) => (assignment.2.value)(step).contains(&step.then[at]),
                None => !is_kept || step.now[at] == step.then[at],
            }
        };
        (0..self.variables.len()).all(allows) && holds(&self.transitions, step)
    }

    fn shown(&self, state: &State) -> Vec<String> {
        let own = self.variables.iter().zip(state).filter(|it| it.0.role != Role::Input);
        own.map(|(variable, &value)| variable.show(value)).collect()
    }
}

/// What trying every valuation finds.
#[derive(Default)]
struct Expected {
    initial: BTreeSet<State>,
    /// For each reachable state, each successor with the constraints that some step to it meets.
    edges: BTreeMap<State, BTreeMap<State, BTreeSet<usize>>>,
    invariants: Vec<bool>,
}

fn explore(program: &Program) -> Expected {
    let mut states = program.valuations(&vec![0; program.variables.len()], false);
    states.retain(|it| program.meets(it, &program.always, &program.invariants));
    let initial = states.iter().filter(|it| program.meets(it, &program.init, &program.initial));
    let mut found = Expected {
        initial: initial.cloned().collect(),
        invariants: vec![true; 2],
        ..Expected::default()
    };
    let mut open = Vec::from_iter(found.initial.clone());
    while let Some(state) = open.pop() {
        if found.edges.contains_key(&state) {
            continue;
        }
        found.invariants[0] &=
            holds(&program.claimed[..1], &Step { now: &state, then: &[], running: 0 });
        let mut successors: BTreeMap<State, BTreeSet<usize>> = BTreeMap::new();
        for now in &program.valuations(&state, true) {
            let steps = (0..program.processes)
                .flat_map(|running| states.iter().map(move |then| Step { now, then, running }));
            for step in steps.filter(|step| program.is_step(step)) {
                let met = (0..program.fairness.len())
                    .filter(|&at| holds(&program.fairness[at..=at], &step));
                successors.entry(step.then.into()).or_default().extend(met);
                found.invariants[1] &= holds(&program.claimed[1..], &step);
            }
        }
        open.extend(successors.keys().cloned());
        found.edges.insert(state, successors);
    }
    found
}

/// Takes each step of a trace by the program's own expressions, with the inputs that it names.
fn replay(program: &Program, expected: &Expected, verdict: &Verdict, trace: &Trace) {
    let state = |values: &Vec<String>| {
        expected.edges.keys().find(|it| program.shown(it) == *values).unwrap()
    };
    assert!(expected.initial.contains(state(&trace.steps[0].values)));
    let mut met = BTreeSet::new();
    for (at, own) in trace.steps.iter().enumerate() {
        let Some(next) = trace.steps.get(at + 1).or(trace.loop_start.map(|it| &trace.steps[it]))
        else {
            break;
        };
        let given =
            |name: &str| own.inputs[trace.inputs.iter().position(|it| it == name)?].as_ref();
        let running = given("running").map_or(0, |name| name[1..].parse().unwrap_or(0));
        let mut inputs = program.valuations(state(&own.values), true);
        inputs.retain(|now| {
            let mut pairs = program.variables.iter().zip(now);
            pairs.all(|(variable, &value)| {
                given(&variable.name).is_none_or(|it| *it == variable.show(value))
            })
        });
        let steps = Vec::from_iter(inputs.iter().map(|now| Step {
            now,
            then: state(&next.values),
            running,
        }));
        assert!(
            !steps.is_empty() && steps.iter().all(|step| program.is_step(step)),
            "step {at} of {trace:?}"
        );
        if trace.loop_start.is_some_and(|start| start <= at) {
            met.extend(
                (0..program.fairness.len())
                    .filter(|&it| steps.iter().all(|step| holds(&program.fairness[it..=it], step))),
            );
        }
    }
    if trace.loop_start.is_some()
        && verdict.claim().specification().unwrap().kind != Kind::Invariant
    {
        assert_eq!(met.len(), program.fairness.len(), "the loop of {trace:?} is unfair");
    }
}

/// Gives the number of traces replayed.
fn compare(program: &Program) -> usize {
    let (document, expected) = (Document::read(&program.text), explore(program));
    if expected.initial.is_empty() {
        assert!(refusal(&document).contains("no initial state"));
        return 0;
    }
    assert!(!document.has_errors(), "{:?}", document.problems());
    let ((model, _), kripke) =
        (document.model().unwrap(), unfold::internal::kripke(&document.claims()[2]));
    let shown = |state| Vec::from_iter(model.values(state).into_iter().map(|it| it.1));
    let initial = BTreeSet::from_iter(kripke.initial().iter().map(|&it| shown(it)));
    assert_eq!(initial, expected.initial.iter().map(|it| program.shown(it)).collect());
    let mut edges = BTreeSet::new();
    for from in model.states() {
        for (nth, &to) in model.successors(from).iter().enumerate() {
            let met = (0..program.fairness.len())
                .filter(|&it| kripke.fairness()[it].has(model, from, nth));
            assert!(edges.insert((shown(from), shown(to), BTreeSet::from_iter(met))));
        }
    }
    let wanted = expected.edges.iter().flat_map(|(from, all)| {
        all.iter().map(|(to, met)| (program.shown(from), program.shown(to), met.clone()))
    });
    assert!(model.state_count() == expected.edges.len() && edges == wanted.collect());

    let mut traces = 0;
    for (at, claim) in document.claims().iter().enumerate() {
        let verdict = claim.check().unwrap();
        assert!(expected.invariants.get(at).is_none_or(|&it| it == verdict.holds()), "p{at}");
        if claim.formula().logic() != Logic::Ltl {
            verdict.short_proof().expect("the kernel accepts it");
        }
        if let Some(path) = verdict.path() {
            replay(program, &expected, &verdict, &path.trace().unwrap());
            traces += 1;
        }
    }
    traces
}

/// The same for the symbolic engine, which has only counts to compare.
fn compare_symbolic(program: &Program) -> usize {
    let (document, expected) = (read_by(Engine::Symbolic, &program.text), explore(program));
    if expected.initial.is_empty() {
        assert!(refusal(&document).contains("no initial state"));
        return 0;
    }
    let edges = expected.edges.values().map(|all| all.len() as u64).sum();
    assert_eq!(
        document.size(),
        Some((expected.edges.len(), Some(edges))),
        "{:?}",
        document.problems()
    );
    let mut traces = 0;
    for (at, claim) in document.claims().iter().enumerate() {
        let verdict = claim.check().unwrap();
        assert!(expected.invariants.get(at).is_none_or(|&it| it == verdict.holds()), "p{at}");
        if let Some(path) = verdict.path() {
            replay(program, &expected, &verdict, &path.trace().unwrap());
            traces += 1;
        }
    }
    traces
}

/// Runs `test`, and names the program if it fails.
pub fn about<T>(seed: u64, test: impl FnOnce(&Program) -> T) -> T {
    let program = program(seed);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&program)));
    outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", program.text))
}

#[test]
fn states_edges_and_traces_agree_with_trying_every_valuation() {
    for compare in [compare, compare_symbolic] {
        let traces: usize = (0..SEEDS).map(|seed| about(seed, compare)).sum();
        assert!(traces > 3 * SEEDS as usize, "only {traces} traces");
    }
}

/// The number of states, and `T` or `F` for each specification; `?` where there is no verdict.
fn answer(states: usize, verdicts: impl Iterator<Item = Option<bool>>) -> String {
    let letter = |it: Option<bool>| it.map_or('?', |holds| if holds { 'T' } else { 'F' });
    match states {
        0 => "0".into(),
        _ => format!("{states} {}", String::from_iter(verdicts.map(letter))),
    }
}

fn ask_nusmv(command: &str, program: &Program) -> String {
    let file = std::env::temp_dir().join(format!("unfold-random-{}.smv", std::process::id()));
    std::fs::write(&file, &program.text).unwrap();
    let checks = String::from_iter(
        (0..program.specifications).map(|at| format!("check_property -P p{at}\n")),
    );
    let mut child = Command::new(command)
        .args(["-int", "-dcx"])
        .arg(&file)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    write!(
        child.stdin.take().unwrap(),
        "go\nprint_reachable_states\n{checks}show_property\nquit\n"
    )
    .unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    std::fs::remove_file(file).unwrap();
    let (_, rest) = output.split_once("reachable states: ").expect("NuSMV accepts the program");
    // Each property is listed with a line such as `[CTL  True  N/A  p2]`.
    let verdicts = (0..program.specifications).map(|at| {
        let line = rest.lines().find(|line| line.ends_with(&format!(" p{at}]")))?;
        line.split_whitespace().nth(1)?.to_lowercase().parse().ok()
    });
    answer(rest.split(' ').next().unwrap().parse().unwrap(), verdicts)
}

/// `nusmv.txt` has NuSMV 2.7.0's answer for each seed. With `NUSMV` set to that program, ten times as
/// many seeds are tried on it, and `UPDATE_EXPECT` writes the file anew.
#[test]
fn verdicts_agree_with_nusmv() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/smv/nusmv.txt");
    let answers: Vec<String> = match std::env::var("NUSMV") {
        Ok(command) => (0..10 * SEEDS).map(|seed| ask_nusmv(&command, &program(seed))).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap().lines().map(String::from).collect(),
    };
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        std::fs::write(path, answers[..SEEDS as usize].join("\n") + "\n").unwrap();
    }
    assert!(answers.concat().matches(['T', 'F']).count() > 8 * SEEDS as usize);
    for (seed, wanted) in (0..).zip(&answers) {
        about(seed, |program| {
            let document = Document::read(&program.text);
            let found = answer(
                document.size().map_or(0, |it| it.0),
                verdicts(&document).into_iter().map(Some),
            );
            let agree = found.chars().zip(wanted.chars()).all(|(a, b)| a == b || b == '?');
            assert!(agree && found.len() == wanted.len(), "{found}, but NuSMV says {wanted}");
        });
    }
}
