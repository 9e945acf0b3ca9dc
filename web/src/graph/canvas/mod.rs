//! A drawing that can be panned and zoomed, and that reports what is done to its nodes and edges.

mod keys;
mod picture;
mod pointer;
mod props;

pub use props::{CanvasProps, Gesture, Target};

use super::camera::Camera;
use crate::host;
use crate::store::Store;
use crate::widgets::button;
use gloo_events::{EventListener, EventListenerOptions};
use picture::{path, picture};
use pointer::Press;
use std::rc::Rc;
use unfold_view::graph::{Drawing, Node, Point};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

const ZOOM_STEP: f32 = 1.3;

/// The most that fitting enlarges a small drawing.
const LARGEST_FIT: f32 = 1.3;
const LARGEST_IN_LECTURE: f32 = 2.4;

/// The scale at which the smallest type has 12 px. A program's pictures are fitted no smaller.
const LEGIBLE: f32 = 0.75;

/// How much larger a drawing must become by it, for a fit that nobody asked for.
const REFIT_GAIN: f32 = 1.25;

/// How much around a node is brought into view with it, in its own sizes.
const REVEALED_REACH: f32 = 1.5;

pub enum Message {
    Event(Event),
    Resized,
    Zoom(f32),
    Fit,
}

pub struct Canvas {
    root: NodeRef,
    size: Point,
    camera: Camera,
    /// The least that fitting gives.
    least_scale: f32,
    /// Whether the user has panned or zoomed, after which the camera stays as it is.
    is_manual: bool,
    press: Option<Press>,
    /// The drawing with a node moved, until the parent's catches up.
    moved: Option<Rc<Drawing>>,
    /// Where the pointer is in the drawing, while an edge is being drawn.
    aim: Option<Point>,
    tab_stop: usize,
    /// Whether the focus must follow its state to another element.
    refocus: bool,
    listeners: Vec<EventListener>,
    size_watch: Option<host::SizeWatch>,
}

/// The number in the attribute `name` of the event's target or an ancestor.
fn index_of(event: &Event, name: &str) -> Option<usize> {
    host::closest(event, &format!("[{name}]"))?.get_attribute(name)?.parse().ok()
}

impl Canvas {
    fn drawing(&self, props: &CanvasProps) -> Rc<Drawing> {
        Rc::clone(self.moved.as_ref().unwrap_or(&props.drawing))
    }

    fn fitting(&self, props: &CanvasProps) -> Camera {
        let Drawing { bounds, figures, graph, .. } = &*props.drawing;
        let largest = if props.lecture { LARGEST_IN_LECTURE } else { LARGEST_FIT };
        let focus = props.followed().or(graph.nodes.iter().position(|node| node.start));
        let focus =
            focus.and_then(|node| figures.get(node)).map_or(bounds[0], |own| own.outline.centre);
        Camera::fitting(*bounds, self.size, largest).at_least(
            self.least_scale,
            *bounds,
            self.size,
            focus,
        )
    }

    fn fit(&mut self, props: &CanvasProps) {
        self.camera = self.fitting(props);
        self.is_manual = false;
    }

    /// Fits only once the drawing sticks out or has become small, so that it keeps still.
    fn keep_fitted(&mut self, props: &CanvasProps) {
        let sticks_out = self.camera.pan_to_show(props.drawing.bounds, self.size).length() > 0.0;
        if !self.is_manual
            && (sticks_out || self.fitting(props).scale > REFIT_GAIN * self.camera.scale)
        {
            self.fit(props);
        }
    }

    fn move_camera(&mut self, camera: Camera) {
        self.camera = camera;
        self.is_manual = true;
    }

    fn reveal(&mut self, props: &CanvasProps, node: usize) {
        if let Some(figure) =
            props.drawing.figures.get(node).filter(|_| self.is_manual || self.least_scale > 0.0)
        {
            let (centre, reach) = (figure.outline.centre, figure.outline.half * REVEALED_REACH);
            let by = self.camera.pan_to_show([centre - reach, centre + reach], self.size);
            self.camera = self.camera.panned(by);
        }
    }

    fn find(&self, selector: &str) -> Option<Element> {
        self.root.cast::<Element>()?.query_selector(selector).ok()?
    }

    fn focus(&self, node: usize) {
        host::focus(self.find(&format!("[data-node='{node}']")));
    }

    /// Nodes are numbered anew when one is deleted, or a neighbourhood moves.
    fn follow_tab_stop(&mut self, old: &Drawing, new: &Drawing) {
        let Some(before) = old.graph.nodes.get(self.tab_stop) else { return };
        let is_same = |node: &Node| node.title == before.title;
        if !new.graph.nodes.get(self.tab_stop).is_some_and(is_same)
            && let Some(node) = new.graph.nodes.iter().position(is_same)
        {
            self.tab_stop = node;
            self.refocus = self.find(".state:focus").is_some();
        }
    }

    fn resized(&mut self, props: &CanvasProps) {
        let Some(root) = self.root.cast::<Element>() else { return };
        let room = root.get_bounding_client_rect();
        let size = Point::new(room.width() as f32, room.height() as f32);
        if size.x < 1.0 || size.y < 1.0 {
            return;
        }
        self.size = size;
        if props.selected.is_some() {
            // The panel that has opened beside it need not push the selection away.
            self.keep_fitted(props);
        } else if !self.is_manual {
            self.fit(props);
        }
    }
}

impl Component for Canvas {
    type Message = Message;
    type Properties = CanvasProps;

    fn create(context: &Context<Self>) -> Self {
        let store = context.link().context::<Store>(Callback::noop());
        let is_program = store.is_some_and(|(store, _)| store.language().has_variables());
        Self {
            least_scale: if is_program { LEGIBLE } else { 0.0 },
            root: NodeRef::default(),
            size: Point::default(),
            camera: Camera { origin: Point::default(), scale: 1.0 },
            is_manual: false,
            press: None,
            moved: None,
            aim: None,
            tab_stop: 0,
            refocus: false,
            listeners: Vec::new(),
            size_watch: None,
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let props = context.props();
        match message {
            Message::Resized => self.resized(props),
            Message::Zoom(factor) => self.move_camera(self.camera.zoomed(factor, self.size * 0.5)),
            Message::Fit => self.fit(props),
            Message::Event(event) => match event.type_().as_str() {
                "keydown" => return self.key(props, event.unchecked_ref()),
                "focusin" => {
                    self.tab_stop = index_of(&event, "data-node").unwrap_or(self.tab_stop);
                    if host::closest(&event, ".state:focus-visible").is_some() {
                        self.reveal(props, self.tab_stop);
                    }
                }
                kind => return self.pointer(props, kind, &event),
            },
        }
        true
    }

    fn changed(&mut self, context: &Context<Self>, old: &CanvasProps) -> bool {
        let props = context.props();
        if !Rc::ptr_eq(&props.drawing, &old.drawing) || props.subject != old.subject {
            if props.drawing.graph != old.drawing.graph {
                self.press = None;
                self.follow_tab_stop(&old.drawing, &props.drawing);
            }
            self.moved = self.moved.take().filter(|_| self.press.is_some());
            // Another neighbourhood of a program's graph stands elsewhere.
            let has_moved_on = self.least_scale > 0.0
                && !self.is_manual
                && props.drawing.graph != old.drawing.graph;
            if has_moved_on
                || props.subject != old.subject
                || old.drawing.figures.is_empty() && !props.editable
            {
                self.fit(props);
            } else if self.press.is_none() {
                self.keep_fitted(props);
            }
        }
        if let Some(node) = props.followed().filter(|&node| old.followed() != Some(node)) {
            self.reveal(props, node);
        }
        if let Some(tail) = props.tail.filter(|_| old.tail.is_none()) {
            self.aim = None;
            self.focus(tail);
        }
        true
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        if std::mem::take(&mut self.refocus) {
            self.focus(self.tab_stop);
        }
        let Some(root) = self.root.cast::<Element>().filter(|_| first) else { return };
        // Yew's own listeners for the wheel and for touch are passive.
        let kinds = "pointerdown pointermove pointerup pointercancel dblclick contextmenu wheel touchstart keydown focusin";
        for kind in kinds.split(' ') {
            let (link, options) =
                (context.link().clone(), EventListenerOptions::enable_prevent_default());
            let listener = move |event: &Event| link.send_message(Message::Event(event.clone()));
            self.listeners.push(EventListener::new_with_options(&root, kind, options, listener));
        }
        self.size_watch =
            host::SizeWatch::new(&root, context.link().callback(|()| Message::Resized));
        context.link().send_message(Message::Resized);
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (props, link) = (context.props(), context.link());
        let drawing = self.drawing(props);
        let Camera { origin, scale } = self.camera;
        let style = format!(
            "transform: translate({:.1}px, {:.1}px) scale({scale:.4}); --scale: {scale:.4}",
            origin.x, origin.y
        );
        let tail = self.press.as_ref().and_then(Press::tail).or(props.tail);
        let rubber =
            tail.and_then(|tail| drawing.figures.get(tail)).zip(self.aim).map(|(tail, aim)| {
                let from = tail.outline.border(aim - tail.outline.centre);
                format!("M{:.1} {:.1}L{:.1} {:.1}", from.x, from.y, aim.x, aim.y)
            });
        let tab_stop = if self.tab_stop < drawing.figures.len() { self.tab_stop } else { 0 };
        let pixels = |length: f32| (length.ceil() as u32).to_string();
        let class = classes!(
            "graph",
            self.is_manual.then_some("steered"),
            self.press.is_some().then_some("gripped"),
            tail.is_some().then_some("aiming"),
            props.editable.then_some("editable"),
        );
        html! {
            <div class="canvas">
                <div class="canvas-paper" ref={&self.root} role="group" aria-label={&props.label} tabindex="0">
                    // Sized in percent, all of it would be laid out again whenever the page is.
                    <svg {class} role="none" width={pixels(self.size.x)} height={pixels(self.size.y)}>
                        // A new subject does not glide in from where the old one was.
                        {for [html! {
                            <g class="camera" {style} key={format!("{}-{}", props.subject.0, props.subject.1)}>
                                {picture(&drawing, props, tab_stop)}
                                {path("rubber", rubber.unwrap_or_default())}
                            </g>
                        }]}
                    </svg>
                </div>
                <div class={classes!("canvas-zoom", (!self.is_manual).then_some("fitted"))}>
                    {button("+", "Zoom the graph in", true, link.callback(|_| Message::Zoom(ZOOM_STEP)))}
                    {button("−", "Zoom the graph out", true, link.callback(|_| Message::Zoom(1.0 / ZOOM_STEP)))}
                    {button("Fit", "Fit the graph", true, link.callback(|_| Message::Fit))}
                </div>
            </div>
        }
    }
}
