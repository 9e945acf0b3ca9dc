//! The fairness constraints of a text, without exploring it.

use crate::compile::{Findings, Program};
use crate::parse;
use crate::system::{Fair, System};
use unfold_syntax::{WrittenConstraint, smv};

/// `None` if the text has an error.
pub fn written_constraints(text: &str) -> Option<Vec<WrittenConstraint>> {
    let mut findings = Findings::default();
    let mut program = Program::new(&parse::modules(text).ok()?, &mut findings);
    let system = (!findings.report.has_errors()).then(|| System::new(&mut program, &mut findings));
    let (system, sections) = (system?, smv::sections(text));
    let written = |fair: Fair| WrittenConstraint {
        formula: fair.compiled.formula,
        statement: sections[sections.partition_point(|it| it.end <= fair.span.start)].clone(),
        alone: format!("FAIRNESS {}", fair.text),
    };
    (!findings.report.has_errors()).then(|| system.fairness.into_iter().map(written).collect())
}
