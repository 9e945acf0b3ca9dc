//! Small models that show something of formulas, and what a search for them has found.

use crate::Outcome;
use crate::check::ECHOED;
use crate::problem::as_sentence;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::ctl::{Example, Search, searched_in_vain};
use unfold::internal::draw::graph::{Drawing, Excerpt, Hints, Start, layout};
use unfold::internal::logic::{Formula, Math, Node, Notation, counted};
use unfold::internal::{Alphabet, example_values};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ExampleView {
    /// What it is an example of, for choosing between two.
    pub label: String,
    pub drawing: Rc<Drawing>,
    /// Its size, and what is known of that.
    pub note: String,
    /// Formulas, each with its value in the model and the reason.
    pub verdicts: Vec<(Math, bool, Math)>,
    /// The model with those formulas, for the editor.
    pub file: String,
}

/// A value as the graph shows it: `x=1`, `¬on`. A line breaks only at a space.
pub(crate) fn compact(equation: &str) -> String {
    equation.strip_prefix('!').map_or_else(
        || equation.replacen(" == ", "=", 1).replacen(" = ", "=", 1),
        |it| format!("¬{it}"),
    )
}

impl ExampleView {
    /// Without verdicts, for feedback that gives its own reason.
    pub(crate) fn unexplained(label: &str, example: &Example, formulas: &[&Formula]) -> Self {
        let (model, mut file) = (example.model(), example.arrows());
        for formula in formulas {
            file += &format!("\ncheck {}", formula.with_plain_atoms().spelled(Notation::Ascii));
        }
        let mut excerpt = Excerpt::around(model, Some(&Start::new(model, &[0])), &[], &[]);
        for (node, &state) in excerpt.graph.nodes.iter_mut().zip(&excerpt.states) {
            if let Some(values) = example_values(example).get(state as usize) {
                node.caption = Vec::from_iter(values.iter().map(|it| compact(it))).join(", ");
            }
        }
        let note = match (model.state_count(), example.is_smallest()) {
            _ if !excerpt.is_whole => excerpt.note(model),
            (states @ 2.., true) => {
                format!("{}. No smaller model will do.", counted(states, "state"))
            }
            (states, _) => format!("{}.", counted(states, "state")),
        };
        let drawing = Rc::new(layout(excerpt.graph, &Hints::default()));
        Self { label: label.into(), drawing, note, verdicts: Vec::new(), file: file + "\n" }
    }

    fn new(label: &str, example: &Example, formulas: &[&Formula]) -> Outcome<Self> {
        let mut view = Self::unexplained(label, example, formulas);
        for formula in formulas {
            let (holds, reason) =
                unfold::internal::explain(example, formula).map_err(as_sentence)?;
            view.verdicts.push((formula.table().math(formula.root(), ECHOED), holds, reason));
        }
        Ok(view)
    }
}

/// The answer to a question about all models.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// `None` unless it is a plain yes or no.
    pub is_yes: Option<bool>,
    pub verdict: String,
    pub rest: String,
    /// At most two.
    pub examples: Vec<ExampleView>,
}

impl Finding {
    pub(crate) fn of_comparison(
        alphabet: Alphabet,
        first: &Formula,
        second: &Formula,
    ) -> Outcome<Self> {
        let comparison = alphabet.compare(first, second).map_err(as_sentence)?;
        let view = |(example, holds)| {
            let label = if holds { "Only the first holds" } else { "Only the second holds" };
            ExampleView::new(label, example, &[first, second])
        };
        let is_yes = comparison.is_equivalent();
        let verdict = match is_yes {
            Some(true) => "Equivalent.",
            Some(false) => "Not equivalent.",
            None => "Undecided.",
        };
        let examples = comparison.examples().into_iter().map(view).collect::<Outcome<_>>()?;
        Ok(Self { is_yes, verdict: verdict.into(), rest: comparison.summary(), examples })
    }

    pub(crate) fn of_satisfiability(alphabet: Alphabet, formula: &Formula) -> Outcome<Self> {
        let satisfying = alphabet.model(formula).map_err(as_sentence)?;
        let negation = formula.as_state_formula().under(Node::Not);
        let violating = alphabet.model(&negation).map_err(as_sentence)?;
        let (is_yes, verdict, rest) = match (&satisfying, &violating) {
            (Search::Impossible, _) => {
                (Some(false), "Unsatisfiable.", "Every model violates it, such as this one.".into())
            }
            (_, Search::Impossible) => {
                (Some(true), "Valid.", "Every model satisfies it, such as this one.".into())
            }
            (&Search::NoneUpTo(states), _) => (
                None,
                "Not valid, and perhaps unsatisfiable.",
                searched_in_vain(states, "satisfies it"),
            ),
            (_, &Search::NoneUpTo(states)) => {
                (None, "Satisfiable, and perhaps valid.", searched_in_vain(states, "violates it"))
            }
            _ => (None, "Satisfiable, but not valid.", String::new()),
        };
        let both = [("Satisfying model", &satisfying), ("Violating model", &violating)];
        let views = both.iter().filter_map(|(label, search)| {
            Some(ExampleView::new(label, search.example()?, &[formula]))
        });
        Ok(Self { is_yes, verdict: verdict.into(), rest, examples: views.collect::<Outcome<_>>()? })
    }
}
