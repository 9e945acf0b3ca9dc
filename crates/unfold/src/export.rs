//! The model in other formats.
//!
//! ```
//! use unfold::{Document, export};
//!
//! let document = Document::read("[[a, [b]], [b, [a]]]. [[a, []], [b, [p]]]. a. af(p).");
//! let (model, start) = document.model().unwrap();
//! let formulas = [document.claims()[0].formula()];
//! assert!(export::model(model, start, &formulas, export::Format::Smv).contains("CTLSPEC AF p"));
//! ```

use crate::{Formula, Model, StateId};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use unfold_draw::graph::{self, Excerpt, Hints};
use unfold_logic::{Kripke, Valuation};

/// A format for a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// The graph, for Graphviz to lay out.
    Dot,
    /// The graph as a picture.
    Svg,
    /// The graph as a document for pdflatex.
    Tikz,
    /// The model and its formulas, for NuSMV.
    Smv,
}

/// `model` in `format`. Only [`Format::Smv`] holds the formulas. A picture of a model with more than
/// 60 states or 240 edges shows the neighbourhood of `start`, and says so.
///
/// [`Document::export`](crate::Document::export) also keeps several initial states, fairness
/// constraints, and atoms that are states' names.
pub fn model(model: &Model, start: StateId, formulas: &[&Formula], format: Format) -> String {
    let model = Arc::new(model.clone());
    let valuation = Valuation::of_labels(&model, []);
    structure(&Kripke::new(model, &[start], valuation), formulas, format)
}

#[doc(hidden)]
pub fn structure(kripke: &Kripke, formulas: &[&Formula], format: Format) -> String {
    let (model, initial) = (kripke.model(), kripke.initial());
    let picture = match format {
        Format::Dot => return graph::dot(&Excerpt::whole(model, initial).graph),
        Format::Smv => return unfold_draw::smv(kripke, formulas),
        Format::Svg => graph::svg,
        Format::Tikz => graph::tikz,
    };
    let excerpt = Excerpt::around(model, Some(&graph::Start::new(model, initial)), &[]);
    let note = excerpt.note(model);
    picture(&graph::layout(excerpt.graph, &Hints::default()), &note)
}
