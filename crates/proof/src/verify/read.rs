//! Reading a proof's JSON. A tree nests as deeply as a path is long, so this does not recurse.

use super::{Place, Rejection};
use crate::json::VERSION;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

/// What a step of a tree and a line of a short proof both have. It is not yet checked.
#[derive(Default)]
pub struct Head {
    /// Where it starts in the text.
    pub offset: usize,
    pub state: Option<String>,
    pub formula: Option<String>,
    pub rule: Option<String>,
}

#[derive(Default)]
pub struct WrittenStep {
    pub head: Head,
    pub visited: Vec<String>,
    pub met: u32,
    pub folded: bool,
    pub premises: Vec<usize>,
}

pub struct WrittenLine {
    pub head: Head,
    pub premises: Vec<i64>,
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

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl Scanner<'_> {
    fn error(&self, message: impl Into<String>) -> Rejection {
        Rejection { offset: self.at, place: Place::Text, message: message.into() }
    }

    fn eat(&mut self, token: char) -> bool {
        let rest = self.text[self.at..].trim_start();
        let found = rest.starts_with(token);
        self.at = self.text.len() - rest.len() + usize::from(found);
        found
    }

    fn expect(&mut self, token: char, what: &str) -> Result<(), Rejection> {
        if self.eat(token) { Ok(()) } else { Err(self.error(format!("expected {what}"))) }
    }

    fn value<T: DeserializeOwned>(&mut self, what: &str) -> Result<T, Rejection> {
        let mut values = serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter();
        let value = values
            .next()
            .and_then(Result::ok)
            .ok_or_else(|| self.error(format!("expected {what}")))?;
        self.at += values.byte_offset();
        Ok(value)
    }

    /// The next key of an object, or `None` at its end.
    fn key(&mut self, first: bool) -> Result<Option<String>, Rejection> {
        if self.eat('}') {
            return Ok(None);
        }
        if !first {
            self.expect(',', "`,` or `}`")?;
        }
        let key = self.value("a field's name in double quotes")?;
        self.expect(':', "`:`").map(|()| Some(key))
    }

    fn name(&self, value: Value) -> Result<String, Rejection> {
        match value {
            Value::String(name) => Ok(name),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(self.error("expected a state's name")),
        }
    }

    /// The head of an object whose brace has just been read.
    fn head(&self) -> Head {
        Head { offset: self.at - 1, ..Head::default() }
    }

    /// Reads a field into `head`, or passes over one that is unknown.
    fn head_field(&mut self, key: &str, head: &mut Head) -> Result<(), Rejection> {
        match key {
            "state" => {
                let name = self.value("a state's name")?;
                head.state = Some(self.name(name)?);
            }
            "formula" => head.formula = Some(self.value("a formula in double quotes")?),
            "rule" => head.rule = self.value("a rule's name in double quotes")?,
            _ => drop(self.value::<IgnoredAny>("a value")?),
        }
        Ok(())
    }

    fn steps(&mut self) -> Result<Vec<WrittenStep>, Rejection> {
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
                steps.push(WrittenStep { head: self.head(), ..WrittenStep::default() });
            }
            let Some(&top) = stack.last() else { return Ok(steps) };
            let (key, step) = (self.key(std::mem::take(&mut starts))?, &mut steps[top]);
            match key.as_deref() {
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
                Some("folded") => step.folded = self.value("true or false")?,
                Some("premises") => {
                    self.expect('[', "a list of premises")?;
                    starts = !self.eat(']');
                }
                Some(key) => self.head_field(key, &mut step.head)?,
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

    fn lines(&mut self) -> Result<Vec<WrittenLine>, Rejection> {
        self.expect('[', "a list of lines")?;
        let mut lines = vec![self.line()?];
        while self.eat(',') {
            lines.push(self.line()?);
        }
        self.expect(']', "`,` or `]`").map(|()| lines)
    }

    fn line(&mut self) -> Result<WrittenLine, Rejection> {
        self.expect('{', "a line: an object with state, formula, rule and premises")?;
        let mut line = WrittenLine { head: self.head(), premises: Vec::new() };
        let mut first = true;
        while let Some(key) = self.key(std::mem::take(&mut first))? {
            match key.as_str() {
                "premises" => line.premises = self.value("a list of line numbers")?,
                key => self.head_field(key, &mut line.head)?,
            }
        }
        Ok(line)
    }
}

pub fn read(text: &str) -> Result<WrittenProof, Rejection> {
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
    let (holds, body) =
        holds.zip(body).ok_or(Rejection { offset: 0, place: Place::Text, message })?;
    Ok(WrittenProof { holds, body: body? })
}
