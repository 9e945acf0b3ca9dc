//! A proof, one node at a time.

use unfold::{Notation, Step};
use wasm_bindgen::prelude::*;

use crate::convert::{Result, refusal};

/// A sequent and the rule that concludes it, checked by the kernel.
#[wasm_bindgen]
pub struct ProofNode(pub(crate) Step);

#[wasm_bindgen]
impl ProofNode {
    #[wasm_bindgen(getter)]
    pub fn state(&self) -> String {
        self.0.state().into()
    }

    /// U, in the order of the visits.
    #[wasm_bindgen(getter)]
    pub fn visited(&self) -> Vec<String> {
        self.0.visited().into_iter().map(String::from).collect()
    }

    /// Under fairness: how many constraints this branch has met, in order.
    #[wasm_bindgen(getter)]
    pub fn met(&self) -> usize {
        self.0.constraints_met()
    }

    /// Under strong fairness: the set W, for the rules that take one.
    #[wasm_bindgen(getter)]
    pub fn region(&self) -> Vec<String> {
        self.0.region().into_iter().map(String::from).collect()
    }

    /// In term spelling, such as `ef(light)`.
    #[wasm_bindgen(getter)]
    pub fn formula(&self) -> String {
        self.0.formula(Notation::Term)
    }

    /// For people, such as `ajar ⊢_[shut] EF light`. A long U or formula is abbreviated.
    #[wasm_bindgen(getter)]
    pub fn sequent(&self) -> String {
        self.0.to_string()
    }

    /// As in a JSON proof: `p`, `neg`, `or1`, `AG2`.
    #[wasm_bindgen(getter)]
    pub fn rule(&self) -> String {
        self.0.rule()
    }

    /// For people: p, ¬p, ∨₁, AG₂.
    #[wasm_bindgen(getter, js_name = ruleLabel)]
    pub fn rule_label(&self) -> String {
        self.0.rule_label()
    }

    /// The side condition, if the rule has one.
    #[wasm_bindgen(getter, unchecked_return_type = "string | null")]
    pub fn condition(&self) -> JsValue {
        self.0.condition().map_or(JsValue::NULL, JsValue::from)
    }

    /// One sentence on why the rule applies here.
    #[wasm_bindgen(getter)]
    pub fn explanation(&self) -> String {
        self.0.explanation()
    }

    #[wasm_bindgen(getter, js_name = premiseCount)]
    pub fn premise_count(&self) -> usize {
        self.0.premise_count()
    }

    /// Makes the premises' nodes.
    pub fn expand(&self) -> Result<Vec<ProofNode>> {
        Ok(self.0.premises().map_err(refusal)?.into_iter().map(Self).collect())
    }
}
