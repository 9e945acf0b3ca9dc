use crate::{DOOR, ask, subject};
use unfold::Document;
use unfold_view::Session;
use unfold_view::files::{ExportProof, Extent, ProofFormat};
use unfold_view::learn::attempt::{AttemptView, MakePlay, Play, Reply, ShowAttempt};
use unfold_workbook::Attempt;

struct Student {
    session: Session,
    formula: &'static str,
    attempt: Attempt,
    opponent: bool,
}

impl Student {
    fn new(formula: &'static str, opponent: bool) -> Self {
        Self {
            session: Session::with_model(DOOR),
            formula,
            attempt: Attempt { holds: true, ..Attempt::default() },
            opponent,
        }
    }

    fn of(&self) -> ShowAttempt {
        ShowAttempt {
            subject: subject(self.formula),
            attempt: self.attempt.clone(),
            opponent: self.opponent,
        }
    }

    fn view(&mut self) -> AttemptView {
        let of = self.of();
        ask(&mut self.session, of)
    }

    fn play(&mut self, play: Play) -> Reply {
        let (of, reply);
        of = self.of();
        (self.attempt, reply) = ask(&mut self.session, MakePlay { of, play });
        reply
    }

    fn apply(&mut self, rule: &str, successor: Option<&str>) -> Reply {
        self.play(Play::Apply { rule: rule.into(), successor: successor.map(String::from) })
    }

    fn verified(&mut self) -> Result<unfold::Verified, unfold::Error> {
        let export = ExportProof {
            subject: subject(self.formula),
            extent: Extent::Own(self.attempt.clone()),
            format: ProofFormat::Json,
        };
        Document::read(&format!("{DOOR} shut. {}.", self.formula)).claims()[0]
            .verify(crate::save(&mut self.session, export).0)
    }
}

#[test]
fn a_detour_is_blamed_on_the_step_that_took_it_and_can_be_taken_back() {
    let mut student = Student::new("ef(light)", false);
    assert_eq!(
        student.apply("AG1", None).message.to_string(),
        "AG₁ cannot conclude EF light: its outermost form fits EF₁ or EF₂."
    );
    student.apply("EF2", None);
    assert_eq!(student.apply("EF2", None).waiting.as_deref(), Some("EF2"));
    student.apply("EF2", Some("shut"));
    let reply = student.play(Play::Assess);
    assert_eq!(reply.culprit, Some(1));
    assert!(reply.message.to_string().contains("The wrong turn was EF₂ with the successor shut"));
    assert!(!student.attempt.revealed && student.verified().is_err());

    student.play(Play::TakeBack);
    assert_eq!(student.play(Play::Hint).message.to_string(), "Try EF₂ with the successor wide.");
    student.play(Play::Finish);
    assert!(student.attempt.revealed && student.verified().unwrap().holds);
}

#[test]
fn on_a_false_formula_the_wrong_turn_is_the_choice_to_prove_it() {
    let mut student = Student::new("AG (light -> AF FALSE)", false);
    student.apply("AG2", None);
    // ∨₁ would have closed this branch, and still not the proof.
    student.apply("or2", None);
    let secretive = student.play(Play::Assess).message.to_string();
    assert!(secretive.contains("cannot be proved") && !secretive.contains("false"), "{secretive}");
    student.attempt.revealed = true;
    let reply = student.play(Play::Assess);
    assert!(
        reply.culprit.is_none()
            && reply.message.to_string().contains("The wrong turn was choosing to prove"),
        "{reply:?}"
    );
}

#[test]
fn of_two_wrong_turns_the_one_that_lost_the_proof_is_blamed() {
    let mut student = Student::new("((dark | light) & light) | dark", false);
    for rule in ["or1", "and", "or2"] {
        student.apply(rule, None);
    }
    assert_eq!(student.play(Play::Assess).culprit, Some(0));
}

#[test]
fn an_edit_of_the_model_keeps_the_steps_that_still_apply() {
    let mut student = Student::new("AX AX (dark | light)", false);
    student.play(Play::Finish);
    let steps = student.attempt.steps.len();
    student.session = Session::with_model(&DOOR.replace("[shut, wide]", "[wide, ajar, shut]"));
    assert_eq!((student.view().open_goals, student.view().dropped), (1, 0));
    student.session = Session::with_model(&DOOR.replace("[light]", "[]"));
    assert_eq!((student.view().open_goals, student.view().dropped), (1, 1));
    assert_eq!(student.attempt.steps.len(), steps);
}

#[test]
fn the_opponent_leads_to_a_loop_or_a_false_literal() {
    let mut student = Student::new("af(light)", true);
    student.apply("AF2", None);
    assert!(
        student
            .apply("AF2", None)
            .message
            .to_string()
            .ends_with("picks shut ⊢_[shut, ajar] AF light.")
    );
    assert!(student.view().lost.unwrap().to_string().starts_with("The path has come back to shut"));

    let mut student = Student::new("ag(neg(light))", true);
    for _ in 0..3 {
        assert_eq!(student.view().lost, None);
        student.apply("AG2", None);
    }
    assert_eq!(
        student.view().lost.unwrap().to_string(),
        "light is among the labels of wide, so no rule proves ¬light."
    );
}

#[test]
fn whatever_rules_are_tried_against_the_opponent_the_attempt_is_lost() {
    let rules: Vec<_> = unfold_kernel::Rule::all().map(|rule| rule.name()).collect();
    let mut rng = fastrand::Rng::with_seed(3);
    for formula in [
        "AF AG light",
        "EG dark | EX light",
        "AG AF light",
        "A[!light U light]",
        "E[light R dark] & dark",
        "EF FALSE",
    ] {
        for _ in 0..3 {
            let mut student = Student::new(formula, true);
            let lost = (0..3000).any(|_| {
                student.apply(
                    &rules[rng.usize(..rules.len())],
                    Some(["shut", "ajar", "wide"][rng.usize(..3)]),
                );
                student.view().lost.is_some()
            });
            assert!(lost, "{formula}");
        }
    }
}

#[test]
fn under_fairness_the_opponent_goes_round_a_fair_loop_and_the_game_ends() {
    let model = "hub <-> left, right\nhub -> hub, out\nout -> hub\nfair left\nfair right";
    let mut student =
        Student { session: Session::with_model(model), ..Student::new("AF out", true) };
    let rules = student.view().rules;
    let is_offered = |rule: &str| rules.iter().any(|own| own == rule);
    assert_eq!(["fair-AF", "AF1", "AF2", "strong-AF"].map(is_offered), [true, true, false, false]);
    let lost = (0..12).find_map(|_| {
        assert!(student.apply("unfair-loop", None).bad && student.apply("AF2", None).bad);
        student.apply("fair-AF", None);
        student.view().lost
    });
    assert!(lost.unwrap().to_string().contains("has met every constraint on the way"));
}

#[test]
fn under_strong_fairness_one_rule_leaves_a_whole_loop_or_the_game_is_lost() {
    let model = "try -> lost, done\nlost -> try\ndone -> done\nfair strong try -> done";
    let mut student =
        Student { session: Session::with_model(model), ..Student::new("AF done", true) };
    assert!(student.apply("fair-AF", None).message.to_string().ends_with("use strong AF†."));
    for rule in ["strong-AF", "AF1", "p"] {
        assert!(!student.apply(rule, None).bad, "{rule}");
    }
    assert_eq!(student.view().open_goals, 0);

    let model = model.replace("strong try -> done", "weak try -> done\nfair strong lost -> try");
    let mut student =
        Student { session: Session::with_model(&model), ..Student::new("AF done", true) };
    assert!(
        student.apply("strong-AF", None).message.to_string().ends_with("can stay in {try, lost}.")
    );
    assert!(student.view().lost.unwrap().to_string().contains("stay there for ever"));
}
