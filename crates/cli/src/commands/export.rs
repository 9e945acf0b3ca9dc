use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::{Language, export};

#[derive(clap::Args)]
pub struct Export {
    /// A lab file, a model in arrows or an SMV file, a link, or - for standard input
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
        let mut options = input::options(&self.formulas, &self.state, self.no_fairness);
        options.model_only = true;
        let document = input::document(&self.file, options, out)?;
        let write = |format| document.export(format).map(|text| (text, Vec::new()));
        let convert = |language| document.convert(language).map(|it| (it.text, it.losses));
        let written = match self.format {
            Format::Lab => {
                if document.claims().is_empty() {
                    let warning =
                        Report::warning("There is no formula, and the lab's checker reads one.");
                    out.report(&[warning.with_hint("Add one to the file, or give `--formula`.")]);
                }
                let hint =
                    "`--format tables` writes the two tables, and keeps the formulas as they are.";
                Some(document.hand_in().map_err(|error| Report::from(error).with_hint(hint))?)
            }
            Format::Arrows => convert(Language::Arrows),
            Format::Tables => convert(Language::Lab),
            Format::Dot => write(export::Format::Dot),
            Format::Svg => write(export::Format::Svg),
            Format::Tikz => write(export::Format::Tikz),
            Format::Smv => write(export::Format::Smv),
        };
        let (written, losses) =
            written.ok_or_else(|| Report::error("The model is too large to export."))?;
        out.report(&Vec::from_iter(losses.iter().map(|loss| Report::warning(loss))));
        out.document(&written);
        Ok(Status::Holds)
    }
}
