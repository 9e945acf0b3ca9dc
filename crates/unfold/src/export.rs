//! The model in other formats.
//!
//! ```
//! use unfold::{Document, export};
//!
//! let document = Document::read("[[a, [b]], [b, [a]]]. [[a, []], [b, [p]]]. a. af(p).");
//! let (model, start) = document.model().unwrap();
//! let formulas = [document.claims()[0].formula()];
//! assert!(export::model(model, start, &formulas, export::Format::Smv).contains("CTLSPEC AF p"));
//! ```

use crate::flatten::Flattened;
use crate::{Claim, Conversion, Document, Error, Formula, Language, Model, StateId};
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};
use std::sync::Arc;
use unfold_draw::graph::{self, Excerpt, Hints, Start, shown_variables};
use unfold_logic::budget::{Budget, Exceeded};
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::{File, convert, write_lab_file};

/// About how many bytes stand around the two names of an edge in DOT, and around the one in a list.
const DOT_EDGE_BYTES: u64 = 12;
const LISTED_EDGE_BYTES: u64 = 2;

/// A format for a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// The graph, for Graphviz to lay out.
    Dot,
    /// The graph as a picture.
    Svg,
    /// The graph as a document for pdflatex.
    Tikz,
    /// The model and its formulas, for NuSMV.
    Smv,
}

/// `model` in `format`. Only [`Format::Smv`] holds the formulas. A picture of a model with more than
/// 60 states or 240 edges shows the neighbourhood of `start`, and says so.
///
/// [`Document::export`](crate::Document::export) also keeps several initial states, fairness
/// constraints, and atoms that are states' names.
pub fn model(model: &Model, start: StateId, formulas: &[&Formula], format: Format) -> String {
    let (model, mut text) = (Arc::new(model.clone()), String::new());
    let kripke = Kripke::new(Arc::clone(&model), &[start], Valuation::of_labels(&model, []));
    write_structure(&mut text, &kripke, formulas, format).expect("a string takes any text");
    text
}

pub(crate) fn write_structure(
    out: &mut dyn Write,
    kripke: &Kripke,
    formulas: &[&Formula],
    format: Format,
) -> fmt::Result {
    let (model, initial) = (kripke.model(), kripke.initial());
    let picture = match format {
        Format::Dot => return graph::write_model_dot(out, kripke, None, &[]),
        Format::Smv => return unfold_draw::write_smv(out, kripke, formulas),
        Format::Svg => graph::svg,
        Format::Tikz => graph::tikz,
    };
    let mut excerpt = Excerpt::around(
        model,
        Some(&Start::new(model, initial)),
        &[],
        &shown_variables(model, None),
    );
    excerpt.graph.mark_fairness(kripke, &excerpt.states);
    let note = format!("{}\n{}", excerpt.note(model), graph::constraint_legend(kripke));
    out.write_str(&picture(&graph::layout(excerpt.graph, &Hints::default()), note.trim()))
}

/// What [`Document::write`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// As [`Document::export`].
    Format(Format),
    /// As [`Document::convert`].
    Language(Language),
    /// As [`Document::hand_in`].
    HandIn,
}

/// Passes text on until the budget for output is spent.
struct Bounded<'a> {
    out: &'a mut dyn Write,
    left: Option<u64>,
}

impl Write for Bounded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.left = self.left.and_then(|left| left.checked_sub(text.len() as u64));
        self.left.map_or(Err(fmt::Error), |_| self.out.write_str(text))
    }
}

/// Lets `write` write `model` within the budget. Where its edges alone are too many for that, nothing
/// is written.
pub(crate) fn within_budget(
    out: &mut dyn Write,
    model: &Model,
    target: Target,
    write: impl FnOnce(&mut dyn Write) -> Result<fmt::Result, Error>,
) -> Result<(), Error> {
    let names: usize = model.states().map(|state| model.name(state).len()).sum();
    let name = (names / model.state_count().max(1)) as u64;
    let edge = match target {
        Target::Format(Format::Svg | Format::Tikz) => 0,
        Target::Format(Format::Dot) => 2 * name + DOT_EDGE_BYTES,
        _ => name + LISTED_EDGE_BYTES,
    };
    let most = Budget::current().output;
    let mut bounded =
        Bounded { out, left: Some(most).filter(|_| edge * model.edge_count() as u64 <= most) };
    match (bounded.left.map_or(Ok(Ok(())), |_| write(&mut bounded))?, bounded.left) {
        (_, None) => {
            Err(Error::Budget(format!("this export is past the budget of {}", Exceeded::Output)))
        }
        (written, _) => {
            written.map_err(|_| Error::Unsupported("the export could not be written".into()))
        }
    }
}

impl Document {
    /// The claims that are written, and the structure with their atoms. Among processes each claim has a
    /// structure of its own, and only a formula that the user has written means something elsewhere.
    fn exported(&self, kripke: &Kripke, target: Target) -> Result<(Kripke, Vec<Claim>), Error> {
        if target == Target::Language(Language::Promela) {
            return Err(Error::Unsupported("no model is written in Promela".into()));
        } else if !self.language().has_statements() {
            return Ok((kripke.clone(), self.claims().into()));
        }
        let is_written = |own: &&Claim| {
            own.question.as_ref().is_some_and(|own| own.is_shared && own.kind.sentence().is_none())
        };
        let claims = Vec::from_iter(self.claims().iter().filter(is_written).cloned());
        let fairness =
            claims.first().map(|first| first.kripke().fairness().clone()).unwrap_or_default();
        let own = unfold_logic::budget::metered(|| {
            self.checker.kripke(
                kripke.model(),
                kripke.initial(),
                fairness,
                claims.iter().map(Claim::formula),
            )
        });
        Ok((own.map_err(|why| Error::Budget(why.message))?, claims))
    }

    /// Writes the model to `out` a piece at a time, and gives a sentence on each thing that the target
    /// cannot hold.
    ///
    /// ```
    /// use unfold::export::{Format, Target};
    ///
    /// let mut dot = String::new();
    /// unfold::Document::read("a -> a\ncheck a").write(Target::Format(Format::Dot), &mut dot)?;
    /// assert!(dot.contains(r#""a" -> "a""#));
    /// # Ok::<(), unfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Budget`] past 1 GB, or 400 MB in a browser. [`Error::Unsupported`] if the document has
    /// errors, if `out` fails, or if a formula to hand in is outside the lab's fragment.
    pub fn write(&self, target: Target, out: &mut dyn Write) -> Result<Vec<String>, Error> {
        let (front_end, mut losses) = (self.checker.front_end(), Vec::new());
        let target = if target == Target::Language(Language::Smv) {
            Target::Format(Format::Smv)
        } else {
            target
        };
        // A program's own text needs none of its states.
        let is_sound = self.kripke.is_some() || self.checker.undecided().is_some();
        if is_sound && (self.language(), target) == (Language::Smv, Target::Format(Format::Smv)) {
            let file = File::new(front_end.text()).with_formulas(&self.options.formulas);
            return within_budget(out, &Model::default(), target, |out| {
                Ok(out.write_str(file.text()))
            })
            .map(|()| losses);
        }
        let kripke = self.kripke.as_ref().ok_or_else(|| match self.checker.undecided() {
            Some(reason) => Error::Budget(reason.message.clone()),
            None => Error::Unsupported("the file has a mistake".into()),
        })?;
        let (kripke, claims) = &self.exported(kripke, target)?;
        within_budget(out, kripke.model(), target, |out| {
            let language = match target {
                Target::Format(format) => {
                    let formulas = Vec::from_iter(claims.iter().map(Claim::formula));
                    return Ok(write_structure(out, kripke, &formulas, format));
                }
                Target::Language(language) if !self.language().has_variables() => {
                    let converted = convert(front_end, kripke, &self.options.formulas, language);
                    losses = converted.losses;
                    return Ok(out.write_str(&converted.text));
                }
                Target::Language(language) => language,
                Target::HandIn => Language::Lab,
            };
            let flattened = Flattened::new(kripke, claims, self.language());
            losses = flattened.losses.clone();
            losses.extend(if language == Language::Lab {
                flattened.flat().lost_in_tables().0
            } else {
                Vec::new()
            });
            match target {
                Target::HandIn => {
                    write_lab_file(out, &flattened.model, kripke.initial()[0], &flattened.formulas)
                        .map_err(Error::Unsupported)
                }
                _ => Ok(flattened.flat().write(out, &flattened.formulas, language)),
            }
        })?;
        Ok(losses)
    }

    /// The file in `language`, with its comments; `None` where [`Document::write`] fails. Formulas stay
    /// as they are written: [`lab_file`](crate::lab_file) makes the file that Prolog reads.
    ///
    /// From a program, the reachable states are written out, with the atoms of the formulas as labels.
    pub fn convert(&self, language: Language) -> Option<Conversion> {
        let mut text = String::new();
        self.write(Target::Language(language), &mut text)
            .ok()
            .map(|losses| Conversion::new(text, losses))
    }

    /// As [`model`], with all initial states and constraints; `None` where [`Document::write`] fails. An
    /// SMV file in [`Format::Smv`] is its own text, with [`Options::formulas`](crate::Options::formulas) if given.
    pub fn export(&self, format: Format) -> Option<String> {
        let mut text = String::new();
        self.write(Target::Format(format), &mut text).ok().map(|_| text)
    }

    /// The file to hand in, as [`lab_file`](crate::lab_file) makes it, and a sentence on each thing that
    /// it cannot hold.
    ///
    /// ```
    /// let (file, losses) = unfold::Document::read("a -> a\na: p\ncheck AG p").hand_in()?;
    /// assert!(file.starts_with("[[a, [a]]].") && file.ends_with("ag(p).\n") && losses.is_empty());
    /// # Ok::<(), unfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Document::write`].
    pub fn hand_in(&self) -> Result<(String, Vec<String>), Error> {
        let mut text = String::new();
        self.write(Target::HandIn, &mut text).map(|losses| (text, losses))
    }
}
