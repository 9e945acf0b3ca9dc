//! What a model language provides. Nothing after this interface knows which language a text is in.

use crate::name::shown;
use crate::read::report::Report;
use crate::{Diagnostic, Fix, Index, Language, Parsed, Severity, Span, Specification, limits};
use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use unfold_logic::{Constraint, Fairness, Formula, Kripke, Model, StateId, Valuation, counted};

/// The parts of a file that the caller supplies itself, so that the file's own are passed over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Replaced {
    pub state: bool,
    pub formulas: bool,
}

impl Replaced {
    /// Only the model is wanted.
    pub const ALL: Self = Self { state: true, formulas: true };
}

/// What a file has besides its model, as far as it could be read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contents {
    /// Empty if the file names none, or if they are replaced.
    pub initial: Vec<StateId>,
    pub fairness: Fairness,
    /// Where the first fairness constraint is written.
    pub first_constraint: Span,
    pub formulas: Vec<Formula>,
    /// In SMV, one for each formula.
    pub specifications: Vec<Specification>,
    /// How many further formulas have a mistake, and are left out.
    pub unchecked: usize,
    /// The whole file's, in order of position. Dead ends and [`Missing`] parts are not among them.
    pub diagnostics: Vec<Diagnostic>,
}

/// A fairness constraint, and where it is written. In SMV a statement gives one for each instance.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenConstraint {
    pub formula: Formula,
    pub statement: Span,
    /// A statement that means just this constraint; in SMV, for the module `main`.
    pub alone: String,
}

/// What a file lacks before there is anything to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    State,
    Formula,
    Both,
}

/// A text in some model language, with its model read.
///
/// Reading the model is the costly part, and is done once. The methods are cheap beside it, since
/// the page calls them at each keystroke in a formula.
pub trait FrontEnd: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn language(&self) -> Language;

    /// The text that the spans of its diagnostics refer to.
    fn text(&self) -> &str;

    /// `None` if the model has an error or is too large to hold, which [`FrontEnd::contents`] then
    /// reports.
    fn model(&self) -> Option<&Arc<Model>>;

    /// The numbers of states and of edges. A model that is too large to hold may still have them.
    fn size(&self) -> Option<(usize, Option<u64>)> {
        self.model().map(|model| (model.state_count(), Some(model.edge_count() as u64)))
    }

    /// Reads the rest of the file.
    fn contents(&self, replaced: Replaced) -> Contents;

    /// Where the formulas stand in the text.
    fn index(&self) -> Index {
        Index::of(self.text())
    }

    /// What a formula can name, if that is not the model's labels.
    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    /// Reads the name of one of `model`'s states, given outside the file.
    fn read_state(&self, model: &Model, text: &str) -> Parsed<StateId>;

    /// Reads a formula given outside the file. It works without a model too.
    fn read_formula(&self, text: &str) -> Parsed<Formula>;

    /// [`FrontEnd::read_formula`], with what else the text says of the formula.
    fn read_specification(&self, text: &str) -> Parsed<(Formula, Option<Specification>)> {
        let Parsed { value, diagnostics } = self.read_formula(text);
        Parsed { value: value.map(|formula| (formula, None)), diagnostics }
    }

    /// The structure on which one formula is checked, given the one for the whole file.
    fn structure(
        &self,
        kripke: &Kripke,
        _formula: &Formula,
        _specification: Option<&Specification>,
    ) -> Result<Kripke, Box<Diagnostic>> {
        Ok(kripke.clone())
    }

    /// The repair in the model's text for a warning that [`FrontEnd::read_formula`] gave at `spelling`.
    fn repair_in_model(&self, _spelling: &str) -> Option<Fix> {
        None
    }

    /// The states of `model`, in ascending order, at which an atom of a formula is true.
    fn states_where<'a>(&'a self, model: &'a Model, atom: &str) -> Cow<'a, [StateId]>;

    /// Gives each dead end's diagnostic its place in the text, and the way to add a self-loop.
    fn locate_dead_ends(
        &self,
        model: &Model,
        dead_ends: Vec<(StateId, Diagnostic)>,
    ) -> Vec<Diagnostic>;

    /// The error for a missing part, with an example of how to write it.
    fn report_missing(&self, model: &Model, missing: Missing) -> Diagnostic;
}

/// A diagnostic for each dead end that an initial state reaches: a warning that says what CTL makes
/// of it, or an error for LTL.
pub fn dead_ends(front_end: &dyn FrontEnd, kripke: &Kripke, severity: Severity) -> Vec<Diagnostic> {
    let consequence = match severity {
        _ if !kripke.fairness().is_empty() => "No fair path starts there, so it is left out",
        Severity::Warning => {
            "There, every AX and AF formula holds, and every EX and EG formula fails"
        }
        Severity::Error => "LTL is defined on infinite paths only, as is CTL*",
    };
    let describe = |state: StateId| {
        let name = shown(kripke.model().name(state));
        let message = format!("{name} is a dead end: it has no successor. {consequence}.");
        (state, Diagnostic { severity, ..Diagnostic::error(0..0, message) })
    };
    let found: Vec<_> =
        kripke.dead_ends().into_iter().take(limits::DIAGNOSTICS).map(describe).collect();
    let mut report = Report::default();
    if !found.is_empty() {
        front_end.locate_dead_ends(kripke.model(), found).into_iter().for_each(|it| report.add(it));
    }
    report.finish()
}

/// The structure on `model` in which the atoms of `formulas` and of the constraints mean what
/// `front_end` says.
pub fn kripke_for(
    front_end: &dyn FrontEnd,
    model: &Arc<Model>,
    initial: &[StateId],
    fairness: Fairness,
    formulas: &[Formula],
) -> Kripke {
    let formulas = formulas.iter().chain(fairness.iter().map(Constraint::formula));
    let atoms = formulas.flat_map(|formula| formula.table().names());
    let valuation = Valuation::new(model, atoms, |atom| front_end.states_where(model, atom));
    Kripke::new(Arc::clone(model), initial, valuation).with_fairness(fairness)
}

/// The warning for initial states from which no fair path starts. It points at `span`.
pub fn unfair_starts(kripke: &Kripke, span: Span) -> Option<Diagnostic> {
    let mut unfair = kripke.initial().iter().filter(|&&state| !kripke.is_fair(state));
    let (first, more) = (shown(kripke.model().name(*unfair.next()?)), unfair.count());
    let states = match more {
        0 => first,
        _ => format!("{first} or at {}", counted(more, "other initial state")),
    };
    let is_smv = kripke.model().variables().is_some();
    let consequence = match more + 1 == kripke.initial().len() {
        true if is_smv => "so every `CTLSPEC` and `LTLSPEC` holds, however false it looks",
        false if is_smv => "so no `CTLSPEC` or `LTLSPEC` is checked there",
        true => "so every formula holds, however false it looks",
        false => "so no formula is checked there",
    };
    let never_met = kripke.fairness().iter().find(|constraint| {
        let model = kripke.model();
        !model.states().any(|state| constraint.is_met_at(model, state))
    });
    let hint = match never_met {
        Some(constraint) => format!("No path ever meets {}.", shown(&constraint.formula().to_string())),
        None => "A fair path meets every constraint infinitely often, so it needs a loop that meets them all.".into(),
    };
    Some(
        Diagnostic::warning(span, format!("No fair path starts at {states}, {consequence}."))
            .with_hint(hint),
    )
}
