//! The message sequence chart of the verdict's run, or of the simulator's.

use super::trace::{is_written, trace_of};
use super::{NO_VARIABLES, Simulate};
use crate::graph::Format;
use crate::{Outcome, Question, SentFile, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::draw::chart;
pub use unfold::internal::draw::chart::{Chart, Label, Link, Role, TYPE_SIZE};
use unfold::internal::logic::{Effect, Executed};
use unfold::internal::{loss, taken};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Charted {
    Verdict(Subject),
    Simulation(Simulate),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ShowChart {
    pub run: Charted,
    /// Whether every statement is drawn, also in a run that has messages.
    pub is_whole: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ChartView {
    pub chart: Chart,
    pub has_messages: bool,
}

impl Question for ShowChart {
    const NAME: &str = "chart";
    type Answer = ChartView;

    fn answer(self, session: &mut Session) -> Outcome<ChartView> {
        let (model, trace, lost) = match &self.run {
            Charted::Verdict(subject) => {
                let verdict = session.verdict(subject)?;
                let path = verdict.path();
                let lost = path
                    .as_ref()
                    .filter(|_| is_written(&verdict))
                    .and_then(|path| loss(&verdict, path));
                (verdict.kripke().model().clone(), trace_of(&verdict, path.as_ref())?, lost)
            }
            Charted::Simulation(simulate) => {
                simulate.follow(session).map(|(found, _, trace)| (found.model, trace, None))?
            }
        };
        let variables = model.variables().ok_or(NO_VARIABLES)?;
        // A long trace lacks its middle, and so the sends of the messages after that.
        let known = trace.steps.iter().enumerate().take_while(|(at, own)| own.position == *at);
        let steps = Vec::from_iter(known.map_while(|(_, own)| Some(&taken(own)?.executed[..])));
        let all = || steps.iter().copied().flatten();
        let takes_part = |name: &str| {
            all().any(|own: &Executed| {
                own.process == name
                    || matches!(&own.effect, Some(Effect::Start(started)) if started == name)
            })
        };
        let is_drawn = |&nth: &usize| {
            trace
                .steps
                .first()
                .is_some_and(|first| variables.statement_at(first.state, nth).is_some())
                || takes_part(variables.name(nth))
        };
        let processes =
            Vec::from_iter((0..variables.count()).filter(is_drawn).map(|nth| variables.name(nth)));
        let has_messages = all().any(|own| matches!(own.effect, Some(Effect::Send { .. })));
        let mut chart =
            Chart::new(&processes, &steps, trace.loop_start, lost, self.is_whole || !has_messages);
        if trace.steps.last().is_some_and(|last| last.position > steps.len()) {
            chart.cut_after.get_or_insert(steps.len());
        }
        Ok(ChartView { chart, has_messages })
    }
}

#[derive(Serialize, Deserialize)]
pub struct ExportChart(pub ShowChart, pub Format);

impl Question for ExportChart {
    const NAME: &str = "export chart";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        let ChartView { chart, .. } = self.0.answer(session)?;
        let mut file = session.send_text(&if self.1 == Format::Tikz {
            chart::tikz(&chart)
        } else {
            chart::svg(&chart)
        })?;
        file.losses
            .extend(chart.cut_after.map(|step| format!("The chart ends after step {step}.")));
        Ok(file)
    }
}
