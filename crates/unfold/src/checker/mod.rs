//! A text that has been compiled, and whose states have been listed if the budget allows. That is done
//! once, so that many questions can be asked of one large model.

mod diagram;
mod findings;
mod processes;
mod simulation;

pub use diagram::Diagram;
pub use findings::waiting;
pub use simulation::{Run, Simulated};

use crate::engines::Engines;
use crate::{Claim, Diagnostic, Formula, Kind, Language, Model, StateId};
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::{Constraint, Fairness, Kripke, Valuation, budget};
use unfold_syntax::{
    Contents, Exploration, FrontEnd, Missing, Parsed, Property, Replaced, Report, read_state_of,
};
use unfold_system::{Program, System};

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
struct Explored {
    listing: Option<Listing>,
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

/// `s`, or else letters with which no state is called as something in the file is.
fn state_prefix(front_end: &dyn FrontEnd) -> String {
    let names = front_end.names();
    let is_numbered = |name: &str, prefix: &str| {
        name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    let longer = (1..).map(|count| format!("s{}", "_".repeat(count)));
    let mut prefixes = ["s", "q", "w", "n"].map(String::from).into_iter().chain(longer);
    prefixes.find(|prefix| !names.iter().any(|name| is_numbered(name, prefix))).unwrap_or_default()
}

fn explore(
    front_end: &dyn FrontEnd,
    program: &Arc<dyn Program>,
    progress: &mut dyn FnMut(usize),
) -> Explored {
    let properties = front_end.contents(Replaced { state: true, formulas: false }).properties;
    let (mut explored, describe) = (Explored::default(), |why| findings::describe(&**program, why));
    let listing =
        match Listing::new(program, &state_prefix(front_end), !properties.is_empty(), progress) {
            Ok(listing) if listing.space.initial == 0 => {
                explored.about_model.extend(front_end.report_missing(Missing::State));
                return explored;
            }
            Ok(listing) => listing,
            Err(why @ (Unlisted::Step { .. } | Unlisted::Condition { .. })) => {
                return Explored { about_model: vec![describe(why)], ..explored };
            }
            Err(why) => {
                let counted = if let Unlisted::TooLarge { found, is_counted: true, .. } = why {
                    Some(found)
                } else {
                    None
                };
                return Explored { undecided: Some((describe(why), counted)), ..explored };
            }
        };
    let mut sound = Vec::new();
    for Property { conditions, .. } in properties {
        match listing.check(&**program, &conditions) {
            Ok(()) => sound.extend(conditions.iter().map(|condition| condition.predicate)),
            Err(why) => explored.about_formulas.push(describe(why)),
        }
    }
    sound.retain(|&predicate| !program.is_about_steps(predicate));
    let mut dead =
        listing.model.states().filter(|&state| listing.model.successors(state).is_empty());
    let deadlocks =
        dead.next().map(|first| (1 + dead.count(), findings::deadlock(&listing.space, first)));
    explored.has_deadlock = deadlocks.is_some();
    explored.about_model = front_end.review(&Exploration {
        branches_taken: &listing.branches_taken,
        is_whole: true,
        deadlocks,
        sound,
    });
    Explored { listing: Some(listing), ..explored }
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
                budget::metered(|| explore(&*front_end, &program, progress))
            }
            Some(System::Processes(system)) => processes::explore(&*front_end, &system, progress),
            _ => Explored::default(),
        };
        let whole = explored
            .searched
            .as_ref()
            .filter(|own| own.reached.is_whole())
            .map(|own| &own.reached.model);
        let model = explored.listing.as_ref().map(|listing| &listing.model).or(whole).cloned();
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
    pub fn size(&self) -> Option<(usize, Option<u64>)> {
        let listed =
            self.model().map(|model| (model.state_count(), Some(model.edge_count() as u64)));
        listed.or_else(|| Some((self.explored.undecided.as_ref()?.1?, None)))
    }

    /// The listing of a program, and the program with the atoms of all formulas so far.
    fn program(&self) -> Option<(&Listing, Arc<dyn Program>)> {
        let listing = self.explored.listing.as_ref()?;
        if let System::Program(program) = self.front_end.system()? {
            Some((listing, program))
        } else {
            None
        }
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
        if let (Some((_, Some(property))), Some((listing, program))) =
            (&parsed.value, self.program())
            && let Err(why @ Unlisted::Condition { .. }) =
                budget::metered(|| listing.check(&*program, &property.conditions))
        {
            return Parsed { value: None, diagnostics: vec![findings::describe(&*program, why)] };
        }
        parsed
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
        let mut formulas = Vec::from_iter(formulas);
        formulas.extend(fairness.iter().map(Constraint::formula));
        let (program, mut refusal) = (self.program(), None);
        let valuation = Valuation::new(
            model,
            formulas.iter().flat_map(|formula| formula.table().names()),
            |atom| {
                if let Some(searched) = self.searched() {
                    let past = || "This has too many atoms for so many states.".into();
                    let states = processes::states_where(&searched.reached, atom);
                    return states
                        .map_err(|why| {
                            refusal = Some(Diagnostic::error(0..0, why.unwrap_or_else(past)))
                        })
                        .unwrap_or_default()
                        .into();
                }
                let Some((listing, program)) = &program else {
                    return self.front_end.states_where(model, atom);
                };
                let states = if refusal.is_some() {
                    Ok(Vec::new())
                } else {
                    listing.states_where(&**program, atom)
                };
                states
                    .map_err(|why| refusal = Some(findings::describe(&**program, why)))
                    .unwrap_or_default()
                    .into()
            },
        );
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
        let plain = Claim::new(kripke.clone(), formula, self.engines.decide);
        let Some((property, (listing, program))) = property.zip(self.program()) else {
            return Ok(plain);
        };
        let formulas = [plain.formula()].into_iter().chain(&*property.assumed);
        let mut seen = rustc_hash::FxHashSet::default();
        let atoms = formulas.flat_map(|formula| formula.table().names());
        let atoms = Vec::from_iter(atoms.filter(|&atom| seen.insert(atom)));
        let split =
            budget::metered(|| listing.split(&program, kripke, &atoms, &property.conditions));
        // A split model stays, so the later formulas have that much less memory.
        let split = split.and_then(|split| match Arc::ptr_eq(split.model(), kripke.model()) {
            true => Ok(split),
            false => Ok(budget::hold(2 * size_of::<StateId>() * split.model().edge_count())
                .map(|()| split)?),
        });
        let (own, refusal) = match split {
            Ok(own) => (own, None),
            Err(Unlisted::Budget(exceeded)) => {
                (kripke.clone(), Some(findings::too_many_steps(exceeded)))
            }
            Err(why) => return Err(findings::describe(&*program, why).into()),
        };
        let assumed = property.assumed.iter().filter_map(|formula| {
            Constraint::of_formula(own.model(), own.valuation(), formula.clone())
        });
        // An invariant covers every reachable state. For all else, only infinite paths count.
        let own = match property.specification.kind {
            Kind::Invariant => own.with_fairness(Fairness::default()),
            _ if !property.assumed.is_empty() => own.with_fairness(own.fairness().and(assumed)),
            _ if self.explored.has_deadlock && own.fairness().is_empty() => {
                own.with_fairness([Constraint::trivial(own.model())].into_iter().collect())
            }
            _ => own,
        };
        let read = |atom| program.reads(program.atom(atom)).into_iter();
        let reads = plain.formula().table().names().map(|atom| {
            (atom.into(), read(atom).filter_map(|variable| listing.space.place(variable)).collect())
        });
        let mut claim = plain.on(own.showing(reads.collect()), plain.formula().clone());
        (claim.specification, claim.instances, claim.refusal) =
            (Some(property.specification), property.instances, refusal);
        Ok(claim)
    }
}
