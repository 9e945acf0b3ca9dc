//! The engine against a literal search through the rules, and its proofs against the kernel.

mod fair;
mod fair_oracle;
mod random;
mod search;
mod short;

use std::collections::BTreeSet;
use std::sync::Arc;
use unfold_ctl::{Labelling, rounds};
use unfold_kernel::{Choice, Sequent};
use unfold_logic::{Kripke, Model, StateId};
use unfold_syntax::read_formula;

type Edges = BTreeSet<(StateId, StateId)>;

/// Grows a whole proof, passing each step through the kernel. Gives the edges that it used.
fn prove(
    labelling: &Labelling,
    root: Sequent,
    choose: impl Fn(&Sequent) -> Option<Choice>,
) -> Edges {
    let (kernel, mut open, mut edges) = (labelling.kernel(), vec![root], Edges::new());
    while let Some(goal) = open.pop() {
        let choice = choose(&goal).expect("a rule for a provable sequent");
        let premises = kernel.apply(&goal, &choice).unwrap();
        kernel.check(&goal, choice.rule, &premises).unwrap();
        let here = choice.rule.instance(kernel.table, goal.formula).unwrap().here.len();
        match choice.region {
            Some(_) => edges.extend(kernel.edges(&goal, &choice)),
            None => {
                edges.extend(premises[here..].iter().map(|premise| (goal.state, premise.state)))
            }
        }
        open.extend(premises);
    }
    edges
}

fn labelled(model: Model, formula: &str) -> Labelling {
    let formula = read_formula(formula, None).value.unwrap();
    Labelling::new(&Kripke::labelled(Arc::new(model), 0, &formula), &formula, &mut |_| {}).unwrap()
}

fn graph(count: u32, successors: impl Fn(u32) -> Vec<u32>) -> Model {
    let atoms =
        |state| if state + 1 == count { vec!["p".into(), "q".into()] } else { vec!["p".into()] };
    Model::from_rows((0..count).map(|state| (format!("s{state}"), successors(state), atoms(state))))
}

#[test]
fn labelling_agrees_with_a_search_through_the_rules() {
    random::cases(3000, |labelling, formula, _| {
        let model = labelling.model();
        for state in model.states() {
            let expected = search::provable(model, formula.table(), state, &[], formula.root());
            assert_eq!(labelling.holds(state), expected, "{formula} at {state} of {model:?}");
        }
    });
}

#[test]
fn every_verdict_has_a_proof_that_the_kernel_accepts_and_its_edges_are_reported() {
    random::cases(1500, |labelling, formula, _| {
        let edges = prove(labelling, labelling.root(0), |goal| labelling.choose(goal));
        assert_eq!(Edges::from_iter(labelling.edges_used(0, usize::MAX)), edges, "{formula}");
    });
}

#[test]
fn with_any_u_provability_agrees_with_the_search_and_hints_end_in_a_proof() {
    let mut lost_by_detour = 0;
    random::cases(800, |labelling, _, rng| {
        let (model, table) = (labelling.model(), labelling.form().table());
        for (formula, _) in table.ctl_subformulas() {
            let visited: Vec<_> = model.states().filter(|_| rng.u8(..3) == 0).collect();
            let state = rng.u32(model.states());
            let goal =
                Sequent { state, visited: visited.iter().copied().collect(), met: 0, formula };
            let expected = search::provable(model, table, state, &visited, formula);
            assert_eq!(
                labelling.is_provable(&goal),
                expected,
                "{}",
                labelling.kernel().quote(&goal)
            );
            if expected {
                prove(labelling, goal, |goal| labelling.advise(goal));
            } else {
                assert_eq!(labelling.advise(&goal), None);
                lost_by_detour += usize::from(labelling.satisfies(state, formula));
            }
        }
    });
    assert!(lost_by_detour > 50, "the cases must include true but unprovable sequents");
}

#[test]
fn a_witness_is_a_path_of_the_model_and_a_complete_one_proves_the_verdict_alone() {
    let mut complete = 0;
    random::cases(3000, |labelling, formula, _| {
        let Some(witness) = labelling.witness(0) else { return };
        let model = labelling.model();
        let path = [&witness.stem[..], &witness.cycle].concat();
        let after = |i: usize| match i + 1 < path.len() {
            true => Some(i + 1),
            false => (!witness.cycle.is_empty()).then_some(witness.stem.len()),
        };
        assert_eq!(path[0], 0);
        for (i, &state) in path.iter().enumerate() {
            assert!(
                after(i).is_none_or(|j| model.successors(state).contains(&path[j])),
                "{formula}"
            );
        }
        if witness.complete {
            let line = Model::from_rows(path.iter().enumerate().map(|(i, &state)| {
                let atoms = model.labels(state).iter().map(|&p| model.atom_name(p).to_owned());
                (i.to_string(), after(i).map(|j| j as u32).into_iter().collect(), atoms.collect())
            }));
            let verdict = search::provable(&line, formula.table(), 0, &[], formula.root());
            assert_eq!(verdict, labelling.holds(0), "{formula}");
            complete += 1;
        }
    });
    assert!(complete > 1000);
}

#[test]
fn a_lasso_is_a_shortest_one() {
    fn shortest(model: &Model, path: &[StateId]) -> Option<usize> {
        let from = |next: &StateId| match path.contains(next) {
            true => Some(path.len()),
            false => shortest(model, &[path, &[*next]].concat()),
        };
        model.successors(*path.last()?).iter().filter_map(from).min()
    }
    for seed in 0..500 {
        let rng = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
        let pick = || rng.borrow_mut().u32(..14);
        let labelling = labelled(graph(14, |_| vec![pick(), pick()]), "EG p");
        let witness = labelling.witness(0).unwrap();
        assert_eq!(
            Some(witness.stem.len() + witness.cycle.len()),
            shortest(labelling.model(), &[0])
        );
    }
}

#[test]
fn the_textbook_rounds_end_on_the_engines_sets() {
    random::cases(2000, |labelling, formula, _| {
        let kripke = Kripke::labelled(Arc::new(labelling.model().clone()), 0, formula);
        let stages = rounds::stages(&kripke, formula).unwrap().stages;
        let settled: Vec<_> = stages.iter().filter(|stage| stage.settled).collect();
        assert_eq!(settled.len(), formula.table().ctl_subformulas().count());
        for stage in settled {
            let expected = labelling.states(labelling.form().image(stage.subformula));
            assert_eq!(&stage.states, expected, "{formula}");
        }
    });
}

#[test]
fn a_proof_of_factorial_size_opens_along_any_branch() {
    let labelling = labelled(graph(30, |_| (0..30).collect()), "AG p");
    let mut goal = labelling.root(0);
    for state in 1..30 {
        let premises = labelling.kernel().apply(&goal, &labelling.choose(&goal).unwrap()).unwrap();
        assert_eq!(premises.len(), 31);
        goal = premises[1 + state].clone();
    }
    assert_eq!(goal.visited.to_vec(), (0..29).collect::<Vec<_>>());
}

#[test]
fn nothing_recurses_on_a_long_ring() {
    const STATES: u32 = 100_000;
    let ring = || graph(STATES, |state| vec![(state + 1) % STATES]);
    assert_eq!(
        labelled(ring(), "AG p & AF q -> EF q").witness(0).unwrap().stem.len(),
        STATES as usize
    );
    assert_eq!(labelled(ring(), "EG p").witness(0).unwrap().cycle.len(), STATES as usize);
}

#[test]
fn rounds_are_distances_also_where_thousands_of_states_enter_at_once() {
    // A tree whose edges lead to its root, the last state, with the states' order scrambled.
    const COUNT: u32 = 16_381;
    let state = |node: u32| (node * 7919 + COUNT - 1) % COUNT;
    let mut parents = vec![Vec::new(); COUNT as usize];
    (1..COUNT).for_each(|node| parents[state(node) as usize].push(state((node - 1) / 2)));
    parents[state(0) as usize].push(state(0));
    for formula in ["EF q", "AF q"] {
        let labelling = labelled(graph(COUNT, |state| parents[state as usize].clone()), formula);
        for node in 0..COUNT {
            let round = labelling.round(labelling.form().goal(true), state(node));
            assert_eq!(round, Some((node + 1).ilog2()), "{formula} at node {node}");
        }
    }
}
