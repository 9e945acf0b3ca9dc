use super::example::described;
use super::{Answer, Outcome, answer};
use crate::input::Arguments;
use crate::output::Output;
use crate::report::Failure;
use serde_json::json;
use unfold::ltl::{Positions, distinguish};
use unfold::{Formula, ctl};

#[derive(clap::Args)]
pub struct Equiv {
    /// A formula of CTL, LTL or CTL*
    a: String,
    /// Another
    b: String,
    /// Compare LTL formulas at position 0 only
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
        if ctl::is_branching(&a) || ctl::is_branching(&b) {
            return compare_models(&a, &b, out);
        }
        let (positions, relation) = match self.initial {
            true => (Positions::First, "initially equivalent"),
            false => (Positions::All, "equivalent"),
        };
        let Some(difference) = distinguish(&a, &b, positions)? else {
            let text = format!("{}\n  {a}\n  {b}", out.painted(relation, true));
            return Ok(Answer { is_yes: Some(true), text, json: json!({ "equivalent": true }) });
        };
        let (word, position) = (difference.word.to_string(), difference.position);
        let text = format!(
            "{}: they differ at position {position} of {word}\n  {}: {a}\n  {}: {b}",
            out.painted(&format!("not {relation}"), false),
            out.verdict(difference.left),
            out.verdict(!difference.left),
        );
        Ok(Answer {
            is_yes: Some(false),
            text,
            json: json!({ "equivalent": false, "word": word, "position": position }),
        })
    }
}

fn compare_models(a: &Formula, b: &Formula, out: &Output) -> Result<Answer, Failure> {
    let comparison = ctl::compare(a, b)?;
    let (is_yes, summary) = (comparison.is_equivalent(), comparison.summary());
    let mut json = is_yes.map_or(json!({}), |is_yes| json!({ "equivalent": is_yes }));
    let text = match comparison.examples().first() {
        Some(&(example, holds)) => {
            json["model"] = example.lab_file().into();
            json["holds"] = json!([holds, !holds]);
            json["smallest"] = example.is_smallest().into();
            json["implies"] = json!(comparison.implications());
            let verdict = out.painted("not equivalent", false);
            format!("{verdict}. {summary}{}", described(example, &[a, b], out)?)
        }
        None if is_yes.is_some() => format!("{}\n  {a}\n  {b}", out.painted("equivalent", true)),
        None => format!("undecided. {summary}\n  {a}\n  {b}"),
    };
    if let Some(states) = comparison.searched() {
        json["searched"] = states.into();
    }
    Ok(Answer { is_yes, text, json })
}
