//! From an outline's names to a model.
//!
//! States are numbered in the order of the lines that give their successors, and then come the rest.
//! That is the order of a lab file's rows, and it keeps the neighbours of a generated model close.

use super::outline::Outline;
use super::relation::Relation;
use crate::name::{is_quoted, unquote};
use crate::read::tables::CompactSpan;
use std::borrow::Cow;
use unfold_logic::names::{ABSENT, BATCH, Names};
use unfold_logic::{Model, ModelParts, Rows};

/// How many rows are looked at to guess the number of states.
const SAMPLED_ROWS: usize = 4096;

/// The text of some names.
#[derive(Clone, Copy)]
struct Spellings<'a> {
    text: &'a str,
    /// Whether each is its own name: in ASCII, and without quotes.
    are_verbatim: bool,
}

impl<'a> Spellings<'a> {
    /// Those of `relation`. One quick pass over its lines spares a look at each of millions.
    fn of(text: &'a str, relation: &Relation) -> Self {
        // A row for `<->` repeats an earlier name, but never one of an earlier line.
        let start = relation.rows.first().map_or(0, |row| row.0.span().start);
        let ends = [relation.rows.last().map(|row| &row.0), relation.items.last()];
        let end = ends.into_iter().flatten().map(|name| name.span().end).max().unwrap_or(0);
        let lines = &text[start..text[end..].find('\n').map_or(text.len(), |length| end + length)];
        Self {
            text,
            are_verbatim: lines.is_ascii() && !lines.contains('\'') && !lines.contains('"'),
        }
    }

    #[inline]
    fn is_verbatim(self, span: CompactSpan) -> bool {
        self.are_verbatim
            || self.text[span.span()].is_ascii() && !is_quoted(&self.text[span.span()])
    }

    #[inline]
    fn name(self, span: CompactSpan) -> Cow<'a, str> {
        let spelling = &self.text[span.span()];
        if self.is_verbatim(span) { spelling.into() } else { unquote(spelling) }
    }
}

/// How many states are tried in turn for a row of labels, before its name is searched for.
const LOOK_AHEAD: u32 = 8;

/// The number of each row's state, which is added if it is new.
fn declare(spellings: Spellings, relation: &Relation, states: &mut Names) -> Vec<u32> {
    let mut numbers: Vec<u32> = Vec::with_capacity(relation.rows.len());
    let known = states.len() as u32;
    for rows in relation.rows.chunks(BATCH) {
        // The labels nearly always have the order of the edges, but for states that have none.
        let in_order = |states: &Names, numbers: &[u32], name: &str| {
            let next = numbers.last().map_or(0, |last| last + 1);
            (next..known.min(next + LOOK_AHEAD)).find(|&state| states.name(state) == name)
        };
        if in_order(states, &numbers, &spellings.name(rows[0].0)).is_none() {
            states.prefetch(spellings.text, rows.iter().map(|row| row.0.span()));
        }
        for &(span, _) in rows {
            let name = spellings.name(span);
            numbers
                .push(in_order(states, &numbers, &name).unwrap_or_else(|| states.insert(&name).0));
        }
    }
    numbers
}

/// The number of each name. They are looked up in batches, so that the cache misses overlap.
fn look_up(spellings: Spellings, spans: &[CompactSpan], names: &mut Names) -> Vec<u32> {
    let mut numbers = Vec::with_capacity(spans.len());
    for spans in spans.chunks(BATCH) {
        let done = numbers.len();
        names.get_batch(spellings.text, spans.iter().map(|name| name.span()), &mut numbers);
        for (number, &span) in numbers[done..].iter_mut().zip(spans) {
            if *number == ABSENT || !spellings.is_verbatim(span) {
                *number = names.insert(&spellings.name(span)).0;
            }
        }
    }
    numbers
}

/// One row for each of `count` states, joined from those that `relation` has for it.
fn joined(relation: &Relation, states: &[u32], items: &[u32], count: usize) -> Rows {
    let mut order: Vec<u32> = (0..states.len() as u32).collect();
    if !states.is_sorted() {
        order.sort_by_key(|&row| states[row as usize]);
    }
    let of_row = |row: &u32| &items[relation.item_range(*row as usize)];
    let mut runs = order.chunk_by(|&a, &b| states[a as usize] == states[b as usize]).peekable();
    let mut rows = Rows::with_capacity(count, items.len());
    for state in 0..count as u32 {
        match runs.next_if(|run| states[run[0] as usize] == state) {
            None => rows.push(&[]),
            Some([only]) => rows.push(of_row(only)),
            Some(run) => rows.push(&Vec::from_iter(run.iter().flat_map(of_row).copied())),
        }
    }
    rows
}

pub(super) fn resolve(text: &str, outline: &Outline) -> Model {
    let Outline { edges, labels, initial, .. } = outline;
    // With a line for each edge, there are far more rows than states.
    let sample = &edges.rows[..edges.rows.len().min(SAMPLED_ROWS)];
    let runs = sample.chunk_by(|a, b| text[a.0.span()] == text[b.0.span()]).count();
    let expected = edges.rows.len() as u64 * runs as u64 / sample.len().max(1) as u64;
    let (mut states, mut atoms) = (Names::with_capacity(expected as usize), Names::default());
    let (in_edges, in_labels) = (Spellings::of(text, edges), Spellings::of(text, labels));
    let sources = declare(in_edges, edges, &mut states);
    let targets = look_up(in_edges, &edges.items, &mut states);
    let labelled = declare(in_labels, labels, &mut states);
    initial.iter().for_each(|span| _ = states.insert(&unquote(&text[span.clone()])));
    let successors = joined(edges, &sources, &targets, states.len());
    drop((sources, targets));
    let items = look_up(in_labels, &labels.items, &mut atoms);
    let labels = joined(labels, &labelled, &items, states.len());
    ModelParts { states, atoms, successors, labels }.into()
}
