//! From the tables' names to a model, with the checks that need both tables.

use super::prolog::Misread;
use super::report::Report;
use super::state::unknown_state;
use super::tables::{CompactSpan, Kind, Table, Tables, remove};
use super::token::constant;
use crate::name::{shown, unquote};
use crate::nearest::MOST_CANDIDATES;
use crate::{Diagnostic, Span, nearest};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use unfold_logic::names::{ABSENT, BATCH, Names};
use unfold_logic::{Model, ModelParts, Rows, StateId, quote_name};

/// Stands for a state or a row that is not there.
const NONE: u32 = ABSENT;

/// How many names may be compared in all, in search of the nearest ones.
const COMPARISONS: usize = 2_000_000;

struct Resolver<'a> {
    text: &'a str,
    tables: &'a Tables,
    report: &'a mut Report,
    misread: &'a mut Misread,
    states: Names,
    /// How many of [`COMPARISONS`] are used up.
    compared: usize,
    /// Whether every state is spelled as it is named: no quotes, and nothing to normalise.
    is_verbatim: bool,
}

/// The model of these tables. If there are errors, only its names are to be used.
pub(super) fn resolve(
    text: &str,
    tables: &Tables,
    report: &mut Report,
    misread: &mut Misread,
) -> Model {
    let is_well_formed = !report.has_errors();
    let states = Names::with_capacity(tables.successors.rows.len());
    let mut resolver =
        Resolver { text, tables, report, misread, states, compared: 0, is_verbatim: true };
    let mut successor_rows = resolver.declare(Kind::Successors);
    let label_rows = resolver.declare(Kind::Labels);
    successor_rows.resize(label_rows.len(), NONE);
    let successors = match resolver.check_order() {
        Ok(()) => resolver.successors(&successor_rows),
        Err(error) => {
            resolver.report.add(error);
            Rows::default()
        }
    };
    let (atoms, labels) = resolver.labels(&label_rows);
    resolver.check_negated();
    if is_well_formed {
        resolver.check_both_tables(&successor_rows, &label_rows);
    }
    ModelParts { states: resolver.states, atoms, successors, labels }.into()
}

/// The warning for a label such as `true`.
pub(super) fn shadowed_constant(name: &str, span: Span) -> Diagnostic {
    let message =
        format!("`{name}` is used as a label, so in formulas it is this atom, not the constant.");
    Diagnostic::warning(span, message).with_hint(
        "It holds only where it is listed. Rename it, or write `⊤` and `⊥` for the constants.",
    )
}

/// Whether `spelling` is its own name, both here and in Prolog.
#[inline]
fn is_simple(spelling: &str) -> bool {
    // Of the bytes in an unquoted name, only a hyphen is below `0`.
    let is_plain = |least: u8, most: u8| {
        // No early exit: names are short, and this runs for each of millions.
        spelling.bytes().fold(true, |all, b| all & (least..=most).contains(&b))
    };
    match spelling.as_bytes() {
        [b'a'..=b'z', ..] => is_plain(b'0', b'z'),
        [b'1'..=b'9', ..] => is_plain(b'0', b'9'),
        _ => false,
    }
}

/// Where the name itself stands, if it is simple or has plain text in straight quotes.
fn unquoted_span(text: &str, span: CompactSpan) -> Option<CompactSpan> {
    let range = span.span();
    let is_plain = |byte: &u8| (b' '..=b'~').contains(byte) && !b"'\\".contains(byte);
    match &text.as_bytes()[range.clone()] {
        [b'\'', name @ .., b'\''] => {
            name.iter().all(is_plain).then(|| CompactSpan::new(range.start + 1..range.end - 1))
        }
        _ => is_simple(&text[range]).then_some(span),
    }
}

impl<'a> Resolver<'a> {
    fn table(&self, kind: Kind) -> &'a Table {
        if kind == Kind::Successors { &self.tables.successors } else { &self.tables.labels }
    }

    /// The name spelled at `span`. A spelling that Prolog would read otherwise is noted for a
    /// warning.
    #[inline]
    fn name(&mut self, span: CompactSpan) -> Cow<'a, str> {
        let spelling = &self.text[span.span()];
        if is_simple(spelling) {
            return spelling.into();
        }
        self.misread.note(self.text, span.span())
    }

    /// Numbers the states that have rows in a table, and returns each state's row.
    fn declare(&mut self, kind: Kind) -> Vec<u32> {
        let rows = &self.table(kind).rows;
        let mut row_of = vec![NONE; self.states.len()];
        for (index, row) in rows.iter().enumerate() {
            if kind == Kind::Successors && index % BATCH == 0 {
                self.states.prefetch(self.text, rows[index..].iter().map(|row| row.state.span()));
            }
            let name = self.name(row.state);
            self.is_verbatim &= match &name {
                Cow::Borrowed(name) => name.len() == row.state.span().len(),
                Cow::Owned(name) => *name == self.text[row.state.span()],
            };
            // The second table nearly always has the order of the first.
            let is_in_order = index < self.states.len() && self.states.name(index as u32) == name;
            let state = if is_in_order { index } else { self.states.insert(&name).0 as usize };
            match row_of.get(state) {
                None => row_of.push(index as u32),
                Some(&NONE) => row_of[state] = index as u32,
                Some(_) if self.report.is_full() => {}
                Some(&first) => {
                    self.report.add(self.duplicate_row(kind, &name, first as usize, index))
                }
            }
        }
        row_of
    }

    fn duplicate_row(&self, kind: Kind, name: &str, first: usize, second: usize) -> Diagnostic {
        let text = self.text;
        let table = self.table(kind);
        let message = format!("{} has a second row in {}.", shown(name), kind.noun());
        let (line, _) = Diagnostic::error(table.rows[first].state.span(), "").position(text);
        let error = Diagnostic::error(table.rows[second].state.span(), message).with_hint(format!(
            "The first is on line {line}. Join the two, or rename one of the states."
        ));
        let items =
            |row| table.elements(row).into_iter().map(|span| &text[span]).collect::<Vec<_>>();
        // A row kept by recovery has only its state's span, and so cannot be removed.
        let rows = [table.rows[second - 1], table.rows[second]];
        if items(first) != items(second) || rows.iter().any(|row| row.whole == row.state) {
            return error;
        }
        error.with_fix(
            "Remove the second row",
            remove(text, &rows.map(|row| row.whole.span()), |at| at == 1),
        )
    }

    /// Fails if no successor is a state, and every label is one.
    fn check_order(&self) -> Result<(), Diagnostic> {
        let Tables { successors, labels, .. } = self.tables;
        let is_state =
            |item: &CompactSpan| self.states.get(&unquote(&self.text[item.span()])).is_some();
        if successors.items.is_empty()
            || labels.items.is_empty()
            || successors.items.iter().any(is_state)
            || !labels.items.iter().all(is_state)
        {
            return Ok(());
        }
        let span = successors.items[0].span();
        let message = format!(
            "The successor {} appears in neither table: the tables seem to be in the wrong order.",
            shown(&self.text[span.clone()])
        );
        Err(Diagnostic::error(span, message)
            .with_hint("Put the successors first, and then the labels."))
    }

    /// Whether a search through this many names for the nearest one is affordable. The first always
    /// is.
    fn may_search(&mut self, candidates: usize) -> bool {
        self.compared += candidates;
        self.compared <= COMPARISONS.max(candidates)
    }

    /// Each state's successors, given its row. Names are looked up in batches by their spelling, so
    /// that the cache misses overlap. Only those that miss or are unusual go through
    /// [`Self::successor`].
    fn successors(&mut self, row_of: &[u32]) -> Rows {
        let table = &self.tables.successors;
        let mut successors = Rows::with_capacity(row_of.len(), table.items.len());
        // If states are spelled as they are named, and no spelling needs noting for a warning about
        // Prolog, a successor that is spelled like a state needs no second look.
        let is_trusted = self.is_verbatim && self.misread.is_settled();
        let mut targets = Vec::with_capacity(table.items.len());
        let mut unquoted = Vec::new();
        for spans in table.items.chunks(BATCH) {
            let done = targets.len();
            if is_trusted {
                self.states.get_batch(
                    self.text,
                    spans.iter().map(|name| name.span()),
                    &mut targets,
                );
            } else {
                unquoted.clear();
                unquoted.extend(spans.iter().map(|&span| unquoted_span(self.text, span)));
                let names =
                    unquoted.iter().zip(spans).map(|(name, &span)| name.unwrap_or(span).span());
                self.states.get_batch(self.text, names, &mut targets);
            }
            for (at, (target, &span)) in targets[done..].iter_mut().zip(spans).enumerate() {
                if *target == NONE || !is_trusted && unquoted[at].is_none() {
                    *target = self.successor(span);
                }
            }
        }
        for &row in row_of {
            successors.push(if row == NONE {
                &[]
            } else {
                &targets[table.item_range(row as usize)]
            });
        }
        successors
    }

    fn successor(&mut self, span: CompactSpan) -> StateId {
        let name = self.name(span);
        let state = self.states.get(&name);
        if state.is_none() && !self.report.is_full() {
            let search = self.may_search(self.states.len());
            self.report.add(unknown_state(
                "successor",
                &name,
                span.span(),
                self.states.iter(),
                search,
            ));
        }
        state.unwrap_or(NONE)
    }

    fn labels(&mut self, row_of: &[u32]) -> (Names, Rows) {
        let table = &self.tables.labels;
        let mut atoms = Names::default();
        let mut list = Vec::new();
        let mut labels = Rows::with_capacity(row_of.len(), table.items.len());
        for &row in row_of {
            list.clear();
            for &item in if row == NONE { &[] } else { table.items(row as usize) } {
                let name = self.name(item);
                let (atom, is_new) = atoms.insert(&name);
                list.push(atom);
                if is_new && name.is_ascii() && constant(&name).is_some() {
                    self.report.add(shadowed_constant(&name, item.span()));
                }
            }
            labels.push(&list);
        }
        (atoms, labels)
    }

    fn check_negated(&mut self) {
        let text = self.text;
        let table = &self.tables.labels;
        for negated in &self.tables.successors.negated {
            let message = format!(
                "{} is a formula, but successors are states.",
                shown(&text[negated.whole.clone()])
            );
            let hint = "The first table lists each state's successors, the second its atoms.";
            self.report.add(Diagnostic::error(negated.whole.clone(), message).with_hint(hint));
        }
        for row in table.negated.chunk_by(|a, b| a.row == b.row) {
            let atoms: FxHashSet<_> =
                table.items(row[0].row).iter().map(|item| unquote(&text[item.span()])).collect();
            for negated in row {
                let span = negated.whole.clone();
                let atom = unquote(&text[negated.atom.span()]);
                if atoms.contains(&atom) {
                    let whole = shown(&text[span.clone()]);
                    let atom = shown(&atom);
                    let message = format!("This state has both {atom} and {whole}.");
                    let hint =
                        format!("Keep {atom} if it is true here. If it is false, remove both.");
                    self.report.add(Diagnostic::error(span, message).with_hint(hint));
                } else if self.report.wants_warnings() {
                    let whole = shown(&text[span.clone()]);
                    let atom = shown(&atom);
                    let elements = table.elements(negated.row);
                    let edits = remove(text, &elements, |at| elements[at] == span);
                    let message =
                        format!("{whole} among the labels is read as: {atom} is false here.");
                    let hint = "An atom that is not listed is false, so it can be left out.";
                    self.report.add(
                        Diagnostic::warning(span, message)
                            .with_hint(hint)
                            .with_fix("Remove it", edits),
                    );
                }
            }
        }
    }

    /// Warns of each state that has a row in only one of the tables.
    fn check_both_tables(&mut self, successor_rows: &[u32], label_rows: &[u32]) {
        if self.states.is_empty() {
            let at = self.tables.successors.inside;
            let error = Diagnostic::error(at - 1..at, "The model has no states.");
            self.report
                .add(error.with_hint("Give each state a row in each table, such as `[s0, [s0]]`."));
        }
        let sides = [
            (Kind::Successors, successor_rows, Kind::Labels, label_rows, "no atom is true there"),
            (Kind::Labels, label_rows, Kind::Successors, successor_rows, "it has no successors"),
        ];
        for (has, rows, lacks, other_rows, meaning) in sides {
            let without_row = |rows: &'_ [u32]| -> Vec<usize> {
                (0..rows.len()).filter(|&state| rows[state] == NONE).collect()
            };
            let lacking = without_row(other_rows);
            // One of these may be the same state, misspelt.
            let only_in_other = without_row(rows);
            for state in lacking {
                if !self.report.wants_warnings() {
                    return;
                }
                let name = self.states.name(state as u32);
                let span = self.table(has).rows[rows[state] as usize].state.span();
                let message =
                    format!("{} has no row in {}, so {meaning}.", shown(name), lacks.noun());
                let warning = Diagnostic::warning(span, message);
                let others = only_in_other
                    .iter()
                    .take(MOST_CANDIDATES)
                    .map(|&state| self.states.name(state as u32));
                let row = format!("[{}, []]", quote_name(name));
                self.report.add(match nearest(name, others).map(quote_name) {
                    Some(near) if has == Kind::Labels => warning
                        .with_hint(format!("Did you mean {}?", shown(&near)))
                        .with_replacement(&near),
                    _ => warning
                        .with_hint(format!("Add a row such as {}.", shown(&row)))
                        .with_fix("Add the row", self.table(lacks).append_row(self.text, &row)),
                });
            }
        }
    }
}
