//! What is hidden when. A verdict is hidden while a student proves it or answers a task on it, and
//! when a teacher hides it. So is everything that would give it away.

use super::{Asked, State, Tab};
use crate::check::{Checked, FormulaKind};
use crate::learn::exercise::{Correctness, Graded};
use unfold::internal::workbook::Entry;

const CTL_TABS: &[Tab] =
    &[Tab::Proof, Tab::Prove, Tab::WhyNot, Tab::Labelling, Tab::Equivalence, Tab::Satisfiability];
const LTL_TABS: &[Tab] =
    &[Tab::Paths, Tab::Product, Tab::Automaton, Tab::Word, Tab::Equivalence, Tab::Satisfiability];

const CTL_STAR_TABS: &[Tab] = &[Tab::Paths, Tab::Equivalence, Tab::Satisfiability];

/// What stands under the tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    /// The open tab's own content.
    Shown,
    /// Nothing, since it would give away what the student is proving.
    HiddenByAttempt,
    /// Nothing, until the verdict is revealed.
    HiddenWithVerdict,
}

/// What the user may see of the selected formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Visibility {
    pub tabs: Vec<Tab>,
    /// The open one.
    pub tab: Tab,
    pub pane: Pane,
    /// Whether the verdict, and all that gives it away, is hidden.
    pub concealed: bool,
    /// Whether the proof rules apply to it.
    pub has_proofs: bool,
}

/// What earlier answers said, so that nothing flickers while the next ones are on their way.
#[derive(Debug, Default)]
pub struct VisibilityMemory {
    /// While a formula is half typed, the tabs stay those of the last one that could be read.
    kind: FormulaKind,
    /// The latest verdict, and whether that was "undecided". They pick a program's first tab.
    holds: bool,
    is_undecided: bool,
    /// The [`State::selection`] of the task last graded as right. Regrading must not flash the
    /// verdict of another task, nor hide this one's for a moment.
    solved_task: Option<(u32, usize)>,
}

impl VisibilityMemory {
    /// Takes note of the selected formula's latest answers, and says what may be seen now.
    pub fn update(
        &mut self,
        state: &State,
        checked: &Asked<Checked>,
        graded: &Asked<Graded>,
    ) -> Visibility {
        if let Some(kind) = checked.shown().and_then(|checked| checked.kind) {
            self.kind = kind;
        }
        if let Some(own) = checked.shown().filter(|own| own.verdict.is_ok() || own.is_undecided) {
            (self.holds, self.is_undecided) = (own.verdict == Ok(true), own.is_undecided);
        }
        if let Some(graded) = graded.fresh() {
            self.solved_task =
                (graded.correctness == Correctness::Right).then(|| state.selection());
        }
        let (book, has_proofs) = (&state.book, self.kind.has_proofs());
        let is_proving = has_proofs && state.entry().is_being_proved();
        // "Prove it" begins with the choice between proving and refuting.
        let is_choosing = has_proofs
            && state.entry().attempt.is_none()
            && book.tab == Tab::Prove.id()
            && !state.revealed;
        let concealed = match book.is_exercise() {
            // The verdicts on one's own model are what one builds it by.
            true => !book.is_building() && self.solved_task != Some(state.selection()),
            false => is_proving || is_choosing || book.hidden && !state.revealed,
        };

        let fails = checked.shown().is_some_and(|checked| checked.verdict == Ok(false));
        let tabs = self.tabs(state, concealed, fails);
        let tab = tabs
            .iter()
            .copied()
            .find(|tab| tab.id() == book.tab)
            .unwrap_or_else(|| self.first_tab(&tabs, concealed));
        let pane = match tab {
            _ if !concealed => Pane::Shown,
            Tab::Task | Tab::Prove | Tab::Simulate | Tab::Graph | Tab::Chart => Pane::Shown,
            _ if is_proving => Pane::HiddenByAttempt,
            // A class may watch the algorithm find the verdict that it has not been told.
            Tab::Labelling => Pane::Shown,
            _ => Pane::HiddenWithVerdict,
        };
        Visibility { tabs, tab, pane, concealed, has_proofs }
    }

    /// The tab that is open until the user chooses one.
    fn first_tab(&self, tabs: &[Tab], concealed: bool) -> Tab {
        let is_wanted = |tab: &Tab| match tab {
            _ if concealed => true,
            Tab::Simulate => self.is_undecided,
            // A trace seldom shows why a formula holds.
            Tab::Trace => !self.holds && !self.is_undecided,
            _ => !matches!(tab, Tab::Graph | Tab::Chart) && !tab.ignores_model(),
        };
        let simulator = tabs.iter().find(|&&tab| tab == Tab::Simulate);
        *tabs.iter().find(|tab| is_wanted(tab)).or(simulator).unwrap_or(&tabs[0])
    }

    fn tabs(&self, state: &State, concealed: bool, fails: bool) -> Vec<Tab> {
        let mut tabs = match self.kind {
            FormulaKind::Ctl => CTL_TABS.to_vec(),
            FormulaKind::Ltl => LTL_TABS.to_vec(),
            FormulaKind::LtlWithPast => [LTL_TABS, &[Tab::WithoutPast]].concat(),
            FormulaKind::CtlStar => CTL_STAR_TABS.to_vec(),
            // The last answer was about a text in another language.
            FormulaKind::Run if !state.language().has_statements() => CTL_TABS.to_vec(),
            FormulaKind::OnRuns { .. } if !state.language().has_variables() => CTL_TABS.to_vec(),
            FormulaKind::Run => Vec::new(),
            FormulaKind::OnRuns { is_ltl, has_past } => {
                let all = if is_ltl { LTL_TABS } else { CTL_TABS };
                let alone = all.iter().copied().filter(|tab| tab.ignores_model());
                alone.chain(has_past.then_some(Tab::WithoutPast)).collect()
            }
        };
        if state.language().has_statements() {
            tabs.insert(0, Tab::Chart);
        }
        if state.language().has_variables() {
            tabs.splice(..0, [Tab::Trace, Tab::Simulate, Tab::Graph]);
        }
        // That "Why not?" is offered tells that the formula fails. Once open, it stays through edits.
        let offers_why_not = !concealed && (fails || state.book.tab == Tab::WhyNot.id());
        tabs.retain(|&tab| tab != Tab::WhyNot || offers_why_not);
        if state.book.is_exercise() {
            tabs.retain(|&tab| !concealed && tab != Tab::Prove || tab == Tab::Graph);
            tabs.insert(0, Tab::Task);
        }
        tabs
    }
}

impl Visibility {
    /// Whether the list of formulas hides the verdict of the one at `index`, whose answer is
    /// `checked`. While the selected verdict is hidden all are, since one can imply another.
    pub fn conceals_row(&self, state: &State, index: usize, checked: &Asked<Checked>) -> bool {
        let has_proofs =
            checked.shown().and_then(|checked| checked.kind).is_none_or(FormulaKind::has_proofs);
        let is_proving =
            has_proofs && state.book.formulas.get(index).is_some_and(Entry::is_being_proved);
        self.concealed || is_proving || state.book.hidden && index != state.book.selected
    }

    /// Whether the graph shows the verdict's witness or counterexample. The labelling, the
    /// simulator and a student's own proof have marks of their own.
    pub fn shows_evidence(&self) -> bool {
        !self.concealed
            && !matches!(self.tab, Tab::Labelling | Tab::Prove | Tab::WhyNot | Tab::Simulate)
    }
}
