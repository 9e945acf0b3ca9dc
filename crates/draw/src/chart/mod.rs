//! A message sequence chart: a lifeline for each process, its statements from the top down, and an
//! arrow from each send to the receive that takes its message.

mod export;

pub use export::{svg, tikz};

use crate::graph::Point;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use unfold_logic::{Effect, Executed};

/// Of all text, which is in a typewriter font; and the width of a character in that.
pub const TYPE_SIZE: f32 = 13.0;
const ADVANCE: f32 = 0.61 * TYPE_SIZE;

const MOST_ROWS: usize = 400;
const MOST_CHARACTERS: usize = 24;

const ROW: f32 = 27.0;
const HALF_HEIGHT: f32 = 10.0;
const PADDING: f32 = 6.0;
/// The room for the steps' numbers, and the least between two lifelines' boxes.
const GUTTER: f32 = 36.0;
const GAP: f32 = 34.0;
/// The length of the arrow of a message that nobody takes, and the size of an arrow's head.
const STUB: f32 = 20.0;
const HEAD: Point = Point::new(8.0, 3.5);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// The name over a lifeline.
    Process,
    Statement,
    /// A send or a receive.
    Message,
    Output,
    Failure,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    pub role: Role,
    pub text: String,
    pub centre: Point,
    /// Half its width and half its height.
    pub half: Point,
    /// The step that it is of. For a name, that which starts the process, or else 0.
    pub step: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub from: Point,
    /// The corners of its head, the tip first.
    pub head: [Point; 3],
    /// Whether it starts a process, or is a message that is not taken in the steps shown.
    pub is_dashed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub size: Point,
    /// The names come first. Each lifeline runs from its name to the bottom.
    pub labels: Vec<Label>,
    pub links: Vec<Link>,
    /// Each step that has a row, with the top and the bottom of its rows.
    pub steps: Vec<(usize, f32, f32)>,
    /// The height at which the loop starts.
    pub loop_top: Option<f32>,
    /// The last step that is drawn, if later ones are left out.
    pub cut_after: Option<usize>,
}

fn shortened(text: &str) -> String {
    let text = text.trim_end().replace(char::is_control, " ");
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some(_) => text.chars().take(MOST_CHARACTERS - 1).chain(['…']).collect(),
        None => text,
    }
}

fn label(role: Role, text: &str, step: usize, y: f32) -> Label {
    let text = shortened(text);
    // Beyond the alphabets, characters take two cells.
    let cells: usize = text.chars().map(|c| if c < '\u{2e80}' { 1 } else { 2 }).sum();
    let half = Point::new((cells as f32 * ADVANCE / 2.0 + PADDING).ceil(), HALF_HEIGHT);
    Label { role, text, centre: Point::new(0.0, y), half, step }
}

fn described(own: &Executed) -> (Role, String) {
    match &own.effect {
        Some(Effect::Send { channel, message, .. }) => {
            (Role::Message, format!("{channel}!{message}"))
        }
        Some(Effect::Receive { channel, message, .. }) => {
            (Role::Message, format!("{channel}?{message}"))
        }
        Some(Effect::Print(text)) => (Role::Output, format!("\"{}\"", text.trim_end())),
        Some(Effect::Failure(_)) => (Role::Failure, format!("fails: {}", own.text)),
        Some(Effect::Start(_)) => (Role::Statement, "run".into()),
        None => (Role::Statement, own.text.clone()),
    }
}

impl Link {
    fn new(from: Point, tip: Point, is_dashed: bool) -> Self {
        let length = (tip.x - from.x).hypot(tip.y - from.y).max(1.0);
        let along = (tip - from) * (1.0 / length);
        let (base, across) = (tip - along * HEAD.x, Point::new(-along.y, along.x) * HEAD.y);
        Self { from, head: [tip, base + across, base - across], is_dashed }
    }

    /// From the side of one label to the facing side of another. Within a lifeline, it runs beside that.
    fn between(from: &Label, to: &Label, is_dashed: bool) -> Self {
        let side = |own: &Label, sign: f32| own.centre + Point::new(sign * own.half.x, 0.0);
        if from.centre.x == to.centre.x {
            let x = from.centre.x + from.half.x.max(to.half.x) + PADDING;
            return Self::new(Point::new(x, from.centre.y), Point::new(x, to.centre.y), is_dashed);
        }
        let sign = (to.centre.x - from.centre.x).signum();
        Self::new(side(from, sign), side(to, -sign), is_dashed)
    }
}

impl Chart {
    /// `steps` has the statements of each step from the first on, and `processes` the names in their order.
    /// The loop starts after the step `loop_start`. Unless `is_whole`, only statements with an effect are drawn,
    /// and those of the step at which a formula is `lost`.
    pub fn new(
        processes: &[&str],
        steps: &[&[Executed]],
        loop_start: Option<usize>,
        lost: Option<usize>,
        is_whole: bool,
    ) -> Self {
        let mut chart = Self {
            labels: processes.iter().map(|name| label(Role::Process, name, 0, ROW / 2.0)).collect(),
            ..Self::default()
        };
        let lifeline = |name: &str| processes.iter().position(|own| *own == name);
        let (mut lifelines, mut pairs, mut rows) =
            (Vec::from_iter(0..processes.len()), Vec::new(), 1);
        // For each channel, the sends of the messages in it.
        let mut waiting = BTreeMap::<&str, Vec<usize>>::new();
        for (executed, step) in steps.iter().zip(1..) {
            let is_whole = is_whole || lost == Some(step);
            let shown =
                Vec::from_iter(executed.iter().filter(|own| is_whole || own.effect.is_some()));
            if rows + shown.len() > MOST_ROWS {
                chart.cut_after = Some(step - 1);
                break;
            } else if loop_start == Some(step - 1) {
                chart.loop_top = Some((rows as f32 + 0.7) * ROW);
                rows += 1;
            }
            let top = rows;
            for (own, place) in
                shown.into_iter().filter_map(|own| Some((own, lifeline(&own.process)?)))
            {
                let (number, (role, text)) = (chart.labels.len(), described(own));
                match &own.effect {
                    Some(Effect::Send { channel, place, .. }) => {
                        let sends = waiting.entry(channel).or_default();
                        sends.insert(sends.len().min(*place), number);
                    }
                    Some(Effect::Receive { channel, place: nth, .. }) => {
                        let send = waiting
                            .get_mut(&**channel)
                            .filter(|sends| *nth < sends.len())
                            .map(|sends| sends.remove(*nth));
                        pairs.extend(send.map(|send| (send, number, false)));
                        // The two halves of a rendezvous share a row.
                        rows -= usize::from(
                            send == Some(number - 1)
                                && rows > top
                                && lifelines[number - 1] != place,
                        );
                    }
                    Some(Effect::Start(name)) => {
                        let is_new = |started: &usize| {
                            !lifelines[processes.len()..].contains(started)
                                && chart.labels[*started].step == 0
                        };
                        if let Some(started) = lifeline(name).filter(is_new) {
                            (chart.labels[started].centre.y, chart.labels[started].step) =
                                ((rows as f32 + 0.5) * ROW, step);
                            pairs.push((number, started, true));
                        }
                    }
                    _ => {}
                }
                chart.labels.push(label(role, &text, step, (rows as f32 + 0.5) * ROW));
                lifelines.push(place);
                rows += 1;
            }
            if lost == Some(step) && rows > top {
                let y = (rows as f32 + 0.5) * ROW;
                chart.labels.push(label(Role::Failure, "formula lost", step, y));
                lifelines.push(lifelines[lifelines.len() - 1]);
                rows += 1;
            }
            chart.steps.extend((rows > top).then_some((step, top as f32 * ROW, rows as f32 * ROW)));
        }
        chart.size = Point::new(chart.spread(&lifelines), (rows as f32 + 0.4) * ROW);
        let labels = &chart.labels;
        chart.links.extend(
            pairs
                .into_iter()
                .map(|(from, to, is_dashed)| Link::between(&labels[from], &labels[to], is_dashed)),
        );
        chart.links.extend(waiting.into_values().flatten().map(|send| {
            let from = labels[send].centre + Point::new(labels[send].half.x, 0.0);
            Link::new(from, from + Point::new(STUB, 0.0), true)
        }));
        chart
    }

    /// Puts each label on its lifeline, and gives the width of it all.
    fn spread(&mut self, lifelines: &[usize]) -> f32 {
        let mut left = GUTTER;
        for lifeline in 0..self.processes().count() {
            let own = || (0..lifelines.len()).filter(|&at| lifelines[at] == lifeline);
            let half = own().map(|at| self.labels[at].half.x).fold(0.0, f32::max);
            own().for_each(|at| self.labels[at].centre.x = left + half);
            left += 2.0 * half + GAP;
        }
        left
    }

    pub fn processes(&self) -> impl Iterator<Item = &Label> {
        self.labels.iter().take_while(|own| own.role == Role::Process)
    }

    /// Where the number of a step ends, if its rows start at `top`.
    pub fn number_at(top: f32) -> Point {
        Point::new(GUTTER - 2.0 * PADDING + 4.0, top + ROW / 2.0)
    }
}
