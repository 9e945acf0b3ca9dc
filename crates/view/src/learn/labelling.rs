//! The labelling algorithm, one stage at a time.

use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use unfold_ctl::States;
use unfold_ctl::rounds::{Stage, stages};
use unfold_proof::prose;
use unfold_syntax::{Binary, Formula, Id, Math, Model, Node, Quantifier, StateId, Unary};

/// The most states and subformulas that the table has.
pub const TABLE_SIZE: (usize, usize) = (100, 60);

#[derive(Serialize, Deserialize)]
pub struct ShowStage {
    pub subject: Subject,
    pub stage: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cell {
    /// The algorithm has not come to this subformula.
    Unknown,
    In,
    Out,
    /// It changed in this round of a fixpoint.
    Entered,
    Left,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub formula: Math,
    /// The stage at which the algorithm starts on it.
    pub first_stage: u32,
    pub cells: Vec<Cell>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct StageView {
    pub stage: u32,
    pub stages: u32,
    pub states: Vec<Math>,
    pub start: StateId,
    pub columns: Vec<Column>,
    /// The column being worked on.
    pub column: u32,
    pub heading: Math,
    /// The set equation, and the set that it gives.
    pub equation: Math,
    pub reasons: Vec<Math>,
    pub marks: Marks,
}

/// A whole run of the algorithm.
pub(super) struct Run {
    pub model: Arc<Model>,
    pub formula: Formula,
    pub stages: Vec<Stage>,
}

fn symbol(text: &str) -> Math {
    Math::default().symbol(text)
}

fn z(round: u32) -> Math {
    Math::default().name("Z").subscript(Math::default().operator(&round.to_string()))
}

fn pre(quantifier: Option<Quantifier>, set: Math) -> Math {
    let letter = Math::default().operator(&quantifier.map_or('E', Quantifier::letter).to_string());
    say!(Math::default().operator("pre").subscript(letter), symbol("("), set, symbol(")"))
}

impl Run {
    pub fn new(session: &mut Session, subject: &Subject) -> Outcome<Self> {
        let (model, formula) = (session.model()?, session.formula(&subject.formula)?);
        let (states, subformulas) = TABLE_SIZE;
        if model.state_count() > states || formula.table().len() > subformulas {
            return Err(format!(
                "The labelling algorithm is shown for up to {states} states and {subformulas} subformulas."
            ));
        }
        let stages =
            stages(&model, &formula).ok_or("The labelling algorithm is for CTL formulas.")?;
        Ok(Self { model, formula, stages })
    }

    pub fn math(&self, id: Id) -> Math {
        self.formula.table().math(id, 80)
    }

    /// ⟦φ⟧
    fn extension(&self, id: Id) -> Math {
        say!(symbol("⟦"), self.math(id), symbol("⟧"))
    }

    fn settled(&self, id: Id) -> Option<&States> {
        self.stages
            .iter()
            .find(|stage| stage.subformula == id && stage.settled)
            .map(|stage| &stage.states)
    }

    fn holds(&self, id: Id, state: StateId) -> bool {
        self.settled(id).is_some_and(|states| states[state as usize])
    }

    fn set(&self, states: &States) -> Math {
        let names = states.ones().enumerate().fold(Math::default(), |list, (i, state)| {
            say!(
                list,
                symbol(if i == 0 { "" } else { ", " }),
                prose::state(&self.model, state as StateId)
            )
        });
        if names.is_empty() { symbol("∅") } else { say!(symbol("{"), names, symbol("}")) }
    }

    fn equation(&self, stage: &Stage) -> Math {
        let set = |id| self.extension(id);
        let (cup, cap) = (symbol(" ∪ "), symbol(" ∩ "));
        let all = || Math::default().name("S");
        let group = |inner: Math| say!(symbol("("), inner, symbol(")"));
        let without = |id| say!(all(), symbol(" ∖ "), set(id));
        let before = |q| pre(q, z(stage.round.unwrap_or(1).saturating_sub(1)));
        let first = stage.round == Some(0);
        let right = match self.formula.table().node(stage.subformula) {
            Node::True => all(),
            Node::False => symbol("∅"),
            Node::Atom(_) => {
                let s = || Math::default().name("s");
                say!(
                    symbol("{"),
                    s(),
                    symbol(" | "),
                    self.math(stage.subformula),
                    symbol(" ∈ "),
                    "L",
                    group(s()),
                    symbol("}")
                )
            }
            Node::Not(a) => without(a),
            Node::And(a, b) => say!(set(a), cap, set(b)),
            Node::Or(a, b) => say!(set(a), cup, set(b)),
            Node::Implies(a, b) => say!(group(without(a)), cup, set(b)),
            Node::Iff(a, b) => say!(
                group(say!(set(a), cap, set(b))),
                cup,
                group(say!(group(without(a)), cap, group(without(b))))
            ),
            Node::Unary(q, Unary::Next, a) => pre(q, set(a)),
            Node::Binary(_, Binary::WeakUntil, a, b) if first => say!(set(a), cup, set(b)),
            Node::Unary(_, _, a) | Node::Binary(_, _, _, a) if first => set(a),
            Node::Unary(q, Unary::Finally, a) => say!(set(a), cup, before(q)),
            Node::Unary(q, _, a) => say!(set(a), cap, before(q)),
            Node::Binary(q, Binary::Release, a, b) => {
                say!(set(b), cap, group(say!(set(a), cup, before(q))))
            }
            Node::Binary(q, _, a, b) => say!(set(b), cup, group(say!(set(a), cap, before(q)))),
        };
        let left = stage.round.map_or_else(|| set(stage.subformula), z);
        say!(left, symbol(" = "), right, symbol(" = "), self.set(&stage.states))
    }

    /// Why `state` is, or is not, in pre(`set`), and the edges that show it.
    fn by_successors(
        &self,
        q: Option<Quantifier>,
        state: StateId,
        set: &States,
        name: &Math,
    ) -> (Math, Vec<StateId>) {
        let successors = self.model.successors(state);
        // One successor settles it: for E one inside the set, for A one outside.
        let inside = q == Some(Quantifier::Exists);
        match successors.iter().find(|&&next| set[next as usize] == inside) {
            Some(&next) => {
                let relation = if inside { " is in " } else { " is not in " };
                (
                    say!("its successor ", prose::state(&self.model, next), relation, name.clone()),
                    vec![next],
                )
            }
            None if successors.is_empty() => (say!("it has no successors"), Vec::new()),
            None if inside => {
                (say!("none of its successors is in ", name.clone()), successors.to_vec())
            }
            None => (say!("all of its successors are in ", name.clone()), successors.to_vec()),
        }
    }

    /// Why `state` is in the set of a stage that looks at no successor.
    fn by_operands(&self, id: Id, state: StateId) -> Math {
        let node = self.formula.table().node(id);
        let fact =
            |a| say!(self.math(a), if self.holds(a, state) { " holds" } else { " does not hold" });
        match node {
            Node::Atom(_) => say!(self.math(id), " is among the labels"),
            Node::True | Node::False => say!(self.math(id), " holds everywhere"),
            Node::Not(a) | Node::Unary(_, _, a) => say!(fact(a), " there"),
            Node::Implies(a, _) if !self.holds(a, state) => say!(fact(a), " there"),
            Node::Or(a, b) | Node::Binary(_, _, a, b) if !self.holds(b, state) => {
                say!(fact(a), " there")
            }
            Node::Or(_, b) | Node::Implies(_, b) | Node::Binary(_, _, _, b) => {
                say!(fact(b), " there")
            }
            Node::And(a, b) | Node::Iff(a, b) => say!(fact(a), " and ", fact(b), " there"),
        }
    }

    /// The reason for each change, with states that share one together, and the edges behind them.
    fn reasons(&self, index: usize) -> (Vec<Math>, Vec<(StateId, StateId)>) {
        let (stage, previous) = (&self.stages[index], self.previous(index));
        let node = self.formula.table().node(stage.subformula);
        let (mut groups, mut edges) = (Vec::<(Vec<StateId>, Math)>::new(), Vec::new());
        let was_in = |state: StateId| previous.is_some_and(|states| states[state as usize]);
        for state in
            self.model.states().filter(|&state| stage.states[state as usize] != was_in(state))
        {
            let looked_at = match (node, previous) {
                (Node::Unary(q, Unary::Next, a), _) => {
                    self.settled(a).map(|set| (q, set, self.extension(a)))
                }
                (Node::Unary(q, ..) | Node::Binary(q, ..), Some(set)) => {
                    Some((q, set, z(stage.round.unwrap_or(1) - 1)))
                }
                _ => None,
            };
            let Some((q, set, name)) = looked_at else {
                let reason = self.by_operands(stage.subformula, state);
                match groups.iter_mut().find(|group| group.1 == reason) {
                    Some(group) => group.0.push(state),
                    None => groups.push((vec![state], reason)),
                }
                continue;
            };
            let (mut reason, successors) = self.by_successors(q, state, set, &name);
            match node {
                Node::Binary(_, Binary::WeakUntil, _, b) => {
                    reason = say!(self.math(b), " does not hold there, and ", reason)
                }
                Node::Binary(_, Binary::Release, a, _) => {
                    reason = say!(self.math(a), " does not hold there, and ", reason)
                }
                Node::Binary(_, _, a, _) => {
                    reason = say!(self.math(a), " holds there, and ", reason)
                }
                _ => {}
            }
            edges.extend(successors.into_iter().map(|next| (state, next)));
            groups.push((vec![state], reason));
        }
        let sentence = |(states, reason): (Vec<StateId>, Math)| {
            let verb = if was_in(states[0]) { " leave" } else { " enter" };
            say!(
                prose::states(&self.model, &states),
                verb,
                if states.len() == 1 { "s: " } else { ": " },
                reason,
                "."
            )
        };
        let mut reasons: Vec<_> = groups.into_iter().map(sentence).collect();
        if reasons.is_empty() {
            reasons.push(match previous {
                Some(_) => say!(
                    "Nothing changes, so this is the fixpoint: ",
                    self.extension(stage.subformula),
                    symbol(" = "),
                    self.set(&stage.states),
                    "."
                ),
                None => say!("No state enters."),
            });
        }
        (reasons, edges)
    }

    /// The set of the round before, within a fixpoint.
    fn previous(&self, index: usize) -> Option<&States> {
        self.stages[index].round.filter(|&round| round > 0).map(|_| &self.stages[index - 1].states)
    }

    fn column(&self, id: Id, index: usize) -> Column {
        let first_stage =
            self.stages.iter().position(|stage| stage.subformula == id).unwrap_or(0) as u32;
        let latest = self.stages[..=index].iter().rposition(|stage| stage.subformula == id);
        let cell = |state: usize| {
            let Some(latest) = latest else { return Cell::Unknown };
            let now = self.stages[latest].states[state];
            match (self.previous(latest).map_or(now, |states| states[state]), now) {
                (true, true) => Cell::In,
                (false, false) => Cell::Out,
                (false, true) => Cell::Entered,
                (true, false) => Cell::Left,
            }
        };
        Column {
            formula: self.math(id),
            first_stage,
            cells: (0..self.model.state_count()).map(cell).collect(),
        }
    }
}

impl Question for ShowStage {
    const NAME: &str = "stage";
    const URGENT: bool = true;
    type Answer = StageView;

    fn answer(self, session: &mut Session) -> Outcome<StageView> {
        let run = Run::new(session, &self.subject)?;
        let index = (self.stage as usize).min(run.stages.len() - 1);
        let (stage, table) = (&run.stages[index], run.formula.table());
        let columns: Vec<_> = table.iter().map(|(id, _)| run.column(id, index)).collect();
        let formula = run.math(stage.subformula);
        let grows = matches!(
            table.node(stage.subformula),
            Node::Unary(_, Unary::Finally, _) | Node::Binary(_, Binary::Until, ..)
        );
        let (heading, legend) = match stage.round {
            None => (formula.clone(), formula),
            Some(0) if grows => {
                (say!(formula, ": a least fixpoint, which starts small and grows"), z(0))
            }
            Some(0) => {
                (say!(formula, ": a greatest fixpoint, which starts large and shrinks"), z(0))
            }
            Some(round) => (
                say!(formula, format!(": round {round}")),
                if stage.settled { formula } else { z(round) },
            ),
        };
        let (reasons, edges) = run.reasons(index);
        let badge = |(state, cell): (StateId, &Cell)| match cell {
            Cell::Entered => Some((state, "enters".to_owned())),
            Cell::Left => Some((state, "leaves".to_owned())),
            _ => None,
        };
        let badges = run
            .model
            .states()
            .zip(&columns[stage.subformula.index()].cells)
            .filter_map(badge)
            .collect();
        Ok(StageView {
            stage: index as u32,
            stages: run.stages.len() as u32,
            states: run.model.states().map(|state| prose::state(&run.model, state)).collect(),
            start: session.start(&self.subject.state)?,
            column: stage.subformula.index() as u32,
            columns,
            heading,
            equation: run.equation(stage),
            reasons,
            marks: Marks {
                satisfying: Some((stage.states.ones().collect(), legend)),
                edges,
                badges,
                ..Marks::default()
            },
        })
    }
}
