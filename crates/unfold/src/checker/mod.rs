//! A text that has been compiled, and whose states have been listed if the budget allows. That is done
//! once, so that many questions can be asked of one large model.

mod choice;
mod diagram;
mod findings;
mod listed;
mod processes;
mod program;
mod simulation;
mod symbolic;

pub use choice::Preference;
pub use diagram::Diagram;
pub use findings::waiting;
pub(crate) use listed::Listed;
pub(crate) use program::explore;
pub use simulation::{Run, Simulated};
pub(crate) use symbolic::{EXTRA_WORK, Symbolic, relation};

use crate::engines::Engines;
use crate::evidence::OnSets;
use crate::{Claim, Count, Diagnostic, Engine, Formula, Language, Model, Span, StateId};
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::{Constraint, Fairness, Kripke, Valuation, budget};
use unfold_syntax::{
    Contents, FrontEnd, Parsed, Property, Replaced, Report, UnfairStarts, read_state_of,
};
use unfold_system::{Condition, System};

/// How far the reading of a model has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The bytes read.
    Bytes(usize),
    /// The states found, of a number that is not known yet.
    States(usize),
}

/// What exploring a program has come to.
#[derive(Default)]
pub(crate) struct Explored {
    listing: Option<Listing>,
    symbolic: Option<Arc<Symbolic>>,
    searched: Option<processes::Searched>,
    has_deadlock: bool,
    /// What it has shown of the model, and of the file's own formulas.
    about_model: Vec<Diagnostic>,
    about_formulas: Vec<Diagnostic>,
    /// Why there is no listing, if the model is too large; with the number of states, if that is known.
    undecided: Option<(Diagnostic, Option<usize>)>,
}

/// A model, ready for questions.
pub struct Checker {
    front_end: Box<dyn FrontEnd>,
    engines: Engines,
    model: Option<Arc<Model>>,
    explored: Explored,
}

/// `s`, or for an excerpt `t`; or else letters with which no state is called as something in the file is.
fn state_prefix(front_end: &dyn FrontEnd, is_excerpt: bool) -> String {
    let letters = if is_excerpt { ["t", "u", "v", "m"] } else { ["s", "q", "w", "n"] };
    let names = front_end.names();
    let is_numbered = |name: &str, prefix: &str| {
        name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let longer = (1..).map(|count| format!("{}{}", letters[0], "_".repeat(count)));
    let mut prefixes = letters.map(String::from).into_iter().chain(longer);
    prefixes.find(|prefix| !names.iter().any(|name| is_numbered(name, prefix))).unwrap_or_default()
}

impl Checker {
    /// Reads the model in `text`, by the front end of its language.
    pub fn read(text: String, engines: Engines, progress: &mut dyn FnMut(Progress)) -> Arc<Self> {
        let front_end = (engines.compile)(text, &mut |bytes| progress(Progress::Bytes(bytes)));
        Self::new(front_end, engines, &mut |states| progress(Progress::States(states)))
    }

    /// The same with all engines, and without progress.
    pub fn of(text: &str) -> Arc<Self> {
        Self::read(text.into(), Engines::ALL, &mut |_| {})
    }

    /// `progress` is told the number of states found, now and then.
    pub fn new(
        front_end: Box<dyn FrontEnd>,
        engines: Engines,
        progress: &mut dyn FnMut(usize),
    ) -> Arc<Self> {
        let explored = match front_end.system() {
            Some(System::Program(program)) => {
                (engines.explore)(&*front_end, &program, engines.preference, progress)
            }
            Some(System::Processes(system)) => processes::explore(&*front_end, &system, progress),
            _ => Explored::default(),
        };
        let whole = explored
            .searched
            .as_ref()
            .filter(|own| own.reached.is_whole())
            .map(|own| &own.reached.model);
        let listed = explored.listing.as_ref().filter(|_| explored.symbolic.is_none());
        let model = listed.map(|listing| &listing.model).or(whole).cloned();
        Arc::new(Self { model: model.or_else(|| front_end.listed()), front_end, engines, explored })
    }

    /// What can be asked of the text without its states.
    pub fn front_end(&self) -> &dyn FrontEnd {
        &*self.front_end
    }

    /// See [`FrontEnd::language`].
    pub fn language(&self) -> Language {
        self.front_end.language()
    }

    /// `None` if the text has a mistake, or the model is [undecided](Self::undecided).
    pub fn model(&self) -> Option<&Arc<Model>> {
        self.model.as_ref()
    }

    /// Why the states are not listed, if that is for their number and not for a mistake.
    pub fn undecided(&self) -> Option<&Diagnostic> {
        Some(&self.explored.undecided.as_ref()?.0)
    }

    /// The numbers of states and of edges. A model with too many edges may still have the first.
    pub fn size(&self) -> Option<(Count, Option<u64>)> {
        let listed = self
            .model()
            .map(|model| (Count::of(model.state_count()), Some(model.edge_count() as u64)));
        let counted = || self.symbolic().map(|own| (own.states.clone(), own.edges));
        listed
            .or_else(counted)
            .or_else(|| Some((Count::of(self.explored.undecided.as_ref()?.1?), None)))
    }

    /// A program's listed states. Beside the symbolic engine, that is one initial state.
    fn listed(&self) -> Option<Listed<'_>> {
        let listing = self.explored.listing.as_ref()?;
        let System::Program(program) = self.front_end.system()? else { return None };
        Some(Listed { listing, program, has_deadlock: self.explored.has_deadlock })
    }

    pub(crate) fn symbolic(&self) -> Option<&Arc<Symbolic>> {
        self.explored.symbolic.as_ref()
    }

    /// The model that claims are made on: [`Checker::model`], or else an excerpt.
    pub(crate) fn claimed_model(&self) -> Option<&Arc<Model>> {
        self.explored.listing.as_ref().map(|listing| &listing.model).or(self.model())
    }

    /// The warning for the initial states of `kripke` that have no fair path.
    pub(crate) fn unfair_starts(&self, kripke: &Kripke, span: Span) -> Option<Diagnostic> {
        let found = match self.symbolic().zip(self.listed()) {
            Some(_) if kripke.fairness().is_empty() => None,
            Some((symbolic, listed)) => {
                (self.engines.symbolic?.unfair_starts)(symbolic, &*listed.program)
            }
            None => UnfairStarts::of(kripke),
        };
        Some(found?.warning(span))
    }

    /// The engine that has found the states.
    pub fn engine(&self) -> Engine {
        if self.symbolic().is_some() { Engine::Symbolic } else { Engine::Explicit }
    }

    /// [`FrontEnd::contents`], with all that exploring has added.
    pub fn contents(&self, replaced: Replaced) -> Contents {
        let (mut contents, Explored { listing, about_model, about_formulas, .. }) =
            (self.front_end.contents(replaced), &self.explored);
        if let Some(Listing { space, fairness, .. }) = listing {
            contents.initial.extend((0..space.initial as StateId).filter(|_| !replaced.state));
            contents.fairness = fairness.clone();
            contents.first_constraint =
                space.program.fairness().first().map_or(0..0, |fair| fair.condition.span.clone());
        }
        if self.searched().is_some() {
            contents.initial.extend((!replaced.state).then_some(0));
            let is_assumed = self.model.is_some() && self.assumes_weak_fairness();
            contents.fairness =
                is_assumed.then(|| self.weak_fairness()).flatten().unwrap_or_default();
        }
        let mut found = Report::default();
        about_formulas.iter().filter(|_| !replaced.formulas).for_each(|own| found.add(own.clone()));
        contents.diagnostics.extend(about_model.iter().cloned().chain(found.finish()));
        contents.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        contents
    }

    /// Reads the name of a state, given outside the file.
    pub fn read_state(&self, model: &Model, text: &str) -> Parsed<StateId> {
        read_state_of(self.language(), text, model)
    }

    /// Reads a formula given outside the file. It works without a model too.
    pub fn read_formula(&self, text: &str) -> Parsed<Formula> {
        self.read_property(text).map(|(formula, _)| formula)
    }

    pub(crate) fn read_property(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        let parsed = self.front_end.read_formula(text);
        match parsed
            .value
            .as_ref()
            .and_then(|(_, property)| self.failure(&property.as_ref()?.conditions))
        {
            Some(error) => Parsed { value: None, diagnostics: vec![error] },
            None => parsed,
        }
    }

    /// The error if one of a program's `conditions` has no value in a reachable state.
    pub(crate) fn failure(&self, conditions: &[Condition]) -> Option<Diagnostic> {
        let Listed { listing, program, .. } = self.listed()?;
        let checked = budget::metered(|| match self.symbolic().zip(self.engines.symbolic) {
            Some((symbolic, engine)) => (engine.check_conditions)(symbolic, &program, conditions),
            None => listing.check(&*program, conditions),
        });
        let why = checked.err().filter(|why| matches!(why, Unlisted::Condition { .. }))?;
        Some(findings::describe(&*program, why))
    }

    /// The structure on `model` in which the atoms of `formulas` and of the constraints have their
    /// meaning. The error says that this is past the budget.
    pub fn kripke<'a>(
        &self,
        model: &Arc<Model>,
        initial: &[StateId],
        fairness: Fairness,
        formulas: impl IntoIterator<Item = &'a Formula>,
    ) -> Result<Kripke, Box<Diagnostic>> {
        if let Some(listed) = self.listed() {
            return listed.kripke(initial, fairness, formulas);
        }
        let (mut formulas, mut refusal) = (Vec::from_iter(formulas), None);
        formulas.extend(fairness.iter().map(Constraint::formula));
        let atoms = formulas.iter().flat_map(|formula| formula.table().names());
        let valuation = Valuation::new(model, atoms, |atom| {
            let Some(searched) = self.searched() else {
                return self.front_end.states_where(model, atom);
            };
            let past = || "This has too many atoms for so many states.".into();
            let states = processes::states_where(&searched.reached, atom);
            states
                .map_err(|why| refusal = Some(Diagnostic::error(0..0, why.unwrap_or_else(past))))
                .unwrap_or_default()
                .into()
        });
        match refusal {
            Some(refusal) => Err(refusal.into()),
            None => Ok(Kripke::new(Arc::clone(model), initial, valuation).with_fairness(fairness)),
        }
    }

    /// The claim of one formula, given the structure for the whole file. The error is a fault of the model's.
    pub(crate) fn claim(
        &self,
        kripke: &Kripke,
        formula: Formula,
        property: Option<Property>,
    ) -> Result<Claim, Box<Diagnostic>> {
        let Some((property, listed)) = property.zip(self.listed()) else {
            return Ok(Claim::new(kripke.clone(), formula, self.engines.decide));
        };
        let on_sets = self.symbolic().zip(self.engines.symbolic).map(|(symbolic, engine)| OnSets {
            symbolic: Arc::clone(symbolic),
            program: Arc::clone(&listed.program),
            property: property.clone(),
            is_fair: !kripke.fairness().is_empty(),
            engine,
        });
        let mut claim = listed.claim(kripke, formula, property, self.engines.decide)?;
        claim.on_sets = on_sets;
        Ok(claim)
    }
}
