use super::Outcome;
use crate::output::{Output, Status};
use crate::report::Report;
use unfold::{Document, Language, Options};

#[derive(clap::Args)]
#[command(
    after_help = "The formula is ag(ef(q)), with q at the last state only and p at about half of them."
)]
pub struct Generate {
    #[arg(value_enum)]
    family: Family,
    /// How many states, such as 1000 or 1,000,000
    #[arg(value_parser = count)]
    states: usize,
    /// The same seed gives the same file
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write it in the arrow notation
    #[arg(long)]
    arrows: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Family {
    /// Every state leads to every state
    Complete,
    /// Each state leads to the next, and the last to the first
    Ring,
    /// A ring, and three random edges from each state
    Sparse,
}

/// A number, whose thousands may stand apart.
fn count(text: &str) -> Result<usize, &'static str> {
    let mut groups = text.split([',', '_', ' ']);
    let head = groups.next().unwrap_or_default();
    let digits =
        groups.try_fold(head.to_owned(), |all, group| (group.len() == 3).then(|| all + group));
    digits
        .and_then(|digits| digits.parse().ok())
        .ok_or("write it in digits, such as 1000 or 1,000,000")
}

impl Generate {
    pub fn run(self, out: &mut Output) -> Outcome {
        let family = match self.family {
            Family::Complete => unfold::Family::Complete,
            Family::Ring => unfold::Family::Ring,
            Family::Sparse => unfold::Family::Sparse,
        };
        let most = family.most_states();
        if !(1..=most).contains(&self.states) {
            return Err(Report::error(format!(
                "A model of this family has from 1 to {most} states."
            ))
            .into());
        }
        let mut file = unfold::generate(family, self.states, self.seed);
        if self.arrows {
            let converted = Document::read_with(file, Options::default()).convert(Language::Arrows);
            file = converted.expect("a generated file has no errors").text;
        }
        out.document(&file);
        Ok(Status::Holds)
    }
}
