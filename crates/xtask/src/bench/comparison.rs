//! Unfold's times beside its peers'.

use super::cases::Case;
use super::checker::Checker;
use super::measure::{CUT_OFF, Outcome, Timing};
use super::table::print_table;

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
            Outcome::Done(timing) => timing.to_string(),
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
