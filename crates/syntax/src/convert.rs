//! A file in the other model language, with its comments beside the states that they stood by.

use crate::name::{shown, unquote};
use crate::read::arrows::outline::Outline;
use crate::read::comments::comments;
use crate::read::tables::{Options, Tables};
use crate::read::token::Token;
use crate::{File, FrontEnd, Language, Span, Term};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::fmt::{self, Write};
use unfold_logic::{Assumption, Formula, Kripke, Model, Notation, StateId, quote_name};

/// A file in another language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// The whole file.
    pub text: String,
    /// A sentence on each thing that the new language cannot hold, or reads differently.
    pub losses: Vec<String>,
}

impl Conversion {
    #[doc(hidden)]
    pub fn new(text: String, losses: Vec<String>) -> Self {
        Self { text, losses }
    }
}

/// A state's successors, or its labels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    Edges(StateId),
    Labels(StateId),
}

#[derive(Default)]
struct Remarks {
    above: String,
    beside: String,
}

/// The comments of a model's text.
#[derive(Default)]
struct Comments {
    head: String,
    rows: FxHashMap<Row, Remarks>,
    foot: String,
}

/// Where each row of a model's text names its state, in order.
fn row_heads(text: &str, language: Language, model: &Model) -> Vec<(usize, Row)> {
    let tables = (language == Language::Lab).then(|| Tables::of(text, Options::default()));
    let spans: [Vec<Span>; 2] = match tables {
        Some(Ok(Tables { successors, labels, .. })) => [successors, labels]
            .map(|table| table.rows.iter().map(|row| row.state.span()).collect()),
        _ => {
            let Outline { edges, labels, .. } = Outline::of(text);
            [edges, labels].map(|relation| relation.rows.iter().map(|row| row.0.span()).collect())
        }
    };
    let mut heads = Vec::new();
    for (spans, row) in spans.into_iter().zip([Row::Edges, Row::Labels]) {
        let head = |span: Span| Some((span.start, row(model.state(&unquote(&text[span]))?)));
        heads.extend(spans.into_iter().filter_map(head));
    }
    heads.sort_by_key(|head| head.0);
    heads
}

impl Comments {
    fn of(text: &str, language: Language, model: &Model) -> Self {
        let start = Token::at(text, 0).start;
        let mut found = Self { head: text[..start].trim_start().into(), ..Self::default() };
        // Finding the rows takes a second reading, which a large model without comments is spared.
        if language == Language::Arrows && !text[start..].contains(['%', '/']) {
            return found;
        }
        let heads = row_heads(text, language, model);
        if language == Language::Lab {
            found.add_title(&text[start..heads.first().map_or(start, |head| head.0)]);
        }
        let places = [start].into_iter().chain(heads.iter().map(|head| head.0)).chain([text.len()]);
        let places: Vec<usize> = places.collect();
        for (next, between) in places.windows(2).enumerate() {
            for comment in comments(text, between[0]..between[1]) {
                let is_beside = next > 0 && !text[between[0]..comment.start].contains('\n');
                let comment = &text[comment];
                match heads
                    .get(next - usize::from(is_beside))
                    .map(|head| found.rows.entry(head.1).or_default())
                {
                    Some(remarks) if is_beside && remarks.beside.is_empty() => {
                        remarks.beside = format!("  {comment}")
                    }
                    Some(remarks) => remarks.above.extend([comment, "\n"]),
                    None => found.foot.extend(["\n", comment]),
                }
            }
        }
        found
    }

    /// A lab file's title need not be a comment.
    fn add_title(&mut self, before_rows: &str) {
        let title = before_rows.trim_end_matches(|c: char| c == '[' || c.is_whitespace());
        if !title.starts_with('[') {
            title.lines().for_each(|line| self.head.extend(["% ", line, "\n"]));
        }
    }

    /// Writes a row's line with its comments. Without a line, the comments alone.
    fn write(&self, out: &mut dyn Write, row: Row, line: &str) -> fmt::Result {
        match self.rows.get(&row) {
            Some(Remarks { above, beside }) if line.is_empty() && beside.is_empty() => {
                out.write_str(above)
            }
            Some(Remarks { above, beside }) => {
                writeln!(
                    out,
                    "{above}{line}{}",
                    if line.is_empty() { beside.trim_start() } else { beside }
                )
            }
            None if line.is_empty() => Ok(()),
            None => writeln!(out, "{line}"),
        }
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut list = String::new();
    for name in names {
        list.extend([if list.is_empty() { "" } else { ", " }, &quote_name(name)]);
    }
    list
}

/// A model that lists its states, to be written in a language that does. The values of any variables
/// become comments.
pub struct Flat<'a> {
    pub model: &'a Model,
    pub initial: &'a [StateId],
    pub fair: Vec<Assumption>,
}

impl Flat<'_> {
    fn states(&self, states: &[StateId]) -> String {
        listed(states.iter().map(|&state| self.model.name(state)))
    }

    fn labels(&self, state: StateId) -> impl Iterator<Item = &str> {
        self.model.labels(state).iter().map(|&atom| self.model.atom_name(atom))
    }

    /// The comment at the end of a state's row of labels.
    fn values(&self, state: StateId) -> String {
        let equations =
            self.model.values(state).into_iter().map(|(name, value)| format!("{name} = {value}"));
        self.model
            .variables()
            .map_or(String::new(), |_| format!("  % {}", Vec::from_iter(equations).join(", ")))
    }

    fn constraint_lines(&self) -> impl Iterator<Item = String> {
        self.fair.iter().map(|assumption| format!("fair {}", assumption.spelled(Notation::Ascii)))
    }

    fn arrows(&self, out: &mut dyn Write, comments: &Comments) -> fmt::Result {
        let model = self.model;
        writeln!(out, "{}-> {}", comments.head, self.states(self.initial))?;
        for state in model.states() {
            let line = match model.successors(state) {
                [] => String::new(),
                successors => {
                    format!("{} -> {}", quote_name(model.name(state)), self.states(successors))
                }
            };
            comments.write(out, Row::Edges(state), &line)?;
        }
        out.write_str("\n")?;
        for state in model.states() {
            let line = match (listed(self.labels(state)), self.values(state)) {
                (atoms, values)
                    if atoms.is_empty()
                        && values.is_empty()
                        && !model.successors(state).is_empty() =>
                {
                    atoms
                }
                (atoms, values) => {
                    format!("{}: {atoms}", quote_name(model.name(state))).trim_end().to_owned()
                        + &values
                }
            };
            comments.write(out, Row::Labels(state), &line)?;
        }
        self.constraint_lines().try_for_each(|line| writeln!(out, "{line}"))
    }

    /// The states in `named` get their own names as labels.
    fn tables(
        &self,
        out: &mut dyn Write,
        named: &BTreeSet<StateId>,
        comments: &Comments,
    ) -> fmt::Result {
        let model = self.model;
        out.write_str(&comments.head)?;
        for row in [Row::Edges, Row::Labels] {
            for state in model.states() {
                let (items, values) = match row(state) {
                    Row::Edges(_) => (self.states(model.successors(state)), String::new()),
                    Row::Labels(_) => {
                        let own = named.get(&state).map(|&state| model.name(state));
                        (listed(self.labels(state).chain(own)), self.values(state))
                    }
                };
                let open = if state == 0 { '[' } else { ' ' };
                let close = if state + 1 == model.states().end { "]." } else { "," };
                let line =
                    format!("{open}[{}, [{items}]]{close}{values}", quote_name(model.name(state)));
                comments.write(out, row(state), &line)?;
            }
            out.write_str("\n")?;
        }
        Ok(())
    }

    /// What a lab file cannot hold: a sentence on each thing, and the comments that keep it.
    pub fn lost_in_tables(&self) -> (Vec<String>, String) {
        let (mut losses, mut comments) = (Vec::new(), String::new());
        if self.initial.len() > 1 {
            let start = shown(&self.states(&self.initial[..1]));
            losses.push(format!("A lab file has one start state, so only {start} stays initial."));
            comments += &format!("\n% initial {}", self.states(self.initial));
        }
        if !self.fair.is_empty() {
            losses.push("A lab file has no fairness constraints, so every path counts there, and verdicts may change.".into());
            self.constraint_lines().for_each(|line| comments.extend(["\n% ", line.as_str()]));
        }
        (losses, comments)
    }

    /// Writes a whole file in `language`, a line at a time.
    pub fn write(
        &self,
        out: &mut dyn Write,
        formulas: &[Formula],
        language: Language,
    ) -> fmt::Result {
        let mut formulas = formulas.iter().map(|formula| formula.spelled(Notation::Ascii));
        if language == Language::Lab {
            self.tables(out, &BTreeSet::new(), &Comments::default())?;
            writeln!(out, "{}.{}", self.states(&self.initial[..1]), self.lost_in_tables().1)?;
            return formulas.try_for_each(|formula| writeln!(out, "{formula}."));
        }
        self.arrows(out, &Comments::default())?;
        out.write_str(if formulas.len() > 0 { "\n" } else { "" })?;
        formulas.try_for_each(|formula| writeln!(out, "check {formula}"))
    }
}

/// The model of `front_end` in `language`, with the initial states and the constraints of `kripke`.
/// If there are any `formulas`, they replace the file's. Both languages must list their states.
pub fn convert(
    front_end: &dyn FrontEnd,
    kripke: &Kripke,
    formulas: &[String],
    language: Language,
) -> Conversion {
    let (model, mut losses) = (kripke.model(), Vec::new());
    let file = File::indexed(front_end.text().into(), front_end.index());
    let (terms, tail) = file.replaced_terms(formulas);
    let mut comments = Comments::of(&file.bare_model(), front_end.language(), model);
    if let Some(Term { before, after, .. }) = file.state_term() {
        [before, after]
            .iter()
            .map(|comment| comment.trim())
            .filter(|comment| !comment.is_empty())
            .for_each(|comment| comments.foot.extend(["\n", comment]));
    }
    let read = terms.iter().filter_map(|term| front_end.read_formula(&term.text).value);
    let mut named = BTreeSet::new();
    for (formula, _) in read {
        named.extend(
            formula
                .table()
                .names()
                .filter(|name| model.atom(name).is_none())
                .filter_map(|name| model.state(name)),
        );
    }
    let is_from_lab = front_end.language() == Language::Lab;
    let fair = kripke.fairness().iter().map(|constraint| constraint.written().clone()).collect();
    let (flat, mut written, mut state) =
        (Flat { model, initial: kripke.initial(), fair }, String::new(), None);
    let outcome = if language == Language::Lab {
        let lost;
        (losses, lost) = flat.lost_in_tables();
        comments.foot += &lost;
        named.retain(|_| !is_from_lab);
        state = Some(Term {
            before: "\n\n".into(),
            text: flat.states(&flat.initial[..1]),
            ..Term::default()
        });
        flat.tables(&mut written, &named, &comments)
    } else {
        for &state in named.iter().filter(|_| is_from_lab) {
            let name = shown(model.name(state));
            losses.push(format!("In a formula, {name} was false everywhere. In arrows it is true at the state {name}."));
        }
        flat.arrows(&mut written, &comments)
    };
    outcome.expect("a string takes any text");
    written.truncate(written.trim_end().len());
    written += &comments.foot;
    let mut text = File::assemble(&written, state.as_ref(), &terms, &tail).text().to_string();
    text += if text.ends_with('\n') { "" } else { "\n" };
    Conversion { text, losses }
}
