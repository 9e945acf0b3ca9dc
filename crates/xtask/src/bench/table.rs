//! Results as Markdown.

use super::cases::Case;
use super::checker::Checker;
use super::measure::{CUT_OFF, Outcome, Timing};

/// One case, with an outcome for Unfold and then one for each peer.
pub struct Row {
    pub case: Case,
    pub outcomes: Vec<Outcome>,
}

impl Row {
    pub fn ours(&self) -> Option<Timing> {
        self.outcomes[0].timing()
    }

    fn verdicts(&self) -> impl Iterator<Item = bool> {
        self.outcomes.iter().filter_map(|outcome| Some(outcome.timing()?.holds))
    }

    pub fn agrees(&self) -> bool {
        self.verdicts().min() == self.verdicts().max()
    }

    /// How many times faster Unfold is than the fastest peer that gave a verdict.
    pub fn lead(&self) -> Option<f64> {
        let peers = self.outcomes[1..].iter().filter_map(|outcome| Some(outcome.timing()?.seconds));
        Some(peers.min_by(f64::total_cmp)? / self.ours()?.seconds)
    }

    fn cells(&self) -> Vec<String> {
        let verdict = match self.verdicts().next() {
            _ if !self.agrees() => "DISAGREE",
            Some(true) => "holds",
            Some(false) => "fails",
            None => "",
        };
        let times = self.outcomes.iter().map(|outcome| match outcome {
            Outcome::Done(timing) => {
                format!("{} ({} MB)", seconds(timing.seconds), megabytes(timing.peak_bytes))
            }
            Outcome::TimedOut => format!(">{}", CUT_OFF.as_secs()),
            Outcome::NoVerdict => "no verdict".into(),
            Outcome::Skipped => "–".into(),
        });
        let lead = self.lead().map_or("–".into(), |lead| format!("{lead:.1}×"));
        [self.case.to_string(), verdict.into()].into_iter().chain(times).chain([lead]).collect()
    }
}

pub fn print_comparison(title: &str, checkers: &[Checker], rows: &[Row]) {
    let names = checkers.iter().map(Checker::name);
    let head: Vec<_> = ["Case", "Verdict"].into_iter().chain(names).chain(["Lead"]).collect();
    print_table(title, &head, &rows.iter().map(Row::cells).collect::<Vec<_>>());
}

pub fn print_table(title: &str, head: &[&str], lines: &[Vec<String>]) {
    println!("\n### {title}\n\n| {} |\n|{}", head.join(" | "), "---|".repeat(head.len()));
    for cells in lines {
        println!("| {} |", cells.join(" | "));
    }
}

pub fn seconds(time: f64) -> String {
    let decimals = if time < 0.01 {
        4
    } else if time < 1.0 {
        3
    } else {
        2
    };
    format!("{time:.decimals$}")
}

pub fn megabytes(bytes: u64) -> u64 {
    bytes.div_ceil(1_000_000)
}

pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(results: &[(f64, bool)]) -> Row {
        let done = results
            .iter()
            .map(|&(seconds, holds)| Outcome::Done(Timing { seconds, peak_bytes: 1, holds }));
        Row { case: Case::new("ring", 10_000), outcomes: done.chain([Outcome::TimedOut]).collect() }
    }

    #[test]
    fn the_lead_is_over_the_fastest_peer() {
        let cells = row(&[(0.5, true), (4.0, true), (2.0, true)]).cells();
        assert_eq!(
            cells.join("|"),
            "ring, 10,000|holds|0.500 (1 MB)|4.00 (1 MB)|2.00 (1 MB)|>15|4.0×"
        );
    }

    #[test]
    fn one_dissenting_peer_is_a_disagreement() {
        assert!(!row(&[(1.0, true), (1.0, true), (1.0, false)]).agrees());
    }
}
