//! The file to hand in: what Prolog's `read/1` accepts, with formulas of the lab's fragment.

mod fragment;

use std::fmt::Write;
use unfold_logic::quote::as_name;
use unfold_logic::{Formula, Model, Notation, StateId, Style, quote_name};

/// The model, the start state and the formulas as the lab wants them. The error says what in a
/// formula is outside the lab's fragment.
pub fn lab_file(model: &Model, start: StateId, formulas: &[Formula]) -> Result<String, String> {
    let any_atom = model.atoms().next().map_or("p", |atom| model.atom_name(atom));
    let mut file = String::new();
    write_table(&mut file, model, Model::successors, Model::name);
    write_table(&mut file, model, Model::labels, Model::atom_name);
    write_name(&mut file, &quote_name(model.name(start)));
    file.push_str(".\n");
    for formula in formulas {
        let formula = fragment::into_fragment(formula, any_atom)?;
        file.push('\n');
        for piece in formula.table().print(formula.root(), Notation::Term, usize::MAX).math.0 {
            match piece.style {
                Style::Name => write_name(&mut file, as_name(&piece.text)),
                _ => file.push_str(&piece.text),
            }
        }
        file.push_str(".\n");
    }
    Ok(file)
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
    file: &mut String,
    model: &Model,
    items: fn(&Model, StateId) -> &[u32],
    name: fn(&Model, u32) -> &str,
) {
    file.push('[');
    for state in model.states() {
        file.push_str(if state == 0 { "[" } else { ",\n [" });
        write_name(file, &quote_name(model.name(state)));
        file.push_str(", [");
        for (index, &item) in items(model, state).iter().enumerate() {
            file.push_str(if index == 0 { "" } else { ", " });
            write_name(file, &quote_name(name(model, item)));
        }
        file.push_str("]]");
    }
    file.push_str("].\n\n");
}
