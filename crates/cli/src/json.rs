//! What `check --json` prints. Unlike the JavaScript API, it leaves out a result's empty fields.

use crate::report::Report;
use serde::ser::{Serialize, SerializeMap, Serializer};
use unfold_json::{ComputationResult, FormulaResult, ModelSize, QuantifierResult};

#[derive(serde::Serialize)]
pub struct CheckedFile<'a> {
    pub file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelSize>,
    pub results: Vec<Compact<FormulaResult>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub computations: Vec<ComputationResult>,
    pub unchecked: usize,
    pub diagnostics: Vec<Report>,
}

/// Gives a result the command line's names and order of fields.
pub struct Compact<T>(pub T);

impl Serialize for Compact<FormulaResult> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (result, mut map) = (&self.0, serializer.serialize_map(None)?);
        map.serialize_entry("formula", &result.formula)?;
        map.serialize_entry("logic", result.logic)?;
        if let Some(specification) = &result.specification {
            map.serialize_entry("kind", specification.kind)?;
            map.serialize_entry("instance", &specification.instance)?;
            optional(&mut map, "name", specification.name.as_ref())?;
        }
        map.serialize_entry("state", &result.state)?;
        map.serialize_entry("holds", &result.holds)?;
        let path_key = if result.holds == Some(true) { "witness" } else { "counterexample" };
        optional(&mut map, path_key, result.path.as_ref())?;
        optional(&mut map, "vacuity", result.vacuity.as_ref())?;
        optional(&mut map, "english", result.english.as_ref())?;
        map.serialize_entry("reason", &result.reason)?;
        optional(&mut map, "initial", at_least(2, &result.initial))?;
        optional(&mut map, "others", result.others.as_ref())?;
        optional(&mut map, "fairness", at_least(1, &result.fairness))?;
        optional(&mut map, "missing_fairness", at_least(1, &result.missing_fairness))?;
        optional(&mut map, "hint", result.hint.as_ref())?;
        let quantifiers = Vec::from_iter(result.quantifiers.iter().map(Compact));
        optional(&mut map, "quantifiers", at_least(1, &quantifiers))?;
        map.end()
    }
}

impl Serialize for Compact<&QuantifierResult> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (result, mut map) = (self.0, serializer.serialize_map(None)?);
        map.serialize_entry("formula", &result.formula)?;
        map.serialize_entry("depth", &result.depth)?;
        map.serialize_entry("state", &result.state)?;
        map.serialize_entry("holds", &result.holds)?;
        optional(&mut map, "path", result.path.as_ref())?;
        map.end()
    }
}

fn optional<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: Option<impl Serialize>,
) -> Result<(), M::Error> {
    value.map_or(Ok(()), |value| map.serialize_entry(key, &value))
}

fn at_least<T>(count: usize, items: &[T]) -> Option<&[T]> {
    (items.len() >= count).then_some(items)
}
