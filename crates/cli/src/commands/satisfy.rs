use super::{Answer, Outcome, answer};
use crate::input::Arguments;
use crate::output::Output;
use crate::report::Failure;
use serde_json::json;
use unfold::ltl::{falsify, satisfy};

#[derive(clap::Args)]
pub struct Satisfy {
    /// An LTL formula
    formula: String,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

impl Satisfy {
    pub fn satisfiable(self, out: &mut Output) -> Outcome {
        answer(out, self.json, |arguments, out| self.search(arguments, out, "satisfiable", true))
    }

    pub fn valid(self, out: &mut Output) -> Outcome {
        answer(out, self.json, |arguments, out| self.search(arguments, out, "valid", false))
    }

    /// Decides `property` by looking for a word on which the formula has this `value`.
    fn search(
        &self,
        arguments: &mut Arguments,
        out: &Output,
        property: &str,
        value: bool,
    ) -> Result<Answer, Failure> {
        let formula = arguments.formula("FORMULA", &self.formula)?;
        let word = if value { satisfy(&formula) } else { falsify(&formula) }?;
        let is_yes = word.is_some() == value;
        let verdict = if is_yes { property.into() } else { format!("not {property}") };
        let mut text = format!("{}: {formula}", out.painted(&verdict, is_yes));
        let mut json = json!({ property: is_yes });
        if let Some(word) = word {
            text += &format!("\n  {} on {word}", out.verdict(value));
            json["word"] = word.to_string().into();
        }
        Ok(Answer { is_yes, text, json })
    }
}
