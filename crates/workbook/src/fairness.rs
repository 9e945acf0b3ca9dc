//! Switching fairness constraints off and on, by putting them in comments and taking them out.
//!
//! In SMV one statement gives a constraint for each instance of its module. If only some of those are
//! off, the statement is a comment and `main` states the others, so that NuSMV reads the same.

use unfold_logic::Assumption;
use unfold_syntax::{
    Compile, Edit, Index, Language, Marker, Span, WrittenConstraint, line_removal,
};

/// What follows a statement in `main` that stands in for a part of one that is switched off.
const STAYS_ON: &str = " -- Stays on";

/// What the one switch of a model with statements is printed as.
pub const WEAK_FAIRNESS: &str = "weak fairness";

/// The edits that add the comment which asks for weak fairness, or remove it.
fn switch_weak_fairness(model: &str, language: Language, on: bool) -> Vec<Edit> {
    let places = Marker::WeakFairness.places(language, model);
    match on {
        true if places.is_empty() => {
            vec![Edit::insert(
                model.trim_end().len(),
                format!("\n\n{}", Marker::WeakFairness.prefix(language).trim_end()),
            )]
        }
        true => Vec::new(),
        false => {
            let end = |span: &Span| {
                model[span.end..].find(['\r', '\n']).map_or(model.len(), |length| span.end + length)
            };
            places
                .iter()
                .map(|span| Edit {
                    span: model[..span.start].trim_end().len()..end(span),
                    text: String::new(),
                })
                .collect()
        }
    }
}

/// A model's constraints, switched on or off.
struct Constraints<'a> {
    model: &'a str,
    language: Language,
    /// Each as it is printed.
    all: Vec<(String, WrittenConstraint)>,
    markers: Vec<Span>,
}

impl<'a> Constraints<'a> {
    /// `None` if the model has an error.
    fn of(model: &'a str, compile: Compile) -> Option<Self> {
        let language = Language::of(model);
        let read = |text: &str| compile(text.into(), &mut |_| {}).written_constraints();
        // A comment may have gone out of date with the model. It is then a comment and no more.
        let all = read(&Marker::SwitchedOff.blanked(language, model)).or_else(|| read(model))?;
        let all =
            all.into_iter().map(|written| (written.assumption.to_string(), written)).collect();
        Some(Self { model, language, all, markers: Marker::SwitchedOff.places(language, model) })
    }

    /// The markers before the lines of a statement.
    fn markers_of(&self, statement: &Span) -> impl Iterator<Item = &Span> {
        let line = self.model[..statement.start].rfind('\n').map_or(0, |at| at + 1);
        let own = line..statement.end;
        self.markers.iter().filter(move |marker| own.contains(&marker.start))
    }

    fn is_active(&self, written: &WrittenConstraint) -> bool {
        self.markers_of(&written.statement).next().is_none()
    }

    fn is_on(&self, printed: &str) -> bool {
        self.all.iter().any(|(own, written)| own == printed && self.is_active(written))
    }

    /// Whether it was written for another that is in a comment.
    fn stands_in(&self, (printed, written): &(String, WrittenConstraint)) -> bool {
        self.model[written.statement.end..].starts_with(STAYS_ON)
            && self.all.iter().any(|(own, other)| own == printed && !self.is_active(other))
    }
}

/// Whether [`switches`] may have more to tell than a front end, which passes over comments.
pub fn has_switched_off(model: &str, language: Language) -> bool {
    !Marker::SwitchedOff.places(language, model).is_empty()
}

/// Every constraint of `model`, switched on or off, in order. None if it has an error.
pub fn switches(model: &str, compile: Compile) -> Vec<Assumption> {
    let Some(constraints) = Constraints::of(model, compile) else { return Vec::new() };
    let own = constraints.all.iter().filter(|written| !constraints.stands_in(written));
    own.map(|(_, written)| written.assumption.clone()).collect()
}

/// The edits of `model` that switch the constraints which are printed so. None if it has an error.
pub fn switch(model: &str, compile: Compile, printed: &[String], on: bool) -> Vec<Edit> {
    if Language::of(model).has_statements() {
        return switch_weak_fairness(model, Language::of(model), on);
    }
    let Some(constraints) = Constraints::of(model, compile) else { return Vec::new() };
    let is_wanted = |own: &String| if printed.contains(own) { on } else { constraints.is_on(own) };
    let (stand_ins, own): (Vec<_>, Vec<_>) =
        constraints.all.iter().partition(|written| constraints.stands_in(written));
    let is_whole = |statement: &Span| {
        own.iter().all(|(printed, written)| written.statement != *statement || is_wanted(printed))
    };
    let (mut edits, mut added) = (Vec::new(), String::new());
    let mut needed = Vec::new();
    for (number, (printed, written)) in own.iter().enumerate() {
        let (statement, is_whole) = (&written.statement, is_whole(&written.statement));
        if is_wanted(printed) && !is_whole {
            needed.push(printed);
            if stand_ins.iter().all(|other| other.0 != *printed) {
                added += &format!("\n{}{STAYS_ON}", written.alone);
            }
        }
        if own[..number].iter().any(|other| other.1.statement == *statement) {
        } else if is_whole {
            let markers = constraints.markers_of(statement);
            edits.extend(markers.map(|span| Edit { span: span.clone(), text: String::new() }));
        } else if constraints.is_active(written) {
            edits.extend(Marker::SwitchedOff.mark(constraints.language, model, statement));
        }
    }
    for (_, written) in stand_ins.iter().filter(|stand_in| !needed.contains(&&stand_in.0)) {
        let Span { start, end } = written.statement;
        let span = start..end + STAYS_ON.len();
        edits.push(match model[..start].ends_with('\n') {
            true => Edit { span: start - 1..span.end, text: String::new() },
            false => line_removal(model, span),
        });
    }
    if !added.is_empty() {
        edits.push(Edit::insert(Index::of(model).model_end, added));
    }
    edits.sort_by_key(|edit| edit.span.start);
    edits
}

/// The edits of `model` that switch these constraints on, or add those that it lacks. Each is given as
/// it is typed, and as it is printed.
pub fn assume(model: &str, compile: Compile, constraints: Vec<(String, String)>) -> Vec<Edit> {
    if Language::of(model).has_statements() {
        return switch_weak_fairness(model, Language::of(model), true);
    }
    let written = Vec::from_iter(switches(model, compile).iter().map(Assumption::to_string));
    let (known, new): (Vec<_>, Vec<_>) =
        constraints.into_iter().partition(|(_, printed)| written.contains(printed));
    let (keyword, end) = match Language::of(model) {
        Language::Smv => ("FAIRNESS", Index::of(model).model_end),
        _ => ("fair", model.len()),
    };
    let lines = String::from_iter(new.iter().map(|(typed, _)| format!("\n{keyword} {typed}")));
    let mut edits = switch(
        model,
        compile,
        &Vec::from_iter(known.into_iter().map(|(_, printed)| printed)),
        true,
    );
    edits.push(Edit::insert(end, lines));
    edits.sort_by_key(|edit| edit.span.start);
    edits
}
