use super::example::described;
use super::{Answer, Outcome, answer};
use crate::input::Arguments;
use crate::output::Output;
use crate::report::Failure;
use serde_json::json;
use unfold::ctl;
use unfold::ltl::{falsify, satisfy};

#[derive(clap::Args)]
pub struct Satisfy {
    /// A formula of CTL, LTL or CTL*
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

    /// Decides `property` by looking for a word, or a model, on which the formula has this `value`.
    fn search(
        &self,
        arguments: &mut Arguments,
        out: &Output,
        property: &str,
        value: bool,
    ) -> Result<Answer, Failure> {
        let formula = arguments.formula("FORMULA", &self.formula)?;
        let (exists, evidence, mut json) = if ctl::is_branching(&formula) {
            let search = if value { ctl::satisfy(&formula) } else { ctl::falsify(&formula) }?;
            if let Some(states) = search.searched() {
                let what = if value { "satisfies it" } else { "violates it" };
                let text =
                    format!("undecided: {formula}\n  {}", ctl::searched_in_vain(states, what));
                return Ok(Answer { is_yes: None, text, json: json!({ "searched": states }) });
            }
            match search.example() {
                Some(example) => {
                    let json =
                        json!({ "model": example.lab_file(), "smallest": example.is_smallest() });
                    (true, described(example, &[&formula], out)?, json)
                }
                None => (false, String::new(), json!({})),
            }
        } else {
            match if value { satisfy(&formula) } else { falsify(&formula) }? {
                Some(word) => {
                    let evidence = format!("\n  {} on {word}", out.verdict(value));
                    (true, evidence, json!({ "word": word.to_string() }))
                }
                None => (false, String::new(), json!({})),
            }
        };
        let is_yes = exists == value;
        json[property] = is_yes.into();
        let verdict = if is_yes { property.into() } else { format!("not {property}") };
        let text = format!("{}: {formula}{evidence}", out.painted(&verdict, is_yes));
        Ok(Answer { is_yes: Some(is_yes), text, json })
    }
}
