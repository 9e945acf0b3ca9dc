use super::{Outcome, counted};
use crate::input::Arguments;
use crate::output::{Output, Status};
use unfold::Notation;
use unfold::ltl;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Rewrite the formula, rule by rule
    Separation,
    /// Go through its minimal automaton, and use separation where that does not apply
    Automata,
}

#[derive(clap::Args)]
pub struct EliminatePast {
    /// An LTL formula, such as 'G (green -> !Y red)'
    formula: String,
    /// Show the rewriting steps and both sizes, as comments above the result
    #[arg(long)]
    steps: bool,
    /// The route to take [default: both, for the smaller result]
    #[arg(long, value_enum)]
    method: Option<Method>,
}

impl EliminatePast {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut arguments = Arguments::default();
        let formula = arguments.formula("FORMULA", &self.formula);
        out.report(&arguments.reports);
        let formula = formula?;
        let elimination = match self.method {
            None => ltl::eliminate_past(&formula),
            Some(Method::Separation) => ltl::eliminate_past_by(&formula, ltl::Method::Separation),
            Some(Method::Automata) => ltl::eliminate_past_by(&formula, ltl::Method::Automata),
        }?;
        if self.steps {
            out.line(format_args!("% {formula}"));
            for (index, step) in elimination.steps.iter().enumerate() {
                out.line(format_args!(
                    "% {}. {}",
                    index + 1,
                    step.to_string().replace('\n', "\n% ")
                ));
                if let Some(whole) = step.whole.as_ref().filter(|whole| **whole != step.after) {
                    out.line(format_args!(
                        "%    so far: {}",
                        whole.to_string().replace('\n', "\n% ")
                    ));
                }
            }
            let left_out = elimination.step_count - elimination.steps.len();
            if left_out > 0 {
                out.line(format_args!("% and {}", counted(left_out, "more step")));
            }
            let route = match (elimination.method, self.method) {
                (ltl::Method::Automata, _) => "automata",
                (_, Some(Method::Automata)) => {
                    "separation, since automata do not cover the formula"
                }
                _ => "separation",
            };
            let proof = if elimination.is_proved_whole { "as a whole" } else { "step by step" };
            out.line(format_args!("% by {route}; proved {proof}"));
            let (before, after) = (formula.size(), elimination.formula.size());
            out.line(format_args!("% size: {before} before, {after} after"));
        }
        out.data(elimination.formula.spelled(Notation::Ascii));
        Ok(Status::Holds)
    }
}
