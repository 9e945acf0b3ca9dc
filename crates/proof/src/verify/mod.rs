//! The kernel on a whole proof. No engine takes part.

mod read;

use read::{Head, WrittenBody, WrittenLine, WrittenProof, WrittenStep};
use std::collections::{HashMap, HashSet};
use unfold_kernel::{Kernel, NormalForm, Rule, Sequent, ShortLine, ShortProof};
use unfold_logic::quote::as_name;
use unfold_logic::{Ctl, Id, Kripke, Node, Notation, StateId, Subformulas};
use unfold_syntax::read_formula;

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The byte of the JSON at which the fault is.
    pub offset: usize,
    pub place: Place,
    pub message: String,
}

/// What is wrong first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The text is no proof.
    Text,
    /// A step of a tree, counted from 1 in the order written.
    Step(usize),
    /// A line of a short proof, counted from 0 as its references are.
    Line(usize),
}

struct Reader<'a> {
    kripke: &'a Kripke,
    table: Subformulas,
    known: HashMap<&'a str, Id>,
}

impl<'a> Reader<'a> {
    fn state(&self, name: &str) -> Result<StateId, String> {
        self.kripke.model().state(name).ok_or_else(|| format!("The model has no state {name:?}."))
    }

    /// Reads a sequent without U. Its formula should be `near` or an operand of it.
    fn fact(&mut self, Head { state, formula, .. }: &'a Head, near: Id) -> Result<Sequent, String> {
        let state = self.state(state.as_ref().ok_or("It has no \"state\".")?)?;
        let text = formula.as_deref().ok_or("It has no \"formula\".")?;
        if let Some(&known) = self.known.get(text) {
            return Ok(Sequent::new(state, known));
        }
        let formula = self.formula(text, near)?;
        self.known.insert(text, formula);
        Ok(Sequent::new(state, formula))
    }

    fn sequent(&mut self, step: &'a WrittenStep, near: Id) -> Result<Sequent, String> {
        let visited = step.visited.iter().map(|name| self.state(name)).collect::<Result<_, _>>()?;
        let met = match self.kripke.fairness().len() as u32 {
            0 => 0,
            count if step.met > count => {
                return Err(format!("Its \"met\" must be a number from 0 to {count}."));
            }
            _ => step.met,
        };
        Ok(Sequent { visited, met, ..self.fact(&step.head, near)? })
    }

    /// A line that nothing cites may have any atom, and only the claim's have a meaning here.
    fn check_atom(&self, formula: Id) -> Result<(), String> {
        let atom = if let Node::Not(atom) = self.table.node(formula) { atom } else { formula };
        match self.table.node(atom) {
            Node::Atom(atom) if !self.kripke.valuation().has(self.table.name(atom)) => {
                Err(format!("The file's formula has no atom `{}`.", self.table.name(atom)))
            }
            _ => Ok(()),
        }
    }

    /// Whether `root` is what a proof with this aim must conclude: `goal` at an initial state.
    fn concludes(&self, root: &Sequent, goal: Id, holds: bool) -> Result<(), String> {
        let initial = self.kripke.initial();
        let claim = &Sequent::new(
            if initial.contains(&root.state) { root.state } else { initial[0] },
            goal,
        );
        if root == claim && !holds && !self.kripke.is_fair(root.state) {
            let state = self.kernel().state_name(root.state);
            return Err(format!(
                "No fair path starts at {state}, so no formula can be refuted there."
            ));
        }
        if root == claim {
            return Ok(());
        }
        let (root, claim) = (self.kernel().quote(root), self.kernel().quote(claim));
        let aim = if holds { "prove" } else { "refute" };
        Err(format!(
            "It concludes {root}, but to {aim} the file's formula it must conclude {claim}."
        ))
    }

    fn formula(&mut self, text: &str, near: Id) -> Result<Id, String> {
        // A normal form can nest more deeply than the reader allows, so try its spelling first.
        let spelled = |&id: &Id| {
            // Quotes that only a reader without the model needs may be left out, as in `'aUb'`.
            let printed = self.table.print(id, Notation::Term, 3 * text.len());
            let bare: String = printed.math.0.iter().map(|piece| as_name(&piece.text)).collect();
            !printed.cut && (bare == text || printed.math.to_string() == text)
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
    /// The steps of a tree, or the lines of a short proof.
    pub steps: usize,
    pub is_short: bool,
    /// The initial state of its root, or of its first line.
    pub state: StateId,
    /// Whether it settles the claim. A proof does so if it is about every initial state.
    pub is_whole: bool,
}

fn rule(name: Option<&str>) -> Result<Rule, String> {
    let name = name.ok_or("It is still open: no rule is given.")?;
    Rule::from_name(name).ok_or_else(|| format!("There is no rule named {name:?}."))
}

/// Checks that `text` proves or refutes `form` at an initial state.
pub fn verify(kripke: &Kripke, form: &NormalForm, text: &str) -> Result<Accepted, Rejection> {
    let WrittenProof { holds, body } = read::read(text)?;
    let reader = Reader { kripke, table: form.table().clone(), known: HashMap::new() };
    let goal = form.goal(holds);
    match &body {
        WrittenBody::Tree(steps) => verify_tree(reader, goal, holds, steps),
        WrittenBody::Short(lines) => verify_short(reader, goal, holds, lines),
    }
}

fn verify_tree<'a>(
    mut reader: Reader<'a>,
    claim: Id,
    holds: bool,
    steps: &'a [WrittenStep],
) -> Result<Accepted, Rejection> {
    let wrong = |step: usize, message| Rejection {
        offset: steps[step].head.offset,
        place: Place::Step(step + 1),
        message,
    };
    let root = reader.sequent(&steps[0], claim).map_err(|message| wrong(0, message))?;
    reader.concludes(&root, claim, holds).map_err(|message| wrong(0, message))?;
    let (state, is_whole) = (root.state, !holds || reader.kripke.initial().len() == 1);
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
        let checked = rule(step.head.rule.as_deref()).and_then(|rule| match step.folded {
            true => Err("Its premises are left out.".to_owned()),
            false => kernel
                .check(&goal, rule, &premises)
                .map_err(|why| kernel.explain(&goal, rule, &why)),
        });
        checked.map_err(|message| wrong(number, format!("{}: {message}", kernel.quote(&goal))))?;
        stack.extend(step.premises.iter().copied().zip(premises).rev());
    }
    Ok(Accepted { holds, steps: steps.len(), is_short: false, state, is_whole })
}

/// A line that cannot be read is told before any that the kernel refuses, since nothing can be said
/// of the lines that cite it.
fn verify_short<'a>(
    mut reader: Reader<'a>,
    claim: Id,
    holds: bool,
    lines: &'a [WrittenLine],
) -> Result<Accepted, Rejection> {
    let wrong = |line: usize, message| Rejection {
        offset: lines[line].head.offset,
        place: Place::Line(line),
        message,
    };
    let mut proof = ShortProof::default();
    // For each line, the formula of one that cites it.
    let mut near = vec![claim; lines.len()];
    let mut rules = HashMap::new();
    for (number, line) in lines.iter().enumerate() {
        let mut read = || {
            let fact = reader.fact(&line.head, near[number])?;
            if number == 0 {
                reader.concludes(&fact, claim, holds)?;
            }
            reader.check_atom(fact.formula)?;
            let name = line.head.rule.as_deref();
            let rule = rules.entry(name).or_insert_with(|| rule(name)).clone()?;
            let cited = |&premise: &i64| {
                u32::try_from(premise)
                    .map_err(|_| format!("It cites {premise}, which is no line's number."))
            };
            let premises = line.premises.iter().map(cited).collect::<Result<Vec<_>, _>>()?;
            Ok((ShortLine { state: fact.state, formula: fact.formula, rule }, premises))
        };
        let (line, premises) = read().map_err(|message| wrong(number, message))?;
        for &premise in &premises {
            near.get_mut(premise as usize).into_iter().for_each(|near| *near = line.formula);
        }
        proof.push(line, premises);
    }
    let kernel = reader.kernel();
    kernel.check_short(&proof).map_err(|(line, refusal)| {
        let (fact, why) =
            (proof.lines[line].sequent(), kernel.explain_short(&proof, line, &refusal));
        wrong(line, format!("{}: {why}", kernel.quote(&fact)))
    })?;
    let mut left: HashSet<StateId> = reader.kripke.initial().iter().copied().collect();
    proof
        .lines
        .iter()
        .filter(|line| line.formula == claim)
        .for_each(|line| _ = left.remove(&line.state));
    let (state, is_whole) = (proof.lines[0].state, !holds || left.is_empty());
    Ok(Accepted { holds, steps: lines.len(), is_short: true, state, is_whole })
}
