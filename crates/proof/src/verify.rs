//! The kernel on a whole proof. No engine takes part.

use crate::json::{self, Malformed, WrittenProof, WrittenStep};
use std::collections::HashMap;
use unfold_kernel::{Kernel, NormalForm, Rule, Sequent};
use unfold_logic::{Ctl, Id, Kripke, Notation, StateId, Subformulas};
use unfold_syntax::read_formula;

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The byte of the JSON at which the fault is.
    pub offset: usize,
    /// The first wrong step, counted from 1 in the order written. `None` if the text is no proof.
    pub step: Option<usize>,
    pub message: String,
}

struct Reader<'a> {
    kripke: &'a Kripke,
    table: Subformulas,
    known: HashMap<&'a str, Id>,
}

impl<'a> Reader<'a> {
    /// Reads a step's sequent. Its formula should be `near` or an operand of it.
    fn sequent(&mut self, step: &'a WrittenStep, near: Id) -> Result<Sequent, String> {
        let state = |name: &String| {
            self.kripke
                .model()
                .state(name)
                .ok_or_else(|| format!("The model has no state {name:?}."))
        };
        let visited = step.visited.iter().map(state).collect::<Result<_, _>>()?;
        let state = state(step.state.as_ref().ok_or("It has no \"state\".")?)?;
        let text = step.formula.as_deref().ok_or("It has no \"formula\".")?;
        let formula = self.known.get(text).copied().map_or_else(|| self.formula(text, near), Ok)?;
        self.known.insert(text, formula);
        Ok(Sequent { state, visited, formula })
    }

    fn formula(&mut self, text: &str, near: Id) -> Result<Id, String> {
        // A normal form can nest more deeply than the reader allows, so try its spelling first.
        let spelled = |&id: &Id| {
            let printed = self.table.print(id, Notation::Term, text.len());
            !printed.cut && printed.math.to_string() == text
        };
        let operands = self.table.ctl(near).into_iter().flat_map(Ctl::operands);
        if let Some(id) = operands.chain([near]).find(spelled) {
            return Ok(id);
        }
        let parsed = read_formula(text, Some(self.kripke.model()));
        let cause = parsed
            .diagnostics
            .iter()
            .find(|found| found.is_error())
            .map_or("", |found| &found.message);
        let formula = parsed.value.ok_or_else(|| format!("Its formula cannot be read: {cause}"))?;
        Ok(self.table.import(formula.table(), formula.root()))
    }

    fn kernel(&self) -> Kernel<'_> {
        Kernel::new(self.kripke, &self.table)
    }
}

/// What an accepted proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accepted {
    /// `false` if it is a refutation.
    pub holds: bool,
    pub steps: usize,
}

/// Checks that `text` proves or refutes `form` at `start`.
pub fn verify(
    kripke: &Kripke,
    start: StateId,
    form: &NormalForm,
    text: &str,
) -> Result<Accepted, Rejection> {
    let WrittenProof { holds, steps } = json::read(text)
        .map_err(|Malformed { offset, message }| Rejection { offset, step: None, message })?;
    let wrong = |step: usize, message| Rejection {
        offset: steps[step].offset,
        step: Some(step + 1),
        message,
    };
    let mut reader = Reader { kripke, table: form.table().clone(), known: HashMap::new() };
    let claim = Sequent::new(start, form.goal(holds));
    let root = reader.sequent(&steps[0], claim.formula).map_err(|message| wrong(0, message))?;
    if root != claim {
        let (root, claim) = (reader.kernel().quote(&root), reader.kernel().quote(&claim));
        let aim = if holds { "prove" } else { "refute" };
        return Err(wrong(
            0,
            format!(
                "It concludes {root}, but to {aim} the file's formula it must conclude {claim}."
            ),
        ));
    }
    let mut stack = vec![(0, root)];
    while let Some((number, goal)) = stack.pop() {
        let step = &steps[number];
        let mut premises = Vec::new();
        for &premise in &step.premises {
            premises.push(
                reader
                    .sequent(&steps[premise], goal.formula)
                    .map_err(|message| wrong(premise, message))?,
            );
        }
        let kernel = reader.kernel();
        let checked = match step.rule.as_deref().map(|name| Rule::from_name(name).ok_or(name)) {
            None => Err("It is still open: no rule is given.".to_owned()),
            Some(Err(name)) => Err(format!("There is no rule named {name:?}.")),
            Some(Ok(_)) if step.folded => Err("Its premises are left out.".to_owned()),
            Some(Ok(rule)) => kernel
                .check(&goal, rule, &premises)
                .map_err(|why| kernel.explain(&goal, rule, &why)),
        };
        checked.map_err(|message| wrong(number, format!("{}: {message}", kernel.quote(&goal))))?;
        stack.extend(step.premises.iter().copied().zip(premises).rev());
    }
    Ok(Accepted { holds, steps: steps.len() })
}
