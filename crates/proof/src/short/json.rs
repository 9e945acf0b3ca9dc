//! Short proofs as JSON: `{"version", "holds", "lines": [{"state", "formula", "rule", "premises"}]}`.

use super::Certificate;
use crate::json::{VERSION, string};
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
