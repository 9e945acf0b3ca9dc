//! A file in the other model language, with its comments beside the states that they stood by.

use crate::name::{shown, unquote};
use crate::read::arrows::outline::Outline;
use crate::read::comments::comments;
use crate::read::tables::{Options, Tables};
use crate::read::token::Token;
use crate::{File, FrontEnd, Language, Span, Term};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use unfold_logic::{Kripke, Model, Notation, StateId, quote_name};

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

    /// Appends a row's line with its comments. Without a line, the comments alone.
    fn write(&self, text: &mut String, row: Row, line: &str) {
        match self.rows.get(&row) {
            Some(Remarks { above, beside }) => {
                text.extend([
                    above.as_str(),
                    line,
                    if line.is_empty() { beside.trim_start() } else { beside },
                ]);
                *text += if line.is_empty() && beside.is_empty() { "" } else { "\n" };
            }
            None if line.is_empty() => {}
            None => text.extend([line, "\n"]),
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

fn state_list(model: &Model, states: &[StateId]) -> String {
    listed(states.iter().map(|&state| model.name(state)))
}

fn label_names(model: &Model, state: StateId) -> impl Iterator<Item = &str> {
    model.labels(state).iter().map(|&atom| model.atom_name(atom))
}

fn constraint_lines(kripke: &Kripke) -> impl Iterator<Item = String> {
    kripke.fairness().iter().map(|it| format!("fair {}", it.formula().spelled(Notation::Ascii)))
}

fn arrows(kripke: &Kripke, comments: &Comments) -> String {
    let model = kripke.model();
    let mut text = format!("{}-> {}\n", comments.head, state_list(model, kripke.initial()));
    for state in model.states() {
        let line = match model.successors(state) {
            [] => String::new(),
            successors => {
                format!("{} -> {}", quote_name(model.name(state)), state_list(model, successors))
            }
        };
        comments.write(&mut text, Row::Edges(state), &line);
    }
    text += "\n";
    for state in model.states() {
        let line = match listed(label_names(model, state)) {
            atoms if !atoms.is_empty() => format!("{}: {atoms}", quote_name(model.name(state))),
            _ if model.successors(state).is_empty() => {
                format!("{}:", quote_name(model.name(state)))
            }
            none => none,
        };
        comments.write(&mut text, Row::Labels(state), &line);
    }
    constraint_lines(kripke).for_each(|line| text.extend([line.as_str(), "\n"]));
    text.truncate(text.trim_end().len());
    text + &comments.foot
}

/// The states in `named` get their own names as labels.
fn tables(model: &Model, named: &BTreeSet<StateId>, comments: &Comments) -> String {
    let mut text = comments.head.clone();
    for row in [Row::Edges, Row::Labels] {
        for state in model.states() {
            let items = match row(state) {
                Row::Edges(_) => state_list(model, model.successors(state)),
                Row::Labels(_) => listed(
                    label_names(model, state).chain(named.get(&state).map(|&it| model.name(it))),
                ),
            };
            let (open, close) = (
                if state == 0 { '[' } else { ' ' },
                if state + 1 == model.states().end { "]." } else { "," },
            );
            comments.write(
                &mut text,
                row(state),
                &format!("{open}[{}, [{items}]]{close}", quote_name(model.name(state))),
            );
        }
        text += "\n";
    }
    text.truncate(text.trim_end().len());
    text + &comments.foot
}

/// The model of `front_end` in `language`, with the initial states and the constraints of `kripke`.
/// If there are any `formulas`, they replace the file's. Neither language may be SMV.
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
            .map(|it| it.trim())
            .filter(|it| !it.is_empty())
            .for_each(|it| comments.foot.extend(["\n", it]));
    }
    let read = terms.iter().filter_map(|term| front_end.read_formula(&term.text).value);
    let mut named = BTreeSet::new();
    for formula in read {
        named.extend(
            formula
                .table()
                .names()
                .filter(|name| model.atom(name).is_none())
                .filter_map(|name| model.state(name)),
        );
    }
    let is_from_lab = front_end.language() == Language::Lab;
    let (written, state) = match language {
        Language::Arrows => {
            for &state in named.iter().filter(|_| is_from_lab) {
                let name = shown(model.name(state));
                losses.push(format!("In a formula, {name} was false everywhere. In arrows it is true at the state {name}."));
            }
            (arrows(kripke, &comments), None)
        }
        Language::Lab => {
            let start = state_list(model, &kripke.initial()[..1]);
            if kripke.initial().len() > 1 {
                losses.push(format!(
                    "A lab file has one start state, so only {} stays initial.",
                    shown(&start)
                ));
                comments.foot += &format!("\n% initial {}", state_list(model, kripke.initial()));
            }
            if !kripke.fairness().is_empty() {
                losses.push("A lab file has no fairness constraints, so every path counts there, and verdicts may change.".into());
                constraint_lines(kripke)
                    .for_each(|line| comments.foot.extend(["\n% ", line.as_str()]));
            }
            named.retain(|_| !is_from_lab);
            let state = Term { before: "\n\n".into(), text: start, ..Term::default() };
            (tables(model, &named, &comments), Some(state))
        }
        Language::Smv => unreachable!("SMV is written by the crate that draws"),
    };
    let mut text = File::assemble(&written, state.as_ref(), &terms, &tail).text().to_string();
    text += if text.ends_with('\n') { "" } else { "\n" };
    Conversion { text, losses }
}
