//! What a check returns as data, to the command line and to JavaScript.
//!
//! The types serialise as the JavaScript API has them, and in WebAssembly they also declare its
//! TypeScript types, comments included. The command line leaves out the fields that are empty.

use serde::Serialize;
use std::ops::Not;
use unfold::{
    Claim, Computation, Distance, Document, FairnessHint, Logic, Model, Notation, Severity,
    StateId, Verdict,
};

/// What is known of one formula.
#[derive(Default, Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FormulaResult {
    /// How the formula was read. In ASCII it is a term, or for LTL and CTL* infix.
    pub formula: String,
    /// The same in mathematical notation.
    pub math: String,
    #[cfg_attr(target_family = "wasm", tsify(type = r#""ctl" | "ltl" | "ctl*""#))]
    pub logic: &'static str,
    /// Present for SMV and Promela.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub specification: Option<Specification>,
    /// The initial state that the path and the proof start at: one where it fails, if there is one.
    pub state: String,
    /// The states at which it was checked.
    pub initial: Vec<String>,
    /// The fairness constraints.
    pub fairness: Vec<String>,
    /// With several initial states, a sentence on the others.
    pub others: Option<String>,
    /// If it fails for want of fairness: constraints with which it holds, each to be written after `fair`,
    /// or in SMV after `FAIRNESS`.
    pub missing_fairness: Vec<String>,
    /// Present if there are such constraints, or if no fairness helps: a few sentences that say so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// If there is no verdict, reading it in JavaScript throws the result's `error`.
    #[cfg_attr(target_family = "wasm", tsify(type = "boolean"))]
    pub holds: Option<bool>,
    /// The witness or the counterexample; null where the verdict is about all paths.
    #[cfg_attr(target_family = "wasm", tsify(type = "Path | null"))]
    pub path: Option<Path>,
    /// Present for CTL*: the quantifiers that settle the verdict, from the outside in. At most 12.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub quantifiers: Vec<QuantifierResult>,
    /// A sentence, if the formula holds vacuously, or its verdict passes over a deadlock.
    pub vacuity: Option<String>,
    /// The formula as a sentence; null if it has over 60 atoms and operators.
    pub english: Option<String>,
    /// One or two sentences on why it holds or fails; null if it has no verdict.
    pub reason: Option<String>,
}

/// `instance` is "main" or a dotted path, and `name` is what follows NAME, or a claim's name.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct Specification {
    #[cfg_attr(
        target_family = "wasm",
        tsify(
            type = r#""CTLSPEC"|"LTLSPEC"|"INVARSPEC"|"CTL*"|"assertions"|"end states"|"ltl"|"ctl"|"never"|"non-progress cycles"|"acceptance cycles""#
        )
    )]
    pub kind: &'static str,
    pub instance: String,
    pub name: Option<String>,
}

/// The value of one `COMPUTE` of an SMV file.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct ComputationResult {
    /// As `main` would write it.
    pub text: String,
    #[cfg_attr(target_family = "wasm", tsify(type = r#""MIN" | "MAX""#))]
    pub kind: &'static str,
    pub instance: String,
    pub name: Option<String>,
    /// Null if it is past the budget.
    #[cfg_attr(
        target_family = "wasm",
        tsify(type = r#"number | "infinity" | "undefined" | null"#)
    )]
    #[serde(serialize_with = "as_steps")]
    pub value: Option<Distance>,
}

fn as_steps<S: serde::Serializer>(
    value: &Option<Distance>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match value {
        Some(Distance::Steps(steps)) => serializer.serialize_u64(*steps),
        other => other.map(|own| own.to_string()).serialize(serializer),
    }
}

impl ComputationResult {
    pub fn new(computation: &Computation, value: Option<Distance>) -> Self {
        Self {
            text: computation.text().into(),
            kind: if computation.is_max() { "MAX" } else { "MIN" },
            instance: computation.instance().into(),
            name: computation.name().map(String::from),
            value,
        }
    }
}

/// The value of a subformula `A …` or `E …` at a state.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct QuantifierResult {
    pub formula: String,
    /// How many paths lead to it. Its state is on the path of the latest result that is less deep.
    pub depth: usize,
    pub state: String,
    pub holds: bool,
    /// The witness of an `E` that holds, or the counterexample to an `A` that fails.
    #[cfg_attr(target_family = "wasm", tsify(type = "Path | null"))]
    pub path: Option<Path>,
}

impl FormulaResult {
    /// What can be said of a claim without its verdict.
    pub fn undecided(claim: &Claim, notation: Notation) -> Self {
        let (formula, model) = (claim.formula(), claim.model());
        let has_paths = matches!(formula.logic(), Logic::Ltl | Logic::CtlStar);
        let is_term = notation == Notation::Ascii && !has_paths;
        Self {
            formula: formula.spelled(if is_term { Notation::Term } else { notation }),
            math: formula.spelled(Notation::Math),
            logic: formula.logic().id(),
            specification: claim.specification().map(|specification| Specification {
                kind: specification.kind.keyword(),
                instance: specification.instance.clone(),
                name: specification.name.clone(),
            }),
            state: model.origin_name(claim.state()).into(),
            initial: initial_names(claim),
            fairness: claim.fairness(notation),
            english: claim.english(),
            ..Self::default()
        }
    }

    /// Formulas are in `notation`, but for the missing constraints: those are there to be pasted.
    pub fn decided(verdict: &Verdict, notation: Notation) -> Self {
        let model = verdict.claim().model();
        let quantifiers = verdict.quantifiers().iter().map(|quantifier| QuantifierResult {
            formula: quantifier.formula.spelled(notation),
            depth: quantifier.depth,
            state: model.origin_name(quantifier.state).into(),
            holds: quantifier.holds,
            path: quantifier.path.as_ref().map(|path| Path::new(model, path)),
        });
        let hint = verdict.fairness_hint();
        Self {
            state: model.origin_name(verdict.state()).into(),
            others: verdict.other_initial_states(),
            missing_fairness: hint.as_ref().map(FairnessHint::constraints).unwrap_or_default(),
            hint: hint.as_ref().map(FairnessHint::explanation),
            holds: Some(verdict.holds()),
            path: verdict.path().map(|path| Path::new(model, &path)),
            quantifiers: quantifiers.collect(),
            vacuity: verdict.vacuity(),
            reason: Some(verdict.reason()),
            ..Self::undecided(verdict.claim(), notation)
        }
    }
}

/// The states of `stem`, and then those of `loop`, if it has any, for ever.
// tsify takes a `Path` for that of a file, so a field of this type must state it.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct Path {
    stem: Vec<String>,
    r#loop: Vec<String>,
    /// Present if the path is only part of the reason: the proof also branches off it.
    #[serde(default, skip_serializing_if = "Not::not")]
    #[cfg_attr(target_family = "wasm", tsify(type = "true"))]
    partial: bool,
    /// Present for SMV and Promela.
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Trace>,
}

/// A path as values. Of more than 1,000 steps, the middle ones are left out.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
struct Trace {
    variables: Vec<String>,
    /// With processes, the first is "running", whose value names one.
    inputs: Vec<String>,
    steps: Vec<TraceStep>,
    /// The position that follows the last one; null if the path ends.
    r#loop: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
struct TraceStep {
    position: usize,
    state: String,
    values: Vec<String>,
    /// Those of the step that leaves the state; null where any value will do.
    inputs: Vec<Option<String>>,
    /// For each variable, the line that has set it; null if it is as in the step before, or is free.
    lines: Vec<Option<usize>>,
    /// Present in Promela, if a step leaves the state: the statements that it executes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    statements: Vec<Statement>,
}

#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
struct Statement {
    process: String,
    line: usize,
    text: String,
    /// Present if it prints.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    output: Option<String>,
}

impl Path {
    fn new(model: &Model, path: &unfold::Path) -> Self {
        let statement = |unfold::TraceStatement { process, line, text, output, .. }| Statement {
            process,
            line,
            text,
            output,
        };
        let step =
            |unfold::TraceStep { position, state, values, inputs, lines, statements, .. }| {
                TraceStep {
                    position,
                    state: model.origin_name(state).into(),
                    values,
                    inputs,
                    lines,
                    statements: statements.into_iter().map(statement).collect(),
                }
            };
        let trace = path.trace().map(|trace| Trace {
            variables: trace.variables,
            inputs: trace.inputs,
            steps: trace.steps.into_iter().map(step).collect(),
            r#loop: trace.loop_start,
        });
        let (stem, r#loop) = (names(model, &path.stem), names(model, &path.cycle));
        Self { stem, r#loop, partial: !path.complete, trace }
    }
}

/// Copies of a state are one to the user.
fn initial_names(claim: &Claim) -> Vec<String> {
    let (model, mut states) = (claim.model(), claim.initial_states().to_vec());
    states.retain(|&state| model.origin(state) == state);
    names(model, &states)
}

fn names(model: &Model, states: &[StateId]) -> Vec<String> {
    states.iter().map(|&state| model.origin_name(state).into()).collect()
}

#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct ModelSize {
    /// Rounded past 2^53.
    #[serde(serialize_with = "as_number")]
    pub states: f64,
    /// The same as decimal digits.
    #[cfg_attr(target_family = "wasm", serde(rename = "statesExact"))]
    pub states_exact: String,
    /// Null if an SMV model has too many to list or to count.
    pub edges: Option<u64>,
    #[cfg_attr(target_family = "wasm", tsify(type = r#""explicit" | "symbolic""#))]
    pub engine: &'static str,
}

/// Without a fraction, as far as every integer has a number.
fn as_number<S: serde::Serializer>(&count: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if count < (1u64 << 53) as f64 {
        serializer.serialize_u64(count as u64)
    } else {
        serializer.serialize_f64(count)
    }
}

impl ModelSize {
    pub fn of(document: &Document) -> Option<Self> {
        let (count, edges) = (document.state_count()?, document.size()?.1);
        Some(Self {
            states: count.rounded(),
            states_exact: count.digits().into(),
            edges,
            engine: document.engine().name(),
        })
    }
}

#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
pub struct Diagnostic {
    #[cfg_attr(target_family = "wasm", tsify(type = r#""error" | "warning""#))]
    pub severity: Severity,
    /// The text that it is in: the file, or an option.
    // Only the command line has diagnostics without a place.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(target_family = "wasm", tsify(type = r#""file"|"state"|`formulas[${number}]`"#))]
    pub source: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in code points.
    pub column: usize,
    pub message: String,
    pub hint: Option<String>,
    /// Present if a budget was reached, so that the input may well be right.
    #[serde(default, skip_serializing_if = "Not::not")]
    #[cfg_attr(target_family = "wasm", tsify(type = "true"))]
    pub undecided: bool,
}
