//! The file to hand in: what Prolog's `read/1` accepts, with formulas of the lab's fragment.

mod fragment;

use std::fmt::{self, Write};
use unfold_logic::quote::as_name;
use unfold_logic::{Formula, Model, Notation, StateId, Style, quote_name};

/// The model, the start state and the formulas as the lab wants them. The error says what in a
/// formula is outside the lab's fragment.
pub fn lab_file(model: &Model, start: StateId, formulas: &[Formula]) -> Result<String, String> {
    let mut file = String::new();
    write_lab_file(&mut file, model, start, formulas).map(|_| file)
}

/// [`lab_file`], a row at a time. If a formula is outside the fragment, nothing is written.
pub fn write_lab_file(
    out: &mut dyn Write,
    model: &Model,
    start: StateId,
    formulas: &[Formula],
) -> Result<fmt::Result, String> {
    let any_atom = model.atoms().next().map_or("p", |atom| model.atom_name(atom));
    let mut terms = String::new();
    write_name(&mut terms, &quote_name(model.name(start)));
    terms.push_str(".\n");
    for formula in formulas {
        let formula = fragment::into_fragment(formula, any_atom)?;
        terms.push('\n');
        for piece in formula.table().print(formula.root(), Notation::Term, usize::MAX).math.0 {
            match piece.style {
                Style::Name => write_name(&mut terms, as_name(&piece.text)),
                _ => terms.push_str(&piece.text),
            }
        }
        terms.push_str(".\n");
    }
    Ok(write_table(out, model, Model::successors, Model::name)
        .and_then(|()| write_table(out, model, Model::labels, Model::atom_name))
        .and_then(|()| out.write_str(&terms)))
}

/// Whether Prolog takes a letter beyond ASCII for a letter depends on its locale, but not in quotes.
fn write_name(file: &mut String, spelling: &str) {
    if spelling.is_ascii() || spelling.starts_with('\'') {
        file.push_str(spelling);
    } else {
        let _ = write!(file, "'{spelling}'");
    }
}

fn write_table(
    out: &mut dyn Write,
    model: &Model,
    items: fn(&Model, StateId) -> &[u32],
    name: fn(&Model, u32) -> &str,
) -> fmt::Result {
    let mut row = String::new();
    for state in model.states() {
        row.replace_range(.., if state == 0 { "[[" } else { ",\n [" });
        write_name(&mut row, &quote_name(model.name(state)));
        row.push_str(", [");
        for (index, &item) in items(model, state).iter().enumerate() {
            row.push_str(if index == 0 { "" } else { ", " });
            write_name(&mut row, &quote_name(name(model, item)));
        }
        write!(out, "{row}]]")?;
    }
    out.write_str(if model.state_count() == 0 { "[].\n\n" } else { "].\n\n" })
}
