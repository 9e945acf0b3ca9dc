//! One test program, so that it is linked once.

extern crate alloc;

mod decoding;
mod diagnostics;
mod editing;
mod formulas;
mod handing_in;
mod limits;
mod parts;
mod random;
mod reference;
mod tables;

use unfold_syntax::{Formula, LabFile, Model, read_file, read_formula};

/// Each state's name, successors and atoms.
type Rows = Vec<(String, Vec<String>, Vec<String>)>;

fn rows(model: &Model) -> Rows {
    let row = |state| {
        let successors = model.successors(state).iter().map(|&s| model.name(s).to_owned());
        let atoms = model.labels(state).iter().map(|&a| model.atom_name(a).to_owned());
        (model.name(state).to_owned(), successors.collect(), atoms.collect())
    };
    model.states().map(row).collect()
}

fn file(text: &str) -> LabFile {
    read_file(text, &mut |_| {})
}

fn model(text: &str) -> Model {
    let file = file(text);
    file.model.unwrap_or_else(|| panic!("{text}\n{:#?}", file.diagnostics))
}

fn formula(text: &str) -> Formula {
    let reading = read_formula(text, None);
    reading.value.unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics))
}
