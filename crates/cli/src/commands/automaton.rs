use super::Outcome;
use crate::input::Arguments;
use crate::output::{Output, Status};
use unfold::ltl::{self, AutomatonFormat};

#[derive(clap::Args)]
pub struct Automaton {
    /// An LTL formula, such as 'G (p -> F q)'
    formula: String,
    #[arg(long, value_enum, default_value = "hoa")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The Hanoi Omega-Automata format, for Spot and other tools
    Hoa,
    /// The graph for Graphviz
    Dot,
    /// The graph as a picture
    Svg,
    /// The graph for LaTeX
    Tikz,
}

impl Automaton {
    pub fn run(self, out: &mut Output) -> Outcome {
        let mut arguments = Arguments::default();
        let formula = arguments.formula("FORMULA", &self.formula);
        out.report(&arguments.reports);
        let format = match self.format {
            Format::Hoa => AutomatonFormat::Hoa,
            Format::Dot => AutomatonFormat::Dot,
            Format::Svg => AutomatonFormat::Svg,
            Format::Tikz => AutomatonFormat::Tikz,
        };
        out.document(&ltl::automaton(&formula?, format)?);
        Ok(Status::Holds)
    }
}
