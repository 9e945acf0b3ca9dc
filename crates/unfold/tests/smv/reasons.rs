//! Reasons for programs: they name no numbered state, and what they say of steps and counts is so.

use crate::{lines, random, read};
use unfold::{Document, Model, Verdict};

/// A file's own constants may look like states' names, which are then made of other letters.
fn names_a_state(model: &Model, text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    text.contains('#') || words.any(|word| model.state(word).is_some())
}

/// All that is said of a verdict.
pub fn assert_speaks_of_variables(verdict: &Verdict) {
    let hint = verdict.fairness_hint().map(|hint| hint.explanation());
    for text in [Some(verdict.reason()), verdict.other_initial_states(), verdict.vacuity(), hint]
        .iter()
        .flatten()
    {
        assert!(!names_a_state(verdict.claim().model(), text), "{text}");
    }
}

#[test]
fn no_reason_has_a_numbered_state() {
    for seed in 0..150 {
        for claim in Document::read(&random::program(seed).text).claims() {
            assert_speaks_of_variables(&claim.check().unwrap());
        }
    }
}

/// The word after each `lead` in `text`, with the one before it.
fn around<'a>(text: &'a str, lead: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    text.match_indices(lead).map(move |(at, _)| {
        let after = text[at + lead.len()..].split([' ', ',', '.', ':', ')']).next().unwrap();
        (text[..at].rsplit(' ').next().unwrap(), after)
    })
}

#[test]
fn what_a_reason_says_of_steps_values_processes_and_counts_is_so() {
    let mut checked = [0; 5];
    for seed in 0..250 {
        let document = read(&lines::program(seed).text);
        for verdict in document.claims().iter().map(|claim| claim.check().unwrap()) {
            let (reason, trace, model) =
                (verdict.reason(), verdict.trace().unwrap(), verdict.claim().model());
            let value = |step: usize, name: &str| {
                &trace.steps[step].values[name[1..].parse::<usize>().unwrap()]
            };
            let looping = trace.loop_start.unwrap_or(0)..trace.steps.len();
            // "At step 3, x0 = 1 holds"
            if let Some((_, step)) = around(&reason, "At step ").next()
                && let Some((name, own)) =
                    around(reason.split(" hold").next().unwrap(), " = ").next()
            {
                assert_eq!(value(step.parse().unwrap(), name), own, "{reason}");
                checked[0] += 1;
            }
            for (name, own) in around(&reason, " stays ") {
                assert!(looping.clone().all(|step| value(step, name) == own), "{reason}");
                checked[1] += 1;
            }
            for (_, process) in around(&reason, " and only ") {
                assert!(
                    looping
                        .clone()
                        .all(|step| trace.steps[step].inputs[0].as_deref() == Some(process)),
                    "{reason}"
                );
                checked[2] += 1;
            }
            for (some, all) in around(&reason, " of the ").filter(|_| verdict.holds()) {
                assert_eq!(all.parse(), Ok(model.state_count()), "{reason}");
                checked[3] += 1;
                if let Ok(some) = some.parse::<usize>() {
                    let (name, own) = around(&reason, " = ").next().unwrap();
                    let has = |&state: &u32| model.values(state).contains(&(name, own.into()));
                    assert_eq!(model.states().filter(has).count(), some, "{reason}");
                    checked[4] += 1;
                }
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 20), "{checked:?}");
}

fn verdict(text: &str) -> Verdict {
    read(text).claims()[0].check().unwrap()
}

#[test]
fn a_starved_process_is_told_by_its_values_and_by_who_runs() {
    let text = "MODULE user(other) VAR at : {idle, wait, critical}; ASSIGN init(at) := idle;
          next(at) := case at = idle : wait; at = wait & other.at != critical : critical; at = critical : idle; TRUE : at; esac;
        MODULE main VAR p1 : process user(p2); p2 : process user(p1); FAIRNESS p2.running
        LTLSPEC G (p1.at = wait -> F p1.at = critical)";
    assert_eq!(
        verdict(text).reason(),
        "At step 1, p1.at = wait holds, but from step 1 on, p1.at = critical never holds. \
         Steps 1 to 3 repeat for ever: p1.at stays wait, and only p2 runs. \
         The counterexample is fair: its loop meets C₁ (p2.running)."
    );
}

#[test]
fn the_counterexample_to_an_invariant_about_steps_ends_with_that_step() {
    let text = "MODULE main IVAR up : boolean; VAR x : 0..2;
        ASSIGN init(x) := 0; next(x) := up ? min(x + 1, 2) : 0; INVARSPEC next(x) >= x";
    let (verdict, trace) = (verdict(text), verdict(text).trace().unwrap());
    assert_eq!(Vec::from_iter(trace.steps.iter().map(|step| &step.values[0])), ["0", "1", "0"]);
    assert_eq!(trace.steps[1].inputs, [Some("FALSE".into())]);
    assert_eq!(verdict.path().unwrap().to_string(), "s0 → s1 → s0");
    assert_eq!(
        verdict.reason(),
        "At step 1 (with x = 1), next(x) >= x does not hold. That is about the move from step 1 to step 2."
    );
}

#[test]
fn a_sequent_shows_a_state_by_the_values_that_the_formula_reads() {
    let text = "MODULE main VAR a : boolean; x : 0..1; b : boolean; DEFINE low := x = 0;
        INIT a & low & !b SPEC EF (low & b)";
    assert_eq!(
        verdict(text).proof().unwrap().root().unwrap().to_string(),
        "⟨x=0, ¬b⟩#0 ⊢ EF (low ∧ b)"
    );
}
