//! One test program, so that it is linked once.

extern crate alloc;

mod arrows;
mod decoding;
mod diagnostics;
mod editing;
mod files;
mod formulas;
mod handing_in;
mod limits;
mod operators;
mod random;
mod reference;
mod spellings;
mod tables;

use unfold_logic::{Formula, Model, StateId};
use unfold_syntax::{Diagnostic, FrontEnd, LabFile, Replaced, read_formula};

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

/// All that was read of a lab file.
struct File {
    model: Option<Model>,
    start: Option<StateId>,
    formulas: Vec<Formula>,
    diagnostics: Vec<Diagnostic>,
}

impl File {
    fn of(file: &LabFile, replaced: Replaced) -> Self {
        let contents = file.contents(replaced);
        Self {
            model: file.model().map(|model| Model::clone(model)),
            start: contents.initial.first().copied(),
            formulas: contents.formulas,
            diagnostics: contents.diagnostics,
        }
    }
}

fn read(text: &str) -> LabFile {
    LabFile::read(text.into(), &mut |_| {})
}

fn file(text: &str) -> File {
    File::of(&read(text), Replaced::default())
}

/// The file without what follows its tables.
fn tables(text: &str) -> File {
    File::of(&read(text), Replaced::ALL)
}

fn model(text: &str) -> Model {
    let file = file(text);
    file.model.unwrap_or_else(|| panic!("{text}\n{:#?}", file.diagnostics))
}

fn formula(text: &str) -> Formula {
    let reading = read_formula(text, None);
    reading.value.unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics))
}
