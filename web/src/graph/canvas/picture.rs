//! A drawing as SVG elements, with its marks. Each mark has a shape of its own, not only a colour.

use super::{CanvasProps, Target};
use std::rc::Rc;
use unfold_view::bidi::isolated;
use unfold_view::graph::{
    Arrow, Drawing, EdgeHighlight, Line, NodeHighlight, Outline, Point, TAG_RADIUS, Tags,
    constraint_names,
};
use yew::prelude::*;

/// In the drawing's units: how far a halo stands outside its node, and an accepting state's second
/// ring inside it.
const HALO: f32 = 6.0;
const INNER_RING: f32 = 3.5;

/// How far the knob's middle is inside its node's corner, a tag's baseline from its middle, and half
/// the width of one of its characters.
const KNOB_INSET: f32 = 5.0;
const TAG_BASELINE: f32 = 5.2;
const HALF_CHARACTER: f32 = 3.6;

fn class(base: &str, flags: &[(bool, &str)]) -> String {
    let names = flags.iter().filter(|flag| flag.0);
    names.fold(base.to_owned(), |all, (_, name)| all + " " + name)
}

fn translate(to: Point) -> String {
    format!("translate({:.1} {:.1})", to.x, to.y)
}

pub fn path(class: &'static str, data: String) -> Html {
    html! { <path {class} d={data} /> }
}

/// The outline of a node at the origin, grown by `by`.
fn ring(class: &'static str, half: Point, by: f32) -> Html {
    let (r, x, y) = (Outline::RADIUS + by, half.x - Outline::RADIUS, half.y - Outline::RADIUS);
    let (width, height, arc) = (2.0 * x, 2.0 * y, format!("a{r} {r} 0 0 1 "));
    let top = format!("M-{x} -{}h{width}{arc}{r} {r}v{height}", y + r);
    path(class, format!("{top}{arc}-{r} {r}h-{width}{arc}-{r} -{r}v-{height}{arc}{r} -{r}z"))
}

fn text(class: &'static str, at: Point, content: &str) -> Html {
    html! { <text {class} transform={translate(at)}>{&*isolated(content)}</text> }
}

fn lines(lines: &[Line], at: Point) -> Html {
    let line = |line: &Line| {
        let class = if line.is_title { "state-name" } else { "state-atoms" };
        text(class, at + Point::new(0.0, line.baseline), &line.text)
    };
    lines.iter().map(line).collect()
}

/// Half the length of the straight part of a tag.
fn reach(content: &str) -> f32 {
    HALF_CHARACTER * (content.chars().count() as f32 - 1.0)
}

/// It is drawn, since fonts differ on where the character stands.
const DOT: &str = "●";

/// A few characters in a pill, whose middle is `at`.
fn tag(class: &'static str, at: Point, content: &str) -> Html {
    let (reach, r, height) = (reach(content), TAG_RADIUS, 2.0 * TAG_RADIUS);
    html! {
        <g {class} transform={translate(at)} aria-hidden="true">
            {path("", format!("M-{reach} -{r}H{reach}a{r} {r} 0 0 1 0 {height}H-{reach}a{r} {r} 0 0 1 0-{height}z"))}
            if content == DOT {
                <circle r={(0.4 * r).to_string()} />
            } else {
                {text("", Point::new(0.0, TAG_BASELINE), content)}
            }
        </g>
    }
}

fn stroke(arrow: &Arrow) -> Html {
    [path("line", arrow.path()), path("head", arrow.head_path())].into_iter().collect()
}

/// What a screen reader says of a node, after its text.
fn description(drawing: &Drawing, index: usize, highlight: &NodeHighlight) -> String {
    let (nodes, edges) = (&drawing.graph.nodes, &drawing.graph.edges);
    let node = &nodes[index];
    let onward = edges.iter().filter(|edge| edge.from == index).map(|edge| {
        let guard = if edge.label.is_empty() { "" } else { " on " };
        format!("{}{guard}{}", nodes[edge.to].shown_name(), edge.label)
    });
    let onward = onward.collect::<Vec<_>>().join(", ");
    let parts = [
        (node.start, "start"),
        (node.accepting, "accepting"),
        (node.dead_end, "dead end"),
        (node.unreachable, "unreachable"),
        (node.unfair, "no fair path"),
        (!node.meets.is_empty(), &format!("meets {}", constraint_names(&node.meets))),
        (!node.enables.is_empty(), &format!("enables {}", constraint_names(&node.enables))),
        (!onward.is_empty(), &format!("to {onward}")),
        (node.partial, "further edges"),
        (highlight.satisfies, "satisfies it"),
        (highlight.chosen, "marked"),
        (highlight.current, "current"),
        (highlight.visited, "in U"),
        (highlight.here, "here on the path"),
        (highlight.pickable, "can be picked"),
        (!highlight.badge.is_empty(), &highlight.badge),
    ];
    parts.iter().filter(|part| part.0).map(|part| part.1).collect::<Vec<_>>().join("; ")
}

fn edge(drawing: &Drawing, index: usize, highlight: EdgeHighlight) -> Html {
    let (edge, arrow) = (&drawing.graph.edges[index], &drawing.arrows[index]);
    let flags = [
        (highlight.step, "step"),
        (highlight.used, "used"),
        (highlight.stem, "stem"),
        (highlight.cycle, "cycle"),
        (!edge.takes.is_empty(), "fair"),
        (highlight.passed_by, "passed-by"),
        (highlight.selected, "selected"),
    ];
    let name = |node: usize| drawing.graph.nodes[node].title.clone();
    html! {
        <g class={class("edge", &flags)} data-edge={index.to_string()}
            data-from={name(edge.from)} data-to={name(edge.to)}>
            {path("band", arrow.path())}
            {stroke(arrow)}
            {lines(&arrow.label, arrow.label_at)}
        </g>
    }
}

/// How a node can be used.
#[derive(Clone, Copy, PartialEq)]
struct Interaction {
    is_selected: bool,
    is_editable: bool,
    is_button: bool,
    is_tab_stop: bool,
}

fn node(
    drawing: &Drawing,
    index: usize,
    highlight: &NodeHighlight,
    interaction: Interaction,
) -> Html {
    let Interaction { is_selected, is_editable, is_button, is_tab_stop } = interaction;
    let (node, figure) = (&drawing.graph.nodes[index], &drawing.figures[index]);
    let Outline { centre, half } = figure.outline;
    let flags = [
        (node.start, "start"),
        (node.dead_end, "dead-end"),
        (node.unreachable, "unreachable"),
        (node.unfair, "unfair"),
        (highlight.satisfies, "satisfies"),
        (highlight.chosen, "chosen"),
        (highlight.current, "current"),
        (highlight.visited, "visited"),
        (highlight.here, "here"),
        (highlight.pickable, "pickable"),
        (is_selected, "selected"),
    ];
    let mut parts = vec![ring("halo", half, HALO), ring("outline", half, 0.0)];
    parts.extend(node.accepting.then(|| ring("inner", half, -INNER_RING)));
    parts.push(lines(&figure.lines, Point::default()));
    // Each with the direction from the node's centre that it prefers.
    let meets = constraint_names(&node.meets);
    let enables = constraint_names(&node.enables) + "?";
    let tags = [
        (!meets.is_empty(), "tag constraint", meets.as_str(), (-1.0, -1.0)),
        (!node.enables.is_empty(), "tag constraint enabled", &enables, (-1.0, 1.0)),
        (node.unfair, "tag no-fair-path", "∅", (1.0, -1.0)),
        (highlight.satisfies, "tag tick", "✓", (1.0, -1.0)),
        (highlight.chosen, "tag choice", DOT, (1.0, -1.0)),
        (highlight.visited, "tag in-u", "U", (-1.0, -1.0)),
        (highlight.here, "tag walker", "▸", (-1.0, 1.0)),
        (!highlight.badge.is_empty(), "tag badge", &highlight.badge, (0.0, 1.0)),
    ];
    let mut places = None;
    for (_, class, content, (x, y)) in tags.into_iter().filter(|tag| tag.0) {
        let places = places.get_or_insert_with(|| Tags::new(drawing, index));
        parts.push(tag(
            class,
            places.place(Point::new(x * half.x, y * half.y), reach(content)),
            content,
        ));
    }
    if is_editable {
        let at = half - Point::new(KNOB_INSET, KNOB_INSET);
        // The knob is small, and a finger is not.
        let reach = format!("M{} {}a17 17 0 1 0 .1 0z", at.x + 4.0, at.y - 13.0);
        parts.push(html! { <g class="knob">{path("reach", reach)}{tag("tag", at, "→")}</g> });
    }
    // A button is named by the text that it shows.
    let said = description(drawing, index, highlight);
    let title = if node.hides_title { "" } else { &node.title };
    html! {
        <g class={class("state", &flags)} transform={translate(centre)} data-node={index.to_string()}
            data-name={node.title.clone()} role={if is_button { "button" } else { "img" }}
            aria-label={(!is_button).then(|| format!("{title} {}", node.caption))}
            aria-pressed={is_editable.then(|| is_selected.to_string())} tabindex={if is_tab_stop { "0" } else { "-1" }}>
            <desc>{said}</desc>
            {for parts}
        </g>
    }
}

/// The short arrows of start states, dead ends and states with further edges.
fn stubs(drawing: &Drawing) -> Html {
    let stub = |class: &'static str, arrow: &Option<Arrow>| {
        arrow.as_ref().map(|arrow| html! { <g {class}>{stroke(arrow)}</g> })
    };
    let stubs = drawing.figures.iter().flat_map(|figure| {
        [
            stub("stub", &figure.start),
            stub("stub", &figure.dead_end),
            stub("stub more", &figure.partial),
        ]
    });
    stubs.flatten().collect()
}

#[derive(PartialEq)]
enum Part {
    Edge(usize, EdgeHighlight),
    Node(usize, NodeHighlight, Interaction),
    Stubs,
}

#[derive(Properties)]
struct PartProps {
    drawing: Rc<Drawing>,
    part: Part,
}

impl PartialEq for PartProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.drawing, &other.drawing) && self.part == other.part
    }
}

/// A component, so that a keystroke or a proof step redraws only the parts that it changes.
#[component]
fn Drawn(PartProps { drawing, part }: &PartProps) -> Html {
    match part {
        &Part::Edge(index, highlight) => edge(drawing, index, highlight),
        Part::Node(index, highlight, interaction) => node(drawing, *index, highlight, *interaction),
        Part::Stubs => stubs(drawing),
    }
}

/// `tab_stop` is the node that the Tab key reaches.
pub fn picture(drawing: &Rc<Drawing>, props: &CanvasProps, tab_stop: usize) -> Html {
    let drawn = |part| html! { <Drawn drawing={Rc::clone(drawing)} {part} /> };
    let edge = |index: usize| {
        let highlight = props.highlights.edges.get(index).copied().unwrap_or_default();
        drawn(Part::Edge(index, highlight))
    };
    let node = |index: usize| {
        let highlight = props.highlights.nodes.get(index).cloned().unwrap_or_default();
        let interaction = Interaction {
            is_selected: props.selected == Some(Target::Node(index)),
            is_editable: props.editable,
            is_button: props.on_gesture.is_some(),
            // In a lecture the arrow keys step, so there Tab reaches each state that can be picked.
            is_tab_stop: if props.lecture { highlight.pickable } else { index == tab_stop },
        };
        drawn(Part::Node(index, highlight, interaction))
    };
    let has_used = props.highlights.edges.iter().any(|highlight| highlight.used);
    html! {
        <>
            <g class={class("edges", &[(has_used, "has-used")])} aria-hidden="true">
                {for (0..drawing.arrows.len()).map(edge)}
                {drawn(Part::Stubs)}
            </g>
            <g>{for (0..drawing.figures.len()).map(node)}</g>
        </>
    }
}
