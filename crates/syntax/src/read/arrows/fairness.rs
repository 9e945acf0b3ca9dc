//! The `fair` lines of an arrow file, as constraints on its model.

use super::lexeme::{Kind, lexemes};
use super::statement::{Body, Statement};
use super::{ArrowFile, states_where};
use crate::name::{shown, unquote};
use crate::read::report::Report;
use crate::{Diagnostic, Parsed, Span, limits, nearest};
use unfold_logic::{
    Constraint, Fairness, Formula, Node, Notation, StateId, Strength, Subformulas, Valuation,
    quote_name,
};

const FORMS: &str = "Write `fair p`, `fair F G p -> G F q` or `fair G F p -> G F q`, one on each line. For any other assumption, check the LTL formula `assumption -> property`.";

/// The formula without its quantifiers, as `G F p` is of `AG AF p`.
fn unquantified(formula: &Formula) -> Formula {
    let (mut table, mut images): (Subformulas, Vec<_>) = (formula.table().clone(), Vec::new());
    for (_, node) in formula.table().iter() {
        images.push(match node {
            Node::Quantified(_, path) => images[path.index()],
            _ => table.add(node.map(|operand| images[operand.index()])),
        });
    }
    table.formula(images[formula.root().index()])
}

impl ArrowFile {
    pub(super) fn constraints(&self, statements: &[Statement], report: &mut Report) -> Fairness {
        let mut constraints = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            if index == limits::CONSTRAINTS {
                let message =
                    format!("This file has too many fairness constraints: the limit is {index}.");
                report.add(Diagnostic::error(statement.span.clone(), message));
                break;
            }
            constraints.extend(match &statement.body {
                Body::Action(strength, edges) => self.action(*strength, edges, report),
                _ => self.formula_constraint(statement, report),
            });
        }
        constraints.into_iter().filter(|_| !report.has_errors()).collect()
    }

    fn meaning(&self, formula: Formula) -> Option<Constraint> {
        let (model, atoms) = (&self.model, formula.table().names());
        let valuation = Valuation::new(model, atoms, |atom| states_where(model, atom));
        Constraint::of_formula(model, &valuation, formula)
    }

    fn formula_constraint(&self, statement: &Statement, report: &mut Report) -> Option<Constraint> {
        let Parsed { value, diagnostics } = self.formula(statement);
        if let Some(error) = self.unfinished_action(statement, value.is_some()) {
            report.add(error);
            return None;
        }
        diagnostics.into_iter().for_each(|diagnostic| report.add(diagnostic));
        let formula = value?.formula;
        self.meaning(formula.clone()).or_else(|| {
            let error =
                Diagnostic::error(statement.span.clone(), "This is no fairness constraint.");
            let linear = self.meaning(unquantified(&formula));
            report.add(match linear.map(|meant| meant.written().spelled(Notation::Ascii)) {
                Some(meant) => error
                    .with_hint("A constraint speaks of one path, so it has no `A` or `E`.")
                    .with_replacement(&format!("fair {meant}")),
                None => error.with_hint(FORMS),
            });
            None
        })
    }

    /// The error for `fair weak …` that has no list of edges, unless `weak` is an atom there.
    fn unfinished_action(&self, statement: &Statement, is_formula: bool) -> Option<Diagnostic> {
        let Body::Fair(span) = &statement.body else { return None };
        let first =
            lexemes(&self.text, span.clone()).next().filter(|own| own.kind == Kind::Name)?;
        let word = &self.text[first.span.clone()];
        let strength = [Strength::Weak, Strength::Strong]
            .into_iter()
            .find(|strength| word.to_lowercase().trim_end_matches("ly") == strength.word())?;
        let is_name = self.model.atom(word).is_some() || self.model.state(word).is_some();
        if is_name || is_formula && first.span != *span {
            return None;
        }
        let (word, when) =
            (strength.word(), if strength == Strength::Weak { "F G" } else { "G F" });
        let message =
            format!("A constraint with `{word}` lists edges, as in `fair {word} a -> b, c -> d`.");
        let hint = format!("For {word} fairness of formulas, write `fair {when} p -> G F q`.");
        Some(Diagnostic::error(span.clone(), message).with_hint(hint))
    }

    fn state_at(&self, span: &Span) -> Result<StateId, Box<Diagnostic>> {
        let (model, name) = (&self.model, unquote(&self.text[span.clone()]));
        model.state(&name).ok_or_else(|| {
            let error =
                Diagnostic::error(span.clone(), format!("There is no state {}.", shown(&name)));
            let near = nearest(&name, model.states().map(|state| model.name(state)));
            Box::new(match near {
                _ if model.atom(&name).is_some() => error.with_hint(
                    "It is a label. For fairness of labels, write `fair G F p -> G F q`.",
                ),
                Some(near) => error
                    .with_hint(format!("Did you mean {}?", shown(near)))
                    .with_replacement(&quote_name(near)),
                None => error,
            })
        })
    }

    fn edge(&self, [from, to]: &[Span; 2]) -> Result<(StateId, StateId), Box<Diagnostic>> {
        let (source, target) = (self.state_at(from)?, self.state_at(to)?);
        if self.model.successors(source).contains(&target) {
            return Ok((source, target));
        }
        let edge = shown(&format!("{} -> {}", &self.text[from.clone()], &self.text[to.clone()]));
        let error = Diagnostic::error(
            from.start.min(to.start)..from.end.max(to.end),
            format!("The model has no edge {edge}."),
        );
        Err(error
            .with_hint("A constraint picks among the edges that there are, and adds none.")
            .into())
    }

    fn action(
        &self,
        strength: Strength,
        edges: &[[Span; 2]],
        report: &mut Report,
    ) -> Option<Constraint> {
        // A mistake in the model can hide an edge.
        self.model()?;
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for ends in edges {
            match self.edge(ends) {
                Ok(edge) => found.extend(seen.insert(edge).then_some(edge)),
                Err(_) if report.is_full() => break,
                Err(error) => report.add(*error),
            }
        }
        (!found.is_empty()).then(|| Constraint::of_action(&self.model, strength, &found))
    }
}
