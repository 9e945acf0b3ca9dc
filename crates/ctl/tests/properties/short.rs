//! Short proofs: the engine's are accepted, and whatever is accepted is true.

use crate::{graph, labelled, random};
use fastrand::Rng;
use unfold_ctl::Labelling;
use unfold_kernel::{Choice, Rule, Sequent, ShortLine, ShortProof, ShortRefusal};
use unfold_logic::Ctl;

#[test]
fn every_verdict_has_a_short_proof_of_true_lines_that_the_kernel_accepts() {
    random::cases(3000, |labelling, formula, _| {
        let (proof, model) = (labelling.short_proof(&[0]).unwrap(), labelling.model());
        assert_eq!(labelling.kernel().check_short(&proof), Ok(()), "{formula} in {model:?}");
        assert_eq!(proof.lines[0].sequent(), labelling.root(0));
        assert!(proof.lines.iter().all(|line| labelling.satisfies(line.state, line.formula)));
        assert!(
            (1..proof.lines.len() as u32).all(|line| proof.references.contains(&line)),
            "{formula}"
        );
    });
}

/// Lines that each follow by some rule, chosen at random and without a look at the labels.
fn forged(labelling: &Labelling, root: Sequent, rng: &mut Rng) -> Option<ShortProof> {
    let (kernel, mut facts, mut proof) = (labelling.kernel(), vec![root], ShortProof::default());
    while let Some(goal) = facts.get(proof.lines.len()).cloned() {
        let successor = rng.choice(kernel.model().successors(goal.state)).copied();
        let applied = Rule::all().filter_map(|rule| {
            Some((rule, kernel.apply(&goal, &Choice::new(rule, successor)).ok()?))
        });
        let (rule, premises) = rng.choice(Vec::from_iter(applied))?;
        let number = |premise: Sequent| {
            let fact = Sequent::new(premise.state, premise.formula);
            facts.extend((!facts.contains(&fact)).then(|| fact.clone()));
            facts.iter().position(|other| *other == fact).unwrap() as u32
        };
        proof.push(
            ShortLine { state: goal.state, formula: goal.formula, rule },
            premises.into_iter().map(number),
        );
    }
    Some(proof)
}

fn rests_on_itself(proof: &ShortProof, line: usize) -> bool {
    let mut reached = proof.premises(line).to_vec();
    for _ in 0..proof.lines.len() {
        reached.extend(reached.clone().iter().flat_map(|&other| proof.premises(other as usize)));
        reached.sort_unstable();
        reached.dedup();
    }
    reached.contains(&(line as u32))
}

#[test]
fn a_forged_proof_is_refused_at_the_first_line_for_f_or_u_on_a_cycle_and_is_otherwise_true() {
    let (mut accepted, mut refused) = (0, 0);
    random::cases(3000, |labelling, formula, rng| {
        let table = labelling.form().table();
        for holds in [true, false, true, false] {
            let root = Sequent::new(0, labelling.form().goal(holds));
            let Some(proof) = forged(labelling, root, rng) else { continue };
            let is_least = |line: usize| {
                matches!(
                    table.ctl(proof.lines[line].formula),
                    Some(Ctl::Finally(..) | Ctl::Until(..))
                )
            };
            let first = (0..proof.lines.len())
                .find(|&line| is_least(line) && rests_on_itself(&proof, line));
            match labelling.kernel().check_short(&proof) {
                Ok(()) => {
                    assert_eq!((first, holds), (None, labelling.holds(0)), "{formula}");
                    accepted += 1;
                }
                Err((line, ShortRefusal::Cycle(cycle))) => {
                    assert_eq!((Some(line), cycle[0] as usize), (first, line), "{formula}");
                    let next = cycle.iter().cycle().skip(1);
                    assert!(
                        cycle
                            .iter()
                            .zip(next)
                            .all(|(&from, to)| proof.premises(from as usize).contains(to))
                    );
                    refused += 1;
                }
                other => panic!("{formula}: {other:?}"),
            }
        }
    });
    assert!(accepted > 1000 && refused > 200, "{accepted} accepted, {refused} refused");
}

#[test]
fn its_size_is_linear_where_the_tree_is_factorial_and_long_chains_overflow_no_stack() {
    let complete = labelled(graph(60, |_| (0..60).collect()), "AG EF q").short_proof(&[0]).unwrap();
    assert_eq!(complete.lines.len(), 60 + 60 + 1);
    let ring = labelled(graph(50_000, |state| vec![(state + 1) % 50_000]), "AG (AF q & EG p)");
    let proof = ring.short_proof(&[0]).unwrap();
    assert_eq!((proof.lines.len(), ring.kernel().check_short(&proof)), (5 * 50_000 + 1, Ok(())));
}

#[test]
fn labels_and_short_proofs_keep_to_the_budget() {
    use unfold_logic::budget::{Budget, Exceeded};
    let ring = labelled(graph(10_000, |state| vec![(state + 1) % 10_000]), "AG EF q");
    let formula = unfold_syntax::read_formula("AG EF q", None).value.unwrap();
    let label = || unfold_ctl::Labelling::new(ring.kripke(), &formula, &mut |_| {}).err();
    for (budget, limit) in [
        (Budget { work: 10_000, ..Budget::current() }, Exceeded::Work),
        (Budget { bytes: 1_000, ..Budget::current() }, Exceeded::Bytes),
    ] {
        assert_eq!(budget.run(label), Some(unfold_ctl::Error::Budget(limit)));
        assert!(budget.run(|| ring.short_proof(&[0])).is_none());
    }
    let enough = Budget { work: 2_000_000, bytes: 2_000_000, ..Budget::current() };
    assert!(enough.run(|| label().is_none() && ring.short_proof(&[0]).is_some()));
}
