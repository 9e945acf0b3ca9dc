use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::{Options, Source};

#[derive(clap::Args)]
pub struct Link {
    /// The lab file, or - for standard input
    file: PathBuf,
    /// Where the page is hosted; the default is where `cargo xtask serve` puts it
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
}

impl Link {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut options = Options::default();
        options.model_only = true;
        let document = input::document(&self.file, options, out)?;
        out.line(
            unfold::link::create(document.text(Source::File), &self.base).map_err(Report::error)?,
        );
        Ok(Status::Holds)
    }
}
