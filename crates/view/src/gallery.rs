//! The examples and the course, built into the page.

use crate::graph::Pins;
use unfold::internal::workbook::Workbook;

macro_rules! files {
    ($($name:literal $(in $extension:literal)?),* $(,)?) => {
        &[$(files!(@one $name $($extension)?)),*]
    };
    (@one $name:literal) => { files!(@one $name "txt") };
    (@one $name:literal $extension:literal) => {
        Example {
            name: $name,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/", $name, ".", $extension)),
        }
    };
}
pub(crate) use files;

/// A file whose first line is a comment with its title.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

/// A first visit opens the first.
pub const CTL: &[Example] = files![
    "vending-machine",
    "phone",
    "server",
    "computer",
    "mutual-exclusion",
    "microwave",
    "ferryman",
    "lift",
];

pub const LTL: &[Example] =
    files!["traffic-light", "ssh", "once-and-historically", "succinct-past", "persistence"];

pub const FAIRNESS: &[Example] =
    files!["mutual-exclusion-fair", "mutual-exclusion-repaired", "semaphore", "lossy-channel"];

/// The sections of the gallery that are about no language, each with its heading.
pub(crate) const TOPICS: [(&str, &[Example]); 3] =
    [("CTL", CTL), ("Fairness", FAIRNESS), ("LTL with past", LTL)];

/// In order. The comment above each formula starts with its task, such as `Decide:`.
pub const COURSE: &[Example] = files![
    "course/01-literals",
    "course/02-and-or",
    "course/03-next",
    "course/04-possibly",
    "course/05-inevitably",
    "course/06-a-path-for-ever",
    "course/07-invariants",
    "course/08-refuting",
    "course/09-recovery",
    "course/10-nested-fixpoints",
    "course/11-fairness",
    "course/12-writing-ctl",
    "course/13-building-a-model",
    "course/14-equivalences",
    "course/15-repairing-a-model",
    "course/16-ltl",
    "course/17-ctl-against-ltl",
    "course/18-past",
    "course/19-smv" in "smv",
    "course/20-weak-and-strong",
    "course/21-processes" in "pml",
    "course/22-channels" in "pml",
    "course/23-progress" in "pml",
];

/// Where the states of some examples stand: a line with an example's name, then `state x y` for each.
const POSITIONS: &str = include_str!("positions.txt");

const TITLE_CHARS: usize = 60;

/// What a file's first comment says, or else the start of its first line.
pub fn title(text: &str) -> &str {
    let line = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
    let line = line.strip_prefix("--").map_or(line, |rest| rest.trim_matches('-'));
    let line = line.trim_start_matches(['%', '/', '*', ' ']);
    let line = line.strip_suffix("*/").map_or(line, |rest| rest.trim_end_matches(['*', ' ']));
    line.char_indices().nth(TITLE_CHARS).map_or(line, |(end, _)| &line[..end])
}

impl Example {
    pub fn title(self) -> &'static str {
        title(self.text)
    }

    pub fn workbook(self) -> Workbook {
        Workbook { positions: self.positions(), ..Workbook::from_file(self.text) }
    }

    fn positions(self) -> Pins {
        let lines = POSITIONS.lines().skip_while(|&line| line != self.name).skip(1);
        let position = |line: &str| {
            let mut words = line.split_whitespace();
            Some((
                words.next()?.to_owned(),
                (words.next()?.parse().ok()?, words.next()?.parse().ok()?),
            ))
        };
        lines.map_while(position).collect()
    }

    pub fn exercise(self) -> Workbook {
        Workbook::exercise_from_file(self.text)
    }
}
