use super::Outcome;
use crate::input;
use crate::output::{Output, Status};
use crate::report::Report;
use std::path::PathBuf;
use unfold::{Document, Options, link};

#[derive(clap::Args)]
pub struct Link {
    /// Files or links, in order, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Open as a lecture
    #[arg(long)]
    lecture: bool,
    /// Open as an exercise sheet. The comment above a formula may start with its task: Decide:, Mark:,
    /// Prove:, Write:, Make true: or Make false:
    #[arg(long, conflicts_with = "lecture")]
    exercise: bool,
    /// Where the page is hosted; the default is where `cargo xtask serve` puts it
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
}

impl Link {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut texts = Vec::new();
        for path in &self.files {
            let text = input::text(path)?;
            if !link::is_link(&text) {
                let mut options = Options::default();
                options.model_only = true;
                let document = Document::read_with(text.as_str(), options);
                out.report(&input::reading(&input::name(path), document)?.1);
            }
            texts.push(text);
        }
        let create = match (self.lecture, self.exercise) {
            (true, _) => link::lecture,
            (_, true) => link::exercise,
            _ => link::create_all,
        };
        let files = Vec::from_iter(texts.iter().map(String::as_str));
        let link = create(&files, &self.base).map_err(Report::error)?;
        if self.exercise {
            let faults = link::check_exercise(&link).map_err(Report::error)?;
            out.report(&Vec::from_iter(faults.iter().map(|fault| Report::warning(fault))));
        }
        out.data(link);
        Ok(Status::Holds)
    }
}
