use super::{Answer, Outcome, answer};
use crate::input::Arguments;
use crate::output::Output;
use crate::report::Failure;
use serde_json::json;
use unfold::ltl::{Positions, distinguish};

#[derive(clap::Args)]
pub struct Equiv {
    /// An LTL formula
    a: String,
    /// Another
    b: String,
    /// Compare them at position 0 only
    #[arg(long)]
    initial: bool,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

impl Equiv {
    pub fn run(self, out: &mut Output) -> Outcome {
        answer(out, self.json, |arguments, out| self.answer(arguments, out))
    }

    fn answer(&self, arguments: &mut Arguments, out: &Output) -> Result<Answer, Failure> {
        let (a, b) = (arguments.formula("A", &self.a), arguments.formula("B", &self.b));
        let (a, b) = (a?, b?);
        let (positions, relation) = match self.initial {
            true => (Positions::First, "initially equivalent"),
            false => (Positions::All, "equivalent"),
        };
        let Some(difference) = distinguish(&a, &b, positions)? else {
            let text = format!("{}\n  {a}\n  {b}", out.painted(relation, true));
            return Ok(Answer { is_yes: true, text, json: json!({ "equivalent": true }) });
        };
        let (word, position) = (difference.word.to_string(), difference.position);
        let text = format!(
            "{}: they differ at position {position} of {word}\n  {}: {a}\n  {}: {b}",
            out.painted(&format!("not {relation}"), false),
            out.verdict(difference.left),
            out.verdict(!difference.left),
        );
        Ok(Answer {
            is_yes: false,
            text,
            json: json!({ "equivalent": false, "word": word, "position": position }),
        })
    }
}
