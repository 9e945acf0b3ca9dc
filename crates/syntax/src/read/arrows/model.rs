//! From an outline's names to a model.
//!
//! States are numbered in the order of the lines that give their successors, and then come the rest.
//! That is the order of a lab file's rows, and it keeps the neighbours of a generated model close.

use super::outline::{Outline, Relation};
use crate::name::{is_quoted, unquote};
use crate::read::tables::CompactSpan;
use std::borrow::Cow;
use unfold_logic::names::{ABSENT, BATCH, Names};
use unfold_logic::{Model, ModelParts, Rows};

#[inline]
fn is_verbatim(spelling: &str) -> bool {
    spelling.is_ascii() && !is_quoted(spelling)
}

#[inline]
fn name(text: &str, span: CompactSpan) -> Cow<'_, str> {
    let spelling = &text[span.span()];
    if is_verbatim(spelling) { spelling.into() } else { unquote(spelling) }
}

/// The number of each row's state, which is added if it is new.
fn declare(text: &str, relation: &Relation, states: &mut Names) -> Vec<u32> {
    let mut numbers: Vec<u32> = Vec::with_capacity(relation.rows.len());
    let known = states.len() as u32;
    for rows in relation.rows.chunks(BATCH) {
        let expected = |numbers: &[u32]| numbers.last().map_or(0, |last| last + 1);
        let is_next =
            |states: &Names, state, name: &str| state < known && states.name(state) == name;
        // The labels nearly always have the order of the edges, and then need no search.
        if !is_next(states, expected(&numbers), &name(text, rows[0].0)) {
            states.prefetch(text, rows.iter().map(|row| row.0.span()));
        }
        for &(span, _) in rows {
            let (name, next) = (name(text, span), expected(&numbers));
            numbers.push(if is_next(states, next, &name) { next } else { states.insert(&name).0 });
        }
    }
    numbers
}

/// The number of each name. They are looked up in batches, so that the cache misses overlap.
fn look_up(text: &str, spans: &[CompactSpan], names: &mut Names) -> Vec<u32> {
    let mut numbers = Vec::with_capacity(spans.len());
    for spans in spans.chunks(BATCH) {
        let done = numbers.len();
        names.get_batch(text, spans.iter().map(|it| it.span()), &mut numbers);
        let whole = text.as_bytes().get(spans[0].span().start..spans[spans.len() - 1].span().end);
        let is_plain = whole.is_some_and(|it| it.len() < BATCH * BATCH && is_without_quotes(it));
        for (number, &span) in numbers[done..].iter_mut().zip(spans) {
            if *number == ABSENT || !is_plain && !is_verbatim(&text[span.span()]) {
                *number = names.insert(&name(text, span)).0;
            }
        }
    }
    numbers
}

/// Whether every name in these bytes is spelled as it is. No early exit: it runs on the whole text.
fn is_without_quotes(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |all, &byte| all & (byte < 0x80) & (byte != b'\'') & (byte != b'"'))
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
    let runs = edges.rows.chunk_by(|a, b| text[a.0.span()] == text[b.0.span()]).count();
    let (mut states, mut atoms) = (Names::with_capacity(runs), Names::default());
    let sources = declare(text, edges, &mut states);
    let targets = look_up(text, &edges.items, &mut states);
    let labelled = declare(text, labels, &mut states);
    initial.iter().for_each(|span| _ = states.insert(&unquote(&text[span.clone()])));
    let successors = joined(edges, &sources, &targets, states.len());
    drop((sources, targets));
    let items = look_up(text, &labels.items, &mut atoms);
    let labels = joined(labels, &labelled, &items, states.len());
    ModelParts { states, atoms, successors, labels }.into()
}
