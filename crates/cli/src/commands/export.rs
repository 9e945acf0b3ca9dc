use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::export::{self, Target};
use unfold::{Error, Language};

#[derive(clap::Args)]
pub struct Export {
    /// A lab file, a model in arrows, SMV or Promela, a link, or - for standard input
    file: PathBuf,
    #[arg(long, value_enum)]
    format: Format,
    /// Write this formula instead of the file's; may be repeated
    #[arg(short, long = "formula", value_name = "F", allow_hyphen_values = true)]
    formulas: Vec<String>,
    /// Start at this state instead of the file's
    #[arg(short, long, value_name = "S", allow_negative_numbers = true)]
    state: Option<String>,
    /// Pass over the file's fairness constraints
    #[arg(long)]
    no_fairness: bool,
    #[command(flatten)]
    promela: input::PromelaArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The file to hand in, which Prolog's read/1 accepts
    Lab,
    /// The whole file in the arrow notation, with its comments
    Arrows,
    /// The whole file as a lab file's tables, with its comments and its formulas as they are
    Tables,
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
        let mut options =
            self.promela.added_to(input::options(&self.formulas, &self.state, self.no_fairness));
        options.model_only = true;
        let document = input::document(&self.file, options, out)?;
        let target = match self.format {
            Format::Lab => Target::HandIn,
            Format::Arrows => Target::Language(Language::Arrows),
            Format::Tables => Target::Language(Language::Lab),
            Format::Dot => Target::Format(export::Format::Dot),
            Format::Svg => Target::Format(export::Format::Svg),
            Format::Tikz => Target::Format(export::Format::Tikz),
            Format::Smv => Target::Format(export::Format::Smv),
        };
        if target == Target::HandIn && document.claims().is_empty() {
            let warning = Report::warning("There is no formula, and the lab's checker reads one.");
            out.report(&[warning.with_hint("Add one to the file, or give `--formula`.")]);
        }
        let losses =
            out.stream(|stream| document.write(target, stream)).map_err(|error| match error {
                Error::Unsupported(_) if target == Target::HandIn => Report::from(error).with_hint(
                    "`--format tables` writes the two tables, and keeps the formulas as they are.",
                ),
                _ => Report::from(error),
            })?;
        out.report(&Vec::from_iter(losses.iter().map(|loss| Report::warning(loss))));
        Ok(Status::Holds)
    }
}
