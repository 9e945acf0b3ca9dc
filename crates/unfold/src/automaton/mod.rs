//! Automata as pictures and as files.

mod hoa;
mod picture;

pub use picture::{Figure, Picture, state_name};

use crate::{Error, Formula};
use hoa::hoa;
use serde::{Deserialize, Serialize};
use unfold_draw::graph::{self, Graph, Hints, MAX_EDGES};
use unfold_logic::{Math, budget};
use unfold_ltl::Buchi;

/// A format for an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum AutomatonFormat {
    /// The Hanoi Omega-Automata format, which Spot and other tools read.
    Hoa,
    /// The graph, for Graphviz to lay out.
    Dot,
    /// The graph as a picture.
    Svg,
    /// The graph as a document for pdflatex.
    Tikz,
}

/// The Büchi automaton of `formula`, reduced by simulation. It accepts the words that satisfy it.
///
/// # Errors
/// HOA and DOT fail only with [`Error::Budget`], past the budget for one question. A picture does so
/// beyond 8 atoms or 40 states too, and with [`Error::Unsupported`] beyond 240 edges.
pub fn automaton(formula: &Formula, format: AutomatonFormat) -> Result<String, Error> {
    let draw = match format {
        AutomatonFormat::Hoa => {
            return Ok(budget::metered(|| hoa(formula, &Buchi::of_any_size(formula)?))?);
        }
        AutomatonFormat::Dot => {
            let (graph, _) = Picture::of_buchi(&Buchi::of_any_size(formula)?).labelled(usize::MAX);
            return Ok(graph::dot_named("automaton", &graph));
        }
        AutomatonFormat::Svg => {
            |drawing: &_, note: &_| graph::svg_titled("Büchi automaton", drawing, note)
        }
        AutomatonFormat::Tikz => graph::tikz,
    };
    let automaton = Buchi::new(formula)?;
    if automaton.states.is_empty() {
        let nothing = graph::layout(Graph::default(), &Hints::default());
        return Ok(draw(&nothing, "No states: no word satisfies the formula."));
    }
    let refusal = || {
        format!(
            "a picture takes {MAX_EDGES} edges, and the automaton has more; HOA and DOT take them all"
        )
    };
    let figure = Picture::of_buchi(&automaton).figure(Hints::default().aspect);
    let Figure { drawing, definitions } = figure.ok_or_else(|| Error::Unsupported(refusal()))?;
    Ok(draw(&drawing, &Vec::from_iter(definitions.iter().map(Math::to_string)).join("\n")))
}
