//! What a model language provides. Nothing after this interface knows which language a text is in.

use crate::name::shown;
use crate::read::report::Report;
use crate::{Diagnostic, Fix, Index, Language, Parsed, Severity, Span, Specification, limits};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use unfold_logic::{Assumption, Fairness, Formula, Kripke, Model, StateId, Strength, counted};
use unfold_system::{Condition, Predicate, System};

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
    /// Of a listed model. Empty if the file names none, or if they are replaced.
    pub initial: Vec<StateId>,
    /// Of a listed model.
    pub fairness: Fairness,
    /// Where the first fairness constraint is written.
    pub first_constraint: Span,
    pub formulas: Vec<Formula>,
    /// For a program, one for each formula.
    pub properties: Vec<Property>,
    /// In the order written: those of `main`, then each instance's.
    pub computations: Vec<Computation>,
    /// How many further formulas have a mistake, and are left out.
    pub unchecked: usize,
    /// The whole file's, in order of position. Dead ends and [`Missing`] parts are not among them.
    pub diagnostics: Vec<Diagnostic>,
}

/// What a program's text says of a formula, besides the formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub specification: Specification,
    /// The largest parts that have no temporal operator. An atom within one may lack a value, as in
    /// `x != 0 -> 6 / x > 1`, and then counts as false.
    pub conditions: Vec<Condition>,
    /// How many formulas its statement gives: one for each instance of its module.
    pub instances: usize,
    /// Constraints that it assumes besides the model's, each of a form that
    /// [`Constraint::of_formula`](unfold_logic::Constraint::of_formula) takes.
    pub assumed: Arc<[Formula]>,
}

/// SMV's `COMPUTE`: the least or the greatest number of steps from the states of one CTL formula to
/// those of another.
#[derive(Clone, Debug, PartialEq)]
pub struct Computation {
    pub is_max: bool,
    pub from: Formula,
    pub to: Formula,
    /// The [`Property::conditions`] of both formulas.
    pub conditions: Vec<Condition>,
    /// `main`, or the path of the instance whose names it has.
    pub instance: String,
    pub name: Option<String>,
    /// With its keyword, as `main` would write it: `COMPUTE MIN [a, b]`.
    pub text: String,
    /// From its keyword to its closing bracket.
    pub span: Span,
}

/// A fairness constraint, and where it is written. In SMV a statement gives one for each instance.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenConstraint {
    pub assumption: Assumption,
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

/// What exploring a program has shown, of which its language may have more to say.
pub struct Exploration<'a> {
    /// See [`Stepper::branches_taken`](unfold_system::Stepper::branches_taken).
    pub branches_taken: &'a [bool],
    /// Whether every reachable state has been seen.
    pub is_whole: bool,
    /// How many reachable states have no successor, and a sentence with a path to the first.
    pub deadlocks: Option<(unfold_logic::Count, String)>,
    /// The conditions of the file's formulas that have a value in every reachable state.
    pub sound: Vec<Predicate>,
}

/// What a name in a program stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lookup {
    /// The name, in the text that was asked about.
    pub span: Span,
    /// The name with its type, as code.
    pub signature: String,
    /// Whole sentences, with code in backticks.
    pub note: String,
    /// Where the model declares it. `None` for a name that the language gives.
    pub declared: Option<Span>,
}

/// A text in some model language, compiled. That is done once, takes time linear in the text, and
/// explores nothing. The methods are cheap beside it, since the page calls them at each keystroke.
pub trait FrontEnd: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn language(&self) -> Language;

    /// The text that the spans of its diagnostics refer to.
    fn text(&self) -> &str;

    /// `None` if the model has an error, which [`FrontEnd::contents`] then reports. A program knows
    /// the atoms of the formulas that have been read so far.
    fn system(&self) -> Option<System>;

    /// The model, if the text lists it.
    fn listed(&self) -> Option<Arc<Model>> {
        if let System::Listed(model) = self.system()? { Some(model) } else { None }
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

    /// Reads a formula given outside the file.
    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)>;

    /// The fairness constraints with their places; `None` if the model has an error.
    fn written_constraints(&self) -> Option<Vec<WrittenConstraint>> {
        None
    }

    /// The error for a missing part, with an example of how to write it. `None` if a file is whole
    /// without it.
    fn report_missing(&self, missing: Missing) -> Option<Diagnostic>;

    /// For a listed model: the repair in its text for a warning of a formula at `spelling`.
    fn repair_in_model(&self, _spelling: &str) -> Option<Fix> {
        None
    }

    /// For a listed model: the states, in ascending order, at which an atom of a formula is true.
    fn states_where<'a>(&'a self, model: &'a Model, atom: &str) -> Cow<'a, [StateId]> {
        model.atom(atom).map_or(&[][..], |atom| model.labelled(atom)).into()
    }

    /// For a listed model: gives each dead end's diagnostic its place, and the way to add a self-loop.
    fn locate_dead_ends(&self, _: &Model, _: Vec<(StateId, Diagnostic)>) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// For a program: what is wrong with a formula whatever the model declares, if anything.
    fn syntax_error(&self, _formula: &str) -> Option<Diagnostic> {
        None
    }

    /// For a program: the name that has the byte `at`, or ends at it. The byte is one of `formula`,
    /// which is given outside the file, or else of the text. It works as far as mistakes let it.
    fn look_up(&self, _formula: Option<&str>, _at: usize) -> Option<Lookup> {
        None
    }

    /// For a program: warnings about what has been found, or has not.
    fn review(&self, _: &Exploration) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// What a preprocessor is given besides the text.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// Each is `NAME` or `NAME=TEXT`.
    pub definitions: Vec<String>,
    pub includes: Option<Includes>,
}

/// Where the files come from that a text includes.
#[derive(Clone)]
pub struct Includes(Arc<ReadFile>);

type ReadFile = dyn Fn(&str) -> Result<String, String> + Send + Sync + RefUnwindSafe;

impl Includes {
    /// `read` is given a path from the folder of the main file. It gives that file's text, or else why not.
    pub fn new(
        read: impl Fn(&str) -> Result<String, String> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self(Arc::new(read))
    }

    #[doc(hidden)]
    pub fn read(&self, path: &str) -> Result<String, String> {
        self.0(path)
    }
}

impl std::fmt::Debug for Includes {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Includes")
    }
}

/// Gives the front end for a text. Its second argument is told the bytes read.
pub type Compile = fn(String, &mut dyn FnMut(usize)) -> Box<dyn FrontEnd>;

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
        front_end
            .locate_dead_ends(kripke.model(), found)
            .into_iter()
            .for_each(|diagnostic| report.add(diagnostic));
    }
    report.finish()
}

/// The initial states from which no fair path starts.
pub struct UnfairStarts {
    /// In words.
    pub states: String,
    pub are_all: bool,
    pub is_program: bool,
    /// A constraint that no path meets even once.
    pub never_met: Option<String>,
}

impl UnfairStarts {
    /// `None` if there are none.
    pub fn of(kripke: &Kripke) -> Option<Self> {
        let (model, mut unfair) =
            (kripke.model(), kripke.initial().iter().filter(|&&state| !kripke.is_fair(state)));
        let (first, more) = (shown(model.name(*unfair.next()?)), unfair.count());
        let states = match more {
            0 => first,
            _ => format!("{first} or at {}", counted(more, "other initial state")),
        };
        let never_met = kripke.fairness().iter().find(|constraint| {
            constraint.strength() == Strength::Unconditional
                && !model.states().any(|state| constraint.is_met_at(model, state))
        });
        Some(Self {
            states,
            are_all: more + 1 == kripke.initial().len(),
            is_program: model.variables().is_some(),
            never_met: never_met.map(|constraint| constraint.written().to_string()),
        })
    }

    pub fn warning(self, span: Span) -> Diagnostic {
        let consequence = match self.are_all {
            true if self.is_program => {
                "so every `CTLSPEC` and `LTLSPEC` holds, however false it looks"
            }
            false if self.is_program => "so no `CTLSPEC` or `LTLSPEC` is checked there",
            true => "so every formula holds, however false it looks",
            false => "so no formula is checked there",
        };
        let hint = match self.never_met {
            Some(constraint) => format!("No path ever meets {}.", shown(&constraint)),
            None => {
                "A fair path goes on for ever, so it needs a loop that satisfies every constraint."
                    .into()
            }
        };
        Diagnostic::warning(span, format!("No fair path starts at {}, {consequence}.", self.states))
            .with_hint(hint)
    }
}
