//! The message sequence chart of a run.

use super::simulator::simulation;
use super::trace::{PictureProps, use_followed};
use crate::store::{use_answer, use_store};
use crate::widgets::{fallback, reveal_match, toggle};
use std::cell::RefCell;
use unfold_view::graph::Point;
use unfold_view::page::Action;
use unfold_view::variables::chart::{Chart, Charted, Label, Link, Role, ShowChart, TYPE_SIZE};
use yew::prelude::*;

thread_local! {
    /// The Save menu needs the chart that is on the screen.
    static DRAWN: RefCell<Option<ShowChart>> = RefCell::default();
}

pub fn drawn_chart() -> Option<ShowChart> {
    DRAWN.with_borrow(Clone::clone)
}

fn line(class: &'static str, from: Point, to: Point) -> Html {
    html! { <path {class} d={format!("M{} {}L{} {}", from.x, from.y, to.x, to.y)} /> }
}

fn label(Label { role, text, centre, half, step }: &Label, shown: Option<usize>) -> Html {
    let class = match role {
        Role::Process => "process",
        Role::Statement => "statement",
        Role::Message => "message",
        Role::Output => "printed",
        Role::Failure => "failure",
    };
    let (corner, size) = (*centre - *half, *half * 2.0);
    html! {
        <g class={classes!(class, (shown == Some(*step)).then_some("current"))}>
            <rect x={corner.x.to_string()} y={corner.y.to_string()} width={size.x.to_string()} height={size.y.to_string()} rx="4" />
            <text x={centre.x.to_string()} y={centre.y.to_string()}>{text}</text>
        </g>
    }
}

fn link(Link { from, head: [a, b, c], is_dashed }: &Link) -> Html {
    html! {
        <>
            {line(if *is_dashed { "link dashed" } else { "link" }, *from, *a)}
            <path class="head" d={format!("M{} {}L{} {}L{} {}Z", a.x, a.y, b.x, b.y, c.x, c.y)} />
        </>
    }
}

/// `choose` is told the step that is clicked.
fn picture(chart: &Chart, shown: Option<usize>, choose: &Callback<usize>) -> Html {
    let Point { x: width, y: height } = chart.size;
    let step = |&(step, top, bottom): &(usize, f32, f32)| {
        let number = Chart::number_at(top);
        html! {
            <g class={classes!("chart-step", (shown == Some(step)).then_some("selected"))} onclick={choose.reform(move |_| step)}>
                <rect y={top.to_string()} width={width.to_string()} height={(bottom - top).to_string()} />
                <text x={number.x.to_string()} y={number.y.to_string()}>{step}</text>
            </g>
        }
    };
    // A step without a row is marked where it would have one.
    let next = shown.and_then(|shown| {
        chart.steps.iter().find(|own| own.0 >= shown).filter(|own| own.0 > shown).map(|own| own.1)
    });
    let last = chart.steps.last().filter(|own| shown > Some(own.0)).map(|own| own.2);
    let between = next.or(last);
    let size = format!("width: {}em; height: {}em", width / TYPE_SIZE, height / TYPE_SIZE);
    html! {
        <>
            // The names stay in sight as the chart is scrolled.
            <div class="chart-names" aria-hidden="true" style={format!("width: {}em", width / TYPE_SIZE)}>
                {for chart.processes().map(|own| html! { <b style={format!("left: {}em", own.centre.x / TYPE_SIZE)}>{&own.text}</b> })}
            </div>
            <svg viewBox={format!("0 0 {width} {height}")} style={size}>
                // On the picture itself, this size would be that of its `em`, which is to grow in a lecture.
                <g font-size={TYPE_SIZE.to_string()}>
                    {for chart.steps.iter().map(step)}
                    if let Some(y) = between {
                        {line("selected between", Point::new(0.0, y), Point::new(width, y))}
                    }
                    {for chart.processes().map(|own| line("lifeline", own.centre, Point::new(own.centre.x, height)))}
                    if let Some(y) = chart.loop_top {
                        {line("loop", Point::new(0.0, y), Point::new(width, y))}
                        <text class="loop" x="2" y={(y - 9.0).to_string()}>{"loop"}</text>
                    }
                    {for chart.links.iter().map(link)}
                    {for chart.labels.iter().map(|own| label(own, shown))}
                </g>
            </svg>
        </>
    }
}

#[component]
pub fn ChartTab(&PictureProps { concealed }: &PictureProps) -> Html {
    let (store, is_whole) = (use_store(), use_state_eq(|| false));
    let followed = use_followed(&store, concealed);
    let run = match followed.trace {
        Some(_) => Charted::Verdict(store.subject()),
        None => Charted::Simulation(simulation(&store, String::new())),
    };
    let question = ShowChart { run, is_whole: *is_whole };
    DRAWN.set(Some(question.clone()));
    let asked = use_answer(Some(question));
    let shown = followed.step.as_ref().map(|(table, at)| table.columns[*at].position as usize);
    use_effect_with((shown, asked.shown().cloned()), |_| {
        reveal_match(".chart", ".chart .selected", (0.0, 40.0));
        reveal_match(".chart", ".chart .current", (12.0, 40.0));
    });
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let trace = followed.trace.clone();
    let choose = store.with(move |store, step: usize| {
        let column = trace.as_ref().and_then(|view| {
            view.table.columns.iter().position(|own| own.position as usize == step)
        });
        column.inspect(|&at| store.dispatch(Action::Column(Some(at as u32))));
    });
    let summary = match (&followed.trace, view.chart.cut_after) {
        (_, Some(step)) => format!("The run up to step {step}: the rest is too long to draw."),
        (Some(_), _) => "The run from the top down, with a line for each process.".into(),
        (None, _) if view.chart.steps.is_empty() => {
            "There is no run to draw yet. Take some steps under Simulate.".into()
        }
        (None, _) => "The run that you have simulated.".into(),
    };
    let switch = is_whole.clone();
    html! {
        <>
            <div class="toolbar">
                <p class="finding">{summary}</p>
                if view.has_messages {
                    {toggle("Every statement".into(), *is_whole, Callback::from(move |_| switch.set(!*switch)))}
                }
            </div>
            <div class="chart" role="group" aria-label="Message sequence chart" tabindex="0">{picture(&view.chart, shown, &choose)}</div>
            {followed.commentary(&store)}
        </>
    }
}
