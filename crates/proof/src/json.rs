//! Proofs as JSON. They nest as deeply as a path is long, so neither direction recurses.

use crate::short::json::WrittenLine;
use crate::{Shape, Tree};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;
use unfold_logic::Notation;

/// The format's version. A proof without one is of version 1.
pub(crate) const VERSION: u64 = 1;

/// `text` as a JSON string.
pub(crate) fn string(text: &str) -> String {
    serde_json::to_string(text).expect("any text can be written")
}

/// `{"holds", "proof": NODE}`. An open goal's rule is `null`; a node whose premises are left out
/// has `"folded": true`. One that has met fairness constraints has their number as `"met"`.
pub fn write(tree: &Tree, holds: bool) -> String {
    let (model, table) = (tree.kernel.model(), tree.kernel.table);
    let mut json = format!("{{\"version\":{VERSION},\"holds\":{holds},\"proof\":");
    let mut open = 0;
    for line in tree.preorder(0).into_iter().map(|line| &tree[line]).filter(|line| line.more == 0) {
        if open > line.depth {
            json += &"]}".repeat((open - line.depth) as usize);
            json += ",";
        }
        let visited: Vec<_> =
            line.sequent.visited.to_vec().iter().map(|&s| string(model.name(s))).collect();
        let formula =
            table.print(line.sequent.formula, Notation::Term, usize::MAX).math.to_string();
        let rule =
            line.inference.as_ref().map_or("null".into(), |made| string(&made.choice.rule.name()));
        let met = match line.sequent.met {
            0 => String::new(),
            met => format!("\"met\":{met},"),
        };
        let partial = line.shape() == Shape::Folded
            || line.children.iter().any(|&child| tree[child].more > 0);
        json += &format!(
            "{{\"state\":{},\"visited\":[{}],\"formula\":{},\"rule\":{rule},{met}{}\"premises\":[",
            string(model.name(line.sequent.state)),
            visited.join(","),
            string(&formula),
            if partial { "\"folded\":true," } else { "" },
        );
        open = line.depth + 1;
    }
    json + &"]}".repeat(open as usize) + "}\n"
}

/// A step as it was written, not yet checked.
#[derive(Default)]
pub struct WrittenStep {
    /// Where it starts in the text.
    pub offset: usize,
    pub state: Option<String>,
    pub visited: Vec<String>,
    pub met: u32,
    pub formula: Option<String>,
    pub rule: Option<String>,
    pub folded: bool,
    pub premises: Vec<usize>,
}

/// A proof as it was written, not yet checked.
pub struct WrittenProof {
    /// The verdict that it claims.
    pub holds: bool,
    pub body: WrittenBody,
}

/// Neither list is empty.
pub enum WrittenBody {
    /// Each conclusion before its premises.
    Tree(Vec<WrittenStep>),
    Short(Vec<WrittenLine>),
}

/// Why a text is not a proof.
pub struct Malformed {
    /// The byte at which the fault is.
    pub offset: usize,
    pub message: String,
}

pub(crate) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
}

impl Scanner<'_> {
    fn error(&self, message: impl Into<String>) -> Malformed {
        Malformed { offset: self.at, message: message.into() }
    }

    pub fn eat(&mut self, token: char) -> bool {
        let rest = self.text[self.at..].trim_start();
        let found = rest.starts_with(token);
        self.at = self.text.len() - rest.len() + usize::from(found);
        found
    }

    pub fn expect(&mut self, token: char, what: &str) -> Result<(), Malformed> {
        if self.eat(token) { Ok(()) } else { Err(self.error(format!("expected {what}"))) }
    }

    pub fn value<T: DeserializeOwned>(&mut self, what: &str) -> Result<T, Malformed> {
        let mut values = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let value = values
            .next()
            .and_then(Result::ok)
            .ok_or_else(|| self.error(format!("expected {what}")))?;
        self.at += values.byte_offset();
        Ok(value)
    }

    /// The next key of an object, or `None` at its end.
    pub fn key(&mut self, first: bool) -> Result<Option<String>, Malformed> {
        if self.eat('}') {
            return Ok(None);
        }
        if !first {
            self.expect(',', "`,` or `}`")?;
        }
        let key = self.value("a field's name in double quotes")?;
        self.expect(':', "`:`").map(|()| Some(key))
    }

    fn name(&self, value: Value) -> Result<String, Malformed> {
        match value {
            Value::String(name) => Ok(name),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(self.error("expected a state's name")),
        }
    }

    pub fn state(&mut self) -> Result<String, Malformed> {
        let name = self.value("a state's name")?;
        self.name(name)
    }

    fn steps(&mut self) -> Result<Vec<WrittenStep>, Malformed> {
        let mut steps = Vec::<WrittenStep>::new();
        // The steps whose closing brace is still to come, the innermost last.
        let mut stack = Vec::<usize>::new();
        // Whether the next token starts a step.
        let mut starts = true;
        loop {
            if starts {
                self.expect(
                    '{',
                    "a step: an object with state, visited, formula, rule and premises",
                )?;
                let step = steps.len();
                if let Some(&conclusion) = stack.last() {
                    steps[conclusion].premises.push(step);
                }
                stack.push(step);
                steps.push(WrittenStep { offset: self.at - 1, ..WrittenStep::default() });
            }
            let Some(&top) = stack.last() else { return Ok(steps) };
            let (key, step) = (self.key(std::mem::take(&mut starts))?, &mut steps[top]);
            match key.as_deref() {
                Some("state") => step.state = Some(self.state()?),
                Some("visited") => {
                    let names: Vec<Value> = self.value("a list of states")?;
                    step.visited =
                        names.into_iter().map(|name| self.name(name)).collect::<Result<_, _>>()?;
                }
                // Without constraints this field may be anything, like any other that is unknown.
                Some("met") => {
                    let met = self.value::<Value>("a number")?.as_u64();
                    step.met = met.and_then(|met| met.try_into().ok()).unwrap_or(u32::MAX);
                }
                Some("formula") => step.formula = Some(self.value("a formula in double quotes")?),
                Some("rule") => step.rule = self.value("a rule's name in double quotes")?,
                Some("folded") => step.folded = self.value("true or false")?,
                Some("premises") => {
                    self.expect('[', "a list of premises")?;
                    starts = !self.eat(']');
                }
                Some(_) => drop(self.value::<IgnoredAny>("a value")?),
                None => {
                    stack.pop();
                    starts = !stack.is_empty() && self.eat(',');
                    if !stack.is_empty() && !starts {
                        self.expect(']', "`,` or `]`")?;
                    }
                }
            }
        }
    }
}

pub fn read(text: &str) -> Result<WrittenProof, Malformed> {
    let mut scanner = Scanner { text, at: 0 };
    let mut holds = None;
    let mut body = None;
    let mut first = true;
    scanner.expect('{', "a JSON object with \"holds\", and \"proof\" or \"lines\"")?;
    while let Some(key) = scanner.key(std::mem::take(&mut first))? {
        match key.as_str() {
            "holds" => holds = Some(scanner.value("true or false")?),
            "proof" => body = Some(Ok(WrittenBody::Tree(scanner.steps()?))),
            // Beside "proof", this field may be anything, like any other that is unknown.
            "lines" if body.is_none() => {
                let start = scanner.at;
                body = Some(match scanner.lines() {
                    Ok(lines) => Ok(WrittenBody::Short(lines)),
                    Err(fault) => {
                        scanner.at = start;
                        match scanner.value::<IgnoredAny>("a value") {
                            Ok(_) => Err(fault),
                            Err(_) => return Err(fault),
                        }
                    }
                });
            }
            "version" if scanner.value::<u64>("a number")? > VERSION => {
                return Err(scanner.error("this proof was written by a newer version of Unfold"));
            }
            "version" => {}
            _ => drop(scanner.value::<IgnoredAny>("a value")?),
        }
    }
    if !text[scanner.at..].trim().is_empty() {
        return Err(scanner.error("there is more text after the proof"));
    }
    let message = "a proof needs the fields \"holds\" and \"proof\", or for a short one \"holds\" and \"lines\"".into();
    let (holds, body) = holds.zip(body).ok_or(Malformed { offset: 0, message })?;
    Ok(WrittenProof { holds, body: body? })
}
