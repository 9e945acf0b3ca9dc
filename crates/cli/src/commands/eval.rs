use super::{Answer, Outcome, answer, counted};
use crate::input::Arguments;
use crate::output::Output;
use crate::report::Failure;
use serde_json::json;

#[derive(clap::Args)]
pub struct Eval {
    /// An LTL formula, such as 'G (p -> F q)'
    formula: String,
    /// A lasso, such as '{p} {} ({p,q} {q})^w'
    word: String,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

impl Eval {
    pub fn run(self, out: &mut Output) -> Outcome {
        answer(out, self.json, |arguments, out| self.answer(arguments, out))
    }

    fn answer(&self, arguments: &mut Arguments, out: &Output) -> Result<Answer, Failure> {
        let formula = arguments.formula("FORMULA", &self.formula);
        let word = arguments.word(&self.word, formula.as_ref().ok());
        let (formula, word) = (formula?, word?);
        let evaluation = unfold::ltl::evaluate(&formula, &word)?;
        let (holds, bad_prefix) = (evaluation.holds, evaluation.bad_prefix);
        let prefix = match bad_prefix {
            _ if holds => String::new(),
            None => "\n  no bad prefix: every prefix has a continuation that satisfies it".into(),
            Some(0) => "\n  shortest bad prefix: 0 letters, since no word satisfies it".into(),
            Some(letters) => format!("\n  shortest bad prefix: {}", counted(letters, "letter")),
        };
        Ok(Answer {
            is_yes: Some(holds),
            text: format!("{} on {word}: {formula}{prefix}", out.verdict(holds)),
            json: json!({ "holds": holds, "bad_prefix": bad_prefix }),
        })
    }
}
