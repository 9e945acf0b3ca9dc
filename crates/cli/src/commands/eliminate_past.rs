use super::{Outcome, counted};
use crate::input::Arguments;
use crate::output::{Output, Status};
use unfold::Notation;

#[derive(clap::Args)]
pub struct EliminatePast {
    /// An LTL formula, such as 'G (green -> !Y red)'
    formula: String,
    /// Show the rewriting steps and both sizes, as comments above the result
    #[arg(long)]
    steps: bool,
}

impl EliminatePast {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut arguments = Arguments::default();
        let formula = arguments.formula("FORMULA", &self.formula);
        out.report(&arguments.reports);
        let formula = formula?;
        let elimination = unfold::ltl::eliminate_past(&formula)?;
        if self.steps {
            out.line(format_args!("% {formula}"));
            for (index, step) in elimination.steps.iter().enumerate() {
                out.line(format_args!(
                    "% {}. {}",
                    index + 1,
                    step.to_string().replace('\n', "\n% ")
                ));
            }
            let left_out = elimination.step_count - elimination.steps.len();
            if left_out > 0 {
                out.line(format_args!("% and {}", counted(left_out, "more step")));
            }
            let (before, after) = (formula.size(), elimination.formula.size());
            out.line(format_args!("% size: {before} before, {after} after"));
        }
        out.line(elimination.formula.spelled(Notation::Ascii));
        Ok(Status::Holds)
    }
}
