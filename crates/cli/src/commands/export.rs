use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::{Claim, Formula, export};

#[derive(clap::Args)]
pub struct Export {
    /// The lab file, or - for standard input
    file: PathBuf,
    #[arg(long, value_enum)]
    format: Format,
    /// Write this formula instead of the file's; may be repeated
    #[arg(short, long = "formula", value_name = "F", allow_hyphen_values = true)]
    formulas: Vec<String>,
    /// Start at this state instead of the file's
    #[arg(short, long, value_name = "S", allow_negative_numbers = true)]
    state: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The file to hand in, which Prolog's read/1 accepts
    Lab,
    /// The state graph for Graphviz
    Dot,
    /// The state graph as a picture
    Svg,
    /// The state graph for LaTeX
    Tikz,
    /// The model and its formulas for NuSMV
    Smv,
}

impl Export {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut options = input::options(&self.formulas, &self.state);
        options.model_only = true;
        let document = input::document(&self.file, options, out)?;
        let (model, start) = document.model().expect("a document without errors has a model");
        let formulas: Vec<&Formula> = document.claims().iter().map(Claim::formula).collect();
        let write = |format| export::model(model, start, &formulas, format);
        let written = match self.format {
            Format::Lab => {
                if formulas.is_empty() {
                    let warning =
                        Report::warning("There is no formula, and the lab's checker reads one.");
                    out.report(&[warning.with_hint("Add one to the file, or give `--formula`.")]);
                }
                let formulas: Vec<Formula> = formulas.into_iter().cloned().collect();
                unfold::lab_file(model, start, &formulas).map_err(Report::error)?
            }
            Format::Dot => write(export::Format::Dot),
            Format::Svg => write(export::Format::Svg),
            Format::Tikz => write(export::Format::Tikz),
            Format::Smv => write(export::Format::Smv),
        };
        out.document(&written);
        Ok(Status::Holds)
    }
}
