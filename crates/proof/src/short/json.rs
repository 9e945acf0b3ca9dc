//! Short proofs as JSON: `{"version", "holds", "lines": [{"state", "formula", "rule", "premises"}]}`.

use super::Certificate;
use crate::json::{Malformed, Scanner, VERSION, string};
use serde::de::IgnoredAny;
use std::fmt::Write;
use unfold_logic::Notation;

/// One line of the proof stands on one line of the text.
pub fn write(certificate: &Certificate) -> String {
    let (kernel, proof) = (certificate.kernel(), certificate.proof());
    let mut json = format!("{{\"version\":{VERSION},\"holds\":{},\"lines\":[", certificate.holds());
    for claim in certificate.claims() {
        let formula =
            kernel.table.print(proof.lines[claim.start].formula, Notation::Term, usize::MAX);
        let formula = string(&formula.math.to_string());
        for number in claim.clone() {
            let line = proof.lines[number];
            let (state, rule) = (string(kernel.model().name(line.state)), line.rule.name());
            json += if number == 0 { "\n" } else { ",\n" };
            let _ = write!(
                json,
                r#"{{"state":{state},"formula":{formula},"rule":"{rule}","premises":["#
            );
            for (index, premise) in proof.premises(number).iter().enumerate() {
                let _ = write!(json, "{}{premise}", if index == 0 { "" } else { "," });
            }
            json += "]}";
        }
    }
    json + "\n]}\n"
}

/// A line as it was written, not yet checked.
#[derive(Default)]
pub struct WrittenLine {
    /// Where it starts in the text.
    pub offset: usize,
    pub state: Option<String>,
    pub formula: Option<String>,
    pub rule: Option<String>,
    pub premises: Vec<i64>,
}

impl Scanner<'_> {
    pub(crate) fn lines(&mut self) -> Result<Vec<WrittenLine>, Malformed> {
        self.expect('[', "a list of lines")?;
        let mut lines = vec![self.line()?];
        while self.eat(',') {
            lines.push(self.line()?);
        }
        self.expect(']', "`,` or `]`").map(|()| lines)
    }

    fn line(&mut self) -> Result<WrittenLine, Malformed> {
        self.expect('{', "a line: an object with state, formula, rule and premises")?;
        let mut line = WrittenLine { offset: self.at - 1, ..WrittenLine::default() };
        let mut first = true;
        while let Some(key) = self.key(std::mem::take(&mut first))? {
            match key.as_str() {
                "state" => line.state = Some(self.state()?),
                "formula" => line.formula = Some(self.value("a formula in double quotes")?),
                "rule" => line.rule = self.value("a rule's name in double quotes")?,
                "premises" => line.premises = self.value("a list of line numbers")?,
                _ => drop(self.value::<IgnoredAny>("a value")?),
            }
        }
        Ok(line)
    }
}
